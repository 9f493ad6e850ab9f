"""Finds a small set of things that cannot hold together."""

from collections.abc import Callable, Sequence
from itertools import combinations
from typing import TypeVar

T = TypeVar("T")
Positions = tuple[int, ...]
_MOST_TRIED_EXHAUSTIVELY = 8


def irreducible(items: Sequence[T], conflict: Callable[[tuple[T, ...]], bool]) -> tuple[T, ...]:
    """A conflicting subset from which nothing can be left out (QuickXplain). Earlier items are preferred."""

    def needed(given: Positions, has_grown: bool, rest: Positions) -> Positions:
        """Those of the rest that it takes to make the given ones conflict."""
        if has_grown and conflict(tuple(items[at] for at in sorted(given))):
            return ()
        if len(rest) <= 1:
            return rest
        middle = len(rest) // 2
        first, second = rest[:middle], rest[middle:]
        from_second = needed(given + first, True, second)
        from_first = needed(given + from_second, bool(from_second), first)
        return from_first + from_second

    return tuple(items[at] for at in needed((), True, tuple(range(len(items)))))


def smallest(items: Sequence[T], conflict: Callable[[tuple[T, ...]], bool]) -> tuple[T, ...]:
    """A conflicting subset with the fewest items; among many items, an irreducible one."""
    if len(items) > _MOST_TRIED_EXHAUSTIVELY:
        return irreducible(items, conflict)
    return next(subset for size in range(len(items) + 1) for subset in combinations(items, size) if conflict(subset))
