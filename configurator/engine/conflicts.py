"""Finds a small set of things that cannot hold together."""

from collections.abc import Callable, Sequence
from itertools import combinations
from typing import TypeVar

T = TypeVar("T")
_EXHAUSTIVE = 8


def irreducible(items: Sequence[T], conflict: Callable[[tuple[T, ...]], bool]) -> tuple[T, ...]:
    """A conflicting subset from which nothing can be left out (QuickXplain). Earlier items are preferred."""

    def needed(given: tuple[int, ...], grew: bool, rest: tuple[int, ...]) -> tuple[int, ...]:
        if grew and conflict(tuple(items[at] for at in sorted(given))):
            return ()
        if len(rest) <= 1:
            return rest
        first, second = rest[: len(rest) // 2], rest[len(rest) // 2 :]
        from_second = needed(given + first, True, second)
        return needed(given + from_second, bool(from_second), first) + from_second

    return tuple(items[at] for at in needed((), True, tuple(range(len(items)))))


def smallest(items: Sequence[T], conflict: Callable[[tuple[T, ...]], bool]) -> tuple[T, ...]:
    """A conflicting subset with the fewest items; among many items, an irreducible one."""
    if len(items) > _EXHAUSTIVE:
        return irreducible(items, conflict)
    return next(subset for size in range(len(items) + 1) for subset in combinations(items, size) if conflict(subset))
