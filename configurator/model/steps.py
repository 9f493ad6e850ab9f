"""A long range of numbers, which is never written out: a few arithmetic progressions, read as one sequence."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import Any, NamedTuple, overload

from configurator.model.values import Number, exact

MOST_WRITTEN_OUT = 100_000
"""Nothing goes through the values of an option one by one if it has more than this."""


class Progression(NamedTuple):
    first: Number
    step: Number
    length: int

    def at(self, index: int) -> Number:
        return exact(self.first + index * self.step)

    @property
    def last(self) -> Number:
        return self.at(self.length - 1)

    def numbers(self) -> Iterator[Number]:
        return map(self.at, range(self.length))


class Steps(Sequence[Number]):
    """Finding a value or its position takes a binary search over the progressions, however long they are."""

    def __init__(self, progressions: Iterable[Progression]) -> None:
        """Each progression must lie above the one before."""
        self.progressions = tuple(progressions)
        *self.starts, self._length = [0, *accumulate(each.length for each in self.progressions)]
        """`starts` holds the position of each progression's first value."""
        self._firsts = [each.first for each in self.progressions]

    def __len__(self) -> int:
        return self._length

    @overload
    def __getitem__(self, at: int) -> Number: ...
    @overload
    def __getitem__(self, at: slice) -> list[Number]: ...
    def __getitem__(self, at: int | slice) -> Number | list[Number]:
        if isinstance(at, slice):
            return [self[each] for each in range(self._length)[at]]
        at = range(self._length)[at]
        which = bisect_right(self.starts, at) - 1
        return self.progressions[which].at(at - self.starts[which])

    def __iter__(self) -> Iterator[Number]:
        return (number for each in self.progressions for number in each.numbers())

    def position(self, value: Any) -> int | None:
        """Returns `None` for anything that is not one of the numbers."""
        if not isinstance(value, int | Fraction) or value < self._firsts[0]:
            return None
        which = bisect_right(self._firsts, value) - 1
        first, step, length = self.progressions[which]
        index, rest = divmod(value - first, step)
        return None if rest or index >= length else self.starts[which] + index

    def __contains__(self, value: object) -> bool:
        return self.position(value) is not None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Steps) and self.progressions == other.progressions

    def __hash__(self) -> int:
        return hash(self.progressions)
