"""What a header, a title or the label of a block says."""

import re
import unicodedata
from dataclasses import dataclass, field, replace

from popkit.files.words.labels import age_of, time_of
from popkit.files.words.vocabulary import is_word, named, plain, remembered, vocabulary
from popkit.tables.kinds import KINDS, RANGES

LONGEST_PHRASE = 8
LONGEST_NAME = 4
LONGEST_LABEL = 8
CODE = re.compile(r"^\d{1,3}[ .:-]+(?=\D)|(?<=\D) \(?\d{1,3}\)?$")
SYMBOL = re.compile(
    r"(?<![^\W_])([nN15]?)_?([a-zA-Z]) ?(?:_?[xX]|\( ?[xX] ?([,;] ?\w)? ?\))(?![^\W_])"
)
SYMBOLS = {"m": "mx", "q": "qx", "l": "lx", "e": "ex", "f": "asfr", "d": "other"}
SYMBOLS |= dict.fromkeys("aps", "other") | {"t": "Tx"}
LESSER = {"srb", "mean_age_childbearing", "q45", "net_migration_rate"}
"""The other levels of a table are read, whatever is wrong with these."""
COUNTRIES = ("SRB", "MAC")
"""Codes that are the names of levels too."""


@dataclass(frozen=True)
class Meaning:
    role: str = ""
    """For a column of labels, what they are."""
    measures: tuple[str, ...] = ()
    unit: str = ""
    keys: dict[str, str] = field(default_factory=dict)
    """The sex, age, time or area that the numbers are of."""
    marks: frozenset[str] = frozenset()
    """Which of total, unknown, value, derived and annual it says; or stated, by the user."""
    rest: str = ""
    """The words that were not understood."""

    @property
    def is_stated(self) -> bool:
        return "stated" in self.marks

    @property
    def names_numbers(self) -> bool:
        return not self.role and any([self.measures, self.keys, self.marks - {"annual"}, self.unit])

    def without(self, keys: set[str]) -> "Meaning":
        return replace(self, keys={key: text for key, text in self.keys.items() if key not in keys})

    def under(self, upper: "Meaning") -> "Meaning":
        """This header with the one that spans it."""
        if self == Meaning():
            return upper
        if not self.names_numbers:
            return self
        if not upper.names_numbers:
            return replace(self, marks=self.marks | (upper.marks & {"annual"}))
        if self.measures == ("women",) and set(upper.measures) - {"women"}:  # daughters
            return replace(upper, keys=upper.keys | {"sex": "female"})
        return replace(
            self,
            measures=self.measures or upper.measures,
            unit=self.unit or upper.unit,
            keys=upper.keys | self.keys,
            marks=self.marks | upper.marks,
        )


def own_measures(kind: str) -> list[str]:
    """The columns of values that a kind of table uses."""
    spec = KINDS[kind]
    names = [*(name for form in spec.forms for name in form), *spec.optional]
    return list(dict.fromkeys([*names, *["ex", "Tx"] * (kind == "mortality")]))


def _symbol(text: str) -> tuple[str, str]:
    """The measure of a symbol such as nLx or m(x,n), and the text without it."""
    text = unicodedata.normalize("NFKC", text) if re.search("[ₓₙ（]", text) else text
    for found in SYMBOL.finditer(text):
        width, letter = found[1] or found[3], found[2]
        if letter.lower() in SYMBOLS:
            is_big = letter == "L" and (width or "X" not in found[0])
            measure = "Lx" if is_big else SYMBOLS[letter.lower()]
            return measure, text.replace(found[0], " ")
    return "", text


@remembered
def _phrase(words: str) -> tuple[str, str] | None:
    """What a run of plain words is, as a whole."""
    for section in ("units", "measures", "sexes", "roles"):
        if name := named(words, section):
            return {"sexes": "sex"}.get(section, section[:-1]), name
    if words.replace(" ", "_") in RANGES:  # a column's own name, if it means nothing else
        return "measure", words.replace(" ", "_")
    if (word := named(words, "words")) and word != "note":
        return word, words
    if is_word(words, "zones"):
        return "area", words
    if not re.search(r"\d", words):
        return None
    age = age_of(words)
    if time_of(words) and not age:
        return "time", words
    is_bare = age and age.form == "number" and not re.search("age|edad|idade|ano?s|year", words)
    return ("age", words) if age and not is_bare else None


def _phrases(text: str) -> list[tuple[str, str]]:
    """A plain text cut into the longest phrases that are known; other words are `rest`."""
    words, found = re.sub(r"(?<=[a-z]{4})-(?=\d)|(?<=\d)-(?=[a-z]{4})", " ", text).split(), []
    while words:
        runs = (" ".join(words[:n]) for n in range(min(len(words), LONGEST_PHRASE), 0, -1))
        run = next((run for run in runs if _phrase(run)), words[0])
        # A bare number beside other words is an age in "Male 5", and not in "Table 5".
        found.append(_phrase(run) or ("number" if run.isdigit() else "rest", run))
        words = words[run.count(" ") + 1 :]
    return found


def is_like_a_name(text: str) -> bool:
    """Whether a text is a few words with capitals, of which some are not understood."""
    words = re.split(r"[ -]+", text.strip())
    if len(words) > LONGEST_NAME or not all(re.fullmatch(r"[^\W\d]+(['’]\w+)?", w) for w in words):
        return False
    has_capitals = all(w[0].isupper() or is_word(plain(w), "words", "filler") for w in words)
    return has_capitals and any(what == "rest" for what, _ in _phrases(plain(text)))


def _is_a_place(text: str) -> bool:
    """Upper East is no upper bound, nor Magdalena Medio a mean, with or without its code."""
    text = CODE.sub("", text)
    words = plain(text).split()
    others = [word for word in words if not is_word(word, "in_names")]
    are_unknown = all(what in ("rest", "filler") for what, _ in _phrases(" ".join(others)))
    return others != words and are_unknown and is_like_a_name(text)


def doubtful_measures(label: str, kind: str) -> list[str]:
    """Measures of other kinds of table, in a short label that is only partly understood."""
    said = meaning(label, kind)
    may_be_a_name = said.rest and len(label.split()) <= LONGEST_LABEL
    return [name for name in said.measures if may_be_a_name and name not in own_measures(kind)]


def sex_in(title: str) -> str:
    """The one sex that a title is about. "Institute for Women" is about none."""
    found = set()
    for part in re.split(r"[,.:;()/]|\s[-–—]\s", title[:400]):
        phrases = _phrases(plain(part))
        is_adjective = re.search(r"male|mascul|fem[ei]n", plain(part))
        first = next((i for i, (what, _) in enumerate(phrases) if what == "sex"), 0)
        if is_adjective or all(what != "rest" for what, _ in phrases[:first]):
            found |= {name for what, name in phrases if what == "sex"}
    return found.pop() if len(found) == 1 else ""


@remembered
def meaning(text: str, kind: str) -> Meaning:
    """What a text says of a table of this kind."""
    if (kind != "forecast" and _is_a_place(text)) or (
        kind != "levels" and text.upper() in COUNTRIES
    ):
        return Meaning(rest=plain(text))
    # "35 mil personas" and "20 miles" are quantities in a sentence, and no unit of the table.
    text = re.sub(r"(?i)\b(\d{1,3}) +(mil|thousand)\b", r"\g<1>000", text[:400])
    text = re.sub(r"(?i)\b\d{1,3} +(miles|mill?[ih]\w+|millones|lakhs)\b", "so many", text)
    symbol, text = _symbol(text)
    whole = plain(text)
    if not symbol:
        if (age := age_of(text)) and age.form not in ("total", "unknown"):
            return Meaning(keys={"age": text})
        if time_of(text):
            return Meaning(keys={"time": text})
        first, _, after = whole.partition(" ")
        after = re.sub(r"(?<=\d) (mas|mais|plus)$", "+", after)
        initial = vocabulary()["initials"].get(first)
        if initial and time_of(after):
            return Meaning(keys={"sex": initial, "time": after})
        if initial and (not after or (after[0].isdigit() and age_of(after))):
            return Meaning(keys={"sex": initial} | ({"age": after} if after else {}))
    if any(what == "rest" for what, _ in _phrases(whole)):  # PopMale, Hombres2005
        whole = plain(
            re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])|(?<=[a-z]{3})(?=\d)| [-–] (?=\D)", " ", text)
        )
    said: dict[str, list[str]] = {}
    for what, name in _phrases(whole):
        said.setdefault(what, []).append(name)
    found = _combined(said, kind, text)
    return replace(found, role="", measures=(symbol,), rest="") if symbol else found


def _combined(said: dict[str, list[str]], kind: str, text: str) -> Meaning:
    stand_ins = vocabulary()["stand_ins"].get(kind, {})
    measures = [stand_ins.get(name, name) for name in said.get("measure", [])]
    sexes = set(said.get("sex", []))
    if "female" in stand_ins and "female" in sexes and set(measures) <= {"women"}:
        measures, sexes = ["women"], sexes - {"female"}
    marks = {word for word in ("total", "unknown", "value", "derived", "annual") if word in said}
    is_level = all(name in KINDS["levels"].optional for name in measures)
    middle = [word for word in said.get("average", []) if word[:-1] == "medi"]
    scenario = said.get("scenario") or middle * (is_level or "variant" in said)
    if said.keys() & {"rest", "role"} or marks or ("unit" in said and not measures) or not scenario:
        said["rest"] = [word for k in ("rest", "scenario", "variant") for word in said.get(k, [])]
        scenario = []
    if "average" in said and "annual" not in said and not scenario:
        marks.add("derived")
    if "parity" in measures:
        return Meaning(role="parity")
    numbers, rest = said.get("number", []), said.get("rest", [])
    if (
        len(numbers) == 1
        and (measures or sexes or "total" in marks)
        and not (rest or "age" in said)
    ):
        said, numbers = said | {"age": numbers}, []
    keys = {key: said[key][0] for key in ("time", "age", "area") if len(said.get(key, [])) == 1}
    keys |= {"scenario": scenario[0]} if scenario else {}
    if "area" in keys and plain(text) == keys["area"]:
        keys["area"] = text.strip()
    if len(sexes) > 1 and said.get("role") == ["sex"] and not measures:  # Sex (1 male, 2 female)
        return Meaning(role="sex")
    if len(sexes) == 1:
        keys["sex"] = next(iter(sexes))
    elif sexes:  # such as men per 100 women
        marks.add("derived")
    roles, units = said.get("role", []), said.get("unit", [])
    about_ages = "age" in roles and set(measures) <= {"women"} and not (marks or keys)
    if about_ages or (roles and not (measures or keys or marks or rest or units or numbers)):
        if set(roles) >= {"origin", "destination"}:  # the corner of a matrix starts with its rows
            return Meaning(role=next(role for role in roles if role in ("origin", "destination")))
        roles = [role for role in roles if role in ("origin", "destination")] or roles
        roles = [role for role in roles if role != "period" or "year" not in roles]
        role = "code" if "code" in roles else "age" if about_ages else min(roles)
        return Meaning(role=role, rest=" ".join(rest))
    return Meaning(
        measures=tuple(dict.fromkeys(measures)),
        unit=min(units, key=lambda unit: unit == "rate", default=""),
        keys=keys,
        marks=frozenset(marks),
        rest=" ".join([*rest, *numbers]),
    )
