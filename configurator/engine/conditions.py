"""A condition is a formula together with the outcomes that a question wants of it."""

from collections.abc import Callable, Mapping
from enum import Enum, auto
from typing import Any, NamedTuple

from configurator.model.expressions import Expr
from configurator.model.rules import Rule, takes_effect
from configurator.records import record


class Wanted(Enum):
    """A formula can be true, false or missing, so a condition says which outcomes it wants."""

    TRUE = auto()
    NOT_TRUE = auto()
    TAKES_EFFECT = auto()
    NO_EFFECT = auto()
    LACKS_A_FIGURE = auto()


_TESTS: dict[Wanted, Callable[[Any], bool]] = {
    Wanted.TRUE: lambda outcome: outcome is True,
    Wanted.NOT_TRUE: lambda outcome: outcome is not True,
    Wanted.TAKES_EFFECT: takes_effect,
    Wanted.NO_EFFECT: lambda outcome: not takes_effect(outcome),
    Wanted.LACKS_A_FIGURE: lambda outcome: outcome is not True and takes_effect(outcome),
}


class Hints(NamedTuple):
    """Sufficient conditions for each outcome of a condition that interval arithmetic bounds poorly."""

    holds: Expr
    fails: Expr
    unknown: Mapping[str, Any]
    """They must be true for all these values of some further variables."""


@record
class Condition:
    """Is met where the formula has one of the wanted outcomes."""

    name: str
    """An error names it if the condition is too large to solve."""
    formula: Expr
    wanted: Wanted
    hints: Hints | None = None

    def rewritten(self, rewrite: Callable[[Expr], Expr]) -> "Condition":
        hints = self.hints and Hints(rewrite(self.hints.holds), rewrite(self.hints.fails), self.hints.unknown)
        return Condition(self.name, rewrite(self.formula), self.wanted, hints)

    @property
    def accepts(self) -> Callable[[Any], bool]:
        return _TESTS[self.wanted]


def rule_condition(rule: Rule) -> Condition:
    return Condition(rule.name, rule.fault, Wanted.NO_EFFECT)
