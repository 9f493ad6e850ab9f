"""Weighs the figures that a replacement should keep: gives the cost of losing them, and the loss in words.

A wrong code often lacks a figure as a whole, because one of its sides is wrong. If the figure is the least, the most or
the sum of the sides' own figures, those that it still has are compared one by one.
"""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from math import prod
from operator import itemgetter
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from configurator.engine import RangeDomain, Rating, Variants, domain_of
from configurator.errors import TooEntangledError
from configurator.library import FamilyRuntime
from configurator.memo import Memo
from configurator.model import expressions as ex
from configurator.model.evaluate import evaluate
from configurator.model.expressions import Expr, Operation
from configurator.model.family import Family
from configurator.model.sizing import KeptFigure
from configurator.model.values import UNSET, Missing, Values, is_missing
from configurator.wording import in_sentence

MAX_COMBINATIONS = 20_000
"""The engine does not weigh the loss of a figure whose options have more combinations than this."""
_COST_OF_ANY_LOSS = 1.4
"""Any loss costs as much as the farthest easy change."""
_COST_OF_LOSING_ALL = 3
_MEMO_SIZE = 1000

_by_runtime: "WeakKeyDictionary[FamilyRuntime, KeptFigures]" = WeakKeyDictionary()


def kept_figures(runtime: FamilyRuntime) -> "KeptFigures":
    if runtime not in _by_runtime:
        _by_runtime[runtime] = KeptFigures(runtime)
    return _by_runtime[runtime]


class Loss(NamedTuple):
    figure: "_FigureCosts"
    old: Any
    new: Any
    """The new value is `None` if the replacement has no such figure."""

    def describe(self) -> str:
        fact, is_least, _ = self.figure.kept
        label, show = in_sentence(fact.label), fact.value.kind.show
        if self.figure.side:
            label += f" at side {self.figure.side}"
        if self.new is None:
            return f"{label}: {show(self.old)} → no figure"
        return f"{'lower' if is_least else 'higher'} {label}: {show(self.old)} → {show(self.new)}"


class KeptFigures:
    def __init__(self, runtime: FamilyRuntime) -> None:
        family = runtime.family
        self._figures = [_FigureCosts(kept, kept.fact.value, f"#kept {at}") for at, kept in enumerate(family.kept)]
        self._operands = {figure: _operands_of(family, figure.kept) for figure in self._figures}
        self._unset = dict.fromkeys(runtime.family.options, UNSET)
        self.variants = _variants_with_figures(runtime, self._figures)
        """These are the valid variants, with their kept figures as further options."""

    def costs(self, variants: Variants, values: Values) -> dict[str, Sequence[float]]:
        """Returns, for each figure that these values settle, the cost of each value that a replacement may have."""
        costs = {}
        for figure in self._figures:
            if figure.column in variants.domains and (old := figure.value_for(self._unset | values)) is not None:
                costs[figure.column] = figure.costs(old, variants.domains[figure.column])
        return costs

    def losses(self, before: Values, after: Values) -> list[Loss]:
        """Lists the figures that get worse. An option that is not chosen `before` is taken to be as it is `after`."""
        earlier = _completed(before, after)
        losses: dict[tuple[Any, Any], Loss] = {}
        for figure in self._figures:
            for loss in self._losses_of(figure, earlier, after):
                # One figure may merely follow another down.
                losses.setdefault((figure.kept.fact.value.kind.unit.dimension, loss.new), loss)
        return sorted(losses.values(), key=lambda loss: loss.figure.kept.is_a_note)

    def weighed_losses(self, before: Values, after: Values) -> list[Loss]:
        """Lists the worst loss of each figure that has a say in the order of the replacements."""
        earlier = _completed(before, after)
        of_each = (self._losses_of(figure, earlier, after) for figure in self._figures if not figure.kept.is_a_note)
        return [max(losses, key=_cost_of) for losses in of_each if losses]

    def _losses_of(self, figure: "_FigureCosts", before: Values, after: Values) -> list[Loss]:
        if (whole := figure.value_for(before)) is not None:
            new = figure.value_for(after)
            return [Loss(figure, whole, new)] if _is_lost(figure.kept, whole, new) else []
        operands, is_a_sum = self._operands[figure]
        known = {each: old for each in operands if (old := each.value_for(before)) is not None}
        # A side loses nothing while it stays above what another operand allowed anyway.
        limit = (min if figure.kept.is_least else max)(known.values(), default=None)
        compared = (Loss(each, old, each.value_for(after)) for each, old in known.items())
        return [each for each in compared if _is_lost(figure.kept, each.old if is_a_sum else limit, each.new)]

    def cost_outside_engine(self, losses: Iterable[Loss]) -> float:
        """Sums the cost of the losses whose figures `variants` does not have as options."""
        return sum([_cost_of(loss) for loss in losses if loss.figure.column not in self.variants.domains])


class _FigureCosts:
    def __init__(self, kept: KeptFigure, formula: Expr, column: str = "", side: str = "") -> None:
        """The formula is the whole figure, which has a `column`, or one of its operands."""
        self.column = column
        self.kept = kept
        self.side = side
        self._formula = formula
        self.reads = sorted(formula.reads)
        self._key_of = itemgetter(*self.reads) if self.reads else lambda _: ()
        self._results: Memo[Any, Any] = Memo()
        self._costs: Memo[Any, Sequence[float]] = Memo(_MEMO_SIZE)

    def value_for(self, values: Values) -> Any:
        """Returns the figure's value, or `None` if it is missing."""
        key = self._key_of(values)
        result = self._results.get(key)
        if result is None:
            result = self._results.keep(key, evaluate(self._formula, values))
        return _or_none(result)

    def costs(self, old: Any, domain: Sequence[Any]) -> Sequence[float]:
        return self._costs.get(old) or self._costs.keep(old, array("d", [_cost(self.kept, old, new) for new in domain]))


def _operands_of(family: Family, kept: KeptFigure) -> tuple[list[_FigureCosts], bool]:
    """Returns the operands that can be compared by themselves, and whether the figure is their sum."""
    sides = {name: name.removeprefix(each.stem).strip("_") for name, each in family.options.items() if each.stem}
    for operation in (Operation.MIN if kept.is_least else Operation.MAX, Operation.ADD):
        operands = []
        for formula in _split(kept.fact.value, operation):
            read = {sides[name] for name in formula.reads if name in sides}
            operands.append(_FigureCosts(kept, formula, side=read.pop() if len(read) == 1 else ""))
        if len(operands) > 1:
            is_a_sum = operation is Operation.ADD
            return [each for each in operands if each.side or not is_a_sum], is_a_sum
    return [], False


def _split(formula: Expr, operation: Operation) -> Iterator[Expr]:
    """Yields the operands of a chain of one operation. Each keeps the condition under which the chain applies."""
    match formula:
        case ex.Named(value=inner) | ex.InUnit(number=inner):
            yield from _split(inner, operation)
        case ex.Calculation(left=left, right=right) if formula.operation is operation:
            yield from (*_split(left, operation), *_split(right, operation))
        case ex.If(condition=condition, then=ex.Constant(value=Missing()) as fixed, otherwise=rest):
            yield from (formula.with_parts([condition, fixed, each]) for each in _split(rest, operation))
        case ex.If(condition=condition, then=rest, otherwise=ex.Constant(value=Missing()) as fixed):
            yield from (formula.with_parts([condition, each, fixed]) for each in _split(rest, operation))
        case _:
            yield formula


def _variants_with_figures(runtime: FamilyRuntime, figures: list[_FigureCosts]) -> Variants:
    ratings = {}
    for figure in figures:
        fact = figure.kept.fact
        domains = [domain_of(runtime.family.options[name]) for name in figure.reads]
        is_listed = not any(isinstance(domain, RangeDomain) for domain in domains)
        if is_listed and not figure.kept.is_a_note and prod(map(len, domains)) <= MAX_COMBINATIONS:
            results = {figure.value_for(dict(zip(figure.reads, values, strict=True))) for values in product(*domains)}
            ratings[figure.column] = Rating(fact.name, [fact.value], _or_none, [None, *sorted(results - {None})])
    try:
        return runtime.engine.rated(ratings, {}) if ratings else runtime.engine.valid()
    except TooEntangledError:
        return runtime.engine.valid()


def _completed(before: Values, after: Values) -> Values:
    return after | {name: value for name, value in before.items() if value is not UNSET}


def _cost_of(loss: Loss) -> float:
    return _cost(loss.figure.kept, loss.old, loss.new)


def _or_none(figure: Any) -> Any:
    return None if is_missing(figure) else figure


def _is_lost(kept: KeptFigure, old: Any, new: Any) -> bool:
    return new is None or bool(new < old if kept.is_least else new > old)


def _cost(kept: KeptFigure, old: Any, new: Any) -> float:
    if not _is_lost(kept, old, new):
        return 0
    share = 1 if new is None else abs(new - old) / max(abs(new), abs(old))
    return float(_COST_OF_ANY_LOSS + _COST_OF_LOSING_ALL * min(share, 1))
