"""Show a layout: as the cells with their roles, and as the options that would state it."""

from popkit.files.shape.layout import Layout
from popkit.files.source.sheet import Sheet
from popkit.files.words.hints import Account, letter
from popkit.files.words.vocabulary import visible
from popkit.language import tr

WIDEST_CELL, MOST_STATED = 16, 12


def drawn(
    sheet: Sheet, layout: Layout, account: Account, most_rows: int = 8, most_columns: int = 7
) -> str:
    """The first cells. Of a run of the table's rows, only the ends are shown."""
    blocks = [block for block in layout if block.sheet is sheet]
    roles = blocks[0].header.meanings if blocks else {}
    row, rows = tr("row"), dict.fromkeys(range(len(sheet))[:2000], tr("text") if blocks else "")
    for block in blocks[:50]:
        rows |= dict.fromkeys(block.head, tr("header"))
        for run in block.runs[:500]:
            rows |= dict.fromkeys(run[:2000], row)
    top = blocks[0].head.start if blocks else 0
    shown = [i for i in rows if i >= top - 3 and {rows.get(i + n) for n in (-3, 0, 1)} != {row}]
    shown = sorted(shown)[:most_rows]
    columns = range(min(int(sheet.lengths[shown].max()), most_columns))
    table = [["", "", *(letter(sheet.left + at) for at in columns)]]
    table += [["", "", *(roles.get(at, "-") for at in columns)]] * bool(blocks)
    for i in shown:
        cells = list(map(visible, sheet.row(i, as_written=True)))
        cells = [cell[: WIDEST_CELL - 1] + "…" if cell[WIDEST_CELL:] else cell for cell in cells]
        table.append([str(sheet.lines[i]), rows[i], *(cells + [""] * most_columns)[: len(columns)]])
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    lines = ["  ".join(["", *map(str.ljust, cells, widths)]).rstrip() for cells in table]
    lines += [tr("As options: {options}", options=_as_options(layout, account))] if layout else []
    return "\n".join(lines)


def _as_options(layout: Layout, account: Account) -> str:
    """What all the blocks share of the layout, after the rest of what the user said of labels."""
    first = layout[0]
    sheets = [f"sheet={title}" for title in dict.fromkeys(b.sheet.title for b in layout) if title]
    labels = account.matched - account.letters
    each = [
        {b.header.place(i, labels): role for i, role in b.header.meanings.items()}
        for b in layout[:50]
    ]
    tops = {b.sheet.title: int(b.sheet.lines[b.head.start]) for b in reversed(layout)}
    bottom = max(b.sheet.lines[b.runs[-1][-1]] for b in layout)
    left = min(b.sheet.left for b in layout)
    right = max(b.sheet.left + len(b.header.names) for b in layout) - 1
    height = first.head and first.sheet.lines[first.head[-1]] - min(tops.values()) + 1
    extent = [
        f"range={letter(left)}{min(tops.values())}:{letter(right)}{bottom}#header={height or 0}"
    ]
    columns = {a: b for a, b in each[0].items() if all(other.get(a, b) == b for other in each)}
    if len(columns) > MOST_STATED:  # to state some of the numbers would leave the others out
        keys = {first.header.place(at, labels) for at in first.header.roles.values()}
        columns = {at: role for at, role in columns.items() if at in keys}
    is_one = len({b.sheet.left for b in layout}) == 1
    columns = columns if is_one else {}
    said = [pair for pair in account.hints.columns if pair[0] in account.matched - columns.keys()]
    stated = [*sheets, *extent * (len(set(tops.values())) == 1 and is_one)]
    stated += [f"columns={old}:{new}" for old, new in (*said, *columns.items())]
    return "".join(f"#{option}" for option in stated)
