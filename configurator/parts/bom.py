"""Builds the parts list of one variant, by a depth-first explosion of its bill of materials."""

from collections.abc import Hashable, Iterable, Iterator
from typing import NamedTuple

from configurator.codes.printer import print_code
from configurator.library import FamilyRuntime, Library
from configurator.model.evaluate import evaluate
from configurator.model.family import AssemblyPart, Family
from configurator.model.units import Unit
from configurator.model.values import Number, Values, is_missing, spell
from configurator.orders.validate import with_advice
from configurator.orders.verdicts import read_and_judge
from configurator.results import Bom, BomLine

_DIGITS_OF_A_QUANTITY = 12


class ExactBomLine(NamedTuple):
    """A line is kept both as it is shown and with its exact quantity in base units."""

    shown: BomLine
    quantity: Number | None
    unit: Unit
    has_lines_below: bool


def bom(library: Library, code: str, levels: int | None) -> Bom:
    """A code that cannot be ordered has no parts."""
    judged = read_and_judge(library, code)
    verdict = with_advice(library, judged)
    if judged.runtime is None or verdict.status == "invalid":
        return Bom(**vars(verdict))
    return Bom(**vars(verdict), bom=bom_of(judged.runtime, judged.values, levels))


def bom_of(runtime: FamilyRuntime, variant: Values, levels: int | None = None) -> tuple[BomLine, ...]:
    return tuple(line.shown for line in explode_bom(runtime, variant, levels))


class _EvaluatedPart(NamedTuple):
    part: AssemblyPart
    label: str
    quantity: Number | None
    variant: Values
    """The part is this variant of its own family. It is empty if the part has no family."""

    @property
    def identity(self) -> Hashable:
        family = self.part.link.family.id if self.part.link else None
        return self.label, self.part.quantity.kind.unit, family, *self.variant.values()


def add_quantities(first: Number | None, second: Number | None) -> Number | None:
    return None if first is None or second is None else first + second


def multiply_quantities(first: Number | None, second: Number | None) -> Number | None:
    return None if first is None or second is None else first * second


def explode_bom(
    runtime: FamilyRuntime, variant: Values, levels: int | None, times: Number | None = 1, level: int = 1
) -> Iterator[ExactBomLine]:
    """Yields each part, followed by its own parts. Quantities are for one of the variant at the top."""
    for found in _evaluate_parts(runtime.family, variant):
        part, quantity = found.part, multiply_quantities(found.quantity, times)
        shown = _build_line(runtime, found._replace(quantity=quantity), evaluate(part.source, variant), level)
        below: list[ExactBomLine] = []
        if part.link and shown.status != "invalid" and level != levels:
            below += explode_bom(runtime.of_parts[part.link.family.id], found.variant, levels, quantity, level + 1)
        yield ExactBomLine(shown, quantity, part.quantity.kind.unit, bool(below))
        yield from below


def _evaluate_parts(family: Family, variant: Values) -> Iterable[_EvaluatedPart]:
    """Returns the variant's direct parts. Like parts, such as those of two sides, are added up into one."""
    parts: dict[Hashable, _EvaluatedPart] = {}
    for part in family.parts.values():
        quantity = evaluate(part.quantity, variant)
        if quantity == 0:
            continue
        own_variant = part.link.variant_for(variant) if part.link else {}
        label = evaluate(part.label, variant)
        found = _EvaluatedPart(part, label, None if is_missing(quantity) else quantity, own_variant)
        first = parts.get(found.identity, found._replace(quantity=0))
        parts[found.identity] = first._replace(quantity=add_quantities(first.quantity, found.quantity))
    return parts.values()


def _build_line(runtime: FamilyRuntime, found: _EvaluatedPart, source: str, level: int) -> BomLine:
    unit, link = found.part.quantity.kind.unit, found.part.link
    quantity = as_amount(found.quantity, unit)
    line = BomLine(found.label, quantity, source=source, unit=unit.name, level=level, listed_by=runtime.family.id)
    if link:
        judgement = runtime.of_parts[link.family.id].judge.judge(found.variant)
        line.code, line.family = print_code(link.family, found.variant), link.family.id
        line.status, line.reasons = judgement.status, judgement.reasons
    return line


def as_amount(quantity: Number | None, unit: Unit) -> int | float | None:
    if quantity is None:
        return None
    amount = unit.amount(quantity)
    return int(amount) if amount.denominator == 1 else float(spell(amount, _DIGITS_OF_A_QUANTITY))
