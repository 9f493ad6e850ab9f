"""Proves that each part of each variant can be ordered, or shows a variant for which it cannot."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from configurator.codes.printer import print_code
from configurator.engine import Condition, Wanted
from configurator.errors import Finding
from configurator.library import FamilyRuntime
from configurator.model import expressions as ex
from configurator.model.evaluate import evaluate
from configurator.model.expressions import Expr
from configurator.model.family import AssemblyPart, Link
from configurator.model.kinds import TRUTH
from configurator.model.rules import Effect
from configurator.model.values import Values
from configurator.syntax.operators import Comparison


class _Mismatch(NamedTuple):
    """A variant has the status `standing`, and one of its parts has the worse `verdict`."""

    on_request: bool
    effect: Effect
    standing: str
    verdict: str
    severity: Literal["error", "warning"]


_MISMATCHES_BY_SEVERITY = (
    _Mismatch(False, "invalid", "valid", "cannot be ordered", "error"),
    _Mismatch(True, "invalid", "on request", "cannot be ordered", "warning"),
    _Mismatch(False, "on_request", "valid", "is only on request", "warning"),
)


def part_findings(runtime: FamilyRuntime) -> Iterator[Finding]:
    """Yields at most one fault for each `part` statement, even if it stands for several sides."""
    found: dict[object, Finding] = {}
    for part in runtime.family.parts.values():
        negative = _find_negative_quantity(runtime, part)
        finding = negative or (part.link and _find_unorderable_part(runtime, part, part.link))
        if finding and (part.place not in found or found[part.place].severity != "error"):
            found[part.place] = finding
    yield from found.values()
    yield from _unused_parts(runtime)


def _find_negative_quantity(runtime: FamilyRuntime, part: AssemblyPart) -> Finding | None:
    stated, kind = part.stated_quantity, part.stated_quantity.kind
    is_negative = ex.Applies(TRUTH, ex.Compare(TRUTH, Comparison.LESS, stated, ex.Constant(kind, 0)))
    rules = runtime.family.binding_rules(on_request=True)
    variant = runtime.engine.examples(rules, [Condition(part.name, is_negative, Wanted.TRUE)])({})
    if variant is None:
        return None
    quantity = kind.show(evaluate(stated, variant))
    message = f"{print_code(runtime.family, variant)} has {quantity} of the part {part.name}."
    return Finding("error", "part", message, part.place, "A quantity cannot be below zero.")


def _find_unorderable_part(runtime: FamilyRuntime, part: AssemblyPart, link: Link) -> Finding | None:
    is_there = Condition(part.name, part.is_there, Wanted.TRUE)
    for mismatch in _MISMATCHES_BY_SEVERITY:
        rules = runtime.family.binding_rules(mismatch.on_request)
        for fault in _faults(link, mismatch.effect):
            is_broken = Condition(part.name, fault, Wanted.TAKES_EFFECT)
            if variant := runtime.engine.examples(rules, [is_there, is_broken])({}):
                return _mismatch_finding(runtime, part, link, variant, mismatch)
    return None


def _faults(link: Link, effect: Effect) -> Sequence[Expr]:
    """Returns the rules of the part's family as conditions on the assembly's options."""
    faults = [link.in_our_terms(rule.fault) for rule in link.family.rules if rule.effect == effect]
    return [*link.misfits, *faults] if effect == "invalid" else faults


def _mismatch_finding(
    runtime: FamilyRuntime, part: AssemblyPart, link: Link, variant: Values, mismatch: _Mismatch
) -> Finding:
    values = link.variant_for(variant)
    reasons = runtime.of_parts[link.family.id].judge.judge(values).reasons
    whole = f"{print_code(runtime.family, variant)} is {mismatch.standing}"
    verdict = f"its part {part.name}, {print_code(link.family, values)}, {mismatch.verdict}"
    message = " ".join([f"{whole}, but {verdict}.", *(reason.message for reason in reasons[:1])])
    hint = f"Rule the variant out here, allow the part in {link.family.id}, or correct what follows with."
    return Finding(mismatch.severity, "part-not-orderable", message, part.place, hint)


def _unused_parts(runtime: FamilyRuntime) -> Iterator[Finding]:
    rules = runtime.family.binding_rules(on_request=True)
    parts = runtime.family.parts.values()
    is_listed = {name: option.form == "listed" for name, option in runtime.family.options.items()}
    used = {
        part.place
        for part in parts
        # What a customer may type for a special or a made-to-measure value is not known here.
        if not all(is_listed[name] for name in part.quantity.reads)
        or runtime.engine.has_example(rules, [Condition(part.name, part.is_there, Wanted.TRUE)])
    }
    for place, part in {part.place: part for part in parts if part.place not in used}.items():
        message = f"No variant has the part {part.name}."
        yield Finding("warning", "never-applies", message, place, "Correct its condition or quantity, or remove it.")
