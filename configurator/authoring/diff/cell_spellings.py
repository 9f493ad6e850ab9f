"""Numbers formulas without regard to whether a table calls an option's value by its letter or by a name.

The compiler leaves a table as it is written, and puts a translation into each formula that uses it. Here those
translations are folded into a copy of the table. The formula keeps its value, but no longer depends on any name.
"""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from typing import Any

from configurator.model import expressions as ex
from configurator.model.evaluate import evaluate
from configurator.model.expressions import Expr
from configurator.model.kinds import Kind
from configurator.model.tables import Table
from configurator.model.value_numbering import ValueNumbering, strip_presentation
from configurator.model.values import is_missing


class _CannotFold(Exception):
    """A text has unknown values, or one that has no translation."""


class SpellingBlindNumbering(ValueNumbering):
    def __init__(self) -> None:
        super().__init__()
        self._folded: dict[Expr, Expr] = {}
        self._tables: dict[Hashable, Table] = {}

    def normal_form(self, expr: Expr) -> Expr:
        while isinstance(expr, ex.Named | ex.InUnit):
            (expr,) = expr.parts
        if not isinstance(expr, ex.Lookup | ex.Translated | ex.OneOf) and not _tests_presence(expr):
            return expr
        if expr not in self._folded:
            self._folded[expr] = self._with_values_as_keys(expr) if isinstance(expr, ex.Lookup) else self._fold(expr)
        return self._folded[expr]

    def _with_values_as_keys(self, lookup: ex.Lookup) -> Expr:
        """A key that no value leads to is blanked, since it may be the name of another family's value."""
        table, steps = _table_read_by(lookup), lookup.steps
        for at, (step, keys) in enumerate(zip(lookup.steps, lookup.table.keys.values(), strict=True)):
            if isinstance(step, ex.ByText) and step.spellings:
                values = {key: value for value, key in step.spellings.items()}
                respelt = {key: values.get(key) for key in keys.values if values.get(key) != key}
                # Two values that share a row would need a copy of it each.
                if respelt and len(values) == len(step.spellings):
                    table = self._respelt(table, at, respelt)
                    steps[at] = replace(step, spellings={value: value for value in step.spellings})
        return lookup.row if table is _table_read_by(lookup) else _look_up(table, steps).row

    def _fold(self, node: Expr) -> Expr:
        """Applies the node to each text that its operand can give."""
        (text,) = node.parts
        if text.kind.sort != "text" or isinstance(strip_presentation(text), ex.Variable):
            return node
        try:
            if _tests_presence(node):
                return node.with_parts([self._mapped(text, text.kind, lambda _: "")])
            mapped = self._mapped(text, node.kind, lambda value: _apply(node, ex.Constant(text.kind, value)))
        except _CannotFold:
            return node
        return ex.IfAbsent(node.kind, mapped, False) if isinstance(node, ex.OneOf) else mapped

    def _mapped(self, text: Expr, kind: Kind, function: Callable[[str], Any]) -> Expr:
        """Returns a formula for the function of a text, which is missing where the text is."""
        text = self.normal_form(text)
        match text:
            case ex.Constant(value=value):
                return ex.Constant(kind, value if is_missing(value) else function(value))
            case ex.If(condition=condition):
                return ex.If(kind, condition, *(self._mapped(case, kind, function) for case in text.parts[1:]))
            case ex.Otherwise():
                return ex.Otherwise(kind, *(self._mapped(case, kind, function) for case in text.parts))
        if text.kind.choices is None:
            raise _CannotFold
        results = {value: function(value) for value in text.kind.values}
        if all(value == result for value, result in results.items()):
            return text
        if isinstance(text, ex.RowCell) and isinstance(lookup := ex.without_names(text.row), ex.Lookup):
            at = len(lookup.table.keys) + list(lookup.table.columns).index(text.column)
            table = self._respelt(_table_read_by(lookup), at, results)
            return ex.RowCell(kind, _look_up(table, lookup.steps), text.column)
        return ex.Translated(kind, text, results)

    def _respelt(self, table: Table, at: int, spellings: Mapping[Any, Any]) -> Table:
        key = table, at, frozenset(spellings.items())
        if key not in self._tables:
            rows = [(*row[:at], spellings.get(row[at], row[at]), *row[at + 1 :]) for row in table.rows]
            self._tables[key] = replace(table, rows=rows)
        return self._tables[key]


def _tests_presence(node: Expr) -> bool:
    """Tells whether the node asks only whether a text is there, and so gives the same for every text."""
    if not isinstance(node, ex.Call) or node.kind.sort != "truth" or len(node.parts) != 1:
        return isinstance(node, ex.HasValue)
    texts = node.parts[0].kind.values
    return bool(texts) and len(set(map(node.function, ("", *texts)))) == 1


def _apply(node: Expr, operand: Expr) -> Any:
    result = evaluate(node.with_parts([operand]), {})
    if result is None or is_missing(result):
        raise _CannotFold
    return result


def _table_read_by(lookup: ex.Lookup) -> Table:
    """A look-up in a grid reads the table with its dashes."""
    start = lookup.steps[0].rows
    assert isinstance(start, ex.WholeTable)
    return start.table


def _look_up(table: Table, steps: list[ex.ByText | ex.ByNumber]) -> ex.Lookup:
    rows: Expr = ex.WholeTable(steps[0].kind, table)
    for step in steps:
        rows = replace(step, rows=rows)
    return ex.Lookup(rows.kind, table, rows)
