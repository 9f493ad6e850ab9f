"""Reads a CSV file or a workbook's sheet as a grid."""

import io
from collections.abc import Iterator

from configurator.errors import ConfiguratorError, Finding, Mistake, Place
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
        lines = _read_lines(name, sheets[sheet])
        warnings = [*_strike_warnings(name, sheets[sheet], lines), *_format_warnings(sheet, lines)]
        return Grid(Place(name), lines, from_spreadsheet=True, separator=sheets[sheet].separator, warnings=warnings)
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
    placed.fault = f"{_name_cells([column], row, sheet)} {cell_details(cell).fault}."
    return placed


def _name_cells(columns: list[int], row: int, sheet: str) -> str:
    addresses = series(f"{column_letters(column + 1)}{row}" for column in columns)
    return f"{'Cell' if len(columns) == 1 else 'Cells'} {addresses}" + (f" of the sheet {sheet}" if sheet else "")


def _format_warnings(sheet: str, lines: list[Line]) -> Iterator[Finding]:
    for line in (line for line in lines if Cell in map(type, line.cells)):
        for at, cell in enumerate(line.cells):
            if isinstance(cell, Cell) and cell.doubt and not cell.is_repeat:
                message = f"{_name_cells([at], line.place.line, sheet)} {cell.doubt}. It is read as {cell}."
                hint = "Type what is meant, and give the cell a plain format."
                yield Finding("warning", "number-format", message, line.cell_place(at), hint)


def _strike_warnings(name: str, sheet: Sheet, lines: list[Line]) -> Iterator[Finding]:
    def warning(message: str, place: Place) -> Finding:
        return Finding("warning", "struck-out", message, place, "Delete what no longer holds, or remove the strike.")

    if sheet.has_conditional_strikes:
        yield warning(
            f"A conditional format may strike out cells of the sheet {sheet.name}. All are read.", Place(name)
        )
    for line in (line for line in lines if Cell in map(type, line.cells)):
        cells = enumerate(line.cells)
        struck = {at: cell for at, cell in cells if isinstance(cell, Cell) and cell.struck and not cell.is_repeat}
        if whole := [at for at, cell in struck.items() if cell.struck == cell]:
            said = f"{_name_cells(whole, line.place.line, sheet.name)} {'is' if len(whole) == 1 else 'are'} struck out"
            yield warning(f"{said}, but read like any other.", line.cell_place(whole[0]))
        for at in (at for at in struck if at not in whole):
            said = f'{_name_cells([at], line.place.line, sheet.name)} is read as "{struck[at]}"'
            yield warning(f'{said}, since "{struck[at].struck}" is struck out.', line.cell_place(at))
