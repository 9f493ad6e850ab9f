"""Cuts each long range into bands, within which no rule about that range alone changes its outcome.

Such a rule then becomes an ordinary table over bands. Only the rules that tie ranges together are left for boxes, and
those that would need very many bands, such as a rule about remainders.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from configurator.engine.boxes.boxes import Boxes
from configurator.engine.boxes.range_rules import RangeRule
from configurator.engine.boxes.search import BoxSearch, Goal, TooManyBoxes
from configurator.engine.domains import RangeDomain
from configurator.engine.relations import Array, RuleTable, compact
from configurator.engine.runs import spread

MOST_BANDS = 300
"""This limits the bands that one rule may ask for."""
_BOXES_FOR_BANDS = 300_000


def band_column(prefix: str, name: str) -> str:
    return f"{prefix}band of {name}"


class Banding(NamedTuple):
    starts: dict[str, Array]
    """For each range, the first position of each band, and last the length of the range."""
    tables: list[RuleTable]
    rules_left: list[RangeRule]


def cut_into_bands(axes: Mapping[str, RangeDomain], rules: Sequence[RangeRule], prefix: str) -> Banding:
    solutions = {rule: found for rule in rules if (found := _stretches(rule))}
    cuts = {name: [_fixed_cuts(domain)] for name, domain in axes.items()}
    for rule, found in solutions.items():
        cuts[min(rule.axes)] += [found.lows[0], found.highs[0] + 1]
    starts = {name: np.unique(np.concatenate(own)) for name, own in cuts.items()}
    tables = []
    for rule, found in solutions.items():
        (name,) = rule.axes
        origin, bands = spread(
            starts[name].searchsorted(found.lows[0]), starts[name].searchsorted(found.highs[0], "right") - 1
        )
        if len(bands) < len(rule.contexts) * (len(starts[name]) - 1):
            table = {rule.column: compact(found.cells[origin]), band_column(prefix, name): compact(bands)}
            tables += [*rule.tables, RuleTable(rule.condition.name, table)]
    left = [rule for rule in rules if rule not in solutions]
    return Banding(starts, [*tables, *(table for rule in left for table in rule.tables)], left)


def _fixed_cuts(domain: RangeDomain) -> Array:
    return np.array(sorted([*domain.singles, domain.first_step, len(domain)]), float)


def _stretches(rule: RangeRule) -> Boxes | None:
    """Gives the longest stretches in which a rule about one range holds, unless they have too many different ends."""
    if len(rule.axes) > 1 or rule.is_a_cost:
        return None
    if "stretches" not in rule.solved:
        rule.solved["stretches"] = _find_stretches(rule)
    found: Boxes | None = rule.solved["stretches"]
    return found


def _find_stretches(rule: RangeRule) -> Boxes | None:
    (domain,) = rule.axes.values()
    cuts, contexts = _fixed_cuts(domain), np.arange(len(rule.contexts))
    lows, highs = (np.tile(ends, (1, len(contexts))) for ends in (cuts[:-1], cuts[1:] - 1))
    goal = Goal()
    try:
        BoxSearch(list(rule.axes), [rule], {rule.column: contexts}).run(
            Boxes(contexts.repeat(len(cuts) - 1), lows, highs), goal, _BOXES_FOR_BANDS + 100 * len(contexts)
        )
    except TooManyBoxes:
        return None
    found = Boxes.joined(goal.found)
    cells, lows, highs = found.take(np.lexsort((found.lows[0], found.cells)))
    is_end = np.ones(len(cells) + 1, bool)
    is_end[1:-1] = (cells[1:] != cells[:-1]) | (lows[0, 1:] > highs[0, :-1] + 1)
    merged = Boxes(cells[is_end[:-1]], lows[:, is_end[:-1]], highs[:, is_end[1:]])
    return merged if len(np.union1d(merged.lows, merged.highs + 1)) <= MOST_BANDS else None
