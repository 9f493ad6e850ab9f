"""The intermediate representation of formulas. Every name is resolved and every number is in base units.

The nodes are plain data. Separate passes take them apart with `match`: `evaluate`, `bounds`, `tracing`, and the
engine's `tabulate`.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import field, replace
from enum import Enum, auto
from functools import reduce
from typing import Any, NamedTuple

from configurator.model.kinds import TRUTH, Kind
from configurator.model.options import Option, OptionRule
from configurator.model.tables import Table
from configurator.model.units import Unit
from configurator.model.values import ABSENT, Number, Values
from configurator.records import record
from configurator.syntax.operators import GRID_WAYS, Comparison, InBetween, Question

_LONGEST_PLAIN_CHAIN = 3


@record
class Expr:
    """A node of a formula. Its fields that hold formulas are its `parts`."""

    kind: Kind
    parts: tuple["Expr", ...] = field(init=False)
    reads: frozenset[str] = field(init=False)
    """The options and inputs that it depends on."""
    size: int = field(init=False)
    """The number of nodes, with all names expanded."""
    depth: int = field(init=False)
    closure: Callable[[Values], Any] | None = field(init=False, default=None)
    """The closure that `evaluate` has built for this node, once it has been run."""

    def __post_init__(self) -> None:
        parts = self._find_parts()
        reads: frozenset[str] = frozenset()
        size = depth = 1
        for part in parts:
            reads = reads | part.reads if reads else part.reads
            size += part.size
            depth = max(depth, part.depth + 1)
        self._derive(parts=parts, reads=reads, size=size, depth=depth)

    def cache_closure(self, closure: Callable[[Values], Any]) -> Callable[[Values], Any]:
        self._derive(closure=closure)
        return closure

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
    """A number, a text, a boolean or a `Missing`."""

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
    """The value that is assumed for an input that is not given."""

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
    """ROUND, FLOOR and CEIL round to a multiple of the second operand."""
    ROUND_MONEY = auto()
    """This rounds as money is shown. The second operand is the smallest coin."""
    REMAINDER = auto()
    POWER = auto()


@record
class Calculation(Expr):
    """A binary operation on numbers. Subtraction is the addition of a negative."""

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
    LN = auto()
    LOG10 = auto()
    EXP = auto()
    SIN = auto()
    COS = auto()
    TAN = auto()
    ATAN = auto()


@record
class Apply(Expr):
    function: Function
    argument: Expr


@record
class Power(Expr):
    """A number, with its unit, raised to a literal integer power."""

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


@record
class MoneyFact(InUnit):
    """The exact amount of a fact. It is rounded to `coin` where it is shown or compared, but not in calculations."""

    coin: Unit


@record
class Guessed(InUnit):
    """A number that rests on a guess at what the author meant. Every answer that uses it repeats the `note`."""

    note: str


# Conditions


@record
class Compare(Expr):
    """A comparison. Texts and conditions can be compared only for equality."""

    comparison: Comparison
    left: Expr
    right: Expr


@record
class Approximately(Expr):
    """Whether two numbers differ by `slack` at most."""

    left: Expr
    right: Expr
    slack: Number


@record
class OneOf(Expr):
    """Whether a text is one of `wanted`. For an option that the variant lacks, it is false rather than missing."""

    subject: Expr
    wanted: frozenset[str]


@record
class HasValue(Expr):
    """`is given`, `is listed` or `is known`."""

    subject: Expr
    question: Question


@record
class And(Expr):
    """A conjunction. It is false if one side is, even if the other is missing."""

    left: Expr
    right: Expr


@record
class Or(Expr):
    """A disjunction. It is true if one side is, even if the other is missing."""

    left: Expr
    right: Expr


@record
class Not(Expr):
    """A negation. It is missing if its condition is."""

    condition: Expr


# Cases


@record
class If(Expr):
    """A choice between two formulas. It is missing if its condition is."""

    condition: Expr
    then: Expr
    otherwise: Expr


@record
class Otherwise(Expr):
    """Falls back on `second` where `first` is missing, unless the cause is an option whose value is merely unknown."""

    first: Expr
    second: Expr


@record
class OrStandard(Otherwise):
    """The value of a `special` option: what the code names, or else the standard."""


@record
class OnlySpecial(If):
    """The value of a `special` option, which is absent unless it differs from the standard."""


@record
class IfAbsent(Expr):
    """Gives `instead` where the formula is missing only because the variant lacks an option."""

    formula: Expr
    instead: Any


@record
class Translated(Expr):
    """Maps each value to another: a numeral to its number, or a value's name to the value."""

    source: Expr
    translations: Mapping[Any, Any]


# Tables


@record
class WholeTable(Expr):
    """All rows of a table, with which a look-up starts."""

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
        """The look-up's steps, one for each key, in the order of the keys."""
        steps: list[ByText | ByNumber] = []
        step = self.row
        while isinstance(step, ByText | ByNumber):
            steps.insert(0, step)
            step = step.rows
        return steps

    @property
    def reads_a_grid(self) -> bool:
        return any(isinstance(step, ByNumber) and step.in_between in GRID_WAYS for step in self.steps)


@record
class RowCell(Expr):
    """Reads a column of a row, or the `source` of its table."""

    row: Expr
    column: str


@record
class Call(Expr):
    """Calls a Python function, even with missing values. No rule file can write this node."""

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
    """A value as text: a number with its unit, or a choice's label."""

    value: Expr
    lower_case: bool


@record
class AsSpelt(Expr):
    """An option's value as the code has it."""

    option: Option
    value: Expr


# Nodes for the rules that follow from an option's declaration


class OptionState(Enum):
    ABSENT = auto()
    PRESENT = auto()
    IN_BETWEEN = auto()
    NOT_OFFERED = auto()
    PRINTED = auto()
    """The value is neither absent nor written as nothing."""


@record
class OptionIs(Expr):
    """Whether an option's value is in a state. It is never missing, even where the value is unknown."""

    option: Option
    value: Expr
    state: OptionState


@record
class Applies(Expr):
    """An `only when`. A condition that lacks a figure or an option counts as false."""

    condition: Expr


@record
class IsStandard(Expr):
    """Whether a value is the one that is left out, such as an option's standard. It is never missing."""

    value: Expr
    standard: Expr


@record
class OptionSentence(Expr):
    """The message of a rule that follows from an option's declaration."""

    rule: OptionRule
    option: Option
    value: Expr
    standard: Expr


# Putting formulas together, and taking them apart


ALWAYS = Constant(TRUTH, True)
NEVER = Constant(TRUTH, False)


def reduce_balanced(pair: Callable[[Expr, Expr], Expr], parts: Sequence[Expr]) -> Expr:
    """Reduces a long chain to a balanced tree, which the solver can split into small pieces."""
    if len(parts) <= _LONGEST_PLAIN_CHAIN:
        return reduce(pair, parts)
    middle = len(parts) // 2
    return pair(reduce_balanced(pair, parts[:middle]), reduce_balanced(pair, parts[middle:]))


def all_of(*conditions: Expr) -> Expr:
    return reduce_balanced(lambda left, right: And(TRUTH, left, right), conditions)


def any_of(*conditions: Expr) -> Expr:
    return reduce_balanced(lambda left, right: Or(TRUTH, left, right), conditions)


def negation(condition: Expr) -> Expr:
    return condition.condition if isinstance(condition, Not) else Not(TRUTH, condition)


def is_yes(yes_or_no: Expr) -> Expr:
    return OneOf(TRUTH, yes_or_no, frozenset(["yes"]))


def is_set(flag: Option) -> Expr:
    return is_yes(Variable(flag.kind, flag.name))


def option_is(option: Option, state: OptionState) -> Expr:
    return OptionIs(TRUTH, option, Variable(option.kind, option.name), state)


def without_names(expr: Expr) -> Expr:
    return without_names(expr.value) if isinstance(expr, Named) else expr


def unrounded(fact: Expr) -> Expr:
    """Returns a fact's formula without the rounding with which money is shown."""
    value = without_names(fact)
    return value.left if isinstance(value, Calculation) and value.operation is Operation.ROUND_MONEY else value


def only_special(value: OrStandard) -> Expr:
    is_standard = IsStandard(TRUTH, value.first, value.second)
    return OnlySpecial(value.kind, is_standard, Constant(value.kind, ABSENT), value.first)
