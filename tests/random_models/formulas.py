"""Formulas as docs/language.md describes them. `str` gives the rule text, and `value` works it out for one variant."""

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from fractions import Fraction
from typing import NamedTuple

from random_models.units import in_unit, rounded_money


class Gap(Enum):
    """Why there is no value."""

    NO_FIGURE = "a dash or a missing row in a table"
    ABSENT = "an option that does not apply"
    OPEN = "a made-to-measure value that a listing leaves open"


NO_FIGURE, ABSENT, OPEN = Gap.NO_FIGURE, Gap.ABSENT, Gap.OPEN
OPERATORS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": Fraction,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "!=": operator.ne,
}
FUNCTIONS = {"min": min, "max": max, "ceil": math.ceil, "floor": math.floor}
WAYS = {"": (operator.eq, operator.itemgetter(0)), "up to": (operator.le, min), "from": (operator.ge, max)}
"""For each way to look a key up: whether a row's key may hold the value, and which of those that may is taken."""
SIDES = (1, 2)
BOUNDS = {"at most": operator.le, "at least": operator.ge, "exactly": operator.eq}


class Word(NamedTuple):
    """A value of a text option. The name and the label may be empty, and so may the letter of a value with a name."""

    letter: str
    name: str = ""
    label: str = ""

    @property
    def meanings(self):
        return {self.name.casefold(), self.label.casefold()} - {""}

    def written(self, by_name):
        """A rule may call the value by its letter or by its name."""
        return self.name if self.name and (by_name or not self.letter) else f'"{self.letter}"'


class Scene(NamedTuple):
    """All that a formula can read about one variant on one day."""

    values: dict
    """The value of each option. A special that the code does not name has its standard."""
    given: set
    """The options that count as given."""
    standing_in: set
    """The specials whose value is their standard."""
    tables: dict
    """For each table, the cells of that day's rows by their keys."""
    price_of_parts: Callable | None = None

    def on_side(self, stem, side):
        """Inside `for each`, the stem of a name stands for the option of this side."""
        name = f"{stem}{side}"
        given = self.given | {stem} if name in self.given else self.given
        return self._replace(values=self.values | {stem: self.values[name]}, given=given)


def gap_among(values):
    """The gap that these values pass on, if any. A missing figure is never excused by an absent option."""
    for gap in (NO_FIGURE, ABSENT, OPEN):
        if gap in values:
            return gap
    return None


def commas(parts):
    return ", ".join(map(str, parts))


class Formula:
    def walk(self):
        """This formula and all those inside it."""
        yield self
        for field in vars(self).values():
            parts = field if isinstance(field, tuple) else [field]
            for part in parts:
                if isinstance(part, Formula):
                    yield from part.walk()

    def options_read(self):
        return {part.option for part in self.walk() if hasattr(part, "option")}


@dataclass(frozen=True)
class Quantity(Formula):
    amount: int | Fraction
    unit: str

    def __str__(self):
        return f"{in_unit(self.amount, self.unit)} {self.unit}".strip()

    def value(self, scene):
        return self.amount


@dataclass(frozen=True)
class Literal(Formula):
    """A value of a text or yes/no option, or `nothing`."""

    meant: object
    by_name: bool = False

    def __str__(self):
        if self.meant is ABSENT:
            return "nothing"
        return self.meant.written(self.by_name) if isinstance(self.meant, Word) else self.meant

    def value(self, scene):
        return self.meant


NOTHING = Literal(ABSENT)


@dataclass(frozen=True)
class Chosen(Formula):
    """The value of an option."""

    option: str

    def __str__(self):
        return self.option

    def value(self, scene):
        return scene.values[self.option]


@dataclass(frozen=True)
class LetterOf(Formula):
    """The letter of a text option's value, without its meaning."""

    option: str

    def __str__(self):
        return f'"{{{self.option}.code}}"'

    def value(self, scene):
        word = scene.values[self.option]
        return gap_among([word]) or Word(word.letter)


@dataclass(frozen=True)
class LengthOf(Formula):
    """The number of characters in a free text."""

    option: str

    def __str__(self):
        return f"length({self.option})"

    def value(self, scene):
        text = scene.values[self.option]
        return 0 if text is ABSENT else gap_among([text]) or len(text)


@dataclass(frozen=True)
class Let(Formula):
    name: str
    formula: Formula

    def __str__(self):
        return self.name

    def value(self, scene):
        return self.formula.value(scene)


@dataclass(frozen=True)
class Operation(Formula):
    """Arithmetic on two numbers, or their comparison."""

    left: Formula
    sign: str
    right: Formula

    def __str__(self):
        return f"({self.left} {self.sign} {self.right})"

    def value(self, scene):
        sides = [self.left.value(scene), self.right.value(scene)]
        return gap_among(sides) or OPERATORS[self.sign](*sides)


@dataclass(frozen=True)
class Call(Formula):
    function: str
    parts: tuple

    def __str__(self):
        return f"{self.function}({commas(self.parts)})"

    def value(self, scene):
        numbers = [part.value(scene) for part in self.parts]
        return gap_among(numbers) or FUNCTIONS[self.function](*numbers)


CURVES = {
    "ln": math.log,
    "log10": math.log10,
    "exp": math.exp,
    "sin": math.sin,
    "cos": math.cos,
    "tan": math.tan,
    "atan": math.atan,
}


@dataclass(frozen=True)
class Curve(Formula):
    """A logarithm or a function of angles, in thousandths. Its argument is a number over 70 of its base unit."""

    function: str
    number: Formula
    unit: str

    def __str__(self):
        scale = " * 1 rad" if self.function in ("sin", "cos", "tan") else ""
        result = " / 1 rad" if self.function == "atan" else ""
        return f"round(1000 * {self.function}({self.number} / {Quantity(70, self.unit)}{scale}){result})"

    def value(self, scene):
        number = self.number.value(scene)
        if gap_among([number]) or (self.function in ("ln", "log10") and number <= 0):
            return gap_among([number]) or NO_FIGURE
        return round(1000 * CURVES[self.function](number / 70))


@dataclass(frozen=True)
class OneOf(Formula):
    """Asks for values of a text option. One that does not apply equals none of them."""

    option: str
    wanted: tuple
    by_name: bool

    def __str__(self):
        words = [word.written(self.by_name) for word in self.wanted]
        if len(words) == 1:
            return f"({self.option} is {words[0]})"
        return f"({self.option} is one of ({commas(words)}))"

    def value(self, scene):
        return scene.values[self.option] in self.wanted


@dataclass(frozen=True)
class IsSet(Formula):
    """A yes/no option that stands as a condition."""

    option: str
    written: str

    def __str__(self):
        return self.written

    def value(self, scene):
        return scene.values[self.option] == "yes"


@dataclass(frozen=True)
class CountOf(Formula):
    """How many values of an `any of` are chosen."""

    group: str
    members: tuple

    def __str__(self):
        return f"count({self.group})"

    def value(self, scene):
        return sum(scene.values[member] == "yes" for member in self.members)


@dataclass(frozen=True)
class SumOfSides(Formula):
    stem: str

    def __str__(self):
        return f"sum({self.stem})"

    def value(self, scene):
        sides = [scene.values[f"{self.stem}{side}"] for side in SIDES]
        return sum(value for value in sides if value is not ABSENT)


@dataclass(frozen=True)
class Not(Formula):
    part: Formula

    def __str__(self):
        return f"(not {self.part})"

    def value(self, scene):
        holds = self.part.value(scene)
        return gap_among([holds]) or not holds


@dataclass(frozen=True)
class And(Formula):
    parts: tuple

    def __str__(self):
        return f"({' and '.join(map(str, self.parts))})"

    def value(self, scene):
        answers = [part.value(scene) for part in self.parts]
        if False in answers:
            return False
        return gap_among(answers) or True


@dataclass(frozen=True)
class Or(Formula):
    parts: tuple

    def __str__(self):
        return f"({' or '.join(map(str, self.parts))})"

    def value(self, scene):
        answers = [part.value(scene) for part in self.parts]
        if True in answers:
            return True
        return gap_among(answers) or False


@dataclass(frozen=True)
class SomeOf(Formula):
    bound: str
    number: int
    parts: tuple

    def __str__(self):
        return f"{self.bound} {self.number} of ({commas(self.parts)})"

    def value(self, scene):
        answers = [part.value(scene) for part in self.parts]
        fewest = answers.count(True)
        most = len(answers) - answers.count(False)
        possible = {BOUNDS[self.bound](count, self.number) for count in range(fewest, most + 1)}
        if len(possible) > 1:
            return gap_among(answers)
        return possible.pop()


@dataclass(frozen=True)
class If(Formula):
    condition: Formula
    then: Formula
    other: Formula

    def __str__(self):
        return f"(if {self.condition} then {self.then} else {self.other})"

    def value(self, scene):
        holds = self.condition.value(scene)
        if isinstance(holds, Gap):
            return holds
        branch = self.then if holds else self.other
        return branch.value(scene)


@dataclass(frozen=True)
class Otherwise(Formula):
    first: Formula
    second: Formula

    def __str__(self):
        return f"({self.first} otherwise {self.second})"

    def value(self, scene):
        first = self.first.value(scene)
        if first in (NO_FIGURE, ABSENT) or self._passes_over_a_standard(scene):
            return self.second.value(scene)
        return first

    def _passes_over_a_standard(self, scene):
        """A special's standard counts as not given here, unless the second formula reads the option too."""
        named = [insert.named for insert in self.first.inserts] if isinstance(self.first, Text) else [self.first]
        standards = {each.option for each in named if isinstance(each, Chosen)} & scene.standing_in
        return bool(standards - self.second.options_read())


@dataclass(frozen=True)
class LookUp(Formula):
    """A row of a table, or the cell itself if the table has one column besides its keys."""

    table: str
    options: tuple
    ways: tuple
    """For each key, one of `WAYS`."""

    def __str__(self):
        return (
            f"{self.table}[{commas(f'{way} {key}'.strip() for way, key in zip(self.ways, self.options, strict=True))}]"
        )

    def row(self, scene):
        """The keys of the row that is found. The first key that fails decides."""
        found = ()
        for option, way in zip(self.options, self.ways, strict=True):
            asked = scene.values[option]
            if isinstance(asked, Gap):
                return asked
            listed = [keys[len(found)] for keys in scene.tables[self.table] if keys[: len(found)] == found]
            holds, nearest = WAYS[way]
            holding = [key for key in listed if holds(asked, key)]
            if not holding:
                return NO_FIGURE
            found += (nearest(holding),)
        return found

    def value(self, scene):
        keys = self.row(scene)
        if isinstance(keys, Gap):
            return keys
        cells = scene.tables[self.table][keys]
        return next(iter(cells.values())) if len(cells) == 1 else cells


@dataclass(frozen=True)
class Column(Formula):
    row: Formula
    column: str

    def __str__(self):
        return f"{self.row}.{self.column}"

    def value(self, scene):
        row = self.row.value(scene)
        return gap_among([row]) or row[self.column]


@dataclass(frozen=True)
class IsListed(Formula):
    """A table cannot be asked about an option that does not apply, so that gap stays."""

    part: Formula

    def __str__(self):
        return f"({self.part} is listed)"

    def value(self, scene):
        found = self.part.value(scene)
        return ABSENT if found is ABSENT else found is not NO_FIGURE


@dataclass(frozen=True)
class IsGiven(Formula):
    option: str

    def __str__(self):
        return f"({self.option} is given)"

    def value(self, scene):
        return self.option in scene.given


@dataclass(frozen=True)
class IsKnown(Formula):
    part: Formula

    def __str__(self):
        return f"({self.part} is known)"

    def value(self, scene):
        return not isinstance(self.part.value(scene), Gap)


@dataclass(frozen=True)
class PriceOfParts(Formula):
    def __str__(self):
        return "sum of parts.price"

    def value(self, scene):
        return scene.price_of_parts()


@dataclass(frozen=True)
class Price(Formula):
    """The fact `price` where it is directly compared or inserted, and thus rounded."""

    formula: Formula
    decimals: int | None

    def __str__(self):
        return "price"

    def value(self, scene):
        exact = self.formula.value(scene)
        return gap_among([exact]) or rounded_money(exact, self.decimals)


@dataclass(frozen=True)
class Insert(Formula):
    """A name between braces in a text."""

    named: Formula
    unit: str = ""

    def __str__(self):
        return f"{{{self.named}}}"

    def value(self, scene):
        value = self.named.value(scene)
        if isinstance(value, Gap):
            return value
        if isinstance(value, Word):
            return value.label or value.letter
        return f"{in_unit(value, self.unit)} {self.unit}".strip()


class InsertedPrice(Insert):
    def value(self, scene):
        price = self.named.value(scene)
        if isinstance(price, Gap):
            return price
        whole, _, decimals = in_unit(price, "EUR").partition(".")
        return f"{whole}.{decimals.ljust(self.named.decimals or 2, '0')} EUR"


@dataclass(frozen=True)
class Text(Formula):
    opening: str
    inserts: tuple = ()

    def __str__(self):
        return '"' + " ".join([self.opening, *map(str, self.inserts)]) + '"'

    def value(self, scene):
        inserted = [insert.value(scene) for insert in self.inserts]
        return gap_among(inserted) or " ".join([self.opening, *inserted])
