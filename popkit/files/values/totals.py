"""Check totals against their parts, and drop them."""

from collections.abc import Callable
from operator import mul

import numpy as np
import pandas as pd

from popkit.files.source.sheet import categories
from popkit.files.values.coded import (
    distinct,
    either,
    keys_of,
    mapped,
    measures_of,
    paired,
    renamed,
    series_of,
)
from popkit.files.words.hints import Account, listed
from popkit.files.words.labels import is_total
from popkit.language import later, tr, trn
from popkit.tables.kinds import ADDITIVE

BOUNDS = ("lower", "median", "upper")
"""Counts, but a total's are not the sum of its parts'."""
PARTS = {
    "age": later("ages"),
    "sex": later("sexes"),
    "parity": later("parities"),
    "area": later("areas"),
    "origin": later("origins"),
}


def are_counts(table: pd.DataFrame) -> bool:
    return all(column in ADDITIVE and column not in BOUNDS for column in measures_of(table))


def last_digit(values: np.ndarray) -> float:
    """What the numbers seem to be rounded to."""
    values = values[:5000][np.isfinite(values[:5000])]
    steps = 10.0 ** np.arange(6, -7, -1)
    return next((s for s in steps if np.allclose(values / s, np.round(values / s), 1e-12, 1e-6)), 0)


class Sums:
    """Gathers the totals of a table that differ from their parts by more than rounding."""

    def __init__(
        self, table: pd.DataFrame, series: np.ndarray, over: str, account: Account
    ) -> None:
        self.table, self.series, self.over, self.account = table, series, over, account
        self.counts = {c: table[c].to_numpy() for c in table if c in ADDITIVE and c not in BOUNDS}
        self.counts.pop("women" * (over == "sex"), None)  # they are the mothers of either sex
        self.digits = {column: last_digit(values) for column, values in self.counts.items()}
        self.gaps: list[tuple[float, int, str]] = []
        self.count = 0
        self.are_exact = True
        """Whether every total so far equals its parts, with no rounding."""

    def compare(
        self, totals: np.ndarray, parts: np.ndarray, optional: np.ndarray | None = None
    ) -> None:
        """`totals` and `parts` are rows. A total may or may not include the `optional` ones."""
        totals = totals[np.unique(self.series[totals], return_index=True)[1]]  # then, of all sexes

        def summed(values: np.ndarray, rows: np.ndarray) -> np.ndarray:
            size = self.series[totals].max(initial=0) + 1
            return np.bincount(self.series[rows], values[rows], size)[self.series[totals]]

        for column, values in self.counts.items():
            gap = values[totals] - summed(values, parts)
            if optional is not None:
                other = gap - summed(values, optional)
                gap = np.where(np.abs(other) < np.abs(gap), other, gap)
            terms = summed(np.broadcast_to(1.0, len(values)), parts) + 2
            off = np.abs(gap) > self.digits[column] * terms / 2 + 1e-9 * np.abs(values[totals])
            self.are_exact &= np.allclose(gap, 0)
            if off.any():
                worst = np.argmax(np.where(off, np.abs(gap), 0))
                self.gaps.append((gap[worst], totals[worst], column))
                self.count += int(off.sum())

    def report(self) -> None:
        if not self.gaps:
            return
        gap, row, column = max(self.gaps, key=lambda found: abs(found[0]))
        keys = listed(self.table[keys_of(self.table)].iloc[row])
        total = self.counts[column][row]
        self.account.adjust(
            tr(
                "the total on {row} ({keys}) is {total:,.10g}, but the {column} of its "
                "{groups} adds up to {parts:,.10g}; the parts were kept",
                row=self.account.at(self.table.index[row]),
                keys=keys,
                total=total,
                column=column,
                groups=tr(PARTS[self.over]),
                parts=total - gap,
            ),
            trn(
                "{n:,} more total differs from its parts",
                "{n:,} more totals differ from their parts",
                self.count - 1,
            )
            * (self.count > 1),
        )


def _without(
    table: pd.DataFrame, keys: tuple[str, ...], words: Callable[[str], bool], account: Account
) -> pd.DataFrame:
    """Drop the totals over `keys`, known by the first one's `words`, where they have parts."""
    key = keys[0]
    if not (totals := mapped(table[key], words)).any():
        return table
    series, least = series_of(table, keys_of(table, without=keys)), 2 if key == "sex" else 1
    # One sex may end at a lower age than the other, and their total with it.
    whole = series_of(table, keys_of(table, without=("sex", "age"))) if key == "sex" else series
    parts = np.bincount(series, ~totals)[series]
    out = totals & (np.bincount(whole, parts >= least)[whole] > 0)
    if out.any():
        sums = Sums(table, series, key, account)
        sums.compare(np.flatnonzero(totals & (parts >= least)), np.flatnonzero(~totals))
        sums.report()
        account.note(tr("the totals of the {groups} were left out", groups=tr(PARTS[key])))
        for measure in measures_of(table):
            if (given := table[measure].notna().to_numpy()).any() and not given[~out].any():
                account.adjust(
                    tr(
                        "{measure} is given only for the total of the {groups}, so it was left out",
                        measure=measure,
                        groups=tr(PARTS[key]),
                    )
                )
    return table[~out]


def _with_lone_parents(table: pd.DataFrame) -> pd.DataFrame:
    """A parent with no areas has only its own row, which `row_labels` called its total."""
    is_sum, counts = (table["area"] == "total").to_numpy(), table[measures_of(table)[0]].fillna(0)
    sums = np.bincount(parents := table["parent"].array.codes, counts * is_sum)
    is_lone = is_sum & ~np.isclose(sums[parents], counts[~is_sum].sum(), rtol=0.02)
    is_lone &= mapped(table["parent"], lambda name: name and not is_total(name))
    own = paired(mul, table["parent"], categories(is_lone, [0, 1]))
    return table.assign(area=either(own, table["area"])) if is_lone.any() else table


def _with_empty_sex(table: pd.DataFrame, account: Account) -> pd.DataFrame:
    """Among areas with both sexes, one whose total is that of the only sex that it has."""
    if not {"total", "female", "male"} <= set(distinct(table["sex"])):
        return table
    series, measures = series_of(table, keys_of(table, without=("sex",))), measures_of(table)
    is_sum, is_male = ((table["sex"] == sex).to_numpy() for sex in ("total", "male"))
    rest = np.bincount(series, table[measures].sum(axis=1) * (2 * is_sum - 1))
    whole = series_of(table, keys_of(table, without=("sex", "age")))
    is_off = (rest[series] != 0) | (np.bincount(series)[series] != 2)
    if not (is_empty := is_sum & (np.bincount(whole, is_off)[whole] == 0)).any():
        return table
    account.adjust(
        tr(
            "one sex has no numbers, and the totals leave nobody for it, so it is 0 ({rows})",
            rows=account.at(*table.index[is_empty].unique()),
        )
    )
    other = categories(is_empty * (1 + np.isin(series, series[is_male])), ["", "male", "female"])
    zeros = {measure: table[measure].mask(is_empty, 0) for measure in measures}
    return table.assign(sex=either(other, table["sex"]), **zeros)


def without_totals(table: pd.DataFrame, account: Account) -> pd.DataFrame:
    """The table without its rows for both sexes, all areas, origins or parities."""
    measures, adds_up = measures_of(table), are_counts(table)
    if "parity" in table:
        table = _without(table, ("parity",), is_total, account)
    if "sex" in table and account.kind not in ("levels", "children"):
        # Rates for both sexes are not a sum, so they stay where popkit's own word asks for them.
        words = ["total", *["both"] * (adds_up and account.kind != "mortality")]
        is_both = mapped(table["sex"], words.__contains__)
        is_mixed = account.kind == "components" and is_both.any() and not is_both.all()
        if is_mixed and table[measures][~is_both].isna().all().any():
            say = account.adjust if table[measures][is_both].isna().all().any() else account.note
            say(tr("not every event is given by sex, so the sexes' rows were left out"))
            table = table[is_both]
        table = _without(table, ("sex",), words.__contains__, account)
        table = _with_empty_sex(table, account) if adds_up else table
        if adds_up and (unknown := (table["sex"] == "unknown").to_numpy()).any():
            rows = account.at(*table.index[unknown].unique())
            account.adjust(tr("the rows of unknown sex were left out ({rows})", rows=rows))
            table = table[~unknown]
    if "sex" in table:
        table = table.assign(sex=renamed(table["sex"], lambda s: "both" if s == "total" else s))
    # The total of some areas is that of their parent's or, failing that, of all.
    is_parent = (
        "parent" in table
        and (mapped(table["parent"], is_total) > mapped(table["area"], is_total)).any()
    )
    for keys in (("origin",), ("area",), ("area", "parent"), ("area", "sex")):
        if adds_up and set(keys) <= set(table) and not is_parent:
            table = _with_lone_parents(table) if "parent" in keys else table
            table = _without(
                table, keys, lambda name: is_total(name) > account.hints.calls_area(name), account
            )
    return table


def check_tfr(table: pd.DataFrame, printed: pd.DataFrame, account: Account) -> None:
    """Report a printed TFR that is not the sum of the rates, per woman or per 1000."""
    if printed.empty or "asfr" not in table or "label" not in table:
        return
    keys = keys_of(table, without=("age",))
    both = pd.concat([table[keys].astype(object), printed[keys].astype(object)]).astype("category")
    series, width = series_of(both, keys), 5 if (table["age"] % 5 == 0).mean() > 0.5 else 1
    tfr = width * table["asfr"].groupby(series[: len(table)]).sum()
    ours, theirs = tfr.reindex(series[len(table) :]).to_numpy(), printed["value"].to_numpy()
    theirs = np.where(theirs > 100, theirs / 1000, theirs)
    slack = last_digit(theirs) / 2 + 20 * last_digit(table["asfr"].to_numpy())
    if (off := np.abs(ours - theirs) > min(slack, 0.06)).any():
        account.adjust(
            tr(
                "the TFR on {row} is {printed:.4g}, but its rates add up to {added:.4g}; the "
                "rates were kept",
                row=account.at(printed["line"][off].iloc[0]),
                printed=theirs[off][0],
                added=ours[off][0],
            )
        )
