"""Leave out the cells that a table does without: summaries, and what is marked not available."""

import numpy as np
import pandas as pd

from popkit.files.values.coded import distinct, joined, keys_of, mapped, paired, renamed, series_of
from popkit.files.values.melt import Melted
from popkit.files.words.hints import Account
from popkit.files.words.labels import TOTAL, UNKNOWN, age_of
from popkit.files.words.meaning import LESSER, meaning
from popkit.files.words.numbers import ERROR
from popkit.language import tr, trn
from popkit.tables.kinds import ADDITIVE, RANGES


def without_summaries(cells: pd.DataFrame, account: Account) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The cells without the rows that sum up the ages, such as a median age; and the TFR's."""

    def summary(text: str) -> str:
        if age := age_of(text):
            return age.form if age.form in ("total", "unknown") and text.strip() else ""
        said = meaning(text, account.kind)
        is_other = "derived" in said.marks or said.unit or said.measures
        return "tfr" if "tfr" in said.measures else "other" if is_other else ""

    out = (cells["time"] == "total").to_numpy() if "time" in cells else np.zeros(len(cells), bool)
    sums = renamed(cells["age"], summary) if "age" in cells else joined([""], [len(cells)])
    is_rate = ~mapped(cells["measure"], ADDITIVE.__contains__)
    out = out | (sums == "tfr") | (sums == "other") | ((sums != "") & is_rate)
    if out.all() or not out.any():
        return cells, pd.DataFrame()
    rows = account.at(*np.unique(cells["line"][out]))
    account.note(tr("left out as summaries: {rows}", rows=rows))
    return cells[~out], cells[sums == "tfr"]


def without_absent(cells: pd.DataFrame, melted: Melted, account: Account) -> pd.DataFrame:
    """Marks such as "..." may stand for a whole series or a total. Others are left to the ages."""
    absent, is_wide = cells["absent"].to_numpy(), melted.is_wide
    blank = cells["value"].isna().to_numpy(copy=True)
    blank[blank] = [not melted.texts[code] for code in cells["text"].to_numpy()[blank]]
    lacking = absent | blank
    if absent.any() and lacking.all():
        raise account.error(tr("every number is marked as not available"))
    if not lacking.any() or lacking.all():
        return cells
    if account.kind == "levels" and (is_wide or absent.any()):
        has_errors = any(ERROR.fullmatch(melted.texts[code]) for code in cells["text"][absent])
        (account.adjust if has_errors else account.note)(
            trn(
                "{n:,} level is not given ({rows})",
                "{n:,} levels are not given ({rows})",
                lacking.sum(),
                rows=account.at(*np.unique(cells["line"][lacking])),
            )
        )
        return cells[~lacking]
    series = series_of(cells, keys_of(cells, without=("age", "parity")))

    def anywhere(marked: np.ndarray) -> np.ndarray:
        return np.bincount(series, marked)[series] > 0

    out = blank & (is_wide and "parity" in cells)
    for key in (key for key in ("age", "parity") if key in cells):
        out |= lacking & mapped(cells[key], lambda text: age_of(text) in (TOTAL, UNKNOWN))
    if "origin" in cells and "area" in cells:  # a matrix may leave out those who stayed
        out |= lacking & np.asarray(paired(str.__eq__, cells["area"], cells["origin"]), bool)
    lost = anywhere(absent) & ~anywhere(~lacking)
    if lost.any():
        account.adjust(
            trn(
                "{n:,} cell marked as not available was left out with its series ({rows})",
                "{n:,} cells marked as not available were left out with their series ({rows})",
                lost.sum(),
                rows=account.at(*np.unique(cells["line"][lost])),
            )
        )
    return cells[~(out | lost)]


def without_unsound(cells: pd.DataFrame, account: Account) -> pd.DataFrame:
    """A lesser level that has no possible value is in some other unit, or is something else."""
    found = set(distinct(cells["measure"])) if account.kind == "levels" else set()
    for measure in sorted(found & LESSER) if found - LESSER else ():
        is_own = (cells["measure"] == measure).to_numpy()
        values = cells["value"][is_own]
        if values.notna().any() and not values.between(*RANGES[measure][:2]).any():
            account.adjust(
                tr("{measure} has no value that is possible, so it was left out", measure=measure)
            )
            cells = cells[~is_own]
    return cells


def closed(table: pd.DataFrame, account: Account) -> pd.DataFrame:
    """A printed life table, which may end too soon, or have survivors that round to 0 at the last
    ages, where its rates still hold."""
    table, survivors = _with_open_group(table, account), [c for c in ("lx", "Lx") if c in table]
    if "mx" not in table or not (table[survivors] == 0).any(axis=None):
        return table
    account.adjust(tr("its survivors round to 0 at the highest ages, so its mx were used instead"))
    return table.drop(columns=[*survivors, *(f"text of {column}" for column in survivors)])


def _with_open_group(table: pd.DataFrame, account: Account) -> pd.DataFrame:
    """A life table that stops short of an open group, whose Tx or ex tells what the rest live."""
    if account.kind != "mortality" or "label" not in table or not {"ex", "Tx"} & set(table):
        return table
    series, ages = series_of(table, keys_of(table, without=("age",))), table["age"].to_numpy(float)
    qx, lx, Lx, Tx, ex = table.reindex(columns=["qx", "lx", "Lx", "Tx", "ex"]).to_numpy().T
    with np.errstate(all="ignore"):
        Tx, ex = np.where(np.isnan(Tx), lx * ex, Tx), np.where(np.isnan(ex), Tx / lx, ex)
        ends = {"qx": 1.0, "Lx": Tx, "mx": 1 / ex, "ex": ex}
    is_last = ages == pd.Series(ages).groupby(series).transform("max").to_numpy()
    is_short = ((qx > 0) & (qx < 1)) | (np.isnan(qx) & (Tx > 1.05 * Lx + 1))
    if not (short := is_last & is_short & (ex > 0)).any():
        return table
    account.adjust(
        tr(
            "it stops at age {age:g} without an open group, so it was closed by the years left "
            "to live there",
            age=ages[short][0],
        )
    )
    return table.assign(**{c: table[c].mask(short, ends[c]) for c in ends if c in table})


def with_sexes_alike(table: pd.DataFrame) -> pd.DataFrame:
    """After rates were cut at a gap, one sex that is a row longer would seem to show a lost row."""
    ages = table["age"].groupby(series_of(table, keys_of(table, without=("age",))))
    sizes, sexes = ages.transform("size"), series_of(table, keys_of(table, without=("age", "sex")))
    is_longer = sizes == sizes.groupby(sexes).transform("min") + 1
    return table[~(is_longer & (table["age"] == ages.transform("max")))]
