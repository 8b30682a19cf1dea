"""Provinces and their districts in one table, with invented figures."""

import pytest

import popkit as pk
from tests.files.written import lines, told

DISTRICTS = {
    ("Asia", "Lima"): 110,
    ("Mala", "Lima"): 190,
    ("Ica", "Ica"): 450,
    ("Pisco", "Ica"): 250,
}
LAYOUTS = {
    "one list": "Lugar;Población\nLima;300\n Asia;110\n Mala;190\nIca;700\n Ica;450\n Pisco;250\n",
    "one list, under a total": (
        "Lugar;Población\nTotal;1000\nLima;300\nAsia;110\nMala;190\nIca;700\nIca;450\nPisco;250\n"
    ),
    "totals last": "Lugar;Población\nAsia;110\nMala;190\nLima;300\nIca;450\nPisco;250\nIca;700\n",
    "a stair": (
        "Departamento;Distrito;Población\n"
        "Lima;;300\n;Asia;110\n;Mala;190\nIca;;700\n;Ica;450\n;Pisco;250\n"
    ),
    "a stair of three": (
        "Departamento;Provincia;Distrito;Población\nLima;;;300\n;Cañete;;110\n;;Asia;110\n"
        ";Huaral;;190\n;;Mala;190\nIca;;;700\n;Sur;;700\n;;Ica;450\n;;Pisco;250\n"
    ),
    "totals at three levels": (
        "Departamento;Provincia;Distrito;Población\nLima;Total;Total;300\nLima;Cañete;Total;110\n"
        "Lima;Cañete;Asia;110\nLima;Huaral;Total;190\nLima;Huaral;Mala;190\nIca;Total;Total;700\n"
        "Ica;Sur;Total;700\nIca;Sur;Ica;450\nIca;Sur;Pisco;250\n"
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_lowest_areas_are_read_with_their_parents(read, layout):
    table, said = told(read, LAYOUTS[layout])
    assert table.set_index(["area", "parent"])["population"].to_dict() == DISTRICTS
    assert "adds up to" not in said


def test_a_row_that_is_there_twice_is_not_taken_for_a_parent(read):
    with pytest.raises(pk.DataError, match="appears twice"):
        read("Lugar;Población\nAsia;110\nAsia;110\nMala;190\nMala;190\n")


def test_an_area_that_is_the_sum_of_some_others_in_every_cell(read):
    rows = {"Ica": "7;9", "Lima": "{t};{t}", "Capital": "{m};{f}", "Resto": "{f};{m}"}
    text = "".join(lines(f"{area};{{age}};{cells}") for area, cells in rows.items())
    table = read("Provincia;Edad;H;M\n" + text, warns="rows of Lima equal the sum")
    assert table["area"].unique().tolist() == ["Ica", "Capital", "Resto"]


def test_a_small_count_may_be_a_sum_by_chance(read):
    table = read("Municipio;2010;2020\nEste;90;91\nNorte;5;7\nSur;3;3\nOeste;2;4\n")
    assert table["area"].nunique() == 4


def test_an_area_may_be_picked_at_any_level(read):
    text = "Región;Provincia;Comuna;Población\nLagos;Osorno;Purranque;5\nRíos;Valdivia;Lagos;7\n"
    assert read(text, area="Ríos")["population"].tolist() == [7]
    table, said = told(read, text, area="Lagos")
    assert table["population"].tolist() == [7]
    assert "write #where=Región:Lagos in place of #area" in said
    assert read(text, where={"Región": "Lagos"})["population"].tolist() == [5]


def test_years_under_each_area(read):
    table = read("Departamento y año;TGF\nZulia\n2010;4\n2020;3\nLara\n2010;2\n2020;1\n", "levels")
    assert table.to_numpy()[-1].tolist() == ["Lara", 2020, 1]


def test_an_area_with_one_sex_is_not_counted_again_as_its_total(read):
    town = "AREA # 01;Zulia\nEdad;Hombre;Mujer;Total\n" + lines("{age};{m};{f};{t}")
    base = "AREA # 02;Base\nEdad;Hombre;Total\n" + lines("{age};{m};{m}")
    people = read(town + base, warns="leave nobody").groupby(["area", "sex"])["population"].sum()
    assert people["Base"].to_dict() == {"female": 0, "male": 49_690}


def test_a_province_with_no_districts_is_an_area(read):
    table = read(LAYOUTS["a stair"] + "Callao;;5000\n")
    assert table.iloc[-1].tolist() == ["Callao", "Callao", 5000]
