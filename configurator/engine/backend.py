"""The interface of a backend: the join tree and the SAT solver answer the same questions through it.

A backend knows nothing of options. Its variables have names, and a value is a position in the variable's domain.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Protocol

import numpy as np

from configurator.engine.relations import Array, Relation

Allowed = Mapping[str, Array]
"""For some variables, a truth for each value: whether it may be taken."""
Positions = dict[str, int]


def restrict_costs(allowed: Allowed, costs: Mapping[str, Array]) -> dict[str, Array]:
    """Gives the costs, with an infinite one for each value that is not allowed."""
    return {**costs, **{name: np.where(mask, costs.get(name, 0.0), np.inf) for name, mask in allowed.items()}}


class Optimum(Protocol):
    """The solution whose values cost least together. Costs are floats, and an infinite one forbids a value."""

    @property
    def costs(self) -> Mapping[str, Array]: ...

    @property
    def cost(self) -> float:
        """The cost is infinite if there is no solution."""

    def positions(self) -> Positions: ...

    def with_costs(self, changed: Mapping[str, Array]) -> "Optimum": ...


class Backend(Protocol):
    """All solutions of some tables. Every question is about those that have allowed values only."""

    def is_possible(self, allowed: Allowed) -> bool: ...

    def count(self, allowed: Allowed) -> int:
        """Counts exactly, however many there are."""

    def count_if_quick(self, allowed: Allowed) -> int | None:
        """Gives `None` where counting would take long."""

    def count_at_hand(self, allowed: Allowed) -> int | None:
        """Gives `None` where counting needs a search."""

    def open_values(self, allowed: Allowed, names: Sequence[str]) -> dict[str, bytes]:
        """Gives each variable a byte per value, which is 1 if some solution has it. Trailing 0s may be left out."""

    def alternatives(self, allowed: Allowed, chosen: Allowed) -> dict[str, bytes]:
        """Gives for each chosen variable the values that go with all the other choices."""

    def one(self, allowed: Allowed) -> Positions | None:
        """Gives some solution, and always the same one."""

    def cheapest(self, costs: Mapping[str, Array]) -> Optimum | None:
        """Gives the solution of least cost, or `None` if there is no solution."""

    def blocks(self, allowed: Allowed, size: int) -> Iterator[Relation]:
        """Yields all solutions in the order of their variables and values, at most `size` at a time."""

    def combinations(self, allowed: Allowed, names: Collection[str]) -> Relation:
        """Projects the solutions onto the named variables. May raise `TooLarge`."""
