"""Apply a layout: one long table with a row for each cell, its keys, measure, unit and text."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from popkit.files.shape.layout import Block, Header, Layout
from popkit.files.source.sheet import categories
from popkit.files.values.coded import KEYS, Labels, either, joined, mapped, paired, renamed
from popkit.files.values.measures import of_this_kind, unnamed
from popkit.files.words.hints import Account, letter, listed, places
from popkit.files.words.labels import LABELS, is_total, sex_of
from popkit.files.words.meaning import Meaning, meaning
from popkit.files.words.numbers import is_number
from popkit.files.words.vocabulary import IGNORED, mark_of, plain, without_footnote
from popkit.language import tr
from popkit.tables.kinds import KINDS

WHEN_UNSAID = {"sex": "total", "age": "total", "parity": "total"}
WHEN_UNSAID |= {"area": "Total", "origin": "Total"}
"""A column that lacks a key which its neighbours have is their total."""
UNSAID = "\ue002"
POWERS = {"0": "", "2": "hundreds", "3": "thousands", "6": "millions"}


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
            parts.append(next((_filled_down(c, role, "") if role else c for c in labels), ""))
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
        labels, row = _labels(block, rows, account), np.arange(first, first + len(rows), dtype="i4")
        for at, column in _completed(block.header, account):
            noted = block.notes.get(mark_of(block.header.names[at]), {})
            above = {"parent": labels["area"]} if "area" in column.keys.keys() & labels else {}
            column = replace(column, unit=noted.get("unit", column.unit))
            pieces.append(above | labels | column.keys | _measured(column, labels, account) | noted)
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


def _measured(column: Meaning, labels: dict[str, Labels], account: Account) -> dict[str, Labels]:
    """A column's measure and unit: its own, or else those of the lines and labels beside it."""
    unit, about = labels["unit"], labels.get("unit of")
    if isinstance(about, str) and column.measures not in ((), (about,)):
        unit = ""
    is_rate = isinstance(said := column.unit or unit, str) and said.startswith(("rate", "per_1"))
    measure = (
        column.measures[0] if column.measures else unnamed(labels["measure"], is_rate, account)
    )
    return {
        "measure": measure,
        "unit": column.unit if column.unit not in ("", "rate") else unit,
        "annual": "yes" if "annual" in column.marks else labels["annual"],
    }


def _labels(block: Block, rows: np.ndarray, account: Account) -> dict[str, Labels]:
    """What the context and the columns of labels say of each row."""
    header, contexts = block.header, list(block.contexts.values())
    lengths = np.diff(np.searchsorted(rows, list(block.contexts)), append=len(rows))
    labels: dict[str, Labels] = {"measure": "", "unit": "", "annual": ""}
    for key in dict.fromkeys(key for context in contexts for key in context):
        texts = [context.get(key, "" if key in labels else UNSAID) for context in contexts]
        each = np.arange(len(texts)).repeat(lengths) if len(set(texts)) > 1 else None
        labels[key] = texts[0] if each is None else categories(each, texts)
    has_areas = "area" in header.roles or any("area" in m.keys for _, m in header.values)
    if has_areas and "area" in labels:  # a title may only list them
        above = labels.pop("area")
        labels |= {} if isinstance(above, str) and ", " in above else {"parent": above}
    for role, at in sorted(header.roles.items(), key=lambda pair: pair[0] == "indicator"):
        own = block.sheet.column(rows, at)
        for other in (
            i for i in header.spare if role == "area" and header.said[i].role == "area 7"
        ):
            own = either(block.sheet.column(rows, other), own)  # each name is in one of them
        words = _filled_down(own, role, header.names[at])
        if role in KEYS and (words is not own or (role == "area" and "" in own.categories)):
            total = UNSAID if role == "parent" else "total"
            words = _filled_down(_with_totals(own, total, block, at), role, header.names[at])
        if role in KEYS:
            labels[role] = renamed(words, partial(_as_stated, role=role, account=account))
        else:
            words = _with_headings(words, rows, account.kind) if role == "indicator" else words
            powers = partial(_multiple, account=account) if role == "power" else str
            labels |= _from_words(renamed(words, powers), role, labels, account.kind)
        for key in ("unit", "annual") if block.notes else ():
            noted = (block.notes.get(mark_of(text), {}).get(key, "") for text in words.categories)
            labels[key] = either(categories(words.codes, noted), labels[key])
    for at in header.spare if block.sheet.written else ():
        if IGNORED in (words := _filled_down(block.sheet.column(rows, at), "", "")).categories:
            labels[f"spare {at}"] = words
    return labels


def _with_totals(labels: pd.Categorical, total: str, block: Block, at: int) -> pd.Categorical:
    """Labels that are written once for several rows. A blank where Total starts further left is a
    `total` too, and not the label above it. So is a blank place where a wider one starts."""
    sheet, rows, said = block.sheet, block.rows, block.header.said
    for outer in range(min(at, block.header.values[0][0])):
        is_new = sheet.codes[rows, outer] != sheet.codes[rows - 1, outer]
        is_wider = outer in block.header.places and said[at].role.startswith("area")
        starts = sheet.marked(rows, outer, str.strip if is_wider else is_total) & is_new
        labels = either(labels, categories(starts, ["", total]))
    return labels


def _with_headings(labels: pd.Categorical, rows: np.ndarray, kind: str) -> pd.Categorical:
    """A row that says only Men is of the indicator in the row above it."""
    said = {text: meaning(text, kind) for text in labels.categories}
    sexes = {text for text, m in said.items() if sex_of(text) and not m.measures}
    is_own = ~mapped(labels, sexes.__contains__) | (np.diff(rows, prepend=-2) > 1)

    def headed(head: str, text: str) -> str:
        is_one = (said[head].measures or "derived" in said[head].marks) and "sex" not in said[
            head
        ].keys
        is_part = is_one and text in sexes and not is_total(text)
        return f"{without_footnote(head)}, {text}" if is_part else text

    return paired(headed, labels[np.maximum.accumulate(np.arange(len(rows)) * is_own)], labels)


def _as_stated(text: str, role: str, account: Account) -> str:
    """A label that is a number, such as 1 for male, in the user's words if they suit its column."""
    suits = LABELS.get(role.replace("parity", "age"), bool)
    for old, new in account.hints.columns:
        if old == text.strip() and is_number(old) and (suits(new) or new == "ignore"):
            account.matched.add(old)
            return IGNORED if new == "ignore" else new
    return text


def _multiple(power: str, account: Account) -> str:
    """The unit that a power of ten stands for."""
    if is_number(power) and plain(power) not in POWERS:
        raise account.error(
            tr(
                "found the multiplier {power}, expected {powers}",
                power=plain(power),
                powers=listed(POWERS),
            )
        )
    return POWERS.get(plain(power), power)


def _filled_down(labels: pd.Categorical, role: str, name: str) -> pd.Categorical:
    """A label that is written once for several rows, as merged cells leave it."""
    if role == "parity" or name == "parent" or "" not in labels.categories[1:]:
        return labels
    written = np.flatnonzero(labels != "")
    repeats = (np.diff(labels.codes[written]) == 0) & (np.diff(written) == 1)
    if repeats.any() or (role == "age" and len(written) > 0.55 * len(labels)):  # an unknown age
        return labels
    return labels[written.repeat(np.diff(written, append=len(labels)))]


def _from_words(
    words: pd.Categorical, role: str, labels: dict[str, Labels], kind: str
) -> dict[str, Labels]:
    """The measure, unit and sex that a column of indicators or of units gives each row."""
    said = {text: meaning(text, kind) for text in words.categories}
    by_sex = any("sex" in m.keys for m in said.values())
    tells: dict[str, Callable[[Meaning], str]] = {
        "unit": lambda m: m.unit * (m.unit != "rate"),
        "sex": lambda m: m.keys.get("sex", "unknown" * ("unknown" in m.marks and by_sex)),
        "scenario": lambda m: m.keys.get("scenario", ""),
        "annual": lambda m: "yes" * ("annual" in m.marks),
    }
    are_people = role == "unit" and {meaning(text, "").measures for text in said} == {
        ("population",)
    }
    if any(m.measures or "sex" in m.keys for m in said.values()) and not are_people:
        tells["measure"] = partial(_row_measure, kind=kind)
    own = {key: categories(words.codes, map(tell, said.values())) for key, tell in tells.items()}
    return {
        key: either(texts, labels.get(key, "total" * (key == "sex")))
        for key, texts in own.items()
        if any(texts.categories)
    }


def _row_measure(said: Meaning, kind: str) -> str:
    if "derived" in said.marks or ("age" in said.keys and not KINDS[kind].has_age):
        return "other"
    return said.measures[0] if said.measures else "other" * bool(said.rest)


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
