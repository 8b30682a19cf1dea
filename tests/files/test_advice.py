"""Every option that a message suggests is followed, and gives the table that was meant."""

import ast
import re
from pathlib import Path
from typing import NamedTuple

import pytest

import popkit as pk
from popkit.files.read import understand
from popkit.language import LANGUAGES, Language, speaking
from tests.files.test_files import TABLE, saved, workbook
from tests.files.written import advice, lines, rate_lines, told

pytestmark = pytest.mark.usefixtures("second_files")

WIDE = lines("{age};{m};{f}")
MALES, FEMALES = 49_690, 51_000
ALL = MALES + FEMALES
PEOPLE = "Edad;H;M\n" + WIDE
TOWNS = "Municipio;Edad;Población\n"
MATRIX = "Región;A;B;Total\nA;;12;12\nB;7;;7\nTotal;7;12;19\n"


class Case(NamedTuple):
    content: str | bytes
    sums: list[float]
    """Of the table's last column, after each suggestion in turn."""
    kind: str = "population"
    words: tuple[str, ...] = ()
    """A word that the user fills in, and what with."""
    options: str = ""
    is_added: bool = False
    """Whether a suggestion goes after those options, and not in their place."""


CASES = {
    "a sheet": Case(
        saved(workbook(**{"Cuadro #3": TABLE, "a=b": TABLE, "2": TABLE})), [ALL, ALL, ALL, 3 * ALL]
    ),
    "two columns": Case(
        "Edad;Población;Habitantes;Personas\n" + lines("{age};{m};{f};1"), [MALES, FEMALES, 5]
    ),
    "scenarios": Case("Año;TGF media;TGF alta;TGF baja\n2020;2;2.5;1.5\n", [2, 2.5, 1.5], "levels"),
    "a decimal mark": Case("Edad;H;M\n" + lines("{age};{m:,};{f:,}"), [ALL, ALL / 1000]),
    "a likely decimal mark": Case("Edad\tH\tM\n" + lines("{age}\t{m:,}\t{f:,}"), [ALL / 1000]),
    "M": Case("Sexo;Edad;Población\n" + lines("M;{age};{m}"), [MALES, MALES]),
    "another column": Case(
        "Edad;Etnia;H;M\n" + lines("{age};a;{m};{f}") + lines("{age};b;{m};{m}"),
        [ALL, 2 * MALES, ALL + 2 * MALES, ALL + 2 * MALES],
    ),
    "a column with no name": Case(
        "Edad;;H;M\n" + lines("{age};a;{m};{f}") + lines("{age};b;{m};{f}"),
        [ALL, ALL, 2 * ALL, 2 * ALL],
    ),
    "a year twice": Case(
        "Año;Nota;Nacimientos\n2000;;5\n2001;a;6\n2001;b;7\n", [11, 12], "components"
    ),
    "events by age": Case(
        "Año;Edad;Defunciones\n" + lines("2000;{age};{m}"), [MALES], "components"
    ),
    "two days": Case(
        "Fecha;Edad;H\n" + lines("2020-01-01;{age};{m}") + lines("2020-07-01;{age};{f}"),
        [MALES, FEMALES],
    ),
    "a matrix": Case(MATRIX, [19, 19], "origins"),
    "deaths for people": Case("Defunciones por edad\n" + PEOPLE, [ALL]),
    "no measure": Case("Edad;Hombres\n" + lines("{age};0.01"), [0.05], "mortality", ("NAME", "mx")),
    "rates per 10,000, or births": Case(
        "Edad;Valor\n" + rate_lines("{age};900"),
        [0.63, 7 * 8000],
        "fertility",
        ("FILE", "women.csv"),
    ),
    "a second table": Case(f"{PEOPLE}\nEdad;Escuelas;Aulas\n{WIDE}", [ALL]),
    "a label": Case(PEOPLE + "3 veces;1;1\n", [ALL + 2, ALL], words=("AGE", "unknown")),
    "shares": Case("Edad;H;M\n" + lines("{age};9,5;10,5"), [100]),
    "per cents": Case("Población (%)\nEdad;H;M\n" + lines("{age};9;12"), [105]),
    "fractions": Case("Edad;H;M\n" + lines("{age};9,5;12,5"), [110_000]),
    "a short period": Case("Year,e0\n2005-2009,70\n2010-2014,71\n2015-2017,72\n", [141], "levels"),
    "a year among periods": Case("Year,e0\n2005-2010,70\n2010,9\n2010-2015,71\n", [141], "levels"),
    "far down": Case("a note\n" * 400 + PEOPLE, [ALL]),
    "rows above the table": Case(
        "Ikä;Miehet;Naiset\n" + WIDE + "Edad;H\n" + lines("{age};{m}"),
        [ALL],
        words=("FIRST:LAST", "A1:C6#columns=B:male#columns=C:female"),
    ),
    "unknown words": Case(
        "Ikä;Miehet\n" + lines("{age};{m}"), [MALES], words=("LETTER:MEANING", "B:male")
    ),
    "one sex in unknown words": Case(
        "Edad;Hombres;Naiset\n" + WIDE, [ALL], words=("MEANING", "female")
    ),
    "no areas": Case(
        "Edad;Kaikki;Miehet;Naiset\n" + lines("{age};{t};{m};{f}"),
        [ALL, 2 * ALL],
        words=("LETTER:MEANING", "B:total#columns=C:male#columns=D:female"),
    ),
    "areas beside their total": Case("Edad;Total;León;Rivas\n" + lines("{age};1;{m};{f}"), [ALL]),
    "areas under each sex": Case(
        "Edad;Hombres;;;Mujeres;;\n;Total;León;Rivas;Total;León;Rivas\n"
        + lines("{age};1;{m};{m};1;{f};{f}"),
        [2 * ALL],
    ),
    "a sum that is an area": Case(
        TOWNS + lines("X;{age};{t}") + lines("A;{age};{m}") + lines("B;{age};{f}"), [2 * ALL]
    ),
    "a sum by chance": Case(
        TOWNS + lines("X;{age};500") + lines("A;{age};300") + lines("B;{age};200"), [2500]
    ),
    "a name with a unit": Case(f"Edad;H;M\nVolta\n{WIDE}Mil Cumbres\n{WIDE}", [2 * ALL]),
    "a year in a title": Case(
        "Población del censo de 2002\n" + PEOPLE, [ALL], words=("YEAR", "2002")
    ),
    "a rate too large": Case(
        "Edad;Tasa\n" + rate_lines("{age};100"), [0.07], "fertility", ("UNIT", "per_10000")
    ),
    "a rate too small": Case("Año;TMI\n2020;0.02\n", [20], "levels", ("UNIT", "one")),
    "an unlikely unit": Case(
        "Edad;Tasa por mil\n" + rate_lines("{age};0.1"), [0.0007], "fertility"
    ),
    "a wrong encoding": Case(
        ("Población\n" + PEOPLE).encode("cp1252"),
        [ALL],
        words=("NAME", "cp1252"),
        options="#encoding=utf-8",
    ),
    "a note that may be no unit": Case(
        PEOPLE + "Nota: quedaron miles sin censar\n", [ALL], words=("UNIT", "one")
    ),
    "sexes beside ages": Case(
        "Provincia;Hombres;Mujeres;0-4;5-9;10+\nA;11;12;3;4;16\nB;21;22;5;6;32\n", [66]
    ),
    "a unit for some": Case(
        "Hechos vitales (miles)\nAño;Población (miles);Defunciones\n2020;2;7\n",
        [7000],
        "components",
    ),
    "everyone twice": Case(
        TOWNS
        + "".join(lines(f"{a};{{age}};{{{n}}}") for a, n in zip("XABCD", "tmffm", strict=True)),
        [ALL],
        words=("NAME", "X#without=C#without=D"),
    ),
    "people who may be women": Case(
        "Edad;Nacimientos\n" + rate_lines("{age};900"),
        [7 * 8000],
        "fertility",
        options="#exposure=people.csv",
        is_added=True,
    ),
    "a unit for a part": Case(
        f"Población (miles)\nEdad;2010\n{lines('{age};{m}')}"
        f"Población\nEdad;2020\n{lines('{age};{f}')}",
        [1000 * ALL],
    ),
    "a likely encoding": Case("area;population\nGyőr;5\nOruro;6\n".encode("cp1250"), [11] * 3),
}


def said_of(source, kind):
    """The table, if it is read, and all that the user is told."""
    try:
        reading, adjustments = told(understand, source, kind)
    except pk.DataError as error:
        return None, str(error)
    return reading.table, "\n".join([adjustments, *reading.notes])


@pytest.fixture(params=LANGUAGES)
def language(request):
    with speaking(Language(request.param)) as spoken:
        yield
    assert not spoken.missing


@pytest.mark.parametrize("name", CASES)
def test_a_suggestion_gives_the_table_that_was_meant(file, language, name):
    case = CASES[name]
    path, sums = file(case.content), []
    for option in advice(said_of(f"{path}{case.options}", case.kind)[1], case.words):
        table, said = said_of(f"{path}{case.options * case.is_added}{option}", case.kind)
        assert table is not None, said
        assert option not in advice(said, case.words)
        sums.append(table.iloc[:, -1].sum())
    assert sums == pytest.approx(case.sums)


def test_no_message_with_a_suggestion_is_left_untried(file):
    """But for the one of a file too large to hold, which has a test of its own."""
    said = "\n".join(said_of(f"{file(c.content)}{c.options}", c.kind)[1] for c in CASES.values())
    untried = []
    for path in (Path(pk.__file__).parent / "files").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            text = str(node.value) if isinstance(node, ast.Constant) else ""
            pattern = ".*".join(map(re.escape, re.split(r"\{.*?\}", text)))
            if re.search("add.*file's", text) and not re.search(pattern, said):
                untried.append(text)
    assert untried == ["If it has many areas, add #area=NAME after the file's name"]


@pytest.mark.parametrize(
    ("text", "kind", "words", "old", "new", "total"),
    [
        (PEOPLE.replace("20+", "20-24"), "population", "call it 20+", "20-24", "20+", ALL),
        ("Año;Tasa de crecimiento\n2020;0.1\n", "levels", "write % in", "ento", "ento %", 0.001),
        ("Year,e0\n2000-2010,70\n", "levels", "as two", "-2010,", "-2005,70\n2005-2010,", 140),
    ],
)
def test_advice_to_change_the_file_works(file, text, kind, words, old, new, total):
    assert words in said_of(file(text), kind)[1]
    table, said = told(pk.read, file(text.replace(old, new)), kind)
    assert (table.iloc[:, -1].sum(), said) == (pytest.approx(total), "")
