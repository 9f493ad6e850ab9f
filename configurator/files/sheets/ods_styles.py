"""Collects the styles of an OpenDocument workbook."""

import re
from dataclasses import dataclass

from configurator.files.sheets.packages import Attributes
from configurator.files.sheets.rich_text import TextRun

_RAISED = re.compile("super|[1-9]")


@dataclass
class _OdsStyle:
    parent: str = ""
    is_struck: bool | None = None
    is_raised: bool | None = None


class OdsStyles:
    """Takes the parser's events for the styles of a file. A style inherits what it does not say from its parent."""

    def __init__(self) -> None:
        self.has_marks = False
        """Whether any style strikes text out or raises it."""
        self._styles: dict[tuple[str, str], _OdsStyle] = {}
        self._open = _OdsStyle()
        self.conditional: set[str] = set()
        """The names of the cell styles that a condition applies."""

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "style:style":
            self._open = _OdsStyle(attributes.get("style:parent-style-name", ""))
            self._styles[attributes.get("style:family", ""), attributes.get("style:name", "")] = self._open
        elif tag == "style:text-properties":
            lines = [attributes.get(f"style:text-line-through-{each}") for each in ("style", "type")]
            if any(lines):
                self._open.is_struck = "none" not in lines
            if position := attributes.get("style:text-position"):
                self._open.is_raised = bool(_RAISED.match(position))
            self.has_marks |= bool(self._open.is_struck or self._open.is_raised)
        elif tag == "style:map":
            self.conditional.add(attributes.get("style:apply-style-name", ""))

    def end(self, tag: str) -> None:
        if tag == "style:style":
            self._open = _OdsStyle()

    def font(self, family: str, name: str, around: TextRun) -> TextRun:
        """Returns the font of a text in this style, inside a text with the font `around`."""
        styles = self._lineage(family, name)
        is_struck = next((each.is_struck for each in styles if each.is_struck is not None), around.is_struck)
        is_raised = next((each.is_raised for each in styles if each.is_raised is not None), around.is_raised)
        return TextRun("", is_struck, is_raised)

    def is_struck(self, cell_style: str) -> bool:
        return self.has_marks and bool(self.font("table-cell", cell_style, TextRun("")).is_struck)

    def _lineage(self, family: str, name: str) -> list[_OdsStyle]:
        found: dict[str, _OdsStyle] = {}
        while name not in found and (style := self._styles.get((family, name))):
            found[name], name = style, style.parent
        return list(found.values())
