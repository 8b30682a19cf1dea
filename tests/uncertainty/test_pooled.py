"""The pooled forecast, on an invented country."""

import warnings

import numpy as np
import pandas as pd
import pytest

import popkit as pk
from tests import invented as make
from tests.invented import join

pytestmark = pytest.mark.filterwarnings("ignore::popkit.AdjustmentWarning")
BOUNDS = ["lower", "median", "upper"]
E0 = pk.mortality_levels(make.mortality())["e0"].mean()


def history(tfr=(3.1, 2.8, 2.6), e0=(E0 - 3, E0 - 1.5, E0), rate=(-2.5, -1.8, -1.1), **keys):
    columns = {"tfr": tfr, "e0": e0, "net_migration_rate": rate}
    return pd.DataFrame({**keys, "period": [2000, 2005, 2010], **columns})


def yearly(last=2014):
    years = np.arange(last - 14, last + 1)
    columns = {"tfr": 2.6 - 0.04 * (years - last), "e0": E0 + 0.3 * (years - last)}
    return pd.DataFrame({"year": years, **columns, "net_migration_rate": -1.0})


def tables(**changes):
    rates = {"mortality": make.mortality(), "fertility": make.fertility()}
    return {"population": make.population(), **rates, "history": history()} | changes


def forecast(last_year=2045, draws=400, **changes):
    return pk.project_pooled(**tables(**changes), last_year=last_year, draws=draws)


def paths(tfr=2.0, migrants=-9000.0):
    return {
        "mortality_levels": make.e0({2015: E0 + 3.5, 2040: E0 + 8}),
        "fertility_levels": make.levels("tfr", {2015: 2.4, 2040: tfr}),
        "migration": pd.DataFrame({"period": [2015], "net_migrants": migrants}),
    }


def width(table):
    return ((table["upper"] - table["lower"]) / table["median"]).to_numpy()


def level(result, name):
    return result.levels.query("indicator == @name")


def said(**changes):
    with warnings.catch_warnings(record=True, action="always") as caught:
        forecast(draws=20, **changes)
    return " ".join(str(warning.message) for warning in caught)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"step": 1},
        {"population": make.population(open_age=65), "mortality": make.mortality(70)},
        {"population": make.population(n=1, open_age=100), "history": yearly()},
        {"population": make.population(size=1e-4)},
        {"mortality": make.mortality(level=6), "history": history((7, 7, 7.2), (44, 38, 47))},
        {"mortality": make.mortality(level=0.3), "history": history((1.3, 1, 0.7), (84, 86, 88))},
        {"history": history(rate=(-120, 140, 90))},
    ],
)
def test_bounds_are_in_order_and_widen(changes):
    result = forecast(**changes)
    for table in (result.totals, result.population, result.structure, result.levels):
        assert np.isfinite(table[BOUNDS]).all(axis=None)
        assert (np.diff(table[BOUNDS]) >= 0).all()
    assert (result.population["lower"] >= 0).all()
    assert width(result.totals)[-1] > 1.5 * width(result.totals)[0]
    assert set(result.population["age"]) >= set(tables(**changes)["population"]["age"])


def test_an_exact_base_has_no_band_and_a_doubted_one_is_centred_on_it():
    people = make.population()["population"].sum()
    exact, once, twice = (forecast(base_error=e, draws=2000).totals for e in (0, 1, 2))
    assert exact.loc[0, BOUNDS].tolist() == pytest.approx([people] * 3)
    assert once.loc[0, "median"] == pytest.approx(people, rel=0.005)
    assert width(twice)[0] == pytest.approx(2 * width(once)[0], rel=0.02)
    assert (width(exact) < width(once)).all()


def test_the_same_seed_gives_the_same_paths_whatever_the_other_areas():
    alone = forecast(population=make.population(area="a"))
    pair = join(make.population(area="a"), make.population(area="b", size=3))
    past = join(history(area="b", tfr=(2, 2, 2)), history(area="a"))
    both = forecast(population=pair, history=past)
    pd.testing.assert_frame_equal(both.totals.query("area == 'a'"), alone.totals)
    assert not forecast(seed=1).totals.equals(forecast().totals)


def test_yearly_steps_agree_with_five_year_ones():
    five, one = (forecast(step=n, draws=1000).totals.set_index("year") for n in (5, 1))
    assert one.loc[five.index].to_numpy() == pytest.approx(five.to_numpy(), rel=0.025)


@pytest.mark.parametrize("step", [None, 1])
def test_with_all_its_paths_the_medians_are_the_offices(step):
    given = tables()
    del given["history"]
    rules = {"mortality_method": "decline", "open_group": "extended", "step": step}
    own = pk.project_national(**given, **paths(), **rules, last_year=2045).population
    result = forecast(**paths(), step=step)
    assert result.population["median"].to_numpy() == pytest.approx(own["population"].to_numpy())
    totals = own.groupby("year")["population"].sum().to_numpy()
    assert result.totals["median"].to_numpy() == pytest.approx(totals)


def test_one_path_centres_its_own_component_alone():
    free, led = forecast(), forecast(fertility_levels=paths(3.5)["fertility_levels"])
    assert level(led, "tfr")["median"].iloc[[0, -1]].tolist() == pytest.approx([2.4, 3.5])
    pd.testing.assert_frame_equal(level(led, "e0"), level(free, "e0"))
    assert led.totals["median"].iloc[-1] > 1.1 * free.totals["median"].iloc[-1]


def test_a_path_far_from_experience_has_a_wider_band():
    usual, odd = (level(forecast(**paths(tfr)), "tfr") for tfr in (1.9, 4))
    assert width(odd)[-1] > 1.5 * width(usual)[-1]


def test_the_draws_lie_around_the_projection_on_their_median_levels():
    """Nothing is moved onto it here, as it is when all three paths are given."""
    result, given = forecast(draws=4000, base_error=0), tables()
    medians = result.levels.pivot(index="period", columns="indicator", values="median")
    del given["history"]
    own = pk.project_national(
        **given,
        mortality_levels=make.e0((medians["e0"] + 2).to_dict(), gap=4),
        fertility_levels=medians["tfr"].reset_index(),
        migration=medians["net_migration_rate"].reset_index(),
        last_year=2045,
    )
    totals = own.population.groupby("year")["population"].sum().to_numpy()
    assert result.totals["median"].to_numpy() == pytest.approx(totals, rel=0.01)


def test_in_one_step_a_restless_country_is_as_unsure_as_its_migration():
    result = forecast(2020, history=history(rate=(30, -30, 0)), base_error=0)
    rate = level(result, "net_migration_rate").iloc[0]
    of_migrants = 5 * (rate["upper"] - rate["lower"]) / 1000
    assert 1 < width(result.totals)[1] / of_migrants < 1.25  # they have children too


def test_e0_may_be_by_sex_or_not():
    both = history().drop(columns="e0").assign(sex="both")
    by_sex = make.e0(dict(zip(both["period"], history()["e0"] + 2.5, strict=True)))
    pd.testing.assert_frame_equal(forecast(history=join(both, by_sex)).totals, forecast().totals)


def test_a_passing_epidemic_is_not_taken_for_a_trend():
    struck = yearly()
    struck.loc[struck["year"].isin([2011, 2012]), "e0"] -= 5
    calm, after = (level(forecast(history=h), "e0")["median"].iloc[-1] for h in (yearly(), struck))
    assert after == pytest.approx(calm, abs=0.6)
    assert "dipped by up to 4.7 years in 2011, 2012" in said(history=struck)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"history": history(e0=(E0, E0 + 1, E0 - 1))}, "e0 fell by 2.0 years"),
        ({"history": history().eval("period = period - 15")}, "it ends about 1998"),
        ({"history": join(history(), history()[:1].assign(period=2020))}, "after the base year"),
        ({"history": yearly()[::7]}, "put on straight lines"),
        ({"fertility": make.fertility(5)}, "its tfr is 5 where history has 2.6"),
        ({"mortality": make.mortality(level=3)}, "only its pattern by age was used"),
        ({"population": make.population(size=0.001)}, "these intervals are untested"),
    ],
)
def test_what_is_assumed_is_said(changes, words):
    assert words in said(**changes)
    assert words not in said()


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"history": history()[1:]}, "three five-year periods, or fifteen years"),
        ({"history": yearly()[1:]}, "14 values of e0"),
        ({"history": history().drop(columns="tfr")}, "no values for tfr"),
        ({"history": history().drop(columns="period")[:1]}, "found no dates"),
        ({"history": history(sex="female")}, "e0 of one sex only"),
        ({"history": history(tfr=(1, 0.6, 0))}, "found a tfr of 0"),
        ({"population": make.population(open_age=60)}, "expected 65 or more"),
        ({"population": make.population(size=0)}, "found nobody"),
        ({"base_error": -1}, "base_error"),
        ({"last_year": 2300}, "last_year"),
    ],
)
def test_refusals(changes, words):
    with pytest.raises(pk.DataError, match=words):
        forecast(**changes)


def regions(shares=(0.9, 0.09, 0.01)):
    nation = forecast(**paths()).totals
    return join(
        *(
            pd.DataFrame({"area": name, "year": nation["year"], "population": s * nation["median"]})
            for name, s in zip("abc", shares, strict=True)
        )
    )


def test_a_region_has_the_nations_doubt_and_more_the_smaller_it_is():
    result = forecast(**paths(), regions=regions())
    assert result.regions["median"].to_numpy() == pytest.approx(regions()["population"].to_numpy())
    first, last = (width(result.regions.query(f"year == {year}")) for year in (2015, 2045))
    assert first == pytest.approx(width(result.totals)[0])
    assert 0.97 * width(result.totals)[-1] < last[0] < last[1] < last[2]


def test_regions_must_be_the_whole_nation():
    with pytest.raises(pk.DataError, match="give the rest of the country"):
        forecast(regions=regions((0.5, 0.2, 0.1)))
    with pytest.raises(pk.DataError, match="expected the base year, 2015"):
        forecast(regions=regions().query("year > 2015"))
    assert "they were scaled by up to" in said(regions=regions())


def test_a_region_that_lacks_a_sex_in_one_year_is_refused():
    half = regions().assign(population=regions()["population"] / 2)
    by_sex = pd.concat([half.assign(sex="female"), half.assign(sex="male")], ignore_index=True)
    with pytest.raises(pk.DataError, match=r"regions: found no rows for .*2045, male"):
        forecast(regions=by_sex.iloc[:-1])


def test_an_offices_tfr_must_be_within_the_models_reach():
    for tfr in (0, 0.01, 0.49):
        with pytest.raises(pk.DataError, match=rf"a tfr of {tfr} \(period 2040.* 0.5 or more"):
            forecast(**paths(tfr))
    assert level(forecast(**paths(0.5)), "tfr")["median"].iloc[-1] == pytest.approx(0.5)
