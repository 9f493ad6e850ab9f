"""Checks table look-ups, and the rows that they give."""

from collections.abc import Sequence
from functools import partial

from configurator.compiler.arithmetic import as_number
from configurator.errors import Mistake, Place
from configurator.model import closures as ex
from configurator.model.closures import Expr
from configurator.model.kinds import NOTHING, TEXT, Kind
from configurator.model.tables import Branch, Table
from configurator.syntax.nodes import Node
from configurator.wording import counted, did_you_mean, series

BETWEEN = ("lower_neighbour", "next_above", "next_below", "interpolated")


def require_keys(table: Table, node: Node) -> None:
    if len(node.children) - 1 != len(table.keys):
        message = f"The table {table.name} has {counted(len(table.keys), 'key')}: {series(table.keys)}."
        raise Mistake("type", message, node.place, f"Write {table.name}[{', '.join(table.keys)}].")


def key_spellings(given: Kind, column: Kind) -> dict[str, str]:
    """For each value of an option, what the table calls it: by the value or by its name."""
    listed = column.choices or {}
    return {
        value: choice.name if value not in listed and choice.name in listed else value
        for value, choice in (given.choices or {}).items()
    }


def respelt(expr: Expr, like: Kind) -> Expr:
    """Text from a table that calls an option's values by their names, as those values."""
    meant = {value: like.find(value) or value for value in expr.kind.choices or ()}
    if all(value == other for value, other in meant.items()):
        return expr
    choices = {
        other: (like.choices or {}).get(other) or (expr.kind.choices or {})[value] for value, other in meant.items()
    }
    return ex.unary(Kind("text", choices=choices), meant.__getitem__, expr)


def row(table: Table, keys: Sequence[Expr], nodes: Sequence[Node]) -> Expr:
    kind = Kind("row", columns=table.columns)
    found = ex.constant(kind, table.root)
    for key, node, (name, column_kind) in zip(keys, nodes, table.keys.items(), strict=True):
        between = node.kind if node.kind in BETWEEN else ""
        _require_fit(table, name, key, node, last=node is nodes[-1])
        if key.kind.sort == "text" == column_kind.sort and not between:
            spelt = key_spellings(key.kind, column_kind)
            found = ex.binary(kind, partial(_named, spelt), found, key)
        else:
            found = ex.binary(kind, partial(Branch.numbered, between=between), found, as_number(key, node))
    found = ex.traced(found, table)
    if not any(node.kind in BETWEEN for node in nodes):
        # Lets the solver take a table of combinations as it stands.
        found.role, found.about = "lookup", (table, keys)
    return found


def _named(spelt: dict[str, str], branch: Branch, key: str) -> object:
    return branch.named(spelt.get(key, key))


def _require_fit(table: Table, name: str, key: Expr, node: Node, last: bool) -> None:
    wanted, given = table.keys[name], key.kind
    if node.kind in ("lower_neighbour", "interpolated"):
        cells = list(table.columns.values())
        if not last or len(cells) != 1 or cells[0].sort != "number":
            message = "This works on the last key of a table with one column of numbers."
            raise Mistake("type", message, node.place, "Give that column a unit, or the heading: factor in number.")
    if given.sort == "text" == wanted.sort and node.kind not in BETWEEN:
        spelt = set(key_spellings(given, wanted).values())
        fits = not given.choices or not wanted.choices or not spelt.isdisjoint(wanted.choices)
    else:
        numbers = all(kind.sort == "number" or kind.is_numerals for kind in (given, wanted))
        fits = numbers and given.unit.dimension == wanted.unit.dimension
    if not fits:
        listed = f" ({series(wanted.words, most=5)})" if wanted.choices else ""
        raise Mistake(
            "unit" if "number" in (given.sort, wanted.sort) else "type",
            f"{node.formula} does not fit the key {name} of {table.name}, which is {wanted.describe()}{listed}.",
            node.place,
            f"The keys are, in this order: {', '.join(table.keys)}. To change them, add by to the table's statement. "
            f"A heading can give a unit: {name} in mm.",
        )


def column(expr: Expr, name: str, text: str, place: Place) -> Expr:
    columns = expr.kind.columns
    if columns is None:
        hint = "Only a table row has columns. A table with one column gives its cell at once."
        raise Mistake("type", f"{text} is {expr.kind.describe()}, so it has no {name}.", place, hint)
    folded = name.lower()
    if folded not in columns and folded != "source":
        raise Mistake("unknown-name", f"{text} has no column {name}.", place, did_you_mean(name, columns, "columns"))
    return ex.unary(columns.get(folded, TEXT), lambda found: found.cell(folded), expr)


def common_kind(kinds: Sequence[Kind]) -> Kind:
    """What holds for all of several texts, conditions or rows. Rows keep the columns that they share."""
    first = kinds[0]
    if first.sort == "text":
        if any(kind.choices is None for kind in kinds):
            return TEXT
        return Kind("text", choices={value: each for kind in kinds for value, each in (kind.choices or {}).items()})
    if first.sort != "row":
        return first
    shared = {}
    for name in first.columns or ():
        each = [(kind.columns or {}).get(name, NOTHING) for kind in kinds]
        if len({(kind.sort, kind.unit.dimension) for kind in each}) == 1:
            shared[name] = common_kind(each)
    return Kind("row", columns=shared)
