"""What the engine asks of a solver. Variables have names, and their values are positions."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Protocol

import numpy as np

from configurator.engine.relations import Array, Relation

Allowed = Mapping[str, Array]
"""For some variables, a truth for each value: whether it may be taken."""
Positions = dict[str, int]


def kept_to(allowed: Allowed, costs: Mapping[str, Array]) -> dict[str, Array]:
    """The costs, with an infinite one for each value that is not allowed."""
    return {**costs, **{name: np.where(mask, costs.get(name, 0.0), np.inf) for name, mask in allowed.items()}}


class Cheapest(Protocol):
    """The solution whose values cost least together. Costs are floats, and an infinite one forbids a value."""

    @property
    def costs(self) -> Mapping[str, Array]: ...

    @property
    def cost(self) -> float:
        """Infinite if there is no solution."""

    def positions(self) -> Positions: ...

    def with_costs(self, changed: Mapping[str, Array]) -> "Cheapest": ...


class Solutions(Protocol):
    """All solutions of some tables. Every question is about those that have allowed values only."""

    def is_possible(self, allowed: Allowed) -> bool: ...

    def count(self, allowed: Allowed) -> int:
        """Exact, however large."""

    def count_if_quick(self, allowed: Allowed) -> int | None:
        """For an answer that is of use without its count."""

    def count_at_hand(self, allowed: Allowed) -> int | None:
        """For an answer that should not wait for it at all."""

    def open_values(self, allowed: Allowed, names: Sequence[str]) -> dict[str, bytes]:
        """For each of these variables a byte a value: 1 if some solution has it. Closing 0s may be left out."""

    def alternatives(self, allowed: Allowed, chosen: Allowed) -> dict[str, bytes]:
        """For each variable with a choice, the values that go with all the other choices."""

    def one(self, allowed: Allowed) -> Positions | None:
        """Any, but always the same."""

    def cheapest(self, costs: Mapping[str, Array]) -> Cheapest | None:
        """`None` if there is no solution."""

    def blocks(self, allowed: Allowed, size: int) -> Iterator[Relation]:
        """All of them in the order of their variables and values, at most `size` at a time."""

    def combinations(self, allowed: Allowed, names: Collection[str]) -> Relation:
        """Those that the named variables take, each once. May raise `TooLarge`."""
