"""Proves that a text stays within the length that its fact states, or shows a variant for which it does not."""

from collections.abc import Iterator

from configurator.codes.printer import print_code
from configurator.engine import Condition, Wanted
from configurator.errors import Finding
from configurator.library import FamilyRuntime
from configurator.model.evaluate import evaluate
from configurator.model.sizing import Fact, Longest
from configurator.wording import series


def length_findings(runtime: FamilyRuntime) -> Iterator[Finding]:
    for fact in runtime.family.facts.values():
        if fact.longest and (
            finding := _too_long(runtime, fact, fact.longest) or _unproved(runtime, fact, fact.longest)
        ):
            yield finding


def _too_long(runtime: FamilyRuntime, fact: Fact, longest: Longest) -> Finding | None:
    conditions = [Condition(fact.name, each, Wanted.TRUE) for each in (longest.is_passed, fact.guard) if each]
    variant = runtime.engine.examples(runtime.family.binding_rules(on_request=True), conditions)({})
    if variant is None:
        return None
    text = evaluate(fact.value, variant)
    message = f'For {print_code(runtime.family, variant)}, {fact.name} has {len(text)} characters: "{text}".'
    return Finding("error", "too-long", message, longest.place, f"Shorten it to {longest.characters}.")


def _unproved(runtime: FamilyRuntime, fact: Fact, longest: Longest) -> Finding | None:
    options = runtime.family.options
    measured = [name for name in sorted(fact.value.reads) if options[name].form == "measure"]
    if not measured:
        return None
    message = f"The length of {fact.name} cannot be verified, since {series(measured)} is made to measure."
    return Finding("warning", "length-unproven", message, longest.place, "The data sheet says where it is too long.")
