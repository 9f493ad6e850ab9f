"""Finds the number formats, errors, formulas and merged cells of an xlsx or xlsm workbook."""

import zipfile
from functools import lru_cache
from html import unescape
from typing import IO

from configurator.files.sheets import packages
from configurator.files.sheets.cells import Area, append_superscript, column_number
from configurator.files.sheets.metadata import LONGEST_FORMULA, CellMetadata, SheetMetadata
from configurator.files.sheets.number_formats import BUILT_IN, text_affixes
from configurator.files.sheets.packages import Attributes
from configurator.files.sheets.splicing import XmlNode, parse_tree

_TRUE = ("1", "true")
_DIGITS = "0123456789"


def sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    book = packages.main_part(archive)
    related = packages.relations(archive, book)
    sheets = [each.attributes for each in packages.elements(archive.open(book)) if each.name == "sheet"]
    found = {each["name"]: related[each["id"]] for each in sheets if each.get("id") in related}
    return {name: relation.part for name, relation in found.items() if relation.kind == "worksheet"}


def read_metadata(archive: zipfile.ZipFile) -> dict[str, SheetMetadata]:
    book = packages.main_part(archive)
    formats = _formats(archive, packages.related(archive, book, "styles"))
    settings = [each.attributes for each in packages.elements(archive.open(book)) if each.name == "calcPr"]
    is_uncalculated = any(each.get("fullCalcOnLoad") in _TRUE for each in settings)
    raised = _superscript_strings(archive, packages.related(archive, book, "sharedStrings"))
    found = {}
    for name, part in sheet_parts(archive).items():
        found[name] = _XlsxScanner(formats, raised, is_uncalculated).scan(archive.open(part))
        found[name].has_comments = packages.related(archive, part, "comments") is not None
    return found


def _superscript_strings(archive: zipfile.ZipFile, part: str | None) -> dict[str, str]:
    """Returns the shared strings that have a superscript, by their index."""
    data = archive.read(part) if part and part in archive.namelist() else b""
    if b"superscript" not in data:
        return {}
    texts = [item for item in parse_tree(data).children if item.name == "si"]
    return {str(at): text for at, item in enumerate(texts) if (text := _superscript_text(item, data))}


def _superscript_text(item: XmlNode, data: bytes) -> str:
    """Returns the text of a shared string if it has a superscript, and otherwise an empty text."""
    if b"superscript" not in data[item.start : item.end]:
        return ""
    text = ""
    for run in item.children:
        content, look = run.child("t"), run.child("rPr")
        piece = unescape(data[content.inside.start : content.inside.stop].decode()) if content else ""
        is_raised = look and b"superscript" in data[look.start : look.end]
        text = append_superscript(text, piece) if is_raised else text + piece
    return text


def _formats(archive: zipfile.ZipFile, styles: str | None) -> dict[str, str]:
    if styles is None or styles not in archive.namelist():
        return {}
    found = packages.elements(archive.open(styles))
    own = [each.attributes for each in found if each.parent == "numFmts"]
    codes = BUILT_IN | {int(each["numFmtId"]): each["formatCode"] for each in own}
    numbers = [int(each.attributes.get("numFmtId", 0)) for each in found if each.parent == "cellXfs"]
    return {str(at): codes[number] for at, number in enumerate(numbers) if number in codes}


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
    def __init__(self, formats: dict[str, str], raised: dict[str, str], is_uncalculated: bool) -> None:
        self._by_style = {style: CellMetadata(format) for style, format in formats.items()}
        self._text_by_style = {style: meta for style, meta in self._by_style.items() if any(text_affixes(meta.format))}
        self._no_metadata = CellMetadata()
        self._raised = raised
        self._kinds_listened_to = ("e", "s") if raised else ("e",)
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
            case "mergeCell":
                self._metadata.merged.append(area_of(attributes["ref"]))
            case "col" if attributes.get("hidden") in _TRUE:
                self._metadata.hide_columns(int(attributes["min"]) - 1, int(attributes["max"]) - 1)

    def _style_metadata(self) -> CellMetadata:
        by_style = self._by_style if self._cell.get("t", "n") == "n" else self._text_by_style
        return by_style.get(self._cell.get("s", "0"), self._no_metadata)

    # Few cells need their text, and listening to every cell would double the time.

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
        self._texts = {}
        self._parser.CharacterDataHandler = self._parser.EndElementHandler = None

    def _full_metadata(self) -> CellMetadata:
        formula = self._texts["f"][:LONGEST_FORMULA] if "f" in self._texts else None
        result, kind = self._texts.get("v"), self._cell.get("t", "n")
        if kind == "e":
            return CellMetadata(formula=formula, error=result or "#N/A")
        if kind == "s":
            return self._style_metadata()._replace(text=self._raised.get(result or "", ""))
        # A program that cannot calculate writes 0, and asks the spreadsheet to do it on opening.
        is_placeholder = self._is_uncalculated and result == "0"
        is_empty = result is None or (not result and kind != "str")
        lacks_result = kind != "inlineStr" and (is_empty or is_placeholder)
        return CellMetadata(self._style_metadata().format, formula, lacks_result=lacks_result)
