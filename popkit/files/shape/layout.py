"""What each row and column of a sheet is. `shape/` guesses that, and `values/` applies it."""

import re
from collections.abc import Container
from dataclasses import dataclass, field

import numpy as np

from popkit.files.source.sheet import Cells, Sheet
from popkit.files.words.hints import letter
from popkit.files.words.meaning import Meaning
from popkit.files.words.numbers import is_number
from popkit.files.words.vocabulary import named, plain
from popkit.tables.kinds import NAMES, TIMES


@dataclass
class Header:
    """Columns are known by their position."""

    names: list[str]
    said: list[Meaning]
    content: list[Cells]
    """The first cells of each column that are not empty."""
    lowest: Cells
    """The header's last row."""
    left: int
    """How many columns of the file lie before the first."""
    roles: dict[str, int] = field(default_factory=dict)
    """The columns of labels: age, sex, time, area, parent, origin, parity, indicator, unit and
    power (of ten, by which the numbers are to be multiplied)."""
    values: list[tuple[int, Meaning]] = field(default_factory=list)

    def place(self, at: int, labels: Container[str] = ()) -> str:
        """What the option `columns` calls a column. Its letter may be a label too, as H or M."""
        is_label = any(
            letter(self.left + at) in cells for cells in (labels, self.lowest, *self.content)
        )
        return f"column {self.left + at + 1}" if is_label else letter(self.left + at)

    def dates(self, at: int) -> str:
        """year, period or date, if the user or the whole of a column's name says so."""
        said = self.said[at]
        is_plain = said.is_stated or named(plain(self.names[at]), "roles")
        return said.role if is_plain and said.role in TIMES else ""

    @property
    def meanings(self) -> dict[int, str]:
        """What each column that is used means, in words that the option `columns` takes."""
        found = {at: role.replace("time", "year") for role, at in self.roles.items()}
        found |= {at: self.said[at].role for at in found if self.dates(at)}
        sexes = {said.keys.get("sex") for _, said in self.values}
        m = "female" if "male" in sexes else "male" if "female" in sexes else "m"
        for at, said in self.values:
            keys = [plain(text) for key, text in said.keys.items() if key not in NAMES]
            words = [*said.measures[:1], *keys, *sorted(said.marks & {"total", "unknown"})]
            names = (f"{key}={said.keys[key]}" for key in NAMES if key in said.keys)
            words += [re.sub(r"(?s)=.*[:#].*", "", name) for name in names]
            found[at] = " ".join(m if word == "m" else word for word in words) or "value"
        return dict(sorted(found.items()))

    @property
    def codes(self) -> list[int]:
        """The columns that may hold the area's code."""
        places = (i for i in self.spare if self.said[i].role.startswith("area"))
        numbered = {i for i in places if all(map(is_number, self.content[i][1:] or "-"))}
        return [i for i, m in enumerate(self.said) if m.role.endswith("code") or i in numbered]

    @property
    def places(self) -> list[int]:
        """The columns that name the places of some level, from countries to districts."""
        levels = (i for i, said in enumerate(self.said) if re.fullmatch("area [1-5]", said.role))
        return sorted(set(levels) - set(self.codes))

    @property
    def spare(self) -> list[int]:
        """The columns that are neither keys nor values."""
        keys = [i for role, i in self.roles.items() if role not in ("indicator", "unit")]
        used = {*keys, *(i for i, _ in self.values)}
        return [i for i in range(len(self.names)) if i not in used]


@dataclass
class Block:
    """The rows under one header."""

    sheet: Sheet
    header: Header
    head: range
    """The rows of the header."""
    runs: list[range] = field(default_factory=list)
    contexts: dict[int, dict[str, str]] = field(default_factory=dict)
    """What the titles and labels say, from each of these rows on."""
    notes: dict[str, dict[str, str]] = field(default_factory=dict)
    """What a footnote says of whatever has its mark: its `unit`, or that it is `annual`."""
    titles: list[str] = field(default_factory=list)

    @property
    def rows(self) -> np.ndarray:
        return np.concatenate([np.arange(run.start, run.stop, dtype=np.int32) for run in self.runs])


Layout = list[Block]
