"""Line up two censuses with the deaths and migrants of an average year between them."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from popkit.language import tr
from popkit.tables import options
from popkit.tables.ages import join_ages, on_shared_ages
from popkit.tables.census_order import report_swapped
from popkit.tables.dates import CENTRE, centres, neighbours, time_column
from popkit.tables.errors import DataError, adjusted, listed
from popkit.tables.grid import (
    Array,
    Grid,
    Ints,
    crossed,
    distinct,
    grids,
    key_columns,
    match,
)
from popkit.tables.kinds import MIGRANTS, TIMES

YEARS_APART = (2, 25)
FURTHEST_OUTSIDE = 3
"""Events may stand for an interval if they are dated at most this many years outside it."""


def between_censuses(
    population: pd.DataFrame,
    deaths: pd.DataFrame,
    migration: pd.DataFrame | None,
    census_dates: Sequence[float | str] | None,
) -> tuple[Grid, Array]:
    """From checked tables: `first`, `second`, and yearly `deaths` and `migrants`, in five-year
    groups with infants apart if both tables have them; and the two dates of each series."""
    people, dead = _one_grid(population, "population"), _one_grid(deaths, "deaths")
    keys = distinct(people.keys, without=TIMES)
    rows, dates = _censuses(people.keys, keys, census_dates)
    for pair in np.unique(dates, axis=0):
        report_swapped(people["population"][rows[(dates == pair).all(axis=1)]], people.ages, pair)
    ages = np.intersect1d(people.ages, dead.ages)
    ages = ages[(ages % 5 == 0) | (ages == 1)]
    if people.ages[-1] // 5 != dead.ages[-1] // 5:
        adjusted(
            tr(
                "deaths: they end at {own}+ and the population at {other}+, so both were closed "
                "at {open_age}+",
                own=dead.ages[-1],
                other=people.ages[-1],
                open_age=ages[-1],
            )
        )
    first, second = join_ages(people["population"][rows.T], people.ages, ages)
    change = np.divide(second, first, out=np.ones_like(first), where=(first > 0) & (second > 0))
    growth = np.log(change) / np.diff(dates)
    counts = join_ages(dead["deaths"], dead.ages, ages)
    if "period" in dead.keys:
        adjusted(
            tr("deaths: those of a period were taken as its five years' total, and divided by 5")
        )
        counts = counts / 5
    values = {
        "first": first,
        "second": second,
        "deaths": _yearly(dead.keys, counts, keys, dates, "deaths", growth),
        "migrants": np.zeros_like(first),
    }
    if migration is not None:
        values["migrants"] = _migrants(migration, keys, dates, ages, (first + second) / 2)
    return Grid(keys, ages, values), dates


def _one_grid(table: pd.DataFrame, name: str) -> Grid:
    blocks = grids(table)
    return blocks[0] if len(blocks) == 1 else on_shared_ages(blocks, name)


def _censuses(
    have: pd.DataFrame, keys: pd.DataFrame, census_dates: Sequence[float | str] | None
) -> tuple[Ints, Array]:
    """The rows of each series' two censuses, and their dates, as (series, 2)."""
    own, series = centres(have, "population"), match(have, keys, "population")
    given = None if census_dates is None else _two_dates(census_dates)
    counts = np.bincount(series)
    if (alone := counts < 2).any():
        where = Grid(keys, np.arange(0), {}).where(alone)
        raise DataError(
            tr("population: found one census ({where}), expected two in one table", where=where)
        )
    if given is None:
        if counts.max() > 2:
            adjusted(
                tr("population: its last two dates were used; give census_dates to choose others")
            )
        if "date" not in have:
            adjusted(
                tr(
                    "census_dates: none were given, so both censuses were taken to be at "
                    "mid-year; if they were in different months, the estimates are off"
                )
            )
        rows = np.lexsort((own, series))[np.cumsum(counts)[:, None] - np.array([2, 1])]
        dates = own[rows]
    else:
        nearest = [np.lexsort((np.abs(own - date), series)) for date in given]
        rows = np.column_stack(nearest)[np.cumsum(counts) - counts]
        dates = np.tile(given, (len(keys), 1))
        if (np.abs(own[rows] - dates) > (0.01 if "date" in have else 0.51)).any():
            raise DataError(
                tr(
                    "census_dates: found {first:.2f} and {second:.2f}, expected two of the "
                    "population's dates ({dates})",
                    first=given[0],
                    second=given[1],
                    dates=listed(np.unique(have[time_column(have)]), 6),
                )
            )
    years = np.diff(dates)[:, 0]
    if (odd := (years < YEARS_APART[0]) | (years > YEARS_APART[1])).any():
        raise DataError(
            tr(
                "population: found censuses {years:.1f} years apart, expected {least} to {most}; "
                "name the earlier and the later in census_dates",
                years=years[odd][0],
                least=YEARS_APART[0],
                most=YEARS_APART[1],
            )
        )
    return rows, dates


def _two_dates(value: object) -> Array:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise DataError(
            tr(
                "census_dates: found {value!r}, expected two in brackets, such as [2001-10-10, "
                "2011-06-30]",
                value=value,
            )
        )
    return np.sort([options.decimal_date("census_dates", date) for date in value])


def _yearly(
    have: pd.DataFrame,
    counts: Array,
    keys: pd.DataFrame,
    dates: Array,
    name: str,
    growth: Array | None = None,
) -> Array:
    """The mean of yearly counts over each series' interval. A year that the table lacks lies on a
    line between its neighbours, or is the nearest one, changed by `growth`."""
    for key in key_columns(keys, without=["parent"]):
        if key not in have and keys[key].nunique() > 1:
            raise DataError(
                tr(
                    "{name}: found no column {column}, expected one as in the population",
                    name=name,
                    column=key,
                )
            )
    time = time_column(have)
    if time is None:
        return counts[match(keys, have, name)]
    unit, width = ("period", 5) if time == "period" else ("year", 1)
    origin = int(have["period"].min()) if time == "period" else 0
    labels = np.arange(int(dates.min()) - 5, int(dates.max()) + 1)
    labels = labels[(labels - origin) % width == 0]
    middles = labels + CENTRE[unit]
    ends = [np.clip(middles + half, dates[:, :1], dates[:, 1:]) for half in (-width / 2, width / 2)]
    weights = (ends[1] - ends[0]) / np.diff(dates)
    wanted = crossed(keys, **{unit: labels})
    before, after, share, outside = neighbours(have, wanted, name)
    beyond = outside * (centres(wanted, name) - centres(have, name)[before])
    values = counts[before] + share[:, None] * (counts[after] - counts[before])
    filled = (outside | (before != after)).reshape(weights.shape)
    beyond, values = beyond.reshape(weights.shape), values.reshape(*weights.shape, -1)
    nearest = np.where(weights > 0, np.abs(beyond), np.inf).min(axis=1)
    if (far := nearest > FURTHEST_OUTSIDE).any():
        where = Grid(keys, labels, {}).where(far)
        raise DataError(
            tr(
                "{name}: found only dates outside {first:.1f} to {last:.1f} ({where}), expected "
                "those between the censuses",
                name=name,
                first=dates[far][0, 0],
                last=dates[far][0, 1],
                where=where,
            )
        )
    if (lacking := (weights > 0.01) & filled).any():
        adjusted(
            tr(
                "{name}: it lacks part of the time between the censuses ({dates}), which was "
                "filled from the nearest dates",
                name=name,
                dates=listed(labels[lacking.any(axis=0)]),
            )
        )
    if growth is not None:
        values = values * np.exp(beyond[..., None] * growth[:, None])
    return np.sum(weights[..., None] * values, axis=1)


def _migrants(
    migration: pd.DataFrame, keys: pd.DataFrame, dates: Array, ages: Ints, people: Array
) -> Array:
    """Net migrants a year, by age at the move."""
    if "sex" not in migration or "age" not in migration:
        raise DataError(
            tr(
                "migration: found totals, expected net migrants by sex and age; spread them with "
                "the chapter migration (pk.spread_migration)"
            )
        )
    column = next(c for c in (*MIGRANTS, "net_migration_rate") if c in migration)
    is_rate = column == "net_migration_rate"
    if "origin" in migration:
        by = [*key_columns(migration, without=["origin"]), "age"]
        migration = migration.groupby(by, as_index=False, dropna=False)[column].sum()
    block = _one_grid(migration, "migration")
    shared = np.intersect1d(block.ages, ages[ages != 1])
    group = np.searchsorted(shared, ages, side="right") - 1
    counts = join_ages(block[column], block.ages, shared)
    if is_rate:
        rates = counts / join_ages(np.ones(len(block.ages)), block.ages, shared) / 1000
        rates[:, -1] = block[column][:, np.searchsorted(block.ages, shared[-1])] / 1000
        own = keys if "area" in block.keys else keys[["sex"]]  # one set of rates serves every area
        return people * _yearly(block.keys, rates, own, dates, "migration")[:, group]
    if "period" in block.keys:
        # A period's migrants are by age at its end, and half of them moved from the group below.
        moved = counts[:, 1:] / 2
        counts = counts + np.pad(moved, ((0, 0), (0, 1))) - np.pad(moved, ((0, 0), (1, 0)))
    counts = _yearly(block.keys, counts, keys, dates, "migration")
    if column == "net_migrants" and "period" in block.keys:
        counts = counts / 5
    elif column == "net_migrants" and time_column(block.keys) is None:
        adjusted(
            tr(
                "migration: its net_migrants have no date, so they were taken as the total "
                "between the censuses; if they are yearly, call the column annual_net_migrants"
            )
        )
        counts = counts / np.diff(dates)
    weights = people + 1e-9
    return counts[:, group] * weights / join_ages(weights, ages, shared)[:, group]
