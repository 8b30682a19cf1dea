"""Which columns and rows a unit in a title or a note is for."""

import re

from popkit.files.shape.context import LIKELY_PEOPLE
from popkit.files.shape.layout import Header
from popkit.files.values.coded import Labels, paired
from popkit.files.values.measures import unnamed
from popkit.files.values.units import MULTIPLES
from popkit.files.words.hints import Account, spoken, ways
from popkit.files.words.meaning import PEOPLE, Meaning
from popkit.language import tr
from popkit.tables.kinds import EVENTS

FRACTION = re.compile(r"\d[.,]\d\d?$")


class Scope:
    """Of one block, whose titles and labels say `labels`."""

    def __init__(self, header: Header, labels: dict[str, Labels], account: Account) -> None:
        self.labels, self.account = labels, account
        about, rows = labels.get("unit of"), labels["measure"]
        about = set(about.split()) if isinstance(about, str) else set()
        people = {said.unit for said in header.said if self._is_of_people(said)}
        people |= set() if isinstance(rows, str) or PEOPLE.isdisjoint(rows.categories) else {""}
        self.named = about - {LIKELY_PEOPLE} if people or about - PEOPLE else set()
        """The measures that the unit names. Where there are no people, "of persons" names none."""
        events = (at for at, said in header.values if set(said.measures) & set(EVENTS))
        cells = (cell for at in events for cell in header.content[at])
        is_for_all = not people or any(map(FRACTION.search, cells))
        theirs = set(MULTIPLES) if LIKELY_PEOPLE in about else people & set(MULTIPLES)
        self.theirs = set() if is_for_all or account.hints.unit else theirs
        """The units that seem to be only for the people beside the events."""

    def _is_of_people(self, said: Meaning) -> bool:
        are_women = said.unit and said.keys.get("sex") == "female" and not said.measures
        return bool(PEOPLE & set(said.measures) or (are_women and self.account.kind == "births"))

    def measured(self, column: Meaning) -> dict[str, Labels]:
        """A column's measure and unit: its own, or else those of the lines and labels beside it."""
        own, labels = "".join(column.measures[:1]), self.labels
        unit = "" if own and self.named and own not in self.named else labels["unit"]
        said = column.unit or unit
        is_rate = isinstance(said, str) and said.startswith(("rate", "per_1"))
        measure = own or unnamed(labels["measure"], is_rate, self.account)
        if self.theirs and not column.unit:
            unit = paired(self._unit_of, measure, unit)
        return {
            "measure": measure,
            "unit": column.unit if column.unit not in ("", "rate") else unit,
            "annual": "yes" if "annual" in column.marks else labels["annual"],
        }

    def _unit_of(self, measure: str, unit: str) -> str:
        if unit not in self.theirs or measure not in EVENTS:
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
