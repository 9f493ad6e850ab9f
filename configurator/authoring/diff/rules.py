"""Describes in a few lines which variants of one version each rule of the other refuses.

The refused variants are split by one option after another, as in a decision tree. Values with equal subtrees share a
line, and an option that makes no difference is left out. Long ranges come last, and only their extent is given.
"""

from collections.abc import Iterator, Sequence
from math import prod
from typing import Any

from configurator.authoring.diff.alignment import Alignment
from configurator.codes.printer import print_code
from configurator.engine import RangeDomain, RangeValues, Variants
from configurator.model.rules import Rule
from configurator.model.values import Values
from configurator.ranges.value_runs import in_words
from configurator.results import Change, Difference
from configurator.wording import series

_MAX_LINES_PER_RULE = 12
_MAX_STEPS_PER_RULE = 1500

Pattern = tuple[tuple[str, Sequence[Any]], ...]
"""A pattern names some options, each with the values that it may have."""
_EVERY_VARIANT: Pattern = ()


def rule_changes(alignment: Alignment, ours_is_old: bool) -> Iterator[Change]:
    overlay = alignment.overlay
    reported: set[Rule] = set()
    for on_request in (False, True):
        whole = overlay.keeping([], on_request)
        for rule in _candidate_rules(alignment, on_request):
            if rule in reported or overlay.keeping([rule], on_request).total == whole.total:
                continue
            reported.add(rule)
            verb = _verb(rule, ours_is_old, on_request)
            yield from _changes_by_rule(alignment, rule, verb, whole, overlay.breaking(rule, on_request))


def uncounted_changes(alignment: Alignment, ours_is_old: bool) -> Iterator[Difference]:
    """Gives an example for each rule that refuses variants of ours, where there are too many to count."""
    reported: set[Rule] = set()
    for on_request in (False, True):
        for rule in _candidate_rules(alignment, on_request):
            if rule not in reported and (variant := alignment.overlay.breaking(rule, on_request).one({})):
                reported.add(rule)
                code, verb = print_code(alignment.ours.family, variant), _verb(rule, ours_is_old, on_request)
                yield Difference("codes", f"variants such as {code} {verb} (rule {rule.name})", code)


def _candidate_rules(alignment: Alignment, on_request: bool) -> list[Rule]:
    """Returns the rules of the other version that may refuse some variant of ours."""
    rules = list(filter(alignment.can_decide, alignment.theirs.family.binding_rules(on_request)))
    return alignment.overlay.unlike_ours(rules, on_request)


def _verb(rule: Rule, ours_is_old: bool, among_on_request: bool) -> str:
    if rule.effect == "on_request":
        return "now only on request" if ours_is_old else "no longer only on request"
    if among_on_request:
        return "no longer allowed on request" if ours_is_old else "now allowed on request"
    return "no longer allowed" if ours_is_old else "now allowed"


def _changes_by_rule(
    alignment: Alignment, rule: Rule, verb: str, whole: Variants, refused: Variants
) -> Iterator[Change]:
    options = alignment.ours.family.options
    reads = alignment.overlay.in_our_terms(rule.fault).reads
    # Numbers come last, since they read well as a range at the end of a line.
    names = sorted((name for name in options if name in reads), key=lambda name: options[name].kind.sort == "number")
    names.sort(key=lambda name: isinstance(whole.domains[name], RangeDomain))
    # Options that only the other version has multiply our variants, unless they are silent.
    copies = prod(map(len, alignment.added_domains.values()))
    unreported = refused.total // copies
    for pattern in _PatternFinder(whole, refused, names).find({})[:_MAX_LINES_PER_RULE]:
        count = refused.among(dict(pattern)).count({}) // copies
        unreported -= count
        subject = _describe_pattern(alignment, pattern)
        yield Change(f"{subject} {verb}", count, rule.name, rule.place.file, rule.place.line)
    if unreported:
        yield Change(f"further variants {verb}", unreported, rule.name, rule.place.file, rule.place.line)


def _describe_pattern(alignment: Alignment, pattern: Pattern) -> str:
    if pattern == _EVERY_VARIANT:
        return "every variant"
    options = alignment.ours.family.options
    described = [f"{name} {in_words(options[name], values)}" for name, values in pattern]
    tied = sum(isinstance(values, RangeValues) for _, values in pattern)
    *context, subject = (
        [*described[:-tied], f"some combinations of {series(described[-tied:])}"] if tied > 1 else described
    )
    return f"{', '.join(context)}: {subject}" if context else subject


class _PatternFinder:
    """Describes the refused part of a range by these options, leaving out those that make no difference."""

    def __init__(self, whole: Variants, refused: Variants, names: list[str]) -> None:
        self._whole = whole
        self._refused = refused
        self._names = names
        self._steps_left = _MAX_STEPS_PER_RULE

    def find(self, choices: Values) -> tuple[Pattern, ...]:
        """Returns the patterns of the refused variants that have these choices, which fix the first options."""
        self._steps_left -= 1
        if self._steps_left < 0:
            return ()
        names_left = self._names[len(choices) :]
        if not names_left or self._refused.count(choices) == self._whole.count(choices):
            return (_EVERY_VARIANT,)
        name = names_left[0]
        if isinstance(self._whole.domains[name], RangeDomain):
            return (tuple(self._refused.open_values(choices, names_left).items()),)
        values = self._refused.open_values(choices, [name])[name]
        if len(names_left) == 1:
            only_pattern: Pattern = ((name, tuple(values)),)
            return (only_pattern,)
        values_by_rest: dict[tuple[Pattern, ...], list[Any]] = {}
        for value in values:
            values_by_rest.setdefault(self.find(choices | {name: value}), []).append(value)
        every_value = self._whole.open_values(choices, [name])[name]
        patterns: list[Pattern] = []
        for rests, alike in values_by_rest.items():
            start: Pattern = () if alike == every_value else ((name, tuple(alike)),)
            patterns += [start + rest for rest in rests]
        return tuple(patterns)
