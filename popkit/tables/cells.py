"""Check a table's columns and each of its cells, and give them their types."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import reduce
from typing import Any

import numpy as np
import pandas as pd

from popkit.language import tr
from popkit.tables.errors import MOST_FAULTS, DataError, any_of, refuse
from popkit.tables.grid import (
    Array,
    Grid,
    Ints,
    Mask,
    codes_of,
    factorized,
    in_words,
    key_columns,
    table_of,
)
from popkit.tables.kinds import KINDS, RANGES, SEXES, TIMES, WHOLE, expectation

TEXT = pd.StringDtype(na_value=np.nan)
NOT_STATED = ("", "unknown", "not stated")
CLOSURES = ("mx", "Lx", "ex")
"""What can close a table of qx or lx. Only the open age group's value is used."""


@dataclass
class Faults:
    """The faults of one table, gathered so that the user sees them all at once."""

    name: str
    table: pd.DataFrame
    """The table as it was given. An index called "line" holds its file's line numbers, and a
    column `label` its age groups as they were written."""
    found: list[str] = field(default_factory=list)
    count: int = 0

    def add(self, fault: str) -> None:
        self.found.append(fault)
        self.count += 1

    def add_rows(self, mask: Mask, describe: Callable[[int], str]) -> None:
        rows = np.flatnonzero(mask)
        self.found += [f"{self.row(i)}: {describe(int(i))}" for i in rows[:MOST_FAULTS]]
        self.count += len(rows)

    def row(self, i: int) -> str:
        columns = [*key_columns(self.table, without=["parent"]), "age", "parity"]
        found = {c: self.table[c].iloc[i] for c in columns if c in self.table}
        if "age" in found and "label" in self.table:
            found["age"] = self.table["label"].iloc[i]
        words = [in_words(c, v) for c, v in found.items() if pd.notna(v) and v != ""]
        number = self.table.index[i]
        where = (
            tr("line {number}", number=number)
            if self.table.index.name == "line"
            else tr("row {number}", number=number)
        )
        return f"{where} ({', '.join(words)})" if words else where

    def refuse(self) -> None:
        refuse(self.name, self.found, self.count)


@dataclass(frozen=True)
class Columns:
    """A table's typed columns. A label stands as its rank among `labels`, or -1 if it is empty."""

    values: dict[str, np.ndarray]
    labels: dict[str, Any]
    length: int

    def codes(self, columns: Iterable[str]) -> Ints:
        """A number for each row: equal where the columns are, and sorting as they sort."""
        return codes_of((self._ranks(column) for column in columns), self.length)

    def _ranks(self, column: str) -> np.ndarray:
        values = self.values[column]
        return (
            np.where(values < 0, len(self.labels[column]), values)
            if column in self.labels
            else values
        )

    def frame(self, columns: Iterable[str], rows: Ints | slice = slice(None)) -> pd.DataFrame:
        """Some of the columns and rows, with labels as text and whole numbers as such."""
        found = {}
        for column in columns:
            values = self.values[column][rows]
            if column in self.labels:
                values = self.labels[column].take(values, allow_fill=True)
            elif column in WHOLE:
                values = pd.array(values, "Int64") if np.isnan(values).any() else values.astype(int)
            found[column] = values
        return table_of(found, self.length if isinstance(rows, slice) else len(rows))


def _empty(cells: pd.Series, words: tuple[str, ...] = ("",)) -> Mask:
    empty = np.asarray(cells.array.isna())
    if cells.dtype.kind in "biuf":
        return empty
    return empty | cells.astype(str).str.strip().str.lower().isin(words).to_numpy()


def _is_there(table: pd.DataFrame, column: str, kind: str) -> bool:
    """Whether a column holds values, and not just the one that closes a table of qx or lx."""
    if column not in table:
        return False
    filled = ~_empty(table[column])
    if kind == "mortality" and column in CLOSURES and not filled.all():
        ages = pd.to_numeric(table["age"], errors="coerce")
        series = [*(table[c] for c in key_columns(table)), 0 * ages]
        return bool((filled & (ages < ages.groupby(series).transform("max")).to_numpy()).any())
    return bool(filled.any())


def _given_form(table: pd.DataFrame, kind: str) -> tuple[str, ...]:
    """The value columns that a table is read from: the first set that is there, or none."""
    names = set(table.columns.tolist())
    forms = (form for form in KINDS[kind].forms if names.issuperset(form))
    return next((form for form in forms if all(_is_there(table, c, kind) for c in form)), ())


def form_of(mortality: Grid) -> tuple[str, ...]:
    """The columns that a checked table of mortality is read from. Where printed survivors round
    to 0, its rates still hold, and come first."""
    first, *others = (
        form
        for form in KINDS["mortality"].forms
        if all(c in mortality and not np.isnan(mortality[c]).any() for c in form)
    )
    vanishes = first == ("lx", "Lx") and not (mortality["lx"].all() and mortality["Lx"].all())
    return ("mx",) if vanishes and ("mx",) in others and "sex" in mortality.keys else first


def reached(mortality: Grid, form: tuple[str, ...]) -> Mask:
    """The age groups in which a table of mortality has anyone alive."""
    alive = np.ones(mortality[form[0]].shape, bool)
    for column in ("lx",) if form == ("mx",) else form:
        if column in ("lx", "Lx", "ex") and column in mortality:
            alive &= mortality[column] > 0
    if form in (("qx",), ("mx",)) and "qx" in mortality:
        alive[:, 1:] &= mortality["qx"][:, :-1] < 1
    if alive.all():
        return alive
    alive = np.logical_and.accumulate(alive, axis=1)
    if form == ("mx",):  # rates go on for as long as any is printed
        alive |= np.logical_or.accumulate(mortality["mx"][:, ::-1] > 0, axis=1)[:, ::-1]
    return alive


def _choose_columns(
    table: pd.DataFrame, kind: str, name: str
) -> tuple[list[str], tuple[str, ...], list[str]]:
    """The columns that a table of this kind is read from: keys, values, and further values."""
    spec = KINDS[kind]
    names = table.columns.tolist()  # a list is quicker to search than a table
    header = ", ".join(str(column) for column in names if column != "label")
    if table.columns.has_duplicates:
        twice = table.columns[table.columns.duplicated()][0]
        raise DataError(
            tr("{name}: found the column {column} twice, expected it once", name=name, column=twice)
        )
    if table.empty:
        raise DataError(tr("{name}: found no rows, expected a {kind} table", name=name, kind=kind))
    if sum(column in names for column in TIMES) > 1:
        raise DataError(
            tr(
                "{name}: found the columns {header}, expected one of year, period, date",
                name=name,
                header=header,
            )
        )
    if not all(c in table for c in spec.required) or not (form := _given_form(table, kind)):
        values = any_of(
            reduce(lambda one, other: tr("{one} with {other}", one=one, other=other), form)
            for form in spec.forms
        )
        if not spec.required:
            raise DataError(
                tr(
                    "{name}: found the columns {header}; expected values in {values}",
                    name=name,
                    header=header,
                    values=values,
                )
            )
        required = ", ".join(spec.required)
        raise DataError(
            tr(
                "{name}: found the columns {header}; expected {required}, and values in {values}",
                name=name,
                header=header,
                required=required,
                values=values,
            )
        )
    ages = ["age"] if spec.has_age and "age" in table else []
    extra = [c for c in spec.optional if c not in form and _is_there(table, c, kind)]
    if form in (("qx",), ("lx",)):
        extra = [column for column in CLOSURES if column in table]
    parity = ["parity"] if kind == "parities" else []
    keys = key_columns(table, without=[] if spec.has_origin else ["origin"])
    return [*keys, *ages, *parity], form, extra


def _numbers(cells: pd.Series, column: str, faults: Faults, *, may_be_empty: bool) -> Array:
    if cells.dtype.kind in "biuf":
        values = cells.array.to_numpy(float, copy=True, na_value=np.nan)
        empty = np.isnan(values)
    else:
        empty = _empty(cells, NOT_STATED if column in ("age", "parity") else ("",))
        text = cells.astype(str).str.strip()
        # to_numeric tells the numbers, but may be off in the last digit; astype is exact.
        values = np.array(text.where(pd.to_numeric(text, errors="coerce").notna()).astype(float))
    low, high, _ = RANGES[column]
    good = np.isfinite(values) & (values >= low) & (values <= high)
    if column in WHOLE:
        good &= values == np.round(values)

    def describe(i: int) -> str:
        expected = expectation(column)
        if empty[i]:
            return tr("{column} is empty, expected {expected}", column=column, expected=expected)
        if np.isnan(values[i]):
            return tr(
                "{column} is {cell!r}, which is not a number; expected {expected}",
                column=column,
                cell=cells.iloc[i],
                expected=expected,
            )
        if values[i] < 0 <= low:
            return tr(
                "{column} is {value:.10g} (negative), expected {expected}",
                column=column,
                value=values[i],
                expected=expected,
            )
        return tr(
            "{column} is {value:.10g}, expected {expected}",
            column=column,
            value=values[i],
            expected=expected,
        )

    faults.add_rows(~good & ~(empty & may_be_empty), describe)
    return values


def _whole(label: object) -> object:
    """The code 101.0 is 101."""
    return int(label) if isinstance(label, float) and label.is_integer() else label


def _labels(cells: pd.Series, column: str, faults: Faults) -> tuple[Ints, Any]:
    """Sexes and names without the blanks around them: the rank of each cell's among them all, and
    those. Each is looked at once."""
    is_coded = isinstance(cells.dtype, pd.CategoricalDtype)
    codes, found = pd.factorize(cells.array) if is_coded else factorized(np.asarray(cells.array))
    found = np.asarray(found)
    labels: list[Any] = [_whole(label) for label in found.tolist()]
    if is_text := column == "sex" or pd.api.types.infer_dtype(found) not in ("integer", "floating"):
        labels = list(map(str.strip, map(str, labels)))
    if column == "sex":
        labels = [label.lower() for label in labels]
    distinct = dict.fromkeys(labels)
    distinct.pop("", None)
    names = sorted(distinct)
    rank = dict(zip(names, range(len(names)), strict=True)) | {"": -1}
    codes = np.array([*map(rank.get, labels), -1])[codes]
    if column == "sex":
        faults.add_rows(
            np.array([*(name not in SEXES for name in names), True])[codes],
            lambda i: tr("sex is {cell!r}, expected female, male or both", cell=cells.iloc[i]),
        )
    elif column != "parent":
        faults.add_rows(
            codes < 0, lambda _: tr("{column} is empty, expected a name", column=column)
        )
    numbers = object if (codes < 0).any() else None  # an empty parent would make floats of them
    return codes, pd.array(names, dtype=TEXT) if is_text else pd.Index(names, dtype=numbers).array


def typed(table: pd.DataFrame, kind: str, faults: Faults) -> Columns:
    """The columns that are used, as numbers and labels. Bad cells are added to `faults`, which are
    raised at once if a key is among them, since nothing else can then be checked."""
    keys, form, extra = _choose_columns(table, kind, faults.name)
    sparse = ["age", "parity", *extra] if form in (("qx",), ("lx",)) else ["age", "parity"]
    if kind == "levels":
        sparse += [*form, *extra]
    values: dict[str, np.ndarray] = {}
    labels, before = {}, faults.count
    for column in keys:
        if column in RANGES:
            values[column] = _numbers(table[column], column, faults, may_be_empty=column in sparse)
        else:
            values[column], labels[column] = _labels(table[column], column, faults)
    has_bad_keys = faults.count > before
    for column in (*form, *extra):
        values[column] = _numbers(table[column], column, faults, may_be_empty=column in sparse)
    if has_bad_keys:
        faults.refuse()
    if kind == "mortality":
        # The other columns of a printed table are not computed from, so are kept only if sound.
        for column in ("mx", "qx", "lx", "exposure"):
            if column in table and column not in values:
                trial = Faults(faults.name, table)
                numbers = _numbers(table[column], column, trial, may_be_empty=False)
                if not trial.count:
                    values[column] = numbers
    return Columns(values, labels, len(table))
