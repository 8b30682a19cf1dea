"""From tidy tables to arrays with one row a series and age on the last axis, and back."""

from collections.abc import Container, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from pandas.api.types import infer_dtype

from popkit.language import current, later, tr, trn
from popkit.tables.errors import MOST_FAULTS, DataError, only_series, refuse
from popkit.tables.kinds import KEYS, TIMES

Array = NDArray[np.floating[Any]]
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]

SEX_WORDS = {"female": later("female"), "male": later("male"), "both": later("both sexes")}
KEY_WORDS = {
    "year": later("year {value}"),
    "period": later("period {value}"),
    "date": later("date {value}"),
    "age": later("age {value}"),
    "parity": later("parity {value}"),
}


def key_columns(table: Container[str], without: Sequence[str] = ()) -> list[str]:
    """The key columns that a table has, in their usual order."""
    return [column for column in KEYS if column in table and column not in without]


def in_words(column: str, value: object) -> str:
    """One key of a row, for a reader: "period 2005", "male", or an area's own name."""
    if column in KEY_WORDS:
        return tr(KEY_WORDS[column], value=value)
    return tr(SEX_WORDS[str(value)]) if column == "sex" and value in SEX_WORDS else str(value)


def place(keys: pd.DataFrame, row: int | np.integer[Any], age: object = None) -> str:
    """Where a row is, in words: "Urbana, period 2005, male, age 15"."""
    words = [
        in_words(column, current().numbers(f"{value:g}") if column in TIMES else value)
        for column in key_columns(keys, without=["parent"])
        if pd.notna(value := keys[column].iloc[row])
    ]
    return ", ".join(words if age is None else [*words, in_words("age", age)]) or only_series()


def runs_of(cells: np.ndarray) -> tuple[Ints, Ints]:
    """Where each run of equal cells starts, and its length."""
    is_edge = np.ones(len(cells) + 1, bool)
    np.not_equal(cells[1:], cells[:-1], out=is_edge[1:-1])
    (edges,) = is_edge.nonzero()
    return edges[:-1], edges[1:] - edges[:-1]


def factorized(cells: np.ndarray, *, sort: bool = False) -> tuple[Ints, np.ndarray]:
    """As `pd.factorize`. A label repeats row after row, so each run is looked up once."""
    if len(cells) > 1000:
        with suppress(TypeError):  # pd.NA cannot be compared
            starts, sizes = runs_of(cells)
            codes, found = pd.factorize(cells[starts], sort=sort)
            return codes.repeat(sizes), found
    return pd.factorize(cells, sort=sort)


def codes_of(columns: Iterable[ArrayLike], length: int) -> Ints:
    """A number for each row: equal where the columns are, and sorting as they sort."""
    codes = np.zeros(length, dtype=np.int64)
    for column in columns:
        cells = np.asarray(column)
        if cells.dtype.kind == "i" and length and (ranks := cells - cells.min()).max() < 100_000:
            codes = codes * (int(ranks.max()) + 1) + ranks
            continue
        code, values = factorized(cells, sort=True)
        code[code < 0] = len(values)  # an empty cell comes last
        codes = codes * (len(values) + 1) + code
    return codes


def series_codes(table: pd.DataFrame, columns: Sequence[str]) -> Ints:
    """`codes_of` some columns of a table."""
    return codes_of((table[column].array for column in columns), len(table))


def table_of(columns: dict[str, Any], length: int) -> pd.DataFrame:
    """A table that takes these arrays for its own, without copying them."""
    return pd.DataFrame(columns, index=pd.RangeIndex(length), copy=False)


def rows_of(table: pd.DataFrame, rows: Ints, columns: Iterable[str] | None = None) -> pd.DataFrame:
    """Some rows of a table, numbered afresh."""
    columns = table.columns if columns is None else columns
    return table_of({column: table[column].array.take(rows) for column in columns}, len(rows))


def crossed(keys: pd.DataFrame, **columns: Any) -> pd.DataFrame:
    """Each row of `keys` with every combination of the columns, the last changing fastest."""
    sizes = [len(keys), *map(len, columns.values())]
    rows, *picks = np.indices(sizes).reshape(len(sizes), -1)
    found = {name: keys[name].array.take(rows) for name in keys.columns}
    for (name, values), pick in zip(columns.items(), picks, strict=True):
        found[name] = pd.Index(values).array.take(pick)
    return table_of(found, len(rows))


@dataclass(frozen=True)
class Grid:
    """Series that share their age groups. `grid["mx"]` has the shape (series, ages)."""

    keys: pd.DataFrame
    ages: Ints
    values: dict[str, Array]

    def __getitem__(self, column: str) -> Array:
        return self.values[column]

    def __contains__(self, column: str) -> bool:
        return column in self.values

    def take(self, rows: Ints) -> "Grid":
        """The series numbered `rows`."""
        values = {column: array[rows] for column, array in self.values.items()}
        return Grid(rows_of(self.keys, rows), self.ages, values)

    def frame(self, *, copy: bool = True) -> pd.DataFrame:
        """The tidy table. Without `copy` it may share its values with the grid."""
        count = len(self.ages)
        columns = {name: self.keys[name].array.repeat(count) for name in self.keys.columns}
        columns["age"] = np.tile(self.ages, len(self.keys))
        columns |= {
            name: array.flatten() if copy else array.ravel() for name, array in self.values.items()
        }
        return table_of(columns, len(self.keys) * count)

    def sorted(self) -> "Grid":
        """The series in the order of their keys, and those in their usual order."""
        keys = key_columns(self.keys)
        rows = np.argsort(series_codes(self.keys, keys), kind="stable")
        values = {column: array[rows] for column, array in self.values.items()}
        return Grid(rows_of(self.keys, rows, keys), self.ages, values)

    def where(self, mask: Mask) -> str:
        """The first few series (a 1-D mask) or cells (2-D) that are marked, in words."""
        found = np.argwhere(mask)
        words = [place(self.keys, at[0], *self.ages[at[1:]]) for at in found[:3]]
        if len(found) > 3:
            words.append(trn("and {n:,} more", "and {n:,} more", len(found) - 3))
        return "; ".join(words)


def rows_by_ages(codes: Ints, ages: Ints) -> Iterator[Ints]:
    """For each set of age groups, the rows of the series that have it, as (series, ages)."""
    order = np.argsort(codes * (ages.max(initial=0) + 1) + ages, kind="stable")
    starts, sizes = runs_of(codes[order])
    if len(sizes) == 1:
        yield order[None]
        return
    for size in np.flatnonzero(np.bincount(sizes)):
        pending = order[starts[sizes == size, None] + np.arange(size)]
        while len(pending):
            alike = (ages[pending] == ages[pending[0]]).all(axis=1)
            yield pending[alike]
            pending = pending[~alike]


def grids(table: pd.DataFrame) -> list[Grid]:
    """A checked table as one grid for each set of age groups in it. Most tables give one."""
    keys, ages = key_columns(table), table["age"].to_numpy(np.int64)
    values = {c: table[c].to_numpy(float) for c in table.columns if c not in (*keys, "age")}
    return [
        Grid(
            rows_of(table, rows[:, 0], keys), ages[rows[0]], {c: v[rows] for c, v in values.items()}
        )
        for rows in rows_by_ages(series_codes(table, keys), ages)
    ]


def grid(table: pd.DataFrame, name: str) -> Grid:
    """A checked table as a single grid, for a method that needs the same ages throughout."""
    first, *others = grids(table)
    if others:
        other = others[0]
        raise DataError(
            trn(
                "{name}: found {n} age group up to {age} ({where}) but {other_count} up to "
                "{other_age} ({other_where}), expected the same groups throughout",
                "{name}: found {n} age groups up to {age} ({where}) but {other_count} age groups "
                "up to {other_age} ({other_where}), expected the same groups throughout",
                len(first.ages),
                name=name,
                age=first.ages[-1],
                where=place(first.keys, 0),
                other_count=len(other.ages),
                other_age=other.ages[-1],
                other_where=place(other.keys, 0),
            )
        )
    return first


def with_values(keys: pd.DataFrame, **values: Array) -> pd.DataFrame:
    """The keys and a value of each column for each of their rows, sorted."""
    columns = {name: keys[name].array for name in keys.columns}
    return stack([table_of(columns | {c: v.ravel() for c, v in values.items()}, len(keys))])


def stack(frames: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """Tidy tables as one, sorted by their keys and age."""
    first, *others = frames
    table = pd.concat([first, *others], ignore_index=True) if others else first
    keys = [*key_columns(table), *(["age"] if "age" in table else [])]
    order = np.argsort(series_codes(table, keys), kind="stable")
    return rows_of(table, order, [*keys, *(c for c in table.columns.tolist() if c not in keys)])


def tidy_table(blocks: Iterable[Grid]) -> pd.DataFrame:
    """Grids as one table, sorted by its keys and age."""
    first, *others = blocks
    return (
        stack(b.frame() for b in (first, *others)) if others else first.sorted().frame(copy=False)
    )


def lookup(wanted: pd.DataFrame, have: pd.DataFrame, name: str) -> Ints:
    """For each row of `wanted`, the row of `have` with the same keys, or -1.

    A key that `have` lacks does not count, so one series can serve every area. A key that only
    `have` has must not leave a choice.
    """
    shared = [column for column in key_columns(have) if column in wanted]
    pairs = {c: [np.asarray(table[c].array) for table in (have, wanted)] for c in shared}
    if "area" in shared:  # one table may hold as numbers the codes that another holds as text
        pairs["area"] = [a if infer_dtype(a) == "string" else a.astype(str) for a in pairs["area"]]
    codes = codes_of(map(np.concatenate, pairs.values()), len(have) + len(wanted))
    known = pd.Index(codes[: len(have)])
    if known.has_duplicates:
        column = next(c for c in key_columns(have) if c not in shared and have[c].nunique() > 1)
        first, second = have[column].unique()[:2]
        raise DataError(
            tr(
                "{name}: found more than one {column} ({first}, {second}) where the table it goes "
                "with has no {column} column; keep one {column}, or add the column there",
                name=name,
                column=column,
                first=first,
                second=second,
            )
        )
    return known.get_indexer(pd.Index(codes[len(have) :])).astype(np.int64)


def match(wanted: pd.DataFrame, have: pd.DataFrame, name: str) -> Ints:
    """As `lookup`, but a row that is not found is an error."""
    rows = lookup(wanted, have, name)
    if (rows >= 0).all():
        return rows
    absent = wanted.loc[rows < 0, [c for c in key_columns(have) if c in wanted]].drop_duplicates()
    first = range(min(len(absent), MOST_FAULTS))
    faults = [
        tr("found no rows for {where}, which is needed", where=place(absent, i)) for i in first
    ]
    refuse(name, faults, len(absent))
    return rows


def each_series(table: pd.DataFrame) -> Iterator[tuple[pd.DataFrame, pd.DataFrame]]:
    """Each series over time: its keys as a table of one row, and its rows in order of date."""
    ordered = stack([table])
    keys = key_columns(ordered, without=TIMES)
    codes = series_codes(ordered, keys)
    order = np.argsort(codes, kind="stable")
    starts, _ = runs_of(codes[order])
    for rows in np.split(order, starts[1:]):
        yield rows_of(ordered, rows[:1], keys), rows_of(ordered, rows)


def couples(series: pd.DataFrame) -> tuple[Ints, Ints]:
    """The rows of the women and of the men, wherever the other keys have both."""
    sexes = np.asarray(series["sex"].array)
    codes = series_codes(series, key_columns(series, without=["sex"]))
    women, men = np.flatnonzero(sexes == "female"), np.flatnonzero(sexes == "male")
    _, hers, his = np.intersect1d(codes[women], codes[men], return_indices=True)
    return women[hers], men[his]


def require_couples(table: pd.DataFrame, name: str) -> None:
    """Before sexes are added up: refuse a table of women and men in which a series lacks one."""
    sexes = ("female", "male")
    if "sex" in table and set(sexes) <= set(table["sex"].unique()):
        series = distinct(table[table["sex"] != "both"])
        match(crossed(distinct(series, without=["sex"]), sex=sexes), series, name)


def distinct(table: pd.DataFrame, without: Sequence[str] = ()) -> pd.DataFrame:
    """Each combination of a table's keys once, sorted. With no keys, one row without columns."""
    keys = key_columns(table, without)
    _, first = np.unique(series_codes(table, keys), return_index=True)
    return rows_of(table, first, keys)
