"""Finds the number formats, fonts, errors, formulas, hidden rows and merged cells of a binary workbook."""

import struct
import zipfile
from collections.abc import Iterator
from enum import IntEnum

from configurator.files.sheets import packages
from configurator.files.sheets.cells import Area
from configurator.files.sheets.metadata import ERROR_NUMBERS, CellMetadata, SheetMetadata
from configurator.files.sheets.number_formats import BUILT_IN
from configurator.files.sheets.rich_text import TextRun, split_runs


class _XlsbRecordType(IntEnum):
    ROW = 0
    BLANK = 1
    FIRST_CELL = 2
    ERROR = 3
    SHARED_TEXT = 7
    FIRST_FORMULA = 8
    FORMULA_ERROR = 11
    FIRST_SHORT = 12
    LAST_SHORT = 18
    STRING = 19
    FONT = 43
    FORMAT = 44
    STYLE = 47
    COLUMNS = 60
    RICH_TEXT = 62
    SHEET = 156
    MERGED = 176
    CELL_STYLES = 617


_STYLE_BITS = 0xFFFFFF
_NO_TEXT = 0xFFFFFFFF
_STRUCK_FONT_BIT = 0x08
_HIDDEN_ROW_BIT = 0x10
_SUPERSCRIPT = 1


def read_metadata(archive: zipfile.ZipFile) -> dict[str, SheetMetadata]:
    book = packages.main_part(archive)
    styles, fonts = _styles(_related_part(archive, book, "styles"))
    has_marks = any(font.is_struck or font.is_raised for font in fonts)
    records = _records(_related_part(archive, book, "sharedStrings") if has_marks else b"")
    strings = [data for kind, data in records if kind == _XlsbRecordType.STRING]
    rich = {at: _read_runs(data, fonts) for at, data in enumerate(strings) if data[0] & 1}
    related = packages.relations(archive, book)
    found = {}
    for kind, data in _records(archive.read(book)):
        if kind != _XlsbRecordType.SHEET:
            continue
        relation, after = _read_text(data, 8)
        if relation in related and related[relation].kind == "worksheet":
            found[_read_text(data, after)[0]] = _scan(archive.read(related[relation].part), styles, fonts, rich)
    return found


def _related_part(archive: zipfile.ZipFile, book: str, kind: str) -> bytes:
    part = packages.related(archive, book, kind)
    return archive.read(part) if part and part in archive.namelist() else b""


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(part):
        kind, at = _read_varint(part, at)
        size, at = _read_varint(part, at)
        yield kind, part[at : at + size]
        at += size


def _read_varint(part: bytes, start: int) -> tuple[int, int]:
    """Reads a variable-length integer of seven bits a byte. Returns it with the offset after it."""
    number = 0
    for place in range(4):
        byte = part[start + place]
        number |= (byte & 0x7F) << 7 * place
        if byte < 0x80:
            break
    return number, start + place + 1


def _read_text(data: bytes, start: int) -> tuple[str, int]:
    (length,) = struct.unpack_from("<I", data, start)
    end = start + 4 + (0 if length == _NO_TEXT else 2 * length)
    return data[start + 4 : end].decode("utf-16-le", "replace"), end


def _read_runs(data: bytes, fonts: list[TextRun]) -> list[TextRun]:
    """Reads a RichStr structure of [MS-XLSB]. Its first bit tells whether the fonts follow the text."""
    text, end = _read_text(data, 1)
    count = struct.unpack_from("<I", data, end)[0] if data[0] & 1 else 0
    starts = struct.iter_unpack("<HH", data[end + 4 : end + 4 + 4 * count])
    return split_runs(text, [(start, fonts[font]) for start, font in starts])


def _styles(styles: bytes) -> tuple[dict[int, CellMetadata], list[TextRun]]:
    """Returns the cell styles by their index, and the fonts."""
    codes = dict(BUILT_IN)
    fonts: list[TextRun] = []
    found: list[CellMetadata] = []
    for kind, data in _records(styles):
        if kind == _XlsbRecordType.FORMAT:
            codes[struct.unpack_from("<H", data)[0]] = _read_text(data, 2)[0]
        elif kind == _XlsbRecordType.FONT:
            fonts.append(TextRun("", bool(data[2] & _STRUCK_FONT_BIT), data[6] == _SUPERSCRIPT))
        elif kind == _XlsbRecordType.CELL_STYLES:
            # Those before were the named styles.
            found = []
        elif kind == _XlsbRecordType.STYLE:
            number, font = struct.unpack_from("<HH", data, 2)
            is_struck = font < len(fonts) and bool(fonts[font].is_struck)
            found.append(CellMetadata(codes.get(number, ""), is_struck=is_struck))
    return dict(enumerate(found)), fonts


def _scan(
    part: bytes, styles: dict[int, CellMetadata], fonts: list[TextRun], rich: dict[int, list[TextRun]]
) -> SheetMetadata:
    found = SheetMetadata()
    plain = CellMetadata()
    row = column = 0
    for kind, data in _records(part):
        if _XlsbRecordType.FIRST_SHORT <= kind <= _XlsbRecordType.LAST_SHORT:
            # The same cells, for the column after the last.
            kind, data = (
                kind - _XlsbRecordType.FIRST_SHORT + _XlsbRecordType.BLANK,
                struct.pack("<I", column + 1) + data,
            )
        if kind == _XlsbRecordType.ROW:
            (row,) = struct.unpack_from("<I", data)
            column = -1
            if data[11] & _HIDDEN_ROW_BIT:
                found.hidden_rows.append(range(row, row + 1))
        elif kind == _XlsbRecordType.BLANK:
            (column,) = struct.unpack_from("<I", data)
        elif _XlsbRecordType.FIRST_CELL <= kind <= _XlsbRecordType.FORMULA_ERROR or kind == _XlsbRecordType.RICH_TEXT:
            column, style = struct.unpack_from("<II", data)
            meta = styles.get(style & _STYLE_BITS, plain)
            if kind == _XlsbRecordType.RICH_TEXT:
                meta = meta._replace(runs=_read_runs(data[8:], fonts))
            elif kind >= _XlsbRecordType.FIRST_FORMULA:
                meta = meta._replace(formula="")
            elif rich and kind == _XlsbRecordType.SHARED_TEXT:
                meta = meta._replace(runs=rich.get(struct.unpack_from("<I", data, 8)[0], ()))
            if kind in (_XlsbRecordType.ERROR, _XlsbRecordType.FORMULA_ERROR):
                meta = meta._replace(error=ERROR_NUMBERS.get(data[8], "#N/A"))
            found.add_cell(row, column, meta)
        elif kind == _XlsbRecordType.MERGED:
            top, bottom, left, right = struct.unpack_from("<4I", data)
            found.merged.append(Area(top, left, bottom, right))
        elif kind == _XlsbRecordType.COLUMNS and data[16] & 1:
            found.hide_columns(*struct.unpack_from("<II", data))
    return found
