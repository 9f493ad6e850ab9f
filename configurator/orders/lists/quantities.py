"""Reads how many of a product are ordered, from a column or from the words beside a code."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple, SupportsFloat

from configurator.files.sheets.cells import cell_details
from configurator.files.sheets.number_formats import is_number
from configurator.model.numerals import TwoReadings, mark_given_away, read_number
from configurator.orders.lists.vocabulary import CURRENCIES, PIECES, QUANTITY
from configurator.results import Reason, Row, Verdict

Amount = int | float
_NUMBER = r"[0-9]{1,9}(?:[.,'’][0-9]{1,3}){0,3}"
_TIMES = "[x×*]"
_UNIT = rf"(?:{PIECES})\b\.?"
_IN_A_CELL = re.compile(rf"(?i)\s*(?P<number>{_NUMBER}(?:\s[0-9]{{3}})*)\s*(?:{_TIMES}|{_UNIT}|each)?\s*")
_LEADING = re.compile(rf"(?i)\s*(?P<number>{_NUMBER})\s*(?:{_TIMES}|{_UNIT})[\s:]*(?=\S)")
# `10-20`, `1 500` and `3 boxes of 10` are taken whole, so that no part of them passes for the quantity.
_AS_WRITTEN = rf"(?:{_NUMBER}(?:-|–|\ to\ |\ bis\ |\ \w+\ (?:of|à|zu|mit|je)\ |\s(?=[0-9]{{3}}\b)))?{_NUMBER}"
_IN_TEXT = re.compile(
    rf"""(?ix) (?P<price> (?:[€$£@] | \b(?:{CURRENCIES}|price|preis)\b[:\s]*) \s? [0-9][0-9.,]* ) | \b[0-9]?1(?-i:st)\b
    | (?<![\w.,/]) (?P<first>{_AS_WRITTEN}) \s*
      (?: {_TIMES}(?![^\W\d]|\s*[0-9]+\s*(?:$|[,;)]|mm)) | {_UNIT} | of\s+$ )
    | \b (?:{QUANTITY}) \b [\s.:=]* (?P<named>{_AS_WRITTEN}) (?:\s*{_UNIT})?
    | (?<!\w) (?<![0-9]\s) [x×] \s* (?P<last>{_NUMBER}) (?!\w) (?:\s*{_UNIT})?"""
)
STARTS_WITH_UNIT = re.compile(rf"(?i)\s*(?:{_UNIT}|{_TIMES}\s+[^\s0-9])")


class OrderQuantity(NamedTuple):
    amount: Amount | None = None
    doubt: str = ""
    """This says why there is no amount although something is written."""


class QuantityMention(NamedTuple):
    start: int
    end: int
    quantity: OrderQuantity


NOT_STATED = OrderQuantity()


def read_cell(cell: str, mark: str | None = None) -> OrderQuantity:
    if cell.isascii() and cell.isdigit() and len(cell) < 10:
        return OrderQuantity(int(cell))
    stored = cell_details(cell).value
    if is_number(stored) and isinstance(stored, int | float) and 0 <= stored < 1e15:
        return OrderQuantity(_to_amount(stored))
    if match := _IN_A_CELL.fullmatch(cell):
        return _read(match["number"], mark)
    return OrderQuantity(doubt=f'The quantity "{cell.strip()[:40]}" cannot be read.') if cell.strip() else NOT_STATED


def is_quantity(cell: str) -> bool:
    return _IN_A_CELL.fullmatch(cell) is not None


def has_a_unit(cell: str) -> bool:
    """A cell such as `4 pcs` or `4x` needs no heading to be a quantity."""
    return is_quantity(cell) and not cell.strip()[-1].isdigit()


def find_leading(text: str) -> QuantityMention | None:
    match = _LEADING.match(text)
    return QuantityMention(0, match.end(), _read(match["number"])) if match else None


def find_mentions(text: str) -> list[QuantityMention]:
    written = [(match, match["first"] or match["named"] or match["last"]) for match in _IN_TEXT.finditer(text)]
    return [QuantityMention(*match.span(), _read_in_text(digits)) for match, digits in written if digits]


def _read_in_text(digits: str) -> OrderQuantity:
    """In `1 500`, the 1 may be the number of the position."""
    if re.fullmatch(_NUMBER, digits):
        return _read(digits)
    return OrderQuantity(doubt=f'The quantity "{digits}" is not certain.')


def decimal_mark(cells: Iterable[str]) -> str | None:
    """Returns the decimal mark that the figures of a column give away, if they agree."""
    figures = (match["number"] for cell in cells if (match := _IN_A_CELL.fullmatch(cell)))
    marks = set(map(mark_given_away, figures)) - {None}
    return marks.pop() if len(marks) == 1 else None


def reconcile(first: OrderQuantity, second: OrderQuantity) -> OrderQuantity:
    if first in (second, NOT_STATED):
        return second
    return first if second == NOT_STATED else OrderQuantity(doubt="Two different quantities are given.")


def _read(digits: str, mark: str | None = None) -> OrderQuantity:
    try:
        amount = read_number(digits.replace("\xa0", " "), mark)
    except TwoReadings as doubt:
        return OrderQuantity(doubt=f"The quantity {digits} may mean {doubt.large} or {doubt.small}.")
    if amount is None:
        return OrderQuantity(doubt=f'The quantity "{digits}" cannot be read.')
    return OrderQuantity(_to_amount(amount))


def _to_amount(amount: SupportsFloat) -> Amount:
    number = float(amount)
    return int(number) if number.is_integer() else number


def order_row(
    number: int, cells: list[str], verdict: Verdict, quantity: OrderQuantity, column: str | None = None
) -> Row:
    if quantity.doubt:
        verdict = replace(verdict, notes=(*verdict.notes, Reason("quantity", quantity.doubt, "", None, None)))
    return Row(number, cells, verdict, "order", quantity.amount, column)
