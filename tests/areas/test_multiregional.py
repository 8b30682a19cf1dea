"""The multiregional projection, on invented regions and beside a textbook's."""

import numpy as np
import pandas as pd
import pytest

import popkit as pk
from popkit import project_multiregional
from popkit.tables.catalogue import shipped
from tests import invented
from tests.invented import join

pytestmark = pytest.mark.filterwarnings("ignore::popkit.AdjustmentWarning")
NAMES = ["a", "b", "c"]
RATES = np.array([[0, 0.03, 0.002], [0.01, 0, 0.05], [0.02, 0, 0]])
"""From the column's region to the row's."""


def country(n=5, alike=False):
    return {
        "population": join(
            *(
                invented.population(n=n, size=s, area=a)
                for a, s in zip(NAMES, (1, 0.3, 0.05), strict=True)
            )
        ),
        "mortality": join(
            *(
                invented.mortality(n=n, level=1 if alike else v, area=a)
                for a, v in zip(NAMES, (1, 1.5, 0.8), strict=True)
            )
        ),
        "fertility": join(
            *(
                invented.fertility(2 if alike else v, n=n, area=a)
                for a, v in zip(NAMES, (2, 3.5, 1.5), strict=True)
            )
        ),
    }


def profile(age):
    return 0.3 + 2 * np.exp(-(((age - 20) / 8) ** 2))


def rates(n=5):
    pairs = pd.DataFrame(
        [(NAMES[o], NAMES[d], RATES[d, o]) for d, o in np.argwhere(RATES)],
        columns=["origin", "area", "rate"],
    )
    table = pairs.merge(invented.population(n=n)[["sex", "age"]], how="cross")
    return table.assign(
        rate=table["rate"]
        * profile(table["age"] // 5 * 5)
        * np.where(table["sex"] == "male", 1.2, 1)
    )


def project(n=5, alike=False, last_year=2035, **changes):
    return project_multiregional(**country(n, alike) | changes, last_year=last_year)


def people(result):
    return result.population["population"].to_numpy()


def nation(table):
    return table.groupby(["year", "sex", "age"], as_index=False)["population"].sum()


ABROAD = pd.DataFrame({"area": NAMES, "net_migration_rate": [3, -8, 0]})


def test_without_moves_the_regions_are_projected_apart():
    apart = pk.project(**country(), migration=ABROAD, last_year=2035)
    found = project(moves=rates().assign(rate=0), migration=ABROAD)
    pd.testing.assert_frame_equal(found.population, apart.population)
    assert found.flows.empty


@pytest.mark.parametrize("n", [1, 5])
def test_moves_between_like_regions_leave_the_nation_as_it_was(n):
    apart = pk.project(**country(n, alike=True), last_year=2035).population
    found = project(n, alike=True, moves=rates(n)).population
    pd.testing.assert_frame_equal(nation(found), nation(apart))


@pytest.mark.parametrize("n", [1, 5])
def test_the_accounts_balance_and_the_net_migrants_give_the_same_projection(n):
    result = project(n, moves=rates(n), migration=ABROAD)
    events, time = result.components, "period" if n == 5 else "year"
    sizes = result.population.groupby(["area", "year", "sex"])["population"].sum()
    assert np.allclose(
        events.eval("births - deaths + net_migrants"),
        sizes.groupby(["area", "sex"]).diff().dropna(),
    )
    assert np.allclose(
        events.eval("arrivals - departures + international_migrants"), events["net_migrants"]
    )
    for key, column in (("area", "arrivals"), ("origin", "departures")):
        assert np.allclose(
            result.flows.groupby([key, time])["migrants"].sum(),
            events.groupby(["area", time])[column].sum(),
        )
    again = pk.project(**country(n), migration=result.migration, last_year=2035)
    assert np.allclose(people(again), people(result))


def test_a_cohort_ends_where_simulated_people_do():
    """Women aged 15-19, who move from week to week at the rates of their age and region."""
    rng, size = np.random.default_rng(0), 200_000
    where, age = rng.choice(3, size, p=np.array([1, 0.3, 0.05]) / 1.35), rng.uniform(15, 20, size)
    start, reach = where.copy(), RATES.cumsum(axis=0).T
    for tick in np.arange(0.025, 5, 0.05):
        chance = rng.random(size) / (0.05 * profile((age + tick) // 5 * 5))
        moving = np.flatnonzero(chance < reach[where, -1])
        where[moving] = (chance[moving, None] < reach[where[moving]]).argmax(axis=1)
    found = project(alike=True, moves=rates(), last_year=2020).population
    cohort = found.query("year == 2020 and sex == 'female' and age == 20")["population"]
    assert np.allclose(cohort / cohort.sum(), np.bincount(where) / size, atol=0.003)
    assert np.abs(np.bincount(where) - np.bincount(start)).max() > 0.1 * size


def test_yearly_steps_agree_with_five_year_ones():
    singles = country(1)
    groups = project(moves=rates(), population=pk.group_ages(singles["population"])).population
    for table in (rates(1), rates()):
        yearly = project(1, moves=table).population
        ends = (
            t.query("year == 2035").groupby("area")["population"].sum() for t in (yearly, groups)
        )
        assert np.allclose(*ends, rtol=0.01)
    assert np.allclose(people(project(moves=rates(1))), people(project(moves=rates())))


def counts(**keys):
    table = rates().merge(
        country()["population"].rename(columns={"area": "origin"}).drop(columns="year")
    )
    return table.assign(migrants=table.pop("rate") * table.pop("population"), **keys)


def test_counts_of_a_year_of_several_or_of_a_period_give_their_rates():
    expected = people(project(moves=rates()))
    half = counts(year=2014).eval("migrants = migrants / 2")
    for table in (
        counts(),
        counts(period=2010).eval("migrants = 5 * migrants"),
        join(half, half.assign(year=2015).eval("migrants = 3 * migrants")),
    ):
        assert np.allclose(people(project(moves=table.sample(frac=1, random_state=0))), expected)


def test_the_flows_of_a_step_can_be_given_back_as_moves():
    flows = project(moves=rates().eval("rate = rate / 10"), last_year=2020).flows
    flows = flows.query("migrants > 500")
    again = project(moves=flows, last_year=2020).flows.merge(flows, on=["area", "origin"])
    assert len(again) > 2 and np.allclose(again["migrants_x"], again["migrants_y"], rtol=0.1)


def test_rates_hold_from_each_date_to_the_next():
    table = join(rates().assign(year=2018), rates().assign(year=2025, rate=0))
    assert set(project(moves=table).flows["period"]) == {2015, 2020}


def test_a_flow_without_ages_keeps_its_total_and_moves_the_young():
    table = pd.DataFrame({"origin": ["a"], "area": "b", "migrants": 1000})
    with pytest.warns(pk.AdjustmentWarning, match="Rogers and Castro"):
        result = project(1, moves=table, last_year=2016)
    assert result.flows["migrants"].item() == pytest.approx(1000, rel=0.02)
    assert result.migration.loc[result.migration["net_migrants"].idxmax(), "age"] in range(19, 26)


def test_a_table_that_ends_young_moves_nobody_older():
    found = project(moves=rates().query("20 <= age <= 25")).migration
    assert set(found.query("abs(net_migrants) > 1e-6")["age"]) == {20, 25, 30}


def census(year=2020):
    """The answers that a census would get: each region's people, projected alone."""
    base, answers = country()["population"], []
    for origin in NAMES:
        own = base.assign(population=base["population"] * (base["area"] == origin))
        found = project(
            population=own, moves=rates(), last_year=year, open_group="stationary"
        ).population
        answers.append(found.query("year == @year and age >= 5").assign(origin=origin))
    return join(*answers)


def test_a_census_gives_back_the_moves_that_made_it():
    truth = project(moves=rates()).population
    with pytest.warns(pk.AdjustmentWarning, match="nobody under 5"):
        found = project(residence=census()).population
    counted = truth.eval("age >= year - 2015")
    assert np.allclose(found["population"][counted], truth["population"][counted])
    assert np.allclose(found["population"], truth["population"], rtol=0.02)


def test_stayers_who_are_left_out_come_from_the_base():
    answers = census()
    abroad = answers.query("origin == 'a'").assign(origin="Peru")
    base = project(moves=rates(), last_year=2020, open_group="stationary").population.query(
        "year == 2020"
    )
    base = base.assign(
        population=base["population"].to_numpy()
        + base[["area", "sex", "age"]].merge(abroad, how="left")["population"].fillna(0).to_numpy()
    )
    expected = project(population=base, residence=answers)
    with pytest.warns(pk.AdjustmentWarning, match="no stayers in a, b, c"):
        found = project(population=base, residence=join(answers.query("area != origin"), abroad))
    assert np.allclose(people(found), people(expected))


def test_raked_regions_add_up_and_balance():
    whole = nation(pk.project(**country(), migration=ABROAD, last_year=2035).population)
    whole["population"] *= 1.02
    with pytest.warns(pk.AdjustmentWarning, match="raked to control_totals"):
        result = project(moves=rates(), control_totals=whole)
    pd.testing.assert_frame_equal(nation(result.population), whole)
    sizes = result.population.groupby(["area", "year", "sex"])["population"].sum()
    change = result.components.eval("births - deaths + net_migrants + adjustment")
    assert np.allclose(change, sizes.groupby(["area", "sex"]).diff().dropna())


def test_an_empty_region_is_settled_and_nobody_is_negative():
    base = country()["population"]
    base.loc[base["area"] == "c", "population"] = 0
    leaving = pd.DataFrame({"area": NAMES, "net_migrants": [0, -1e6, 0]})
    for table in (rates().eval("rate = 3 * rate"), counts()):
        result = project(population=base, moves=table, migration=leaving)
        assert people(result).min() >= 0
        assert result.population.query("area == 'c' and year == 2035")["population"].min() > 0


def test_beside_willekens_and_rogers():
    """Their table is of women and daughters, so the men are a copy. Their life table supposes that
    deaths are even within a group, and their open group drops those who are already in it."""
    given = shipped("textbook/yugoslavia_1961").rename(columns={"region": "area"})
    m = given["deaths"] / given["population"]
    p = (1 - 2.5 * m) / (1 + 2.5 * m)
    lx = 1e5 * p.groupby(given["area"]).cumprod() / p
    table = given.assign(lx=lx, Lx=(2.5 * lx * (1 + p)).where(given["age"] < 85, lx / m))
    table = table.merge(pd.Series(["female", "male"], name="sex"), how="cross")
    young = table.query("age == 0")
    yearly = young["Lx"] * young["deaths"] / young["population"] / 5
    infants = young.assign(Lx=young["lx"] - yearly / 2)
    children = young.assign(age=1, lx=young["lx"] - yearly, Lx=young["Lx"] - infants["Lx"])
    other = dict(zip(given["area"].unique(), given["area"].unique()[::-1], strict=True))
    found = project_multiregional(
        table[["area", "sex", "age", "population"]],
        join(infants, children, table.query("age > 0"))[["area", "sex", "age", "lx", "Lx"]],
        given.eval("asfr = 2 * births / population").query("10 <= age <= 50"),
        moves=table.assign(
            origin=table["area"], area=table["area"].map(other), migrants=table["out_migrants"]
        ),
        base_year=1961,
        last_year=2001,
        sex_ratio_at_birth=1,
    ).population
    printed = shipped("textbook/yugoslavia_projected").rename(columns={"region": "area"})
    pairs = found.merge(printed.query("age < 85"), on=["area", "year", "age"])
    assert len(pairs) == 2 * 2 * 3 * 17
    # Their movers die at the destination's rates for half a step, which shows most at 80-84.
    error = (pairs["population_x"] / pairs["population_y"] - 1).abs()
    assert error[pairs["age"] < 80].max() < 0.001 and error.max() < 0.0015


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({}, "neither"),
        ({"moves": rates(), "residence": rates()}, "both"),
        ({"moves": rates().replace({"c": "Peru"})}, "Peru.*go in migration"),
        ({"moves": rates().query("age % 15 == 0")}, "none missing between"),
        ({"moves": rates().query("sex == 'male'")}, "expected female and male"),
        ({"moves": counts().eval("migrants = 20 * migrants")}, "leaves each year"),
        ({"residence": pd.DataFrame({"area": ["a"], "origin": "z", "population": 1})}, "origins z"),
        ({"residence": pd.DataFrame({"area": NAMES, "origin": "a", "population": 9})}, "by age"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(pk.DataError, match=message):
        project(**changes)


@pytest.mark.parametrize(
    ("text", "column", "value"),
    [
        (
            "Origen;Destino;Emigrantes\nNorte;Sur;1.200\nSur;Norte;800\nEste;Sur;12.500\n",
            "migrants",
            1200,
        ),
        (
            "Origen;Destino;Tasa de migración (por mil)\nNorte;Sur;1,2\nSur;Norte;0,8\n",
            "rate",
            0.0012,
        ),
        (
            "Migrantes por año\nOrigen / Destino;Norte;Sur;Este;Total\n"
            "Norte;-;120;40;160\nSur;30;-;15;45\nEste;5;8;-;13\nTotal;35;128;55;218\n",
            "migrants",
            120,
        ),
        (
            "Tasas de emigración por mil\nDestino / Origen;Norte;Sur;Este\n"
            "Norte;;12,0;4,0\nSur;3,5;;1,5\nEste;0,5;0,8;\n",
            "rate",
            0.0035,
        ),
    ],
)
def test_a_spanish_spreadsheet_of_moves_reads(tmp_path, text, column, value):
    (path := tmp_path / "traslados.csv").write_text(text, encoding="cp1252")
    assert (
        pk.read(path, "moves").query("origin == 'Norte' and area == 'Sur'")[column].item() == value
    )


@pytest.mark.parametrize("kind", [int, float, str])
@pytest.mark.parametrize("name", ["population", "mortality", "moves"])
def test_codes_match_however_a_table_holds_them(name, kind):
    def coded(table, kind):
        codes = {area: kind(101 + i) for i, area in enumerate(NAMES)}
        return table.assign(**{c: table[c].map(codes) for c in ("area", "origin") if c in table})

    tables = country() | {"moves": rates()}
    found = project(**{n: coded(t, kind if n == name else int) for n, t in tables.items()})
    assert np.allclose(found.population["population"], project(**tables).population["population"])
