"""The areas that two of a study's tables seem to spell in two ways.

Tables may rightly have different areas, so these are doubts and no faults.
"""

from difflib import get_close_matches
from itertools import combinations

from popkit.files.words.vocabulary import unaccented
from popkit.handbook.study.check import Tables, table_key
from popkit.handbook.study.model import Study
from popkit.handbook.study.publishing.block import register
from popkit.language import tr


def doubts(study: Study, tables: Tables) -> list[str]:
    """A line for each pair of like names that no table has together, where two tables have mostly
    the same areas. Codes are all alike, and are passed over."""
    names = {
        one.source: tables[table_key(step, one)].areas
        for steps in study.scenarios.values()
        for step in steps.values()
        for one in step.inputs
        if one.step is None
    }
    official = register(study)  # its names match whatever their capitals and accents
    written = {unaccented(name): name for own in names.values() for name in sorted(own)}
    listed = {name for row in official.rows for name in (row.area, row.parent)}
    names[official.source] = frozenset(written.get(unaccented(name), name) for name in listed)
    lines: dict[frozenset[str], str] = {}
    for (one, ours), (other, theirs) in combinations(names.items(), 2):
        if 2 * len(ours & theirs) < min(len(ours), len(theirs)):
            continue
        spare = {unaccented(name): name for name in theirs - ours}
        for name in sorted(name for name in ours - theirs if not name.isdigit()):
            for near in get_close_matches(unaccented(name), spare, n=1, cutoff=0.8):
                pair = frozenset((name, spare[near]))
                if pair not in lines and not any(pair <= own for own in names.values()):
                    lines[pair] = tr(
                        "{one} has the area {name}, and {other} has {near}; if they are one "
                        "area, spell it alike.",
                        one=one,
                        name=name,
                        other=other,
                        near=spare[near],
                    )
    return list(lines.values())
