"""Works two formulas out over all the combinations of values that variants have, and keeps those where they differ."""

from typing import Any, NamedTuple

import numpy as np

from configurator.engine.blocks import Block
from configurator.engine.relations import Array, Relation, take
from configurator.engine.variants import Variants
from configurator.model.expressions import Expr, Variable
from configurator.model.values import Values

_MOST_COMBINATIONS = 1_500_000
_FEW_COMBINATIONS = 500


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
    block = variants.combinations(names, {}, _MOST_COMBINATIONS)
    if block is None:
        return None
    numbers: dict[Any, int] = {}
    firsts, seconds = _numbered(first, block, numbers), _numbered(second, block, numbers)
    differing = np.flatnonzero(firsts != seconds)
    _, places = np.unique(firsts[differing] * len(numbers) + seconds[differing], return_index=True)
    rows, values = differing[places], list(numbers)
    found = zip(firsts[rows].tolist(), seconds[rows].tolist(), block[rows].variants(), strict=True)
    return ValueChanges(
        [ValueChange(values[a], values[b], choices) for a, b, choices in found], take(block.positions, differing)
    )


def _numbered(formula: Expr, block: Block, numbers: dict[Any, int]) -> Array:
    """Numbers the formula's value in each row. A formula of many combinations is worked out part by part."""
    if not formula.reads:
        return block[:1].numbered(formula, numbers).repeat(len(block))
    block, sample_of_row = block.distinct(sorted(formula.reads))
    if len(formula.reads) > 1 and len(block) > _FEW_COMBINATIONS:
        of_parts: list[dict[Any, int]] = [{} for _ in formula.parts]
        columns = {str(at): _numbered(part, block, of_parts[at]) for at, part in enumerate(formula.parts)}
        block = Block(columns, {str(at): list(each) for at, each in enumerate(of_parts)})
        formula = formula.with_parts([Variable(part.kind, str(at)) for at, part in enumerate(formula.parts)])
    return block.numbered(formula, numbers).take(sample_of_row)
