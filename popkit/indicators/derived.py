"""Households, the labour force and school enrolment: a projected population times a rate.

With N the people of one sex and age and r their rate, and N0 and r0 those of the first year, the
change in N r has two parts:

    due_to_population  (N - N0) r0    the change at constant rates
    due_to_rates       N (r - r0)

See the United Nations' Manual VII (1973) for the headship rate method.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from popkit.indicators.schedules import in_groups, in_years, schedules
from popkit.language import tr
from popkit.tables import options
from popkit.tables.ages import on_shared_ages
from popkit.tables.check import column_name
from popkit.tables.errors import DataError, adjusted
from popkit.tables.grid import Grid, Ints, key_columns, match, require_couples, series_codes
from popkit.tables.prepare import prepare, prepare_grids

RESULTS = {"headship": "households", "participation": "labour_force", "attendance": "enrolment"}
EFFECTS = ["due_to_population", "due_to_rates"]
MOST_INSTITUTIONAL = 0.15


@dataclass(frozen=True)
class DerivedProjections:
    """The result of `project_derived`. A table is None if its rates were not given.

    The first three are by year, sex and the age groups of their rates. Each has the `population`,
    its rate, the count, and the two parts of the count's change since the first year:
    `due_to_population` and `due_to_rates`.
    """

    households: pd.DataFrame | None
    """`households` by the sex and age of their heads; `household_population` is all of that sex and
    age who live in one."""
    labour_force: pd.DataFrame | None
    """`labour_force`, from the `participation_rate`."""
    enrolment: pd.DataFrame | None
    """`enrolment` in pupils, from the `attendance_rate`."""
    totals: pd.DataFrame
    """For each `indicator` of those three: its `total`, its `change`, and the two parts of that."""
    household_size: pd.DataFrame | None
    """`mean_household_size` in persons, wherever there are households."""


def project_derived(
    population: pd.DataFrame,
    *,
    headship: pd.DataFrame | None = None,
    participation: pd.DataFrame | None = None,
    attendance: pd.DataFrame | None = None,
    rate_trend: str = "constant",
) -> DerivedProjections:
    """The households, labour force and pupils of a projected population.

    `population` has persons by year and age, and by sex, area and `variant` if wanted. Areas are
    never added up, so they may be of several levels. Give any of `headship` (heads per person in
    households, with the `institutional_share` who are in none), `participation` (the proportion in
    the labour force) and `attendance` (the proportion at school).

    Their age groups may have any width, and the young before the first have a rate of 0. The last
    is open, but attendance ends with a row whose rate is 0. Rates with no sex or area serve all,
    and an area with none takes its parent's. They move in a straight line between their dates.
    After the last, `rate_trend` keeps them `constant`, or follows the `observed` trend ever more
    slowly, towards 0 or 1.

    >>> people = pk.read("example:paraguay/national_population", "population")
    >>> rates = pd.DataFrame({"age": [15, 25, 65], "participation_rate": [0.5, 0.8, 0.3]})
    >>> totals = pk.project_derived(people, participation=rates).totals
    >>> totals.set_index("year").loc[[2000, 2030], ["total", "due_to_population"]].round(-3)
              total  due_to_population
    year
    2000  2204000.0                0.0
    2030  4289000.0          2084000.0
    """
    goes_on = options.choice("rate_trend", rate_trend, ("constant", "observed")) == "observed"
    given = {"headship": headship, "participation": participation, "attendance": attendance}
    rates = {name: prepare(table, name) for name, table in given.items() if table is not None}
    if not rates:
        raise DataError(tr("found no rates, expected headship, participation or attendance"))
    parts: dict[str, list[pd.DataFrame]] = {}
    for variant, rows in _variants(population):
        blocks = prepare_grids(rows, "population", needs=["year"])
        people = on_shared_ages(blocks, "population").sorted()
        require_couples(people.keys, "population")
        for name, table in _derived(people, rates, goes_on=goes_on).items():
            if variant is not None:
                table.insert(0, "variant", variant)
            parts.setdefault(name, []).append(table)
    tables = {name: pd.concat(found, ignore_index=True) for name, found in parts.items()}
    return DerivedProjections(
        households=tables.get("households"),
        labour_force=tables.get("labour_force"),
        enrolment=tables.get("enrolment"),
        totals=tables["totals"],
        household_size=tables.get("household_size"),
    )


def _variants(population: pd.DataFrame) -> list[tuple[object, pd.DataFrame]]:
    """Each variant with its rows; or None with them all."""
    columns = [c for c in getattr(population, "columns", ()) if column_name(c) == "variant"]
    if not columns or population.empty:
        return [(None, population)]
    if population[columns[0]].isna().any():
        raise DataError(tr("population: found a row whose variant is empty, expected a name"))
    return list(population.groupby(columns[0], sort=False))


def _derived(
    people: Grid, rates: dict[str, pd.DataFrame], *, goes_on: bool
) -> dict[str, pd.DataFrame]:
    """The tables of one variant."""
    keys = people.keys
    first = keys["year"].groupby(series_codes(keys, key_columns(keys, ["year", "sex"])))
    base = match(keys.assign(year=first.transform("min")), keys, "population")
    if "headship" in rates and (sexes := set(keys.get("sex", ()))) in ({"female"}, {"male"}):
        adjusted(
            tr(
                "population: its only sex is {sex}, so households headed by the other sex are "
                "missing, and the mean household size is wrong; give female and male",
                sex=sexes.pop(),
            )
        )
    tables, totals = {}, []
    for name, tidy in rates.items():
        schedule = schedules(tidy, name, people, is_open=name != "attendance")
        found = _applied(people, base, in_years(schedule, keys, name, goes_on=goes_on), name)
        tables[RESULTS[name]] = found.frame()
        sums = _summed(found, [RESULTS[name], *EFFECTS]).rename(columns={RESULTS[name]: "total"})
        totals.append(sums.assign(indicator=RESULTS[name], change=sums[EFFECTS].sum(axis=1)))
        if name == "headship":
            tables["household_size"] = _sizes(found)
    columns = [
        *key_columns(keys, ["year", "sex"]),
        "indicator",
        "year",
        "total",
        "change",
        *EFFECTS,
    ]
    return tables | {"totals": pd.concat(totals, ignore_index=True)[columns]}


def _applied(people: Grid, base: Ints, rates: Grid, name: str) -> Grid:
    """The count in each cell, and its change since the rows `base`. Those in institutions head no
    household, so a change in their share counts as one of rates."""
    counted, rate = in_groups(people, rates.ages, name), rates[f"{name}_rate"]
    values = {"population": counted, f"{name}_rate": rate}
    if name == "headship":
        at_home = 1 - rates.values.get("institutional_share", np.zeros(1))
        values["household_population"], rate = counted * at_home, rate * at_home
        away = (counted * (1 - at_home)).sum(axis=1)
        if (many := away > MOST_INSTITUTIONAL * counted.sum(axis=1)).any():
            adjusted(
                tr(
                    "headship: over {share:.0%} of the people were left out as living in "
                    "institutions ({where}); check that institutional_share is a proportion, and "
                    "not per cent",
                    share=MOST_INSTITUTIONAL,
                    where=people.where(many),
                )
            )
    values[RESULTS[name]] = counted * rate
    values["due_to_population"] = (counted - counted[base]) * rate[base]
    values["due_to_rates"] = counted * (rate - rate[base])
    return Grid(people.keys, rates.ages, values)


def _summed(found: Grid, columns: list[str]) -> pd.DataFrame:
    """Some columns over all ages and both sexes."""
    table = found.keys.assign(**{column: found[column].sum(axis=1) for column in columns})
    keys = key_columns(table, without=["sex"])
    return table.groupby(keys, dropna=False, as_index=False)[columns].sum()


def _sizes(households: Grid) -> pd.DataFrame:
    sums = _summed(households, ["household_population", "households"])
    sums = sums[sums["households"] > 0].reset_index(drop=True)
    return sums.assign(mean_household_size=sums["household_population"] / sums["households"])
