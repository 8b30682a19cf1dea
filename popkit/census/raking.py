"""Raking (iterative proportional fitting, the *tabla cuadrada*).

The cells are scaled to each set of totals in turn until all are met. Of the tables that meet them,
the result is the one that keeps the cells' cross-product ratios (Deming and Stephan 1940).
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from popkit.language import tr
from popkit.tables.errors import DataError, adjusted, refuse
from popkit.tables.grid import Array, Ints, codes_of, key_columns, place
from popkit.tables.hierarchy import lowest_areas
from popkit.tables.kinds import KEYS, NAMES, TIMES
from popkit.tables.prepare import prepare

NAME = "control_totals"
TOLERANCE = 1e-11
MOST_ROUNDS = 2000


Keys = dict[str, np.ndarray]


@dataclass(frozen=True)
class Margin:
    """A set of totals: their keys, their values, and which of them each cell belongs to."""

    keys: Keys
    totals: Array
    of_cell: Ints

    def sums(self, cells: Array) -> Array:
        return np.bincount(self.of_cell, cells, len(self.totals)).astype(float, copy=False)

    def name(self, row: int) -> str:
        if not self.keys:
            return tr("all together")
        keys = pd.DataFrame(self.keys)
        keys = keys if "area" in keys else keys.rename(columns={"parent": "area"})
        return place(keys, row, keys["age"].iloc[row] if "age" in keys else None)


def fit_margins(cells: Array, margins: Sequence[Margin]) -> Array:
    """The cells, in any number of dimensions but laid out flat, scaled to meet every margin."""
    cells = cells.astype(float)
    for _ in range(MOST_ROUNDS):
        met = True
        for margin in margins:
            sums = margin.sums(cells)
            met = met and bool((np.abs(sums - margin.totals) <= TOLERANCE * margin.totals).all())
            sums[sums == 0] = 1
            cells *= (margin.totals / sums).take(margin.of_cell, mode="clip")  # skips a slow check
        if met:
            return cells
    gaps = [np.abs(margin.sums(cells) - margin.totals) for margin in margins]
    worst = int(np.argmax([gap.max() for gap in gaps]))
    raise DataError(
        tr(
            "{name}: raking did not converge in {rounds:,} rounds and still misses a total by "
            "{gap:,.6g} ({where}); the empty cells leave no table that meets all the totals",
            name=NAME,
            rounds=MOST_ROUNDS,
            gap=gaps[worst].max(),
            where=margins[worst].name(int(gaps[worst].argmax())),
        )
    )


def rake(population: pd.DataFrame, *control_totals: pd.DataFrame) -> pd.DataFrame:
    """Scale the persons of `population` until they add up to every table of `control_totals`.

    Each is a population table with some of the keys: the nation by sex and age, say, and each
    area's total. Its `area` may name the population's areas, their parents, or the one whole.
    Totals that differ from the first table's by rounding alone are scaled to it, with a warning.
    In any table, an area that equals the sum of its parts is left out, with a warning.

    >>> areas = pd.DataFrame({"area": ["north", "south"], "population": [30, 60]})
    >>> pk.rake(areas, pd.DataFrame({"population": [120]})).round()
        area  population
    0  north        40.0
    1  south        80.0
    """
    cells = prepare(population, "population")
    if not control_totals:
        raise DataError(tr("{name}: found none, expected at least one table", name=NAME))
    controls = [checked_totals(table) for table in control_totals]
    return raked(lowest_areas(cells, "population", controls[0]), controls)


def checked_totals(table: pd.DataFrame) -> pd.DataFrame:
    """A table of control totals, checked, in which nobody is counted twice."""
    return lowest_areas(prepare(table, "population", name=NAME), NAME)


def raked(cells: pd.DataFrame, control_totals: list[pd.DataFrame]) -> pd.DataFrame:
    """As `rake`, of checked tables. The result takes the place of the counts in `cells`."""
    keys = _keys(cells)
    margins = [_margin(keys, _on_keys_of(keys, totals), len(cells)) for totals in control_totals]
    margins = _agreeing(margins)
    people = cells["population"].to_numpy()
    for margin in margins:
        empty = np.flatnonzero((margin.sums(people) == 0) & (margin.totals > 0))
        refuse(
            NAME,
            [
                tr(
                    "the total is {total:,.10g} ({where}) but the population has nobody there to "
                    "scale; expected a total of 0, or some people",
                    total=margin.totals[i],
                    where=margin.name(i),
                )
                for i in empty[:10]
            ],
            len(empty),
        )
    cells["population"] = fit_margins(people, margins)
    return cells


def _keys(table: pd.DataFrame) -> Keys:
    """The key columns and the age. Names are text, as another table may hold its codes so."""
    keys = {c: np.asarray(table[c].array) for c in (*key_columns(table), "age") if c in table}
    coded = [c for c in NAMES if c in keys and not isinstance(table[c].dtype, pd.StringDtype)]
    return keys | {c: keys[c].astype(str) for c in coded}


def _names(keys: Keys, column: str) -> set[str]:
    return (
        {name for name in set(keys[column]) if isinstance(name, str)} if column in keys else set()
    )


def _on_keys_of(cells: Keys, table: pd.DataFrame) -> Keys:
    """Control totals with the population's own columns: its areas as `area` or `parent`."""
    totals = _keys(table) | {"population": table["population"].to_numpy()}
    if _names(totals, "sex") == {"both"}:
        del totals["sex"]
    if "area" in totals:
        named, own, parents = _names(totals, "area"), _names(cells, "area"), _names(cells, "parent")
        if parents and parents <= named and not own <= named:
            totals["parent"] = totals.pop("area")
        elif len(named) == 1 and (len(own) <= 1 or not own & named):
            totals = {column: values for column, values in totals.items() if column not in NAMES}
        elif not own:
            raise DataError(
                tr(
                    "{name}: found {count} areas, expected one, as the population has",
                    name=NAME,
                    count=len(named),
                )
            )
    for time in (column for column in TIMES if column in totals):
        if time in cells and (wanted := np.isin(totals[time], cells[time])).any():
            totals = {column: values[wanted] for column, values in totals.items()}
        elif time not in cells and np.ptp(totals[time]):
            raise DataError(
                tr(
                    "{name}: found several dates, expected one, as the population has none",
                    name=NAME,
                )
            )
    if "year" in cells and "year" not in totals and np.ptp(cells["year"]):
        raise DataError(
            tr("{name}: found no column year, expected totals for each year", name=NAME)
        )
    return totals


def _shared(one: Keys, other: Keys, sizes: tuple[int, int]) -> tuple[Keys, Ints, Ints]:
    """The groups that two tables can both be added up into, and the group of each one's rows."""
    both = {
        c: np.concatenate([one[c], other[c]]) for c in (*KEYS, "age") if c in one and c in other
    }
    if "age" in both:  # either table may have the wider groups
        bounds = np.intersect1d(pd.unique(one["age"]), pd.unique(other["age"]), assume_unique=True)
        ages = np.arange(both["age"].max() + 1)
        both["age"] = bounds[np.searchsorted(bounds, ages, side="right") - 1][both["age"]]
    groups, _ = pd.factorize(codes_of(both.values(), sum(sizes)))
    row = np.empty(groups.max() + 1, int)
    row[groups] = np.arange(len(groups))
    return {c: values[row] for c, values in both.items()}, groups[: sizes[0]], groups[sizes[0] :]


def _margin(cells: Keys, totals: Keys, size: int) -> Margin:
    keys, of_total, of_cell = _shared(totals, cells, (len(totals["population"]), size))
    count = max(of_total.max(), of_cell.max()) + 1
    margin = Margin(keys, np.bincount(of_total, totals["population"], count).astype(float), of_cell)
    absent = range(of_total.max() + 1, count)
    refuse(
        NAME,
        [tr("found no total for {where}", where=margin.name(i)) for i in absent[:10]],
        len(absent),
    )
    return margin


def _agreeing(margins: list[Margin]) -> list[Margin]:
    """Margins that differ by rounding alone on the keys that they share, made to agree there.

    Each is itself raked to the sums of those before it.
    """
    agreed, largest = margins[:1], 0.0
    for later in margins[1:]:
        sums = []
        for earlier in agreed:
            sizes = len(earlier.totals), len(later.totals)
            keys, ours, theirs = _shared(earlier.keys, later.keys, sizes)
            groups = np.append(ours, theirs)
            one = np.bincount(ours, earlier.totals, groups.max() + 1).astype(float)
            sums.append(Margin(keys, one, theirs))
            other = sums[-1].sums(later.totals)
            gap = np.abs(one - other)
            rounding = np.minimum(np.bincount(groups) / 2, 0.001 * one.sum())
            if (gap > rounding).any():
                i = int(np.argmax(gap - rounding))
                raise DataError(
                    tr(
                        "{name}: one table adds up to {one:,.10g} and another to {other:,.10g} "
                        "({where}), a gap of {gap:,.6g}; expected the same",
                        name=NAME,
                        one=one[i],
                        other=other[i],
                        where=sums[-1].name(i),
                        gap=gap[i],
                    )
                )
            if gap.max() > 1e-9 * one.max():
                largest = max(largest, gap.max())
        agreed.append(replace(later, totals=fit_margins(later.totals, sums)))
    if largest:
        adjusted(
            tr(
                "{name}: the tables differ by up to {gap:.3g}, so the later was scaled to the "
                "first",
                name=NAME,
                gap=largest,
            )
        )
    return agreed
