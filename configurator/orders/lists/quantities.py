"""Reads how much of a product is ordered, from a cell or from the words beside a code.

Pairs and dozens become pieces, and lengths become metres. With any other unit there is no amount, only a doubt.
"""

import re
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from configurator.files.sheets.cells import cell_details
from configurator.files.sheets.number_formats import is_number
from configurator.model.numerals import TWO_READINGS, TwoReadings, mark_given_away, read_number
from configurator.orders.lists import vocabulary
from configurator.orders.lists.vocabulary import CURRENCIES, DOZENS, METRES, PAIRS, PIECES, QUANTITY, REQUESTS
from configurator.results import Reason, Row, Verdict

Amount = int | float
METRE = "m"
_FULL_WIDTH = {0xFEE0 + code: code for code in range(ord("!"), ord("~") + 1)}
_NUMBER = r"[0-9]{1,9}(?:[.,'’][0-9]{1,3}){0,3}"
_TIMES = "[x×*]"
_UNIT = rf"(?:{DOZENS}|{PAIRS}|{PIECES})(?![a-zà-ž0-9])\.?"
_IN_A_CELL = re.compile(rf"\s*(?P<number>{_NUMBER}(?:\s[0-9]{{3}})*)\s*(?P<unit>[^\W\d].*?|[×*%\"])?\s*")
_LEADING = re.compile(rf"(?i)\s*(?P<number>{_NUMBER})\s*(?P<unit>{_TIMES}|{_UNIT}|(?:{METRES})\s)[\s:]*(?=\S)")
# `10-20`, `1 500` and `3 boxes of 10` are taken whole, so that no part of them passes for the quantity.
_AS_WRITTEN = rf"(?:{_NUMBER}(?:-|–|\ to\ |\ bis\ |\ \w+\ (?:of|à|zu|mit|je)\ |\s(?=[0-9]{{3}}\b)))?{_NUMBER}"
_IN_TEXT = re.compile(
    rf"""(?ix) (?P<price> (?:[€$£@] | \b(?:{CURRENCIES}|price|preis)\b[:\s]*) \s? [0-9][0-9.,]* ) | \b[0-9]?1(?-i:st)\b
    | (?<![a-zà-ž0-9_.,/]) (?P<first>{_AS_WRITTEN}) \s*
      (?: {_TIMES}(?![^\W\d]|\s*[0-9]+\s*(?:$|[,;)]|mm)) | (?P<unit>{_UNIT} | (?:{METRES})(?=\s+(?:of\s+)?$)) | of\s+$ )
    | \b (?:{QUANTITY}) \b [\s.:=]* (?P<named>{_AS_WRITTEN}) (?:\s*(?P<unit_after>{_UNIT}|(?:{METRES})\b))?
    | (?<!\w) (?<![0-9]\s) [x×] \s* (?P<last>{_NUMBER}) (?!\w) (?:\s*(?P<last_unit>{_UNIT}))?
    | \b (?:{REQUESTS}) \s+ (?P<bare>{_AS_WRITTEN}) \s+ $"""
)
STARTS_WITH_UNIT = re.compile(rf"(?i)\s*(?:{_UNIT}|{_TIMES}\s+[^\s0-9])")
# A figure has two decimals, as a price does. 20.12 may be a date, and 1.2 a position.
_PRICE = re.compile(
    r"(?<![\w./,-])(?![0-3]?[0-9]\.(?:0[1-9]|1[0-2])\b)[0-9][0-9.,']{0,15}[.,][0-9]{2}(?![\w/-]|[.,]\w)"
)


class OrderQuantity(NamedTuple):
    amount: Amount | None = None
    unit: str = ""
    """This is `METRE` for a length, and empty for pieces."""
    doubt: str = ""
    """This says why there is no amount although something is written."""


class QuantityMention(NamedTuple):
    start: int
    end: int
    digits: str
    unit: str


NOT_STATED = OrderQuantity()


class QuantityReader:
    def __init__(self, mark: str | None) -> None:
        """`mark` is the file's decimal mark, if it is known."""
        self.mark = mark
        self.lacks_mark = False
        self.settled = ""
        """This is the first number that could be read only thanks to the mark."""

    def in_cell(self, cell: str, unit: str = "") -> OrderQuantity:
        """`unit` is what a heading or another column gives."""
        if cell.isascii() and cell.isdigit() and len(cell) < 10:
            return _convert(int(cell), unit)
        match = _split(cell)
        if not match:
            return (
                OrderQuantity(doubt=f'The quantity "{cell.strip()[:40]}" cannot be read.')
                if cell.strip()
                else NOT_STATED
            )
        if match["unit"] and unit and vocabulary.unit_size(match["unit"]) != vocabulary.unit_size(unit):
            return OrderQuantity(doubt=f'The quantity "{cell.strip()[:40]}" does not go with the unit "{unit[:40]}".')
        stored = cell_details(cell).value
        if is_number(stored):
            return _convert(Fraction(f"{stored:.15g}"), match["unit"] or unit)
        return self._read(match["number"], match["unit"] or unit)

    def in_text(self, mention: QuantityMention) -> OrderQuantity:
        """In `1 500`, the 1 may be the number of the position."""
        if re.fullmatch(_NUMBER, mention.digits):
            return self._read(mention.digits, mention.unit)
        return OrderQuantity(doubt=f'The quantity "{mention.digits}" is not certain.')

    def _read(self, digits: str, unit: str) -> OrderQuantity:
        has_two_readings = TWO_READINGS.fullmatch(digits)
        try:
            amount = read_number(re.sub(r"\s", " ", digits), self.mark if has_two_readings else None)
        except TwoReadings as doubt:
            self.lacks_mark = True
            advice = "--decimal comma or --decimal point settles it."
            return OrderQuantity(doubt=f"The quantity {digits} may mean {doubt.large} or {doubt.small}. {advice}")
        if amount is None:
            return OrderQuantity(doubt=f'The quantity "{digits}" cannot be read.')
        if has_two_readings and not self.settled:
            self.settled = f"{digits} is read as {_to_amount(amount)}"
        return _convert(amount, unit)


def narrow(text: str) -> str:
    """Replaces full-width letters and digits. Unicode normalisation would also turn 5² into 52."""
    return text if text.isascii() else text.translate(_FULL_WIDTH)


def _split(cell: str) -> re.Match[str] | None:
    """Splits a cell into its number and its unit."""
    return _IN_A_CELL.fullmatch(narrow(cell))


def _convert(amount: int | Fraction, unit: str) -> OrderQuantity:
    size = vocabulary.unit_size(narrow(unit))
    if size is None:
        return OrderQuantity(doubt=f'The unit "{unit.strip()[:40]}" is not understood.')
    return OrderQuantity(_to_amount(amount * size.factor), METRE if size.is_length else "")


def _to_amount(amount: int | Fraction) -> Amount:
    return int(amount) if amount.denominator == 1 else float(amount)


def is_quantity(cell: str) -> bool:
    match = _split(cell)
    return match is not None and vocabulary.unit_size(match["unit"] or "") is not None


def is_in_pieces(cell: str) -> bool:
    """A cell such as `4 pcs` or `4x` needs no heading to be a quantity. `20 mm` does."""
    match = _split(cell)
    size = vocabulary.unit_size(match["unit"]) if match and match["unit"] else None
    return size is not None and not size.is_length


def find_leading(text: str) -> QuantityMention | None:
    match = _LEADING.match(text)
    return QuantityMention(0, match.end(), match["number"], match["unit"]) if match else None


def find_mentions(text: str) -> list[QuantityMention]:
    if not re.search("[0-9]", text):
        return []
    return [
        QuantityMention(*match.span(), digits, match["unit"] or match["unit_after"] or match["last_unit"] or "")
        for match in _IN_TEXT.finditer(text)
        if (digits := match["first"] or match["named"] or match["last"] or match["bare"])
    ]


def decimal_mark(quantities: Iterable[str], others: Iterable[str]) -> str | None:
    """Returns the decimal mark that the quantities and the prices give away, if all agree.

    A workbook's own numbers tell nothing of how its texts were typed.
    """
    typed = (cell for cell in quantities if cell_details(cell).value is None)
    figures = [match["number"] for cell in typed if (match := _split(cell))]
    figures += [price for cell in others if cell_details(cell).value is None for price in _PRICE.findall(cell)]
    marks = set(map(mark_given_away, figures)) - {None}
    return marks.pop() if len(marks) == 1 else None


def reconcile(first: OrderQuantity, second: OrderQuantity) -> OrderQuantity:
    if first in (second, NOT_STATED):
        return second
    return first if second == NOT_STATED else OrderQuantity(doubt="Two different quantities are given.")


def with_doubt(verdict: Verdict, doubt: str) -> Verdict:
    return replace(verdict, notes=(*verdict.notes, Reason("quantity", doubt, "", None, None)))


def doubt_in(verdict: Verdict) -> str:
    return " ".join(note.message for note in verdict.notes if note.rule == "quantity")


def without_quantity(row: Row) -> Row:
    notes = row.verdict and tuple(note for note in row.verdict.notes if note.rule != "quantity")
    return replace(row, verdict=row.verdict and replace(row.verdict, notes=notes or ()), quantity=None, unit="")


def order_row(
    number: int, cells: list[str], verdict: Verdict, quantity: OrderQuantity, column: str | None = None
) -> Row:
    if quantity.doubt:
        verdict = with_doubt(verdict, quantity.doubt)
    return Row(number, cells, verdict, "order", quantity.amount, column, quantity.unit)
