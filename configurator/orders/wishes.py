"""Holds what the words beside a code ask for, and tests a variant against it."""

import re
from functools import lru_cache
from typing import Any, NamedTuple

from configurator.codes.normalise import normalise
from configurator.model.evaluate import evaluate
from configurator.model.family import Family
from configurator.model.rules import Rule, takes_effect
from configurator.model.values import ABSENT, Values
from configurator.wording import mention_of


class Wishes(NamedTuple):
    values: Values
    """These options are asked for or refused. One that is named, but not plainly, is `UNSET`."""
    rules: tuple[Rule, ...] = ()
    """The words call up these rules."""
    is_understood: bool = True

    def allow(self, option: str, value: Any) -> bool:
        wished = self.values.get(option, value)
        return bool(value == wished or (value is ABSENT and wished == "no"))

    def broken_rules(self, variant: Values) -> list[Rule]:
        return [rule for rule in self.rules if takes_effect(evaluate(rule.fault, variant))]


NO_WISHES = Wishes({})


def rules_about(family: Family, text: str) -> tuple[Rule, ...]:
    return tuple(rule for rule in family.wish_rules if _pattern_of(rule.words).search(normalise(text)))


@lru_cache(256)
def _pattern_of(words: tuple[str, ...]) -> re.Pattern[str]:
    """A word that ends in 2 is not said by one that ends in 21."""
    return re.compile(rf"{mention_of(map(normalise, words))}(?!(?<=[0-9])[0-9])")
