"""A table's header, and which of its columns hold labels, from their names and their cells."""

import re
from collections import Counter

from popkit.files.shape.across import places_across
from popkit.files.shape.header import filled, mostly
from popkit.files.shape.headings import headings
from popkit.files.shape.layout import Header
from popkit.files.shape.value_columns import find_values
from popkit.files.source.sheet import Cells, Sheet
from popkit.files.words.hints import Account
from popkit.files.words.labels import LABELS, Age, age_of, is_total, sex_of, time_of
from popkit.files.words.meaning import Meaning, meaning, own_measures
from popkit.files.words.numbers import is_absent, is_number
from popkit.files.words.vocabulary import is_word, named, plain
from popkit.language import tr
from popkit.tables.kinds import KINDS, TIMES

YOUNGEST_MOTHER = 10


class SideBySide(Exception):
    """The header is that of several tables, which start at these columns."""

    def __init__(self, starts: list[int]) -> None:
        self.starts = starts


def header_of(
    sheet: Sheet, head: range, body: range, earlier: Header | None, account: Account
) -> Header:
    """The header of the rows `head`. `body` has the first rows under it."""
    rows = [sheet.row(i, as_written=True) for i in head]
    lowest = sheet.row(head[-1]) if head else []
    sample = [row for row in map(sheet.row, body) if any(map(is_number, row)) and row not in rows]
    sample = [row for row in sample if len(row) < 5 or row[-3:] != lowest[-3:] or not all(row[-3:])]
    sample = sample or [sheet.row(body[0])]
    is_stated = account.letters or account.hints.range
    width = max(max(filled(row)) for row in rows + sample * bool(is_stated or not rows)) + 1
    for at in earlier.roles.values() if earlier and len(rows) == 1 else ():
        if earlier and at < len(rows[0]) and not rows[0][at] and earlier.said[at].role:
            rows[0][at] = earlier.names[at]
    names, said = headings(rows, width, sheet.left, account)
    content = [
        [t for row in sample for t in map(str.strip, row[i : i + 1]) if t] for i in range(width)
    ]
    header = Header(names, said, content, lowest, sheet.left)
    _find_panels(header)
    _without_shared_words(header, sheet)
    _named_labels(header, account)
    _choose_areas(header)
    _unnamed_labels(header, account.kind)
    lone = ("".join(sheet.row(i)) for i in range(max(head.start - 1, 0), body.stop))
    has_sexes = any(sex_of(text) in ("male", "female") for text in lone if len(text) < 20)
    places_across(header, rows, account, has_sexes=has_sexes)
    find_values(header, account)
    return header


def _find_panels(header: Header) -> None:
    """A column of ages, dates or areas that comes again, with numbers of its own."""
    heads = [(name.split()[-1:], m) for name, m in zip(header.names, header.said, strict=True)]
    for words, said in heads:
        if not (words and said.role.startswith(("age", "sex", "area", *TIMES))):
            continue
        again = [at for at, head in enumerate(heads) if head == (words, said)]
        if again[1:]:
            ends = [*again[1:], len(heads)]
            panels = (header.said[a:b] for a, b in zip(again, ends, strict=True))
            if all(
                any(m.names_numbers or (said.role == "age" and not m.role) for m in p)
                for p in panels
            ):
                raise SideBySide(again)


def _without_shared_words(header: Header, sheet: Sheet) -> None:
    """Drop the words that start every label of an age, as in "Residents 00-04"."""
    for said, cells in zip(header.said, header.content, strict=True):
        odd = (cell for cell in cells if said.role == "age" and not age_of(cell))
        starts = Counter(re.sub(r"(?s)(\D{3,}\s(?=\d)|).*", r"\1", cell).strip() for cell in odd)
        for shared, n in starts.most_common(1):
            if shared and 2 * n > len(cells):
                sheet.texts[:] = [text.strip().removeprefix(shared) or text for text in sheet.texts]
                cells[:] = [cell.removeprefix(shared) for cell in cells]


def _named_labels(header: Header, account: Account) -> None:
    wanted = {"age", "sex", "time", "parent", "indicator", "unit", "power"}
    wanted |= {*KINDS[account.kind].required, *["origin"] * KINDS[account.kind].has_origin}
    said, roles = header.said, header.roles
    for i, name in enumerate(header.names):  # Province and year, over years in blocks
        has_year = any(named(word, "roles") in TIMES for word in plain(name).split())
        if has_year and said[i].role[:4] in ("area", "sex") and not said[i].is_stated:
            said[i] = Meaning("year") if mostly(header.content[i], time_of) else said[i]
    for i in sorted(range(len(said)), key=lambda i: (not said[i].is_stated, bool(said[i].rest))):
        role, cells = "time" if said[i].role in TIMES else said[i].role, header.content[i]
        if (other := roles.get(role)) is None:
            is_across = any(role in m.keys for m in said) and all(map(is_total, cells))
            if role in wanted and not is_across and (not said[i].rest or mostly(cells, age_of)):
                roles[role] = i
        elif said[other].is_stated <= said[i].is_stated:
            _refuse_twins(header, other, i, account)
            test = LABELS.get(role) if not said[i].rest else None
            if test and mostly(cells, test) and not mostly(header.content[other], test):
                roles[role] = i  # SEX and Sex, as MA and Males


def _refuse_twins(header: Header, one: int, other: int, account: Account) -> None:
    """Two columns of the same labels, unless they may be a code and its words."""
    said, names = header.said, {header.names[one], header.names[other]}
    if len(names) == 1:
        raise account.error(
            tr(
                "found the column {column} twice, expected it once",
                column=names.pop() or said[one].role,
            )
        )
    if names <= set(TIMES):
        raise account.error(tr("found two columns of dates, expected one of year, period, date"))


def _choose_areas(header: Header) -> None:
    """Of several columns of places, the narrowest is the area and the next its parent."""

    def has_names(cells: Cells) -> bool:
        words = (is_total(c) or is_word(plain(c), "zones") or is_absent(c) for c in cells)
        return not all(words) and not mostly(cells, is_number)

    said, content = header.said, header.content
    roles = {i: m.role.replace("destination", "area 6") for i, m in enumerate(said) if content[i]}
    places = [i for i, role in roles.items() if role.startswith("area") and role != "area code"]
    codes = [i for i in header.codes if roles.get(i) == "area code" or has_names(content[i])]
    areas = [i for i in places if said[i].is_stated or has_names(content[i])] or [*places, *codes][
        :1
    ]
    levels = {roles[i]: i for i in reversed(areas)}
    for role, level in zip(("area", "parent"), sorted(levels, reverse=True), strict=False):
        header.roles.setdefault(role, levels[level])


def _unnamed_labels(header: Header, kind: str) -> None:
    """Left of the numbers, a column whose header says too little is told by its cells."""
    across = [age_of(said.keys["age"]) for said in header.said[1:] if "age" in said.keys]
    has_ages_across = bool(across)
    if kind == "parities":  # numbers of children look like ages, but start from 0 or 1
        has_ages_across &= all(age and age.first >= YOUNGEST_MOTHER for age in across)
    for i, (said, cells) in enumerate(zip(header.said, header.content, strict=True)):
        if said.role or said.is_stated or not cells:
            continue
        is_left = not any(m.is_stated and m.names_numbers for m in header.said[:i])
        forms = [age.form for cell in cells if (age := age_of(cell))]
        is_only_key = not said.names_numbers and set(header.roles) <= {"sex"} and "number" in forms
        are_ages = is_only_key or bool({"range", "open", "under"} & set(forms))
        are_labels = not said.names_numbers or not mostly(cells, is_number)
        measures = {name for cell in cells if are_labels for name in meaning(cell, kind).measures}
        has_none = Age(0, 0, "number") in map(age_of, cells[:2])
        tests = {
            "age": are_ages and 2 * len(forms) > len(cells) and not has_ages_across,
            "parity": kind == "parities" and has_ages_across and has_none and not said.keys,
            "time": are_labels and (is_left or not header.roles) and mostly(cells, time_of),
            "indicator": measures & set(own_measures(kind)),
            "sex": are_labels and mostly(cells, sex_of) and len(set(map(sex_of, cells))) > 1,
            "area": i == 0 and not header.names[i] and not any(map(is_number, cells)),
        }
        if roles := [role for role, holds in tests.items() if holds and role not in header.roles]:
            header.roles[roles[0]] = i
        elif said.names_numbers:
            break
    if "age" in header.roles and not KINDS[kind].has_age:  # only its rows for all ages are of use
        header.roles.setdefault("indicator", header.roles.pop("age"))
