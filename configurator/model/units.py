"""Units. Every number is held in base units (mm, kg, s, degree, °C, A), so that comparing needs no conversion."""

from collections import Counter
from fractions import Fraction
from typing import NamedTuple

from configurator.model.values import Number, exact, format_money, format_rounded, magnitude

PI = Fraction("3.14159265358979323846")
Dimension = tuple[tuple[str, int], ...]
"""Each base unit with its power."""


class Unit(NamedTuple):
    name: str
    factor: Number
    dimension: Dimension
    zero: Number = 0
    """What 0 of this unit is in base units. Only °F has one."""
    is_difference: bool = False
    """Whether it measures how far two temperatures are apart."""
    larger: tuple["Unit", ...] = ()
    """For a list that spans decades: the units in which its larger values are shown, in rising order."""
    decimals: int | None = None
    """For a currency, the decimals of its smallest coin."""

    @property
    def step(self) -> Number:
        """What a number is rounded to if nothing else is said, in base units."""
        return exact(Fraction(self.factor, 10 ** (self.decimals or 0)))

    @property
    def is_temperature(self) -> bool:
        """Whether it measures temperature, whose zero is arbitrary, so that no value is a multiple of another."""
        return ("celsius", 1) in self.dimension

    @property
    def is_inch(self) -> bool:
        return self.name == "inch"

    def as_difference(self) -> "Unit":
        return self._replace(zero=0, is_difference=self.is_temperature)

    def to_base(self, amount: Number) -> Number:
        return exact(amount * self.factor + self.zero)

    def amount(self, value: Number) -> Number:
        return value if self.factor == 1 and not self.zero else exact(Fraction(value - self.zero) / self.factor)

    def show(self, value: Number) -> str:
        if self.decimals is not None:
            return self.after(format_money(self.amount(value), self.decimals))
        unit = next((each for each in reversed(self.larger) if each.factor <= magnitude(value)), self)
        return unit.after(format_rounded(unit.amount(value)))

    def after(self, text: str) -> str:
        return f"{text}{self.name}" if self.name in ("", "°") else f"{text} {self.name}"


PLAIN = Unit("", 1, ())


def combine(*powers: tuple[Dimension, int]) -> Dimension:
    total: Counter[str] = Counter()
    for dimension, power in powers:
        for base, exponent in dimension:
            total[base] += exponent * power
    return tuple(sorted((base, exponent) for base, exponent in total.items() if exponent))
