"""Finds the figures that are written out in a text, such as 40 kg or M8."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from configurator.model import expressions as ex
from configurator.model.expressions import Expr
from configurator.model.unit_names import find_unit
from configurator.model.units import PLAIN, Unit
from configurator.model.values import Number, is_missing, number

_THOUSANDS = r"[1-9][0-9]{0,2}(?:[,\u00a0\u202f'][0-9]{3})+(?![0-9])(?:\.[0-9]{1,30})?"
_NUMERAL = re.compile(
    r"(?:(?<!\w)(?P<minus>[-−–])|(?<!\w)[A-Z]+)?"
    rf"(?:(?P<grouped>{_THOUSANDS})|(?P<plain>[0-9]{{1,30}}(?:[.,][0-9]{{1,30}})?))"
)
_UNIT = re.compile(r"\s?(?:[^\W\d]|[%°€£])(?:[^\W\d]|/)*(?!\w)")


class WrittenAmount(NamedTuple):
    text: str
    amount: Number
    unit: Unit


def numerals_in(text: str) -> Iterator[WrittenAmount]:
    for found in _NUMERAL.finditer(text):
        grouped, plain = found.group("grouped", "plain")
        amount = number(re.sub(r"[^0-9.]", "", grouped) if grouped else plain.replace(",", "."))
        after = _UNIT.match(text, found.end())
        unit = find_unit(after[0].strip()) if after else None
        written = found[0] + (after[0] if after and unit else "")
        yield WrittenAmount(written, -amount if found["minus"] else amount, unit or PLAIN)


def amounts_in(text: Any) -> Any:
    """Reduces a text to its amounts, in no particular order. A missing text stays missing."""
    return text if is_missing(text) else tuple(sorted(each.amount for each in numerals_in(text)))


def words_around_figures(text: Expr) -> str:
    """Returns the text with a mark in the place of each numeral and placeholder."""
    match text:
        case ex.Sentence(fixed=fixed):
            return _NUMERAL.sub("#", "#".join(fixed))
        case ex.Constant(value=str(written)):
            return _NUMERAL.sub("#", written)
    return "#"
