"""How an order code writes a number: 007, 1.50, 1-1/8, 4K7 or 104."""

import re
from fractions import Fraction
from typing import NamedTuple

from configurator.model.numerals import FRACTION, read_fraction
from configurator.model.units import Unit
from configurator.model.values import Number, decade_of, exact, magnitude, number, spell

_FINEST_FRACTION = 128
_DECADES_A_LETTER = 3
_DECIMAL = r"[0-9]{1,45}(?:[.,][0-9]{1,45})?"


def is_terminating_decimal(amount: Number) -> bool:
    return pow(10, amount.denominator.bit_length(), amount.denominator) == 0


def _is_written_as_a_fraction(amount: Number) -> bool:
    """Halves, quarters and so on are written as fractions, and so is any number whose decimals never end."""
    return amount.denominator > 1 and (_FINEST_FRACTION % amount.denominator == 0 or not is_terminating_decimal(amount))


class Notation(NamedTuple):
    unit: Unit
    """The unit that the written number counts. With a scale, it is not the unit of the option."""
    digits: int = 0
    """The fewest digits before the point. Shorter numbers are padded with zeros."""
    decimals: int = 0
    point: str = "."
    has_fractions: bool = False
    letters: tuple[str, ...] = ()
    """Letters that stand for the point: the first for ones, the next for thousands, and so on."""
    figures: int = 0
    """If set, a number is written as this many figures and then the count of the zeros that follow them."""
    width: int = 0
    """If set, a number with a letter for its point is filled with zeros to this many digits in all."""

    def shows_amount_in(self, unit: Unit) -> bool:
        """Whether the text is the quantity itself, with zeros at most."""
        is_decimal = self.point == "." and not (self.has_fractions or self.letters or self.figures)
        return is_decimal and self.unit.factor == unit.factor and self.unit.zero == unit.zero

    # Writing

    def spell(self, value: Number) -> str:
        amount = self.unit.amount(value)
        return self._spell_unsigned(amount) if amount >= 0 else f"-{self._spell_unsigned(-amount)}"

    def _spell_unsigned(self, amount: Number) -> str:
        if self.figures:
            return self._spell_with_zeros(amount)
        if self.letters:
            thousands = min(max(0, decade_of(amount or 1) // _DECADES_A_LETTER), len(self.letters) - 1)
            whole, decimals = self._pad(Fraction(amount, 1000**thousands))
            if self.width and 0 < amount < 1:
                whole = ""
            return whole + self.letters[thousands] + decimals.ljust(self.width - len(whole), "0")
        if self.has_fractions and _is_written_as_a_fraction(amount):
            ones, rest = divmod(amount, 1)
            return f"{ones}-{rest}" if ones else str(rest)
        whole, decimals = self._pad(amount)
        return whole + self.point + decimals if decimals else whole

    def _pad(self, amount: Number) -> tuple[str, str]:
        whole, _, decimals = spell(amount).partition(".")
        return whole.zfill(self.digits), decimals.ljust(self.decimals, "0")

    def _spell_with_zeros(self, amount: Number) -> str:
        """Writes 100000 as 104. A number that is too small for that has a letter for its point: 4R7, R47."""
        zeros = decade_of(amount or 1) - self.figures + 1
        if zeros >= 0:
            return f"{spell(Fraction(amount, 10**zeros))}{zeros}"
        whole, _, decimals = spell(amount).partition(".")
        return (whole.lstrip("0") + "".join(self.letters[:1] or ".") + decimals).ljust(self.figures + 1, "0")

    # Reading, from text in lower case

    @property
    def pattern(self) -> str:
        """A regular expression for the longest text that may be such a number, without its sign."""
        if self.letters:
            letters = "|".join(re.escape(letter.casefold()) for letter in self.letters)
            return rf"[0-9]{{0,45}}(?:{letters})[0-9]{{0,45}}|{_DECIMAL}(?:{letters})?"
        if self.has_fractions or self.unit.is_inch:
            return rf"{FRACTION.pattern}|{_DECIMAL}|\.[0-9]{{1,15}}"
        return _DECIMAL

    def read(self, text: str) -> Number | None:
        """Returns the value that the text means, however it is padded, or `None`."""
        amount = self._read_unsigned(text.removeprefix("-"))
        if amount is None or (amount == 0 and text.startswith("-")):
            return None
        return self.unit.to_base(-amount if text.startswith("-") else amount)

    def _read_unsigned(self, text: str) -> Number | None:
        for thousands, letter in enumerate(self.letters):
            whole, found, decimals = text.partition(letter.casefold())
            if found and (whole + decimals).isdigit():
                return exact(number(f"0{whole}.{decimals}0") * 1000**thousands)
            if found and not decimals and re.fullmatch(_DECIMAL, whole):
                return exact(number(whole.replace(",", ".")) * 1000**thousands)
        if self.figures:
            is_well_formed = text.isdigit() and len(text) == self.figures + 1
            return int(text[:-1]) * 10 ** int(text[-1]) if is_well_formed else None
        if re.fullmatch(r"[0-9]*[.,]?[0-9]+", text):
            return number(text.replace(",", "."))
        amount = read_fraction(text)
        return amount if amount is None or self.has_fractions or is_terminating_decimal(amount) else None

    def as_read_back(self, value: Number) -> Number | None:
        """Returns what the spelling of a value reads as, or `None` if that does not have the form of this notation."""
        text = self.spell(value).casefold()
        fits = re.fullmatch(f"-?(?:{self.pattern})", text) and self.width in (0, sum(map(str.isdigit, text)))
        return self.read(text) if fits else None

    def tolerates(self, text: str, value: Number) -> bool:
        """Whether a text that reads as this value will do for its spelling.

        Where a code counts on the length of a number, as in A-102, another length may well be another product.
        """
        if self.letters or self.figures:
            return text == self.spell(value).casefold() and self.width in (0, sum(map(str.isdigit, text)))
        if self.digits:
            whole, _ = self._pad(magnitude(self.unit.amount(value)))
            return bool(re.match(rf"-?{whole}(?![0-9])", text))
        return True
