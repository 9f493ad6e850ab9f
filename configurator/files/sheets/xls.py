"""Finds the number formats, errors and merged cells of an Excel 97 workbook."""

import io
from typing import Any

import xlrd

from configurator.files.sheets.cells import Area, append_superscript
from configurator.files.sheets.metadata import ERROR_NUMBERS, CellMetadata, SheetMetadata

_SUPERSCRIPT = 1


def read_metadata(data: bytes) -> dict[str, SheetMetadata]:
    book = xlrd.open_workbook(
        file_contents=data,
        formatting_info=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,
        logfile=io.StringIO(),
    )
    codes = {key: each.format_str for key, each in book.format_map.items() if key}
    formats = [codes.get(style.format_key) or "" for style in book.xf_list]
    return {sheet.name: _scan(sheet, dict(enumerate(formats))) for sheet in book.sheets()}


def _scan(sheet: Any, formats: dict[int, str]) -> SheetMetadata:
    found = SheetMetadata()
    for row in range(sheet.nrows):
        for column, cell in enumerate(sheet.row(row)):
            if cell.ctype == xlrd.XL_CELL_ERROR:
                found.add_cell(row, column, CellMetadata(error=ERROR_NUMBERS.get(cell.value, "#N/A")))
            elif cell.value != "":
                found.add_cell(
                    row,
                    column,
                    CellMetadata(formats.get(cell.xf_index, ""), text=_superscript_text(sheet, row, column)),
                )
    found.has_comments = bool(sheet.cell_note_map)
    found.merged = [Area(top, left, below - 1, beyond - 1) for top, below, left, beyond in sheet.merged_cells]
    found.hidden_columns = {at for at, column in sheet.colinfo_map.items() if column.hidden}
    return found


def _superscript_text(sheet: Any, row: int, column: int) -> str:
    """Returns the cell's text if a part of it is superscript, and otherwise an empty text."""
    runs = sheet.rich_text_runlist_map.get((row, column), [])
    starts = [start for start, font in runs if sheet.book.font_list[font].escapement == _SUPERSCRIPT]
    text: str = sheet.cell_value(row, column) if starts else ""
    for start in starts:
        end = min((each for each, _ in runs if each > start), default=len(text))
        text = append_superscript(text[:start], text[start:end]) + text[end:]
    return text
