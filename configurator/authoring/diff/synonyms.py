"""Tells which old and new words in a table stand for the same value of an option."""

from collections.abc import Iterator
from functools import cached_property
from itertools import product

from configurator.authoring.diff.alignment import match_options
from configurator.library import Library
from configurator.model.family import Family


class Synonyms:
    """Holds each pair in both orders. It covers all edited families, since one may share a table but lack the value."""

    def __init__(self, old: Library, new: Library) -> None:
        self._old, self._new = old, new

    def __contains__(self, words: object) -> bool:
        return words in self._pairs

    @cached_property
    def _pairs(self) -> set[tuple[str, str]]:
        old, new = self._old, self._new
        shared = [name for name in old.entries if name in new.entries]
        edited = [name for name in shared if old.entries[name].fingerprint != new.entries[name].fingerprint]
        # A cell may also hold a value that is passed to a part or successor.
        linked = [other for name in edited for other in _linked_from(old.runtime(name).family) if other in shared]
        versions = [(old.runtime(name).family, new.runtime(name).family) for name in {*edited, *linked}]
        return {pair for was, now in versions for pair in _words_for_one_value(was, now)}


def _linked_from(family: Family) -> list[str]:
    links = [*(part.link for part in family.parts.values()), *(each.link for each in family.successors.of_family)]
    return [link.family.id for link in links if link]


def _words_for_one_value(old: Family, new: Family) -> Iterator[tuple[str, str]]:
    for new_name, old_name in match_options(old, new).items():
        before, after = old.options[old_name].kind.choices or {}, new.options[new_name].kind.choices or {}
        for value in before.keys() & after.keys():
            for was, now in product({value, before[value].name or value}, {value, after[value].name or value}):
                yield from ((was, now), (now, was))
