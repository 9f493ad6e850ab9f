"""Reads the numbers in a table's cells, whichever decimal mark the spreadsheet used."""

import re
from collections.abc import Iterable
from typing import Any

from configurator.model.tables import Band
from configurator.model.units import Unit, typed_unit
from configurator.model.values import Number, number

DASHES = frozenset(["-", "–", "—", "−", ""])
TWO_READINGS = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_NUMBER = r"[-+−]?[0-9.,](?:[0-9.,]|[ '’](?=[0-9]{3}))*(?:[eE][-+]?[0-9]{1,2})?"
_CELL = re.compile(rf"[Øø⌀∅±]? ?({_NUMBER}) ?(\D*?)(?: ?(?:to|\.\.|–| -) ?({_NUMBER}) ?(\D*))?")


class CellError(Exception):
    """Holds the code, the message and the hint."""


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


def read_number(text: str, mark: str | None) -> Number | None:
    """`None` if the text is no number."""
    digits = re.sub(r"[ '’+](?=[0-9])", "", text).replace("−", "-")
    if mark is None:
        if TWO_READINGS.fullmatch(digits):
            whole, decimals = re.split("[.,]", digits)
            raise CellError(
                "ambiguous-number",
                f"Does {text} mean {whole}{decimals} or {f'{whole}.{decimals}'.rstrip('0').rstrip('.')}?",
                "Add decimal comma or decimal point to the table's statement in the rule file.",
            )
        mark = "," if digits.count(".") > 1 or digits.rfind(",") > digits.rfind(".") else "."
        mark = "." if digits.count(",") > 1 else mark
    group = "," if mark == "." else "."
    whole = rf"(?:[0-9]*|[1-9][0-9]{{0,2}}(?:[{group}][0-9]{{3}})+)"
    if len(digits) > 30 or not re.fullmatch(
        rf"-?(?=[{mark}]?[0-9]){whole}(?:[{mark}][0-9]+)?(?:[eE]-?[0-9]+)?", digits
    ):
        return None
    return number(digits.replace(group, "").replace(mark, "."))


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
