import numpy as np
import pandas as pd
import pytest
from hypothesis import given

import popkit as pk
from popkit.tables.catalogue import shipped
from tests import invented
from tests.strategies import scaled


def areas(seed, names="abc"):
    table = invented.join(*(invented.population(area=name) for name in names))
    table["population"] *= np.random.default_rng(seed).uniform(0.5, 1.5, len(table))
    return table


def sums(table, *keys):
    return table.groupby(list(keys), as_index=False)["population"].sum()


def test_paraguays_adjusted_census():
    corrected = pk.correct_omission(
        shipped("paraguay/census_2002_by_area"), shipped("paraguay/omission_2002")
    )
    pairs = pk.rake(corrected, shipped("paraguay/adjusted_2002")).merge(
        shipped("paraguay/adjusted_2002_by_area"), on=["area", "sex", "age"]
    )
    assert len(pairs) == 68 and np.allclose(
        pairs["population_x"], pairs["population_y"], rtol=0.0015
    )


@given(scaled(areas(0), 0.2, 5), scaled(areas(1), 0.2, 5))
def test_three_margins_in_three_dimensions_are_all_met(start, truth):
    margins = [("sex", "age"), ("area", "sex"), ("area", "age")]
    raked = pk.rake(start, *(sums(truth, *keys) for keys in margins))
    for keys in margins:
        assert np.allclose(sums(raked, *keys)["population"], sums(truth, *keys)["population"])


def test_totals_may_be_the_parents_and_a_namesake_is_a_part():
    table = areas(0).assign(parent=lambda t: t["area"].map({"a": "a", "b": "a", "c": "z"}))
    raked = pk.rake(table, pd.DataFrame({"area": ["a", "z"], "population": [100, 50]}))
    assert np.allclose(sums(raked, "parent")["population"], [100, 50]) and len(raked) == len(table)


@pytest.mark.filterwarnings("ignore:control_totals. the tables differ")
@pytest.mark.parametrize("count", [2, 3])
@pytest.mark.parametrize("wider", [False, True])
@given(truth=scaled(areas(1), 0.2, 5))
def test_margins_that_share_ages_and_differ_by_rounding_are_met(count, wider, truth):
    broad = truth.assign(age=truth["age"].clip(upper=60)) if wider else truth
    tables = [(truth, "sex", "age"), (broad, "area", "age"), (truth, "area", "sex")][:count]
    margins = [sums(*table).round() for table in tables]
    raked = pk.rake(areas(0), *margins)
    for (table, *keys), margin in zip(tables, margins, strict=True):
        found = sums(raked.assign(age=raked["age"].clip(upper=table["age"].max())), *keys)
        assert (found["population"] - margin["population"]).abs().max() < 6
    assert np.allclose(sums(raked, "sex", "age")["population"], margins[0]["population"], 1e-9)


@pytest.mark.filterwarnings("ignore:control_totals. the tables differ")
def test_rounded_margins_in_single_ages_and_in_groups_are_met():
    truth = invented.join(
        *(invented.population(n=1, area=a, size=0.07 * len(a)) for a in ("a", "bcd"))
    )
    by_area = sums(pk.group_ages(truth), "area", "age").round()
    raked = pk.rake(truth.assign(population=1.0), sums(truth, "sex", "age").round(), by_area)
    found = sums(pk.group_ages(raked), "area", "age")
    assert (found["population"] - by_area["population"]).abs().max() < 5


def test_totals_in_wider_groups_keep_the_finer_ones():
    totals = invented.population(80, size=2)
    raked = pk.rake(invented.population(n=1), totals)
    joined = raked.assign(age=raked["age"].clip(upper=80) // 5 * 5)
    assert len(raked) == 182 and np.allclose(
        sums(joined, "sex", "age")["population"], totals["population"]
    )


def two_by_two(cells):
    return pd.DataFrame({"area": list("aabb"), "sex": ["female", "male"] * 2, "population": cells})


@pytest.mark.parametrize(
    ("cells", "by_area", "message"),
    [
        ([1, 1, 1, 1], [600, 450], "a gap of 50"),
        ([1, 1, 0, 0], [600, 400], r"total is 400 \(b\) but the population has nobody"),
        ([1, 0, 0, 1], [600, 400], "did not converge.*misses a total by 100"),
    ],
)
def test_impossible_totals_give_the_size_of_the_gap(cells, by_area, message):
    by_sex = pd.DataFrame({"sex": ["female", "male"], "population": [500, 500]})
    with pytest.raises(pk.DataError, match=message):
        pk.rake(
            two_by_two(cells), by_sex, pd.DataFrame({"area": ["a", "b"], "population": by_area})
        )


def test_a_cell_without_a_total_is_refused():
    with pytest.raises(pk.DataError, match="no total for c"):
        pk.rake(areas(0), sums(areas(1, "ab"), "area"))


def test_totals_find_parents_whose_codes_are_floats():
    cells = pd.DataFrame(
        {"area": [1, 101, 2, 201], "parent": [None, 1, None, 2], "population": [5, 5, 7, 7]}
    )
    with pytest.warns(pk.AdjustmentWarning):
        found = pk.rake(cells, pd.DataFrame({"area": [1, 2], "population": [10, 20]}))
    assert found["population"].tolist() == pytest.approx([10, 20])
