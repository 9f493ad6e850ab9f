"""The forms that a learnt rule can take, each with its cost, which is about the number of cells or words in it.

Options and values are positions here. A set of one option's values is a bit mask.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import product
from operator import itemgetter
from typing import NamedTuple

Key = tuple[int, ...]
Masks = dict[Key, int]
"""For each combination of some options' values, a set of another option's values."""
_COST_OF_A_RULE = 8
_COST_OF_A_TABLE = 24
_LONGEST_LIST = 12
"""More values than these are easier to read in a table."""
_LONGEST_CELL = 90
"""A line of a table may stand for only so many rows, and two of its cells may be lists."""


class Domain(NamedTuple):
    size: int
    is_ordered: bool
    is_optional: bool = False
    """Whether the first value stands for none."""

    @property
    def everything(self) -> int:
        return (1 << self.size) - 1

    def words_for(self, mask: int) -> int:
        """Counts the values that it takes to name the set: its own, those outside it, or the ends of its range."""
        listed = min(mask.bit_count(), self.size - mask.bit_count())
        numbers = mask >> self.is_optional
        if self.is_ordered and numbers == hull(numbers):
            return min(listed, (not numbers & 1) + (mask.bit_length() < self.size) + self.is_optional)
        return listed if listed <= _LONGEST_LIST else listed * _LONGEST_LIST

    def within_limits(self, mask: int) -> int:
        """Returns what limits on these values let through. They say nothing of an absent number."""
        numbers = mask >> self.is_optional << self.is_optional
        return hull(numbers) | self.is_optional if numbers else self.everything


class Box(NamedTuple):
    """Rules out every variant whose values all lie in these sets."""

    sets: Mapping[int, int]
    cost: int


class Combinations(NamedTuple):
    """A table of the combinations that exist, or of those that do not. A line stands for the product of its cells."""

    options: Key
    lines: list[tuple[list[int], ...]]
    is_allowed: bool

    @property
    def cost(self) -> int:
        return _COST_OF_A_TABLE + sum(len(cell) for line in self.lines for cell in line)

    @property
    def rows(self) -> Iterator[Key]:
        return (row for line in self.lines for row in product(*line))


class Limits(NamedTuple):
    """A table of the least and the greatest value of an option."""

    keys: Key
    option: int
    ends: dict[Key, tuple[int, int]]
    """A key with which an optional number never occurs is left out."""

    @property
    def cost(self) -> int:
        return _COST_OF_A_TABLE + len(self.ends) * (len(self.keys) + 2)


Constraint = Box | Combinations | Limits


def cost_of(constraints: Sequence[Constraint]) -> int:
    return sum(each.cost for each in constraints)


def projector(positions: Sequence[int]) -> Callable[[Key], Key]:
    if len(positions) > 1:
        return itemgetter(*positions)
    return itemgetter(slice(positions[0], positions[0] + 1) if positions else slice(0))


def deciding_keys(keys: Key, outcomes: dict[Key, int], domains: Sequence[Domain]) -> tuple[Key, dict[Key, int]]:
    """Drops each key that makes no difference to the outcome, those with the most values first."""
    for option in sorted(keys, key=lambda each: -domains[each].size):
        project = projector([at for at, each in enumerate(keys) if each != option])
        fewer: dict[Key, int] = {}
        if all(fewer.setdefault(project(key), outcome) == outcome for key, outcome in outcomes.items()):
            keys, outcomes = project(keys), fewer
    return keys, outcomes


def count_values(masks: Masks) -> int:
    return sum(mask.bit_count() for mask in masks.values())


def members(mask: int) -> list[int]:
    return [at for at, bit in enumerate(bin(mask)[:1:-1]) if bit == "1"]


def ends_of(mask: int) -> tuple[int, int]:
    return (mask & -mask).bit_length() - 1, mask.bit_length() - 1


def hull(mask: int) -> int:
    """Fills the gaps between the least and the greatest value."""
    return (1 << mask.bit_length()) - (mask & -mask) if mask else 0


def box_of(sets: Mapping[int, int], domains: Sequence[Domain]) -> Box:
    telling = {option: mask for option, mask in sorted(sets.items()) if mask != domains[option].everything}
    return Box(telling, _COST_OF_A_RULE + sum(domains[option].words_for(mask) for option, mask in telling.items()))


def table_of(keys: Key, option: int, masks: Masks, is_allowed: bool) -> Combinations:
    """Rows that differ only in the last key and have the same values share a line."""
    merged: dict[tuple[Key, int], list[int]] = {}
    for key, mask in sorted(masks.items()):
        merged.setdefault((key[:-1], mask), []).append(key[-1])
    lines = [
        (*([each] for each in front), last_keys, values)
        for (front, mask), lasts in merged.items()
        for last_keys in _in_cells(lasts)
        for values in _in_cells(members(mask))
    ]
    return Combinations((*keys, option), lines, is_allowed)


def _in_cells(values: list[int]) -> list[list[int]]:
    return [values[start : start + _LONGEST_CELL] for start in range(0, len(values), _LONGEST_CELL)]
