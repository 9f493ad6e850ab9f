"""Writes rows as CSV or as a workbook. Text stays text: no cell ever becomes a formula."""

import csv
import datetime
import io
import re
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import IO, Any

from configurator.errors import ConfiguratorError
from configurator.files.sheets import CUT

BYTE_ORDER_MARK = "\ufeff".encode()
"""Without it Excel takes a CSV file for the local code page."""
SHEET_ROWS = 1_048_576
_SHEET_COLUMNS = 16_384
_CELL_LENGTH = 32_767
_FORMULA = re.compile(r"\s*[=+@＝＋＠－-]|[\t\r]")
_NUMBER = re.compile(r"[-+]?[0-9.,]*")
_COLOURS = {"green": ("#C6EFCE", "#14532D"), "amber": ("#FFEB9C", "#713F12"), "red": ("#FFC7CE", "#7F1D1D")}


def inert(cell: Any) -> Any:
    """An apostrophe in front keeps a spreadsheet from running the text."""
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) and not _NUMBER.fullmatch(cell) else cell


def csv_bytes(rows: Iterable[Iterable[Any]], separator: str = ",") -> bytes:
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue().encode("utf-8", "replace")


class Workbook:
    """A table too long for one sheet goes on in the next, under the same header."""

    def __init__(self, book: Any) -> None:
        self._book = book
        self._text = book.add_format({"num_format": "@"})
        self._styles = {
            name: book.add_format({"num_format": "@", "bg_color": back, "font_color": front})
            for name, (back, front) in _COLOURS.items()
        } | {"bold": book.add_format({"num_format": "@", "bold": True})}
        self._dates = {
            datetime.datetime: book.add_format({"num_format": "yyyy-mm-dd hh:mm:ss"}),
            datetime.date: book.add_format({"num_format": "yyyy-mm-dd"}),
            datetime.time: book.add_format({"num_format": "hh:mm:ss"}),
            datetime.timedelta: book.add_format({"num_format": "[h]:mm:ss"}),
        }
        self._header: Sequence[Any] = ()

    def start(self, title: str, widths: Sequence[int]) -> None:
        if len(widths) > _SHEET_COLUMNS:
            raise ConfiguratorError(f"A workbook holds {_SHEET_COLUMNS} columns, not {len(widths)}. Write CSV instead.")
        self._title, self._widths = title, widths
        stem = re.sub(r"[][:*?/\\']", "_", title)[:26] or "Sheet"
        taken = {name.lower() for name in self._book.sheetnames}
        names = (stem if at == 1 else f"{stem} {at}" for at in range(1, len(taken) + 2))
        self._sheet = self._book.add_worksheet(next(name for name in names if name.lower() not in taken))
        self._row = 0
        for at, width in enumerate(widths):
            self._sheet.set_column(at, at, width)

    def header(self, cells: Sequence[Any]) -> None:
        self._header = cells
        self.row(cells, "bold")
        self._sheet.freeze_panes(self._row, 0)

    def row(self, cells: Sequence[Any], style: str = "", styled_from: int = 0) -> None:
        if self._row == SHEET_ROWS:
            self.start(self._title, self._widths)
            self.header(self._header)
        sheet, row = self._sheet, self._row
        for at, cell in enumerate(cells):
            value = getattr(cell, "value", cell)
            if isinstance(value, str):
                if len(value) > _CELL_LENGTH:
                    value = value[: _CELL_LENGTH - len(CUT)] + CUT
                styled = style and at >= styled_from
                if value.startswith("<r>") and value.endswith("</r>"):
                    # XlsxWriter would take this for its own markup.
                    sheet.write_rich_string(row, at, value[:1], self._text, value[1:])
                elif value or styled:
                    sheet.write_string(row, at, value, self._styles[style] if styled else self._text)
            elif type(value) in self._dates:
                sheet.write_datetime(row, at, value, self._dates[type(value)])
            elif value is not None:
                sheet.write(row, at, value)
        self._row += 1


@contextmanager
def workbook(file: IO[bytes]) -> Iterator[Workbook]:
    import xlsxwriter

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        options = {"constant_memory": True, "tmpdir": scratch, "use_zip64": True, "nan_inf_to_errors": True}
        book = xlsxwriter.Workbook(file, options)
        try:
            yield Workbook(book)
            book.close()
        except xlsxwriter.exceptions.FileCreateError as error:
            raise error.args[0] from None
        finally:
            for sheet in book.worksheets():
                if sheet.row_data_fh:
                    sheet.row_data_fh.close()
