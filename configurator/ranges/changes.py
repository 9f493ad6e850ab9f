"""What it costs to change a value, and the change in words."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from functools import lru_cache
from typing import Any

import numpy as np

from configurator.engine.relations import Array
from configurator.engine.space import Space
from configurator.model.family import Family, Option
from configurator.model.kinds import is_numeral
from configurator.model.values import ABSENT, UNSET, Missing, Values
from configurator.wording import in_sentence

_DEAR = 1000
"""No number of easy changes weighs as much as a dear one."""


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
