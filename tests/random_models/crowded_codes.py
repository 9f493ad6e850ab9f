"""Draws a family whose code runs its values together, so that two variants may well print the same text.

The families of a random root mark every value in their codes, because each answer there needs one meaning.
"""

import random
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import groupby
from math import prod

from random_models import codes
from random_models.draw import DAYS
from random_models.draw_options import NO_YES
from random_models.formulas import Word
from random_models.generator import SEEDS
from random_models.records import FLAG, NUMBER, TEXT, Family, Option
from random_models.reference import Range
from random_models.units import UNITS

CODE_SEEDS = range(len(SEEDS) * 3 // 2)
_FIXED = ["-", "-", "/", "/", ".", " ", "X", "Q2", "-T", "1", "x", "R-0", "+"]
_WORDS = ["A", "B", "AB", "BA", "A1", "1A", "C", "2Z", "Z", "X", "07", "7", "70", "a", "P-1", "8.8", "M", "K5"]
_MOST_VARIANTS = 300


@cache
def crowded_range(seed):
    chance = random.Random(seed)
    while True:
        family = _Crowd(chance).family()
        if family.options and prod(len(option.values) for option in family.options) <= _MOST_VARIANTS:
            found = Range(family, DAYS[0], {})
            if not any(each.code.endswith(" ") for each in found.valid):
                return found


def _with_fixed_texts_joined(pieces):
    for is_fixed, run in groupby(pieces, lambda piece: not piece.options):
        alike = list(run)
        yield from [codes.Fixed("".join(piece.text for piece in alike))] if is_fixed else alike


class _Crowd:
    """Draws the pieces of a code, and collects the options that they print."""

    def __init__(self, chance):
        self.chance = chance
        self.options = []

    def family(self):
        kinds = [self.fixed] * 4 + [self.words, self.number] * 2
        kinds += [self.marker, self.optional, self.nested, self.any_of]
        pieces = [codes.Fixed("S"), *(self.chance.choice(kinds)() for _ in range(self.chance.randint(2, 6)))]
        return Family("demo", tuple(self.options), codes.Layout(tuple(_with_fixed_texts_joined(pieces))))

    def next_name(self):
        return f"o{len(self.options) + 1}"

    def declare(self, option):
        self.options.append(replace(option, name=self.next_name()))
        return self.options[-1].name

    def fixed(self):
        return codes.Fixed(self.chance.choice(_FIXED))

    def words(self, may_be_blank=False):
        words = [Word(letter) for letter in self.chance.sample(_WORDS, self.chance.randint(1, 4))]
        if may_be_blank or self.chance.random() < 0.15:
            words.insert(0, Word("", "none"))
        return codes.Field(self.declare(Option("", TEXT, tuple(words))))

    def number(self):
        few = tuple(sorted(self.chance.sample(range(1, 14), 3)))
        ohms = tuple(sorted(self.chance.sample([1, 10, 47, 100, 470, 1000, 4700, 47000], 3)))
        inches = tuple(Fraction(eighths, 8) * UNITS["inch"].size for eighths in (7, 8, 9))
        forms = [
            Option("", NUMBER, few, "mm"),
            Option("", NUMBER, tuple(range(8, 13)), as_range="8 to 12"),
            Option("", NUMBER, tuple(range(-2, 3)), as_range="-2 to 2"),
            Option("", NUMBER, (1, Fraction(3, 2), 2), "mm", as_range="1 to 2 mm step 0.5 mm"),
            Option("", NUMBER, tuple(range(8, 12)), spelling=codes.LISTED_WITH_ZEROS, as_range="08 to 11"),
            Option("", NUMBER, few, "mm", spelling=self.chance.choice([codes.IN_TENTHS, codes.PADDED])),
            Option(
                "",
                NUMBER,
                inches,
                "inch",
                spelling=codes.LISTED_AS_FRACTIONS,
                as_range="7/8 to 1-1/8 inch step 1/8 inch",
            ),
            Option("", NUMBER, ohms, "Ω", spelling=codes.WITH_A_LETTER),
            Option("", NUMBER, ohms, "Ω", spelling=codes.WITH_THREE_FIGURES),
            Option("", NUMBER, few, "mm", word=self.chance.choice(["A", "S", "X"])),
        ]
        return codes.Field(self.declare(self.chance.choice(forms)))

    def marker(self):
        name = self.declare(Option("", FLAG, NO_YES))
        return codes.Marker(name, self.chance.choice(["D", "-RA", "A", "/C", "1", "X"]))

    def bracketed(self, *inner):
        return codes.Bracket((codes.Fixed(self.chance.choice(["-", "/", "X", "."])), *inner))

    def optional(self):
        return self.bracketed(self.words(may_be_blank=True))

    def nested(self):
        return self.bracketed(self.marker(), self.optional())

    def any_of(self):
        group = self.next_name()
        names = [f"{group}_{member}" for member in self.chance.sample(["A", "B2", "B4", "M5", "Z"], 3)]
        self.options += [Option(name, FLAG, NO_YES, group=group) for name in names]
        return codes.Members(group, tuple(names), separator="")
