"""What a spreadsheet shows and calamine does not tell: per cents, errors, formulas that have no
value yet, and hidden rows. In a zipped workbook such cells are made text before it is opened."""

import io
import re
import zipfile
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from functools import partial
from html import escape

from defusedxml.ElementTree import fromstring

from popkit.files.source.content import OLD_WORKBOOK, check_cells
from popkit.files.source.sheet import HEAD
from popkit.files.words.hints import Account, column_number
from popkit.files.words.vocabulary import AS_IT_IS, EXACT, UNSAVED
from popkit.language import tr

LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^]]*\]')
"""The parts of a number format that do not change the number."""
NEEDED = re.compile(r"(?i)mimetype|manifest|content|\.rels|workbook|styles|strings|sheet.*\.bin")
ODS_ERROR = b' office:string-value="" calcext:value-type="error"'
ODS_PER_CENT = re.compile(rb'office:value-type="percentage" office:value="([^"]+)"')


@dataclass
class Shown:
    lines: list[int] = field(default_factory=list)
    columns: list[int] = field(default_factory=list)
    """Those that are hidden."""
    cells: dict[int, dict[int, str]] = field(default_factory=dict)
    """By line and column, the texts that replace calamine's."""


def _mark(number_format: str) -> str:
    """What ends the text of a number in this format."""
    code = LITERAL.sub(" ", number_format)
    return "%" if "%" in code else AS_IT_IS if re.search(r"[0#], *(?![ ,0#?])", code) else ""


def _marked(number: str, mark: str) -> str:
    return f"{EXACT}{Decimal(number) * (100 if mark == '%' else 1)}{mark}"


def as_shown(
    content: bytes, titles: list[str], account: Account, *, only_heads: bool
) -> tuple[bytes, dict[str, Shown]]:
    """The workbook to open for these sheets, and what else there is to know of each."""
    if content.startswith(OLD_WORKBOOK):
        return content, {} if only_heads else _old_sheets(content, titles, account)
    old, shown = zipfile.ZipFile(io.BytesIO(content)), {}
    parts = {name: old.read(name) for name in old.namelist() if NEEDED.search(name)}
    if xml := parts.get("content.xml"):
        if re.search(rb'<table:table-(row|column) [^>]*visibility="(collapse|filter)', xml):
            account.adjust(
                tr("the workbook has hidden rows or columns, which were read with the rest")
            )
        parts["content.xml"] = ODS_PER_CENT.sub(_ods_per_cent, xml.replace(ODS_ERROR, b""))
    paths, marks = _paths(parts), _marks(parts.get("xl/styles.xml", b"<none/>"))
    for title in (title for title in titles if title in paths):
        xml = old.open(paths[title]).read(10**6 if only_heads else -1)
        if only_heads and (ends := list(re.finditer(rb"</(\w+:|)row>", xml))[:HEAD]):
            tag = ends[-1][1]
            xml = xml[: ends[-1].end()] + b"</%bsheetData></%bworksheet>" % (tag, tag)
        parts[paths[title]], shown[title] = _new_sheet(xml, marks, account)
    with zipfile.ZipFile(new := io.BytesIO(), "w") as archive:
        while parts:
            archive.writestr(*parts.popitem())
    return new.getvalue(), shown


def _ods_per_cent(cell: re.Match[bytes]) -> bytes:
    text = _marked(cell[1].decode(), "%")
    return f'office:value-type="string" office:string-value="{text}"'.encode()


def _paths(parts: dict[str, bytes]) -> dict[str, str]:
    """Where each sheet of an .xlsx is."""
    if "xl/workbook.xml" not in parts:
        return {}
    links = {e.get("Id"): e.get("Target") for e in fromstring(parts["xl/_rels/workbook.xml.rels"])}
    return {
        sheet.get("name"): "xl/" + links[link].removeprefix("/").removeprefix("xl/")
        for sheet in fromstring(parts["xl/workbook.xml"]).iterfind(".//{*}sheet")
        for name, link in sheet.items()
        if name.endswith("}id")
    }


def _marks(styles: bytes) -> dict[bytes, str]:
    """The mark of each style that has one. Formats 9 and 10 are Excel's own per cents."""
    root = fromstring(styles)
    formats = {e.get("numFmtId"): e.get("formatCode") for e in root.iterfind("{*}numFmts/*")}
    formats = {"9": "%", "10": "%"} | formats
    marks = (_mark(formats.get(e.get("numFmtId"), "")) for e in root.iterfind("{*}cellXfs/*"))
    return {b"%d" % style: mark for style, mark in enumerate(marks) if mark}


def _new_sheet(xml: bytes, marks: dict[bytes, str], account: Account) -> tuple[bytes, Shown]:
    tag = found[1] if (found := re.search(rb"<(\w+:|)sheetData", xml)) else b""
    shown = Shown()
    # calamine holds the whole rectangle that the values span, however few they are.
    end = max(xml.rfind(b"</%bv>" % tag), xml.rfind(b"</%bis>" % tag), 0)
    last = re.search(rb' r="(\d+)', xml[xml.rfind(b"<%brow " % tag, 0, end) : end])
    far = set(re.findall(rb' r="([A-Z]{2,3})\d+"[^>/]*>(?!</)', xml)) or {b"H"}
    width = max(column_number(letters.decode()) for letters in far)
    check_cells(int(last[1]) * width if last else 0, account)
    for hidden in re.finditer(rb' hidden="(?:1|true)"', xml):
        element = xml[xml.rfind(b"<", 0, hidden.start()) : xml.find(b">", hidden.end())]
        said = {name: int(n) for name, n in re.findall(rb' (r|min|max)="(\d+)"', element)}
        shown.lines += [said[b"r"]] if b"r" in said else []
        shown.columns += range(said.get(b"min", 1) - 1, said.get(b"max", 0))
    odd = [rb'[^>]* s="(?:%b)"' % b"|".join(marks)] * bool(marks)
    odd += [rb'[^>]* t="e"'] * (b' t="e"' in xml)
    odd += [rb"[^>]*>\s*<%bf\b" % tag] * (b"<%bf>" % tag in xml or b"<%bf " % tag in xml)
    cell = rb"<%bc\b(?=%b)([^>]*)(?<!/)>(.*?)</%bc>" % (tag, b"|".join(odd), tag)
    return re.sub(cell, partial(_new_cell, marks), xml, flags=re.DOTALL) if odd else xml, shown


def _new_cell(marks: dict[bytes, str], cell: re.Match[bytes]) -> bytes:
    said = dict(re.findall(rb'(\w+)="([^"]*)"', cell[1]))
    text = found[1].decode() if (found := re.search(rb"[<:]v>([^<\s][^<]*)</", cell[2])) else ""
    holds, mark = said.get(b"t", b"n"), marks.get(said.get(b"s", b""))
    if holds == b"n" and not text and re.search(rb"[<:]f\b", cell[2]):
        text = UNSAVED
    elif holds == b"n" and text and mark:
        text = _marked(text, mark)
    elif holds != b"e":
        return cell[0]
    place = b' r="%b"' % said[b"r"] if b"r" in said else b""
    return b'<c%b t="str"><v>%b</v></c>' % (place, escape(text).encode())


def _old_sheets(content: bytes, titles: list[str], account: Account) -> dict[str, Shown]:
    import xlrd

    shown = {}
    with suppress(Exception):  # xlrd opens fewer files than calamine
        options = {"formatting_info": True, "on_demand": True, "ignore_workbook_corruption": True}
        book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), **options)
        marks = [_mark(book.format_map[xf.format_key].format_str or "") for xf in book.xf_list]
        for sheet in map(book.sheet_by_name, titles):
            lines = [at + 1 for at, row in sheet.rowinfo_map.items() if row.hidden]
            about = Shown(lines, [at for at, column in sheet.colinfo_map.items() if column.hidden])
            for line, row in enumerate(sheet.get_rows(), 1):
                for at, cell in enumerate(row):
                    if cell.ctype == xlrd.XL_CELL_ERROR:
                        text = xlrd.error_text_from_code[cell.value]
                    elif cell.ctype == xlrd.XL_CELL_NUMBER and marks[cell.xf_index]:
                        text = _marked(str(cell.value), marks[cell.xf_index])
                    else:
                        continue
                    about.cells.setdefault(line, {})[at] = text
            shown[sheet.name] = about
    if len(shown) < len(titles):
        account.note(
            tr("its hidden rows and per cents cannot be told; if it has any, save it as .xlsx")
        )
    return shown
