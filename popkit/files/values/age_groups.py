"""Of the age labels of each series, keep the finest set that covers every age once."""

from collections.abc import Callable, Container
from itertools import pairwise
from math import inf
from typing import Any

import numpy as np
import pandas as pd

from popkit.files.source.sheet import categories
from popkit.files.values.coded import distinct, keys_of, mapped, measures_of, series_of
from popkit.files.values.totals import Sums, are_counts
from popkit.files.words.hints import Account, listed
from popkit.files.words.labels import OLDEST, REST, TOTAL, UNKNOWN, Age, age_of
from popkit.files.words.vocabulary import visible
from popkit.language import later, tr, trn
from popkit.tables.ages import expected_ages
from popkit.tables.errors import refuse
from popkit.tables.kinds import COUNTS, KINDS

NEARLY_ALL = 94
"""A last group that ends here or later leaves out almost nobody."""
CUT = later(
    "where its rates are not available at the oldest ages, each series ends before its first gap"
)
OLD = 80
"""From here on, an age may have nobody."""
FEW = 5000
"""Among so few people, any age may have nobody."""
TINY = 50
"""Among so few, one age may equal all the others by chance."""


def _written(age: Age) -> str:
    if age.last == inf:
        return f"{age.first:g}+"
    return f"{age.first:g}" if age.first == age.last else f"{age.first:g}-{age.last:g}"


def _bounded(ages: set[Age], layout: str | None) -> dict[Age, Age]:
    """Give "under 20" of mothers its first age, and "the rest" of Eurostat its own."""
    closed = [age for age in ages if age.last < inf]
    singles = sum(age.first == age.last for age in closed) > 10
    found = {age: age for age in ages}
    for age in ages:
        if age == REST:
            finest = [a.last for a in closed if a.first == a.last or not singles]
            found[age] = Age(max(finest, default=-1) + 1, inf, "open")
        elif age.form == "under" and layout in ("fertile", "mothers"):
            first = age.last if singles and age.last % 5 < 4 else age.last - age.last % 5
            found[age] = age._replace(first=first)
    return found


def _follow(ages: list[Age]) -> bool:
    """Whether each group starts where the last ended. A bare number says nothing of its end."""
    step = min((b.first - a.first for a, b in pairwise(ages[2:])), default=1)
    return all(
        b.first - a.first <= step
        if a.form == "number" and step == 1
        else a.form == "number" or b.first - a.last in (0, 1)
        for a, b in pairwise(ages)
    )


def _finest(ages: list[Age], account: Account) -> list[Age]:
    """Groups that hold others are subtotals, unless only the five-year groups are complete."""

    def holds(a: Age, b: Age) -> bool:
        return a[:2] != b[:2] and a.first <= b.first and b.last <= a.last

    wide = [age for age in ages if age.last > age.first]
    leaves = sorted(a for a in ages if a not in wide or not any(holds(a, b) for b in ages))
    if len(leaves) > 20 and leaves[0][:2] == (10, 14) and leaves[1][:2] == (15, 15):
        account.adjust(tr("the group 10-14 was left out, as the other ages are single"))
        return leaves[1:]
    if len(leaves) == len(ages):
        return leaves
    widths = {age.last - age.first for age in leaves[2:-1]}
    ends = min(ages).first == leaves[0].first and max(a.last for a in ages) == leaves[-1].last
    if ends and _follow(leaves) and len(widths) < 2:
        return leaves
    fives = sorted(a for a in wide if a.first % 5 == 0 and a.last - a.first == 4)
    infants = sorted(a for a in ages if a[:2] in ((0, 0), (1, 4)))
    if len(infants) == 2:
        fives = infants + [age for age in fives if age.first]
    if fives:
        fives += [age for age in wide if age[:2] == (fives[-1].last + 1, inf)]
    if len(fives) < 4 or not _follow(fives) or fives[-1].last < max(age.last for age in ages):
        return leaves
    if set(leaves) - set(fives) - set(infants) and not (ends and _follow(leaves)):
        account.adjust(tr("its finer age groups are incomplete, so the five-year groups were used"))
    return fives


def _faults(ages: list[Age], account: Account) -> list[str]:
    """What the labels show and their lower bounds would not: those may pass for wider groups."""
    layout, bounds = KINDS[account.kind].ages, np.array([age.first for age in ages], np.int64)
    are_wide = account.kind == "population" and np.array_equal(expected_ages(bounds, "any"), bounds)
    faults = [
        tr(
            "the age group {group} is followed by {following}, expected one that starts at {age:g}",
            group=_written(a),
            following=_written(b),
            age=a.last + 1,
        )
        for a, b in pairwise(ages)
        if a.form != "number"
        and b.first - a.last not in (0, 1)
        and (b.first - a.first <= 5 or not layout or are_wide)
    ]
    last = ages[-1]
    if layout in ("fertile", "mothers") and 5 < last.last - last.first < inf and last.first < 45:
        faults.append(
            tr("found the age group {group}, expected five-year groups", group=_written(last))
        )
    if layout in ("population", "life_table") and last.form == "range":
        if last.last < NEARLY_ALL and not account.kind.startswith("migration"):
            faults.append(
                tr(
                    "the open age group, {age:g}+, is missing after {group}; if that holds "
                    "everyone older, call it {first:g}+",
                    age=last.last + 1,
                    group=_written(last),
                    first=last.first,
                )
            )
        else:
            account.adjust(
                tr(
                    "the last age group, {group}, was taken as {first:g}+",
                    group=_written(last),
                    first=last.first,
                )
            )
    return faults


def _labelled(
    table: pd.DataFrame, series: np.ndarray, account: Account
) -> tuple[np.ndarray, list[Age]]:
    """Each row's place among the ages. A row that is as large as all the others is their total,
    whether it has no label, or a code such as 999."""
    labels, used = table["age"].array, distinct(table["age"])
    codes, ages = labels.codes.astype(np.int32), list(map(age_of, labels.categories))
    counts = [column for column in measures_of(table) if column in COUNTS]
    last = max((age for age in map(age_of, used) if age and age.form == "number"), default=None)
    doubtful = [text for text in used if age_of(text) in (None, UNKNOWN, last)]
    values = np.nan_to_num(table[counts[0]].to_numpy()) if counts and doubtful else np.zeros(0)
    finest = _finest(sorted(set(filter(None, ages)) - {TOTAL, UNKNOWN}) or [TOTAL], account.trial())
    parts = {text for text in used if age_of(text) in finest}
    for text in doubtful[:9] if len(values) and len(used) > 4 else ():
        rows = np.flatnonzero(labels == text)
        own = values[rows]
        is_other = mapped(labels, parts.__contains__) & (labels != text)
        others = np.bincount(series, values * is_other)[series[rows]]
        if not text.strip():
            codes[rows[own > others / 2]] = len(ages)
        elif own.sum() > TINY * (visible(text) != "999") and np.allclose(
            own, others, rtol=0.02 if age_of(text) == UNKNOWN else 1e-4
        ):
            account.adjust(
                tr(
                    "age {text} equals the sum of the other ages, so it was left out as their "
                    "total",
                    text=visible(text),
                )
            )
            codes[rows] = len(ages)
    odd = np.flatnonzero(np.array([age is None for age in ages] + [False])[codes])
    first = odd[np.unique(codes[odd], return_index=True)[1]]
    faults = [
        tr(
            "{row}: age is {text!r}, expected an age up to {oldest} or a group such as 15-19; "
            "to say what it is, add #columns={text}:AGE or #columns={text}:ignore after the "
            "file's name",
            row=account.at(line),
            text=text,
            oldest=OLDEST,
        )
        for line, text in zip(table.index[first], map(visible, labels[first]), strict=True)
    ]
    refuse(account.name, faults)
    return codes, [age or TOTAL for age in (*ages, TOTAL)]


def _alike(series: np.ndarray, codes: np.ndarray) -> list[np.ndarray]:
    """The rows of each set of series that have the same labels, told by a sum of random marks."""
    marks = np.random.default_rng(0).integers(1, 2**40, size=codes.max() + 1).astype(float)
    sums = np.bincount(series, marks[codes])
    if len(np.unique(sums[sums > 0])) == 1:
        return [np.arange(len(codes), dtype=np.int32)]
    return list(pd.Series(codes).groupby(pd.factorize(sums)[0][series]).indices.values())


def _used(
    given: set[Age], absent: set[Age], table: pd.DataFrame, account: Account
) -> dict[Age, Age]:
    """The labels to keep, with their bounds. One that is not available stays, to be refused,
    unless others cover its ages; or it is where death rates run out of people."""
    layout = KINDS[account.kind].ages
    bounded = _bounded(given - {TOTAL, UNKNOWN}, layout)
    finest = _finest(list(dict.fromkeys(bounded.values())), account) if bounded else []
    used = {age: bounds for age, bounds in bounded.items() if bounds in finest}
    gaps = [
        a
        for a in absent
        if not any(
            b.first <= a.first <= b.last or a.first <= b.first <= b.last <= a.last for b in finest
        )
    ]
    if gaps and account.kind == "mortality" and len(measures_of(table)) == 1:
        end = min(gaps).first
        if end >= OLD or end > max(finest, default=TOTAL).first:
            account.adjust(tr(CUT))
            return {age: bounds for age, bounds in used.items() if bounds.first < end}
    return used | {age: age for age in gaps}


def _compare(
    rows_of: Callable[[Container[Age]], np.ndarray],
    wholes: set[Age],
    used: dict[Age, Age],
    sums: Sums,
) -> None:
    """Check the total, and each broad group, against the groups that are used."""
    for whole in wholes:
        parts = {a: b for a, b in used.items() if whole.first <= b.first and b.last <= whole.last}
        if parts and whole == TOTAL:
            sums.compare(rows_of([whole]), rows_of(parts), rows_of([UNKNOWN]))
        elif parts and (min(parts.values()).first, max(parts.values()).last) == whole[:2]:
            sums.compare(rows_of([whole]), rows_of(parts))


def _empty_ages(totals: pd.DataFrame, kept: list[Age]) -> list[pd.DataFrame]:
    """Rows for the single ages that have none, where the parts add up to the `totals` without them,
    and so few people are old enough, or there at all, that an age may have nobody."""
    measures, series = measures_of(totals), series_of(totals, keys_of(totals, without=("age",)))
    totals = totals[~pd.Index(series).duplicated()]
    lacking = sorted(set(range(int(kept[-1].first))) - {age.first for age in kept})
    if lacking and (lacking[0] >= OLD or totals[measures[0]].max() < FEW):
        nobody = dict.fromkeys(measures, 0.0)
        return [totals.assign(age=float(x), label=str(x), **nobody) for x in lacking]
    return []


def with_ages(table: pd.DataFrame, account: Account) -> tuple[pd.DataFrame, list[str]]:
    """The table with lower bounds in `age` and the `label` of each; and the labels' faults."""
    keys = keys_of(table, without=("age",))
    codes, ages = _labelled(table, series := series_of(table, keys), account)
    if {ages[code] for code in np.flatnonzero(np.bincount(codes))} == {TOTAL}:
        return table.drop(columns="age"), []
    labels, places, faults, empty = {UNKNOWN: 0}, np.full(len(table), -1, np.int16), [], []
    sums, is_absent = Sums(table, series, "age", account), table["absent"].to_numpy()
    for rows in _alike(series, 2 * codes + is_absent):
        own, sums.are_exact = codes[rows], True
        given, absent = ({ages[i] for i in pd.unique(own[is_absent[rows] == no])} for no in (0, 1))

        def rows_of(wanted: Container[Age], rows: Any = rows, own: Any = own) -> np.ndarray:
            return rows[np.array([age in wanted for age in ages])[own]]

        used = _used(given, absent, table, account)
        at = {age: labels.setdefault(bounds, len(labels)) for age, bounds in used.items()}
        places[rows] = np.array([at.get(age, -(age != UNKNOWN)) for age in ages], np.int16)[own]
        _compare(rows_of, given - used.keys(), used, sums)
        kept = sorted(set(used.values()))
        if TOTAL in given and sums.are_exact and are_counts(table) and len(kept) > OLD / 2:
            empty += _empty_ages(table.iloc[rows_of([TOTAL])], kept)
        faults += _faults(kept, account) if kept else []
        if given == {TOTAL} and not np.all(table.iloc[rows].get("sex") == "both"):
            account.adjust(
                tr(
                    "totals without ages were left out ({rows})",
                    rows=account.at(*table.index[rows]),
                )
            )
    sums.report()
    del series, codes, sums, rows, own, rows_of
    if (places < 0).any():
        account.note(
            tr(
                "totals and broad groups left out: {ages}",
                ages=listed(distinct(table["age"][places < 0])),
            )
        )
        table, places = table[places >= 0], places[places >= 0]
    first = np.array([np.nan if age == UNKNOWN else age.first for age in labels], float)
    written = categories(places, ("" if age == UNKNOWN else _written(age) for age in labels))
    table = table.assign(age=pd.Series(first[places], table.index, copy=False), label=written)
    if empty:
        added = dict.fromkeys(rows["label"].iloc[0] for rows in empty)
        account.adjust(
            trn(
                "age {ages} has no row, and the totals leave nobody for it, so it is 0",
                "the ages {ages} have no row, and the totals leave nobody for them, so they are 0",
                len(added),
                ages=listed(added),
            )
        )
        table = pd.concat([table, *empty]).sort_values([*keys, "age"])
    return table, list(dict.fromkeys(faults))
