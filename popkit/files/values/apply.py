"""From a layout to a table: the steps, in order."""

from dataclasses import dataclass, field

import pandas as pd

from popkit.files.shape.headings import NOT_CALCULATED
from popkit.files.shape.layout import Layout
from popkit.files.values.age_groups import CUT, with_ages
from popkit.files.values.areas import codes_of, has_loose_parents, with_parents, without_sums
from popkit.files.values.coded import distinct, keys_of, mapped
from popkit.files.values.decimals import with_numbers
from popkit.files.values.gaps import (
    closed,
    with_sexes_alike,
    without_absent,
    without_summaries,
    without_unsound,
)
from popkit.files.values.keys import parities, with_keys
from popkit.files.values.last_group import with_last_group_ended
from popkit.files.values.measures import per_step
from popkit.files.values.melt import melt
from popkit.files.values.pick import picked
from popkit.files.values.pivot import by_measure, with_unreadable
from popkit.files.values.repeats import added_up, one_of_each
from popkit.files.values.sense import check_sense
from popkit.files.values.times import with_times
from popkit.files.values.totals import check_tfr, without_totals
from popkit.files.values.units import in_units
from popkit.files.words.hints import Account
from popkit.files.words.numbers import ERROR, Unreadable
from popkit.files.words.vocabulary import UNSAVED
from popkit.language import tr
from popkit.tables.errors import refuse


@dataclass
class Applied:
    table: pd.DataFrame
    faults: list[str] = field(default_factory=list)
    """Those that the checks of a tidy table could not see."""
    codes: pd.DataFrame | None = None
    layout: Layout = field(default_factory=list)


def apply(layout: Layout, account: Account) -> Applied:
    _refuse_slips(layout, account)
    cells, melted = melt(layout, account)
    if unmatched := [old for old, _ in account.hints.columns if old not in account.matched]:
        raise account.error(tr("columns: found no column or label {label!r}", label=unmatched[0]))
    if any(UNSAVED in cells[key].cat.categories for key in keys_of(cells)):
        raise account.error(tr(NOT_CALCULATED))
    cells = picked(with_keys(cells, melted, account), melted, account)
    for key in keys_of(cells):
        if (is_error := mapped(cells[key], ERROR.fullmatch)).any():
            row, cell = account.at(cells["line"][is_error].iloc[0]), cells[key][is_error].iloc[0]
            raise account.error(
                tr("{row} has the error {cell} in place of a label; correct it", row=row, cell=cell)
            )
    cells = one_of_each(cells, melted, account)
    codes = codes_of(cells, melted, account)
    cells, time = with_times(cells, melted, account)
    cells, printed_tfr = without_summaries(with_numbers(cells, melted.texts, account), account)
    cells = in_units(without_absent(cells, melted, account), account, has_parts=melted.has_parts)
    cells = added_up(cells, melted, account)
    cells = per_step(with_parents(without_unsound(cells, account), account), time, account)
    table = by_measure(cells, is_wide=melted.is_wide)
    del cells
    table, faults = without_totals(table, account), list[str]()
    if "age" in table:
        table, faults = with_ages(table, account)
        table = with_sexes_alike(table) if tr(CUT) in account.adjustments else table
        check_tfr(table, printed_tfr, account)
    if melted.headers.get("parent") != "parent" and has_loose_parents(table):
        table = without_sums(table, "parent", account)
    table = without_sums(without_sums(table, "area", account), "origin", account)
    check_sense(table, layout[0].header.names, account)
    table = closed(table, account).drop(columns="absent")
    table = with_last_group_ended(table, account)
    table = with_unreadable(parities(table) if "parity" in table else table, melted.texts)
    if table.loc[:, table.dtypes == "object"].isin([Unreadable(UNSAVED)]).any(axis=None):
        raise account.error(tr(NOT_CALCULATED))
    if "time" in table:
        have = set(distinct(table["time"]))
        years = pd.Series([year if year in have else 0 for year in table["time"].cat.categories])
        years = pd.to_numeric(years, downcast="integer") if years.dtype == int else years
        table = table.assign(time=years.to_numpy()[table["time"].array.codes])
    return Applied(table.rename(columns={"time": time}), faults, codes, layout)


def _refuse_slips(layout: Layout, account: Account) -> None:
    """Lines with stray quotes or cells are no matter above the header or below the table. The
    next line may be its last row, unless the user said where it ends."""
    first, last = layout[0], layout[-1]
    top, bottom = first.sheet.lines[first.head.start], last.sheet.lines[last.runs[-1][-1]]
    slips, bottom = sorted(account.slips.items()), bottom + (not account.hints.range[-1:].isdigit())
    refuse(account.name, [fault for line, fault in slips if top <= line <= bottom])
