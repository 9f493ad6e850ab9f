"""The columns that an export has for each part of a variant."""

from collections.abc import Iterator
from functools import partial

from configurator.codes.printer import print_code
from configurator.model import expressions as ex
from configurator.model.expressions import Expr
from configurator.model.family import Family
from configurator.model.kinds import TEXT
from configurator.model.parts import Link, Part
from configurator.model.values import ABSENT


def part_columns(family: Family) -> dict[str, Expr]:
    """By their titles. Where a variant lacks a part, its quantity is zero and its other cells are empty."""
    return {f"part_{name}_{what}": formula for name, part in family.parts.items() for what, formula in _columns(part)}


def _columns(part: Part) -> Iterator[tuple[str, Expr]]:
    def if_there(text: Expr) -> Expr:
        return ex.If(TEXT, part.is_there, text, ex.Constant(TEXT, ABSENT))

    yield "label", if_there(part.label)
    yield "quantity", part.quantity
    if unit := part.quantity.kind.unit.name:
        yield "unit", ex.Constant(TEXT, unit)
    if part.link:
        yield "code", if_there(ex.Call(TEXT, partial(_code, part.link), tuple(part.link.values.values())))


def _code(link: Link, *values: object) -> str:
    return print_code(link.family, dict(zip(link.values, values, strict=True)))
