"""Whether two censuses are in their right order: a large or small cohort moves up the pyramid.

Growth cannot tell, since a population may shrink.
"""

import numpy as np

from popkit.language import tr
from popkit.tables.errors import adjusted
from popkit.tables.grid import Array, Ints

OLDEST = 70
"""Past this age, deaths and misstated ages hide a cohort's size."""
TIMES_AS_UNEVEN, LEAST_UNEVEN = 3, 0.01


def report_swapped(people: Array, ages: Ints, dates: Array | Ints) -> None:
    """Warn if the cohorts change far more evenly from a date to the one before it than the right
    way. `people` are (series, dates, ages), and all the series are judged as one."""
    total = people.sum(axis=0)
    younger = total.cumsum(axis=-1) - total

    def unevenness(start: int, end: int, n: float) -> float:
        bounds = np.arange(0, min(OLDEST, ages[-1]) - n + 1e-9, 5)
        before = np.diff(np.interp(bounds, ages, younger[start]))
        after = np.diff(np.interp(bounds + n, ages, younger[end]))
        bends = np.diff(np.log((after + 1) / (before + 1)), 2)
        return float(np.abs(bends).mean()) if len(bends) > 3 else 0

    for i, n in enumerate(np.diff(dates)):
        if unevenness(i, i + 1, n) > max(TIMES_AS_UNEVEN * unevenness(i + 1, i, n), LEAST_UNEVEN):
            adjusted(
                tr(
                    "population: its large and small cohorts seem to grow younger from {first} to "
                    "{second}; check that the years of the two censuses are not swapped",
                    first=int(dates[i]),
                    second=int(dates[i + 1]),
                )
            )
