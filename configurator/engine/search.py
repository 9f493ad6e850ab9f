"""Lists variants with python-constraint's backtracking search alone. Slow, but it needs no tables."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache

import constraint

from configurator.engine.solving import Condition, Domains


def search(domains: Domains, conditions: Sequence[Condition]) -> Iterator[list[int]]:
    """Each variant as the positions of its values."""
    problem = constraint.Problem(constraint.BacktrackingSolver())
    for name, domain in domains.items():
        # The search takes values from the end of the list.
        problem.addVariable(name, list(reversed(range(len(domain)))))
    by_scope: dict[tuple[str, ...], list[Condition]] = {}
    for condition in conditions:
        by_scope.setdefault(tuple(sorted(condition.test.reads)), []).append(condition)
    for scope, group in by_scope.items():
        allowed = _test(scope, group, domains)
        if scope:
            problem.addConstraint(allowed, list(scope))
        elif not allowed():
            return
    for solution in problem.getSolutionIter():
        yield [solution[name] for name in domains]


def _test(scope: Sequence[str], conditions: Sequence[Condition], domains: Domains) -> Callable[..., bool]:
    @lru_cache(50_000)
    def allowed(*row: int) -> bool:
        values = {name: domains[name][at] for name, at in zip(scope, row, strict=True)}
        return all(condition.accepts(condition.test.run(values)) for condition in conditions)

    return allowed
