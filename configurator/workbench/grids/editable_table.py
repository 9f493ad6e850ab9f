"""What is known of a table that is open as a grid, whatever kind of file holds it."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from configurator.errors import ConfiguratorError, Place
from configurator.tables.dated_rows import is_date_heading
from configurator.tables.grids import Description
from configurator.tables.headings import column_name, name_in, split_heading
from configurator.workbench.grids.content import Content, Pairing

HEADER = -1
"""As the number of a row."""


class CellPosition(NamedTuple):
    row: int
    column: int | None
    """`None` for the whole row."""


class EditableTable(ABC):
    file: str
    name: str
    content: Content
    description: Description
    decimal_mark: str = "."
    is_writable: bool = True

    @abstractmethod
    def cell_at(self, place: Place) -> CellPosition | None:
        """`None` for a place outside the table's cells."""

    @abstractmethod
    def render(self, new: Content, pairing: Pairing, renamed: Mapping[str, str]) -> bytes:
        """The whole file with the new content. `renamed` has the new names of columns by their old ones."""

    @cached_property
    def keys_down(self) -> list[str]:
        """The names of the key columns. A matrix has one more key, across its top."""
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
        """Whether its heading is a value of a matrix's last key, not a name."""
        return bool(self.description.across) and column >= len(self.keys_down)

    def holds_numbers(self, column: int, heading: str) -> bool:
        if is_date_heading(heading):
            return False
        return bool(self.description.cell_unit if self.is_across(column) else split_heading(heading).unit)

    def has_number_as_heading(self, column: int) -> bool:
        return self.is_across(column) and bool(split_heading(self.description.across or "").unit)

    def require_even_rows(self, line_numbers: Sequence[int]) -> None:
        """A grid could only guess which cell is lacking."""
        if not self.content.headings:
            raise ConfiguratorError(f"The table {self.name} has no headings. Add them in the text.")
        for row, number in zip(self.content.rows, line_numbers, strict=True):
            if len(row) != len(self.content.headings):
                raise ConfiguratorError(f"{self.file}, line {number}: this row has not one cell for each heading.")

    def layout_error(self) -> ConfiguratorError:
        return ConfiguratorError(f"The grid cannot make this change in {self.file} as it is laid out. Edit its text.")
