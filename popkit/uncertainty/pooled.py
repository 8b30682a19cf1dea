"""A projection with intervals that are learnt from all countries.

Paths of e0, the TFR and net migration are drawn from the world's experience. One central projection
is run on their medians, or on an office's own paths, and each draw departs from it.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from popkit.fertility.logistic_tfr import tfr_levels
from popkit.fertility.rates import fertility_table
from popkit.language import tr, trn
from popkit.mortality.between_dates import at_dates
from popkit.mortality.outlook import Outlook
from popkit.mortality.separation import SEX_RATIO_AT_BIRTH
from popkit.numerics.curves import MOST_YEARS, Simulation
from popkit.numerics.paths import Steps
from popkit.projection.assumptions import (
    base_rates,
    base_tables,
    future_fertility,
    future_migration,
    future_mortality,
    rows_of_areas,
)
from popkit.projection.carry import Conventions, line_up
from popkit.projection.flows import flows_by_step
from popkit.projection.frame import Frame, projection_frame
from popkit.projection.step import SEXES
from popkit.tables import options
from popkit.tables.ages import join_ages
from popkit.tables.errors import DataError, adjusted
from popkit.tables.grid import Array, place, stack
from popkit.tables.prepare import optional, prepare
from popkit.uncertainty.centre import centres_of, full_ages, median_levels
from popkit.uncertainty.departures import populations
from popkit.uncertainty.experience import LIMITS, SERIES, Paths, simulate
from popkit.uncertainty.history import History, histories, report_disagreement
from popkit.uncertainty.ladder import Ladder
from popkit.uncertainty.regions import region_bands
from popkit.uncertainty.starting_point import Start, doubted
from popkit.uncertainty.summary import Summary, by_indicator

FEWEST_PEOPLE = 50_000
"""Few of the countries that the constants were fitted to have been smaller."""


@dataclass(frozen=True)
class PooledProjection:
    """The result of `project_pooled`. Each table has `lower`, `median` and `upper`."""

    totals: pd.DataFrame
    """The whole population in each year."""
    population: pd.DataFrame
    """By year, sex and age."""
    structure: pd.DataFrame
    """By `indicator`, each computed within every draw."""
    levels: pd.DataFrame
    """By step and `indicator`: tfr, net_migration_rate, and e0 as the mean of the sexes'."""
    regions: pd.DataFrame | None
    """Each region's total in each year, if regions were given."""


def project_pooled(
    population: pd.DataFrame,
    mortality: pd.DataFrame,
    fertility: pd.DataFrame,
    history: pd.DataFrame,
    *,
    last_year: int,
    draws: int = 1000,
    seed: int = 0,
    level: float = 80,
    base_error: float = 1.0,
    mortality_levels: pd.DataFrame | None = None,
    fertility_levels: pd.DataFrame | None = None,
    migration: pd.DataFrame | None = None,
    migration_pattern: pd.DataFrame | None = None,
    regions: pd.DataFrame | None = None,
    base_year: int | None = None,
    step: int | None = None,
    sex_ratio_at_birth: float = SEX_RATIO_AT_BIRTH,
) -> PooledProjection:
    """Project `population` to `last_year`, with intervals from the experience of all countries.

    `history` has three five-year periods, or fifteen years, of tfr, e0 (by sex or not) and
    net_migration_rate (yearly, per 1000). It sets the levels; `mortality`, one life table for each
    sex, and `fertility`, one schedule, give their patterns by age. Intervals hold `level` per cent
    of the paths, of which there are `draws`; the same `seed` gives the same paths.

    Migrants take the ages of Rogers and Castro's schedule, or of `migration_pattern`.

    The starting point is in doubt too. `base_error` multiplies the usual doubt about the people,
    the TFR and e0 at the base: 0 takes them as exact.

    `mortality_levels`, `fertility_levels` and `migration` are an office's own paths, as for
    `project_national`. Each centres its component, and widens it by as much as it departs from
    experience. With all three, the medians are the figures of `project_national` with the
    mortality_method decline and the open_group extended. `base_year`, `step` (1 or 5 years) and
    `sex_ratio_at_birth` (boys per girl) are as they are there.

    `regions` is a projection of the nation's parts, in persons by area and year. Their shares of
    the nation get a doubt of their own, beside the nation's.

    >>> forecast = pk.project_pooled(
    ...     pk.read("example:nicaragua/base_population", "population"),
    ...     pk.read("example:nicaragua/base_mortality", "mortality"),
    ...     pk.read("example:nicaragua/base_fertility", "fertility"),
    ...     pk.read("example:nicaragua/history", "levels"),
    ...     last_year=2030,
    ... )
    >>> forecast.totals.set_index("year").tail(1).round(-5)
              lower     median      upper
    year
    2030  5400000.0  6900000.0  9100000.0
    """
    simulation = Simulation.of(draws, seed, level)
    doubt = options.number("base_error", base_error, 0, 3)
    frame, base = projection_frame(prepare(population, "population"), base_year, last_year, step)
    _check_reach(frame, base)
    tables = base_tables(frame, prepare(mortality, "mortality", needs=["sex"]))
    rates = base_rates(frame, prepare(fertility, "fertility"))
    past = histories(
        rows_of_areas(frame, prepare(history, "levels", name="history"), "history"), frame
    )
    e0 = optional(mortality_levels, "levels", "mortality_levels")
    tfr = optional(fertility_levels, "levels", "fertility_levels")
    if tfr is not None:
        _check_path(tfr_levels(tfr, "fertility_levels"))
    moves = future_migration(frame, optional(migration, "migration"), step)
    pattern = optional(migration_pattern, "migration_pattern")
    parts = optional(regions, "population", "regions")
    given = [table is not None for table in (e0, tfr, moves)]

    pairs, areas = at_dates(tables, frame.keys(year=frame.years[:1], sex=SEXES)), range(len(base))
    report_disagreement(past, frame, tables.keys.assign(e0=tables["ex"][:, 0]), "mortality")
    report_disagreement(past, frame, fertility_table(rates), "fertility")
    ladders = [Ladder.of(pairs.take(2 * i + np.arange(2)), full_ages(frame.ages)) for i in areas]
    drawn = [_by_step(past[i], base[i].sum(), frame, simulation) for i in areas]
    medians = median_levels(frame, drawn, ladders)
    lives, births, moves = (
        median if own is None else own
        for median, own in zip(medians, (e0, tfr, moves), strict=True)
    )
    lineup = line_up(
        frame,
        base,
        [future_mortality(frame, tables, lives, Outlook("decline", None, "logistic", None))[0]],
        future_fertility(frame, rates, births, None),
        flows_by_step(moves, pattern, frame, "migration" if given[2] else "history"),
        Conventions.of(sex_ratio_at_birth, "end", "extended", tfr),
    )

    results = []
    for i, centre in enumerate(centres_of(lineup, with_own_migration=given[2])):
        rng = simulation.generator(1)
        start = doubted(
            centre.base, centre.ages, past[i].values.e0[-1], doubt, simulation.draws, rng
        )
        apart = _departures(drawn[i], centre.levels, given, start, rng)
        dates = populations(start.people, centre, ladders[i], apart, rng)
        found = Summary.of(
            (join_ages(d, centre.ages, frame.ages) for d in dates), frame.ages, simulation
        )
        found = found.centred_on(centre.people, frame.ages) if all(given) else found
        own = replace(frame, areas=frame.areas.iloc[[i]])
        results.append((*found.tables(own), _levels(own, centre.levels, apart, simulation)))
    totals, by_age, structure, levels = map(stack, zip(*results, strict=True))
    if parts is not None:
        parts = region_bands(parts, frame, base.sum(), found.draws["population"], simulation)
    return PooledProjection(totals, by_age, structure, levels, parts)


def _check_reach(frame: Frame, base: Array) -> None:
    """Refuse what the model cannot do, and warn of what it has not been tried on."""
    first, last = frame.years[[0, -1]]
    options.whole("last_year", int(last), first + 1, first + MOST_YEARS)
    if frame.ages[-1] < 65:
        raise DataError(
            tr(
                "population: its open group starts at {open_age}, expected 65 or more",
                open_age=frame.ages[-1],
            )
        )
    people = base.sum(axis=(1, 2))
    where = place(frame.areas, people.argmin())
    if not people.all():
        raise DataError(
            tr("population: found nobody ({where}), expected people to project", where=where)
        )
    if people.min() < FEWEST_PEOPLE:
        adjusted(
            trn(
                "population: it has {n:,} person ({where}), and the model has learnt from whole "
                "countries, so these intervals are untested; for the parts of a country, see the "
                "chapter small_areas",
                "population: it has {n:,} people ({where}), and the model has learnt from whole "
                "countries, so these intervals are untested; for the parts of a country, see the "
                "chapter small_areas",
                round(people.min()),
                where=where,
            )
        )


def _check_path(path: pd.DataFrame) -> None:
    """Draws depart from a TFR by its ratio to experience's, which has no bound near 0."""
    if path["tfr"].min() < (least := np.exp(LIMITS["tfr"][0])):
        raise DataError(
            tr(
                "fertility_levels: found a tfr of {value:g} ({where}), expected {least:g} or more, "
                "since the model has learnt nothing below that",
                value=path["tfr"].min(),
                where=place(path, int(path["tfr"].argmin())),
                least=least,
            )
        )


def _by_step(past: History, people: float, frame: Frame, simulation: Simulation) -> Paths:
    """Draws of the three series at the centre of each step, on lines between the periods."""
    at = Steps(frame.years[:-1], frame.time).centres
    periods = max(int(np.ceil((at[-1] - min(past.dates.values())) / 5)), 1)
    drawn = simulate(past.values, people, periods, simulation.draws, simulation.seed)
    found = []
    for name, paths in zip(SERIES, drawn, strict=True):
        dates = past.dates[name] + 5 * np.arange(periods + 1)
        found.append(paths @ np.array([np.interp(at, dates, one) for one in np.eye(len(dates))]))
    return Paths(*found)


def _departures(
    drawn: Paths, centre: Paths, given: list[bool], start: Start, rng: np.random.Generator
) -> Paths:
    """How far each draw is from the centre. An office may know better than the world's experience,
    or not: so the gap between the two counts as one more standard deviation."""
    found = []
    errors = (start.e0, start.log_tfr, np.zeros_like(start.e0))
    for paths, central, is_given, error in zip(drawn, centre, given, errors, strict=True):
        median = np.median(paths, axis=0)
        gap = central - median if is_given else 0
        found.append(paths - median + error[:, None] + gap * rng.standard_normal((len(paths), 1)))
    return Paths(*found)


def _levels(frame: Frame, centre: Paths, apart: Paths, simulation: Simulation) -> pd.DataFrame:
    found = {
        name: simulation.bounds(central + departures - np.median(departures, axis=0))
        for name, central, departures in zip(SERIES, centre, apart, strict=True)
    }
    found["tfr"] = {bound: np.exp(logs) for bound, logs in found["tfr"].items()}
    return by_indicator(frame.step_keys(), found)
