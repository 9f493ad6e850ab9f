"""Finds the number formats, errors, formulas and merged cells of an OpenDocument workbook."""

import re
import zipfile
from itertools import product

from configurator.files.sheets import packages
from configurator.files.sheets.cells import Area, append_superscript, require_cell_limit
from configurator.files.sheets.metadata import LONGEST_FORMULA, CellMetadata, SheetMetadata
from configurator.files.sheets.packages import Attributes

_CELLS = ("table:table-cell", "table:covered-table-cell")
_NUMBERS = ("float", "percentage", "currency")
_SHOWN_NUMBER = re.compile(r"(?P<before>\D*?)[-−]?(?P<digits>[0-9][0-9.,'’\s]*?)(?P<after>\s*[^0-9.,\s]\D*)?")
_RAISED = re.compile("super|[1-9]")
_ERROR = re.compile(r"#[A-Z0-9/]+[!?]?|Err:[0-9]+")


def read_metadata(archive: zipfile.ZipFile, name: str) -> dict[str, SheetMetadata]:
    scan = _OdsScanner(name)
    packages.xml_parser(scan.start, scan.end, scan.text).ParseFile(archive.open("content.xml"))
    return scan.sheets


class _OdsScanner:
    def __init__(self, name: str) -> None:
        self.sheets: dict[str, SheetMetadata] = {}
        self._name = name
        self._metadata = SheetMetadata()
        self._rows = self._columns = self._declared_columns = range(0)
        self._cell: Attributes = {}
        self._shown = self._style = ""
        self._raised_styles: set[str] = set()
        self._is_raised = self._has_raised = False
        self._has_paragraph = self._is_in_comment = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag in _CELLS:
            self._columns = _next_range(self._columns, attributes.get("table:number-columns-repeated"))
            self._cell, self._shown = attributes, ""
            self._has_paragraph = self._has_raised = False
        elif tag == "text:p":
            self._has_paragraph = True
        elif tag == "table:table-row":
            self._rows = _next_range(self._rows, attributes.get("table:number-rows-repeated"))
            self._columns = range(0)
        elif tag == "table:table-column":
            self._declare_columns(attributes)
        elif tag == "table:table":
            self._metadata = self.sheets[attributes.get("table:name", "")] = SheetMetadata()
            self._rows = self._declared_columns = range(0)
        elif tag == "office:annotation":
            self._is_in_comment = self._metadata.has_comments = True
        elif tag == "style:style":
            self._style = attributes.get("style:name", "")
        elif tag == "style:text-properties" and _RAISED.match(attributes.get("style:text-position", "")):
            self._raised_styles.add(self._style)
        elif tag == "text:span" and attributes.get("text:style-name") in self._raised_styles:
            self._is_raised = self._has_raised = True

    def _declare_columns(self, attributes: Attributes) -> None:
        columns = _next_range(self._declared_columns, attributes.get("table:number-columns-repeated"))
        if attributes.get("table:visibility") == "collapse":
            self._metadata.hide_columns(columns.start, columns.stop - 1)
        self._declared_columns = columns

    def text(self, text: str) -> None:
        if not self._is_in_comment:
            self._shown = append_superscript(self._shown, text) if self._is_raised else self._shown + text

    def end(self, tag: str) -> None:
        if tag == "office:annotation":
            self._is_in_comment = False
        elif tag == "text:span":
            self._is_raised = False
        elif tag in _CELLS and ("office:value-type" in self._cell or "table:formula" in self._cell):
            self._add_cells()

    def _add_cells(self) -> None:
        height, width = self._rows.stop, self._columns.stop
        require_cell_limit(self._name, max(height, self._metadata.height), max(width, self._metadata.width))
        meta = _cell_metadata(self._cell, self._shown.strip(), self._has_paragraph)
        if self._has_raised:
            meta = meta._replace(text=self._shown.strip())
        places = [(height - 1, width - 1)] if meta == CellMetadata() else product(self._rows, self._columns)
        for row, column in places:
            self._metadata.add_cell(row, column, meta)
        down = int(self._cell.get("table:number-rows-spanned", 1)) - 1
        across = int(self._cell.get("table:number-columns-spanned", 1)) - 1
        if down or across:
            top, left = self._rows.start, self._columns.start
            self._metadata.merged.append(Area(top, left, top + down, left + across))


def _next_range(last: range, repeated: str | None) -> range:
    return range(last.stop, last.stop + int(repeated or 1))


def _cell_metadata(cell: Attributes, shown: str, has_paragraph: bool) -> CellMetadata:
    written = cell.get("table:formula")
    formula = None if written is None else written.partition("=")[2][:LONGEST_FORMULA]
    kind = cell.get("office:value-type")
    if cell.get("calcext:value-type") == "error" or (written and _ERROR.fullmatch(shown)):
        return CellMetadata(formula=formula, error=shown or "#N/A")
    if kind in _NUMBERS and "office:value" in cell:
        value = float(cell["office:value"])
        in_percent = _infer_format(shown.replace("%", ""), value * 100, "%") if "%" in shown else ""
        fallback = "0%" if kind == "percentage" else _infer_format(shown, value)
        return CellMetadata(in_percent or fallback, formula)
    # An empty text as the result has no type either, but it has a paragraph.
    return CellMetadata(formula=formula, lacks_result=kind in (None, *_NUMBERS) and not has_paragraph)


def _infer_format(shown: str, amount: float, percent: str = "") -> str:
    """Infers a number format from a cell's text, which the file holds as shown, in the locale of whoever saved it."""
    match = _SHOWN_NUMBER.fullmatch(shown.strip())
    if not match:
        return ""
    whole, decimals = _split_digits(match["digits"], abs(amount))
    if abs(float(f"{whole}.{decimals}0") - abs(amount)) > 1:
        return ""
    pattern = "0" * len(whole) if whole.startswith("0") else "0"
    if decimals:
        pattern += "." + "0" * len(decimals)
    before, after = (text.replace('"', "″") for text in (match["before"], match["after"] or ""))
    is_plain = pattern == "0" and not (before or after or percent)
    return "" if is_plain else f'"{before}"{pattern}{percent}"{after}"'.replace('""', "")


def _split_digits(digits: str, size: float) -> tuple[str, str]:
    """Splits digits into the whole part and the decimals. The value tells whether the last mark is a decimal one."""
    *groups, last = re.findall("[0-9]+", digits)
    whole = "".join(groups)
    if groups and abs(float(f"{whole}.{last}") - size) < abs(float(whole + last) - size) + 1e-9:
        return whole, last
    return whole + last, ""
