"""Solves one condition into tables of the rows that it allows, with python-constraint.

A formula over too many combinations is split: a part of it is worked out first, as a derived column, and a variable
takes its place. Each such column is a function of the options, so counts stay right.
"""

from collections.abc import Sequence
from itertools import product
from math import prod
from typing import Any, NamedTuple

from configurator.engine.conditions import Condition
from configurator.engine.domains import Domains
from configurator.engine.relations import Relation, TooLarge, from_rows
from configurator.engine.tabulate.auxiliary_variables import Derived, tidied
from configurator.engine.tabulate.constraints import tests_of
from configurator.engine.tabulate.listed_rows import listed_rows
from configurator.model.evaluate import evaluate, runner
from configurator.model.expressions import Expr, Variable
from configurator.model.values import Missing

MAX_COMBINATIONS = 2_000_000
_SMALL = 600
"""A piece with more combinations than this is split."""

Scope = tuple[str, ...]


def solve(condition: Condition, domains: Domains, prefix: str) -> list[Relation]:
    """No table if the condition always holds. The names of derived columns start with `prefix`."""
    if (table := listed_rows(condition, domains)) is not None:
        return [table]
    solver = _Solver(domains, prefix)
    whole = solver.piece(condition.formula)
    if not whole.scope:
        no_rows = from_rows([next(iter(domains))], [])
        return [] if condition.accepts(evaluate(whole.formula, {})) else [no_rows]
    rows = solver.allowed_rows(whole, condition)
    if len(rows) == solver.combinations(whole.scope):
        return []
    return tidied(from_rows(whole.scope, rows), condition.formula.reads, solver.derived, domains)


class _Piece(NamedTuple):
    """A formula over options and derived columns, and their names."""

    formula: Expr
    scope: Scope


class _Solver:
    def __init__(self, domains: Domains, prefix: str) -> None:
        self.derived: dict[str, Derived] = {}
        self._domains = dict(domains)
        self._prefix = prefix
        self._pieces: dict[Expr, _Piece] = {}
        self._combinations_tried = 0

    def combinations(self, scope: Sequence[str]) -> int:
        return prod(len(self._domains[name]) for name in scope)

    def piece(self, expr: Expr) -> _Piece:
        if expr not in self._pieces:
            scope = tuple(sorted(expr.reads))
            is_small = len(scope) < 2 or self.combinations(scope) <= _SMALL
            self._pieces[expr] = _Piece(expr, scope) if is_small else self._split(expr)
        return self._pieces[expr]

    def _split(self, expr: Expr) -> _Piece:
        """Turns the parts into columns, the largest first, until the rest is small."""
        for part in sorted(expr.parts, key=lambda part: -self.combinations(self.piece(part).scope)):
            scope = self._scope_of_parts(expr)
            if self.combinations(scope) <= _SMALL:
                break
            if self._is_worth_a_column(part, scope):
                self._pieces[part] = self._as_column(part)
        rewritten = expr.with_parts([self.piece(part).formula for part in expr.parts])
        return _Piece(rewritten, self._scope_of_parts(expr))

    def _scope_of_parts(self, expr: Expr) -> Scope:
        return tuple(dict.fromkeys(name for part in expr.parts for name in self.piece(part).scope))

    def _is_worth_a_column(self, part: Expr, whole: Scope) -> bool:
        scope = self.piece(part).scope
        is_one_already = isinstance(part, Variable) or (len(scope) == 1 and scope[0] in self.derived)
        return not is_one_already and 0 < len(scope) < len(whole)

    def _as_column(self, expr: Expr) -> _Piece:
        formula, scope = self.piece(expr)
        self._spend(scope)
        work_out = runner(formula)
        domains = [self._domains[name] for name in scope]
        every_position = product(*[range(len(domain)) for domain in domains])
        numbers: dict[Any, int] = {}
        rows = []
        for positions, values in zip(every_position, product(*domains), strict=True):
            result = work_out(dict(zip(scope, values, strict=True)))
            if type(result) is Missing:
                result = result.plain()
            rows.append((*positions, numbers.setdefault(result, len(numbers))))
        name = f"{self._prefix}{len(self.derived)}"
        self._domains[name] = list(numbers)
        self.derived[name] = Derived(from_rows([*scope, name], rows), expr.reads)
        return _Piece(Variable(expr.kind, name), (name,))

    def allowed_rows(self, piece: _Piece, condition: Condition) -> list[list[int]]:
        import constraint

        formula, scope = piece
        self._spend(scope)
        problem = constraint.Problem()
        for name in scope:
            problem.addVariable(name, list(range(len(self._domains[name]))))
        for test in tests_of(Condition(condition.name, formula, condition.wanted), self._domains):
            problem.addConstraint(test.is_passed, test.scope)
        return [[solution[name] for name in scope] for solution in problem.getSolutions()]

    def _spend(self, scope: Scope) -> None:
        self._combinations_tried += self.combinations(scope)
        if self._combinations_tried > MAX_COMBINATIONS:
            raise TooLarge
