"""Units and rounding. The reference calculates exactly, in millimetres, euros and pieces."""

from decimal import Decimal
from fractions import Fraction
from math import floor
from typing import NamedTuple


class Unit(NamedTuple):
    size: int | Fraction
    dimension: str


COUNT, LENGTH, PER_LENGTH, PIECES = "count", "length", "count per length", "pieces"
UNITS = {
    "": Unit(1, COUNT),
    "%": Unit(Fraction(1, 100), COUNT),
    "mm": Unit(1, LENGTH),
    "cm": Unit(10, LENGTH),
    "m": Unit(1000, LENGTH),
    "inch": Unit(Fraction("25.4"), LENGTH),
    "Ω": Unit(1, "resistance"),
    "mm^-1": Unit(1, PER_LENGTH),
    "pieces": Unit(1, PIECES),
    "box": Unit(12, PIECES),
    "EUR": Unit(1, "money"),
    "EUR/m": Unit(Fraction(1, 1000), "money per length"),
    "EUR/pieces": Unit(1, "money per piece"),
}
CENT = Fraction(1, 100)


def in_unit(amount, unit):
    """The amount as a decimal number of this unit."""
    number = Fraction(amount) / UNITS[unit].size
    return f"{Decimal(number.numerator) / number.denominator:f}"


def rounded(amount, step):
    """Halves go away from zero."""
    steps = floor(abs(amount) / step + Fraction(1, 2))
    return steps * step if amount >= 0 else -steps * step


def rounded_money(amount, decimals=None):
    """To the cent or to the stated decimals. An amount below ten cents keeps three significant digits."""
    if decimals is not None:
        return rounded(amount, Fraction(1, 10**decimals))
    step = CENT
    if 0 < abs(amount) < 10 * CENT:
        while abs(amount) < 100 * step:
            step /= 10
    return rounded(amount, step)
