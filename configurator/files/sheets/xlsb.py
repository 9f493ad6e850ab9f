"""Finds the number formats, errors, formulas and merged cells of a binary workbook."""

import struct
import zipfile
from collections.abc import Iterator
from enum import IntEnum

from configurator.files.sheets import packages
from configurator.files.sheets.cells import Area
from configurator.files.sheets.metadata import ERROR_NUMBERS, CellMetadata, SheetMetadata
from configurator.files.sheets.number_formats import BUILT_IN


class _XlsbRecordType(IntEnum):
    ROW = 0
    BLANK = 1
    FIRST_CELL = 2
    ERROR = 3
    FIRST_FORMULA = 8
    FORMULA_ERROR = 11
    FIRST_SHORT = 12
    LAST_SHORT = 18
    FORMAT = 44
    STYLE = 47
    COLUMNS = 60
    SHEET = 156
    MERGED = 176
    CELL_STYLES = 617


_STYLE_BITS = 0xFFFFFF
_NO_TEXT = 0xFFFFFFFF


def read_metadata(archive: zipfile.ZipFile) -> dict[str, SheetMetadata]:
    book = packages.main_part(archive)
    styles = packages.related(archive, book, "styles")
    formats = _formats(archive.read(styles)) if styles else {}
    related = packages.relations(archive, book)
    found = {}
    for kind, data in _records(archive.read(book)):
        if kind != _XlsbRecordType.SHEET:
            continue
        relation, after = _read_text(data, 8)
        if relation in related and related[relation].kind == "worksheet":
            found[_read_text(data, after)[0]] = _scan(archive.read(related[relation].part), formats)
    return found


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


def _formats(styles: bytes) -> dict[int, str]:
    codes = dict(BUILT_IN)
    numbers: list[int] = []
    for kind, data in _records(styles):
        if kind == _XlsbRecordType.FORMAT:
            codes[struct.unpack_from("<H", data)[0]] = _read_text(data, 2)[0]
        elif kind == _XlsbRecordType.CELL_STYLES:
            # Those before were the named styles.
            numbers = []
        elif kind == _XlsbRecordType.STYLE:
            numbers += struct.unpack_from("<H", data, 2)
    return {at: codes.get(number, "") for at, number in enumerate(numbers)}


def _scan(part: bytes, formats: dict[int, str]) -> SheetMetadata:
    found = SheetMetadata()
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
        elif kind == _XlsbRecordType.BLANK:
            (column,) = struct.unpack_from("<I", data)
        elif _XlsbRecordType.FIRST_CELL <= kind <= _XlsbRecordType.FORMULA_ERROR:
            column, style = struct.unpack_from("<II", data)
            formula = "" if kind >= _XlsbRecordType.FIRST_FORMULA else None
            error = (
                ERROR_NUMBERS.get(data[8], "#N/A")
                if kind in (_XlsbRecordType.ERROR, _XlsbRecordType.FORMULA_ERROR)
                else ""
            )
            found.add_cell(row, column, CellMetadata(formats.get(style & _STYLE_BITS, ""), formula, error))
        elif kind == _XlsbRecordType.MERGED:
            top, bottom, left, right = struct.unpack_from("<4I", data)
            found.merged.append(Area(top, left, bottom, right))
        elif kind == _XlsbRecordType.COLUMNS and data[16] & 1:
            found.hide_columns(*struct.unpack_from("<II", data))
    return found
