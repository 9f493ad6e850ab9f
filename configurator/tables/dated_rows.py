"""Reads a table's columns `from (date)` and `until (date)`, which limit the days on which a row applies."""

import unicodedata
from collections.abc import Sequence
from datetime import date

from configurator.errors import ConfiguratorError, Mistake
from configurator.model.days import Period, read_day
from configurator.tables.cells import DASHES
from configurator.tables.grids import Line
from configurator.tables.headings import name_in, split_heading

DATE = "date"
"""This stands in a heading in place of a unit."""
_PERIOD_FIELDS = {"from": "first", "valid_from": "first", "until": "last", "valid_until": "last"}


def is_date_heading(heading: str) -> bool:
    return split_heading(_with_plain_brackets(heading)).unit.casefold() == DATE


def _with_plain_brackets(heading: str) -> str:
    """East Asian keyboards type full-width brackets. Taken for text, the dates would be ignored."""
    return unicodedata.normalize("NFKC", heading)


def date_columns(header: Line) -> dict[str, int]:
    """Maps "first" and "last" to the positions of the columns that give those days."""
    columns: dict[str, int] = {}
    for at, heading in enumerate(header.cells):
        if not is_date_heading(heading):
            continue
        end = _PERIOD_FIELDS.get(name_in(_with_plain_brackets(heading)))
        if end is None or end in columns:
            message = "A table can have one column for the first day of each row, and one for its last."
            raise Mistake("date", message, header.cell_place(at), "Call them from (date) and until (date).")
        columns[end] = at
    return columns


def period_of_row(line: Line, columns: dict[str, int]) -> Period:
    ends = {end: _read_date(line, at) for end, at in columns.items() if line.cells[at].strip() not in DASHES}
    period = Period(**ends)
    if period.first > period.last:
        message = "This row ends before it begins."
        raise Mistake("date", message, line.cell_place(columns["last"]), "Swap or correct the two days.")
    return period


def _read_date(line: Line, at: int) -> date:
    try:
        return read_day(line.cells[at])
    except ConfiguratorError as error:
        raise Mistake("date", str(error), line.cell_place(at), "Leave the cell empty for no limit.") from None


def drop_columns(line: Line, positions: Sequence[int]) -> Line:
    kept = [at for at in range(len(line.cells)) if at not in positions]
    return Line([line.cells[at] for at in kept], line.place, [line.cell_place(at).column for at in kept])
