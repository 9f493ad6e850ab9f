"""Exports a table as a workbook, and imports an edited workbook as the table's new content."""

import io

from configurator.errors import ConfiguratorError, Mistake, Place
from configurator.files.sheets.cells import cell_details
from configurator.files.sheets.number_formats import is_number, stored_cell
from configurator.files.writers import workbook
from configurator.model.numerals import read_number
from configurator.tables.cells import is_stored
from configurator.tables.dated_rows import is_date_heading
from configurator.tables.headings import without_margins
from configurator.tables.sheet_grids import sheet_grid
from configurator.workbench.grids.content import Content
from configurator.workbench.grids.editable_table import EditableTable

_WIDEST_COLUMN = 60
_ROOM_BESIDE_A_TEXT = 3
_DIGITS_IN_A_WORKBOOK = 15


def export_table(table: EditableTable) -> bytes:
    """Figures are numbers, so that they can be worked with. All else is text, so that 010 stays 010."""
    headings, rows = table.content
    longest = [max(map(len, column)) for column in zip(headings, *rows, strict=True)]
    holds_numbers = [table.holds_numbers(at, heading) for at, heading in enumerate(headings)]
    file = io.BytesIO()
    with workbook(file) as book:
        book.start(table.name, [min(length + _ROOM_BESIDE_A_TEXT, _WIDEST_COLUMN) for length in longest])
        book.header(headings)
        for row in rows:
            cells = zip(row, holds_numbers, strict=True)
            book.row([_figure(cell, table.decimal_mark) if is_figure else cell for cell, is_figure in cells])
    return file.getvalue()


def _figure(cell: str, mark: str) -> str:
    number = read_number(cell.strip(), mark)
    is_exact = number is not None and len(cell) <= _DIGITS_IN_A_WORKBOOK and "e" not in cell.lower()
    return stored_cell(float(number or 0)) if is_exact else cell


def import_table(name: str, data: bytes, table: EditableTable) -> Content:
    """Reads the sheet that is named like the table, or the only sheet."""
    try:
        grid = sheet_grid(name, data, None, table.name, Place(name))
    except Mistake as mistake:
        raise ConfiguratorError(f"{mistake} The table should be on a sheet called {table.name}.") from None
    lines = without_margins(grid.lines, table.keys_down)
    if not lines:
        raise ConfiguratorError(f"{name} is empty.")
    with_days = [at for at, heading in enumerate(lines[0].cells) if is_date_heading(heading)]
    for line in lines:
        for at, cell in enumerate(line.cells):
            _require_readable(cell, f"{name}, row {line.place.line}", may_be_a_day=at in with_days)
    return Content(lines[0].cells, [line.cells for line in lines[1:]])


def _require_readable(cell: str, where: str, may_be_a_day: bool) -> None:
    if cell_details(cell).fault:
        raise ConfiguratorError(f"{where}: {cell_details(cell).fault}")
    if is_stored(cell) and not is_number(cell_details(cell).value) and not may_be_a_day:
        advice = "Excel may have changed what was typed. Format the cell as text, and type it again."
        raise ConfiguratorError(f"{where}: {cell} is a date or a truth value. {advice}")
