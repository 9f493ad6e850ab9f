"""Hands a condition to python-constraint. It prunes only between constraints, so each part becomes one of its own."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from configurator.engine.conditions import Condition
from configurator.engine.domains import Domains
from configurator.model import expressions as ex
from configurator.model.evaluate import closure_of
from configurator.model.expressions import Expr

_MOST_PARTS = 32


class RowPredicate(NamedTuple):
    scope: list[str]
    is_passed: Callable[..., bool]
    """Takes the position of a value for each name of the scope."""


def predicates_of(condition: Condition, domains: Domains) -> Iterator[RowPredicate]:
    """Yields the parts that read fewer options, and last the whole, which also decides where a figure is missing."""
    whole = condition.formula
    refused = [outcome for outcome in (True, False) if not condition.accepts(outcome)]
    for part in (part for outcome in refused for part in enough_for(whole, outcome)):
        if part.reads and part.reads < whole.reads:
            yield _test(part, lambda outcome: outcome is not True, domains)
    yield _test(whole, condition.accepts, domains)


def _test(formula: Expr, accepts: Callable[[Any], bool], domains: Domains) -> RowPredicate:
    scope = sorted(formula.reads)
    own_domains = [domains[name] for name in scope]
    work_out = closure_of(formula)

    def is_passed(*row: int) -> bool:
        return accepts(work_out({name: domain[at] for name, domain, at in zip(scope, own_domains, row, strict=True)}))

    return RowPredicate(scope, is_passed)


def enough_for(formula: Expr, outcome: bool) -> Sequence[Expr]:
    """Gives conditions each of which is enough for the formula to have this outcome."""
    match formula:
        case ex.Named(value=inner):
            return enough_for(inner, outcome)
        case ex.Not(condition=inner):
            return enough_for(inner, not outcome)
        case ex.And() | ex.Or():
            of_left, of_right = (enough_for(side, outcome) for side in formula.parts)
            if isinstance(formula, ex.Or) == outcome:
                return [*of_left, *of_right]
            if 1 < len(of_left) * len(of_right) <= _MOST_PARTS:
                return [ex.all_of(left, right) for left in of_left for right in of_right]
    return [formula if outcome else ex.negation(formula)]
