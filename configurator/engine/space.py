"""The variants that meet a set of conditions."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from configurator.engine.elimination import Entangled
from configurator.engine.join_tree import Allowed, JoinTree
from configurator.engine.relations import Relation, height
from configurator.engine.solving import Domains
from configurator.errors import ConfiguratorError
from configurator.model.values import Values
from configurator.wording import series

BLOCK = 50_000
_BLOCK_CELLS = 1_500_000


class TooEntangledError(ConfiguratorError):
    def __init__(self, family: str, rules: Sequence[str]) -> None:
        self.rules = list(rules)
        super().__init__(
            f"The rules of {family} tie too many options together to be solved as a whole: {series(rules)}. "
            "Split or simplify them. Codes can still be validated, and --solver search lists variants one by one."
        )


class Space:
    def __init__(self, family: str, domains: Domains, tables: Sequence[tuple[str, Relation]]) -> None:
        self.domains = domains
        try:
            self.tree = JoinTree({name: len(domain) for name, domain in domains.items()}, tables)
        except Entangled as error:
            raise TooEntangledError(family, error.labels) from None

    @cached_property
    def positions(self) -> dict[str, dict[Any, int]]:
        return {name: {value: at for at, value in enumerate(domain)} for name, domain in self.domains.items()}

    def allowing(self, choices: Mapping[str, Any]) -> dict[str, Any]:
        allowed = {name: np.zeros(len(self.domains[name]), bool) for name in choices}
        for name, value in choices.items():
            if value in self.positions[name]:
                allowed[name][self.positions[name][value]] = True
        return allowed

    def count(self, choices: Values) -> int:
        return self.tree.count(self.allowing(choices))

    def is_possible(self, choices: Values) -> bool:
        return self.tree.rows(self.allowing(choices)) is not None

    def open_values(self, choices: Values, names: Sequence[str] | None = None) -> dict[str, list[Any]]:
        """The values that lead to a variant."""
        found = self.tree.open_values(self.tree.rows(self.allowing(choices)), self.domains if names is None else names)
        return {name: [self.domains[name][at] for at in each.nonzero()[0].tolist()] for name, each in found.items()}

    def values(self, positions: Mapping[str, int]) -> Values:
        return {name: self.domains[name][at] for name, at in positions.items()}

    def one(self, choices: Values) -> Values | None:
        """Any one variant with these choices."""
        costs = {name: np.where(each, 0.0, np.inf) for name, each in self.allowing(choices).items()}
        found = self.tree.cheapest(costs)
        return self.values(found[1]) if found else None

    def blocks(self, choices: Values, size: int = BLOCK) -> Iterator[Relation]:
        """All variants in the order of their options and values, in tables of bounded size."""
        names = list(self.domains)
        size = max(1, min(size, _BLOCK_CELLS // len(names)))
        waiting: list[Allowed] = [self.allowing(choices)]
        while waiting:
            allowed = waiting.pop()
            rows = self.tree.rows(allowed)
            if rows is None:
                continue
            count = self.tree.count(allowed)
            if count <= size:
                yield self.tree.solutions(rows, names)
                continue
            open_values = self.tree.open_values(rows, names)
            name = next(name for name in names if open_values[name].sum() > 1)
            positions = open_values[name].nonzero()[0]
            for share in reversed(np.array_split(positions, min(len(positions), 64, -(-count // size)))):
                waiting.append({**allowed, name: np.isin(np.arange(len(self.domains[name])), share)})

    def variants(self, choices: Values, size: int = BLOCK) -> Iterator[Values]:
        for block in self.blocks(choices, size):
            for start in range(0, height(block), 2000):
                columns = [
                    [self.domains[name][at] for at in each[start : start + 2000].tolist()]
                    for name, each in block.items()
                ]
                yield from (dict(zip(block, row, strict=True)) for row in zip(*columns, strict=True))
