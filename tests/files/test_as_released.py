"""Invented files that 0.1.0 read rightly, and that words and guards added since could mislead."""

import pytest

from tests.files.written import lines, told

SEXES = "Year,Male,Female"
TWO = [500, 600, 71, 80]
TINY = "".join(f"{name},2010,{n}\n" for name, n in zip("BCDFGH", (4, 4, 1, 3, 2, 1), strict=True))
CASES = {
    # The text, its kind and options, and the last column that is read.
    "origins by sex": ("Origin,Male,Female\nPeru,500,600\nChile,71,80\n", "origins", {}, TWO),
    "a town named like a scenario": (
        f",Oslo,,Alta,\n{SEXES},Male,Female\n2010,500,600,71,80\n",
        "population",
        {},
        TWO,
    ),
    **{
        f"a block for {name}": (
            f"{SEXES}\nGoiás\n2010,500,600\n{name}\n2010,71,80\n",
            "population",
            {},
            TWO,
        )
        for name in ("SRB", "MAC", "Distrito Federal")
    },
    "a stated area under Area": (
        f"{SEXES}\nArea: Lima\n2010,500,600\nArea: Mil Cumbres\n2010,71,80\n",
        "population",
        {"columns": {"Mil Cumbres": "area"}},
        TWO,
    ),
    "a header that is replaced": (
        "Year,B,Deaths\n2000,3,1\n",
        "components",
        {"columns": {"B": "births"}},
        [1],
    ),
    "bounds named like scenarios": (
        "Year,Low,Medium,High\n2030,4,5,6\n",
        "forecast",
        {"columns": {"Low": "lower", "Medium": "median", "High": "upper"}},
        [6],
    ),
    "bounds that are not used": ("Year,Population,Low,High\n2030,5,4,6\n", "forecast", {}, [5]),
    "a label under each of two headers": (
        "Lima,,,Puno\nAge,Population,,Age,Population\nMale,,,Male\n" + lines("{age},1,,{age},2"),
        "population",
        {},
        [1] * 5 + [2] * 5,
    ),
    "a measure under each header": (
        "Sex: Male\nYear,Value\nPopulation\n2000,5\nSex: Female\nYear,Value\nPopulation\n2000,6\n",
        "population",
        {},
        [5, 6],
    ),
    "an empty first column": (
        "Lima\nStatus,Year,TFR\n,2000,3\n\nNorte\nStatus,Year,TFR\n,2000,2\n",
        "levels",
        {},
        [3, 2],
    ),
    "girls per 1000 boys": ("Year,TFR,Sex ratio at birth\n2000,3,950\n", "levels", {}, [3]),
    "a unit that is not the migrants'": (
        "Year,Growth rate,Net migration rate\n2000,1.3,-3\n",
        "levels",
        {"unit": "per_cent"},
        [-3],
    ),
    "a measure that has its name": (
        "Year,Deaths,Births,Net migration\n2000,1,3,7\n",
        "components",
        {"measure": "deaths"},
        [7],
    ),
    "women among the indicators": (
        "Edad,Concepto,Valor\n"
        + "".join(f"{x},Mujeres,9\n{x},Hijos nacidos vivos,{x}\n" for x in (15, 20, 25, 30)),
        "children",
        {},
        [15, 20, 25, 30],
    ),
    "sexes after a rate": (
        "Indicador,2010\nPoblación total,100\nTasa de crecimiento,1.2\nHombres,49\nMujeres,51\n",
        "population",
        {},
        [49, 51],
    ),
    "a column of names again": (
        "District,Male,District,Households\nAa,5,Aa,2\n",
        "population",
        {},
        [5],
    ),
    "a province again over one district": (
        "Year,Province,District,Sex,Population\n2010,N,Aa,Male,1\n,,,Female,2\n2020,N,,Male,3\n,,,Female,4\n",
        "population",
        {"area": "Aa"},
        [1, 2, 3, 4],
    ),
    "tiny sums": ("Area,Year,Births\n" + TINY, "components", {}, [4, 4, 1, 3, 2, 1]),
    "as many of unknown age": (
        "Age,Population\n" + lines("{age},1") + "Unknown,5\n",
        "population",
        {},
        [1, 1, 1, 1, 1, 5],
    ),
    "a whole that is asked for": (
        "Area,Population\nPeru,9731\nLima,5120\nPuno,4611\n",
        "population",
        {"area": ["Peru", "Lima", "Puno"]},
        [9731, 5120, 4611],
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_it_still_reads(read, name):
    text, kind, options, expected = CASES[name]
    table, _ = told(read, text, kind, **options)
    assert table.iloc[:, -1].tolist() == expected
    assert "area" not in table or not {"Male", "Total"} & set(table["area"])


def test_a_year_right_of_a_stated_column_is_no_key(read):
    table = read(
        "Sex,VAR,Source Year\nMale,500,2019\nFemale,510,2019\n", columns={"VAR": "population"}
    )
    assert list(table) == ["sex", "population"]


def test_the_code_page_that_gives_the_more_usual_spelling_wins(read):
    table, _ = told(read, "Area,Population\nLima,500\nCórdoba,310\n".encode("mac_roman"))
    assert table["area"][1] == "Córdoba"
