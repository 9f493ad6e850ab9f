"""Turns one condition into table constraints: python-constraint finds the rows that it allows.

A formula over too many combinations is decomposed, as in a Tseitin transformation: a subformula is tabulated first,
and an auxiliary variable takes its place. Each of those is a function of the options, so counts stay right.
"""

from collections.abc import Sequence
from itertools import product
from math import prod
from typing import Any, NamedTuple

import numpy as np

from configurator.engine.conditions import Condition, Wanted
from configurator.engine.domains import Domains
from configurator.engine.relations import RUNNING_SUM, Relation, TooLarge, compact, from_rows
from configurator.engine.tabulate.auxiliary_variables import AuxiliaryVariable, simplify_tables
from configurator.engine.tabulate.constraints import predicates_of
from configurator.engine.tabulate.running_sums import TOTAL, as_sum_condition, diagram
from configurator.model import expressions as ex
from configurator.model.evaluate import closure_of, evaluate
from configurator.model.expressions import Expr, Variable
from configurator.model.kinds import Kind
from configurator.model.tables import Band
from configurator.model.values import Missing
from configurator.syntax.operators import Question

MAX_COMBINATIONS = 2_000_000
_SMALL = 600
"""A subformula with more combinations than this is split."""

Scope = tuple[str, ...]
_NO_SUCH_VALUE = -1


def tabulate(condition: Condition, domains: Domains, prefix: str) -> list[Relation]:
    """Gives no table if the condition always holds. The names of auxiliary variables start with `prefix`."""
    if (table := listed_rows(condition, domains)) is not None:
        return [table]
    tabulator = _Tabulator(domains, prefix)
    whole = tabulator.subformula(condition.formula)
    if not whole.scope:
        no_rows = from_rows([next(iter(domains))], [])
        return [] if condition.accepts(evaluate(whole.formula, {})) else [no_rows]
    rows = tabulator.allowed_rows(whole, condition)
    if len(rows) == tabulator.combinations(whole.scope):
        return []
    return simplify_tables(from_rows(whole.scope, rows), condition.formula.reads, tabulator.derived, domains)


class FormulaVariable(NamedTuple):
    """An auxiliary variable that has the value of a formula."""

    name: str
    values: Sequence[Any]
    tables: list[Relation]


def as_variable(formula: Expr, domains: Domains, prefix: str) -> FormulaVariable:
    tabulator = _Tabulator(domains, prefix)
    (name,) = tabulator.as_column(formula).scope
    return FormulaVariable(name, tabulator.domains[name], [each.table for each in tabulator.derived.values()])


class _Subformula(NamedTuple):
    """The formula reads options and derived columns, whose names are its scope."""

    formula: Expr
    scope: Scope


class _Tabulator:
    def __init__(self, domains: Domains, prefix: str) -> None:
        self.derived: dict[str, AuxiliaryVariable] = {}
        self.domains = dict(domains)
        self._prefix = prefix
        self._subformulas: dict[Expr, _Subformula] = {}
        self._combinations_tried = 0

    def combinations(self, scope: Sequence[str]) -> int:
        return prod(len(self.domains[name]) for name in scope)

    def subformula(self, expr: Expr) -> _Subformula:
        if expr not in self._subformulas:
            scope = tuple(sorted(expr.reads))
            is_small = len(scope) < 2 or self.combinations(scope) <= _SMALL
            self._subformulas[expr] = (
                _Subformula(expr, scope) if is_small else self._as_steps(expr) or self._split(expr)
            )
        return self._subformulas[expr]

    def _as_steps(self, expr: Expr) -> _Subformula | None:
        """Gives a comparison of a long sum as the last state of its diagram."""
        found = as_sum_condition(expr) if isinstance(expr, ex.Compare) else None
        if found is None:
            return None
        # All sums take their terms in one order, so that their diagrams can be joined step by step.
        places = {name: at for at, name in enumerate(self.domains)}
        terms = sorted(found.terms, key=lambda term: max(map(places.__getitem__, term.reads), default=-1))
        columns = [self.as_column(term).scope[0] for term in terms]
        solved = diagram(
            [self.domains[name] for name in columns], lambda total: evaluate(found.outcome, {TOTAL.name: total})
        )
        if solved is None:
            return None
        state = ""
        for column, step in zip(columns, solved.steps, strict=True):
            before, values = map(compact, np.indices(step.shape).reshape(2, -1))
            table = {state: before} if state else {}
            state = f"{self._prefix}{len(self.derived)}{RUNNING_SUM}"
            self.derived[state] = AuxiliaryVariable(table | {column: values, state: step.ravel()}, expr.reads)
        self.domains[state] = solved.outcomes
        return _Subformula(Variable(expr.kind, state), (state,))

    def _split(self, expr: Expr) -> _Subformula:
        """Turns the parts into columns, the largest first, until the rest is small."""
        for part in sorted(expr.parts, key=lambda part: -self.combinations(self.subformula(part).scope)):
            scope = self._scope_of_parts(expr)
            if self.combinations(scope) <= _SMALL:
                break
            if self._is_worth_a_column(part, scope):
                self._subformulas[part] = self.as_column(part)
        rewritten = expr.with_parts([self.subformula(part).formula for part in expr.parts])
        return _Subformula(rewritten, self._scope_of_parts(expr))

    def _scope_of_parts(self, expr: Expr) -> Scope:
        return tuple(dict.fromkeys(name for part in expr.parts for name in self.subformula(part).scope))

    def _is_worth_a_column(self, part: Expr, whole: Scope) -> bool:
        scope = self.subformula(part).scope
        is_one_already = isinstance(part, Variable) or (len(scope) == 1 and scope[0] in self.derived)
        return not is_one_already and 0 < len(scope) < len(whole)

    def as_column(self, expr: Expr) -> _Subformula:
        formula, scope = self.subformula(expr)
        self._spend(scope)
        work_out = closure_of(formula)
        domains = [self.domains[name] for name in scope]
        every_position = product(*[range(len(domain)) for domain in domains])
        numbers: dict[Any, int] = {}
        rows = []
        for positions, values in zip(every_position, product(*domains), strict=True):
            result = work_out(dict(zip(scope, values, strict=True)))
            if type(result) is Missing:
                result = result.plain()
            rows.append((*positions, numbers.setdefault(result, len(numbers))))
        name = f"{self._prefix}{len(self.derived)}"
        self.domains[name] = list(numbers)
        self.derived[name] = AuxiliaryVariable(from_rows([*scope, name], rows), expr.reads)
        return _Subformula(Variable(expr.kind, name), (name,))

    def allowed_rows(self, subformula: _Subformula, condition: Condition) -> list[list[int]]:
        import constraint

        formula, scope = subformula
        self._spend(scope)
        problem = constraint.Problem()
        for name in scope:
            problem.addVariable(name, list(range(len(self.domains[name]))))
        for test in predicates_of(Condition(condition.name, formula, condition.wanted), self.domains):
            problem.addConstraint(test.is_passed, test.scope)
        return [[solution[name] for name in scope] for solution in problem.getSolutions()]

    def _spend(self, scope: Scope) -> None:
        self._combinations_tried += self.combinations(scope)
        if self._combinations_tried > MAX_COMBINATIONS:
            raise TooLarge


def listed_rows(condition: Condition, domains: Domains) -> Relation | None:
    """Takes the rows of `require table[a, b] is listed` straight from the table. Gives `None` for other forms."""
    required = _required_rows(condition)
    if required is None or not required.rows:
        return None
    lookup = required.lookup
    columns: Relation = {}
    cells_by_column = zip(*required.rows, strict=True)
    for step, kind, cells in zip(lookup.steps, lookup.table.keys.values(), cells_by_column, strict=False):
        if len(step.key.reads) != 1 or step.key.reads <= columns.keys() or not _matches_exactly(step, kind, cells):
            return None
        (name,) = step.key.reads
        positions = _positions_by_key(step, name, domains[name], required.question)
        if positions is None:
            return None
        columns[name] = compact([positions.get(cell, _NO_SUCH_VALUE) for cell in cells])
    has_every_value = np.all([column != _NO_SUCH_VALUE for column in columns.values()], axis=0)
    return {name: column[has_every_value] for name, column in columns.items()}


class _RequiredRows(NamedTuple):
    lookup: ex.Lookup
    question: Question
    rows: Sequence[tuple[Any, ...]]
    """If a cell is asked for, these are only the rows that have it."""


def _required_rows(condition: Condition) -> _RequiredRows | None:
    if condition.wanted is not Wanted.NO_EFFECT or not isinstance(condition.formula, ex.Not):
        return None
    required = ex.without_names(condition.formula.condition)
    if not isinstance(required, ex.HasValue):
        return None
    match ex.without_names(required.subject):
        case ex.Lookup(table=table) as lookup:
            return _RequiredRows(lookup, required.question, table.rows)
        case ex.RowCell(row=ex.Lookup(table=table) as lookup, column=column) if column in table.columns:
            at = table.position_of(column)
            return _RequiredRows(lookup, required.question, [row for row in table.rows if row[at] is not None])
    return None


def _positions_by_key(
    step: ex.ByText | ex.ByNumber, name: str, domain: Sequence[Any], question: Question
) -> dict[Any, int] | None:
    """Gives `None` if two values share a key, or if one that has no key may keep the condition all the same."""
    keys = [evaluate(step.key, {name: value}) for value in domain]
    if any(type(key) is Missing and (key.unset or question is not Question.KNOWN) for key in keys):
        return None
    spellings = step.spellings if isinstance(step, ex.ByText) else {}
    positions = {spellings.get(key, key): at for at, key in enumerate(keys)}
    return positions if len(positions) == len(keys) else None


def _matches_exactly(step: ex.ByText | ex.ByNumber, kind: Kind, cells: Sequence[Any]) -> bool:
    """Whether a row is found by just the one value that it holds."""
    if isinstance(step, ex.ByText):
        return True
    return step.in_between is None and kind.sort == "number" and Band not in map(type, cells)
