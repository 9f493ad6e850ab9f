"""Relaxes rules that limit the same term, such as one sum of sizes, to rules about a single range.

Intervals do not see that a sum cannot be both below 2900 and above 3000, so they would follow the whole gap between the
two limits. With the term as a range of its own, that takes one step.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from configurator.engine.boxes.evaluation import Scene
from configurator.engine.boxes.outcomes import PRESENT
from configurator.engine.boxes.range_rules import RangeRule
from configurator.engine.boxes.search import box_test_for
from configurator.engine.domains import RangeDomain
from configurator.model.expressions import Expr, Variable
from configurator.model.kinds import NUMBER
from configurator.model.rewriting import with_each_part
from configurator.model.steps import Progression, Steps
from configurator.model.value_numbering import ValueNumbering
from configurator.model.values import exact

TERM = Variable(NUMBER, "#term")


def over_shared_terms(rules: Sequence[RangeRule]) -> Iterator[tuple[RangeDomain, list[RangeRule]]]:
    """Yields groups of rules that read `TERM` alone, each with all the values that their term may have."""
    contents = ValueNumbering()
    groups: dict[int, list[tuple[RangeRule, Expr, Expr]]] = {}
    for rule in (rule for rule in rules if len(rule.axes) > 1 and not rule.is_a_cost and not rule.condition.hints):
        terms: list[Expr] = []
        formula = _with_terms_taken_out(rule.condition.formula, rule, terms)
        if len(set(map(contents.of, terms))) == 1 and formula.reads.isdisjoint(rule.axes):
            groups.setdefault(contents.of(terms[0]), []).append((rule, terms[0], formula))
    for group in (each for each in groups.values() if len(each) > 1):
        if domain := _values_of(*group[0][:2]):
            axes = {TERM.name: domain}
            yield (
                domain,
                [
                    replace(rule, condition=replace(rule.condition, formula=formula), axes=axes)
                    for rule, _, formula in group
                ],
            )


def _with_terms_taken_out(expr: Expr, rule: RangeRule, terms: list[Expr]) -> Expr:
    if expr.kind.sort == "number" and len(expr.reads) > 1 and expr.reads <= rule.axes.keys():
        terms.append(expr)
        return TERM
    return with_each_part(expr, lambda part: _with_terms_taken_out(part, rule, terms))


def _values_of(rule: RangeRule, term: Expr) -> RangeDomain | None:
    """Gives `None` unless the term always has a value, and that is a whole multiple of one unit."""
    if any(domain.before for domain in rule.axes.values()):
        return None
    highs = {name: np.array([domain.last_step], float) for name, domain in rule.axes.items()}
    scene = Scene(dict.fromkeys(highs, np.zeros(1)), highs, np.zeros(1, int))
    with np.errstate(all="ignore"):
        found = box_test_for(rule).evaluator.numbers(term)(scene)
    if not (found.is_exact and np.all(found.presence == PRESENT) and np.isfinite(found.high - found.low).all()):
        return None
    low, high = int(found.low[0]), int(found.high[0])
    return RangeDomain((), Steps([Progression(exact(low * found.unit), found.unit, high - low + 1)]))
