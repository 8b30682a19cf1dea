"""Headers whose words could mean two things. The figures are invented."""

import pytest

import popkit as pk
from tests.files.written import PEOPLE, lines, rate_lines, same, told


def three(*names):
    """Three populations side by side. The second is `PEOPLE`."""
    rows = lines("{age};1{m};1{f};{m};{f};2{m};2{f}")
    return f";{';;'.join(names)};\nEdad;H;M;H;M;H;M\n{rows}"


@pytest.mark.parametrize("middle", ["Central", "Principal", "Medium"])
def test_a_name_between_two_scenarios_is_a_scenario(read, middle):
    with pytest.raises(pk.DataError, match=f"has the scenarios high, {middle.lower()}, low"):
        read(three("High", middle, "Low"))
    same(read(three("High", middle, "Low"), where={"scenario": middle}), PEOPLE)


@pytest.mark.parametrize("name", ["Alta", "Central", "Todos Santos", "All Saints"])
def test_a_name_between_two_areas_is_an_area(read, name):
    table = read(three("Oslo", name, "Bergen"))
    same(table[table["area"] == name], PEOPLE.assign(area=name))


@pytest.mark.parametrize("corner", ["Hijos", "Número de hijos", ""])
def test_parities_down_and_ages_across(read, corner):
    ages = range(15, 50, 5)
    rows = [[corner, *(f"{x}-{x + 4}" for x in ages)]]
    rows += [[str(n), *(str(100 * x + n) for x in ages)] for n in range(4)]
    table = read("\n".join(map(";".join, rows)), "parities")
    assert len(table) == 28
    assert (table["women"] == 100 * table["age"] + table["parity"]).all()


@pytest.mark.parametrize(("last", "is_told"), [("1-4", True), ("1 y más", False)])
@pytest.mark.parametrize(
    "text",
    [
        "Defunciones\nAño;Total;Menores de 1;{}\n2018;150;100;50\n",
        "Año;Edad;Defunciones\n2018;Total;150\n2018;0;100\n2018;{};50\n",
    ],
)
def test_the_total_of_childrens_deaths_is_not_all_deaths_in_silence(read, text, last, is_told):
    table, said = told(read, text.format(last), "components")
    assert table["deaths"].tolist() == [150]
    assert ("its only ages are" in said) == is_told


def test_a_long_file_that_starts_with_the_children_is_not_of_children(read):
    ages = {"Total": 9, "0": 1, "1-4": 2, "5+": 6}
    rows = (f"{year};{age};{n}\n" for age, n in ages.items() for year in range(2000, 2025))
    table, said = told(read, "Año;Edad;Defunciones\n" + "".join(rows), "components")
    assert (table["deaths"].tolist(), said) == ([9] * 25, "")


@pytest.mark.parametrize("head", ["e0 H;e0 M", "e0_M;e0_F", "EVH;EVM", "EVM;EVF", "e0 (V);e0 (M)"])
def test_an_initial_after_a_measure_is_told_by_its_fellow(read, head):
    table = read(f"Año;{head}\n2020;68;74\n", "levels")
    assert table.set_index("sex")["e0"].to_dict() == {"male": 68, "female": 74}


def test_an_initial_before_an_age(read):
    head = ";".join(f"{sex[0].upper()}{age}" for sex, age in PEOPLE[["sex", "age"]].to_numpy())
    row = ";".join(map(str, PEOPLE["population"]))
    same(read(f"Area;Total;{head}\nRugby;100690;{row}\n"), PEOPLE.assign(area="Rugby"))


@pytest.mark.parametrize(
    ("head", "row", "columns"),
    [("Women;Births", "900;70", {}), ("Mujeres;Hombres", "30;40", {"measure": "births"})],
)
def test_women_beside_births_are_no_daughters(read, head, row, columns):
    table = read(f"Age;{head}\n" + rate_lines("{age};" + row), "births", **columns)
    assert table["births"].sum() == 7 * 70


def test_two_rows_that_are_one_phrase(read):
    head = "Idade;Mulheres;Filhos tidos;\n;;Nascidos vivos;Nascidos mortos\n"
    table = read(head + rate_lines("{age};900;70;3"), "children")
    assert table.drop(columns="age").iloc[0].to_dict() == {"women": 900, "children_ever_born": 70}


def test_the_wider_place_is_the_parent(read):
    table = read("NOM_ENT;NOM_MUN;Edad;H;M\n" + lines("Colima;Armería;{age};{m};{f}"))
    same(table, PEOPLE.assign(parent="Colima", area="Armería"))


def test_the_year_of_the_origin_is_not_the_tables(read):
    head = "Provincia en 2005;Total;Provincia en 2010;\n;;Azuay;Loja\n"
    table, said = told(
        read, head + "Azuay;62;50;12\nLoja;47;7;40\n", "origins", columns={"A": "origin"}
    )
    assert (set(table), table["population"].sum(), said) == (
        {"area", "origin", "population"},
        109,
        "",
    )


def test_a_stated_level_may_have_ages_in_its_header(read):
    table = read("Year;Rate of women 15-49\n2020;2.5\n", "levels", columns={"B": "tfr"})
    assert table["tfr"].tolist() == [2.5]


@pytest.mark.parametrize(
    "text",
    [
        "Indicador;2000-;2005-\n;2005;2010\nNacimientos;150;160\n",
        "Indicador;2000;2005\n;2005;2010\nNacimientos;150;160\n",
    ],
)
def test_a_period_in_two_cells(read, text):
    assert read(text, "components").to_dict("list") == {
        "period": [2000, 2005],
        "births": [150, 160],
    }


@pytest.mark.parametrize(
    "head", ["Emigraciones por edad\nEdad;H;M;Total;%\n", "Edad;Entradas;;Salidas;\n;H;M;H;M\n"]
)
def test_gross_flows_are_not_net_migration(read, head):
    with pytest.raises(pk.DataError, match=r"expected (net_migrants|arrivals less departures)"):
        read(head + lines("{age};{m};{f};{t};{t}"), "migration")


def test_the_margins_of_a_matrix_are_no_origins(read):
    text = "Destino/Origen;Azuay;Loja;Inmigrantes;Emigrantes\nAzuay;50;12;12;7\nLoja;7;40;7;12\n"
    assert read(text, "origins")["population"].sum() == 109


@pytest.mark.parametrize("head", ["Azuay;Loja;Arrivals from overseas", "Azuay;Loja;Exterior"])
def test_a_matrix_keeps_its_column_for_abroad(read, head):
    text = f"Destino/Origen;{head}\nAzuay;50;12;3\nLoja;7;40;5\n"
    assert read(text, "origins")["population"].sum() == 117
