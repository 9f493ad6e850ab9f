"""Brings typed and pasted numbers to the decimal mark of their table.

A number such as 1.200 has two readings. Each column decides for itself which is meant, or else the user is asked.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from configurator.errors import ConfiguratorError
from configurator.model.numerals import TWO_READINGS, TwoReadings, mark_given_away, other_mark, read_number
from configurator.model.values import Number
from configurator.tables.cells import is_stored
from configurator.workbench.grids.content import Content, Pairing, is_same_cell
from configurator.workbench.grids.editable_table import EditableTable
from configurator.workbench.grids.yaml_cells import is_list

_NUMERAL = re.compile(r"(?<![0-9])[0-9]+(?:[.,][0-9]+)+")
_NEAR = 4
"""A reading fits a column if it is within this factor of the column's figures. The other is 1000 times off."""


class DecimalMarkNeededError(ConfiguratorError):
    def __init__(self, numeral: str, column: str = "") -> None:
        doubt = TwoReadings(numeral)
        sign = "," if "," in numeral else "."
        self.readings = {other_mark(sign): doubt.large, sign: doubt.small}
        """Maps each decimal mark to the number that it would give."""
        super().__init__(f"Does {numeral}{column and f' under {column}'} mean {doubt.large} or {doubt.small}?")


def is_numeral(text: str) -> bool:
    return bool(_NUMERAL.fullmatch(text.lstrip("-+")))


def _is_comma_number(text: str) -> bool:
    return is_numeral(text.strip()) and text.count(",") == 1


def infer_mark(cells: Iterable[str]) -> str | None:
    """Returns the decimal mark that these cells reveal, or `None` if they reveal none or disagree."""
    typed = (cell for cell in cells if not is_stored(cell) and not is_list(cell))
    marks = {mark_given_away(numeral) for cell in typed for numeral in _NUMERAL.findall(cell)} - {None}
    return marks.pop() if len(marks) == 1 else None


def _ambiguous_numerals(cells: Iterable[str]) -> list[str]:
    typed = (cell for cell in cells if not is_stored(cell) and not is_list(cell))
    return [numeral for cell in typed for numeral in _NUMERAL.findall(cell) if TWO_READINGS.fullmatch(numeral)]


def _marks_that_fit(numerals: Sequence[str], figures: Iterable[Number | None]) -> set[str]:
    """Returns each decimal mark with which one of the numerals is of the size of the figures."""
    sizes = [abs(Fraction(figure)) for figure in figures if figure]
    if not sizes:
        return set()
    low, high = min(sizes) / _NEAR, max(sizes) * _NEAR
    return {mark for mark in ".," for numeral in numerals if low <= (read_number(numeral, mark) or 0) <= high}


class ColumnMarks:
    """Finds the decimal mark of the numbers that were typed into each column."""

    def __init__(self, table: EditableTable, new: Content, pairing: Pairing, stated: str | None, answers: str) -> None:
        self._table = table
        self._new = new
        self._pairing = pairing
        self._stated = stated
        self._answers = iter(answers)
        self._numeric = [at for at, heading in enumerate(new.headings) if table.holds_numbers(at, heading)]
        # Cells that arrive together were pasted from one sheet, which has one decimal mark.
        self._mark_of_block = infer_mark(cell for at in self._numeric for cell in self._typed_in(at))

    def _typed_in(self, at: int) -> list[str]:
        old_cell = partial(self._pairing.old_cell, self._table.content)
        return [
            cell for row, cell in enumerate(self._new.column(at)) if not is_same_cell(cell, old_cell(row, at) or "")
        ]

    def for_columns(self, verbatim: set[int]) -> list[str | None]:
        """The figures of a matrix count as one column, since they are of one kind."""
        marks: list[str | None] = [None] * len(self._new.headings)
        across = [at for at in self._numeric if self._table.is_across(at)]
        columns = [at for at in range(len(marks)) if at not in across and at not in verbatim]
        for group in filter(None, [*([at] for at in columns), [at for at in across if at not in verbatim]]):
            typed = [cell for at in group for cell in self._typed_in(at)]
            if group[0] not in self._numeric:
                typed = list(filter(_is_comma_number, typed))
            old = (figure for at in group for figure in self._old_figures(at))
            mark = self._decide(typed, old, "" if group[0] in across else self._new.headings[group[0]])
            for at in group:
                marks[at] = mark
        return marks

    def _old_figures(self, at: int) -> Iterator[Number | None]:
        """The figures under another heading may be in another unit, so they are no guide."""
        old, was = self._table.content, self._pairing.columns[at]
        if was is not None and old.headings[was] == self._new.headings[at]:
            yield from (self._table.figure(was, cell) for cell in set(old.column(was)))

    def for_headings(self) -> str | None:
        old = self._table.content.headings
        headings = enumerate(self._new.headings)
        typed = [
            text
            for at, text in headings
            if text not in old and (self._table.has_number_as_heading(at) or _is_comma_number(text))
        ]
        return self._decide(typed, (read_number(text, self._table.decimal_mark) for text in old), "")

    def _decide(self, typed: list[str], old_figures: Iterable[Number | None], heading: str) -> str | None:
        numerals = _ambiguous_numerals(typed)
        if not numerals:
            return None
        if mark := self._stated or infer_mark(typed):
            return mark
        # A number with a unit of its own cannot be compared with the column's.
        is_bare = all(is_numeral(cell.strip()) for cell in typed if _ambiguous_numerals([cell]))
        fitting = _marks_that_fit(numerals, old_figures) if is_bare else set()
        if self._mark_of_block and (not fitting or self._mark_of_block in fitting):
            return self._mark_of_block
        if not self._mark_of_block and len(fitting) == 1:
            return fitting.pop()
        if answer := next(self._answers, None):
            return answer
        raise DecimalMarkNeededError(numerals[0], heading)


class DecimalMarkConverter(NamedTuple):
    typed_mark: str | None
    """This mark is assumed for an ambiguous number such as 1.200."""
    table_mark: str

    def number(self, cell: str) -> str:
        """Converts a cell in a column of numbers. Units, bands and trailing zeros stay."""
        if is_stored(cell):
            return _NUMERAL.sub(lambda numeral: numeral[0].replace(".", self.table_mark), cell)
        return cell if is_list(cell) else _NUMERAL.sub(lambda numeral: self._numeral(numeral[0]), cell)

    def text(self, cell: str) -> str:
        """Converts a cell in a column without a unit, where 931.311 may be a name and must stay."""
        return self.number(cell) if is_stored(cell) or _is_comma_number(cell) else cell

    def _numeral(self, numeral: str) -> str:
        mark = self._mark_of(numeral)
        if read_number(numeral, mark) is None:
            return numeral
        return numeral.replace(other_mark(mark), "").replace(mark, self.table_mark)

    def _mark_of(self, numeral: str) -> str:
        if not TWO_READINGS.fullmatch(numeral):
            # A sign that stands twice groups thousands.
            return mark_given_away(numeral) or ("." if "," in numeral else ",")
        if self.typed_mark is None:
            raise DecimalMarkNeededError(numeral)
        return self.typed_mark
