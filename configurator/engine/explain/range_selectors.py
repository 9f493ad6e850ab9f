"""Adds to a SAT solver what some rules say together about long ranges and made-to-measure values.

Such values have no literals. Instead, the boxes are searched for just the rules and choices that a question assumes,
and the result becomes tables over the other options, under selectors of their own.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from configurator.engine.backend import Positions
from configurator.engine.boxes.measures import Measures
from configurator.engine.boxes.range_rules import Constraint, RangeRule
from configurator.engine.domains import Domains, ranges_in
from configurator.engine.runs import Runs
from configurator.engine.variants import solver_for
from configurator.model.rules import Rule

if TYPE_CHECKING:
    from configurator.engine.boxes.backend import BoxBackend


class RangeSelectors:
    def __init__(
        self, family: str, domains: Domains, measures: Measures, add_selector: Callable[[Sequence[Constraint]], int]
    ) -> None:
        self._family, self._domains, self._measures, self._add_selector = family, domains, measures, add_selector
        self.range_rules: dict[int, list[RangeRule]] = {}
        self.measure_rules: dict[int, list[Rule]] = {}
        """These two say what each of the solver's selectors stands for besides its tables."""
        self.choices: dict[int, tuple[str, int]] = {}
        """The position in a range that each of these literals chooses."""
        self._backends: dict[frozenset[RangeRule], BoxBackend] = {}
        self.added: dict[Any, int] = {}

    def involved(self, assumed: Sequence[int]) -> list[int]:
        return [
            each
            for each in assumed
            if self.range_rules.get(each) or self.measure_rules.get(each) or each in self.choices
        ]

    def selectors_for(self, assumed: Sequence[int]) -> list[int]:
        """Gives the selectors that must be assumed along with these literals."""
        selectors = self._for_measures(assumed)
        assumed = [*assumed, *selectors]
        if any(self.range_rules.get(each) for each in assumed):
            backend, chosen = self._backend(assumed), frozenset(map(self.choices.get, assumed))
            selectors.append(self._selector(backend, lambda: backend.tables))
            selectors.append(self._selector((backend, chosen), lambda: backend.feasible_cells(self._allowed(assumed))))
        return selectors

    def _for_measures(self, assumed: Sequence[int]) -> list[int]:
        rules = list(dict.fromkeys(rule for each in assumed for rule in self.measure_rules.get(each, ())))
        if not rules:
            return []
        return [self._selector(frozenset(rules), lambda: self._measures.constraints_for(rules, self._domains))]

    def _selector(self, key: Any, tables: Callable[[], Sequence[Constraint]]) -> int:
        if key not in self.added:
            self.added[key] = self._add_selector(tables())
        return self.added[key]

    def _backend(self, assumed: Sequence[int]) -> "BoxBackend":
        from configurator.engine.boxes.backend import BoxBackend

        rules = list(dict.fromkeys(rule for each in assumed for rule in self.range_rules.get(each, ())))
        if frozenset(rules) not in self._backends:
            solver, prefix = partial(solver_for, self._family, []), f"#subset {len(self._backends)}."
            self._backends[frozenset(rules)] = BoxBackend(self._family, self._domains, rules, solver, prefix)
        return self._backends[frozenset(rules)]

    def _allowed(self, assumed: Sequence[int]) -> dict[str, Any]:
        return {name: Runs.between(at, at) for name, at in filter(None, map(self.choices.get, assumed))}

    def completed(self, assumed: Sequence[int], listed: Positions) -> Positions:
        """Adds positions in the ranges to a solution for the other options."""
        if not ranges_in(self._domains):
            return listed
        masks = {name: np.arange(len(self._domains[name])) == at for name, at in listed.items()}
        found = self._backend([*assumed, *self._for_measures(assumed)]).one(masks | self._allowed(assumed))
        assert found
        return found
