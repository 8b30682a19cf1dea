"""Find the sheets of a workbook that hold the table."""

import re

from popkit.files.shape.guess import guess
from popkit.files.source.sheet import Sheet
from popkit.files.source.spreadsheet import sheet_names, sheets_of
from popkit.files.values.coded import distinct
from popkit.files.values.melt import melt
from popkit.files.words.hints import OPTIONS, Account, listed, ways
from popkit.files.words.labels import is_total, sex_of
from popkit.files.words.meaning import meaning
from popkit.files.words.vocabulary import plain
from popkit.language import tr
from popkit.tables.errors import DataError
from popkit.tables.kinds import KINDS

EVERY = "*"


def sheets_wanted(content: bytes, account: Account) -> list[str]:
    """Those named; or the one that holds such a table; or one for each sex or year."""
    names, kind = sheet_names(content, account), account.kind
    if account.hints.sheet not in ((), (EVERY,)):
        titles = _named(list(names), account)
        account.other_sheets = [name for name in names if name not in titles]
        return titles
    titles = [title for title, is_visible in names.items() if is_visible]
    if len(titles) == 1:
        return titles
    keys, heads, faults, sizes = {}, {}, [], {}
    for sheet in sheets_of(content, titles, account.trial(), only_heads=True):
        sizes[sheet.title] = sheet.like_numbers[sheet.codes].sum()
        try:
            keys[sheet.title], heads[sheet.title] = _table_in(sheet, account.trial(sheet.title))
        except DataError as error:
            faults.append(f"\n  {error}")
    if not keys:
        raise account.error(
            tr("found no sheet with a {kind} table{faults}", kind=kind, faults="".join(faults[:10]))
        )
    titles, each = sorted(keys, key=lambda title: "age" not in heads[title]), set(keys.values())
    is_by_sex = {sex for sex, _ in each} == {"", "male", "female"}  # the third is their total
    if account.hints.sheet or (len(each) == len(keys) and (("", "") not in each or is_by_sex)):
        least = min(map(sizes.__getitem__, keys)) / 2
        lost = [title for title in sizes if title not in keys and sizes[title] > least]
        if lost and (account.hints.sheet or len(keys) > 1):
            account.adjust(
                tr(
                    "the sheets {titles} have numbers, but were left out as no {kind} table was "
                    "found in them; name one alone to see why",
                    titles=listed(lost),
                    kind=kind,
                )
            )
        return list(keys)
    areas = set(map(plain, account.hints.area))
    if areas and len(alike := [title for title in titles if plain(title) in areas]) == len(areas):
        return alike
    if len(alike := [title for title in titles if _is_just(title, kind) or len(titles) == 1]) == 1:
        return alike
    raise account.error(
        tr(
            "it is ambiguous which sheet to read, of {titles}; add {options} after the file's name",
            titles=listed(titles, 12),
            options=ways(*titles[:3]),
        ),
        tr(
            "If they are areas, to be read together, add {options} after the file's name",
            options=ways(EVERY),
        )
        * (len(set(heads.values())) == 1),
    )


def _named(names: list[str], account: Account) -> list[str]:
    """One name may itself hold a #, and so have come in pieces."""
    known, wanted = {plain(name): name for name in reversed(names)}, account.hints.sheet
    if whole := [
        name for name in names if list(wanted) in (name.split("#"), re.split(" *# *", name))
    ]:
        return whole[:1]
    if odd := [title for title in wanted if plain(title) not in known]:
        raise account.error(
            tr(
                "has no sheet {value!r}; its sheets are {names}",
                value=odd[0],
                names=listed(names, 20),
            ),
            tr("The options are {options}", options=listed(OPTIONS, 20)) * ("=" in odd[0]),
        )
    return list(dict.fromkeys(t if t in names else known[plain(t)] for t in wanted))


def _table_in(sheet: Sheet, trial: Account) -> tuple[tuple[str, str], tuple[str, ...]]:
    """The one sex and the one date of a sheet's table, if it has such; and its keys and headers. A
    `DataError` says why the sheet has no table of this kind."""
    layout, spec = guess(sheet, trial), KINDS[trial.kind]
    cells, _ = melt(layout, trial)
    measures = set(distinct(cells["measure"]))
    if not any(measures >= set(form) for form in spec.forms) and not trial.hints.exposure:
        raise trial.error(tr("has only {measures}", measures=listed(measures)))
    if "age" in spec.required and "age" not in cells:
        raise trial.error(tr("has no ages"))
    contexts = [context for block in layout for context in block.contexts.values()]
    sexes, times = ({context.get(key, "") for context in contexts} for key in ("sex", "time"))
    sex = sex_of(sexes.pop() or sheet.title * is_total(sheet.title)) if len(sexes) == 1 else ""
    heads = (*["age"] * ("age" in cells), *map(plain, layout[0].header.names))
    return (sex, times.pop() if len(times) == 1 else ""), heads


def _is_just(title: str, kind: str) -> bool:
    """Whether a sheet is named for the kind's first measure and nothing else, as "Población"."""
    said = meaning(title, kind)
    is_measure = said.measures == KINDS[kind].forms[0] and not (said.rest or said.keys)
    return is_measure or plain(title) == plain(kind)
