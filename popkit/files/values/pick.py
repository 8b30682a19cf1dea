"""Keep the part of a file that was asked for."""

from collections.abc import Iterator
from difflib import get_close_matches

import numpy as np
import pandas as pd

from popkit.files.values.coded import (
    distinct,
    joined,
    keys_of,
    mapped,
    renamed,
    repeated,
    series_of,
)
from popkit.files.values.melt import Melted
from popkit.files.values.times import in_years
from popkit.files.words.hints import Account, listed, places, ways
from popkit.files.words.labels import sex_of
from popkit.files.words.vocabulary import plain
from popkit.language import tr
from popkit.tables import options
from popkit.tables.kinds import SEXES


def picked(cells: pd.DataFrame, melted: Melted, account: Account) -> pd.DataFrame:
    """The cells of the areas, years and sexes wanted. A key that the file lacks is supplied."""
    hints = account.hints
    for name in dict.fromkeys(name for name, _ in hints.where):
        cells = _where(cells, name, melted, account)
    for wanted, is_kept in ((hints.area, True), (hints.without, False)):
        if wanted and ("area" in cells or not is_kept):
            keys = ("area", "parent") if is_kept else ("area", "parent", "origin")
            columns = [cells[key] for key in keys if key in cells]
            columns += [melted.column(c, cells, "area") for c in melted.codes]
            columns += list(_wider(cells, columns, wanted * is_kept, melted, account))
            cells = cells[_having("area", columns, wanted, account) == is_kept]
            names = listed(wanted)
            account.note(tr("only area {values}" if is_kept else "without {values}", values=names))
    if cells.empty:
        raise account.error(tr("has nothing but {without}", without=listed(hints.without)))
    if hints.year and "time" in cells:
        cells = in_years(cells, account)
    sexes = tuple(options.choice("sex", sex_of(sex) or sex, SEXES) for sex in hints.sex)
    if sexes and "sex" in cells:
        if "both" in sexes:
            cells = cells.assign(sex=renamed(cells["sex"], lambda s: "both" if s == "total" else s))
        cells = cells[_having("sex", [cells["sex"]], sexes, account)]
        account.note(tr("only {column} {values}", column="sex", values=listed(sexes)))
    for option, given in {"area": hints.area, "year": hints.year, "sex": sexes}.items():
        key = option.replace("year", "time")
        if given and key not in cells:
            if len(given) > 1 or (key == "time" and "-" in given[0]):
                raise account.error(
                    tr("has no {option} to pick {given} from", option=option, given=listed(given))
                )
            if key == "area" and plain(given[0]) in map(plain, account.other_sheets):
                account.adjust(
                    tr(
                        "{area} has a sheet of its own, but the sheet {sheet} was read and given "
                        "that name",
                        area=given[0],
                        sheet=listed(hints.sheet),
                    )
                )
            cells = cells.assign(**{key: joined(given, [len(cells)])})
            account.note(
                tr(
                    "the file has no {option}, so it is {value} as you said",
                    option=option,
                    value=given[0],
                )
            )
    return cells


def _wider(
    cells: pd.DataFrame, own: list, wanted: tuple[str, ...], melted: Melted, account: Account
) -> Iterator[pd.Categorical]:
    """The other levels of places, with only the names that no area or parent has."""
    taken = {plain(text) for column in own for text in distinct(column)}
    for name in melted.places:
        labels = melted.column(name, cells, "area")
        for area in (a for a in wanted if plain(a) in taken & set(map(plain, distinct(labels)))):
            account.adjust(
                tr(
                    "{area} is also a name in the column {name}; if you mean that one, write "
                    "{options} in place of #area",
                    area=area,
                    name=name,
                    options=ways(f"where={name}:{area}"),
                )
            )
        yield renamed(labels, lambda text: text * (plain(text) not in taken))


def _where(cells: pd.DataFrame, name: str, melted: Melted, account: Account) -> pd.DataFrame:
    """Rows that are blank in the column are spared, unless a picked one has their keys. So are the
    other measures, where the column picks among several rows for one."""
    wanted, spare = tuple(value for c, value in account.hints.where if c == name), melted.spare()
    own = [c for c in spare if c == name] or [c for c in spare if plain(c) == plain(name)]
    keys = {plain(text): key for key, text in melted.headers.items()}
    key = {"scenario": "scenario", "date": "time"}.get(name, keys.get(plain(name)))
    if key in cells and not own:
        labels = cells[key].array
    elif own or places(name):
        labels = melted.column([*own, name][0], cells)
    else:
        raise account.error(
            tr(
                "where: found no column {name!r} among {columns}",
                name=name,
                columns=listed([*melted.headers.values(), *spare], 20),
            )
        )
    is_kept = _having(name, [labels], wanted, account)
    account.note(tr("only {column} {values}", column=name, values=listed(wanted)))
    is_blank = mapped(labels, lambda text: not text.strip())
    if is_blank.any() and not is_blank[0] and own:  # it may be written once for several rows
        filled = melted.column(own[0], cells, "spare")
        if repeated(cells[is_blank]).any():
            return cells[_having(name, [filled], wanted, account)]
    series = series_of(cells, [*keys_of(cells), "measure"])
    is_blank &= np.bincount(series, is_kept)[series] == 0
    same = cells["measure"].isin(distinct(cells["measure"][is_kept])).to_numpy()
    return cells[is_kept | is_blank | (~same & (same & ~is_kept).any())]


def _having(name: str, columns: list, wanted: tuple[str, ...], account: Account) -> np.ndarray:
    """The cells for which one of `columns` has one of the `wanted` values."""
    have = {plain(text): text.strip() for column in columns[::-1] for text in distinct(column)}
    for value in wanted:
        if plain(value) not in have:
            near = [have[text] for text in get_close_matches(plain(value), have, 5, 0.3)]
            raise account.error(
                tr(
                    "found no {name} {value!r}; it has {values}",
                    name=name,
                    value=value,
                    values=listed(near or have.values()) or tr("none"),
                )
            )
    texts = set(map(plain, wanted))
    return np.any([mapped(column, lambda text: plain(text) in texts) for column in columns], 0)
