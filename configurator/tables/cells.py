"""Reads the numbers in a table's cells, whichever decimal mark the spreadsheet used."""

import re
from collections.abc import Iterable
from typing import Any

from configurator.model.numerals import TWO_READINGS, CellError, read_number
from configurator.model.tables import Band
from configurator.model.units import Unit, typed_unit

DASHES = frozenset(["-", "–", "—", "−", ""])
_NUMBER = r"[-+−]?[0-9.,](?:[0-9.,]|[ '’](?=[0-9]{3}))*(?:[eE][-+]?[0-9]{1,2})?"
_CELL = re.compile(rf"[Øø⌀∅±]? ?({_NUMBER}) ?(\D*?)(?: ?(?:to|\.\.|–| -) ?({_NUMBER}) ?(\D*))?")


def is_stored(text: str) -> bool:
    """Whether a workbook held this cell as a number, so that its point is a decimal point."""
    return hasattr(text, "value")


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark that the numbers give away, if they agree on one."""
    marks = set()
    for cell in cells:
        for text in re.findall(r"[0-9]+(?:[.,][0-9]+)+", "" if is_stored(cell) else cell):
            found = re.findall("[.,]", text)
            if len(found) == 1 and not TWO_READINGS.fullmatch(text):
                marks.add(found[0])
            elif len(set(found)) == 2:
                marks.add(found[-1])
    return marks.pop() if len(marks) == 1 else None


def read_cell(text: str, unit: Unit, mark: str | None, column: str) -> Any:
    """A number in base units, or a `Band`."""
    match = _CELL.fullmatch(text)
    ends = []
    for digits, name in [(match[1], match[2]), (match[3], match[4])] if match else []:
        if digits:
            amount = read_number(digits, mark)
            stated = typed_unit(name, unit) if name else unit
            ends.append(None if amount is None or stated is None else stated.to_base(amount))
    found = [end for end in ends if end is not None]
    if not found or len(found) < len(ends):
        hint = "Write a number, or - where the catalogue has no figure."
        if mark and re.fullmatch(r"[0-9]+[.,][0-9]+", text):
            hint = f"This table has decimal {'commas' if mark == ',' else 'points'}."
        raise CellError("not-a-number", f'The column {column} holds numbers, but "{text}" is not one.', hint)
    if len(found) == 1:
        return found[0]
    if found[0] > found[1]:
        raise CellError("min-above-max", f"The band {text} starts above its end.", "Write the lower number first.")
    return Band(*found)
