"""Puts some values of an option into words, without going through a long range."""

from collections.abc import Sequence
from typing import Any

from configurator.engine import RangeValues, few_of, runs_in
from configurator.model.options import Option
from configurator.model.values import is_missing
from configurator.results import Run
from configurator.wording import runs, series

_MOST_RUNS_NAMED = 12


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
    found = ["none" for each in few_of(values) if is_missing(each)]
    for run in runs_in(values, option):
        ends = [option.as_choice(run.first), option.as_choice(run.last)]
        found += [" to ".join(ends)] if run.length > 2 else dict.fromkeys(ends)
    return ", ".join(found) if len(found) <= _MOST_RUNS_NAMED else series(found, most=_MOST_RUNS_NAMED)
