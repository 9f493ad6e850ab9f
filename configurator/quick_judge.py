"""Judges canonical codes straight from their text. In a long list, most of a verdict has been reached before."""

from collections.abc import Callable
from math import prod
from operator import itemgetter
from typing import Any

from configurator.codes.reader import Reader
from configurator.judge import Hit, Judge, Judgement, Scope, hits_in, remember
from configurator.results import Verdict

_COMBINATIONS = 100_000


class QuickJudge:
    """Bundles the rules into a few sets, each remembered by the stretches of the code that it reads."""

    def __init__(self, reader: Reader, judge: Judge) -> None:
        self._family = reader.family.id
        self._canonical = reader.canonical
        self._usable = not reader.has_conditional_flags
        self._judge = judge
        self._judgements: dict[tuple[Hit, ...], Judgement] = {}
        position = {name: at for at, name in enumerate(reader.canonical.names)}
        bundles: list[tuple[set[str], list[Scope]]] = []
        for scope in sorted(judge.scopes, key=lambda scope: -len(scope.reads)):
            reads = {name for name in scope.reads if name in position}
            if _cannot_apply(reader, scope):
                continue
            roomy = (
                each
                for each in bundles
                if prod(len(reader.family.options[name].values) for name in each[0] | reads) <= _COMBINATIONS
            )
            holding = sorted((each for each in bundles if reads <= each[0]), key=lambda each: len(each[1]))
            bundle = holding[0] if holding else next(roomy, None) if len(bundles) < 20 else None
            if bundle is None:
                bundles.append(bundle := (set(), []))
            bundle[0].update(reads)
            bundle[1].append(scope)
        self._bundles: list[tuple[Callable[[Any], Any], dict[Any, tuple[Hit, ...]], list[Scope]]] = [
            (itemgetter(*map(position.__getitem__, reads)) if reads else len, {}, scopes) for reads, scopes in bundles
        ]

    def verdict(self, text: str) -> Verdict | None:
        match = self._canonical.match(text) if self._usable else None
        if match is None:
            return None
        texts = match.groups()
        values = None
        hits: tuple[Hit, ...] = ()
        for key_of, remembered, scopes in self._bundles:
            found = remembered.get(key_of(texts))
            if found is None:
                values = values or self._canonical.values(texts)
                remember(remembered, key_of(texts), found := hits_in(scopes, values))
            if found:
                hits += found
        judgement = self._judgements.get(hits)
        if judgement is None:
            remember(self._judgements, hits, judgement := self._judge.weigh(hits))
        status, reasons, notes = judgement
        return Verdict(text, status, self._family, text, self._canonical.spelt(texts), reasons, notes)


def _cannot_apply(reader: Reader, scope: Scope) -> bool:
    """The pattern admits listed values only, which is all that a plain option's own rules ask."""
    options = [reader.family.options[name] for name in scope.reads]
    conditional = any(
        option.applies or option.name in reader.canonical.optional or option.form == "measure" for option in options
    )
    return not conditional and all(rule.built_in for rule in scope.rules)
