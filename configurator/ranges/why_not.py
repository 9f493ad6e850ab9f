"""Explains why choices cannot go together: the fewest choices, and the rules between them."""

from collections.abc import Sequence
from itertools import chain, islice
from typing import Any

import numpy as np

from configurator.engine.conflicts import irreducible, smallest
from configurator.engine.domains import binding_rules
from configurator.engine.relations import Relation, height, take
from configurator.engine.space import Space, TooEntangledError
from configurator.judge import reason_for
from configurator.library import Tools
from configurator.model.family import Rule
from configurator.model.values import UNSET, Values
from configurator.results import WhyNot
from configurator.wording import in_sentence, series

_WORK = 12_000_000
"""Table cells that one question may spend on narrowing down the rules."""
_WORK_PER_TABLE = 2000


class _OutOfWork(Exception):
    pass


class Explainer:
    """Remembers what it has solved, because neighbouring values are mostly excluded for the same reason."""

    def __init__(self, tools: Tools, choices: Values, on_request: bool) -> None:
        compiled = tools.compiled
        extra = compiled.extra(choices)
        self._family = tools.family
        self._choices = choices
        rules = binding_rules(tools.family, on_request)
        self._space = (
            compiled.within(rules, extra=extra) if extra and not on_request else compiled.space(on_request, choices)
        )
        self._valid = compiled.space()
        self._tables = {rule: tables for rule in rules if (tables := compiled.tables(rule, extra))}
        self._work = _WORK
        self._open: dict[tuple[Any, ...], dict[str, set[Any]]] = {}
        self._restricted: dict[tuple[Rule, tuple[str, ...]], list[tuple[str, Relation]]] = {}
        self._examples: dict[tuple[str, ...], Values | None] = {}

    def conflict(self) -> WhyNot:
        """Why the choices leave nothing."""
        first = next(iter(self._family.options))
        chosen = smallest(list(self._choices), lambda names: not self._open_with(None, names)[first])
        return self._explained(chosen, {}, self._rules(chosen, next(iter(chosen), first), None))

    def exclusion(self, name: str, value: Any) -> WhyNot:
        """Why the other choices rule this value out."""
        others = [other for other in self._choices if other != name]
        chosen = smallest(others, lambda names: value not in self._open_with(None, names)[name])
        return self._explained(chosen, {name: value}, self._rules(chosen, name, value))

    def _rules(self, chosen: tuple[str, ...], name: str, value: Any) -> Sequence[Rule]:
        def excludes(rules: tuple[Rule, ...]) -> bool:
            found = self._open_with(rules, chosen)
            return not all(found.values()) or (value is not None and name in found and value not in found[name])

        wanted = {name, *chosen}
        rules = sorted(
            self._tables,
            key=lambda rule: (rule.built_in, name not in rule.fault.reads, -len(wanted & rule.fault.reads)),
        )
        try:
            alone = next((rule for rule in rules if wanted <= rule.fault.reads and excludes((rule,))), None)
            return [alone] if alone else irreducible(rules, excludes)
        except (_OutOfWork, TooEntangledError):
            return []

    def _open_with(self, rules: tuple[Rule, ...] | None, chosen: tuple[str, ...]) -> dict[str, set[Any]]:
        """The values left by these rules, or by all, and these choices."""
        key = (rules and frozenset(rules), chosen)
        if key not in self._open:
            space, choices = self._space, {name: self._choices[name] for name in chosen}
            if rules is not None:
                tables = [table for rule in rules for table in self._within(rule, chosen)]
                if len(rules) > 1:
                    self._work -= sum(_WORK_PER_TABLE + height(table) * len(table) // 4 for _, table in tables)
                    if self._work < 0:
                        raise _OutOfWork
                domains = {name: space.domains[name] for _, table in tables for name in table if name in space.domains}
                space, choices = Space(self._family.id, domains, tables), {}
            self._open[key] = {name: set(values) for name, values in space.open_values(choices).items()}
        return self._open[key]

    def _within(self, rule: Rule, chosen: tuple[str, ...]) -> list[tuple[str, Relation]]:
        if (rule, chosen) not in self._restricted:
            tables = self._tables[rule]
            for name in rule.fault.reads.intersection(chosen):
                at = self._space.positions[name][self._choices[name]]
                tables = [
                    (label, take(each, np.flatnonzero(each[name] == at)) if name in each else each)
                    for label, each in tables
                ]
            self._restricted[rule, chosen] = tables
        return self._restricted[rule, chosen]

    def _explained(self, chosen: tuple[str, ...], asked: Values, rules: Sequence[Rule]) -> WhyNot:
        options = self._family.options
        known = {name: self._choices[name] for name in chosen} | asked
        # A sentence needs a value for every option it names, so the rest are taken from a variant close by.
        others = tuple(name for name in self._choices if name not in asked)
        example = self._example(tuple(dict.fromkeys((*chosen, *others)))) | known
        blank = dict.fromkeys(options, UNSET) | known
        shown = {rule: self._breaking(rule, example, known) for rule in rules}
        reasons = {rule: reason_for(rule, values or blank) for rule, values in shown.items()}
        spelt = {name: options[name].spell(known[name]) for name in chosen}
        telling = min(rules, key=lambda rule: (shown[rule] is not example, shown[rule] is None), default=None)
        if telling is None:
            choices = series(f"{name}={text}" for name, text in spelt.items())
            message = f"Many rules together exclude this{' with ' * bool(choices)}{choices}."
        else:
            message, values = reasons[telling].message, shown[telling] or blank
            if any((self._choices | asked).get(name) != values[name] for name in telling.reads):
                message = f"For example, {in_sentence(message)}"
        return WhyNot(spelt, tuple(reasons.values()), message)

    def _breaking(self, rule: Rule, example: Values, known: Values) -> Values | None:
        """The example, or one a single change away, that breaks the rule."""
        free = (name for name in self._family.options if name in rule.fault.reads and name not in known)
        changed = (example | {name: value} for name in free for value in self._space.domains[name])
        return next((each for each in chain([example], islice(changed, 100)) if rule.fault.run(each) is True), None)

    def _example(self, chosen: tuple[str, ...]) -> Values:
        for size in range(len(chosen), -1, -1):
            if chosen[:size] not in self._examples:
                choices = {name: self._choices[name] for name in chosen[:size]}
                self._examples[chosen[:size]] = self._valid.one(choices) or self._space.one(choices)
            if found := self._examples[chosen[:size]]:
                return found
        return {name: domain[-1] for name, domain in self._space.domains.items()}
