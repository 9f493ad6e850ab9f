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
_TITLE_LENGTH = 26
"""A sheet's name holds 31 characters, which leaves room for a number."""
_NOT_IN_A_TITLE = re.compile(r"[][:*?/\\']")
_FORMULA = re.compile(r"\s*[=+@＝＋＠－-]|[\t\r]")
_NUMBER = re.compile(r"[-+]?[0-9.,]*")
_TEXT_FORMAT = {"num_format": "@"}
_DATE_FORMATS = {
    datetime.datetime: "yyyy-mm-dd hh:mm:ss",
    datetime.date: "yyyy-mm-dd",
    datetime.time: "hh:mm:ss",
    datetime.timedelta: "[h]:mm:ss",
}
_STYLES: dict[str, dict[str, Any]] = {
    "green": {"bg_color": "#C6EFCE", "font_color": "#14532D"},
    "amber": {"bg_color": "#FFEB9C", "font_color": "#713F12"},
    "red": {"bg_color": "#FFC7CE", "font_color": "#7F1D1D"},
    "bold": {"bold": True},
}


def inert(cell: Any) -> Any:
    """An apostrophe in front keeps a spreadsheet from running the text. A signed number is harmless."""
    if isinstance(cell, str) and _FORMULA.match(cell) and not _NUMBER.fullmatch(cell):
        return f"'{cell}"
    return cell


def csv_bytes(rows: Iterable[Iterable[Any]], separator: str = ",") -> bytes:
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue().encode("utf-8", "replace")


class Workbook:
    """A table too long for one sheet goes on in the next, under the same header."""

    def __init__(self, book: Any) -> None:
        self._book = book
        self._text = book.add_format(_TEXT_FORMAT)
        self._styles = {name: book.add_format(_TEXT_FORMAT | style) for name, style in _STYLES.items()}
        self._dates = {kind: book.add_format({"num_format": pattern}) for kind, pattern in _DATE_FORMATS.items()}
        self._header: Sequence[Any] = ()

    def start(self, title: str, widths: Sequence[int]) -> None:
        if len(widths) > _SHEET_COLUMNS:
            raise ConfiguratorError(f"A workbook holds {_SHEET_COLUMNS} columns, not {len(widths)}. Write CSV instead.")
        self._title = title
        self._widths = widths
        self._sheet = self._book.add_worksheet(self._free_name(title))
        self._row = 0
        for at, width in enumerate(widths):
            self._sheet.set_column(at, at, width)

    def _free_name(self, title: str) -> str:
        """The title as Excel allows it, with a number if another sheet has that name."""
        stem = _NOT_IN_A_TITLE.sub("_", title)[:_TITLE_LENGTH] or "Sheet"
        taken = {name.lower() for name in self._book.sheetnames}
        name = stem
        number = 1
        while name.lower() in taken:
            number += 1
            name = f"{stem} {number}"
        return name

    def header(self, cells: Sequence[Any]) -> None:
        self._header = cells
        self.row(cells, "bold")
        self._sheet.freeze_panes(self._row, 0)

    def row(self, cells: Sequence[Any], style: str = "", styled_from: int = 0) -> None:
        if self._row == SHEET_ROWS:
            self.start(self._title, self._widths)
            self.header(self._header)
        for at, cell in enumerate(cells):
            # A cell that was read from a workbook carries its number or date beside its text.
            value = getattr(cell, "value", cell)
            if isinstance(value, str):
                self._write_text(at, value, style if at >= styled_from else "")
            elif type(value) in self._dates:
                self._sheet.write_datetime(self._row, at, value, self._dates[type(value)])
            elif value is not None:
                self._sheet.write(self._row, at, value)
        self._row += 1

    def _write_text(self, column: int, text: str, style: str) -> None:
        if len(text) > _CELL_LENGTH:
            text = text[: _CELL_LENGTH - len(CUT)] + CUT
        if text.startswith("<r>") and text.endswith("</r>"):
            # In one piece, XlsxWriter would take this for its own markup.
            self._sheet.write_rich_string(self._row, column, text[:1], self._text, text[1:])
        elif style:
            self._sheet.write_string(self._row, column, text, self._styles[style])
        elif text:
            self._sheet.write_string(self._row, column, text, self._text)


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
            # It wraps the OSError, which callers know how to report.
            raise error.args[0] from None
        finally:
            # After an error, the sheets' scratch files are still open.
            for sheet in book.worksheets():
                if sheet.row_data_fh:
                    sheet.row_data_fh.close()
