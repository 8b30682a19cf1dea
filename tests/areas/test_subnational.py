import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings

import popkit as pk
from popkit.tables.catalogue import shipped
from tests import invented
from tests.invented import join
from tests.strategies import shuffled

pytestmark = pytest.mark.filterwarnings("ignore::popkit.AdjustmentWarning")

# Three levels of uneven depth, with a town named like its province and two of one name.
TOWNS = [("Alta", "Alta"), ("Cruz", "Alta"), ("Cruz", "Baja"), ("Sola", "Baja"), ("Isla", "Nation")]
PROVINCES = pd.DataFrame({"area": ["Alta", "Baja", "West"], "parent": ["West", "West", "Nation"]})
E0 = invented.e0({2015: 76, 2030: 79}, area="Nation")
TFR = invented.levels("tfr", {2015: 2.6, 2030: 2.0}, area="Nation")
BASE = {"mortality": invented.mortality(), "fertility": invented.fertility(), "last_year": 2035}
NATION = pk.project(invented.population(), **BASE).population


def towns():
    table = join(*(invented.population(size=0.2, area=a, parent=p) for a, p in TOWNS))
    table["population"] *= np.random.default_rng(0).uniform(0.7, 1.3, len(table))
    return table


def subnational(**changes):
    inputs = BASE | {
        "population": towns(),
        "mortality_levels": E0,
        "fertility_levels": join(TFR, PROVINCES.assign(period=2015, tfr=[3.9, 2.6, 2.6])),
        "control_totals": NATION,
    }
    return pk.project_subnational(**inputs | changes)


def cells(table, *areas):
    chosen = table.merge(pd.DataFrame(areas, columns=["area", "parent"])) if areas else table
    return chosen.groupby(["year", "sex", "age"])["population"].sum()


def test_nicaraguas_departments():
    names = [
        "department_base_population",
        "base_mortality",
        "region_fertility",
        "area_mortality_levels",
    ]
    names += ["area_fertility_levels", "area_migration"]
    result = pk.project_subnational(
        *(shipped(f"nicaragua/{name}") for name in names),
        control_totals=shipped("nicaragua/population"),
        migration_pattern=shipped("nicaragua/migration_pattern"),
        last_year=2025,
    )
    pairs = result.adjustment.merge(shipped("nicaragua/department_totals"), on=["area", "year"])
    assert len(pairs) == 85 and pairs.eval("abs(population_x / population_y - 1)").max() < 0.012
    levels = result.mortality_levels.merge(
        shipped("nicaragua/area_mortality"), on=["area", "period", "sex"]
    )
    assert len(levels) == 176 and levels.eval("abs(imr_x - imr_y)").max() < 0.006


@pytest.mark.parametrize("raking", ["direct", "by_level"])
@pytest.mark.parametrize("whole_persons", [False, True])
def test_the_parts_add_up_in_every_table(raking, whole_persons):
    control = NATION.round() if whole_persons else NATION
    result = subnational(raking=raking, whole_persons=whole_persons, control_totals=control)
    for table in (result.population, result.annual, result.single_ages):
        assert np.allclose(cells(table, *TOWNS[:2]), cells(table, ("Alta", "West")), rtol=1e-12)
        assert np.allclose(cells(table, *TOWNS[:4]), cells(table, ("West", "Nation")), rtol=1e-12)
        assert (table["population"].dtype == "int64") == whole_persons and table[
            "population"
        ].min() >= 0
    assert np.allclose(cells(result.population, *TOWNS), cells(control), rtol=1e-12)
    nations = cells(pk.split_ages(pk.interpolate_years(control)))
    assert np.allclose(
        cells(result.single_ages, *TOWNS), nations, rtol=1e-9, atol=2 * whole_persons
    )
    assert np.allclose(pk.group_ages(result.single_ages)["population"], result.annual["population"])
    assert np.allclose(
        result.annual.query("year % 5 == 0")["population"], result.population["population"]
    )


def test_a_control_with_its_own_single_ages_is_met():
    control = pk.project(invented.population(n=1), **BASE).population
    assert np.allclose(
        cells(subnational(control_totals=control).single_ages, *TOWNS), cells(control)
    )


def test_the_components_and_the_adjustment_balance():
    result = subnational(
        migration=pd.DataFrame({"area": ["West", "Isla"], "net_migration_rate": [-5, 9]})
    )
    sizes = (
        result.population.groupby(["area", "parent", "sex", "year"])["population"].sum().unstack()
    )
    events = result.components.set_index(["area", "parent", "sex", "period"])
    assert np.allclose(
        events.eval("births - deaths + net_migrants + adjustment").unstack(),
        sizes.diff(axis=1).iloc[:, 1:],
    )
    assert (events.loc["Sola", "net_migrants"] < 0).all() and events["adjustment"].abs().max() > 100


def test_without_a_control_each_area_is_its_own_national_projection():
    alone = pk.project_national(
        towns().query("area == 'Isla'").drop(columns=["area", "parent"]),
        mortality_levels=E0,
        fertility_levels=TFR,
        **BASE,
    )
    result = subnational(control_totals=None)
    assert np.allclose(cells(result.population, ("Isla", "Nation")), cells(alone.population))
    assert np.allclose(result.adjustment["adjustment_pct"], 0)


@pytest.mark.parametrize(("year", "ratios"), [(None, [1.5] * 4), (2030, [1.5, 1.3, 1.1, 1])])
def test_a_differential_is_kept_or_converges_and_is_handed_down(year, ratios):
    tfr = subnational(convergence_year=year).fertility_levels
    town, nation = tfr.query("area == 'Cruz' and parent == 'Alta'"), tfr.query("area == 'Nation'")
    assert np.allclose(town["tfr"].to_numpy() / nation["tfr"], ratios)


def test_an_areas_own_path_stands():
    path = invented.e0({2015: 70, 2020: 74, 2025: 73, 2030: 75}, area="Sola")
    found = subnational(mortality_levels=join(E0, path)).mortality_levels.merge(
        path, on=["area", "period", "sex"]
    )
    assert len(found) == 8 and np.allclose(found["e0_x"], found["e0_y"])


def test_infant_mortality_alone_gives_a_life_table():
    differential = invented.levels("imr", {2015: 50}, sex="both", area="Baja")
    found = subnational(mortality_levels=join(E0, differential)).mortality_levels.query(
        "period == 2015"
    )
    town, nation = (found[found["area"] == area] for area in ("Sola", "Nation"))
    assert np.average(town["imr"], weights=[100, 105]) == pytest.approx(50)
    assert (town["e0"].to_numpy() < nation["e0"] - 3).all()


@settings(max_examples=4)
@given(shuffled(towns()))
def test_row_order_does_not_matter(population):
    found = subnational(population=population, whole_persons=True)
    pd.testing.assert_frame_equal(found.single_ages, subnational(whole_persons=True).single_ages)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"migration": pd.DataFrame({"area": ["Slola"], "parent": "Baja", "net_migrants": 5})},
            "Slola.*no population",
        ),
        ({"migration": pd.DataFrame({"area": ["Cruz"], "net_migrants": 5})}, "add its parent"),
        ({"migration": pd.DataFrame({"area": ["Sola"], "net_migrants": 5})}, "no rows for"),
        ({"control_totals": NATION.query("year < 2035")}, "no rows for 2035"),
    ],
)
def test_tables_that_do_not_fit_the_areas_are_refused(changes, message):
    with pytest.raises(pk.DataError, match=message):
        subnational(**changes)


def test_a_control_in_thousands_is_refused():
    with pytest.raises(pk.DataError, match="Check the units"):
        subnational(control_totals=NATION.assign(population=NATION["population"] / 1000))


@pytest.mark.parametrize("kind", [int, float, str])
def test_a_parents_code_is_its_areas_though_an_empty_cell_made_it_a_float(kind):
    parts = [invented.population(size=0.5, area=kind(code), parent=1) for code in (101, 102)]
    levels = {"mortality_levels": E0.drop(columns="area"), "fertility_levels": TFR.assign(area=1)}
    found = subnational(population=join(invented.population(area=kind(1)), *parts), **levels)
    assert set(found.population["area"]) == {"101", "102"}
