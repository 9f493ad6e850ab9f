"""The parts of an order list, added up as docs/parts.md describes it."""

from typing import NamedTuple

from random_models.parts import UNKNOWN, Amount, Line, is_dissolved, merged, multiplied, status_shown
from random_models.records import KEPT_WHOLE
from random_models.units import COUNT, PIECES

_BEST_FIRST = (None, "valid", "on_request", "unknown", "invalid")


def _taken_apart(variant, levels, amount, level=1, stands_for_a_request=False):
    """The lines that a variant adds to a summed list, where an assembly is replaced by its parts."""
    for use in merged(variant.parts):
        total = multiplied(amount, use, variant.family)
        status = status_shown(use, stands_for_a_request)
        if is_dissolved(use):
            yield from _taken_apart(use.variant, levels, total, level, status == "on_request")
        elif use.inner and level != levels and use.variant.family.handling != KEPT_WHOLE:
            yield from _taken_apart(use.variant, levels, total, level + 1, status == "on_request")
        else:
            yield Line(use, total, 1, status)


class Identity(NamedTuple):
    code: str | None
    family: str | None
    status: str | None
    listed_by: str
    label: str


class Total(NamedTuple):
    amount: Amount
    status: str | None


def key_in_a_sum(line):
    """A part is known by its code, or else by its label within its family. Invalid ones are compared by family."""
    if line.status == "invalid":
        return line.family
    return line.code or (line.listed_by, line.label.casefold())


def added_up(entries):
    """The total for each key, with the worst status. One unknown amount makes it unknown."""
    totals = {}
    for key, (amount, status) in entries:
        so_far = totals.get(key, Total(amount._replace(number=0), status))
        worst = max(so_far.status, status, key=_BEST_FIRST.index)
        if None in (so_far.amount.number, amount.number):
            totals[key] = Total(UNKNOWN, worst)
        else:
            dimension = COUNT if amount.dimension == PIECES else amount.dimension
            totals[key] = Total(Amount(so_far.amount.number + amount.number, dimension), worst)
    return totals


def summed(variant, amount, levels):
    """What one order adds to a summed list, as keys with their totals."""
    if not variant.parts or variant.family.handling == KEPT_WHOLE:
        yield variant.code, Total(amount, variant.status)
        return
    for use, total, _, status in _taken_apart(variant, levels, amount):
        code, family = (use.variant.code, use.variant.family.id) if use.variant else (None, None)
        yield key_in_a_sum(Identity(code, family, status, use.listed_by, use.label)), Total(total, status)
