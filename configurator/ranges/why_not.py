"""Puts into words why choices cannot go together."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice
from typing import Any, NamedTuple

from configurator.engine import Cause, key_positions
from configurator.judge import reason_for
from configurator.library import FamilyRuntime
from configurator.model.evaluate import holds
from configurator.model.rules import Rule
from configurator.model.values import UNSET, Values
from configurator.results import Reason, Why, WhyNot
from configurator.wording import in_sentence, series

_CHANGES_TRIED = 100
_PERHAPS_FEWER = "Each of these choices is needed for that, but a smaller set of other choices may do the same."


class _RuleExample(NamedTuple):
    """A rule's sentence needs a value for every option that it names, so it is filled in from a variant close by."""

    rule: Rule
    reason: Reason
    values: Values
    remoteness: int
    """This is 0 for the closest variant, 1 for one a change away from that, and 2 if neither breaks the rule."""


def why(runtime: FamilyRuntime, asked: Values, choices: Values) -> Why:
    """Explains whether the asked values go with the choices. An asked value replaces a choice for its option."""
    if ruled_out := Explainer(runtime, choices | asked, on_request=True).exclusion(asked):
        return Why(False, ruled_out.choices, ruled_out.rules, ruled_out.message)
    options = runtime.family.options
    subject = series(f"{name}={options[name].as_choice(value)}" for name, value in asked.items())
    standing = "goes with these choices" if choices.keys() - asked else "can be ordered"
    if not_valid := Explainer(runtime, choices | asked, on_request=False).exclusion(asked):
        return Why(True, {}, (), f"{subject} {standing}, but only on request. {not_valid.message}")
    return Why(True, {}, (), f"{subject} {standing}.")


class Explainer:
    def __init__(self, runtime: FamilyRuntime, choices: Values, on_request: bool) -> None:
        self._engine = runtime.engine
        self._options = runtime.family.options
        self._choices = choices
        self._on_request = on_request
        self._causes = runtime.engine.causes(choices, on_request)
        self._examples: dict[tuple[str, ...], Values | None] = {}

    def conflict(self) -> WhyNot:
        """Explains why the choices leave no variant. Call it only for choices that leave none."""
        found = self.exclusion({})
        assert found
        return found

    def exclusion(self, asked: Values) -> WhyNot | None:
        """Explains why the other choices rule these values out, or returns `None` if they do not."""
        cause = self._causes.of(asked)
        return None if cause is None else self._in_words(cause, asked)

    def exclusions(self, name: str, values: Sequence[Any]) -> Iterator[tuple[Sequence[Any], Callable[[Any], WhyNot]]]:
        """Groups values that cannot be ordered by their cause. Each group has a function that explains one of them."""
        for alike, cause in self._engine.causes_by_value(name, values, self._choices):
            yield alike, self._for_each_value(name, cause, alike[0])

    def _for_each_value(self, name: str, cause: Cause, first: Any) -> Callable[[Any], WhyNot]:
        if any(name in rule.sentence.reads | rule.source.reads for rule in cause.rules):
            return lambda value: self._in_words(cause, {name: value})
        for_all = self._in_words(cause, {name: first})
        return lambda _: for_all

    def _in_words(self, cause: Cause, asked: Values) -> WhyNot:
        spelt = {name: self._options[name].as_choice(self._choices[name]) for name in cause.chosen}
        illustrated = self._illustrate_all(cause, asked)
        message = _message(min(illustrated, key=lambda each: each.remoteness), self._choices | asked)
        reasons = tuple(each.reason for each in illustrated)
        return WhyNot(spelt, reasons, message if cause.is_fewest else f"{message} {_PERHAPS_FEWER}")

    def _illustrate_all(self, cause: Cause, asked: Values) -> list[_RuleExample]:
        known = {name: self._choices[name] for name in cause.chosen} | asked
        if all(rule.sentence.reads | rule.source.reads <= known.keys() for rule in cause.rules):
            stated = self._choices | asked
            return [_RuleExample(rule, reason_for(rule, known), stated, remoteness=0) for rule in cause.rules]
        others = [name for name in self._choices if name not in asked]
        example = self._example(tuple(dict.fromkeys([*cause.chosen, *others]))) | known
        return [self._illustrate(rule, example, known) for rule in cause.rules]

    def _example(self, chosen: tuple[str, ...]) -> Values:
        """Finds a variant with as many of these choices as possible, counted from the first."""
        for size in range(len(chosen), -1, -1):
            names = chosen[:size]
            if names not in self._examples:
                self._examples[names] = self._variant_with({name: self._choices[name] for name in names})
            if found := self._examples[names]:
                return found
        return {name: domain[-1] for name, domain in self._causes.domains.items()}

    def _variant_with(self, choices: Values) -> Values | None:
        found = self._engine.valid(self._choices).one(choices)
        if found is None and self._on_request:
            return self._engine.orderable(self._choices).one(choices)
        return found

    def _illustrate(self, rule: Rule, example: Values, known: Values) -> _RuleExample:
        free = (name for name in self._options if name in rule.fault.reads and name not in known)
        changed = (example | {name: value} for name in free for value in self._values_to_try(name))
        for values in chain([example], islice(changed, _CHANGES_TRIED)):
            if holds(rule.fault, values):
                return _RuleExample(rule, reason_for(rule, values), values, remoteness=0 if values is example else 1)
        blank = dict.fromkeys(self._options, UNSET) | known
        return _RuleExample(rule, reason_for(rule, blank), blank, remoteness=2)

    def _values_to_try(self, name: str) -> Iterator[Any]:
        domain = self._causes.domains[name]
        return map(domain.__getitem__, key_positions(domain))


def _message(shown: _RuleExample, stated: Values) -> str:
    if all(name in stated and stated[name] == shown.values[name] for name in shown.rule.reads):
        return shown.reason.message
    return f"For example, {in_sentence(shown.reason.message)}"
