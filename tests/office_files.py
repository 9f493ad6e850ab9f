"""Writes one small made-up sheet in each format that offices have, with writers that share no code with our readers."""

import csv
import io
import quopri
import struct
import zipfile
from html import escape
from itertools import accumulate
from typing import NamedTuple

import openpyxl
import xlwt
from odf import number, opendocument, style, table, text
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font


class Number(NamedTuple):
    value: float
    format: str
    shown: str


class Tall(NamedTuple):
    """Merged with the cell below."""

    content: object


class Error(NamedTuple):
    shown: str = "#N/A"


class Struck(NamedTuple):
    """A cell, or a piece of a `Rich` text, that is struck out."""

    content: object


class Rich(tuple):
    """A text in pieces."""

    def runs(self):
        return [unstruck(piece) for piece in self]


class HiddenRow(list):
    pass


def unstruck(cell):
    return (cell.content, True) if isinstance(cell, Struck) else (cell, False)


def hidden_rows(rows):
    return [at for at, row in enumerate(rows) if isinstance(row, HiddenRow)]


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
        for at in hidden_rows(rows):
            sheet.row_dimensions[at + 1].hidden = True
        for at, column, cell, is_tall in cells_of(rows):
            cell, is_struck = unstruck(cell)
            if isinstance(cell, Rich):
                cell = CellRichText([TextBlock(InlineFont(strike=struck), piece) for piece, struck in cell.runs()])
            written = sheet.cell(at + 1, column + 1, cell[0] if isinstance(cell, Number | Error) else cell)
            if is_struck:
                written.font = Font(strike=True)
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
        for at in hidden_rows(rows):
            sheet.row(at).hidden = True
        for at, column, cell, is_tall in cells_of(rows):
            cell, is_struck = unstruck(cell)
            look = xlwt.easyxf(f"font: struck_out {is_struck}", cell.format if isinstance(cell, Number) else None)
            if isinstance(cell, Error):
                sheet.row(at).set_cell_error(column, 0x2A, look)
            elif isinstance(cell, Rich):
                runs = [(piece, xlwt.easyfont(f"struck_out {struck}")) for piece, struck in cell.runs()]
                sheet.write_rich_text(at, column, runs)
            else:
                sheet.write(at, column, cell.value if isinstance(cell, Number) else cell, look)
            if is_tall:
                sheet.merged_ranges.append((at, at + 1, column, column))
    return saved(book)


def as_ods(sheets, hidden=()):
    book = opendocument.OpenDocumentSpreadsheet()
    book.automaticstyles.addElement(unseen := style.Style(name="unseen", family="table"))
    unseen.addElement(style.TableProperties(display="false"))
    for name, family, place in [("Void", "table-cell", book.styles), ("T1", "text", book.automaticstyles)]:
        place.addElement(struck := style.Style(name=name, family=family))
        struck.addElement(style.TextProperties(textlinethroughstyle="solid"))
    book.automaticstyles.addElement(style.Style(name="struck", family="table-cell", parentstylename="Void"))
    for name, rows in sheets.items():
        sheet = table.Table(name=name, **({"stylename": "unseen"} if name in hidden else {}))
        for row in rows:
            sheet.addElement(line := table.TableRow(visibility="filter" if isinstance(row, HiddenRow) else "visible"))
            for cell in row or [None]:
                line.addElement(_ods_cell(book, cell))
        book.spreadsheet.addElement(sheet)
    return saved(book)


def _ods_number_style(book, code, parent):
    """Knows only formats such as `000`, `0.00` and `0.0%`."""
    name = f"N{len(book.automaticstyles.childNodes)}"
    whole, _, decimals = code.rstrip("%").partition(".")
    data = number.PercentageStyle(name=name) if "%" in code else number.NumberStyle(name=name)
    data.addElement(number.Number(minintegerdigits=whole.count("0"), decimalplaces=len(decimals)))
    data.addElement(number.Text(text="%" * ("%" in code)))
    book.automaticstyles.addElement(data)
    book.automaticstyles.addElement(
        style.Style(name=f"ce{name}", family="table-cell", datastylename=name, parentstylename=parent)
    )
    return f"ce{name}"


def _ods_cell(book, cell):
    more = {}
    if isinstance(cell, Tall):
        cell, more = cell.content, {"numberrowsspanned": 2}
    if isinstance(cell, Struck):
        cell, more = cell.content, more | {"stylename": "struck"}
    if cell is None:
        return table.TableCell()
    if isinstance(cell, int | float):
        cell = Number(cell, "", str(cell))
    if isinstance(cell, Number) and cell.format:
        more["stylename"] = _ods_number_style(book, cell.format, more.get("stylename", "Default"))
    if isinstance(cell, Number):
        more |= {"valuetype": "percentage" if "%" in cell.format else "float", "value": cell.value}
    elif isinstance(cell, Error):
        more |= {"valuetype": "string", "stringvalue": "", "formula": "of:=NA()"}
    else:
        more |= {"valuetype": "string"}
    written = table.TableCell(**more)
    if isinstance(cell, Rich):
        written.addElement(paragraph := text.P())
        for piece, is_struck in cell.runs():
            paragraph.addElement(text.Span(text=piece, **({"stylename": "T1"} if is_struck else {})))
        return written
    # As a German user's program shows it.
    shown = cell.shown.replace(".", ",") if isinstance(cell, Number) else getattr(cell, "shown", cell)
    written.addElement(text.P(text=shown))
    return written


def as_xml_2003(sheets, hidden=()):
    styles, body = [], ""
    for name, rows in sheets.items():
        body += f'<Worksheet ss:Name="{name}"><Table>'
        for row in rows:
            body += '<Row ss:Hidden="1">' if isinstance(row, HiddenRow) else "<Row>"
            for _, column, cell, is_tall in cells_of([row]):
                cell, is_struck = unstruck(cell)
                more = ' ss:MergeDown="1"' if is_tall else ""
                kind = {Error: "Error", str: "String", Rich: "String"}.get(type(cell), "Number")
                look = f'<NumberFormat ss:Format="{escape(cell.format)}"/>' if isinstance(cell, Number) else ""
                if look := '<Font ss:StrikeThrough="1"/>' * is_struck + look:
                    more += f' ss:StyleID="s{len(styles)}"'
                    styles.append(f'<Style ss:ID="s{len(styles)}">{look}</Style>')
                content = _markup(cell[0] if isinstance(cell, Number | Error) else cell)
                body += f'<Cell ss:Index="{column + 1}"{more}><Data ss:Type="{kind}">{content}</Data></Cell>'
            body += "</Row>"
        options = "<WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions>" if name in hidden else ""
        body += f"</Table>{options}</Worksheet>"
    space = '"urn:schemas-microsoft-com:office:spreadsheet"'
    head = f'<?xml version="1.0"?>\n<Workbook xmlns={space} xmlns:ss={space}>'
    return f"{head}<Styles>{''.join(styles)}</Styles>{body}</Workbook>".encode()


def _markup(cell):
    if isinstance(cell, Rich):
        return "".join(map(_markup, cell))
    return f"<S>{_markup(cell.content)}</S>" if isinstance(cell, Struck) else escape(str(cell))


def _record(kind, data=b""):
    def packed(value):
        return bytes([value]) if value < 128 else bytes([value & 127 | 128, value >> 7])

    return packed(kind) + packed(len(data)) + data


def _wide(content):
    return struct.pack("<I", len(content)) + content.encode("utf-16-le")


def _xlsb_rich(cell):
    starts = accumulate((len(piece) for piece, _ in cell.runs()), initial=0)
    runs = [struct.pack("<HH", start, is_struck) for start, (_, is_struck) in zip(starts, cell.runs(), strict=False)]
    return b"\1" + _wide("".join(piece for piece, _ in cell.runs())) + struct.pack("<I", len(runs)) + b"".join(runs)


def _xlsb_sheet(rows, formats, strings):
    """Each format has two styles, of which the second is struck out."""
    data = _record(129) + _record(148, struct.pack("<4I", 0, len(rows) - 1, 0, max(map(len, rows)) - 1)) + _record(145)
    merged = b""
    for at, row in enumerate(rows):
        data += _record(0, struct.pack("<IIHBBBI", at, 0, 300, 0, 0x10 * isinstance(row, HiddenRow), 0, 0))
        for _, column, cell, is_tall in cells_of([row]):
            cell, is_struck = unstruck(cell)
            if isinstance(cell, Number):
                formats.append(cell.format)
                data += _record(5, struct.pack("<IId", column, 2 * len(formats) + is_struck, cell.value))
            elif isinstance(cell, Error):
                data += _record(3, struct.pack("<IIB", column, is_struck, 0x2A))
            elif isinstance(cell, Rich):
                data += _record(7, struct.pack("<III", column, is_struck, len(strings)))
                strings.append(_record(19, _xlsb_rich(cell)))
            elif isinstance(cell, str):
                data += _record(6, struct.pack("<II", column, is_struck) + _wide(cell))
            else:
                data += _record(5, struct.pack("<IId", column, is_struck, cell))
            merged += _record(176, struct.pack("<4I", at, at + 1, column, column)) * is_tall
    return data + _record(146) + merged + _record(130)


def as_xlsb(sheets, hidden=()):
    """After a chart sheet."""
    formats, strings = [], []
    parts = {"xl/chartsheets/sheet1.bin": _record(129) + _record(130)}
    relations = [("chartsheet", "chartsheets/sheet1.bin")]
    listed = _record(156, struct.pack("<II", 0, 1) + _wide("r0") + _wide("Chart"))
    for at, (name, rows) in enumerate(sheets.items(), 1):
        parts[f"xl/worksheets/sheet{at}.bin"] = _xlsb_sheet(rows, formats, strings)
        relations.append(("worksheet", f"worksheets/sheet{at}.bin"))
        listed += _record(156, struct.pack("<II", name in hidden, at + 1) + _wide(f"r{at}") + _wide(name))
    ending = _record(144) + _record(157, bytes(26)) + _record(132)
    parts["xl/workbook.bin"] = _record(131) + _record(143) + listed + ending
    codes = b"".join(_record(44, struct.pack("<H", 164 + at) + _wide(code)) for at, code in enumerate(formats))
    numbers = [0, *range(164, 164 + len(formats))]
    styles = [_record(47, struct.pack("<HHH8xH", 0, each, font, 3)) for each in numbers for font in (0, 1)]
    fonts = [_record(43, struct.pack("<HHH15x", 220, flags, 400) + _wide("Arial")) for flags in (0, 8)]
    lists = [(615, codes, len(formats)), (611, b"".join(fonts), 2), (617, b"".join(styles), len(styles))]
    listings = (_record(kind, struct.pack("<I", count)) + items + _record(kind + 1) for kind, items, count in lists)
    parts["xl/styles.bin"] = _record(278) + b"".join(listings) + _record(279)
    counts = struct.pack("<II", len(strings), len(strings))
    parts["xl/sharedStrings.bin"] = _record(159, counts) + b"".join(strings) + _record(160)
    relations += [("styles", "styles.bin"), ("sharedStrings", "sharedStrings.bin")]
    parts["xl/_rels/workbook.bin.rels"] = _relations(relations)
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
    starts = ('<tr style="display:none">' if isinstance(row, HiddenRow) else "<tr>" for row in rows)
    lines = (
        start + "".join(f"<td>{_markup(cell) or '&nbsp;'}" for cell in row)
        for start, row in zip(starts, rows, strict=True)
    )
    return f"<html><head><style>td {{}}</style></head><body><table>{''.join(lines)}</table>".encode()


def as_mhtml(rows):
    head = 'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="cut"\n\n--cut\n'
    part = 'Content-Transfer-Encoding: quoted-printable\nContent-Type: text/html; charset="utf-8"\n\n'
    return (head + part).encode() + quopri.encodestring(as_html(rows)) + b"\n--cut--\n"


def as_lined_up(rows, edge="", gap="  "):
    widths = [max(len(row[at]) for row in rows if at < len(row)) for at in range(max(map(len, rows)))]
    lines = (gap.join(cell.ljust(width) for cell, width in zip(row, widths, strict=False)) for row in rows)
    return "".join(f"{edge}{line}{edge}\r\n" for line in lines).encode()
