"""Judges one variant by evaluating its family's rules, without a solver.

Option values go in, and a status with reasons and notes comes out. `orders` builds the verdict from that, and itself
gives the verdicts of codes that are unreadable or ambiguous.

A rule reads few options, so in a long list it sees the same values again and again. Its outcome is memoised by those
values. Rules are also packed greedily into groups with few combinations of values, and each group is memoised too, so
that a typical code costs a few dictionary lookups.
"""

from collections.abc import Callable, Collection, Iterable
from functools import partial
from math import prod
from operator import itemgetter
from sys import intern
from typing import Any, NamedTuple

from configurator.codes.canonical import CanonicalReader, Texts
from configurator.memo import Memo
from configurator.model.evaluate import evaluate
from configurator.model.family import Family
from configurator.model.rules import Rule, takes_effect
from configurator.model.values import Values
from configurator.records import record
from configurator.results import Reason, Status
from configurator.wording import series

_GRAVEST_FIRST = ("invalid", "on_request", "note")
_MAX_BUNDLE_COMBINATIONS = 100_000
_MAX_SHARED_BUNDLES = 20


class Judgement(NamedTuple):
    status: Status
    reasons: tuple[Reason, ...]
    notes: tuple[Reason, ...]
    rules: tuple[Rule, ...]
    """The rules that gave the reasons."""


@record
class _Hit:
    """A rule that takes effect on a variant, with the reason that it gives."""

    rule: Rule
    is_decided: bool
    """This is false if the rule counts as broken only because a figure is missing."""
    reason: Reason


Hits = tuple[_Hit, ...]


class _Remembering:
    """Memoises a function that finds hits, keyed by the option names or match positions that it reads."""

    __slots__ = ("find", "key_of", "known", "recall")

    def __init__(self, keys: Collection[str] | Collection[int], find: Callable[[Any], Hits]) -> None:
        self.key_of: Callable[[Any], Any] = itemgetter(*keys) if keys else lambda _: ()
        self.find = find
        self.known: Memo[Any, Hits] = Memo()
        self.recall = self.known.get


class _Bundle(NamedTuple):
    reads: set[str]
    members: list[_Remembering]


def reason_for(rule: Rule, values: Values) -> Reason:
    return Reason(
        rule.name, evaluate(rule.sentence, values), evaluate(rule.source, values), rule.place.file, rule.place.line
    )


class Judge:
    def __init__(self, family: Family) -> None:
        self._family = family
        gravest_first = sorted(family.rules, key=lambda rule: _GRAVEST_FIRST.index(rule.effect))
        self._order = {rule: at for at, rule in enumerate(gravest_first)}
        self._hits: Memo[tuple[Any, ...], _Hit] = Memo()
        self._judgements: Memo[Hits, Judgement] = Memo()
        # Most codes have no special and no made-to-measure value, so those do not count.
        self._sizes = {name: len(each.values) if each.form == "listed" else 1 for name, each in family.options.items()}
        self._bundles = self._bundled()
        self._by_values = [_Remembering(reads, partial(_hits_of_all, members)) for reads, members in self._bundles]

    def judge(self, values: Values, already_invalid: bool = False) -> Judgement:
        """`already_invalid` says that the code could not be read whole. Rules that lack a figure are then ignored."""
        hits = _hits_of_all(self._by_values, values)
        if already_invalid:
            return self._weighed([hit for hit in hits if hit.is_decided])
        return self._judgements.get(hits) or self._judgements.keep(hits, self._weighed(hits))

    def is_valid(self, values: Values) -> bool:
        """Stops at the first fault, so it is quicker than `judge`."""
        hits = (hit for finder in self._by_values for hit in _hits_of_all([finder], values))
        return all(hit.rule.effect == "note" for hit in hits)

    def of_canonical_codes(self, reader: CanonicalReader) -> Callable[[Texts], Judgement]:
        """Returns a `judge` for the groups of a canonical match. It converts them to values only on a memo miss."""

        positions = {name: at for at, name in enumerate(reader.names)}
        by_texts = [
            _Remembering([positions[name] for name in reads if name in positions], partial(_hits_of_all, members))
            for reads, members in self._bundles
        ]

        def judge(texts: Texts) -> Judgement:
            hits: Hits = ()
            values: Values = {}
            shared: Texts = ()
            for finder in by_texts:
                found = finder.recall(finder.key_of(texts))
                if found is None:
                    values = values or reader.values(texts)
                    # Keys that share their strings take less memory, and are found sooner.
                    shared = shared or [text and intern(text) for text in texts]
                    found = finder.known.keep(finder.key_of(shared), finder.find(values))
                hits += found
            return self._judgements.get(hits) or self._judgements.keep(hits, self._weighed(hits))

        return judge

    # Finding the hits

    def _bundled(self) -> list[_Bundle]:
        by_reads: dict[frozenset[str], list[Rule]] = {}
        for rule in self._family.rules:
            by_reads.setdefault(rule.reads, []).append(rule)
        bundles: list[_Bundle] = []
        for reads in sorted(by_reads, key=len, reverse=True):
            bundle = self._home_for(reads, bundles[:_MAX_SHARED_BUNDLES])
            if bundle is None:
                bundle = _Bundle(set(), [])
                bundles.append(bundle)
            bundle.reads.update(reads)
            bundle.members.append(_Remembering(reads, partial(self._hits_of, by_reads[reads])))
        return bundles

    def _home_for(self, reads: frozenset[str], bundles: list[_Bundle]) -> _Bundle | None:
        """Finds the smallest group that reads these options already, or else the first that has room for them."""
        if covering := [bundle for bundle in bundles if reads <= bundle.reads]:
            return min(covering, key=lambda bundle: self._combinations(bundle.reads))
        roomy = (each for each in bundles if self._combinations(each.reads | reads) <= _MAX_BUNDLE_COMBINATIONS)
        return next(roomy, None)

    def _combinations(self, names: Iterable[str]) -> int:
        return prod(map(self._sizes.__getitem__, names))

    def _hits_of(self, rules: list[Rule], values: Values) -> Hits:
        hits: Hits = ()
        for rule in rules:
            outcome = evaluate(rule.fault, values)
            if outcome is not False and takes_effect(outcome):
                hits += (self._hit(rule, () if outcome is True else outcome.cells, values),)
        return hits

    def _hit(self, rule: Rule, lacking: tuple[str, ...], values: Values) -> _Hit:
        """Returns the same object for the same rule and wording, so that a judgement can be memoised by its hits."""
        message, source = evaluate(rule.sentence, values), evaluate(rule.source, values)
        if lacking:
            message = f"This cannot be confirmed, because {series(lacking)}: {message}"
        key = rule, message, source
        if known := self._hits.get(key):
            return known
        reason = Reason(rule.name, message, source, rule.place.file, rule.place.line)
        return self._hits.keep(key, _Hit(rule, not lacking, reason))

    # Weighing them

    def _weighed(self, found: Iterable[_Hit]) -> Judgement:
        hits = _worth_telling(sorted(found, key=lambda hit: self._order[hit.rule]))
        faults = [hit for hit in hits if hit.rule.effect != "note"]
        notes = tuple([hit.reason for hit in hits if hit.rule.effect == "note" and hit.is_decided])
        rules = tuple([hit.rule for hit in faults])
        return Judgement(_status(rules), tuple([hit.reason for hit in faults]), notes, rules)


def _hits_of_all(finders: list[_Remembering], variant: Values) -> Hits:
    hits: Hits = ()
    for finder in finders:
        key = finder.key_of(variant)
        found = finder.recall(key)
        if found is None:
            found = finder.known.keep(key, finder.find(variant))
        if found:
            hits += found
    return hits


def _worth_telling(hits: list[_Hit]) -> list[_Hit]:
    if len(hits) < 2:
        return hits
    # A missing figure is only worth a word where nothing else is plainly wrong.
    if any(hit.is_decided and hit.rule.effect == "invalid" for hit in hits):
        hits = [hit for hit in hits if hit.is_decided]
    if any(hit.rule.yields_on for hit in hits):
        spoken = {(name, hit.rule.effect) for hit in hits if not hit.rule.built_in for name in hit.rule.fault.reads}
        hits = [hit for hit in hits if (hit.rule.yields_on, hit.rule.effect) not in spoken]
    # The sides of a block may say the same.
    return list({(hit.rule.name, hit.reason.message): hit for hit in hits}.values())


def _status(gravest_first: tuple[Rule, ...]) -> Status:
    if not gravest_first:
        return "valid"
    return "invalid" if gravest_first[0].effect == "invalid" else "on_request"
