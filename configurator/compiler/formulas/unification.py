"""Finds a common kind for the two sides of an equation, or for the cases of an `if` or an `otherwise`."""

from collections.abc import Sequence

from configurator.compiler.formulas import arithmetic
from configurator.errors import Mistake
from configurator.model import expressions as ex
from configurator.model.expressions import Expr
from configurator.model.kinds import NOTHING, TEXT, TRUTH, Kind
from configurator.syntax.source import Node


def unify_texts(left: Expr, right: Expr, first: Node, second: Node) -> tuple[Expr, Expr]:
    if not left.kind.sort == right.kind.sort == "text":
        message = f"{left.kind.describe().capitalize()} cannot be compared with {right.kind.describe()}."
        raise Mistake("type", message, second.place, "Name a column, or ask whether it is listed or known.")
    right = _names_to_values(right, like=left.kind)
    left = _names_to_values(left, like=right.kind)
    if left.kind.values and right.kind.values and set(left.kind.values).isdisjoint(right.kind.values):
        message = f"{first.on_one_line} and {second.on_one_line} have no value in common."
        raise Mistake("type", message, second.place, "They can never be equal. Is one the wrong name?")
    return left, right


def _names_to_values(text: Expr, like: Kind) -> Expr:
    """Translates a table's text to an option's values, where the table calls them by their names."""
    own, theirs = text.kind.choices or {}, like.choices or {}
    meant = {written: like.find(written) or written for written in own}
    if all(written == value for written, value in meant.items()):
        return text
    choices = {value: theirs.get(value) or own[written] for written, value in meant.items()}
    return ex.Translated(Kind("text", choices=choices), text, meant)


def unify_cases(cases: list[Expr], nodes: Sequence[Node]) -> tuple[Kind, list[Expr]]:
    """Returns the kind that holds for every case, and the cases converted to it."""
    kinds = [case.kind for case in cases if case.kind.sort != "nothing"] or [NOTHING]
    sorts = {kind.sort for kind in kinds}
    if "number" in sorts:
        numbers = arithmetic.unify_numbers(cases, nodes)
        return arithmetic.common_kind(numbers), numbers
    if "truth" in sorts and all(kind.sort == "truth" or kind.is_yes_no for kind in kinds):
        return TRUTH, [ex.is_yes(case) if case.kind.is_yes_no else case for case in cases]
    if len(sorts) > 1:
        described = sorted({kind.describe() for kind in kinds})
        message = f"This is {' in one case and '.join(described)} in another."
        raise Mistake("type", message, nodes[-1].place, "Give the same kind of result in every case.")
    return _common_kind(kinds), cases


def _common_kind(kinds: Sequence[Kind]) -> Kind:
    """Merges kinds that are all of one sort."""
    if kinds[0].sort == "row":
        return Kind("row", columns=_shared_columns(kinds))
    if kinds[0].sort != "text":
        return kinds[0]
    if any(kind.choices is None for kind in kinds):
        return TEXT
    return Kind("text", choices={value: choice for kind in kinds for value, choice in (kind.choices or {}).items()})


def _shared_columns(rows: Sequence[Kind]) -> dict[str, Kind]:
    shared = {}
    for name in rows[0].columns or ():
        kinds = [(row.columns or {}).get(name, NOTHING) for row in rows]
        if len({(kind.sort, kind.unit.dimension) for kind in kinds}) == 1:
            shared[name] = _common_kind(kinds)
    return shared
