"""Finds new figures that are ten times larger or smaller than expected, as a slipped decimal mark makes them.

A figure is compared with the one that it replaces. One in a new dated row is compared with the row of the same keys
that it follows. Any other new figure is compared with the nearest of those that its column had.
"""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from fractions import Fraction
from functools import cache, lru_cache
from typing import NamedTuple

from configurator.errors import ConfiguratorError
from configurator.model.days import read_day
from configurator.workbench.grids.content import Pairing, is_same_cell
from configurator.workbench.grids.editable_table import EditableTable

_SMALLEST_JUMP = 9.5
"""This rounds to ten, so that a slip is still caught on top of a small change that was meant."""
_LARGEST_FACTOR_NAMED = 1_000_000


class Jump(NamedTuple):
    row: int
    column: int
    message: str


class _Magnitude(NamedTuple):
    size: Fraction
    """The size is in base units, so that figures can be compared after the unit has changed."""
    text: str


class _Expected(NamedTuple):
    figure: _Magnitude
    origin: str


def find_jumps(old: EditableTable, new: EditableTable, pairing: Pairing) -> list[Jump]:
    return list(_JumpFinder(old, new, pairing).jumps())


def _figure(table: EditableTable, column: int, cell: str) -> _Magnitude | None:
    amount = table.figure(column, cell)
    if not amount:
        return None
    unit = table.unit_of(column)
    if unit is None:
        return _Magnitude(abs(Fraction(amount)), cell.strip())
    has_no_sign = cell.strip()[-1].isdigit() and not cell.strip()[0].isalpha() and unit.name != "number"
    # The zero of a temperature scale must not count.
    size = abs(Fraction(unit.to_base(amount) - unit.to_base(0)))
    return _Magnitude(size, f"{cell.strip()} {unit.name}".strip() if has_no_sign else cell.strip())


class _JumpFinder:
    def __init__(self, old: EditableTable, new: EditableTable, pairing: Pairing) -> None:
        self._old = old
        self._new = new
        self._pairing = pairing
        self._predecessors = _dated_predecessors(new)
        # A workbook's number and a text of the same spelling are of different types.
        self._figure = lru_cache(maxsize=None, typed=True)(_figure)
        self._extremes = cache(self._extremes_of)

    def jumps(self) -> Iterator[Jump]:
        for column, was in enumerate(self._pairing.columns):
            if not self._new.holds_numbers(column, self._new.content.headings[column]):
                continue
            keeps_unit = was is not None and self._old.unit_of(was) == self._new.unit_of(column)
            for row, cell in enumerate(self._new.content.column(column)):
                before = self._pairing.old_cell(self._old.content, row, column)
                if keeps_unit and before is not None and is_same_cell(before, cell):
                    continue
                figure = self._figure(self._new, column, cell)
                expected = figure and self._expected(row, column, figure)
                if figure and expected and (words := _comparison(figure, expected)):
                    yield Jump(row, column, words)

    def _expected(self, row: int, column: int, figure: _Magnitude) -> _Expected | None:
        was = self._pairing.columns[column]
        before = self._pairing.old_cell(self._old.content, row, column)
        if was is not None and before is not None and (replaced := self._figure(self._old, was, before)):
            return _Expected(replaced, "that it replaces")
        if row in self._predecessors:
            earlier = self._figure(self._new, column, self._new.content.rows[self._predecessors[row]][column])
            if earlier:
                return _Expected(earlier, "of other days")
        extremes = self._extremes(None if self._new.is_across(column) else column)
        if not extremes or extremes[0].size <= figure.size <= extremes[1].size:
            return None
        return _Expected(extremes[figure.size > extremes[1].size], "that comes nearest to it")

    def _extremes_of(self, column: int | None) -> tuple[_Magnitude, _Magnitude] | None:
        """Returns the least and the greatest old figure of a column. `None` stands for all figures of a matrix."""
        across = filter(self._old.is_across, range(len(self._old.content.headings)))
        origins = across if column is None else [self._pairing.columns[column]]
        cells = {(was, cell) for was in origins if was is not None for cell in self._old.content.column(was)}
        figures = list(filter(None, (self._figure(self._old, was, cell) for was, cell in cells)))
        return (min(figures), max(figures)) if figures else None


def _comparison(figure: _Magnitude, expected: _Expected) -> str | None:
    ratio = figure.size / expected.figure.size
    if 1 / _SMALLEST_JUMP < ratio < _SMALLEST_JUMP:
        return None
    factor = round(max(ratio, 1 / ratio))
    if factor > _LARGEST_FACTOR_NAMED:
        return f"{figure.text} is far from the {expected.figure.text} {expected.origin}."
    how_much = f"{factor} times" if ratio > 1 else f"1/{factor} of"
    return f"{figure.text} is about {how_much} the {expected.figure.text} {expected.origin}."


def _dated_predecessors(table: EditableTable) -> dict[int, int]:
    """Maps each row to the one with the same keys that applies before it. The earliest gets the one after it."""
    dates = table.content.date_columns
    if not dates:
        return {}
    by_keys = defaultdict(list)
    for number, row in enumerate(table.content.rows):
        day = max(_day(row[at]) for at in dates)
        by_keys[tuple(row[at].strip() for at in table.key_columns)].append((day, number))
    predecessors: dict[int, int] = {}
    for rows in (sorted(each) for each in by_keys.values() if len(each) > 1):
        numbers = [number for _, number in rows]
        predecessors |= dict(zip(numbers, [numbers[1], *numbers], strict=False))
    return predecessors


def _day(cell: str) -> date:
    with suppress(ConfiguratorError):
        return read_day(cell)
    return date.min
