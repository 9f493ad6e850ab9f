"""Judges one variant by running the rules. No solver is involved."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache
from operator import itemgetter
from typing import Any, NamedTuple

from configurator.model.family import Family, Rule, takes_effect
from configurator.model.values import Values
from configurator.results import Reason, Status
from configurator.wording import series

_REMEMBERED = 20_000
_GRAVEST_FIRST = ("invalid", "on_request", "note")


class Judgement(NamedTuple):
    status: Status
    reasons: tuple[Reason, ...]
    notes: tuple[Reason, ...]


@dataclass(eq=False)
class Hit:
    rule: Rule
    decided: bool
    reason: Reason


class Scope(NamedTuple):
    """The rules that read the same options, and what they said of the values seen so far."""

    reads: frozenset[str]
    key_of: Callable[[Values], Any]
    rules: list[Rule]
    remembered: dict[Any, tuple[Hit, ...]]


def reason_for(rule: Rule, values: Values) -> Reason:
    return _hit(rule, (), rule.sentence.run(values), rule.source.run(values)).reason


@lru_cache(_REMEMBERED)
def _hit(rule: Rule, lacking: tuple[str, ...], message: str, source: str) -> Hit:
    """The same words give the same object, so that a whole judgement can be remembered by its hits."""
    if lacking:
        message = f"This cannot be confirmed, because {series(lacking)}: {message}"
    return Hit(rule, not lacking, Reason(rule.name, message, source, rule.place.file, rule.place.line))


class Judge:
    """A rule reads few options, so in a long list it sees the same values again and again. It runs once for them."""

    def __init__(self, family: Family) -> None:
        self._order = {
            rule: at for at, rule in enumerate(sorted(family.rules, key=lambda rule: _GRAVEST_FIRST.index(rule.effect)))
        }
        scopes: dict[frozenset[str], list[Rule]] = {}
        for rule in family.rules:
            scopes.setdefault(rule.reads, []).append(rule)
        self.scopes = [Scope(reads, itemgetter(*reads) if reads else len, rules, {}) for reads, rules in scopes.items()]

    def judge(self, values: Values, already_invalid: bool = False) -> Judgement:
        return self.weigh(hits_in(self.scopes, values), already_invalid)

    def weigh(self, found: tuple[Hit, ...], already_invalid: bool = False) -> Judgement:
        if not found:
            return Judgement("valid", (), ())
        hits = sorted(found, key=lambda hit: self._order[hit.rule])
        if len(hits) > 1 or already_invalid:
            hits = _worth_telling(hits, already_invalid)
        reasons = tuple([hit.reason for hit in hits if hit.rule.effect != "note"])
        notes = tuple([hit.reason for hit in hits if hit.rule.effect == "note" and hit.decided])
        return Judgement(
            "valid" if not reasons else "invalid" if hits[0].rule.effect == "invalid" else "on_request", reasons, notes
        )


def _worth_telling(hits: list[Hit], already_invalid: bool) -> list[Hit]:
    # A missing figure is only worth a word where nothing else is plainly wrong.
    if already_invalid or [hit for hit in hits if hit.decided and hit.rule.effect == "invalid"]:
        hits = [hit for hit in hits if hit.decided]
    if [hit for hit in hits if hit.rule.yields_on]:
        spoken = {(name, hit.rule.effect) for hit in hits if not hit.rule.built_in for name in hit.rule.fault.reads}
        hits = [hit for hit in hits if (hit.rule.yields_on, hit.rule.effect) not in spoken]
    return list({(hit.rule.name, hit.reason.message): hit for hit in hits}.values())


def hits_in(scopes: Iterable[Scope], values: Values) -> tuple[Hit, ...]:
    hits: tuple[Hit, ...] = ()
    for _, key_of, rules, remembered in scopes:
        found = remembered.get(key_of(values))
        if found is None:
            found = ()
            for rule in rules:
                if (outcome := rule.fault.run(values)) is not False and takes_effect(outcome):
                    found += (
                        _hit(
                            rule,
                            () if outcome is True else outcome.cells,
                            rule.sentence.run(values),
                            rule.source.run(values),
                        ),
                    )
            remember(remembered, key_of(values), found)
        hits += found
    return hits


def remember(remembered: dict[Any, Any], key: Any, value: Any) -> None:
    if len(remembered) > _REMEMBERED:
        remembered.clear()
    remembered[key] = value
