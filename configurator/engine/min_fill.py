"""The order in which to eliminate variables. A set of variables is an integer with a bit for each."""

from collections.abc import Iterator, Mapping, Sequence
from math import log
from typing import NamedTuple


class _Cost(NamedTuple):
    new_pairs: int
    log_of_rows: float
    variable: int


def min_fill_order(sizes: Mapping[str, int], scopes: Sequence[Sequence[str]]) -> Iterator[str]:
    """Next goes the variable that ties the fewest new pairs together; of equals, the one with the smallest table."""
    names = list(sizes)
    weights = [log(max(1, sizes[name])) for name in names]
    around = _neighbourhoods(names, scopes)

    def cost(variable: int) -> _Cost:
        near = list(_members(around[variable]))
        new_pairs = sum([(around[variable] & ~around[other]).bit_count() for other in near])
        return _Cost(new_pairs, sum([weights[other] for other in near]), variable)

    costs = {variable: cost(variable) for variable in range(len(names))}
    while costs:
        new_pairs, _, chosen = min(costs.values())
        yield names[chosen]
        del costs[chosen]
        all_others = ~(1 << chosen)
        near = touched = around[chosen] & all_others
        for variable in _members(near):
            around[variable] = (around[variable] | near) & all_others
            if new_pairs:
                touched |= around[variable]
        for variable in _members(touched):
            costs[variable] = cost(variable)


def _neighbourhoods(names: Sequence[str], scopes: Sequence[Sequence[str]]) -> list[int]:
    """For each variable, those that share a table with it, itself included."""
    number = {name: at for at, name in enumerate(names)}
    around = [0] * len(names)
    for scope in scopes:
        bits = sum(1 << number[name] for name in scope)
        for name in scope:
            around[number[name]] |= bits
    return around


def _members(bits: int) -> Iterator[int]:
    while bits:
        highest = bits.bit_length() - 1
        yield highest
        bits ^= 1 << highest
