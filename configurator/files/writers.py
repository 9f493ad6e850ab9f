"""Writes rows as CSV or as a workbook. Text stays text: no cell ever becomes a formula."""

import csv
import datetime
import io
import re
import tempfile
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from html import escape
from typing import IO, Any

from configurator.errors import ConfiguratorError
from configurator.files.sheets.cells import SHEET_COLUMNS, TRUNCATION_MARK, cell_details

BYTE_ORDER_MARK = "\ufeff".encode()
"""Without it Excel takes a CSV file for the local code page."""
SHEET_ROWS = 1_048_576
_CELL_LENGTH = 32_767
_TITLE_LENGTH = 31
_NOT_IN_A_TITLE = re.compile(r"[][:*?/\\]|^'|'$")
_FORMULA = re.compile(r"\s*[=+@＝＋＠－-]|[\t\r]")
_FORMULA_AFTER_A_NUL = re.compile(rf"\0(?:{_FORMULA.pattern})")
_NUMBER = re.compile(r"[-+]?[0-9.,]*")
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_TEXT_FORMAT = {"num_format": "@"}
_DATE_FORMATS = {
    datetime.datetime: "yyyy-mm-dd hh:mm:ss",
    datetime.date: "yyyy-mm-dd",
    datetime.time: "hh:mm:ss",
    datetime.timedelta: "[h]:mm:ss",
}
STYLES: dict[str, dict[str, Any]] = {
    "green": {"bg_color": "#C6EFCE", "font_color": "#14532D"},
    "amber": {"bg_color": "#FFEB9C", "font_color": "#713F12"},
    "red": {"bg_color": "#FFC7CE", "font_color": "#7F1D1D"},
    "bold": {"bold": True},
}


def may_be_formula(cells: Iterable[str]) -> bool:
    """Says whether `escape_formula` may change any cell. One search through all is far quicker than one for each."""
    return bool(_FORMULA_AFTER_A_NUL.search("\0" + "\0".join(cells)))


def escape_formula(cell: Any) -> Any:
    """Prevents CSV injection with a leading apostrophe. A signed number is harmless, and stays as it is."""
    if isinstance(cell, str) and _FORMULA.match(cell) and not _NUMBER.fullmatch(cell):
        return f"'{cell}"
    return cell


def csv_bytes(rows: Iterable[Iterable[Any]], separator: str = ",") -> bytes:
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue().encode("utf-8", "replace")


def csv_line(cells: list[str], separator: str) -> str:
    """Spells a row of texts as `csv_bytes` does. The `csv` module takes five times as long over long sentences."""
    line = separator.join(cells)
    if line.count(separator) >= len(cells) or '"' in line or "\n" in line or "\r" in line:
        line = separator.join([_quoted_if_needed(cell, separator) for cell in cells])
    return line + "\r\n"


def _quoted_if_needed(cell: str, separator: str) -> str:
    is_needed = separator in cell or '"' in cell or "\n" in cell or "\r" in cell
    return '"' + cell.replace('"', '""') + '"' if is_needed else cell


def fit_to_cell(text: str) -> str:
    """Cuts a text to a cell's limit, and replaces lone surrogates, which some encodings can produce."""
    if not text.isascii():
        text = text.encode("utf-8", "replace").decode()
    return text if len(text) <= _CELL_LENGTH else text[: _CELL_LENGTH - len(TRUNCATION_MARK)] + TRUNCATION_MARK


def cell_xml(text: str) -> str:
    return _NOT_IN_XML.sub(_as_code_point, escape(fit_to_cell(text), quote=False))


def _as_code_point(character: re.Match[str]) -> str:
    return f"_x{ord(character[0]):04X}_"


class Workbook:
    """Rows that do not fit on one sheet continue on the next, under the same header."""

    def __init__(self, book: Any) -> None:
        self._book = book
        self._text = book.add_format(_TEXT_FORMAT)
        self._styles = {name: book.add_format(_TEXT_FORMAT | style) for name, style in STYLES.items()}
        self._dates = {kind: book.add_format({"num_format": pattern}) for kind, pattern in _DATE_FORMATS.items()}
        self._number_formats: dict[str, Any] = {}
        self._header: Sequence[Any] = ()

    def start(self, title: str, widths: Sequence[int], hidden: Collection[int] = ()) -> None:
        if len(widths) > SHEET_COLUMNS:
            raise ConfiguratorError(f"A workbook holds {SHEET_COLUMNS} columns, not {len(widths)}. Write CSV instead.")
        self._title = title
        self._widths = widths
        self._hidden = hidden
        self._sheet = self._book.add_worksheet(self._unique_sheet_name(title))
        self._row = 0
        for at, width in enumerate(widths):
            self._sheet.set_column(at, at, width, None, {"hidden": at in hidden})

    def show_first(self) -> None:
        self._sheet.activate()

    def hide(self) -> None:
        self._sheet.hide()

    def _unique_sheet_name(self, title: str) -> str:
        """Turns a title into a name that Excel allows, with a number if another sheet has that name."""
        stem = _NOT_IN_A_TITLE.sub("_", title[:_TITLE_LENGTH]) or "Sheet"
        taken = {name.lower() for name in self._book.sheetnames}
        name = stem
        number = 1
        while name.lower() in taken:
            number += 1
            name = f"{stem[: _TITLE_LENGTH - len(str(number)) - 1]} {number}"
        return name

    def header(self, cells: Sequence[Any]) -> None:
        self._header = cells
        self.row(cells, "bold")
        self._sheet.freeze_panes(self._row, 0)

    def row(self, cells: Sequence[Any], style: str = "", styled: range = range(SHEET_COLUMNS)) -> None:
        if self._row == SHEET_ROWS:
            self.start(self._title, self._widths, self._hidden)
            self.header(self._header)
        for at, cell in enumerate(cells):
            # A cell that was read from a workbook carries its number or date beside its text.
            stored = cell_details(cell)
            value = cell if stored.value is None else stored.value
            if isinstance(value, str):
                self._write_text(at, value, style if at in styled else "")
            elif type(value) in self._dates:
                self._sheet.write_datetime(self._row, at, value, self._dates[type(value)])
            elif value is not None:
                self._sheet.write(self._row, at, value, self._number_format(stored.number_format))
        self._row += 1

    def _number_format(self, pattern: str) -> Any:
        if pattern and pattern not in self._number_formats:
            self._number_formats[pattern] = self._book.add_format({"num_format": pattern})
        return self._number_formats.get(pattern)

    def _write_text(self, column: int, text: str, style: str) -> None:
        text = fit_to_cell(text)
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
