"""Finds a table's header among the lines of a spreadsheet, and reads the name and unit in a heading."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from configurator.errors import Mistake, Place
from configurator.files.sheets.cells import cell_details
from configurator.model.unit_names import OwnUnits, find_unit, in_capitals
from configurator.model.unit_table import UNITS
from configurator.model.units import Unit
from configurator.tables.grids import Line
from configurator.wording import did_you_mean

_HEADING = re.compile(r"(.*?)(?: ?\[(.*)\]| ?\((.*)\)| in (.+))?")
_MAX_HEADER_LINE = 20


class TableColumn(NamedTuple):
    name: str
    unit: Unit | None
    """A column of texts has no unit."""


def column_name(heading: str) -> str:
    return re.sub(r"\W+", "_", heading).strip("_").lower()


class Heading(NamedTuple):
    name: str
    unit: str


def split_heading(heading: str) -> Heading:
    """Splits `min in mm`, `min [mm]` or `min (mm)` into name and unit."""
    match = _HEADING.fullmatch(" ".join(heading.split()))
    assert match
    unit = match[2] or match[3] or match[4] or ""
    return Heading(match[1], "" if unit == "-" else unit)


def name_in(heading: str) -> str:
    """Returns the name by which rules refer to the column."""
    return column_name(split_heading(heading).name)


def read_heading(heading: str, place: Place, own_units: OwnUnits) -> TableColumn:
    written, stated = split_heading(heading)
    name = column_name(written)
    unit = _resolve_unit(stated, place, own_units) if stated else None
    if not name:
        raise Mistake("table-file", "This column has no name.", place, "Give it a heading, or remove it.")
    return TableColumn(name, unit)


def units_in(heading: str, own_units: OwnUnits) -> list[Unit]:
    """Returns the units among the words of a heading of any form, such as `Drop (cm) / Width (cm)`."""
    words = re.findall(r"[^\W\d_]\w*", heading.replace(" in ", " "))
    return [unit for word in words if (unit := find_unit(word, own_units) or in_capitals(word))]


def _resolve_unit(stated: str, place: Place, own_units: OwnUnits) -> Unit:
    if unit := find_unit(stated, own_units) or in_capitals(stated):
        return unit
    hint = did_you_mean(stated, UNITS, "units").followed_by("A heading is a name and its unit: min in mm.")
    raise Mistake("unknown-unit", f"There is no unit {stated}.", place, hint)


def without_margins(lines: list[Line], keys: Sequence[str]) -> list[Line]:
    """Drops titles above the header, and the empty columns that a spreadsheet leaves at the sides."""
    if not lines:
        return []
    lines = lines[_find_header(lines[:_MAX_HEADER_LINE], keys) :]
    headed = [at for at, cell in enumerate(lines[0].cells) if cell.strip()]
    start = left_margin(lines)
    return _collapse_merged_columns([_crop(line, start, headed[-1] + 1) for line in lines])


def left_margin(lines: list[Line]) -> int:
    """Counts the empty columns before the table. The first line must have a cell that is not empty."""
    return next(at for at in range(len(lines[0].cells)) if _is_used(lines, at))


def _collapse_merged_columns(lines: list[Line]) -> list[Line]:
    """Drops a column that shares a merged heading with the one before, and has no content of its own."""
    repeated = [at for at, cell in enumerate(lines[0].cells) if cell_details(cell).is_repeat]
    idle = {
        at for at in repeated if not any(_has_own_content(cell) for line in lines for cell in line.cells[at : at + 1])
    }
    if not idle:
        return lines
    return [line._replace(cells=[cell for at, cell in enumerate(line.cells) if at not in idle]) for line in lines]


def _has_own_content(cell: str) -> bool:
    return bool(cell.strip()) and not cell_details(cell).is_repeat


def _find_header(lines: list[Line], keys: Sequence[str]) -> int:
    """Finds the first line that names the first key, or else the first that is about as wide as the widest."""
    for at, line in enumerate(lines):
        if keys and column_name(keys[0]) in map(column_name, line.cells):
            return at
    widths = [sum(map(_has_own_content, line.cells)) for line in lines]
    # The corner of a matrix may be empty, but a single cell above wider rows is a title.
    enough = max(widths) - 1 if max(widths) > 2 else max(widths)
    return next(at for at, width in enumerate(widths) if width >= enough)


def _is_used(lines: list[Line], column: int) -> bool:
    return any(column < len(line.cells) and line.cells[column] for line in lines)


def _crop(line: Line, start: int, end: int) -> Line:
    if start == 0 and len(line.cells) == end:
        return line
    # Text beyond the last heading is kept, so that it is reported.
    goes_beyond = any(_has_own_content(cell) and not cell_details(cell).fault for cell in line.cells[end:])
    return line._replace(cells=line.cells[start:] if goes_beyond else line.cells[start:end])
