"""Collects the styles of an OpenDocument workbook, and translates its data styles into format codes."""

import re
from dataclasses import dataclass, field

from configurator.files.sheets.packages import Attributes
from configurator.files.sheets.rich_text import TextRun

_RAISED = re.compile("super|[1-9]")
_DATA_STYLES = ("number:number-style", "number:percentage-style", "number:currency-style", "number:text-style")
_MAX_PLACES = 30


@dataclass
class _OdsStyle:
    parent: str = ""
    is_struck: bool | None = None
    is_raised: bool | None = None
    data_style: str = ""


@dataclass
class _DataStyle:
    is_percentage: bool = False
    code: str = ""
    maps: list[tuple[str, str]] = field(default_factory=list)
    """Each has a condition, and the name of the style that applies if it holds."""


class OdsStyles:
    """Takes the parser's events for the styles of a file. A style inherits what it does not say from its parent."""

    def __init__(self) -> None:
        self.has_marks = False
        """Whether any style strikes text out or raises it."""
        self._styles: dict[tuple[str, str], _OdsStyle] = {}
        self._open = _OdsStyle()
        self._data_styles: dict[str, _DataStyle] = {}
        self._open_data: _DataStyle | None = None
        self._text = ""
        self._number: Attributes = {}
        self._embedded: dict[int, str] = {}
        self._position = 0
        self._formats: dict[str, str] = {}
        self.conditional: set[str] = set()
        """The names of the cell styles that a condition applies."""

    def start(self, tag: str, attributes: Attributes) -> None:
        self._text = ""
        if tag in _DATA_STYLES:
            self._open_data = _DataStyle(is_percentage=tag == "number:percentage-style")
            self._data_styles[attributes.get("style:name", "")] = self._open_data
        elif self._open_data:
            self._start_in_data_style(
                self._open_data, tag, {key.rpartition(":")[2]: attributes[key] for key in attributes}
            )
        elif tag == "style:style":
            parent, data_style = (attributes.get(f"style:{each}-style-name", "") for each in ("parent", "data"))
            self._open = _OdsStyle(parent, data_style=data_style)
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

    def _start_in_data_style(self, style: _DataStyle, tag: str, attributes: Attributes) -> None:
        if tag == "style:map":
            condition = attributes.get("condition", "").replace("value()", "").replace("!=", "<>").strip()
            style.maps.append((condition, attributes.get("apply-style-name", "")))
        elif tag == "number:embedded-text":
            self._position = _count(attributes, "position")
        else:
            self._number, self._embedded = attributes, {}

    def text(self, text: str) -> None:
        self._text += text

    def end(self, tag: str) -> None:
        if tag == "style:style" or tag in _DATA_STYLES:
            self._open, self._open_data = _OdsStyle(), None
        elif tag == "number:embedded-text":
            self._embedded[self._position] = _quoted(self._text)
        elif self._open_data:
            self._open_data.code += self._code_of(tag, self._open_data)

    def _code_of(self, tag: str, style: _DataStyle) -> str:
        match tag:
            case "number:text" if style.is_percentage and "%" not in style.code:
                return "%".join(map(_quoted, self._text.split("%", 1)))
            case "number:text" | "number:currency-symbol":
                return _quoted(self._text)
            case "number:number":
                return _decimal_code(self._number, self._embedded)
            case "number:fraction":
                largest = self._number.get("max-denominator-value", "").replace("9", "?")
                places = largest if set(largest) == {"?"} else "?" * _count(self._number, "min-denominator-digits", 1)
                gap = _quoted(self._number.get("integer-fraction-delimiter", " "))
                return f"#{gap}?/{self._number.get('denominator-value', places or '?')}"
        return {"number:scientific-number": "0.00E+00", "number:text-content": "@"}.get(tag, "")

    def number_format(self, cell_style: str) -> str:
        if cell_style not in self._formats:
            names = (each.data_style for each in self._lineage("table-cell", cell_style))
            style = self._data_styles.get(next(filter(None, names), ""), _DataStyle())
            sections = [self._data_styles.get(name, _DataStyle(code="General")).code for _, name in style.maps]
            # A format code has room for two conditions. Its third section takes all other numbers.
            for at, (condition, _) in enumerate(style.maps[:2]):
                sections[at] = f"[{condition}]{sections[at]}"
            code = ";".join([*sections, style.code])
            self._formats[cell_style] = "" if code == "General" else code
        return self._formats[cell_style]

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


def _decimal_code(number: Attributes, embedded: dict[int, str]) -> str:
    """Translates a `number:number`. The keys of `embedded` count the digits to the right of each text."""
    zeros = _count(number, "min-integer-digits")
    if not (embedded or zeros > 1 or number.keys() & {"decimal-places", "display-factor"}):
        return "General"
    places = reversed(range(max(zeros, 1, *(at + 1 for at in embedded))))
    whole = "".join(("0" if at < zeros else "#") + embedded.get(at, "") for at in places)
    most = _count(number, "decimal-places")
    least = _count(number, "min-decimal-places", 0 if number.get("decimal-replacement") == "" else most)
    decimals = f".{'0' * least}".ljust(most + 1, "#") if most else ""
    factor = float(number.get("display-factor", 1))
    commas = next(("," * count for count in range(6) if 1000**count == factor), None)
    if commas is None or min(embedded, default=0) < 0:
        # No format code says this, and the brackets make one that is not understood.
        return f"[{whole}{decimals}…]"
    return whole + decimals + commas


def _count(attributes: Attributes, name: str, default: int = 0) -> int:
    return min(int(attributes.get(name, default)), _MAX_PLACES)


def _quoted(text: str) -> str:
    return '\\"'.join(f'"{piece}"' if piece else "" for piece in text.split('"'))
