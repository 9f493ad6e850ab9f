"""Finds a limit in a table that lies beyond all that the option offers, such as a bore of 70 where bores end at 55."""

from collections.abc import Iterator
from typing import NamedTuple

from configurator.engine import Condition, Wanted
from configurator.errors import Finding
from configurator.library import FamilyRuntime
from configurator.model import expressions as ex
from configurator.model.evaluate import evaluate
from configurator.model.family import Family
from configurator.model.kinds import TRUTH
from configurator.model.options import Option
from configurator.model.rewriting import nodes_of
from configurator.model.tables import TableRow
from configurator.model.values import Number
from configurator.syntax.operators import Comparison

_MOST_FINDINGS_PER_LIMIT = 20


class _ComparedCell(NamedTuple):
    """A table's cell that a rule compares with an option."""

    cell: ex.RowCell
    option: Option
    guard: ex.Expr | None


def limit_findings(runtime: FamilyRuntime) -> Iterator[Finding]:
    """A column may limit several options, and is then held to the widest of them."""
    limits = list(_limits(runtime.family))
    found = {}
    for limit in limits:
        options = [each.option for each in limits if _columns(each.cell) & _columns(limit.cell)]
        least, greatest = min(each.values[0] for each in options), max(each.values[-1] for each in options)
        # A zero commonly says that there is no lower limit.
        beyond = sorted(figure for figure in _figures(limit.cell) if figure and not least <= figure <= greatest)
        for figure in beyond[:_MOST_FINDINGS_PER_LIMIT]:
            if row := _row_with(runtime, limit, figure):
                place = row.table.place_of(row.keys, limit.cell.column)
                found[place] = _finding(limit, row, figure, least, greatest)
    return iter(found.values())


def _limits(family: Family) -> Iterator[_ComparedCell]:
    for rule in family.binding_rules(on_request=True):
        for node in nodes_of(rule.fault):
            if isinstance(node, ex.Compare) and node.comparison is not Comparison.EQUAL:
                sides = ex.without_names(node.left), ex.without_names(node.right)
                for chosen, cell in (sides, sides[::-1]):
                    option = family.options.get(chosen.name) if isinstance(chosen, ex.Variable) else None
                    if option and isinstance(cell, ex.RowCell) and _can_be_searched(family, option, cell):
                        yield _ComparedCell(cell, option, rule.guard)


def _can_be_searched(family: Family, option: Option, cell: ex.RowCell) -> bool:
    are_listed = all(family.options[name].form == "listed" for name in {option.name, *cell.reads})
    return are_listed and option.kind.sort == cell.kind.sort == "number"


def _columns(cell: ex.RowCell) -> set[tuple[object, str]]:
    return {(node.table, cell.column) for node in nodes_of(cell.row) if isinstance(node, ex.Lookup)}


def _figures(cell: ex.RowCell) -> set[Number]:
    tables = [node.table for node in nodes_of(cell.row) if isinstance(node, ex.Lookup)]
    columns = (table.cells_at(table.position_of(cell.column)) for table in tables if cell.column in table.columns)
    return {figure for column in columns for figure in column if not isinstance(figure, str | None)}


def _row_with(runtime: FamilyRuntime, limit: _ComparedCell, figure: Number) -> TableRow | None:
    """Only a row that a variant reaches counts, since the others may be there for another family."""
    is_the_figure = ex.Compare(TRUTH, Comparison.EQUAL, limit.cell, ex.Constant(limit.cell.kind, figure))
    wanted = [Condition(limit.option.name, each, Wanted.TRUE) for each in (is_the_figure, limit.guard) if each]
    variant = runtime.engine.examples(runtime.family.binding_rules(on_request=True), wanted)({})
    row = evaluate(limit.cell.row, variant) if variant else None
    return row if isinstance(row, TableRow) else None


def _finding(limit: _ComparedCell, row: TableRow, figure: Number, least: Number, greatest: Number) -> Finding:
    table, option, column = row.table, limit.option, limit.cell.column
    end = f"ends at {option.kind.show(greatest)}" if figure > greatest else f"starts at {option.kind.show(least)}"
    message = f"{column} is {limit.cell.kind.show(figure)} for {table.describe(row.keys)}, but {option.name} {end}."
    hint = "Nothing beyond the option's values can be ordered. Correct the figure, or widen the option."
    return Finding("warning", "limit-beyond-option", message, table.place_of(row.keys, column), hint)
