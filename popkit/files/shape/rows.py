"""Sort a sheet's rows into titles, headers, labels of blocks, rows of the table, and notes."""

import re

import numpy as np

from popkit.files.shape.body import Body
from popkit.files.shape.columns import header_of
from popkit.files.shape.context import Context, apply_notes, is_note, stated
from popkit.files.shape.header import filled, is_header, label_columns, top_of
from popkit.files.shape.layout import Block, Layout
from popkit.files.source.sheet import FURTHEST, HEAD, Cells, Sheet
from popkit.files.words.hints import Account, letter, listed, ways
from popkit.files.words.labels import age_of, is_total, sex_of, time_of
from popkit.files.words.meaning import meaning, own_measures
from popkit.files.words.numbers import is_figure, is_number
from popkit.language import tr
from popkit.tables.errors import DataError
from popkit.tables.kinds import TIMES

SAMPLE = 60
Around = tuple[list[Cells], list[Cells]]
"""The lines of text above a stated range, and below it."""


class Sorter:
    """One pass over the rows. Those that are not of the table wait until the next one that is."""

    def __init__(self, sheet: Sheet, around: Around, account: Account) -> None:
        self.sheet, (self.above, self.below) = sheet, around
        self.account, self.kind = account, account.kind
        name = dict(account.hints.columns).get(sheet.title, "area")
        account.matched.add(sheet.title)
        self.context = Context(account, sheet.title if name == "area" else name)
        self.bodies: list[Body] = []
        self.waiting: list[int] = []
        self.header_at: int | None = None
        """The last of the waiting rows that names columns."""
        self.last_header: list[Cells] = []
        self.first_row = -1
        """Under a header that was stated."""
        self.notes: list[int] = []
        self.passed: list[int] = []
        """The rows that were taken for titles."""
        self.is_narrow = bool(np.count_nonzero(sheet.codes[:HEAD], axis=1).max() == 1)

    def texts(self, i: int) -> Cells:
        return list(filled(self.sheet.row(i)).values())

    def layout(self) -> Layout:
        hints = self.account.hints
        if not (is_stated := hints.range or hints.header or self.account.letters):
            self._sort(0)
        if not (self.bodies or self.last_header) and self.header_at is None:  # stated, or unknown
            head = self._first_header()
            self.waiting, self.first_row = list(range(head.stop)), head.stop
            if hints.header and head.stop == len(self.sheet):
                self.header_at = head.stop - 1
            if head.stop < len(self.sheet) and (head or is_stated):
                self._start_block(head, head.stop)
            self._sort(head.stop if self.bodies else len(self.sheet))
        if not (blocks := [body.block for body in self.bodies if body.block.runs]):
            raise self._nothing_found()
        notes = [self.texts(i) for i in (*self.notes[:SAMPLE], *self.waiting[:SAMPLE])]
        apply_notes(blocks, [" ".join(texts) for texts in notes + self.below], self.account)
        self._report_figures(blocks)
        if rows := self.notes + self.waiting:
            self.account.note(
                tr("left out as notes: {rows}", rows=self.account.at(*self.sheet.lines[rows]))
            )
        return blocks

    def _report_figures(self, blocks: Layout) -> None:
        """Rows that look like the table's must not pass for titles or notes."""
        columns = [at for at, _ in blocks[0].header.values]

        def is_like_a_row(i: int) -> bool:
            count = sum(is_number(self.sheet.texts[code]) for code in self.sheet.codes[i, columns])
            return (
                2 * count > len(columns) and self._has_figures(i) and not is_note(self.texts(i)[0])
            )

        rows = list(filter(is_like_a_row, (*self.passed, *self.notes, *self.waiting)[:HEAD]))
        if len(rows) > 2:
            self.account.adjust(
                tr(
                    "{rows} have numbers, but were not read; to say where the table is, add "
                    "#range=FIRST:LAST after the file's name",
                    rows=self.account.at(*self.sheet.lines[rows]),
                )
            )

    def _sort(self, i: int) -> None:
        while i < len(self.sheet) and (i <= HEAD or self.bodies):
            row, body = self.sheet.row(i), self.bodies[-1] if self.bodies else None
            if body and body.is_count_of_unknown(row):
                self.account.adjust(
                    tr(
                        "cases that are listed as unknown under the table, and not by column, "
                        "were left out"
                    )
                )
                self.notes.append(i)
            elif self._names_columns(i, row):
                self.header_at = i
                self.waiting.append(i)
            else:
                if (last := self.header_at) is not None and self._is_first_row(row, last):
                    top = top_of(self.sheet, self.waiting, last, self.kind)
                    self._start_block(range(top, last + 1), i)
                if self.header_at is None and self.bodies and self._is_of_table(i, row):
                    i = self._add(i, row)
                    continue
                self.waiting.append(i)
            i += 1

    def _first_header(self) -> range:
        """As stated; or else the rows just above the first that has figures."""
        sheet, hints, rows = self.sheet, self.account.hints, range(min(len(self.sheet), HEAD))
        wide = [i for i in rows if len(self.texts(i)) > 1 or self.is_narrow]
        body = (i for i in wide if self._has_figures(i))
        start = next(body, len(rows))
        last = max((i for i in wide if i < start), default=-1)
        if hints.range and start > last + 1 and is_total("".join(self.texts(last + 1))):
            last += 1
        top = top_of(sheet, list(rows), last, self.kind) if last >= 0 else 0
        if not hints.header:
            return range(min(wide[:1] * bool(hints.range) + [top]), last + 1)
        top = 0 if hints.range else start if hints.header == "0" else top
        line = sheet.lines[min(top, len(sheet) - 1)]
        line = int(found[0]) if (found := re.search(r"\d+(?=:)", hints.range)) else line
        return range(top, int(np.searchsorted(sheet.lines, line + int(hints.header))))

    def _has_figures(self, i: int) -> bool:
        texts = self.texts(i)
        is_row = any(map(is_figure, texts)) and self._starts_table(texts)
        return is_row and not is_header(self.sheet.row(i), [], self.kind)

    def _names_columns(self, i: int, row: Cells) -> bool:
        texts, taken = self.texts(i), []
        has_numbers = any(map(is_number, texts))
        follows_header = self.header_at == i - 1
        if self.header_at is not None:
            taken = label_columns(self.sheet.row(self.header_at), self.kind)
            taken = taken or [0] * (follows_header and has_numbers)
        elif self.bodies:
            header = self.bodies[-1].header
            if self.bodies[-1].repeats_header(row):
                return True
            taken = list(header.roles.values())
            has_years_across = any("time" in column.keys for _, column in header.values)
            if i == self.first_row or (has_numbers and not (has_years_across or self.waiting)):
                return False
            stubs = [text for at, text in filled(row).items() if at in taken]
            is_row = any(age_of(t) if "age" in header.roles else meaning(t, "").rest for t in stubs)
            if has_numbers and is_row and not self.waiting and row[0] not in header.lowest:
                return False  # counts that run as years do
        if (is_note(texts[0]) and len(texts) < 4) or stated(texts, self.kind):
            return False
        if len(texts) == 1 and not self.is_narrow:  # the corner, or a total, a row further down
            is_inside = follows_header and min(filled(row)) > min(filled(self.sheet.row(i - 1)))
            is_corner = follows_header and meaning(row[0], self.kind).role
            return bool(is_corner or (is_inside and is_total(texts[0])))
        above = filled(self.sheet.row(i - 1)) if follows_header else {}
        is_under = above and len(filled(row).keys() - above.keys()) > 1
        are_words = not any(map(is_figure, texts[-1:] if all(map(age_of, texts)) else texts))
        if is_under and min(filled(row)) > min(above) and are_words:
            return True
        return is_header(row, taken, self.kind)

    def _is_first_row(self, row: Cells, header: int) -> bool:
        """One that has all its labels is, even if its number is lost."""
        cells, labels = filled(row), label_columns(self.sheet.row(header), self.kind)
        has_labels = len(cells) > 1 and labels and cells.keys() >= set(labels)
        is_plain = not is_note(next(iter(cells.values()))) and "(" not in "".join(row)
        roles = {meaning(text, self.kind).role for text in self.sheet.row(header)}
        is_lost = has_labels and is_plain and not roles & {"age", *TIMES}
        return bool(is_lost) or self._starts_table([*cells.values()])

    def _starts_table(self, texts: Cells) -> bool:
        may_be_row = is_number(texts[-1]) and ":" not in texts[0]
        if (is_note(texts[0]) and not may_be_row) or stated(texts, self.kind):
            return False
        if len(texts) == 1 and not self.is_narrow:  # the first age, whose numbers are lost
            return re.fullmatch(r"\d\d?( ?- ?\d+)?", texts[0]) is not None
        return any(is_figure(text) or age_of(text) or time_of(text) for text in texts)

    def _start_block(self, head: range, i: int) -> None:
        """The waiting rows above `head` are titles. `i` is the first row that may have figures."""
        sheet, rows = self.sheet, [self.sheet.row(at, as_written=True) for at in head]
        is_repeat = bool(self.bodies) and rows == self.last_header
        self.header_at, self.last_header = None, rows or [[]]
        if not is_repeat:
            earlier = self.bodies[-1].header if self.bodies else None
            header = header_of(
                sheet, head, range(len(sheet))[i : i + SAMPLE], earlier, self.account
            )
            if not header.values and earlier and max(map(len, header.content)) > 1:
                so_far = self._range(
                    self.bodies[0].block.head.start, head.start - 1, len(earlier.names)
                )
                raise self.account.error(
                    tr(
                        "{row} starts another table ({names}); to read only the first, add "
                        "{options} after the file's name",
                        row=self.account.at(sheet.lines[head[-1]]),
                        names=listed(header.names),
                        options=ways(so_far),
                    )
                )
            if not header.values:  # a title in several cells, or a table of something else
                return
            if not earlier and head:
                self.account.note(
                    tr("the header is on {row}", row=self.account.at(sheet.lines[head[-1]]))
                )
            self.bodies.append(Body(Block(sheet, header, head), self.account))
        body = self.bodies[-1]
        stub = [at for at in range(body.header.values[0][0]) if not body.header.content[at]]
        names = (
            body.header.names[at] for role, at in body.header.roles.items() if role != "origin"
        )
        corners = [text for text in names if meaning(text, self.kind).names_numbers]
        lone = [t for at, t in filled(self.last_header[-1]).items() if at in stub]
        self.passed += (passed := [at for at in self.waiting if at < head.start])
        for text, said in ((text, meaning(text, self.kind)) for text in lone if len(text) > 1):
            corners += [text] * bool(said.names_numbers or not (said.role or passed))
        titles = [*self.above, *map(self.texts, passed[-SAMPLE:])]
        is_new = any(b.block.runs and b.starts_again(sheet.row(i)) for b in self.bodies[-2:])
        self.context.add_titles([*titles, *([text] for text in corners)], is_new=is_new)
        body.block.titles += [" ".join(texts) for texts in titles]
        self.above, self.waiting = [], [at for at in self.waiting if at >= head.stop]

    def _range(self, first: int, last: int, width: int) -> str:
        left, lines = self.sheet.left, self.sheet.lines
        return f"range={letter(left)}{lines[first]}:{letter(left + width - 1)}{lines[last]}"

    def _is_of_table(self, i: int, row: Cells) -> bool:
        follows_on = self.sheet.lines[i] - self.sheet.lines[i - 1] == 1 and not self.waiting
        return self.bodies[-1].holds(
            row,
            after_note=any(is_note(self.texts(at)[0]) for at in self.waiting[:SAMPLE]),
            may_be_area=follows_on and not self.context.labels,
        )

    def _add(self, i: int, row: Cells) -> int:
        """Add a row, and the plain rows that follow it. Gives the next row."""
        body, block = self.bodies[-1], self.bodies[-1].block
        for at in self.waiting:
            texts = self.texts(at)
            is_heading = texts[0].endswith(":") and "area" in body.header.roles
            if is_note(texts[0]) or len(texts) > 2 or (is_heading and not sex_of(texts[0])):
                self.notes.append(at)
            else:
                is_aside = max(filled(self.sheet.row(at))) > body.header.values[-1][0]
                self.context.add_label(texts[:1] if is_aside else texts)
        self.waiting, new = [], body.fitted(i, row)
        if label := body.label_in(new, self.sheet.row(min(i + 1, len(self.sheet) - 1))):
            self.context.add_label([label])
            new = [*new[: body.lead], "total", *new[body.lead + 1 :]]
        if new != row:
            self.sheet.put(i, new)
        self.context.has_rows = True
        if self.context.now() != next(reversed(block.contexts.values()), None):
            block.contexts[i] = self.context.now()
        end = body.end_of_run(i + 1)
        start = block.runs.pop().start if block.runs and block.runs[-1].stop == i else i
        block.runs.append(range(start, end))
        return end

    def _nothing_found(self) -> DataError:
        rows = range(min(len(self.sheet), HEAD))
        first = next(filter(self._has_figures, range(min(len(self.sheet), FURTHEST))), 0)
        if first > HEAD:
            way = self._range(first - 1, len(self.sheet) - 1, self.sheet.codes.shape[1])
            return self.account.error(
                tr(
                    "has more than {most} lines above its header, which is the limit; add "
                    "{options} after the file's name",
                    most=HEAD,
                    options=ways(way),
                )
            )
        if self.bodies or (self.header_at is not None and not self.last_header):
            return self.account.error(tr("found no rows, expected a {kind} table", kind=self.kind))
        found = [*self.last_header[-1:], *map(self.sheet.row, rows)]
        names = next((filled(row) for row in found if len(filled(row)) > 1), filled(found[-1]))
        return self.account.error(
            tr(
                "found the columns {columns}; expected values in {measures}. To say what each "
                "column holds, add #columns=LETTER:MEANING after the file's name",
                columns=listed(names.values(), 12),
                measures=listed(own_measures(self.kind), 9),
            )
        )
