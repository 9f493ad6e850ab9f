"""Reads a CSV file or a workbook's sheet as a grid."""

import io

from configurator.errors import ConfiguratorError, Mistake, Place
from configurator.files.sheets.cells import Cell, Sheet, cell_details, column_letters
from configurator.files.sheets.opening import read_sheets
from configurator.tables.grids import MAX_ROWS, Grid, Line
from configurator.wording import did_you_mean, series


def sheet_grid(name: str, data: bytes, sheet: str | None, table: str, asked_at: Place) -> Grid:
    """Without a `sheet`, this reads the one that is named like the table, or else the only visible one."""
    try:
        sheets = {each.name: each for each in read_sheets(io.BytesIO(data), name)}
        if sheet is None:
            sheet = _default_sheet(name, sheets, table, asked_at)
        if sheet not in sheets:
            message = f"{name} has no sheet {sheet}." if sheet else f"{name} is empty."
            raise Mistake("table-file", message, asked_at, did_you_mean(sheet, filter(None, sheets), "sheets"))
        return Grid(
            Place(name), _read_lines(name, sheets[sheet]), from_spreadsheet=True, separator=sheets[sheet].separator
        )
    except ConfiguratorError as error:
        hint = "Open it in a spreadsheet program, mend it and save it again."
        raise Mistake("table-file", str(error), asked_at, hint) from None


def _default_sheet(name: str, sheets: dict[str, Sheet], table: str, asked_at: Place) -> str:
    if table in sheets:
        return table
    candidates = [title for title, sheet in sheets.items() if not sheet.is_hidden] or list(sheets)
    first = next(iter(candidates), "")
    if len(candidates) > 1:
        message = f"{name} has several sheets: {series(candidates)}."
        raise Mistake("table-file", message, asked_at, f'Say which one with: sheet "{first}"')
    return first


def _read_lines(name: str, sheet: Sheet) -> list[Line]:
    lines = []
    for number, cells in enumerate(sheet.rows(sideways=True), 1):
        if number > MAX_ROWS:
            raise ConfiguratorError(f"{name} has more than the limit of {MAX_ROWS} rows.")
        if not any(map(str.strip, cells)):
            continue
        if sheet.name:
            cells = [_locate_fault(cell, at, number, sheet.name) for at, cell in enumerate(cells)]
        lines.append(Line(cells, Place(name, number, text=(sheet.separator or " | ").join(cells))))
    return lines


def _locate_fault(cell: str, column: int, row: int, sheet: str) -> str:
    """Adds the cell's address to its fault now, since trimming the margins will shift the columns."""
    if not cell_details(cell).fault:
        return cell
    placed = Cell(cell)
    placed.fault = f"Cell {column_letters(column + 1)}{row} of the sheet {sheet} {cell_details(cell).fault}."
    return placed
