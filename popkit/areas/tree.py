"""A hierarchy of areas of any depth, from the `area` and `parent` of several tables."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from popkit.language import tr
from popkit.tables.errors import DataError, refuse
from popkit.tables.grid import Array, Ints, Mask, series_codes

Pair = tuple[str, str | None]
WHOLE = "all areas"


def _pairs(table: pd.DataFrame) -> tuple[list[Pair], Ints]:
    """The distinct areas of a table with their parents, and which of them each row has."""
    columns = [column for column in ("area", "parent") if column in table]
    _, first, codes = np.unique(
        series_codes(table, columns), return_index=True, return_inverse=True
    )
    rows = table[columns].iloc[first].reindex(columns=["area", "parent"]).astype(object)
    return [(str(a), None if pd.isna(p) else str(p)) for a, p in rows.to_numpy()], codes


@dataclass(frozen=True)
class Tree:
    """Areas numbered from the whole, 0, so that each is followed by everything under it."""

    names: list[str]
    parent: Ints
    depth: Ints

    @classmethod
    def of(
        cls, population: pd.DataFrame, others: Iterable[pd.DataFrame], whole: str | None
    ) -> "Tree":
        """The lowest areas, which `population` has, and those above as the other tables place
        them. A lowest area says nothing of where a parent with its name lies."""
        own = _pairs(population)[0]
        known = {pair for t in others if "area" in t for pair in _pairs(t)[0] if pair[1]}
        above: dict[str, set[str]] = defaultdict(set)
        for area, parent in known - {pair for pair in own if pair[1]}:
            if parent and parent != area:
                above[area].add(parent)

        def path(name: str, seen: tuple[str, ...]) -> tuple[str, ...]:
            """From the top down to a parent. Of two areas with its name, it is the higher one."""
            routes = sorted((path(p, (*seen, name)) for p in above[name] if p not in seen), key=len)
            if above[name] and not routes:
                raise DataError(tr("parent: {name} lies within one of its own parts", name=name))
            if len(routes) > 1 and len(routes[0]) == len(routes[1]):
                raise DataError(
                    tr(
                        "parent: found {name} under {one} and {other}, expected one",
                        name=name,
                        one=routes[0][-1],
                        other=routes[1][-1],
                    )
                )
            return (*(routes[0] if routes else ()), name)

        paths = {(*path(p, ()), a) if p else path(a, ()) for a, p in own}
        tops = {route[0] for route in paths}
        if len(tops) > 1 or (tops != {whole} and (whole or all(len(r) == 1 for r in paths))):
            top = whole or WHOLE
            paths = {route if route[0] == top else (top, *route) for route in paths}
        nodes = sorted({route[:n] for route in paths for n in range(1, len(route) + 1)})
        number = {route: i for i, route in enumerate(nodes)}
        parents = np.array([number.get(route[:-1], -1) for route in nodes])
        return cls([route[-1] for route in nodes], parents, np.array([len(r) - 1 for r in nodes]))

    @cached_property
    def is_leaf(self) -> Mask:
        return ~np.isin(np.arange(len(self.names)), self.parent)

    @cached_property
    def labels(self) -> pd.Index:
        """A name for each area that no other has."""
        count = Counter(self.names)
        return pd.Index(
            [
                name if count[name] == 1 or parent < 0 else f"{name} ({self.names[parent]})"
                for name, parent in zip(self.names, self.parent, strict=True)
            ]
        )

    def levels(self) -> list[Ints]:
        """The areas of each depth under the whole, from the top down."""
        return [np.flatnonzero(self.depth == d) for d in range(1, self.depth.max() + 1)]

    def keys(self) -> pd.DataFrame:
        """`area` and `parent` of every area."""
        parents = pd.Series(self.names).take(self.parent).mask(self.parent < 0).to_numpy()
        return pd.DataFrame({"area": self.names, "parent": parents})

    def labelled(self, table: pd.DataFrame, name: str) -> pd.DataFrame:
        """A table with these labels as `area`, and no `parent`. With no areas: the whole's."""
        if "area" not in table:
            return table.assign(area=self.labels[0])
        found: dict[Pair, list[int]] = defaultdict(list)
        for i, (area, parent) in enumerate(zip(self.names, self.parent, strict=True)):
            found[area, None].append(i)
            found[area, self.names[parent] if parent >= 0 else ""].append(i)
        pairs, codes = _pairs(table)
        strangers = [pair for pair in pairs if pair not in found]
        if (
            self.names[0] == WHOLE
            and len(strangers) == 1
            and strangers[0][1] is None
            and len(pairs) == 1
        ):
            return table.drop(columns="parent", errors="ignore").assign(area=self.labels[0])
        # A name that several areas have is the one on the level of the table's other areas.
        depths = {self.depth[found[p][0]] for p in pairs if not p[1] and len(found.get(p, ())) == 1}
        for pair in (pair for pair in pairs if len(found.get(pair, ())) > 1):
            found[pair] = [i for i in found[pair] if self.depth[i] in depths] or found[pair]
        faults = []
        for area, parent in pairs:
            if (area, parent) not in found:
                faults.append(
                    tr(
                        "found the area {area} under {parent}, which has no population",
                        area=area,
                        parent=parent,
                    )
                    if parent
                    else tr("found the area {area}, which has no population", area=area)
                )
            elif len(found[area, parent]) > 1:
                faults.append(
                    tr(
                        "found the area {area} under {parent}, which is the name of several; add "
                        "its parent",
                        area=area,
                        parent=parent,
                    )
                    if parent
                    else tr(
                        "found the area {area}, which is the name of several; add its parent",
                        area=area,
                    )
                )
        refuse(name, faults)
        nodes = np.array([found[pair][0] for pair in pairs])
        return table.drop(columns="parent", errors="ignore").assign(area=self.labels[nodes[codes]])

    def nearest(self, table: pd.DataFrame) -> Ints:
        """For each area, itself or the closest above it that a labelled table has; or -1."""
        source = np.where(self.labels.isin(table["area"]), np.arange(len(self.names)), -1)
        for nodes in self.levels():
            source[nodes] = np.where(source[nodes] < 0, source[self.parent[nodes]], nodes)
        return source

    def inherited(self, table: pd.DataFrame, nodes: Ints, name: str) -> pd.DataFrame:
        """A labelled table's rows for each of `nodes`: its own, or the closest's above it."""
        source = self.nearest(table)[nodes]
        orphans = self.labels[nodes[source < 0]]
        refuse(
            name,
            [
                tr("found no rows for {area}, or for any area above it", area=area)
                for area in orphans
            ],
        )
        heirs = pd.DataFrame({"heir": self.labels[nodes], "area": self.labels[source]})
        return heirs.merge(table).drop(columns="area").rename(columns={"heir": "area"})

    def add_up(self, leaves: Array) -> Array:
        """Values for every area, from those of the lowest ones, which are on the first axis."""
        values = np.zeros((len(self.names), *leaves.shape[1:]))
        values[self.is_leaf] = leaves
        for nodes in reversed(self.levels()):
            parents, first = np.unique(self.parent[nodes], return_index=True)
            values[parents] = np.add.reduceat(values[nodes], first)
        return values
