"""From a row for each cell to a column for each measure, in the shape that the checks take."""

import numpy as np
import pandas as pd

from popkit.files.values.coded import distinct, keys_of, measures_of, series_of
from popkit.files.words.numbers import Unreadable


def by_measure(cells: pd.DataFrame, *, is_wide: bool) -> pd.DataFrame:
    """The table, indexed by line, with the `text of` each measure beside it. Rows that repeat their
    keys stay apart, to be refused."""
    keys, measures, absent = keys_of(cells), distinct(cells["measure"]), cells["absent"].to_numpy()
    order = series_of(cells, keys) if is_wide else cells["row"].to_numpy()
    if is_wide and "parent" in keys:  # namesakes keep their places
        order += pd.factorize(series_of(cells, keys[:2]))[0] * (order.max() + 1)
    first: np.ndarray = np.argsort(order, kind="stable").astype(np.int32)
    places = {measures[0]: first}
    if len(measures) > 1:
        series = series_of(cells, keys)
        turn = cells.groupby([series, cells["measure"].array.codes]).cumcount().to_numpy()
        _, first, rows = np.unique(series * (turn.max() + 1) + turn, True, True)
        absent = (np.bincount(rows, ~absent) == 0)[rows]
        first = first[np.argsort(order[first], kind="stable")]
        for measure in measures:
            own, at = np.flatnonzero(cells["measure"] == measure), np.full(len(first), -1)
            at[rows[own]] = own
            places[measure] = at[rows[first]]
    del order
    table = {key: cells[key].array[first] for key in keys} | {"absent": absent[first]}
    for measure, at in places.items():
        table[measure] = np.where(at < 0, np.nan, cells["value"].to_numpy()[at])
        table[f"text of {measure}"] = np.where(at < 0, 0, cells["text"].to_numpy()[at])
    return pd.DataFrame(table, pd.Index(cells["line"].to_numpy()[first]), copy=False)


def with_unreadable(table: pd.DataFrame, texts: list[str]) -> pd.DataFrame:
    """The table with the text of each cell that is no number in its place, for a check to name."""
    for measure in measures_of(table):
        codes, odd = (
            table.pop(f"text of {measure}").to_numpy(),
            np.flatnonzero(table[measure].isna()),
        )
        if unread := {i: Unreadable(text) for i in odd if (text := texts[codes[i]].strip())}:
            values = table[measure].to_numpy(object)
            values[list(unread)] = list(unread.values())
            table[measure] = values
    return table
