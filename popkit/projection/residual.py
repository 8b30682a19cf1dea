"""Net migration as a residual: the people that births and deaths do not account for.

Over one step it is the later population less the earlier one projected without migrants. Over
several, each cohort is given the same number of migrants in every step. Migrants have children, so
the estimate is repeated until a projection with them ends at the later population.
"""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from popkit.fertility.rates import fertility_rates
from popkit.language import tr
from popkit.mortality.life_table import life_tables
from popkit.mortality.separation import SEX_RATIO_AT_BIRTH
from popkit.projection.carry import Conventions, Lineup, carry, line_up, open_group_of
from popkit.projection.flows import Flows, flows_by_step
from popkit.projection.frame import observed_frame
from popkit.projection.open_group import OpenGroup
from popkit.projection.step import SEXES
from popkit.tables.ages import step
from popkit.tables.census_order import report_swapped
from popkit.tables.errors import DataError, adjusted
from popkit.tables.grid import Array
from popkit.tables.prepare import prepare, prepare_grids


def residual_migration(
    population: pd.DataFrame,
    mortality: pd.DataFrame,
    fertility: pd.DataFrame,
    *,
    sex_ratio_at_birth: float | pd.DataFrame = SEX_RATIO_AT_BIRTH,
    open_group: str | None = None,
) -> pd.DataFrame:
    """Net migrants by sex and age between the dates of `population`.

    Given to `project` with the same rates and its default timing, they lead from the first
    population to the last. Five-year groups need dates a multiple of five years apart, and give a
    row for each period; single ages give one for each year. Any error in the counts or the rates
    is part of the result. `mortality`, `fertility`, `sex_ratio_at_birth` and `open_group` are as
    in `project`.

    >>> migrants = pk.residual_migration(
    ...     pk.read("example:nicaragua/population_2000_2005", "population"),
    ...     pk.read("example:nicaragua/base_mortality", "mortality"),
    ...     pk.read("example:nicaragua/base_fertility", "fertility"),
    ... )
    >>> migrants.groupby("sex", as_index=False)["net_migrants"].sum().round(-2)
          sex  net_migrants
    0  female      -97100.0
    1    male     -108700.0
    """
    conventions = Conventions.of(sex_ratio_at_birth, open_group=open_group)
    observed, people = observed_frame(prepare(population, "population"))
    n, dates = step(observed.ages), observed.years
    if len(dates) < 2:
        raise DataError(
            tr("population: found one year, {year}, expected two or more", year=dates[0])
        )
    if (np.diff(dates) % n).any():
        raise DataError(
            tr(
                "population: found the years {years}, expected two or more, five or ten years "
                "apart; for other intervals, split into single ages",
                years=", ".join(map(str, dates)),
            )
        )
    if np.diff(dates).max() > n:
        adjusted(
            tr(
                "population: its dates are up to {most} years apart, so each cohort's migrants "
                "were shared equally between the steps; their trend over those is not evidence",
                most=np.diff(dates).max(),
            )
        )
    report_swapped(people.sum(axis=2), observed.ages, dates)
    frame = replace(observed, years=np.arange(dates[0], dates[-1] + 1, n))
    tables = life_tables(prepare_grids(mortality, "mortality", needs=["sex"]))
    rates = fertility_rates(prepare(fertility, "fertility"))
    lineup = line_up(
        frame, people[:, 0], tables, rates, flows_by_step(None, None, frame), conventions
    )
    oldest = open_group_of(lineup, people)
    migrants = np.zeros_like(lineup.survival)
    for i, span in enumerate(pairwise((dates - dates[0]) // n)):
        _fill(migrants, slice(*span), lineup, oldest, people[:, i + 1])
    return frame.table(frame.step_keys(sex=SEXES), net_migrants=migrants)


def _fill(
    migrants: Array, span: slice, lineup: Lineup, oldest: OpenGroup | None, end: Array
) -> None:
    """Put in the migrants of the steps between two dates, after those of the earlier steps."""
    frame = replace(lineup.frame, years=lineup.frame.years[: span.stop + 1])
    lineup, steps, last = replace(lineup, frame=frame), span.stop - span.start, len(frame.ages) - 1

    def carried(moves: Array, given: Lineup = lineup, old: OpenGroup | None = oldest) -> Array:
        return carry(replace(given, flows=Flows(moves)), old).people[:, span.start + 1 :]

    # The group in which each cohort ends. Those in the open one share its migrants by size.
    final = np.minimum(np.arange(last + 1) + np.arange(steps)[::-1, None], last)[None, :, None]
    sizes = np.where(final == last, carried(migrants) + 1e-9, 0)
    weights = np.where(final == last, sizes / sizes.sum(axis=-1, keepdims=True), 1)
    one_each = np.zeros_like(migrants)
    one_each[:, span] = weights
    empty = replace(lineup, base=np.zeros_like(end), asfr=np.zeros_like(lineup.asfr))
    survivors_of_one = carried(one_each, empty, None)[:, -1]

    per_step = np.zeros_like(end)
    for _ in range(500):
        migrants[:, span] = weights * np.take_along_axis(per_step[:, None], final, axis=-1)
        gap = end - carried(migrants)[:, -1]
        if np.abs(gap).max() <= 1e-12 * (end.max() + 1):
            return
        per_step += gap / survivors_of_one
    raise DataError(
        tr(
            "population: no steady migration joins the dates; {most:,.0f} people are left over in "
            "one group. Expected dates closer together, or a lower open age",
            most=np.abs(gap).max(),
        )
    )
