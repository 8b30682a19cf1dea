"""From text to numbers."""

import re
from dataclasses import dataclass

import numpy as np

from popkit.files.words.vocabulary import AS_IT_IS, EXACT, UNSAVED, visible, without_footnote

SIGNS = str.maketrans("−–—\xa0\u202f\u2009\u2007’０１２３４５６７８９．", "---    '0123456789.")
FLAGS = re.compile(r"(?<=[\d:]) [a-finprsuz]{1,3}$")
"""Eurostat's letters after a number, such as p for provisional."""
FORMS = {
    mark: re.compile(
        rf"[-+]? ?(?:(?:\d+|[1-9]\d{{0,2}}([{other} '])\d{{3}}(?:\1\d{{3}})*)(?:[{mark}]\d*)?"
        rf"|[{mark}]\d+)(?:[eE][-+]?\d{{1,3}})?",
        re.ASCII,
    )
    for mark, other in (".,", ",.")
}
GROUPING = {".": str.maketrans("", "", ", '"), ",": str.maketrans(",", ".", ". '")}
NOT_AVAILABLE = re.compile(r"(?i)\.+|…|:|#?n[/.]?a\.?|n[/.]?d\.?|s/d")
ERROR = re.compile(r"#(N/[AD]|\D{3}\S*[!?])")
"""What a spreadsheet shows for a formula that failed."""
BATCH = 20_000
LARGEST = 1e100
"""Nothing counts so many, and sums and products of larger numbers overflow."""


@dataclass(frozen=True, repr=False)
class Unreadable:
    """A cell that is no number in its file's convention, though it may be one in another."""

    text: str

    def __repr__(self) -> str:
        return repr(visible(self.text))


def bare(text: str) -> str:
    """A cell without its flags and footnote marks, and with a minus as it is usually written."""
    text = text.strip()
    if text.isascii() and text[-1:].isdigit() and text[0] != "'" and "/" not in text:
        return text
    text = FLAGS.sub("", without_footnote(text.translate(SIGNS)))
    text = re.sub(r"^\((\d[\d., ]+)\)$|^(\d[\d., ]*\d)-$", r"-\1\2", text)
    return text.removeprefix("'").removeprefix("=").strip('"')


def _digits(text: str) -> str:
    return bare(text).removeprefix(EXACT).rstrip(f"%{AS_IT_IS} ")


def is_number(text: str) -> bool:
    """Whether a cell is a number, with either decimal mark."""
    text = _digits(text)
    return bool(FORMS["."].fullmatch(text) or FORMS[","].fullmatch(text))


def is_absent(text: str) -> bool:
    """Whether a cell says that its number is not available."""
    return NOT_AVAILABLE.fullmatch(bare(text)) is not None


def is_figure(text: str) -> bool:
    """Whether a cell is a number, or a mark that stands for one."""
    return is_number(text) or is_absent(text) or bare(text) in ("-", UNSAVED)


def read_numbers(texts: list[str], mark: str) -> np.ndarray:
    """The number that each text is with this decimal mark, or NaN. Plain ones are read at once."""
    if len(texts) > BATCH:
        batches = (texts[at : at + BATCH] for at in range(0, len(texts), BATCH))
        return np.concatenate([read_numbers(batch, mark) for batch in batches])
    whole = "\0".join(["", *texts])
    if whole.count("\0") > len(texts):
        return read_numbers([text.replace("\0", "") for text in texts], mark)
    plain = rf"(?:\d++[{mark}]\d++|{FORMS[mark].pattern})(?![^\0])"
    whole = re.sub(rf"(?a)\0(?!{plain})[^\0]*", "\0nan", whole)
    values = np.array(whole.translate(GROUPING[mark]).split("\0")[1:], float)
    for i in np.flatnonzero(np.isnan(values)).tolist():
        text, own = _digits(texts[i]), "." if EXACT in texts[i] else mark
        values[i] = text.translate(GROUPING[own]) if FORMS[own].fullmatch(text) else np.nan
    return np.where(abs(values) < LARGEST, values, np.nan)
