from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

import popkit as pk
from popkit.handbook.cli import main
from tests import invented
from tests.invented import join

YEARS = range(2000, 2015)
TFR = np.array([5.2, 5, 4.9, 4.5, 4.4, 3.6, 4.6, 4, 3.8, 3.5, 3.4, 3.3, 3, 2.9, 2.9])


def history(level=3.0, **keys):
    """A census of mid-2015 after falling mortality and later births, and the rates of each step."""
    steps = list(enumerate(YEARS))
    deaths = join(*(invented.mortality(n=1, level=level * 0.95**i, year=y) for i, y in steps))
    births = join(*(invented.fertility(TFR[i], n=1, peak=25 + i / 3, year=y) for i, y in steps))
    people = pk.project(invented.population(n=1, year=2000), deaths, births, last_year=2015)
    # The step from mid-2000 to mid-2001 is centred on 2001.0.
    rates = [t.rename(columns={"year": "date"}).eval("date = date + 1.0") for t in (deaths, births)]
    census = people.population.query("year == 2015")
    return [table.assign(**keys) for table in (census, *rates)]


CENSUS, DEATHS, BIRTHS = history()


@pytest.mark.parametrize("level", [1, 8])
def test_it_undoes_a_projection(level):
    census, deaths, births = history(level)
    found = pk.reverse_survival(census, deaths, births.eval("asfr = asfr / 3")).levels
    assert found["date"].tolist() == [year + 1 for year in YEARS]
    assert np.allclose(found["tfr"], TFR)


def test_five_year_groups_and_rates_of_three_dates_give_the_means():
    dates = (2003, 2008, 2013)
    deaths = join(*(invented.mortality(level=3 * 0.95 ** (d - 2001), date=d) for d in dates))
    births = join(*(invented.fertility(peak=25 + (d - 2001) / 3, date=d) for d in dates))
    result = pk.reverse_survival(pk.group_ages(CENSUS), deaths, births)
    assert result.levels["date"].tolist() == list(dates)
    assert np.allclose(result.levels["tfr"], TFR.reshape(3, 5).mean(axis=1), rtol=0.015)
    pd.testing.assert_frame_equal(result.levels, result.means)


def test_children_in_single_ages_and_adults_in_groups():
    mixed = join(CENSUS.query("age < 15"), pk.group_ages(CENSUS).query("age >= 15"))
    assert np.allclose(pk.reverse_survival(mixed, DEATHS, BIRTHS).levels["tfr"], TFR, rtol=0.005)


def test_missed_children_lower_their_own_years_and_an_even_undercount_does_nothing():
    short = CENSUS.eval("population = 0.7 * population * (1 - 0.1 * (age < 2))")
    found = pk.reverse_survival(short, DEATHS, BIRTHS).levels["tfr"]
    assert np.allclose(found / TFR, [1] * 13 + [0.9] * 2)


def test_areas_have_their_own_rates_and_age_groups():
    north, south = history(area="north"), history(8, area="south")
    south[0] = pk.group_ages(south[0])
    both = [join(*pair).sample(frac=1, random_state=0) for pair in zip(north, south, strict=True)]
    apart = join(*(pk.reverse_survival(*tables).cohorts for tables in (north, south)))
    pd.testing.assert_frame_equal(pk.reverse_survival(*both).cohorts, apart)


def test_two_censuses_are_kept_apart_and_averaged_where_they_meet():
    earlier = invented.population(n=1, year=2010)
    result = pk.reverse_survival(join(earlier, CENSUS), DEATHS, BIRTHS)
    assert len(result.cohorts) == 30 and len(result.levels) == 20
    meeting = result.cohorts.query("reference_date == 2005")["tfr"]
    assert result.levels.query("date == 2005")["tfr"].item() == pytest.approx(meeting.mean())


def test_only_rates_of_about_the_same_date_are_compared():
    low = BIRTHS.eval("asfr = 0.8 * asfr")
    assert np.allclose(pk.reverse_survival(CENSUS, DEATHS, low).comparison["difference_pct"], 25)
    latest = low.query("date == 2015")
    assert pk.reverse_survival(CENSUS, DEATHS, latest).comparison["age"].tolist() == [0, 1, 2, 3]
    assert pk.reverse_survival(CENSUS, DEATHS, latest.drop(columns="date")).comparison.empty


def test_the_census_date_moves_the_estimates():
    found = pk.reverse_survival(CENSUS, DEATHS, BIRTHS, census_date="2015-03-31").levels
    assert found["date"].max() == pytest.approx(2014.747)


def test_an_empty_area_takes_nothing_from_the_rest():
    camp = CENSUS.eval("population = population * (age < 10)").assign(area="camp")
    areas = join(CENSUS.assign(area="town"), CENSUS.assign(area="islet", population=0.0), camp)
    with pytest.warns(pk.AdjustmentWarning, match=r"30 estimates were left out.*camp; islet"):
        found = pk.reverse_survival(areas, DEATHS, BIRTHS).levels
    assert set(found["area"]) == {"town"} and np.allclose(found["tfr"], TFR)


@pytest.mark.parametrize(
    ("census", "deaths", "message"),
    [
        (CENSUS.eval("population = population / 1000"), DEATHS, "fewer than 100 children"),
        (CENSUS, invented.mortality(), "no dates, so it was held"),
        (CENSUS, invented.mortality(year=2015), "held for up to 14 years"),
        (CENSUS, DEATHS.query("sex == 'male'").assign(sex="both"), "table for both sexes"),
        (CENSUS, join(*(invented.mortality(60, year=y) for y in (2000, 2015))), "ends at 60"),
    ],
)
def test_what_is_assumed_is_reported(census, deaths, message):
    with pytest.warns(pk.AdjustmentWarning, match=message):
        pk.reverse_survival(census, deaths, BIRTHS)


@pytest.mark.parametrize(
    ("census", "date", "message"),
    [
        (CENSUS.drop(columns="year"), None, "census_date: found none"),
        (CENSUS, 2011.4, "agree with the population's year"),
        (join(CENSUS, CENSUS.assign(year=2005)), 2015.2, "several censuses"),
        (CENSUS.query("sex == 'female'"), None, "one sex alone"),
        (CENSUS.query("sex == 'female'").assign(sex="both"), None, "the two together"),
        (CENSUS.query("age <= 60"), None, "expected 65 or more"),
        (CENSUS.query("age % 10 == 0"), None, "found the age groups 0-9"),
        (CENSUS.query("age >= 10"), None, "found the age groups 10"),
        (CENSUS.eval("population = population * (age < 10)"), None, "no women"),
    ],
)
def test_what_the_method_cannot_use_is_refused(census, date, message):
    with pytest.raises(pk.DataError, match=message):
        pk.reverse_survival(census, DEATHS, BIRTHS, census_date=date)


@pytest.mark.filterwarnings("ignore::popkit.AdjustmentWarning")
def test_a_low_open_group_can_be_extended_as_advised():
    low = CENSUS.assign(age=CENSUS["age"].clip(upper=60))
    low = low.groupby(["year", "sex", "age"], as_index=False).sum()
    extended = pk.extend_population(low, invented.mortality(n=1, level=1.5))
    assert np.allclose(pk.reverse_survival(extended, DEATHS, BIRTHS).levels["tfr"], TFR, rtol=0.01)


@pytest.mark.filterwarnings("ignore::popkit.AdjustmentWarning")
def test_a_national_projection_of_the_past_takes_the_levels():
    levels = pk.reverse_survival(CENSUS, DEATHS, BIRTHS).means
    base = invented.population(year=2000), invented.mortality(), invented.fertility()
    result = pk.project_national(*base, invented.e0({2000: 76}), levels, last_year=2015)
    assert np.allclose(pk.fertility_levels(result.fertility)["tfr"], levels["tfr"])


@pytest.mark.parametrize("table", ["levels", "means"])
def test_the_chapters_that_project_fertility_read_what_it_writes(
    table, tmp_path, monkeypatch, no_kernel
):
    monkeypatch.chdir(tmp_path)
    files = {"census": CENSUS, "deaths": DEATHS, "pattern": invented.fertility(year=2015)}
    for name, given in files.items():
        given.to_csv(f"{name}.csv", index=False)
    for command in [
        "reverse_survival -p population census.csv -p mortality deaths.csv"
        " -p fertility pattern.csv -p census_date 2015-03-31 --out a",
        f"logistic_tfr -p levels a/tables/{table}.csv -p last_period 2030 --out b",
        f"gompertz_fertility -p fertility pattern.csv -p levels a/tables/{table}.csv --out c",
    ]:
        result = CliRunner().invoke(main, ["run", *command.split()], catch_exceptions=False)
        assert result.exit_code == 0, result.stderr
    found, path, rates = (
        Path(f"{f}.csv") for f in (f"a/tables/{table}", "b/tables/levels", "c/tables/fertility")
    )
    assert 1.7 < pk.read(path, "levels")["tfr"].iloc[-1] < TFR.min()
    made = pk.fertility_levels(pk.read(rates, "fertility"))
    assert np.allclose(made["tfr"], pk.read(found, "levels")["tfr"])


def test_a_great_excess_of_men_is_taken_for_migration_but_not_in_a_hamlet():
    camp = CENSUS.eval("population = population * (1 + (sex == 'male') * (age >= 20))")
    hamlet = camp.eval("population = population / 10_000")
    areas = join(CENSUS.assign(area="a"), camp.assign(area="b"), hamlet.assign(area="c"))
    with pytest.warns(pk.AdjustmentWarning) as said:
        pk.reverse_survival(areas, DEATHS, BIRTHS)
    assert "aged 20-49 (b, date 2015.5), which points to heavy migration" in str(said[0].message)
