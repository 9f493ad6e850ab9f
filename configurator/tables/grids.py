"""A grid is a table's raw text with its places in the file, the same for YAML, CSV and workbooks."""

import json
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from configurator.errors import Mistake, Place

MAX_ROWS = 1_000_000


class Line(NamedTuple):
    """A line is a row of text. `starts` holds each cell's column in the file, where that is known."""

    cells: Sequence[str]
    place: Place
    starts: Sequence[int] = ()

    def cell_place(self, index: int) -> Place:
        start = self.starts[index] if self.starts else self._find_start(index)
        return self.place._replace(column=start, width=len(self.cells[index]))

    def _find_start(self, index: int) -> int:
        position = 0
        for cell in self.cells[:index]:
            after_separator = self.place.text.find(cell, position) + len(cell) + 1
            position = max(position, after_separator)
        return 1 + max(position, self.place.text.find(self.cells[index], position))


class Description(NamedTuple):
    """Holds a table's settings, from its YAML file or from its statement."""

    source: str = ""
    keys: Sequence[str] = ()
    across: str | None = None
    """In a matrix, this is the heading of the key that runs across the top."""
    cell_unit: str = ""


class Grid(NamedTuple):
    place: Place
    lines: list[Line]
    """These are the header and the rows. In a spreadsheet, titles may stand above the header."""
    description: Description = Description()
    from_spreadsheet: bool = False
    separator: str = ""


class UnreadableTable(NamedTuple):
    """Stands for a table that cannot be read. Its mistake is raised only if a statement names the table."""

    place: Place
    mistake: Mistake


def to_json(grids: Mapping[str, Grid]) -> bytes:
    return json.dumps(grids).encode()


def from_json(data: bytes) -> dict[str, Grid]:
    grids = {}
    for name, (place, lines, description, from_spreadsheet, separator) in json.loads(data).items():
        read_lines = [Line(cells, Place(*line_place), starts) for cells, line_place, starts in lines]
        grids[name] = Grid(Place(*place), read_lines, Description(*description), from_spreadsheet, separator)
    return grids
