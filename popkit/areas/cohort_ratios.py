"""Small areas by sex and age, from the change in each cohort between two censuses.

A cohort changes as its parent's does, times the area's own ratio K. With N the area, R the parent
and s the step,

    N'(x) = N(x - s) K(x) R'(x) / R(x - s),

and children come from the area's women. Duchesne (1988) takes R from the parent's projection, and
Hamilton and Perry (1962) repeat its past change. Scaling to a projection cancels that difference.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from popkit.areas.censuses import Censuses
from popkit.areas.cohort_change import WIDTH, Change, mothers, ratio
from popkit.areas.cohort_inputs import ByAge, Totals, censuses_by_age, own_totals, with_parents
from popkit.areas.cohort_margins import fitted, scaled
from popkit.language import tr, trn
from popkit.projection.frame import MOST_YEARS, Frame
from popkit.projection.step import SEXES, grown_older
from popkit.tables import options
from popkit.tables.ages import join_ages
from popkit.tables.census_order import report_swapped
from popkit.tables.errors import DataError, adjusted
from popkit.tables.grid import Array, Ints, with_values
from popkit.tables.prepare import prepare

METHODS = ("duchesne", "hamilton_perry")
FAST = 0.06
"""A yearly rate at which an area's share of its parent doubles, or halves, in twelve years."""


@dataclass(frozen=True)
class CohortRatios:
    """The result of `project_cohort_ratios`."""

    population: pd.DataFrame
    """By area, year, sex and five-year age group."""
    ratios: pd.DataFrame
    """Each area's `cohort_ratio` into an age group in one step, over its parent's. In the groups
    that are born within a step, its children per woman over the parent's. With one census, the
    ratios that its age structure implies."""
    adjustment: pd.DataFrame | None
    """With `area_totals`, each total as `unadjusted` and `population`, and `adjustment_pct`."""


def project_cohort_ratios(
    population: pd.DataFrame,
    control_totals: pd.DataFrame | None = None,
    area_totals: pd.DataFrame | None = None,
    *,
    method: str = "duchesne",
    last_year: int | None = None,
    shrinkage: float = 25,
    half_life: float | None = None,
    whole_persons: bool = False,
) -> CohortRatios:
    """Project small areas by sex and five-year age group, so that they add up to their parents.

    `population` has persons by `area`, `parent`, sex and age at two censuses, up to 20 years apart.
    With one census, each area keeps its share of each sex and age, with a warning.
    `control_totals` is the parents' projection by sex and age, or that of one whole. `area_totals`
    fixes each area's total, by sex or not, as `project_small_areas` gives it. The result has the
    years that these tables share, up to `last_year`; with neither, those of its steps.

    `method` is `duchesne`, in five-year steps; or `hamilton_perry`, which needs no
    `control_totals`, and steps by the interval between the censuses, to the nearest five years.

    `shrinkage` is the persons added to both sides of each ratio, which draws those of small cells
    towards the parent's. A cohort that was empty takes the parent's. With `half_life`, the
    logarithms of the ratios halve in that many years. `whole_persons` rounds the result so that it
    still adds up.

    >>> result = pk.project_cohort_ratios(
    ...     pk.read("example:nicaragua/departments_2005_2015", "population"),
    ...     pk.read("example:nicaragua/population", "population"),
    ...     last_year=2025,
    ... )
    >>> children = result.population.query("area == 'Managua' and age < 15")
    >>> children.groupby("year")["population"].sum().round(-3)
    year
    2015    411000.0
    2020    401000.0
    2025    372000.0
    Name: population, dtype: float64
    """
    is_duchesne = options.choice("method", method, METHODS) == "duchesne"
    shrinkage = options.number("shrinkage", shrinkage, 0, 1e6)
    half_life = np.inf if half_life is None else options.number("half_life", half_life, 1, 1000)
    options.flag("whole_persons", whole_persons)
    censuses, parents, totals = _inputs(population, control_totals, area_totals)
    if parents is None:
        _require_own_past(censuses, is_duchesne)
    if is_alone := len(censuses.years) == 1:
        shrinkage = 0
        if half_life < np.inf:
            raise DataError(tr("half_life: one census gives no ratios to fade; leave it out"))
    _report_censuses(censuses)
    report_swapped(censuses.people.sum(axis=2), censuses.ages, censuses.years)

    n = int(np.ptp(censuses.years)) or WIDTH
    step = WIDTH if is_duchesne else WIDTH * max(round(n / WIDTH), 1)
    years = _years(int(censuses.years[-1]), last_year, step, parents, totals)
    change = Change(
        censuses.people[:, 0],
        int(censuses.ages[1]),
        join_ages(censuses.people[:, -1], censuses.ages, censuses.groups),
        n,
        lambda people: censuses.of_parents(people)[censuses.parent],
    )
    index = change.fertility_index(step, shrinkage, by_sex=not is_duchesne)
    ratios = np.concatenate([index, change.relative(step, shrinkage)], axis=-1)
    if is_alone:
        people = change.after[:, None].repeat(len(years), axis=1)
    else:
        trend = change.of_parents(step) if parents is None else parents
        dates = np.arange(censuses.years[-1], years[-1] + step, step)
        people = Totals(
            dates, _carried(censuses, change.after, ratios, trend, dates, half_life)
        ).at(years)

    frame = Frame(censuses.areas, censuses.groups, years)
    whole = None if parents is None else parents.at(years)
    people = people if whole is None else scaled(censuses, people, whole)
    before, given = people.sum(axis=(2, 3)), None if totals is None else totals.at(years)
    people = fitted(censuses, years, people, whole, given, whole_persons=whole_persons)
    after = people.sum(axis=(2, 3))
    adjustment = with_values(
        frame.keys(year=years),
        unadjusted=before,
        population=after,
        adjustment_pct=100 * (ratio(after, before) - 1),
    )
    return CohortRatios(
        frame.table(frame.keys(year=years, sex=SEXES), population=people),
        frame.table(frame.keys(sex=SEXES), cohort_ratio=ratios),
        None if totals is None else adjustment,
    )


def _inputs(
    population: pd.DataFrame, control_totals: pd.DataFrame | None, area_totals: pd.DataFrame | None
) -> tuple[ByAge, Totals | None, Totals | None]:
    needs, control, parents, totals = ["year", "sex", "age"], None, None, None
    tidy = prepare(population, "population", needs=["area", *needs])
    if control_totals is not None:
        control = prepare(control_totals, "population", name="control_totals", needs=needs)
    censuses = censuses_by_age(tidy, control)
    if control is not None:
        censuses, parents = with_parents(censuses, control)
    if area_totals is not None:
        given = prepare(area_totals, "population", name="area_totals", needs=["area", "year"])
        totals = own_totals(censuses, given)
    return censuses, parents, totals


def _require_own_past(censuses: Censuses, is_duchesne: bool) -> None:
    """Without the parents' projection, their own past must supply the trend."""
    if len(censuses.years) == 1:
        raise DataError(
            tr(
                "control_totals: found none, expected the parents' projection by sex and age, "
                "since one census shows no change"
            )
        )
    if is_duchesne:
        raise DataError(
            tr(
                "control_totals: found none, expected the parents' projection by sex and age; "
                "without one, set method to hamilton_perry"
            )
        )
    before, after = censuses.of_parents(censuses.people.sum(axis=(2, 3))).T
    if (new := np.flatnonzero((before == 0) & (after > 0))).size:
        year = censuses.years[0]
        raise DataError(
            tr(
                "population: found nobody in {parent} in {year}, expected both censuses on the "
                "same boundaries, or control_totals",
                parent=censuses.parents["parent"][new[0]],
                year=year,
            )
            if "parent" in censuses.parents
            else tr(
                "population: found nobody in the areas in {year}, expected both censuses on the "
                "same boundaries, or control_totals",
                year=year,
            )
        )


def _report_censuses(censuses: Censuses) -> None:
    sizes = censuses.people.sum(axis=(2, 3))
    before, after = sizes[:, 0], sizes[:, -1]
    censuses.report(
        after == 0,
        lambda where: tr(
            "population: an area that is empty or absent at the last census has no cohorts "
            "({where})",
            where=where,
        ),
    )
    if len(censuses.years) == 1:
        adjusted(
            tr(
                "population: it has one census, of {year}, so no cohort could be followed; each "
                "area keeps its share of each sex and age, and a large or small cohort does not "
                "move up its pyramid",
                year=censuses.years[0],
            )
        )
        return
    censuses.report(
        (before == 0) & (after > 0),
        lambda where: tr(
            "population: the cohorts of a new area change as its parent's do, and any area that "
            "it was cut from seems to have lost them by migration; put both censuses on the same "
            "boundaries ({where})",
            where=where,
        ),
    )
    gain, most = (
        ratio(*map(censuses.shares, (after, before))),
        np.exp(FAST * np.ptp(censuses.years)),
    )
    censuses.report(
        (after > 0) & ((gain > most) | (gain < 1 / most)),
        lambda where: tr(
            "population: a share of the parent that changed by over {rate:.0%} a year goes on "
            "changing, though that seldom lasts; area_totals or half_life can hold it back "
            "({where})",
            rate=FAST,
            where=where,
        ),
    )


def _years(
    census: int, last_year: int | None, step: int, parents: Totals | None, totals: Totals | None
) -> Ints:
    """The years of the result."""
    last = None
    if last_year is not None:
        last = options.whole("last_year", last_year, census + 1, census + MOST_YEARS)
    tables = {"control_totals": parents, "area_totals": totals}
    given = {name: table.years for name, table in tables.items() if table is not None}
    if not given:
        if not last:
            raise DataError(
                tr("last_year: found none, expected the year that the projection ends in")
            )
        return np.append(np.arange(census, last, step), last)
    for name, own in given.items():
        if last and last not in own:
            nearest = own[np.abs(own - last).argmin()]
            raise DataError(
                tr(
                    "last_year: found {last}, expected a year of {name}, such as {nearest}",
                    last=last,
                    name=name,
                    nearest=nearest,
                )
            )
    first, *others = given.values()
    years = np.intersect1d(first, others[0]) if others else first
    if not len(years):
        raise DataError(
            tr("area_totals: found none of the years of control_totals, expected the same")
        )
    if len(lost := np.setdiff1d(first[first <= (last or first[-1])], years)):
        adjusted(
            trn(
                "area_totals: it lacks {n} of the years of control_totals, {year}, so that was "
                "left out",
                "area_totals: it lacks {n} of the years of control_totals, the first being "
                "{year}, so those were left out",
                len(lost),
                year=lost[0],
            )
        )
    return years[years <= (last or years[-1])]


def _carried(
    censuses: Censuses,
    base: Array,
    ratios: Array,
    trend: Totals | Array,
    dates: Ints,
    half_life: float,
) -> Array:
    """The areas at the steps' `dates`. `trend` is the parents' projection, or their ratios."""
    step = int(dates[1] - dates[0]) if len(dates) > 1 else 0
    born, whole = step // WIDTH, trend.at(dates) if isinstance(trend, Totals) else None
    people = [base if whole is None else scaled(censuses, base, whole[:, 0])]
    for i in range(1, len(dates)):
        own = ratios ** (0.5 ** ((i - 0.5) * step / half_life))
        own = own if isinstance(trend, Totals) else own * trend
        end = people[-1]
        for _ in range(born):
            end = grown_older(end)
        end = end * own
        end = end if whole is None else scaled(censuses, end, whole[:, i], people[-1])
        end[..., :born] = own[..., :born] * mothers(end)
        people.append(end if whole is None else scaled(censuses, end, whole[:, i]))
    return np.stack(people, axis=1)
