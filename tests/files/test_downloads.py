"""The layouts of the public databases, with invented figures."""

import gzip

import pandas as pd
import pytest

import popkit as pk
from tests.files.written import (
    DEATH_RATES,
    LABELS,
    MEN,
    PEOPLE,
    RATES,
    WOMEN,
    both,
    lines,
    rate_lines,
    same,
)

THOUSANDFOLD = PEOPLE.eval("population = population * 1000")
CODES = ["Y_LT5", "Y5-9", "Y10-14", "Y15-19", "Y_GE20"]


def test_the_un_workbook_saved_as_csv_with_a_comma_in_a_name(read):
    counts = ",".join(f"  {n:,}".replace(",", " ") for n in MEN.values())
    text = (
        ",,United Nations,,,,,,,,,,\n"
        ',,"File POP/02-2: Male population by five-year age group (thousands)",,,,,,,,,,\n'
        f'Index,Variant,"Region, subregion, country or area *",Notes,Location code,ISO3 Alpha-code,'
        f"Type,Year,{','.join(LABELS)}\n"
        "1,Estimates,Groups,a,1803,,Label/Separator,,...,...,...,...,...\n"
        f"2,Estimates,Ruritania,,901,RUR,Country/Area,2020,{counts}\n"
        f"3,Estimates,Ruritania, Upper,8,902,RUU,Country/Area,2020,{counts}\n"
    )
    males = THOUSANDFOLD.query("sex == 'male'").assign(year=2020)
    same(read(text), both("area", "Ruritania", "Ruritania, Upper", males))
    same(read(text, area="ruu"), males.assign(area="Ruritania, Upper"))
    with pytest.raises(pk.DataError, match="no area 'Ruritana'; it has Ruritania"):
        read(text, area="Ruritana")


def test_the_un_bulk_file_is_in_thousands_and_one_area_is_picked(file):
    header = (
        "SortOrder,LocID,Notes,ISO3_code,LocTypeName,ParentID,Location,VarID,Variant,Time,"
        "MidPeriod,AgeGrp,AgeGrpStart,AgeGrpSpan,PopMale,PopFemale,PopTotal\n"
    )
    text = header + "".join(
        lines(
            f"{i},{i},,C{i},Country/Area,9,Land {i},{len(variant)},{variant},{year},{year}.5,"
            "{age},{x},5,{m}.0,{f}.0,{t}.0"
        )
        for i in range(40)
        for variant in ("Medium", "High")
        for year in (2030, 2035)
    )
    path = file(gzip.compress(text.encode()), "wpp.csv.gz")
    found = pk.read(f"{path}#area=Land 33#year=2035#where=Variant:Medium", "population")
    same(found, THOUSANDFOLD.assign(area="Land 33", year=2035))
    with pytest.raises(pk.DataError, match=r"differ in Variant: Medium, High.*#where=Variant:"):
        pk.read(path, "population", area="Land 33")
    with pytest.raises(pk.DataError, match=r"no year 2031; .* from 2030 to 2035"):
        pk.read(path, "population", year=2031)


def test_the_un_bulk_fertility_and_indicators(read):
    text = "LocID,Location,Variant,Time,AgeGrp,ASFR,PASFR,Births\n"
    found = read(text + rate_lines("4,X,Medium,2020-2025,{age},{mille},14.2,3.5"), "fertility")
    same(found, RATES.assign(area="X", period=2020))
    text = "LocID,Location,Variant,Time,TFR,LEx,LExMale,LExFemale,LE65,Q5\n"
    text += "4,X,Medium,2020,2,71,69,73,15,20"
    expected = pd.DataFrame({"sex": ["both", "male", "female"], "e0": [71, 69, 73]})
    expected = expected.assign(area="X", year=2020, tfr=[2, None, None], q5=[0.02, None, None])
    same(read(text, "levels"), expected)


def test_undata(read):
    text = (
        '"Country or Area","Year","Area","Sex","Age","Record Type","Reliability","Source Year",'
        '"Value","Value Footnotes"\n'
    )
    for zone, tail in (("Total", ""), ("Urban", "1")):
        for sex, n in (("Both Sexes", "{t}"), ("Male", "{m}"), ("Female", "{f}")):
            text += lines(
                f'"X","2011","{zone}","{sex}","{{age}}","Census","Final","2013","{n}{tail}",""'
            )
    text += '\n"footnoteSeqID","Footnote"\n"1","De jure."\n'
    expected = PEOPLE.assign(area="X", year=2011)
    same(read(text), expected)
    same(read(text, where={"Area": "Urban"}), expected.eval("population = 10 * population + 1"))


def test_eurostat_tsv_with_flags_and_gaps(read):
    text = "freq,unit,age,sex,geo\\TIME_PERIOD\t2019 \t2020 \n"
    for sex, n in (("F", "{f}"), ("M", "{m}"), ("T", "{t}")):
        text += lines(f"A,NR,{{age}},{sex},XX\t: \t{n} ep", CODES) + f"A,NR,UNK,{sex},XX\t: \t: \n"
    same(read(text, warns="not available"), PEOPLE.assign(area="XX", year=2020))


def test_eurostat_csv_whose_open_age_has_no_number(read):
    text = "DATAFLOW,LAST UPDATE,freq,unit,age,sex,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG\n"
    for code in ["TOTAL", "Y_LT1", *(f"Y{x}" for x in range(1, 20)), "Y_OPEN"]:
        text += f"ESTAT:DEMO_PJAN(1.0),01/02/24,A,NR,{code},M,XX,2020,"
        text += "210,\n" if code == "TOTAL" else "10,\n"
    expected = pd.DataFrame({"age": range(21), "population": 10})
    same(read(text), expected.assign(area="XX", year=2020, sex="male"))


def test_eurostat_life_table(read):
    text = "freq,indic_de,sex,age,geo\\TIME_PERIOD\t2020\n"
    for code, mx in zip(["Y_LT1", "Y1-4", *CODES[1:]], DEATH_RATES["mx"], strict=True):
        text += f"A,DEATHRATE,F,{code},XX\t{mx}\nA,PROBSURV,F,{code},XX\t0.9\n"
    same(read(text, "mortality"), DEATH_RATES.assign(area="XX", year=2020, sex="female"))


def test_the_international_database(read):
    expected = PEOPLE.assign(area="X", year=2020)
    text = (
        "Name,GENC,Year,GROUP,Population,% of Population,Male Population,% of Males,"
        "Female Population,% of Females,Sex ratio of the population\n"
    )
    rows = lines('X,XX,2020,{age},"{t:,}",9.1,"{m:,}",9.2,"{f:,}",9.0,1.04')
    same(read(text + rows), expected)
    heads = [f"{s}POP{label.replace('-', '_').replace('+', '_')}" for s in "MF" for label in LABELS]
    counts = "|".join(map(str, [*MEN.values(), *WOMEN.values()]))
    same(read(f"#YR|GEO_ID|AREA_KM2|POP|{'|'.join(heads)}\n2020|X|51|100690|{counts}\n"), expected)
    text = "#YR|GEO_ID|SEX|AGE|POP\n" + lines("2020|X|1|{x}|{m}") + lines("2020|X|2|{x}|{f}")
    same(read(text, warns="sex 1 was read as male"), expected)


def hmd(template):
    labels = ["0", "1-4", *LABELS[1:]]
    rows = zip(labels, DEATH_RATES["mx"], strict=True)
    return "".join(template.format(age=age, mx=mx) + "\n" for age, mx in rows)


def test_the_human_mortality_database(read):
    text = "X, Death rates (period 5x1), \tLast modified: 05 Sep 2024;"
    text += "  Methods Protocol: v6 (2017)\n\n"
    text += "  Year          Age             Female            Male           Total\n"
    text += hmd("  2020        {age:<7}       {mx:.6f}        {mx:.6f}        {mx:.6f}")
    same(read(text, "mortality"), both("sex", "male", "female", DEATH_RATES).assign(year=2020))
    text = "X, Life tables (period 5x1), Females\n\n  Year    Age      mx    lx    dx    Lx\n"
    text += hmd("  2020    {age:<5}  {mx:.4f}     0     0     0")
    found = read(text, "mortality", warns="survivors round to 0")
    same(found, DEATH_RATES.assign(year=2020, sex="female"))


def test_the_human_fertility_database(read):
    text = "X, Period fertility rates by calendar year and age "
    text += "(Lexis squares, age in completed years (ACY))\n"
    text += "Last modified: 01/02/2024\nYear    Age        ASFR\n"
    labels = ["12-", *map(str, range(13, 55)), "55+"]
    text += "".join(f"2020     {label:<4}  0.04000\n" for label in labels)
    same(read(text, "fertility"), pd.DataFrame({"year": 2020, "age": range(12, 56), "asfr": 0.04}))


def test_the_mortality_databases_odd_years(read):
    text = "Year  Age  Male\n" + lines("1959-  {age}  1") + lines("1959+  {age}  {m}")
    same(read(text, warns="change of territory"), PEOPLE.query("sex == 'male'").assign(year=1959))
    text = "Year,e0\n2005-2009,70\n2010-2014,71\n2015-2017,72\n"
    with pytest.raises(pk.DataError, match=r"#columns=2015-2017:ignore"):
        read(text, "levels")
    same(read(text, "levels", year="2005-2010"), pd.DataFrame({"period": [2005], "e0": 70}))


def test_the_un_data_portal_and_its_numbered_labels(read):
    text = "IndicatorName,LocationId,Location,TimeId,Time,SexId,Sex,AgeId,AgeStart,Age,Value\n"
    text += lines("Population by 5-year age groups and sex,4,X,70,2019,1,Male,4,{x},{age},{m}")
    same(read(text), PEOPLE.query("sex == 'male'").assign(area="X", year=2019))


def test_events_that_are_not_all_by_sex(read):
    text = "Year,Births,Total Deaths,Male Deaths,Female Deaths\n2020,9,5,3,2\n"
    expected = pd.DataFrame({"year": [2020], "sex": "both", "births": 9, "deaths": 5})
    same(read(text, "components"), expected)


def test_undatas_births_are_not_taken_for_rates(read):
    text = "Country or Area,Year,Sex,Age of mother,Value\n"
    with pytest.raises(pk.DataError, match=r"reach 4,540, as births would.* column of women"):
        read(text + rate_lines("X,2011,Male,{age},{x}40"), "fertility")


def test_the_un_query_with_its_regions_above_the_country(read):
    text = "Population by age and sex (thousands)\nLocation,Note,Time,Age,Female,Male\n"
    text += "World,,,,,\n   Asia,,,,,\n" + lines("      X,,2010,{age},{f},{m}")
    same(read(text), THOUSANDFOLD.assign(area="X", year=2010))


@pytest.mark.parametrize(("header", "power"), [("PowerCode", "thousands"), ("UNIT_MULT", 3)])
def test_codes_beside_their_labels_and_a_multiplier(read, header, power):
    text = f"SEX,Sex,AGE,Age,Unit,{header},Value\n"
    for sex, n in (("MA,Males", "{m}"), ("FE,Females", "{f}")):
        text += lines(f"{sex},D1L{{x}},{{age}},Persons,{power},{n}")
    same(read(text), THOUSANDFOLD)
    with pytest.raises(pk.DataError, match="found the multiplier 4"):
        read(text.replace(f"Persons,{power}", "Persons,4"))


def test_the_world_bank_has_the_ages_in_its_indicators(read):
    rows = lines('Peru,"Population ages {age}, male",{m}') + lines(
        'Peru,"Population ages {age}, female",{f}'
    )
    table = read("Country Name,Series Name,2020 [YR2020]\n" + rows)
    same(table, PEOPLE.assign(area="Peru", year=2020))


def test_the_who_gives_a_value_in_full_and_rounded(read):
    head = (
        "Indicator,ParentLocation,SpatialDimValueCode,Location,Period,Dim1,FactValueNumeric,Value\n"
    )
    row = "Life expectancy at birth (years),Americas,PER,Peru,{},{},{},70\n"
    table = read(
        head + row.format(2015, "Male", 69.61) + row.format(2015, "Female", 70.42), "levels"
    )
    assert table[["area", "year", "e0"]].to_numpy().tolist() == [
        ["Peru", 2015, 69.61],
        ["Peru", 2015, 70.42],
    ]
