"""Which rows are a header, and what their texts say of each column."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from math import inf

from popkit.files.shape.context import is_note, stated
from popkit.files.source.sheet import Cells, Sheet
from popkit.files.words.hints import Account, places
from popkit.files.words.labels import TOTAL, age_of, time_of
from popkit.files.words.meaning import (
    Meaning,
    doubtful_measures,
    is_like_a_name,
    meaning,
    own_measures,
)
from popkit.files.words.numbers import is_figure, is_number
from popkit.files.words.vocabulary import UNSAVED, plain, vocabulary
from popkit.language import later, tr

STATED = frozenset({"stated"})
IGNORE = Meaning(role="ignore", marks=STATED)
NOT_CALCULATED = later(
    "has formulas that were saved without their values; open the workbook and save it again"
)
MOST_HEADER_ROWS, LONGEST_HEADING = 6, 150
WORDS_OF_A_TITLE = 5
"""So many that are not understood are prose."""


def filled(row: Cells) -> dict[int, str]:
    """The cells that hold something, by position."""
    return {i: cell.strip() for i, cell in enumerate(row) if cell.strip()}


def mostly(cells: Cells, test: Callable[[str], object]) -> bool:
    return 2 * sum(bool(test(cell)) for cell in cells) > len(cells)


def is_header(row: Cells, taken: list[int], kind: str) -> bool:
    """Whether a row names columns. `taken` are the columns of labels of the header above it."""
    cells = filled(row)
    numbers = [cell for cell in cells.values() if is_number(cell)]
    ages = [age.first for cell in cells.values() if (age := age_of(cell)) and age.last < inf]
    ages = ages[:-1] if ages[-1:] in ([98], [99]) else ages  # a code for not stated
    bare = [age.first for age in map(age_of, numbers) if age and age.first < 98]
    are_ages = len(set(ages)) > 2 and all(b - a < 6 for a, b in pairwise(ages))
    are_ages &= all(a <= b or b == bare[0] for a, b in pairwise(bare))
    if not (all(map(time_of, numbers)) or (are_ages and all(map(age_of, numbers)))):
        return False
    years = [time[1] for time in map(time_of, numbers) if time]
    steps = {b - a for a, b in pairwise(years)}
    if len(years) > 3 and steps in ({1}, {5}, {10}):
        return True
    has_age = age_of(next(iter(cells.values()))) not in (None, TOTAL)
    if years and has_age and not any(0 < step <= 20 for step in steps):
        return False  # counts that could be years
    cells = {at: cell for at, cell in cells.items() if len(cell) < LONGEST_HEADING}
    said = [meaning(cell, kind) for cell in cells.values()]
    has_many_measures = len({m.measures for m in said}) > 3 and not numbers
    if has_many_measures or any(m.role and not m.rest for m in said):
        return True
    labels = {at for at, m in zip(cells, said, strict=True) if m != Meaning()}  # x is no label
    if labels & set(taken) or sum(map(is_figure, cells.values())) > len(numbers):
        return False
    return any(m.role or m.names_numbers for m in said)


def label_columns(row: Cells, kind: str) -> list[int]:
    """Where a header's row names a column of labels, and does not span the columns under it."""
    cells = filled(row)
    named = (i for i, text in cells.items() if meaning(text, kind).role and i + 1 in cells)
    return [i for i in named if cells[i] not in (cells.get(i - 1), cells[i + 1])]


def top_of(sheet: Sheet, free: list[int], last: int, kind: str) -> int:
    """The first row of the header that ends at `last`, among the `free` rows."""
    rows = {i: sheet.row(i) for i in range(last, last - MOST_HEADER_ROWS, -1) if i in free}
    left = min(filled(rows[last]))
    # The names of the columns of labels may stand several rows above an empty corner.
    for i, cells in ((i, filled(row)) for i, row in rows.items()):
        if min(cells) < left:
            names = [text for at, text in cells.items() if at < left and meaning(text, kind).role]
            last = i if names and len(cells) > 1 and not stated([*cells.values()], kind) else last
            break
    while last - 1 in rows and _spans(rows[last - 1], rows[last], kind):
        last -= 1
    return last


def _spans(upper: Cells, lower: Cells, kind: str) -> bool:
    """Whether a row is the upper part of the header under it, and not a title."""
    above, below = filled(upper), filled(lower)
    texts = list(above.values())
    is_prose = any(len(meaning(text, kind).rest.split()) >= WORDS_OF_A_TITLE for text in texts)
    is_prose |= any(": " in text for text in texts) and all(meaning(t, kind).rest for t in texts)
    has_figures = any(is_figure(text) and not (time_of(text) or age_of(text)) for text in texts)
    if is_prose or has_figures or stated(texts, kind) or is_note(texts[0]):
        return False
    if len(above) == 1:
        return len(set(below.values())) < len(below) and min(above) > 0
    stubs = {i for i, text in below.items() if meaning(text, kind).role}
    stubs |= set() if stubs and meaning(lower[0], kind).names_numbers else {0}
    shared = stubs & above.keys() & below.keys()
    return all(meaning(above[i], kind).role or above[i] == below[i] for i in shared)


def _spread(upper: Cells, lower: Cells) -> Cells:
    """An upper row's text over every column that it spans, whether merged or centred."""
    groups: list[list[int]] = [[]]
    for i in (i for i in filled(lower) if lower.count(lower[i]) > 1):
        if any(lower[i] == lower[j] for j in groups[-1]):
            groups.append([])
        groups[-1].append(i)
    over = [[upper[i] for i in group if upper[i]] for group in groups]
    spread = list(upper)
    are_whole = all(group[-1] - group[0] < len(group) for group in groups if group)
    if len(groups) > 1 and are_whole and all(len(texts) == 1 for texts in over):
        for group, (text,) in zip(groups, over, strict=True):
            spread[group[0]] = text
    for i in range(1, len(spread)):
        if not spread[i] and lower[i] and lower[i - 1]:
            spread[i] = spread[i - 1]
    return spread


def headings(
    rows: list[Cells], width: int, left: int, account: Account
) -> tuple[list[str], list[Meaning]]:
    """The name of each column, and what it means. `left` is the place of the first in the file."""
    if any(UNSAVED in row for row in rows):
        raise account.error(tr(NOT_CALCULATED))
    levels = [[*map(str.strip, row), *[""] * width][:width] for row in rows or [[]]]
    counted = [str(at + 1) for at in range(width)]  # a row that only numbers the columns
    levels = [row for row in levels if [text.strip("()") for text in row] != counted] or levels
    for i in reversed(range(len(levels) - 1)):
        levels[i] = _spread(levels[i], levels[i + 1])
    texts = [list(dict.fromkeys(filter(None, column))) for column in zip(*levels, strict=True)]
    names = [" ".join(parts) for parts in texts]
    known = _download(set(map(plain, names)), account)
    said = [_column(parts, known, account) for parts in texts]
    has_names = any(column.keys.keys() & {"name", "scenario"} == {"name"} for column in said)
    for at, column in enumerate(said):  # Alta is a town beside Oslo, and a scenario beside Baja
        if plain(column.keys.get("name", "")) == column.keys.get("scenario"):
            said[at] = column.without({"scenario" if has_names else "name"})
    for old, new in account.hints.columns:
        own = [(name, *parts[-1:]) for name, parts in zip(names, texts, strict=True)]
        found = [at for at in range(width) if old in own[at]]
        found = found or [at for at in range(width) if plain(old) in map(plain, own[at])]
        for at in [at - left for at in places(old)] if old in account.letters else found:
            if 0 <= at < width:
                said[at] = _stated(old, new, said[at], texts[at], account)
                account.matched.add(old)
    _report_likely_names(texts, said, account)
    if known:  # its other columns are many, and none is wanted
        said = [Meaning(rest=column.rest) if column.rest else column for column in said]
    if names.count("LX") == 2:  # in capitals, only their order tells lx from Lx
        said[len(names) - 1 - names[::-1].index("LX")] = meaning("Lx", account.kind)
    return names, said


def _report_likely_names(texts: list[Cells], said: list[Meaning], account: Account) -> None:
    """Among names over the columns, one that was read for its words: Death Valley."""
    if not any("name" in column.keys for column in said):
        return
    for parts, column in zip(texts, said, strict=True):
        for part in parts[:-1] if column.keys else []:
            words = meaning(part, account.kind)
            is_read = words.measures or words.unit or "derived" in words.marks
            is_doubtful = is_like_a_name(part) or doubtful_measures(part, account.kind)
            if is_read and is_doubtful and not account.hints.calls_area(part):
                what = [*filter(None, [*words.measures, words.unit])] or ["derived"]
                account.doubt(part, *what)


def _download(names: set[str], account: Account) -> dict[str, str]:
    """What headers stand for, if they are those of a download that is known."""
    for download, about in vocabulary()["downloads"].items():
        if names >= set(about["has"]):
            account.note(tr("a download from {download}", download=download))
            return about["headers"]
    return {}


def _column(parts: list[str], known: dict[str, str], account: Account) -> Meaning:
    """From the lowest text up. An upper one that is not understood is kept as the key `name`."""
    whole, found = " ".join(parts), Meaning()
    given = {
        plain(pair[0]): pair for pair in account.hints.columns if pair[0] not in account.letters
    }
    last, joint = (meaning(text, account.kind) for text in ("".join(parts[-1:]), whole))
    is_one = plain(whole) in known or (last.rest and joint.measures and not joint.rest)
    is_one = is_one or getattr(age_of(whole), "form", "") in ("under", "open")  # Menos, de 1 año
    for depth, part in enumerate(reversed([whole] if is_one else parts)):
        old, new = given.get(plain(part), ("", ""))
        account.matched.add(old)
        if new == "ignore":
            return IGNORE
        is_key = "=" not in new and meaning(new, account.kind).keys
        new = new if depth or (is_key and not meaning(part, account.kind).names_numbers) else ""
        said = meaning(new or known.get(plain(part), part), account.kind)
        is_unknown = said.rest and not (said.measures or said.marks)
        is_unknown = is_unknown or said == Meaning(keys={"scenario": plain(part)})
        if depth and found.names_numbers and (is_unknown or new == "area"):
            said = Meaning(unit=said.unit, keys=said.keys | {"name": part})
        found = found.under(said)
    return found


def _stated(old: str, new: str, guessed: Meaning, parts: list[str], account: Account) -> Meaning:
    """What the user says of a column, with what the rest of its header tells: a year, a unit."""
    if new == "ignore":
        return IGNORE
    words, *named = re.split(r"\b(area|origin)=", new, maxsplit=1)
    said = meaning(words, account.kind)
    said = replace(said, keys=said.keys | {named[0]: named[1]}) if named else said
    guessed = Meaning() if named[1:] == parts[-1:] != [] else guessed  # its words are only a name
    is_odd = said.rest and not said.measures and not re.search("area|origin", said.rest + new)
    if is_odd or not (said.role or said.names_numbers):
        raise account.error(
            tr(
                "columns: found {value!r}, expected a meaning such as age, year, area, male or "
                "ignore",
                value=new,
            )
        )
    if said.role:
        return Meaning("area 7" if new == "area" else said.role, keys=guessed.keys, marks=STATED)
    is_pick = said.measures and said.measures == guessed.measures and guessed.keys and not said.keys
    is_word = not is_pick and old not in account.letters  # B, or Low, that is no sex or scenario
    keys = guessed.without({"scenario", "sex" * (len(old) == 1)} if is_word else set()).keys
    for part in parts[:-1] if not guessed.names_numbers else ():
        keys |= meaning(part, account.kind).keys
    for key in {"area", "origin"} & {*new.split(), "area" * (guessed.role == "area 7")}:
        keys[key] = keys.pop("name", keys.get(key, "".join(parts[-1:])))
    measures = tuple(name for name in guessed.measures if name in own_measures(account.kind))
    unit = said.unit or guessed.unit * (
        guessed.unit != "per_cent" or said.measures != ("population",)
    )
    marks = said.marks | STATED | (guessed.marks & {"annual"})
    marks |= {"picked"} if is_pick else set()  # one of several years or scenarios
    return Meaning("", said.measures or measures, unit, keys | said.keys, marks)
