"""A rule: what makes a variant invalid, on request, or worth a note."""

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
    """Has its `effect` on a variant for which `fault` holds."""

    name: str
    effect: Effect
    fault: Expr
    sentence: Expr
    source: Expr
    place: Place
    guard: Expr | None = None
    """Its `when` lines, which are part of the fault too."""
    built_in: OptionRule | None = None
    """Set if it follows from an option's declaration."""
    yields_on: str = ""
    """An option: stay silent if a written rule already speaks about it."""
    deliberate: bool = False
    """Written with `never offer`."""

    @cached_property
    def reads(self) -> frozenset[str]:
        return self.fault.reads | self.sentence.reads | self.source.reads


def takes_effect(outcome: Any) -> bool:
    """A rule that needs a missing figure counts as broken. One about an unknown or absent option is passed over."""
    return outcome is True or (type(outcome) is Missing and bool(outcome.cells) and not outcome.unset)
