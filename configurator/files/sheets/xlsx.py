"""Finds the number formats, fonts, errors, formulas, hidden rows and merged cells of an xlsx or xlsm workbook."""

import re
import zipfile
from functools import lru_cache
from typing import IO, NamedTuple

from configurator.files.sheets import packages
from configurator.files.sheets.cells import SHEET_COLUMNS, Area, column_number
from configurator.files.sheets.metadata import LONGEST_FORMULA, CellMetadata, SheetMetadata
from configurator.files.sheets.number_formats import BUILT_IN, text_affixes
from configurator.files.sheets.packages import Attributes
from configurator.files.sheets.rich_text import TextRun

_TRUE = ("1", "true")
_DIGITS = "0123456789"
_STRIKE_TAG = re.compile(rb"""strike(?<=[<:]strike)(?!\s+val=["'](?:0|false))""")
_ESCAPE = re.compile("_x(00[0-9A-Fa-f]{2})_")


class _XlsxStyles(NamedTuple):
    """Holds what the styles say, by the index that a sheet gives."""

    formats: dict[str, str]
    struck: set[str]
    struck_if: set[str]
    """The differential formats that strike out. Conditional formats refer to them."""


def sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    book = packages.main_part(archive)
    related = packages.relations(archive, book)
    sheets = [each.attributes for each in packages.elements(archive.open(book)) if each.name == "sheet"]
    found = {each["name"]: related[each["id"]] for each in sheets if each.get("id") in related}
    return {name: relation.part for name, relation in found.items() if relation.kind == "worksheet"}


def read_metadata(archive: zipfile.ZipFile) -> dict[str, SheetMetadata]:
    book = packages.main_part(archive)
    styles = _styles(archive, packages.related(archive, book, "styles"))
    settings = [each.attributes for each in packages.elements(archive.open(book)) if each.name == "calcPr"]
    is_uncalculated = any(each.get("fullCalcOnLoad") in _TRUE for each in settings)
    rich = _rich_strings(archive, packages.related(archive, book, "sharedStrings"), bool(styles.struck))
    found = {}
    for name, part in sheet_parts(archive).items():
        found[name] = _XlsxScanner(styles, rich, is_uncalculated).scan(archive.open(part))
        found[name].has_comments = packages.related(archive, part, "comments") is not None
    return found


def _rich_strings(archive: zipfile.ZipFile, part: str | None, has_struck_cells: bool) -> dict[str, list[TextRun]]:
    """Returns the shared strings that have fonts of their own, by their index, unless no font can matter."""
    data = archive.read(part) if part and part in archive.namelist() else b""
    if b"rPr" not in data or not (has_struck_cells or b"superscript" in data or _STRIKE_TAG.search(data)):
        return {}
    reader = _RunReader()
    packages.xml_parser(reader.start, reader.end, reader.text).Parse(data, True)
    return {str(at): runs for at, runs in enumerate(reader.strings) if any(run.is_struck is not None for run in runs)}


class _RunReader:
    """Takes the parser's events for shared or inline strings. A run with properties owes nothing to the cell's font."""

    def __init__(self) -> None:
        self.strings: list[list[TextRun]] = []
        self._names = packages.LocalNames()
        self._run = TextRun("")
        self._is_in_text = self._is_phonetic = False

    def start(self, tag: str, attributes: Attributes) -> None:
        match self._names[tag]:
            case "si" | "is":
                self.strings.append([])
            case "rPr":
                self._run = TextRun("", is_struck=False)
            case "strike":
                self._run = self._run._replace(is_struck=attributes.get("val", "1") in _TRUE)
            case "vertAlign":
                self._run = self._run._replace(is_raised=attributes.get("val") == "superscript")
            case "rPh":
                self._is_phonetic = True
            case "t":
                self._is_in_text = not self._is_phonetic

    def text(self, text: str) -> None:
        if self._is_in_text:
            self.strings[-1].append(self._run._replace(text=_ESCAPE.sub(lambda code: chr(int(code[1], 16)), text)))

    def end(self, tag: str) -> None:
        self._is_in_text = False
        if self._names[tag] in ("r", "rPh"):
            self._run, self._is_phonetic = TextRun(""), False


def _styles(archive: zipfile.ZipFile, part: str | None) -> _XlsxStyles:
    found = packages.elements(archive.open(part)) if part and part in archive.namelist() else []
    own = [each.attributes for each in found if each.parent == "numFmts"]
    codes = BUILT_IN | {int(each["numFmtId"]): each["formatCode"] for each in own}
    styles = {str(at): style for at, style in enumerate(each.attributes for each in found if each.parent == "cellXfs")}
    fonts = _striking(found, "fonts")
    return _XlsxStyles(
        {at: codes.get(int(style.get("numFmtId", 0)), "") for at, style in styles.items()},
        {at for at, style in styles.items() if style.get("fontId", "0") in fonts},
        _striking(found, "dxfs"),
    )


def _striking(elements: list[packages.Element], listing: str) -> set[str]:
    """Returns the indexes of the entries in a list of fonts or differential formats that strike text out."""
    found = set()
    at, is_inside = -1, False
    for name, attributes, parent in elements:
        at += parent == listing
        if parent == "styleSheet":
            is_inside = name == listing
        elif is_inside and name == "strike" and attributes.get("val", "1") in _TRUE:
            found.add(str(at))
    return found


@lru_cache(1024)
def _column(letters: str) -> int:
    return column_number(letters) - 1


def column_of(address: str) -> int:
    return _column(address.rstrip(_DIGITS))


def area_of(reference: str) -> Area:
    """Parses a reference such as `B2:C5`."""
    corners = reference.replace("$", "").split(":")
    first, last = corners[0], corners[-1]
    top, bottom = (int(corner[len(corner.rstrip(_DIGITS)) :]) - 1 for corner in (first, last))
    return Area(top, column_of(first), bottom, column_of(last))


class _XlsxScanner:
    def __init__(self, styles: _XlsxStyles, rich: dict[str, list[TextRun]], is_uncalculated: bool) -> None:
        self._styles = styles
        self._by_style = {style: CellMetadata(format) for style, format in styles.formats.items() if format}
        self._text_by_style = {style: meta for style, meta in self._by_style.items() if any(text_affixes(meta.format))}
        self._no_metadata = CellMetadata()
        self._struck = styles.struck
        self._row_attributes: Attributes = {}
        self._column_styles: dict[int, str] = {}
        self._rich = rich
        self._inline = _RunReader()
        self._kinds_listened_to = ("e", "s") if rich else ("e",)
        self._is_uncalculated = is_uncalculated
        self._metadata = SheetMetadata()
        self._names = packages.LocalNames()
        self._parser = packages.xml_parser(self._start)
        self._row = self._column = -1
        self._cell: Attributes = {}
        self._texts: dict[str, str] = {}
        self._inside = ""

    def scan(self, content: IO[bytes]) -> SheetMetadata:
        self._parser.ParseFile(content)
        return self._metadata

    def _start(self, tag: str, attributes: Attributes) -> None:
        match self._names[tag]:
            case "c":
                self._cell = attributes
                self._column = column_of(attributes["r"]) if "r" in attributes else self._column + 1
            case "v" | "is" if not self._texts and self._cell.get("t") not in self._kinds_listened_to:
                self._metadata.add_cell(self._row, self._column, self._style_metadata())
            case "v" | "f" as name:
                self._listen_to(name)
            case "row":
                self._row = int(attributes["r"]) - 1 if "r" in attributes else self._row + 1
                self._column = -1
                self._row_attributes = attributes
                if attributes.get("hidden") in _TRUE or attributes.get("ht") == "0":
                    self._metadata.hidden_rows.append(range(self._row, self._row + 1))
            case "r" if self._cell.get("t") == "inlineStr":
                self._listen_to_runs()
            case "mergeCell":
                self._metadata.merged.append(area_of(attributes["ref"]))
            case "col" if "min" in attributes:
                self._declare_columns(attributes)
            case "cfRule" if attributes.get("dxfId") in self._styles.struck_if:
                self._metadata.has_conditional_strikes = True
            case "strike" if attributes.get("val", "1") in _TRUE:
                # The extended kind of conditional format holds its font itself.
                self._metadata.has_conditional_strikes = True

    def _declare_columns(self, attributes: Attributes) -> None:
        first, last = int(attributes["min"]) - 1, min(int(attributes.get("max", attributes["min"])), SHEET_COLUMNS) - 1
        if attributes.get("hidden") in _TRUE:
            self._metadata.hide_columns(first, last)
        if attributes.get("style") in self._struck:
            self._column_styles |= dict.fromkeys(range(max(first, 0), last + 1), attributes["style"])

    def _style_metadata(self) -> CellMetadata:
        by_style = self._by_style if self._cell.get("t", "n") == "n" else self._text_by_style
        meta = by_style.get(self._cell.get("s", "0"), self._no_metadata)
        return meta._replace(is_struck=True) if self._struck and self._font_style() in self._struck else meta

    def _font_style(self) -> str:
        """A cell without a style takes the font of its row, or else of its column."""
        of_row = self._row_attributes.get("s") if self._row_attributes.get("customFormat") in _TRUE else None
        return self._cell.get("s") or of_row or self._column_styles.get(self._column, "0")

    # Few cells need their text, and listening to every cell would double the time.

    def _listen_to_runs(self) -> None:
        self._inline.start("is", {})
        self._parser.StartElementHandler = self._inline.start
        self._parser.CharacterDataHandler = self._inline.text
        self._parser.EndElementHandler = self._end_in_runs

    def _end_in_runs(self, tag: str) -> None:
        self._inline.end(tag)
        if self._names[tag] == "c":
            meta = self._style_metadata()._replace(runs=self._inline.strings.pop())
            self._metadata.add_cell(self._row, self._column, meta)
            self._stop_listening()

    def _stop_listening(self) -> None:
        self._texts = {}
        self._parser.StartElementHandler = self._start
        self._parser.CharacterDataHandler = self._parser.EndElementHandler = None

    def _listen_to(self, name: str) -> None:
        self._inside = name
        self._texts[name] = ""
        self._parser.CharacterDataHandler = self._text
        self._parser.EndElementHandler = self._end

    def _text(self, text: str) -> None:
        if self._inside:
            self._texts[self._inside] += text

    def _end(self, tag: str) -> None:
        self._inside = ""
        if self._names[tag] != "c":
            return
        self._metadata.add_cell(self._row, self._column, self._full_metadata())
        self._stop_listening()

    def _full_metadata(self) -> CellMetadata:
        formula = self._texts["f"][:LONGEST_FORMULA] if "f" in self._texts else None
        result, kind = self._texts.get("v"), self._cell.get("t", "n")
        style = self._style_metadata()
        if kind == "e":
            return style._replace(formula=formula, error=result or "#N/A")
        if kind == "s":
            return style._replace(runs=self._rich.get(result or "", ()))
        # A program that cannot calculate writes 0, and asks the spreadsheet to do it on opening.
        is_placeholder = self._is_uncalculated and result == "0"
        is_empty = result is None or (not result and kind != "str")
        lacks_result = kind != "inlineStr" and (is_empty or is_placeholder)
        return CellMetadata(style.format, formula, lacks_result=lacks_result, is_struck=style.is_struck)
