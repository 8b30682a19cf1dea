"""Which numbers a unit is for. The figures are invented."""

import pytest

from tests.files.written import PEOPLE, lines, rate_lines, same, told

ACROSS = "Year;Population;Births;Deaths\n2020;17234;252;106\n"
DOWN = "Indicator;2020;2021\nPopulation;17234;17300\nBirths;252;250\nDeaths;106;108\n"


@pytest.mark.parametrize("table", [ACROSS, DOWN])
@pytest.mark.parametrize(
    "text", ["Population (thousands), births and deaths\n{}", "{}Nota: población en miles.\n"]
)
def test_events_that_outnumber_the_people_are_not_in_their_unit(read, table, text):
    text = text.format(table.replace("252", "252018").replace("106", "106054"))
    found = read(text, "components", warns="for its people and not for its")
    assert found.loc[0, ["births", "deaths"]].tolist() == [252_018, 106_054]


@pytest.mark.parametrize("table", [ACROSS, DOWN])
@pytest.mark.parametrize(
    "text",
    [
        "Births and deaths (thousands)\n{}",
        "Population, births and deaths (thousands)\n{}",
        "Population (thousands), births and deaths in thousands\n{}",
        "Births (thousands) and deaths (thousands)\n{}",
        "Vital events (births and deaths in thousands)\n{}",
        "Population change (thousands): births and deaths\n{}",
        "{}Nota: en miles de personas.\n",
        "{}Fuente: Proyecciones de población. Cifras en miles.\n",
    ],
)
def test_any_other_unit_is_for_all(read, table, text):
    found = told(read, text.format(table), "components")[0]
    assert found.loc[0, ["births", "deaths"]].tolist() == [252_000, 106_000]


def test_events_may_be_in_thousands_of_persons(read):
    table = read("Births (thousands of persons)\nYear;Births\n2020;252\n", "components")
    assert table["births"].tolist() == [252_000]


def test_deaths_that_outnumber_the_exposure_are_not_in_its_unit(read):
    text = "Defunciones y población (en miles)\nEdad;Defunciones;Población (en miles)\n"
    table = read(text + lines("{age};{m};90"), "mortality", warns="not for its deaths")
    assert table.loc[0, ["deaths", "exposure"]].tolist() == [5210, 90_000]


@pytest.mark.parametrize(
    "head", ["Population\n('000)\nAge;M;F\n", "Age;M;F\n;'000;'000\n", "(000)\nAge;M;F\n"]
)
def test_three_zeros_are_a_unit_and_no_age(read, head):
    found = read(head + lines("{age};{m};{f}"))
    same(found, PEOPLE.assign(population=1000 * PEOPLE["population"]))


def test_a_rate_of_migration_may_be_per_cent(read):
    table = read(
        "Año;Tasa neta de migración (%)\n2018;-0.25\n",
        "migration",
        columns={"B": "net_migration_rate"},
    )
    assert table["net_migration_rate"].tolist() == [-2.5]


def test_rates_do_not_pass_for_events_in_silence(read):
    text = "Births and deaths, and their rates per 1,000\nYear;Births;Deaths\n2020;{};{}\n"
    read(text.format(21.2, 5.6), "components", warns="speaks of rates per 1000")
    assert read(text.format(21, 6), "components")["births"].tolist() == [21]


@pytest.mark.parametrize(
    "text",
    [
        "Quinquenio;Promedio anual;\n;Nacimientos;Defunciones\n2000-2005;150;30\n",
        "Periodo;Nacimientos;Defunciones\n2000-2005;150;30\nNota: las cifras son promedios anuales",
        "Period;Births;Deaths\n2000-2005;150;30\nNote: annual averages.",
    ],
)
def test_yearly_events_are_not_those_of_the_period(read, text):
    table = read(text, "components", warns="multiplied by 5")
    assert table.loc[0, ["births", "deaths"]].tolist() == [750, 150]


def test_a_unit_may_be_repeated_for_the_people_alone(read):
    text = "Vital events (thousands)\nYear;Population (thousands);Births\n2020;17234;252.5\n"
    assert read(text, "components")["births"].tolist() == [252_500]


def test_the_mothers_unit_is_not_the_births(read):
    text = "Nacimientos y mujeres (miles)\nEdad;Nacimientos;Mujeres (miles)\n"
    table = read(text + rate_lines("{age};700;9"), "births", warns="not for its births")
    assert set(table["births"]) == {700}


@pytest.mark.parametrize(
    ("title", "times"),
    [
        ("Population (thsd. persons)", 1000),
        ("Population (10 000 persons)", 10_000),
        ("Population (in lakhs)", 100_000),
        ("Total population: 12.5 lakhs", 1),
        ("Population of towns of over 10 000 persons", 1),
    ],
)
def test_other_multiples(read, title, times):
    found = read(f"{title}\nAge;M;F\n" + lines("{age};{m};{f}"))
    same(found, PEOPLE.assign(population=times * PEOPLE["population"]))


@pytest.mark.parametrize(
    "text",
    [
        "Indicator;2020\nPopulation (millions);17.2\nBirths (thousands);252\n",
        "Vital events (thousands)\nYear;Population (millions);Births\n2020;17.2;252\n",
    ],
)
def test_people_in_a_larger_unit_are_not_outnumbered(read, text):
    assert read(text, "components")["births"].tolist() == [252_000]


def test_a_unit_that_names_the_people_needs_no_warning(read):
    text = "Defunciones y población (población en miles)\nEdad;Defunciones;Población\n"
    other = text.replace(";Población", ";Población empadronada") + lines("{age};{m};9000")
    assert read(other, "deaths").loc[0, "deaths"] == 5210
    table, said = told(read, text + lines("{age};{m};90"), "mortality")
    assert (table.loc[0, ["deaths", "exposure"]].tolist(), said) == ([5210, 90_000], "")
