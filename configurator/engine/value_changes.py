"""Works two formulas out over all the combinations of values that variants have, and keeps those where they differ."""

from typing import Any, NamedTuple

import numpy as np

from configurator.engine.domains import ranges_in
from configurator.engine.relations import Relation, take
from configurator.engine.variants import Variants
from configurator.model.expressions import Expr
from configurator.model.values import Values

_MOST_COMBINATIONS = 1_500_000
_MOST_IN_RANGES = 200_000
"""Over long ranges nearly every combination has a figure of its own, so each takes longer."""


class ValueChange(NamedTuple):
    """The values that two formulas have for the same variant."""

    first: Any
    second: Any
    choices: Values
    """The formulas have the two values for every variant with these choices."""


class ValueChanges(NamedTuple):
    each: list[ValueChange]
    table: Relation
    """The combinations for which the formulas differ."""


def value_changes(first: Expr, second: Expr, variants: Variants) -> ValueChanges | None:
    """Gives `None` if the combinations may be too many."""
    names = sorted(first.reads | second.reads) or list(variants.domains)[:1]
    most = _MOST_COMBINATIONS if ranges_in(variants.domains).keys().isdisjoint(names) else _MOST_IN_RANGES
    block = variants.combinations(names, {}, most)
    if block is None:
        return None
    numbers: dict[Any, int] = {}
    firsts, seconds = block.numbered_by_parts(first, numbers), block.numbered_by_parts(second, numbers)
    differing = np.flatnonzero(firsts != seconds)
    _, places = np.unique(firsts[differing] * len(numbers) + seconds[differing], return_index=True)
    rows, values = differing[places], list(numbers)
    found = zip(firsts[rows].tolist(), seconds[rows].tolist(), block[rows].variants(), strict=True)
    return ValueChanges(
        [ValueChange(values[a], values[b], choices) for a, b, choices in found], take(block.positions, differing)
    )
