"""A table in a CSV file or a workbook. A workbook may hold formulas and more, so it is only replaced as a whole."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from configurator.errors import ConfiguratorError, Mistake, Place
from configurator.files.roots import is_workbook
from configurator.files.sheets.cells import SAMPLE_ROWS
from configurator.files.sheets.separated import Splitter, usual_width
from configurator.files.text import decode, encode_like
from configurator.files.writers import escape_formula
from configurator.model.numerals import mark_given_away
from configurator.syntax import statements
from configurator.tables.building import description_of
from configurator.tables.headings import left_margin, without_margins
from configurator.tables.sheet_grids import sheet_grid
from configurator.wording import LONGEST_QUOTE
from configurator.workbench.grids.content import Content, Pairing
from configurator.workbench.grids.decimal_marks import is_numeral
from configurator.workbench.grids.editable_table import HEADER_ROW, CellPosition, EditableTable

_SIGNED_FIGURE = re.compile(r"[-+][0-9][-+\w .,°%]*")
"""Cells such as -20 °C or -20 to -5 begin like a formula, but are harmless."""


class _Record(NamedTuple):
    """A row of a CSV file, which may run over several lines."""

    cells: list[str]
    text: str


class SheetTable(EditableTable):
    def __init__(self, file: str, data: bytes, name: str, statement: statements.Table | None) -> None:
        self.file = file
        self.name = name
        self.is_writable = not is_workbook(file)
        self._data = data
        self._statement = statement
        sheet = statement.sheet.value.content if statement and statement.sheet else None
        grid = sheet_grid(file, data, sheet, name, Place(file))
        self.description = description_of(statement, grid.description)
        self._separator = grid.separator or ","
        self._lines = without_margins(grid.lines, self.description.keys)
        below_titles = (line for line in grid.lines if line.place.line >= self._lines[0].place.line)
        self._margin = left_margin(list(below_titles)) if self._lines else 0
        headings, *rows = [line.cells for line in self._lines] or [[]]
        self.content = Content(headings, rows)
        self.require_even_rows([line.place.line for line in self._lines[1:]])
        self.decimal_mark = (statement and statement.decimal_mark) or self._usual_mark()

    def _usual_mark(self) -> str:
        numerals = (cell.strip() for row in self.content.rows for cell in row if is_numeral(cell.strip()))
        return next(filter(None, map(mark_given_away, numerals)), "," if self._separator == ";" else ".")

    def cell_at(self, place: Place) -> CellPosition | None:
        for number, line in enumerate(self._lines, HEADER_ROW):
            # The sheets of a workbook share their row numbers.
            if (line.place.line, line.place.text) == (place.line, place.text):
                columns = [at for at in range(len(line.cells)) if line.cell_place(at) == place]
                return CellPosition(number, columns[0] if columns else None)
        return None

    def beside_the_grid(self) -> dict[int, str]:
        if not self.is_writable:
            return {}
        rows = {line.place.line - 1 for line in self._lines}
        is_in_grid = [at in rows for at, record in enumerate(self._records()) for _ in record.text.split("\n")]
        return {number: "" for number, is_taken in enumerate(is_in_grid) if is_taken}

    @property
    def settings(self) -> dict[str, str]:
        return {"Between the cells": self._separator.replace("\t", "tab")} if self.is_writable else {}

    def render(self, new: Content, pairing: Pairing, renamed: Mapping[str, str]) -> bytes:
        if not self.is_writable:
            raise ConfiguratorError(f"{self.file} is a workbook. Download it, change it, and upload it again.")
        self._require_no_formula(new)
        with suppress(csv.Error, IndexError, Mistake, ConfiguratorError):
            data = encode_like(self._text_with(new, pairing), self._data)
            if _plain_lines(SheetTable(self.file, data, self.name, self._statement).content) == _plain_lines(new):
                return data
        raise self.layout_error()

    def _require_no_formula(self, new: Content) -> None:
        """A CSV file has no way to mark a cell as text, and may be opened in a spreadsheet."""
        known = {cell for line in self.content.lines for cell in line}
        for cell in (cell for line in new.lines for cell in line if cell not in known):
            if escape_formula(cell) != cell and not _SIGNED_FIGURE.fullmatch(cell):
                raise ConfiguratorError(
                    f"A spreadsheet would run {cell[:LONGEST_QUOTE]} as a formula. Type its result."
                )

    def _text_with(self, new: Content, pairing: Pairing) -> str:
        """Titles, empty rows and unchanged rows stay as they are written."""
        records = self._records()
        header, *rows = [line.place.line - 1 for line in self._lines]
        texts = [record.text for record in records[:header]]
        texts.append(self._render_record(records[header], self.content.headings, new.headings))
        blank = _Record([""] * len(records[header].cells), "")
        for origin, cells in zip(pairing.rows, new.rows, strict=True):
            if origin is None:
                texts.append(self._render_record(blank, None, cells))
                continue
            above = rows[origin - 1] if origin else header
            texts += [record.text for record in records[above + 1 : rows[origin]]]
            texts.append(self._render_record(records[rows[origin]], self.content.rows[origin], cells))
        texts += [record.text for record in records[max([header, *rows]) + 1 :]]
        return "\n".join(texts) + ("\n" if decode(self._data).endswith("\n") else "")

    def _records(self) -> list[_Record]:
        lines = decode(self._data).removesuffix("\n").split("\n")
        splitter = Splitter(self._separator, usual_width(lines[:SAMPLE_ROWS], self._separator))
        records: list[_Record] = []
        rows = splitter.rows((f"{line}\n" for line in lines), counts_lines=True)
        for line, cells in zip(lines, rows, strict=True):
            if cells:
                records.append(_Record(cells, line))
            else:
                records[-1] = _Record(records[-1].cells, f"{records[-1].text}\n{line}")
        return records

    def _render_record(self, record: _Record, old: Sequence[str] | None, new: Sequence[str]) -> str:
        if old is not None and list(old) == list(new):
            return record.text
        cells = list(record.cells)
        cells[self._margin : self._margin + len(self.content.headings)] = new
        text = io.StringIO()
        csv.writer(text, delimiter=self._separator, lineterminator="\n").writerow(map(_with_line_feeds, cells))
        return text.getvalue().removesuffix("\n")


def _with_line_feeds(cell: str) -> str:
    """A line break within a cell means the same, however the file spells it."""
    return cell.replace("\r\n", "\n").replace("\r", "\n")


def _plain_lines(content: Content) -> list[list[str]]:
    return [list(map(_with_line_feeds, line)) for line in content.lines]
