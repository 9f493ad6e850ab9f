"""Lists variants with python-constraint's backtracking search, maintaining arc consistency (MAC) after each step.

It is slow, but no rule is too large for it: one that cannot be tabulated is simply evaluated.
"""

from collections.abc import Iterator, Mapping, Sequence
from heapq import heapify, heappop, heappush
from typing import Any

import constraint

from configurator.engine.conditions import Condition
from configurator.engine.domains import Domains
from configurator.engine.propagation import BitTable, Network, Propagator, members
from configurator.engine.relations import RuleTable, TooLarge
from configurator.engine.tabulate.constraints import predicates_of
from configurator.engine.tabulate.tabulation import tabulate
from configurator.memo import Memo

_OUTCOMES_REMEMBERED = 2_000_000


def search(domains: Domains, conditions: Sequence[Condition]) -> Iterator[list[int]]:
    """Yields each variant as the positions of its values."""
    parts: list[RuleTable] = []
    too_large = []
    for at, condition in enumerate(conditions):
        try:
            parts += [RuleTable(condition.name, table) for table in tabulate(condition, domains, f"#part {at}.")]
        except TooLarge:
            too_large.append(condition)
    network = Network({name: len(domain) for name, domain in domains.items()}, parts)
    left = Propagator(network).start({})
    if left is None:
        return
    problem = constraint.Problem(_MaxCardinalitySolver())
    for variable, values in enumerate(left):
        # The search takes values from the end of the list.
        problem.addVariable(variable, sorted(members(values), reverse=True))
    constraints_of: list[list[_TableConstraint]] = [[] for _ in left]
    for table in network.tables:
        part = _TableConstraint(table, constraints_of, _OUTCOMES_REMEMBERED // max(len(parts), 100))
        problem.addConstraint(part, table.variables)
    for test in (test for condition in too_large for test in predicates_of(condition, domains)):
        problem.addConstraint(test.is_passed, [network.numbers[name] for name in test.scope])
    for solution in problem.getSolutionIter():
        yield [solution[at] for at in range(len(domains))]


class _TableConstraint(constraint.Constraint):  # type: ignore[misc]
    """A solved part of a rule. It hides the values that it has no row for, and lets its neighbours do the same."""

    def __init__(self, table: BitTable, constraints_of: list[list["_TableConstraint"]], memory: int) -> None:
        self.table = table
        self._scope = set(table.variables)
        self._constraints_of = constraints_of
        self._lost: Memo[object, Sequence[tuple[int, int]]] = Memo(memory)
        for variable in table.variables:
            constraints_of[variable].append(self)

    def preProcess(self, *_: Any) -> None:
        """Does nothing, since propagation has narrowed the domains before the search."""

    def __call__(
        self, variables: Any, domains: dict[int, Any], assignments: Mapping[int, int], forwardcheck: Any = None
    ) -> bool:
        if assignments.keys() >= self._scope:
            # The last of them had only values left that fit.
            return True
        waiting = {self: None}
        while waiting:
            part, _ = waiting.popitem()
            for variable, kept in part.narrowed(domains, assignments):
                if not kept:
                    return False
                for value in [value for value in domains[variable] if not kept >> value & 1]:
                    domains[variable].hideValue(value)
                waiting |= dict.fromkeys(self._constraints_of[variable])
        return True

    def narrowed(self, domains: dict[int, Any], assignments: Mapping[int, int]) -> Sequence[tuple[int, int]]:
        left = {
            variable: _bits([assignments[variable]] if variable in assignments else domains[variable])
            for variable in self.table.variables
        }
        state = tuple(left.values())
        lost = self._lost.get(state)
        return self._lost.keep(state, self.table.revise(left).narrowed) if lost is None else lost


def _bits(positions: Sequence[int]) -> int:
    return sum([1 << at for at in positions])


class _MaxCardinalitySolver(constraint.OptimizedBacktrackingSolver):  # type: ignore[misc]
    def getSortedVariables(self, domains: dict[int, Any], vconstraints: dict[int, list[Any]]) -> list[int]:
        """Takes next the variable that shares most constraints with the earlier ones, so dead ends show early."""
        ties = dict.fromkeys(domains, 0)

        def rank(variable: int) -> tuple[int, int, int]:
            return -ties[variable], -len(vconstraints[variable]), variable

        waiting = list(map(rank, domains))
        heapify(waiting)
        order: dict[int, None] = {}
        while waiting:
            *_, chosen = heappop(waiting)
            if chosen in order:
                continue
            order[chosen] = None
            for other in (other for _, scope in vconstraints[chosen] for other in scope if other not in order):
                ties[other] += 1
                heappush(waiting, rank(other))
        return list(order)
