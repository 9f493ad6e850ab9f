"""Finds the solution of some clauses whose values cost least, with python-sat's MaxSAT solver."""

from collections.abc import Mapping
from fractions import Fraction
from itertools import pairwise
from math import inf

from pysat.examples.rc2 import RC2Stratified
from pysat.formula import WCNF

from configurator.engine.sat.cnf import Clauses
from configurator.engine.sat.solver import Solution, TooHard

MAX_DEAD_ENDS = 20_000
MAX_CONFLICTS = 1000
"""Sets of wishes that turn out not to go together."""

Costs = Mapping[str, list[float]]


class _LimitedSolver(RC2Stratified):  # type: ignore[misc]
    conflicts_left = MAX_CONFLICTS

    def process_core(self) -> None:
        self.conflicts_left -= 1
        if self.conflicts_left < 0:
            raise TooHard
        super().process_core()


def least_cost(clauses: Clauses, assumed: list[int], costs: Costs) -> Solution:
    """For clauses that have a solution with these literals. Raises `TooHard` if none is proved cheapest."""
    formula = WCNF()
    formula.nv = clauses.highest
    formula.hard = clauses.all + [[literal] for literal in assumed]
    for name, own in costs.items():
        _add_wishes(formula, clauses.literals[name], own)
    whole = max((step.denominator for step in formula.wght), default=1)
    formula.wght = [int(step * whole) for step in formula.wght]
    # Without any wish the solver would not run, and with this one its answer has every variable.
    formula.append([formula.nv + 1], weight=1)
    # A solver of its own, so that of equally cheap solutions it always finds the same.
    with _LimitedSolver(formula, solver="minisat22") as solver:
        solver.oracle.conf_budget(MAX_DEAD_ENDS)
        model = solver.compute(expect_interrupt=True)
    if model is None:
        raise TooHard
    return Solution(model)


def _add_wishes(formula: WCNF, literals: list[int], costs: list[float]) -> None:
    """For each cost that a variable can have, the wish to stay below it. Breaking it costs the step up to there."""
    levels = sorted(set(costs) - {inf})
    reaches: dict[float, int] = {}
    for lower, level in pairwise(levels):
        formula.nv += 1
        reaches[level] = formula.nv
        formula.soft.append([-reaches[level]])
        formula.wght.append(Fraction(level) - Fraction(lower))
        if lower in reaches:
            formula.hard.append([-reaches[level], reaches[lower]])
    formula.hard += [
        [-literal, reaches[cost]] for literal, cost in zip(literals, costs, strict=True) if cost in reaches
    ]
