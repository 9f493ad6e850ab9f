"""What a rule file says about data sheets, and about sizing a product for a job."""

from collections.abc import Mapping
from typing import NamedTuple

from configurator.errors import Place
from configurator.model.expressions import Expr, Written
from configurator.model.kinds import Kind
from configurator.model.options import Option
from configurator.model.rules import Rule
from configurator.model.values import Number
from configurator.syntax.operators import Comparison


class Remark(NamedTuple):
    sentence: Expr
    guard: Expr | None


class Longest(NamedTuple):
    characters: int
    is_passed: Expr
    place: Place


class Fact(NamedTuple):
    name: str
    label: str
    value: Expr
    guard: Expr | None
    source: Expr | None
    remarks: tuple[Remark, ...]
    longest: Longest | None
    place: Place


class KeptFigure(NamedTuple):
    """A figure of which a replacement should have no less, or no more."""

    fact: Fact
    is_least: bool
    is_a_note: bool
    """Whether a loss is only said, and has no say in which replacement comes first."""


class Curve(NamedTuple):
    label: str
    value: Expr


class Chart(NamedTuple):
    title: Expr
    of: Curve
    over: Option
    against: Curve | None


class Limit(NamedTuple):
    """A limit on an input: its value must stand in this comparison to the amount."""

    comparison: Comparison
    amount: Number


class Input(NamedTuple):
    name: str
    label: str
    kind: Kind
    stem: str
    """The name without its side, if a `for each` block declares the input."""
    limits: tuple[Limit, ...]


class Balance(NamedTuple):
    """The two sides of a check that compares: what the product offers, and what the job demands."""

    offer: Expr
    demand: Expr


class Check(NamedTuple):
    name: str
    sentence: Expr
    source: Expr
    guard: Expr | None
    test: Expr
    written: Written
    balance: Balance | None
    place: Place


class Cap(NamedTuple):
    """A check that limits an input to a figure of the product, whatever the other inputs are."""

    input: str
    figure: Expr
    is_upper: bool
    check: str


class Sizing(NamedTuple):
    inputs: Mapping[str, Input]
    """The inputs that the family reads."""
    all_inputs: Mapping[str, Input]
    """Every declared input. A shared file may declare more than the family reads."""
    checks: tuple[Check, ...]
    caps: tuple[Cap, ...]
    advice: tuple[Rule, ...]
    """The notes that read inputs."""
    usual: Mapping[str, Expr]
    """What an input usually is. That guides the recommendation, and passes no check."""
    matches: Mapping[str, str]
    """For an option, the input that fixes it."""
    select_when: tuple[Expr, ...]
    select_last: tuple[Expr, ...]
    one_for_each: tuple[str, ...]
    rank: Expr | None
    showing: tuple[str, ...]
    """The facts that the list of candidates gives."""
