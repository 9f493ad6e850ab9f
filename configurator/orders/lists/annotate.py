"""Writes an order list back with its verdicts: into the clerk's own workbook if possible, else into a plain copy."""

import re
from collections.abc import Iterator
from itertools import groupby, islice, zip_longest
from operator import attrgetter
from typing import IO, NamedTuple

from configurator.errors import ConfiguratorError
from configurator.files import writers
from configurator.files.sheets.cells import SAMPLE_ROWS, Cell, Sheet, cell_details, column_letters
from configurator.files.sheets.formats import WORKBOOKS
from configurator.orders.lists.verdict_columns import HEADINGS, verdict_cells
from configurator.results import Row
from configurator.wording import counted, series

FORMATS = ("csv", "tsv", "xlsx", "xlsm")
_COLOURS = {"valid": "green", "on_request": "amber", "invalid": "red", "unknown": "red"}
_WIDTHS = (12, 36, 80, 80, 26)
_ROWS_AT_A_TIME = 200
_MIN_WIDTH, _MAX_WIDTH = 10, 50
# A spreadsheet cannot run a ruled line, a telephone number or a remark after a dash.
_HARMLESS = re.compile(r"\s*(?:[-=+]+|\+[0-9]+ [0-9][0-9 /-]*|[-+] [^\W\d]{2,}(?: [\w ,.]*)?)\s*")


class _OutputRow(NamedTuple):
    """Holds the results for one row of the sheet, and the cells that are added to it."""

    rows: list[Row]
    added: list[str]
    style: str


_OutputRows = Iterator[_OutputRow]


class Annotation:
    def __init__(
        self, source: IO[bytes], sheet: Sheet, all_sheets: list[Sheet], header_row: int, own: range, added: int
    ) -> None:
        """`own` are the columns of an earlier check, which the `added` new ones replace."""
        self.notes: list[str] = []
        """The notes say what could not be kept."""
        self._source = source
        self._sheet = sheet
        self._all_sheets = all_sheets
        self._header_row = header_row
        self._own = own
        self._headings, self._widths = HEADINGS[:added], _WIDTHS[:added]

    def write(self, rows: Iterator[Row], file: IO[bytes], format: str) -> Iterator[Row]:
        """Passes each row on. The file is complete when the last has been taken."""
        if format not in FORMATS:
            raise ConfiguratorError(f"A list is written as {series(FORMATS, 'or')}, not as {format}.")
        if format == "xlsm" and self._sheet.format != "xlsm":
            raise ConfiguratorError("Only a workbook with macros is written as xlsm. Write xlsx.")
        start = self._own.start if self._own else self._width()
        lines = (self._annotate_row(list(same)) for _, same in groupby(rows, attrgetter("number")))
        if format in ("csv", "tsv"):
            written = self._write_text(lines, start, file, format)
        elif self._sheet.format in ("xlsx", "xlsm"):
            written = self._write_in_place(lines, start, file, format)
        else:
            written = self._write_copy(lines, start, file)
        for line in written:
            yield from line.rows

    def _width(self) -> int:
        width = max(map(len, self._sheet.stored_rows()), default=1)
        return max([width, *(area.right + 1 for area in self._sheet.merged)])

    def _annotate_row(self, rows: list[Row]) -> _OutputRow:
        if rows[-1].verdict:
            added = verdict_cells(rows)[: len(self._headings)]
            return _OutputRow(rows, added, _COLOURS[added[0]])
        is_header = rows[0].number == self._header_row
        return _OutputRow(rows, self._headings, "bold") if is_header else _OutputRow(rows, [], "")

    def _insert_cells(self, cells: list[str], added: list[str], start: int) -> list[str]:
        if len(cells) == start or (not added and len(cells) < start):
            return cells + added
        padding = [""] * (start - len(cells))
        return [*cells[:start], *padding, *(added or [""] * len(self._headings)), *cells[start + len(self._headings) :]]

    # CSV

    def _write_text(self, lines: _OutputRows, start: int, file: IO[bytes], format: str) -> _OutputRows:
        separator = "\t" if format == "tsv" else self._sheet.separator.replace("\t", ",") or ","
        is_text = self._sheet.format == "text"
        self.notes += self._lost_in_text()
        file.write(writers.BYTE_ORDER_MARK)
        disarmed = 0
        # Text that had no separator needs one in each line, to be known again.
        no_verdict = [] if self._sheet.separator else [""] * len(self._headings)
        while batch := list(islice(lines, _ROWS_AT_A_TIME)):
            every_cell = [cell for line in batch for cell in line.rows[0].cells + line.added]
            needs_care = Cell in map(type, every_cell) or writers.may_be_formula(every_cell)
            written = []
            for (row, *_), added, _ in batch:
                cells = row.cells
                if needs_care:
                    cells, added = (
                        [_escape_for_csv(_spell_struck(cell), is_text) for cell in cells],
                        list(map(writers.escape_formula, added)),
                    )
                    disarmed += sum(cell[:1] == "'" != old[:1] for cell, old in zip(cells, row.cells, strict=True))
                if cells or not is_text:
                    written.append(writers.csv_line(self._insert_cells(cells, added or no_verdict, start), separator))
                elif row.number == 1:
                    file.write(f"sep={separator}\r\n".encode())
            file.write("".join(written).encode("utf-8", "replace"))
            yield from batch
        if disarmed:
            self.notes.append(f"An apostrophe keeps {counted(disarmed, 'cell')} from running as a formula.")

    def _lost_in_text(self) -> Iterator[str]:
        if self._sheet.format in (*WORKBOOKS, "Excel 2003 XML"):
            yield "The copy holds what this one sheet shows, without formulas or formatting."
        width = self._width() if self._sheet.hidden_columns else 0
        if hidden := [column_letters(at + 1) for at in sorted(self._sheet.hidden_columns) if at < width]:
            yield f"Hidden in the workbook, but plain to see in the copy: column {series(hidden)}."

    # Workbooks

    def _write_in_place(self, lines: _OutputRows, start: int, file: IO[bytes], format: str) -> _OutputRows:
        from configurator.files.sheets.xlsx_columns import AddedColumns, CannotAdd

        try:
            columns = AddedColumns(self._source, self._sheet.name, start, self._widths, replaces=bool(self._own))
        except CannotAdd as cause:
            if format == "xlsm":
                raise ConfiguratorError(f"The workbook cannot be kept as it is: {cause}. Write xlsx or csv.") from None
            self.notes.append(f"The workbook cannot be kept as it is: {cause}.")
            yield from self._write_copy(lines, start, file)
            return
        for line in lines:
            if line.added:
                columns.add(line.rows[0].number, line.added, line.style)
            yield line
        self.notes += columns.write(file, keeps_macros=format == "xlsm")

    def _write_copy(self, lines: _OutputRows, start: int, file: IO[bytes]) -> _OutputRows:
        if self._sheet.format == "HTML":
            self.notes.append("The copy holds the page's text, without its formatting.")
        elif self._sheet.encoding == "":
            self.notes.append(
                "The copy keeps the sheets, their values, number formats and what is hidden of sheets and columns. "
                "Formulas, other formatting, merged cells, charts and macros are not kept."
            )
        with writers.workbook(file) as book:
            for sheet in self._all_sheets:
                if sheet is self._sheet:
                    yield from self._copy_with_verdicts(book, lines, start)
                else:
                    _copy_sheet(book, sheet)

    def _copy_with_verdicts(self, book: writers.Workbook, lines: _OutputRows, start: int) -> _OutputRows:
        widths = _widths(self._sheet, start)
        hidden = self._sheet.hidden_columns - set(range(start, start + len(self._headings)))
        book.start(
            self._sheet.name or "Orders", [*widths[:start], *self._widths, *widths[start + len(self._widths) :]], hidden
        )
        book.show_first()
        for line in lines:
            cells = self._insert_cells(list(map(_spell_struck, line.rows[0].cells)), line.added, start)
            if line.style == "bold":
                book.header(cells)
            else:
                book.row(cells, line.style, range(start, start + len(self._headings)))
            yield line


def _spell_struck(cell: str) -> str:
    """A plain copy has no strike-through, and must not turn a withdrawn order into a good one."""
    struck = cell_details(cell).struck
    if not struck:
        return cell
    return f"[struck out: {struck}]" if cell == struck else f"{cell} [struck out: {struck}]"


def _escape_for_csv(cell: str, is_from_text: bool) -> str:
    if is_from_text and (cell_details(cell).spelling or _HARMLESS.fullmatch(cell)):
        return cell_details(cell).spelling or cell
    return cell if cell_details(cell).value is not None else str(writers.escape_formula(cell))


def _copy_sheet(book: writers.Workbook, sheet: Sheet) -> None:
    book.start(sheet.name, _widths(sheet, 0), sheet.hidden_columns)
    if sheet.is_hidden:
        book.hide()
    for cells in sheet.stored_rows():
        book.row(cells)


def _widths(sheet: Sheet, least_columns: int) -> list[int]:
    """Estimates the columns' widths from the first rows that have several cells."""
    rows = [row for row in islice(sheet.stored_rows(), SAMPLE_ROWS) if sum(map(bool, row)) > (len(row) > 1)]
    longest = [max(map(len, column)) for column in zip_longest(*rows, fillvalue="")]
    longest += [0] * (least_columns - len(longest))
    return [min(max(length + 2, _MIN_WIDTH), _MAX_WIDTH) for length in longest]
