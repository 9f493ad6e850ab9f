"""A set of variants that is never written out, and the questions that it answers."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from copy import copy
from functools import cached_property, partial
from itertools import compress
from math import prod
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from configurator.engine.backend import Backend, Optimum, restrict_costs
from configurator.engine.blocks import Block
from configurator.engine.boxes.range_rules import Constraint, tables_among
from configurator.engine.domains import Domains, RangeValues, positions_in, ranges_in
from configurator.engine.jointree.backend import JoinTree
from configurator.engine.jointree.elimination import Entangled
from configurator.engine.relations import Array, RuleTable, TooLarge
from configurator.engine.runs import LinearCosts, Runs
from configurator.model.values import Values

BLOCK_ROWS = 50_000
_BLOCK_CELLS = 1_500_000

OptionCosts = Sequence[float] | Mapping[int, float]
"""What each value of a domain costs, or each of its `key_positions`. An infinite cost forbids a value."""
Costs = Mapping[str, OptionCosts]


class CostedVariant(NamedTuple):
    cost: float
    variant: Values


def solver_for(family: str, culprits: list[str], sizes: Mapping[str, int], tables: Sequence[RuleTable]) -> Backend:
    """`culprits` are the rules that keep the tables from being joined into a tree. They are added if found here."""
    if not culprits:
        try:
            return JoinTree(sizes, tables)
        except Entangled as error:
            culprits += error.labels
    # Most families never need it, and it takes a while to load.
    from configurator.engine.sat.backend import SatBackend

    return SatBackend(family, sizes, tables, culprits)


class Variants:
    def __init__(
        self,
        family: str,
        domains: Domains,
        constraints: Sequence[Constraint],
        culprits: Sequence[str] = (),
        box_limit: int | None = None,
    ) -> None:
        """With `culprits`, these rules are known to keep the tables from being joined into a tree."""
        self.family, self.constraints = family, constraints
        self.domains = domains
        """The values of each option, in their order, whether a variant has them or not."""
        self.culprits = list(culprits)
        self._ranges = ranges_in(domains)
        self._among: dict[str, Any] = {}
        solver = partial(solver_for, family, self.culprits)
        if self._ranges:
            from configurator.engine.boxes.backend import BoxBackend

            self.backend: Backend = BoxBackend(family, domains, constraints, solver, limit=box_limit)
        else:
            self.backend = solver({name: len(domain) for name, domain in domains.items()}, tables_among(constraints))

    def among(self, values: Mapping[str, Collection[Any]]) -> "Variants":
        """Keeps the variants in which each of these options has one of these values. `total` stays unchanged."""
        some = copy(self)
        some.positions = self.positions
        some._among = {name: self._mask(name, each) for name, each in values.items()}
        return some

    @cached_property
    def positions(self) -> dict[str, Any]:
        return positions_in(self.domains)

    # Counting

    @cached_property
    def total(self) -> int:
        return self.backend.count({})

    def count(self, choices: Values) -> int:
        """Raises `UncountableError` past the limits."""
        return self.backend.count(self.allowing(choices))

    def count_if_quick(self, choices: Values) -> int | None:
        """Gives `None` where counting would take long."""
        return self.backend.count_if_quick(self.allowing(choices))

    def count_at_hand(self, choices: Values) -> int | None:
        """Gives `None` where counting needs a search."""
        return self.backend.count_at_hand(self.allowing(choices))

    # Open values

    def is_possible(self, choices: Values) -> bool:
        return self.backend.is_possible(self.allowing(choices))

    def open_values(self, choices: Values, names: Iterable[str] | None = None) -> dict[str, Sequence[Any]]:
        """Gives the values of each option that some variant with these choices has."""
        asked = list(self.domains if names is None else names)
        return self._as_values(self.backend.open_values(self.allowing(choices), asked))

    def alternatives(self, choices: Values) -> dict[str, Sequence[Any]]:
        """Gives for each chosen option the values that lead to a variant with all the other choices."""
        chosen = {name: self._mask(name, [value]) for name, value in choices.items()}
        return self._as_values(self.backend.alternatives(self._among, chosen))

    def _as_values(self, masks: Mapping[str, Any]) -> dict[str, Sequence[Any]]:
        return {
            name: RangeValues(self._ranges[name], mask)
            if name in self._ranges
            else [*compress(self.domains[name], mask)]
            for name, mask in masks.items()
        }

    # The nearest variants

    def one(self, choices: Values) -> Values | None:
        """Gives some variant with these choices, and always the same one."""
        positions = self.backend.one(self.allowing(choices))
        return self.values_at(positions) if positions else None

    def cheapest(self, choices: Values, costs: Costs) -> Values | None:
        found = self.backend.cheapest(restrict_costs(self.allowing(choices), self._as_floats(costs)))
        return self.values_at(found.positions()) if found else None

    def nearest(self, costs: Costs, start: Values, most: int) -> Iterator[CostedVariant]:
        """Yields the cheapest variants in order, by Lawler's k-best method.

        Each undoes a change of every better one, so none is merely a better one with further changes.
        """
        first = self.backend.cheapest(self._as_floats(costs))
        waiting = [first] if first else []
        options = [name for name, domain in self.domains.items() if name in start and len(domain) > 1]
        for turn in range(1, most + 1):
            if not waiting:
                return
            waiting.sort(key=attrgetter("cost"), reverse=True)
            best = waiting.pop()
            positions = best.positions()
            variant = self.values_at(positions)
            yield CostedVariant(best.cost, variant)
            if turn < most:
                waiting += _runners_up(
                    best, {name: positions[name] for name in options if variant[name] != start[name]}
                )

    # Listing

    def blocks(self, choices: Values, size: int = BLOCK_ROWS) -> Iterator[Block]:
        """Yields all variants in the order of their options and values, at most `size` at a time."""
        size = max(1, min(size, _BLOCK_CELLS // len(self.domains)))
        return (Block(rows, self.domains) for rows in self.backend.blocks(self.allowing(choices), size))

    def combinations(self, names: Collection[str], choices: Values, most: int) -> Block | None:
        """Projects the variants onto these options, in no order. Gives `None` if there may be more than `most`."""
        conceivable = prod(len(self.domains[name]) for name in names if name not in choices)
        if conceivable > most and ((count := self.count_at_hand(choices)) is None or count > most):
            return None
        try:
            return Block(self.backend.combinations(self.allowing(choices), names), self.domains)
        except TooLarge:
            return None

    def each(self, choices: Values, size: int = BLOCK_ROWS) -> Iterator[Values]:
        """Yields the variants one by one, and works out `size` of them ahead."""
        for block in self.blocks(choices, size):
            yield from block.variants()

    def allowing(self, choices: Values) -> dict[str, Any]:
        return self._among | {name: self._mask(name, [value]) for name, value in choices.items()}

    def _mask(self, name: str, values: Iterable[Any]) -> Array | Runs:
        if name in self._ranges:
            return self._ranges[name].runs_of(values)
        mask = np.zeros(len(self.domains[name]), bool)
        positions = self.positions[name]
        for value in values:
            if value in positions:
                mask[positions[value]] = True
        return mask

    def values_at(self, positions: Mapping[str, int]) -> Values:
        return {name: self.domains[name][at] for name, at in positions.items()}

    def _as_floats(self, costs: Costs) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for name, own in costs.items():
            if not isinstance(own, Mapping):
                found[name] = np.asarray(own, float)
            else:
                found[name] = LinearCosts.through(own) if name in self._ranges else np.fromiter(own.values(), float)
        return found


def _runners_up(best: Optimum, changes: Mapping[str, int]) -> Iterator[Optimum]:
    """Yields for each change the cheapest variant that lacks it but has those before it."""
    with_earlier_changes: dict[str, Any] = {}
    for name, position in changes.items():
        own = best.costs[name]
        if isinstance(own, LinearCosts):
            without: Any = own.without_side_of(position)
            with_it: Any = own.within(own.allowed - without.allowed)
        else:
            is_it = np.arange(len(own)) == position
            without, with_it = np.where(is_it, np.inf, own), np.where(is_it, own, np.inf)
        found = best.with_costs(with_earlier_changes | {name: without})
        if found.cost != np.inf:
            yield found
        with_earlier_changes[name] = with_it
