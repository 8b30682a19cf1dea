"""Settle the cells that share their keys: by a total, a code, a sum, or the user."""

from functools import partial

import numpy as np
import pandas as pd

from popkit.files.shape.exports import NAMESAKES
from popkit.files.values.coded import distinct, keys_of, mapped, paired, repeated, series_of
from popkit.files.values.melt import Melted
from popkit.files.words.hints import Account, listed, ways
from popkit.files.words.labels import is_total
from popkit.files.words.meaning import LESSER, meaning
from popkit.files.words.numbers import is_number
from popkit.files.words.vocabulary import plain
from popkit.language import tr
from popkit.tables.errors import DataError
from popkit.tables.kinds import ADDITIVE


def _are_counts(cells: pd.DataFrame) -> bool:
    return set(distinct(cells["measure"])) <= set(ADDITIVE)


def _apart(cells: pd.DataFrame, melted: Melted) -> dict[str, pd.Categorical]:
    """The columns that the user said to ignore, and the ages that the user made one, if the cells
    are counts that differ in them."""
    apart = {name: melted.column(name, cells) for name in melted.spare("ignore")}
    if "age" in melted.headers and melted.layout[0].sheet.written:
        written = melted.ages_as_written(cells)
        if len(set(distinct(written[repeated(cells)])) - {""}) > 1:
            apart[melted.headers["age"]] = written
    own = {f"ignored {name}": labels for name, labels in apart.items()}
    is_settled = own and _are_counts(cells) and not repeated(cells.assign(**own), *own).any()
    return apart if is_settled else {}


def one_of_each(cells: pd.DataFrame, melted: Melted, account: Account) -> pd.DataFrame:
    """Look for a column that was not used, and tells the repeated rows apart."""
    if "scenario" in cells and len(names := [*filter(None, distinct(cells["scenario"]))]) > 1:
        picks = (f"where=scenario:{name}" for name in names[:4])
        raise account.error(
            tr(
                "has the scenarios {names}; to pick one, add {options} after the file's name",
                names=listed(names),
                options=ways(*picks),
            )
        )
    if not melted.spare() or not (twice := repeated(cells)).any():
        return cells
    ignored, codes, places, differing = melted.spare("ignore"), melted.codes, melted.places, {}
    _, first, groups = np.unique(series_of(cells[twice], [*keys_of(cells), "measure"]), True, True)

    def rank(name: str) -> tuple[bool, ...]:
        first = melted.column(name, cells[twice][:1])[0]
        return name not in melted.spare("area code"), is_number(first), name in codes

    for name in sorted(melted.spare(), key=rank):
        labels = melted.column(name, cells, "spare" * (name in codes))
        if (labels.codes[twice] == labels.codes[twice][first][groups]).all():
            continue
        if name in places and "parent" in cells:
            sums = twice & mapped(cells["area"], is_total)
            if (sums := sums & mapped(labels, lambda text: text and not is_total(text))).any():
                account.note(tr("the totals of the {groups} were left out", groups=name))
                return one_of_each(cells[~sums], melted, account)
        if (totals := mapped(labels, is_total))[twice].any():
            account.note(
                tr(
                    "only the rows whose {name} is {label}",
                    name=name,
                    label=labels[totals][0].strip(),
                )
            )
            totals &= cells["time"].array != "" if "time" in cells else True  # of all the years
            return one_of_each(cells[totals], melted, account)
        differing[name] = labels
    for name, labels in differing.items() if not _apart(cells, melted) else ():
        are_namesakes = name in codes or (
            name in places and "parent" in cells and twice.mean() < 0.5
        )
        if are_namesakes and "area" in cells and name not in ignored:
            shared = distinct(cells["area"][twice])
            areas = paired(partial(_coded, set(shared)), cells["area"], labels)
            if not repeated(cells.assign(area=areas)).any() or len(differing) == 1:
                account.adjust(tr(NAMESAKES, column=name, names=listed(shared)))
                return one_of_each(cells.assign(area=areas), melted, account)
        values = [text for text in distinct(labels[twice]) if text]
        said = [meaning(text, account.kind) for text in values]
        if name == melted.headers.get("indicator") and all(m.measures for m in said):
            others = [text for text, m in zip(values, said, strict=True) if m.rest]
            kept = cells[~(twice & labels.isin(others))]
            if (
                others
                and len(kept)
                and set(distinct(cells["measure"])) - LESSER <= set(distinct(kept["measure"]))
            ):
                account.note(tr("left out as other measures: {rows}", rows=listed(others)))
                return one_of_each(kept, melted, account)
        is_label = not all(map(is_number, values)) or 0 < len(values) * 4 < twice.sum()
        if is_label and (name not in ignored or not _are_counts(cells)):
            are_parts = "" not in distinct(labels) and "vari" not in plain(name)
            are_parts &= name != melted.headers.get("indicator")
            are_parts &= not any(meaning(text, "").keys.get("scenario") for text in values[:20])
            raise _question(name, values, cells[twice][groups == groups[0]], are_parts, account)
    return cells


def _coded(shared: set[str], name: str, code: str) -> str:
    return f"{name} ({code.strip()})" if name in shared else name


def _question(
    name: str, values: list[str], rows: pd.DataFrame, are_parts: bool, account: Account
) -> DataError:
    add = tr(
        "To add them up, add {options} after the file's name",
        options=ways(f"columns={name}:ignore"),
    ) * _are_counts(rows)
    if add and meaning(name, account.kind).role == "age":
        return account.error(
            tr("is by age, expected {kind} for all ages together", kind=account.kind), add
        )
    picks = (f"where={name.replace(':', ' ')}:{value.strip()}" for value in values[:3])
    return account.error(
        tr(
            "some rows appear twice ({rows}) and differ in {name}: {values}",
            rows=account.at(*rows["line"]),
            name=name,
            values=listed(values),
        ),
        tr("To pick one, add {options} after the file's name", options=ways(*picks)),
        *[
            add,
            tr(
                "If they are areas, add {options} after the file's name",
                options=ways(f"columns={name}:area"),
            ),
        ]
        * are_parts,
    )


def added_up(cells: pd.DataFrame, melted: Melted, account: Account) -> pd.DataFrame:
    """Counts that differ only in the columns that the user said to ignore."""
    if not (apart := _apart(cells, melted)):
        return cells
    series, values = series_of(cells, [*keys_of(cells), "measure"]), cells["value"].to_numpy()
    for labels in apart.values():  # a total in other words, such as All causes
        sums = np.bincount(labels.codes, cells["value"].fillna(0))
        is_whole = labels.codes == sums.argmax()
        is_part = ~is_whole & np.isin(series, series[is_whole])
        is_sum = np.isclose(sums.max(), values[is_part].sum(), rtol=1e-4)
        if is_sum and len(distinct(labels[is_part])) > 1:
            whole = labels.categories[sums.argmax()]
            account.adjust(
                tr("{whole!r} is the sum of the others, so only its rows were used", whole=whole)
            )
            return added_up(cells[~is_part], melted, account)
    order = np.argsort(~np.isnan(values), kind="stable")  # a cell that is no number stays in view
    first = np.sort(order[np.unique(series[order], return_index=True)[1]])
    if len(first) < len(cells):
        account.adjust(tr("its counts were added up over {columns}", columns=listed(apart)))
    return cells.assign(value=np.bincount(series, values)[series]).iloc[first]
