"""Put the people at risk, from a second file, beside the deaths or births of the first."""

from math import inf

import numpy as np
import pandas as pd

from popkit.files.values.coded import series_of
from popkit.files.words.hints import Account, listed
from popkit.files.words.labels import age_of
from popkit.language import tr
from popkit.tables.ages import step
from popkit.tables.check import check
from popkit.tables.grid import key_columns, place

PAIRS = {"mortality": ("deaths", "exposure"), "fertility": ("births", "women")}
"""What a file and its `exposure` file hold."""
BEYOND = 999
"""The end of an open group, and the age of a row that has none."""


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
    counts = check(people, "population", account.name)["population"].to_numpy()
    both = pd.concat([table[keys].astype(object) for table in (events, people)])
    series, ages = series_of(both, keys[:-1]), both["age"].astype(float).fillna(BEYOND).to_numpy()
    starts, theirs = np.split(series * (BEYOND + 1) + ages, [len(events)])
    (ages, their_ages), their_series = np.split(ages, [len(events)]), series[len(events) :]
    if unknown := counts[their_ages == BEYOND].sum():
        known = np.bincount(their_series, counts * (their_ages < BEYOND))
        counts = counts * (np.bincount(their_series, counts) / known.clip(1e-9))[their_series]
        account.adjust(
            tr("{count:,.0f} people at risk of unknown age were prorated", count=unknown)
        )
    # Deaths end in an open group. Births end with the width of their other groups.
    width = _width(ages) if event == "births" else BEYOND
    bounds = np.append(np.unique(starts), inf)
    ends = starts - ages + np.minimum(ages + width, BEYOND)
    ends = np.minimum(ends, bounds[np.searchsorted(bounds, starts, "right")])
    is_whole = np.isin(starts, theirs)
    if event == "births":
        spans = [age_of(label) for label in people["label"]]
        lasts = [s.last + (_width(their_ages) if s.form == "number" else 1) for s in spans if s]
        is_whole &= np.isin(ends, theirs - their_ages + lasts)
    if (lacking := ~is_whole & (ages < BEYOND)).any():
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
    first, last = np.searchsorted(theirs[order], [starts, ends])
    sums = np.add.reduceat(np.append(counts[order], 0), np.ravel([first, last], "F"))[::2]
    return events.assign(**{column: sums * (first < last)})


def _width(ages: np.ndarray) -> int:
    return step(np.unique(ages[ages < BEYOND]))
