"""Order codes as docs/language.md describes them: how a number is spelt, and the pieces of a `code` statement.

`str` gives a piece's declaration. `texts` prints it, given the text of each option that shows in the code.
"""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from random_models.units import in_unit


class Spelling(NamedTuple):
    clause: str
    """What follows `written`, with {name} for the option."""
    text: Callable
    """Spells an amount, given the option's unit."""
    is_kept: bool = False
    """Whether JSON gives this text too, as it does for leading zeros."""


def _padded(amount, unit):
    return f"{Decimal(in_unit(amount, unit)):05.1f}"


def _with_a_comma(amount, unit):
    return in_unit(amount, unit).replace(".", ",")


def _with_fractions(amount, unit):
    whole, rest = divmod(Fraction(in_unit(amount, unit)), 1)
    return "-".join(str(part) for part in (whole, rest) if part) or "0"


def _with_a_letter(amount, unit):
    letter, scale = ("K", 1000) if Fraction(in_unit(amount, unit)) >= 1000 else ("R", 1)
    whole, _, decimals = in_unit(Fraction(amount, scale), unit).partition(".")
    return whole + letter + decimals


def _with_three_figures(amount, unit):
    return _with_a_letter(amount, unit).ljust(4, "0")


def _in_tenths(amount, unit):
    return in_unit(amount * 10, "mm").zfill(4)


def _in_fives(amount, unit):
    return in_unit(Fraction(amount, 5), "mm").zfill(2)


def _with_zeros(amount, unit):
    return in_unit(amount, unit).zfill(2)


PLAIN = Spelling("", in_unit)
PADDED = Spelling("with 3 digits and 1 decimal", _padded, is_kept=True)
WITH_A_COMMA = Spelling("with a decimal comma", _with_a_comma)
WITH_FRACTIONS = Spelling("with fractions", _with_fractions)
WITH_A_LETTER = Spelling('with "R", "K" for the point', _with_a_letter)
WITH_THREE_FIGURES = Spelling('with "R", "K" for the point and 3 figures', _with_three_figures)
IN_TENTHS = Spelling("in 0.1 mm with 4 digits", _in_tenths)
IN_FIVES = Spelling("as {name} / 5 mm with 2 digits", _in_fives)
LISTED_WITH_ZEROS = Spelling("", _with_zeros, is_kept=True)
LISTED_AS_FRACTIONS = Spelling("", _with_fractions)


@dataclass(frozen=True)
class Fixed:
    text: str
    options = ()

    def __str__(self):
        return self.text

    def texts(self, shown):
        return [self.text]


@dataclass(frozen=True)
class Field:
    option: str

    @property
    def options(self):
        return (self.option,)

    def __str__(self):
        return f"{{{self.option}}}"

    def texts(self, shown):
        return [shown[self.option]] if self.option in shown else []


@dataclass(frozen=True)
class Marker(Field):
    """A text that stands for the `yes` of an option."""

    text: str

    def __str__(self):
        return f"[{self.text} when {self.option}]"

    def texts(self, shown):
        return [self.text] if self.option in shown else []


@dataclass(frozen=True)
class Suffix(Marker):
    def __str__(self):
        return f'then "{self.text}" when {self.option}'


@dataclass(frozen=True)
class Members:
    """The chosen values of an `any of`."""

    group: str
    options: tuple
    separator: str

    def __str__(self):
        return f"{{{self.group}}}"

    def texts(self, shown):
        chosen = [name.removeprefix(f"{self.group}_") for name in self.options if name in shown]
        separated = [text for member in chosen for text in (self.separator, member)]
        return [text for text in separated[1:] if text]


@dataclass(frozen=True)
class Sequence:
    pieces: tuple

    @cached_property
    def options(self):
        return tuple(name for piece in self.pieces for name in piece.options)

    def __str__(self):
        return "".join(map(str, self.pieces))

    def texts(self, shown):
        return [text for piece in self.pieces for text in piece.texts(shown)]


class Bracket(Sequence):
    """Pieces that are printed only if one of their options shows."""

    def __str__(self):
        return f"[{super().__str__()}]"

    def texts(self, shown):
        return super().texts(shown) if shown.keys() & self.options else []


class Layout(Sequence):
    """A whole `code` statement. Its suffixes come last."""

    def __str__(self):
        body = "".join(str(piece) for piece in self.pieces if not isinstance(piece, Suffix))
        suffixes = [str(piece) for piece in self.pieces if isinstance(piece, Suffix)]
        return " ".join([f'code "{body}"', *suffixes])
