"""The one way in: a file, an example or a DataFrame becomes a checked tidy table."""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain, islice
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from popkit.files.shape.drawing import drawn
from popkit.files.shape.guess import guess, of_areas
from popkit.files.shape.layout import Layout
from popkit.files.source.bulk import split_at_once
from popkit.files.source.content import MOST_DISTINCT, check_cells, content_of, unpacked
from popkit.files.source.cubes import cube_rows, is_cube
from popkit.files.source.delimited import text_rows
from popkit.files.source.encoding import encoding_of
from popkit.files.source.sheet import HEAD, Sheet, sheet_of
from popkit.files.source.spreadsheet import frame_rows, sheets_of
from popkit.files.values.apply import Applied, apply
from popkit.files.values.exposure import PAIRS, with_exposure, women_of
from popkit.files.values.sheets import sheets_wanted
from popkit.files.words.hints import OPTIONS, Account, Hints, as_source, listed, split_source
from popkit.language import tr, trn
from popkit.tables import options
from popkit.tables.ages import step
from popkit.tables.catalogue import EXAMPLE, shipped_path
from popkit.tables.check import check
from popkit.tables.errors import DataError, adjusted, any_of, refuse
from popkit.tables.grid import key_columns
from popkit.tables.kinds import KINDS

Source: TypeAlias = str | PathLike[str] | pd.DataFrame | Mapping[str, Any]
Record: TypeAlias = Callable[[bytes], object]
"""Is given the bytes of each file."""


@dataclass(frozen=True)
class Reading:
    """A table, and how its source was understood."""

    table: pd.DataFrame
    notes: tuple[str, ...]
    sha256: str
    codes: pd.DataFrame | None = None
    """The `code` of each `area`, if the file has them."""
    explanation: str = ""
    """The cells with their roles, and the layout as options."""


def read(
    source: Source,
    kind: str,
    *,
    sheet: str | Sequence[str] | None = None,
    range: str | None = None,
    header: int | None = None,
    area: str | Sequence[str] | None = None,
    without: str | Sequence[str] | None = None,
    year: int | str | Sequence[int | str] | None = None,
    sex: str | Sequence[str] | None = None,
    where: Mapping[str, str] | None = None,
    columns: Mapping[str, str] | None = None,
    measure: str | None = None,
    unit: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    exposure: str | PathLike[str] | None = None,
) -> pd.DataFrame:
    """Read a table as an office or a database lays it out, check it, and return it tidy.

    `source` is the path of a text file or a workbook, "example:NAME" for a table of the catalogue,
    or a DataFrame. `kind` is one of the kinds of table that the manual lists, such as population,
    mortality, fertility, migration, children, deaths or levels.

    `sheet`, `area`, `year`, `sex` and `where` (other columns' values) pick a part of the file; an
    area, year or sex that the file lacks is supplied, and `without` leaves out areas. The rest
    replace what would be guessed: the table's `range` of cells, the number of rows in its `header`,
    what `columns` and labels mean, the `measure` of unnamed numbers, their `unit`, the `decimal`
    mark (point or comma) and the `encoding`. `exposure` is a second file, with the people at risk
    of the deaths or births in the first. Each option may also follow the path, as in
    "wpp.csv#area=Peru#year=2020".

    >>> women = pk.read("example:paraguay/urban_base_population", "population", sex="female")
    >>> int(women["population"].sum())
    1506545
    """
    given = {name: value for name, value in locals().items() if name in OPTIONS}
    return _read(source, kind, None, given, len)[0].table


def understand(
    source: Source, kind: str, name: str | None = None, given: Mapping[str, Any] | None = None
) -> Reading:
    """As `read`, with an account of the reading. `name` is what messages call the table."""
    digest = hashlib.sha256()
    found, account = _read(source, kind, name, given or {}, digest.update)
    if isinstance(source, pd.DataFrame):
        digest.update(source.to_csv(index=False).encode(errors="replace"))
    notes, layout = (*account.notes, *_summary(found.table)), found.layout
    explanation = drawn(layout[0].sheet, layout, account, 40, 12) if layout else ""
    return Reading(found.table, notes, digest.hexdigest(), found.codes, explanation)


def _read(
    source: Source, kind: str, name: str | None, given: Mapping[str, Any], record: Record
) -> tuple[Applied, Account]:
    name = name or options.choice("kind", kind, KINDS)
    source = as_source(source, name) if isinstance(source, Mapping) else source
    if isinstance(source, pd.DataFrame):
        file, account = "", Account(name, kind, Hints.of([], given))
        if account.hints == Hints():
            with suppress(DataError):  # it is not tidy, or has faults that the long way names too
                return Applied(check(source, kind, name)), account
    elif isinstance(source, str | PathLike):
        file, written = split_source(str(source))
        account = Account(f"{name} ({source})", kind, Hints.of(written, given))
    else:
        raise DataError(
            tr(
                "{name}: found {source!r}, expected the path of a file, or a DataFrame",
                name=name,
                source=source,
            )
        )
    try:
        if account.hints.exposure:
            if kind not in PAIRS:
                raise account.error(
                    tr(
                        "exposure: is for {kinds}, and this is {kind}",
                        kinds=any_of(PAIRS),
                        kind=kind,
                    )
                )
            account.hints = replace(account.hints, measure=PAIRS[kind][0])
        found = apply(_layout(file or source, account, record), account)
        if account.hints.exposure:
            people, other = _at_risk(Path(file).parent, account, record)
            found.table = with_exposure(found.table, people, kind, other)
        table = found.table.rename_axis("line" if account.separator else "row")
        found.table = check(table, kind, account.name, found.faults)
    except DataError as error:
        if drawing := account.drawing():
            told = "\n  ".join([str(error), *account.causes])
            heading = tr("The first cells, as they were taken:")
            raise DataError(f"{told}\n{heading}\n{drawing}") from None
        raise
    for adjustment in account.adjustments:
        adjusted(f"{name}: {adjustment}")
    return found, account


def _layout(source: Any, account: Account, record: Record) -> Layout:
    if isinstance(source, pd.DataFrame):
        return guess(sheet_of(frame_rows(source), account), account)
    is_example = source.startswith(EXAMPLE)
    path = shipped_path(source.removeprefix(EXAMPLE)) if is_example else Path(source)
    record(content := content_of(path, account))
    content, is_workbook = unpacked(content, account)
    if is_workbook:
        titles = sheets_wanted(content, account)
        account.note(trn("sheet {names}", "sheets {names}", len(titles), names=listed(titles)))
        sheets = list(sheets_of(content, titles, account))
        return [block for sheet in sheets for block in guess(sheet, account)]
    if account.hints.sheet:
        raise account.error(
            tr(
                "is not a workbook, so has no sheet {sheet!r}; expected #NAME=VALUE with one "
                "of {options}",
                sheet=account.hints.sheet[0],
                options=listed(OPTIONS, 20),
            )
        )
    return guess(_text_sheet(content, account), account)


def _text_sheet(content: bytes, account: Account) -> Sheet:
    encoding = encoding_of(content, account)
    if is_cube(content[:20_000].decode(encoding, "ignore").lstrip("\ufeff")):
        text = content.decode(encoding, "replace").lstrip("\ufeff")
        return sheet_of(enumerate(cube_rows(text, account), 1), account)
    rows = text_rows(content, encoding, account)
    marks = ("\n", account.separator) if account.separator.strip(" ") else ("\n",)
    size = sum(content.count(mark.encode()) for mark in marks)
    if size > MOST_DISTINCT and account.hints.area:
        head = list(islice(rows, HEAD))
        return sheet_of(chain(head, of_areas(rows, sheet_of(head, account), account)), account)
    check_cells(size, account)
    sheet = split_at_once(content, encoding, account)
    return sheet_of(rows, account) if sheet is None else sheet


def _at_risk(folder: Path, account: Account, record: Record) -> tuple[pd.DataFrame, Account]:
    """The `exposure` file as a population, and its account. The picks hold for both files."""
    hints, are_women = account.hints, account.kind == "fertility"
    kind, measure = ("population",) * 2 if are_women else (account.kind, "exposure")
    file, written = split_source(hints.exposure, folder)
    picks = {name: getattr(hints, name) for name in ("area", "without", "year", "sex")}
    own = {name: value for name, value in vars(Hints.of(written, {})).items() if value}
    other = Account(f"{account.name}, {file}", kind, replace(Hints(measure=measure), **picks | own))
    other.notes, other.adjustments = account.notes, account.adjustments
    account.note(tr("the people at risk are from {file}", file=Path(file).name))
    account.drawing = lambda: other.drawing()
    file = str(folder / file) if (folder / file).exists() else file
    found = apply(_layout(file, other, record), other)
    refuse(other.name, [] if are_women else found.faults)  # women need no open group
    people = found.table.rename(columns={measure: "population"})
    return women_of(people, other) if are_women else people, other


def _summary(table: pd.DataFrame) -> list[str]:
    notes = [
        trn(
            "{n:,} row with the columns {columns}",
            "{n:,} rows with the columns {columns}",
            len(table),
            columns=", ".join(table),
        )
    ]
    for column in key_columns(table, without=["parent"]):
        values = sorted(table[column].unique().tolist())
        span = tr(
            "{column}: {count:,} from {first} to {last}",
            column=column,
            count=len(values),
            first=values[0],
            last=values[-1],
        )
        notes.append(span if len(values) > 3 else f"{column}: {listed(values)}")
    if "age" in table:
        ages = table["age"].dropna().drop_duplicates().sort_values().to_numpy("int64")
        ends = {"first": ages[0], "last": ages[-1], "count": len(ages)}
        notes.append(
            tr("{count} single ages, the first starting at {first}, the last at {last}", **ends)
            if step(ages) == 1
            else tr("{count} age groups, the first starting at {first}, the last at {last}", **ends)
        )
        if unknown := table["age"].isna().sum():
            notes.append(tr("rows of unknown age: {count}", count=unknown))
    if "population" in table and (table[key_columns(table, ["sex"])].nunique() < 2).all():
        notes.append(tr("{people:,.0f} people in all", people=table["population"].sum()))
    return notes
