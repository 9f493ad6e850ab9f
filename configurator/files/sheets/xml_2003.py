"""Reads the "XML Spreadsheet 2003" that many ERP systems save under the name .xls."""

import datetime
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial

from configurator.files.sheets import packages
from configurator.files.sheets.cells import Area, Sheet, append_superscript, require_cell_limit
from configurator.files.sheets.metadata import LONGEST_FORMULA, CellMetadata, SheetMetadata, displayed_rows
from configurator.files.sheets.packages import Attributes

_NAMED_FORMATS = {"Percent": "0.00%", "Fixed": "0.00", "Standard": "#,##0.00", "General Number": ""}


@dataclass
class _Worksheet:
    name: str
    values: dict[int, dict[int, object]] = field(default_factory=dict)
    metadata: SheetMetadata = field(default_factory=SheetMetadata)
    is_hidden: bool = False

    def as_sheet(self, file: str) -> Sheet:
        metadata = self.metadata
        rows = [self.values.get(row, {}) for row in range(metadata.height)]
        values = [[row.get(at, "") for at in range(max(row, default=-1) + 1)] for row in rows]
        sheet = metadata.build_sheet(file, self.name, "Excel 2003 XML", partial(displayed_rows, values, 0, metadata))
        return sheet._replace(is_hidden=self.is_hidden)


def xml_sheets(data: bytes, name: str) -> list[Sheet]:
    scan = _Xml2003Scanner(name)
    packages.xml_parser(scan.start, scan.end, scan.text).Parse(data.lstrip(), True)
    return [each.as_sheet(name) for each in scan.sheets if each.metadata.height]


class _Xml2003Scanner:
    def __init__(self, name: str) -> None:
        self.sheets: list[_Worksheet] = []
        self._name = name
        self._names = packages.LocalNames()
        self._formats: dict[str, str] = {}
        self._style = self._row_style = ""
        self._column_styles: dict[int, str] = {}
        self._row = self._column = self._declared_column = -1
        self._cell: Attributes = {}
        self._kind: str | None = None
        self._text = ""
        self._content = ""
        self._raised_from = 0
        self._is_in_comment = False

    def start(self, tag: str, prefixed: Attributes) -> None:
        attributes = {self._names[key]: value for key, value in prefixed.items()}
        match self._names[tag]:
            case "Style":
                self._style = attributes.get("ID", "")
                self._formats[self._style] = self._formats.get(attributes.get("Parent", ""), "")
            case "NumberFormat":
                format = attributes.get("Format", "")
                self._formats[self._style] = _NAMED_FORMATS.get(format, format)
            case "Worksheet":
                self.sheets.append(_Worksheet(attributes.get("Name", "")))
                self._row = self._declared_column = -1
                self._column_styles = {}
            case "Column":
                self._declare_columns(attributes)
            case "Row":
                self._row = _position(attributes, self._row) + int(attributes.get("Span", 0))
                self._row_style = attributes.get("StyleID", "")
                self._column = -1
            case "Cell":
                self._column = _position(attributes, self._column)
                self._cell, self._kind, self._content = attributes, None, ""
            case "Comment":
                self._is_in_comment = True
            case "Data" if not self._is_in_comment:
                self._kind, self._text = attributes.get("Type", "String"), ""
            case "Visible":
                self._text = ""
            case "Sup":
                self._raised_from = len(self._text)

    def _declare_columns(self, attributes: Attributes) -> None:
        first = _position(attributes, self._declared_column)
        self._declared_column = first + int(attributes.get("Span", 0))
        require_cell_limit(self._name, 1, self._declared_column)
        for column in range(first, self._declared_column + 1):
            self._column_styles[column] = attributes.get("StyleID", "")
        if attributes.get("Hidden") == "1":
            self.sheets[-1].metadata.hide_columns(first, self._declared_column)

    def text(self, text: str) -> None:
        self._text += text

    def end(self, tag: str) -> None:
        match self._names[tag]:
            case "Data" if not self._is_in_comment:
                self._content = self._text
            case "Comment":
                self._is_in_comment = False
            case "Sup":
                self._text = append_superscript(self._text[: self._raised_from], self._text[self._raised_from :])
            case "Cell":
                self._end_cell()
            case "Visible":
                self.sheets[-1].is_hidden = "Hidden" in self._text

    def _end_cell(self) -> None:
        sheet, row, column = self.sheets[-1], self._row, self._column
        down, across = (int(self._cell.get(name, 0)) for name in ("MergeDown", "MergeAcross"))
        self._column += across
        if not self._content and "Formula" not in self._cell:
            return
        sheet.metadata.add_cell(row, column, self._cell_metadata())
        require_cell_limit(self._name, sheet.metadata.height, sheet.metadata.width)
        sheet.values.setdefault(row, {})[column] = _value(self._content, self._kind)
        if down or across:
            sheet.metadata.merged.append(Area(row, column, row + down, column + across))

    def _cell_metadata(self) -> CellMetadata:
        written = self._cell.get("Formula")
        formula = None if written is None else written.removeprefix("=")[:LONGEST_FORMULA]
        if self._kind == "Error":
            return CellMetadata(formula=formula, error=self._content or "#N/A")
        style = self._cell.get("StyleID") or self._row_style or self._column_styles.get(self._column, "")
        lacks_result = not self._content and self._kind != "String"
        return CellMetadata(self._formats.get(style, ""), formula, lacks_result=lacks_result)


def _position(attributes: Attributes, last: int) -> int:
    position = int(attributes["Index"]) - 1 if "Index" in attributes else last + 1
    if position <= last:
        raise ValueError(f"index {position + 1} comes after {last + 1}")
    return position


def _value(text: str, kind: str | None) -> object:
    with suppress(ValueError):
        match kind:
            case "Number":
                return float(text)
            case "DateTime":
                return datetime.datetime.fromisoformat(text)
            case "Boolean":
                return text == "1"
    return text
