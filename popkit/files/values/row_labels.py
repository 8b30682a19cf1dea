"""What the titles and the columns of labels say of each row."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from popkit.files.shape.layout import Block
from popkit.files.source.sheet import categories
from popkit.files.values.coded import KEYS, Labels, either, mapped, paired, renamed
from popkit.files.words.hints import Account, listed
from popkit.files.words.labels import LABELS, age_of, is_total, sex_of
from popkit.files.words.meaning import Meaning, meaning
from popkit.files.words.numbers import is_number
from popkit.files.words.vocabulary import IGNORED, mark_of, named, plain, without_footnote
from popkit.language import tr
from popkit.tables.kinds import KINDS

UNSAID = "\ue002"
POWERS = {"0": "", "2": "hundreds", "3": "thousands", "6": "millions"}


def labels_of(block: Block, rows: np.ndarray, account: Account) -> dict[str, Labels]:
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
        words = filled_down(own, role, header.names[at])
        if role in KEYS and (words is not own or (role == "area" and "" in own.categories)):
            total = UNSAID if role == "parent" else "total"
            words = filled_down(_with_totals(own, total, block, at), role, header.names[at])
        if role in KEYS:
            labels[role] = renamed(words, partial(_as_stated, role=role, account=account))
            if role == "area" and "sex" not in header.roles:
                labels |= _with_sexes_apart(labels[role], role)
            if role == "sex" and "age" not in header.roles and _has_ages(labels[role]):
                labels |= _with_sexes_apart(labels[role], "age")
        else:
            words = _with_headings(words, rows, account) if role == "indicator" else words
            powers = partial(_multiple, account=account) if role == "power" else str
            labels |= _from_words(renamed(words, powers), role, labels, account.kind)
        for key in ("unit", "annual") if block.notes else ():
            noted = (block.notes.get(mark_of(text), {}).get(key, "") for text in words.categories)
            labels[key] = either(categories(words.codes, noted), labels[key])
    for at in header.spare if block.sheet.written else ():
        if IGNORED in (words := filled_down(block.sheet.column(rows, at), "", "")).categories:
            labels[f"spare {at}"] = words
    return labels


def _with_totals(labels: pd.Categorical, total: str, block: Block, at: int) -> pd.Categorical:
    """Labels that are written once for several rows. A blank where Total starts further left is a
    `total` too, and not the label above it. So is a blank place where a wider one starts."""
    sheet, rows, said = block.sheet, block.rows, block.header.said
    places = block.header.places
    for outer in range(min(at, block.header.values[0][0])):
        own = sheet.codes[rows, outer]
        starts = sheet.marked(rows, outer, is_total) & (own != sheet.codes[rows - 1, outer])
        is_wider = outer in places or (said[outer].is_stated and said[outer].role == "parent")
        if is_wider and said[at].role.startswith("area"):
            starts[own > 0] |= np.diff(own[own > 0], prepend=0) != 0
        labels = either(labels, categories(starts, ["", total]))
    return labels


def _heads_of(labels: pd.Categorical, is_head: np.ndarray) -> pd.Categorical:
    """For each row, the label of the last head at or above it; before any, the first label."""
    return labels[np.maximum.accumulate(np.arange(len(labels)) * is_head)]


def _has_ages(sexes: pd.Categorical) -> bool:
    others = [text for text in sexes.categories if not sex_of(text)]
    return len(others) > 2 and all(age_of(text) for text in others)


def _with_sexes_apart(labels: pd.Categorical, key: str) -> dict[str, Labels]:
    """In one column, each area or age may head the rows of its sexes, or each sex their rows."""
    few = [text for text in labels.categories if 3 < len(text) < 25 and not is_total(text)]
    sexes = {text: sex for text in few if (sex := named(plain(text), "sexes"))}
    if not {"female", "male"} <= set(sexes.values()):
        return {}
    is_one = mapped(labels, lambda text: sexes.get(text) in ("female", "male"))
    are_inner = (is_one[1:] & is_one[:-1] & (np.diff(labels.codes) != 0)).any()
    is_head = mapped(labels, sexes.__contains__) != are_inner
    heads = _heads_of(labels, is_head)
    under = pd.DataFrame({"head": heads, "label": labels})[~is_head].drop_duplicates()
    if under["label"].is_unique:
        return {}  # no label is under two heads, so the sexes are only two more rows
    own = either(categories(is_head | mapped(labels, is_total), ["", "total"]), labels)
    other, sex = (heads, own) if are_inner else (own, heads)
    return {key: other, "sex": renamed(sex, lambda text: text if text in sexes else "total")}


def _with_headings(labels: pd.Categorical, rows: np.ndarray, account: Account) -> pd.Categorical:
    """Rows that say only Men and Women are of the indicator above them. In a population that has
    such rows but once, or where the user says so, they are its people."""
    said = {text: meaning(text, account.kind) for text in labels.categories}
    sexes = {text for text, m in said.items() if sex_of(text) and not m.measures}
    is_sex = mapped(labels, sexes.__contains__)
    is_part = (
        is_sex
        & (np.convolve(is_sex, [1, 1, 1], "full")[1:-1] > 1)
        & (np.diff(rows, prepend=-2) == 1)
    )
    heads = _heads_of(labels, ~is_part)
    has_people = any(m.measures == (account.kind,) for m in said.values()) or account.hints.measure
    if account.kind == "population" and has_people and len(set(heads[is_part])) < 2:
        return labels

    def headed(head: str, text: str) -> str:
        is_one = said[head].measures or "derived" in said[head].marks
        is_own = "sex" in said[head].keys or head == text or is_total(text) or not is_one
        return text if is_own else f"{without_footnote(head)}, {text}"

    return paired(headed, heads, labels)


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


def filled_down(labels: pd.Categorical, role: str, name: str) -> pd.Categorical:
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
    if KINDS[kind].has_age and len({m.keys.get("age") for m in said.values()} - {None}) > 2:
        tells |= {} if "age" in labels else {"age": lambda m: m.keys.get("age", "total")}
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
