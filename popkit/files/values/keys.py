"""Give the cells their sexes, areas and parities in popkit's terms."""

import re
import unicodedata
from functools import partial
from itertools import pairwise
from math import inf

import numpy as np
import pandas as pd

from popkit.files.shape.context import GUESSES
from popkit.files.source.sheet import categories
from popkit.files.values.coded import distinct, either, keys_of, mapped, renamed, repeated
from popkit.files.values.melt import Melted
from popkit.files.words.hints import Account, listed
from popkit.files.words.labels import age_of, is_total, sex_of
from popkit.files.words.meaning import meaning
from popkit.files.words.numbers import read_numbers
from popkit.files.words.vocabulary import EXACT, FOOTNOTE, is_word, plain, unaccented
from popkit.language import tr
from popkit.tables.errors import all_of

NOT_STATED = 98
"""Censuses code a parity that is not stated as 98 or 99."""
NUMBERED_SEXES: dict[float, str] = {0: "total", 1: "male", 2: "female"}
"""As in ISO 5218, and the US Census Bureau's files."""
NAME = re.compile(r"\b(?![IVX]+\b)[A-ZÀ-Þ][^\W\d]{2,}")
"""A word with a capital, that is no Roman numeral."""
LAST_WORD = re.compile(r"[ .,:_-]*([^\W_]*)$")


def with_keys(cells: pd.DataFrame, melted: Melted, account: Account) -> pd.DataFrame:
    cells = _with_sheets_sexes(cells) if "sheet" in cells else cells
    if "sex" in cells:
        cells["sex"] = _sexes(cells["sex"], melted.headers.get("sex", ""), account)
        if account.kind in ("fertility", "parities") and len(distinct(cells["sex"])) == 1:
            del cells["sex"]
    cells = _with_grand_totals(_told_apart(_without_echoes(cells, melted), account))
    for key in (key for key in ("area", "parent", "origin") if key in cells):
        cells[key] = renamed(cells[key], partial(_name, is_tidy=melted.headers.get(key) == key))
        _report_lookalikes(cells[key], account)
    return cells


def _without_echoes(cells: pd.DataFrame, melted: Melted) -> pd.DataFrame:
    """The same people may be given by single ages and again in groups, with the same last rows."""
    if "age" not in cells or not melted.has_parts:
        return cells
    is_end = mapped(cells["age"], lambda text: (age := age_of(text)) and age.last == inf)
    if is_end.all() or not (twice := repeated(cells)).any() or not is_end[twice].all():
        return cells
    return cells[~cells.duplicated([*keys_of(cells), "measure", "text"])]


def _with_grand_totals(cells: pd.DataFrame) -> pd.DataFrame:
    """A row that says Total under one key, and nothing under the others, is the total of all."""
    keys = keys_of(cells, without=("parent",))
    if len(keys) > 1 and "" in distinct(cells[keys[-1]]):
        is_lone = np.sum([cells[key] != "" for key in keys], axis=0) == 1
        is_lone &= np.any([mapped(cells[key], lambda t: is_total(str(t))) for key in keys], axis=0)
        totals = categories(is_lone, ["", "total"])
        return cells.assign(**{key: either(totals, cells[key]) for key in keys})
    return cells


def _report_lookalikes(names: pd.Series, account: Account) -> None:
    spellings: dict[str, list[str]] = {}
    for name in distinct(names):
        spellings.setdefault(unaccented(name).strip(". "), []).append(name)
    if alike := [all_of(map(repr, found)) for found in spellings.values() if len(found) > 1]:
        account.causes.append(
            tr("these names look alike, but were kept apart: {names}", names=listed(alike, 3))
        )
        account.adjust(account.causes[-1])


def _name(text: str, *, is_tidy: bool) -> str:
    """A place's name. Brackets are kept, as they tell namesakes apart."""
    text = unicodedata.normalize("NFC", text.removeprefix(EXACT).replace("\xa0", " "))
    text = text.strip() if is_tidy else " ".join(text.split())
    mark = None if is_tidy else FOOTNOTE.search(text[-8:])
    return text.removesuffix(mark[0]) or text if mark and text[-1] not in ")]" else text


def _told_apart(cells: pd.DataFrame, account: Account) -> pd.DataFrame:
    """Free text above each block gives its year or its area, if nothing else tells them apart."""
    for guess, key in GUESSES.items():
        if guess not in cells or len(distinct(cells[guess])) < 2:
            continue
        is_telling = repeated(cells).sum() > repeated(cells, guess).sum()
        if guess in ("likely area", "sheet") and key in cells and "parent" not in cells:
            key, unlabelled = "parent", distinct(cells["area"][cells[guess] == ""])
            is_needed = all(map(is_total, unlabelled)) and (guess != "sheet" or is_telling)
        else:
            is_whole = guess != "title" or (cells[guess] != "").all()
            is_needed = key not in cells and is_whole and is_telling
        if is_needed:
            cells[key] = either(cells[guess], "Total" * (key == "area"))
            say = account.adjust if guess == "title" else account.note
            say(
                tr(
                    "the {column} of each block was taken from above it: {values}",
                    column=key.replace("time", "year"),
                    values=listed(distinct(cells[key])),
                )
            )
    if "time" not in cells and "likely time" in cells and not account.hints.year:
        account.note(
            tr("no year is taken from a title; to give one, add #year=YEAR after the file's name")
        )
    for guess, key in GUESSES.items():
        if key == "area" and key not in cells and guess in cells:
            _report_names(distinct(cells[guess]), account)
    return cells.drop(columns=list(GUESSES), errors="ignore")


def _report_names(titles: list[str], account: Account) -> None:
    """Titles that gave no areas, since the blocks differ in sex or year, may yet name some."""
    names = [
        set(meaning(title, account.kind).rest.split()) & set(map(plain, NAME.findall(title)))
        for title in titles
    ]
    names = [{word for word in words if not is_word(word, "in_titles")} for words in names]
    if any(one - other and other - one for one, other in pairwise(names)):
        account.adjust(
            tr(
                "its blocks or sheets have different names ({titles}), but were read as one "
                "area; if they are several, read each by itself",
                titles=listed(map(repr, titles), 3),
            )
        )


def _with_sheets_sexes(cells: pd.DataFrame) -> pd.DataFrame:
    """Sheets whose names all end in a sex, as Norte H and Norte M do."""
    name = renamed(cells["sheet"], lambda title: LAST_WORD.sub("", title))
    sex = renamed(cells["sheet"], lambda title: LAST_WORD.findall(title)[0])
    sexes = set(map(sex_of, distinct(sex)))
    if "" in sexes or len(sexes - {"both"}) != 2:
        return cells
    is_mixed = "sex" in cells and cells.groupby("sheet")["sex"].nunique().max() > 1
    return cells if is_mixed else cells.assign(sheet=name, sex=sex)


def _sexes(texts: pd.Series, header: str, account: Account) -> pd.Categorical:
    """female, male, both, or `total` where the file is not in popkit's own terms."""
    sexes = {text: sex_of(text) for text in distinct(texts)}
    numbers = dict(zip(sexes, read_numbers(list(sexes), ".").tolist(), strict=True))
    if {1, 2} <= set(numbers.values()) <= NUMBERED_SEXES.keys():
        account.adjust(tr("sex 1 was read as male, and 2 as female"))
        return renamed(texts, lambda text: NUMBERED_SEXES.get(numbers.get(text, -1), text))
    found = set(sexes.values())
    if "m" in found:
        is_english = plain(header) in ("sex", "gender") and not found & {"female", "male"}
        if ("female" in found) == ("male" in found) and not is_english:
            raise account.error(
                tr(
                    "it is ambiguous whether M is male or mujer; add #columns=M:male or "
                    "#columns=M:female after the file's name"
                )
            )
        m = "female" if "male" in found else "male"
        sexes = {text: m if sex == "m" else sex for text, sex in sexes.items()}
        account.note(tr("M is {sex}", sex=m))
    for text, sex in sexes.items():
        is_own_word = account.kind in ("levels", "children") or (header and plain(text) == "both")
        sexes[text] = "total" if sex == "both" and not is_own_word else sex or text
    return renamed(texts, lambda text: sexes.get(text, text))


def parities(table: pd.DataFrame) -> pd.DataFrame:
    """The table with each parity as a number. The last may be open, as in "10 or more"."""

    def parity(text: str) -> object:
        age = age_of(text)
        if age is None or age.form in ("range", "under", "total"):
            return text
        return None if age.first >= NOT_STATED else age.first

    return table.assign(parity=mapped(table["parity"], parity, object))
