"""Adds a value to an option: to its list, or to the table that it takes its values from."""

from collections.abc import Mapping, Sequence
from typing import Any

from configurator.compiler.statements.value_lists import quantities_in
from configurator.errors import ConfiguratorError
from configurator.model.kinds import is_numeral
from configurator.model.numerals import read_number
from configurator.model.values import Number, number, spell
from configurator.syntax import option_parts
from configurator.syntax.quoting import quoted
from configurator.workbench.forms.proposal import Proposal
from configurator.workbench.forms.rule_text import insert_item, literal, replace
from configurator.workbench.forms.subjects import OptionSource
from configurator.workbench.grids.content import Content
from configurator.workbench.grids.editable_table import EditableTable
from configurator.workbench.grids.opening import open_table
from configurator.workbench.grids.saving import save_table
from configurator.workbench.rule_help.scopes import Scope, TableName


def source_table(option: OptionSource, item: option_parts.ColumnValues) -> TableName:
    definitions = option.family.definitions
    (table,) = Scope(definitions, definitions.declared[option.names[0]].side).tables_of(item.source.table)
    return table


def table_of_values(option: OptionSource) -> EditableTable | None:
    """Returns the table in which each of the option's values has a row of its own, if the forms can write it."""
    for item in option.items:
        if isinstance(item, option_parts.ColumnValues):
            table = open_table(option.family.root.sources, *source_table(option, item))
            has_a_row_each = table.keys_down == [item.source.column.text.lower()] and not table.description.across
            return table if has_a_row_each and table.is_writable else None
    return None


def add_value(option: OptionSource, typed: str, label: str, cells: Mapping[int, str]) -> Proposal:
    """`cells` fills the new row, by column, if the values come from a table."""
    option.require_one_list()
    value: Any = option.read_number(typed) if option.is_number else typed
    if value in option.values or option.kind.find(typed):
        raise ConfiguratorError(f"{option.label} has {typed} already.")
    proposal = Proposal.about(option)
    if table := table_of_values(option):
        _add_row(proposal, option, table, value, cells)
    elif option.is_number:
        _add_number(proposal, option, value)
        proposal.changed_option(option)
    else:
        written = [_as_number(item) for item in option.items]
        text = value if is_numeral(value) else literal(value)
        labelled = f"{text} {quoted(label)}" if label else text
        proposal.edit(insert_item(option.items, _place_among(written, read_number(value, ".")), labelled))
    return proposal


def _as_number(item: option_parts.Item) -> Number | None:
    is_plain = isinstance(item, option_parts.Value) and is_numeral(item.spelling.text)
    return number(quantities_in(item)[0].text) if is_plain else None


def _place_among(listed: Sequence[Number | None], new: Number | None) -> int:
    """A number goes to its place among rising numbers, and anything else to the end."""
    numbers = [each for each in listed if each is not None]
    if new is None or numbers != sorted(numbers):
        return len(listed)
    return next((at for at, each in enumerate(listed) if each is not None and each > new), len(listed))


def _add_number(proposal: Proposal, option: OptionSource, value: Number) -> None:
    items = option.items
    firsts = [option.value_of(found[0]) if (found := quantities_in(item)) else None for item in items]
    at = _place_among(firsts, value)
    before = items[at - 1] if at else None
    is_a_bare_list = len(items) > 1 and all(isinstance(item, option_parts.Value) for item in items)
    has_one_unit = is_a_bare_list and not any(each.unit for item in items[:-1] for each in quantities_in(item))
    if has_one_unit and at < len(items):
        proposal.edit(insert_item(items, at, option.numeral(value)))
    elif has_one_unit and isinstance(before, option_parts.Value) and firsts[-1] is not None:
        # The unit stays at the end of the list.
        proposal.edit(replace(before, f"{option.numeral(firsts[-1])}, {option.literal(value)}"))
    else:
        proposal.edit(insert_item(items, at, option.literal(value)))


def _add_row(
    proposal: Proposal, option: OptionSource, table: EditableTable, value: Any, cells: Mapping[int, str]
) -> None:
    (key,) = table.key_columns
    headings, rows = table.content
    row = [cells.get(at, "") for at in range(len(headings))]
    row[key] = spell(option.kind.unit.amount(value)).replace(".", table.decimal_mark) if option.is_number else value
    at = _place_among(
        [read_number(each[key], table.decimal_mark) for each in rows], read_number(row[key], table.decimal_mark)
    )
    saved = save_table(proposal.root.sources, table, Content(headings, [*rows[:at], row, *rows[at:]]), None)
    proposal.write_files(saved.changes)
    if not all(row):
        proposal.remarks.append(f"A dash in the new row of the table {table.name} means that there is no figure.")
