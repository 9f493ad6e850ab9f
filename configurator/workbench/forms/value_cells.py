"""Finds the table cells that hold one value of an option, and renames or removes them."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from configurator.model.kinds import Kind, is_numeral
from configurator.model.numerals import read_fraction, read_number
from configurator.model.tables import Table
from configurator.model.values import number
from configurator.syntax import formulas, option_parts
from configurator.syntax.source import Node
from configurator.tables.headings import name_in
from configurator.workbench.forms.proposal import CannotFollowError, Proposal
from configurator.workbench.forms.subjects import FamilySource, OptionSource
from configurator.workbench.grids.content import Content, Pairing
from configurator.workbench.grids.editable_table import EditableTable
from configurator.workbench.grids.yaml_cells import is_list
from configurator.workbench.rule_help.scopes import Scope, TableName, statements_with_scopes


class ValueColumn(NamedTuple):
    """A column that holds an option's values. It may be the key across the top of a matrix."""

    table: TableName
    name: str
    kind: Kind
    is_key: bool


class _ColumnAccess(NamedTuple):
    column: ValueColumn
    is_the_option: bool
    is_exact: bool
    """A look-up between rows needs a row whether or not the option lists its key."""


def value_columns(option: OptionSource) -> dict[tuple[TableName, str], list[_ColumnAccess]]:
    """Finds the columns that hold the option's values, each with all that reads it in any family."""
    readers: dict[tuple[TableName, str], list[_ColumnAccess]] = {}
    for family in option.family.root.families.values():
        for statement, scope in statements_with_scopes(family.definitions):
            for node in statement.walk():
                for reader in _readers_at(option, node, family, scope):
                    readers.setdefault((reader.column.table, reader.column.name), []).append(reader)
    return {key: own for key, own in readers.items() if any(reader.is_the_option for reader in own)}


def _readers_at(option: OptionSource, node: Node, family: FamilySource, scope: Scope) -> Iterator[_ColumnAccess]:
    def is_option(other: Node) -> bool:
        return family in option.owners and option.is_named_by(other, scope)

    def tables(row: Node) -> Iterator[tuple[TableName, Table]]:
        for name in scope.tables_of(row):
            if compiled := family.model.tables.get(name.name):
                yield name, compiled

    match node:
        case formulas.Lookup():
            for name, table in tables(node.table):
                for key, column in zip(node.keys, table.keys, strict=False):
                    yield _ColumnAccess(_column(name, table, column), is_option(key.value), key.in_between is None)
        case option_parts.ColumnValues(source=source):
            for name, table in tables(source.table):
                is_own = any(node is item for item in option.items)
                yield _ColumnAccess(_column(name, table, source.column.text.lower()), is_own, is_exact=True)
        case (
            formulas.Equal(left=other, right=formulas.Column() as cell)
            | formulas.Equal(left=formulas.Column() as cell, right=other)
        ):
            for name, table in tables(cell.row):
                if cell.name.text.lower() in table.columns and is_option(other):
                    yield _ColumnAccess(_column(name, table, cell.name.text.lower()), True, is_exact=True)


def _column(name: TableName, table: Table, column: str) -> ValueColumn:
    return ValueColumn(name, column, {**table.keys, **table.columns}[column], column in table.keys)


def position_of(table: EditableTable, column: str) -> int | None:
    """Returns `None` for the key across the top of a matrix."""
    if table.description.across is None:
        return list(map(name_in, table.content.headings)).index(column)
    return table.keys_down.index(column) if column in table.keys_down else None


def spells(cell: str, value: Any, option: OptionSource, column: ValueColumn, mark: str) -> bool:
    """A key may be the value, its name, or the same number with other zeros."""
    cell = cell.strip()
    if not option.is_number and (found := option.kind.find(cell)):
        return bool(found == value)
    amount = read_fraction(cell) or read_number(cell.removesuffix(column.kind.unit.name).strip(), mark)
    if amount is None:
        return False
    if option.is_number:
        return bool(column.kind.unit.to_base(amount) == value)
    return is_numeral(value) and amount == number(value)


def remove_rows(proposal: Proposal, option: OptionSource, value: Any) -> None:
    """Rows that something else may look up stay."""
    for readers in value_columns(option).values():
        column = readers[0].column
        if column.is_key and all(reader.is_the_option and reader.is_exact for reader in readers):
            _rewrite(proposal, option, value, column, lambda _: None)


def rename_cells(proposal: Proposal, option: OptionSource, value: str, new: str) -> None:
    """A cell that gives the value's name stays, since the name does."""
    name = (option.kind.choices or {})[value].name
    for readers in value_columns(option).values():
        column, before = readers[0].column, proposal.changes
        _rewrite(proposal, option, value, column, lambda cell: cell if name and cell.strip() == name else new)
        if proposal.changes != before and not all(reader.is_the_option for reader in readers):
            raise CannotFollowError(f"The table {column.table.name} has the value, and serves another option too.")


def _rewrite(
    proposal: Proposal, option: OptionSource, value: Any, column: ValueColumn, change: Callable[[str], str | None]
) -> None:
    """`change` gets each cell that holds the value. If it returns `None`, the cell's row or column goes."""
    table = proposal.open_table(column.table)

    def changed(cell: str) -> str | None:
        if not is_list(cell):
            return change(cell) if spells(cell, value, option, column, table.decimal_mark) else cell
        items = [item.strip() for item in cell[1:-1].split(",")]
        new = [
            change(item.strip('"')) if spells(item.strip('"'), value, option, column, ".") else item for item in items
        ]
        if new == items:
            return cell
        return f"[{', '.join(filter(None, new))}]" if any(new) else None

    lines: list[list[str | None]] = [list(line) for line in table.content.lines]
    headings, *rows = lines
    position = position_of(table, column.name)
    if position is not None:
        for row, old in zip(rows, table.content.rows, strict=True):
            row[position] = changed(old[position])
    elif column.is_key:
        across = len(table.keys_down)
        headings[across:] = map(changed, table.content.headings[across:])
    kept = Pairing(
        columns=[at for at, heading in enumerate(headings) if heading is not None],
        rows=[at for at, row in enumerate(rows) if None not in row],
    )
    top, *body = [
        [cell for cell, heading in zip(line, headings, strict=True) if heading is not None and cell is not None]
        for line in [headings, *(row for row in rows if None not in row)]
    ]
    proposal.write_table(table, Content(top, body), kept)
