"""Finds the smallest change that makes a set of choices possible."""

from math import inf

from configurator.engine import Variants, key_positions
from configurator.library import FamilyRuntime
from configurator.model.evaluate import evaluate
from configurator.model.values import OPEN, Values
from configurator.ranges.changes import change_costs, describe_changes
from configurator.ranges.kept_figures import kept_figures
from configurator.results import Repair
from configurator.wording import in_sentence, series

_LAST_RESORT_COST = 1e7
"""The user sees a repair before taking it, so even what is never changed may be given up, at this cost."""


def repair(runtime: FamilyRuntime, choices: Values, keep: str | None = None) -> Repair | None:
    """Finds the nearest choices that lead to a valid variant or, if `keep` allows none, to one on request."""
    figures = kept_figures(runtime)
    variant = _find_nearest(runtime, figures.variants, choices, keep)
    variant = variant or _find_nearest(runtime, runtime.engine.orderable(choices), choices, keep)
    if variant is None:
        return None
    options = runtime.family.options
    # A special that was chosen is not given up where it is the standard.
    variant |= {
        name: value for name, value in choices.items() if evaluate(runtime.family.names[name], variant) == value
    }
    kept = [name for name in choices if variant[name] is not OPEN]
    new_choices = {name: text for name in kept if (text := options[name].as_choice(variant[name]))}
    give_up = tuple(name for name in choices if variant[name] != choices[name])
    change = describe_changes(runtime.family, choices, variant, figures.losses(choices, variant))
    return Repair(new_choices, give_up, change, _warning(runtime, choices, variant))


def _warning(runtime: FamilyRuntime, choices: Values, variant: Values) -> str:
    fixed = [option for name, option in runtime.family.options.items() if name in choices and option.change == "never"]
    given_up = [
        f"{in_sentence(option.label)}: {in_sentence(option.kind.show(choices[option.name]))}"
        for option in fixed
        if variant[option.name] != choices[option.name]
    ]
    if not given_up:
        return ""
    return f"Warning: this gives up “{series(given_up)}”. It is no replacement for a product that needs that."


def _find_nearest(runtime: FamilyRuntime, variants: Variants, choices: Values, keep: str | None) -> Values | None:
    costs = change_costs(runtime, variants, choices, _LAST_RESORT_COST) | kept_figures(runtime).costs(variants, choices)
    if keep is not None:
        domain = variants.domains[keep]
        costs[keep] = {at: 0.0 if domain[at] == choices[keep] else inf for at in key_positions(domain, choices[keep])}
    return next((found.variant for found in variants.nearest(costs, choices, most=1)), None)
