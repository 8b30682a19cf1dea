"""Apply a layout: one long table with a row for each cell, its keys, measure, unit and text."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from popkit.files.shape.layout import Block, Header, Layout
from popkit.files.source.sheet import categories
from popkit.files.values.coded import KEYS, Labels, joined, paired
from popkit.files.values.measures import of_this_kind
from popkit.files.values.row_labels import UNSAID, filled_down, labels_of
from popkit.files.values.scope import Scope
from popkit.files.words.hints import Account, letter, listed, places
from popkit.files.words.meaning import Meaning
from popkit.files.words.vocabulary import IGNORED, mark_of, plain
from popkit.language import tr

WHEN_UNSAID = {"sex": "total", "age": "total", "parity": "total"}
WHEN_UNSAID |= {"area": "Total", "origin": "Total"}
"""A column that lacks a key which its neighbours have is their total."""


@dataclass
class Melted:
    layout: Layout
    texts: list[str]
    """What the cells' `text` points to."""

    @property
    def headers(self) -> dict[str, str]:
        """What the file calls each column of keys."""
        header = self.layout[0].header
        return {role: header.names[at] for role, at in header.roles.items()}

    @property
    def is_wide(self) -> bool:
        return any(column.keys for _, column in self.layout[0].header.values)

    @property
    def has_parts(self) -> bool:
        """Whether there are several blocks, or several labels among the rows of one."""
        return sum(len(block.contexts) for block in self.layout) > 1

    @property
    def codes(self) -> list[str]:
        return list(dict.fromkeys(_name(b, at) for b in self.layout for at in b.header.codes))

    @property
    def places(self) -> list[str]:
        """The levels of places that are neither the area nor its parent."""
        names = {_name(block, at) for block in self.layout for at in block.header.places}
        return [name for name in self.spare() if name in names]

    def spare(self, *roles: str) -> list[str]:
        """The columns that were not used, which may yet tell rows apart; or those of a role."""
        columns = ((b, at) for b in self.layout for at in b.header.spare)
        names = (_name(b, at) for b, at in columns if not roles or b.header.said[at].role in roles)
        return list(dict.fromkeys(names))

    def ages_as_written(self, cells: pd.DataFrame) -> pd.Categorical:
        """Each cell's age in the file's own words, where the user has put it in others."""
        parts: list[Labels] = []
        for block in self.layout:
            codes, found = pd.factorize(
                block.sheet.codes[block.rows, block.header.roles.get("age", 0)]
            )
            parts.append(categories(codes, (block.sheet.written.get(code, "") for code in found)))
        return self._of_cells(parts, cells)

    def column(self, name: str, cells: pd.DataFrame, role: str = "") -> pd.Categorical:
        """What a spare column says of each cell. A `role` has its labels filled down."""
        parts: list[Labels] = []
        for block in self.layout:
            own = [at for at in block.header.spare if name == _name(block, at)]
            own += [at - block.sheet.left for at in places(name)[:1] if name not in self.spare()]
            labels = (
                block.sheet.column(block.rows, at)
                for at in own
                if 0 <= at < len(block.header.names)
            )
            parts.append(next((filled_down(c, role, "") if role else c for c in labels), ""))
        return self._of_cells(parts, cells)

    def _of_cells(self, parts: list[Labels], cells: pd.DataFrame) -> pd.Categorical:
        """From a label for each row of each block, one for each cell."""
        return joined(parts, (len(block.rows) for block in self.layout))[cells["row"].to_numpy()]


def _name(block: Block, at: int) -> str:
    return block.header.names[at] or f"column {block.sheet.left + at + 1}"


def melt(layout: Layout, account: Account) -> tuple[pd.DataFrame, Melted]:
    """The cells: their keys, `measure`, `unit`, `annual`, `text`, `line` and `row`."""
    pieces: list[dict[str, Labels]] = []
    numbers: dict[str, list[np.ndarray]] = {"text": [], "line": [], "row": []}
    melted, starts, first = Melted(layout, []), {}, 0
    for block in layout:
        sheet, rows = block.sheet, block.rows
        if id(sheet.texts) not in starts:
            starts[id(sheet.texts)] = len(melted.texts)
            melted.texts += sheet.texts
        labels, row = (
            labels_of(block, rows, account),
            np.arange(first, first + len(rows), dtype="i4"),
        )
        scope = Scope(block, labels, account)
        for at, column in _completed(block.header, account):
            noted = block.notes.get(mark_of(block.header.names[at]), {})
            above = {"parent": labels["area"]} if "area" in column.keys.keys() & labels else {}
            column = replace(column, unit=noted.get("unit", column.unit))
            pieces.append(above | labels | column.keys | scope.measured(column) | noted)
            numbers["text"].append(sheet.codes[rows, at] + starts[id(sheet.texts)])
            numbers["line"].append(sheet.lines[rows])
            numbers["row"].append(row)
        first += len(rows)
        _report_hidden(block, account)
    if not pieces:
        heads = [layout[0].header.names[at] for at, _ in layout[0].header.values]
        raise account.error(
            tr(
                "found numbers only under {headers}, expected also a column of values whose "
                "sex, age or area is stated",
                headers=listed(heads, 9),
            )
        )
    cells = pd.DataFrame({name: np.concatenate(own) for name, own in numbers.items()}, copy=False)
    is_kept = np.ones(len(cells), bool)
    for key in dict.fromkeys(key for piece in pieces for key in piece if key != "unit of"):
        found = joined((piece.get(key, UNSAID) for piece in pieces), map(len, numbers["row"]))
        # Beside one sex alone, rows without any are rather the other, unlabelled, than a total.
        is_lone = key == "sex" and account.kind != "levels" and len(found.categories) < 3
        unsaid = "" if is_lone else WHEN_UNSAID.get(key, "")
        cells[key] = paired(lambda text, other: other if text == UNSAID else text, found, unsaid)
        if IGNORED in found.categories:
            is_kept &= found != IGNORED
    if not is_kept.any():
        raise account.error(tr("columns: every row has a label that is to be ignored"))
    _describe(layout[0], account)
    return of_this_kind(cells if is_kept.all() else cells[is_kept], account), melted


def _report_hidden(block: Block, account: Account) -> None:
    (lines, columns), header, sheet = block.sheet.hidden, block.header, block.sheet
    used = {sheet.left + at for at in (*header.roles.values(), *(at for at, _ in header.values))}
    rows = sorted(set(lines).intersection(sheet.lines[block.rows].tolist() if lines else ()))
    if hidden := [*rows, *map(letter, sorted(used.intersection(columns)))]:
        account.adjust(
            tr(
                "its hidden rows or columns ({hidden}) were read with the rest; delete them if "
                "they do not count",
                hidden=listed(hidden),
            )
        )


def _completed(header: Header, account: Account) -> list[tuple[int, Meaning]]:
    """Each column with the keys that others of its measure have. The women serve each sex."""
    completed, values = [], header.values
    sexes = dict.fromkeys(m.keys["sex"] for _, m in values if "sex" in m.keys)
    shared: dict[tuple[str, ...], set[str]] = {}
    for _, column in values:
        shared.setdefault(column.measures, set()).update(column.keys)
    for at, column in values:
        lacking = shared[column.measures] - set(column.keys)
        if "time" in lacking and (not column.keys or "total" in column.marks):
            continue
        keys = column.keys | {key: WHEN_UNSAID.get(key, "") for key in lacking}
        if "unknown" in column.marks:
            if not lacking & {"age", "parity"}:
                continue
            keys |= dict.fromkeys(lacking & {"age", "parity"}, "unknown")
        if column.measures == ("women",) and sexes:
            has_total = any("sex" not in m.keys and "sex" in shared[m.measures] for _, m in values)
            each = [*sexes, *["total"] * has_total]
            completed += [(at, replace(column, keys=keys | {"sex": sex})) for sex in each]
        else:
            completed.append((at, replace(column, keys=keys)))
    return completed


def _describe(block: Block, account: Account) -> None:
    header = block.header
    read = [(header.names[at], what) for at, what in header.meanings.items()]
    read = [(name, what) for name, what in read if plain(name) != plain(what)]
    if renamed := [tr("{header!r} is {meaning}", header=name, meaning=what) for name, what in read]:
        account.note(tr("columns: {meanings}", meanings=listed(renamed, 12)))
    codes = header.codes if "area" in header.roles else []
    if unused := [header.names[at] for at in header.spare if header.names[at] and at not in codes]:
        account.note(tr("columns not used: {columns}", columns=listed(unused, 20)))
    for key, text in next(iter(block.contexts.values())).items():
        in_header = all(m.measures if key == "measure" else key in m.keys for _, m in header.values)
        if key in (*KEYS, "measure") and key not in header.roles and not in_header:
            account.note(
                tr(
                    "the {column} is from the lines above the rows, starting with {text}",
                    column=key.replace("time", "year"),
                    text=text,
                )
            )
