"""Rules, which make a variant invalid or on request, or add a note to it."""

from functools import cached_property
from typing import Any, Literal

from configurator.errors import Place
from configurator.model.expressions import Expr
from configurator.model.options import OptionRule
from configurator.model.values import Missing
from configurator.records import record

Effect = Literal["invalid", "on_request", "note"]


@record
class Rule:
    """A rule has its `effect` on each variant for which `fault` holds."""

    name: str
    effect: Effect
    fault: Expr
    sentence: Expr
    source: Expr
    place: Place
    guard: Expr | None = None
    """The rule's `when` lines, which are part of `fault` too."""
    built_in: OptionRule | None = None
    """This is set if the rule follows from an option's declaration."""
    yields_on: str = ""
    """The name of an option. The rule is not reported if a written rule already reports on that option."""
    deliberate: bool = False
    """Whether the rule is written with `never offer`."""
    words: tuple[str, ...] = ()
    """A rule with words applies only to an order that says one of them beside its code."""

    @cached_property
    def reads(self) -> frozenset[str]:
        return self.fault.reads | self.sentence.reads | self.source.reads


def takes_effect(outcome: Any) -> bool:
    """A rule that needs a missing figure counts as broken. One about an unknown or absent option is passed over."""
    return outcome is True or (type(outcome) is Missing and bool(outcome.cells) and not outcome.unset)
