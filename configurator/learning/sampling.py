"""Generalises from a list of sales, which shows only a part of what can be ordered.

A number that was sold in many steps becomes a range. Its limits depend on those options that predict the sales best
under leave-one-out cross-validation. All other options are held to the combinations that were sold.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, islice
from math import gcd, lcm, log2

from configurator.learning.constraints import Constraint, Domain, Key, Limits, projector
from configurator.learning.induction import induce
from configurator.learning.options import LearntOption
from configurator.model.values import Number, exact, spell
from configurator.wording import counted

_MOST_SIZES = 8
"""A number with no more values than this, none of them rare, is a list of sizes and no range."""
_RARE = 3
_LEAST_FILL = Fraction(1, 3)
_FEWEST_FOR_ANY_FILL = 20
_MOST_STEPS = 20_000
_MOST_KEYS = 3
_MOST_KEY_SETS = 200
_BITS_FOR_A_MISS = 3


def widen(options: Sequence[LearntOption]) -> tuple[list[int], list[str]]:
    """Adds the steps that were not sold. Returns the options that are ranges, and a sentence on each addition."""
    ranges, added = [], []
    for at, option in enumerate(options):
        if option.unit is None:
            continue
        sold = len(option.values)
        steps = _all_steps(option.values) if min(Counter(option.cells).values()) <= _RARE else None
        if steps and len(steps) > sold:
            option.values = steps
            first, last, step = (option.show(each) for each in (steps[0], steps[-1], steps[1] - steps[0]))
            unsold = counted(len(steps) - sold, "value")
            added.append(f"{option.label} runs from {first} to {last} in steps of {step}, with {unsold} never sold.")
        elif option.unit.name and _all_steps(option.values) != option.values:
            option.has_in_between = True
            added.append(f"{option.label}: numbers between those sold are on request.")
        if len(option.values) > min(sold, _MOST_SIZES):
            ranges.append(at)
    return ranges, added


def _all_steps(numbers: list[Number]) -> list[Number] | None:
    """Returns the coarsest even steps that hold the numbers, unless too few of those steps were sold."""
    denominator = lcm(*(each.denominator for each in numbers))
    step = Fraction(gcd(*(int((each - numbers[0]) * denominator) for each in numbers)), denominator)
    count = int((numbers[-1] - numbers[0]) / step) + 1 if step else 1
    is_scattered = len(numbers) >= _FEWEST_FOR_ANY_FILL and _is_spread_evenly(numbers)
    if count > _MOST_STEPS or (len(numbers) < count * _LEAST_FILL and not is_scattered) or "." in spell(step * 1000):
        return None
    return [exact(numbers[0] + each * step) for each in range(count)]


def _is_spread_evenly(numbers: list[Number]) -> bool:
    """Preferred numbers crowd at the low end, and lengths that are cut to order do not."""
    middle = Fraction(numbers[len(numbers) // 2] - numbers[0]) / (numbers[-1] - numbers[0])
    return Fraction(1, 3) <= middle <= Fraction(2, 3)


def rules_from_sales(variants: list[Key], domains: Sequence[Domain], ranges: list[int]) -> list[Constraint]:
    listed = [at for at in range(len(domains)) if at not in ranges]
    rules = induce(set(variants), domains, listed)
    for place, option in enumerate(ranges):
        keys = min(_key_sets([*listed, *ranges[:place]]), key=lambda each: _surprise(variants, each, option, domains))
        ends = {key: (values[0], values[-1]) for key, values in sorted(_sold(variants, keys, option).items())}
        if set(ends.values()) != {(0, domains[option].size - 1)}:
            rules.append(Limits(keys, option, ends))
    return rules


def _key_sets(options: list[int]) -> Iterator[Key]:
    every = (each for size in range(_MOST_KEYS + 1) for each in combinations(sorted(options), size))
    return islice(every, _MOST_KEY_SETS)


def _sold(variants: list[Key], keys: Key, option: int) -> dict[Key, list[int]]:
    sold: dict[Key, list[int]] = {}
    for key, variant in zip(map(projector(keys), variants), variants, strict=True):
        sold.setdefault(key, []).append(variant[option])
    return {key: sorted(values) for key, values in sold.items()}


def _surprise(variants: list[Key], keys: Key, option: int, domains: Sequence[Domain]) -> float:
    """Adds up the bits that it takes to name each sale's value, given the limits that the other sales show."""
    a_miss = log2(domains[option].size) + _BITS_FOR_A_MISS
    bits = 0.0
    for values in _sold(variants, keys, option).values():
        misses = 1 if len(values) == 1 else (values[0] != values[1]) + (values[-1] != values[-2])
        bits += misses * a_miss + (len(values) - misses) * log2(values[-1] - values[0] + 1)
    return bits
