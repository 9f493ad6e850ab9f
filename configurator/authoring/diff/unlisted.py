"""Reports how an edit changes the verdicts and codes of sizes in between, made-to-measure values and specials."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from fractions import Fraction
from typing import Any

from configurator.authoring.diff.probes import takes_unlisted
from configurator.authoring.diff.versions import Versions, simplest_variant
from configurator.codes.printer import print_code
from configurator.errors import TooEntangledError
from configurator.model.expressions import NEVER
from configurator.model.options import Option
from configurator.model.rules import Rule
from configurator.model.values import OPEN, Number
from configurator.results import Difference
from configurator.wording import series

_AMOUNTS_SPELT: tuple[Number, ...] = (7, Fraction(15, 2), Fraction(9873, 8))
"""Together these amounts show every way to write a number."""


def unlisted_refusals(versions: Versions, reported: Collection[str], ours_is_old: bool) -> Iterator[Difference]:
    """Reports unlisted values of ours that their rules refuse. `reported` names the rules that already have a line."""
    ours = {versions.contents.of(rule.fault) for rule in versions.ours.binding_rules(on_request=True)}
    for rule in versions.theirs.binding_rules(on_request=True):
        names = versions.unlisted_in([], [rule.fault])
        if not names or not versions.listed.can_decide(rule):
            continue
        is_reported = rule.name in reported and _are_in_between_in_both(versions, names)
        if not is_reported and versions.content_of_theirs(rule.fault) not in ours:
            yield from _refused_by(versions, rule, names, ours_is_old)


def _are_in_between_in_both(versions: Versions, names: Collection[str]) -> bool:
    """If both versions take values in between, those follow the listed values around them."""
    return all(ours.in_between and theirs.in_between for ours, theirs in versions.options if ours.name in names)


def _refused_by(versions: Versions, rule: Rule, names: frozenset[str], ours_is_old: bool) -> list[Difference]:
    with suppress(TooEntangledError):
        found = list(_refusal_examples(versions, rule, names, ours_is_old))
        # The limits of a free text are compared as settings.
        is_a_limit = rule.built_in and all(versions.ours.options[name].free_text for name in names)
        if found or is_a_limit or versions.are_all_values_tried([], [rule.fault]):
            return found
    namesakes = [each.fault for each in versions.ours.binding_rules(on_request=True) if each.name == rule.name]
    if any(versions.doubt(fault, rule.fault) is None for fault in namesakes):
        return []
    lines = [versions.report_unproved(f"the rule {rule.name}", [fault], [rule.fault]) for fault in namesakes or [NEVER]]
    return min(lines, key=len)


def _refusal_examples(versions: Versions, rule: Rule, names: frozenset[str], ours_is_old: bool) -> Iterator[Difference]:
    alignment, probes, _ = versions.probed(names)
    refused = alignment.overlay.breaking(rule, on_request=True)
    for name in sorted(names):
        option, some = versions.ours.options[name], refused.among({name: probes[name]})
        allowed = "allowed" if option.free_text else "on request"
        verb = f"was {allowed}, and is now invalid" if ours_is_old else f"was invalid, and is now {allowed}"
        if variant := simplest_variant(some, versions.listed):
            code = print_code(versions.ours, variant)
            values = some.open_values({}, [name])[name]
            such_as = series(dict.fromkeys(map(option.kind.show, (values[0], values[-1]))), "or")
            yield Difference("unlisted", f"{name} such as {such_as}: {code} {verb} (rule {rule.name})", code)


def unlisted_respellings(versions: Versions) -> Iterator[Difference]:
    """Reports unlisted values that are written differently, which the codes of listed variants do not show."""
    for ours, theirs in versions.options:
        is_written_alike = versions.listed.is_spelt_alike and ours.notation == theirs.notation
        if takes_unlisted(ours) and takes_unlisted(theirs) and not is_written_alike:
            yield from _respelling(versions, ours, theirs)


def _respelling(versions: Versions, ours: Option, theirs: Option) -> Iterator[Difference]:
    common = versions.listed.overlay.common(on_request=True)
    with_a_value = {} if ours.form == "special" else {ours.name: ours.values or [OPEN]}
    variant = simplest_variant(common.among(with_a_value), versions.listed)
    if variant is None:
        return
    plain = versions.example(variant)
    for value in _values_to_spell(ours, theirs):
        was = print_code(versions.ours, plain.ours | {ours.name: value})
        now = print_code(versions.theirs, plain.theirs | {theirs.name: value})
        if was != now:
            yield Difference("spelling", f"{ours.name}: {was} is now written {now}", was)
            return


def _values_to_spell(ours: Option, theirs: Option) -> list[Any]:
    if ours.kind.sort == theirs.kind.sort == "number":
        return list(map(ours.kind.unit.to_base, _AMOUNTS_SPELT))
    return [value for value in ours.values if theirs.lists(value)][-1:]
