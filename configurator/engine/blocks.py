"""A block holds many variants by column, so that numpy can work on all of them at once."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from configurator.engine.domains import Domains
from configurator.engine.relations import Array, Relation, height, keys
from configurator.model.evaluate import closure_of
from configurator.model.expressions import Expr, Variable
from configurator.model.values import Missing, Values

_VARIANTS_AT_A_TIME = 2000
_FEW_COMBINATIONS = 500


class Block:
    def __init__(self, positions: Relation, domains: Domains) -> None:
        self.positions = positions
        self.domains = domains

    def __len__(self) -> int:
        return height(self.positions)

    def __getitem__(self, rows: slice | Array) -> "Block":
        return Block({name: column[rows] for name, column in self.positions.items()}, self.domains)

    def split(self, size: int) -> Iterator["Block"]:
        return (self[start : start + size] for start in range(0, len(self), size))

    def variants(self) -> Iterator[Values]:
        names = list(self.positions)
        for part in self.split(_VARIANTS_AT_A_TIME):
            for row in zip(*map(part._values_of, names), strict=True):
                yield dict(zip(names, row, strict=True))

    def as_array(self, names: Sequence[str], function: Callable[[Values], Any]) -> Array:
        """Gives a function of some options for every variant. It is called once for each combination of values."""
        samples, sample_of_row = self.distinct(names)
        results = np.empty(int(sample_of_row.max(initial=-1)) + 1, object)
        for at, *values in zip(range(len(results)), *map(samples._values_of, names), strict=True):
            results[at] = function(dict(zip(names, values, strict=True)))
        return results[sample_of_row]

    def numbered(self, formula: Expr, numbers: dict[Any, int]) -> Array:
        """Gives for every variant the number of the formula's value. New values are added to `numbers`."""
        work_out = closure_of(formula)

        def number(values: Values) -> int:
            value = work_out(values)
            return numbers.setdefault(value.plain() if type(value) is Missing else value, len(numbers))

        return self.as_array(sorted(formula.reads), number).astype(np.int64)

    def numbered_by_parts(self, formula: Expr, numbers: dict[Any, int]) -> Array:
        """Does as `numbered`, but works a formula of many combinations out part by part."""
        if not formula.reads:
            return self[:1].numbered(formula, numbers).repeat(len(self))
        block, sample_of_row = self.distinct(sorted(formula.reads))
        if len(formula.reads) > 1 and len(block) > _FEW_COMBINATIONS:
            of_parts: list[dict[Any, int]] = [{} for _ in formula.parts]
            columns = {str(at): block.numbered_by_parts(part, of_parts[at]) for at, part in enumerate(formula.parts)}
            block = Block(columns, {str(at): list(each) for at, each in enumerate(of_parts)})
            formula = formula.with_parts([Variable(part.kind, str(at)) for at, part in enumerate(formula.parts)])
        return block.numbered(formula, numbers).take(sample_of_row)

    def distinct(self, names: Sequence[str]) -> tuple["Block", Array]:
        """Gives the distinct combinations of these options' values, and for every variant the row of its own."""
        (key,), bound = keys([self.positions], names)
        a_row_with = np.full(bound, -1)
        a_row_with[key] = np.arange(len(key))
        is_there = a_row_with >= 0
        rows = a_row_with[is_there]
        samples = Block({name: self.positions[name][rows] for name in names}, self.domains)
        return samples, (is_there.cumsum() - 1).take(key)

    def _values_of(self, name: str) -> list[Any]:
        domain = self.domains[name]
        return [domain[at] for at in self.positions[name].tolist()]
