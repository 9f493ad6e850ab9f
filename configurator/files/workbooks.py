"""The extent and cell names of a workbook: what its reader would choke on, or pass over in silence."""

import re
import zipfile
from typing import IO
from xml.parsers import expat

from configurator.errors import ConfiguratorError

MAX_UNPACKED_BYTES = 1_000_000_000
MAX_CELLS = 50_000_000


def require_small(file: IO[bytes], name: str) -> None:
    """The reader holds a sheet as one rectangle, so a few far-flung cells can fill the memory."""
    with zipfile.ZipFile(file) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise ConfiguratorError(f"{name} unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB.")
        cells = 0
        for member in archive.namelist():
            if "worksheets/" not in member and member != "content.xml":
                continue
            with archive.open(member) as content:
                extents = _ods_extents(content) if member == "content.xml" else [_xlsx_extent(content)]
            for height, width in extents:
                if (cells := cells + height * width) > MAX_CELLS:
                    raise ConfiguratorError(
                        f"{name} has a sheet of {height} rows by {width} columns, past the limit of {MAX_CELLS} cells."
                    )


def _xlsx_extent(sheet: IO[bytes]) -> tuple[int, int]:
    height = width = 0
    tail = b""
    while block := sheet.read(1 << 22):
        block, tail = tail + block, block[-200:]
        if found := re.findall(rb' r="([A-Z]{1,3})([0-9]{1,10})"[^>/]*>', block):
            height = max(height, int(found[-1][1]))
            width = max(width, *(column_number(column.decode()) for column in dict(found)))
    return height, width


def _ods_extents(content: IO[bytes]) -> list[tuple[int, int]]:
    extents = [(0, 0)]
    row = column = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column
        if tag == "table:table":
            extents.append((row := 0, 0))
        elif tag == "table:table-row":
            row, column = row + int(attributes.get("table:number-rows-repeated", 1)), 0
        elif tag.endswith("table-cell"):
            column += int(attributes.get("table:number-columns-repeated", 1))
            if "office:value-type" in attributes:
                extents[-1] = (row, max(column, extents[-1][1]))

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.ParseFile(content)
    return extents


def require_no_error_cells(file: IO[bytes], name: str) -> None:
    """The reader gives #N/A and its like as empty cells, which in a table would mean "no figure"."""
    if zipfile.is_zipfile(file):
        with zipfile.ZipFile(file) as archive:
            for member in archive.namelist():
                if "worksheets/" in member and (cell := re.search(rb'<c r="(\w+)"[^>]* t="e"', archive.read(member))):
                    raise ConfiguratorError(f"{name} has a formula error in cell {cell[1].decode()}.")


def column_number(letters: str) -> int:
    """A is 1, AA is 27."""
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters.upper())))


def column_letters(number: int) -> str:
    return column_letters((number - 1) // 26) + chr(65 + (number - 1) % 26) if number else ""
