"""Reads the HTML and MHTML tables that ERP systems save under the name .xls."""

import email
import email.policy
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from html.parser import HTMLParser

from configurator.errors import ConfiguratorError
from configurator.files.sheets.cells import (
    SHEET_COLUMNS,
    Area,
    Sheet,
    append_superscript,
    clip_merged_areas,
    require_cell_limit,
)
from configurator.files.text import decode_as

MAX_NESTING = 50
_CHARSET = re.compile(rb"""(?i)<meta[^>]{0,200}charset\s*=\s*["']?([\w-]+)""")
_INVISIBLE_TAGS = ("script", "style", "title", "xml")
_BREAKS = ("br", "p", "div", "li", "h1", "h2", "h3", "h4", "h5", "h6", "caption")
_BRACKETS = "⟦⟧"
_STRUCK_OUT = ("s", "del", "strike")
_EMPTY_BRACKETS = re.compile("⟦ *⟧")
_HIDDEN = re.compile(r"(?i)display:\s*none")
_SPACES = re.compile(r"[ \t\r\n\f]+")
_SHEET_NAME = re.compile(r"(?i)<x:Name>([^<]{1,31})</x:Name>")


def html_sheets(data: bytes, name: str, encoding: str | None) -> list[Sheet]:
    """Joins all tables of a page into one sheet, since a program that prints pages cuts its list into several."""
    text, encoding = decode_as(data, name, encoding, _declared_charset(data))
    page = _HtmlTableParser(name)
    page.feed(text)
    page.close()
    if not page.has_table:
        return []
    height, width = len(page.rows), max(map(len, page.rows), default=0)
    merged = clip_merged_areas(name, page.merged, height, width)
    return [Sheet("", partial(_pad_rows, page.rows, width), "HTML", encoding=encoding, merged=merged)]


def mhtml_sheets(data: bytes, name: str, encoding: str | None) -> list[Sheet]:
    """Returns a sheet for each page of an MHTML file that has a table."""
    sheets = []
    titles: list[str] = []
    for part in email.message_from_bytes(data.lstrip(b"\xef\xbb\xbf\r\n"), policy=email.policy.compat32).walk():
        page = part.get_payload(decode=True)
        if part.get_content_type() != "text/html" or not isinstance(page, bytes):
            continue
        # Excel adds a page that draws the sheets' tabs.
        if not str(part["Content-Location"]).endswith("tabstrip.htm"):
            text, _ = decode_as(page, name, encoding, part.get_content_charset() or _declared_charset(page))
            titles += _SHEET_NAME.findall(text)
            sheets += html_sheets(text.encode(), name, "utf-8")
    if len(titles) < len(sheets):
        titles = [f"Page {number}" for number in range(1, len(sheets) + 1)]
    return [sheet._replace(name=title) for sheet, title in zip(sheets, titles, strict=False)]


def _declared_charset(data: bytes) -> str | None:
    declared = _CHARSET.search(data[:4096])
    return declared[1].decode() if declared else None


def _pad_rows(rows: list[list[str]], width: int) -> Iterator[list[str]]:
    return (row + [""] * (width - len(row)) for row in rows)


@dataclass
class _OpenHtmlTable:
    row: list[str] | None = None
    number: int = 0
    """The index of `row` in the sheet."""
    is_in_cell: bool = False
    tall: list[Area] = field(default_factory=list)
    """The cells that reach into later rows."""
    skipped: int = 0
    """The columns that the last cell covers besides its own."""


class _HtmlTableParser(HTMLParser):
    """Collects the rows of a page, whose end tags may be missing. Text outside the tables gets rows of its own."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.rows: list[list[str]] = []
        self.merged: list[Area] = []
        self.has_table = False
        self._name = name
        self._tables: list[_OpenHtmlTable] = []
        self._pieces: list[str] = []
        self._unseen = ""
        self._is_raised = False
        self._bracketed_tags: list[str] = []
        """Text that is struck out or hidden goes in brackets, so that it neither vanishes nor joins a number."""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _INVISIBLE_TAGS:
            self._unseen = self._unseen or tag
        elif tag in _BREAKS:
            self._pieces.append("\n")
        elif tag == "sup":
            self._is_raised = True
        elif tag == "input" and dict(attrs).get("type", "text") in ("text", "number"):
            self._pieces.append(dict(attrs).get("value") or "")
        elif tag in _STRUCK_OUT or (tag == "span" and _HIDDEN.search(dict(attrs).get("style") or "")):
            self._pieces.append(_BRACKETS[0])
            self._bracketed_tags.append(tag)
        elif tag == "table":
            self._start_table()
        elif tag == "tr" and self._tables:
            self._start_row()
        elif tag in ("td", "th") and self._tables:
            self._start_cell(dict(attrs))

    def handle_endtag(self, tag: str) -> None:
        if tag == self._unseen:
            self._unseen = ""
        elif tag == "sup":
            self._is_raised = False
        elif self._bracketed_tags[-1:] == [tag]:
            self._pieces.append(_BRACKETS[1])
            self._bracketed_tags.pop()
        elif tag in _BREAKS:
            self._pieces.append("\n")
        elif tag in ("td", "th", "tr", "table") and self._tables:
            self._flush()
            self._tables[-1].is_in_cell = False
            if tag == "tr":
                self._tables[-1].row = None
            elif tag == "table":
                self._tables.pop()

    def handle_data(self, data: str) -> None:
        if self._unseen:
            return
        text = _SPACES.sub(" ", data)
        self._pieces.append(append_superscript(self._pieces.pop(), text) if self._is_raised and self._pieces else text)

    def close(self) -> None:
        super().close()
        self._flush()

    def _start_table(self) -> None:
        self._flush()
        if len(self._tables) == MAX_NESTING:
            raise ConfiguratorError(f"{self._name} has tables inside tables, past the limit of {MAX_NESTING} deep.")
        self._tables.append(_OpenHtmlTable())
        self.has_table = True

    def _start_row(self) -> list[str]:
        self._flush()
        table = self._tables[-1]
        table.row, table.number = [], len(self.rows)
        table.is_in_cell, table.skipped = False, 0
        table.tall = [area for area in table.tall if area.bottom >= table.number]
        self.rows.append(table.row)
        return table.row

    def _start_cell(self, attributes: dict[str, str | None]) -> None:
        self._flush()
        table = self._tables[-1]
        row = self._start_row() if table.row is None else table.row
        column = len(row) + table.skipped
        for area in sorted(table.tall, key=lambda each: each.left):
            if area.left <= column <= area.right:
                column = area.right + 1
        require_cell_limit(self._name, len(self.rows), column + 1)
        row += [""] * (column + 1 - len(row))
        down, across = _span(attributes.get("rowspan")), _span(attributes.get("colspan"))
        table.is_in_cell, table.skipped = True, across
        area = Area(table.number, column, table.number + down, column + across)
        if down or across:
            self.merged.append(area)
        if down:
            table.tall.append(area)

    def _flush(self) -> None:
        text = _EMPTY_BRACKETS.sub("", "".join(self._pieces).replace("\xa0", " "))
        lines = [line.strip() for line in text.split("\n")]
        lines = [line for line in lines if line]
        self._pieces = []
        table = self._tables[-1] if self._tables else _OpenHtmlTable()
        if table.is_in_cell and table.row:
            table.row[-1] = "\n".join(filter(None, [table.row[-1], *lines]))
        else:
            self.rows += [[line] for line in lines]


def _span(attribute: str | None) -> int:
    """Returns how many further rows or columns a cell covers."""
    digits = re.match(r"\s*([0-9]{1,6})", attribute or "")
    return min(max(int(digits[1]), 1), SHEET_COLUMNS) - 1 if digits else 0
