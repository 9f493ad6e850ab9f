"""Generalises from a list of sales, which shows only a part of what can be ordered.

A number that was sold in many steps becomes a range. Its limits depend on those options that predict the sales best
under leave-one-out cross-validation. All other options are held to the combinations that were sold.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, islice
from math import gcd, lcm, log2

from configurator.learning.constraints import Box, Combinations, Constraint, Domain, Key, Limits, members, projector
from configurator.learning.options.option import LearntOption
from configurator.learning.rules.induction import induce
from configurator.model.values import Number, exact
from configurator.wording import counted

_MOST_SIZES = 8
"""A number with no more values than this, none of them rare, is a list of sizes and no range."""
_HARMLESS_GAPS = 0.25
"""This share of a range's steps may be unsold for no reason that the sales show."""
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
        sold = option.numbers
        step = _common_step(sold)
        unsold = int((sold[-1] - sold[0]) / step) + 1 - len(sold) if step else 0
        is_chance = unsold <= max(_likely_unseen(option.cells), _HARMLESS_GAPS * (len(sold) + unsold))
        if is_chance and 0 < unsold <= _MOST_STEPS:
            option.values[option.is_optional :] = [exact(sold[0] + each * step) for each in range(len(sold) + unsold)]
            span = f"from {option.show(sold[0])} to {option.show(sold[-1])} in steps of {option.show(exact(step))}"
            added.append(f"{option.label} runs {span}, with {counted(unsold, 'value')} never sold.")
        elif unsold and (option.unit.name or len(sold) > _MOST_SIZES):
            option.has_in_between = True
            added.append(f"{option.label}: the numbers between those sold are on request.")
        if len(option.numbers) > min(len(sold), _MOST_SIZES):
            ranges.append(at)
    return ranges, added


def _common_step(numbers: list[Number]) -> Fraction:
    denominator = lcm(*(each.denominator for each in numbers))
    return Fraction(gcd(*(int((each - numbers[0]) * denominator) for each in numbers)), denominator)


def _likely_unseen(cells: list[Number]) -> float:
    """Bounds how many values the sample may have missed, generously, from the Chao1 estimate of unseen species."""
    seen = Counter(Counter(cells).values())
    return seen[1] + seen[1] * (seen[1] - 1) / (seen[2] + 1)


def rules_from_sales(variants: list[Key], domains: Sequence[Domain], ranges: list[int]) -> list[Constraint]:
    listed = [at for at in range(len(domains)) if at not in ranges]
    rules = _rules_for_lists(variants, domains, ranges)
    for place, option in enumerate(ranges):
        domain = domains[option]
        with_number = [each for each in variants if each[option] >= domain.is_optional]
        keys = min(_key_sets([*listed, *ranges[:place]]), key=lambda each: _surprise(with_number, each, option, domain))
        ends = {key: (values[0], values[-1]) for key, values in sorted(_sold(with_number, keys, option).items())}
        if set(ends.values()) != {(domain.is_optional, domain.size - 1)}:
            rules.append(Limits(keys, option, ends))
    return rules


def _rules_for_lists(variants: list[Key], domains: Sequence[Domain], ranges: list[int]) -> list[Constraint]:
    """Holds the options that are no ranges to the combinations sold. Of a range, it counts only whether it is given."""
    given = [Domain(2, False) if at in ranges else domain for at, domain in enumerate(domains)]
    rows = {tuple(min(value, 1) if at in ranges else value for at, value in enumerate(each)) for each in variants}

    def widened(option: int, mask: int) -> int:
        return (mask & 1) | (domains[option].everything - 1) * (mask >> 1) if option in ranges else mask

    rules: list[Constraint] = []
    for rule in induce(rows, given, [at for at, each in enumerate(domains) if at not in ranges or each.is_optional]):
        if isinstance(rule, Box):
            rules.append(rule._replace(sets={at: widened(at, mask) for at, mask in rule.sets.items()}))
        elif isinstance(rule, Combinations):
            cells = (zip(rule.options, line, strict=True) for line in rule.lines)
            lines = [
                tuple(members(widened(at, sum(1 << each for each in cell))) for at, cell in line) for line in cells
            ]
            rules.append(rule._replace(lines=lines))
        else:
            rules.append(rule)
    return rules


def _key_sets(options: list[int]) -> Iterator[Key]:
    every = (each for size in range(_MOST_KEYS + 1) for each in combinations(sorted(options), size))
    return islice(every, _MOST_KEY_SETS)


def _sold(variants: list[Key], keys: Key, option: int) -> dict[Key, list[int]]:
    sold: dict[Key, list[int]] = {}
    for key, variant in zip(map(projector(keys), variants), variants, strict=True):
        sold.setdefault(key, []).append(variant[option])
    return {key: sorted(values) for key, values in sold.items()}


def _surprise(variants: list[Key], keys: Key, option: int, domain: Domain) -> float:
    """Adds up the bits that it takes to name each sale's value, given the limits that the other sales show."""
    a_miss = log2(domain.size) + _BITS_FOR_A_MISS
    bits = 0.0
    for values in _sold(variants, keys, option).values():
        misses = 1 if len(values) == 1 else (values[0] != values[1]) + (values[-1] != values[-2])
        bits += misses * a_miss + (len(values) - misses) * log2(values[-1] - values[0] + 1)
    return bits
