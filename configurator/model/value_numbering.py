"""Recognises equal formulas by value numbering.

A node's number follows from its own fields and its operands' numbers, with commutative operands sorted. Names and
display units are ignored, so formulas from different places or versions can be compared as integers.
"""

from collections.abc import Mapping
from copy import copy
from dataclasses import fields
from itertools import count
from typing import Any
from weakref import WeakKeyDictionary

from configurator.memo import Memo
from configurator.model import expressions as ex
from configurator.model.expressions import Expr
from configurator.model.family import RecursiveFigure
from configurator.model.kinds import Kind
from configurator.model.options import Option
from configurator.model.rewriting import nodes_of
from configurator.model.tables import Table
from configurator.syntax.operators import Comparison

_MEMO_SIZE = 300_000
_MIRRORED = {Comparison.GREATER: Comparison.LESS, Comparison.AT_LEAST: Comparison.AT_MOST}
_COMMUTATIVE = (ex.Operation.ADD, ex.Operation.MULTIPLY, ex.Operation.MIN, ex.Operation.MAX)

Column = str | None
"""The column that is read from the table rows that a formula evaluates to, if any is."""


class ValueNumbering:
    """Gives two formulas the same number only if they have the same value for all options and inputs."""

    def __init__(self) -> None:
        self._numbers: WeakKeyDictionary[Any, dict[Column, int]] = WeakKeyDictionary()
        self._by_content: Memo[tuple[Any, ...], int] = Memo(_MEMO_SIZE)
        self._serial = count(1)
        self._knows_figures_by_name = False

    def normal_form(self, expr: Expr) -> Expr:
        """Returns the node that is numbered in this one's place. It has the same value."""
        return strip_presentation(expr)

    def of(self, expr: Expr, column: Column = None) -> int:
        expr = self.normal_form(expr)
        known = self._numbers.setdefault(expr, {})
        if column not in known:
            parts = [self.of(part, column_below(expr, column)) for part in expr.parts]
            known[column] = self._number(_canonical_key(expr, parts) or (self.head_of(expr, column), *parts))
        return known[column]

    def head_of(self, expr: Expr, column: Column) -> Any:
        """Returns everything that distinguishes a node, apart from its operands."""
        match expr:
            case ex.WholeTable(table=table):
                return self._of_table(table, column)
            case ex.RowCell():
                return ex.RowCell
            case ex.Call(function=RecursiveFigure() as figure):
                return self._of_recursive_figure(figure)
            case ex.Call(function=function):
                return function
            case ex.Sentence():
                return expr.fixed, expr.needs_every_value
            case ex.InWords(value=value):
                return _as_shown(value.kind), expr.lower_case
            case ex.OptionSentence(option=option):
                return expr.rule, option.label, _hashable(option.kind), self._of_option(option)
        own = [getattr(expr, each.name) for each in fields(expr) if each.init and each.name != "kind"]
        said = [self._of_option(each) if isinstance(each, Option) else each for each in own]
        return type(expr), expr.kind.sort, *[_hashable(each) for each in said if not isinstance(each, Expr)]

    def _of_recursive_figure(self, figure: RecursiveFigure) -> Any:
        """Such a figure is told by its name, and by every formula that its recursion reaches."""
        if self._knows_figures_by_name:
            return _name_of(figure)
        by_name = copy(self)
        by_name._numbers, by_name._knows_figures_by_name = WeakKeyDictionary(), True
        reached: dict[Any, int] = {}
        pending = [figure]
        while pending:
            if _name_of(each := pending.pop()) not in reached:
                reached[_name_of(each)] = by_name.of(each.formula)
                calls = (node.function for node in nodes_of(each.formula) if isinstance(node, ex.Call))
                pending += [function for function in calls if isinstance(function, RecursiveFigure)]
        return tuple(reached.items())

    def _of_table(self, table: Table, column: Column) -> int:
        known = self._numbers.setdefault(table, {})
        if column not in known:
            known[column] = self._number((cells_of(table, table.rows, column),))
        return known[column]

    def _of_option(self, option: Option) -> int:
        known = self._numbers.setdefault(option, {})
        if not known:
            said = option.form, option.values, option.in_between, option.nothing, option.notation, option.spellings
            known[None] = self._number(_hashable((*said, option.named, option.free_text)))
        return known[None]

    def _number(self, content: tuple[Any, ...]) -> int:
        return self._by_content.get(content) or self._by_content.keep(content, next(self._serial))


class WrittenValueNumbering(ValueNumbering):
    """Treats tables as equal if they have the same name and keys, whatever their figures and spellings are."""

    def head_of(self, expr: Expr, column: Column) -> Any:
        return ex.ByText if isinstance(expr, ex.ByText) else super().head_of(expr, column)

    def _of_table(self, table: Table, column: Column) -> int:
        return self._number((table.name, *table.keys, column))


def _name_of(figure: RecursiveFigure) -> tuple[str, ...]:
    return figure.link.family.id, figure.fact, *figure.link.values


def _canonical_key(expr: Expr, parts: list[int]) -> tuple[Any, ...] | None:
    """Returns one key for both operand orders of a node that can be mirrored, or `None` for any other node."""
    match expr:
        case ex.Compare(comparison=comparison) if comparison in _MIRRORED:
            return _MIRRORED[comparison], *reversed(parts)
        case ex.Compare(comparison=comparison):
            return comparison, *(sorted(parts) if comparison is Comparison.EQUAL else parts)
        case ex.Calculation(operation=operation) if operation in _COMMUTATIVE:
            return operation, *sorted(parts)
        case ex.And() | ex.Or():
            return type(expr), *sorted(parts)
    return None


def strip_presentation(expr: Expr) -> Expr:
    """Strips the outer nodes that affect only how a formula is shown."""
    while isinstance(expr, ex.Named | ex.InUnit | ex.Lookup):
        (expr,) = expr.parts
    return expr


def column_below(expr: Expr, column: Column) -> Column:
    """Returns the column that is read from the rows that the node's operands evaluate to."""
    if isinstance(expr, ex.RowCell):
        return expr.column
    return column if expr.kind.sort == "row" or isinstance(expr, ex.ByText | ex.ByNumber) else None


def cells_of(table: Table, rows: Any, column: Column, keys_taken: int = 0) -> frozenset[tuple[Any, ...]]:
    """Returns, for each row, the keys that are not yet taken and the cell in `column`."""
    width, names = len(table.keys), list(table.columns)
    if column is not None and column not in names:
        return frozenset([(*row[keys_taken:width], table.source) for row in rows])
    # A look-up between two rows goes by a table's only column.
    wanted = [width + at for at, name in enumerate(names) if name == column or len(names) == 1]
    return frozenset([(*row[keys_taken:width], *[row[at] for at in wanted]) for row in rows])


def _as_shown(kind: Kind) -> Any:
    """Leaves out the names of the values, which no text shows."""
    labels = {value: choice.label for value, choice in (kind.choices or {}).items() if choice.label}
    return _hashable((kind._replace(choices=None), labels))


def _hashable(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return tuple(map(_hashable, value))
    if isinstance(value, Mapping):
        return frozenset(map(_hashable, value.items()))
    return value
