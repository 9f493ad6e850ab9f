"""Turns the HTML of a mail into the lines that its reader sees."""

import re
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from configurator.files.sheets.cells import Cell
from configurator.files.sheets.css import HtmlAttributes
from configurator.files.sheets.html_text import BLOCKS, HtmlElement, HtmlTextParser, split_lines
from configurator.files.sheets.rich_text import TextRun, struck_text, whole_text

QUOTE_MARK = "> "
_MAX_QUOTE_MARKS = 20
_LINE_ENDING = BLOCKS | {
    "table",
    "tr",
    "td",
    "th",
    "hr",
    "ul",
    "ol",
    "section",
    "article",
    "header",
    "footer",
    "center",
}
_QUOTE_CONTAINER = re.compile(
    r"gmail_quote|yahoo_quoted|protonmail_quote|moz-forward-container|reference-message-container|OLK_SRC_BODY_SECTION"
)
# Outlook puts no element around the earlier mail. It only marks or rules off that mail's header.
_REPLY_HEADER = re.compile(r"divRplyFwdMsg|OutlookMessageHeader")
_REPLY_RULE = re.compile(r"(?i)border-top:\s*solid\s*#(?:E1E1E1|B5C4DF)")


class _HtmlLine(NamedTuple):
    runs: list[TextRun]
    quote_depth: int

    def as_cell(self) -> str:
        text = QUOTE_MARK * min(self.quote_depth, _MAX_QUOTE_MARKS) + whole_text(self.runs)
        if not (struck := struck_text(self.runs)):
            return text
        cell = Cell(text)
        cell.struck = struck
        return cell


@dataclass
class _MailRow:
    starts: list[int] = field(default_factory=list)
    """The index of the first line of each cell."""
    holds_table: bool = False


def html_lines(page: str) -> list[str]:
    """Returns the lines, with quote marks before quoted ones. A line with struck-out text keeps all of its text."""
    parser = _LineParser()
    parser.read(page)
    parser.end_line()
    return [line.as_cell() for line in parser.lines]


class _LineParser(HtmlTextParser):
    def __init__(self) -> None:
        super().__init__()
        self.lines: list[_HtmlLine] = []
        self._rows: list[_MailRow] = []
        self._quotes = [(0, False)]
        """For each open element, the number of blockquotes around it, and whether it is in a quote container."""
        self._is_past_reply_header = False

    def opened(self, element: HtmlElement, attributes: HtmlAttributes) -> None:
        tag, names = element.tag, f"{attributes.get('class')} {attributes.get('id')}"
        is_container = bool(_QUOTE_CONTAINER.search(names))
        is_header = _REPLY_HEADER.search(names) or (tag == "div" and _REPLY_RULE.search(attributes.get("style") or ""))
        if tag in _LINE_ENDING or tag == "br" or is_container or is_header:
            self.end_line(even_if_empty=tag == "br")
        self._is_past_reply_header |= bool(is_header)
        depth, is_contained = self._quotes[-1]
        self._quotes.append((depth + (tag == "blockquote"), is_contained or is_container))
        if tag == "tr":
            self._rows.append(_MailRow())
        elif tag in ("td", "th") and self._rows:
            self._rows[-1].starts.append(len(self.lines))
        elif tag == "table" and self._rows:
            self._rows[-1].holds_table = True

    def closed(self, tag: str) -> None:
        if tag in _LINE_ENDING or self._quotes[-1] != self._quotes[-2]:
            self.end_line()
        self._quotes.pop()
        if tag == "tr":
            self._join_cells(self._rows.pop())

    def end_line(self, even_if_empty: bool = False) -> None:
        runs, self.runs = self.runs, []
        depth, is_contained = self._quotes[-1]
        if even_if_empty or any(run.text.strip(" ") for run in runs):
            depth = max(depth, is_contained or self._is_past_reply_header)
            self.lines += [_HtmlLine(line, depth) for line in split_lines(runs)]

    def _join_cells(self, row: _MailRow) -> None:
        """Makes one line of a table's row. A row that only lays out other tables or a text keeps its lines."""
        bounds = pairwise([*row.starts, len(self.lines)])
        cells = [] if row.holds_table else [[line for line in self.lines[a:b] if line.runs] for a, b in bounds]
        filled = [cell for cell in cells if cell]
        if not filled or (len(filled) == 1 and len(filled[0]) > 1):
            return
        runs: list[TextRun] = []
        for cell in cells:
            runs.append(TextRun("\t"))
            runs += [run for line in cell for run in (TextRun(" | "), *line.runs)][1:]
        depth = max(line.quote_depth for cell in cells for line in cell)
        self.lines[row.starts[0] :] = [_HtmlLine(runs[1:], depth)]
