"""How a key or a number is written, in a report and in a workbook alike."""

import json
import re
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from popkit.files.words.hints import split_source
from popkit.language import Language, later
from popkit.language.text import visible
from popkit.tables.ages import age_labels
from popkit.tables.catalogue import EXAMPLE
from popkit.tables.grid import key_columns, series_codes
from popkit.tables.kinds import NAMES, PARENTS, TIMES

LOWEST_OPEN_AGE, LAST_FERTILE_AGE = 15, 60
DERIVED = ("households", "household_population", "labour_force", "enrolment")
DIGITS = {
    **dict.fromkeys(("mx", "qx", "Px"), 5),
    **dict.fromkeys(("asfr", "q5"), 4),
    **dict.fromkeys(("ax", "ex", "e0", "tfr"), 2),
    **dict.fromkeys(("cbr", "cdr", "net_migration_rate", "natural_increase_rate"), 2),
    **dict.fromkeys(("tfr_adjusted", "replacement_tfr", "children_so_far"), 2),
    "completed_fertility": 2,
    **dict.fromkeys(("intrinsic_rate", "present_rate"), 4),
    "imr": 1,
    **dict.fromkeys(("population_0_14_pct", "population_15_64_pct", "population_65_plus_pct"), 2),
    "mean_household_size": 2,
    **dict.fromkeys(DERIVED, 0),
    **dict.fromkeys(("deaths_0", "deaths_0_4", "deaths_1_4", "internal_migrants", "adjustment"), 0),
    **dict.fromkeys(
        ("lx", "dx", "Lx", "Tx", "population", "births", "deaths", "net_migrants", "women"), 0
    ),
}
DATES = (*TIMES, "reference_date", "birth_year")
"""Numbers that take no mark for the thousands."""
SYMBOLS = ("mx", "ax", "qx", "lx", "dx", "Lx", "Px", "Tx", "ex", "bx", "P", "f", "F", "D", "k", "q")
"""Columns that are headed by their symbol in any language."""


def decimals(values: pd.Series) -> int:
    """The decimals that suit a measure: its usual ones, or else by its size."""
    if values.name in DIGITS:
        return DIGITS[str(values.name)]
    largest = np.abs(values.dropna().to_numpy(float)).max(initial=0)
    whole = largest >= 1000 or (values.dropna() % 1 == 0).all()
    return 0 if whole else 1 if largest >= 100 else 2 if largest >= 10 else 3


def ages_written(table: pd.DataFrame) -> pd.Series:
    """Each row's age group. The last is open, but not for age ratios, orphans or mothers."""
    may_be_open = not {"age_ratio", "q45", *PARENTS} & set(table)

    @cache
    def labels(bounds: tuple[int, ...]) -> list[str]:
        is_open = may_be_open and (bounds[0] < 10 or bounds[-1] > LAST_FERTILE_AGE)
        return age_labels(bounds, open_ended=is_open and bounds[-1] >= LOWEST_OPEN_AGE)

    rows = pd.DataFrame({"series": series_codes(table, key_columns(table)), "age": table["age"]})
    codes, ages = pd.factorize(table["age"], sort=True)
    is_grid = len(rows) == len(ages) * rows["series"].nunique() and not rows.duplicated().any()
    if len(rows) and is_grid and codes.min() >= 0:  # every series has the same groups
        return (
            pd.Series(labels(tuple(map(int, ages))), name="label").take(codes).set_axis(table.index)
        )
    known = rows.dropna().drop_duplicates().sort_values(["series", "age"])
    sets = np.split(known["age"].to_numpy(int), np.flatnonzero(np.diff(known["series"])) + 1)
    known["label"] = [label for ages in sets if len(ages) for label in labels(tuple(ages))]
    return rows.merge(known, how="left")["label"].fillna(later("unknown")).set_axis(table.index)


def key_written(column: str, key: object, language: Language) -> str:
    """An area, a date, a sex, or any other value that is not a measure."""
    if pd.isna(key):
        return ""
    if column == "code":
        return visible(str(key))
    if column in NAMES:
        return language.name(key)
    if column == "period" and isinstance(key, int | np.integer):
        return f"{key}-{key + 5}"
    if isinstance(key, bool | np.bool_):
        return language(later("yes") if key else later("no"))
    if column == "indicator":
        return language.label(str(key))
    return language.spelt(str(round(key, 2) if isinstance(key, float) else key))


def value_written(value: object, language: Language) -> str:
    """A parameter's value, as it would be typed."""
    if value is None:
        return language(later("not given"))
    return visible(
        value if isinstance(value, str) else json.dumps(value, ensure_ascii=False, default=str)
    )


def file_name(source: str) -> str:
    """A source without its folders, which are no part of a published result. Its options stay."""
    if source.startswith(EXAMPLE):
        return visible(source)
    file, options = split_source(source)
    if not Path(file).expanduser().is_file():  # then its name is taken to end with its suffix
        file, *options = re.split(r"(?<=\.\w{3})#|(?<=\.\w{4})#", source, maxsplit=1)
    return visible("#".join([re.split(r"[/\\]", file)[-1], *options]))
