"""Solves the rules of another version of a family over this one's values, so that the two can be counted together."""

import operator
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from configurator.engine.conditions import Condition, Wanted
from configurator.engine.domains import Domains, Unlisted, domain_of
from configurator.engine.facade import Engine
from configurator.engine.relations import RuleTable, from_rows
from configurator.engine.value_changes import ValueChange, value_changes
from configurator.engine.variants import Variants
from configurator.errors import TooEntangledError
from configurator.model.evaluate import evaluate
from configurator.model.expressions import Call, Expr
from configurator.model.kinds import TRUTH
from configurator.model.rewriting import substitute
from configurator.model.rules import Rule

Content = set[frozenset[tuple[str, bytes]]]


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
            RuleTable(name, from_rows([name], [[domains[name].index(value)] for value in values]))
            for name, values in held_to.items()
        ]
        self._common: dict[bool, Variants] = {}
        self._solved: dict[Rule, list[RuleTable]] = {}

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

    def differences(self, first: Expr, second: Expr, on_request: bool) -> Differences:
        """Finds where two formulas over our options differ among the common variants."""
        among = self.common(on_request)
        if not among.is_possible({}):
            return Differences([], True, lambda: 0)
        if steps := value_changes(first, second, among):
            tables = [*self._their_tables(on_request), RuleTable("the comparison", steps.table)]
            return Differences(steps.each, True, lambda: self._variants(on_request, tables).count_at_hand({}))
        differing = self.common_where(Call(TRUTH, operator.ne, (first, second)), on_request)
        if differing.culprits and not among.culprits:
            # The other solver would take minutes over so many figures.
            raise TooEntangledError(self._ours.family.id, differing.culprits)
        variant = differing.one({})
        found = [ValueChange(evaluate(first, variant), evaluate(second, variant), variant)] if variant else []
        return Differences(found, not found, lambda: differing.count_at_hand({}))

    def holds_anywhere(self, condition: Expr) -> bool:
        """Tells whether the condition holds for some values, whatever the rules say."""
        return Variants(self._ours.family.id, self._domains, self._where(condition)).is_possible({})

    def _where(self, condition: Expr) -> list[RuleTable]:
        return self._ours.of(Condition("the comparison", condition, Wanted.TRUE), self._domains)

    def _their_tables(self, on_request: bool) -> list[RuleTable]:
        return [table for rule in self._theirs.family.binding_rules(on_request) for table in self._tables(rule)]

    def keeping(self, rules: Sequence[Rule], on_request: bool) -> Variants:
        """Gives our variants that keep these rules of the other version."""
        return self._variants(on_request, [table for rule in rules for table in self._tables(rule)])

    def breaking(self, rule: Rule, on_request: bool) -> Variants:
        """Gives our variants that break this rule of the other version."""
        return self._variants(on_request, self._solve(rule, Wanted.TAKES_EFFECT))

    def unlike_ours(self, rules: Sequence[Rule], on_request: bool) -> list[Rule]:
        """Picks out the rules of the other version whose tables are not among ours."""
        ours = _content(self._our_tables(on_request))
        return [rule for rule in rules if not _content(self._tables(rule)) <= ours]

    def _variants(self, on_request: bool, more: list[RuleTable]) -> Variants:
        return Variants(self._ours.family.id, self._domains, self._our_tables(on_request) + more)

    def _our_tables(self, on_request: bool) -> list[RuleTable]:
        return self._ours.of_rules(self._ours.family.binding_rules(on_request), self._unlisted) + self._held

    def _tables(self, rule: Rule) -> list[RuleTable]:
        if rule not in self._solved:
            is_solved_already = all(map(self._is_the_same, rule.fault.reads))
            self._solved[rule] = self._borrowed(rule) if is_solved_already else self._solve(rule, Wanted.NO_EFFECT)
        return self._solved[rule]

    def _is_the_same(self, name: str) -> bool:
        return name not in self._in_our_terms and domain_of(self._theirs.family.options[name]) == self._domains[name]

    def _solve(self, rule: Rule, wanted: Wanted) -> list[RuleTable]:
        return self._ours.of(Condition(rule.name, self.in_our_terms(rule.fault), wanted), self._domains)

    def _borrowed(self, rule: Rule) -> list[RuleTable]:
        """Their derived columns are renamed, since ours may have the same names."""
        options = self._theirs.family.options
        return [
            RuleTable(label, {name if name in options else f"their {name}": cells for name, cells in table.items()})
            for label, table in self._theirs.of_rule(rule)
        ]


def _content(tables: list[RuleTable]) -> Content:
    return {frozenset((name, column.tobytes()) for name, column in table.items()) for _, table in tables}
