"""Answers the questions of a backend where some variables are long ranges.

The other variables stay with the join tree or the SAT solver, which gets one more variable for each region. Its values
are the region's cells, and for each question the region turns them into a mask, into weights or into costs.

For a range, what is allowed or open is given as `Runs`, and costs as `LinearCosts`.
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property, reduce
from math import prod
from typing import Any

import numpy as np

from configurator.engine.backend import Allowed, Backend, FoundOptimum, Optimum, Positions, restrict_costs, shares_of
from configurator.engine.boxes import search
from configurator.engine.boxes.bands import band_column, cut_into_bands
from configurator.engine.boxes.components import components
from configurator.engine.boxes.range_rules import Constraint, RangeRule, range_rules_among, tables_among
from configurator.engine.boxes.regions import Region
from configurator.engine.boxes.search import TooManyBoxes
from configurator.engine.domains import Domains, ranges_in
from configurator.engine.relations import (
    Array,
    Relation,
    RuleTable,
    TooLarge,
    compact,
    height,
    join,
    keys,
    present,
    project,
    take,
)
from configurator.errors import TooEntangledError, TooHardError, UncountableError

MAX_CELLS = 200_000
_FEW_CELLS = 500
_SHARE_FOR_A_QUICK_COUNT = 100
_SHARE_FOR_THE_WHOLE = 3
_MOST_SHARES = 64
_BOXES_AT_HAND = 600_000
_MOST_POINTS = 3_000_000
_BOXES_FOR_A_BLOCK = 100_000

TableSolver = Callable[[Mapping[str, int], Sequence[RuleTable]], Backend]


class BoxBackend:
    """Implements `Backend`."""

    def __init__(
        self,
        family: str,
        domains: Domains,
        constraints: Sequence[Constraint],
        solver: TableSolver,
        prefix: str = "#",
        limit: int | None = None,
    ) -> None:
        """The names of auxiliary variables start with `prefix`. A search may look at `limit` boxes."""
        self._limit = limit or search.MAX_BOXES
        self._family, self._names, self._solver = family, list(domains), solver
        self._axes = ranges_in(domains)
        self._sizes = {name: len(domain) for name, domain in domains.items() if name not in self._axes}
        starts, tables, rules = cut_into_bands(self._axes, range_rules_among(constraints), prefix)
        self._rule_names = [rule.condition.name for rule in rules]
        bands = {name: band_column(prefix, name) for name in self._axes}
        # A table that holds a range has no rows: it stands for a condition that never holds.
        self.tables = [each.renamed(lambda name: bands.get(name, name)) for each in tables_among(constraints)] + tables
        self._regions: list[Region] = []
        cell_tables = []
        for at, (names, own) in enumerate(_connected(list(self._axes), rules)):
            sizes = {bands[name]: len(starts[name]) - 1 for name in names} | {
                rule.column: len(rule.contexts) for rule in own
            }
            cells = self._cells(sizes)
            column = f"{prefix}cell {at}"
            self._regions.append(
                Region(column, own, cells, {name: (starts[name], cells[bands[name]]) for name in names}, self._limit)
            )
            cell_tables.append(
                RuleTable(
                    own[0].condition.name if own else names[0], cells | {column: compact(np.arange(height(cells)))}
                )
            )
        self.tables += cell_tables

    def _cells(self, sizes: Mapping[str, int]) -> Relation:
        """Of very many combinations of bands and contexts, only those are taken that the tables allow."""
        if prod(sizes.values()) > _FEW_CELLS:
            try:
                cells = self._solver(sizes, self.tables).combinations({}, sizes)
                if height(cells) <= MAX_CELLS:
                    return cells if height(cells) else {name: np.zeros(1, int) for name in sizes}
            except TooLarge:
                pass
        if prod(sizes.values()) > MAX_CELLS:
            raise TooEntangledError(self._family, self._rule_names)
        return {
            name: compact(column.ravel()) for name, column in zip(sizes, np.indices(list(sizes.values())), strict=True)
        }

    @cached_property
    def _inner(self) -> Backend:
        return self._solver(self._sizes | {region.column: region.size for region in self._regions}, self.tables)

    @contextmanager
    def _within_limits(self) -> Iterator[None]:
        try:
            yield
        except TooManyBoxes:
            raise TooHardError(self._family, self._rule_names) from None

    def _listed(self, by_name: Mapping[str, Any]) -> dict[str, Any]:
        return {name: each for name, each in by_name.items() if name in self._sizes}

    def _regions_of(self, names: Collection[str]) -> list[Region]:
        return [region for region in self._regions if not set(region.axes).isdisjoint(names)]

    def _open_cells(self, masks: Allowed) -> dict[str, Array]:
        found = self._inner.open_values(masks, [region.column for region in self._regions])
        return {region.column: _as_mask(found[region.column], region.size) for region in self._regions}

    def _with_cells(self, allowed: Allowed, cells: Mapping[str, Array] | None = None) -> dict[str, Array]:
        """Gives the masks for the inner backend, which leave only the cells that have allowed solutions."""
        masks = self._listed(allowed)
        cells = cells or self._open_cells(masks)
        with self._within_limits():
            return masks | {each.column: each.feasible(allowed, cells[each.column]) for each in self._regions}

    def feasible_cells(self, allowed: Allowed) -> list[RuleTable]:
        """Together with `tables`, these hold wherever the ranges have allowed solutions."""
        masks = self._with_cells(allowed, {region.column: np.ones(region.size, bool) for region in self._regions})
        return [RuleTable("", {name: compact(np.flatnonzero(mask))}) for name, mask in masks.items()]

    # Counting

    def _counted(self, allowed: Allowed, limit: int) -> tuple[Allowed, dict[str, Array]] | None:
        masks, weights = self._listed(allowed), {}
        cells = self._open_cells(masks)
        for region in self._regions:
            if (counts := region.counts(allowed, cells[region.column], limit)) is None:
                return None
            masks[region.column], weights[region.column] = counts > 0, counts
        return masks, weights

    def count(self, allowed: Allowed, weights: Mapping[str, Array] | None = None) -> int:
        counted = self._counted(allowed, self._limit)
        if counted is None:
            raise UncountableError(self._family, self._rule_names)
        return self._inner.count(*counted)

    def count_if_quick(self, allowed: Allowed) -> int | None:
        """Where the whole cannot be counted, each further try is kept short."""
        found = self._count_within(allowed, self._limit // _SHARE_FOR_A_QUICK_COUNT)
        if found is None and self._counted({}, self._limit // _SHARE_FOR_THE_WHOLE):
            return self._count_within(allowed, self._limit // _SHARE_FOR_THE_WHOLE)
        return found

    def count_at_hand(self, allowed: Allowed) -> int | None:
        has_a_tree = self._inner.count_at_hand({}) is not None
        return self._count_within(allowed, _BOXES_AT_HAND) if has_a_tree else None

    def _count_within(self, allowed: Allowed, limit: int) -> int | None:
        counted = self._counted(allowed, limit)
        if counted is None or (
            self._inner.count_at_hand({}) is None and self._inner.count_if_quick(counted[0]) is None
        ):
            return None
        return self._inner.count(*counted)

    # Open values

    def is_possible(self, allowed: Allowed) -> bool:
        return self._inner.is_possible(self._with_cells(allowed))

    def open_values(self, allowed: Allowed, names: Sequence[str]) -> dict[str, Any]:
        asked = self._regions_of(names)
        for region in asked:
            region.pave(allowed)
        listed = [name for name in names if name in self._sizes]
        found: dict[str, Any] = self._inner.open_values(
            self._with_cells(allowed), listed + [each.column for each in asked]
        )
        with self._within_limits():
            for region in asked:
                cells = _as_mask(found[region.column], region.size)
                for name in (name for name in region.axes if name in names):
                    is_settled = name in allowed and allowed[name].size == 1
                    found[name] = (
                        allowed[name] if is_settled and cells.any() else region.open_runs(name, allowed, cells)
                    )
        return {name: found[name] for name in names}

    def alternatives(self, allowed: Allowed, chosen: Allowed) -> dict[str, Any]:
        of_ranges = {name: runs for name, runs in chosen.items() if name in self._axes}
        found: dict[str, Any] = {}
        if listed := self._listed(chosen):
            found = self._inner.alternatives(self._with_cells({**allowed, **of_ranges}), listed)
        for name in of_ranges:
            found |= self.open_values({**allowed, **{each: chosen[each] for each in chosen if each != name}}, [name])
        return {name: found[name] for name in chosen}

    # The nearest solution

    def one(self, allowed: Allowed) -> Positions | None:
        found = self.cheapest(restrict_costs(allowed, {}))
        return found.positions() if found else None

    def cheapest(self, costs: Mapping[str, Any]) -> Optimum | None:
        listed = self._listed(costs)
        masks = {name: np.isfinite(own) for name, own in listed.items()}
        if len(self._regions) > 1:
            masks = self._with_cells(masks | {name: costs[name].allowed for name in self._axes if name in costs})
        cells = self._open_cells(masks)
        slack = sum(float(np.ptp(own[masks[name]])) for name, own in listed.items() if masks[name].any())
        with self._within_limits():
            best = {region: region.cheapest(costs, cells[region.column], slack) for region in self._regions}
        found = self._inner.cheapest(listed | {region.column: own.least for region, own in best.items()})
        if found is None:
            return None
        positions = found.positions().copy()
        for region, own in best.items():
            positions |= zip(region.axes, own.point(positions[region.column]), strict=True)
        return FoundOptimum(self, costs, found.cost, {name: positions[name] for name in self._names}, found.is_proved)

    # Listing

    def blocks(self, allowed: Allowed, size: int) -> Iterator[Relation]:
        waiting = [allowed]
        while waiting:
            allowed = waiting.pop()
            count = self._count_within(allowed, _BOXES_FOR_A_BLOCK)
            if count is None and not self.is_possible(allowed):
                continue
            if count is None or count > size:
                wanted = min(count // size + 1, _MOST_SHARES) if count else _MOST_SHARES
                sizes = self._sizes | {name: len(domain) for name, domain in self._axes.items()}
                # A share without solutions costs less than the open runs would.
                left = {name: allowed.get(name, domain.everything) for name, domain in self._axes.items()}
                left |= self.open_values(allowed, list(self._sizes))
                shares = shares_of(allowed, {name: left[name] for name in self._names}, sizes, wanted)
                if shares is not None:
                    waiting += reversed(shares)
                    continue
            if count != 0:
                yield self._all(allowed)

    def _all(self, allowed: Allowed) -> Relation:
        masks = self._with_cells(allowed)
        parts = list(self._inner.blocks(masks, MAX_CELLS))
        rows = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
        cells = self._open_cells(masks)
        with self._within_limits():
            rows = reduce(join, [region.points(allowed, cells[region.column]) for region in self._regions], rows)
        (key,), _ = keys([rows], self._names)
        return take({name: rows[name] for name in self._names}, np.argsort(key))

    def combinations(self, allowed: Allowed, names: Collection[str]) -> Relation:
        rows, asked = self._combinations_of_cells(allowed, names)
        for region in asked:
            cells = present(rows[region.column], region.size)
            counts = region.counts(allowed, cells, _BOXES_AT_HAND)
            if counts is None or counts.sum() > _MOST_POINTS:
                raise TooLarge
            points = region.points(allowed, cells)
            rows = join(rows, project(points, [name for name in points if name in names or name == region.column]))
        return project(rows, list(names))

    def combinations_of_bands(self, names: Collection[str]) -> Relation:
        """Does as `combinations`, but for a range the first position of a band stands for all of it."""
        rows, asked = self._combinations_of_cells({}, names)
        for region in asked:
            rows |= zip(region.axes, region.whole.lows.astype(np.int64)[:, rows[region.column]], strict=True)
        return project(rows, list(names))

    def _combinations_of_cells(self, allowed: Allowed, names: Collection[str]) -> tuple[Relation, list[Region]]:
        asked = self._regions_of(names)
        listed = [name for name in names if name in self._sizes]
        return self._inner.combinations(self._with_cells(allowed), listed + [each.column for each in asked]), asked


def _as_mask(open_values: bytes, size: int) -> Array:
    return np.frombuffer(open_values.ljust(size, b"\0"), bool)


def _connected(axes: list[str], rules: Sequence[RangeRule]) -> Iterator[tuple[list[str], list[RangeRule]]]:
    """Yields the groups of ranges that the rules tie together, each with its rules."""
    for group in components([*([name] for name in axes), *(rule.axes for rule in rules)]):
        yield [name for name in axes if name in group], [rule for rule in rules if not group.isdisjoint(rule.axes)]
