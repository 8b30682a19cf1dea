"""What a user can say about a file, and the account of how it was read."""

import codecs
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

from popkit.files.words.vocabulary import plain, visible
from popkit.language import later, tr, trn
from popkit.language.text import decoded
from popkit.tables import errors, options
from popkit.tables.errors import DataError

DECIMALS = {"point": ".", "comma": ",", ".": ".", ",": ","}
UNITS = {
    "one": 1.0,
    "hundreds": 1e2,
    "thousands": 1e3,
    "ten_thousands": 1e4,
    "lakhs": 1e5,
    "millions": 1e6,
    "per_cent": 1e-2,
    "per_1000": 1e-3,
    "per_10000": 1e-4,
    "per_100000": 1e-5,
}
WORDS = {
    "one": later("one"),
    "hundreds": later("hundreds"),
    "thousands": later("thousands"),
    "ten_thousands": later("tens of thousands"),
    "lakhs": later("hundreds of thousands"),
    "millions": later("millions"),
    "per_cent": later("per cent"),
    "per_1000": later("per 1000"),
    "per_10000": later("per 10000"),
    "per_100000": later("per 100000"),
    "rate": later("a rate"),
    "derived": later("a ratio"),
    "other": later("something else"),
}
"""What messages call the units, and the measures that have no column."""


@dataclass(frozen=True)
class Hints:
    """The options of `read`, checked."""

    sheet: tuple[str, ...] = ()
    range: str = ""
    header: str = ""
    area: tuple[str, ...] = ()
    without: tuple[str, ...] = ()
    year: tuple[str, ...] = ()
    sex: tuple[str, ...] = ()
    where: tuple[tuple[str, str], ...] = ()
    columns: tuple[tuple[str, str], ...] = ()
    measure: str = ""
    unit: str = ""
    decimal: str = ""
    encoding: str = ""
    exposure: str = ""
    """A second file, with the options that follow its name."""

    def calls_area(self, label: str) -> bool:
        """Whether the user said that a label over some rows or columns is an area's name."""
        return any(plain(old) == plain(label) and new == "area" for old, new in self.columns)

    @classmethod
    def of(cls, written: Iterable[str], given: Mapping[str, Any]) -> "Hints":
        """From what was `written` after a file's name, and the arguments, which win."""
        found: dict[str, Any] = {}
        for text in (written := iter(written)):
            name, equals, value = (part.strip() for part in text.partition("="))
            name, value = (name, value) if equals and name in OPTIONS else ("sheet", text)
            value = "#".join([value, *written]) if name == "exposure" else value
            found.setdefault(name, []).append(value)
        for name, value in given.items():
            items = value.items() if isinstance(value, Mapping) else value
            is_many = isinstance(items, Iterable) and not isinstance(items, str)
            if listed := list(items) if is_many else [value] * (value is not None):
                found[name] = listed
        return cls(**{name: _checked(name, values) for name, values in found.items()})


OPTIONS = [option.name for option in fields(Hints)]
PAIRS = {"where": later("COLUMN:VALUE"), "columns": later("HEADER:MEANING")}
CORNERS = r"(?i)\$?([A-Z]{1,3})\$?(\d*):\$?([A-Z]{1,3})\$?(\d*)"
FORMS = {"year": r"\d{4}(-\d{4})?", "range": CORNERS, "header": r"\d\d?"}
EXPECTED = {
    "year": later("{name}: found {value!r}, expected a year or a span such as 1990-2020"),
    "range": later(
        "{name}: found {value!r}, expected the first and last cell of the table, such as A5:H120"
    ),
    "header": later("{name}: found {value!r}, expected the number of rows of the header"),
}


def _checked(name: str, values: list[Any]) -> Any:
    if name in PAIRS:
        cut = str.rpartition if name == "columns" else str.partition
        values = [cut(v, ":")[::2] if isinstance(v, str) else v for v in values]
        if not all(isinstance(v, tuple) and len(v) == 2 and "" not in v for v in values):
            raise DataError(
                tr(
                    "{name}: expected {form}, or in Python a mapping",
                    name=name,
                    form=tr(PAIRS[name]),
                )
            )
        return tuple((decoded(str(a)), decoded(str(b))) for a, b in values)
    texts = tuple(decoded(str(value)) for value in values)
    if odd := [text for text in texts if not re.fullmatch(FORMS.get(name, "(?s).*"), text)]:
        raise DataError(tr(EXPECTED[name], name=name, value=odd[0]))
    if name in ("sheet", "area", "without", "year", "sex"):
        return texts
    if len(texts) > 1:
        raise DataError(
            tr("{name}: found {values}, expected one", name=name, values=errors.all_of(texts))
        )
    if name == "encoding":
        try:
            b"popkit..".decode(codecs.lookup(texts[0]).name, "replace")
        except (LookupError, ValueError):
            raise DataError(
                tr("encoding: found {value!r}, expected one such as cp1252", value=texts[0])
            ) from None
    if name == "decimal":
        return DECIMALS[options.choice(name, texts[0], DECIMALS)]
    return options.choice(name, texts[0], UNITS) if name == "unit" else texts[0]


def column_number(letters: str) -> int:
    """1 for A, and 27 for AA."""
    return sum((ord(c) - 64) * 26**i for i, c in enumerate(reversed(letters.upper())))


def letter(at: int) -> str:
    """A for the column at 0."""
    return (letter(at // 26 - 1) if at > 25 else "") + chr(65 + at % 26)


def places(name: str) -> range:
    """The columns, from 0, that B, B-F or "column 2" stands for."""
    if found := re.fullmatch(r"([A-Z]{1,3})(?:-([A-Z]{1,3}))?", name):
        return range(column_number(found[1]) - 1, column_number(found[2] or found[1]))
    found = re.fullmatch(r"column (\d+)", name)
    return range(int(found[1]) - 1, int(found[1])) if found else range(0)


def as_source(table: Mapping[str, Any], name: str) -> str:
    """{file: a.xlsx, columns: {B: male}} as a.xlsx#columns=B:male."""
    if not isinstance(table.get("file"), str):
        raise DataError(
            tr(
                "{name}: found {value!r}, expected the path of a file under file",
                name=name,
                value=dict(table),
            )
        )
    parts = [table["file"]]
    for option in sorted(table, key=lambda option: option == "exposure"):
        value, what = table[option], tr("an option of {name}", name=name)
        if options.choice(what, option, ["file", *OPTIONS]) != "file":
            value = [f"{a}:{b}" for a, b in value.items()] if isinstance(value, Mapping) else value
            values = value if isinstance(value, list) else [value]
            parts += [f"{option}={one}" for one in values if one is not None]
    return "#".join(parts)


def split_source(source: str, folder: Path = Path()) -> tuple[str, list[str]]:
    """A file's name and the options after it. A # that is part of the name stays there."""
    parts = source.split("#")
    for n in range(len(parts), 1, -1):
        try:
            if (folder / Path("#".join(parts[:n])).expanduser()).is_file():
                return "#".join(parts[:n]), parts[n:]
        except (OSError, RuntimeError):  # the options can make a name that no file could have
            continue
    return parts[0], parts[1:]


@dataclass
class Account:
    """One reading: what was asked for, and what was decided on the way."""

    name: str
    kind: str
    hints: Hints
    separator: str = ""
    """Between the cells of a text file."""
    notes: list[str] = field(default_factory=list)
    adjustments: list[str] = field(default_factory=list)
    """Raised as warnings once the table has passed its checks."""
    causes: list[str] = field(default_factory=list)
    """Those that may be why it does not pass, and so are told with a refusal too."""
    slips: dict[int, str] = field(default_factory=dict)
    """By line, what is wrong with the rows whose cells may have slipped sideways."""
    matched: set[str] = field(default_factory=set)
    """The labels of `columns` that the file has."""
    letters: set[str] = field(default_factory=set)
    """Those of `columns` that are no labels, but the letters of columns."""
    units: dict[str, str] = field(default_factory=dict)
    """The unit that was stated for each measure that it changed."""
    has_doubtful_name: bool = False
    """Whether a label that was read for its words may be an area."""
    area_codes: dict[str, str] = field(default_factory=dict)
    other_sheets: list[str] = field(default_factory=list)
    """Those that were not named, where some were."""
    drawing: Callable[[], str] = str
    """Gives the first cells, with the roles that they have been given so far."""

    def trial(self, name: str = "") -> "Account":
        """An account for a try that is to leave no trace in this one."""
        return Account(name or self.name, self.kind, self.hints, self.separator)

    def at(self, *lines: object) -> str:
        """Some rows, for a message. Those of a text file are lines."""
        if self.separator:
            return trn("line {numbers}", "lines {numbers}", len(lines), numbers=listed(lines))
        return trn("row {numbers}", "rows {numbers}", len(lines), numbers=listed(lines))

    def note(self, text: str) -> None:
        self.notes += [text] * (text not in self.notes)

    def adjust(self, *sentences: str) -> None:
        text = ". ".join(filter(None, sentences))
        self.adjustments += [text] * (text not in self.adjustments)

    def doubt(self, label: str, *words: str) -> str:
        """Tell of a label that was read for its words, and may be a name."""
        self.has_doubtful_name = True
        self.adjust(
            text := tr(
                "{label!r} was taken to speak of {words}; if it is an area, add "
                "#columns={written}:area after the file's name",
                label=label,
                words=listed(map(spoken, words)),
                written=visible(label),
            )
        )
        return text

    def error(self, *sentences: str) -> DataError:
        return DataError(f"{self.name}: {'. '.join(filter(None, sentences))}")


def ways(*options: str) -> str:
    """Options as they are written after a file's name, for a message."""
    return errors.any_of(f"#{visible(option)}" for option in options)


def spoken(name: str) -> str:
    """A unit or a measure, for a message."""
    return tr(WORDS[name]) if name in WORDS else name


def listed(values: Iterable[object], most: int = 6) -> str:
    """The first few values, for a message."""
    return errors.listed((visible(str(value))[:60] for value in values), most)
