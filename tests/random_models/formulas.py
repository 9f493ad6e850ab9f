"""Formulas as docs/language.md describes them. `str` gives the rule text, and `value` works it out for one variant."""

import operator
from dataclasses import dataclass
from enum import Enum
from fractions import Fraction
from typing import NamedTuple


class Gap(Enum):
    """Why there is no value."""

    NO_FIGURE = "a dash or a missing row in a table"
    ABSENT = "an option that does not apply"


NO_FIGURE, ABSENT = Gap.NO_FIGURE, Gap.ABSENT
UNIT_SIZES = {"": 1, "mm": 1, "cm": 10}
"""The reference keeps every length in millimetres."""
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
FUNCTIONS = {"min": min, "max": max}
BOUNDS = {"at most": operator.le, "at least": operator.ge, "exactly": operator.eq}


class KnownFault(Exception):
    """The configurator is known to depart from the manual here, so the generator draws something else.

    Once a fault is mended, remove the `raise`: the lines after it give the manual's answer.
    """


class Scene(NamedTuple):
    """All that a formula can read, by name."""

    values: dict
    tables: dict


def gap_among(values):
    """The gap that these values pass on, if any. A missing figure is never excused by an absent option."""
    if NO_FIGURE in values:
        return NO_FIGURE
    if ABSENT in values:
        return ABSENT
    return None


def in_unit(amount, unit):
    return f"{amount / UNIT_SIZES[unit]:g}"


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


@dataclass(frozen=True)
class Quantity(Formula):
    amount: int
    unit: str

    def __str__(self):
        return f"{in_unit(self.amount, self.unit)} {self.unit}".strip()

    def value(self, scene):
        return self.amount


@dataclass(frozen=True)
class Chosen(Formula):
    """The value of an option."""

    option: str

    def __str__(self):
        return self.option

    def value(self, scene):
        return scene.values[self.option]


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
        return gap_among(numbers) or FUNCTIONS[self.function](numbers)


@dataclass(frozen=True)
class OneOf(Formula):
    """Asks for values of a text option. One that does not apply equals none of them."""

    option: str
    wanted: tuple
    words: tuple
    """What the rule calls the wanted values."""

    def __str__(self):
        if len(self.words) == 1:
            return f"({self.option} is {self.words[0]})"
        return f"({self.option} is one of ({commas(self.words)}))"

    def value(self, scene):
        return scene.values[self.option] in self.wanted


@dataclass(frozen=True)
class IsSet(Formula):
    """A yes/no option that stands as a condition."""

    option: str

    def __str__(self):
        return self.option

    def value(self, scene):
        return scene.values[self.option] == "yes"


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
        if gap_among(answers):
            raise KnownFault("A count with a gap has no answer, even where the other conditions settle it.")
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
        return self.second.value(scene) if isinstance(first, Gap) else first


@dataclass(frozen=True)
class LookUp(Formula):
    """A row of a table, or the cell itself if the table has one column besides its keys."""

    table: str
    options: tuple

    def __str__(self):
        return f"{self.table}[{commas(self.options)}]"

    def value(self, scene):
        table = scene.tables[self.table]
        keys = tuple(scene.values[option] for option in self.options)
        first_is_unlisted = keys[0] is not ABSENT and all(listed[0] != keys[0] for listed in table.rows)
        if first_is_unlisted and ABSENT in keys:
            raise KnownFault("An absent key passes the rule over only if the keys before it are in the table.")
        if ABSENT in keys:
            return ABSENT
        if keys not in table.rows:
            return NO_FIGURE
        if len(table.columns) == 1:
            return table.rows[keys][table.columns[0]]
        return table.rows[keys]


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
        return scene.values[self.option] is not ABSENT


@dataclass(frozen=True)
class IsKnown(Formula):
    part: Formula

    def __str__(self):
        return f"({self.part} is known)"

    def value(self, scene):
        return not isinstance(self.part.value(scene), Gap)
