"""Guess a sheet's layout, within what the user has stated of it."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from popkit.files.shape.columns import SideBySide
from popkit.files.shape.drawing import drawn
from popkit.files.shape.exports import with_areas_stated, with_keys_apart
from popkit.files.shape.header import filled
from popkit.files.shape.layout import Layout
from popkit.files.shape.rows import SAMPLE, Around, Sorter
from popkit.files.source.sheet import FURTHEST, HEAD, Cells, Row, Sheet
from popkit.files.words.hints import CORNERS, Account, column_number, places
from popkit.files.words.labels import age_of
from popkit.files.words.meaning import meaning
from popkit.files.words.numbers import is_figure, is_number
from popkit.files.words.vocabulary import IGNORED, plain, visible
from popkit.language import tr

RULE = re.compile(r"[-–—_=`\s]*")
"""A line that is only drawn, or a row of units that gives none."""
THOUSANDS = re.compile(r"^\s*(['’‘`]000s?|\(['’‘`,]?000['’]?s?\))\s*$")
"""A unit that would pass for a number, or for age 0."""


def guess(sheet: Sheet, account: Account) -> Layout:
    rules = [i for i in range(len(sheet))[:HEAD] if RULE.fullmatch("".join(sheet.row(i)))]
    sheet.codes[rules] = 0
    _spell_thousands(sheet)
    if not len(sheet := replace(sheet) if rules else sheet):
        raise account.error(tr("is empty, expected a header and rows"))
    sheet = with_areas_stated(with_keys_apart(sheet), account)
    account.drawing = partial(drawn, sheet, [], account)
    _reword(sheet, account)
    sheet, around = _in_range(sheet, account) if account.hints.range else (sheet, ([], []))
    try:
        layout = Sorter(sheet, around, account).layout()
    except SideBySide as error:
        ends = [*error.starts[1:], None]
        panels = (_panel(sheet, *span, ends[0]) for span in zip(error.starts, ends, strict=True))
        layout = [block for panel in panels for block in Sorter(panel, around, account).layout()]
    account.drawing = partial(drawn, layout[0].sheet, layout, account)
    return layout


def _spell_thousands(sheet: Sheet) -> None:
    """Write '000 as a word, unless '001 or '005 shows it to be an age."""
    first = np.unique(sheet.codes[:HEAD]).tolist()
    if not any(re.match(r"'00[15]", sheet.texts[code]) for code in first):
        for code in first:
            sheet.texts[code] = THOUSANDS.sub("(thousands)", sheet.texts[code])


def _reword(sheet: Sheet, account: Account) -> None:
    """Put the user's words in place of the labels that `columns` names. A label that is a number
    is left to the header and to the columns of labels, so that no count is taken for it."""
    if not account.hints.columns:
        return
    labels = {code: text for code, text in enumerate(sheet.texts) if code and not is_number(text)}
    for old, new in account.hints.columns:
        found = [code for code, text in labels.items() if visible(text) == visible(old)]
        if places(old) and places(old).start < sheet.codes.shape[1]:
            is_role = new == "ignore" or meaning(new, account.kind).role
            rows = np.flatnonzero(np.isin(sheet.codes[:HEAD], found).any(axis=1)).tolist()
            if all(is_role and any(map(is_figure, sheet.row(i))) for i in rows):
                account.letters.add(old)  # a label of that name wins, where it can be meant
                continue
        found = found or [code for code, text in labels.items() if plain(text) == plain(old)]
        account.matched |= {old} if found else set()
        for code in found if new != "area" else ():
            sheet.written[code] = labels[code]
            sheet.texts[code] = IGNORED if new == "ignore" else new


def _in_range(sheet: Sheet, account: Account) -> tuple[Sheet, Around]:
    """The cells in the range; and the text just above and below it, which may give its unit."""
    left, top, right, bottom = re.findall(CORNERS, account.hints.range)[0]
    start, end = column_number(left) - 1, column_number(right)
    first, last = np.searchsorted(sheet.lines, [int(top or -1), int(bottom or 2**30) + 1]).tolist()
    if not len(part := sheet.part(slice(first, last), start, end)):
        raise account.error(tr("range: found no cell in {range}", range=account.hints.range))

    def beside(rows: range) -> Iterator[Cells]:
        for row in map(sheet.row, rows):
            own, texts = (list(filled(cells).values()) for cells in (row[start:end], row))
            if len(texts) > 1 and any(map(is_figure, own[1:])):
                return
            if 0 < len(own) < 3 or len(texts) == 1:
                yield own or texts

    above = list(beside(range(first - 1, max(first - SAMPLE, -1), -1)))
    return part, (above[::-1], list(beside(range(len(sheet))[last : last + SAMPLE])))


def _panel(sheet: Sheet, start: int, end: int | None, first_end: int | None) -> Sheet:
    """One of several tables side by side. A line of text that stands alone is for them all."""
    codes = sheet.codes.copy()
    for i in np.flatnonzero((np.count_nonzero(codes, axis=1) == 1) & codes[:, :first_end].any(1)):
        if not age_of(sheet.texts[code := codes[i].max()]):
            codes[i], codes[i, start] = 0, code
    lengths = np.maximum(sheet.lengths, start + 1)
    return replace(sheet, codes=codes, lengths=lengths).part(slice(None), start, end)


def of_areas(rows: Iterator[Row], head: Sheet, account: Account) -> Iterator[Row]:
    """Of a file too large to hold, the rows that may be of the areas wanted; and the first of
    some other areas, for messages. `head` has the rows that came before."""
    block, wanted = guess(head, account.trial())[-1], set(map(plain, account.hints.area))
    header, left = block.header, block.sheet.left
    at = [left + header.roles[role] for role in ("area", "parent") if role in header.roles]
    names = [next(filter(None, block.sheet.column(block.rows, i - left)[::-1]), "") for i in at]
    is_wanted: dict[tuple[str, ...], bool] = {}
    codes, width = [left + i for i in header.codes], left + len(header.names)
    for line, row in rows:
        if at and len(row) >= width:
            names = [row[i] or name for i, name in zip(at, names, strict=True)]
            key = (*names, *(row[i] for i in codes))
            if not (is_known := key in is_wanted):
                is_wanted[key] = any(plain(name) in wanted for name in key)
            if not is_wanted[key] and (is_known or len(is_wanted) > FURTHEST):
                continue
        yield line, row
