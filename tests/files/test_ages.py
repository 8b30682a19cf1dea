from math import inf

import pandas as pd
import pytest

import popkit as pk
from popkit.files.words.labels import age_of, time_of
from tests.files.written import MEN, PEOPLE, RATES, lines, rate_lines, same

MALES = PEOPLE.query("sex == 'male'")


@pytest.mark.parametrize(
    ("first", "last", "labels"),
    [
        (0, 4, "0 a 4|0–4|00-04|0 to 4 years|Menores de 5 años|Y_LT5|de 0 à 4 ans|0_4|4 y menos"),
        (0, 0, "<1|Menores de 1|Menos de un año|Under 1 year|moins d'un an|Y_LT1|0|0 años|0.0"),
        (5, 9, "De 5 a 9 años|5 - 9|Y5-9|5 a 9 anos|05-sep|9-May|Sep-05|9/5/2024|2024-09-05|45540"),
        (1, 4, "1-4|01-abr|4-Jan|1/4/2023|1 a 4|4-janv."),
        (10, 14, "oct-14|14-Oct|2014-10-01|10/14/2024|out/14|01/10/2014|[10,15)"),
        (10, 14, "10 à moins de 15 ans|From 10 to 14 years"),
        (80, inf, "80+|80 +|80 y más|80 años y más|80 ou mais|80 ans et plus|80 and over|Y_GE80"),
        (80, inf, "≥80|>=80|Más de 79|80 o más|80 y +|80 years or over|80 en adelante|80+ 1/"),
    ],
)
def test_ages_as_people_write_them(first, last, labels):
    assert {label: (age_of(label) or ())[:2] for label in labels.split("|")} == dict.fromkeys(
        labels.split("|"), (first, last)
    )


@pytest.mark.parametrize(
    "label", ["2.5", "-5", "9-5x", "200", "MR1_4", "29 993", "Managua", "2005", "15-19-20", "1O"]
)
def test_what_is_no_age(label):
    assert age_of(label) is None


@pytest.mark.parametrize(
    ("label", "time"),
    [
        ("2005-2010", ("period", 2005)),
        ("1995–00", ("period", 1995)),
        ("1950-1954", ("period", 1950)),
        ("2005 (p)", ("year", 2005)),
        ("2005a/", ("year", 2005)),
        ("2020-07-01", ("year", 2020)),
        ("1995-2005", ("span", 1995)),
        ("2005.5", None),
        ("Ruta 2005", None),
    ],
)
def test_years_and_periods(label, time):
    assert time_of(label) == time


def test_infants_stay_apart_and_their_subtotal_goes(read):
    rows = lines("{age};{m}").replace("0-4;5210", "0-4;5210\n<1;1000\n1-4;4210")
    found = read("Edad;Hombres\n" + rows)
    assert dict(zip(found["age"], found["population"], strict=True)) == MEN | {0: 1000, 1: 4210}
    same(read("Edad;Hombres\n" + rows.replace("1-4;4210\n", "")), MALES)


def test_single_ages_win_over_their_groups_unless_they_stop_early(read):
    singles = [f"{x + i};{MEN[x] // 5}\n" for x in range(0, 20, 5) for i in range(5)]
    text = "Edad;Hombres\n" + lines("{age};{m}")
    assert sorted(read(text + "".join(singles))["age"]) == [*range(21)]
    same(read(text + "".join(singles[:10])), MALES)
    same(read(text + "".join(singles[:7] + singles[8:]), warns="incomplete"), MALES)


def test_unknown_ages_stay_whether_or_not_the_total_has_them(read):
    for total in (49690, 49700):
        found = read(f"Edad;Hombres\nTotal;{total}\n{lines('{age};{m}')}Edad ignorada;10\n")
        assert found.loc[found["age"].isna(), "population"].tolist() == [10]


def test_a_total_without_a_label_is_not_taken_for_unknown_ages(read):
    same(read(f"Edad;Hombres\n{lines('{age};{m}')};49690\n"), MALES)
    same(read(f"Edad;Hombres\n{lines('{age};{m}')};48000\n", warns="48,000"), MALES)
    same(read(PEOPLE.to_csv(index=False) + "Total,,100690\n"), PEOPLE)


def test_totals_are_checked_beyond_rounding(read):
    text = "Edad;Hombres\n" + lines("{age};{m}").replace("5210", "5211")
    expected = MALES.replace(5210, 5211)
    same(read(text + "Total;49693\n"), expected)
    same(read(text + "Total;49791\n", warns="line 7 .*49,791.*adds up to 49,691"), expected)
    same(read(text + "0-14;14000\n", warns="14,000.*adds up to 14,921"), expected)
    text = "Edad;H;M;Total\n" + lines("{age};{m};{f};{t}").replace("9850", "9580")
    same(read(text, warns="9,580.*sexes adds up to 9,850"), PEOPLE)


def test_a_printed_tfr_is_checked(read):
    text = "Edad;Tasa\n" + rate_lines("{age};{rate}")
    same(read(text + "TGF;2.72\n", "fertility"), RATES)
    same(read(text + "TGF;2.92\n", "fertility", warns="2.92, but its rates add up to 2.723"), RATES)


def test_the_youngest_mothers_start_where_their_group_would(read):
    rows = "Menos de 15;0.002\n" + rate_lines("{age};{rate}").replace("45-49", "45 y más")
    expected = pd.concat([RATES, pd.DataFrame({"age": [10], "asfr": 0.002})])
    same(read("Edad;Tasa\n" + rows, "fertility"), expected)


def test_ages_that_the_user_makes_one_are_added_up(read):
    text = "Idade;Óbitos\n0 a 6 dias;50\n7 a 364 dias;21\n1 a 4 anos;9\n"
    text += "5-9;1\n10-14;2\n15-19;3\n20+;700\n"
    columns = {"0 a 6 dias": "0", "7 a 364 dias": "0"}
    table = read(text, "deaths", warns="added up over Idade", columns=columns)
    assert table["deaths"].tolist() == [71, 9, 1, 2, 3, 700]
    with pytest.raises(pk.DataError, match="twice"):
        read(text.replace("Óbitos", "mx"), "mortality", columns=columns)
