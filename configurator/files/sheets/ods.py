"""Finds the number formats, fonts, errors, formulas, hidden rows and merged cells of an OpenDocument workbook."""

import re
import zipfile
from typing import IO

from configurator.files.sheets import packages
from configurator.files.sheets.cells import SHEET_COLUMNS, Area, require_cell_limit
from configurator.files.sheets.metadata import LONGEST_FORMULA, CellMetadata, SheetMetadata
from configurator.files.sheets.ods_styles import OdsStyles
from configurator.files.sheets.packages import Attributes
from configurator.files.sheets.rich_text import TextRun

_CELLS = ("table:table-cell", "table:covered-table-cell")
_NUMBERS = ("float", "percentage", "currency")
_HIDDEN = ("collapse", "filter")
_STYLE_FAMILIES = {"text:p": "paragraph", "text:span": "text"}
_WHITE_SPACE = {"text:s": " ", "text:tab": "\t", "text:line-break": "\n"}
_MAX_SPACES = 1000
_PLAIN = CellMetadata()
_ERROR = re.compile(r"#[A-Z0-9/]+[!?]?|Err:[0-9]+")


def read_metadata(archive: zipfile.ZipFile, name: str) -> dict[str, SheetMetadata]:
    styles = OdsStyles()
    if "styles.xml" in archive.namelist():
        packages.xml_parser(styles.start, styles.end, styles.text).ParseFile(archive.open("styles.xml"))
    return _OdsScanner(name, styles).scan(archive.open("content.xml"))


class _OdsScanner:
    def __init__(self, name: str, styles: OdsStyles) -> None:
        self._sheets: dict[str, SheetMetadata] = {}
        self._name = name
        self._styles = styles
        self._parser = packages.xml_parser(self._start_in_head, styles.end, styles.text)
        self._metadata = SheetMetadata()
        self._rows = self._columns = self._declared_columns = range(0)
        self._row_style = ""
        self._column_styles: dict[int, str] = {}
        self._cell: Attributes = {}
        self._shown = ""
        self._fonts = [TextRun("")]
        self._runs: list[TextRun] = []
        self._has_paragraph = self._is_in_comment = False

    def scan(self, content: IO[bytes]) -> dict[str, SheetMetadata]:
        self._parser.ParseFile(content)
        return self._sheets

    def _start_in_head(self, tag: str, attributes: Attributes) -> None:
        self._styles.start(tag, attributes)
        if tag == "office:body":
            self._parser.StartElementHandler = self._start
            self._parser.EndElementHandler = self._end
            self._parser.CharacterDataHandler = self._text

    def _start(self, tag: str, attributes: Attributes) -> None:
        if tag in _CELLS:
            self._columns = _next_range(self._columns, attributes.get("table:number-columns-repeated"))
            self._cell, self._shown, self._runs = attributes, "", []
            self._has_paragraph = False
        elif tag in _STYLE_FAMILIES and not self._is_in_comment:
            if tag == "text:p" and self._has_paragraph:
                self._text("\n")
            self._has_paragraph = True
            if self._styles.has_marks:
                style = attributes.get("text:style-name", "")
                self._fonts.append(self._styles.font(_STYLE_FAMILIES[tag], style, self._fonts[-1]))
        elif tag == "table:table-row":
            self._rows = _next_range(self._rows, attributes.get("table:number-rows-repeated"))
            self._columns, self._row_style = range(0), attributes.get("table:default-cell-style-name", "")
            if attributes.get("table:visibility") in _HIDDEN:
                self._metadata.hidden_rows.append(self._rows)
        elif tag in _WHITE_SPACE:
            self._text(_WHITE_SPACE[tag] * min(int(attributes.get("text:c", 1)), _MAX_SPACES))
        elif tag == "table:table-column":
            self._declare_columns(attributes)
        elif tag == "table:table":
            self._metadata = self._sheets[attributes.get("table:name", "")] = SheetMetadata()
            self._metadata.has_conditional_strikes = any(map(self._styles.is_struck, self._styles.conditional))
            self._rows = self._declared_columns = range(0)
            self._column_styles = {}
        elif tag == "office:annotation":
            self._is_in_comment = self._metadata.has_comments = True

    def _declare_columns(self, attributes: Attributes) -> None:
        columns = _next_range(self._declared_columns, attributes.get("table:number-columns-repeated"))
        if attributes.get("table:visibility") in _HIDDEN:
            self._metadata.hide_columns(columns.start, columns.stop - 1)
        if style := attributes.get("table:default-cell-style-name"):
            self._column_styles |= dict.fromkeys(range(columns.start, min(columns.stop, SHEET_COLUMNS)), style)
        self._declared_columns = columns

    def _text(self, text: str) -> None:
        if not self._is_in_comment:
            self._shown += text
            if len(self._fonts) > 1 or (self._runs and text == "\n"):
                self._runs.append(self._fonts[-1]._replace(text=text))

    def _end(self, tag: str) -> None:
        if tag in _CELLS:
            if "office:value-type" in self._cell or "table:formula" in self._cell:
                self._add_cells()
        elif tag == "office:annotation":
            self._is_in_comment = False
        elif self._styles.has_marks and tag in _STYLE_FAMILIES and not self._is_in_comment:
            self._fonts.pop()

    def _add_cells(self) -> None:
        height, width = self._rows.stop, self._columns.stop
        require_cell_limit(self._name, max(height, self._metadata.height), max(width, self._metadata.width))
        meta = _cell_metadata(self._cell, self._shown.strip(), self._has_paragraph)
        if self._runs and any(run.is_struck is not None or run.is_raised for run in self._runs):
            meta = meta._replace(runs=self._runs)
        style = self._cell.get("table:style-name") or self._row_style
        # A repeated cell may run through columns with different styles.
        for column in self._columns:
            styled = self._styled(meta, style or self._column_styles.get(column, "Default"))
            for row in self._rows[-1:] if styled == _PLAIN else self._rows:
                self._metadata.add_cell(row, column, styled)
        down = int(self._cell.get("table:number-rows-spanned", 1)) - 1
        across = int(self._cell.get("table:number-columns-spanned", 1)) - 1
        if down or across:
            top, left = self._rows.start, self._columns.start
            self._metadata.merged.append(Area(top, left, top + down, left + across))

    def _styled(self, meta: CellMetadata, style: str) -> CellMetadata:
        # A text is stored as it is shown, unless the cell has a value beside it.
        if "office:value" in self._cell or "office:string-value" in self._cell:
            format = self._styles.number_format(style)
            meta = meta._replace(format=format) if format else meta
        return meta._replace(is_struck=True) if self._styles.is_struck(style) else meta


def _next_range(last: range, repeated: str | None) -> range:
    return range(last.stop, last.stop + int(repeated or 1))


def _cell_metadata(cell: Attributes, shown: str, has_paragraph: bool) -> CellMetadata:
    written = cell.get("table:formula")
    formula = None if written is None else written.partition("=")[2][:LONGEST_FORMULA]
    kind = cell.get("office:value-type")
    if cell.get("calcext:value-type") == "error" or (written and _ERROR.fullmatch(shown)):
        return CellMetadata(formula=formula, error=shown or "#N/A")
    if kind in _NUMBERS and "office:value" in cell:
        # These formats hold for a cell without a style.
        currency = f'General" {cell["office:currency"]}"' if "office:currency" in cell else ""
        return CellMetadata("0%" if kind == "percentage" else currency, formula)
    # An empty text as the result has no type either, but it has a paragraph.
    return CellMetadata(formula=formula, lacks_result=kind in (None, *_NUMBERS) and not has_paragraph)
