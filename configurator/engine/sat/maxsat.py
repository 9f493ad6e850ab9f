"""Finds the cheapest assignment as weighted MaxSAT, by core-guided MaxSAT resolution (MaxRes) with stratification.

In go a formula and a cost for each value. Each step up in a variable's cost becomes a soft literal, which is assumed.
An unsatisfiable core of those shows that one of them must be broken, so they are replaced by weaker ones that allow
just that. Once the soft literals all hold, the assignments that are left are the cheapest.
"""

from collections.abc import Mapping
from fractions import Fraction
from itertools import pairwise
from math import inf

from configurator.engine.sat.cnf import Cnf
from configurator.engine.sat.solver import Assignment, LimitReached, SatSolver

MAX_CONFLICTS = 20_000
MAX_CORES = 1000

_Weights = dict[int, Fraction]
"""What it costs to break each soft literal. Fractions keep the sums exact."""


def cheapest_assignment(formula: Cnf, assumptions: list[int], costs: Mapping[str, list[float]]) -> Assignment:
    """The assumptions must be satisfiable. Of equally cheap assignments, this gives the lexicographically first.

    Raises `LimitReached` if none is proved cheapest within the limits.
    """
    cnf = formula.copy()
    cnf.clauses += [[literal] for literal in assumptions]
    weights: _Weights = {}
    for name, own in costs.items():
        weights |= _soft_literals(cnf, cnf.literals[name], own)
    solver = SatSolver(cnf, MAX_CONFLICTS)
    _relax_until_satisfiable(solver, weights)
    cnf.clauses += [[literal] for literal in weights]
    cheapest = solver.lexicographic_first([], cnf.literals.values())
    assert cheapest
    return cheapest


def _soft_literals(cnf: Cnf, literals: list[int], costs: list[float]) -> _Weights:
    """For each cost that a variable can have, a literal says that it stays below. Breaking it costs the step there."""
    weights = {}
    stays_below: dict[float, int] = {}
    for lower, level in pairwise(sorted(set(costs) - {inf})):
        stays_below[level] = cnf.new_literal()
        weights[stays_below[level]] = Fraction(level) - Fraction(lower)
        if lower in stays_below:
            cnf.clauses.append([-stays_below[lower], stays_below[level]])
    cnf.clauses += [
        [-literal, -stays_below[cost]] for literal, cost in zip(literals, costs, strict=True) if cost in stays_below
    ]
    return weights


def _relax_until_satisfiable(solver: SatSolver, weights: _Weights) -> None:
    """Heavy literals are assumed first, since a core with a light one raises the lower bound only a little."""
    cores = 0
    stratum = _next_stratum(weights, inf)
    while stratum:
        core = solver.unsat_core([literal for literal, weight in weights.items() if weight >= stratum])
        if core is None:
            stratum = _next_stratum(weights, stratum)
            continue
        cores += 1
        if cores > MAX_CORES:
            raise LimitReached
        _relax(solver.cnf, core, weights)


def _next_stratum(weights: _Weights, below: Fraction | float) -> Fraction:
    """Gives half of the greatest weight that is not yet assumed, or 0 if all are."""
    return max((weight for weight in weights.values() if weight < below), default=Fraction(0)) / 2


def _relax(cnf: Cnf, core: list[int], weights: _Weights) -> None:
    """Lets the first broken literal of the core go free, for the least of their weights."""
    paid = min(weights[literal] for literal in core)
    for literal in core:
        weights[literal] -= paid
        if not weights[literal]:
            del weights[literal]
    cnf.clauses.append([-literal for literal in core])
    all_earlier_hold = core[0]
    for literal in core[1:]:
        holds_or_is_first_broken, all_hold = cnf.new_literal(), cnf.new_literal()
        weights[holds_or_is_first_broken] = paid
        cnf.clauses.append([-holds_or_is_first_broken, literal, all_earlier_hold])
        cnf.clauses += [[-all_hold, all_earlier_hold], [-all_hold, literal]]
        all_earlier_hold = all_hold
