"""Proves that each part of each variant can be ordered, or shows a variant for which it cannot."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from configurator.codes.printer import print_code
from configurator.engine import Condition, Wanted
from configurator.errors import Finding
from configurator.library import FamilyRuntime
from configurator.model import expressions as ex
from configurator.model.amounts import ONE_PIECE
from configurator.model.evaluate import evaluate
from configurator.model.expressions import Expr
from configurator.model.family import AssemblyPart, Family, Link, figures_lacking
from configurator.model.kinds import TRUTH
from configurator.model.options import OptionRule
from configurator.model.rules import Effect
from configurator.model.values import Values
from configurator.parts.bom import CIRCLE, NOT_CHOSEN, are_parts_known_for, judge_part, units_mismatch
from configurator.syntax.operators import Comparison
from configurator.wording import series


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
_LACKING_HINT = "Add the figure. To leave the option out where it is lacking, add: otherwise nothing"


def part_findings(runtime: FamilyRuntime) -> Iterator[Finding]:
    """Yields at most one fault for each `part` statement, even if it stands for several sides."""
    found: dict[object, Finding] = {}
    for part in runtime.family.parts.values():
        negative = _find_negative_quantity(runtime, part)
        finding = negative or (part.link and _find_unorderable_part(runtime, part, part.link))
        if finding and (part.place not in found or found[part.place].severity != "error"):
            found[part.place] = finding
    yield from found.values()
    yield from dict.fromkeys(filter(None, map(_find_unknown_nesting, runtime.family.parts.values())))
    yield from _unused_parts(runtime)


def _find_unknown_nesting(part: AssemblyPart) -> Finding | None:
    if part.link is None:
        return None
    other, unit = part.link.family, part.quantity.kind.unit
    if are_parts_known_for(other, unit):
        return None
    hint = f"Say what they are for on the family line of {other.id}: with parts per 1 {unit.name}"
    if other.parts_per != ONE_PIECE:
        hint = f"Give the quantity in {other.parts_per.unit.name or 'pieces, without a unit'}."
    return Finding("warning", "per-piece", units_mismatch(other, unit), part.place, hint)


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
    circles = [link.of_their_variant(TRUTH, Family.is_endless)] if link.target.leads_back else []
    return [*link.misfits, *faults, *circles] if effect == "invalid" else faults


def _mismatch_finding(
    runtime: FamilyRuntime, part: AssemblyPart, link: Link, variant: Values, mismatch: _Mismatch
) -> Finding:
    code, _, reasons = judge_part(runtime, part, link.variant_for(variant))
    whole = f"{print_code(runtime.family, variant)} is {mismatch.standing}"
    verdict = f"its part {part.name}, {code}, {mismatch.verdict}" if code else f"its part {part.name} is not known"
    message = " ".join([f"{whole}, but {verdict}.", *(reason.message for reason in reasons[:1])])
    rule = reasons[0].rule if reasons else ""
    if rule == CIRCLE:
        return Finding(mismatch.severity, CIRCLE, message, part.place, "Add a when that ends it.")
    hint = f"Rule the variant out here, allow the part in {link.family.id}, or correct what follows with."
    return Finding(
        mismatch.severity, "part-not-orderable", message, part.place, _LACKING_HINT if rule == NOT_CHOSEN else hint
    )


def successor_findings(runtime: FamilyRuntime) -> Iterator[Finding]:
    """Shows a variant of a family that has ended for which a `successor` line names no variant."""
    family = runtime.family
    rules = [rule for rule in family.binding_rules(on_request=True) if rule.built_in is not OptionRule.DATES]
    passed_over: list[Condition] = []
    for link, guard, place in family.successors.of_family:
        is_met = Condition("the successor", guard or ex.ALWAYS, Wanted.TRUE)
        faults = [[is_met, Condition(is_met.name, misfit, Wanted.TRUE)] for misfit in link.misfits]
        faults.append([Condition(is_met.name, is_met.formula, Wanted.LACKS_A_FIGURE)])
        examples = (runtime.engine.examples(rules, [*passed_over, *fault])({}) for fault in faults)
        if variant := next(filter(None, examples), None):
            linked = link.variant_for(variant) | {"": evaluate(is_met.formula, variant)}
            cause = series(figures_lacking(linked)) or f"there is no {print_code(link.family, linked)}"
            message = f"The successor of {print_code(family, variant)} is not known, because {cause}."
            yield Finding("warning", "no-successor", message, place, "Add the figure or the value, or a when.")
        passed_over.append(Condition(is_met.name, is_met.formula, Wanted.NO_EFFECT))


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
