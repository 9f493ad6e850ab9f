"""Reads the HTML and MHTML tables that ERP systems save under the name .xls."""

import email
import email.policy
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial

from configurator.errors import ConfiguratorError
from configurator.files.sheets.cells import (
    SHEET_COLUMNS,
    Area,
    Sheet,
    clip_merged_areas,
    joined_ranges,
    require_cell_limit,
)
from configurator.files.sheets.css import HtmlAttributes
from configurator.files.sheets.html_text import BLOCKS, HtmlElement, HtmlTextParser, declared_charset, split_lines
from configurator.files.sheets.rich_text import TextRun, rich_cell
from configurator.files.text import decode_as

MAX_NESTING = 50
_BREAK = TextRun("\n", is_struck=False)
_SHEET_NAME = re.compile(r"(?i)<x:Name>([^<]{1,31})</x:Name>")


def html_sheets(data: bytes, name: str, encoding: str | None, linked_styles: str = "") -> list[Sheet]:
    """Joins all tables of a page into one sheet, since a program that prints pages cuts its list into several."""
    text, encoding = decode_as(data, name, encoding, declared_charset(data))
    page = _HtmlTableParser(name)
    page.read(text, linked_styles)
    page.flush()
    if not page.has_table:
        return []
    height, width = len(page.rows), max(map(len, page.rows), default=0)
    merged = clip_merged_areas(name, page.merged, height, width)
    hidden = joined_ranges(page.hidden_rows, height)
    return [
        Sheet("", partial(_pad_rows, page.rows, width), "HTML", encoding=encoding, merged=merged, hidden_rows=hidden)
    ]


def mhtml_sheets(data: bytes, name: str, encoding: str | None) -> list[Sheet]:
    """Returns a sheet for each page of an MHTML file that has a table."""
    sheets = []
    titles: list[str] = []
    message = email.message_from_bytes(data.lstrip(b"\xef\xbb\xbf\r\n"), policy=email.policy.compat32)
    sources = [part.get_payload(decode=True) for part in message.walk() if part.get_content_type() == "text/css"]
    styles = "\n".join(each.decode("utf-8", "replace") for each in sources if isinstance(each, bytes))
    for part in message.walk():
        page = part.get_payload(decode=True)
        if part.get_content_type() != "text/html" or not isinstance(page, bytes):
            continue
        # Excel adds a page that draws the sheets' tabs.
        if not str(part["Content-Location"]).endswith("tabstrip.htm"):
            text, _ = decode_as(page, name, encoding, part.get_content_charset() or declared_charset(page))
            titles += _SHEET_NAME.findall(text)
            sheets += html_sheets(text.encode(), name, "utf-8", styles)
    if len(titles) < len(sheets):
        titles = [f"Page {number}" for number in range(1, len(sheets) + 1)]
    return [sheet._replace(name=title) for sheet, title in zip(sheets, titles, strict=False)]


def _pad_rows(rows: list[list[str]], width: int) -> Iterator[list[str]]:
    return (row + [""] * (width - len(row)) for row in rows)


@dataclass
class _OpenHtmlTable:
    row: list[str] | None = None
    number: int = 0
    """The index of `row` in the sheet."""
    is_in_cell: bool = False
    runs: list[TextRun] = field(default_factory=list)
    """The text of the last cell, which a table inside it may interrupt."""
    tall: list[Area] = field(default_factory=list)
    """The cells that reach into later rows."""
    skipped: int = 0
    """The columns that the last cell covers besides its own."""


class _HtmlTableParser(HtmlTextParser):
    """Collects the rows of a page. Text outside the tables gets rows of its own."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.rows: list[list[str]] = []
        self.merged: list[Area] = []
        self.hidden_rows: list[range] = []
        self.has_table = False
        self._name = name
        self._tables: list[_OpenHtmlTable] = []

    def opened(self, element: HtmlElement, attributes: HtmlAttributes) -> None:
        tag = element.tag
        if tag in ("td", "th") and self._tables:
            self._start_cell(attributes)
        elif tag == "tr" and self._tables:
            self._start_row()
            if element.is_hidden:
                self.hidden_rows.append(range(len(self.rows) - 1, len(self.rows)))
        elif tag == "table":
            self._start_table()
        elif tag in BLOCKS or tag == "br":
            self.runs.append(_BREAK)

    def closed(self, tag: str) -> None:
        if tag in BLOCKS:
            self.runs.append(_BREAK)
        elif tag in ("td", "th", "tr", "table") and self._tables:
            self.flush()
            self._tables[-1].is_in_cell = False
            if tag == "tr":
                self._tables[-1].row = None
            elif tag == "table":
                self._tables.pop()

    def _start_table(self) -> None:
        self.flush()
        if len(self._tables) == MAX_NESTING:
            raise ConfiguratorError(f"{self._name} has tables inside tables, past the limit of {MAX_NESTING} deep.")
        self._tables.append(_OpenHtmlTable())
        self.has_table = True

    def _start_row(self) -> list[str]:
        self.flush()
        table = self._tables[-1]
        table.row, table.number = [], len(self.rows)
        table.is_in_cell, table.skipped = False, 0
        table.tall = [area for area in table.tall if area.bottom >= table.number]
        self.rows.append(table.row)
        return table.row

    def _start_cell(self, attributes: HtmlAttributes) -> None:
        self.flush()
        table = self._tables[-1]
        row = self._start_row() if table.row is None else table.row
        column = len(row) + table.skipped
        for area in sorted(table.tall, key=lambda each: each.left):
            if area.left <= column <= area.right:
                column = area.right + 1
        require_cell_limit(self._name, len(self.rows), column + 1)
        row += [""] * (column + 1 - len(row))
        table.is_in_cell, table.skipped, table.runs = True, 0, []
        if "rowspan" not in attributes and "colspan" not in attributes:
            return
        down, across = _span(attributes.get("rowspan")), _span(attributes.get("colspan"))
        table.skipped = across
        area = Area(table.number, column, table.number + down, column + across)
        if down or across:
            self.merged.append(area)
        if down:
            table.tall.append(area)

    def flush(self) -> None:
        if not self.runs:
            return
        runs, self.runs = self.runs, []
        table = self._tables[-1] if self._tables else _OpenHtmlTable()
        if table.is_in_cell and table.row:
            table.runs += [_BREAK, *runs] if table.runs else runs
            table.row[-1] = _cell(table.runs)
        else:
            self.rows += [[_cell(line)] for line in split_lines(runs) if line]


def _cell(runs: list[TextRun]) -> str:
    """Joins the lines that are not empty."""
    if len(runs) == 1 and not runs[0].is_struck and "\n" not in runs[0].text:
        return runs[0].text.replace("\xa0", " ").strip()
    if any(run.is_struck or run.is_raised for run in runs):
        return rich_cell([run for line in split_lines(runs) if line for run in (_BREAK, *line)][1:])
    lines = "".join([run.text for run in runs]).replace("\xa0", " ").split("\n")
    return "\n".join(filter(None, map(str.strip, lines)))


def _span(attribute: str | None) -> int:
    """Returns how many further rows or columns a cell covers."""
    digits = re.match(r"\s*([0-9]{1,6})", attribute or "")
    return min(max(int(digits[1]), 1), SHEET_COLUMNS) - 1 if digits else 0
