"""What it takes to be one of the rows under a header."""

import re
from functools import cache

import numpy as np

from popkit.files.shape.context import is_note, stated
from popkit.files.shape.header import filled
from popkit.files.shape.layout import Block
from popkit.files.source.sheet import Cells
from popkit.files.words.hints import Account, listed
from popkit.files.words.labels import TOTAL, UNKNOWN, Age, age_of, sex_of, time_of
from popkit.files.words.meaning import meaning
from popkit.files.words.numbers import is_figure, is_number
from popkit.files.words.vocabulary import IGNORED, UNSAVED
from popkit.language import tr
from popkit.tables.kinds import KINDS

YEAR = re.compile(r"\s*(19|20|21)\d\d(?![\d.,])")
LONGEST_NAME = 45


class Body:
    def __init__(self, block: Block, account: Account) -> None:
        self.block, self.sheet, self.header = block, block.sheet, block.header
        self.account = account
        roles = self.header.roles
        self.lead = roles.get("age", min(roles.values(), default=0))
        """The column of labels that shows best what a row is."""
        self.width = max(len(self.header.names), len(self.header.lowest))
        self.is_label = cache(self._is_label)

    def _is_label(self, text: str) -> bool:
        if "age" in self.header.roles:
            return age_of(text) is not None and ":" not in text
        return ":" not in text and not is_note(text) and not (text and text in self.header.lowest)

    def end_of_run(self, i: int) -> int:
        """The first row from `i` on that is not plainly the table's: whole, and with a label and
        a number. It is looked for by columns, in stretches that grow."""
        sheet, named, size = self.sheet, len(self.header.names), 32
        at, column = self.header.values[0]
        above, labels = "".join(self.header.lowest[at : at + 1]), list(self.header.roles.values())

        def may_be_header(text: str) -> bool:
            return text == above or ("time" in column.keys and YEAR.match(text) is not None)

        while i < len(sheet):
            rows = slice(i, i + size)
            plain = sheet.like_numbers.take(sheet.codes[rows, at], mode="clip")
            plain &= sheet.marked(rows, self.lead, self.is_label)
            if is_figure(above) or "time" in column.keys:
                plain &= ~sheet.marked(rows, at, may_be_header)
            plain &= (sheet.lengths[rows] >= named) & ~sheet.codes[rows, named:].any(axis=1)
            plain &= sheet.codes[rows, labels].any(axis=1) | (not labels)
            if not plain.all():
                return i + int(np.argmin(plain))
            i, size = i + size, size * 8
        return len(sheet)

    def _first_ages(self, most: int) -> list[Age | None]:
        rows = [i for run in self.block.runs[:most] for i in run[:most]][:most]
        return [age_of(self.sheet.texts[code]) for code in self.sheet.codes[rows, self.lead]]

    def starts_again(self, row: Cells) -> bool:
        """Whether a row has one of the ages that the table began with."""
        return age_of("".join(row[self.lead : self.lead + 1])) in self._first_ages(2)

    def repeats_header(self, row: Cells) -> bool:
        lowest, columns = self.header.lowest, [at for at, _ in self.header.values]
        is_alike = all(row[at : at + 1] == lowest[at : at + 1] != [""] for at in columns)
        return bool(lowest) and (row == lowest or (is_alike and len(columns) > 1))

    def is_count_of_unknown(self, row: Cells) -> bool:
        """Redatam's "Ignorado :" has one number, which is not that of the column above it."""
        label, *numbers = filled(row).values()
        is_lone = len(numbers) == 1 < len(self.header.values)
        return is_lone and label.endswith(":") and age_of(label) == UNKNOWN

    def holds(self, row: Cells, *, after_note: bool, may_be_area: bool) -> bool:
        """Whether a row is the table's. One whose numbers are lost still is, to be refused."""
        cells, roles = filled(row), self.header.roles
        texts = list(cells.values())
        values = [cells[at] for at, _ in self.header.values if at in cells]
        is_whole = len(values) == len(self.header.values) and all(map(is_number, values))
        is_place = is_whole and roles.get("area") == min(cells) and ":" not in texts[0]  # Fuentes
        if is_note(texts[0], by_mark=not is_whole) and not is_place:
            return False
        if not values and stated(texts, self.account.kind):
            return False
        has_marks = len(texts) > len(values) and "age" in roles and any(map(is_figure, values))
        if has_marks or any(is_number(value) or value in ("-", UNSAVED) for value in values):
            return not (len(texts) == 1 and roles and time_of(texts[0]))
        if after_note:
            return False
        if "age" in roles:
            age = age_of(cells.get(roles["age"], "?"))
            return age is not None and (age != TOTAL or bool(values))
        if "time" in roles:
            return time_of(cells.get(roles["time"], "")) is not None
        if len(texts) > 1:
            return bool(values) or len(cells.keys() & roles.values()) > 1
        # A lone name heads a group of areas if such a name came first, or it ends in a colon.
        is_area = roles.get("area") in cells and len(texts[0]) < LONGEST_NAME
        has_begun = any(age != TOTAL for age in self._first_ages(2))
        return is_area and may_be_area and has_begun and not texts[0].endswith(":")

    def label_in(self, row: Cells, following: Cells) -> str:
        """A sex, year or area that stands among the ages, with its totals beside it."""
        text, after = ("".join(cells[self.lead : self.lead + 1]) for cells in (row, following))
        if "age" not in self.header.roles or age_of(text) or text == IGNORED:
            return ""
        if sex_of(text) or time_of(text) or self.account.hints.calls_area(text):
            return text.strip()
        said = meaning(text, self.account.kind)
        flows = {"migrants", "net_migrants"} if self.account.kind == "migration" else set()
        is_summary = set(said.measures) - flows or "derived" in said.marks
        if re.match(r"\W*\d|#", text) or is_summary:
            return ""
        # With no ages yet, the next must be the first: or else this is age 0 in unknown words.
        usual = 0 if KINDS[self.account.kind].ages in ("population", "life_table") else 20
        first = min((a.first for a in self._first_ages(9) if a and a != TOTAL), default=usual)
        starts_ages = after.strip() and (age := age_of(after)) and age.first <= first
        return text.strip() if starts_ages or sex_of(after) or time_of(after) else ""

    def fitted(self, i: int, row: Cells) -> Cells:
        """In a text file, a row that may have slipped sideways is a fault."""
        named, separator = len(self.header.names), self.account.separator
        row = self._with_whole_name(row) if separator == "," else row
        has_lost_comma = separator == "," and any(map(is_number, row[named:]))
        is_long = has_lost_comma or any(map(str.strip, row[self.width :]))
        # A row may leave out its last cells if most do, as with a column of footnotes.
        near = range(max(i - 9, 0), min(i + 9, len(self.sheet))) if len(row) < named else ()
        lengths = [len(other) for other in map(self.sheet.row, near) if any(map(is_number, other))]
        is_short = bool(lengths) and 2 * sum(n > len(row) for n in lengths) >= len(lengths)
        if separator and (is_long or is_short):
            line, count = int(self.sheet.lines[i]), max(filled(row)) + 1 if is_long else len(row)
            self.account.slips[line] = tr(
                "line {line} has {count} cells ({cells}), expected {expected} as in the header",
                line=line,
                count=count,
                cells=listed(filter(None, row), 4),
                expected=named,
            )
        return row

    def _with_whole_name(self, row: Cells) -> Cells:
        """Join an area's name that an unquoted comma and a blank have cut in two."""
        named, at = len(self.header.names), self.header.roles.get("area", len(row))
        is_padded = "".join(self.header.lowest[at + 1 : at + 2]).startswith(" ")
        while (len(row) > self.width or any(row[named:])) and not is_padded:
            if not re.match(r" +[^\W\d]", "".join(row[at + 1 : at + 2])):
                break
            row = [*row[:at], f"{row[at]},{row[at + 1]}", *row[at + 2 :]]
            self.account.note(
                tr("the comma in {area!r} was taken as part of the name", area=row[at].strip())
            )
        return row
