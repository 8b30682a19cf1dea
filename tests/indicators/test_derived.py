import numpy as np
import pandas as pd
import pytest

import popkit as pk
from tests import invented
from tests.invented import join

pytestmark = pytest.mark.filterwarnings("ignore:population. the ages of")


def people(years=(2020, 2030), **options):
    return join(*(invented.population(year=y, size=1 + (y - 2020) / 50, **options) for y in years))


def rates(kind, by_age, **keys):
    return pd.DataFrame({**keys, "age": list(by_age), f"{kind}_rate": list(by_age.values())})


def aged(table, first, end=200):
    return table.query(f"{first} <= age < {end}").groupby("year")["population"].sum().to_numpy()


def working(table, participation, **options):
    return pk.project_derived(table, participation=participation, **options).totals


WORK = rates("participation", {15: 0.5, 25: 0.8, 65: 0.2})


def test_a_simulated_census_gives_back_its_households():
    """People are put in households and institutions one by one, and the rates counted from them."""
    rng = np.random.default_rng(0)
    census = pd.DataFrame(
        {"sex": rng.choice(invented.SEXES, 20_000), "age": 5 * rng.integers(0, 17, 20_000)}
    )
    census["away"] = rng.random(len(census)) < np.where(census["age"] > 70, 0.2, 0.01)
    census["head"] = ~census["away"] & (rng.random(len(census)) < (census["age"] - 15) / 90)
    counts = census.groupby(["sex", "age"], as_index=False).agg(
        population=("head", "size"), heads=("head", "sum"), away=("away", "sum")
    )
    counts = counts.eval("headship_rate = heads / (population - away)")
    counts = counts.eval("institutional_share = away / population")
    size = pk.project_derived(counts.assign(year=2020), headship=counts).household_size.iloc[0]
    assert size["households"] == pytest.approx(census["head"].sum())
    assert size["mean_household_size"] == pytest.approx(
        (~census["away"]).sum() / census["head"].sum()
    )


@pytest.mark.parametrize("n", [1, 5])
def test_wide_groups_and_an_open_one(n):
    table = people(n=n)
    expected = 0.5 * aged(table, 15, 25) + 0.8 * aged(table, 25, 65) + 0.2 * aged(table, 65)
    found = working(table, WORK)
    assert np.allclose(found["total"], expected) and not found["due_to_rates"].any()


def test_school_ages_cut_across_five_year_groups():
    single, school = people(n=1), rates("attendance", {6: 1, 12: 0.5, 18: 0})
    truth = aged(single, 6, 12) + aged(single, 12, 18) / 2
    assert np.allclose(pk.project_derived(single, attendance=school).totals["total"], truth)
    with pytest.warns(pk.AdjustmentWarning, match="cut across"):
        found = pk.project_derived(pk.group_ages(single), attendance=school)
    assert np.allclose(found.totals["total"], truth, rtol=1e-4)
    assert found.enrolment["population"].sum() == pytest.approx(single["population"].sum())


def test_attendance_never_runs_on_into_old_age():
    table = people(n=1)
    with pytest.warns(pk.AdjustmentWarning, match="end at age 8"):
        found = pk.project_derived(table, attendance=rates("attendance", {6: 1, 7: 1, 8: 1}))
    assert np.allclose(found.totals["total"], aged(table, 6, 9))
    with pytest.raises(pk.DataError, match="where the group from age 15 ends"):
        pk.project_derived(table, attendance=rates("attendance", {6: 1, 12: 1, 15: 1}))


def test_the_change_is_split():
    table = people((2020, 2025, 2030))
    rising = join(*(rates("participation", {15: r}, year=y) for y, r in [(2020, 0.5), (2030, 0.7)]))
    found, adults = working(table, rising), aged(table, 15)
    assert np.allclose(found["total"], adults * [0.5, 0.6, 0.7])
    assert np.allclose(found["due_to_population"], 0.5 * (adults - adults[0]))
    assert np.allclose(found["due_to_rates"], adults * [0, 0.1, 0.2])
    assert np.allclose(found["change"], found["total"] - found["total"][0])


@pytest.mark.parametrize(("then", "now", "later"), [(0.4, 0.44, 0.51218), (0.4, 0.36, 0.2916)])
def test_an_observed_trend_slows_down(then, now, later):
    dated = [(1990, 0.9), (2000, then), (2010, now)]
    past = join(*(rates("participation", {15: r}, year=y) for y, r in dated))
    table = people([2030])
    assert working(table, past, rate_trend="observed")["total"][0] == pytest.approx(
        later * aged(table, 15)[0], rel=1e-5
    )
    with pytest.warns(pk.AdjustmentWarning, match="do not reach 2030"):
        assert working(table, past)["total"][0] == pytest.approx(now * aged(table, 15)[0])


def test_a_gross_ratio_stays_at_one_or_more():
    past = join(
        rates("attendance", {5: 1.2, 10: 1.0, 15: 0}, year=2010),
        rates("attendance", {5: 1.1, 10: 1.1, 15: 0}, year=2020),
    )
    found = pk.project_derived(people([2030]), attendance=past, rate_trend="observed").enrolment
    assert np.allclose(found["attendance_rate"][:4], [0, 1.05, 1.1, 0])


def test_each_area_has_its_own_dates_groups_and_first_year():
    north = join(*(rates("participation", {10: r}, year=y) for y, r in [(2020, 0.2), (2030, 0.4)]))
    south = WORK.assign(year=2025)
    tables = {"North": (people(), north), "South": (people((2025, 2030), open_age=90), south)}
    together = working(
        *(join(*(pair[i].assign(area=a) for a, pair in tables.items()))[::-1] for i in (0, 1))
    )
    for area, pair in tables.items():
        own = together[together["area"] == area].drop(columns="area").reset_index(drop=True)
        pd.testing.assert_frame_equal(own, working(*pair))


def test_an_area_without_rates_takes_its_parents():
    table = join(people(area="North", parent="Nation"), people(area="a", parent="North"))
    with pytest.warns(pk.AdjustmentWarning, match=r"their parent's \(a\)"):
        found = working(table, WORK.assign(area="North"))
    assert np.allclose(found["total"][:2], found["total"][2:])
    with pytest.raises(pk.DataError, match="no rows for North"):
        working(table, WORK.assign(area="a"))


def test_rates_of_each_sex_and_of_both():
    by_sex = join(
        *(
            rates("participation", {15: r}, sex=s)
            for s, r in [("female", 0), ("male", 1), ("both", 0.5)]
        )
    )
    table = people()
    assert np.allclose(working(table, by_sex)["total"], aged(table.query("sex == 'male'"), 15))
    whole = table.groupby(["year", "age"], as_index=False)["population"].sum()
    assert np.allclose(working(whole, by_sex)["total"], aged(table, 15) / 2)
    with pytest.raises(pk.DataError, match="more than one sex"):
        working(whole, by_sex.query("sex != 'both'"))
    with pytest.raises(pk.DataError, match="no rows for female"):
        working(table, by_sex.query("sex == 'male'"))


def test_variants_are_kept_apart_and_in_order():
    low = people().eval("population = population / 2")
    found = working(join(people(variant="medium"), low.assign(variant="low")), WORK)
    assert found["variant"].tolist() == ["medium", "medium", "low", "low"]
    assert np.allclose(found["total"][:2], 2 * found["total"][2:])


def test_an_empty_area_has_no_household_size():
    table = join(people(area="town"), people(area="islet").assign(population=0.0))
    result = pk.project_derived(table, headship=rates("headship", {20: 0.4}))
    assert set(result.household_size["area"]) == {"town"} and result.enrolment is None
    assert not result.totals.query("area == 'islet'")["total"].any()


@pytest.mark.parametrize(
    ("headship", "message"),
    [
        (rates("headship", {20: 0.4, 95: 0.1}), "rates from age 95 were not used"),
        (rates("headship", {0: 0, 20: 0.4}).assign(institutional_share=0.5), "not per cent"),
        (rates("headship", dict.fromkeys({*range(15, 70, 5)} - {30}, 0.4)), "for the ages 30"),
    ],
)
def test_what_is_reported(headship, message):
    with pytest.warns(pk.AdjustmentWarning, match=message):
        pk.project_derived(people(), headship=headship)


def test_what_is_refused():
    with pytest.raises(pk.DataError, match="found no rates"):
        pk.project_derived(people())
    with pytest.raises(pk.DataError, match="not per cent"):
        working(people(), rates("participation", {15: 60}))
    with pytest.raises(pk.DataError, match=r"open group of 40\+"):
        working(people(open_age=40), WORK)
    with pytest.raises(pk.DataError, match="expected a DataFrame"):
        working(None, WORK)


def test_a_year_that_lacks_a_sex_is_not_given_half_a_total():
    table = people()
    lacking = table[(table["year"] < table["year"].max()) | (table["sex"] == "male")]
    with pytest.raises(pk.DataError, match=r"population: found no rows for .*female"):
        working(lacking, rates("participation", {15: 0.5}))


@pytest.mark.parametrize("sex", invented.SEXES)
def test_one_sex_has_a_labour_force_but_not_all_the_households(sex, recwarn):
    table = people().query("sex == @sex")
    working(table, WORK)
    assert not recwarn
    with pytest.warns(pk.AdjustmentWarning, match=f"its only sex is {sex}"):
        pk.project_derived(table, headship=rates("headship", {15: 0.4}))
