"""Solves the rules of another version of a family over this one's values, so that the two can be counted together."""

import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from configurator.engine.boxes.range_rules import Constraint, range_rules_among, reads_a_range, tables_among
from configurator.engine.conditions import Condition, Wanted
from configurator.engine.difference_hints import difference_hints
from configurator.engine.domains import Domains, Unlisted, domain_of, ranges_in
from configurator.engine.facade import Engine
from configurator.engine.relations import RuleTable
from configurator.engine.value_changes import ValueChange, value_changes
from configurator.engine.variants import Variants
from configurator.errors import TooEntangledError
from configurator.model.evaluate import evaluate
from configurator.model.expressions import Call, Expr, OneOf, OptionState, Variable, any_of, option_is
from configurator.model.kinds import TEXT, TRUTH
from configurator.model.options import Option
from configurator.model.rewriting import substitute
from configurator.model.rules import Rule
from configurator.model.value_numbering import ValueNumbering
from configurator.model.values import ABSENT

_BOXES_FOR_A_COMPARISON = 6_000_000


class Differences(NamedTuple):
    steps: list[ValueChange]
    are_all: bool
    variants: Callable[[], int | None]
    """Counts the variants for which the formulas differ."""


class Overlay:
    def __init__(
        self,
        ours: Engine,
        theirs: Engine,
        domains: Domains,
        in_our_terms: Mapping[str, Expr],
        held_to: Mapping[str, Sequence[Any]],
        unlisted: Unlisted,
    ) -> None:
        """`in_our_terms` says what each of their options is, unless it is ours of that name with the same values.

        Only those of our variants count in which the options of `held_to` have one of those values.
        """
        self._ours, self._theirs = ours.solved_rules, theirs.solved_rules
        self._domains = domains
        self._unlisted = unlisted
        self._in_our_terms = in_our_terms
        self._held = [
            each
            for name, values in held_to.items()
            for each in self._where(_is_one_of(ours.solved_rules.family.options[name], values))
        ]
        self._common: dict[bool, Variants] = {}
        self._contents = ValueNumbering()
        self._translated: dict[Rule, Rule] = {}
        self._solved: dict[Rule, list[Constraint]] = {}

    def in_our_terms(self, formula: Expr) -> Expr:
        return substitute(formula, self._in_our_terms)

    def common(self, on_request: bool) -> Variants:
        """Gives the variants that are valid in both versions or, with `on_request`, that both let be ordered."""
        if on_request not in self._common:
            self._common[on_request] = self._variants(on_request, self._their_tables(on_request))
        return self._common[on_request]

    def common_where(self, condition: Expr, on_request: bool = True) -> Variants:
        """Gives the common variants for which a condition over our options holds."""
        return self._variants(on_request, self._their_tables(on_request) + self._where(condition))

    def differences(self, first: Expr, second: Expr, comparable: Callable[[Any], Any], on_request: bool) -> Differences:
        """Finds where two formulas over our options differ among the common variants, in what `comparable` keeps."""
        is_ranged = reads_a_range(first, self._domains) or reads_a_range(second, self._domains)
        hints = difference_hints(first, second, comparable, ranges_in(self._domains)) if is_ranged else None
        first, second = (Call(TEXT, comparable, (each,)) for each in (first, second))
        among = self.common(on_request)
        if not among.is_possible({}):
            return Differences([], True, lambda: 0)
        steps = value_changes(first, second, among)

        def where_they_differ() -> Variants:
            differ = Condition("the comparison", Call(TRUTH, operator.ne, (first, second)), Wanted.TRUE, hints)
            own = (
                [RuleTable(differ.name, steps.table)]
                if steps and not is_ranged
                else self._ours.of(differ, self._domains)
            )
            return self._variants(on_request, [*self._their_tables(on_request), *own], _BOXES_FOR_A_COMPARISON)

        if steps:
            return Differences(steps.each, True, lambda: where_they_differ().count_at_hand({}))
        differing = where_they_differ()
        if differing.culprits and not among.culprits:
            # The other solver would take minutes over so many figures.
            raise TooEntangledError(self._ours.family.id, differing.culprits)
        variant = differing.one({})
        found = [ValueChange(evaluate(first, variant), evaluate(second, variant), variant)] if variant else []
        return Differences(found, not found, lambda: differing.count_at_hand({}))

    def holds_anywhere(self, condition: Expr) -> bool:
        """Tells whether the condition holds for some values, whatever the rules say."""
        return Variants(
            self._ours.family.id, self._domains, self._where(condition), box_limit=_BOXES_FOR_A_COMPARISON
        ).is_possible({})

    def _where(self, condition: Expr) -> list[Constraint]:
        return self._ours.of(Condition("the comparison", condition, Wanted.TRUE), self._domains)

    def _their_tables(self, on_request: bool) -> list[Constraint]:
        rules = self._theirs.family.binding_rules(on_request)
        each = [table for rule in rules for table in self._tables(rule)]
        return [*each, *self._ours.measures.constraints_for(list(map(self._over_our_options, rules)), self._domains)]

    def _over_our_options(self, rule: Rule) -> Rule:
        if rule not in self._translated:
            self._translated[rule] = replace(rule, fault=self.in_our_terms(rule.fault))
        return self._translated[rule]

    def keeping(self, rules: Sequence[Rule], on_request: bool) -> Variants:
        """Gives our variants that keep these rules of the other version."""
        return self._variants(on_request, [table for rule in rules for table in self._tables(rule)])

    def breaking(self, rule: Rule, on_request: bool) -> Variants:
        """Gives our variants that break this rule of the other version."""
        return self._variants(on_request, self._solve(rule, Wanted.TAKES_EFFECT))

    def unlike_ours(self, rules: Sequence[Rule], on_request: bool) -> list[Rule]:
        """Picks out the rules of the other version whose tables are not among ours."""
        ours = self._content(self._our_tables(on_request))
        return [rule for rule in rules if not self._content(self._tables(rule)) <= ours]

    def _variants(self, on_request: bool, more: list[Constraint], box_limit: int | None = None) -> Variants:
        return Variants(self._ours.family.id, self._domains, self._our_tables(on_request) + more, box_limit=box_limit)

    def _our_tables(self, on_request: bool) -> list[Constraint]:
        return self._ours.of_rules(self._ours.family.binding_rules(on_request), self._unlisted) + self._held

    def _tables(self, rule: Rule) -> list[Constraint]:
        if rule not in self._solved:
            is_solved_already = all(map(self._is_the_same, rule.fault.reads))
            self._solved[rule] = self._borrowed(rule) if is_solved_already else self._solve(rule, Wanted.NO_EFFECT)
        return self._solved[rule]

    def _is_the_same(self, name: str) -> bool:
        return name not in self._in_our_terms and domain_of(self._theirs.family.options[name]) == self._domains[name]

    def _solve(self, rule: Rule, wanted: Wanted) -> list[Constraint]:
        return self._ours.of(Condition(rule.name, self.in_our_terms(rule.fault), wanted), self._domains)

    def _borrowed(self, rule: Rule) -> list[Constraint]:
        """Their derived columns are renamed, since ours may have the same names."""
        options = self._theirs.family.options
        return [
            each.renamed(lambda name: name if name in options else f"their {name}")
            for each in self._theirs.of_rule(rule)
        ]

    def _content(self, constraints: list[Constraint]) -> set[object]:
        tables = {
            frozenset((name, column.tobytes()) for name, column in table.items())
            for _, table in tables_among(constraints)
        }
        return {*tables, *(self._contents.of(each.written) for each in range_rules_among(constraints))}


def _is_one_of(option: Option, values: Sequence[Any]) -> Expr:
    """The values are texts, or the absence of the option."""
    tests = [option_is(option, OptionState.ABSENT)] if ABSENT in values else []
    if texts := frozenset(values) - {ABSENT}:
        tests.append(OneOf(TRUTH, Variable(option.kind, option.name), texts))
    return any_of(*tests)
