"""Splits a condition that reads long ranges into a formula over those, and a table for all that it reads besides.

The largest subformulas that read no range are its figures. Each distinct combination of their values is a context. The
context is an auxiliary variable, so the other solvers decide which contexts there are, and boxes only what fits each.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, cached_property
from typing import Any

from configurator.engine.boxes.labels import Palette, without_details
from configurator.engine.boxes.rewriting import for_boxes
from configurator.engine.conditions import Condition, Wanted
from configurator.engine.domains import Domains, RangeDomain, ranges_in
from configurator.engine.relations import RuleTable
from configurator.engine.tabulate.constraints import enough_for
from configurator.engine.tabulate.tabulation import as_variable
from configurator.model import expressions as ex
from configurator.model.evaluate import evaluate
from configurator.model.expressions import Expr
from configurator.model.kinds import TEXT
from configurator.model.rewriting import substitute
from configurator.records import record


@record
class RangeRule:
    condition: Condition
    """Its formulas read ranges and figures alone."""
    written: Expr
    """The formula over options that it comes from."""
    axes: Mapping[str, RangeDomain]
    column: str
    """The variable whose values are the contexts."""
    contexts: Sequence[tuple[Any, ...]]
    figures: Sequence[str]
    """The names of the values in a context."""
    tables: Sequence[RuleTable]
    """These say which context each combination of options has."""
    is_a_cost: bool = False
    """A cost rules nothing out. Its formula is a number, whose least value may be asked for."""

    @cached_property
    def palettes(self) -> dict[str, Palette]:
        return {name: Palette([context[at] for context in self.contexts]) for at, name in enumerate(self.figures)}

    @cached_property
    def solved(self) -> dict[str, Any]:
        """Keeps what other modules work out from this rule alone."""
        return {}

    def renamed(self, rename: Callable[[str], str]) -> "RangeRule":
        variables: dict[str, Expr] = {name: ex.Variable(TEXT, rename(name)) for name in self.axes}
        return replace(
            self,
            condition=self.condition.rewritten(lambda formula: substitute(formula, variables)),
            axes={rename(name): domain for name, domain in self.axes.items()},
            column=rename(self.column),
            tables=[table.renamed(rename) for table in self.tables],
        )


Constraint = RuleTable | RangeRule


def tables_among(constraints: Sequence[Constraint]) -> list[RuleTable]:
    return [each for each in constraints if isinstance(each, RuleTable)]


def range_rules_among(constraints: Sequence[Constraint]) -> list[RangeRule]:
    return [each for each in constraints if isinstance(each, RangeRule)]


def reads_a_range(formula: Expr, domains: Domains) -> bool:
    return any(isinstance(domains.get(name), RangeDomain) for name in formula.reads)


def by_ranges_read(condition: Condition, domains: Domains) -> list[Condition]:
    """Splits a conjunction by the ranges that its parts read, so that it ties no more of them together than it must."""
    if condition.wanted not in (Wanted.NO_EFFECT, Wanted.TRUE):
        return [condition]
    must_hold, axes = condition.wanted is Wanted.TRUE, ranges_in(domains)
    faults: dict[frozenset[str], list[Expr]] = {}
    for fault in enough_for(condition.formula, not must_hold):
        faults.setdefault(fault.reads.intersection(axes), []).append(fault)
    if len(faults) == 1:
        return [condition]
    formulas = [ex.any_of(*each) for each in faults.values()]
    return [Condition(condition.name, ex.negation(each) if must_hold else each, condition.wanted) for each in formulas]


def range_rule(condition: Condition, domains: Domains, prefix: str) -> RangeRule:
    """The names of auxiliary variables start with `prefix`. Raises `TooLarge` if the figures cannot be tabulated."""
    axes = {name: domain for name, domain in ranges_in(domains).items() if name in condition.formula.reads}
    varying = axes.keys() | condition.hints.unknown.keys() if condition.hints else axes.keys()
    figures: dict[Expr, ex.Variable] = {}

    @cache
    def extracted(expr: Expr) -> Expr:
        if not expr.reads:
            return ex.Constant(expr.kind, without_details(evaluate(expr, {})))
        if expr.reads.isdisjoint(varying):
            return figures.setdefault(expr, ex.Variable(expr.kind, f"#figure {len(figures)}"))
        return expr.with_parts(list(map(extracted, expr.parts))) if expr.parts else expr

    prepared = for_boxes(axes)
    residual = condition.rewritten(lambda formula: extracted(prepared(formula)))
    context = as_variable(ex.Call(TEXT, _context, tuple(figures)), domains, prefix)
    tables = [RuleTable(condition.name, table) for table in context.tables]
    return RangeRule(
        residual,
        condition.formula,
        axes,
        context.name,
        context.values,
        [each.name for each in figures.values()],
        tables,
    )


def _context(*figures: Any) -> tuple[Any, ...]:
    return tuple(map(without_details, figures))
