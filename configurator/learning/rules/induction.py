"""Finds a few small rules that allow exactly the listed variants.

This is a lossless join decomposition, built by the chain rule. The options are taken one at a time. For each, the
list gives the values that follow every combination of the earlier ones. Projections onto a few of those are added,
fewest first, until together they allow no more than that. Several orders are tried, and the cheapest rules are kept.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations, islice
from typing import NamedTuple

from configurator.learning.constraints import (
    Box,
    Constraint,
    Domain,
    Key,
    Limits,
    Masks,
    cost_of,
    count_values,
    deciding_keys,
    ends_of,
    projector,
    table_of,
)
from configurator.learning.rules.box_cover import cover

_MOST_KEYS = 4
_MOST_PROJECTIONS_A_SIZE = 60
_MOST_RULES_AN_OPTION = 10
_FEWEST_FOR_LIMITS = 5
_FEW_TABLES = 3
_PREFERENCE_FOR_RULES = 20


def induce(variants: set[Key], domains: Sequence[Domain], options: Sequence[int]) -> list[Constraint]:
    """Returns rules for these options, with the others projected away. Each value must occur in some variant."""
    tied, rows = _without_free_options(variants, domains, options)
    if not tied:
        return []

    @cache
    def rules_for(option: int, earlier: frozenset[int]) -> list[Constraint]:
        keys = tuple(sorted(earlier))
        masks = masks_of(rows, [tied.index(each) for each in keys], tied.index(option))
        return _Step(keys, option, masks, domains).rules()

    best: list[Constraint] = [
        table_of(tuple(tied[:-1]), tied[-1], masks_of(rows, range(len(tied) - 1), len(tied) - 1), True)
    ]
    # In a short list, a few plain rules say more than a table, even if they are a little longer.
    budget = cost_of(best) + _PREFERENCE_FOR_RULES
    rising = sorted(tied, key=lambda each: domains[each].size)
    for order in (tied, rising, rising[::-1]):
        rules: list[Constraint] = []
        for at, option in enumerate(order):
            rules += rules_for(option, frozenset(order[:at]))
            # One long table is easier to keep than many that are nearly as long.
            is_a_thicket = sum(not isinstance(each, Box) for each in rules) > _FEW_TABLES and cost_of(rules) > len(rows)
            if cost_of(rules) >= budget or is_a_thicket:
                break
        else:
            best, budget = rules, cost_of(rules)
    return best


def _without_free_options(
    variants: set[Key], domains: Sequence[Domain], options: Sequence[int]
) -> tuple[list[int], set[Key]]:
    """A free option combines with everything, so it needs no rule."""
    tied, rows = list(options), set(map(projector(options), variants))
    for option in options:
        if len(rows) % domains[option].size == 0:
            rest = set(map(projector([at for at, each in enumerate(tied) if each != option]), rows))
            if len(rest) * domains[option].size == len(rows):
                tied.remove(option)
                rows = rest
    return tied, rows


def masks_of(rows: set[Key], keys: Sequence[int], option: int) -> Masks:
    masks: Masks = {}
    for row in set(map(projector([*keys, option]), rows)):
        masks[row[:-1]] = masks.get(row[:-1], 0) | 1 << row[-1]
    return dict(sorted(masks.items()))


class _KeySubset(NamedTuple):
    positions: Key
    """They count among the keys of the step."""
    is_hull: bool


class _Step:
    """Finds the rules that limit one option, given that the rules for the earlier ones are exact."""

    def __init__(self, keys: Key, option: int, masks: Masks, domains: Sequence[Domain]) -> None:
        self._keys, self._cases = deciding_keys(keys, masks, domains)
        self._option = option
        self._domains = domains
        self._domain = domains[option]
        self._wrong = {key: self._domain.everything & ~mask for key, mask in self._cases.items()}
        """These values are still allowed, though the list lacks them."""
        self._allowed = cache(self._find_allowed)

    def rules(self) -> list[Constraint]:
        if not self._keys:
            return []
        whole = _KeySubset(tuple(range(len(self._keys))), False)
        greedy = self._greedy_plan()
        # The first projections may be implied by later ones, and any may cost more than it saves.
        tails = ((greedy[start:], self._rules_of([*greedy[start:], whole])) for start in range(len(greedy) + 1))
        plan, best = min(tails, key=lambda tail: cost_of(tail[1]))
        for projection in reversed(plan):
            shorter = [each for each in plan if each != projection]
            if cost_of(rules := self._rules_of([*shorter, whole])) <= cost_of(best):
                plan, best = shorter, rules
        return best

    def _projections(self, size: int) -> Iterator[_KeySubset]:
        has_limits = self._domain.is_ordered and self._domain.size >= _FEWEST_FOR_LIMITS
        for positions in islice(combinations(range(len(self._keys)), size), _MOST_PROJECTIONS_A_SIZE):
            yield from [_KeySubset(positions, True)] * has_limits
            yield from [_KeySubset(positions, False)] * (size < len(self._keys))

    def _greedy_plan(self) -> list[_KeySubset]:
        plan: list[_KeySubset] = []
        wrong = self._wrong
        for size in range(1, min(len(self._keys), _MOST_KEYS) + 1):
            gains = {each: self._gain(each, wrong) for each in self._projections(size)}
            # Limits go first, so that a table is left with only the gaps between them.
            for projection in sorted(gains, key=lambda each: (not each.is_hull, -gains[each])):
                if gains[projection] and len(plan) < _MOST_RULES_AN_OPTION and self._gain(projection, wrong):
                    plan.append(projection)
                    wrong = self._narrowed(projection, wrong)
        return plan

    def _find_allowed(self, projection: _KeySubset) -> Masks:
        if projection.is_hull:
            return {
                key: self._domain.within_limits(mask)
                for key, mask in self._allowed(projection._replace(is_hull=False)).items()
            }
        allowed: Masks = {}
        for key, mask in zip(map(projector(projection.positions), self._cases), self._cases.values(), strict=True):
            allowed[key] = allowed.get(key, 0) | mask
        return allowed

    def _gain(self, projection: _KeySubset, wrong: Masks) -> int:
        allowed, project = self._allowed(projection), projector(projection.positions)
        return sum([(mask & ~allowed[project(key)]).bit_count() for key, mask in wrong.items()])

    def _narrowed(self, projection: _KeySubset, wrong: Masks) -> Masks:
        allowed, project = self._allowed(projection), projector(projection.positions)
        return {key: left for key, mask in wrong.items() if (left := mask & allowed[project(key)])}

    def _rules_of(self, plan: list[_KeySubset]) -> list[Constraint]:
        rules: list[Constraint] = []
        wrong = self._wrong
        for projection in plan:
            allowed, project = self._allowed(projection), projector(projection.positions)
            forbidden: Masks = {}
            for key, mask in zip(map(project, wrong), wrong.values(), strict=True):
                if newly := mask & ~allowed[key]:
                    forbidden[key] = forbidden.get(key, 0) | newly
            if forbidden:
                rules += self._cheapest_form(projection, forbidden)
                wrong = self._narrowed(projection, wrong)
        return rules

    def _cheapest_form(self, projection: _KeySubset, forbidden: Masks) -> Sequence[Constraint]:
        keys, allowed = projector(projection.positions)(self._keys), self._allowed(projection)
        forms: list[Sequence[Constraint]] = []
        if boxes := cover((*keys, self._option), forbidden, allowed, self._domains):
            forms.append(boxes)
        if projection.is_hull:
            offset = self._domain.is_optional
            numbers = self._allowed(projection._replace(is_hull=False)).items()
            ends = {key: ends_of(mask >> offset << offset) for key, mask in sorted(numbers) if mask >> offset}
            forms.append([Limits(keys, self._option, ends)])
        else:
            is_allowed = count_values(allowed) <= count_values(forbidden) * 2
            forms.append([table_of(keys, self._option, allowed if is_allowed else forbidden, is_allowed)])
        return min(forms, key=cost_of)
