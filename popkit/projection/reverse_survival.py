"""Fifteen years of fertility from the ages in one census: a projection run backwards.

With P the survival ratios of a year and N' the people at its end, those at its start are

    N(x) = N'(x + 1) / P(x + 1),    and its births are B = N'(0) / P(0).

With p the share of the TFR at each age, and W the mean of the women at the start and the end,

    TFR = B / sum(p W).

See Timæus and Moultrie, in Moultrie et al. (2013), and United Nations (1983), chapter VIII.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from popkit.fertility.rates import fertility_rates, require_births, total_fertility
from popkit.language import tr, trn
from popkit.mortality.life_table import life_tables
from popkit.mortality.regroup import on_ages
from popkit.tables import options
from popkit.tables.ages import age_labels, step
from popkit.tables.dates import centres, neighbours, time_column
from popkit.tables.errors import DataError, adjusted, listed
from popkit.tables.grid import (
    Array,
    Grid,
    Ints,
    couples,
    crossed,
    distinct,
    grids,
    key_columns,
    place,
    rows_of,
    stack,
)
from popkit.tables.kinds import RANGES, TIMES
from popkit.tables.prepare import prepare, prepare_grids

YEARS = 15
FIVES = np.arange(0, YEARS, 5)
FEW_CHILDREN = 100
"""With fewer in an age group, chance alone gives its TFR a standard error of over a tenth."""
MOST_MEN, CHANCE_MEN = 1.3, 100
"""Men for each woman aged 20-49 without migration, and the further men that chance may add."""


@dataclass(frozen=True)
class ReverseSurvival:
    """The result of `reverse_survival`."""

    levels: pd.DataFrame
    """The `tfr` at the `date` of birth of each age group under 15. Where two censuses give the same
    date, it is their mean."""
    means: pd.DataFrame
    """The same for ages 0-4, 5-9 and 10-14, which evens out misreported ages."""
    cohorts: pd.DataFrame
    """For the `date` of each census and each `age`: the `reference_date` of the births, the
    `children` counted, the share who have `survived`, their `births`, the `births_per_tfr` that a
    TFR of 1 would give, and the `tfr`."""
    comparison: pd.DataFrame
    """Each `tfr` beside the `given_tfr` of `fertility`, if that has a date within three years."""


def reverse_survival(
    population: pd.DataFrame,
    mortality: pd.DataFrame,
    fertility: pd.DataFrame,
    *,
    census_date: float | str | None = None,
) -> ReverseSurvival:
    """The total fertility rate in the fifteen years before a census, from its children and women.

    `population` is by sex and age, up to 65+ at least. Children in single ages give a TFR for each
    year, and five-year groups one for every five. It may hold several censuses. `mortality` should
    span the fifteen years: it is split into single ages, interpolated between its dates, and held
    beyond them. So is `fertility`, of which only the age pattern is used. `census_date` is a
    decimal year or a day such as "2011-05-30"; without it, a census is at the table's own `date`,
    or at the middle of its `year`.

    >>> census = pk.read("example:costa_rica/base_population", "population")
    >>> rates = pk.read("example:costa_rica/past_mortality", "mortality")
    >>> pattern = pk.read("example:costa_rica/past_fertility", "fertility")
    >>> pk.reverse_survival(census, rates, pattern).levels.round(2)
             area    date   tfr
    0  Costa Rica  1999.0  2.48
    1  Costa Rica  2004.0  2.14
    2  Costa Rica  2009.0  1.96
    """
    people = _dated(
        prepare(population, "population", needs=["sex", "age"], any_ages=True), census_date
    )
    rates = fertility_rates(prepare(fertility, "fertility"))
    require_births(rates)
    # The oldest mothers of the first year have reached this age by the census.
    top = int(rates.ages[-1]) + step(rates.ages) + YEARS
    survival = _survival(prepare_grids(mortality, "mortality"), top)
    pattern = _pattern(rates, top)
    own, fives = [], []
    for block in grids(people):
        censuses = _in_single_ages(block, top)
        _report_migrants(censuses)
        years = _carried_back(censuses, survival, pattern)
        own.append(_cohorts(years, block.ages[block.ages < YEARS]))
        fives.append(_cohorts(years, FIVES))
    _report_held(survival, _years_before(distinct(people)))
    cohorts = stack(own)
    _check_credible(cohorts)
    return ReverseSurvival(
        _levels(cohorts), _levels(stack(fives)), cohorts, _compared(cohorts, rates)
    )


def _dated(people: pd.DataFrame, census_date: float | str | None) -> pd.DataFrame:
    """The population with the decimal `date` of each census."""
    time = time_column(people)
    if census_date is None:
        if time is None:
            raise DataError(tr("census_date: found none, expected one, as population has no year"))
        dates = centres(people, "population")
    else:
        date = options.decimal_date("census_date", census_date)
        dates = np.full(len(people), date)
        if time and people[time].nunique() > 1:
            raise DataError(
                tr(
                    "census_date: found one date for several censuses; leave it out, and give the "
                    "population a column date, such as 2011.41, in place of year"
                )
            )
        if time and abs(date - centres(people, "population")[0]) > (
            0.01 if time == "date" else 0.51
        ):
            raise DataError(
                tr(
                    "census_date: found {date:.2f}, expected it to agree with the population's "
                    "{column}, {own:g}",
                    date=date,
                    column=time,
                    own=people[time].iloc[0],
                )
            )
    return people.drop(columns=list(TIMES), errors="ignore").assign(date=dates)


def _in_single_ages(block: Grid, top: int) -> Grid:
    """The `female` and `male` of each census under age `top`, even within each age group."""
    ages, everywhere = block.ages, block.where(np.ones(len(block.keys), bool))
    widths = np.diff(ages)
    if not np.isin([*FIVES, YEARS], ages).all() or (widths[ages[:-1] < top] > 5).any():
        raise DataError(
            tr(
                "population: found the age groups {groups} ({where}), expected single ages or "
                "five-year groups from 0; wider ones can be split with the chapter single_ages, "
                "or pk.split_ages",
                groups=listed(age_labels(ages, open_ended=True), 6),
                where=everywhere,
            )
        )
    if ages[-1] < top:
        raise DataError(
            tr(
                "population: its open group starts at {open_age} ({where}), expected {least} or "
                "more, as women up to that age were mothers {years} years before. "
                "pk.extend_population spreads it over higher ages",
                open_age=ages[-1],
                where=everywhere,
                least=top,
                years=YEARS,
            )
        )
    women, men = couples(block.keys)
    alone = ~np.isin(np.arange(len(block.keys)), [women, men])
    if alone.any():
        raise DataError(
            tr(
                "population: found one sex alone or the two together ({where}), expected female "
                "and male, in the same age groups",
                where=block.where(alone),
            )
        )
    single = np.repeat(block["population"][:, :-1] / widths, widths, axis=1)[:, :top]
    keys = rows_of(block.keys, women, key_columns(block.keys, without=["sex"]))
    return Grid(keys, np.arange(top), {"female": single[women], "male": single[men]})


def _report_migrants(censuses: Grid) -> None:
    """One census shows migration only where it has brought men, or taken women."""
    women, men = (censuses[sex][:, 20:50].sum(axis=1) for sex in ("female", "male"))
    if (many := men > MOST_MEN * women + CHANCE_MEN).any():
        adjusted(
            tr(
                "population: it has over {most:.0f} men for 100 women aged 20-49 ({where}), which "
                "points to heavy migration. The TFR is too low if women came without their "
                "children, and too high if they left without them",
                most=100 * MOST_MEN,
                where=censuses.where(many),
            )
        )


def _survival(mortality: list[Grid], top: int) -> Grid:
    """The survival ratios `Px` into each single age under `top`."""
    tables, ages = life_tables(mortality), np.arange(top + 1)
    if (lowest := min(table.ages[-1] for table in tables)) < top:
        adjusted(
            tr(
                "mortality: the table ends at {own}+, so it was extended to {age}+ by Kannisto's "
                "law, keeping its life expectancy at {own}",
                own=lowest,
                age=top,
            )
        )
    table = on_ages(tables, ages)
    keys = table.keys
    if "sex" in keys and (keys["sex"] == "both").all():
        adjusted(tr("mortality: the table for both sexes was used for boys, girls and women alike"))
        keys = keys.drop(columns="sex")
    return Grid(keys, ages[:-1], {"Px": table["Px"][:, :-1]})


def _pattern(rates: Grid, top: int) -> Grid:
    """The `share` of the TFR at each single age under `top`."""
    shares = np.zeros((len(rates.keys), top))
    single = np.repeat(rates["asfr"], step(rates.ages), axis=1)
    shares[:, rates.ages[0] : top - YEARS] = single / total_fertility(rates)[:, None]
    return Grid(rates.keys, np.arange(top), {"share": shares})


def _years_before(censuses: pd.DataFrame) -> pd.DataFrame:
    """The keys of each census, with the `date` at the middle of each year before it."""
    years = crossed(censuses, back=np.arange(YEARS))
    years["date"] -= years.pop("back") + 0.5
    return years


def _each_year(table: Grid, column: str, years: pd.DataFrame, name: str) -> Array:
    """A column at the dates of `years`, with the shape (censuses, years back, ages)."""
    before, after, share, _ = neighbours(table.keys, years, name)
    values = table[column][before]
    values += share[:, None] * (table[column][after] - values)
    return values.reshape(-1, YEARS, len(table.ages))


def _report_held(survival: Grid, years: pd.DataFrame) -> None:
    if time_column(survival.keys) is None:
        adjusted(
            tr(
                "mortality: it has no dates, so it was held for all {years} years. If more "
                "children died in the past, the earlier TFRs are too low",
                years=YEARS,
            )
        )
        return
    nearest, _, _, outside = neighbours(survival.keys, years, "mortality")
    away = outside * np.abs(centres(survival.keys, "mortality")[nearest] - years["date"].to_numpy())
    if away.max() > 5:
        adjusted(
            trn(
                "mortality: the nearest table was held for up to {n:,} year ({where}). Where "
                "more children really died than it says, the TFR is too low",
                "mortality: the nearest table was held for up to {n:,} years ({where}). Where "
                "more children really died than it says, the TFR is too low",
                round(away.max()),
                where=place(years, away.argmax()),
            )
        )


def _carried_back(censuses: Grid, survival: Grid, pattern: Grid) -> Grid:
    """The children of each single age, their births, and the births that a TFR of 1 would give."""
    years = _years_before(censuses.keys)
    shares = _each_year(pattern, "share", years, "fertility")
    births, mothers = np.zeros((2, len(censuses.keys), YEARS))
    for sex in ("female", "male"):
        Px = _each_year(survival, "Px", years.assign(sex=sex), "mortality")
        people = censuses[sex]
        for back in range(YEARS):
            entered = people / Px[:, back, : people.shape[1]]
            births[:, back] += entered[:, 0]
            if sex == "female":
                women = (people[:, :-1] + entered[:, 1:]) / 2
                mothers[:, back] = (women * shares[:, back, : women.shape[1]]).sum(axis=1)
            people = entered[:, 1:]
    children = (censuses["female"] + censuses["male"])[:, :YEARS]
    values: dict[str, Array] = {"children": children, "births": births, "births_per_tfr": mothers}
    return Grid(censuses.keys, np.arange(YEARS), values)


def _cohorts(years: Grid, ages: Ints) -> pd.DataFrame:
    """The years joined into the age groups that start at `ages`, each dated at its middle."""
    children, births, mothers = (
        np.add.reduceat(years[column], ages, axis=1)
        for column in ("children", "births", "births_per_tfr")
    )
    middles = (ages + np.append(ages[1:], YEARS)) / 2
    with np.errstate(invalid="ignore", divide="ignore"):
        values: dict[str, Array] = {
            "reference_date": (years.keys["date"].to_numpy()[:, None] - middles).round(3),
            "children": children,
            "survived": children / births,
            "births": births,
            "births_per_tfr": mothers,
            "tfr": births / mothers,
        }
    table = Grid(years.keys.round({"date": 3}), ages, values).frame()
    return table.assign(tfr=table["tfr"].where(table["tfr"] <= RANGES["tfr"][1]))


def _check_credible(cohorts: pd.DataFrame) -> None:
    """Report the cohorts that have no TFR, or few children."""

    def areas(rows: pd.Series) -> str:
        keys = distinct(cohorts[rows], without=TIMES)
        return Grid(keys, FIVES, {}).where(np.ones(len(keys), bool))

    most, lacking = RANGES["tfr"][1], cohorts["tfr"].isna()
    if lacking.all():
        raise DataError(
            tr(
                "population: found no women of childbearing age, or a TFR above {most} in every "
                "year; expected the whole population, with children and women in the same unit",
                most=most,
            )
        )
    if lacking.any():
        adjusted(
            trn(
                "population: {n:,} estimate was left out, for want of women or as the TFR would "
                "be above {most} ({areas})",
                "population: {n:,} estimates were left out, for want of women or as the TFR would "
                "be above {most} ({areas})",
                lacking.sum(),
                most=most,
                areas=areas(lacking),
            )
        )
    if (few := ~lacking & (cohorts["children"] < FEW_CHILDREN)).any():
        adjusted(
            tr(
                "population: some ages have fewer than {least} children ({areas}), so chance "
                "alone may move their TFR by a tenth or more. They were kept; pool ages or areas",
                least=FEW_CHILDREN,
                areas=areas(few),
            )
        )


def _levels(cohorts: pd.DataFrame) -> pd.DataFrame:
    known = cohorts.assign(date=cohorts["reference_date"]).dropna(subset="tfr")
    return stack([known.groupby(key_columns(known), dropna=False)["tfr"].mean().reset_index()])


def _compared(cohorts: pd.DataFrame, rates: Grid) -> pd.DataFrame:
    table = cohorts[[*key_columns(cohorts), "age", "reference_date", "tfr"]]
    births = table[key_columns(table)].assign(date=table["reference_date"])
    before, after, share, _ = neighbours(rates.keys, births, "fertility")
    tfr = total_fertility(rates)
    table = table.assign(given_tfr=tfr[before] + share * (tfr[after] - tfr[before]))
    table["difference_pct"] = 100 * (table["tfr"] / table["given_tfr"] - 1)
    if time_column(rates.keys) is None:
        return table[:0]
    away = np.abs(centres(rates.keys, "fertility")[[before, after]] - births["date"].to_numpy())
    return table[away.min(axis=0) <= 3].dropna(subset="tfr").reset_index(drop=True)
