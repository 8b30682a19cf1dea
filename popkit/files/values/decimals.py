"""Give the cells their numbers, with one decimal mark for the whole file."""

from collections import Counter
from collections.abc import Callable
from functools import cache
from itertools import compress

import numpy as np
import pandas as pd

from popkit.files.source.sheet import categories
from popkit.files.values.coded import either, mapped
from popkit.files.values.units import MULTIPLES
from popkit.files.words.hints import Account, ways
from popkit.files.words.numbers import bare, is_absent, read_numbers
from popkit.files.words.vocabulary import AS_IT_IS, EXACT
from popkit.language import tr, trn
from popkit.tables.kinds import ADDITIVE

OWN_UNITS = {"%": "per_cent", AS_IT_IS: "one"}
SAMPLE = 2000
"""The first distinct cells, which mostly settle the mark."""


def with_numbers(cells: pd.DataFrame, all_texts: list[str], account: Account) -> pd.DataFrame:
    """The cells with their `value`, NaN where there is none, and whether that is `absent`."""
    is_used = np.bincount(cells["text"], minlength=len(all_texts)) > 0
    codes = (np.cumsum(is_used, dtype=np.int32) - 1)[cells["text"].to_numpy()]
    texts = list(compress(all_texts, is_used.tolist()))
    is_count = mapped(cells["measure"], {*ADDITIVE, "lx", "Lx", "Tx"}.__contains__)
    in_thousands = (mapped(cells["unit"], MULTIPLES.__contains__) & is_count).any()
    in_thousands |= bool(account.hints.unit)
    read = cache(lambda mark, most: read_numbers(texts[:most], mark))
    mark = account.hints.decimal
    mark = mark or _decimal_mark(texts, read, codes[~is_count], in_thousands, account)
    values, marks = read(mark, None), np.zeros(len(texts), np.int8)
    for i in np.flatnonzero(np.isnan(values)).tolist():
        marks[i] = 1 if bare(texts[i]) == "-" else 2 * is_absent(texts[i])
    if any("," in text or ("." in text and EXACT not in text) for text in texts):
        account.note(
            tr("the decimal mark is a point" if mark == "." else "the decimal mark is a comma")
        )
    odd = [texts[i] for i in np.flatnonzero(np.isnan(values))[:SAMPLE]]
    if odd := list(compress(odd, np.isfinite(read_numbers(odd, ".,".replace(mark, ""))))):
        account.causes.append(
            tr("{text} has another decimal mark than the other cells", text=odd[0].strip())
        )
    value = values[codes]
    marks, adds_up = marks[codes], mapped(cells["measure"], ADDITIVE.__contains__)
    if (nil := (marks == 1) & (adds_up | (cells["measure"] == "asfr").to_numpy())).any():
        account.adjust(
            trn(
                "{n:,} cell with a dash was read as 0",
                "{n:,} cells with a dash were read as 0",
                nil.sum(),
            )
        )
        value[nil] = 0
    if any(map("".join(texts).__contains__, OWN_UNITS)):
        units = categories(codes, (OWN_UNITS.get(bare(text)[-1:], "") for text in texts))
        cells = cells.assign(unit=either(units, cells["unit"]))
        value[(units == "per_cent") & adds_up & (account.kind != "migration_pattern")] = np.nan
    return cells.assign(value=pd.Series(value, cells.index, copy=False), absent=(marks > 0) & ~nil)


def _decimal_mark(
    texts: list[str], read: Callable, rates: np.ndarray, in_thousands: bool, account: Account
) -> str:
    """1.234 can be read two ways. Any cell that cannot decides; so does a rate, which has no
    thousands. Failing those, the separator and what is counted must not disagree."""
    for most in (SAMPLE, None):
        point, comma = read(".", most), read(",", most)
        votes = np.isnan(comma).astype(int) - np.isnan(point)
        if votes.any():
            return "." if votes.sum() >= 0 else ","
    if not (doubtful := np.flatnonzero(np.abs(point - comma) > 0)).size:
        return "."
    if votes := Counter("." in texts[i] for i in np.intersect1d(doubtful, rates)):
        return "." if votes[True] >= votes[False] else ","
    example = bare(texts[doubtful[0]])
    found, other = ".," if "." in example else ",."
    whole = np.abs(point[point == comma])
    if (whole >= 10_000).any():  # thousands are not marked here
        by_content = found
    else:  # people are whole, and numbers with three decimals would all show them
        by_content = found if in_thousands and not ((whole > 0) & (whole < 1000)).any() else other
    by_separator = {",": ".", ";": ","}.get(account.separator)
    readings = {".": point[doubtful[0]], ",": comma[doubtful[0]]}
    mixed = other in "".join(map(texts.__getitem__, doubtful.tolist()))
    if mixed or by_separator not in (None, by_content):
        raise account.error(
            tr(
                "it is ambiguous whether {example} is {one:.10g} or {other:.10g}; name the "
                "decimal mark: add #decimal=point or #decimal=comma after the file's name",
                example=example,
                one=readings["."],
                other=readings[","],
            )
        )
    if by_separator is None:
        rival = "comma" if by_content == "." else "point"
        account.adjust(
            tr(
                "{example} was read as {number:.10g}, and the others likewise; if that is "
                "wrong, add {options} after the file's name",
                example=example,
                number=readings[by_content],
                options=ways(f"decimal={rival}"),
            )
        )
    return by_content
