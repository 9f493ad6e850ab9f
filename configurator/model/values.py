"""Exact numbers, and the ways in which a value can be missing."""

from collections.abc import Iterable
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any, TypeGuard

Number = int | Fraction
Values = dict[str, Any]
"""Options and inputs by name: a number in base units, a text, or a `Missing`."""
_MOST_FINER_DECIMALS = 6


class Missing:
    """Takes the place of a value that is missing, and records why."""

    __slots__ = ("cells", "inputs", "typed", "unset")

    def __init__(
        self, unset: bool = False, inputs: Iterable[str] = (), cells: Iterable[str] = (), typed: str = ""
    ) -> None:
        self.unset = unset
        """Whether there is a value that is merely not known."""
        self.inputs = tuple(inputs)
        """The inputs that were not given."""
        self.cells = tuple(cells)
        """The figures that the catalogue lacks, each in words."""
        self.typed = typed
        """The text that stood in a code for a value that its option does not have."""

    @property
    def is_absent(self) -> bool:
        """Whether the only cause is an option that is not part of the variant."""
        return not (self.unset or self.inputs or self.cells)

    def join(self, other: "Missing") -> "Missing":
        inputs, cells = dict.fromkeys(self.inputs + other.inputs), dict.fromkeys(self.cells + other.cells)
        return Missing(self.unset or other.unset, inputs, cells)

    def plain(self) -> "Missing":
        """Returns the same kind of `Missing` without its details, so that a solver sees few distinct values."""
        if self.unset:
            return UNSET
        return NO_FIGURE if self.cells else ABSENT


ABSENT = Missing()
"""The option is not part of this variant."""
UNSET = Missing(unset=True)
"""The option has a value, but it is not known."""
OPEN = Missing(unset=True)
"""The placeholder for a made-to-measure value in a listing."""
NO_FIGURE = Missing(cells=["the catalogue publishes no figure"])


def is_missing(value: Any) -> TypeGuard[Missing]:
    return type(value) is Missing


def exact(value: Number) -> Number:
    """Turns a whole `Fraction` into an `int`, which is many times quicker."""
    return value.numerator if value.denominator == 1 else value


def number(text: str) -> Number:
    return int(text) if text.isdigit() else exact(Fraction(text))


def magnitude(amount: Number) -> Number:
    return -amount if amount < 0 else amount


def decade_of(amount: Number) -> int:
    """Returns the exponent of the power of ten at or below a positive number: 3 for 4700."""
    decade = Decimal(amount.numerator).adjusted() - Decimal(amount.denominator).adjusted()
    return decade if amount >= Fraction(10) ** decade else decade - 1


def spell(value: Number, digits: int = 40) -> str:
    """Formats a number without an exponent or trailing zeros. Digits before the point are never rounded."""
    if value.denominator == 1:
        # str refuses an integer of some thousand digits.
        return str(value.numerator) if value.numerator.bit_length() < 64 else f"{Decimal(value.numerator):f}"
    context = Context(prec=max(digits, Decimal(abs(int(value))).adjusted() + 1))
    return f"{context.divide(value.numerator, value.denominator).normalize(context):f}"


def format_fixed(value: Number, decimals: int) -> str:
    """Formats a number with exactly this many decimals, rounding half away from zero."""
    smallest = int(magnitude(value) * 10**decimals + Fraction(1, 2))
    whole, rest = divmod(smallest, 10**decimals)
    sign = "-" if value < 0 and smallest else ""
    return f"{sign}{spell(whole)}.{rest:0{decimals}}" if decimals else f"{sign}{spell(whole)}"


def finer_decimals(coins: Number) -> int:
    """Returns how many decimals a price shows beyond its smallest coin. One below ten coins keeps three digits."""
    return min(2 - decade_of(magnitude(coins)), _MOST_FINER_DECIMALS) if 0 < magnitude(coins) < 10 else 0


def format_money(amount: Number, decimals: int) -> str:
    """Formats an amount with its currency's decimals, and with the `finer_decimals` that are not zeros at its end."""
    finer = finer_decimals(amount * 10**decimals)
    text = format_fixed(amount, decimals + finer)
    return (text[:-finer] + text[-finer:].rstrip("0")).removesuffix(".") if finer else text


def format_rounded(value: Number) -> str:
    """Formats a number for a sentence: to twelve digits if it ends within nine decimals, or else to four."""
    return spell(value, 12 if 10**9 % value.denominator == 0 else 4)
