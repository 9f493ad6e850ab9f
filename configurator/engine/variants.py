"""A set of variants that is never written out, and the questions that it answers."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from copy import copy
from functools import cached_property
from itertools import compress
from math import prod
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from configurator.engine.backend import Backend, Optimum, restrict_costs
from configurator.engine.blocks import Block
from configurator.engine.domains import Domains, positions_in
from configurator.engine.jointree.backend import JoinTree
from configurator.engine.jointree.elimination import Entangled
from configurator.engine.relations import Array, RuleTable, TooLarge
from configurator.model.values import Values

BLOCK_ROWS = 50_000
_BLOCK_CELLS = 1_500_000

Costs = Mapping[str, Sequence[float]]
"""For some options, what each value of the domain costs. An infinite cost forbids a value."""


class CostedVariant(NamedTuple):
    cost: float
    variant: Values


class Variants:
    def __init__(
        self, family: str, domains: Domains, tables: Sequence[RuleTable], culprits: Sequence[str] = ()
    ) -> None:
        """With `culprits`, these rules are known to keep the tables from being joined into a tree."""
        self.domains = domains
        """The values of each option, in their order, whether a variant has them or not."""
        self.culprits = list(culprits)
        self._backend = self._choose_backend(family, {name: len(domain) for name, domain in domains.items()}, tables)
        self._among: dict[str, Array] = {}

    def _choose_backend(self, family: str, sizes: dict[str, int], tables: Sequence[RuleTable]) -> Backend:
        if not self.culprits:
            try:
                return JoinTree(sizes, tables)
            except Entangled as error:
                self.culprits = error.labels
        # Most families never need it, and it takes a while to load.
        from configurator.engine.sat.backend import SatBackend

        return SatBackend(family, sizes, tables, self.culprits)

    def among(self, values: Mapping[str, Collection[Any]]) -> "Variants":
        """Keeps the variants in which each of these options has one of these values. `total` stays unchanged."""
        some = copy(self)
        some.positions = self.positions
        some._among = {name: self._mask(name, each) for name, each in values.items()}
        return some

    @cached_property
    def positions(self) -> dict[str, dict[Any, int]]:
        return positions_in(self.domains)

    # Counting

    @cached_property
    def total(self) -> int:
        return self._backend.count({})

    def count(self, choices: Values) -> int:
        """Raises `UncountableError` past the limits."""
        return self._backend.count(self._allowing(choices))

    def count_if_quick(self, choices: Values) -> int | None:
        """Gives `None` where counting would take long."""
        return self._backend.count_if_quick(self._allowing(choices))

    def count_at_hand(self, choices: Values) -> int | None:
        """Gives `None` where counting needs a search."""
        return self._backend.count_at_hand(self._allowing(choices))

    # Open values

    def is_possible(self, choices: Values) -> bool:
        return self._backend.is_possible(self._allowing(choices))

    def open_values(self, choices: Values, names: Iterable[str] | None = None) -> dict[str, list[Any]]:
        """Gives the values of each option that some variant with these choices has."""
        asked = list(self.domains if names is None else names)
        return self._as_values(self._backend.open_values(self._allowing(choices), asked))

    def alternatives(self, choices: Values) -> dict[str, list[Any]]:
        """Gives for each chosen option the values that lead to a variant with all the other choices."""
        chosen = {name: self._mask(name, [value]) for name, value in choices.items()}
        return self._as_values(self._backend.alternatives(self._among, chosen))

    def _as_values(self, masks: Mapping[str, bytes]) -> dict[str, list[Any]]:
        return {name: [*compress(self.domains[name], mask)] for name, mask in masks.items()}

    # The nearest variants

    def one(self, choices: Values) -> Values | None:
        """Gives some variant with these choices, and always the same one."""
        positions = self._backend.one(self._allowing(choices))
        return self._values(positions) if positions else None

    def cheapest(self, choices: Values, costs: Costs) -> Values | None:
        found = self._backend.cheapest(restrict_costs(self._allowing(choices), _as_floats(costs)))
        return self._values(found.positions()) if found else None

    def nearest(self, costs: Costs, start: Values, most: int) -> Iterator[CostedVariant]:
        """Yields the cheapest variants in order, by Lawler's k-best method.

        Each undoes a change of every better one, so none is merely a better one with further changes.
        """
        first = self._backend.cheapest(_as_floats(costs))
        waiting = [first] if first else []
        options = [name for name, domain in self.domains.items() if name in start and len(domain) > 1]
        for turn in range(1, most + 1):
            if not waiting:
                return
            waiting.sort(key=attrgetter("cost"), reverse=True)
            best = waiting.pop()
            positions = best.positions()
            variant = self._values(positions)
            yield CostedVariant(best.cost, variant)
            if turn < most:
                waiting += _runners_up(
                    best, {name: positions[name] for name in options if variant[name] != start[name]}
                )

    # Listing

    def blocks(self, choices: Values, size: int = BLOCK_ROWS) -> Iterator[Block]:
        """Yields all variants in the order of their options and values, at most `size` at a time."""
        size = max(1, min(size, _BLOCK_CELLS // len(self.domains)))
        return (Block(rows, self.domains) for rows in self._backend.blocks(self._allowing(choices), size))

    def combinations(self, names: Collection[str], choices: Values, most: int) -> Block | None:
        """Projects the variants onto these options, in no order. Gives `None` if there may be more than `most`."""
        conceivable = prod(len(self.domains[name]) for name in names if name not in choices)
        if min(conceivable, self.count_at_hand(choices) or conceivable) > most:
            return None
        try:
            return Block(self._backend.combinations(self._allowing(choices), names), self.domains)
        except TooLarge:
            return None

    def each(self, choices: Values, size: int = BLOCK_ROWS) -> Iterator[Values]:
        """Yields the variants one by one, and works out `size` of them ahead."""
        for block in self.blocks(choices, size):
            yield from block.variants()

    def _allowing(self, choices: Values) -> dict[str, Array]:
        return self._among | {name: self._mask(name, [value]) for name, value in choices.items()}

    def _mask(self, name: str, values: Iterable[Any]) -> Array:
        mask = np.zeros(len(self.domains[name]), bool)
        positions = self.positions[name]
        for value in values:
            if value in positions:
                mask[positions[value]] = True
        return mask

    def _values(self, positions: Mapping[str, int]) -> Values:
        return {name: self.domains[name][at] for name, at in positions.items()}


def _as_floats(costs: Costs) -> dict[str, Array]:
    return {name: np.asarray(each, float) for name, each in costs.items()}


def _runners_up(best: Optimum, changes: Mapping[str, int]) -> Iterator[Optimum]:
    """Yields for each change the cheapest variant that lacks it but has those before it."""
    with_earlier_changes: dict[str, Array] = {}
    for name, position in changes.items():
        own = best.costs[name]
        without = own.copy()
        without[position] = np.inf
        found = best.with_costs(with_earlier_changes | {name: without})
        if found.cost != np.inf:
            yield found
        with_earlier_changes[name] = np.where(np.arange(len(own)) == position, own, np.inf)
