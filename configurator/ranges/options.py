"""What can still be chosen, and why the rest cannot."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from configurator.codes.printer import parts_of, print_code
from configurator.engine.space import Space
from configurator.library import Tools
from configurator.model.family import Option
from configurator.model.values import ABSENT, OPEN, Missing, Values
from configurator.ranges.changes import costs_of, describe_changes
from configurator.ranges.why_not import Explainer
from configurator.results import Options, Part, Repair, WhyNot

_STILL_OPEN = Missing(unset=True, typed="…")


def options(tools: Tools, choices: Values, explain: bool, alternatives: bool) -> Options:
    """With `alternatives`, a chosen option shows what could be chosen in its place."""
    family = tools.family
    valid_space, wider_space = tools.compiled.space(), tools.compiled.space(True, choices)
    count, valid = _open(valid_space, choices, alternatives)
    wider_count, wider = (count, valid) if wider_space is valid_space else _open(wider_space, choices, alternatives)
    listed = {name: _spelt(option, valid[name]) for name, option in family.options.items() if option.form == "listed"}
    on_request = {}
    for name, option in family.options.items() if wider is not valid else ():
        if only := _spelt(option, _without(wider[name], valid[name])):
            on_request[name] = only
    ruled_out: dict[str, dict[str, WhyNot]] = {}
    conflict = mended = None
    if explain:
        explainer = Explainer(tools, choices, on_request=True)
        for name, option in family.options.items():
            if option.form == "listed" and (alternatives or (wider_count and name not in choices)):
                excluded = _without(option.values, wider[name])
                ruled_out[name] = {option.spell(value): explainer.exclusion(name, value) for value in excluded}
        if not count:
            conflict = (Explainer(tools, choices, on_request=False) if wider_count else explainer).conflict()
            mended = repair(tools, choices)
    ruled_out = {name: values for name, values in ruled_out.items() if values}
    parts, code = _so_far(tools, choices) if explain else ((), None)
    return Options(family.id, count, listed, on_request, ruled_out, conflict, mended, wider_count, parts, code)


def _so_far(tools: Tools, choices: Values) -> tuple[tuple[Part, ...], str | None]:
    family, space = tools.family, tools.compiled.space()
    space = space if space.is_possible(choices) else tools.compiled.space(True, choices)
    flags = family.template.flags
    values = {}
    for name, left in space.open_values(choices).items():
        left = left or list(space.domains[name])
        silent = [value for value in left if family.template.is_silent(name, value)]
        settled = left[0] if len(left) == 1 else silent[0] if silent and (name in flags or OPEN in left) else OPEN
        values[name] = choices.get(name, _STILL_OPEN if settled is OPEN else settled)
    is_whole = _STILL_OPEN not in values.values() and space.is_possible(values)
    return parts_of(family, values), print_code(family, values) if is_whole else None


def _open(space: Space, choices: Values, alternatives: bool) -> tuple[int, dict[str, list[Any]]]:
    found = space.open_values(choices)
    for name in choices if alternatives else ():
        found |= space.open_values({other: value for other, value in choices.items() if other != name}, [name])
    return space.count(choices), found


def _without(values: Iterable[Any], others: Iterable[Any]) -> list[Any]:
    excluded = set(others)
    return [value for value in values if value not in excluded]


def _spelt(option: Option, values: Iterable[Any]) -> list[str]:
    return [value if type(value) is str else option.spell(value) for value in values if value is not ABSENT]


def repair(tools: Tools, choices: Values, keep: str | None = None) -> Repair | None:
    """The nearest choices that lead to a valid variant or, if `keep` allows none, to one on request."""
    family = tools.family
    for on_request in (False, True):
        space = tools.compiled.space(on_request, choices)
        # Here the user sees the change before taking it, so even what is never changed may be given up, last.
        costs = {name: np.minimum(cost, 10**7) for name, cost in costs_of(family, space, choices).items()}
        if keep is not None:
            costs[keep] = np.where(space.allowing({keep: choices[keep]})[keep], 0.0, np.inf)
        if found := space.tree.cheapest(costs):
            variant = space.values(found[1])
            kept = {
                name: family.options[name].spell(variant[name])
                for name in choices
                if variant[name] not in (ABSENT, OPEN)
            }
            give_up = tuple(name for name in choices if variant[name] != choices[name])
            return Repair(kept, give_up, describe_changes(family, choices, variant))
    return None
