"""Deaths or births in one file, and the people at risk in another. The figures are invented."""

import pytest

import popkit as pk
from tests.files.written import told

FIVES = [*(f"{x}-{x + 4}" for x in range(0, 80, 5)), "80+"]
SINGLES = [*range(90), "90+"]
MOTHERS = FIVES[3:10]


@pytest.fixture
def joined(file):
    def read(events, people, kind="mortality", header="Edad;Mujeres"):
        file(header + "\n" + "".join(f"{age};1000\n" for age in people), "p.csv")
        title = "Defunciones" if kind == "mortality" else "Nacimientos"
        path = file(f"Edad;{title}\n" + "".join(f"{age};10\n" for age in events))
        sex = "#sex=female" * (kind == "mortality")
        table, said = told(pk.read, f"{path}{sex}#exposure=p.csv", kind)
        return table.iloc[:, -1].tolist(), said

    return read


@pytest.mark.parametrize(
    ("events", "people", "kind", "thousands"),
    [
        (FIVES, SINGLES, "mortality", [5] * 16 + [11]),
        ([0, "1-4", *FIVES[1:]], SINGLES[::-1], "mortality", [1, 4] + [5] * 15 + [11]),
        (FIVES, [0, "1-4", *FIVES[1:-1], "80-84", "85+"], "mortality", [2] + [1] * 15 + [2]),
        (range(0, 85, 5), range(91), "mortality", [5] * 16 + [11]),
        (MOTHERS, SINGLES, "fertility", [5] * 7),
        (["Menos de 20", *MOTHERS[1:-1], "45 y más"], SINGLES, "fertility", [5] * 7),
        (range(15, 50, 5), range(15, 50), "fertility", [5] * 7),
        ([*MOTHERS[:-1], "45+"], [*MOTHERS[:-1], "45+"], "fertility", [1] * 7),
        (MOTHERS, ["0-14", *MOTHERS, "50-64", "65+"], "fertility", [1] * 7),
        (MOTHERS, MOTHERS, "fertility", [1] * 7),
        (MOTHERS, range(15, 50, 5), "fertility", [1] * 7),
        (range(15, 50), SINGLES, "fertility", [1] * 35),
    ],
)
def test_the_people_are_added_up_into_the_groups_of_the_events(
    joined, events, people, kind, thousands
):
    assert joined(events, people, kind) == ([1000 * n for n in thousands], "")


@pytest.mark.parametrize(
    ("events", "people", "kind", "message"),
    [
        (SINGLES, FIVES, "mortality", "no exposure for female, age 0; expected .* or finer"),
        (FIVES, [*FIVES[:-2], "75+"], "mortality", "no exposure for female, age 75-79"),
        (FIVES, [*FIVES[:-1], "80-84"], "mortality", r"the open age group, 85\+, is missing"),
        (FIVES, [age for age in SINGLES if age != 7], "mortality", "age group 7 is missing"),
        (MOTHERS, range(15, 48), "fertility", "no women for age 45-49"),
        (MOTHERS, [*FIVES[:9], "45+"], "fertility", "no women for age 45-49"),
    ],
)
def test_people_who_do_not_fill_a_group_are_refused(joined, events, people, kind, message):
    with pytest.raises(pk.DataError, match=message):
        joined(events, people, kind)


def test_unknown_ages_on_either_side(joined):
    assert joined([*FIVES, "Ignorada"], FIVES) == ([1000] * 17 + [0], "")
    assert joined([*MOTHERS, "Ignorada"], FIVES, "fertility") == ([1000] * 7 + [0], "")
    women, said = joined(MOTHERS, [*FIVES, "Ignorada"], "fertility")
    assert women == pytest.approx([1000 * 18 / 17] * 7)
    assert "1,000 people at risk of unknown age were prorated" in said


def test_everybody_is_not_taken_for_women(joined):
    with pytest.raises(pk.DataError, match="which of its people are women"):
        joined(MOTHERS, FIVES, "fertility", "Edad;Población")


@pytest.mark.parametrize("span", ["2019-2021", "2015-2020"])
def test_the_events_of_several_years_are_told_of(read, span):
    rows = "".join(f"{span};{age};30;1000\n" for age in FIVES)
    _, said = told(read, "Periodo;Edad;Defunciones;Población\n" + rows, "mortality")
    assert f"the deaths of {span} were not divided by its years" in said


def test_the_sexes_are_added_up_for_deaths_that_have_none(file):
    file("Edad;Ambos sexos;H;M\n" + "".join(f"{age};700;300;400\n" for age in FIVES), "p.csv")
    path = file("Edad;Defunciones\n" + "".join(f"{age};10\n" for age in FIVES))
    assert set(pk.read(path, "mortality", exposure="p.csv")["exposure"]) == {700}
