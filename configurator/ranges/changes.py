"""Gives the cost of changing a value, for the search for the nearest variant, and describes a change in words."""

import re
from array import array
from bisect import bisect
from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher
from itertools import pairwise
from math import inf
from typing import Any
from weakref import WeakKeyDictionary

from configurator.engine import OptionCosts, RangeDomain, Variants, key_positions
from configurator.heuristics.size_up import biased_distance
from configurator.library import FamilyRuntime
from configurator.memo import Memo
from configurator.model.family import Family
from configurator.model.kinds import is_numeral
from configurator.model.options import Changeability, Option
from configurator.model.steps import Steps
from configurator.model.values import ABSENT, UNSET, Missing, Number, Values, is_missing, magnitude
from configurator.ranges.kept_figures import Loss
from configurator.wording import in_sentence

# No number of easy changes weighs as much as a dear one.
_COST_OF_A_CHANGE: dict[Changeability, float] = {"easy": 1, "dear": 1000, "never": inf}
_MAX_DISTANCE_COST = 0.4
"""Distance adds at most this: less than half a change, so that one far change comes before two near ones."""
_TIE_BREAK_DIVISOR = 100
_MEMO_SIZE = 4096
_MOST_SPELLINGS_TRIED = 5000
_DIGITS = re.compile("[0-9]+")

# Weak, so that an entry goes when its catalogue does.
_memos: WeakKeyDictionary[Variants, Memo[tuple[str, Any, bool, float], OptionCosts]] = WeakKeyDictionary()


def change_costs(
    runtime: FamilyRuntime, variants: Variants, values: Values, most: float = inf
) -> dict[str, OptionCosts]:
    """Returns, for each option in `values`, the cost of moving from its value to each of its domain, up to `most`."""
    if variants not in _memos:
        _memos[variants] = Memo(_MEMO_SIZE)
    memo = _memos[variants]
    costs = {}
    for name, value in values.items():
        is_lacking = value is UNSET
        start = runtime.sides.opposite_value(name, values, UNSET) if is_lacking else value
        if type(start) is Missing and start.typed:
            start = start.typed
        key = name, start, is_lacking, most
        costs[name] = memo.get(key) or memo.keep(
            key, _costs(runtime.family, runtime.family.options[name], variants, start, is_lacking, most)
        )
    return costs


def _costs(
    family: Family, option: Option, variants: Variants, start: Any, is_lacking: bool, most: float
) -> OptionCosts:
    domain, position = variants.domains[option.name], variants.positions[option.name].get(start)
    if isinstance(domain, RangeDomain) and isinstance(start, str):
        start = _estimate_from_spellings(option, start) or start
    positions = key_positions(domain, option.default if start is UNSET else start)
    change = 0 if is_lacking else _COST_OF_A_CHANGE[option.change]
    distances = _distances_for(option, start, [domain[at] for at in positions], position)
    if isinstance(domain, RangeDomain) and not is_missing(start) and not isinstance(start, str):
        distances = _distances_in_range(start, [domain[at] for at in positions], _longest_reach(option, start, family))
    costs = array("d", [min(most, change + _MAX_DISTANCE_COST * distance) for distance in distances])
    if position is not None:
        costs[positions.index(position)] = 0
    return dict(zip(positions, costs, strict=True)) if isinstance(domain, RangeDomain) else costs


def _longest_reach(option: Option, start: Number, family: Family) -> Number:
    """Long ranges of one kind share a scale, so that a millimetre less weighs the same in each."""
    alike = [
        each.values
        for each in family.options.values()
        if isinstance(each.values, Steps) and each.kind.unit.dimension == option.kind.unit.dimension
    ]
    spans = [each[-1] - each[0] for each in alike]
    return max(*spans, magnitude(start - option.values[0]), magnitude(start - option.values[-1])) or 1


def _distances_in_range(start: Number, values: Sequence[Any], reach: Number) -> list[float]:
    return [1 if is_missing(each) else biased_distance(float((each - start) / reach)) for each in values]


def _distances_for(option: Option, start: Any, domain: Sequence[Any], position: int | None) -> list[float]:
    if start is UNSET and option.default is not None:
        return [float(value != option.default) for value in domain]
    if isinstance(start, str) and position is None:
        if (estimate := _estimate_from_spellings(option, start)) is not None:
            return _distances(estimate, domain, None)
        # The typed text is a spelling, so it is compared with the spellings.
        return _distances(start, [value if is_missing(value) else option.spell(value) for value in domain], None)
    return _distances(start, domain, position)


def _estimate_from_spellings(option: Option, typed: str) -> float | None:
    """Interpolates what a spelling would mean, if those that differ from it only in digits rise with their values."""

    def figure(text: str) -> float:
        return float(".".join(_DIGITS.findall(text)))

    if option.kind.sort != "number" or len(_DIGITS.findall(typed)) not in (1, 2):
        return None
    form = _DIGITS.sub("0", typed.upper())
    spelt = (
        (option.spell(value), value) for value in option.values[:: len(option.values) // _MOST_SPELLINGS_TRIED + 1]
    )
    points = [(figure(text), float(value)) for text, value in spelt if _DIGITS.sub("0", text.upper()) == form]
    if len(points) < 2 or any(low >= high for (low, _), (high, _) in pairwise(points)):
        return None
    at = min(max(bisect(points, (figure(typed),)), 1), len(points) - 1)
    (low, least), (high, most) = points[at - 1 : at + 1]
    return least + (most - least) * (figure(typed) - low) / (high - low)


def _distances(start: Any, domain: Sequence[Any], position: int | None) -> list[float]:
    """Returns a distance from 0 to 1 for each value of the domain."""
    if is_missing(start):
        # With nothing to go by, the values that are listed first are slightly preferred.
        return [at / len(domain) / _TIE_BREAK_DIVISOR for at in range(len(domain))]
    if isinstance(start, str) and position is not None:
        return _scale_gaps([float(at - position) for at in range(len(domain))])
    if not _is_number(start):
        return [1 - SequenceMatcher(None, start, each).ratio() if isinstance(each, str) else 1 for each in domain]
    return _scale_gaps([float(each) - float(start) if _is_number(each) else inf for each in domain])


def _is_number(value: Any) -> bool:
    return is_numeral(value) if isinstance(value, str) else not is_missing(value)


def _scale_gaps(gaps: list[float]) -> list[float]:
    widest = max((abs(gap) for gap in gaps if gap != inf), default=0) or 1
    return [min(1, biased_distance(gap / widest)) for gap in gaps]


def describe_changes(family: Family, before: Values, after: Values, losses: Iterable[Loss]) -> str:
    changed = [option for name, option in family.options.items() if name in before and before[name] != after[name]]
    changes = [_describe_change(option, before[option.name], after[option.name]) for option in changed]
    return "; ".join(filter(None, [*changes, *map(Loss.describe, losses)]))


def _describe_change(option: Option, old: Any, new: Any) -> str:
    label, show = in_sentence(option.label), option.kind.show
    if option.is_hidden and old is UNSET:
        return ""
    if (option.nothing or option.named) and old is not UNSET:
        return f"{label}: {in_sentence(show(old))} → {in_sentence(show(new))}"
    if new is ABSENT and not option.named:
        return "" if old is UNSET else f"drops {label}: {show(old)}"
    if old is ABSENT or old is UNSET:
        return f"adds {label}: {in_sentence(show(new))}"
    return f"{label}: {in_sentence(show(old))} → {in_sentence(show(new))}"
