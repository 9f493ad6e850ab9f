"""Finds the valid variants nearest to one that is not."""

from collections.abc import Iterable, Iterator, Sequence
from difflib import SequenceMatcher
from functools import lru_cache
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from configurator.codes.printer import print_code
from configurator.engine.relations import Array
from configurator.engine.space import Space, TooEntangledError
from configurator.model.family import Family, Option
from configurator.model.kinds import is_numeral
from configurator.model.values import ABSENT, UNSET, Missing, Values
from configurator.results import Verdict
from configurator.tasks.workbench import Tools
from configurator.wording import in_sentence

MOST = 3
_SWAP = 0.5
_DEAR = 1000
"""No number of easy changes weighs as much as a dear one."""


class Suggestion(NamedTuple):
    cost: float
    code: str
    change: str


def best(suggestions: Iterable[Suggestion]) -> list[Suggestion]:
    unique: dict[str, Suggestion] = {}
    for suggestion in sorted(suggestions, key=itemgetter(0)):
        unique.setdefault(suggestion.code, suggestion)
    return list(unique.values())[:MOST]


def near(tools: Tools, values: Values, verdict: Verdict) -> list[Suggestion]:
    family = tools.family
    try:
        space = tools.compiled.space()
    except TooEntangledError:
        return []
    problems = {reason.rule for reason in verdict.reasons}
    unread = problems & {"leftover", "unreadable", "ambiguous-number"}
    if unread and any(values[name] is UNSET and each.change == "dear" for name, each in family.options.items()):
        return []  # What the customer needs most could not be read, and is not to be guessed.
    mended = ["leaves out the text that does not fit"] * bool(unread) + ["one value throughout"] * (
        "conflict" in problems
    )
    found = []
    for cost, variant, change in [*_swaps(tools, values), *_nearest(family, space, values)]:
        changes = filter(None, [change, *mended])
        found.append(Suggestion(cost, print_code(family, variant), "; ".join(changes) or "spelling"))
    return found


def _swaps(tools: Tools, values: Values) -> Iterator[tuple[float, Values, str]]:
    """The two sides exchanged: what is dear to change, or everything."""
    pairs = tools.family.twins(tools.family.options.values())
    options = tools.family.options
    if any(type(value) is Missing and value is not ABSENT for value in values.values()):
        return
    if tools.judge.judge(values).status == "valid":
        return
    for names in ([name for name in pairs if options[name].change == "dear"], list(pairs)):
        swapped = values | {name: values[pairs[name]] for name in names}
        if swapped != values and tools.judge.judge(swapped).status == "valid":
            yield _SWAP, swapped, f"sides swapped: {describe_changes(tools.family, values, swapped)}"


def _nearest(family: Family, space: Space, values: Values) -> Iterator[tuple[float, Values, str]]:
    """The cheapest repairs. Each undoes a change of every better one, so none is a better one with extras."""
    costs = costs_of(family, space, values)
    waiting = [(found, costs) for found in [space.tree.cheapest(costs)] if found]
    for turn in range(MOST):
        if not waiting:
            return
        waiting.sort(key=lambda each: -each[0][0])
        (cost, positions), costs = waiting.pop()
        variant = space.values(positions)
        yield cost, variant, describe_changes(family, values, variant)
        changed = [name for name in variant if variant[name] != values[name] and len(space.domains[name]) > 1]
        for name in changed if turn < MOST - 1 else []:
            is_chosen = np.arange(len(costs[name])) == positions[name]
            without = costs | {name: np.where(is_chosen, np.inf, costs[name])}
            waiting += [(found, without) for found in [space.tree.cheapest(without)] if found]
            costs = costs | {name: np.where(is_chosen, costs[name], np.inf)}


def costs_of(family: Family, space: Space, values: Values) -> dict[str, Array]:
    twins = family.twins(family.options.values())
    costs = {}
    for name, value in values.items():
        # For a part that is lacking, the other side is the best guess.
        like = values.get(twins.get(name, ""), UNSET) if value is UNSET else value
        typed = like.typed if type(like) is Missing and like.typed else like
        costs[name] = _costs(family.options[name], space, typed, value is UNSET)
    return costs


@lru_cache(4096)
def _costs(option: Option, space: Space, value: Any, free: bool) -> Array:
    domain = space.domains[option.name]
    weight = 0 if free else {"easy": 1, "dear": _DEAR, "never": np.inf}[option.change]
    costs: Array = weight + 0.4 * np.array(_distances(value, domain, space.positions[option.name].get(value)))
    if value in space.positions[option.name]:
        costs[space.positions[option.name][value]] = 0
    return costs


def _distances(value: Any, domain: Sequence[Any], position: int | None) -> list[float]:
    """From 0 to 1. Of two values equally far the later wins, since a size up is safer than a size down."""
    if type(value) is Missing:
        return [at / len(domain) / 100 for at in range(len(domain))]
    if isinstance(value, str) and position is None and not is_numeral(value):
        return [1 - SequenceMatcher(None, value, str(each)).ratio() if isinstance(each, str) else 1 for each in domain]
    if isinstance(value, str) and position is not None:
        gaps = [float(at - position) for at in range(len(domain))]
    else:
        numbers = [
            None if type(each) is Missing or (isinstance(each, str) and not is_numeral(each)) else float(each)
            for each in domain
        ]
        gaps = [np.inf if each is None else each - float(value) for each in numbers]
    widest = max((abs(gap) for gap in gaps if gap != np.inf), default=0) or 1
    return [min(1, abs(gap) / widest * (1 if gap < 0 else 0.99)) for gap in gaps]


def describe_changes(family: Family, before: Values, after: Values) -> str:
    changes = []
    for name, option in family.options.items():
        if name not in before or (old := before[name]) == (new := after[name]) or (old is UNSET and new is ABSENT):
            continue
        label, show = in_sentence(option.label), option.kind.show
        if new is ABSENT:
            changes.append(f"drops {label}: {show(old)}")
        elif old is ABSENT or old is UNSET:
            changes.append(f"adds {label}: {in_sentence(show(new))}")
        else:
            changes.append(f"{label}: {in_sentence(show(old))} → {in_sentence(show(new))}")
    return "; ".join(changes)
