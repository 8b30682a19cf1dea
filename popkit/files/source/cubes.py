"""PC-Axis and JSON-stat files as long tables: a row for each cell of their cube.

pyjstat 2.4 fails under pandas 3 on a dimension of one category, which most downloads have; pyaxis
needs it, sets up logging as it is imported, and builds a cube before its size can be checked.
"""

import json
import re
from collections.abc import Iterator
from itertools import product
from math import prod
from typing import Any

from popkit.files.source.content import check_cells
from popkit.files.source.sheet import Cells
from popkit.files.words.hints import Account
from popkit.files.words.meaning import meaning
from popkit.files.words.vocabulary import EXACT
from popkit.language import tr

PC_AXIS = re.compile(r'\s*[A-Z-]+ ?= ?["\d].*?\b(STUB|HEADING) ?=', re.DOTALL)
JSON_STAT = re.compile(r'^\s*\{|"dimension" ?: ?\{')
STATEMENT = re.compile(r'\s*([A-Z-]+)(\[\w+\])?(?:\(((?:"[^"]*"|,)*)\))? ?=((?:"[^"]*"|[^";])*);')
Cube = tuple[str, dict[str, Cells], dict[str, Cells], dict[str, str], Any]
"""Its title, each dimension's labels and codes, the unit of some labels (or, under "", of all),
and its values."""


def is_cube(start: str) -> bool:
    return bool(JSON_STAT.search(start) or PC_AXIS.match(start))


def cube_rows(text: str, account: Account) -> Iterator[Cells]:
    form, parse = ("JSON-stat", _json_stat) if JSON_STAT.search(text) else ("PC-Axis", _pc_axis)
    account.note(tr("a {form} file", form=form))
    if re.search(r'\bKEYS ?\("', text):
        raise account.error(tr("is a sparse PC-Axis file, with KEYS; download it as CSV"))
    try:
        title, dimensions, codes, units, values = parse(text)
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        raise account.error(
            tr("cannot be read as {form}: {error!r}; download it as CSV", form=form, error=error)
        ) from None
    size = prod(map(len, dimensions.values()))
    check_cells(size * (len(dimensions) + 3), account)
    if isinstance(values, dict):
        values = [values.get(str(i)) for i in range(size)]
    if len(values) != size:
        raise account.error(
            tr(
                "has {count:,} values, expected {size:,} as its labels say",
                count=len(values),
                size=size,
            )
        )
    places = [name for name in dimensions if meaning(name, "").role.startswith("area")]
    place = next((name for name in places if codes[name] not in ([], dimensions[name])), "")
    own = (codes[name] if name == place else [""] * len(dimensions[name]) for name in dimensions)
    yield [title]
    yield [*dimensions, "unit", "value", *["code"] * bool(place)]
    for labels, code, value in zip(
        product(*dimensions.values()), product(*own), values, strict=True
    ):
        unit = next((units[label] for label in (*labels, "") if label in units), "")
        cell = "..." if value is None else str(value).strip('"')
        yield [*labels, unit, EXACT * cell[-1:].isdigit() + cell, *["".join(code)] * bool(place)]


def _pc_axis(text: str) -> Cube:
    about, data = re.split(r"(?<![\w-])DATA ?=", text, maxsplit=1)
    said = {
        (keyword, of.strip('"')): re.findall('"([^"]*)"', re.sub(r'"\s+"', "", value))
        for keyword, language, of, value in STATEMENT.findall(about)
        if not language
    }
    names = [*said.get(("STUB", ""), []), *said.get(("HEADING", ""), [])]
    units = {of: "".join(texts) for (keyword, of), texts in said.items() if keyword == "UNITS"}
    title = "".join(said.get(("CONTENTS", ""), [])), "".join(said.get(("TITLE", ""), []))
    dimensions = {name: said["VALUES", name] for name in names}
    codes = {name: said.get(("CODES", name), []) for name in names}
    codes = {name: own * (len(own) == len(dimensions[name])) for name, own in codes.items()}
    return ". ".join(title), dimensions, codes, units, re.findall(r"[^\s,;]+", data)


def _json_stat(text: str) -> Cube:
    cube = json.loads(text)
    if "dimension" not in cube:  # before version 2, a file was a bundle of data sets
        (cube,) = cube.values()
    dimensions, all_codes, units = {}, {}, {}
    for name in cube.get("id") or cube["dimension"]["id"]:
        about = cube["dimension"][name]
        labels = about["category"].get("label", {})
        index = about["category"].get("index") or list(labels)
        codes = sorted(index, key=index.__getitem__) if isinstance(index, dict) else index
        name = name if name.lower() in ("age", "sex", "geo", "time") else about.get("label", name)
        dimensions[name] = [str(labels.get(code, code)) for code in codes]
        all_codes[name] = list(map(str, codes))
        for code, unit in about["category"].get("unit", {}).items():
            units[labels.get(code, code)] = str(unit.get("label", unit.get("base", "")))
    return str(cube.get("label", "")), dimensions, all_codes, units, cube["value"]
