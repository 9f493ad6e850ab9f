"""The figures that a replacement should keep: what losing them costs, and the loss in words."""

from collections.abc import Iterator, Sequence
from itertools import filterfalse, product
from math import prod
from typing import Any
from weakref import WeakKeyDictionary

from configurator.engine import Rating, Variants, domain_of
from configurator.errors import TooEntangledError
from configurator.library import Tools
from configurator.model.family import Family
from configurator.model.running import run
from configurator.model.sizing import Kept
from configurator.model.values import UNSET, Values, is_missing
from configurator.wording import in_sentence

MAX_COMBINATIONS = 20_000
"""Of the options that a figure depends on. Past that the engine does not weigh its loss."""
_COST_OF_ANY_LOSS = 1.4
"""As much as the farthest easy change."""
_COST_OF_LOSING_ALL = 3

_rated: WeakKeyDictionary[Tools, Variants] = WeakKeyDictionary()


def with_figures(tools: Tools) -> Variants:
    """The valid variants, with their kept figures as further options."""
    if tools not in _rated:
        _rated[tools] = _with_figures(tools)
    return _rated[tools]


def _with_figures(tools: Tools) -> Variants:
    family = tools.family
    ratings = {}
    for at, (fact, _) in enumerate(family.kept):
        names = sorted(fact.value.reads)
        domains = [domain_of(family.options[name]) for name in names]
        if prod(map(len, domains)) <= MAX_COMBINATIONS:
            figures = {run(fact.value, dict(zip(names, values, strict=True))) for values in product(*domains)}
            ratings[_name(at)] = Rating(
                fact.name, [fact.value], _or_none, [None, *sorted(filterfalse(is_missing, figures))]
            )
    try:
        return tools.engine.rated(ratings, {}) if ratings else tools.engine.valid()
    except TooEntangledError:
        return tools.engine.valid()


def _or_none(figure: Any) -> Any:
    return None if is_missing(figure) else figure


def _name(at: int) -> str:
    return f"#kept {at}"


def costs_of_losses(family: Family, variants: Variants, values: Values) -> dict[str, Sequence[float]]:
    """For each figure that these values settle, what each figure of a replacement costs."""
    costs: dict[str, Sequence[float]] = {}
    for at, kept in enumerate(family.kept):
        old = run(kept.fact.value, dict.fromkeys(family.options, UNSET) | values)
        if _name(at) in variants.domains and not is_missing(old):
            costs[_name(at)] = [_cost(kept, old, new) for new in variants.domains[_name(at)]]
    return costs


def _is_lost(kept: Kept, old: Any, new: Any) -> bool:
    if new is None:
        return True
    return bool(new < old if kept.is_least else new > old)


def _cost(kept: Kept, old: Any, new: Any) -> float:
    if not _is_lost(kept, old, new):
        return 0
    share = 1 if new is None else abs(new - old) / max(abs(new), abs(old))
    return float(_COST_OF_ANY_LOSS + _COST_OF_LOSING_ALL * min(share, 1))


def _lost(family: Family, before: Values, after: Values) -> Iterator[tuple[int, Any, Any]]:
    """Each figure's position, and what it was and is. What is not chosen `before` is taken to be as it is `after`."""
    earlier = after | {name: value for name, value in before.items() if value is not UNSET}
    said = set()
    for at, kept in enumerate(family.kept):
        old = run(kept.fact.value, earlier)
        if is_missing(old):
            continue
        new = _or_none(run(kept.fact.value, after))
        # One figure may merely follow another down.
        change = (kept.fact.value.kind.unit.dimension, new)
        if _is_lost(kept, old, new) and change not in said:
            said.add(change)
            yield at, old, new


def cost_unseen(family: Family, variants: Variants, before: Values, after: Values) -> float:
    """Of the losses that these variants do not have as options."""
    lost = _lost(family, before, after)
    return sum(_cost(family.kept[at], old, new) for at, old, new in lost if _name(at) not in variants.domains)


def losses(family: Family, before: Values, after: Values) -> Iterator[str]:
    for at, old, new in _lost(family, before, after):
        fact, is_least = family.kept[at]
        label, show = in_sentence(fact.label), fact.value.kind.show
        if new is None:
            yield f"{label}: {show(old)} → no figure"
        else:
            yield f"{'lower' if is_least else 'higher'} {label}: {show(old)} → {show(new)}"
