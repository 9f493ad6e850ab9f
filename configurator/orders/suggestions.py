"""Finds the valid variants nearest to one that is not."""

from collections.abc import Iterable, Iterator
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from configurator.codes.printer import print_code
from configurator.engine.space import Space, TooEntangledError
from configurator.library import Tools
from configurator.model.family import Family
from configurator.model.values import ABSENT, UNSET, Missing, Values
from configurator.ranges.changes import costs_of, describe_changes
from configurator.results import Verdict

MOST = 3
_SWAP = 0.5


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
