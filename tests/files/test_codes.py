"""Areas' codes and their order, from every format. The figures are invented."""

import json

import pytest

import popkit as pk
from popkit.files.read import understand
from popkit.handbook.inputs import in_files_order

CODES = {"area": ["Zapallar", "Arica"], "code": ["09", "12"]}


def test_areas_keep_their_codes_and_their_order(file):
    text = "Código;Comuna;Población\n015;Zapallar;5\n002;Arica;7\n"
    reading = understand(file(text), "population")
    assert reading.codes.to_dict("list") == {"area": ["Zapallar", "Arica"], "code": ["015", "002"]}


@pytest.mark.parametrize("header", ["Cod_Mun", "CVE_ENT", "Ubigeo", "Municipio "])
def test_a_column_of_codes_is_known_by_its_name_or_its_numbers(file, header):
    text = f"{header};Nombre municipio;Población\n009;B;5\n012;A;7\n"
    assert understand(file(text), "population").codes["code"].tolist() == ["009", "012"]


def test_namesakes_keep_their_places(file):
    rows = "Zulia;Sucre;1;2\nZulia;Baralt;1;3\nApure;Sucre;1;5\n"
    reading = understand(file("Departamento;Municipio;2010;2020\n" + rows), "population")
    assert reading.table["population"].tolist()[1::2] == [2, 3, 5]
    result = reading.table.sort_values(["area", "parent", "year"])
    assert in_files_order(result, {"population": reading}).equals(reading.table)


PC_AXIS = """MATRIX="A";CONTENTS="Población";STUB="municipio";HEADING="año";
VALUES("municipio")="Zapallar","Arica";VALUES("año")="2010","2020";
CODES("municipio")="09","12";CODES("año")="a","b";
DATA=5 6 7 8;"""
DIMENSIONS = {
    "time": {"category": {"index": ["2010", "2020"]}},
    "geo": {"category": {"index": {"12": 1, "09": 0}, "label": {"09": "Zapallar", "12": "Arica"}}},
}
JSON_STAT = json.dumps({"id": ["geo", "time"], "dimension": DIMENSIONS, "value": [5, 6, 7, 8]})


@pytest.mark.parametrize("text", [PC_AXIS, JSON_STAT])
def test_a_cube_gives_its_areas_codes(file, text):
    assert understand(file(text), "population").codes.to_dict("list") == CODES
    assert pk.read(file(text), "population", area="12")["population"].tolist() == [7, 8]
