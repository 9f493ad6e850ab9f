"""Puts into words why choices cannot go together."""

from itertools import chain, islice
from typing import Any, NamedTuple

from configurator.engine import Cause
from configurator.judge import reason_for
from configurator.library import Tools
from configurator.model.rules import Rule
from configurator.model.running import holds
from configurator.model.values import UNSET, Values
from configurator.results import Reason, WhyNot
from configurator.wording import in_sentence, series

_CHANGES_TRIED = 100


class _Illustrated(NamedTuple):
    """A rule's sentence needs a value for every option that it names, so it is filled in from a variant close by."""

    rule: Rule
    reason: Reason
    values: Values
    remoteness: int
    """0 for the closest variant, 1 for one a change away from that, and 2 if neither breaks the rule."""


class Explainer:
    def __init__(self, tools: Tools, choices: Values, on_request: bool) -> None:
        self._options = tools.family.options
        self._choices = choices
        self._causes = tools.engine.causes(choices, on_request)
        self._valid = tools.engine.valid()
        self._examples: dict[tuple[str, ...], Values | None] = {}

    def conflict(self) -> WhyNot:
        """Why the choices leave nothing."""
        return self._in_words(self._causes.of_conflict(), {})

    def exclusion(self, name: str, value: Any) -> WhyNot:
        """Why the other choices rule this value out."""
        return self._in_words(self._causes.of_exclusion(name, value), {name: value})

    def _in_words(self, cause: Cause, asked: Values) -> WhyNot:
        known = {name: self._choices[name] for name in cause.chosen} | asked
        spelt = {name: self._options[name].as_choice(known[name]) for name in cause.chosen}
        if not cause.rules:
            return WhyNot(spelt, (), _without_rules(spelt))
        others = [name for name in self._choices if name not in asked]
        example = self._example(tuple(dict.fromkeys([*cause.chosen, *others]))) | known
        illustrated = [self._illustrated(rule, example, known) for rule in cause.rules]
        best = min(illustrated, key=lambda each: each.remoteness)
        return WhyNot(spelt, tuple(each.reason for each in illustrated), _message(best, self._choices | asked))

    def _example(self, chosen: tuple[str, ...]) -> Values:
        """A variant with as many of these choices as can be had, counted from the first."""
        for size in range(len(chosen), -1, -1):
            names = chosen[:size]
            if names not in self._examples:
                choices = {name: self._choices[name] for name in names}
                self._examples[names] = self._valid.one(choices) or self._causes.variants.one(choices)
            if found := self._examples[names]:
                return found
        return {name: domain[-1] for name, domain in self._causes.variants.domains.items()}

    def _illustrated(self, rule: Rule, example: Values, known: Values) -> _Illustrated:
        free = (name for name in self._options if name in rule.fault.reads and name not in known)
        changed = (example | {name: value} for name in free for value in self._causes.variants.domains[name])
        for values in chain([example], islice(changed, _CHANGES_TRIED)):
            if holds(rule.fault, values):
                return _Illustrated(rule, reason_for(rule, values), values, remoteness=0 if values is example else 1)
        blank = dict.fromkeys(self._options, UNSET) | known
        return _Illustrated(rule, reason_for(rule, blank), blank, remoteness=2)


def _message(shown: _Illustrated, stated: Values) -> str:
    if all(stated.get(name) == shown.values[name] for name in shown.rule.reads):
        return shown.reason.message
    return f"For example, {in_sentence(shown.reason.message)}"


def _without_rules(choices: dict[str, str]) -> str:
    if not choices:
        return "Many rules together exclude this."
    return f"Many rules together exclude this with {series(f'{name}={text}' for name, text in choices.items())}."
