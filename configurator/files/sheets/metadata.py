"""Holds what a workbook says of a sheet besides its values, and combines the two into rows of cells."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, repeat
from typing import NamedTuple

from configurator.files.sheets.cells import SHEET_COLUMNS, Area, Cell, Sheet, clip_merged_areas
from configurator.files.sheets.number_formats import stored_cell, text_affixes

LONGEST_FORMULA = 40
ERROR_NUMBERS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
"""The xls and xlsb formats store errors as these numbers."""


class CellMetadata(NamedTuple):
    format: str = ""
    formula: str | None = None
    error: str = ""
    lacks_result: bool = False
    text: str = ""
    """For a text with superscript digits, this replaces the value."""


_NO_METADATA = CellMetadata()


@dataclass
class SheetMetadata:
    cells: dict[int, dict[int, CellMetadata]] = field(default_factory=dict)
    """The metadata of cells, by row and then by column."""
    merged: list[Area] = field(default_factory=list)
    hidden_columns: set[int] = field(default_factory=set)
    has_comments: bool = False
    height: int = 0
    width: int = 0

    def add_cell(self, row: int, column: int, meta: CellMetadata) -> None:
        """Must be called for each cell that holds something, since it also measures the sheet."""
        if row >= self.height:
            self.height = row + 1
        if column >= self.width:
            self.width = column + 1
        if meta != _NO_METADATA:
            self.cells.setdefault(row, {})[column] = meta

    def hide_columns(self, first: int, last: int) -> None:
        self.hidden_columns.update(range(max(first, 0), min(last + 1, SHEET_COLUMNS)))

    def build_sheet(self, file: str, title: str, format: str, rows: Callable[[], Iterator[list[str]]]) -> Sheet:
        merged = clip_merged_areas(file, self.merged, self.height, self.width)
        hidden = frozenset(self.hidden_columns)
        return Sheet(title, rows, format, hidden_columns=hidden, merged=merged, has_comments=self.has_comments)


def displayed_rows(values: Iterable[Sequence[object]], indent: int, metadata: SheetMetadata) -> Iterator[list[str]]:
    """Yields the rows as a spreadsheet shows them. `indent` is the number of empty columns that `values` leave out."""
    margin = [""] * indent
    # The values end before the last row if that holds only errors.
    for at, row in enumerate(chain(values, repeat(None))):
        if row is None and at >= metadata.height:
            return
        cells = [*margin, *(row or ())]
        cells += [""] * (metadata.width - len(cells))
        for column, meta in metadata.cells.get(at, {}).items():
            cells[column] = _build_cell(cells[column], meta)
        yield [cell if isinstance(cell, str) else stored_cell(cell) for cell in cells]


def _build_cell(value: object, meta: CellMetadata) -> Cell:
    if meta.error:
        cell = Cell(meta.error)
        cell.fault = f"shows the error {meta.error}"
    elif meta.lacks_result:
        cell = Cell(f"={meta.formula or '…'}")
        cell.fault = "holds a formula whose result is not stored in the file"
    elif isinstance(value, str):
        before, after = text_affixes(meta.format) if value else ("", "")
        cell = Cell(before + (meta.text or value) + after)
    else:
        cell = stored_cell(value, meta.format)
    if meta.formula is not None:
        cell.formula = meta.formula
    return cell
