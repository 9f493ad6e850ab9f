"""An incremental SAT solver with assumptions, which keeps what it learns from one question to the next.

Which assignment or core it finds depends on the library, and on what it was asked before. Whether there is one does
not, so every answer that a user sees is made to rest on that alone.
"""

from collections.abc import Iterable, Sequence
from threading import RLock

import numpy as np

from configurator.engine.relations import Array
from configurator.engine.sat import bindings
from configurator.engine.sat.cnf import Cnf

MAX_CONFLICTS = 100_000
"""The limit for one question. The industrial models take a few hundred at most."""
_CONFLICTS_AT_A_TIME = 1000
"""Python sees Ctrl-C only between calls of the library, so a long search is cut into short ones."""


class LimitReached(Exception):
    """The search was given up at its limit."""


class Assignment:
    """A satisfying assignment of the variables that a `Cnf` was made with."""

    def __init__(self, truths: Sequence[bool]) -> None:
        self._truths = truths

    def has(self, literal: int) -> bool:
        return self._truths[abs(literal)] == (literal > 0)

    def position(self, literals: Sequence[int]) -> int:
        """Gives the position of the first literal that is true."""
        return next(at for at, literal in enumerate(literals) if self.has(literal))

    def truths(self, literals: Array) -> Array:
        numbers = np.abs(literals)
        truths = np.frombuffer(bytes(self._truths[1 : numbers.max() + 1]), bool)
        return np.asarray(truths[numbers - 1] == (literals > 0))


class SatSolver:
    """Threads may share a solver. It takes in the clauses that were added since its last question."""

    def __init__(self, cnf: Cnf, conflicts_in_all: int | None = None) -> None:
        """`conflicts_in_all` limits all its questions together. Without it, each has `MAX_CONFLICTS`."""
        self.cnf = cnf
        self.lock = RLock()
        self._binding = bindings.new_binding()
        self._loaded = 0, 0
        self._conflicts_left = conflicts_in_all

    def unsat_core(self, assumptions: list[int]) -> list[int] | None:
        """Gives some of these literals that cannot hold together, or `None` if all can."""
        result = self._search(assumptions, 0)
        return None if result.is_satisfiable else result.core

    def solve(self, assumptions: list[int]) -> Assignment | None:
        result = self._search(assumptions, self.cnf.last_primary)
        return Assignment(result.truths) if result.is_satisfiable else None

    def lexicographic_first(self, assumptions: list[int], preferences: Iterable[Sequence[int]]) -> Assignment | None:
        """Gives the assignment with the earliest literal that it can have of each of these lists, taken in turn."""
        best = self.solve(assumptions)
        if best is None:
            return None
        assumptions = list(assumptions)
        for literals in preferences:
            for literal in literals:
                if better := best if best.has(literal) else self.solve([*assumptions, literal]):
                    best = better
                    assumptions.append(literal)
                    break
        return best

    def _search(self, assumptions: list[int], last_wanted: int) -> bindings.SolveResult:
        with self.lock:
            self._load_new_clauses()
            left = MAX_CONFLICTS if self._conflicts_left is None else self._conflicts_left
            while left > 0:
                if result := self._binding.solve(assumptions, min(left, _CONFLICTS_AT_A_TIME), last_wanted):
                    return result
                left -= _CONFLICTS_AT_A_TIME
                if self._conflicts_left is not None:
                    self._conflicts_left = left
        raise LimitReached

    def _load_new_clauses(self) -> None:
        size = len(self.cnf.clauses), self.cnf.variable_count
        if size != self._loaded:
            self._binding.add(self.cnf.clauses[self._loaded[0] :], self.cnf.variable_count)
            self._loaded = size
