"""Streams a table of millions of rows into an xlsx workbook.

XlsxWriter takes a call for each cell, which is too slow, so it only makes a template. The rows are written as XML and
spliced into that.
"""

import io
import sys
import tempfile
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from typing import IO, Any

from configurator.files import writers
from configurator.files.sheets.cells import column_letters
from configurator.files.sheets.splicing import XmlNode, parse_tree, splice
from configurator.files.text import Replacement, read_blocks

_ROW_NUMBER = "\0"
"""This placeholder stands for the row number in a cell's address. No text in XML holds this character."""
_TEMPLATE_BYTES = 1 << 20
"""More than a sheet's XML takes without its rows."""
_COMPRESSION = 4
"""This level packs nearly as well as the usual 6, in half the time."""


@dataclass
class _SpooledSheet:
    rows: IO[bytes]
    """A temporary file with the XML of the rows below the header."""
    last_row: int = 1


class LongTable:
    """Rows that do not fit on one sheet continue on the next, under the same header."""

    def __init__(self, title: str, header: Sequence[str], widths: Sequence[int]) -> None:
        self._title = title
        self._header = header
        self._widths = widths
        sample = _sample_row(parse_tree(self._build_template(1).read(_sheet_part(1))))
        self._text_style = sample.children[0].attributes["s"]

    def cell(self, column: int, value: Any) -> str:
        if value is None or value == "":
            return ""
        address = f"{column_letters(column + 1)}{_ROW_NUMBER}"
        if not isinstance(value, str) and abs(value) < sys.float_info.max:
            return f'<c r="{address}"><v>{value}</v></c>'
        content = f'<is><t xml:space="preserve">{writers.cell_xml(str(value))}</t></is>'
        return f'<c r="{address}" s="{self._text_style}" t="inlineStr">{content}</c>'

    def chunks(self, batches: Iterable[Iterable[str]]) -> Iterator[bytes]:
        """Yields the workbook's bytes, with empty chunks in between so that a caller can stop the work.

        Each row of a batch is the joined results of `cell`.
        """
        with ExitStack() as scratch:
            sheets = [_SpooledSheet(scratch.enter_context(tempfile.TemporaryFile()))]
            for rows in batches:
                for cells in rows:
                    if sheets[-1].last_row == writers.SHEET_ROWS:
                        sheets.append(_SpooledSheet(scratch.enter_context(tempfile.TemporaryFile())))
                    _add_row(sheets[-1], cells)
                yield b""
            file = scratch.enter_context(tempfile.TemporaryFile())
            yield from self._pack(sheets, file)
            yield from read_blocks(file)

    def _build_template(self, sheets: int) -> zipfile.ZipFile:
        """Builds the workbook with one sample row in place of each sheet's rows."""
        file = io.BytesIO()
        with writers.workbook(file) as book:
            for _ in range(sheets):
                book.start(self._title, self._widths)
                book.header(self._header)
                book.row(["sample"])
        return zipfile.ZipFile(file)

    def _pack(self, sheets: list[_SpooledSheet], file: IO[bytes]) -> Iterator[bytes]:
        template = self._build_template(len(sheets))
        by_part = {_sheet_part(number): sheet for number, sheet in enumerate(sheets, 1)}
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=_COMPRESSION) as archive:
            for part in template.namelist():
                if part not in by_part:
                    archive.writestr(part, template.read(part))
                    continue
                is_huge = by_part[part].rows.tell() + _TEMPLATE_BYTES > zipfile.ZIP64_LIMIT
                with archive.open(part, "w", force_zip64=is_huge) as member:
                    for chunk in self._fill_template(template.read(part), by_part[part]):
                        member.write(chunk)
                        yield b""

    def _fill_template(self, template: bytes, sheet: _SpooledSheet) -> Iterator[bytes]:
        root = parse_tree(template)
        sample, dimension = _sample_row(root), root.child("dimension")
        assert dimension
        extent = f'<dimension ref="A1:{column_letters(len(self._header))}{sheet.last_row}"/>'
        yield from splice(template[: sample.start], [Replacement(dimension.start, dimension.end, extent)])
        yield from read_blocks(sheet.rows)
        yield template[sample.end :]


def _add_row(sheet: _SpooledSheet, cells: str) -> None:
    sheet.last_row += 1
    number = str(sheet.last_row)
    sheet.rows.write(f'<row r="{number}">{cells.replace(_ROW_NUMBER, number)}</row>'.encode())


def _sheet_part(sheet: int) -> str:
    return f"xl/worksheets/sheet{sheet}.xml"


def _sample_row(sheet: XmlNode) -> XmlNode:
    rows = sheet.child("sheetData")
    assert rows
    return rows.children[-1]
