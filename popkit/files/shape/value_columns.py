"""Which columns hold the numbers that a kind of table can use."""

from collections import Counter
from dataclasses import replace

from popkit.files.shape.across import report_areas
from popkit.files.shape.doubts import report_doubts
from popkit.files.shape.layout import Header
from popkit.files.words.hints import Account, letter, listed, ways
from popkit.files.words.labels import age_of
from popkit.files.words.meaning import LESSER, Meaning, meaning, own_measures
from popkit.files.words.numbers import is_figure
from popkit.files.words.vocabulary import plain
from popkit.language import tr
from popkit.tables.kinds import ADDITIVE, KINDS


def find_values(header: Header, account: Account) -> None:
    columns = _understood(_value_columns(header, account), header, account)
    header.values = _without_rivals(columns, header, account)
    report_doubts(header, account)


def _is_of_use(column: Meaning, header: Header, kind: str) -> bool:
    own = own_measures(kind)
    settled = {*header.roles, *["age"] * (not KINDS[kind].has_age)} - {"area"}
    if not column.names_numbers or "derived" in column.marks or column.keys.keys() & settled:
        return False
    if column.measures and column.measures[0] not in own:
        return False
    is_count = all(name in ADDITIVE for name in column.measures[:1] or own)
    if is_count and column.unit.startswith(("per_", "rate")):
        return kind == "migration_pattern"
    is_rate = column.measures == ("net_migration_rate",) and column.is_stated
    return is_rate or not (kind == "migration" and column.unit == "per_cent")


def _value_columns(header: Header, account: Account) -> dict[int, Meaning]:
    """The columns whose numbers a table of this kind can use."""
    found, kind = {}, account.kind
    no_age = set() if KINDS[kind].has_age else {"age"}
    for i, (column, cells) in enumerate(zip(header.said, header.content, strict=True)):
        if kind == "parities" and "age" in header.roles:
            keys = {"parity" if key == "age" else key: text for key, text in column.keys.items()}
            column = replace(column, keys=keys)
        if column.is_stated:  # a label that it has is no age or year of its own
            column = column.without(header.roles.keys() - {"area"} | no_age)
        is_empty = not cells and i >= max(header.roles.values(), default=0)  # and no corner
        is_plain = column.measures and not column.rest  # so it is refused if it has no numbers
        is_open = getattr(age_of(column.keys.get("age", "")), "form", "") != "number"
        if "age" in header.roles and column.measures == ("women",) and is_open:  # of 12 and over
            column = column.without({"age"})
        has_numbers = is_plain or column.is_stated or any(map(is_figure, cells)) or is_empty
        if i not in header.roles.values() and has_numbers and _is_of_use(column, header, kind):
            found[i] = column
    found = _with_scenarios(found, header, is_asked="scenario" in dict(account.hints.where))
    if "area" in header.roles and any("area" not in m.keys for m in found.values()):
        # Town and country are parts of the areas in the rows.
        found = {i: m for i, m in found.items() if "area" not in m.keys or m.is_stated}
    picked = {column.measures for column in found.values() if "picked" in column.marks}
    return {i: m for i, m in found.items() if m.is_stated or m.measures not in picked}


def _with_scenarios(
    found: dict[int, Meaning], header: Header, *, is_asked: bool
) -> dict[int, Meaning]:
    """Beside a plain column, its scenarios are read only if one is asked for."""
    varied = {m.measures for m in found.values() if m.measures and "scenario" in m.keys}
    found = {
        i: replace(m, keys={"scenario": m.rest or header.names[i]} | m.keys, rest="")
        if m.measures in varied and (m.rest or is_asked)
        else m
        for i, m in found.items()
    }
    usual = {m.measures for m in found.values() if "scenario" not in m.keys and not is_asked}
    usual |= {()} if usual else set()
    return {
        i: m
        for i, m in found.items()
        if m.is_stated or "scenario" not in m.keys or m.measures not in usual
    }


def _understood(found: dict[int, Meaning], header: Header, account: Account) -> dict[int, Meaning]:
    """A header with words that are not understood counts only if others are like it, or alone."""
    kind, sure = account.kind, [column for column in found.values() if not column.rest]
    known = {column.measures for column in sure if column.measures}
    unsure = Counter(key for column in found.values() if column.rest for key in column.keys)
    kept, sexes = {}, {column.keys.get("sex") for column in found.values()} - {None}
    are_mothers = kind == "births" and known and sexes == {"female"} and not account.hints.sex
    for i, column in found.items():
        if are_mothers and "sex" in column.keys and not (column.measures or column.is_stated):
            continue  # Women, beside Births and with no Men
        has_fellows = any(unsure[key] > 1 for key in column.keys)
        has_rival = column.measures in known if column.measures else bool(sure)
        if column.rest and has_rival and not has_fellows:
            continue
        if not column.measures and len(known) == 1 and "value" not in column.marks:
            kept[i] = replace(column, measures=next(iter(known)))
        elif column.measures or column.keys or column.is_stated or not known:
            kept[i] = column
    if kind in ("fertility", "migration"):  # their other forms may be on other ages or dates
        given = {column.measures for i, column in kept.items() if header.content[i]}
        if form := next((form for form in KINDS[kind].forms if form in given), None):
            kept = {i: column for i, column in kept.items() if column.measures == form}
    return kept


def _without_rivals(
    columns: dict[int, Meaning], header: Header, account: Account
) -> list[tuple[int, Meaning]]:
    """Of columns that mean the same, keep the plainest, unless the texts above them are areas."""

    def merits(i: int) -> tuple[bool, ...]:
        name, m = header.names[i], columns[i]
        is_own = name in m.measures, bool(set(m.measures) & set(meaning(name, "").measures))
        return m.is_stated, not m.rest, bool(header.content[i]), *is_own

    alike: dict[object, list[int]] = {}
    for i, column in columns.items():
        said = frozenset((key, plain(text)) for key, text in column.keys.items() if key != "name")
        alike.setdefault((column.measures, said, "unknown" in column.marks), []).append(i)
    rivals = [[i for i in at if merits(i) == max(map(merits, at))] for at in alike.values()]
    if any("sex" in column.keys for column in columns.values()):  # one total for each panel
        keyed = {i for i, column in columns.items() if column.keys.keys() - {"name"}}
        rivals = [at for at in rivals if len(at) == 1 or keyed.intersection(at)]
    by_name, values = any(len(at) > 1 for at in rivals), []
    names = {i: column.keys["name"] for i, column in columns.items() if "name" in column.keys}
    if by_name and {m.measures for m in columns.values()} > {columns[i].measures for i in names}:
        report_areas(names.values(), account)
    for at in rivals:
        if len({columns[i].keys.get("name") for i in at}) < len(at):
            twins = listed(
                tr(
                    "{header!r} (column {letter})",
                    header=header.names[i],
                    letter=letter(header.left + i),
                )
                for i in at
            )
            if len(rivals) > 1 and set(columns[at[0]].measures) & LESSER:
                account.note(
                    tr(
                        "left out, as each could be {measure}: {names}",
                        measure=columns[at[0]].measures[0],
                        names=twins,
                    )
                )
                continue
            picks = [
                "#".join(f"columns={header.place(j)}:ignore" for j in at if j != i) for i in at
            ]
            raise account.error(
                tr(
                    "it is ambiguous which of {names} to read; add {options} after the file's name",
                    names=twins,
                    options=ways(*picks[:3]),
                )
            )
        for i in at:
            name, column = columns[i].keys.get("name"), columns[i].without({"name"})
            values.append(
                (
                    i,
                    replace(column, keys=column.keys | {"area": name})
                    if name and by_name
                    else column,
                )
            )
    return sorted(values, key=lambda pair: pair[0])
