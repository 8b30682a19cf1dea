"""From the bytes of a text file to its cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from statistics import median
from typing import Any

from popkit.files.source.sheet import FURTHEST, HEAD, Row
from popkit.files.words.hints import Account
from popkit.files.words.numbers import is_number
from popkit.language import later, tr

ALIGNED = "aligned"
SEPARATORS = {
    "\t": later("{encoding} text with tabs"),
    ";": later("{encoding} text with semicolons"),
    "|": later("{encoding} text with bars"),
    ALIGNED: later("{encoding} text with aligned columns"),
    ",": later("{encoding} text with commas"),
    " ": later("{encoding} text with spaces"),
}
PIECE = re.compile(r"[^ ]+(?: [^ ]+)*")
LONGEST_LINE = 1_000_000


def lines_of(content: bytes, encoding: str, account: Account) -> Iterator[str]:
    stream = io.TextIOWrapper(io.BytesIO(content), encoding, newline="")
    try:
        while line := stream.readline(LONGEST_LINE):
            if "\0" in line or len(line) == LONGEST_LINE:
                raise account.error(
                    tr("is not a text table or a workbook; save it as .xlsx or CSV")
                )
            yield line.replace("\ufeff", "").replace("\x1a", "")  # marks of a file's start and end
    except UnicodeError:
        raise account.error(
            tr(
                "is not {encoding} text; add #encoding=NAME after the file's name",
                encoding=encoding,
            )
        ) from None


def text_rows(content: bytes, encoding: str, account: Account) -> Iterator[Row]:
    """The rows of a text file. Its separator is put in the account at once."""
    lines = lines_of(content, encoding, account)
    head = list(islice(lines, HEAD))
    while len(head) % HEAD == 0 < len(head) < FURTHEST and not re.search(r"\d", "".join(head)):
        head += list(islice(lines, HEAD)) or [""]
    if declared := head and re.match(r'"?sep=([^"\r\n])', head[0]):  # Excel's own convention
        head[0] = "\n"
    if any(re.search(r"\|.*\d {2,}\d.*\|", line) for line in head) and "-+-" in "".join(head):
        head = [line.replace("|", " ") for line in head]  # Stata draws bars among aligned columns
        lines = (line.replace("|", " ") for line in lines)
    account.separator = separator = declared[1] if declared else _separator(head)
    account.note(
        tr(SEPARATORS[separator], encoding=encoding)
        if separator in SEPARATORS
        else tr("{encoding} text with {separator!r}", encoding=encoding, separator=separator)
    )
    if separator == ALIGNED:
        return enumerate(_aligned(map(str.expandtabs, chain(head, lines)), head), 1)
    return _parsed(_delimited(chain(head, lines), separator, strict=True), account)


def _parsed(reader: Any, account: Account) -> Iterator[Row]:
    """A line with stray quotes is passed over. It is a fault only among the table's rows."""
    while True:
        start = reader.line_num + 1
        try:
            cells = next(reader)
            yield reader.line_num, cells
        except StopIteration:
            return
        except csv.Error as error:
            account.slips[start] = fault = tr(
                "line {start} is not valid CSV: {error}", start=start, error=error
            )
            if reader.line_num > start or "expected after" not in str(error):
                raise account.error(fault) from None


def _delimited(lines: Iterable[str], separator: str, *, strict: bool) -> Any:
    # Blanks around a quoted cell are padding. Elsewhere a leading one can tell a comma in a name.
    padding = re.compile(
        rf'(?<={re.escape(separator)}) +(?=")|(?<=") +(?={re.escape(separator)}|\r|$)'
    )
    if separator != " ":
        lines = (padding.sub("", line) if '"' in line else line for line in lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=separator == " ", strict=strict)


def _separator(head: list[str]) -> str:
    """The first separator that frees a number on nearly as many lines as any other does."""

    def lines_with_numbers(separator: str) -> int:
        try:
            rows = (
                [PIECE.findall(line.rstrip()) for line in head if not re.search("[,;]  ", line)]
                if separator == ALIGNED
                else list(_delimited(head, separator, strict=False))
            )
        except csv.Error:
            return 0
        return sum(len(row) > 1 and any(map(is_number, row)) for row in rows)

    counts = {separator: lines_with_numbers(separator) for separator in SEPARATORS}
    enough = max(0.6 * max(n for s, n in counts.items() if s != " "), 0.2 * counts[" "], 1)
    unsplit = next((s for s in "\t;|" if head and s in head[0]), ",")
    return next((separator for separator, n in counts.items() if n >= enough), unsplit)


def _aligned(lines: Iterable[str], head: list[str]) -> Iterator[list[str]]:
    """Cells are two blanks apart or more. A line with fewer has each put in the nearest column."""
    sample = [list(PIECE.finditer(line.rstrip())) for line in head]
    sample = [row for row in sample if len(row) > 1 and any(is_number(cell[0]) for cell in row)]
    counts = Counter(map(len, sample))
    width = max(n for n, count in counts.items() if count >= max(counts.values()) / 10)
    full = [row for row in sample if len(row) == width]
    centres = [median(sum(row[i].span()) for row in full) for i in range(width)]
    spaced = any(re.search(r"\d \d", cell[0]) for row in full for cell in row)
    for line in lines:
        pieces = list(PIECE.finditer(line.rstrip()))
        cells = [piece[0] for piece in pieces if not re.fullmatch(r"[-=_ +]{3,}", piece[0])]
        if 1 < len(cells) < width == len(line.split()) and not spaced:
            cells = line.split()
        short = pieces if len(cells) < width else []
        places = [min(range(width), key=lambda i: abs(centres[i] - sum(p.span()))) for p in short]
        if 1 < len(cells) == len(set(places)) == len(places) < width:
            cells = [cells[places.index(i)] if i in places else "" for i in range(width)]
        yield cells
