"""Tabulates a condition on a long sum as a reduced decision diagram, as in Abío et al. (2012) for pseudo-Boolean sums.

The terms are added one after another. A state is a running total, and totals that no rest of the sum can tell apart
are one state. Each step becomes a table of the state before, the term and the state after.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from configurator.engine.relations import Array, compact, keys
from configurator.engine.sums import common_unit, constant, plus, terms_of
from configurator.model import expressions as ex
from configurator.model.expressions import Expr, Function
from configurator.model.kinds import NUMBER
from configurator.model.values import ABSENT, NO_FIGURE, UNSET, exact, is_missing

FEWEST_TERMS = 5
TOTAL = ex.Variable(NUMBER, "#total")
_MOST_ROWS = 15_000_000
_MOST_TOTALS = 400_000
_LACKS = (ABSENT, NO_FIGURE, UNSET)
"""Of two missing terms, the later in this order is what their sum lacks."""
_FIRST_LACK = 1 << 61
"""From here on, a total stands for one of the `_LACKS`."""


class SumCondition(NamedTuple):
    terms: list[Expr]
    outcome: Expr
    """It reads `TOTAL` alone."""


def as_sum_condition(formula: Expr) -> SumCondition | None:
    """Gives `None` unless the formula depends on the options only through one long sum."""
    if formula.kind.sort == "number" and len(terms := terms_of(formula)) >= FEWEST_TERMS:
        return SumCondition(terms, TOTAL)
    varying = [part for part in formula.parts if part.reads]
    if len(varying) == 2 and isinstance(formula, ex.Compare) and formula.left.kind.sort == "number":
        difference = plus(formula.left, ex.Apply(NUMBER, Function.NEGATIVE, formula.right))
        return as_sum_condition(formula.with_parts([difference, constant(0)]))
    if len(varying) == 1 and (inner := as_sum_condition(varying[0])):
        return inner._replace(
            outcome=formula.with_parts([inner.outcome if part.reads else part for part in formula.parts])
        )
    return None


class Diagram(NamedTuple):
    steps: list[Array]
    """For each term, the next state by the state before it and by the term's value. The first state is 0."""
    outcomes: list[Any]
    """The outcome of each state after the last term."""


def diagram(terms: Sequence[Sequence[Any]], outcome_of: Callable[[Any], Any]) -> Diagram | None:
    """Takes the values of each term. Gives `None` if the totals are too many, or too large to add exactly."""
    numbers = [value for values in terms for value in values if not is_missing(value)]
    unit = common_unit(numbers)
    if sum(map(abs, numbers)) // unit >= _FIRST_LACK:
        return None
    totals = np.zeros(1, np.int64)
    steps: list[Array] = []
    for values in terms:
        if sum(step.size for step in steps) + len(totals) * len(values) > _MOST_ROWS:
            return None
        own = np.array([_FIRST_LACK + _LACKS.index(each) if is_missing(each) else each // unit for each in values])
        worst = np.maximum.outer(totals, own)
        totals, places = np.unique(
            np.where(worst >= _FIRST_LACK, worst, np.add.outer(totals, own)), return_inverse=True
        )
        steps.append(places.reshape(worst.shape))
    if len(totals) > _MOST_TOTALS:
        return None
    outcomes: dict[Any, int] = {}
    found = (
        outcome_of(_LACKS[each - _FIRST_LACK] if each >= _FIRST_LACK else exact(each * unit))
        for each in totals.tolist()
    )
    states = np.array(
        [outcomes.setdefault(each.plain() if is_missing(each) else each, len(outcomes)) for each in found]
    )
    for at in reversed(range(len(steps))):
        columns = {str(value): column for value, column in enumerate(states[steps[at]].T)}
        (signatures,), _ = keys([columns], columns)
        _, firsts, earlier = np.unique(signatures, return_index=True, return_inverse=True)
        steps[at], states = compact(states[steps[at][firsts]]), earlier
    return Diagram(steps, list(outcomes))
