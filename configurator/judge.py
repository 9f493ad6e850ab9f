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
from configurator.model.options import OptionRule
from configurator.model.rules import Rule, takes_effect
from configurator.model.values import Values
from configurator.records import record
from configurator.results import Reason, Status
from configurator.wording import series

_GRAVEST_FIRST = ("invalid", "on_request", "note")
_MAX_GROUP_COMBINATIONS = 100_000
_MAX_SHARED_GROUPS = 20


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


class _MemoisedFinder:
    """Memoises a function that finds hits, keyed by the option names or match positions that it reads."""

    __slots__ = ("find", "key_of", "known", "recall")

    def __init__(self, keys: Collection[str] | Collection[int], find: Callable[[Any], Hits]) -> None:
        self.key_of: Callable[[Any], Any] = itemgetter(*keys) if keys else lambda _: ()
        self.find = find
        self.known: Memo[Any, Hits] = Memo()
        self.recall = self.known.get


class _RuleGroup(NamedTuple):
    reads: set[str]
    members: list[_MemoisedFinder]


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
        self._groups = self._group_rules()
        self._by_values = [_MemoisedFinder(reads, partial(_collect_hits, members)) for reads, members in self._groups]

    def judge(self, values: Values, already_invalid: bool = False) -> Judgement:
        """`already_invalid` says that the code could not be read whole. Rules that lack a figure are then ignored."""
        hits = _collect_hits(self._by_values, values)
        if already_invalid:
            return self._build_judgement([hit for hit in hits if hit.is_decided])
        return self._judgements.get(hits) or self._judgements.keep(hits, self._build_judgement(hits))

    def is_valid(self, values: Values) -> bool:
        """Stops at the first fault, so it is quicker than `judge`."""
        hits = (hit for finder in self._by_values for hit in _collect_hits([finder], values))
        return all(hit.rule.effect == "note" for hit in hits)

    def canonical_judge(self, reader: CanonicalReader) -> Callable[[Texts], Judgement]:
        """Returns a `judge` for the groups of a canonical match. It converts them to values only on a memo miss."""
        positions = {name: at for at, name in enumerate(reader.names)}
        by_texts = [
            _MemoisedFinder([positions[name] for name in reads if name in positions], partial(_collect_hits, members))
            for reads, members in self._groups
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
            return self._judgements.get(hits) or self._judgements.keep(hits, self._build_judgement(hits))

        return judge

    def _group_rules(self) -> list[_RuleGroup]:
        by_reads: dict[frozenset[str], list[Rule]] = {}
        for rule in self._family.rules:
            by_reads.setdefault(rule.reads, []).append(rule)
        groups: list[_RuleGroup] = []
        for reads in sorted(by_reads, key=len, reverse=True):
            group = self._find_group(reads, groups[:_MAX_SHARED_GROUPS])
            if group is None:
                group = _RuleGroup(set(), [])
                groups.append(group)
            group.reads.update(reads)
            group.members.append(_MemoisedFinder(reads, partial(self._evaluate_rules, by_reads[reads])))
        return groups

    def _find_group(self, reads: frozenset[str], groups: list[_RuleGroup]) -> _RuleGroup | None:
        """Finds the smallest group that reads these options already, or else the first that has room for them."""
        if covering := [group for group in groups if reads <= group.reads]:
            return min(covering, key=lambda group: self._count_combinations(group.reads))
        roomy = (each for each in groups if self._count_combinations(each.reads | reads) <= _MAX_GROUP_COMBINATIONS)
        return next(roomy, None)

    def _count_combinations(self, names: Iterable[str]) -> int:
        return prod(map(self._sizes.__getitem__, names))

    def _evaluate_rules(self, rules: list[Rule], values: Values) -> Hits:
        hits: Hits = ()
        for rule in rules:
            outcome = evaluate(rule.fault, values)
            if outcome is not False and takes_effect(outcome):
                hits += (self._intern_hit(rule, () if outcome is True else outcome.cells, values),)
        return hits

    def _intern_hit(self, rule: Rule, lacking: tuple[str, ...], values: Values) -> _Hit:
        """Returns the same object for the same rule and wording, so that a judgement can be memoised by its hits."""
        message, source = evaluate(rule.sentence, values), evaluate(rule.source, values)
        if lacking:
            message = f"This cannot be confirmed, because {series(lacking)}: {message}"
        key = rule, message, source
        if known := self._hits.get(key):
            return known
        reason = Reason(rule.name, message, source, rule.place.file, rule.place.line)
        return self._hits.keep(key, _Hit(rule, not lacking, reason))

    def _build_judgement(self, found: Iterable[_Hit]) -> Judgement:
        hits = _drop_redundant(sorted(found, key=lambda hit: self._order[hit.rule]))
        faults = [hit for hit in hits if hit.rule.effect != "note"]
        notes = tuple([hit.reason for hit in hits if hit.rule.effect == "note" and hit.is_decided])
        rules = tuple([hit.rule for hit in faults])
        return Judgement(_overall_status(rules), tuple([hit.reason for hit in faults]), notes, rules)


def _collect_hits(finders: list[_MemoisedFinder], variant: Values) -> Hits:
    hits: Hits = ()
    for finder in finders:
        key = finder.key_of(variant)
        found = finder.recall(key)
        if found is None:
            found = finder.known.keep(key, finder.find(variant))
        if found:
            hits += found
    return hits


def _drop_redundant(hits: list[_Hit]) -> list[_Hit]:
    if len(hits) < 2:
        return hits
    # A missing figure is reported only where nothing else is plainly wrong.
    if any(hit.is_decided and hit.rule.effect == "invalid" for hit in hits):
        hits = [hit for hit in hits if hit.is_decided]
    # What cannot be ordered anyway needs no article number.
    others = [hit for hit in hits if hit.rule.built_in is not OptionRule.NO_NUMBER]
    if any(hit.rule.effect == "invalid" for hit in others):
        hits = others
    if any(hit.rule.yields_on for hit in hits):
        reported = {(name, hit.rule.effect) for hit in hits if not hit.rule.built_in for name in hit.rule.fault.reads}
        hits = [hit for hit in hits if (hit.rule.yields_on, hit.rule.effect) not in reported]
    # The sides of a `for each` block may give the same message.
    return list({(hit.rule.name, hit.reason.message): hit for hit in hits}.values())


def _overall_status(gravest_first: tuple[Rule, ...]) -> Status:
    if not gravest_first:
        return "valid"
    return "invalid" if gravest_first[0].effect == "invalid" else "on_request"
