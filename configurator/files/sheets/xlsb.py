"""Finds the number formats, errors, formulas and merged cells of a binary workbook."""

import struct
import zipfile
from collections.abc import Iterator
from enum import IntEnum

from configurator.files.sheets import packages
from configurator.files.sheets.cells import Area
from configurator.files.sheets.details import ERROR_NUMBERS, Details, Mark
from configurator.files.sheets.number_formats import BUILT_IN


class _Record(IntEnum):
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


def details(archive: zipfile.ZipFile) -> dict[str, Details]:
    book = packages.main_part(archive)
    styles = packages.related(archive, book, "styles")
    formats = _formats(archive.read(styles)) if styles else {}
    related = packages.relations(archive, book)
    found = {}
    for kind, data in _records(archive.read(book)):
        if kind != _Record.SHEET:
            continue
        relation, after = _text(data, 8)
        if relation in related and related[relation].kind == "worksheet":
            found[_text(data, after)[0]] = _scan(archive.read(related[relation].part), formats)
    return found


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(part):
        kind, at = _packed_number(part, at)
        size, at = _packed_number(part, at)
        yield kind, part[at : at + size]
        at += size


def _packed_number(part: bytes, start: int) -> tuple[int, int]:
    """Reads a variable-length integer of seven bits a byte. Returns it with the offset after it."""
    number = 0
    for place in range(4):
        byte = part[start + place]
        number |= (byte & 0x7F) << 7 * place
        if byte < 0x80:
            break
    return number, start + place + 1


def _text(data: bytes, start: int) -> tuple[str, int]:
    (length,) = struct.unpack_from("<I", data, start)
    end = start + 4 + (0 if length == _NO_TEXT else 2 * length)
    return data[start + 4 : end].decode("utf-16-le", "replace"), end


def _formats(styles: bytes) -> dict[int, str]:
    codes = dict(BUILT_IN)
    numbers: list[int] = []
    for kind, data in _records(styles):
        if kind == _Record.FORMAT:
            codes[struct.unpack_from("<H", data)[0]] = _text(data, 2)[0]
        elif kind == _Record.CELL_STYLES:
            # Those before were the named styles.
            numbers = []
        elif kind == _Record.STYLE:
            numbers += struct.unpack_from("<H", data, 2)
    return {at: codes.get(number, "") for at, number in enumerate(numbers)}


def _scan(part: bytes, formats: dict[int, str]) -> Details:
    found = Details()
    row = column = 0
    for kind, data in _records(part):
        if _Record.FIRST_SHORT <= kind <= _Record.LAST_SHORT:
            # The same cells, for the column after the last.
            kind, data = kind - _Record.FIRST_SHORT + _Record.BLANK, struct.pack("<I", column + 1) + data
        if kind == _Record.ROW:
            (row,) = struct.unpack_from("<I", data)
            column = -1
        elif kind == _Record.BLANK:
            (column,) = struct.unpack_from("<I", data)
        elif _Record.FIRST_CELL <= kind <= _Record.FORMULA_ERROR:
            column, style = struct.unpack_from("<II", data)
            formula = "" if kind >= _Record.FIRST_FORMULA else None
            error = ERROR_NUMBERS.get(data[8], "#N/A") if kind in (_Record.ERROR, _Record.FORMULA_ERROR) else ""
            found.add_cell(row, column, Mark(formats.get(style & _STYLE_BITS, ""), formula, error))
        elif kind == _Record.MERGED:
            top, bottom, left, right = struct.unpack_from("<4I", data)
            found.merged.append(Area(top, left, bottom, right))
        elif kind == _Record.COLUMNS and data[16] & 1:
            found.hide_columns(*struct.unpack_from("<II", data))
    return found
