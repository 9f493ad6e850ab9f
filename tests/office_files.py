"""Writes one small made-up sheet in each format that offices have, with writers that share no code with our readers."""

import csv
import io
import quopri
import struct
import zipfile
from html import escape
from typing import NamedTuple

import openpyxl
import xlwt
from odf import opendocument, table, text


class Number(NamedTuple):
    value: float
    format: str
    shown: str


class Tall(NamedTuple):
    """Merged with the cell below."""

    content: object


class Error(NamedTuple):
    shown: str = "#N/A"


def saved(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


def cells_of(rows):
    for at, row in enumerate(rows):
        for column, cell in enumerate(row):
            is_tall = isinstance(cell, Tall)
            if cell is not None:
                yield at, column, cell.content if is_tall else cell, is_tall


def as_csv(rows, separator=";", encoding="utf-8", start=""):
    file = io.StringIO()
    csv.writer(file, delimiter=separator).writerows(rows)
    return (start + file.getvalue()).encode(encoding)


def xlsx_book(sheets, hidden=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for at, column, cell, is_tall in cells_of(rows):
            written = sheet.cell(at + 1, column + 1, cell[0] if isinstance(cell, Number | Error) else cell)
            if isinstance(cell, Number):
                written.number_format = cell.format
            if is_tall:
                sheet.merge_cells(start_row=at + 1, end_row=at + 2, start_column=column + 1, end_column=column + 1)
    return book


def as_xlsx(sheets, hidden=()):
    return saved(xlsx_book(sheets, hidden))


def as_xls(sheets, hidden=()):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        sheet.visibility = int(name in hidden)
        for at, column, cell, is_tall in cells_of(rows):
            if isinstance(cell, Error):
                sheet.row(at).set_cell_error(column, 0x2A)
            elif isinstance(cell, Number):
                sheet.write(at, column, cell.value, xlwt.easyxf(num_format_str=cell.format))
            else:
                sheet.write(at, column, cell)
            if is_tall:
                sheet.merged_ranges.append((at, at + 1, column, column))
    return saved(book)


def as_ods(sheets, hidden=()):
    from odf.style import Style, TableProperties

    book = opendocument.OpenDocumentSpreadsheet()
    book.automaticstyles.addElement(style := Style(name="unseen", family="table"))
    style.addElement(TableProperties(display="false"))
    for name, rows in sheets.items():
        sheet = table.Table(name=name, **({"stylename": "unseen"} if name in hidden else {}))
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for cell in row or [None]:
                line.addElement(_ods_cell(cell))
        book.spreadsheet.addElement(sheet)
    return saved(book)


def _ods_cell(cell):
    more = {}
    if isinstance(cell, Tall):
        cell, more = cell.content, {"numberrowsspanned": 2}
    if cell is None:
        return table.TableCell()
    if isinstance(cell, int | float):
        cell = Number(cell, "", str(cell))
    if isinstance(cell, Number):
        more |= {"valuetype": "percentage" if "%" in cell.format else "float", "value": cell.value}
    elif isinstance(cell, Error):
        more |= {"valuetype": "string", "stringvalue": "", "formula": "of:=NA()"}
    else:
        more |= {"valuetype": "string"}
    written = table.TableCell(**more)
    # As a German user's program shows it.
    shown = cell.shown.replace(".", ",") if isinstance(cell, Number) else getattr(cell, "shown", cell)
    written.addElement(text.P(text=shown))
    return written


def as_xml_2003(sheets, hidden=()):
    styles, body = [], ""
    for name, rows in sheets.items():
        body += f'<Worksheet ss:Name="{name}"><Table>'
        for row in rows:
            body += "<Row>"
            for _, column, cell, is_tall in cells_of([row]):
                more = ' ss:MergeDown="1"' if is_tall else ""
                kind = {Error: "Error", str: "String"}.get(type(cell), "Number")
                if isinstance(cell, Number):
                    more += f' ss:StyleID="s{len(styles)}"'
                    styles.append(
                        f'<Style ss:ID="s{len(styles)}"><NumberFormat ss:Format="{escape(cell.format)}"/></Style>'
                    )
                content = escape(str(cell[0] if isinstance(cell, tuple) else cell))
                body += f'<Cell ss:Index="{column + 1}"{more}><Data ss:Type="{kind}">{content}</Data></Cell>'
            body += "</Row>"
        options = "<WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions>" if name in hidden else ""
        body += f"</Table>{options}</Worksheet>"
    space = '"urn:schemas-microsoft-com:office:spreadsheet"'
    head = f'<?xml version="1.0"?>\n<Workbook xmlns={space} xmlns:ss={space}>'
    return f"{head}<Styles>{''.join(styles)}</Styles>{body}</Workbook>".encode()


def _record(kind, data=b""):
    def packed(number):
        return bytes([number]) if number < 128 else bytes([number & 127 | 128, number >> 7])

    return packed(kind) + packed(len(data)) + data


def _wide(content):
    return struct.pack("<I", len(content)) + content.encode("utf-16-le")


def _xlsb_sheet(rows, formats):
    data = _record(129) + _record(148, struct.pack("<4I", 0, len(rows) - 1, 0, max(map(len, rows)) - 1)) + _record(145)
    merged = b""
    for at, row in enumerate(rows):
        data += _record(0, struct.pack("<IIHHBI", at, 0, 300, 0, 0, 0))
        for _, column, cell, is_tall in cells_of([row]):
            if isinstance(cell, Number):
                formats.append(cell.format)
                data += _record(5, struct.pack("<IId", column, len(formats), cell.value))
            elif isinstance(cell, Error):
                data += _record(3, struct.pack("<IIB", column, 0, 0x2A))
            elif isinstance(cell, str):
                data += _record(6, struct.pack("<II", column, 0) + _wide(cell))
            else:
                data += _record(5, struct.pack("<IId", column, 0, cell))
            merged += _record(176, struct.pack("<4I", at, at + 1, column, column)) * is_tall
    return data + _record(146) + merged + _record(130)


def as_xlsb(sheets, hidden=()):
    """After a chart sheet."""
    formats = []
    parts = {"xl/chartsheets/sheet1.bin": _record(129) + _record(130)}
    relations = [("chartsheet", "chartsheets/sheet1.bin")]
    listed = _record(156, struct.pack("<II", 0, 1) + _wide("r0") + _wide("Chart"))
    for at, (name, rows) in enumerate(sheets.items(), 1):
        parts[f"xl/worksheets/sheet{at}.bin"] = _xlsb_sheet(rows, formats)
        relations.append(("worksheet", f"worksheets/sheet{at}.bin"))
        listed += _record(156, struct.pack("<II", name in hidden, at + 1) + _wide(f"r{at}") + _wide(name))
    ending = _record(144) + _record(157, bytes(26)) + _record(132)
    parts["xl/workbook.bin"] = _record(131) + _record(143) + listed + ending
    codes = b"".join(_record(44, struct.pack("<H", 164 + at) + _wide(code)) for at, code in enumerate(formats))
    styles = b"".join(_record(47, struct.pack("<HH12x", 0, each)) for each in [0, *range(164, 164 + len(formats))])
    count = len(formats)
    parts["xl/styles.bin"] = (
        _record(615, struct.pack("<I", count)) + codes + _record(616) + _record(617, struct.pack("<I", count + 1))
    ) + (styles + _record(618))
    parts["xl/_rels/workbook.bin.rels"] = _relations([*relations, ("styles", "styles.bin")])
    parts["_rels/.rels"] = _relations([("officeDocument", "xl/workbook.bin")])
    return zipped(parts)


def _relations(targets):
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    lines = (f'<Relationship Id="r{at}" Type="{kinds}/{kind}" Target="{to}"/>' for at, (kind, to) in enumerate(targets))
    return f"<Relationships>{''.join(lines)}</Relationships>"


def zipped(parts):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


WORKBOOKS = {"xlsx": as_xlsx, "xls": as_xls, "ods": as_ods, "xlsb": as_xlsb, "xml": as_xml_2003}


def as_html(rows):
    lines = ("<tr>" + "".join(f"<td>{escape(cell) or '&nbsp;'}" for cell in row) for row in rows)
    return f"<html><head><style>td {{}}</style></head><body><table>{''.join(lines)}</table>".encode()


def as_mhtml(rows):
    head = 'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="cut"\n\n--cut\n'
    part = 'Content-Transfer-Encoding: quoted-printable\nContent-Type: text/html; charset="utf-8"\n\n'
    return (head + part).encode() + quopri.encodestring(as_html(rows)) + b"\n--cut--\n"


def as_lined_up(rows, edge="", gap="  "):
    widths = [max(len(row[at]) for row in rows if at < len(row)) for at in range(max(map(len, rows)))]
    lines = (gap.join(cell.ljust(width) for cell, width in zip(row, widths, strict=False)) for row in rows)
    return "".join(f"{edge}{line}{edge}\r\n" for line in lines).encode()
