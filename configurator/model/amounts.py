"""Multiplies the quantities of nested parts, with their dimensions.

A parts list is for one piece, or for the amount that its family states, such as 1 m. Two metres of a product whose list
is for one piece have no known parts: 60 LEDs may be those of a metre or of a whole reel.
"""

from fractions import Fraction
from typing import NamedTuple

from configurator.model.unit_names import usual_unit
from configurator.model.unit_table import UNITS
from configurator.model.units import PLAIN, Unit, combine
from configurator.model.values import Number, exact

_PHYSICAL_BASES = frozenset(base for unit in UNITS.values() for base, _ in unit.dimension)


class Amount(NamedTuple):
    number: Number | None
    """It is in base units, and `None` if it is not known."""
    unit: Unit = PLAIN

    def plus(self, other: "Amount") -> "Amount":
        return self._replace(number=None if self.number is None or other.number is None else self.number + other.number)

    def __str__(self) -> str:
        return "an unknown amount" if self.number is None else self.unit.show(self.number)


ONE_PIECE = Amount(1)


def is_count(unit: Unit) -> bool:
    """Tells whether the unit counts things. A family's own unit does, such as pieces or a box of 12 pieces."""
    return all(base not in _PHYSICAL_BASES and power == 1 for base, power in unit.dimension)


def nested_unit(whole: Unit, listed_for: Unit, part: Unit) -> Unit | None:
    """Returns the unit of a part in some amount of the whole, or `None` if the parts list does not tell."""
    if whole.dimension == listed_for.dimension:
        return part
    is_rate = all((base, -power) in part.dimension for base, power in whole.dimension)
    if whole.dimension and not listed_for.dimension and is_rate:
        return usual_unit(combine((whole.dimension, 1), (part.dimension, 1)))
    return part if is_count(whole) and is_count(listed_for) else None


def nested_amount(whole: Amount, listed_for: Amount, part: Amount) -> Amount | None:
    """Returns how much of a part the whole holds, or `None` if the units do not tell."""
    unit = nested_unit(whole.unit, listed_for.unit, part.unit)
    if unit is None:
        return None
    if whole.number is None or part.number is None:
        return Amount(None, unit)
    return Amount(exact(Fraction(whole.number * part.number, listed_for.number)), unit)
