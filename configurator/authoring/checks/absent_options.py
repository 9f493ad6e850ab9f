"""Finds the rules whose verdict depends on an option being absent, although they do not test for that.

A comparison with an absent option can be taken in two ways: it is false, or the rule does not apply. The language does
the first for texts and the second for numbers. Each rule is rewritten in both ways, and the engine looks for a variant
on which they disagree. If there is one, the author should choose.
"""

from collections.abc import Callable, Iterator

from configurator.codes.printer import print_code
from configurator.engine import Condition, Wanted
from configurator.errors import Finding
from configurator.library import FamilyRuntime
from configurator.model import expressions as ex
from configurator.model.evaluate import evaluate, holds
from configurator.model.expressions import Expr, Operation
from configurator.model.kinds import TRUTH
from configurator.model.rules import Rule
from configurator.model.values import ABSENT, Values, is_missing
from configurator.syntax.operators import Comparison


def absent_findings(runtime: FamilyRuntime) -> Iterator[Finding]:
    family = runtime.family
    optional = frozenset(name for name, option in family.options.items() if option.may_be_absent)
    reported = set()
    for rule in family.rules:
        if rule.built_in or rule.place in reported or rule.fault.reads.isdisjoint(optional):
            continue
        of_a_sum = _find_sum_with_absent_term(runtime, rule, optional)
        if finding := of_a_sum or _find_verdict_decided_by_absence(runtime, rule, optional):
            reported.add(rule.place)
            yield finding


def _find_sum_with_absent_term(runtime: FamilyRuntime, rule: Rule, optional: frozenset[str]) -> Finding | None:
    """A sum has no value if one term is absent, so the rule then ignores the terms that are there."""
    sums = list(filter(_is_sum, _unguarded_nodes(rule.fault, optional)))
    if not any(len(each.reads) > 1 for each in sums):
        return None
    with_zeros = _rewrite(rule.fault, optional, _absent_term_as_zero)
    variant = _find_differing_variant(runtime, rule, rule.fault, with_zeros)
    if variant is None:
        return None
    total = next(each for each in sums if is_missing(evaluate(each, variant)))
    absent = _first_absent_option(total, variant)
    terms = ", ".join(name for name in runtime.family.options if name in total.reads)
    message = f"The rule {rule.name} is passed over for {print_code(runtime.family, variant)}, which has no {absent}."
    hint = f"To add up the terms that are there, write sum({terms}). To pass it over, add: when {absent} is given"
    return Finding("warning", "absent-option", message, rule.place, hint)


def _find_verdict_decided_by_absence(runtime: FamilyRuntime, rule: Rule, optional: frozenset[str]) -> Finding | None:
    passed_over = _rewrite(rule.fault, optional, _propagate_absence)
    taken_as_false = _rewrite(rule.fault, optional, _absence_as_false)
    variant = _find_differing_variant(runtime, rule, passed_over, taken_as_false)
    if variant is None:
        return None
    code, absent = print_code(runtime.family, variant), _first_absent_option(rule.fault, variant)
    if holds(rule.fault, variant):
        message = f"The rule {rule.name} takes effect for {code}, only because that has no {absent}."
    else:
        message = f"The rule {rule.name} is passed over for {code}, which has no {absent}."
    name = runtime.family.options[absent].stem or absent
    hint = f"Say what is meant. To pass the rule over, add: when {name} is given. Or use {name} is not given in it."
    return Finding("warning", "absent-option", message, rule.place, hint)


def _find_differing_variant(runtime: FamilyRuntime, rule: Rule, first: Expr, second: Expr) -> Values | None:
    differ = ex.negation(ex.Compare(TRUTH, Comparison.EQUAL, ex.Applies(TRUTH, first), ex.Applies(TRUTH, second)))
    others = [other for other in runtime.family.binding_rules(on_request=True) if other.place != rule.place]
    # This follows from the difference, but spares the search of long ranges where every option is there.
    lacks_one = ex.any_of(
        *(ex.option_is(runtime.family.options[name], ex.OptionState.ABSENT) for name in sorted(differ.reads))
    )
    example_with = runtime.engine.examples(
        others, [Condition(rule.name, each, Wanted.TRUE) for each in (differ, lacks_one)]
    )
    return example_with({})


def _first_absent_option(expr: Expr, variant: Values) -> str:
    return next(name for name, value in variant.items() if value is ABSENT and name in expr.reads)


def _is_sum(expr: Expr) -> bool:
    return isinstance(expr, ex.Calculation) and expr.operation is Operation.ADD


def _handles_absence(expr: Expr) -> bool:
    """Tells whether the formula itself says what an absent option means."""
    return isinstance(expr, ex.HasValue | ex.Otherwise | ex.IfAbsent)


def _unguarded_nodes(expr: Expr, optional: frozenset[str]) -> Iterator[Expr]:
    """Yields the nodes that read an optional option, except inside a formula that handles its absence."""
    if not expr.reads.isdisjoint(optional) and not _handles_absence(expr):
        yield expr
        for part in expr.parts:
            yield from _unguarded_nodes(part, optional)


def _rewrite(expr: Expr, optional: frozenset[str], change: Callable[[Expr], Expr]) -> Expr:
    if expr.reads.isdisjoint(optional) or _handles_absence(expr) or not expr.parts:
        return expr
    return change(expr.with_parts([_rewrite(part, optional, change) for part in expr.parts]))


def _absent_term_as_zero(expr: Expr) -> Expr:
    if _is_sum(expr) and all(part.reads for part in expr.parts):
        return expr.with_parts([ex.IfAbsent(part.kind, part, 0) for part in expr.parts])
    return expr


def _propagate_absence(expr: Expr) -> Expr:
    """Makes a test of an absent text option absent too. An absent yes/no option still counts as a no."""
    match expr:
        case ex.OneOf(subject=subject, wanted=wanted) if subject.kind.choices and not subject.kind.is_yes_no:
            return ex.Translated(TRUTH, subject, {value: value in wanted for value in subject.kind.values})
    return expr


def _absence_as_false(expr: Expr) -> Expr:
    return ex.IfAbsent(TRUTH, expr, False) if isinstance(expr, ex.Compare | ex.Approximately) else expr
