"""Provinces and their districts in one table, with invented figures."""

import numpy as np
import pytest

import popkit as pk
from tests.files.written import LABELS, lines, told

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


def counts(*seeds):
    """Of five age groups, summed over some invented areas."""
    return sum(np.random.default_rng(seed).integers(900, 9000, 5) for seed in seeds)


def ages_across(rows):
    cells = (f"{name};{';'.join(map(str, counts(*seeds)))}\n" for name, *seeds in rows)
    return f"Provincia;{';'.join(LABELS)}\n" + "".join(cells)


@pytest.mark.parametrize(
    "rows",
    [
        [
            ("Azua", 1, 2),
            ("Hombres", 1),
            ("Mujeres", 2),
            ("Baní", 3, 4),
            ("Hombres", 3),
            ("Mujeres", 4),
        ],
        [("Hombres", 1, 3), ("Azua", 1), ("Baní", 3), ("Mujeres", 2, 4), ("Azua", 2), ("Baní", 4)],
        [
            ("Total", 1, 2, 3, 4),
            ("Azua", 1, 2),
            ("Baní", 3, 4),
            ("Hombres", 1, 3),
            ("Azua", 1),
            ("Baní", 3),
            ("Mujeres", 2, 4),
            ("Azua", 2),
            ("Baní", 4),
        ],
    ],
)
def test_sexes_in_the_column_of_areas(read, rows):
    found = read(ages_across(rows)).groupby(["area", "sex"])["population"].agg(list).to_dict()
    keys = [("Azua", "male"), ("Azua", "female"), ("Baní", "male"), ("Baní", "female")]
    assert found == {key: counts(seed).tolist() for seed, key in enumerate(keys, 1)}


@pytest.mark.parametrize("wider", [("Norte", "Sul"), ("Urbana", "Rural")])
def test_of_lists_that_each_hold_everyone_the_longest_is_kept(read, wider):
    rows = [
        ("Brasil", 1, 2, 3, 4),
        (wider[0], 1, 3),
        (wider[1], 2, 4),
        *zip("ABCD", (1, 2, 3, 4), strict=True),
    ]
    table = read(ages_across(rows), warns=f"Brasil, {wider[0]}, {wider[1]} equal the sum")
    assert set(table["area"]) == set("ABCD")


def test_a_block_that_is_the_sum_of_others_over_town_and_country(read):
    text = "Edad;Urbana;Rural\n"
    for name, seeds in {
        "Amazonas": (1, 2, 3),
        "Bagua": (1,),
        "Luya": (2,),
        "Utcubamba": (3,),
    }.items():
        town, country = counts(*seeds), counts(*(10 + seed for seed in seeds))
        text += f"{name}\n" + "".join(
            f"{x};{a};{b}\n" for x, a, b in zip(LABELS, town, country, strict=True)
        )
    table = read(text, warns="Amazonas equal the sum")
    assert table["population"].sum() == counts(1, 2, 3, 11, 12, 13).sum()


def test_places_that_are_spelt_like_the_sexes_stay_places(read):
    table = read(ages_across([("Malé", 1), ("Addu", 2), ("Mujeres", 3), ("Hulhu", 4)]))
    assert set(table["area"]) == {"Malé", "Addu", "Mujeres", "Hulhu"}
