"""Reads a CSV file or a workbook's sheet as a grid."""

import io
from collections.abc import Collection

from configurator.errors import ConfiguratorError, Mistake, Place
from configurator.files.sheets import Sheet, read_sheets
from configurator.files.workbooks import require_no_error_cells
from configurator.tables.grids import MAX_ROWS, Grid, Line
from configurator.wording import did_you_mean, series


def sheet_grid(name: str, data: bytes, sheet: str | None, table: str, asked_at: Place) -> Grid:
    """Without a `sheet`, it takes the only one, or the one that is called like the table."""
    try:
        sheets = {each.name: each for each in read_sheets(io.BytesIO(data), name)}
        require_no_error_cells(io.BytesIO(data), name)
        if sheet is None:
            sheet = _obvious_sheet(name, sheets, table, asked_at)
        if sheet not in sheets:
            message = f"{name} has no sheet {sheet}." if sheet else f"{name} is empty."
            raise Mistake("table-file", message, asked_at, did_you_mean(sheet, filter(None, sheets), "sheets"))
        return Grid(Place(name), _lines(name, sheets[sheet]), from_spreadsheet=True, separator=sheets[sheet].separator)
    except ConfiguratorError as error:
        hint = "Open it in a spreadsheet program, mend it and save it again."
        raise Mistake("table-file", str(error), asked_at, hint) from None


def _obvious_sheet(name: str, sheets: Collection[str], table: str, asked_at: Place) -> str:
    if table in sheets:
        return table
    first = next(iter(sheets), "")
    if len(sheets) > 1:
        message = f"{name} has several sheets: {series(sheets)}."
        raise Mistake("table-file", message, asked_at, f'Say which one with: sheet "{first}"')
    return first


def _lines(name: str, sheet: Sheet) -> list[Line]:
    lines = []
    for number, cells in enumerate(sheet.rows(), 1):
        if number > MAX_ROWS:
            raise ConfiguratorError(f"{name} has more than the limit of {MAX_ROWS} rows.")
        if any(map(str.strip, cells)):
            lines.append(Line(cells, Place(name, number, text=(sheet.separator or " | ").join(cells))))
    return lines
