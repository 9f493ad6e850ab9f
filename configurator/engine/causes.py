"""Finds why choices cannot go together: the fewest of them, and the rules between them."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from configurator.engine.conflicts import irreducible, smallest
from configurator.engine.relations import Labelled, height, take
from configurator.engine.variants import Variants
from configurator.errors import TooEntangledError
from configurator.model.rules import Rule
from configurator.model.values import Values

_BUDGET = 12_000_000
"""The work that one question may spend on narrowing down the rules."""
_WORK_A_TABLE = 2000
_CELLS_A_UNIT_OF_WORK = 4

Chosen = tuple[str, ...]
"""The names of some of the choices."""
OpenValues = dict[str, set[Any]]


class Cause(NamedTuple):
    chosen: Chosen
    rules: Sequence[Rule]
    """None of them can be left out. Empty if the budget ran out."""


class _OutOfBudget(Exception):
    pass


class Causes:
    """Remembers what it has solved, because neighbouring values are mostly excluded for the same reason."""

    def __init__(self, family: str, variants: Variants, tables: Mapping[Rule, list[Labelled]], choices: Values) -> None:
        self.variants = variants
        """Those that keep all the rules."""
        self._family = family
        self._tables = tables
        self._choices = choices
        self._budget = _BUDGET
        self._open_by_all: dict[Chosen, OpenValues] = {}
        self._open_by_some: dict[tuple[frozenset[Rule], Chosen], OpenValues] = {}
        self._narrowed: dict[tuple[Rule, Chosen], list[Labelled]] = {}

    def of_conflict(self) -> Cause:
        """Why the choices leave nothing."""
        any_option = next(iter(self.variants.domains))
        chosen = smallest(list(self._choices), lambda names: not self._open_with(names)[any_option])
        return Cause(chosen, self._rules(chosen, chosen[0] if chosen else any_option, None))

    def of_exclusion(self, name: str, value: Any) -> Cause:
        """Why the other choices rule this value out."""
        others = [other for other in self._choices if other != name]
        chosen = smallest(others, lambda names: value not in self._open_with(names)[name])
        return Cause(chosen, self._rules(chosen, name, value))

    def _rules(self, chosen: Chosen, name: str, value: Any) -> Sequence[Rule]:
        """Those that rule the value out or, if it is `None`, leave nothing at all."""
        involved = {name, *chosen}

        def exclude(rules: tuple[Rule, ...]) -> bool:
            left = self._open_within(rules, chosen)
            is_ruled_out = value is not None and name in left and value not in left[name]
            return is_ruled_out or not all(left.values())

        def telling_first(rule: Rule) -> tuple[bool, bool, int]:
            return rule.built_in is not None, name not in rule.fault.reads, -len(involved & rule.fault.reads)

        rules = sorted(self._tables, key=telling_first)
        try:
            alone = next((rule for rule in rules if involved <= rule.fault.reads and exclude((rule,))), None)
            return [alone] if alone else irreducible(rules, exclude)
        except (_OutOfBudget, TooEntangledError):
            return []

    def _open_with(self, chosen: Chosen) -> OpenValues:
        """The values that all rules and these choices leave."""
        if chosen not in self._open_by_all:
            self._open_by_all[chosen] = _as_sets(self.variants, {name: self._choices[name] for name in chosen})
        return self._open_by_all[chosen]

    def _open_within(self, rules: tuple[Rule, ...], chosen: Chosen) -> OpenValues:
        """The values that these rules and choices leave, for the options that the rules read."""
        key = frozenset(rules), chosen
        if key not in self._open_by_some:
            tables = [table for rule in rules for table in self._narrowed_to(chosen, rule)]
            if len(rules) > 1:
                self._spend(tables)
            whole = self.variants.domains
            domains = {name: whole[name] for _, table in tables for name in table if name in whole}
            self._open_by_some[key] = _as_sets(Variants(self._family, domains, tables), {})
        return self._open_by_some[key]

    def _spend(self, tables: list[Labelled]) -> None:
        for _, table in tables:
            self._budget -= _WORK_A_TABLE + height(table) * len(table) // _CELLS_A_UNIT_OF_WORK
        if self._budget < 0:
            raise _OutOfBudget

    def _narrowed_to(self, chosen: Chosen, rule: Rule) -> list[Labelled]:
        if (rule, chosen) not in self._narrowed:
            self._narrowed[rule, chosen] = [self._rows_with(chosen, each) for each in self._tables[rule]]
        return self._narrowed[rule, chosen]

    def _rows_with(self, chosen: Chosen, labelled: Labelled) -> Labelled:
        label, table = labelled
        for name in table.keys() & chosen:
            position = self.variants.positions[name][self._choices[name]]
            table = take(table, np.flatnonzero(table[name] == position))
        return Labelled(label, table)


def _as_sets(variants: Variants, choices: Values) -> OpenValues:
    return {name: set(values) for name, values in variants.open_values(choices).items()}
