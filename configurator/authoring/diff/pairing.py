"""Pairs the rules, checks, remarks and parts of two versions. A new or removed one is paired with `None`."""

from collections.abc import Callable, Hashable, Sequence
from typing import TypeVar

from configurator.authoring.diff.numerals import words_around_figures
from configurator.authoring.diff.versions import Versions
from configurator.model.expressions import ALWAYS, Expr
from configurator.model.family import AssemblyPart, Family
from configurator.model.rules import Effect, Rule
from configurator.model.sizing import Check, Fact, Remark

T = TypeVar("T")
Pairs = list[tuple[T | None, T | None]]
ContentOf = Callable[[Expr], int]
Keys = Sequence[Hashable]
"""The marks by which something is recognised in the other version, the surest first. `None` matches nothing."""


def paired_rules(versions: Versions, *effects: Effect) -> Pairs[Rule]:
    """Pairs the written rules that have these effects, and leaves out the built-in ones."""

    def rules_of(family: Family) -> list[Rule]:
        return [rule for rule in (*family.rules, *family.sizing.advice) if rule.effect in effects and not rule.built_in]

    return pair(versions, rules_of(versions.ours), rules_of(versions.theirs), _rule_keys)


def paired_checks(versions: Versions) -> Pairs[Check]:
    return pair(versions, versions.ours.sizing.checks, versions.theirs.sizing.checks, _rule_keys)


def paired_remarks(versions: Versions, was: Fact, now: Fact) -> Pairs[Remark]:
    return pair(versions, was.remarks, now.remarks, _remark_keys)


def paired_parts(versions: Versions) -> Pairs[AssemblyPart]:
    return pair(versions, list(versions.ours.parts.values()), list(versions.theirs.parts.values()), _part_keys)


def _rule_keys(rule: Rule | Check, content_of: ContentOf) -> Keys:
    """The sides of a block share a name."""
    content = content_of(rule.fault if isinstance(rule, Rule) else rule.test)
    return (rule.name, content), rule.name, content, words_around_figures(rule.sentence)


def _remark_keys(remark: Remark, content_of: ContentOf) -> Keys:
    sentence, guard = content_of(remark.sentence), content_of(remark.guard or ALWAYS)
    words = words_around_figures(remark.sentence)
    return (sentence, guard), (words, guard), sentence, words, guard, "by position"


def _part_keys(part: AssemblyPart, content_of: ContentOf) -> Keys:
    """No customer sees a part's name, so it counts for less than what the part is."""
    family = part.link.family.id if part.link else None
    variant = (family, *map(content_of, part.link.values.values())) if part.link else None
    label, quantity = content_of(part.label), content_of(part.quantity)
    whole, words = (label, variant, quantity), (words_around_figures(part.label), family)
    surest = (part.name, whole), whole, (part.name, label, variant), (label, variant), (part.name, words)
    return *surest, (words, quantity), words, part.name, (variant, quantity), variant


def pair(
    versions: Versions, ours: Sequence[T], theirs: Sequence[T], keys_of: Callable[[T, ContentOf], Keys]
) -> Pairs[T]:
    """Matches greedily by one key after another. Those that share a key are paired in their order."""
    our_keys = [keys_of(each, versions.contents.of) for each in ours]
    free = {at: keys_of(each, versions.content_of_theirs) for at, each in enumerate(theirs)}
    partners: dict[int, T] = {}
    for turn in range(len(our_keys[0]) if ours else 0):
        by_key: dict[Hashable, list[int]] = {}
        for at in reversed(free):
            by_key.setdefault(free[at][turn], []).append(at)
        for at, keys in enumerate(our_keys):
            if at not in partners and keys[turn] is not None and (alike := by_key.get(keys[turn])):
                partners[at] = theirs[alike[-1]]
                del free[alike.pop()]
    pairs: Pairs[T] = [(each, partners.get(at)) for at, each in enumerate(ours)]
    return pairs + [(None, theirs[at]) for at in free]
