"""Put the people at risk, from a second file, beside the deaths or births of the first."""

from collections.abc import Iterable
from math import inf, nan

import numpy as np
import pandas as pd

from popkit.files.values.coded import series_of
from popkit.files.words.hints import Account, listed
from popkit.files.words.labels import age_of
from popkit.language import tr
from popkit.tables.check import check
from popkit.tables.grid import key_columns, place

PAIRS = {"mortality": ("deaths", "exposure"), "fertility": ("births", "women")}
"""What a file and its `exposure` file hold."""
BEYOND = 999
"""The end of an open group, and the age of a row that has none."""
SPAN = BEYOND + 1
"""A cell is known by its series times this, plus its age."""


def women_of(table: pd.DataFrame, account: Account) -> pd.DataFrame:
    if "sex" not in table or not (is_female := table["sex"] == "female").any():
        raise account.error(
            tr(
                "does not say which of its people are women; if all are, add #sex=female after "
                "the file's name"
            )
        )
    return table[is_female].drop(columns="sex")


def with_exposure(
    events: pd.DataFrame, people: pd.DataFrame, kind: str, account: Account
) -> pd.DataFrame:
    """Add up the people, whose `account` this is, into the age groups of the events."""
    event, column = PAIRS[kind]
    keys, others = ([c for c in (*key_columns(t), "age") if c in t] for t in (events, people))
    if "sex" not in keys and {"female", "male"} <= set(people.get("sex", ())):
        people, others = people[people["sex"] != "both"], [key for key in others if key != "sex"]
    if keys != others or "age" not in keys:
        raise account.error(
            tr(
                "is by {others}, expected {keys} as the {event} are",
                others=listed(others),
                keys=listed(keys),
                event=event,
            )
        )
    both = pd.concat([table[keys].astype(object) for table in (events, people)])
    ages = both["age"].astype(float).fillna(BEYOND).to_numpy()
    starts, theirs = np.split(series_of(both, keys[:-1]) * SPAN + ages, [len(events)])
    counts = _prorated(pd.to_numeric(people["population"], "coerce").fillna(0), theirs, account)
    own = ages[: len(events)][ages[: len(events)] < BEYOND]
    first, last = own.min(initial=BEYOND), own.max(initial=0) + 4 if event == "births" else inf
    is_used = (
        np.isin(theirs // SPAN, starts // SPAN) & (first <= theirs % SPAN) & (theirs % SPAN <= last)
    )
    if is_used.any():
        check(people[is_used], "population", account.name)
    # Deaths end in an open group. Births end with the width of their other groups.
    ends = _ends(starts, [""] * len(events), is_open=event == "deaths")
    their_ends = _ends(theirs, people["label"], is_open=event == "deaths")
    both_open = np.isin(starts, theirs[their_ends % SPAN == BEYOND]) & events["label"].str.endswith(
        "+"
    )
    is_whole = np.isin(starts, theirs) & (np.isin(ends, their_ends) | both_open.to_numpy(bool))
    if (lacking := ~is_whole & (is_known := starts % SPAN < BEYOND)).any():
        row = lacking.argmax()
        raise account.error(
            tr(
                "has no {people} for {where}; expected the age groups of the {event}, or finer",
                people=column,
                where=place(events, row, events["label"].iloc[row]),
                event=event,
            )
        )
    order = np.argsort(theirs)
    bounds = np.searchsorted(theirs[order], np.ravel([starts, ends], "F"))
    sums = np.add.reduceat(np.append(counts[order], 0), bounds)[::2]
    return events.assign(**{column: sums * is_known})


def _prorated(counts: pd.Series, cells: np.ndarray, account: Account) -> np.ndarray:
    """Those of unknown age are shared among all the ages, before any are left out."""
    series, is_known = (cells // SPAN).astype(int), cells % SPAN < BEYOND
    if not (unknown := counts[~is_known].sum()):
        return counts.to_numpy(float)
    account.adjust(tr("{count:,.0f} people at risk of unknown age were prorated", count=unknown))
    factors = np.bincount(series, counts) / np.bincount(series, counts * is_known).clip(1e-9)
    return counts.to_numpy(float) * factors[series]


def _ends(starts: np.ndarray, labels: Iterable[str], *, is_open: bool) -> np.ndarray:
    """Where each group ends: at the next; or as its label says; or as wide as the one before."""
    bounds = np.concatenate([[-inf], np.unique(starts), [inf]])
    at, last = np.searchsorted(bounds, starts), starts - starts % SPAN + BEYOND
    said = [
        age.last - age.first + 1 if (age := age_of(text)) and text and age.form != "number" else nan
        for text in labels
    ]
    widths = inf if is_open else np.where(np.isnan(said), starts - bounds[at - 1], said)
    return np.where(bounds[at + 1] < last, bounds[at + 1], np.minimum(starts + widths, last))
