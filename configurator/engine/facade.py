"""`Engine` turns a question about a family's range into tables, and hands them to the solver that suits it."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, lru_cache, partial
from math import prod
from typing import Any, TypeVar

from configurator.engine.boxes.range_rules import Constraint, tables_among
from configurator.engine.conditions import Condition, Wanted, rule_condition
from configurator.engine.domains import (
    Domains,
    RangeValues,
    Unlisted,
    domain_of,
    domains_of,
    ranges_in,
    unlisted_among,
    valid_unlisted_among,
)
from configurator.engine.explain.cause_groups import CauseGroups
from configurator.engine.explain.causes import Cause, Causes
from configurator.engine.explain.selectors import SelectorSolver
from configurator.engine.listings import Listing, SearchListing, SolvedListing
from configurator.engine.ratings import Rating, as_condition, tabulated
from configurator.engine.relations import RuleTable, compact, height
from configurator.engine.tabulate.incremental import NoTableCache
from configurator.engine.tabulate.rule_tables import SolvedRules
from configurator.engine.variant_pairs import VariantPairs
from configurator.engine.variants import Variants
from configurator.errors import TooEntangledError
from configurator.model import expressions as ex
from configurator.model.expressions import Expr
from configurator.model.family import Family
from configurator.model.kinds import TRUTH
from configurator.model.rules import Rule
from configurator.model.values import Values
from configurator.syntax.operators import Comparison

_TREES_KEPT = 16
_SOLVERS_KEPT = 4
_FEW_FOR_TABLES = 5000
"""Up to this many combinations of long ranges, one-off questions are quicker with tables."""
T = TypeVar("T")


class Engine:
    """Questions raise `TooEntangledError` where one rule is too large to solve, or they pass a limit."""

    def __init__(self, family: Family, fingerprint: str | None, work: NoTableCache | None = None) -> None:
        """Without a `fingerprint` of the files, nothing is kept between runs."""
        self._table_cache = work or NoTableCache()
        self.solved_rules = SolvedRules(family, fingerprint, self._table_cache)
        self._family, self._fingerprint = family, fingerprint
        self._has_on_request = any(rule.effect == "on_request" for rule in family.rules)
        self._kept = lru_cache(_TREES_KEPT)(self._variants_or_culprits)
        self._solvers = lru_cache(_SOLVERS_KEPT)(self._new_selector_solver)

    def valid(self, choices: Values | None = None) -> Variants:
        """Gives the valid variants. Their domains hold a chosen free text, or a special that may be a standard."""
        return self._variants(False, valid_unlisted_among(choices, self._family) if choices else ())

    def orderable(self, choices: Values | None = None) -> Variants:
        """Gives the variants that are valid or on request. Their domains hold the chosen values, listed or not."""
        if not self._has_on_request:
            return self.valid(choices)
        return self._variants(True, unlisted_among(choices or {}, self._family))

    def meeting(self, rules: Sequence[Rule], conditions: Sequence[Condition], unlisted: Unlisted = ()) -> Variants:
        """Gives the combinations that keep just these rules and meet these conditions."""
        domains = domains_of(self._family, unlisted)
        tables = self.solved_rules.of_rules(rules, unlisted)
        tables += [table for condition in conditions for table in self.solved_rules.of(condition, domains)]
        try:
            return Variants(self._family.id, domains, tables)
        except TooEntangledError:
            if self._written_out is None:
                raise
        return self._written_out.meeting(rules, conditions, unlisted)

    @cached_property
    def _written_out(self) -> "Engine | None":
        """Treats the long ranges as lists. Tables cope better than boxes with many rules that follow no pattern."""
        options = self._family.options
        long_ranges = ranges_in(domains_of(self._family))
        if not long_ranges or any(options[name].is_vast for name in long_ranges):
            return None
        lists = {name: replace(options[name], values=tuple(options[name].values)) for name in long_ranges}
        fingerprint = self._fingerprint and f"{self._fingerprint} written out"
        return Engine(replace(self._family, options={**options, **lists}), fingerprint, self._table_cache)

    def _ask(self, question: "Callable[[Engine], T]", reads: Iterable[Collection[str]]) -> T:
        """Tries the tables first if neither a rule nor the question, which `reads` these options, has many values."""
        if self._written_out is None:
            return question(self)
        sizes = {name: len(domain) for name, domain in ranges_in(domains_of(self._family)).items()}
        every = [*(rule.fault.reads for rule in self._family.rules), *reads]
        is_modest = all(prod(sizes.get(name, 1) for name in each) <= _FEW_FOR_TABLES for each in every)
        first, second = (self._written_out, self) if is_modest else (self, self._written_out)
        with suppress(TooEntangledError):
            return question(first)
        return question(second)

    def examples(self, rules: Sequence[Rule], conditions: Sequence[Condition]) -> Callable[[Values], Values | None]:
        """Gives for some choices the first combination that keeps just these rules and meets these conditions."""
        solver, selectors = self._assuming(rules, conditions)
        return lambda choices: solver.first([*selectors, *solver.literals_of(choices)])

    def has_example(self, rules: Sequence[Rule], conditions: Sequence[Condition]) -> bool:
        solver, selectors = self._assuming(rules, conditions)
        return solver.conflict(selectors) is None

    def _assuming(self, rules: Sequence[Rule], conditions: Sequence[Condition]) -> tuple[SelectorSolver, list[int]]:
        def prepare(engine: Engine) -> tuple[SelectorSolver, list[int]]:
            solver = engine._selector_solver(())
            return solver, [*engine._selectors_for(solver, conditions), *solver.selectors_of(rules)]

        return self._ask(prepare, [each.formula.reads for each in conditions])

    def _selectors_for(self, solver: SelectorSolver, conditions: Sequence[Condition]) -> list[int]:
        return [solver.add_selector(self.solved_rules.of(condition, solver.domains)) for condition in conditions]

    def with_conditions(self, conditions: Mapping[str, Expr]) -> Variants:
        """Gives the variants that can be ordered, each with the truth of these conditions as if they were options."""
        if not conditions:
            return self.orderable()
        return Variants(self._family.id, *self._with_conditions(conditions), self.orderable().culprits)

    def rated(self, ratings: Mapping[str, Rating], choices: Values, on_request: bool = False) -> Variants:
        """Gives the variants with their marks as if they were options. Every question must repeat the choices."""
        return self._ask(
            lambda engine: engine._rated(ratings, choices, on_request), [each.reads for each in ratings.values()]
        )

    def _rated(self, ratings: Mapping[str, Rating], choices: Values, on_request: bool) -> Variants:
        options = self._family.options
        unlisted = (unlisted_among if on_request else valid_unlisted_among)(choices, self._family)
        domains = domains_of(self._family, unlisted) | {name: list(each.marks) for name, each in ratings.items()}
        tables = self.solved_rules.of_rules(self._family.binding_rules(on_request), unlisted)
        chosen: dict[str, Expr] = {name: ex.Constant(options[name].kind, value) for name, value in choices.items()}
        valid = self._variants(on_request, unlisted)
        long_ranges = ranges_in(domains)
        tables += [
            RuleTable(name, {name: compact([valid.positions[name].get(value)])})
            for name, value in choices.items()
            if name not in long_ranges
        ]
        for name, rating in ratings.items():
            rating = rating.with_values({name: value for name, value in chosen.items() if name in long_ranges})
            table = tabulated(name, rating, valid, choices)
            if table is None:
                tables += self.solved_rules.of(as_condition(name, rating, chosen, domains), domains)
            else:
                tables.append(RuleTable(rating.name, table))
        return Variants(self._family.id, domains, tables, valid.culprits)

    def variant_pairs(self, conditions: Mapping[str, Expr], differing: Collection[str]) -> VariantPairs:
        """Gives pairs of the variants of `with_conditions` that are alike in every option but these."""
        alike = self._family.options.keys() - differing
        return VariantPairs(self._family.id, *self._with_conditions(conditions), alike)

    def _with_conditions(self, conditions: Mapping[str, Expr]) -> tuple[Domains, list[Constraint]]:
        domains = domains_of(self._family) | {name: [False, True] for name in conditions}
        tables = self.solved_rules.of_rules(self._family.binding_rules(on_request=True))
        for name, condition in conditions.items():
            agrees = ex.Compare(TRUTH, Comparison.EQUAL, ex.Variable(TRUTH, name), ex.Applies(TRUTH, condition))
            tables += self.solved_rules.of(Condition("the code", agrees, Wanted.TRUE), domains)
        return domains, tables

    def listing(self, choices: Values, conditions: Sequence[Condition], on_request: bool, by_search: bool) -> Listing:
        rules = self._family.binding_rules(on_request)
        if by_search:
            domains = domains_of(self._family) | {name: [value] for name, value in choices.items()}
            return SearchListing(domains, [*map(rule_condition, rules), *conditions])
        if conditions:
            return SolvedListing(self.meeting(rules, conditions, unlisted_among(choices, self._family)), choices)
        return SolvedListing(self.orderable(choices) if on_request else self.valid(choices), choices)

    def causes(self, choices: Values, on_request: bool) -> Causes:
        """Prepares to explain why these choices leave no variant, or rule a value out."""
        return Causes(self._selector_solver(unlisted_among(choices, self._family)), choices, on_request)

    def causes_by_value(
        self, name: str, values: Sequence[Any], choices: Values
    ) -> Iterator[tuple[Sequence[Any], Cause]]:
        """Explains why these values cannot be ordered with the choices. In a long range, many share one cause."""
        unlisted = unlisted_among(choices, self._family)
        keeping = partial(self.meeting, conditions=[], unlisted=unlisted)
        groups = CauseGroups(self.causes(choices, on_request=True), self.orderable(choices), keeping, choices, name)
        return groups.of(values)

    def measure_limits(self, names: Collection[str], choices: Values) -> dict[str, RangeValues]:
        """Gives the values of made-to-measure options that go with the choices, as far as they can be found."""
        return self.solved_rules.measures.limits(names, choices, self.orderable(choices))

    def _selector_solver(self, unlisted: Unlisted) -> SelectorSolver:
        if self._solvers(unlisted).has_too_many_clauses:
            self._solvers.cache_clear()
        return self._solvers(unlisted)

    def _new_selector_solver(self, unlisted: Unlisted) -> SelectorSolver:
        rules = self._family.binding_rules(on_request=False)
        tables = {rule: self.solved_rules.of_rule(rule, unlisted) for rule in rules}
        return SelectorSolver(
            self._family.id, domains_of(self._family, unlisted), tables, self._table_cache, self.solved_rules.measures
        )

    def can_take_effect(self, rule: Rule) -> bool:
        """Tells whether some combination of values sets the rule off, whatever the other rules say."""
        if rule.effect != "note":
            options = self._family.options
            constraints = self.solved_rules.of_rule(rule)
            tables = [table for _, table in tables_among(constraints)]
            if len(tables) == len(constraints) and all(table.keys() <= options.keys() for table in tables):
                return any(height(table) < prod(len(domain_of(options[name])) for name in table) for table in tables)
        return self.has_example([], [Condition(rule.name, rule.fault, Wanted.TAKES_EFFECT)])

    def undecided(self, doubtful: Sequence[Rule]) -> Iterator[tuple[Rule, Values]]:
        """Yields each rule that lacks a figure for a variant which no rule plainly refuses, and that variant."""
        solver = self._selector_solver(())
        binding, is_doubtful = self._family.binding_rules(on_request=True), set(doubtful).__contains__
        not_refused = solver.selectors_of([rule for rule in binding if not is_doubtful(rule)])
        not_refused += self._selectors_for(
            solver, [Condition(rule.name, rule.fault, Wanted.NOT_TRUE) for rule in binding if is_doubtful(rule)]
        )
        for rule in doubtful:
            lacking = self._selectors_for(solver, [Condition(rule.name, rule.fault, Wanted.LACKS_A_FIGURE)])
            if variant := solver.first(lacking + not_refused):
                yield rule, variant

    def _variants(self, on_request: bool, unlisted: Unlisted) -> Variants:
        found = self._kept(on_request, unlisted)
        if isinstance(found, list):
            raise TooEntangledError(self._family.id, found)
        return found

    def _variants_or_culprits(self, on_request: bool, unlisted: Unlisted) -> Variants | list[str]:
        """A refusal is kept too, so that a list of wrong codes does not run into it on every row."""
        try:
            return self.meeting(self._family.binding_rules(on_request), [], unlisted)
        except TooEntangledError as error:
            return error.rules
