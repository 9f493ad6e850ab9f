"""Finds the limits of made-to-measure values, by treating each as a very long and fine range.

A listing has one placeholder for all values of such an option, and a rule passes over a placeholder. So the rules get
one more table, which holds wherever some values keep all of them at once. Each long range that they read gets a limit.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property, partial
from math import prod
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from configurator.engine.blocks import Block
from configurator.engine.boxes.components import components
from configurator.engine.boxes.range_rules import Constraint
from configurator.engine.conditions import Condition, Wanted, rule_condition
from configurator.engine.domains import Domains, RangeDomain, RangeValues, discrete_values, ranges_in, runs_in, without
from configurator.engine.relations import RuleTable, TooLarge, compact, height, project
from configurator.engine.variants import Variants
from configurator.errors import TooEntangledError
from configurator.memo import Memo
from configurator.model import expressions as ex
from configurator.model.expressions import Expr
from configurator.model.family import Family
from configurator.model.kinds import TRUTH, Kind
from configurator.model.options import Option, OptionRule
from configurator.model.rules import Rule
from configurator.model.steps import Progression, Steps
from configurator.model.tables import Band, Table
from configurator.model.values import NO_FIGURE, OPEN, Values, exact
from configurator.syntax.operators import Question

if TYPE_CHECKING:
    from configurator.engine.boxes.backend import BoxBackend

LARGEST = 10**9
FEWEST_DECIMALS = 3
MAX_BOXES = 2_000_000
_MOST_DECIMALS = 5
_MOST_CHOSEN = 2
"""A comparison of two versions tries hundreds of values, and needs no limits for the placeholder beside them."""
_MOST_COMBINATIONS = 100_000
_MOST_CASES = 300
_ANSWERS_KEPT = 500
_ROWS = Kind("row")


class Measures:
    def __init__(self, family: Family, solve: Callable[[Condition, Domains], list[Constraint]]) -> None:
        self._family, self._solve = family, solve
        self._names = frozenset(name for name, option in family.options.items() if option.form == "measure")
        self._answers: Memo[Any, Any] = Memo(_ANSWERS_KEPT)

    def bears_on(self, rule: Rule) -> bool:
        return not rule.fault.reads.isdisjoint(self._names)

    def constraints_for(self, rules: Sequence[Rule], domains: Domains) -> list[Constraint]:
        """Where the limits cannot be found, there is no table, and the placeholder stays on request."""
        never_open = {rule.yields_on for rule in rules if rule.built_in is OptionRule.MADE_TO_MEASURE}
        # A rule that follows from a declaration treats the placeholder as it would any value.
        written = [rule for rule in rules if self.bears_on(rule) and not rule.built_in and rule.effect == "invalid"]
        tables = []
        for group in self._groups(written):
            reads = _reads(group)
            if not reads & self._names <= never_open:
                key = *group, *(_as_key(domains[name]) for name in sorted(reads))
                tables += self._recalled(key, partial(self._constraints, group, domains))
        return tables

    def _recalled(self, key: Any, work: Callable[[], Any]) -> Any:
        with suppress(KeyError):
            return self._answers[key]
        return self._answers.keep(key, work())

    def _groups(self, rules: Sequence[Rule]) -> Iterator[list[Rule]]:
        """Yields the groups of rules that are tied together by the measures that they read."""
        groups = components(rule.fault.reads & self._names for rule in rules)
        return ([rule for rule in rules if rule.fault.reads & group] for group in groups)

    def _as_ranges(self, rules: Sequence[Rule], domains: Domains, more: Sequence[RuleTable] = ()) -> Variants:
        reads, options = _reads(rules), self._family.options
        own = {name: domain for name, domain in domains.items() if name in reads}
        own |= {name: _fine_range(options[name], own[name]) for name in sorted(reads & self._names)}
        constraints: list[Constraint] = []
        for rule in rules:
            key = rule, *(_as_key(own[name]) for name in sorted(rule.fault.reads))
            constraints += self._recalled(key, partial(self._solve, rule_condition(rule), own))
        return Variants(self._family.id, own, [*constraints, *more], box_limit=MAX_BOXES)

    def _constraints(self, rules: Sequence[Rule], domains: Domains) -> list[Constraint]:
        long_ranges = sorted(_reads(rules) & ranges_in(domains).keys())
        names = sorted(_reads(rules).difference(long_ranges))
        measures = self._names.intersection(names)
        if any(len(domains[name]) - domains[name].index(OPEN) - 1 > _MOST_CHOSEN for name in measures):
            return []
        found: list[Constraint] = []
        with suppress(TooEntangledError, TooLarge):
            variants = self._as_ranges(rules, domains)
            table = cast("BoxBackend", variants.backend).combinations_of_bands(names)
            for name in measures:
                first, last = domains[name].index(OPEN), ranges_in(variants.domains)[name].last_step
                table[name] = compact(np.minimum(table[name], first) + np.maximum(table[name] - last, 0))
            table = project(table, names)
            if height(table) < prod(len(domains[name]) for name in names):
                found.append(RuleTable(rules[0].name, table))
            for name in long_ranges if height(table) <= _MOST_CASES else ():
                fits = self._fitting(name, variants, list(Block(table, domains).variants()))
                found += self._solve(Condition(rules[0].name, fits, Wanted.TRUE), domains)
        return found

    def _fitting(self, name: str, variants: Variants, cases: list[Values]) -> Expr:
        """Gives the condition that a long range has a value for which some measures keep the rules."""
        options, axes = self._family.options, ranges_in(variants.domains)
        by_case = {}
        for case in cases:
            unknown = {
                each: without(axes[each], discrete_values(axes[each])) for each, value in case.items() if value is OPEN
            }
            chosen = {each: value for each, value in case.items() if each not in unknown}
            runs = runs_in(variants.among(unknown).open_values(chosen, [name])[name], options[name])
            rows = [(Band(run.first, run.last),) for run in runs]
            by_case[tuple(case.values())] = Table(name, "", {name: options[name].kind}, {}, rows, ()).root
        read = tuple(ex.Variable(options[each].kind, each) for each in (cases[0] if cases else ()))
        fitting = ex.Call(_ROWS, lambda *case: by_case.get(case, NO_FIGURE), read)
        is_listed = ex.HasValue(
            TRUTH, ex.ByNumber(_ROWS, fitting, ex.Variable(options[name].kind, name), None), Question.KNOWN
        )
        return ex.any_of(ex.option_is(options[name], ex.OptionState.ABSENT), is_listed)

    @cached_property
    def _binding_groups(self) -> list[list[Rule]]:
        return list(self._groups(list(filter(self.bears_on, self._family.binding_rules(on_request=True)))))

    def limits(self, names: Collection[str], choices: Values, orderable: Variants) -> dict[str, RangeValues]:
        """Gives the values of these options that go with the choices, as far as they can be found."""
        found: dict[str, RangeValues] = {}
        for rules in self._binding_groups:
            if asked := sorted(_reads(rules).intersection(names)):
                found |= self._limits(asked, rules, choices, orderable)
        return found

    def _limits(
        self, names: list[str], rules: list[Rule], choices: Values, orderable: Variants
    ) -> dict[str, RangeValues]:
        listed = sorted(_reads(rules) - self._names)
        # The other rules only say which combinations there are of the options that these rules read.
        block = (
            orderable.combinations(listed, choices, _MOST_COMBINATIONS)
            if listed and ranges_in(orderable.domains).keys().isdisjoint(listed)
            else None
        )
        tables = [] if block is None else [RuleTable(names[0], block.positions)]
        rules = self._family.binding_rules(on_request=True) if listed and not tables else rules
        read = self._names & _reads(rules) if tables else _reads(rules)
        own = {name: value for name, value in choices.items() if name in read}

        def find() -> dict[str, Any]:
            with suppress(TooEntangledError):
                return self._as_ranges(rules, orderable.domains, tables).open_values(own, names)
            return {}

        contents = [
            (name, tuple(orderable.domains[name]), cells.tobytes())
            for _, table in tables
            for name, cells in table.items()
        ]
        found: dict[str, RangeValues] = self._recalled((*names, *own.items(), *contents), find)
        return found


def _as_key(domain: Sequence[Any]) -> Sequence[Any]:
    return domain if isinstance(domain, RangeDomain) else tuple(domain)


def _reads(rules: Sequence[Rule]) -> frozenset[str]:
    return frozenset().union(*(rule.fault.reads for rule in rules))


def _fine_range(option: Option, domain: Sequence[Any]) -> RangeDomain:
    """Puts steps in the place of the placeholder."""
    unit = option.notation.unit
    per_unit = 10 ** min(max(option.notation.decimals, FEWEST_DECIMALS), _MOST_DECIMALS)
    steps = Progression(unit.to_base(-LARGEST), exact(Fraction(unit.factor, per_unit)), 2 * LARGEST * per_unit + 1)
    at = domain.index(OPEN)
    return RangeDomain(domain[:at], Steps([steps]), domain[at + 1 :])
