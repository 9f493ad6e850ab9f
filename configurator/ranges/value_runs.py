"""Gives the values of an option as runs, without going through a long range."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from configurator.engine import RangeValues, discrete_values, runs_in, without
from configurator.library import FamilyRuntime
from configurator.model.options import Option
from configurator.model.values import OPEN, Values, is_missing
from configurator.results import Run
from configurator.wording import runs, series

OpenValues = Mapping[str, Sequence[Any]]
_MOST_RUNS_NAMED = 12


class OpenRuns(NamedTuple):
    orderable: dict[str, list[Run]]
    valid: dict[str, list[Run]]
    on_request: dict[str, list[Run]]


def open_runs(runtime: FamilyRuntime, choices: Values, valid: OpenValues, orderable: OpenValues) -> OpenRuns:
    """Covers the numeric options, apart from a made-to-measure one whose limits cannot be found."""
    found = OpenRuns({}, {}, {})
    for name, values in _with_limits(runtime, choices, orderable).items():
        option = runtime.family.options[name]
        found.orderable[name] = runs = spelt_runs(option, values)
        are_all_valid = values == valid[name]
        if valid_runs := runs if are_all_valid else spelt_runs(option, valid[name]):
            found.valid[name] = valid_runs
        if not are_all_valid and (others := spelt_runs(option, without(values, valid[name]))):
            found.on_request[name] = others
    return found


def _with_limits(runtime: FamilyRuntime, choices: Values, orderable: OpenValues) -> OpenValues:
    numbers = {name: orderable[name] for name, option in runtime.family.options.items() if option.kind.sort == "number"}
    measures = [name for name, values in numbers.items() if OPEN in values]
    limits = runtime.engine.measure_limits([name for name in measures if name not in choices], choices)
    for name in choices.keys() & measures:
        limits |= runtime.engine.measure_limits([name], {each: choices[each] for each in choices if each != name})
    return {
        name: limits.get(name, values) for name, values in numbers.items() if name in limits or name not in measures
    }


def spelt_runs(option: Option, values: Sequence[Any]) -> list[Run]:
    """Gives the ends of each run, as a user chooses them. A made-to-measure value may have no end on one side."""
    no_ends = (
        [values.domain.steps[at] for at in (0, -1)]
        if option.form == "measure" and isinstance(values, RangeValues)
        else []
    )

    def spelt(end: Any) -> str | None:
        return None if end in no_ends else option.as_choice(end)

    return [(spelt(run.first), spelt(run.last)) for run in runs_in(values, option)]


def in_words(option: Option, values: Sequence[Any]) -> str:
    """Lists values as in `9 to 14, 20, 22`."""
    if not isinstance(values, RangeValues):
        return runs(values, option.choices, option.as_choice)
    found = ["none" for each in discrete_values(values) if is_missing(each)]
    for run in runs_in(values, option):
        ends = [option.as_choice(run.first), option.as_choice(run.last)]
        found += [" to ".join(ends)] if run.length > 2 else dict.fromkeys(ends)
    return ", ".join(found) if len(found) <= _MOST_RUNS_NAMED else series(found, most=_MOST_RUNS_NAMED)
