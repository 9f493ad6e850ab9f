"""Finds the shortest way to list an option's numbers: as ranges, as figures repeated every decade, or in a table."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from configurator.model.values import Number, decade_of, exact

LONGEST_LIST = 40
"""More values than this go into a table."""
_SHORTEST_RUN = 4
_MOST_SINGLES = 12
_SHORTEST_RUN_WITH_A_GAP = 10


class NumberRun(NamedTuple):
    """Numbers in equal steps. A single number has the step 0."""

    first: Number
    last: Number
    step: Number


class Decades(NamedTuple):
    first: Number
    last: Number
    figures: list[Number]
    others: list[Number]


def runs_in(numbers: Sequence[Number]) -> list[NumberRun]:
    """Covers rising numbers with runs, greedily from the lowest."""
    runs = []
    start = 0
    while start < len(numbers):
        end = start + 1
        step = numbers[end] - numbers[start] if end < len(numbers) else 0
        while end < len(numbers) and numbers[end] - numbers[end - 1] == step:
            end += 1
        if end - start < _SHORTEST_RUN - (step == 1):
            end, step = start + 1, 0
        runs.append(NumberRun(numbers[start], numbers[end - 1], step))
        start = end
    return runs


def is_worth_being_numbers(numbers: Sequence[Number]) -> bool:
    """Without a unit, the rule language takes a plain list for texts. A few numbers lose nothing by that."""
    return len(numbers) > LONGEST_LIST or any(run.step for run in runs_in(numbers))


def decades_in(numbers: Sequence[Number]) -> Decades | None:
    """Finds the figures that come back in every decade, as those of a series of preferred numbers do."""
    positive = [each for each in numbers if each > 0]
    if not positive:
        return None
    known = set(positive)
    powers = [Fraction(10) ** decade for decade in range(decade_of(positive[0]), decade_of(positive[-1]) + 1)]
    figures = sorted({exact(each / Fraction(10) ** decade_of(each)) for each in positive})
    repeats = {
        figure: [each for power in powers if positive[0] <= (each := exact(figure * power)) <= positive[-1]]
        for figure in figures
    }
    full = [figure for figure in figures if known.issuperset(repeats[figure])]
    covered = {each for figure in full for each in repeats[figure]}
    others = [each for each in numbers if each not in covered]
    if len(others) > _MOST_SINGLES or len(full) * 2 > len(covered) or not covered:
        return None
    return Decades(min(covered), max(covered), full, others)


def single_gap(numbers: Sequence[Number]) -> Number | None:
    """Returns the one number that a long run lacks."""
    steps = [second - first for first, second in pairwise(numbers)]
    if len(numbers) < _SHORTEST_RUN_WITH_A_GAP:
        return None
    wide = [at for at, step in enumerate(steps) if step != min(steps[:3])]
    is_single = len(wide) == 1 and steps[wide[0]] == 2 * min(steps) and 0 < wide[0] < len(steps) - 1
    return numbers[wide[0]] + min(steps) if is_single else None
