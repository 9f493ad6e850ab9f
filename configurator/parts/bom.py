"""Builds the parts list of one variant, by a depth-first explosion of its bill of materials."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from configurator.codes.printer import print_code
from configurator.library import FamilyRuntime, Library
from configurator.model.amounts import ONE_PIECE, Amount, nested_amount, nested_unit
from configurator.model.evaluate import evaluate
from configurator.model.family import MAX_LINES, MAX_PARTS_DEPTH, AssemblyPart, Family, figures_lacking
from configurator.model.units import Unit
from configurator.model.values import Number, Values, is_missing, spell
from configurator.orders.validate import with_advice
from configurator.orders.verdicts import read_and_judge
from configurator.results import ORDERABLE, Bom, BomLine, Reason, Status
from configurator.wording import series

NOT_CHOSEN = "part-not-chosen"
CIRCLE = "circle"
_DIGITS_OF_A_QUANTITY = 12


class ExactBomLine(NamedTuple):
    """A line is kept both as it is shown and with its exact quantity in base units."""

    shown: BomLine
    quantity: Number | None
    unit: Unit


def bom(library: Library, code: str, levels: int | None) -> Bom:
    """A code that cannot be ordered has no parts."""
    judged = read_and_judge(library, code)
    verdict = with_advice(library, judged)
    if judged.runtime is None or verdict.status == "invalid":
        return Bom(**vars(verdict))
    return Bom(**vars(verdict), bom=bom_of(judged.runtime, judged.values, levels))


def bom_of(runtime: FamilyRuntime, variant: Values, levels: int | None = None) -> tuple[BomLine, ...]:
    lines = tuple(line.shown for line in explode_bom(runtime, variant, levels))
    listed_for = runtime.family.parts_per
    for line in lines if listed_for != ONE_PIECE else ():
        line.note = f"This is for {listed_for} of the product. {line.note}".strip()
    return lines


def explode_bom(runtime: FamilyRuntime, variant: Values, levels: int | None) -> Iterator[ExactBomLine]:
    """Yields each part, followed by its own parts. Quantities are for the family's `parts_per`."""
    return _explode(_Assembly(runtime, variant, runtime.family.parts_per), levels, is_summed=False)


def parts_to_sum(
    runtime: FamilyRuntime, variant: Values, ordered: Amount, levels: int | None
) -> Iterator[ExactBomLine]:
    """Yields the parts of an ordered amount. An assembly gives way to its parts, which would otherwise count twice."""
    return _explode(_Assembly(runtime, variant, ordered), levels, is_summed=True)


class _Assembly(NamedTuple):
    runtime: FamilyRuntime
    variant: Values
    amount: Amount
    level: int = 1
    """This is the level of its parts."""
    requests: tuple[Reason, ...] = ()
    """The assemblies above its parts that have no line of their own are on request for these reasons."""


class _EvaluatedPart(NamedTuple):
    part: AssemblyPart
    label: str
    amount: Amount
    variant: Values
    """The part is this variant of its own family. It is empty if the part has no family."""

    @property
    def identity(self) -> Hashable:
        family = self.part.link.family.id if self.part.link else None
        return (
            self.label,
            self.amount.unit,
            family,
            *((each.typed, each.cells) if is_missing(each) else each for each in self.variant.values()),
        )


def _explode(whole: _Assembly, levels: int | None, is_summed: bool) -> Iterator[ExactBomLine]:
    for found in _evaluate_parts(whole.runtime.family, whole.variant):
        line = _build_line(whole, found)
        link, shown = found.part.link, line.shown
        if link is None or shown.status not in ORDERABLE:
            yield _with_requests(line, whole.requests)
            continue
        inner = _Assembly(
            whole.runtime.of_parts[link.family.id], found.variant, Amount(line.quantity, line.unit), whole.level + 1
        )
        as_a_part, is_last_level = link.family.as_a_part, whole.level == levels
        stand_ins: list[ExactBomLine] = []
        if as_a_part == "dissolved" or (is_summed and as_a_part == "plain" and not is_last_level):
            level = whole.level if as_a_part == "dissolved" else inner.level
            requests = (
                *whole.requests,
                *(replace(each, message=f"In {shown.code}: {each.message}") for each in shown.reasons),
            )
            stand_ins += _explode(inner._replace(level=level, requests=requests), levels, is_summed)
        yield from stand_ins or [_with_requests(line, whole.requests)]
        if not (stand_ins or is_summed or is_last_level):
            yield from _explode(inner, levels, is_summed)


def _with_requests(line: ExactBomLine, requests: tuple[Reason, ...]) -> ExactBomLine:
    if requests and line.shown.status in (None, *ORDERABLE):
        line.shown.status = "on_request"
        line.shown.reasons += requests
    return line


def _evaluate_parts(family: Family, variant: Values) -> Iterable[_EvaluatedPart]:
    """Returns the variant's direct parts. Like parts, such as those of two sides, are added up into one."""
    parts: dict[Hashable, _EvaluatedPart] = {}
    for part in family.parts.values():
        quantity = evaluate(part.quantity, variant)
        if quantity == 0:
            continue
        amount = Amount(None if is_missing(quantity) else quantity, part.quantity.kind.unit)
        found = _EvaluatedPart(
            part, evaluate(part.label, variant), amount, part.link.variant_for(variant) if part.link else {}
        )
        first = parts.get(found.identity)
        parts[found.identity] = first._replace(amount=first.amount.plus(amount)) if first else found
    return parts.values()


def _build_line(whole: _Assembly, found: _EvaluatedPart) -> ExactBomLine:
    family, part = whole.runtime.family, found.part
    notes = list(part.guesses)
    amount = nested_amount(whole.amount, family.parts_per, found.amount)
    if amount is None:
        amount = found.amount._replace(number=None)
        notes.append(units_mismatch(family, whole.amount.unit))
    line = BomLine(
        found.label,
        as_amount(*amount),
        source=evaluate(part.source, whole.variant),
        unit=amount.unit.name,
        level=whole.level,
        listed_by=family.id,
        note=" ".join(notes),
    )
    if part.link:
        line.family = part.link.family.id
        line.code, line.status, line.reasons = judge_part(whole.runtime, part, found.variant)
        line.article = part.link.family.article_of(found.variant) if line.code else None
    return ExactBomLine(line, *amount)


def are_parts_known_for(family: Family, wanted: Unit) -> bool:
    """Tells whether the family's parts can be worked out for a quantity in this unit."""
    return all(nested_unit(wanted, family.parts_per.unit, part.quantity.kind.unit) for part in family.parts.values())


def units_mismatch(family: Family, wanted: Unit) -> str:
    listed_for = "one piece" if family.parts_per == ONE_PIECE else family.parts_per
    quantity = f"a quantity in {wanted.name}" if wanted.name else "a number of pieces"
    return f"The parts of {family.id} are listed for {listed_for}, so those of {quantity} are not known."


class PartVerdict(NamedTuple):
    code: str | None
    status: Status
    reasons: tuple[Reason, ...]


def judge_part(runtime: FamilyRuntime, part: AssemblyPart, variant: Values) -> PartVerdict:
    """Judges a variant of the part's family. `runtime` is that of the assembly."""
    assert part.link
    family = part.link.family

    def because(rule: str, message: str) -> tuple[Reason, ...]:
        return (Reason(rule, message, "", part.place.file, part.place.line),)

    if lacking := figures_lacking(variant):
        return PartVerdict(
            None, "unknown", because(NOT_CHOSEN, f"No {family.id} can be chosen, because {series(lacking)}.")
        )
    code = print_code(family, variant)
    judgement = runtime.of_parts[family.id].judge.judge(variant)
    if judgement.status != "invalid" and part.link.target.leads_back and family.is_endless(variant):
        limits = f"more than {MAX_PARTS_DEPTH} levels or {MAX_LINES} lines of parts"
        return PartVerdict(code, "invalid", because(CIRCLE, f"It is its own part, or has {limits}."))
    return PartVerdict(code, judgement.status, judgement.reasons)


def as_amount(quantity: Number | None, unit: Unit) -> int | float | None:
    if quantity is None:
        return None
    amount = unit.amount(quantity)
    return int(amount) if amount.denominator == 1 else float(spell(amount, _DIGITS_OF_A_QUANTITY))
