"""What is wrong with a study is said before anything runs, with its line."""

import re

import pytest

from popkit.handbook.study.folder import given_to
from popkit.handbook.study.parse import parse
from tests.handbook.study.small_study import edit, study, write_study


@pytest.fixture
def folder(tmp_path):
    write_study(tmp_path)
    return tmp_path


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        ("title:", "tittle:", 1, "Did you mean title?"),
        ("An invented", "Utopia: an invented", 1, "single quotes"),
        ("title: An invented country", "language: fr", 1, "expected one of en, es"),
        ("base_population", "base_populaton", 4, "Did you mean base_population?"),
        ("    chapter: base_population\n", "", 3, "no line chapter:"),
        ("    population: people.csv\n", "", 3, "needs population"),
        ("people.csv", "peeple.csv", 5, "peeple.csv"),
        ("people.csv", "[people.csv, people.csv]", 5, "expected one table"),
        ("people.csv", r'"data\new.csv"', 5, "use single quotes"),
        ("people.csv", r'"C:\data\x.csv"', 5, "use single quotes"),
        ("people.csv", "results/usual/base/tables/population.csv", 5, "write step:NAME/TABLE"),
        ("people.csv", "step:regions", 5, "base -> regions -> nation -> base"),
        ("step:base", "step:nation", 8, "nation -> nation"),
        ("step:base", "base", 8, "write step:base"),
        ("births.csv", "births.csv #year=2015", 10, "#year=2015 is read as a comment"),
        ("  regions:", " regions:", 14, "not indented"),
        ("    last_year", "\tlast_year", 13, "indent with spaces"),
        ("last_year: 2025", "last_year: 2025\n    language: fr", 14, "expected one of en, es"),
        ("last_year: 2025", "last_year: 2025\n    nation: step:base", 14, "chapter subnational"),
        ("step:base", "step:bass", 8, "Did you mean base?"),
        ("step:base", "step: base", 8, "a colon and a space"),
        ("step:base", "[step: base]", 8, "write step:base"),
        ("step:base", "step:base/populations", 8, "Did you mean population?"),
        ("step:base", "step:base#year=soon", 8, "expected a year"),
        ("deaths.csv", "step:base", 9, "say which table"),
        ("#e0", "#e1", 11, "e1"),
        ("last_year: 2025", "last_year: 2025\n    last_yaer: 2030", 14, "Did you mean last_year?"),
        ("last_year: 2025", "last_year: 2025\n    last_year: 2030", 14, "twice"),
        ("last_year: 2025", "last_year: step:base", 13, "not a table"),
        ("step:nation", "step:base", 16, "expected one of national_projection"),
        ("step:nation", "results/nation", 16, "expected step:NAME"),
        ("  high:", "  Usual:", 21, "one folder in Windows"),
        ("  high:", "  aux:", 21, "taken"),
        ("  high:", "  Publication:", 21, "taken"),
        ("  high:", "  ../high:", 21, "to name a folder"),
        ("  high:", "  high.:", 21, "to name a folder"),
        ("nation.fertility_levels", "fertility_levels", 22, "joined by a dot"),
        ("nation.fertility_levels", "naton.fertility_levels", 22, "Did you mean nation?"),
        ("nation.fertility_levels", "nation.tfr", 22, "no parameter 'tfr'"),
        ("nation.fertility_levels", "nation.chapter", 22, "same chapter"),
        ("regions/population]", "regions/people]", 24, "people"),
    ],
)
def test_a_fault_is_given_once_with_its_line(folder, old, new, line, message):
    edit(folder, (old, new))
    said = study(folder, status=2)
    assert re.search(rf"study.yml(, |: .*)line {line}\b", said) and message in said, said
    assert not (folder / "results").exists()


def test_all_faults_come_together(folder):
    edit(folder, ("#high", "#hihg"), ("step:base", "step:bas"), ("title", "titel"))
    (folder / "births.csv").write_text("age,asfr\n15,0.1\n20,x\n")
    said = study(folder, status=2)
    assert "has 4 faults" in said and re.findall(r"\n  line (\d+)", said) == ["1", "8", "10", "22"]


@pytest.mark.parametrize(
    "text", ["", "[]", "steps:", "steps: [a]", "steps: {a: 1}", "steps: {a: {chapter: migration}}"]
)
def test_what_is_no_study_is_refused(folder, text):
    (folder / "study.yml").write_text(text)
    assert "study.yml" in study(folder, status=2)


def test_a_folder_with_other_things_in_it_is_refused(folder):
    assert "not made by popkit study" in study(folder, "--out", str(folder), status=2)


def given(folder, scenario, step):
    parsed, faults = parse(folder / "study.yml")
    assert faults == []
    found = given_to(parsed.scenarios[scenario][step], folder / "results")
    return {
        name: [one.rsplit(folder.name)[-1][1:] for one in value] if type(value) is list else value
        for name, value in found.items()
    }


def test_the_regions_take_the_nations_paths_and_options_in_each_scenario(folder):
    found = given(folder, "high", "regions")
    assert found["fertility_levels"] == ["assumed.xlsx#high", "assumed.xlsx#regions"]
    assert found["mortality"].endswith("deaths.csv") and found["last_year"] == 2025
    assert found["population"].endswith("regions.csv")
    assert found["control_totals"].startswith(str(folder / "results" / "high" / "nation"))


def test_migration_of_their_own_takes_the_place_of_the_nations(folder):
    edit(
        folder,
        ("    last_year", "    migration: a.csv\n    migration_pattern: b.csv\n    last_year"),
    )
    assert {"migration", "migration_pattern"} <= set(given(folder, "usual", "regions"))
    edit(folder, ("  high:\n", "  high:\n    regions.migration: [c.csv, d.csv]\n"))
    found = given(folder, "high", "regions")
    assert found["migration"] == ["c.csv", "d.csv"] and "migration_pattern" not in found


def test_a_step_has_the_name_of_the_first_scenario_with_it(folder):
    edit(folder, ("publish:", "  2050: {regions.convergence_year: 2050}\n  no:\npublish:"))
    names = [given(folder, s, "nation")["scenario"] for s in ("usual", "high", "2050", "no")]
    assert names == ["usual", "high", "usual", "usual"]


def test_without_scenarios_there_is_one(folder):
    text = (folder / "study.yml").read_text().partition("scenarios:")[0]
    (folder / "study.yml").write_text(text)
    assert "scenario" not in given(folder, "medium", "nation")


@pytest.mark.parametrize(
    ("counted", "listed", "doubts"),
    [
        ("North", "NÓRTH", []),
        ("North", "Nort", ["regions.csv has the area North, and areas.csv has Nort"]),
        ("Nort", "North", ["regions.csv has the area Nort, and assumed.xlsx#regions has North"]),
        ("NORTH", "North", ["regions.csv has the area NORTH, and assumed.xlsx#regions has North"]),
    ],
)
def test_an_area_that_is_spelt_in_two_ways_is_pointed_out(folder, counted, listed, doubts):
    people = folder / "regions.csv"
    people.write_text(people.read_text().replace("North", counted))
    (folder / "areas.csv").write_text(f"code,area\n1,{listed}\n2,South\n", encoding="utf-8")
    edit(folder, ("publish:", "publish:\n  areas: areas.csv"))
    assert re.findall("(.*); if they are one area", study(folder, "--check")) == doubts
