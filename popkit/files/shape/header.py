"""Which rows are a header."""

from collections.abc import Callable
from itertools import pairwise
from math import inf

from popkit.files.shape.context import is_note, stated
from popkit.files.source.sheet import Cells, Sheet
from popkit.files.words.labels import TOTAL, age_of, time_of
from popkit.files.words.meaning import Meaning, meaning
from popkit.files.words.numbers import is_figure, is_number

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
