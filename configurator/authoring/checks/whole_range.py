"""Finds the mistakes that show only in a whole range: dead values, vacuous rules, missing figures, overlong texts."""

from collections.abc import Iterator, Sequence
from typing import Any

from configurator.authoring.checks.absent_options import absent_findings
from configurator.authoring.checks.changed_readings import changed_reading_findings
from configurator.authoring.checks.parts import part_findings
from configurator.authoring.checks.table_coverage import table_findings
from configurator.authoring.checks.table_limits import limit_findings
from configurator.codes.printer import print_code
from configurator.engine import Condition, Wanted, domain_of, united, without
from configurator.errors import Finding, Place
from configurator.library import FamilyRuntime
from configurator.model.evaluate import evaluate
from configurator.model.operations import may_lack_a_figure
from configurator.model.options import Option
from configurator.model.rules import Rule
from configurator.model.sizing import Fact, Longest
from configurator.model.tables import LackingFigure
from configurator.model.values import ABSENT
from configurator.ranges.value_runs import in_words
from configurator.ranges.why_not import Explainer
from configurator.wording import series


def range_findings(runtime: FamilyRuntime) -> Iterator[Finding]:
    can_be_ordered = runtime.engine.orderable().is_possible({})
    missing_cells = list(missing_cell_findings(runtime))
    if not runtime.engine.valid().is_possible({}):
        yield _no_valid_variant(runtime, can_be_ordered)
    # A missing figure refuses its variants, so values and rules would seem idle for its sake.
    if can_be_ordered and not missing_cells:
        yield from _unused_values(runtime)
        yield from _vacuous_rules(runtime)
        yield from limit_findings(runtime)
    if can_be_ordered:
        yield from absent_findings(runtime)
        yield from table_findings(runtime)
        yield from part_findings(runtime)
        for fact in runtime.family.facts.values():
            if fact.longest:
                yield from _length_findings(runtime, fact, fact.longest)
    yield from missing_cells
    yield from changed_reading_findings(runtime)


def _no_valid_variant(runtime: FamilyRuntime, can_be_ordered: bool) -> Finding:
    family = runtime.family
    blamed = Explainer(runtime, {}, on_request=not can_be_ordered).conflict().rules
    rules = series(f"{each.rule} ({each.file}, line {each.line})" for each in blamed)
    if can_be_ordered:
        message = f"Every variant of {family.id} is on request, because of {rules}."
        return Finding("warning", "no-variants", message, family.place, "count and enumerate will find none.")
    if len(blamed) == 2:
        rules = f"both {rules}"
    message = f"{family.id} has no variants: nothing keeps {rules}."
    return Finding("error", "no-variants", message, family.place, "Loosen one of these rules.")


def _unused_values(runtime: FamilyRuntime) -> Iterator[Finding]:
    reachable = runtime.engine.orderable().open_values({})
    for name, option in runtime.family.options.items():
        if option.is_conditional and option.form != "special" and reachable[name] == [ABSENT]:
            message = f"The option {name} applies to no variant."
            yield Finding("warning", "unused-option", message, option.place, "Check its only when, or remove it.")
        elif option.form == "listed":
            dead = without(domain_of(option), reachable[name])
            yield from _dead_values(runtime, option, dead if option.offers_absence else without(dead, [ABSENT]))


def _dead_values(runtime: FamilyRuntime, option: Option, unreachable: Sequence[Any]) -> Iterator[Finding]:
    by_rules: dict[tuple[str, ...], list[Sequence[Any]]] = {}
    for values, cause in runtime.engine.causes_by_value(option.name, unreachable, {}) if unreachable else ():
        if not any(rule.deliberate for rule in cause.rules):
            by_rules.setdefault(tuple(dict.fromkeys(rule.name for rule in cause.rules)), []).append(values)
    for names, groups in by_rules.items():
        dead = united(unreachable, groups)
        message = f"{option.name} {in_words(option, dead)} can never be ordered, because of {series(names)}."
        hint = "Remove the value, or loosen a rule. If it is meant, write never offer for forbid."
        yield Finding("warning", "dead-value", message, option.place, hint)


def _vacuous_rules(runtime: FamilyRuntime) -> Iterator[Finding]:
    """Reports the rules that never apply or never fail. In a `for each` block, that must hold for every side."""
    family = runtime.family
    by_place: dict[Place, list[Finding | None]] = {}
    for rule in family.rules:
        # What a customer may type for a special or a made-to-measure value is not known here.
        reads_only_listed = all(family.options[name].form == "listed" for name in rule.fault.reads)
        if reads_only_listed and not rule.built_in:
            by_place.setdefault(rule.place, []).append(_vacuity_finding(runtime, rule))
    for first, *other_sides in by_place.values():
        if first and all(other_sides):
            yield first


def _vacuity_finding(runtime: FamilyRuntime, rule: Rule) -> Finding | None:
    if not _can_apply(runtime, rule):
        message = f"The rule {rule.name} can never apply: no variant meets its when."
        return Finding("warning", "never-applies", message, rule.place, "Correct the condition, or remove the rule.")
    if not runtime.engine.can_take_effect(rule):
        message = f"The rule {rule.name} can never {'fail' if rule.effect == 'invalid' else 'take effect'}."
        return Finding("warning", "never-fails", message, rule.place, "Check its limits, or remove the rule.")
    return None


def _can_apply(runtime: FamilyRuntime, rule: Rule) -> bool:
    if rule.guard is None:
        return True
    others = [other for other in runtime.family.binding_rules(on_request=True) if other.place != rule.place]
    return runtime.engine.has_example(others, [Condition(rule.name, rule.guard, Wanted.TAKES_EFFECT)])


def missing_cell_findings(runtime: FamilyRuntime) -> Iterator[Finding]:
    """Reports each rule that needs a figure which its table lacks, for a variant that no other rule refuses."""
    family = runtime.family
    doubtful = [rule for rule in family.rules if may_lack_a_figure(rule.fault)]
    if not doubtful:
        return
    found: dict[Place, Finding] = {}
    for rule, variant in runtime.engine.undecided(doubtful):
        lacks = evaluate(rule.fault, variant).cells
        cells = [each for each in lacks if isinstance(each, LackingFigure) and (each.table.rows or each.table.periods)]
        place = cells[0].table.place_of(cells[0].keys, cells[0].column) if cells else rule.place
        message = f"The rule {rule.name} cannot be decided for {print_code(family, variant)}: {series(lacks)}."
        advice = "or say what is meant with a rule such as: require table[key] is listed"
        hint = f"The rule is in {rule.place.file}, line {rule.place.line}. Add the figure, {advice}"
        found.setdefault(place, Finding("error", "missing-cell", message, place, hint))
    yield from found.values()


def _length_findings(runtime: FamilyRuntime, fact: Fact, longest: Longest) -> Iterator[Finding]:
    """Proves that a text stays within the length that its fact states, or shows a variant where it does not."""
    family = runtime.family
    conditions = [Condition(fact.name, each, Wanted.TRUE) for each in (longest.is_passed, fact.guard) if each]
    variant = runtime.engine.examples(family.binding_rules(on_request=True), conditions)({})
    if variant is not None:
        text = evaluate(fact.value, variant)
        message = f'For {print_code(family, variant)}, {fact.name} has {len(text)} characters: "{text}".'
        yield Finding("error", "too-long", message, longest.place, f"Shorten it to {longest.characters}.")
    elif unlisted := [name for name in sorted(fact.value.reads) if not family.options[name].values]:
        what = "a free text" if all(family.options[name].free_text for name in unlisted) else "made to measure"
        message = f"The length of {fact.name} cannot be verified, since {series(unlisted)} is {what}."
        yield Finding("warning", "length-unproven", message, longest.place, "The data sheet says where it is too long.")
