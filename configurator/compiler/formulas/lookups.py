"""Checks table look-ups, and the rows that they give."""

from collections.abc import Iterator, Sequence
from itertools import islice

from configurator.compiler.formulas import table_keys
from configurator.compiler.formulas.arithmetic import as_number
from configurator.errors import Finding, Mistake, Place
from configurator.model import expressions as ex
from configurator.model.expressions import Expr
from configurator.model.kinds import TEXT, Kind
from configurator.model.tables import Band, Table
from configurator.syntax import formulas as syntax
from configurator.syntax.operators import InBetween
from configurator.tables.row_checks import band_findings
from configurator.wording import counted, did_you_mean, series

_NEEDING_FIGURES = (InBetween.LOWER_NEIGHBOUR, InBetween.INTERPOLATED)
_MOST_KEYS_NAMED = 5
_MOST_FINDINGS_A_KEY = 20


def require_keys(table: Table, node: syntax.Lookup) -> None:
    if len(node.keys) != len(table.keys):
        message = f"The table {table.name} has {counted(len(table.keys), 'key')}: {series(table.keys)}."
        raise Mistake("type", message, node.place, f"Write {table.name}[{', '.join(table.keys)}].")


def row(table: Table, keys: Sequence[Expr], nodes: Sequence[syntax.Key]) -> ex.Lookup:
    kind = Kind("row", columns=table.columns)
    rows: Expr = ex.WholeTable(kind, table)
    for key, node, (name, wanted) in zip(keys, nodes, table.keys.items(), strict=True):
        if node.in_between in _NEEDING_FIGURES:
            _require_one_figure(table, node, is_last=node is nodes[-1])
        if _are_bands_for(key.kind, wanted):
            rows = ex.ByNumber(kind, rows, as_number(key, node), node.in_between)
        elif key.kind.sort == "text" == wanted.sort and node.in_between is None:
            spellings = table_keys.spellings(key.kind, wanted)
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


def _are_bands_for(given: Kind, wanted: Kind) -> bool:
    """Whether plain numbers are looked up in texts such as `1 to 2`, under a heading that has no unit."""
    is_plain_number = given.is_numerals or (given.sort == "number" and given.unit.dimension == wanted.unit.dimension)
    return is_plain_number and bool(wanted.choices) and not wanted.is_numerals and all(map(Band.of, wanted.values))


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


def row_findings(lookups: Sequence[ex.Lookup]) -> Iterator[Finding]:
    """The mistakes in a table's text keys that show only in how they are looked up."""
    by_table: dict[Table, list[ex.Lookup]] = {}
    for lookup in lookups:
        by_table.setdefault(lookup.table, []).append(lookup)
    for table, asking in by_table.items():
        for at, kind in enumerate(table.keys.values()):
            steps = [lookup.steps[at] for lookup in asking]
            if kind.sort == "text" and any(isinstance(step, ex.ByNumber) for step in steps):
                yield from islice(band_findings(table, at), _MOST_FINDINGS_A_KEY)
            elif kind.sort == "text":
                yield from table_keys.key_findings(table, at, [step.key.kind for step in steps])
