import pandas as pd
import pytest

import popkit as pk
from popkit.handbook.output.display import formatted, html_table, measures_down
from popkit.language import Language
from tests import invented


def shown(table, language="en", **options):
    options = {"digits": None, "across": None, "ages": None} | options
    text, headings, remark = formatted(table, Language(language), **options)
    return text.set_axis(headings, axis="columns"), remark


def test_ages_are_labelled_and_a_fixed_key_is_said_once():
    text, remark = shown(invented.population(), across="sex", ages=[0, 90])
    assert text.to_numpy().tolist() == [["0-4", "100,000", "98,000"], ["90+", "3,207", "3,143"]]
    assert remark == "(2015)"


def test_the_last_age_of_childbearing_is_not_open():
    assert shown(invented.fertility())[0]["age"].iloc[-1] == "45-49"


def test_a_long_table_says_what_it_leaves_out():
    text, remark = shown(invented.join(*(invented.population(area=i) for i in range(10))))
    assert len(text) == 250 and "of 380 rows" in remark


def test_a_users_text_is_not_markup():
    text, _ = shown(invented.join(invented.fertility(area="<b>"), invented.fertility(area="b")))
    assert "<b>" not in html_table(text, "<b>") and "&lt;b&gt;" in html_table(text, "")


def test_a_spanish_table_has_spanish_words_and_marks():
    text, remark = shown(invented.population(), "es", across="sex", ages=[0, 90])
    assert list(text) == ["Edad", "Mujeres", "Hombres"] and remark == "(2015)"
    assert text.iloc[0].tolist() == ["0-4", "100\xa0000", "98\xa0000"]
    assert shown(invented.fertility())[0].iloc[0, -1].replace(".", ",") in set(
        shown(invented.fertility(), "es")[0].iloc[0]
    )


def test_a_users_names_are_not_translated_in_cells_or_headings():
    names = ["Total", "male", "Year", "1,5", "_a"]
    table = invented.join(*(invented.fertility(area=name) for name in names))
    assert list(shown(table, "es")[0]["Área"].unique()) == names
    assert list(shown(table, "es", across="area")[0])[1:] == names


def test_the_last_age_ratio_is_of_a_closed_group():
    ratios = pk.age_ratios(invented.population(open_age=80))
    assert shown(ratios)[0]["age"].iloc[-1] == "70-74"


@pytest.mark.parametrize(
    ("years", "kept"),
    [
        (range(2000, 2031, 5), range(2000, 2031, 5)),
        (range(2000, 2051, 5), range(2000, 2051, 10)),
        (range(2005, 2051, 5), range(2005, 2051, 15)),
        (range(2005, 2061, 5), range(2010, 2061, 10)),
        (range(2006, 2031), range(2010, 2031, 5)),
    ],
)
def test_dates_are_thinned_by_an_even_step_that_cohorts_can_follow(years, kept):
    table = invented.join(*(invented.population().assign(year=year) for year in years))
    assert list(shown(table, across="year")[0])[2:] == [str(year) for year in kept]


def test_indicators_have_readable_names():
    table = pd.DataFrame({"year": [2000, 2005], "men_20_34_pct": [21.5, 22.0]})
    assert "Men aged 20-34 (% of men)" in str(shown(measures_down(table), across="year"))
    assert list(shown(table)[0]) == ["year", "men 20 34 (%)"]


def in_language(table, language):
    text, headings, _ = formatted(table, language, digits=3, across=None, ages=None)
    return headings, text.to_numpy().tolist()


def test_a_chapters_own_column_is_not_headed_as_a_result_of_the_same_name():
    table = pd.DataFrame({"rate": [1.0], "ratio": 1.0, "a": 1.0, "births": 1.0})
    assert in_language(table, Language("es"))[0] == ["Tasa", "Razón", "a", "Nacimientos"]


def test_a_thousand_is_not_taken_for_a_decimal_that_came_before_it():
    table = pd.DataFrame({"x": ["1.234", "1,234", "1,234.5"]})
    assert in_language(table, Language("es"))[1] == [["1,234"], ["1\xa0234"], ["1\xa0234,5"]]
    assert in_language(table, Language("es", decimal_mark="point"))[1][2] == ["1\xa0234.5"]


def test_an_english_table_takes_a_decimal_comma():
    table = pd.DataFrame({"x": [1234.5]})
    assert in_language(table, Language(decimal_mark="comma"))[1] == [["1\xa0234,500"]]


def test_the_last_group_of_those_asked_about_parents_is_not_open():
    answers = pd.DataFrame({"age": range(5, 45, 5), "q45": 0.2})
    assert shown(answers)[0].iloc[-1, 0] == "40-44"
