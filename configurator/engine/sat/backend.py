"""Answers the join tree's questions with a SAT solver, for tables that cannot be joined into a tree."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property
from itertools import islice
from typing import NamedTuple

import numpy as np

from configurator.engine.backend import Allowed, FoundOptimum, Optimum, Positions
from configurator.engine.propagation import BitDomains, Network, Propagator, members
from configurator.engine.relations import Array, Relation, RuleTable, TooLarge, from_rows, sizes_in
from configurator.engine.sat import model_counting
from configurator.engine.sat.cnf import Cnf
from configurator.engine.sat.maxsat import cheapest_assignment
from configurator.engine.sat.solver import Assignment, LimitReached, SatSolver
from configurator.errors import TooHardError, UncountableError
from configurator.memo import Memo

_LISTED_AT_A_TIME = 100
_SHARE_FOR_A_QUICK_COUNT = 20
_COUNTS_REMEMBERED = 1000


class _SearchNode(NamedTuple):
    """A part of a listing: the values left, of which those of one variable have just been cut down."""

    left: BitDomains
    cut: int
    assumed: list[int]
    witness: Assignment | None
    """A solution in this part, if one is known."""


class SatBackend:
    def __init__(self, family: str, sizes: Mapping[str, int], tables: Sequence[RuleTable], culprits: list[str]) -> None:
        """`culprits` are the rules to name if a question passes a limit."""
        self._family, self._culprits = family, culprits
        self._sizes, self._tables = sizes, tables
        self._counts: Memo[tuple[object, ...], int | None] = Memo(_COUNTS_REMEMBERED)
        self._component_cache: model_counting.ComponentCache = {}
        """Most of them turn up again under any choices."""

    @cached_property
    def _sat(self) -> SatSolver:
        cnf = Cnf({**self._sizes, **sizes_in(self._tables, self._sizes)})
        always = cnf.new_literal()
        cnf.clauses.append([always])
        for _, table in self._tables:
            cnf.add_table(table, always)
        return SatSolver(cnf)

    @cached_property
    def _network(self) -> Network:
        return Network(self._sizes, self._tables)

    def _literals(self, name: str) -> list[int]:
        return self._sat.cnf.literals[name]

    def _assuming(self, allowed: Allowed) -> list[int]:
        return [-self._literals(name)[at] for name, mask in allowed.items() for at in np.flatnonzero(~mask).tolist()]

    def _positions(self, solution: Assignment) -> Positions:
        return {name: solution.position(self._literals(name)) for name in self._sizes}

    @contextmanager
    def _within_limits(self) -> Iterator[None]:
        try:
            yield
        except LimitReached:
            raise TooHardError(self._family, self._culprits) from None

    # Counting

    def count(self, allowed: Allowed, weights: Mapping[str, Array] | None = None) -> int:
        if weights:
            (name, own), *others = weights.items()
            distinct = set(own[allowed[name]].tolist())
            return sum(int(each) * self.count({**allowed, name: own == each}, dict(others)) for each in distinct)
        found = self._counted(allowed, model_counting.MAX_STEPS)
        if found is None:
            raise UncountableError(self._family, self._culprits)
        return found

    def count_if_quick(self, allowed: Allowed) -> int | None:
        """Where the whole cannot be counted, each further try is kept short."""
        whole = self._counted({}, model_counting.MAX_STEPS)
        if not allowed:
            return whole
        share = _SHARE_FOR_A_QUICK_COUNT if whole is None else 1
        return self._counted(allowed, model_counting.MAX_STEPS // share)

    def count_at_hand(self, allowed: Allowed) -> int | None:
        return None

    def _counted(self, allowed: Allowed, max_steps: int) -> int | None:
        key = max_steps, *sorted((name, mask.tobytes()) for name, mask in allowed.items())
        with suppress(KeyError):
            return self._counts[key]
        parts = self._component_cache.copy()
        try:
            found = model_counting.count(self._network, allowed, max_steps, parts) if self.is_possible(allowed) else 0
        except (model_counting.TooManySteps, TooHardError):
            found = None
        if found and not allowed:
            self._component_cache = parts
        return self._counts.keep(key, found)

    # Open values

    def is_possible(self, allowed: Allowed) -> bool:
        with self._within_limits():
            return self._sat.unsat_core(self._assuming(allowed)) is None

    def open_values(self, allowed: Allowed, names: Sequence[str]) -> dict[str, bytes]:
        if not names or not self.is_possible(allowed):
            return dict.fromkeys(names, b"")
        literals = np.array([literal for name in names for literal in self._literals(name)])
        is_open = np.zeros(len(literals), bool)
        assumed = self._assuming(allowed)
        with self._within_limits():
            for at, literal in enumerate(literals.tolist()):
                # Each solution ticks off a value of every variable.
                if not is_open[at] and (solution := self._sat.solve([*assumed, literal])):
                    is_open |= solution.truths(literals)
        found = set(literals[is_open].tolist())
        return {name: bytes([literal in found for literal in self._literals(name)]) for name in names}

    def alternatives(self, allowed: Allowed, chosen: Allowed) -> dict[str, bytes]:
        found: dict[str, bytes] = {}
        for name in chosen:
            others = {other: mask for other, mask in chosen.items() if other != name}
            found |= self.open_values({**allowed, **others}, [name])
        return found

    # The nearest solution

    def one(self, allowed: Allowed) -> Positions | None:
        with self._within_limits():
            solution = self._sat.lexicographic_first(self._assuming(allowed), map(self._literals, self._sizes))
        return self._positions(solution) if solution else None

    def cheapest(self, costs: Mapping[str, Array]) -> Optimum | None:
        allowed = {name: np.isfinite(own) for name, own in costs.items()}
        if not self.is_possible(allowed):
            return None
        assumed = self._assuming(allowed)
        is_proved = True
        try:
            solution = cheapest_assignment(self._sat.cnf, assumed, {name: own.tolist() for name, own in costs.items()})
        except LimitReached:
            solution, is_proved = self._cheap_one_by_one(assumed, costs), False
        positions = self._positions(solution)
        cost = sum(float(own[positions[name]]) for name, own in costs.items())
        return FoundOptimum(self, costs, cost, positions, is_proved)

    def _cheap_one_by_one(self, assumed: list[int], costs: Mapping[str, Array]) -> Assignment:
        """Each variable in turn gets the cheapest value that is left for it, that with most at stake first."""

        def stake(name: str) -> float:
            return float(np.ptp(costs[name][np.isfinite(costs[name])]))

        def cheapest_first(name: str) -> list[int]:
            return [self._literals(name)[at] for at in np.argsort(costs[name], kind="stable").tolist()]

        preferences = [*map(cheapest_first, sorted(costs, key=stake, reverse=True)), *map(self._literals, self._sizes)]
        with self._within_limits():
            solution = self._sat.lexicographic_first(assumed, preferences)
        assert solution
        return solution

    # Listing

    def blocks(self, allowed: Allowed, size: int) -> Iterator[Relation]:
        found = self._in_order(allowed)
        with self._within_limits():
            while rows := list(islice(found, min(size, _LISTED_AT_A_TIME))):
                yield from_rows(list(self._sizes), rows)

    def combinations(self, allowed: Allowed, names: Collection[str]) -> Relation:
        raise TooLarge

    def _in_order(self, allowed: Allowed) -> Iterator[list[int]]:
        """The tables rule out most values. The solver says whether anything lies behind each of the others."""
        propagator = Propagator(self._network)
        start = propagator.start(allowed)
        waiting = [_SearchNode(start, 0, self._assuming(allowed), None)] if start else []
        names = list(self._sizes)
        while waiting:
            left, cut, assumed, witness = waiting.pop()
            witness = witness or self._sat.solve(assumed)
            if witness is None:
                continue
            propagator.narrow(left, [cut])
            undecided = next((at for at in range(cut, len(names)) if left[at].bit_count() > 1), None)
            if undecided is None:
                yield [values.bit_length() - 1 for values in left[: len(names)]]
                continue
            first = next(members(left[undecided]))
            literal = self._literals(names[undecided])[first]
            for values, taken in ((left[undecided] - (1 << first), -literal), (1 << first, literal)):
                narrower = [*left[:undecided], values, *left[undecided + 1 :]]
                waiting.append(
                    _SearchNode(narrower, undecided, [*assumed, taken], witness if witness.has(taken) else None)
                )
