"""What a label, a title or a note holds for, and what it does not. The figures are invented."""

import pytest

import popkit as pk
from tests.files.test_files import TABLE, saved, workbook
from tests.files.written import PEOPLE, both, lines, same, told

WIDE = lines("{age};{m};{f}")
MEN, WOMEN, ALL = (lines(f"{{age}};{{{column}}}") for column in "mft")


@pytest.mark.parametrize(
    "labels",
    [
        ("Hombres", "Mujeres", "Conjunto"),
        ("Hombres", "Mujeres", "HOMBRES Y MUJERES"),
        ("a) Hombres", "b) Mujeres", "c) Los dos sexos"),
    ],
)
def test_a_block_in_other_words_does_not_take_the_last_sex(read, labels):
    blocks = (f"{label}\n{rows}" for label, rows in zip(labels, (MEN, WOMEN, ALL), strict=True))
    same(read("Edad;Población\n" + "".join(blocks)), PEOPLE)


def test_a_block_of_other_people_is_told_of(read):
    text = f"Edad;Población\nHombres\n{MEN}Mujeres\n{WOMEN}Nacidos fuera\n{lines('{age};7')}"
    same(read(text, warns="is 7, but the population of its sexes adds up"), PEOPLE)


def test_areas_under_each_sex_keep_it(read):
    text = f"Hombres\nNorte\n{MEN}Sur\n{MEN}Mujeres\nNorte\n{WOMEN}Sur\n{WOMEN}"
    same(read("Edad;Población\n" + text), both("area", "Norte", "Sur"))


def test_a_unit_that_passes_to_the_next_title_is_told_of(read):
    text = f"Norte (miles)\nEdad;H;M\n{WIDE}\nSur\nEdad;H;M\n{WIDE}"
    assert "'Sur' has no unit, so it was taken to be thousands" in told(read, text)[1]
    same(read(text, range="A10:C15"), PEOPLE)


@pytest.mark.parametrize(
    ("note", "factor", "is_told"),
    [
        ("Nota: cifras en miles", 1000, False),
        ("Nota: el punto separa los miles", 1, False),
        ("Nota: cifras redondeadas a miles", 1000, True),
        ("Nota: quedaron miles sin censar", 1000, True),
    ],
)
def test_a_note_gives_a_unit_in_silence_only_if_it_says_no_more(read, note, factor, is_told):
    table, said = told(read, f"Edad;H;M\n{WIDE}{note}\n")
    assert (table["population"].sum(), "is from the note" in said) == (100_690 * factor, is_told)


def test_a_sheet_that_is_left_out_is_named(file):
    other = [["Ikä", "Miehet", "Naiset"], *TABLE[1:]]
    path = file(saved(workbook(Índice=[["Cuadro", 1]], Norte=TABLE, Este=other, Sur=TABLE)))
    table, said = told(pk.read, f"{path}#*", "population")
    same(table, both("area", "Norte", "Sur"))
    assert "the sheets Este have numbers, but were left out" in said


def test_counts_that_run_as_years_do_are_no_header(read):
    text = "Provincia;2020;2021;2022;2023\nNorte;5;6;7;9\nSur;2010;2011;2012;2013\nEste;1;2;3;5\n"
    table = read(text, "components", measure="births")
    assert table.groupby("area", sort=False)["births"].sum().to_dict() == {
        "Norte": 27,
        "Sur": 8046,
        "Este": 11,
    }


@pytest.mark.parametrize(
    ("text", "kind", "column"),
    [
        ("Año;TGF;Año;TGF\n1990;4;2010;2\n2000;3;2020;1\n", "levels", "year"),
        ("Municipio;Población;Municipio;Población\nA;4;C;2\nB;3;D;1\n", "population", "area"),
    ],
)
def test_a_list_may_be_printed_in_two_halves(read, text, kind, column):
    assert read(text, kind).sort_values(column).iloc[:, -1].tolist() == [4, 3, 2, 1]


def test_a_row_that_says_only_a_sex_is_of_the_indicator_above_it(read):
    text = "Indicador;2010\nPoblación;900\nHombres;440\nMujeres;460\nSaldo migratorio;12\n"
    text += "Esperanza de vida al nacer;74\nHombres;71\nMujeres;77\n"
    assert read(text, "migration")["net_migrants"].tolist() == [12]
    assert read(text)["population"].tolist() == [440, 460]
    assert read(text, "levels").set_index("sex")["e0"].to_dict() == {
        "both": 74,
        "male": 71,
        "female": 77,
    }


@pytest.mark.parametrize("title", ["Población (continuación)", "Cuadro 1 - conclusión"])
def test_a_continued_table_keeps_its_unit_and_its_sex(read, title):
    text = f"Cuadro 1. Población femenina (miles)\nEdad;2010\n{WOMEN}\n{title}\nEdad;2011\n{WOMEN}"
    people = read(text).groupby(["sex", "year"])["population"].sum()
    assert people.to_dict() == {("female", 2010): 51_000_000, ("female", 2011): 51_000_000}


def test_a_continued_area_is_the_same_area(read):
    rows = WIDE.splitlines(keepends=True)
    text = f"Norte\n{''.join(rows[:3])}Norte (cont.)\n{''.join(rows[3:])}Sur\n{WIDE}"
    same(read("Edad;H;M\n" + text), both("area", "Norte", "Sur"))


def test_a_note_may_say_that_events_are_yearly(read):
    text = "Periodo;Nacimientos{};Defunciones\n2010-2015;50;7\n{} Promedio anual.\n"
    for marks, events in ((" 1/", "1/"), [250, 7]), (("", "Nota:"), [250, 35]):
        table = read(text.format(*marks), "components", warns="multiplied by 5")
        assert table[["births", "deaths"]].iloc[0].tolist() == events


@pytest.mark.parametrize(
    ("one", "other", "is_told"),
    [
        ("Zulia, 2010", "Lara, 2020", True),
        ("Cuadro 1. Zulia: población, 2010", "Cuadro 2. Lara: población, 2020", True),
        ("Cuadro 1. Zulia: población, 2010", "Cuadro 2. Zulia: población, 2020", False),
        ("VII Censo de Zulia, 2010", "VIII Censo de Zulia, 2020", False),
        ("Estimación de Zulia, 2010", "Proyección de Zulia, 2020", False),
    ],
)
def test_blocks_of_two_years_may_be_of_two_areas(read, one, other, is_told):
    table, said = told(read, f"{one}\nEdad;H;M\n{WIDE}\n{other}\nEdad;H;M\n{WIDE}")
    same(table, both("year", 2010, 2020))
    assert ("were read as one area" in said) == is_told


def test_sheets_of_two_sexes_may_be_of_two_areas(file):
    rows = [row[:2] for row in TABLE[1:]]
    sheets = {"Hombres": "Zulia", "Mujeres": "Lara"}
    sheets = {sex: [[area], ["Edad", "Población"], *rows] for sex, area in sheets.items()}
    assert "('Zulia', 'Lara')" in told(pk.read, file(saved(workbook(**sheets))), "population")[1]


@pytest.mark.parametrize(("area", "is_told"), [("Zulia", False), ("Sur", False), ("Apure", True)])
def test_an_area_that_is_supplied_is_held_against_the_sheets(file, area, is_told):
    path = file(saved(workbook(Zulia=TABLE, Apure=TABLE)))
    said = told(pk.read, f"{path}#Zulia#area={area}", "population")[1]
    assert ("has a sheet of its own" in said) == is_told


def test_the_balance_is_read_among_blocks_of_gross_flows(read):
    text = "Edad;H;M\n"
    text += "Inmigrantes;49690;51000\n" + WIDE + "Emigrantes;5;5\n" + lines("{age};1;1")
    text += "Saldo;-10;15\n" + lines("{age};-2;3")
    assert read(text, "migration")["net_migrants"].sum() == 5


def test_a_pivot_table_has_the_sexes_under_each_age(read):
    text = "Row Labels;2020\n" + lines("{age};{t}\nFemale;{f}\nMale;{m}") + "Grand Total;100690\n"
    same(read(text), PEOPLE.assign(year=2020))


def test_bars_that_are_drawn_among_aligned_columns(read):
    head = "    age |     Male    Female |   Total\n--------+--------------------+--------\n"
    same(read(head + lines("{age:>7} | {m:>8}  {f:>8} | {t:>7}")), PEOPLE)
