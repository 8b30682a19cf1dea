"""Each method of two censuses remarks on years that are swapped."""

import warnings

import pytest

import popkit as pk
from tests import invented

RATES = invented.mortality(), invented.fertility()
DEATHS = invented.population().merge(RATES[0]).eval("deaths = population * mx")
METHODS = {
    "cohort ratios": lambda t: pk.project_cohort_ratios(t, method="hamilton_perry", last_year=2035),
    "residual": lambda t: pk.residual_migration(t, *RATES),
    "completeness": lambda t: pk.completeness(t, DEATHS[["sex", "age", "deaths"]]),
}


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("migrants", [0, -150_000])
@pytest.mark.parametrize("is_swapped", [False, True])
def test_a_large_cohort_tells_the_order_in_growth_or_decline(method, migrants, is_swapped):
    base = invented.population(area="a").eval("population = population * (1 + 0.2 * (age == 20))")
    moves = invented.migration(total=migrants, period=2015)
    with warnings.catch_warnings(record=True, action="always") as said:
        people = pk.project(base, *RATES, moves, last_year=2020).population
        METHODS[method](people.eval("year = 4035 - year") if is_swapped else people)
    assert any("not swapped" in str(one.message) for one in said) == is_swapped
