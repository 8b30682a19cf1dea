"""Which columns hold labels and which hold values, from their headers and the cells under them."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from popkit.files.shape.across import places_across, report_areas
from popkit.files.shape.header import filled, headings
from popkit.files.shape.layout import Header
from popkit.files.source.sheet import Cells, Sheet
from popkit.files.words.hints import Account, letter, listed, ways
from popkit.files.words.labels import LABELS, age_of, is_total, sex_of, time_of
from popkit.files.words.meaning import LESSER, Meaning, meaning, own_measures
from popkit.files.words.numbers import is_absent, is_figure, is_number
from popkit.files.words.vocabulary import is_word, named, plain, visible
from popkit.language import tr
from popkit.tables.kinds import ADDITIVE, KINDS, TIMES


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
    columns = _understood(_value_columns(header, account.kind), header, account.kind)
    header.values = _without_rivals(columns, header, account)
    _report_doubts(header, account)
    return header


def _find_panels(header: Header) -> None:
    """A column of ages, dates or areas that comes again, with numbers of its own."""
    heads = [(name.split()[-1:], m) for name, m in zip(header.names, header.said, strict=True)]
    for words, said in heads:
        again = [at for at, head in enumerate(heads) if head == (words, said)]
        if words and said.role.startswith(("age", "sex", "area", *TIMES)) and again[1:]:
            ends = [*again[1:], len(heads)]
            panels = (header.said[a:b] for a, b in zip(again, ends, strict=True))
            if all(any(not m.role for m in panel) for panel in panels):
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


def _report_doubts(header: Header, account: Account) -> None:
    rests = Counter(column.rest for _, column in header.values)
    for i, column in header.values:
        read = [] if column.keys else column.measures
        read = [column.keys["sex"]] if "sex" in column.keys and rests[column.rest] < 2 else read
        is_twofold = len(set(read) & set(own_measures(account.kind))) > 1
        if read and (is_twofold or 0 < len(column.rest.split()) < 3):
            account.adjust(
                tr(
                    "the column {header!r} was read as {measure}",
                    header=header.names[i],
                    measure=read[0],
                )
            )
    unknown = [i for i in header.spare if header.said[i].rest and not header.said[i].names_numbers]
    unknown = [i for i in unknown if _mostly(header.content[i], is_number)]
    across = [i for i, column in header.values if column.keys.keys() & {"time", "age"}] or [0]
    among = [i for i in unknown if across[0] < i < across[-1]]
    sexes = {column.keys.get("sex") for _, column in header.values} - {None, "both"}
    parities = [age_of(m.keys["parity"]) for _, m in header.values if "parity" in m.keys]
    is_lacking = len(sexes) == 1 or (parities and all(p and p.first for p in parities))
    if names := [header.names[i] for i in among or (unknown if is_lacking else [])]:
        account.adjust(
            tr(
                "{names} was not understood, and so was left out; if it belongs to the table, "
                "add #columns={header}:MEANING after the file's name",
                names=listed(map(repr, names)),
                header=visible(names[0]),
            )
        )


def _mostly(cells: Cells, test: Callable[[str], object]) -> bool:
    return 2 * sum(bool(test(cell)) for cell in cells) > len(cells)


def _named_labels(header: Header, account: Account) -> None:
    wanted = {"age", "sex", "time", "parent", "indicator", "unit", "power"}
    wanted |= {*KINDS[account.kind].required, *["origin"] * KINDS[account.kind].has_origin}
    said, roles = header.said, header.roles
    for i, name in enumerate(header.names):  # Province and year, over years in blocks
        has_year = any(named(word, "roles") in TIMES for word in plain(name).split())
        if has_year and said[i].role[:4] in ("area", "sex") and not said[i].is_stated:
            said[i] = Meaning("year") if _mostly(header.content[i], time_of) else said[i]
    for i in sorted(range(len(said)), key=lambda i: (not said[i].is_stated, bool(said[i].rest))):
        role, cells = "time" if said[i].role in TIMES else said[i].role, header.content[i]
        if (other := roles.get(role)) is None:
            is_across = any(role in m.keys for m in said) and all(map(is_total, cells))
            if role in wanted and not is_across and (not said[i].rest or _mostly(cells, age_of)):
                roles[role] = i
        elif said[other].is_stated <= said[i].is_stated:
            _refuse_twins(header, other, i, account)
            test = LABELS.get(role) if not said[i].rest else None
            if test and _mostly(cells, test) and not _mostly(header.content[other], test):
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
        return not all(words) and not _mostly(cells, is_number)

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
    has_ages_across = kind != "parities" and any("age" in said.keys for said in header.said[1:])
    for i, (said, cells) in enumerate(zip(header.said, header.content, strict=True)):
        if said.role or said.is_stated or not cells:
            continue
        is_left = not any(m.is_stated and m.names_numbers for m in header.said[:i])
        forms = [age.form for cell in cells if (age := age_of(cell))]
        is_only_key = not said.names_numbers and set(header.roles) <= {"sex"} and "number" in forms
        are_ages = is_only_key or bool({"range", "open", "under"} & set(forms))
        are_labels = not said.names_numbers or not _mostly(cells, is_number)
        measures = {name for cell in cells if are_labels for name in meaning(cell, kind).measures}
        tests = {
            "age": are_ages and 2 * len(forms) > len(cells) and not has_ages_across,
            "time": are_labels and (is_left or not header.roles) and _mostly(cells, time_of),
            "indicator": measures & set(own_measures(kind)),
            "sex": are_labels and _mostly(cells, sex_of) and len(set(map(sex_of, cells))) > 1,
            "area": i == 0 and not header.names[i] and not any(map(is_number, cells)),
        }
        if roles := [role for role, holds in tests.items() if holds and role not in header.roles]:
            header.roles[roles[0]] = i
        elif said.names_numbers:
            break
    if "age" in header.roles and not KINDS[kind].has_age:  # only its rows for all ages are of use
        header.roles.setdefault("indicator", header.roles.pop("age"))


def _is_of_use(column: Meaning, header: Header, kind: str) -> bool:
    own = own_measures(kind)
    settled = {*header.roles, *["age"] * (not KINDS[kind].has_age)} - {"area"}
    if not column.names_numbers or "derived" in column.marks or column.keys.keys() & settled:
        return False
    if column.measures and column.measures[0] not in own:
        return False
    is_count = all(name in ADDITIVE for name in column.measures[:1] or own)
    if is_count and column.unit.startswith(("per_", "rate")):
        return kind == "migration_pattern"
    return not (kind == "migration" and column.unit == "per_cent")


def _value_columns(header: Header, kind: str) -> dict[int, Meaning]:
    """The columns whose numbers a table of this kind can use."""
    found = {}
    for i, (column, cells) in enumerate(zip(header.said, header.content, strict=True)):
        if kind == "parities" and "age" in header.roles:
            keys = {"parity" if key == "age" else key: text for key, text in column.keys.items()}
            column = replace(column, keys=keys)
        if column.is_stated:  # a label that it has is no age or year of its own
            column = column.without(header.roles.keys() - {"area"})
        is_empty = not cells and i >= max(header.roles.values(), default=0)  # and no corner
        is_plain = column.measures and not column.rest  # so it is refused if it has no numbers
        is_open = getattr(age_of(column.keys.get("age", "")), "form", "") != "number"
        if "age" in header.roles and column.measures == ("women",) and is_open:  # of 12 and over
            column = column.without({"age"})
        has_numbers = is_plain or column.is_stated or any(map(is_figure, cells)) or is_empty
        if i not in header.roles.values() and has_numbers and _is_of_use(column, header, kind):
            found[i] = column
    varied = Counter(m.measures for m in found.values() if m.measures and "scenario" in m.keys)
    for i, m in found.items():
        if varied[m.measures] > (not m.rest):
            found[i] = replace(m, keys={"scenario": m.rest or header.names[i]} | m.keys, rest="")
    # A lone mean is no scenario; and town and country are parts of the areas in the rows.
    if any(m.measures and "scenario" not in m.keys for m in found.values()):
        found = {i: m for i, m in found.items() if m.measures or "scenario" not in m.keys}
    for key in ("scenario", "area"):
        texts = {column.keys.get(key) for column in found.values()}
        if None in texts and (len(texts) == 2 if key == "scenario" else key in header.roles):
            found = {i: m for i, m in found.items() if key not in m.keys or m.is_stated}
    picked = {column.measures for column in found.values() if "picked" in column.marks}
    return {i: m for i, m in found.items() if m.is_stated or m.measures not in picked}


def _understood(found: dict[int, Meaning], header: Header, kind: str) -> dict[int, Meaning]:
    """A header with words that are not understood counts only if others are like it, or alone."""
    sure = [column for column in found.values() if not column.rest]
    known = {column.measures for column in sure if column.measures}
    unsure = Counter(key for column in found.values() if column.rest for key in column.keys)
    kept = {}
    for i, column in found.items():
        has_fellows = any(unsure[key] > 1 for key in column.keys)
        has_rival = column.measures in known if column.measures else bool(sure)
        if column.rest and has_rival and not has_fellows:
            continue
        if not column.measures and len(known) == 1 and "value" not in column.marks:
            kept[i] = replace(column, measures=next(iter(known)))
        elif column.measures or column.keys or column.is_stated or not known:
            kept[i] = column
    if kind in ("fertility", "migration"):  # their other forms may be on other ages or dates
        given = {column.measures for i, column in kept.items() if header.content[i]}
        if form := next((form for form in KINDS[kind].forms if form in given), None):
            kept = {i: column for i, column in kept.items() if column.measures == form}
    return kept


def _without_rivals(
    columns: dict[int, Meaning], header: Header, account: Account
) -> list[tuple[int, Meaning]]:
    """Of columns that mean the same, keep the plainest, unless the texts above them are areas."""

    def merits(i: int) -> tuple[bool, ...]:
        name, m = header.names[i], columns[i]
        is_own = name in m.measures, bool(set(m.measures) & set(meaning(name, "").measures))
        return m.is_stated, not m.rest, bool(header.content[i]), *is_own

    alike: dict[object, list[int]] = {}
    for i, column in columns.items():
        said = frozenset((key, plain(text)) for key, text in column.keys.items() if key != "name")
        alike.setdefault((column.measures, said, "unknown" in column.marks), []).append(i)
    rivals = [[i for i in at if merits(i) == max(map(merits, at))] for at in alike.values()]
    if any("sex" in column.keys for column in columns.values()):  # one total for each panel
        keyed = {i for i, column in columns.items() if column.keys.keys() - {"name"}}
        rivals = [at for at in rivals if len(at) == 1 or keyed.intersection(at)]
    by_name, values = any(len(at) > 1 for at in rivals), []
    names = {i: column.keys["name"] for i, column in columns.items() if "name" in column.keys}
    if by_name and {m.measures for m in columns.values()} > {columns[i].measures for i in names}:
        report_areas(names.values(), account)
    for at in rivals:
        if len({columns[i].keys.get("name") for i in at}) < len(at):
            twins = listed(
                tr(
                    "{header!r} (column {letter})",
                    header=header.names[i],
                    letter=letter(header.left + i),
                )
                for i in at
            )
            if len(rivals) > 1 and set(columns[at[0]].measures) & LESSER:
                account.note(
                    tr(
                        "left out, as each could be {measure}: {names}",
                        measure=columns[at[0]].measures[0],
                        names=twins,
                    )
                )
                continue
            picks = [
                "#".join(f"columns={header.place(j)}:ignore" for j in at if j != i) for i in at
            ]
            raise account.error(
                tr(
                    "it is ambiguous which of {names} to read; add {options} after the file's name",
                    names=twins,
                    options=ways(*picks[:3]),
                )
            )
        for i in at:
            name, column = columns[i].keys.get("name"), columns[i].without({"name"})
            values.append(
                (
                    i,
                    replace(column, keys=column.keys | {"area": name})
                    if name and by_name
                    else column,
                )
            )
    return sorted(values, key=lambda pair: pair[0])
