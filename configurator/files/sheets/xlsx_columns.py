"""Adds columns of text to one sheet of an xlsx or xlsm workbook. All else is copied as it is.

A library that loads and saves the workbook would drop the results of its formulas, and its shapes and charts.
"""

import io
import re
import shutil
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from typing import IO

from configurator.files import writers
from configurator.files.sheets import packages, xlsx
from configurator.files.sheets.cells import SHEET_COLUMNS, column_letters
from configurator.files.sheets.splicing import XmlNode, element, parse_tree, splice
from configurator.files.text import Replacement

MAX_SHEET_BYTES = 100_000_000
_TYPES = "[Content_Types].xml"
_WITH_MACROS = b"application/vnd.ms-excel.sheet.macroEnabled.main+xml"
_WITHOUT_MACROS = b"application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
_MAIN_TYPE = re.compile(rb"application/vnd\.(?:ms-excel|openxmlformats-officedocument\.spreadsheetml)\.[\w.]*main\+xml")
_OTHER_ENCODING = re.compile(rb"""(?i)\xff\xfe|\xfe\xff|<\0|<\?xml[^>]*encoding=["'](?!utf-8)""")
_TEXT_FORMAT = 49


class CannotAdd(Exception):
    """The columns cannot be added to this workbook. The message is the end of a sentence that says so."""


class AddedColumns:
    def __init__(self, source: IO[bytes], sheet: str, first: int, widths: Sequence[int], replaces: bool) -> None:
        """`first` counts from 0. With `replaces`, the columns hold earlier text, and keep their widths."""
        self._archive = zipfile.ZipFile(source)
        self._book = packages.main_part(self._archive)
        self._part = xlsx.sheet_parts(self._archive)[sheet]
        self._styles_part = packages.related(self._archive, self._book, "styles")
        self._columns = range(first, first + len(widths))
        self._widths = widths
        self._replaces = replaces
        self._added: dict[int, tuple[Sequence[str], str]] = {}
        if self._columns.stop > SHEET_COLUMNS:
            raise CannotAdd("its sheet has no room for more columns")
        if self._archive.getinfo(self._part).file_size > MAX_SHEET_BYTES:
            raise CannotAdd(f"its sheet unpacks to more than the limit of {MAX_SHEET_BYTES // 10**6} MB")
        if not _is_intact(self._archive):
            raise CannotAdd("a part of it is damaged")
        self._sheet = self._archive.read(self._part)
        if _OTHER_ENCODING.match(self._sheet):
            raise CannotAdd("its sheet is not stored in UTF-8")
        self._style_numbers: dict[str, int] = {}
        self._edits: list[Replacement] = []
        self._row = 0

    def add(self, row: int, texts: Sequence[str], style: str) -> None:
        self._added[row] = texts, style

    def write(self, file: IO[bytes], keeps_macros: bool) -> list[str]:
        """Writes the new workbook, and returns a remark for each thing that is not as it was in the old."""
        changed = self._add_styles()
        macros = [] if keeps_macros else [name for name in self._archive.namelist() if "vbaProject" in name]
        if not keeps_macros:
            changed |= self._remove_macros()
        changed |= self._as_workbook(changed, keeps_macros)
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as copy:
            for name in dict.fromkeys(self._archive.namelist()):
                if name == self._part:
                    with copy.open(name, "w") as new, io.BufferedWriter(new) as buffered:
                        buffered.writelines(self._edit_sheet())
                elif name in changed:
                    copy.writestr(name, changed[name])
                elif name not in macros:
                    with self._archive.open(name) as old, copy.open(name, "w") as new:
                        shutil.copyfileobj(old, new)
        return list(self._remarks(lost_macros=bool(macros)))

    def _remarks(self, lost_macros: bool) -> Iterator[str]:
        if lost_macros:
            yield "The macros are not kept. To keep them, write xlsm."
        if any(name.startswith("_xmlsignatures/") for name in self._archive.namelist()):
            yield "The workbook's signature does not hold for the checked copy."
        if not self._replaces and packages.related(self._archive, self._part, "table"):
            yield "The new columns stand beside the sheet's table. Draw its corner over them before you sort it."

    def _edit_sheet(self) -> Iterator[bytes]:
        root = parse_tree(self._sheet, ["row"], self._edit_row)
        if not self._replaces:
            self._edits += self._column_widths(root)
        for name in ("dimension", "autoFilter"):
            self._edits += self._widen_range(root.child(name))
        return splice(self._sheet, self._edits)

    def _edit_row(self, row: XmlNode) -> None:
        self._row = int(row.attributes.get("r", self._row + 1))
        texts, style = self._added.pop(self._row, ((), ""))
        if not texts and not self._replaces:
            return
        column, place = -1, row.inside.start
        for cell in row.children:
            column = xlsx.column_of(cell.attributes["r"]) if "r" in cell.attributes else column + 1
            if cell.name != "c" or column >= self._columns.stop:
                break
            if column in self._columns:
                self._edits.append(cell.removed())
            place = cell.end
        cells = "".join(self._cell(row.prefix, at, text, style) for at, text in zip(self._columns, texts, strict=False))
        if row.children:
            self._edits.append(Replacement(place, place, cells))
        if "spans" in row.attributes or not row.children:
            self._edits += row.changed({"spans": None}, "" if row.children else cells)

    def _cell(self, prefix: str, column: int, text: str, style: str) -> str:
        number = f' s="{self._style_numbers[style]}"' if style in self._style_numbers else ""
        opening = f'<{prefix}c r="{column_letters(column + 1)}{self._row}"{number}'
        if not text:
            return f"{opening}/>"
        safe = writers.cell_xml(text)
        content = f'<{prefix}is><{prefix}t xml:space="preserve">{safe}</{prefix}t></{prefix}is>'
        return f'{opening} t="inlineStr">{content}</{prefix}c>'

    def _column_widths(self, root: XmlNode) -> list[Replacement]:
        """Sets the new columns' widths. A `col` range that covers them, perhaps to hide them, is split around them."""
        tag, first, last = f"{root.prefix}col", self._columns.start + 1, self._columns.stop
        stated = root.child("cols")
        columns: list[dict[str, object]] = [
            {"min": number, "max": number, "width": width, "customWidth": 1}
            for number, width in enumerate(self._widths, first)
        ]
        for old in stated.children if stated else ():
            low, high = int(old.attributes["min"]), int(old.attributes["max"])
            pieces = ((low, min(high, first - 1)), (max(low, last + 1), high))
            columns += [{**old.attributes, "min": start, "max": end} for start, end in pieces if start <= end]
        columns.sort(key=lambda each: int(str(each["min"])))
        text = element(f"{root.prefix}cols", {}, "".join(element(tag, each) for each in columns))
        rows = root.child("sheetData")
        assert rows
        return [Replacement(stated.start, stated.end, text) if stated else Replacement(rows.start, rows.start, text)]

    def _widen_range(self, node: XmlNode | None) -> list[Replacement]:
        """Extends a range over the new columns, so that they are sorted and filtered with their rows."""
        reference = node and re.fullmatch(r"([A-Z]+[0-9]+)(?::([A-Z]+)([0-9]+))?", node.attributes.get("ref", ""))
        if not node or not reference:
            return []
        area = xlsx.area_of(reference[0])
        reaches_them = area.right + 1 >= self._columns.start or node.name == "dimension"
        if area.right + 1 >= self._columns.stop or not reaches_them:
            return []
        return node.changed({"ref": f"{reference[1]}:{column_letters(self._columns.stop)}{area.bottom + 1}"})

    def _add_styles(self) -> dict[str, bytes]:
        """Returns the styles part with the new styles added. A workbook without styles gets plain columns."""
        part = self._styles_part
        if part is None or part not in self._archive.namelist() or _OTHER_ENCODING.match(self._archive.read(part)):
            return {}
        data = self._archive.read(part)
        root = parse_tree(data)
        fonts, fills, styles = (root.child(name) for name in ("fonts", "fills", "cellXfs"))
        if not (fonts and fills and styles and fonts.children and styles.children) or len(fills.children) < 2:
            return {}
        new_fonts, new_fills, new_styles = [], [], []
        for at, (name, look) in enumerate(writers.STYLES.items()):
            new_fonts.append(_font(root.prefix, look, data, fonts.children[0]))
            new_fills.append(_fill(root.prefix, look))
            numbers = {"numFmtId": _TEXT_FORMAT, "fontId": len(fonts.children) + at, "fillId": len(fills.children) + at}
            applied = dict.fromkeys(("applyNumberFormat", "applyFont", "applyFill"), 1)
            new_styles.append(element(f"{root.prefix}xf", {**numbers, "borderId": 0, **applied}))
            self._style_numbers[name] = len(styles.children) + at
        edits = []
        for node, new in ((fonts, new_fonts), (fills, new_fills), (styles, new_styles)):
            edits += node.changed({"count": len(node.children) + len(new)}, "".join(new))
        return {part: b"".join(splice(data, edits))}

    def _remove_macros(self) -> dict[str, bytes]:
        changed = {}
        for part in {_TYPES, packages.relations_part(self._book)}.intersection(self._archive.namelist()):
            data = self._archive.read(part)
            if b"vbaProject" in data:
                of_macros = [each for each in parse_tree(data).children if "vbaProject" in str(each.attributes)]
                changed[part] = b"".join(splice(data, [each.removed() for each in of_macros]))
        return changed

    def _as_workbook(self, changed: dict[str, bytes], keeps_macros: bool) -> dict[str, bytes]:
        """Excel refuses a file whose content type does not fit its ending, as that of a template does not."""
        if _TYPES not in self._archive.namelist():
            return {}
        types = changed.get(_TYPES) or self._archive.read(_TYPES)
        return {_TYPES: _MAIN_TYPE.sub(_WITH_MACROS if keeps_macros else _WITHOUT_MACROS, types)}


def _is_intact(archive: zipfile.ZipFile) -> bool:
    try:
        return archive.testzip() is None
    except (zlib.error, EOFError, RuntimeError, ValueError, OSError):
        return False


def _colour(tag: str, colour: object) -> str:
    return element(tag, {"rgb": f"FF{str(colour).lstrip('#')}"})


def _font(prefix: str, look: dict[str, object], data: bytes, usual: XmlNode) -> str:
    """Builds a font element in the workbook's default size and typeface."""
    size, name = (
        data[node.start : node.end].decode() if (node := usual.child(each)) else "" for each in ("sz", "name")
    )
    bold = f"<{prefix}b/>" if look.get("bold") else ""
    colour = _colour(f"{prefix}color", look["font_color"]) if "font_color" in look else ""
    return element(f"{prefix}font", {}, bold + size + colour + name)


def _fill(prefix: str, look: dict[str, object]) -> str:
    colour = _colour(f"{prefix}fgColor", look["bg_color"]) if "bg_color" in look else ""
    pattern = element(f"{prefix}patternFill", {"patternType": "solid" if colour else "none"}, colour)
    return element(f"{prefix}fill", {}, pattern)
