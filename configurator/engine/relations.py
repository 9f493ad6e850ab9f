"""Relational algebra on numpy columns: projection, semijoin and natural join."""

from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Relation = dict[str, Array]
"""Columns of equal length by variable. A cell is the position of a value in the variable's domain."""

RUNNING_SUM = " so far"
"""Marks the name of each variable that holds the state of a sum. In a table of one step, the earlier comes first."""
MAX_CELLS = 20_000_000
_MAX_KEY = 1 << 62
_WORKING_COLUMNS = 8
"""What a join needs beside its result, in columns of the same height."""


class RuleTable(NamedTuple):
    """A table, and the name of the rule that it comes from."""

    label: str
    table: Relation

    def renamed(self, rename: Callable[[str], str]) -> "RuleTable":
        return RuleTable(self.label, {rename(name): column for name, column in self.table.items()})


class TooLarge(Exception):
    """A table would pass the size limit."""


def height(relation: Relation) -> int:
    return len(next(iter(relation.values())))


def rows_of(relation: Relation) -> Iterator[tuple[int, ...]]:
    return zip(*(column.tolist() for column in relation.values()), strict=True)


def sizes_in(tables: Iterable[RuleTable], known: Container[str] = ()) -> dict[str, int]:
    """Gives the number of values that the tables use of each variable that is not in `known`."""
    sizes: dict[str, int] = {}
    for _, table in tables:
        for name, column in table.items():
            if name not in known:
                sizes[name] = max(sizes.get(name, 1), _size_of(column))
    return sizes


def compact(column: Any) -> Array:
    array = np.asarray(column)
    return array.astype(np.int16 if array.max(initial=0) < 1 << 15 else np.int32)


def from_rows(names: Sequence[str], rows: Sequence[Sequence[int]]) -> Relation:
    grid = np.array(rows, dtype=np.int32).reshape(len(rows), len(names))
    return {name: compact(grid[:, at]) for at, name in enumerate(names)}


def take(relation: Relation, rows: Array) -> Relation:
    return {name: column[rows] for name, column in relation.items()}


def keys(relations: Sequence[Relation], names: Iterable[str]) -> tuple[list[Array], int]:
    """Gives each row a number that is equal where the named columns are, and a bound on those numbers."""
    heights = list(map(height, relations))
    key = np.zeros(sum(heights), np.int64)
    bound = 1
    for name in names:
        column = np.concatenate([relation[name] for relation in relations])
        size = _size_of(column)
        if bound * size >= _MAX_KEY:
            (key, bound), (column, size) = _renumbered(key), _renumbered(column)
        key *= size
        key += column
        bound *= size
    if _is_sparse(bound, len(key)):
        key, bound = _renumbered(key)
    return [key[start:end] for start, end in pairwise([0, *accumulate(heights)])], bound


def _size_of(column: Array) -> int:
    """Gives the highest value plus one. On a short column, `max` takes three times as long as this."""
    return int(column.item(column.argmax())) + 1 if len(column) else 1


def _is_sparse(bound: int, rows: int) -> bool:
    """Whether an array with a place for every number would cost more than sorting the numbers that occur."""
    always_cheap = max(4 * rows, 1024)
    cheap_while_small = min(64 * rows, 1 << 20)
    return bound > max(always_cheap, cheap_while_small)


def _renumbered(key: Array) -> tuple[Array, int]:
    distinct, numbers = np.unique(key, return_inverse=True)
    return numbers, len(distinct)


def present(numbers: Array, bound: int) -> Array:
    seen = np.zeros(bound, bool)
    seen[numbers] = True
    return seen


def project(relation: Relation, names: Sequence[str]) -> Relation:
    (key,), bound = keys([relation], names)
    row = np.full(bound, -1, np.int64)
    row[key] = np.arange(len(key))
    chosen = row[row >= 0]
    return {name: relation[name][chosen] for name in names}


def semijoin(relation: Relation, by: Relation) -> Relation:
    """Keeps the rows that have a partner in the other table."""
    (own, other), bound = keys([relation, by], [name for name in by if name in relation])
    keep = present(other, bound)[own]
    return relation if keep.all() else take(relation, np.flatnonzero(keep))


def matching_rows(left: Array, right: Array, bound: int, width: int = 1) -> tuple[Array, Array]:
    """Gives the positions of all pairs with equal numbers, in the order of the left side."""
    counts = np.bincount(right, minlength=bound)
    partners = counts[left]
    total = int(partners.sum())
    if total * (width + _WORKING_COLUMNS) > MAX_CELLS * 2 or total * width > MAX_CELLS:
        raise TooLarge
    if counts.max(initial=0) == 1 and total == len(left):
        partner = np.empty(bound, np.int64)
        partner[right] = np.arange(len(right))
        return np.arange(len(left)), partner.take(left)
    starts = (np.cumsum(counts) - counts)[left] - (np.cumsum(partners) - partners)
    order = np.argsort(right, kind="stable")
    return np.repeat(np.arange(len(left)), partners), order[np.repeat(starts, partners) + np.arange(total)]


def join(left: Relation, right: Relation) -> Relation:
    if right.keys() <= left.keys():
        return semijoin(left, right)
    (own, other), bound = keys([left, right], [name for name in right if name in left])
    left_rows, right_rows = matching_rows(own, other, bound, len(left.keys() | right.keys()))
    return take(left, left_rows) | {name: column[right_rows] for name, column in right.items() if name not in left}


def join_height(left: Relation, right: Relation) -> int:
    (own, other), bound = keys([left, right], [name for name in right if name in left])
    return int(np.bincount(other, minlength=bound)[own].sum())
