"""What the texts of a header say of each column."""

import re
from dataclasses import replace
from itertools import pairwise

from popkit.files.shape.header import filled
from popkit.files.source.sheet import Cells
from popkit.files.words.hints import Account, places
from popkit.files.words.labels import age_of, sex_of, time_of
from popkit.files.words.meaning import (
    Meaning,
    doubtful_measures,
    is_like_a_name,
    meaning,
    own_measures,
)
from popkit.files.words.vocabulary import UNSAVED, plain, vocabulary
from popkit.language import later, tr

STATED = frozenset({"stated"})
IGNORE = Meaning(role="ignore", marks=STATED)
NOT_CALCULATED = later(
    "has formulas that were saved without their values; open the workbook and save it again"
)
INITIAL = re.compile(
    r"(?i)(?:(?<=\w[ _.-])|(?<=^ev))[hvmf]$|(?<=\()[hvmf](?=\)$)|^[hvmf](?=\d+\+?$)"
)


def _spread(upper: Cells, lower: Cells) -> Cells:
    """An upper row's text over every column that it spans, whether merged or centred."""
    groups: list[list[int]] = [[]]
    for i in (i for i in filled(lower) if lower.count(lower[i]) > 1):
        if any(lower[i] == lower[j] for j in groups[-1]):
            groups.append([])
        groups[-1].append(i)
    over = [[upper[i] for i in group if upper[i]] for group in groups]
    spread = list(upper)
    are_whole = all(group[-1] - group[0] < len(group) for group in groups if group)
    if len(groups) > 1 and are_whole and all(len(texts) == 1 for texts in over):
        for group, (text,) in zip(groups, over, strict=True):
            spread[group[0]] = text
    for i in range(1, len(spread)):
        if not spread[i] and lower[i] and lower[i - 1]:
            spread[i] = spread[i - 1]
    return spread


def headings(
    rows: list[Cells], width: int, left: int, account: Account
) -> tuple[list[str], list[Meaning]]:
    """The name of each column, and what it means. `left` is the place of the first in the file."""
    if any(UNSAVED in row for row in rows):
        raise account.error(tr(NOT_CALCULATED))
    levels = [[*map(str.strip, row), *[""] * width][:width] for row in rows or [[]]]
    counted = [str(at + 1) for at in range(width)]  # a row that only numbers the columns
    levels = [row for row in levels if [text.strip("()") for text in row] != counted] or levels
    for i in reversed(range(len(levels) - 1)):
        levels[i] = _spread(levels[i], levels[i + 1])
    texts = [_parts(column, account.kind) for column in zip(*levels, strict=True)]
    names = [" ".join(parts) for parts in texts]
    known = _download(set(map(plain, names)), account)
    spelt = _with_sexes_spelt(texts, account.kind)
    said = [_column(parts, spelt | known, account) for parts in texts]
    said = _names_or_scenarios(said)
    for old, new in account.hints.columns:
        own = [(name, *parts[-1:]) for name, parts in zip(names, texts, strict=True)]
        found = [at for at in range(width) if old in own[at]]
        found = found or [at for at in range(width) if plain(old) in map(plain, own[at])]
        for at in [at - left for at in places(old)] if old in account.letters else found:
            if 0 <= at < width:
                said[at] = _stated(old, new, said[at], texts[at], account)
                account.matched.add(old)
    _report_likely_names(texts, said, account)
    if known:  # its other columns are many, and none is wanted
        said = [Meaning(rest=column.rest) if column.rest else column for column in said]
    if names.count("LX") == 2:  # in capitals, only their order tells lx from Lx
        said[len(names) - 1 - names[::-1].index("LX")] = meaning("Lx", account.kind)
    return names, said


def _parts(cells: tuple[str, ...], kind: str) -> Cells:
    """The texts of one column's header. A period may be written over two rows."""
    parts = list(dict.fromkeys(filter(None, cells)))
    for at, pair in enumerate(pairwise(parts) if kind not in ("population", "forecast") else ()):
        period = "-".join(text.strip("-–— ") for text in pair)
        if all(map(time_of, pair)) and (time_of(period) or ("",))[0] == "period":
            return [*parts[:at], period, *parts[at + 2 :]]
    return parts


def _with_sexes_spelt(texts: list[Cells], kind: str) -> dict[str, str]:
    """What headers such as e0 H and e0 M, or F0 and M0, stand for."""
    names = (" ".join(parts) for parts in texts if parts and len(parts[-1]) > 1)
    found = [initial for initial in map(INITIAL.search, names) if initial]
    found = [m for m in found if not meaning(INITIAL.sub("", m.string), kind).role]  # Región V
    sexes = {initial[0].lower(): sex_of(initial[0]) for initial in found}
    if len(set(sexes.values())) != 2 or len(sexes) != 2 or "women" in own_measures(kind):
        return {}
    sexes |= {"m": "male" if "f" in sexes else "female"}
    spelt = {m.string: INITIAL.sub(f" {sexes[m[0].lower()]} ", m.string) for m in found}
    said = {name: meaning(text, kind) for name, text in spelt.items()}  # TFR (H) is the high one
    return {plain(n): spelt[n] for n, m in said.items() if not (m.rest or "tfr" in m.measures)}


def _names_or_scenarios(said: list[Meaning]) -> list[Meaning]:
    """Over the columns, Alta is a town beside Oslo. With Baja and one more, they are scenarios."""
    names = {plain(column.keys["name"]) for column in said if "name" in column.keys}
    known = names & {column.keys.get("scenario") for column in said}
    are_places = known != names and (len(known), len(names)) != (2, 3)
    for at, column in enumerate(said if known else ()):
        if name := plain(column.keys.get("name", "")):
            keys = column.without({"name"}).keys | {"scenario": name}
            as_place = column.without({"scenario"} if name in known else set())
            said[at] = as_place if are_places else replace(column, keys=keys)
    return said


def _report_likely_names(texts: list[Cells], said: list[Meaning], account: Account) -> None:
    """Among names over the columns, one that was read for its words: Death Valley."""
    if not any("name" in column.keys for column in said):
        return
    for parts, column in zip(texts, said, strict=True):
        for part in parts[:-1] if column.keys else []:
            words = meaning(part, account.kind)
            is_read = words.measures or words.unit or "derived" in words.marks
            is_doubtful = is_like_a_name(part) or doubtful_measures(part, account.kind)
            if is_read and is_doubtful and not account.hints.calls_area(part):
                what = [*filter(None, [*words.measures, words.unit])] or ["derived"]
                account.doubt(part, *what)


def _download(names: set[str], account: Account) -> dict[str, str]:
    """What headers stand for, if they are those of a download that is known."""
    for download, about in vocabulary()["downloads"].items():
        if names >= set(about["has"]):
            account.note(tr("a download from {download}", download=download))
            return about["headers"]
    return {}


def _column(parts: list[str], known: dict[str, str], account: Account) -> Meaning:
    """From the lowest text up. An upper one that is not understood is kept as the key `name`."""
    whole, found = " ".join(parts), Meaning()
    given = {
        plain(pair[0]): pair for pair in account.hints.columns if pair[0] not in account.letters
    }
    last, joint = (meaning(text, account.kind) for text in ("".join(parts[-1:]), whole))
    is_other = (
        account.kind == "children" and last.measures and joint.measures == ("children_ever_born",)
    )
    is_one = (last.rest or is_other) and joint.measures and not joint.rest  # Hijos, nacidos vivos
    is_one = is_one or plain(whole) in known
    is_one = is_one or getattr(age_of(whole), "form", "") in ("under", "open")  # Menos, de 1 año
    for depth, part in enumerate(reversed([whole] if is_one else parts)):
        old, new = given.get(plain(part), ("", ""))
        account.matched.add(old)
        if new == "ignore":
            return IGNORE
        is_key = "=" not in new and meaning(new, account.kind).keys
        new = new if depth or (is_key and not meaning(part, account.kind).names_numbers) else ""
        said = meaning(new or known.get(plain(part), part), account.kind)
        is_unknown = said.rest and not (said.measures or said.marks)
        is_unknown = is_unknown or said == Meaning(keys={"scenario": plain(part)})
        if depth and found.names_numbers and (is_unknown or new == "area"):
            said = Meaning(unit=said.unit, keys=said.keys | {"name": part})
        found = found.under(said)
    return found


def _stated(old: str, new: str, guessed: Meaning, parts: list[str], account: Account) -> Meaning:
    """What the user says of a column, with what the rest of its header tells: a year, a unit."""
    if new == "ignore":
        return IGNORE
    words, *named = re.split(r"\b(area|origin)=", new, maxsplit=1)
    said = meaning(words, account.kind)
    said = replace(said, keys=said.keys | {named[0]: named[1]}) if named else said
    guessed = Meaning() if named[1:] == parts[-1:] != [] else guessed  # its words are only a name
    is_odd = said.rest and not said.measures and not re.search("area|origin", said.rest + new)
    if is_odd or not (said.role or said.names_numbers):
        raise account.error(
            tr(
                "columns: found {value!r}, expected a meaning such as age, year, area, male or "
                "ignore",
                value=new,
            )
        )
    if said.role:
        return Meaning("area 7" if new == "area" else said.role, keys=guessed.keys, marks=STATED)
    is_pick = said.measures and said.measures == guessed.measures and guessed.keys and not said.keys
    is_word = not is_pick and old not in account.letters  # B, or Low, that is no sex or scenario
    keys = guessed.without({"scenario", "sex" * (len(old) == 1)} if is_word else set()).keys
    for part in parts[:-1] if not guessed.names_numbers else ():
        keys |= meaning(part, account.kind).keys
    for key in {"area", "origin"} & {*new.split(), "area" * (guessed.role == "area 7")}:
        keys[key] = keys.pop("name", keys.get(key, "".join(parts[-1:])))
    measures = tuple(name for name in guessed.measures if name in own_measures(account.kind))
    unit = said.unit or guessed.unit * (
        guessed.unit != "per_cent" or said.measures != ("population",)
    )
    marks = said.marks | STATED | (guessed.marks & {"annual"})
    marks |= {"picked"} if is_pick else set()  # one of several years or scenarios
    return Meaning("", said.measures or measures, unit, keys | said.keys, marks)
