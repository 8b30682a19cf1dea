"""What must be true whatever the layout, with invented figures."""

import io
import json
import re
import zipfile
from importlib.metadata import version
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xlwt

import popkit as pk
from tests.files.test_files import TABLE, saved, workbook, zipped
from tests.files.written import MEN, PEOPLE, RATES, WOMEN, both, lines, same, told

WIDE = lines("{age};{m};{f}")
KINDS = Path(__file__).with_name("kinds")


def old_workbook(rows, formats=(), hidden=()):
    sheet = (book := xlwt.Workbook()).add_sheet("a")
    for i, row in enumerate(rows):
        sheet.row(i).hidden = i + 1 in hidden
        for at, value in enumerate(row):
            style = xlwt.easyxf(num_format_str=formats if i and at and formats else "General")
            sheet.write(i, at, value, style)
    book.save(content := io.BytesIO())
    return content.getvalue()


def new_workbook(rows, formats=(), hidden=()):
    sheet = (book := workbook(a=rows))["a"]
    for row in sheet.iter_rows(min_row=2, min_col=2) if formats else ():
        for cell in row:
            cell.number_format = formats
    for line in hidden:
        sheet.row_dimensions[line].hidden = True
    return saved(book)


def rewritten(content, *changes):
    parts = zipfile.ZipFile(io.BytesIO(content))
    texts = {name: parts.read(name).decode() for name in parts.namelist()}
    for old, new in changes:
        assert any(old in text for text in texts.values())
        texts = {name: text.replace(old, new) for name, text in texts.items()}
    return zipped(**texts)


@pytest.mark.parametrize("write", [old_workbook, new_workbook])
class TestWorkbooks:
    @pytest.mark.parametrize(
        ("formats", "value"), [("0.0%", 0.008), ('0.0" %"', 0.8), ('0.0"%"', 0.8), (r"0.0\%", 0.8)]
    )
    def test_only_a_true_per_cent_sign_scales(self, file, write, formats, value):
        path = file(write([["Edad", "Omisión (%)"], ["0+", value]], formats))
        assert pk.read(path, "omission")["omission"].tolist() == [0.008]

    def test_counts_are_not_in_per_cent(self, file, write):
        same(pk.read(file(write(TABLE, "#,##0_%")), "population"), PEOPLE)
        with pytest.raises(pk.DataError, match=r"'521000.*%', which is not a number"):
            pk.read(file(write(TABLE, "0%")), "population")

    def test_hidden_rows_are_told_of(self, file, write):
        path = file(write([["Año", "TGF"], [2020, 2.1], [2025, 9.9]], hidden=[3]))
        assert "hidden rows or columns (3)" in told(pk.read, path, "levels")[1]


def test_per_cents_in_opendocument(file):
    change = '"float" office:value="4152"', '"percentage" office:value="4152"'
    with pytest.raises(pk.DataError, match="'415200%'"):
        pk.read(file(rewritten((KINDS / "opendocument.ods").read_bytes(), change)), "population")


@pytest.mark.parametrize(
    ("kind", "rows"),
    [
        ("levels", [["Year", "TFR"], [2020, 2.4], ["=A2+10", "=B2-0.2"]]),
        ("levels", [["Year", "e0", "imr"], [2020, 70, 20], [2030, 72, "=C2*0.7"]]),
        ("population", [*TABLE[:2], ["5-9", "=B2-230", 4870], *TABLE[3:]]),
        ("population", [["Edad", 2020, "=B1+1"], *TABLE[1:]]),
    ],
)
def test_a_formula_without_its_value_is_named(file, kind, rows):
    with pytest.raises(pk.DataError, match="open the workbook and save it"):
        pk.read(file(new_workbook(rows)), kind)


def test_a_total_needs_no_saved_value_and_an_error_is_named(file):
    same(
        pk.read(
            file(new_workbook([*TABLE, ["Total", "=SUM(B2:B6)", "=SUM(C2:C6)"]])), "population"
        ),
        PEOPLE,
    )
    with pytest.raises(pk.DataError, match=r"age 5-9\): population is '#N/A'"):
        pk.read(file(new_workbook([*TABLE[:2], ["5-9", "#N/A", 4870], *TABLE[3:]])), "population")


def test_stray_formats_are_free_and_a_stray_value_is_refused(file):
    sheet = (book := workbook(a=TABLE))["a"]
    for place in ("A1048576", "XFD9"):
        sheet[place].number_format = "0.0"
    same(pk.read(file(saved(book)), "population"), PEOPLE)
    sheet["XFD99999"] = 1
    with pytest.raises(pk.DataError, match="more than 15,000,000 cells"):
        pk.read(file(saved(book)), "population")


@pytest.mark.skipif(
    version("python-calamine") == "0.2.0", reason="the old one that Wine 8 can load"
)
def test_strict_workbooks_and_escaped_returns(file):
    content = new_workbook([["Área", "Población"], ["San_José", 5]])
    main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    strict = (
        (main, "http://purl.oclc.org/ooxml/spreadsheetml/main"),
        (links, "http://purl.oclc.org/ooxml/officeDocument/relationships"),
    )
    found = pk.read(file(rewritten(content, ("San_", "San_x000D_ "), *strict)), "population")
    assert found["area"].tolist() == ["San José"]


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *(("cp850", name) for name in ("Bogotá", "Potosí")),
        ("mac_roman", "Potosí"),
        *(("cp1252", name) for name in ("Bogotá", "Cantù", "Forlì", "Ísafjörður")),
        *(("cp1250", name) for name in ("Győr", "Čakovec", "Poznań", "Timiş")),
    ],
)
def test_a_name_is_right_or_its_encoding_is_told_as_a_guess(file, encoding, name):
    path = file(f"area;population\n{name};5\nOruro;6\n", encoding=encoding)
    found, said = told(pk.read, path, "population")
    assert found["area"][0] == name or (encoding == "cp1250" and "cp1250" in said)


def area(name, more):
    return "".join(f"{name};{x};{MEN[x] + more * x};{WOMEN[x] + more}\n" for x in MEN)


def total(name, *mores):
    n, more = len(mores), sum(mores)
    return "".join(f"{name};{x};{n * MEN[x] + more * x};{n * WOMEN[x] + more}\n" for x in MEN)


A, B, C, D = (area(name, more) for name, more in zip("ABCD", (3, 50, 700, 90), strict=True))


@pytest.mark.parametrize(
    "rows",
    [
        total("Ruritania", 3, 50, 700, 90) + A + B + C + D,
        A + B + total("Ruritania", 3, 50, 700, 90) + C + D,
        total("Ruritania", 3, 50, 700, 90)
        + total("N", 3, 50)
        + A
        + B
        + total("S", 700, 90)
        + C
        + D,
        A + B + total("Ruritania", 3, 50) + C + D + total("S", 700, 90),
        total("Ruritania", 3, 50, 700, 90)
        + total("N", 3, 50, 700)
        + total("P", 3, 50)
        + A
        + B
        + C
        + D,
    ],
    ids=["first", "among them", "with regions", "after each group", "at uneven depths"],
)
def test_an_area_that_is_the_sum_of_others_is_a_total(read, rows):
    found = read("Región;Edad;H;M\n" + rows, warns="Ruritania.* equal the sum")
    assert found["area"].unique().tolist() == [*"ABCD"]


@pytest.mark.parametrize("decimals", [0, 1])
def test_regions_are_totals_though_each_row_was_rounded(read, decimals):
    people = np.random.default_rng(1).uniform(300, 1900, (3, 4, 17))
    areas = {}
    for region, provinces in zip("NCS", people, strict=True):
        areas[region] = provinces.sum(axis=0)
        areas |= {f"{region}{name}": row for name, row in zip("bcdf", provinces, strict=True)}
    table = pd.DataFrame(areas, range(0, 85, 5)).round(decimals).rename_axis("age")
    table = table.melt(var_name="area", value_name="population", ignore_index=False)
    found = read(table.to_csv(), warns="N, C.* equal the sum")
    assert found["population"].sum() == pytest.approx(people.sum(), rel=1e-3)
    provinces = table[table["area"].str.len() == 2]
    assert read(provinces.to_csv())["area"].nunique() == 12


def test_an_area_that_is_no_sum_stays_and_the_user_has_the_last_word(read):
    head = "Región;Edad;H;M\n"
    assert read(head + total("País", 3, 900) + A + B)["area"].nunique() == 3
    assert read(head + total("X", 3, 50) + A + B, columns={"X": "area"})["area"].nunique() == 3
    assert set(read(head + A + B + C, without="b")["area"]) == {"A", "C"}


def test_a_total_in_other_words_is_not_added_to_its_parts(read):
    text = "Año;Causa;Defunciones\n2020;Toda causa;31\n2020;a;11\n2020;b;20\n"
    found = read(text, "components", warns="sum of the others", columns={"Causa": "ignore"})
    assert found["deaths"].tolist() == [31]


def test_rows_and_columns_of_numbers_are_not_lost_in_silence(read):
    read("Ikä;Miehet;Naiset\n" + WIDE + "Edad;H;M\n" + WIDE, warns="lines 2, 3.* were not read")
    read("Edad;2000;Έτος;2002\n" + lines("{age};{m};{m};{m}"), warns="'Έτος' was not understood")


def test_a_sheet_for_each_area(file):
    path = file(saved(workbook(Notas=[["Censo"]], Norte=TABLE, Sur=TABLE)))
    for options in ("#Norte#Sur", "#*"):
        same(pk.read(f"{path}{options}", "population"), both("area", "Norte", "Sur"))
    same(pk.read(path, "population", area="Sur"), PEOPLE.assign(area="Sur"))


def test_years_with_a_letter_before_them(read):
    found = read("Municipio;a2002;a2012\nA;5;6\n")
    same(found, pd.DataFrame({"area": "A", "year": [2002, 2012], "population": [5, 6]}))


@pytest.mark.parametrize(
    ("title", "date", "day"),
    [
        ("Población", "2020-01-01", "2020-01-01"),
        ("Población", "31/12/2020", "31/12/2020"),
        ("Population au 1er janvier", "2020", "1er janvier"),
        ("Población censada al 19 de abril", "2020", "19 de abril"),
        ("Población al 30 de junio", "2020", ""),
        ("Población. Actualizado al 5 de marzo", "2020-07-01", ""),
    ],
)
def test_a_population_of_another_day_than_mid_year_is_told_of(file, title, date, day):
    path = file(f"{title}\nFecha;Edad;H;M\n" + lines(date + ";{age};{m};{f}"))
    found, said = told(pk.read, path, "population")
    same(found, PEOPLE.assign(year=2020))
    assert day in said and "mid-year" in said if day else not said


@pytest.mark.parametrize(
    "header",
    [
        "Year;Sex ratio at birth (males per 100 female births);Mean age at childbearing;"
        "Adult mortality (per 1000);Net migration rate",
        "Año;Índice de masculinidad al nacer (por 100);Edad media de la fecundidad;"
        "Probabilidad de morir entre los 15 y los 60 años (por mil);Tasa neta de migración",
    ],
)
def test_the_levels_that_offices_assume(read, header):
    expected = {"srb": 1.05, "mean_age_childbearing": 28.5, "q45": 0.12, "net_migration_rate": -2}
    found = read(f"{header}\n2020;105;28.5;120;-2\n", "levels")
    same(found, pd.DataFrame({"year": [2020], **expected}))


def test_a_tfr_under_one(read):
    low = RATES.assign(asfr=[0.001, 0.004, 0.021, 0.067, 0.043, 0.008, 0.0002])
    mille = "".join(f"{x};{1000 * rate:g}\n" for x, rate in low.itertuples(index=False))
    same(read(low.to_csv(index=False), "fertility"), low)
    same(read("Edad;Tasa\n" + mille + "TGF;0.72\n", "fertility", warns="divided by 1,000"), low)
    assert read("Año;TGF\n2023;0,72\n", "levels")["tfr"].tolist() == [0.72]


def test_life_tables_of_ex_alone_or_that_run_out_and_uneven_groups(read):
    ages = [0, 1, *range(5, 100, 5)]
    text = "Esperanza de vida por edad\nEdad;Hombres\n" + "".join(
        f"{x};{78 - 0.78 * x:.2f}\n" for x in ages
    )
    assert read(text, "mortality")["ex"].tolist() == [round(78 - 0.78 * x, 2) for x in ages]
    text = "Edad;qx\n" + "".join(f"{x};{0.05 if x < 90 else 1}\n" for x in ages)
    assert read(text, "mortality")["qx"].max() == 1
    labels = ["0-14", "15-24", "25-44", "45-64", "65+"]
    assert set(read("Edad;H;M\n" + lines("{age};{m};{f}", labels))["age"]) == {0, 15, 25, 45, 65}


def test_json_stat_of_the_first_version_with_gaps_and_a_damaged_one(file):
    cube = json.loads((KINDS / "json_stat.json").read_text(encoding="utf-8"))
    expected = pk.read(KINDS / "json_stat.json", "population")
    cube["dimension"]["id"], cube["value"] = cube.pop("id"), dict(enumerate(cube["value"]))
    same(pk.read(file(json.dumps({"a": cube})), "population"), expected)
    for damaged, message in [(cube | {"value": [1]}, "has 1 values"), ({"a": 1}, "as JSON-stat")]:
        with pytest.raises(pk.DataError, match=message):
            pk.read(file(json.dumps(damaged)), "population")


def test_a_first_row_that_lost_its_number_is_not_a_title(read):
    with pytest.raises(pk.DataError, match=r"line 2 \(A, male\): deaths is '#REF!'"):
        read("Provincia;Sexo;Defunciones\nA;Varón;#REF!\nB;Varón;5\n", "components")


def test_a_block_for_everyone_does_not_take_the_last_sex(read):
    blocks = {"HOMBRES": "{m}", "MUJERES": "{f}", "TOTAL": "{t}"}
    text = "".join(
        f"POBLACIÓN {s} - TRAMOS FINOS\n{lines('{age};' + n)}" for s, n in blocks.items()
    )
    same(read("Edad;Casos\n" + text), PEOPLE)


def test_a_grand_total_is_no_area(read):
    text = "Provincia;Sexo;Defunciones\nA;Varón;4\nA;Mujer;5\nTotal;;9\n"
    assert read(text, "components")["deaths"].tolist() == [4, 5]
    text = "Provincia;Causa;Defunciones\nA;x;4\nA;y;5\nB;x;2\nTotal;;11\n"
    found = read(text, "components", warns="added up", columns={"Causa": "ignore"})
    assert found["deaths"].tolist() == [9, 2]


def test_an_unknown_age_that_is_the_total_is_seen_among_subtotals(read):
    text = "Edad;H;M\n" + WIDE + f"0-9;10190;9890\n999;{sum(MEN.values())};{sum(WOMEN.values())}\n"
    same(read(text, warns="age 999 equals the sum"), PEOPLE)


def test_areas_under_each_sex_and_classes_beside_their_total(read):
    text = "Edad;Hombres;;Mujeres;\n;León;Rivas;León;Rivas\n" + lines("{age};{m};{m};{f};{f}")
    same(read(text, warns="taken for areas"), both("area", "León", "Rivas"))
    text = "Edad;Hombres;;;Mujeres;;\n;Total;Soltero;Casado;Total;Soltero;Casado\n"
    same(read(text + lines("{age};{m};1;2;{f};1;2"), warns="Casado were left out"), PEOPLE)


def test_a_sex_in_the_name_of_a_sheet_or_a_column(file, read):
    men, women = ([["Edad", "Población"], *([row[0], row[i]] for row in TABLE[1:])] for i in (1, 2))
    same(pk.read(f"{file(saved(workbook(H=men, M=women)))}#H#M", "population"), PEOPLE)
    sheets = {f"{a} {s}": rows for a in "AB" for s, rows in (("Hombres", men), ("Mujeres", women))}
    same(pk.read(f"{file(saved(workbook(**sheets)))}#*", "population"), both("area", "A", "B"))
    heads = [f"{s}_{x}_{x + 4 if x < 20 else 'mas'}" for s in "hm" for x in MEN]
    counts = ";".join(map(str, [*MEN.values(), *WOMEN.values()]))
    same(read(f"municipio;{';'.join(heads)}\nA;{counts}\n"), PEOPLE.assign(area="A"))


def test_an_area_across_is_not_lost_for_one_bad_cell(read):
    with pytest.raises(pk.DataError, match=r"León, age 5-9\): population is '#REF!'"):
        read("Edad;León;Rivas;Boaco\n" + lines("{age};{m};1;2").replace("4980", "#REF!"))


@pytest.mark.parametrize(
    ("first", "last"), [(";-\n", ""), ("", "Total;999\n"), ("Total;49690\n", "")]
)
def test_a_stray_row_among_titled_blocks_makes_no_areas_of_the_titles(file, first, last):
    head = "POBLACIÓN {} - TRAMOS FINOS\nEdad;Casos\n".format
    text = head("HOMBRES") + first + lines("{age};{m}") + head("MUJERES") + lines("{age};{f}")
    text += head("TOTAL") + lines("{age};{t}") + "Total;100690\n" + last
    same(told(pk.read, file(text), "population")[0], PEOPLE)


def test_a_total_under_the_codes_is_not_given_to_the_area_above_it(read):
    text = "Código;Municipio;Hombres;Mujeres\n01;A;4;5\n02;B;10;20\nTotal;;14;25\n"
    assert read(text)["population"].tolist() == [4, 5, 10, 20]


def test_areas_beside_their_total_are_not_left_out_in_silence(read):
    text = "Edad;Total;León;Rivas\n" + lines("{age};{t};{m};{f}")
    assert read(text, warns="León, Rivas were left out")["population"].sum() == 100_690
    assert set(read(text, columns={"C-D": "area"})["area"]) == {"León", "Rivas"}


def test_labels_may_stand_right_of_the_numbers(read):
    same(read("Mujeres;Hombres;\nPoblación;Población;Edad\n" + lines("{f};{m};{age}")), PEOPLE)
    found = read("León;Rivas;Boaco;Edad\n" + lines("{m};{f};7;{age}"), warns="taken for areas")
    assert found.groupby("area")["population"].sum().tolist() == [35, 49_690, 51_000]


@pytest.mark.parametrize("mark", ".,")
def test_many_long_decimals_are_read_to_the_last_digit(file, mark):
    people = np.random.default_rng(0).uniform(100, 90_000, 6000)
    table = pd.DataFrame({"area": [f"Municipio {i}" for i in range(6000)], "population": people})
    text = table.to_csv(index=False, sep=";", decimal=mark)
    assert pk.read(file(text), "population")["population"].tolist() == people.tolist()
    with pytest.raises(pk.DataError, match=r"line 6002 .*'1_000', which is not a number"):
        pk.read(file(text + "X;1_000\n"), "population")


def test_a_refusal_names_the_spelling_that_split_an_area(read):
    rows = lines("Norte;{age};{m}").replace("Norte", "NORTE", 1)
    with pytest.raises(pk.DataError, match=r"look alike.*'NORTE' and 'Norte'"):
        read("Provincia;Edad;Población\n" + rows)


def test_the_words_of_a_header_may_run_over_two_rows(read):
    text = "Edad;Madre;;Padre;\n;Viva;Muerta;Vivo;Muerto\n5-9;90;1;80;2\n10-14;70;3;60;4\n"
    assert read(text, "orphans").iloc[0].tolist() == [5, 90, 1, 80, 2]
    text = "Provincia;Menos;1-4;5-9;10-14;15 y\n;de 1 año;;;;más\nA;9;4;2;1;70\n"
    assert read(text, "deaths")["age"].tolist() == [0, 1, 5, 10, 15]


def test_the_blanks_of_a_tidy_table_stay_blank_beside_a_total(read):
    parts = lines("A,Total,{x},{m}") + lines("B,Total,{x},{f}")
    found = read("area,parent,age,population\n" + lines("Total,,{x},{t}") + parts)
    whole = found[found["area"] == "Total"]
    assert whole["parent"].isna().all() and whole["population"].sum() == 100_690


NORTH, SOUTH = lines("Norte;{age};{m}"), lines("Sur;{age};{f}")
NATION = "Provincia;Edad;Población\n" + lines("X;{age};{t}")


def test_a_total_is_seen_though_it_alone_has_unknown_ages(read):
    table = read(f"{NATION}X;Ignorada;900\n{NORTH}{SOUTH}", warns="rows of X equal the sum")
    assert set(table["area"]) == {"Norte", "Sur"}


def test_areas_that_hold_everyone_twice_are_told_of(read):
    zones = lines("Urbana;{age};{f}") + lines("Rural;{age};{m}")
    read(NATION + NORTH + SOUTH + zones, warns="the other areas add up to 2 times X")
    text = (NATION + NORTH + SOUTH + zones).replace("Población", "2010;2020")
    read(
        re.sub(r"(?m)(;\d+)$", r"\1\1", text.replace("2010;2020", "2010;2020 ")), warns="2 times X"
    )


def test_an_area_may_be_called_total(read):
    text = NATION.replace("X", "Total") + NORTH + SOUTH
    assert read(text, columns={"Total": "area"})["area"].nunique() == 3


def test_a_measure_is_not_lost_with_the_totals_in_silence(read):
    text = "Año;Nacimientos;Defunciones;\n;;Urbana;Rural\n2000;900;200;100\n2001;950;210;100\n"
    read(text, "components", warns="births is given only for the total of the areas")


def test_an_error_is_no_label_and_no_silent_gap(read, file):
    with pytest.raises(pk.DataError, match="line 7 has the error #N/A in place of a label"):
        read(NATION + NORTH.replace("Norte", "#N/A"))
    read("Año;TGF\n2000;3\n2010;#N/A\n2020;2\n", "levels", warns=r"not given \(line 3\)")
    content = (KINDS / "opendocument.ods").read_bytes()
    xml = zipfile.ZipFile(io.BytesIO(content)).read("content.xml").decode()
    cell = re.search(r'office:value-type="float".*?</text:p>', xml)[0]
    error = 'office:value-type="string" office:string-value="" calcext:value-type="error">'
    with pytest.raises(pk.DataError, match="is '#DIV/0!'"):
        pk.read(file(rewritten(content, (cell, error + "<text:p>#DIV/0!</text:p>"))), "population")


def test_an_area_across_is_not_read_for_its_words(read):
    text = "Edad;Cancún;Isla Mujeres\n" + WIDE
    assert "'Isla Mujeres' was read as female" in told(read, text)[1]
    assert list(read(text, columns={"B-C": "area"})) == ["area", "age", "population"]


def test_ages_are_empty_only_if_the_total_leaves_nobody(read):
    rows = "".join(f"{x};9\n" for x in [*range(95), 97])
    with pytest.raises(pk.DataError, match="95, 96 are missing"):
        read(f"Edad;Población\n{rows}Total;{96 * 9 + 20}\n")


def test_a_sparse_cube_is_not_read_with_its_keys_for_values(read):
    text = 'TITLE="x";STUB="year";HEADING="sex";VALUES("year")="2007","2010","2013";'
    text += 'VALUES("sex")="male","female";KEYS("year")=VALUES;DATA="2007",10 11 "2010",12 13;'
    with pytest.raises(pk.DataError, match=r"KEYS.*download it as CSV"):
        read(text)


def test_migrants_that_may_be_thousands_are_told_of(read):
    read("Año;Saldo migratorio\n2000;-69.947\n2001;5.5\n", "migration", warns="#unit=thousands")


def test_a_mixed_decimal_mark_is_named(read):
    with pytest.raises(pk.DataError, match=r"70\.8 has another decimal mark"):
        read("Año;e0\n2000;70,5\n2001;70.8\n2002;71,0\n", "levels")


def test_persons_are_a_unit_of_events_too(read):
    text = "Indicador;2023;2024;Unidade\nNo ano;680;738;pessoas\n"
    assert read(text, "components", measure="deaths")["deaths"].tolist() == [680, 738]


def test_an_indicator_of_unknown_sex_is_told_of(read):
    rows = ["hombres;110", "mujeres;90", "de sexo no especificado;15"]
    text = "Indicador;1994\n" + "".join(f"Defunciones {row}\n" for row in rows)
    read(text, "components", warns="unknown sex were left out")


def test_an_initial_may_stand_before_a_year(read):
    same(read("Edad;M_2019;F_2019\n" + WIDE), PEOPLE.assign(year=2019))


MOTHERS = ["15-19", "20-24", "25-29", "30-34"]


def test_the_childless_are_not_all_women(read):
    rows = "".join(f"{age};60;40;150\n" for age in MOTHERS)
    with pytest.raises(pk.DataError, match="expected age, and values in women"):
        read("Edad;Mujeres;;Hijos nacidos vivos\n;Con hijos;Sin hijos;\n" + rows, "children")
    rows = "".join(f"{age};100;40;30;20;10\n" for age in MOTHERS)
    table = read("Edad;Total;Sin hijos;Con hijos;;\n;;;1;2;3 y más\n" + rows, "parities")
    assert table["women"].tolist() == [40, 30, 20, 10] * 4


def test_natural_growth_is_not_the_growth_rate(read):
    text = (
        "Indicador;2010\nTasa de crecimiento natural (%);1.5\nTasa de crecimiento total (%);1.2\n"
    )
    assert read(text, "levels")["growth_rate"].tolist() == [0.012]


def test_a_net_total_is_seen_though_a_part_is_larger(read):
    text = "Región;Año;Saldo migratorio\nPaís;2020;100\nSur;2020;340\nNorte;2020;-240\n"
    assert read(text, "migration", warns="rows of País")["area"].tolist() == ["Sur", "Norte"]


def test_survival_ratios_do_not_pass_for_people(read):
    read("Edad;Hombres\n" + lines("{age};0.9{m}"), warns="population is under 1")
