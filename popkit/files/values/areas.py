"""Areas that are the sum of others, whatever they are called; and the areas' codes."""

from itertools import product

import numpy as np
import pandas as pd

from popkit.files.source.sheet import categories
from popkit.files.values.coded import distinct, keys_of, measures_of, repeated, series_of
from popkit.files.values.melt import Melted
from popkit.files.values.totals import are_counts, last_digit
from popkit.files.words.hints import Account, listed, ways
from popkit.files.words.labels import OLDEST, is_total
from popkit.files.words.vocabulary import plain, visible
from popkit.language import tr
from popkit.tables.hierarchy import Areas
from popkit.tables.kinds import COUNTS, NAMES

NEARLY = 0.002
"""A whole may have a few people who are in none of its parts."""
MOST_LEVELS = 4
MANY_CELLS, MANY_PEOPLE = 10, 1000


def has_loose_parents(table: pd.DataFrame) -> bool:
    """Whether every area has a parent and no parent is an area, so that no levels are stated."""
    if not {"area", "parent"} <= set(table):
        return False
    return {"", *distinct(table["area"])}.isdisjoint(distinct(table["parent"]))


def without_sums(table: pd.DataFrame, key: str, account: Account) -> pd.DataFrame:
    """The table without the area that equals all the others, or those that head or end each
    group of others. One that is named as a parent stays: the methods know it for a whole."""
    if key not in table or not are_counts(table) or len(distinct(table[key])) < 3:
        return table
    own = (key, "parent") if key == "area" and "parent" in table else (key,)
    areas, counts = pd.factorize(series_of(table, own))[0], table[measures_of(table)[0]].fillna(0)
    rows = np.empty(areas.max() + 1, int)
    rows[areas] = np.arange(len(table))
    names, *parents = (np.asarray(table[column].array[rows]) for column in own)
    sizes, out = np.bincount(areas, counts), np.zeros(len(names), bool)
    is_parent = np.isin(names, parents[0][parents[0] != names]) if parents else out.copy()
    if not parents and counts.min() >= 0:
        out = np.isin(np.arange(len(names)), _heads(table, own, areas, counts.to_numpy()))
    for is_part in (~out, ~out & ~is_parent)[: 1 + is_parent.any()]:
        whole = int(np.where(is_part & ~is_parent, np.abs(sizes), -1).argmax())
        if sizes.min() < 0:  # a net total need not be the largest
            gaps = np.abs(2 * sizes - sizes[is_part].sum())
            whole = int(np.where(is_part & ~is_parent, gaps, np.inf).argmin())
        parts = np.setdiff1d(np.flatnonzero(is_part), whole)
        times = round(ratio := sizes[parts].sum() / (sizes[whole] or np.inf))
        if not 0 < times <= min(len(parts) / 2, MOST_LEVELS) or abs(ratio - times) >= 5 * NEARLY:
            continue
        dates = series_of(table, keys_of(table, without=(*NAMES, "sex", "age")))
        ages = table["age"].fillna(OLDEST + 1).to_numpy(int) if "age" in table else None
        slack, known = NEARLY * (len(parts) > 2 and ages is not None), ages != OLDEST + 1
        for values in (counts, counts * known):  # only the whole may have its unknown ages
            people = Areas.of_rows(
                names, np.full(len(names), ""), areas, dates, ages, values.to_numpy()
            )
            if is_sum := people.is_sum(whole, parts, times, slack):
                break
        is_sure = is_sum and times > 1 and not people.could_be_chance(whole, parts)
        if is_sure and not parents and len(longest := _longest_list(sizes, whole, parts, times)):
            out |= is_part & ~np.isin(np.arange(len(names)), longest)
            break
        if is_sure:
            account.adjust(
                tr(
                    "the other areas add up to {times} times {area}, so some are totals of "
                    "others; for each total, add #without=NAME after the file's name",
                    times=times,
                    area=names[whole],
                )
            )
        elif is_sum and times == 1:
            out[whole] = people.is_called_a_total(whole) or not people.could_be_chance(whole, parts)
            if not out[whole] and not account.hints.calls_area(names[whole]):
                (account.adjust if "age" in table else account.note)(
                    tr(
                        "{area} equals the sum of the others, which may be chance, so it was "
                        "kept; if it is their total, add {options} after the file's name",
                        area=names[whole],
                        options=ways(f"without={names[whole]}"),
                    )
                )
    asked = set(map(plain, account.hints.area))
    out[out] = [not (account.hints.calls_area(n) or plain(n) in asked) for n in names[out]]
    if not out.any():
        return table
    kept = "#".join(f"columns={name}:area" for name in names[out][:6])
    account.adjust(
        tr(
            "the rows of {areas} equal the sum of other areas, so they were left out as totals; "
            "if they are not, add {options} after the file's name",
            areas=listed(names[out]),
            options=ways(kept),
        )
    )
    return table[~out[areas]]


def _longest_list(sizes: np.ndarray, whole: int, parts: np.ndarray, times: int) -> np.ndarray:
    """Of lists that each hold everyone, such as the regions and then the states, the longest."""
    so_far = np.cumsum(sizes[parts]) / sizes[whole]
    ends = np.abs(so_far - np.arange(1, times + 1)[:, None]).argmin(axis=1)
    *_, second, first = sorted(np.split(parts, ends[:-1] + 1), key=len)
    are_whole = np.allclose(so_far[ends], np.arange(1, times + 1), rtol=1e-6, atol=0)
    return first if are_whole and len(first) > len(second) and sizes[parts].min() > 0 else parts[:0]


def _heads(
    table: pd.DataFrame, keys: tuple[str, ...], areas: np.ndarray, counts: np.ndarray
) -> np.ndarray:
    """For each area, the one above or below it in the list whose sum it is part of, or -1. Chance
    could give one such sum. So they count if two or more, not tiny, leave no area outside; or if
    they are exact in many cells, of many people."""
    cells = series_of(
        table, [key for key in (*keys_of(table, without=keys), "measure") if key in table]
    )
    weights = np.random.default_rng(0).uniform(1, 2, cells.max() + 1)  # to match every cell
    marks = np.bincount(areas, counts * weights[cells])
    unit = min(digit := last_digit(counts), 1)
    rounding = digit * np.linalg.norm(weights)  # 3.5 sigmas
    sure, times = np.full(len(marks), -1), marks.sum() / (marks.max() or 1)
    has_whole = abs(times - round(times)) < 1e-9  # the total of all is judged apart
    for slack, way in product((0, rounding), (-1, 1)):
        heads = _listed_under(marks, slack, way)
        sums = np.flatnonzero(np.bincount(heads + 1, minlength=len(marks) + 1)[1:] > 1)
        is_large = np.log(marks[sums] / (unit or 1e-6)).sum() > np.log(MANY_PEOPLE)
        if len(sums) > 1 and is_large and np.isin(np.flatnonzero(heads < 0), heads).all():
            return heads
        for head in sums if not (slack or has_whole) else ():
            own, part = (counts[areas == area] for area in (head, (heads == head).argmax()))
            if len(own) == len(part) >= MANY_CELLS and own.sum() > MANY_PEOPLE:
                is_alike = np.allclose(part, own * part.sum() / own.sum(), rtol=1e-3, atol=1)
                sure[heads == head] = -1 if is_alike else head  # as invented areas may be
    return sure


def _listed_under(sizes: np.ndarray, rounding: float, way: int) -> np.ndarray:
    """The same for one `way` through the list, at any depth. A size may be off by `rounding`."""
    heads, tops = np.full(len(sizes), -1), list[int]()
    for at, size in list(enumerate(sizes.tolist()))[::way]:
        left, n, slack = size, 0, 0.0
        while left > slack and n < len(tops):
            left, n = left - sizes[tops[-1 - n]], n + 1
            slack = 1e-10 * size + min(rounding * (n + 1) ** 0.5, NEARLY * size)
        if n and abs(left) <= slack:
            heads[tops[-n:]] = at
            del tops[-n:]
        tops.append(at)
    return heads


def with_parents(cells: pd.DataFrame, account: Account) -> pd.DataFrame:
    """In one list of provinces and their districts, a name may come twice. Then each district gets
    the province whose sum it is part of as its parent."""
    if "area" not in cells or "parent" in cells or set(distinct(cells["measure"])) - set(COUNTS):
        return cells
    are_alike = len(set(np.bincount(cells["area"].array.codes).tolist()) - {0}) < 2
    if are_alike or all(map(is_total, distinct(cells["area"][repeated(cells)]))):
        return cells
    rows = cells.sort_values("row", kind="stable")
    turns = rows.groupby(series_of(rows, [*keys_of(rows), "measure"])).cumcount().to_numpy()
    areas = pd.factorize(turns * len(rows) + pd.factorize(rows["area"])[0])[0]
    names = rows["area"].to_numpy()[np.unique(areas, return_index=True)[1]]
    heads = _heads(rows, ("area",), areas, rows["value"].fillna(0).to_numpy())
    parents = categories(areas, np.where(heads < 0, "", names[heads]))
    found = rows.assign(parent=parents)[~np.isin(areas, heads)]
    if repeated(found).any():
        return cells
    account.adjust(
        tr(
            "the rows of {areas} equal the sum of the areas listed with them, so they were left "
            "out, and are those areas' parents",
            areas=listed(names[np.unique(heads[heads >= 0])]),
        )
    )
    return found


def codes_of(cells: pd.DataFrame, melted: Melted, account: Account) -> pd.DataFrame | None:
    """Each area with its code, if a column or Redatam's lines give each a code of its own."""
    keys, columns = [key for key in ("area", "parent") if key in cells], melted.codes
    if "area" not in cells or not (columns or account.area_codes):
        return None
    first = cells.iloc[np.unique(series_of(cells, keys), return_index=True)[1]]
    areas = first[keys].astype(object).reset_index(drop=True)
    choices = [[account.area_codes.get(name, "") for name in areas["area"]]]
    choices += [list(map(visible, melted.column(name, first, "area"))) for name in columns[::-1]]
    for codes in choices:
        given = list(filter(None, codes))
        if len(set(given)) == len(given) >= max(len(codes) - 1, 1):
            return areas.assign(code=codes)
    return None
