"""How many of a product are ordered, as a column or the words beside a code say it."""

import re
from typing import NamedTuple, SupportsFloat

from configurator.files.sheets.cells import about
from configurator.files.sheets.number_formats import is_number
from configurator.model.numerals import TwoReadings, read_number
from configurator.orders.lists.office_words import PIECES, QUANTITY

Amount = int | float
_NUMBER = r"[0-9]{1,9}(?:[.,'’][0-9]{1,3}){0,3}"
_TIMES = "[x×*]"
_UNIT = rf"(?:{PIECES})\b\.?"
_IN_A_CELL = re.compile(rf"(?i)\s*(?P<number>{_NUMBER}(?:\s[0-9]{{3}})*)\s*(?:{_TIMES}|{_UNIT})?\s*")
_LEADING = re.compile(rf"(?i)\s*(?P<number>{_NUMBER})\s*(?:{_TIMES}|{_UNIT})[\s:]*(?=\S)")
_IN_TEXT = re.compile(
    rf"""(?ix) (?<![\w.,/]) (?P<first>{_NUMBER}) \s* (?: {_TIMES}(?![^\W\d]|\s*[0-9]+\s*(?:$|[,;)]|mm)) | {_UNIT} )
    | \b (?:{QUANTITY}) \b [\s.:=]* (?P<named>{_NUMBER}) (?:\s*{_UNIT})?
    | (?<!\w) [x×] \s* (?P<last>{_NUMBER}) (?!\w) (?:\s*{_UNIT})?"""
)
STARTS_WITH_UNIT = re.compile(rf"(?i)\s*(?:{_UNIT}|{_TIMES}\s+[^\s0-9])")


class Quantity(NamedTuple):
    amount: Amount | None = None
    doubt: str = ""
    """Why there is no amount although something is written."""


class Mention(NamedTuple):
    start: int
    end: int
    quantity: Quantity


NOT_STATED = Quantity()


def in_cell(cell: str) -> Quantity:
    if cell.isascii() and cell.isdigit() and len(cell) < 10:
        return Quantity(int(cell))
    stored = about(cell).value
    if is_number(stored) and isinstance(stored, int | float) and 0 <= stored < 1e15:
        return Quantity(_plain(stored))
    if match := _IN_A_CELL.fullmatch(cell):
        return _read(match["number"])
    return Quantity(doubt=f'The quantity "{cell.strip()[:40]}" cannot be read.') if cell.strip() else NOT_STATED


def is_quantity(cell: str) -> bool:
    return _IN_A_CELL.fullmatch(cell) is not None


def has_a_unit(cell: str) -> bool:
    """`4 pcs` or `4x`, which needs no heading to be a quantity."""
    return is_quantity(cell) and not cell.strip()[-1].isdigit()


def leading(text: str) -> Mention | None:
    match = _LEADING.match(text)
    return Mention(0, match.end(), _read(match["number"])) if match else None


def mentioned_in(text: str) -> list[Mention]:
    return [
        Mention(*match.span(), _read(match["first"] or match["named"] or match["last"]))
        for match in _IN_TEXT.finditer(text)
    ]


def agreed(first: Quantity, second: Quantity) -> Quantity:
    if first in (second, NOT_STATED):
        return second
    return first if second == NOT_STATED else Quantity(doubt="Two different quantities are given.")


def _read(digits: str) -> Quantity:
    try:
        amount = read_number(digits, None)
    except TwoReadings as doubt:
        return Quantity(doubt=f"The quantity {digits} may mean {doubt.large} or {doubt.small}.")
    return Quantity(doubt=f'The quantity "{digits}" cannot be read.') if amount is None else Quantity(_plain(amount))


def _plain(amount: SupportsFloat) -> Amount:
    number = float(amount)
    return int(number) if number.is_integer() else number
