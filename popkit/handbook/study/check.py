"""Before any step runs: read every file that a study names, and report all faults together."""

import hashlib
import warnings
from pathlib import Path
from typing import NamedTuple

from popkit.files.read import understand
from popkit.files.words.hints import split_source
from popkit.handbook.study import publication
from popkit.handbook.study.model import Fault, Input, Step, Study
from popkit.handbook.study.parse import parse
from popkit.language import tr, trn
from popkit.tables.errors import AdjustmentWarning, DataError
from popkit.tables.kinds import NAMES


class Prints(NamedTuple):
    """The SHA-256 of a table as it was read, and of the bytes that it was read from."""

    table: str
    file: str
    areas: frozenset[str]
    """The names of areas that the table has."""


Tables = dict[tuple[str, str], Prints]
"""By the table's source and kind."""


def table_key(step: Step, one: Input) -> tuple[str, str]:
    return one.located, step.spec.tables[one.parameter]


def checked(file: Path, out: Path) -> tuple[Study, Tables]:
    """A study whose results are to go in `out`, and the fingerprints of the user's tables."""
    study, faults = parse(file)
    faults += publication.check(study)
    read: dict[tuple[str, str], Prints | None] = {}
    for step in (step for steps in study.scenarios.values() for step in steps.values()):
        for one in step.inputs:
            if one.step is None and (key := table_key(step, one)) not in read:
                try:
                    read[key] = _prints(one, key[1], out.resolve())
                except DataError as error:
                    read[key] = None
                    faults.append(Fault(one.line, str(error).replace(one.located, one.source)))
    refuse_any(file, faults)
    return study, {key: prints for key, prints in read.items() if prints}


def _prints(one: Input, kind: str, out: Path) -> Prints:
    if Path(split_source(one.located)[0]).is_relative_to(out):
        raise DataError(
            tr(
                "{parameter}: {source} is among the study's results, which a run replaces; "
                "write step:NAME/TABLE to use a step's table, or move the file elsewhere",
                parameter=one.parameter,
                source=one.source,
            )
        )
    # The step reports what was adjusted in the reading.
    with warnings.catch_warnings(action="ignore", category=AdjustmentWarning):
        reading = understand(one.located, kind, one.parameter)
    digest = hashlib.sha256()
    for table in (reading.table, reading.codes):
        if table is not None:
            digest.update(table.to_csv(index=False, lineterminator="\n").encode(errors="replace"))
    named = reading.table.filter(NAMES)
    areas = frozenset(str(name) for column in named for name in named[column].dropna().unique())
    return Prints(digest.hexdigest(), reading.sha256, areas)


def refuse_any(file: Path, faults: list[Fault]) -> None:
    """Raise one error for all the faults, each once and in the order of their lines."""
    faults = sorted(dict.fromkeys(faults), key=lambda fault: fault.line)
    faults = [Fault(line, text.replace("\n", "\n    ")) for line, text in faults]
    if len(faults) == 1:
        line, text = faults[0]
        raise DataError(tr("{file}, line {line}: {fault}", file=file, line=line, fault=text))
    if faults:
        heading = trn("{name} has {n:,} fault:", "{name} has {n:,} faults:", len(faults), name=file)
        lines = [tr("line {line}: {fault}", line=line, fault=text) for line, text in faults]
        raise DataError("\n  ".join([heading, *lines]))
