"""python-sat's incremental solver, which keeps what it learns from one question to the next.

Which solution or conflict it finds depends on what it was asked before. Whether there is one does not, so every answer
that a user sees is made to rest on that alone.
"""

from collections.abc import Iterable, Sequence
from threading import RLock

import numpy as np

from configurator.engine.relations import Array
from configurator.engine.sat.cnf import Clauses

MAX_DEAD_ENDS = 100_000
"""For one question. The industrial models take a few hundred at most."""


class TooHard(Exception):
    """The solver has passed its limit."""


class Solution:
    def __init__(self, model: list[int]) -> None:
        self._model = model

    def has(self, literal: int) -> bool:
        return self._model[abs(literal) - 1] == literal

    def position(self, literals: Sequence[int]) -> int:
        """Of a variable's value."""
        return next(at for at, literal in enumerate(literals) if self.has(literal))

    def truths(self, literals: Array) -> Array:
        numbers = np.abs(literals)
        return np.asarray(np.array(self._model[: numbers.max()])[numbers - 1] == literals)


class Sat:
    """Threads may share it. It takes in the clauses that were added since its last question."""

    def __init__(self, clauses: Clauses) -> None:
        # Counts, listings and suggestions do without it, and start sooner.
        from pysat.solvers import Minisat22

        self.clauses = clauses
        self.lock = RLock()
        self._solver = Minisat22()
        self._loaded = 0

    def conflict(self, assumed: list[int]) -> list[int] | None:
        """Some of these literals that cannot hold together, or `None` if all can."""
        with self.lock:
            return None if self._solve(assumed) else self._solver.get_core() or []

    def solution(self, assumed: list[int]) -> Solution | None:
        with self.lock:
            return Solution(self._solver.get_model()) if self._solve(assumed) else None

    def first(self, assumed: list[int], preferences: Iterable[Sequence[int]]) -> Solution | None:
        """The solution that has the earliest literal that it can of each of these lists, taken in turn."""
        solution = self.solution(assumed)
        if solution is None:
            return None
        assumed = list(assumed)
        for literals in preferences:
            for literal in literals:
                if better := solution if solution.has(literal) else self.solution([*assumed, literal]):
                    solution = better
                    assumed.append(literal)
                    break
        return solution

    def _solve(self, assumed: list[int]) -> bool:
        if self._loaded < len(self.clauses.all) or self._solver.nof_vars() < self.clauses.highest:
            self._solver.append_formula(self.clauses.all[self._loaded :])
            self._loaded = len(self.clauses.all)
            # So that a solution has a value even for a variable that is in no clause.
            self._solver.add_clause([self.clauses.highest, -self.clauses.highest])
        self._solver.conf_budget(MAX_DEAD_ENDS)
        # Expecting an interrupt lets other threads run, and leaves Ctrl-C to Python.
        found: bool | None = self._solver.solve_limited(assumed, expect_interrupt=True)
        if found is None:
            raise TooHard
        return found
