"""Holds what a workbook says of a sheet besides its values, and combines the two into rows of cells."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, repeat
from typing import NamedTuple

from configurator.files.sheets.cells import SHEET_COLUMNS, Area, Cell
from configurator.files.sheets.number_formats import around_text, stored_cell

LONGEST_FORMULA = 40
ERROR_NUMBERS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
"""The xls and xlsb formats store errors as these numbers."""


class Mark(NamedTuple):
    format: str = ""
    formula: str | None = None
    error: str = ""
    lacks_result: bool = False
    text: str = ""
    """For a text with superscript digits, this replaces the value."""


_UNMARKED = Mark()


@dataclass
class Details:
    marks: dict[int, dict[int, Mark]] = field(default_factory=dict)
    """The metadata of cells, by row and then by column."""
    merged: list[Area] = field(default_factory=list)
    hidden_columns: set[int] = field(default_factory=set)
    has_comments: bool = False
    height: int = 0
    width: int = 0

    def add_cell(self, row: int, column: int, mark: Mark) -> None:
        """Must be called for each cell that holds something, since it also measures the sheet."""
        if row >= self.height:
            self.height = row + 1
        if column >= self.width:
            self.width = column + 1
        if mark != _UNMARKED:
            self.marks.setdefault(row, {})[column] = mark

    def hide_columns(self, first: int, last: int) -> None:
        self.hidden_columns.update(range(max(first, 0), min(last + 1, SHEET_COLUMNS)))


def rows_as_seen(values: Iterable[Sequence[object]], indent: int, details: Details) -> Iterator[list[str]]:
    """Yields the rows as a spreadsheet shows them. `indent` is the number of empty columns that `values` leave out."""
    margin = [""] * indent
    # The values end before the last row if that holds only errors.
    for at, row in enumerate(chain(values, repeat(None))):
        if row is None and at >= details.height:
            return
        cells = [*margin, *(row or ())]
        cells += [""] * (details.width - len(cells))
        for column, mark in details.marks.get(at, {}).items():
            cells[column] = _marked(cells[column], mark)
        yield [cell if isinstance(cell, str) else stored_cell(cell) for cell in cells]


def _marked(value: object, mark: Mark) -> Cell:
    if mark.error:
        cell = Cell(mark.error)
        cell.fault = f"shows the error {mark.error}"
    elif mark.lacks_result:
        cell = Cell(f"={mark.formula or '…'}")
        cell.fault = "holds a formula whose result is not stored in the file"
    elif isinstance(value, str):
        before, after = around_text(mark.format) if value else ("", "")
        cell = Cell(before + (mark.text or value) + after)
    else:
        cell = stored_cell(value, mark.format)
    if mark.formula is not None:
        cell.formula = mark.formula
    return cell
