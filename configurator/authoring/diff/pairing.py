"""Pairs the rules and checks of one version with those of the other. A new or removed one is paired with `None`."""

from collections.abc import Callable, Hashable, Sequence
from typing import TypeVar

from configurator.authoring.diff.versions import Versions
from configurator.model.expressions import Expr
from configurator.model.family import Family
from configurator.model.rules import Effect, Rule
from configurator.model.sizing import Check

T = TypeVar("T", Rule, Check)


def paired_rules(versions: Versions, *effects: Effect) -> list[tuple[Rule | None, Rule | None]]:
    """Pairs the written rules that have these effects, and leaves out the built-in ones."""

    def rules_of(family: Family) -> list[Rule]:
        return [rule for rule in (*family.rules, *family.sizing.advice) if rule.effect in effects and not rule.built_in]

    return _pair(versions, rules_of(versions.ours), rules_of(versions.theirs), lambda rule: rule.fault)


def paired_checks(versions: Versions) -> list[tuple[Check | None, Check | None]]:
    return _pair(versions, versions.ours.sizing.checks, versions.theirs.sizing.checks, lambda check: check.test)


def _pair(
    versions: Versions, ours: Sequence[T], theirs: Sequence[T], formula_of: Callable[[T], Expr]
) -> list[tuple[T | None, T | None]]:
    """Matches greedily by name and formula, then by name, then by formula. The sides of a block share a name."""
    formulas = {id(each): versions.contents.of(formula_of(each)) for each in ours}
    formulas |= {id(each): versions.content_of_theirs(formula_of(each)) for each in theirs}
    keys: list[Callable[[T], Hashable]] = [
        lambda each: (each.name, formulas[id(each)]),
        lambda each: each.name,
        lambda each: formulas[id(each)],
    ]
    partners: dict[int, T] = {}
    free: list[T] = list(theirs)
    for key in keys:
        by_key: dict[Hashable, list[T]] = {}
        for each in reversed(free):
            by_key.setdefault(key(each), []).append(each)
        for each in ours:
            if id(each) not in partners and by_key.get(key(each)):
                partners[id(each)] = by_key[key(each)].pop()
        taken = set(map(id, partners.values()))
        free = [each for each in free if id(each) not in taken]
    pairs: list[tuple[T | None, T | None]] = [(each, partners.get(id(each))) for each in ours]
    return pairs + [(None, each) for each in free]
