"""Finds why choices cannot go together: the fewest of them, and the rules between them."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from configurator.engine.boxes.range_rules import tables_among
from configurator.engine.explain.mus import NotProvedSmallest, deletion_mus, smallest_mus
from configurator.engine.explain.selectors import SelectorSolver
from configurator.engine.relations import height
from configurator.model.rules import Rule
from configurator.model.values import Values

_RULES_TRIED_FIRST = 64
_GROWTH = 4


class Cause(NamedTuple):
    chosen: tuple[str, ...]
    """The names of some of the choices. None of them can be left out."""
    rules: Sequence[Rule]
    """These rules exclude those choices, and none of them can be left out."""
    is_fewest: bool
    """Whether it is proved that no smaller set of the choices would do."""


class Causes:
    def __init__(self, solver: SelectorSolver, choices: Values, on_request: bool) -> None:
        self.domains = solver.domains
        self._solver = solver
        self._choices = choices
        self._on_request = on_request
        self._all_rules = solver.all_orderable if on_request else solver.all_valid

    def of(self, asked: Values) -> Cause | None:
        """Explains why the other choices exclude the asked values, or else leave no variant. `None` if they do not."""
        solver = self._solver
        others = {name: value for name, value in self._choices.items() if name not in asked}
        names = dict(zip(solver.literals_of(others), others, strict=True))
        given = [self._all_rules, *solver.literals_of(asked)]

        def conflict(literals: list[int]) -> list[int] | None:
            return solver.conflict(given + literals)

        try:
            blamed, is_fewest = smallest_mus(list(names), conflict), True
        except NotProvedSmallest:
            blamed, is_fewest = deletion_mus(list(names), conflict), False
        if blamed is None:
            return None
        chosen = {names[literal]: others[names[literal]] for literal in blamed}
        return Cause(tuple(chosen), self._rules_against(asked | chosen), is_fewest)

    def _rules_against(self, wanted: Values) -> list[Rule]:
        """Gives one rule if one will do, or else a minimal set of those nearest to the options in question."""
        solver = self._solver
        given = solver.literals_of(wanted)

        def conflict(selectors: list[int]) -> list[int] | None:
            return solver.conflict(given + selectors)

        ahead = self._nearest_first(list(wanted))
        rules = list(islice(ahead, _RULES_TRIED_FIRST))
        for rule in rules:
            if wanted.keys() <= rule.fault.reads and self._excludes_alone(rule, wanted):
                return [rule]
        while conflict(solver.selectors_of(rules)) is None:
            rules += islice(ahead, _GROWTH * len(rules))
        by_selector = dict(zip(solver.selectors_of(rules), rules, strict=True))
        return [by_selector[selector] for selector in deletion_mus(list(by_selector), conflict)]

    def _excludes_alone(self, rule: Rule, wanted: Values) -> bool:
        solver = self._solver
        if not solver.is_one_table(rule):
            return solver.conflict([*solver.literals_of(wanted), solver.selectors[rule]]) is not None
        ((_, table),) = tables_among(solver.tables[rule])
        has_them = np.ones(height(table), bool)
        for name in wanted.keys() & table.keys():
            has_them &= table[name] == solver.positions[name][wanted[name]]
        return not has_them.any()

    def _nearest_first(self, names: list[str]) -> Iterator[Rule]:
        """Yields the rules in breadth-first order, starting from those that read these options."""
        solver = self._solver
        involved, subject = set(names), set(names[:1])

        def telling_first(rule: Rule) -> tuple[bool, bool, int, int]:
            reads = rule.fault.reads
            return (
                rule.built_in is not None,
                subject.isdisjoint(reads),
                -len(involved & reads),
                solver.rule_numbers[rule],
            )

        taken: set[Rule] = set()
        reached, border = set(names), set(names)
        while border:
            ring = {rule for name in border for rule in solver.readers[name]} - taken
            yield from sorted(filter(self._binds, ring), key=telling_first)
            taken |= ring
            border = {name for rule in ring for name in rule.fault.reads} - reached
            reached |= border
        yield from sorted(filter(self._binds, solver.selectors.keys() - taken), key=telling_first)

    def _binds(self, rule: Rule) -> bool:
        return rule.effect == "invalid" or not self._on_request
