"""Gives variants a mark by any function of their figures, as a table that joins those of the rules."""

import operator
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from configurator.engine.blocks import Block
from configurator.engine.boxes.range_rules import reads_a_range
from configurator.engine.conditions import Condition, Hints, Wanted
from configurator.engine.domains import Domains, ranges_in
from configurator.engine.relations import Relation, compact, height, project, take
from configurator.engine.variants import Variants
from configurator.model import expressions as ex
from configurator.model.evaluate import evaluate
from configurator.model.expressions import Expr
from configurator.model.kinds import TEXT, TRUTH
from configurator.model.rewriting import substitute
from configurator.model.values import Values

_MOST_COMBINATIONS = 1_000_000


class SureMarks(NamedTuple):
    """Conditions on a variant, each of which is enough for a mark."""

    conditions: Mapping[Any, Expr]
    unknown: Mapping[str, Any]
    """They must be true for all these values of some further variables."""


class Rating(NamedTuple):
    """A variant whose mark is not among the `marks` is left out."""

    name: str
    """An error names it if the rating is too large to solve."""
    figures: Sequence[Expr]
    mark: Callable[..., Any]
    """Takes the values of the figures."""
    marks: Sequence[Any]
    sure_marks: Callable[[], SureMarks] | None = None
    """Without this, the variants of a long range can only be marked one by one."""

    def with_values(self, chosen: Mapping[str, Expr]) -> "Rating":
        return self._replace(figures=[substitute(figure, chosen) for figure in self.figures])

    @property
    def reads(self) -> list[str]:
        return sorted({name for figure in self.figures for name in figure.reads})


def tabulated(column: str, rating: Rating, variants: Variants, choices: Values) -> Relation | None:
    """Tabulates the rating over the combinations that variants have. Gives `None` if those may be too many."""
    names = rating.reads
    if not names:
        own = rating.mark(*(evaluate(figure, {}) for figure in rating.figures))
        return {column: compact([at for at, mark in enumerate(rating.marks) if mark == own])}
    if ranges_in(variants.domains).keys() & set(names):
        return None
    block = variants.combinations(names, choices, _MOST_COMBINATIONS)
    if block is None:
        return None
    table = _without_idle_columns(block.positions | {column: _marks(rating, block)}, names)
    return take(table, np.flatnonzero(table[column] < len(rating.marks)))


def _marks(rating: Rating, block: Block) -> Any:
    """Each distinct set of figures is marked once."""
    positions: Relation = {}
    domains: dict[str, list[Any]] = {}
    for at, figure in enumerate(rating.figures):
        numbers: dict[Any, int] = {}
        positions[str(at)] = block.numbered(figure, numbers)
        domains[str(at)] = list(numbers)
    places = {mark: at for at, mark in enumerate(rating.marks)}

    def place(figures: Values) -> int:
        return places.get(rating.mark(*figures.values()), len(places))

    return compact(Block(positions, domains).as_array(list(domains), place).astype(int))


def _without_idle_columns(table: Relation, names: Sequence[str]) -> Relation:
    """Drops the options that the mark does not need. The rules' own tables rule out the rows that this lets in."""
    # A narrow table ties fewer options together.
    (mark,) = table.keys() - set(names)
    for name in names:
        others = [other for other in table if other not in (name, mark)]
        narrower = project(table, [*others, mark])
        if height(narrower) <= (height(project(table, others)) if others else 1):
            table = narrower
    return table


def as_condition(column: str, rating: Rating, chosen: dict[str, Expr], domains: Domains) -> Condition:
    """States the rating as a condition, so that figures which read many options can be decomposed."""
    own = ex.Variable(TEXT, column)
    formula = ex.Call(TRUTH, operator.eq, (own, ex.Call(TEXT, rating.mark, tuple(rating.figures))))
    hints = None
    if rating.sure_marks and reads_a_range(formula, domains):
        conditions, unknown = rating.sure_marks()
        has = {mark: ex.Call(TRUTH, operator.eq, (own, ex.Constant(TEXT, mark))) for mark in conditions}
        holds = ex.any_of(*(ex.all_of(has[mark], condition) for mark, condition in conditions.items()))
        fails = ex.any_of(*(ex.all_of(ex.negation(has[mark]), condition) for mark, condition in conditions.items()))
        hints = Hints(holds, fails, unknown)
    return Condition(rating.name, formula, Wanted.TRUE, hints).rewritten(lambda each: substitute(each, chosen))
