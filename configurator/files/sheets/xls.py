"""Finds the number formats, fonts, errors, hidden rows and merged cells of an Excel 97 workbook."""

import io
from typing import Any

import xlrd

from configurator.files.sheets.cells import Area
from configurator.files.sheets.metadata import ERROR_NUMBERS, CellMetadata, SheetMetadata
from configurator.files.sheets.rich_text import TextRun, split_runs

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
    fonts = [TextRun("", bool(font.struck_out), font.escapement == _SUPERSCRIPT) for font in book.font_list]
    struck = {at for at, font in enumerate(fonts) if font.is_struck}
    styles = [
        CellMetadata(codes.get(each.format_key) or "", is_struck=each.font_index in struck) for each in book.xf_list
    ]
    return {sheet.name: _scan(sheet, dict(enumerate(styles)), dict(enumerate(fonts))) for sheet in book.sheets()}


def _scan(sheet: Any, styles: dict[int, CellMetadata], fonts: dict[int, TextRun]) -> SheetMetadata:
    found = SheetMetadata()
    plain = CellMetadata()
    for row in range(sheet.nrows):
        for column, cell in enumerate(sheet.row(row)):
            meta = styles.get(cell.xf_index, plain)
            if cell.ctype == xlrd.XL_CELL_ERROR:
                meta = meta._replace(error=ERROR_NUMBERS.get(cell.value, "#N/A"))
            elif starts := sheet.rich_text_runlist_map.get((row, column)):
                runs = split_runs(cell.value, [(start, fonts.get(font, TextRun(""))) for start, font in starts])
                meta = meta._replace(runs=runs)
            if cell.value != "":
                found.add_cell(row, column, meta)
    found.hidden_rows = [range(at, at + 1) for at, row in sheet.rowinfo_map.items() if row.hidden]
    found.has_comments = bool(sheet.cell_note_map)
    found.merged = [Area(top, left, below - 1, beyond - 1) for top, below, left, beyond in sheet.merged_cells]
    found.hidden_columns = {at for at, column in sheet.colinfo_map.items() if column.hidden}
    return found
