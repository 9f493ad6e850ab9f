"""Finds the places at which rule files name a column of a table."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from configurator.compiler.loading.sources import Sources
from configurator.syntax import formulas, option_parts, statements
from configurator.syntax.source import Node, Span
from configurator.workbench.rule_help.scopes import (
    Scope,
    TableName,
    families,
    placeholders,
    statements_with_scopes,
    text_of,
)


class ColumnUse(NamedTuple):
    span: Span
    tables: frozenset[TableName]
    """There are several tables if a formula takes the row from one or another."""

    @property
    def column(self) -> str:
        return text_of(self.span).lower()


def column_uses(sources: Sources) -> Iterator[ColumnUse]:
    for definitions in families(sources):
        for statement, scope in statements_with_scopes(definitions):
            yield from uses_in(statement, scope)


def article_columns(sources: Sources, table: TableName) -> set[str]:
    """Names the table's columns of article numbers, as `Definitions.number_columns` does."""
    return {
        column
        for definitions in families(sources)
        for statement, scope in statements_with_scopes(definitions)
        if isinstance(statement, statements.Article) and table in scope.tables_of(statement.lookup)
        for column in definitions.number_columns(statement.lookup.table.text)
    }


def uses_in(statement: statements.Statement, scope: Scope) -> Iterator[ColumnUse]:
    return (use for node in statement.walk() for use in _uses_at(node, scope) if use.tables)


def _uses_at(node: Node, scope: Scope) -> Iterator[ColumnUse]:
    match node:
        case formulas.Column():
            yield ColumnUse(node.name.span, scope.tables_of(node.row))
        case option_parts.ColumnName():
            yield ColumnUse(node.column.span, scope.tables_of(node.table))
        case option_parts.ColumnValues(labels=formulas.Name() as labels):
            yield ColumnUse(labels.span, scope.tables_of(node.source.table))
        case statements.Table(by=statements.Clause() as by):
            tables = frozenset[TableName]().union(*map(scope.tables_of, node.names))
            yield from (ColumnUse(heading.key.span, tables) for heading in by.value)
        case statements.Article():
            yield from (ColumnUse(also.column.span, scope.tables_of(node.lookup)) for also in node.others)
        case formulas.Text():
            for name, column in placeholders(node):
                if column:
                    yield ColumnUse(column, scope.tables_behind(text_of(name)))


def interchangeable_tables(uses: Sequence[ColumnUse], table: TableName) -> frozenset[TableName]:
    """Returns the transitive closure of the tables that share a use of the column with this one, itself included."""
    at_place: dict[Span, frozenset[TableName]] = {}
    for use in uses:
        at_place[use.span] = at_place.get(use.span, frozenset()) | use.tables
    found = frozenset([table])
    while (grown := found.union(*(tables for tables in at_place.values() if tables & found))) != found:
        found = grown
    return found
