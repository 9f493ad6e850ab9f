"""Brings typed and pasted numbers to the decimal mark of their table."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from configurator.errors import ConfiguratorError
from configurator.model.numerals import TWO_READINGS, TwoReadings, mark_given_away, other_mark, read_number
from configurator.tables.cells import is_stored
from configurator.workbench.grids.yaml_cells import is_list

_NUMERAL = re.compile(r"(?<![0-9])[0-9]+(?:[.,][0-9]+)+")


class DecimalMarkNeededError(ConfiguratorError):
    def __init__(self, numeral: str) -> None:
        doubt = TwoReadings(numeral)
        sign = "," if "," in numeral else "."
        self.readings = {other_mark(sign): doubt.large, sign: doubt.small}
        """Maps each decimal mark to the number that it would give."""
        super().__init__(f"Does {numeral} mean {doubt.large} or {doubt.small}?")


def is_numeral(text: str) -> bool:
    return bool(_NUMERAL.fullmatch(text.lstrip("-+")))


def infer_mark(cells: Iterable[str]) -> str | None:
    """Returns the decimal mark that these cells reveal, or `None` if they reveal none or disagree."""
    typed = (cell for cell in cells if not is_stored(cell) and not is_list(cell))
    marks = {mark_given_away(numeral) for cell in typed for numeral in _NUMERAL.findall(cell)} - {None}
    return marks.pop() if len(marks) == 1 else None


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
        return self.number(cell) if is_stored(cell) or (is_numeral(cell) and cell.count(",") == 1) else cell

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
