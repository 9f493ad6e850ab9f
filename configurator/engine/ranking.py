"""Lists variants in the order of a figure, by best-first search, without listing the range.

The figure's terms are costs for the backend, which finds the least figure in any part of the range in one pass. The
part with the least is halved, until it is small enough to be listed and sorted. Equal figures keep the usual order.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from heapq import heappop, heappush
from math import inf, prod
from typing import Any, NamedTuple

import numpy as np

from configurator.engine.backend import Allowed, Positions, restrict_costs, shares_of, size_of
from configurator.engine.blocks import Block
from configurator.engine.boxes.range_rules import Constraint, range_rule, reads_a_range
from configurator.engine.boxes.spans import as_float
from configurator.engine.conditions import Condition, Wanted
from configurator.engine.relations import RuleTable, TooLarge
from configurator.engine.runs import Runs
from configurator.engine.sums import constant, fixed_value, plus, terms_of
from configurator.engine.tabulate.tabulation import as_variable
from configurator.engine.variants import BLOCK_ROWS, Variants
from configurator.errors import TooEntangledError, UnrankableError
from configurator.model import expressions as ex
from configurator.model.evaluate import evaluate
from configurator.model.expressions import Expr, Operation
from configurator.model.values import Values, is_missing

_FEWEST_LISTED = 500
_LISTED_PER_WANTED = 4
_ROUNDINGS = (Operation.ROUND, Operation.FLOOR, Operation.CEIL, Operation.ROUND_MONEY)

SortKey = Any
"""A figure, or its negative for a descending order. Variants without the figure have infinity, and so come last."""


class FigureOrder:
    def __init__(self, variants: Variants, choices: Values, name: str, figure: Expr, is_descending: bool) -> None:
        self.variants, self.allowed = variants, variants.allowing(choices)
        self._name, self._figure, self._sign = name, figure, -1 if is_descending else 1

    def best(self) -> Values | None:
        """Gives a variant with the least or greatest figure, or `None` if none has the figure."""
        found = self.least(self.allowed)
        return None if found is None else self.variants.values_at(found)

    def least(self, allowed: Allowed) -> Positions | None:
        try:
            with_terms, costs = self._costs
            found = with_terms.backend.cheapest(restrict_costs(allowed, costs))
        except (TooLarge, TooEntangledError):
            raise UnrankableError(self.variants.family, [self._name]) from None
        if found and not found.is_proved:
            raise UnrankableError(self.variants.family, [self._name])
        positions = found.positions() if found else {}
        return {name: positions[name] for name in self.variants.domains} if positions else None

    @cached_property
    def _costs(self) -> tuple[Variants, dict[str, Any]]:
        """Each term becomes a variable whose values cost what they are. The boxes bound those that read long ranges."""
        variants, terms = self.variants, _ordering_terms(self._figure, self._sign)
        domains, constraints = dict(variants.domains), list[Constraint](variants.constraints)
        costs: dict[str, Any] = {}
        for at, term in enumerate(each for each in terms if not reads_a_range(each, domains)):
            name, values, tables = as_variable(term, variants.domains, f"#term {at}.")
            domains[name] = values
            constraints += [RuleTable(self._name, table) for table in tables]
            costs[name] = np.array([inf if is_missing(value) else as_float(value) for value in values])
        if of_ranges := [term for term in terms if reads_a_range(term, domains)]:
            cost = Condition("#figure", ex.reduce_balanced(plus, of_ranges), Wanted.TRUE)
            constraints.append(replace(range_rule(cost, domains, "#figure."), is_a_cost=True))
            costs[cost.name] = None
        return Variants(variants.family, domains, constraints, variants.culprits), costs

    def key_of(self, figure: Any) -> SortKey:
        return inf if is_missing(figure) else self._sign * figure

    def key_at(self, positions: Positions | None) -> SortKey:
        return inf if positions is None else self.key_of(evaluate(self._figure, self.variants.values_at(positions)))

    def halves(self, allowed: Allowed, most_listed: float) -> list[Allowed] | None:
        """Gives `None` for a part that is small enough to be listed."""
        backend, domains = self.variants.backend, self.variants.domains
        open_values = backend.open_values(allowed, list(domains))
        conceivable = prod(map(size_of, open_values.values()))
        if 0 < conceivable <= most_listed or 0 < (backend.count_at_hand(allowed) or 0) <= most_listed:
            return None
        return shares_of(allowed, open_values, {name: len(domain) for name, domain in domains.items()}, 2)

    def in_order(self, allowed: Allowed) -> tuple[Block, list[SortKey]]:
        numbers: dict[Any, int] = {}
        parts = [Block(rows, self.variants.domains) for rows in self.variants.backend.blocks(allowed, BLOCK_ROWS)]
        figures = np.concatenate([part.numbered_by_parts(self._figure, numbers) for part in parts])
        keys = np.array(list(map(self.key_of, numbers)), object)
        _, ranks = np.unique(keys, return_inverse=True)
        order = np.argsort(ranks[figures], kind="stable")
        whole = {
            name: np.concatenate([part.positions[name] for part in parts])[order] for name in self.variants.domains
        }
        return Block(whole, self.variants.domains), keys[figures[order]].tolist()


def _ordering_terms(figure: Expr, sign: int) -> list[Expr]:
    """Gives terms whose sum is least where the figure is. Rounding and a fixed limit change nothing about that."""
    match figure:
        case ex.Named(value=inner) | ex.InUnit(number=inner):
            return _ordering_terms(inner, sign)
        case ex.Calculation(left=inner, right=other) if figure.operation in (
            *_ROUNDINGS,
            Operation.MIN,
            Operation.MAX,
        ) and fixed_value(other):
            return _ordering_terms(inner, sign)
        case ex.If(condition=guard, then=inner, otherwise=ex.Constant(value=value) as missing) if is_missing(value):
            return [figure.with_parts([guard, constant(0), missing]), *_ordering_terms(inner, sign)]
    return terms_of(figure, sign)


class _Waiting(NamedTuple):
    """A part of a range that waits for its turn. Parts compare by their first two fields, which always differ."""

    key: SortKey
    """No variant of the part has a lower one."""
    place: tuple[int, ...]
    """The number of its range, and of the half that it lies in at each split."""
    allowed: Allowed
    best: Positions | None = None
    is_solved: bool = False
    listed: tuple[Block, list[SortKey], int] | None = None
    """Its variants in order, their keys, and how many have had their turn."""


def ranked_blocks(rankings: Sequence[FigureOrder], limit: int | None) -> Iterator[tuple[int, Block]]:
    """Merges the variants of several ranges. Yields blocks, each with the number of its range."""
    left = inf if limit is None else limit
    most_listed = max(_FEWEST_LISTED, _LISTED_PER_WANTED * left)
    waiting = [_Waiting(-inf, (at,), each.allowed) for at, each in enumerate(rankings)]
    while waiting and left > 0:
        part = heappop(waiting)
        ranking = rankings[part.place[0]]
        if part.listed:
            block, keys, start = part.listed
            end = len(keys) if not waiting else _end_of_turn(keys, part.place, waiting[0])
            end = int(min(end, start + left))
            yield from ((part.place[0], each) for each in block[start:end].split(BLOCK_ROWS))
            left -= end - start
            if end < len(keys):
                heappush(waiting, part._replace(key=keys[end], listed=(block, keys, end)))
        elif not part.is_solved and len(part.place) > 1:
            heappush(waiting, _solved(ranking, part))
        elif (halves := ranking.halves(part.allowed, most_listed)) is None:
            block, keys = ranking.in_order(part.allowed)
            heappush(waiting, part._replace(key=keys[0], listed=(block, keys, 0)))
        else:
            for at, half in enumerate(halves):
                is_solved = part.is_solved and (part.best is None or _lies_in(part.best, half))
                heappush(waiting, _Waiting(part.key, (*part.place, at), half, part.best, is_solved))


def _solved(ranking: FigureOrder, part: _Waiting) -> _Waiting:
    best = ranking.least(part.allowed)
    return part._replace(key=ranking.key_at(best), best=best, is_solved=True)


def _end_of_turn(keys: list[SortKey], place: tuple[int, ...], rival: _Waiting) -> int:
    return bisect_left(keys, True, key=lambda key: (key, place) > rival[:2])


def _lies_in(positions: Positions, allowed: Allowed) -> bool:
    return all(
        bool(own & Runs.between(positions[name], positions[name]) if isinstance(own, Runs) else own[positions[name]])
        for name, own in allowed.items()
    )
