"""Checks table look-ups, and the rows that they give."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from configurator.compiler.arithmetic import as_number
from configurator.errors import Finding, Mistake, Place
from configurator.model import expressions as ex
from configurator.model.expressions import Expr
from configurator.model.kinds import TEXT, Kind
from configurator.model.tables import Table
from configurator.syntax import formulas as syntax
from configurator.syntax.operators import InBetween
from configurator.wording import counted, did_you_mean, series

_NEEDING_FIGURES = (InBetween.LOWER_NEIGHBOUR, InBetween.INTERPOLATED)
_MOST_KEYS_NAMED = 5
_MOST_STRAY_ROWS = 20


class Asked(NamedTuple):
    """What one look-up can ask of a table: the kind of each key that it gives."""

    table: Table
    keys: list[Kind]


def require_keys(table: Table, node: syntax.Lookup) -> None:
    if len(node.keys) != len(table.keys):
        message = f"The table {table.name} has {counted(len(table.keys), 'key')}: {series(table.keys)}."
        raise Mistake("type", message, node.place, f"Write {table.name}[{', '.join(table.keys)}].")


def _key_spellings(given: Kind, column: Kind) -> dict[str, str]:
    """For each value of an option, what the table calls it: by the value or by its name."""
    listed = column.choices or {}
    return {
        value: choice.name if value not in listed and choice.name in listed else value
        for value, choice in (given.choices or {}).items()
    }


def row(table: Table, keys: Sequence[Expr], nodes: Sequence[syntax.Key]) -> Expr:
    kind = Kind("row", columns=table.columns)
    rows: Expr = ex.WholeTable(kind, table)
    for key, node, (name, wanted) in zip(keys, nodes, table.keys.items(), strict=True):
        if node.in_between in _NEEDING_FIGURES:
            _require_one_figure(table, node, is_last=node is nodes[-1])
        if key.kind.sort == "text" == wanted.sort and node.in_between is None:
            spellings = _key_spellings(key.kind, wanted)
            if spellings and wanted.choices and wanted.choices.keys().isdisjoint(spellings.values()):
                raise _misfit(table, name, key.kind, node)
            rows = ex.ByText(kind, rows, key, spellings)
        elif _measure_the_same(key.kind, wanted):
            rows = ex.ByNumber(kind, rows, as_number(key, node), node.in_between)
        else:
            raise _misfit(table, name, key.kind, node)
    return ex.Lookup(kind, table, rows)


def _require_one_figure(table: Table, node: syntax.Key, is_last: bool) -> None:
    if not is_last or [kind.sort for kind in table.columns.values()] != ["number"]:
        message = "This works on the last key of a table with one column of numbers."
        raise Mistake("type", message, node.place, "Give that column a unit, or the heading: factor in number.")


def _measure_the_same(given: Kind, wanted: Kind) -> bool:
    are_numbers = all(kind.sort == "number" or kind.is_numerals for kind in (given, wanted))
    return are_numbers and given.unit.dimension == wanted.unit.dimension


def _misfit(table: Table, name: str, given: Kind, node: syntax.Key) -> Mistake:
    wanted = table.keys[name]
    listed = f" ({series(wanted.words, most=_MOST_KEYS_NAMED)})" if wanted.choices else ""
    return Mistake(
        "unit" if "number" in (given.sort, wanted.sort) else "type",
        f"{node.on_one_line} does not fit the key {name} of {table.name}, which is {wanted.describe()}{listed}.",
        node.place,
        f"The keys are, in this order: {', '.join(table.keys)}. To change them, add by to the table's statement. "
        f"A heading can give a unit: {name} in mm.",
    )


def cell(of_row: Expr, name: str, row_text: str, place: Place) -> Expr:
    columns = of_row.kind.columns
    if columns is None:
        hint = "Only a table row has columns. A table with one column gives its cell at once."
        raise Mistake("type", f"{row_text} is {of_row.kind.describe()}, so it has no {name}.", place, hint)
    column = name.lower()
    if column not in columns and column != "source":
        message = f"{row_text} has no column {name}."
        raise Mistake("unknown-name", message, place, did_you_mean(name, columns, "columns"))
    return ex.Cell(columns.get(column, TEXT), of_row, column)


def stray_rows(lookups: Sequence[Asked]) -> Iterator[Finding]:
    """A row whose key no look-up can ask for is most likely misspelt."""
    by_table: dict[Table, list[Asked]] = {}
    for asked in lookups:
        by_table.setdefault(asked.table, []).append(asked)
    for table, asking in by_table.items():
        for at in range(len(table.keys)):
            yield from _stray_keys(table, at, [asked.keys[at] for asked in asking])


def _stray_keys(table: Table, at: int, given: list[Kind]) -> Iterator[Finding]:
    column, kind = list(table.keys.items())[at]
    if any(each.choices is None for each in given):
        return
    askable = {spelling for each in given for spelling in _key_spellings(each, kind).values()}
    if askable.issuperset(kind.values):
        return
    # Backwards, so that each key ends up with the first line that has it.
    places = {each[at]: place for each, place in zip(table.rows[::-1], table.lines[::-1], strict=True)}
    for key in [key for key in places if key not in askable][:_MOST_STRAY_ROWS]:
        hint = did_you_mean(key, sorted(askable), "values")
        message = f"No rule can ask {table.name} for {column} {key}."
        yield Finding("warning", "unused-row", message, places[key], hint.text)
