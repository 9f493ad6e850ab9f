"""Finds a minimal unsatisfiable subset (MUS): literals that cannot hold together, though any fewer of them can.

`deletion_mus` drops one literal after another. `smallest_mus` uses implicit hitting sets, as in Ignatiev et al.,
"Smallest MUS extraction with minimal hitting set dualization" (2015). Both answers depend only on the order of the
literals, never on which core the solver happens to give.
"""

from collections.abc import Callable, Iterator, Sequence

CoreFinder = Callable[[list[int]], list[int] | None]
"""Gives some of the literals that cannot hold together, or `None` if all can."""

MAX_ROUNDS = 300
_MAX_STEPS = 200_000


class NotProvedSmallest(Exception):
    """The search gave up, since too many sets are nearly as small."""


def deletion_mus(literals: Sequence[int], conflict: CoreFinder) -> list[int]:
    """The literals must conflict. Later ones are dropped first."""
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


def smallest_mus(literals: Sequence[int], conflict: CoreFinder) -> list[int] | None:
    """Gives the smallest set that conflicts, and of several the earliest, or `None` if all go together.

    Dropping a correction set ends the conflict, so every conflicting set hits every correction set. The smallest
    hitting set of those found so far is tried. If it does not conflict, it leads to a new correction set.
    """
    correction_sets = _HittingSets()
    for _ in range(MAX_ROUNDS):
        kept = [literals[at] for at in correction_sets.smallest()]
        dropped = _correction_set(kept, literals, conflict)
        if dropped is None:
            return kept
        if not dropped:
            return None
        correction_sets.add(frozenset(at for at, literal in enumerate(literals) if literal in dropped))
    raise NotProvedSmallest


def _correction_set(kept: list[int], literals: Sequence[int], conflict: CoreFinder) -> set[int] | None:
    """Gives a correction set that has none of the kept literals, or `None` if these conflict by themselves."""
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


class _HittingSets:
    def __init__(self) -> None:
        self._all: list[frozenset[int]] = []
        self._size = 0
        self._steps = 0

    def add(self, correction: frozenset[int]) -> None:
        self._all.append(correction)

    def smallest(self) -> list[int]:
        while True:
            found = min(map(sorted, self._of_size(self._all, self._size)), default=None)
            if found is not None:
                return found
            self._size += 1

    def _of_size(self, correction_sets: list[frozenset[int]], size: int) -> Iterator[list[int]]:
        """Yields the hitting sets of this size, by branching on the shortest correction set."""
        self._steps += 1 + len(correction_sets)
        if self._steps > _MAX_STEPS:
            raise NotProvedSmallest
        if not correction_sets:
            yield []
        elif size:
            passed: set[int] = set()
            shortest = min(correction_sets, key=len)
            for member in sorted(shortest):
                still_open = [correction - passed for correction in correction_sets if member not in correction]
                yield from ([member, *rest] for rest in self._of_size(still_open, size - 1))
                passed.add(member)
