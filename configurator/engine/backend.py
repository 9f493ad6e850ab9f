"""The interface of a backend: the join tree and the SAT solver answer the same questions through it.

A backend knows nothing of options. Its variables have names, and a value is a position in the variable's domain.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from configurator.engine.relations import Array, Relation, present
from configurator.engine.runs import LinearCosts, Runs

Allowed = Mapping[str, Any]
"""For some variables, a truth for each value: whether it may be taken. For a long range, the `Runs` that may."""
Positions = dict[str, int]


def restrict_costs(allowed: Allowed, costs: Mapping[str, Any]) -> dict[str, Any]:
    """Gives the costs, with an infinite one for each value that is not allowed."""
    found = dict(costs)
    for name, own in allowed.items():
        if isinstance(own, Runs):
            found[name] = costs[name].within(own) if name in costs else LinearCosts.level(own)
        else:
            found[name] = np.where(own, costs.get(name, 0.0), np.inf)
    return found


def size_of(open_values: bytes | Runs) -> int:
    return open_values.size if isinstance(open_values, Runs) else open_values.count(1)


def shares_of(
    allowed: Allowed, open_values: Mapping[str, Any], sizes: Mapping[str, int], most: int
) -> list[Allowed] | None:
    """Divides a set of solutions, in their order, by the first variable that still has several values, if one has."""
    for name, own in open_values.items():
        if (count := min(most, size_of(own))) == 0:
            return []
        if count > 1 and isinstance(own, Runs):
            return [{**allowed, name: share} for share in own.shares(count)]
        if count > 1:
            shares = np.array_split(np.flatnonzero(list(own)), count)
            return [{**allowed, name: present(share, sizes[name])} for share in shares]
    return None


class Optimum(Protocol):
    """The solution whose values cost least together. Costs are floats, and an infinite one forbids a value."""

    @property
    def costs(self) -> Mapping[str, Any]: ...

    @property
    def cost(self) -> float:
        """The cost is infinite if there is no solution."""

    @property
    def is_proved(self) -> bool:
        """Past a limit, the solution is only a good one."""

    def positions(self) -> Positions: ...

    def with_costs(self, changed: Mapping[str, Array]) -> "Optimum": ...


class Backend(Protocol):
    """All solutions of some tables. Every question is about those that have allowed values only."""

    def is_possible(self, allowed: Allowed) -> bool: ...

    def count(self, allowed: Allowed, weights: Mapping[str, Array] | None = None) -> int:
        """Counts exactly, however many there are. A value of a variable in `allowed` may count several times."""

    def count_if_quick(self, allowed: Allowed) -> int | None:
        """Gives `None` where counting would take long."""

    def count_at_hand(self, allowed: Allowed) -> int | None:
        """Gives `None` where counting needs a search."""

    def open_values(self, allowed: Allowed, names: Sequence[str]) -> dict[str, Any]:
        """Gives each variable `Runs`, or a byte per value that is 1 if some solution has it, up to the last 1."""

    def alternatives(self, allowed: Allowed, chosen: Allowed) -> dict[str, Any]:
        """Gives for each chosen variable the values that go with all the other choices."""

    def one(self, allowed: Allowed) -> Positions | None:
        """Gives some solution, and always the same one."""

    def cheapest(self, costs: Mapping[str, Array]) -> Optimum | None:
        """Gives the solution of least cost, or `None` if there is no solution."""

    def blocks(self, allowed: Allowed, size: int) -> Iterator[Relation]:
        """Yields all solutions in the order of their variables and values, at most `size` at a time."""

    def combinations(self, allowed: Allowed, names: Collection[str]) -> Relation:
        """Projects the solutions onto the named variables. May raise `TooLarge`."""


class FoundOptimum(NamedTuple):
    """Implements `Optimum` for a backend that starts afresh whenever a cost changes."""

    backend: Backend
    costs: Mapping[str, Any]
    cost: float
    solution: Positions
    is_proved: bool = True

    def positions(self) -> Positions:
        return self.solution

    def with_costs(self, changed: Mapping[str, Any]) -> Optimum:
        costs = {**self.costs, **changed}
        return self.backend.cheapest(costs) or FoundOptimum(self.backend, costs, np.inf, {})
