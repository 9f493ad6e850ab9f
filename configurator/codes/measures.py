"""Recognises a size that is given in another unit than the code's own, most often inches in a metric code."""

import re
from typing import NamedTuple

from configurator.model.numerals import FRACTION, read_fraction
from configurator.model.options import Option
from configurator.model.unit_names import typed_unit
from configurator.model.unit_table import UNITS
from configurator.model.units import Unit
from configurator.model.values import Number, number

_UNIT = r""" *(?P<unit>"|''|°?[a-zμω]{1,6}(?![a-z0-9]))"""
_WITH_UNIT = re.compile(rf"(?P<amount>{FRACTION.pattern}|[0-9]{{1,9}}(?:[.,][0-9]{{1,9}})?){_UNIT}")
_FINEST_FRACTION = 64


class Measure(NamedTuple):
    end: int
    value: Number
    """In base units."""


def other_measure(option: Option, text: str, start: int) -> Measure | None:
    own = option.kind.unit
    if match := _WITH_UNIT.match(text, start):
        unit = typed_unit(match["unit"].replace("zoll", "inch"), own)
        is_fraction = match["digits"] or match["sign"]
        amount = _inch_fraction(match["amount"]) if is_fraction else number(match["amount"].replace(",", "."))
        if unit and amount and _is_not_how_it_is_written(option, unit, amount):
            return Measure(match.end(), unit.to_base(amount))
    inch = UNITS["inch"]
    match = FRACTION.match(text, start)
    # Without an inch mark, 3/4 may as well be two fields.
    if match and (match["whole"] or match["sign"]) and own.dimension == inch.dimension and not own.is_inch:
        amount = _inch_fraction(match[0])
        return Measure(match.end(), inch.to_base(amount)) if amount else None
    return None


def _is_not_how_it_is_written(option: Option, unit: Unit, amount: Number) -> bool:
    own = option.kind.unit
    has_a_spelling = bool(option.spellings) or not option.notation.shows_amount_in(own)
    return unit.factor != own.factor or (has_a_spelling and option.lists(unit.to_base(amount)))


def _inch_fraction(text: str) -> Number | None:
    amount = read_fraction(text)
    return amount if amount and _FINEST_FRACTION % amount.denominator == 0 else None
