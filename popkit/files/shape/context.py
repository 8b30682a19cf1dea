"""What the titles above a table, and the labels of its blocks, say of the rows under them."""

import re
from dataclasses import dataclass, field

from popkit.files.shape.layout import Layout
from popkit.files.words.hints import UNITS, Account, spoken
from popkit.files.words.labels import LABELS, is_total, sex_of, time_of
from popkit.files.words.meaning import is_like_a_name, meaning, own_measures, sex_in
from popkit.files.words.numbers import is_number
from popkit.files.words.vocabulary import IGNORED, is_word, mark_of, plain, vocabulary
from popkit.language import tr
from popkit.tables.kinds import KINDS, TIMES

GUESSES = {"likely time": "time", "likely area": "area", "sheet": "area", "title": "area"}
"""Taken from free text, and used only to tell blocks apart."""
CONTINUED = re.compile(r"(?i)\s*[-–(]\s*(cont\.?|continu\w+|conclu[sd]\w+|suite)\.?\)?\s*$")
FOOTNOTE = re.compile(r"(\*+|†|[¹²³]/?|\w/|/\w|\(\w\)|\[\w\]) ?[^\W\d]|\(1\)$")


def is_note(text: str, *, by_mark: bool = True) -> bool:
    """Whether a line's first cell starts a source line or a footnote."""
    start = plain(re.split(r":|\.-", text)[0])
    return is_word(start, "words", "note") or (by_mark and bool(FOOTNOTE.match(text)))


def stated(cells: list[str], kind: str) -> dict[str, str]:
    """The key that a line such as "Sex: Males" gives, in one cell or two."""
    name, _, value = cells[0].partition(":")
    value = " ".join([value, *cells[1:]]).strip()
    role = meaning(name, kind).role if value and len(cells) < 3 else ""
    role = "time" if role in TIMES else "area" if re.fullmatch(r"area \d", role) else role
    if role in ("area", "parent", "origin"):
        said = meaning(value, kind)
        is_name = ":" in cells[0] or not (said.role or said.names_numbers or is_number(value))
        return {"time" if time_of(value) else role: value} if is_name else {}
    is_header = len(cells) == 2 and is_total(value)  # such as "Age, Total"
    return {role: value} if role in LABELS and LABELS[role](value) and not is_header else {}


def said_by(text: str, kind: str, *, is_title: bool) -> dict[str, str]:
    of_women = "female" in vocabulary()["stand_ins"].get(kind, {})
    is_sex = sex_of(text) not in ("", "unknown") and len(text) > 1
    if is_sex and not (of_women and (is_title or kind != "children")):
        return {"total" if is_total(text) else "sex": text}
    said, own = meaning(text, kind), own_measures(kind)
    found = {"unit": said.unit} if said.unit else {}
    if said.measures:
        alone = [form[0] for form in KINDS[kind].forms if len(form) == 1]
        ranked = sorted(said.measures, key=lambda name: (name not in alone, name not in own))
        found["measure"] = ranked[0]
    if not of_women and (sex := sex_in(text)):
        found["sex"] = sex
    if "annual" in said.marks:
        found["annual"] = "yes"
    if found.get("measure") == "e0" and "age" in said.keys:  # life expectancy at 60
        found["measure"] = "other"
    for aside in (meaning(part, kind) for part in re.findall(r"\((.*?)\)", text)):
        if aside.unit and aside.measures:  # (population in thousands)
            found["unit of"] = " ".join(aside.measures)
    if "time" in said.keys:
        found["likely time" if said.rest or said.measures else "time"] = said.keys["time"]
    if "scenario" in said.keys and " " in text:
        found["scenario"] = said.keys["scenario"]
    if "age" in said.keys and not (is_title or said.rest):
        found["age"] = said.keys["age"]
    if said.rest or "area" in said.keys or not (found or said.role):
        found["title" if is_title else "likely area"] = text
    return found


def apply_notes(blocks: Layout, notes: list[str], account: Account) -> None:
    """A note's unit is for what has its mark. Failing that, it is for a table that has none."""
    contexts = [context for block in blocks for context in block.contexts.values()]
    marked: dict[str, dict[str, str]] = {}
    free, used = {}, None
    for text in notes:
        found, whole = FOOTNOTE.match(text), meaning(text, account.kind)
        mark = mark_of(f"x {found[1] or ''}") if found else ""
        is_prose = meaning(re.sub(r"^\w+:", "", text.removeprefix(mark)), "").rest
        said = {"unit": whole.unit} if whole.unit in UNITS else {}
        said |= (
            {"annual": "yes"} if whole.marks == {"annual"} and not (is_prose or whole.unit) else {}
        )
        if said and mark and used is None:
            used = {mark_of(cell) for cell in blocks[0].sheet.texts if not "0" <= cell[-1:] <= "9"}
            used -= {mark_of(title) for block in blocks for title in block.titles}
        if said and mark and used and mark in used:
            marked[mark] = said
        elif "annual" in said:
            for context in contexts:
                context |= said
        elif said and whole.unit != "per_cent":
            free[whole.unit] = text if is_prose else ""
    for block in blocks:
        block.notes = marked
    if (
        len(free) != 1
        or account.hints.unit
        or any(c.get("unit", "rate") != "rate" for c in contexts)
    ):
        return
    ((unit, prose),) = free.items()
    for context in contexts:
        context["unit"] = unit
    if prose and UNITS[unit] > 1 and account.kind != "levels":  # a rate's is checked by its size
        account.adjust(
            tr(
                "its unit, {unit}, is from the note {note!r}; if the note means something "
                "else, add #unit=UNIT after the file's name",
                unit=spoken(unit),
                note=prose[:80],
            )
        )


@dataclass
class Context:
    """What holds for the rows that come next."""

    account: Account
    sheet: str
    lines: list[dict[str, str]] = field(default_factory=list)
    """What each line of the titles in force says."""
    titles: dict[str, str] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)
    nesting: list[str] = field(default_factory=list)
    """The keys of the labels, outermost first. A new outer label ends the inner ones."""
    has_rows: bool = False
    """Whether any have come since the last title or label."""

    def __post_init__(self) -> None:
        self.kind, self.sexes = self.account.kind, set[str]()
        if self.sheet:
            self.titles = self._said([self.sheet], is_title=True) | {"sheet": self.sheet}
            self.titles.pop("total", None)

    def now(self) -> dict[str, str]:
        return self.titles | self.labels

    def _said(self, cells: list[str], *, is_title: bool) -> dict[str, str]:
        cells = [CONTINUED.sub("", text) or text for text in cells]
        text = " ".join(cells)
        if text == IGNORED:
            return {} if is_title else {(self.nesting or ["likely area"])[-1]: text}
        if sex_of(text) == "unknown" and "sex" in self.now():
            return {"sex": text}
        if self.account.hints.calls_area(text):
            return {"title" if is_title else "likely area": text}
        found = stated(cells, self.kind)
        names = set(map(plain, found.values()))
        self.account.matched |= {
            a for a, b in self.account.hints.columns if b == "area" and plain(a) in names
        }
        return found or said_by(text, self.kind, is_title=is_title)

    def add_titles(self, lines: list[list[str]], *, is_new: bool) -> None:
        """The lines above a header. Of two, the lower wins, unless it says less. Those of a new
        table stand in for as many of the last ones, whose sex does not carry over."""
        found: dict[str, str] = {}
        new, goes_on = [], any(CONTINUED.search(text) for cells in lines for text in cells)
        is_new &= not goes_on
        for cells in (cells for cells in lines if not is_note(cells[0])):
            said = self._said(cells, is_title=True)
            if "total" in said:
                said = {"sex" if "sex" in self.now() else "title": "Total"}
            if said.get("unit") == "rate" and "unit" in found:
                del said["unit"]
            if "measure" in found and said.get("measure") not in own_measures(self.kind):
                said.pop("measure", None)
            found |= said
            new.append(said)
        if is_new and new and any("sex" in one for one in (*self.lines[-len(new) :], self.labels)):
            found.setdefault("sex", "Total")
        for old in self.lines[-len(new) :] if is_new and new else ():
            self._report_unit(old, found, " ".join(lines[-1]))
        self.lines[len(self.lines) - len(new) * is_new :] = new if is_new or not self.lines else []
        if "measure" in found and not goes_on:  # another table, whose unit is its own
            self.titles.pop("unit", None)
        self.titles, self.has_rows = self.titles | found, False
        self.labels = {key: text for key, text in self.labels.items() if key not in found}

    def _report_unit(self, old: dict[str, str], new: dict[str, str], title: str) -> None:
        """A unit that was in the title of one block, and is not in that of the next."""
        is_name = is_like_a_name(old.get("title", old.get("likely area", "")))  # told of elsewhere
        if old.get("unit") in UNITS and not (is_name or new.keys() & {"unit", "measure"}):
            self.account.adjust(
                tr(
                    "{title!r} has no unit, so it was taken to be {unit} like the block above it; "
                    "if it is not, read that block by itself, with #range",
                    title=title,
                    unit=spoken(old["unit"]),
                )
            )

    def add_label(self, cells: list[str]) -> None:
        """A line among the rows."""
        said = self._said(cells, is_title=False)
        if "total" in said:
            said = {"sex" if "sex" in self.labels else "likely area": said["total"]}
        words = meaning(" ".join(cells), self.kind)
        is_everyone = "total" in words.marks or not (words.rest or words.keys)
        is_next, self.has_rows = self.has_rows, False
        if (
            is_next
            and words.measures == (self.kind,)
            and is_everyone
            and "sex" in self.now().keys() - said
        ):
            said["sex"] = "Total"  # Persons, after Males and Females
        if is_next and "likely area" in said:
            last = self._said([self.labels.get("likely area", "")], is_title=False)
            self._report_unit(last, said, " ".join(cells))
            # Other words after Males and Females stand beside those, and not under the second.
            if "sex" in last or (len(self.sexes) > 1 and "likely area" not in self.nesting):
                said.setdefault("sex", "Total")
                self.nesting = list(dict.fromkeys(["likely area", *self.nesting]))
        self.sexes |= {said["sex"]} if "sex" in said else set()
        if "measure" in said:
            said.setdefault("unit", self.titles.get("unit", ""))
        self.nesting += [key for key in said if key not in self.nesting]
        outermost = min((self.nesting.index(key) for key in said if key != "unit"), default=99)
        kept = self.nesting[:outermost]
        self.labels = {key: text for key, text in self.labels.items() if key in kept} | said
