"""Finds the number formats, errors and merged cells of an Excel 97 workbook."""

import io
from typing import Any

import xlrd

from configurator.files.sheets.cells import Area
from configurator.files.sheets.details import ERROR_NUMBERS, Details, Mark


def details(data: bytes) -> dict[str, Details]:
    book = xlrd.open_workbook(
        file_contents=data,
        formatting_info=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,
        logfile=io.StringIO(),
    )
    codes = {key: each.format_str for key, each in book.format_map.items()}
    formats = [codes.get(style.format_key) or "" for style in book.xf_list]
    return {sheet.name: _scan(sheet, dict(enumerate(formats))) for sheet in book.sheets()}


def _scan(sheet: Any, formats: dict[int, str]) -> Details:
    found = Details()
    for row in range(sheet.nrows):
        for column, cell in enumerate(sheet.row(row)):
            if cell.ctype == xlrd.XL_CELL_ERROR:
                found.add_cell(row, column, Mark(error=ERROR_NUMBERS.get(cell.value, "#N/A")))
            elif cell.ctype == xlrd.XL_CELL_NUMBER:
                found.add_cell(row, column, Mark(formats.get(cell.xf_index, "")))
            elif cell.value != "":
                found.add_cell(row, column, Mark())
    found.merged = [Area(top, left, below - 1, beyond - 1) for top, below, left, beyond in sheet.merged_cells]
    found.hidden_columns = {at for at, column in sheet.colinfo_map.items() if column.hidden}
    return found
