"""Checked formulas as data. Every name is resolved and every number is in base units.

Nothing here works a formula out. That is done by passes that take the tree apart with `match`: `running`, `tracing`,
and the engine's `solving`.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import field, replace
from enum import Enum, auto
from functools import cache, reduce
from typing import Any, NamedTuple

from configurator.model.kinds import TRUTH, Kind
from configurator.model.options import Option, OptionRule
from configurator.model.tables import Table
from configurator.model.values import Number, Values
from configurator.records import record
from configurator.syntax.operators import Comparison, InBetween, Question

_LONGEST_PLAIN_CHAIN = 3


@record
class Expr:
    """A node of a formula. Its fields that hold formulas are its `parts`."""

    kind: Kind
    parts: tuple["Expr", ...] = field(init=False)
    reads: frozenset[str] = field(init=False)
    """The options and inputs that it depends on."""
    size: int = field(init=False)
    """The number of steps, with all names written out."""
    depth: int = field(init=False)
    runner: Callable[[Values], Any] | None = field(init=False, default=None)
    """The closure that `running` has made of it, if it has been run."""

    def __post_init__(self) -> None:
        parts = self._find_parts()
        reads: frozenset[str] = frozenset()
        size = depth = 1
        for part in parts:
            reads = reads | part.reads if reads else part.reads
            size += part.size
            depth = max(depth, part.depth + 1)
        self._derive(parts=parts, reads=reads, size=size, depth=depth)

    def keep_runner(self, runner: Callable[[Values], Any]) -> Callable[[Values], Any]:
        self._derive(runner=runner)
        return runner

    def _derive(self, **fields: Any) -> None:
        """Sets fields that follow from the others, which plain assignment cannot do in a frozen record."""
        vars(self).update(fields)

    def _find_parts(self) -> tuple["Expr", ...]:
        return tuple([each for each in vars(self).values() if isinstance(each, Expr)])

    def with_parts(self, parts: Sequence["Expr"]) -> "Expr":
        names = [name for name, each in vars(self).items() if isinstance(each, Expr)]
        changes: dict[str, Any] = dict(zip(names, parts, strict=True))
        return replace(self, **changes)

    def __repr__(self) -> str:
        return f"{type(self).__name__}{self.parts}"


# Leaves and names


@record
class Constant(Expr):
    """A number, a text, a truth or a `Missing`."""

    value: Any


@record
class Variable(Expr):
    """An option or an input."""

    name: str

    def __post_init__(self) -> None:
        self._derive(parts=(), reads=frozenset([self.name]), size=1, depth=1)


class Written(NamedTuple):
    """A formula as its author wrote it, for showing the working."""

    text: str
    mentions: Mapping[str, Expr]
    """What each name, column and look-up in the text stands for."""
    picks_an_operand: bool
    """Whether it calculates nothing: it is a name, a column, or a `min` or `max`."""


@record
class Named(Expr):
    """A `let` or a `fact`."""

    name: str
    value: Expr
    written: Written


@record
class Assumed(Expr):
    """What is taken for an input that is not given."""

    input: str
    value: Expr


# Numbers


class Operation(Enum):
    ADD = auto()
    MULTIPLY = auto()
    DIVIDE = auto()
    MIN = auto()
    MAX = auto()
    ROUND = auto()
    FLOOR = auto()
    CEIL = auto()
    """These three go to a multiple of the second number."""
    REMAINDER = auto()
    POWER = auto()


@record
class Calculation(Expr):
    """Two numbers make a third. To subtract is to add the negative."""

    operation: Operation
    left: Expr
    right: Expr


class Function(Enum):
    NEGATIVE = auto()
    ABSOLUTE = auto()
    SQUARE_ROOT = auto()
    ONE_IF_TRUE = auto()
    MANTISSA = auto()
    LENGTH = auto()


@record
class Apply(Expr):
    """A function of one value."""

    function: Function
    argument: Expr


@record
class Power(Expr):
    """A number, with its unit, to a whole power that is written out."""

    base: Expr
    exponent: int

    def __post_init__(self) -> None:
        super().__post_init__()
        # Powers of powers grow like a written-out product, so they count as one against the size limit.
        self._derive(size=1 + self.base.size * max(1, abs(self.exponent)))


@record
class CappedSum(Expr):
    """A sum that stops at `cap`, so that "at most 1 of" many conditions has few values to solve for."""

    left: Expr
    right: Expr
    cap: int


@record
class InUnit(Expr):
    """The same number, to be shown in the unit of this node's kind."""

    number: Expr


# Conditions


@record
class Compare(Expr):
    """Two numbers in any way; two texts or two conditions for equality."""

    comparison: Comparison
    left: Expr
    right: Expr


@record
class About(Expr):
    """Two numbers that differ by `slack` at most."""

    left: Expr
    right: Expr
    slack: Number


@record
class OneOf(Expr):
    """An option that is not part of the variant plainly has none of the wanted texts."""

    subject: Expr
    wanted: frozenset[str]


@record
class HasValue(Expr):
    """`is given`, `is listed` or `is known`."""

    subject: Expr
    question: Question


@record
class And(Expr):
    """False as soon as one side is, even if the other is missing."""

    left: Expr
    right: Expr


@record
class Or(Expr):
    """True as soon as one side is, even if the other is missing."""

    left: Expr
    right: Expr


@record
class Not(Expr):
    """Missing if its condition is."""

    condition: Expr


# Cases


@record
class If(Expr):
    """Missing if its condition is."""

    condition: Expr
    then: Expr
    otherwise: Expr


@record
class Otherwise(Expr):
    """The second stands in where the first is missing, but not for an option whose value is merely not known."""

    first: Expr
    second: Expr


@record
class IfAbsent(Expr):
    """A value to take where only an option that the variant lacks is in the way, and no missing figure or input."""

    formula: Expr
    instead: Any


@record
class Translated(Expr):
    """Each value replaced by another: a numeral by its number, or a value's name by the value."""

    source: Expr
    translations: Mapping[Any, Any]


# Tables


@record
class WholeTable(Expr):
    """All rows, where a look-up starts."""

    table: Table


@record
class ByText(Expr):
    """The rows whose next key is this text. Keys are taken one at a time, so that the solver can do the same."""

    rows: Expr
    key: Expr
    spellings: Mapping[str, str]
    """What the table calls each value."""


@record
class ByNumber(Expr):
    """The rows whose next key is this number, or a band that holds it."""

    rows: Expr
    key: Expr
    in_between: InBetween | None


@record
class Lookup(Expr):
    """The one row that is left when every key has been taken."""

    table: Table
    row: Expr

    @property
    def steps(self) -> list[ByText | ByNumber]:
        """A step for each key, in their order."""
        steps: list[ByText | ByNumber] = []
        step = self.row
        while isinstance(step, ByText | ByNumber):
            steps.insert(0, step)
            step = step.rows
        return steps


@record
class Cell(Expr):
    """A column of a row, or its `source`."""

    row: Expr
    column: str


@record
class Call(Expr):
    """Any function of some values, missing ones too. No rule file can write one."""

    function: Callable[..., Any]
    arguments: tuple[Expr, ...]

    def _find_parts(self) -> tuple[Expr, ...]:
        return self.arguments

    def with_parts(self, parts: Sequence[Expr]) -> Expr:
        return replace(self, arguments=tuple(parts))


# Texts


@record
class Sentence(Expr):
    """Text with placeholders. A filling stands between each two fixed texts."""

    fixed: tuple[str, ...]
    fillings: tuple[Expr, ...]
    needs_every_value: bool
    """Whether a missing value makes the whole text missing. If not, it shows as an ellipsis."""

    def _find_parts(self) -> tuple[Expr, ...]:
        return self.fillings

    def with_parts(self, parts: Sequence[Expr]) -> Expr:
        return replace(self, fillings=tuple(parts))


@record
class InWords(Expr):
    """A value with its unit, or its label."""

    value: Expr
    lower_case: bool


@record
class AsSpelt(Expr):
    """An option's value as the code has it."""

    option: Option
    value: Expr


# The rules that follow from an option's declaration


class State(Enum):
    ABSENT = auto()
    PRESENT = auto()
    IN_BETWEEN = auto()
    NOT_OFFERED = auto()
    PRINTED = auto()
    """Neither absent nor written as nothing."""


@record
class OptionIs(Expr):
    """Never missing, even where the option's value is not known."""

    option: Option
    value: Expr
    state: State


@record
class Applies(Expr):
    """An `only when`. A condition that lacks a figure or an option counts as false."""

    condition: Expr


@record
class IsStandard(Expr):
    """Whether an option has been given the value that the code leaves out. Never missing."""

    value: Expr
    standard: Expr


@record
class OptionSentence(Expr):
    """What such a rule says."""

    rule: OptionRule
    option: Option
    value: Expr
    standard: Expr


# Putting formulas together, and taking them apart


def balanced(pair: Callable[[Expr, Expr], Expr], parts: Sequence[Expr]) -> Expr:
    """Joins a long chain as a shallow tree, which the solver can take apart in small pieces."""
    if len(parts) <= _LONGEST_PLAIN_CHAIN:
        return reduce(pair, parts)
    middle = len(parts) // 2
    return pair(balanced(pair, parts[:middle]), balanced(pair, parts[middle:]))


def all_of(*conditions: Expr) -> Expr:
    return balanced(lambda left, right: And(TRUTH, left, right), conditions)


def any_of(*conditions: Expr) -> Expr:
    return balanced(lambda left, right: Or(TRUTH, left, right), conditions)


def negation(condition: Expr) -> Expr:
    return condition.condition if isinstance(condition, Not) else Not(TRUTH, condition)


def without_names(expr: Expr) -> Expr:
    """The formula behind any names that it was given."""
    return without_names(expr.value) if isinstance(expr, Named) else expr


def written_out(expr: Expr, variables: Mapping[str, Expr]) -> Expr:
    """Like `substituted`, for another family's formula. Its names go, since they mean nothing here."""

    @cache
    def rewritten(node: Expr) -> Expr:
        node = without_names(node)
        if isinstance(node, Variable):
            return variables[node.name]
        return node.with_parts(list(map(rewritten, node.parts))) if node.parts else node

    return rewritten(expr)


def substituted(expr: Expr, variables: Mapping[str, Expr]) -> Expr:
    """The formula with others in the place of some of its variables."""
    if expr.reads.isdisjoint(variables):
        return expr
    if isinstance(expr, Variable):
        return variables[expr.name]
    return expr.with_parts([substituted(part, variables) for part in expr.parts])
