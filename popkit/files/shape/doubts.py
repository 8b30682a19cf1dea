"""Tell of the columns that were read, or left out, on little evidence."""

from collections import Counter
from itertools import groupby

from popkit.files.shape.header import mostly
from popkit.files.shape.layout import Header
from popkit.files.words.hints import Account, listed, ways
from popkit.files.words.labels import TOTAL, UNKNOWN, age_of
from popkit.files.words.meaning import own_measures
from popkit.files.words.numbers import is_number
from popkit.files.words.vocabulary import visible
from popkit.language import tr


def report_doubts(header: Header, account: Account) -> None:
    _report_words(header, account)
    _report_margins(header, account)
    if account.kind == "components":
        _report_childhood(header, account)


def _report_margins(header: Header, account: Account) -> None:
    """Columns of sexes and columns of ages, but none of both."""
    sexes, ages = ({i for i, m in header.values if key in m.keys} for key in ("sex", "age"))
    sexes -= {i for i, m in header.values if m.keys.get("sex") == "both"}
    if len(sexes) > 1 and len(ages) > 2 and not sexes & ages:
        account.adjust(
            tr(
                "its ages are not by sex, so only the sexes were read; to read the ages, add "
                "{options} after the file's name",
                options=ways("#".join(f"columns={header.place(i)}:ignore" for i in sorted(sexes))),
            )
        )


def _report_childhood(header: Header, account: Account) -> None:
    """Events are for all ages, but the total of a table of children is theirs alone."""
    has_total = any("total" in column.marks for _, column in header.values)
    texts = [m.keys["age"] for m in header.said if has_total and "age" in m.keys]
    for column, cells in zip(header.said, header.content, strict=True):
        is_cut = len(cells) > 50 and len(set(cells)) == len([*groupby(cells)])  # sorted by age
        texts += cells if column.role == "age" and not is_cut else []
    ages = {t: age.last for t in texts if (age := age_of(t)) and age not in (TOTAL, UNKNOWN)}
    if len(ages) > 1 and max(ages.values()) < 15:
        account.adjust(
            tr(
                "its only ages are {ages}; check that the total, which was read, is of all ages",
                ages=listed(ages),
            )
        )


def _report_words(header: Header, account: Account) -> None:
    rests = Counter(column.rest[:4] for _, column in header.values)
    for i, column in header.values:
        read = [] if column.keys else column.measures
        read = [column.keys["sex"]] if "sex" in column.keys and rests[column.rest[:4]] < 2 else read
        is_twofold = len(set(read) & set(own_measures(account.kind))) > 1
        if read and (is_twofold or 0 < len(column.rest.split()) < 3):
            account.adjust(
                tr(
                    "the column {header!r} was read as {measure}",
                    header=header.names[i],
                    measure=read[0],
                )
            )
    unknown = [i for i in header.spare if header.said[i].rest and not header.said[i].names_numbers]
    unknown = [i for i in unknown if mostly(header.content[i], is_number)]
    across = [i for i, column in header.values if column.keys.keys() & {"time", "age"}] or [0]
    among = [i for i in unknown if across[0] < i < across[-1]]
    sexes = {column.keys.get("sex") for _, column in header.values} - {None, "both"}
    parities = [age_of(m.keys["parity"]) for _, m in header.values if "parity" in m.keys]
    is_lacking = len(sexes) == 1 or (parities and all(p and p.first for p in parities))
    if names := [header.names[i] for i in among or (unknown if is_lacking else [])]:
        account.adjust(
            tr(
                "{names} was not understood, and so was left out; if it belongs to the table, "
                "add #columns={header}:MEANING after the file's name",
                names=listed(map(repr, names)),
                header=visible(names[0]),
            )
        )
