"""Columns that are headed by the names of places: areas across, or a matrix of moves."""

import re
from collections.abc import Iterable

import numpy as np

from popkit.files.shape.header import mostly
from popkit.files.shape.layout import Header
from popkit.files.source.sheet import Cells
from popkit.files.words.hints import Account, letter, listed, ways
from popkit.files.words.labels import is_total
from popkit.files.words.meaning import Meaning, meaning
from popkit.files.words.numbers import is_figure
from popkit.files.words.vocabulary import plain
from popkit.language import tr
from popkit.tables.kinds import KINDS

FEWEST_AREAS = 3
"""Two columns in unknown words are more likely the sexes."""


def places_across(header: Header, rows: list[Cells], account: Account, *, has_sexes: bool) -> None:
    """Give such columns the key `area`, or `origin`. `has_sexes` is whether labels give those."""
    said, lowest = header.said, rows[-1] + [""] * len(header.said) if rows else header.names
    numbers = [i for i, cells in enumerate(header.content) if mostly(cells[:9], is_figure)]
    first = min((at for role, at in header.roles.items() if role != "area"), default=len(said))
    above = [meaning(text, account.kind) for row in rows[:-1] for text in row]
    if "origin" in KINDS[account.kind].required and _matrix(header, lowest, numbers, rows, account):
        return
    beside = [i for i in numbers if i > first] or [i for i in numbers if i < first < len(said)]
    stated = [i for i in beside if said[i].role == "area 7"]
    unknown = [i for i in beside if said[i].rest and not said[i].names_numbers and not said[i].role]
    towns = [i for i in beside if said[i] == Meaning(keys={"scenario": plain(lowest[i])})]
    unknown += towns if unknown and len(towns) == 1 else []  # Alta, beside Oslo
    known = [said[i] for i in numbers if said[i].names_numbers and i not in unknown]
    if header.roles.get("area") in stated and (
        stated[1:] or unknown or not known or said[stated[0]].keys
    ):
        del header.roles["area"]
    if "area" in header.roles:
        return
    is_asked = any(plain(lowest[i]) in map(plain, account.hints.area) for i in unknown)
    has_sexes = has_sexes or "sex" in header.roles or any("sex" in m.keys for m in above)
    only_totals = all("total" in m.marks for m in known)
    known = [] if only_totals and any(m.role.startswith("area") for m in above) else known
    if not stated and not is_asked:
        if len(unknown) < FEWEST_AREAS - (has_sexes or bool(known)) or "age" not in header.roles:
            return
        names = listed(dict.fromkeys(lowest[i] for i in unknown))
        if known:
            runs = np.split(unknown, np.flatnonzero(np.diff(unknown) > 1) + 1)
            ends = (map(letter, header.left + run[[0, -1]]) for run in runs)
            way = "#".join(f"columns={first}-{last}:area" for first, last in ends)
            say = account.adjust if only_totals else account.note
            say(
                tr(
                    "the columns {names} were left out; if they are areas, add {options} after "
                    "the file's name",
                    names=names,
                    options=ways(way),
                )
            )
            return
        report_areas((lowest[i] for i in unknown), account)
    shared = set.intersection(*(set(said[i].keys) for i in stated)) if stated else set()
    for i in stated + unknown * (is_asked or not known):
        keys = said[i].keys | {"area": said[i].keys.get("name") or lowest[i].strip()}
        if "name" not in keys:  # Isla Mujeres
            keys = {key: keys[key] for key in keys if key in (*shared, "area") or rows[:-1]}
        for row in rows[:-1] if "name" not in keys else ():
            keys = meaning(next(filter(None, row[i:0:-1]), ""), account.kind).keys | keys
        said[i] = Meaning(keys=keys, marks=said[i].marks & {"stated"})


def report_areas(names: Iterable[str], account: Account) -> None:
    if names := list(dict.fromkeys(names)):
        account.adjust(
            tr(
                "the columns {names} were taken for areas; if they are not, add "
                "#columns=LETTER:MEANING after the file's name",
                names=listed(names),
            )
        )


def _may_be_a_place(said: Meaning) -> bool:
    return not (said.measures or said.unit or said.keys.keys() & {"sex", "age", "time"})


def _spellings(places: Cells) -> dict[str, str]:
    """The place that each text stands for: its name, or either half of "01 North"."""
    halves = {
        half: text for text in places for half in re.split(r"(?<=\d)[ -]", plain(text), maxsplit=1)
    }
    return halves | {plain(text): text for text in places}


def _matrix(
    header: Header, lowest: Cells, numbers: list[int], rows: list[Cells], account: Account
) -> bool:
    """Whether the columns have the names of the rows. Some word must say which are the origins."""
    said, heads = header.said, {plain(lowest[i]) for i in numbers if not is_total(lowest[i])}
    stubs = [i for i, cells in enumerate(header.content) if cells and i not in numbers]
    names = {i: _spellings(header.content[i]) for i in reversed(stubs)}
    at = max(
        names,
        key=lambda i: (len(heads & names[i].keys()), i < max(numbers, default=0)),
        default=len(said),
    )
    beside = [i for i in numbers if i > at] or [i for i in numbers if stubs]
    lowest = [text.strip() or name for text, name in zip(lowest, header.names, strict=False)]
    across = [i for i in beside if not is_total(lowest[i]) and said[i].role != "ignore"]
    if len(across) < 2:
        return False
    shared = heads & names[at].keys()
    is_stated = said[at].role == "origin" and all(_may_be_a_place(said[i]) for i in across)
    if len(shared) < (2 if stubs[1:] else 1 - is_stated):
        return False
    down = {"origin": "origin", "destination": "area", "area 7": "area"}.get(said[at].role)
    above = {meaning(text, account.kind).role for row in rows[:-1] for text in row[at + 1 :]}
    down = down or ("area" if "origin" in above else "origin" if "destination" in above else None)
    if not down:
        picks = (f"columns={header.place(at)}:{role}" for role in ("origin", "area"))
        raise account.error(
            tr(
                "it is ambiguous whether its rows are origins or areas of residence; add "
                "{options} after the file's name",
                options=ways(*picks),
            )
        )
    kept = {
        role: i for role, i in header.roles.items() if role not in ("area", "origin") and i < at
    }
    header.roles, other = kept | {down: at}, "area" if down == "origin" else "origin"
    for i in across:
        words = meaning(lowest[i], "")  # the margins: Inmigrantes
        is_sum = "migrants" in "".join(words.measures) and not (words.rest or said[i].is_stated)
        place = names[at].get(plain(lowest[i]), "" if is_sum else lowest[i].strip())
        said[i] = Meaning(keys={other: place}) if place else Meaning()
    return True
