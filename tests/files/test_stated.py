"""What the user states replaces the guess, and the advice of a refusal works."""

import pandas as pd
import pytest
from click.testing import CliRunner

import popkit as pk
from popkit.files.read import understand
from popkit.handbook.cli import main
from popkit.handbook.runs.params import gather
from popkit.handbook.spec import load_spec
from tests.files.test_files import TABLE, saved, workbook
from tests.files.written import (
    DEATH_RATES,
    PEOPLE,
    RATES,
    both,
    lines,
    rate_lines,
    same,
    told,
)

WIDE = lines("{age};{m};{f}")
FINNISH = "Ikä;Miehet;Naiset\n" + WIDE
SEXES = "#columns=B:male#columns=C:female"

STATED = {
    "letters": (FINNISH, SEXES),
    "labels": (FINNISH, "#columns=miehet:male#columns=Naiset:female"),
    "no header": (WIDE, "#header=0#columns=A:age" + SEXES),
    "no header, unsaid": (WIDE, SEXES),
    "a header of numbers": ("1;2;3\n" + WIDE, "#range=A1:C6#header=1#columns=A:age" + SEXES),
    "three rows of header": (
        "a;b;c\n7;8;9\n" + FINNISH,
        "#range=A1:C8#header=3#columns=A:age" + SEXES,
    ),
    "a table among others": (
        "Edad;H;M\n" + lines("{age};1;2") + "\n;x;Edad;H;M;9\n" + lines(";x;{age};{m};{f};9"),
        "#range=C8:E13",
    ),
    "whole columns": ("Edad;H;M;H;M\n" + lines("{age};{m};{f};1;2"), "#range=A:C"),
    "a span of columns": ("Edad;H;M;H;M\n" + lines("{age};{m};{f};1;2"), "#columns=D-E:ignore"),
    "far down": ("a note\n" * 400 + "Edad;H;M\n" + WIDE, "#range=A401:C406"),
    "labels of blocks": (
        f"Edad;Población\nMiehet\n{lines('{age};{m}')}Naiset\n{lines('{age};{f}')}",
        "#columns=Miehet:male#columns=Naiset:female",
    ),
    "codes in a column": (
        "Sexo;Edad;Casos\n" + lines("5;{x};{m}") + lines("6;{x};{f}"),
        "#columns=5:male#columns=6:female",
    ),
    "an age in other words": (
        "Edad;H;M\n" + WIDE.replace("0-4", "Pienet", 1),
        "#columns=Pienet:0-4",
    ),
    "a row left out": ("Edad;H;M\n" + WIDE + "3 veces;1;1\n", "#columns=3 veces:ignore"),
    "a label that is a letter": ("Edad;A;B\n" + WIDE, "#columns=A:male#columns=B:female"),
    "codes the other way round": (
        "Sexo;Edad;Casos\n" + lines("2;{x};{m}") + lines("1;{x};{f}"),
        "#columns=1:female#columns=2:male",
    ),
    "letters for the sexes": (
        "Sexo;Edad;Casos\n" + lines("B;{x};{m}") + lines("A;{x};{f}"),
        "#columns=A:female#columns=B:male",
    ),
    "a row that numbers the columns": ("Edad;H;M\n(1);(2);(3)\n" + WIDE, "#header=2"),
    "stray quotes under the range": (f'Edad;H;M\n{WIDE}"El "censo" de hoy"\n', "#range=A1:C6"),
    "side by side": (
        "H;;Mujeres\nEdad;N;Edad;N\n" + lines("{age};{m};{age};{f}"),
        "#columns=H:male#columns=N:population",
    ),
    "a misleading header": (
        "Edad;Defunciones;%\n" + WIDE,
        "#columns=B:male population#columns=C:female population",
    ),
}


@pytest.mark.parametrize("layout", STATED)
def test_a_stated_layout_reaches_any_table(file, layout):
    text, options = STATED[layout]
    same(pasted(file(text), options), PEOPLE)


def pasted(path, options="", kind="population"):
    """The table, which the options that its explanation ends with must give again."""
    reading, _ = told(understand, f"{path}{options}", kind)
    printed = reading.explanation.rpartition("As options: ")[2]
    pd.testing.assert_frame_equal(told(pk.read, f"{path}{printed}", kind)[0], reading.table)
    return reading.table


AREAS = {
    "over sexes in other words": (
        "Ikä;Norte;;Sur;\n;Miehet;Naiset;Miehet;Naiset\n" + lines("{age};{m};{f};{m};{f}"),
        "#header=2#columns=A:age#columns=Miehet:male#columns=Naiset:female",
    ),
    "with no header": (
        lines("{age};{m};{f};{m};{f}"),
        "#header=0#columns=A:age#columns=B:male area=Norte#columns=C:female area=Norte"
        "#columns=D:male area=Sur#columns=E:female area=Sur",
    ),
    "in two columns": (
        "País;Región;Edad;H;M\n" + lines("Norte;;{age};{m};{f}") + lines(";Sur;{age};{m};{f}"),
        "#columns=A-B:area",
    ),
}


@pytest.mark.parametrize("layout", AREAS)
def test_a_stated_layout_reaches_any_areas(file, layout):
    text, options = AREAS[layout]
    same(pasted(file(text), options), both("area", "Norte", "Sur"))


def test_the_printed_options_keep_many_columns_and_an_odd_sheet(file):
    names = [f"Villa {letter * 3}" for letter in "BCDFGHJKLMNPQRST"]
    rows = [["Edad", *names], *([age, *range(m, m + 16)] for age, m, _ in TABLE[1:])]
    path = file(saved(workbook(**{"Cuadro #3": rows, "otra": TABLE})))
    assert pasted(path, "#Cuadro #3")["area"].unique().tolist() == names


def test_a_stated_header_keeps_its_year(read):
    text = "Edad;Masc 2010;Naiset 2010\n" + WIDE
    found = read(text, columns={"Masc 2010": "male", "Naiset 2010": "female"})
    same(found, PEOPLE.assign(year=2010))


def test_zones_across_are_within_the_areas_down(read):
    text = "Provincia;Edad;Urbana;Rural\n" + lines("A;{age};{m};{f}") + lines("B;{age};{m};7")
    table = read(text).groupby(["parent", "area"])["population"].sum()
    assert table["B"].to_dict() == {"Rural": 35, "Urbana": 49_690}


def test_where_picks_by_a_key_and_prefers_its_value_to_a_blank(read):
    text = "Año;País;Serie;TGF\n2000;A;;5\n2000;A;nueva;4\n2001;A;;3\n2000;B;;2\n"
    assert read(text, "levels", where={"País": "A", "Serie": "nueva"})["tfr"].tolist() == [4, 3]


def test_the_titles_above_a_range_still_give_the_unit(read):
    found = read("Población (miles)\nEdad;H;M\n" + WIDE, range="A2:C7", header=1)
    same(found, PEOPLE.eval("population = 1000 * population"))


def test_columns_may_be_areas(read):
    text = "Edad;Sexo;Norte;Sur\n" + lines("{age};H;{m};{m}") + lines("{age};M;{f};{f}")
    same(read(text, columns={"C-D": "area"}), both("area", "Norte", "Sur"))
    same(read(text, area="Sur"), PEOPLE.assign(area="Sur"))


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ("columns=Varones:male", "no column or label 'Varones'"),
        ("columns=Z:male", "no column or label 'Z'"),
        ("columns=B:mael", "found 'mael', expected a meaning"),
        ("without=País", "no area 'País'"),
        ("where=Zona:Urbana", "no column 'Zona'"),
        ("range=K1:M9", "no cell in K1:M9"),
        ("range=5", "such as A5:H120"),
        ("header=two", "number of rows"),
        ("header=50", "found no rows"),
        ("exposure=a.csv", "is for mortality or fertility"),
    ],
)
def test_an_option_that_matches_nothing_is_an_error(file, option, message):
    with pytest.raises(pk.DataError, match=message):
        pk.read(f"{file('Edad;H;M' + chr(10) + WIDE)}#{option}", "population")


def test_a_table_may_be_a_mapping(file):
    path = file(saved(workbook(**{"3": [["Ikä", "Miehet", "Naiset"], *TABLE[1:]], "4": TABLE})))
    same(pk.read({"file": str(path), "sheet": 4}, "population"), PEOPLE)
    table = f"{{file: {path.name}, sheet: 3, range: A1:C6, columns: {{B: male, C: female}}}}"
    given = gather(load_spec("age_quality"), [], file(f"population: {table}", "params.yml"))
    same(pk.read(given["population"], "population"), PEOPLE)
    with pytest.raises(pk.DataError, match="found 'hoja'"):
        pk.read({"file": str(path), "hoja": 4}, "population")


def test_explain_draws_the_roles_and_a_refusal_does_too(file):
    path = file("Cuadro 1\nEdad;H;M;Obs\n" + lines("{age};{m};{f};x") + "Fuente: x\n")
    shown = (
        CliRunner().invoke(main, ["read", str(path), "--kind", "population", "--explain"]).stdout
    )
    rows = [line.split() for line in shown.splitlines()]
    assert rows[:2] == [["A", "B", "C", "D"], ["age", "male", "female", "-"]]
    assert [row[1] for row in rows[2:-1]] == ["text", "header", "row", "row", "row", "row", "text"]
    assert rows[-1][-1] == "#range=A2:D7#header=1#columns=A:age" + SEXES
    with pytest.raises(pk.DataError, match=r"(?s)'#N/A'.*age +male +female.*header +Edad"):
        pk.read(file("Edad;H;M\n" + WIDE.replace("4980", "#N/A")), "population")


def test_scenarios_are_asked_for(read):
    columns = "Año;TGF media;TGF alta;TGF baja\n2020;2;2.5;1.5\n"
    above = "Año;Hipótesis media;Hipótesis alta\n;TGF;TGF\n2020;2;2.5\n"
    rows = "Indicador;2020;2025\nTGF media;2;2\nTGF alta;2.5;2.5\n"
    for text in (columns, above, rows, "TGF\nAño;Media;Alta\n2020;2;2.5\n"):
        with pytest.raises(pk.DataError, match=r"scenarios media, alta.*#where=scenario:media"):
            read(text, "levels")
        assert set(read(text, "levels", where={"scenario": "media"})["tfr"]) == {2}
    plain = columns.replace(" media", "")
    assert read(plain, "levels")["tfr"].tolist() == [2]
    assert read(plain, "levels", where={"scenario": "alta"})["tfr"].tolist() == [2.5]
    assert list(read("Año;TGF recomendada;e0\n2020;2;70\n", "levels")) == ["year", "e0", "tfr"]
    assert read(columns, "levels", columns={"TGF baja": "tfr"})["tfr"].tolist() == [1.5]


def deaths(template):
    return "".join(
        template.format(x=x, d=round(1e4 * mx)) for x, mx in DEATH_RATES.to_numpy(object)
    )


def test_deaths_and_exposures_in_two_files(file):
    file("Exposure to risk\nYear Age Female Male\n" + deaths("2020 {x} 10000 10000\n"), "e.txt")
    path = file("Deaths\nYear Age Female Male\n" + deaths("2020 {x} {d} {d}\n"), "d.txt")
    one = DEATH_RATES[["age"]].assign(year=2020, deaths=(1e4 * DEATH_RATES["mx"]).round())
    expected = both("sex", "male", "female", one.assign(exposure=1e4))
    same(pk.read(f"{path}#exposure=e.txt", "mortality"), expected)
    found = pk.read(f"{path}#sex=male#exposure=e.txt#unit=hundreds", "mortality")
    same(found, one.assign(sex="male", exposure=1e6))
    before = understand(f"{path}#exposure=e.txt", "mortality").sha256
    file("Year Age Female Male\n" + deaths("2020 {x} 10000 10001\n"), "e.txt")
    assert understand(f"{path}#exposure=e.txt", "mortality").sha256 != before
    file("Year Age Female Male\n" + deaths("2021 {x} 10000 10000\n"), "e.txt")
    with pytest.raises(pk.DataError, match="has no exposure for year 2020"):
        pk.read(f"{path}#exposure=e.txt", "mortality")


def test_births_and_women_in_two_files(file):
    file("Edad;Hombres;Mujeres\n" + "".join(f"{x};1;900\n" for x in range(0, 85, 5)), "p.csv")
    path = file("Edad;Nacimientos\n" + rate_lines("{age};70"))
    found = pk.read(path, "fertility", exposure="p.csv")
    same(found, RATES[["age"]].assign(births=70, women=900))


MATRIX = "{};A;B;Total\nA;-;12;12\nB;7;-;7\nTotal;7;12;19\n".replace("-", "")
MOVES = pd.DataFrame({"area": ["B", "A"], "origin": ["A", "B"], "population": [12, 7]})
TURNED = MOVES.rename(columns={"area": "origin", "origin": "area"})


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (MATRIX.format("Origen"), MOVES),
        (MATRIX.format("Origen \\ Destino"), MOVES),
        (MATRIX.format("Residencia actual"), TURNED),
        ("Origen;A;B;Total;Notas\na;;12;12;x\nb;7;;7;y\n", MOVES.replace({"A": "a", "B": "b"})),
        ("A;B;Origen\n;12;A\n7;;B\n", MOVES),
        ("Región;Residencia hace 5 años;;\n" + MATRIX.format(""), TURNED),
    ],
)
def test_a_matrix_of_moves(read, text, expected):
    same(read(text, "origins"), expected)


def test_a_matrix_may_have_only_the_codes_across(read):
    table = read("Origen;05;13\n05 A;;12\n13 B;7;\n", "origins", header=1)
    same(table, MOVES.replace({"A": "05 A", "B": "13 B"}))


def test_a_measure_may_be_picked_where_another_is_in_doubt(read):
    text = "Indicador;2010\nNacimientos;9\nMigración neta interna;2\nMigración neta externa;1\n"
    with pytest.raises(pk.DataError, match="appear twice"):
        read(text, "components")
    assert read(text, "components", measure="births").to_numpy().tolist() == [[2010, 9]]


@pytest.mark.parametrize(
    ("header", "role"), [("Periodo", "year"), ("period", "year"), ("Año", "period")]
)
def test_stated_years_are_no_periods(read, header, role):
    assert role in read(f"{header};e0\n2000;70\n2005;71\n", "levels", columns={"A": role})
