"""Check a table as a whole: no row twice, no age group missing, values that agree."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from popkit.language import tr, trn
from popkit.tables import options
from popkit.tables.ages import LAYOUTS, age_labels, expected_ages
from popkit.tables.cells import Columns, Faults, form_of, reached, typed
from popkit.tables.errors import MOST_FAULTS, DataError, all_of, listed
from popkit.tables.grid import Grid, Ints, Mask, key_columns, place, rows_by_ages, series_codes
from popkit.tables.kinds import COUNTS, KINDS

PARTS = {
    "children_dead": "children_ever_born",
    "children_surviving": "children_ever_born",
    "births_last_year": "children_ever_born",
    "births": "women",
}
"""Counts that cannot exceed another."""
ADULTS = 10
"""A population that is read may start at this age. One that starts earlier has lost a row."""
SOME_REACH = 70
"""Every population has people this old, so a life table that has none has a wrong figure."""


@dataclass(frozen=True)
class Checked:
    """A table without faults, and the grids of its known ages, if its kind has a set of ages."""

    columns: Columns
    grids: list[Grid]
    cells: Ints
    """A number for each row, which sorts as its keys and age do."""

    def sorted(self) -> pd.DataFrame:
        is_sorted = (self.cells[1:] >= self.cells[:-1]).all()
        rows = slice(None) if is_sorted else np.argsort(self.cells, kind="stable")
        return self.columns.frame(self.columns.values, rows)


def check(table: pd.DataFrame, kind: str, name: str, known: Sequence[str] = ()) -> pd.DataFrame:
    """A typed copy of a table with the columns that its kind uses; or a `DataError`, which also
    lists the faults already `known`."""
    columns = checked(table, kind, name, known, any_ages_from=ADULTS).columns
    return columns.frame(columns.values)


def checked(
    table: pd.DataFrame,
    kind: str,
    name: str,
    known: Sequence[str] = (),
    *,
    any_ages_from: int | None = None,
) -> Checked:
    """As `check`, for a caller that may have no need of a DataFrame. With `any_ages_from`, a
    population's groups may have any width, and start at 0, or at that age or later."""
    options.choice("kind", kind, KINDS)
    if not isinstance(table, pd.DataFrame):
        raise DataError(
            tr(
                "{name}: found {found}, expected a DataFrame (see pk.read)",
                name=name,
                found=type(table).__name__,
            )
        )
    if any(column != column_name(column) for column in table.columns.tolist()):
        table = table.rename(columns=column_name)
    faults = Faults(name, table, list(known), len(known))
    columns = typed(table, kind, faults)
    series = columns.codes(key_columns(columns.values))
    cells = _check_rows(columns.values, series, kind, faults)
    layout, blocks = KINDS[kind].ages, []
    if layout and "age" in columns.values:
        blocks = _grids(columns, series, repeats=bool(faults.count) or kind == "parities")
        if (
            kind == "population"
            and any_ages_from is not None
            and _start_alike(blocks, any_ages_from)
        ):
            layout = "any"
        _check_series(blocks, columns.values["age"], series, kind, layout, faults)
    faults.refuse()
    return Checked(columns, blocks, cells)


def _start_alike(blocks: list[Grid], least: int) -> bool:
    """Whether every series starts at one age, which is 0 or else `least` or more."""
    firsts = {block.ages[0] for block in blocks if len(block.ages) > 1}
    return len(firsts) == 1 and not 0 < min(firsts) < least and all(len(b.ages) > 1 for b in blocks)


def column_name(name: object) -> str:
    """Lx and lx are different columns; for the rest, case does not matter."""
    name = str(name).strip()
    return name if name in ("Lx", "Px", "Tx") else name.lower()


def _check_rows(values: dict[str, np.ndarray], series: Ints, kind: str, faults: Faults) -> Ints:
    within = [column for column in ("age", "parity") if column in values]
    keys, cells = [*key_columns(values), *within], series
    for column in within:
        cells = 200 * cells + np.fmin(values[column], 199).astype(int)
    if not np.diff(np.sort(cells, kind="stable")).all():
        faults.add_rows(
            pd.Index(cells).duplicated(),
            lambda _: (
                tr("appears twice, expected one row for each {keys}", keys=all_of(keys))
                if keys
                else tr("appears twice, expected one row for each table")
            ),
        )
    if kind == "levels" and not faults.count:
        empty = np.isnan([values[column] for column in values if column not in keys]).all(axis=0)
        faults.add_rows(np.asarray(empty), lambda _: tr("the level is empty, expected a number"))
    if "age" in values and not set(COUNTS) & set(values):
        faults.add_rows(
            np.isnan(values["age"]),
            lambda _: tr("age is empty; only counts of people or events can be of unknown age"),
        )
    for part, whole in PARTS.items():
        if part in values and whole in values:
            _check_at_most(values, part, whole, faults)
    if kind in ("fertility", "children") and "women" in values:
        faults.add_rows(
            (values["women"] == 0) & ~np.isnan(values["age"]),
            lambda _: tr("women is 0, so there is no rate; expected some in every age group"),
        )
    return cells


def _check_at_most(values: dict[str, np.ndarray], part: str, whole: str, faults: Faults) -> None:
    some, most = values[part], values[whole]
    # Births to mothers of unknown age have no women of their own.
    is_comparable = ~np.isnan(values.get("age", 0)) | (whole != "women")
    faults.add_rows(
        (some > most) & is_comparable,
        lambda i: tr(
            "{part} is {some:,.10g}, expected at most {whole} ({most:,.10g})",
            part=part,
            some=some[i],
            whole=whole,
            most=most[i],
        ),
    )


def _grids(columns: Columns, series: Ints, *, repeats: bool) -> list[Grid]:
    """The rows of known age. With `repeats`, the first of each series and age."""
    is_kept = ~np.isnan(columns.values["age"])
    ages: np.ndarray = np.where(is_kept, columns.values["age"], 199).astype(np.int16)
    if repeats:
        is_kept &= ~pd.Index(200 * series + ages).duplicated()
    known = slice(None) if is_kept.all() else np.flatnonzero(is_kept)
    keys, blocks = key_columns(columns.values), []
    for found in rows_by_ages(series[known], ages[known]):
        rows = found if isinstance(known, slice) else known[found]
        values = {c: v[rows] for c, v in columns.values.items() if c not in (*keys, "age")}
        blocks.append(Grid(columns.frame(keys, rows[:, 0]), ages[rows[0]].astype(np.int64), values))
    return blocks


def _check_series(
    blocks: list[Grid], ages: np.ndarray, series: Ints, kind: str, layout: str, faults: Faults
) -> None:
    if not blocks:
        faults.add(tr("age is empty in every row, expected the lower bound of each age group"))
    before = faults.count
    for block in blocks:
        _check_ages(block, layout, faults)
    if faults.count > before or not blocks:
        return
    if len(blocks) > 1:
        _check_sexes_alike(blocks, kind, faults)
    if (unknown := np.isnan(ages)).any():
        faults.add_rows(
            unknown & ~np.isin(series, series[~unknown]),
            lambda _: tr("age is unknown and there are no known ages to spread it over"),
        )
    if kind == "mortality" and "label" in faults.table and not faults.count:
        _check_infants(faults.table["label"].to_numpy(), ages, series, faults)
    if kind == "mortality" and not faults.count:
        for block in blocks:
            _check_life_table(block, form_of(block), faults)


def _check_ages(block: Grid, layout: str, faults: Faults) -> None:
    expected = expected_ages(block.ages, layout)
    if np.array_equal(expected, block.ages):
        return
    if layout == "population" and "population" in block and _are_wide(block.ages):
        found = listed(age_labels(block.ages, open_ended=True), 6)
        faults.add(
            tr(
                "found the age groups {found}, expected single ages or five-year groups; if no "
                "row is missing, split them with the chapter single_ages, or pk.split_ages",
                found=found,
            )
        )
        return
    missing, odd = np.setdiff1d(expected, block.ages), np.setdiff1d(block.ages, expected)
    labels = dict(zip(expected, age_labels(expected, open_ended=False), strict=True))
    where, wanted = block.where(np.ones(len(block.keys), bool)), tr(LAYOUTS[layout])
    if missing.size:
        groups = listed((labels[age] for age in missing), 6)
        faults.add(
            trn(
                "the age group {groups} is missing ({where}); expected {wanted}",
                "the age groups {groups} are missing ({where}); expected {wanted}",
                len(missing),
                groups=groups,
                where=where,
                wanted=wanted,
            )
        )
    else:
        faults.add(
            tr(
                "found age {age} ({where}); expected {wanted}",
                age=odd[0],
                where=where,
                wanted=wanted,
            )
        )


def _are_wide(ages: Ints) -> bool:
    """Whether only their width keeps these groups from being a whole population's."""
    is_wide = ages[0] == 0 and (np.diff(ages) > 5).any()
    return bool(is_wide) and np.array_equal(expected_ages(ages, "any"), ages)


def _check_infants(labels: np.ndarray, ages: np.ndarray, series: Ints, faults: Faults) -> None:
    """Lower bounds do not tell a joint group 0-4 from a lost row for 1-4, but written groups do."""
    lost = np.setdiff1d(series[labels == "5-9"], series[ages == 1])
    faults.add_rows(
        (labels == "0") & np.isin(series, lost),
        lambda _: tr("the age group 1-4 is missing; if this row holds ages 0 to 4, call it 0-4"),
    )


def _check_sexes_alike(blocks: list[Grid], kind: str, faults: Faults) -> None:
    """One sex may have lost a row whose absence no gap would show: the first, the last, or 1-4."""
    keys = pd.concat(
        [b.keys.assign(first=b.ages[0], last=b.ages[-1], size=len(b.ages)) for b in blocks]
    )
    codes = series_codes(keys, key_columns(keys, without=["sex"]))
    most = keys[["last", "size"]].groupby(codes).transform("max")
    lacking = (most["size"] - keys["size"]).to_numpy()
    # Life tables that end several groups apart were closed so on purpose.
    short = lacking == 1 if kind == "mortality" else lacking > 0
    for i in np.flatnonzero(short)[:MOST_FAULTS]:
        faults.add(
            trn(
                "an age group is missing ({where}): found {n} group from age {first} up to age "
                "{last}, expected {other_count} up to age {other_last} as for the other sex",
                "an age group is missing ({where}): found {n} groups from age {first} up to age "
                "{last}, expected {other_count} up to age {other_last} as for the other sex",
                keys["size"].iloc[i],
                where=place(keys, i),
                first=keys["first"].iloc[i],
                last=keys["last"].iloc[i],
                other_count=most["size"].iloc[i],
                other_last=most["last"].iloc[i],
            )
        )


def _check_life_table(block: Grid, form: tuple[str, ...], faults: Faults) -> None:
    def report(mask: Mask, describe: Callable[[str], str]) -> None:
        if mask.any():
            faults.add(describe(block.where(mask)))

    ages, alive = block.ages, reached(block, form)
    if not alive.all():
        least = max(SOME_REACH, ages[3])
        report(
            np.diff(alive, prepend=True) & (ages <= least),
            lambda where: tr(
                "nobody is left alive, expected qx below 1 and lx, Lx and ex above 0 until {age} "
                "({where})",
                age=least,
                where=where,
            ),
        )
    if "qx" in block and "qx" not in form:
        last = block["qx"][:, -1]  # some offices print 0 there
        report(
            (last > 0) & (last < 1) & alive[:, -1],
            lambda where: tr(
                "the last qx is below 1, expected an open group at the end ({where})", where=where
            ),
        )
    if form == ("ex",):
        ex = block["ex"]
        slack = 1 if (ex == ex.round()).all() else 0.1001  # a printed table is rounded
        report(
            (np.diff(ex + ages, prepend=-np.inf) < -slack) & alive,
            lambda where: tr(
                "ex falls by more than the years that have passed, expected age plus ex to rise "
                "({where})",
                where=where,
            ),
        )
    if "lx" not in form:
        return
    lx = block["lx"]
    report(
        np.diff(lx, prepend=np.inf) > 0,
        lambda where: tr("lx rises, expected it to fall with age ({where})", where=where),
    )
    if "Lx" in form:
        average = block["Lx"][:, :-1] / np.diff(ages)
        whole = (lx == lx.round()).all()
        slack = 1e-3 * lx[:, :-1] + np.maximum(
            1e-5 * lx[:, :1], whole
        )  # a printed table is rounded
        report(
            (average > lx[:, :-1] + slack) | (average < lx[:, 1:] - slack),
            lambda where: tr(
                "Lx does not agree with lx: expected the width of the group times a number "
                "between its lx and the next ({where})",
                where=where,
            ),
        )
