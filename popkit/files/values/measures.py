"""Settle what each cell's number measures."""

import pandas as pd

from popkit.files.source.sheet import categories
from popkit.files.values.coded import Labels, distinct, either, mapped, renamed, repeated
from popkit.files.values.units import MULTIPLES
from popkit.files.words.hints import Account, listed, spoken, ways
from popkit.files.words.meaning import doubtful_measures, is_like_a_name, meaning, own_measures
from popkit.files.words.vocabulary import vocabulary
from popkit.language import tr
from popkit.tables import options
from popkit.tables.kinds import KINDS, MIGRANTS


def _given(account: Account) -> str:
    given = next(iter(meaning(account.hints.measure, account.kind).measures), account.hints.measure)
    return given and options.choice("measure", given, own_measures(account.kind))


def unnamed(said: Labels, is_rate: bool, account: Account) -> Labels:
    """The measure of a column whose header names none: as the user, the labels or custom say."""
    given = _given(account)
    usual = given or vocabulary()["usual"].get(account.kind, [None])[-1 if is_rate else 0] or ""
    if not isinstance(said, str):
        said, is_named = renamed(said, lambda name: name or usual), "" not in said.categories
    else:
        is_named = False
        said = usual if given or not said or (is_rate and said in MIGRANTS) else said
    account.matched |= set() if is_named else {"#measure"}
    return said


def _doubts(cells: pd.DataFrame, account: Account) -> list[str]:
    """Labels of blocks that gave a unit or another measure, but may be names: Thousand Oaks."""
    doubts = []
    for guess in (guess for guess in ("likely area", "title") if guess in cells):
        for label in distinct(cells[guess]):
            said, words = meaning(label, account.kind), doubtful_measures(label, account.kind)
            if said.unit in MULTIPLES and not said.measures and is_like_a_name(label):
                words.append(said.unit)
            if words and not account.hints.calls_area(label):
                under = cells.loc[cells[guess] == label, ["measure", "unit"]]
                if under.isin(words).any(axis=None):
                    doubts.append(account.doubt(label, words[0]))
    return doubts


def of_this_kind(cells: pd.DataFrame, account: Account) -> pd.DataFrame:
    own, doubts = own_measures(account.kind), _doubts(cells, account)
    given, found = _given(account), distinct(cells["measure"])
    if given and given not in found:
        raise account.error(
            tr(
                "measure: found no {given}; its columns or labels say {found}",
                given=given,
                found=listed(map(spoken, found)),
            )
        )
    is_picked = (given,) in KINDS[account.kind].forms and "#measure" not in account.matched
    is_picked = is_picked and bool(repeated(cells).any())  # or else the others may stay
    unused = ~mapped(cells["measure"], ([given] if is_picked else own).__contains__)
    if unused.all():
        others, expected = listed(spoken(name) for name in found if name), listed(own, 9)
        way = f"measure={own[0] if len(own) == 1 else tr('NAME')}"
        raise account.error(
            tr(
                "its labels speak of {others}, expected {expected}",
                others=others,
                expected=expected,
            )
            if others
            else tr("nothing says what its numbers are, expected {expected}", expected=expected),
            tr("To say what they are, add {options} after the file's name", options=ways(way)),
            *doubts[:1],
        )
    if unused.any():
        rows = account.at(*cells["line"][unused].unique())
        account.note(tr("left out as other measures: {rows}", rows=rows))
    return cells[~unused] if unused.any() else cells


def per_step(cells: pd.DataFrame, time: str, account: Account) -> pd.DataFrame:
    """Events that are said to be yearly, in a table that is not by year."""
    yearly = mapped(cells["annual"], bool) & ("time" not in cells or time != "year")
    if account.kind == "migration" and yearly.any():
        annual = categories(
            yearly & (cells["measure"] == "net_migrants").to_numpy(), ["", MIGRANTS[1]]
        )
        return cells.assign(measure=either(annual, cells["measure"]))
    if account.kind == "components" and time == "period" and yearly.any():
        account.adjust(tr("its events are yearly, so they were multiplied by 5 for each period"))
        return cells.assign(value=cells["value"].mask(yearly, 5 * cells["value"]))
    return cells
