"""The base class of tables that are edited as grids, whatever kind of file holds them."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from configurator.errors import ConfiguratorError, Place
from configurator.model.numerals import read_number
from configurator.model.unit_names import find_unit
from configurator.model.units import Unit
from configurator.model.values import Number
from configurator.tables.cells import CellError, CellReader, is_stored
from configurator.tables.dated_rows import is_date_heading
from configurator.tables.grids import Description
from configurator.tables.headings import TableColumn, column_name, name_in, split_heading
from configurator.workbench.grids.content import Content, Pairing

HEADER_ROW = -1


class CellPosition(NamedTuple):
    row: int
    column: int | None
    """`None` stands for the whole row."""


class EditableTable(ABC):
    file: str
    name: str
    content: Content
    description: Description
    decimal_mark: str = "."
    is_writable: bool = True

    @abstractmethod
    def cell_at(self, place: Place) -> CellPosition | None:
        """Returns the cell at a place in the file, or `None` for a place outside the table."""

    @abstractmethod
    def render(self, new: Content, pairing: Pairing, renamed: Mapping[str, str]) -> bytes:
        """Returns the whole file with the new content. `renamed` maps old column names to new ones."""

    @abstractmethod
    def beside_the_grid(self) -> dict[int, str]:
        """Maps each line that the table takes up in its file, from 0, to what else it holds, such as a comment."""

    @property
    @abstractmethod
    def settings(self) -> dict[str, str]:
        """Holds what the table's own file says about it besides its cells, by titles for users."""

    def figure(self, column: int, cell: str) -> Number | None:
        """Reads a cell as a number in its column's unit. Anything else, such as a band or a text, gives `None`."""
        unit = self.unit_of(column)
        if unit:
            reader = CellReader(TableColumn("", unit), False, self.decimal_mark, True, {})
            with suppress(CellError):
                return None if (value := reader.read(cell)) is None else unit.amount(value)
        if not self.holds_numbers(column, self.content.headings[column]):
            return None
        return read_number(cell.strip(), "." if is_stored(cell) else self.decimal_mark)

    def unit_of(self, column: int) -> Unit | None:
        """A unit that a family defines for itself is not known here."""
        heading = self.content.headings[column]
        name = self.description.cell_unit if self.is_across(column) else split_heading(heading).unit
        return find_unit(name, {}) if name and not is_date_heading(heading) else None

    @cached_property
    def keys_down(self) -> list[str]:
        """Lists the names of the key columns. A matrix has one more key, across its top."""
        across = name_in(self.description.across or "")
        stated = [name for name in map(column_name, self.description.keys) if name != across]
        return stated or [name_in(self.content.headings[0])]

    @cached_property
    def key_columns(self) -> list[int]:
        if self.description.across:
            return list(range(len(self.keys_down)))
        names = list(map(name_in, self.content.headings))
        return [names.index(key) for key in self.keys_down if key in names]

    def is_across(self, column: int) -> bool:
        """Tells whether the column's heading is a value of a matrix's last key, rather than a name."""
        return bool(self.description.across) and column >= len(self.keys_down)

    def holds_numbers(self, column: int, heading: str) -> bool:
        if is_date_heading(heading):
            return False
        return bool(self.description.cell_unit if self.is_across(column) else split_heading(heading).unit)

    def has_number_as_heading(self, column: int) -> bool:
        return self.is_across(column) and bool(split_heading(self.description.across or "").unit)

    def require_even_rows(self, line_numbers: Sequence[int]) -> None:
        """Refuses a row of the wrong length, since a grid could only guess which cell is missing."""
        if not self.content.headings:
            raise ConfiguratorError(f"The table {self.name} has no headings. Add them in the text.")
        for row, number in zip(self.content.rows, line_numbers, strict=True):
            if len(row) != len(self.content.headings):
                raise ConfiguratorError(f"{self.file}, line {number}: this row has not one cell for each heading.")

    def layout_error(self) -> ConfiguratorError:
        return ConfiguratorError(f"The grid cannot make this change in {self.file} as it is laid out. Edit its text.")
