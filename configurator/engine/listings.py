"""The two ways to count and list a part of the range: from its solved variants, or by plain search."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Protocol

from configurator.engine.blocks import Block
from configurator.engine.conditions import Condition
from configurator.engine.domains import Domains
from configurator.engine.ranking import FigureOrder
from configurator.engine.relations import from_rows
from configurator.engine.variants import BLOCK_ROWS, Variants
from configurator.errors import ConfiguratorError
from configurator.model.expressions import Expr
from configurator.model.steps import MOST_WRITTEN_OUT
from configurator.model.values import Values

_SMALLEST_BLOCK = 1000
_SEARCHED_AT_A_TIME = 500


class Listing(Protocol):
    @property
    def domains(self) -> Domains: ...

    def count(self) -> int: ...

    def size(self, may_search: bool = False) -> int | None:
        """Gives the count if it is known without listing, and otherwise `None`. A search may take seconds."""

    def blocks(self, limit: int | None = None) -> Iterator[Block]: ...

    def ranking(self, name: str, figure: Expr, is_descending: bool) -> FigureOrder: ...


class SolvedListing:
    def __init__(self, variants: Variants, choices: Values) -> None:
        self.domains = variants.domains
        self._variants = variants
        self._choices = choices

    def count(self) -> int:
        return self._variants.count(self._choices)

    def size(self, may_search: bool = False) -> int | None:
        return (self._variants.count_if_quick if may_search else self._variants.count_at_hand)(self._choices)

    def blocks(self, limit: int | None = None) -> Iterator[Block]:
        if limit is None:
            yield from self._variants.blocks(self._choices)
            return
        for block in self._variants.blocks(self._choices, min(BLOCK_ROWS, max(limit, _SMALLEST_BLOCK))):
            yield block[:limit]
            limit -= len(block)
            if limit <= 0:
                return

    def ranking(self, name: str, figure: Expr, is_descending: bool) -> FigureOrder:
        return FigureOrder(self._variants, self._choices, name, figure, is_descending)


class SearchListing:
    def __init__(self, domains: Domains, conditions: Sequence[Condition]) -> None:
        if vast := [name for name, domain in domains.items() if len(domain) > MOST_WRITTEN_OUT]:
            raise ConfiguratorError(
                f"{vast[0]} has too many values for the solver search. Set it, or use the usual solver."
            )
        self.domains = domains
        self._conditions = conditions

    def count(self) -> int:
        return sum(1 for _ in self._search())

    def size(self, may_search: bool = False) -> int | None:
        return None

    def blocks(self, limit: int | None = None) -> Iterator[Block]:
        found = islice(self._search(), limit)
        while rows := list(islice(found, _SEARCHED_AT_A_TIME)):
            yield Block(from_rows(list(self.domains), rows), self.domains)

    def ranking(self, name: str, figure: Expr, is_descending: bool) -> FigureOrder:
        raise ConfiguratorError("The solver search cannot sort. Use the usual solver.")

    def _search(self) -> Iterator[list[int]]:
        from configurator.engine.backtracking import search

        return search(self.domains, self._conditions)
