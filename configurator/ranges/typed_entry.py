"""Answers a form's field for one option: whether a typed value can be had, what is nearest, and what sets the limits.

Nothing here goes through a long range. Its values are kept as runs, and searched by bisection.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from configurator.engine import RangeValues, runs_in, united, without
from configurator.errors import ConfiguratorError
from configurator.library import FamilyRuntime
from configurator.model.options import Option
from configurator.model.typed_values import option_value, typed_number
from configurator.model.values import OPEN, Number, Values, is_missing, spell
from configurator.ranges.value_runs import spelt_runs
from configurator.ranges.why_not import Explainer
from configurator.results import Nearest, RuledOutRuns, WhyNot
from configurator.wording import in_sentence

_MOST_LIMITS_EXPLAINED = 4


class _Explained(NamedTuple):
    """Some values that share a cause, and its wording for the first and the last of them."""

    values: Sequence[Any]
    first: WhyNot
    last: WhyNot


def nearest(runtime: FamilyRuntime, option: Option, text: str, choices: Values) -> Nearest:
    """The typed value replaces a choice for its option. A text that is no value gets an answer, not an error."""
    others = _other_choices(option, choices)
    try:
        value = option_value(option, text, runtime.family.own_units)
    except ConfiguratorError as error:
        value = _unlisted_number(runtime, option, text)
        message = re.sub(rf"^{re.escape(option.name)}\b", lambda _: option.label, str(error))
        found = Nearest(None, False, message if value is None else _why_unlisted(option, value))
    else:
        asked = {option.name: value}
        why_not = Explainer(runtime, others | asked, on_request=True).exclusion(asked)
        if why_not is None:
            return Nearest(option.as_choice(value), True)
        found = Nearest(option.as_choice(value), False, why_not.message, tuple(why_not.choices))
    if option.kind.sort == "number" and value is not None and not is_missing(value):
        valid = _neighbours(option, runtime.engine.valid(others).open_values(others)[option.name], value)
        orderable = _neighbours(option, _orderable(runtime, option, others), value)
        found.valid, found.on_request = valid, tuple(each for each in orderable if each not in valid)
    return found


def ruled_out_runs(runtime: FamilyRuntime, option: Option, choices: Values) -> list[RuledOutRuns]:
    """Groups the numbers that the other choices rule out by their cause, with one reason for each group."""
    if option.kind.sort != "number":
        raise ConfiguratorError(f"{option.name} is not a number, so its values have no runs.")
    others = _other_choices(option, choices)
    orderable = _orderable(runtime, option, others)
    if option.form != "listed":
        return _beyond_limits(runtime, option, others, orderable) if isinstance(orderable, RangeValues) else []
    excluded = without(orderable.domain if isinstance(orderable, RangeValues) else option.values, orderable)
    excluded = without(excluded, [each for each in excluded[:1] if is_missing(each)])
    groups = Explainer(runtime, others, on_request=True).exclusions(option.name, excluded) if excluded else ()
    # A list is explained value by value, so the values that share a cause are gathered here.
    by_cause: dict[tuple[str, ...], list[_Explained]] = {}
    for values, explain in groups:
        first = explain(values[0])
        cause = (*sorted(first.choices), "", *(reason.rule for reason in first.rules))
        by_cause.setdefault(cause, []).append(_Explained(values, first, explain(values[-1])))
    return [_gathered(option, excluded, alike) for alike in by_cause.values()]


def _gathered(option: Option, excluded: Sequence[Any], alike: list[_Explained]) -> RuledOutRuns:
    if isinstance(excluded, RangeValues):
        values = united(excluded, (each.values for each in alike))
    else:
        values = [value for each in alike for value in each.values]
    reason = alike[0].first
    if reason.message != alike[-1].last.message and reason.message in [rule.message for rule in reason.rules]:
        reason = replace(reason, message=f"For example, {in_sentence(reason.message)}")
    return RuledOutRuns(spelt_runs(option, values), reason)


def _beyond_limits(runtime: FamilyRuntime, option: Option, others: Values, limits: RangeValues) -> list[RuledOutRuns]:
    """A made-to-measure value has no first one, so each reason speaks of the value next to a limit."""
    found = []
    gaps = without(limits.domain, limits) if limits.step_runs else []
    for gap, run in list(zip(runs_in(gaps, option), spelt_runs(option, gaps), strict=True))[:_MOST_LIMITS_EXPLAINED]:
        asked = {option.name: gap.last if run[0] is None else gap.first}
        if why_not := Explainer(runtime, others | asked, on_request=True).exclusion(asked):
            found.append(RuledOutRuns([run], why_not))
    return found


def _other_choices(option: Option, choices: Values) -> Values:
    return {name: value for name, value in choices.items() if name != option.name}


def _orderable(runtime: FamilyRuntime, option: Option, others: Values) -> Sequence[Any]:
    """Gives no values for a made-to-measure option whose limits cannot be found."""
    values = runtime.engine.orderable(others).open_values(others)[option.name]
    if option.form == "measure" and OPEN in values:
        return runtime.engine.measure_limits([option.name], others).get(option.name) or []
    return values


def _unlisted_number(runtime: FamilyRuntime, option: Option, text: str) -> Number | None:
    """Returns `None` unless the text is a number that the option's list lacks."""
    if option.kind.sort != "number" or not option.values:
        return None
    try:
        value = typed_number(option, text, runtime.family.own_units)
    except ConfiguratorError:
        return None
    return None if option.takes(value) else value


def _why_unlisted(option: Option, value: Number) -> str:
    unit, low, high = option.kind.unit, option.values[0], option.values[-1]
    shown = unit.after(spell(unit.amount(value)))
    if low < value < high:
        return f"{shown} lies between the values that are made."
    return f"{shown} is {'below the least' if value < low else 'above the greatest'} value that is made."


def _neighbours(option: Option, values: Sequence[Any], wanted: Number) -> tuple[str, ...]:
    runs = runs_in(values, option)
    every = values.domain.steps if isinstance(values, RangeValues) else option.values
    lower, higher = bisect_left(every, wanted) - 1, bisect_right(every, wanted)
    below = [run.last if run.last < wanted else every[lower] for run in runs if run.first < wanted]
    above = [run.first if run.first > wanted else every[higher] for run in runs if run.last > wanted]
    return tuple(map(option.as_choice, below[-1:] + above[:1]))
