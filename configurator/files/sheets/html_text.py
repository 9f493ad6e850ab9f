"""Parses HTML into runs of text, and knows of each whether it is struck out, raised or hidden."""

import re
from collections import defaultdict
from collections.abc import Collection
from functools import lru_cache
from html.parser import HTMLParser
from typing import NamedTuple

from configurator.files.sheets import css
from configurator.files.sheets.css import HtmlAttributes
from configurator.files.sheets.rich_text import TextRun

BLOCKS = frozenset(["p", "div", "li", "dt", "dd", "h1", "h2", "h3", "h4", "h5", "h6", "caption", "blockquote", "pre"])
_CHARSET = re.compile(rb"""(?i)<meta[^>]{0,200}charset\s*=\s*["']?([\w-]+)""")
_STYLE_SHEET = re.compile(r"(?is)<style\b(.*?)(?:</style|\Z)")
_SPACES = re.compile(r"[ \t\r\n\f]+")
_INVISIBLE = ("script", "style", "title", "xml")
_STRUCK_OUT = ("s", "del", "strike")
_VOID = frozenset(["area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "wbr"])
_SECTIONS = ("thead", "tbody", "tfoot")
_PARENTS = {section: ["table"] for section in _SECTIONS} | {"tr": ["table", *_SECTIONS]}
_PARENTS |= {cell: ["table", *_SECTIONS, "tr"] for cell in ("td", "th")}
_TABLE_PARTS = frozenset(["table", *_PARENTS])


class HtmlElement(NamedTuple):
    """An open element, with what it has inherited."""

    tag: str
    progress: tuple[int, ...]
    is_struck: bool = False
    is_raised: bool = False
    is_hidden: bool = False
    is_bracketed: bool = False
    """Hidden text goes in brackets, so that it neither vanishes nor joins a number. A hidden cell is read as it is."""
    is_preformatted: bool = False


def declared_charset(data: bytes) -> str | None:
    declared = _CHARSET.search(data[:4096])
    return declared[1].decode() if declared else None


class HtmlTextParser(HTMLParser):
    """Appends a page's text to `runs`. A subclass hears of each element's start and end, even if a tag is missing."""

    def __init__(self) -> None:
        super().__init__()
        self.runs: list[TextRun] = []
        self._rules: list[css.CssRule] = []
        self._open: list[HtmlElement] = []
        self._counts: dict[str, int] = defaultdict(int)
        self._unseen = ""
        # The cells of a long table are mostly alike.
        self._child = lru_cache(1024)(self._styled)

    def read(self, page: str, linked_styles: str = "") -> None:
        sheets = [linked_styles, *(each.partition(">")[2] for each in _STYLE_SHEET.findall(page))]
        self._rules = [rule for sheet in sheets for rule in css.css_rules(sheet)]
        self._open = [HtmlElement("", (0,) * len(self._rules))]
        self.feed(page)
        self.close()
        self._close_up_to(("",))

    def opened(self, element: HtmlElement, attributes: HtmlAttributes) -> None:
        raise NotImplementedError

    def closed(self, tag: str) -> None:
        raise NotImplementedError

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _INVISIBLE:
            self._unseen = self._unseen or tag
            return
        if tag in _PARENTS and self._counts["table"]:
            self._close_up_to(_PARENTS[tag])
            if tag in ("td", "th") and self._open[-1].tag != "tr":
                self.handle_starttag("tr", [])
        elif tag in BLOCKS and (self._open[-1].tag == "p" or self._open[-1].tag == tag == "li"):
            self._pop()
        element, attributes = self._child(self._open[-1], tag, *attrs), dict(attrs)
        self._open.append(element)
        self._counts[tag] += 1
        self.opened(element, attributes)
        if tag == "input" and attributes.get("type", "text") in ("text", "number"):
            self.handle_data(attributes.get("value") or "")
        if tag in _VOID:
            self._pop()

    def handle_startendtag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.handle_starttag(tag, attrs)
        if tag not in _VOID:
            self.handle_endtag(tag)

    def handle_endtag(self, tag: str) -> None:
        if tag == self._unseen:
            self._unseen = ""
        elif self._open[-1].tag == tag:
            self._pop()
        elif self._is_in_scope(tag):
            strikes = [each for each in self._close_up_to([tag]) if each in _STRUCK_OUT]
            self._pop()
            # As in a browser, a strike outlasts an element that it began in, up to the end of the cell.
            if strikes and tag not in _TABLE_PARTS:
                self.handle_starttag(strikes[0], [])
        elif tag in BLOCKS or tag == "br":
            self.handle_startendtag(tag, [])

    def _is_in_scope(self, tag: str) -> bool:
        """Tells whether an end tag has a start tag. It cannot reach out of its table."""
        tags = (each.tag for each in reversed(self._open))
        return bool(self._counts[tag]) and next(each for each in tags if each in (tag, "table")) == tag

    def handle_data(self, data: str) -> None:
        if self._unseen:
            return
        element = self._open[-1]
        text = data if element.is_preformatted else _SPACES.sub(" ", data)
        if element.is_bracketed and text.strip():
            text = f"⟦{text}⟧"
        self.runs.append(TextRun(text, element.is_struck, element.is_raised))

    def _close_up_to(self, tags: Collection[str]) -> list[str]:
        ended = []
        while self._open[-1].tag not in tags:
            ended.append(self._pop())
        return ended

    def _pop(self) -> str:
        tag = self._open.pop().tag
        self._counts[tag] -= 1
        self.closed(tag)
        return tag

    def _styled(self, parent: HtmlElement, tag: str, *attrs: tuple[str, str | None]) -> HtmlElement:
        attributes = dict(attrs)
        style, progress = (attributes.get("style") or "").lower(), parent.progress
        strikes, hides = tag in _STRUCK_OUT, "hidden" in attributes
        if self._rules:
            rules, progress = css.match_rules(self._rules, progress, tag, attributes)
            strikes |= any(rule.strikes for rule in rules)
            hides |= "display" not in style and any(rule.hides for rule in rules)
        if style:
            strikes |= bool(css.STRIKES.search(style))
            hides |= bool(css.HIDES.search(style))
        return HtmlElement(
            tag,
            progress,
            parent.is_struck or strikes,
            tag == "sup" or parent.is_raised,
            parent.is_hidden or hides,
            (parent.is_bracketed or hides) and tag not in _TABLE_PARTS,
            parent.is_preformatted or tag == "pre" or "white-space:pre" in style.replace(" ", ""),
        )


def split_lines(runs: list[TextRun]) -> list[list[TextRun]]:
    """Splits runs at their line breaks, and strips the spaces from both ends of each line."""
    lines: list[list[TextRun]] = [[]]
    for run in runs:
        for at, text in enumerate(run.text.replace("\xa0", " ").split("\n")):
            if at:
                lines.append([])
            if text := text if lines[-1] else text.lstrip():
                lines[-1].append(run._replace(text=text))
    for line in filter(None, lines):
        while line[-1].text.isspace():
            line.pop()
        line[-1] = line[-1]._replace(text=line[-1].text.rstrip())
    return lines
