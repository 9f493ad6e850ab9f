"""Finds a small set of literals that cannot hold together. The answer does not depend on the solver's history."""

from collections.abc import Callable, Iterator, Sequence

Conflict = Callable[[list[int]], list[int] | None]
"""Gives some of the literals that cannot hold together, or `None` if all can."""

MAX_ROUNDS = 300
_MAX_STEPS = 200_000


class NotProvedFewest(Exception):
    """Too many sets are nearly as small."""


def irreducible(literals: Sequence[int], conflict: Conflict) -> list[int]:
    """Of literals that conflict, a set from which none can be dropped. Later ones are dropped first."""
    places = {literal: at for at, literal in enumerate(literals)}
    needed: list[int] = []
    left = len(literals)
    while left:
        doubted = literals[left - 1]
        found = conflict([*needed, *literals[: left - 1]])
        if found is None:
            needed.append(doubted)
            left -= 1
        else:
            # All that come after the last one in this conflict can be dropped at once.
            left = 1 + max((places[each] for each in found if places.get(each, left) < left), default=-1)
    return needed[::-1]


def fewest(literals: Sequence[int], conflict: Conflict) -> list[int] | None:
    """The smallest set that conflicts, and of several the earliest. `None` if they all go together.

    A way out is a set whose dropping ends the conflict. Whatever conflicts has a member of every way out, so the
    smallest set that has is tried. If it does not conflict, it leads to a new way out.
    """
    ways_out = _WaysOut()
    for _ in range(MAX_ROUNDS):
        kept = [literals[at] for at in ways_out.smallest_blocking()]
        dropped = _way_out(kept, literals, conflict)
        if dropped is None:
            return kept
        if not dropped:
            return None
        ways_out.add(frozenset(at for at, literal in enumerate(literals) if literal in dropped))
    raise NotProvedFewest


def _way_out(kept: list[int], literals: Sequence[int], conflict: Conflict) -> set[int] | None:
    """One that drops none of those kept. `None` if these conflict by themselves."""
    others = [literal for literal in literals if literal not in kept]
    dropped = set()
    while (found := conflict(kept + others)) is not None:
        blamed = set(found).intersection(others)
        if not blamed:
            return None
        last = max(blamed, key=others.index)
        others.remove(last)
        dropped.add(last)
    return dropped


class _WaysOut:
    def __init__(self) -> None:
        self._all: list[frozenset[int]] = []
        self._size = 0
        self._steps = 0

    def add(self, way_out: frozenset[int]) -> None:
        self._all.append(way_out)

    def smallest_blocking(self) -> list[int]:
        while True:
            found = min(map(sorted, self._blocking(self._all, self._size)), default=None)
            if found is not None:
                return found
            self._size += 1

    def _blocking(self, ways_out: list[frozenset[int]], size: int) -> Iterator[list[int]]:
        """The sets of this size with a member of each."""
        self._steps += 1 + len(ways_out)
        if self._steps > _MAX_STEPS:
            raise NotProvedFewest
        if not ways_out:
            yield []
        elif size:
            passed: set[int] = set()
            shortest = min(ways_out, key=len)
            for member in sorted(shortest):
                still_open = [way_out - passed for way_out in ways_out if member not in way_out]
                yield from ([member, *rest] for rest in self._blocking(still_open, size - 1))
                passed.add(member)
