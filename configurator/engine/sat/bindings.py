"""The two SAT libraries, behind one small interface. Each platform installs one of them; see pyproject.toml.

CryptoMiniSat is several times as quick. clingo stands in where that has no wheel which leaves Ctrl-C to Python.
"""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from typing import Any, NamedTuple, Protocol

from configurator.engine.sat.cnf import Clause


class SolveResult(NamedTuple):
    is_satisfiable: bool
    truths: Sequence[bool]
    """For a satisfiable formula, the value of each variable that was asked for, by its number. Place 0 is unused."""
    core: list[int]
    """For an unsatisfiable one, some of the assumptions that cannot hold together."""


class Binding(Protocol):
    def add(self, clauses: list[Clause], variable_count: int) -> None: ...

    def solve(self, assumptions: list[int], max_conflicts: int, last_wanted: int) -> SolveResult | None:
        """Gives `None` at the limit. What was learnt until then is kept for the next call."""


def new_binding() -> Binding:
    return CryptoMiniSat() if find_spec("pycryptosat") else Clingo()


class CryptoMiniSat:
    def __init__(self) -> None:
        import pycryptosat

        self._solver = pycryptosat.Solver()

    def add(self, clauses: list[Clause], variable_count: int) -> None:
        # The tautology declares the variables that are in no clause.
        self._solver.add_clauses([*clauses, [variable_count, -variable_count]])

    def solve(self, assumptions: list[int], max_conflicts: int, last_wanted: int) -> SolveResult | None:
        is_satisfiable, truths = self._solver.solve(assumptions, confl_limit=max_conflicts)
        if is_satisfiable is None:
            return None
        if is_satisfiable:
            return SolveResult(True, truths, [])
        return SolveResult(False, (), [-literal for literal in self._solver.get_conflict()])


class Clingo:
    """Each variable is an atom that may be chosen freely, and each clause an integrity constraint."""

    def __init__(self) -> None:
        import clingo

        self._control = clingo.Control(["--configuration=frumpy", "--heuristic=vsids", "--sat-prepro=no", "--eq=0"])
        self._control.enable_cleanup = False
        self._atoms = [0]
        # clingo ends the process if Ctrl-C meets one of its callbacks. Only the main thread gets Ctrl-C.
        self._thread = ThreadPoolExecutor(1)

    def add(self, clauses: list[Clause], variable_count: int) -> None:
        self._thread.submit(self._add, clauses, variable_count).result()

    def solve(self, assumptions: list[int], max_conflicts: int, last_wanted: int) -> SolveResult | None:
        return self._thread.submit(self._solve, assumptions, max_conflicts, last_wanted).result()

    def _add(self, clauses: list[Clause], variable_count: int) -> None:
        with self._control.backend() as backend:
            new_atoms = [backend.add_atom() for _ in range(len(self._atoms), variable_count + 1)]
            self._atoms += new_atoms
            backend.add_rule(new_atoms, choice=True)
            for clause in clauses:
                backend.add_rule([], [-self._translate(literal) for literal in clause])

    def _solve(self, assumptions: list[int], max_conflicts: int, last_wanted: int) -> SolveResult | None:
        settings: Any = self._control.configuration
        settings.solve.solve_limit = str(max_conflicts)
        originals = {self._translate(literal): literal for literal in assumptions}
        with self._control.solve(list(originals), yield_=True) as handle:
            if model := handle.model():
                return SolveResult(True, [False, *map(model.is_true, self._atoms[1 : last_wanted + 1])], [])
            if handle.get().unknown:
                return None
            return SolveResult(False, (), [originals[literal] for literal in handle.core()])

    def _translate(self, literal: int) -> int:
        return self._atoms[literal] if literal > 0 else -self._atoms[-literal]
