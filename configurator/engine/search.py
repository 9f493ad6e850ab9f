"""Lists variants with python-constraint's backtracking search alone. Slow, but it needs no tables."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache

import constraint

from configurator.engine.conditions import Condition
from configurator.engine.domains import Domains
from configurator.model.running import runner

_ROWS_REMEMBERED = 50_000


def search(domains: Domains, conditions: Sequence[Condition]) -> Iterator[list[int]]:
    """Each variant as the positions of its values."""
    problem = constraint.Problem(constraint.BacktrackingSolver())
    for name, domain in domains.items():
        # The search takes values from the end of the list.
        problem.addVariable(name, list(reversed(range(len(domain)))))
    by_scope: dict[tuple[str, ...], list[Condition]] = {}
    for condition in conditions:
        by_scope.setdefault(tuple(sorted(condition.formula.reads)), []).append(condition)
    for scope, group in by_scope.items():
        is_allowed = _test(scope, group, domains)
        if scope:
            problem.addConstraint(is_allowed, list(scope))
        elif not is_allowed():
            return
    for solution in problem.getSolutionIter():
        yield [solution[name] for name in domains]


def _test(scope: Sequence[str], conditions: Sequence[Condition], domains: Domains) -> Callable[..., bool]:
    tests = [(condition.accepts, runner(condition.formula)) for condition in conditions]

    @lru_cache(_ROWS_REMEMBERED)
    def is_allowed(*row: int) -> bool:
        values = {name: domains[name][at] for name, at in zip(scope, row, strict=True)}
        return all(accepts(work_out(values)) for accepts, work_out in tests)

    return is_allowed
