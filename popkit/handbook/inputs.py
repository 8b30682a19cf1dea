"""Read all of a chapter's tables, and report the faults of all of them together."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from popkit.areas.area_inputs import part_names
from popkit.files.read import Reading, understand
from popkit.files.variants import every_variant
from popkit.files.write import with_codes
from popkit.handbook.spec import Spec
from popkit.language import tr
from popkit.tables.errors import DataError


def sources(name: str, value: Any) -> dict[str, Any]:
    """The table given for a parameter, or each of a list, by what messages call it."""
    some = [] if value is None else value if isinstance(value, list) and value else [value]
    return dict(zip(part_names(name, len(some)), some, strict=False))


def read_inputs(spec: Spec, values: Mapping[str, Any]) -> dict[str, Reading]:
    """The reading of each table that was given."""
    readings, faults = {}, []
    for name, kind in spec.tables.items():
        if len(given := sources(name, values[name])) > 1:
            spec.check_list(name)
        read = every_variant if name in spec.variants else understand
        for part, source in given.items():
            try:
                readings[part] = read(source, kind, part)
            except DataError as error:
                faults.append(str(error))
    if faults:
        raise DataError("\n".join(faults))
    return readings


def added_up(tables: list[pd.DataFrame], name: str) -> pd.DataFrame:
    """The sum of tables of migration with the same rows."""
    first, *others = tables
    keys, column = list(first.columns[:-1]), first.columns[-1]
    if odd := [table for table in others if list(table) != list(first)]:
        raise DataError(
            tr(
                "{name}: one table has the columns {first} and another {other}; expected "
                "the same in each, to add them up",
                name=name,
                first=", ".join(first),
                other=", ".join(odd[0]),
            )
        )
    rows = pd.concat(tables, ignore_index=True)
    groups = rows.groupby(keys or [0] * len(rows), sort=False, dropna=False)[column]
    if (alone := groups.transform("size") < len(tables)).any():
        where = ", ".join(f"{key} {rows[key][alone].iloc[0]}" for key in keys)
        raise DataError(
            tr(
                "{name}: not every table has a row for {where}; expected the same rows in "
                "each, to add them up. Write 0 where there are no migrants",
                name=name,
                where=where,
            )
        )
    return first.assign(**{column: groups.transform("sum")[: len(first)].to_numpy()})


def in_files_order(table: pd.DataFrame, readings: Mapping[str, Reading]) -> pd.DataFrame:
    """A result that is sorted by its areas' names, in the order of the first file that has most
    of them. Areas that it lacks, such as their total, come first."""
    files = [reading.table for reading in readings.values() if "area" in reading.table]
    if not files or "area" not in table:
        return table
    own = pd.Index(table["area"].unique())
    file = max(files, key=lambda file: own.isin(file["area"]).sum())
    keys = [key for key in ("area", "parent") if key in table and key in file]
    keys = keys if len(file[keys].drop_duplicates()) > file["area"].nunique() else ["area"]
    order = pd.MultiIndex.from_frame(file[keys].drop_duplicates())
    if not own[own.isin(file["area"])].is_monotonic_increasing or order.is_monotonic_increasing:
        return table
    outer = list(table.columns[: list(table).index("area")])  # such as the variant
    groups = table.groupby(outer, sort=False, dropna=False).ngroup().to_numpy() if outer else 0
    ranks = groups * (len(order) + 1) + order.get_indexer(pd.MultiIndex.from_frame(table[keys]))
    return table.iloc[ranks.argsort(kind="stable")].reset_index(drop=True)


def as_published(table: pd.DataFrame, readings: Mapping[str, Reading]) -> pd.DataFrame:
    """A result with its areas in the files' order, and with their codes."""
    table = in_files_order(table, readings)
    for reading in readings.values():
        table = with_codes(table, reading.codes)
    return table
