"""Stands in for the spellings of a range that is too long to go through, from below and from above.

The samples are some of its values. Between two powers of ten the spellings of a progression have one form, and one of
any two neighbours has the most decimals, so the samples show every character and the greatest length. The outline is a
simple regular language that holds all the spellings, and other texts too.
"""

import re
from bisect import bisect_left
from fractions import Fraction
from string import digits
from typing import NamedTuple

from configurator.model.notations import Notation
from configurator.model.steps import Steps
from configurator.model.values import Number, decade_of, magnitude

_ROOM_FOR_A_FRACTION = 30


class Outline(NamedTuple):
    """Every text of these characters and lengths, perhaps after a minus sign."""

    characters: str
    shortest: int
    longest: int
    may_be_negative: bool = False

    @property
    def pattern(self) -> str:
        return f"{'-?' * self.may_be_negative}[{re.escape(self.characters)}]{{{self.shortest},{self.longest}}}"


def samples_of(values: Steps, notation: Notation) -> list[Number]:
    """Returns the two values on either side of each end of a progression, of zero, and of each power of ten."""

    def around(positions: list[int]) -> list[Number]:
        near = {each for at in positions for each in range(max(0, at - 2), min(len(values), at + 2))}
        return [values[at] for at in sorted(near)]

    unit = notation.unit
    borders = [*values.starts, len(values), bisect_left(values, unit.to_base(0))]
    decades = [decade_of(magnitude(amount)) for amount in map(unit.amount, around(borders)) if amount]
    powers = [sign * Fraction(10) ** decade for decade in range(min(decades), max(decades) + 1) for sign in (1, -1)]
    return around(borders + [bisect_left(values, unit.to_base(power)) for power in powers])


def outline_of(samples: list[Number], notation: Notation) -> Outline:
    amounts = list(map(notation.unit.amount, samples))
    texts = [notation.spell(value).removeprefix("-") for value in samples]
    characters = set(digits).union(*texts)
    shortest, longest = min(map(len, texts)), max(map(len, texts))
    # A value between the samples may be rounder than they are, and then has fewer decimals.
    if notation.letters or any(amount * 10**notation.decimals % 1 for amount in amounts):
        shortest = 1
        if notation.has_fractions:
            characters.update("-/.")
            longest += _ROOM_FOR_A_FRACTION
    return Outline("".join(sorted(characters)), shortest, longest, amounts[0] < 0)
