"""A set of variants that is never written out, and the questions that it answers."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from copy import copy
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from configurator.engine.blocks import Block
from configurator.engine.domains import Domains
from configurator.engine.elimination import Entangled
from configurator.engine.join_tree import Allowed, JoinTree
from configurator.engine.relations import Array, Labelled
from configurator.errors import TooEntangledError
from configurator.model.values import Values

BLOCK_ROWS = 50_000
_BLOCK_CELLS = 1_500_000
_MOST_SHARES = 64

Costs = Mapping[str, Sequence[float]]
"""For some options, what each value of the domain costs. An infinite cost forbids a value."""


class Priced(NamedTuple):
    cost: float
    variant: Values


class _Found(NamedTuple):
    """The cheapest variant under these costs."""

    cost: float
    positions: dict[str, int]
    costs: dict[str, Array]


class Variants:
    def __init__(self, family: str, domains: Domains, tables: Sequence[Labelled]) -> None:
        self.domains = domains
        """The values of each option, in their order, whether a variant has them or not."""
        try:
            self._tree = JoinTree({name: len(domain) for name, domain in domains.items()}, tables)
        except Entangled as error:
            raise TooEntangledError(family, error.labels) from None
        self.total = self._tree.total
        self._among: dict[str, Array] = {}

    def among(self, values: Mapping[str, Collection[Any]]) -> "Variants":
        """Those in which each of these options has one of these values. `total` stays that of all."""
        some = copy(self)
        some.positions = self.positions
        some._among = {name: self._mask(name, each) for name, each in values.items()}
        return some

    @cached_property
    def positions(self) -> dict[str, dict[Any, int]]:
        """Where each value stands in its domain."""
        return {name: {value: at for at, value in enumerate(domain)} for name, domain in self.domains.items()}

    # Counting

    def count(self, choices: Values) -> int:
        return self._tree.count(self._allowing(choices))

    def count_among(self, values: Mapping[str, Collection[Any]]) -> int:
        """The variants in which each of these options has one of these values."""
        return self._tree.count({name: self._mask(name, each) for name, each in values.items()})

    # Open values

    def is_possible(self, choices: Values) -> bool:
        return self._tree.rows(self._allowing(choices)) is not None

    def open_values(self, choices: Values, names: Iterable[str] | None = None) -> dict[str, list[Any]]:
        """The values that lead to a variant."""
        rows = self._tree.rows(self._allowing(choices))
        masks = self._tree.open_values(rows, self.domains if names is None else names)
        return {name: [self.domains[name][at] for at in mask.nonzero()[0].tolist()] for name, mask in masks.items()}

    # The nearest variants

    def one(self, choices: Values) -> Values | None:
        """Any one variant with these choices."""
        return self.cheapest(choices, {})

    def cheapest(self, choices: Values, costs: Costs) -> Values | None:
        allowed = {name: np.where(mask, costs.get(name, 0.0), np.inf) for name, mask in self._allowing(choices).items()}
        found = self._cheapest({name: np.asarray(each) for name, each in costs.items()} | allowed)
        return self._values(found.positions) if found else None

    def nearest(self, costs: Costs, start: Values, most: int) -> Iterator[Priced]:
        """The cheapest variants. Each undoes a change of every better one, so none is a better one with extras."""
        first = self._cheapest({name: np.asarray(each) for name, each in costs.items()})
        waiting = [first] if first else []
        for turn in range(1, most + 1):
            if not waiting:
                return
            waiting.sort(key=lambda found: -found.cost)
            best = waiting.pop()
            variant = self._values(best.positions)
            yield Priced(best.cost, variant)
            if turn < most:
                options = [name for name in variant if name in start and len(self.domains[name]) > 1]
                changed = [name for name in options if variant[name] != start[name]]
                waiting += self._runners_up(best, changed)

    def _runners_up(self, best: _Found, changed: list[str]) -> Iterator[_Found]:
        """For each change in turn, the cheapest variant that lacks it but has those before it."""
        costs = best.costs
        for name in changed:
            is_taken = np.arange(len(costs[name])) == best.positions[name]
            if found := self._cheapest(costs | {name: np.where(is_taken, np.inf, costs[name])}):
                yield found
            costs = costs | {name: np.where(is_taken, costs[name], np.inf)}

    def _cheapest(self, costs: dict[str, Array]) -> _Found | None:
        found = self._tree.cheapest(costs)
        return _Found(*found, costs) if found else None

    # Listing

    def blocks(self, choices: Values, size: int = BLOCK_ROWS) -> Iterator[Block]:
        """All variants in the order of their options and values, at most `size` at a time."""
        names = list(self.domains)
        size = max(1, min(size, _BLOCK_CELLS // len(names)))
        waiting: list[Allowed] = [self._allowing(choices)]
        while waiting:
            allowed = waiting.pop()
            rows = self._tree.rows(allowed)
            if rows is None:
                continue
            count = self._tree.count(allowed)
            if count <= size:
                yield Block(self._tree.solutions(rows, names), self.domains)
            else:
                blocks_needed = (count + size - 1) // size
                waiting += reversed(_shares(allowed, self._tree.open_values(rows, names), blocks_needed))

    def combinations(self, names: Collection[str], choices: Values) -> Block:
        """The values that these options take together, in no order."""
        rows = self._tree.rows(self._allowing(choices))
        nothing = {name: np.zeros(0, int) for name in names}
        return Block(nothing if rows is None else self._tree.combinations(rows, names), self.domains)

    def each(self, choices: Values, size: int = BLOCK_ROWS) -> Iterator[Values]:
        """`size` says how many are worked out ahead."""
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


def _shares(allowed: Allowed, open_values: Mapping[str, Array], wanted: int) -> list[Allowed]:
    """Divides a set of variants by the first option that still has several values."""
    name, mask = next((name, mask) for name, mask in open_values.items() if mask.sum() > 1)
    positions = np.flatnonzero(mask)
    shares = np.array_split(positions, min(wanted, len(positions), _MOST_SHARES))
    return [{**allowed, name: np.isin(np.arange(len(mask)), share)} for share in shares]
