"""Which columns and rows a unit in a title or a note is for."""

import numpy as np

from popkit.files.shape.layout import Block
from popkit.files.shape.rows import SAMPLE
from popkit.files.values.coded import Labels, paired
from popkit.files.values.measures import unnamed
from popkit.files.values.units import MULTIPLES
from popkit.files.words.hints import Account, spoken, ways
from popkit.files.words.meaning import Meaning, own_measures
from popkit.files.words.numbers import read_numbers
from popkit.language import tr
from popkit.tables.kinds import EVENTS

PEOPLE = ("population", "exposure", "women")


class Scope:
    """Of one block, whose titles and labels say `labels`."""

    def __init__(self, block: Block, labels: dict[str, Labels], account: Account) -> None:
        self.labels, self.account = labels, account
        about, unit = labels.get("unit of"), labels["unit"]
        self.named = set(about.split()) if isinstance(about, str) else set()
        """The measures that the unit names, as in (population in thousands)."""
        self.is_for_people = False
        if isinstance(unit, str) and unit in MULTIPLES:  # the same for every row
            cells = self._first_cells(block, unit)
            present = {*cells, *(name for said in block.header.said for name in said.measures)}
            self.named = self.named if self.named & present else set()  # thousands of persons
            self.is_for_people = not account.hints.unit and _outnumber_people(cells)

    def _first_cells(self, block: Block, unit: str) -> dict[str, list[str]]:
        """Of each measure that may be in this unit, whether or not it is read."""
        header, rows, cells = block.header, self.labels["measure"], dict[str, list[str]]()
        for said, texts in zip(header.said, header.content, strict=True):
            are_women = self.account.kind == "births" and said.keys.get("sex") == "female"
            measure = "".join(said.measures[:1]) or "women" * (are_women and bool(said.unit))
            if said.unit in ("", unit) and "derived" not in said.marks and not said.rest:
                cells.setdefault(measure, []).extend(texts)
        if not isinstance(rows, str) and not header.values[0][1].measures:
            column = block.sheet.column(block.rows[:SAMPLE], header.values[0][0])
            for measure, text in zip(rows[:SAMPLE], column, strict=True):
                cells.setdefault(measure, []).append(text)
        return cells

    def measured(self, column: Meaning) -> dict[str, Labels]:
        """A column's measure and unit: its own, or else those of the lines and labels beside it."""
        own, labels = "".join(column.measures[:1]), self.labels
        unit = "" if own and self.named and own not in self.named else labels["unit"]
        said = column.unit or unit
        is_rate = isinstance(said, str) and said.startswith(("rate", "per_1"))
        measure = own or unnamed(labels["measure"], is_rate, self.account)
        if self.is_for_people and unit and not column.unit:
            unit = paired(self._unit_of, measure, unit)
        return {
            "measure": measure,
            "unit": column.unit if column.unit not in ("", "rate") else unit,
            "annual": "yes" if "annual" in column.marks else labels["annual"],
        }

    def _unit_of(self, measure: str, unit: str) -> str:
        if measure not in EVENTS or measure not in own_measures(self.account.kind):
            return unit
        self.account.adjust(
            tr(
                "the unit, {unit}, was taken to be for its people and not for its {measure}; if it "
                "is for both, add {options} after the file's name",
                unit=spoken(unit),
                measure=measure,
                options=ways(f"unit={unit}"),
            )
        )
        return ""


def _outnumber_people(cells: dict[str, list[str]]) -> bool:
    """Whether there are more births or deaths than people, with any decimal mark that fits."""
    people = [text for name in PEOPLE for text in cells.get(name, [])]
    for events in (cells[name] for name in ("births", "deaths") if people and cells.get(name)):
        each = [(read_numbers(events, mark), read_numbers(people, mark)) for mark in ".,"]
        known = [np.isfinite(a).sum() + np.isfinite(b).sum() for a, b in each]
        fits = (pair for pair, n in zip(each, known, strict=True) if n == max(known))
        if all(np.nansum(a) / len(a) > np.nansum(b) / len(b) > 0 for a, b in fits):
            return True
    return False
