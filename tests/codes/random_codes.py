"""Makes up code declarations, each with every code that it prints, worked out without the product."""

import random
from fractions import Fraction
from itertools import combinations, groupby, product
from typing import NamedTuple

FIXED = ["-", "-", "/", "/", ".", " ", "X", "Q2", "-T", "1", "x", "R-0", "+"]
WORDS = ["A", "B", "AB", "BA", "A1", "1A", "C", "2Z", "Z", "X", "07", "7", "70", "a", "P-1", "8.8", "M", "K5"]
MOST_VARIANTS = 300


class Piece(NamedTuple):
    options: list[str]
    declaration: str
    printings: list[tuple[list[str], dict[str, str]]]
    """For each choice, the texts that it puts into the code and the values of the options."""


class Scheme(NamedTuple):
    rules: str
    variants: list[tuple[list[str], dict[str, str]]]
    is_read_in_any_order: bool


def scheme(seed):
    maker = _Maker(random.Random(seed))
    while True:
        pieces = [_fixed("S"), *(maker.piece() for _ in range(maker.chance.randint(2, 6)))]
        whole = maker.sequence(list(_with_fixed_texts_joined(pieces)))
        ends_in_a_space = any("".join(texts).endswith(" ") for texts, _ in whole.printings)
        if whole.options and len(whole.printings) <= MOST_VARIANTS and not ends_in_a_space:
            lines = ["language 1", 'family demo "Demo"', *whole.options, f'code "{whole.declaration}"']
            return Scheme("\n".join(lines), whole.printings, any("any of" in line for line in whole.options))


def _fixed(text):
    return Piece([], text, [([text], {})])


def _with_fixed_texts_joined(pieces):
    for is_fixed, run in groupby(pieces, lambda piece: not piece.options):
        alike = list(run)
        yield from [_fixed("".join(piece.declaration for piece in alike))] if is_fixed else alike


def _with_a_letter(ohms):
    letter, amount = ("K", Fraction(ohms, 1000)) if ohms >= 1000 else ("R", Fraction(ohms))
    whole, _, decimals = f"{float(amount):g}".partition(".")
    return whole + letter + decimals


def _inches(eighths):
    whole, rest = divmod(Fraction(eighths, 8), 1)
    return "-".join(str(part) for part in (whole, rest) if part)


class _Maker:
    def __init__(self, chance):
        self.chance = chance
        self.count = 0

    def name(self):
        self.count += 1
        return f"o{self.count}"

    def piece(self):
        kinds = (
            [self.fixed] * 4 + [self.words, self.number] * 2 + [self.marker, self.optional, self.nested, self.any_of]
        )
        return self.chance.choice(kinds)()

    def sequence(self, pieces):
        printings = []
        for choice in product(*(piece.printings[:MOST_VARIANTS] for piece in pieces)):
            texts = [text for each, _ in choice for text in each]
            printings.append((texts, {name: value for _, values in choice for name, value in values.items()}))
            if len(printings) > MOST_VARIANTS:
                break
        options = [line for piece in pieces for line in piece.options]
        return Piece(options, "".join(piece.declaration for piece in pieces), printings)

    def fixed(self):
        return _fixed(self.chance.choice(FIXED))

    def field(self, values, spellings, may_be_blank=False):
        """`spellings` leads from the value, as it is chosen, to its text."""
        name = self.name()
        printings = [([text], {name: value}) for value, text in spellings.items()]
        if may_be_blank:
            values = f'"" as none, {values}'
            printings.append(([], {name: "none"}))
        return Piece([f'option {name} "O": {values}'], f"{{{name}}}", printings)

    def words(self, may_be_blank=False):
        words = self.chance.sample(WORDS, self.chance.randint(1, 4))
        may_be_blank = may_be_blank or self.chance.random() < 0.15
        return self.field(", ".join(f'"{word}"' for word in words), {word: word for word in words}, may_be_blank)

    def number(self):
        few = sorted(self.chance.sample(range(1, 14), 3))
        listed = ", ".join(map(str, few))
        ohms = sorted(self.chance.sample([1, 10, 47, 100, 470, 1000, 4700, 47000], 3))
        forms = [
            (f"{listed} mm", {str(n): str(n) for n in few}),
            ("8 to 12", {str(n): str(n) for n in range(8, 13)}),
            ("-2 to 2", {str(n): str(n) for n in range(-2, 3)}),
            ("1 to 2 mm step 0.5 mm", {n: n for n in ("1", "1.5", "2")}),
            ("08 to 11", {f"{n:02}": f"{n:02}" for n in range(8, 12)}),
            (f"{listed} mm written in 0.1 mm with 3 digits", {str(n): f"{n * 10:03}" for n in few}),
            ("7/8 to 1-1/8 inch step 1/8 inch", {f"{n / 8:g}": _inches(n) for n in (7, 8, 9)}),
            (
                f'{", ".join(map(str, ohms))} Ω written with "R", "K" for the point',
                {str(n): _with_a_letter(n) for n in ohms},
            ),
        ]
        return self.field(*self.chance.choice(forms))

    def marker(self):
        name, text = self.name(), self.chance.choice(["D", "-RA", "A", "/C", "1", "X"])
        printings = [([], {name: "no"}), ([text], {name: "yes"})]
        return Piece([f'option {name} "O": no, yes'], f"[{text} when {name}]", printings)

    def bracketed(self, inner):
        lead = self.chance.choice(["-", "/", "X", "."])
        printings = [([lead, *texts] if texts else [], values) for texts, values in inner.printings]
        return Piece(inner.options, f"[{lead}{inner.declaration}]", printings)

    def optional(self):
        return self.bracketed(self.words(may_be_blank=True))

    def nested(self):
        return self.bracketed(self.sequence([self.marker(), self.optional()]))

    def any_of(self):
        name, members = self.name(), self.chance.sample(["A", "B2", "B4", "M5", "Z"], 3)
        printings = [
            (list(chosen), {f"{name}_{each}": "yes" if each in chosen else "no" for each in members})
            for count in range(4)
            for chosen in combinations(members, count)
        ]
        return Piece([f'option {name} "O": any of {", ".join(members)}'], f"{{{name}}}", printings)
