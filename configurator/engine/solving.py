"""Solves one condition into tables of the rows that it allows, with python-constraint."""

from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from itertools import product
from math import prod
from typing import Any, NamedTuple

import numpy as np

from configurator.compiler.lookups import key_spellings
from configurator.engine.relations import Array, Relation, TooLarge, compact, from_rows, join, keys, project
from configurator.model.closures import Expr, Run, variable
from configurator.model.family import Rule, takes_effect
from configurator.model.tables import Band
from configurator.model.values import Missing

Domains = Mapping[str, Sequence[Any]]

_SMALL = 600
"""A piece with more combinations than this has its parts worked out first, as columns of their own."""
MAX_COMBINATIONS = 2_000_000
_REJOIN_OPTIONS = 7
_REJOIN_COMBINATIONS = 1_000_000


class Condition(NamedTuple):
    """Holds where `accepts` is true of the formula's value."""

    name: str
    test: Expr
    accepts: Callable[[Any], bool]


def unbroken(outcome: Any) -> bool:
    return not takes_effect(outcome)


def is_true(outcome: Any) -> bool:
    return outcome is True


def keeping(rule: Rule) -> Condition:
    return Condition(rule.name, rule.fault, unbroken)


def breaking(rule: Rule) -> Condition:
    return Condition(rule.name, rule.fault, takes_effect)


class _Piece(NamedTuple):
    run: Run
    scope: tuple[str, ...]


def solve(condition: Condition, domains: Domains, prefix: str) -> list[Relation] | None:
    """No table if the condition always holds; `None` if it reads no option and is false.

    Names that start with `prefix` are derived columns. Each is a function of the options, so counts stay right.
    """
    if (table := _as_listed(condition, domains)) is not None:
        return [table]
    solver = _Solver(domains, prefix)
    run, scope = solver.piece(condition.test)
    if not scope:
        return [] if condition.accepts(run({})) else None
    rows = solver.rows(scope, lambda values: condition.accepts(run(values)))
    if len(rows) == solver.size(scope):
        return []
    return solver.tables(from_rows(scope, rows), condition.test.reads)


def _rejoined(tables: list[Relation], keep: set[str]) -> Relation:
    def step(joined: Relation, at: int) -> Relation:
        needed = keep.union(*tables[at + 1 :])
        return {name: column for name, column in join(joined, tables[at]).items() if name in needed}

    return reduce(step, range(1, len(tables)), tables[0])


def _merged(users: list[Relation], name: str) -> Array:
    """A new number for each value of a column, the same for values that all these tables treat alike."""
    size = 1 + max(int(table[name].max(initial=0)) for table in users)
    signatures: list[list[bytes]] = [[] for _ in range(size + 1)]
    for table in users:
        (rest,), _ = keys([table], [other for other in table if other != name])
        order = np.lexsort((rest, table[name]))
        shares = np.split(rest[order], np.searchsorted(table[name][order], np.arange(1, size + 1)))
        for signature, share in zip(signatures, shares, strict=True):
            signature.append(share.tobytes())
    numbers: dict[tuple[bytes, ...], int] = {}
    return compact([numbers.setdefault(tuple(signature), len(numbers)) for signature in signatures])


class _Solver:
    def __init__(self, domains: Domains, prefix: str) -> None:
        self._columns: dict[str, Relation] = {}
        self._reads: dict[str, frozenset[str]] = {}
        self._domains = dict(domains)
        self._prefix = prefix
        self._pieces: dict[Expr, _Piece] = {}
        self._work = 0

    def size(self, scope: Sequence[str]) -> int:
        return prod(len(self._domains[name]) for name in scope)

    def _spend(self, scope: Sequence[str]) -> None:
        self._work += self.size(scope)
        if self._work > MAX_COMBINATIONS:
            raise TooLarge

    def piece(self, expr: Expr) -> _Piece:
        if expr not in self._pieces:
            scope = tuple(sorted(expr.reads))
            small = len(scope) < 2 or self.size(scope) <= _SMALL
            self._pieces[expr] = _Piece(expr.run, scope) if small else self._split(expr)
        return self._pieces[expr]

    def _split(self, expr: Expr) -> _Piece:
        def scope() -> tuple[str, ...]:
            return tuple(dict.fromkeys(name for part in expr.parts for name in self.piece(part).scope))

        for part in sorted(expr.parts, key=lambda part: -self.size(self.piece(part).scope)):
            if len(expr.parts) == 1 or self.size(scope()) <= _SMALL:
                break
            inner = self.piece(part).scope
            if part.role != "variable" and inner and len(inner) < len(scope()) and not self._is_column(part):
                self._pieces[part] = self._column(part)
        return _Piece(expr.make(*[self.piece(part).run for part in expr.parts]), scope())

    def _is_column(self, expr: Expr) -> bool:
        scope = self.piece(expr).scope
        return len(scope) == 1 and scope[0].startswith(self._prefix)

    def _column(self, expr: Expr) -> _Piece:
        run, scope = self.piece(expr)
        self._spend(scope)
        numbers: dict[Any, int] = {}
        rows = []
        positions = product(*[range(len(self._domains[name])) for name in scope])
        for row, values in zip(positions, product(*[self._domains[name] for name in scope]), strict=True):
            value = run(dict(zip(scope, values, strict=True)))
            value = value.plain() if type(value) is Missing else value
            rows.append((*row, numbers.setdefault(value, len(numbers))))
        name = f"{self._prefix}{len(self._columns)}"
        self._domains[name] = list(numbers)
        self._columns[name] = from_rows([*scope, name], rows)
        self._reads[name] = expr.reads
        return _Piece(variable(expr.kind, name).run, (name,))

    def tables(self, allowed: Relation, reads: frozenset[str]) -> list[Relation]:
        """The allowed rows with the columns they lean on, in as few and as small tables as can be."""
        tables = {"": self._flattened(allowed, reads, "")}
        for name in reversed(self._columns):
            users = [key for key, table in tables.items() if name in table]
            if users:
                numbers = _merged([tables[key] for key in users], name)
                for key in users:
                    tables[key] = project(tables[key] | {name: numbers[tables[key][name]]}, list(tables[key]))
                own = self._flattened(self._columns[name], self._reads[name], name)
                tables[name] = own | {name: numbers.take(own[name], mode="clip")}
        return list(tables.values())

    def _flattened(self, table: Relation, reads: frozenset[str], result: str) -> Relation:
        """Where few options are read, a table over those alone, which keeps the join tree small."""
        if len(reads) > _REJOIN_OPTIONS or self.size(list(reads)) > _REJOIN_COMBINATIONS:
            return table
        chain = [table]
        for name, column in reversed(self._columns.items()):
            if name != result and any(name in each for each in chain):
                chain.append(column)
        return _rejoined(chain[::-1], {*reads, result})

    def rows(self, scope: Sequence[str], holds: Callable[[dict[str, Any]], bool]) -> list[list[int]]:
        import constraint

        self._spend(scope)
        domains = [self._domains[name] for name in scope]
        problem = constraint.Problem()
        for name, domain in zip(scope, domains, strict=True):
            problem.addVariable(name, list(range(len(domain))))

        def allowed(*row: int) -> bool:
            return holds({name: domain[at] for name, domain, at in zip(scope, domains, row, strict=True)})

        problem.addConstraint(allowed, list(scope))
        return [[solution[name] for name in scope] for solution in problem.getSolutions()]


def _as_listed(condition: Condition, domains: Domains) -> Relation | None:
    """`require table[a, b] is listed` is solved already: the table's keys are its rows."""
    test = condition.test
    if condition.accepts is not unbroken or test.role != "not" or test.parts[0].bare().role != "listed":
        return None
    lookup = test.parts[0].bare().parts[0].bare()
    if lookup.role != "lookup":
        return None
    table, asked = lookup.about
    names = [key.about for key in asked if key.role == "variable"]
    if len(set(names)) < len(asked) or not table.rows:
        return None
    columns = []
    for key, kind, cells in zip(asked, table.keys.values(), zip(*table.rows, strict=True), strict=False):
        domain = domains[key.about]
        if (
            kind.sort != key.kind.sort
            or Missing in map(type, domain)
            or (kind.sort == "number" and Band in map(type, cells))
        ):
            return None
        spelt = key_spellings(key.kind, kind)
        position = {spelt.get(value, value): at for at, value in enumerate(domain)}
        columns.append([position.get(cell, -1) for cell in cells])
    listed = from_rows(names, list(zip(*columns, strict=True)))
    keep = reduce(lambda a, b: a & b, [column >= 0 for column in listed.values()])
    return {name: column[keep] for name, column in listed.items()}
