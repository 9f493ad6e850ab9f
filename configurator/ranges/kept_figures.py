"""Weighs the figures that a replacement should keep: gives the cost of losing them, and the loss in words."""

from array import array
from collections.abc import Iterable, Sequence
from itertools import product
from math import prod
from operator import itemgetter
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from configurator.engine import Rating, Variants, domain_of
from configurator.errors import TooEntangledError
from configurator.library import FamilyRuntime
from configurator.memo import Memo
from configurator.model.evaluate import evaluate
from configurator.model.sizing import KeptFigure
from configurator.model.values import UNSET, Values, is_missing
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
        fact, is_least = self.figure.kept
        label, show = in_sentence(fact.label), fact.value.kind.show
        if self.new is None:
            return f"{label}: {show(self.old)} → no figure"
        return f"{'lower' if is_least else 'higher'} {label}: {show(self.old)} → {show(self.new)}"


class KeptFigures:
    def __init__(self, runtime: FamilyRuntime) -> None:
        self._figures = [_FigureCosts(f"#kept {at}", kept) for at, kept in enumerate(runtime.family.kept)]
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
        earlier = after | {name: value for name, value in before.items() if value is not UNSET}
        losses: dict[tuple[Any, Any], Loss] = {}
        for figure in self._figures:
            old = figure.value_for(earlier)
            if old is None:
                continue
            new = figure.value_for(after)
            if _is_lost(figure.kept, old, new):
                # One figure may merely follow another down.
                losses.setdefault((figure.kept.fact.value.kind.unit.dimension, new), Loss(figure, old, new))
        return list(losses.values())

    def cost_outside_engine(self, losses: Iterable[Loss]) -> float:
        """Sums the cost of the losses whose figures `variants` does not have as options."""
        unseen = [loss for loss in losses if loss.figure.column not in self.variants.domains]
        return sum([_cost(figure.kept, old, new) for figure, old, new in unseen])


class _FigureCosts:
    def __init__(self, column: str, kept: KeptFigure) -> None:
        self.column = column
        self.kept = kept
        self.reads = sorted(kept.fact.value.reads)
        self._key_of = itemgetter(*self.reads) if self.reads else lambda _: ()
        self._results: Memo[Any, Any] = Memo()
        self._costs: Memo[Any, Sequence[float]] = Memo(_MEMO_SIZE)

    def value_for(self, values: Values) -> Any:
        """Returns the figure's value, or `None` if it is missing."""
        key = self._key_of(values)
        result = self._results.get(key)
        if result is None:
            result = self._results.keep(key, evaluate(self.kept.fact.value, values))
        return _or_none(result)

    def costs(self, old: Any, domain: Sequence[Any]) -> Sequence[float]:
        return self._costs.get(old) or self._costs.keep(old, array("d", [_cost(self.kept, old, new) for new in domain]))


def _variants_with_figures(runtime: FamilyRuntime, figures: list[_FigureCosts]) -> Variants:
    ratings = {}
    for figure in figures:
        fact = figure.kept.fact
        domains = [domain_of(runtime.family.options[name]) for name in figure.reads]
        if prod(map(len, domains)) <= MAX_COMBINATIONS:
            results = {figure.value_for(dict(zip(figure.reads, values, strict=True))) for values in product(*domains)}
            ratings[figure.column] = Rating(fact.name, [fact.value], _or_none, [None, *sorted(results - {None})])
    try:
        return runtime.engine.rated(ratings, {}) if ratings else runtime.engine.valid()
    except TooEntangledError:
        return runtime.engine.valid()


def _or_none(figure: Any) -> Any:
    return None if is_missing(figure) else figure


def _is_lost(kept: KeptFigure, old: Any, new: Any) -> bool:
    return new is None or bool(new < old if kept.is_least else new > old)


def _cost(kept: KeptFigure, old: Any, new: Any) -> float:
    if not _is_lost(kept, old, new):
        return 0
    share = 1 if new is None else abs(new - old) / max(abs(new), abs(old))
    return float(_COST_OF_ANY_LOSS + _COST_OF_LOSING_ALL * min(share, 1))
