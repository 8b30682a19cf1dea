"""The language changes what the reader says, and nothing that it reads."""

import re

import pandas as pd
import pytest

from popkit.files.read import understand
from popkit.files.variants import every_variant
from popkit.language import Language, speaking
from tests.files.test_advice import CASES, PEOPLE, said_of
from tests.files.test_variants import VARIANTS
from tests.files.written import advice

pytestmark = pytest.mark.usefixtures("second_files")

ENGLISH = r"\b(the|and|or|of|is|was|with|found|expected|lines?|rows?|text|header|left|only)\b"
GAPS = "Age,Male mx,Female mx\n0,0.03,0.02\n1,0.002,0.002\n" + "".join(
    f"{x},{'...' if x > 90 else x / 500},{'...' if x > 95 else x / 600}\n" for x in range(5, 105, 5)
)


def in_both(read, *arguments):
    with speaking(Language("en")):
        english = read(*arguments)
    with speaking(Language("es", decimal_mark="comma")):
        return english, read(*arguments)


@pytest.mark.parametrize("name", CASES)
def test_the_table_and_the_advice_are_the_same(file, name):
    case = CASES[name]
    source = f"{file(case.content)}{case.options}"
    (table, english), (other, spanish) = in_both(said_of, source, case.kind)
    assert other is None if table is None else table.equals(other)
    assert advice(spanish) == advice(english)
    assert spanish.count("\n") == english.count("\n")
    assert not re.findall(ENGLISH, spanish.replace(source, "").replace("#header", ""))


def test_rates_with_gaps_end_at_the_same_age(file):
    (table, _), (other, spanish) = in_both(said_of, file(GAPS), "mortality")
    assert "dato faltante" in spanish
    assert other.groupby("sex")["age"].max().tolist() == [90, 90]
    pd.testing.assert_frame_equal(table, other)


def test_a_stray_quote_above_the_table_is_passed_over(file):
    (table, _), (other, _) = in_both(said_of, file(f'"Censo" nacional\n{PEOPLE}'), "population")
    pd.testing.assert_frame_equal(table, other)


def test_the_drawing_is_in_spanish_but_for_its_options(file):
    both = in_both(understand, file(f"Censo\n{PEOPLE}"), "population")
    english, spanish = (reading.explanation.splitlines() for reading in both)
    assert [line.split()[1] for line in spanish[2:5]] == ["texto", "encabezado", "fila"]
    assert spanish[-1] == english[-1].replace("As options", "Como opciones")


def test_variants_have_as_many_notes():
    english, spanish = in_both(every_variant, VARIANTS, "population", "population")
    assert len(spanish.notes) == len(english.notes)


def test_a_missing_file_is_named_in_spanish(tmp_path):
    _, (_, spanish) = in_both(said_of, tmp_path / "censo.csv", "population")
    assert spanish.endswith("no se puede abrir: no existe el archivo o la carpeta")
