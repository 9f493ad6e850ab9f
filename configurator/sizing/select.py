"""Finds the smallest variants that pass their family's checks for a job."""

from collections import Counter
from collections.abc import Iterator
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from configurator.codes.printer import print_code, spelt_values
from configurator.engine.relations import height, keys
from configurator.engine.space import Space
from configurator.errors import ConfiguratorError
from configurator.library import Tools, Typed, Workbench
from configurator.model.family import Family
from configurator.model.values import Missing, Values
from configurator.ranges.why_not import Explainer
from configurator.results import DataSheet, Selection, Verdict
from configurator.sizing.checks import Job, Outcome, margin, outcome, read_inputs
from configurator.sizing.data_sheet import sheet_of, unused
from configurator.wording import series

MAX_LISTED = 5_000_000
MAX_TRIED = 50_000
_CLOSEST = 3
_TWINS_SHOWN = 5


class _Trial(NamedTuple):
    tools: Tools
    job: Job
    values: Values
    failed: int
    not_made: int
    passed: int


def select(bench: Workbench, given: Typed, family: str | None, per_family: int | None) -> Selection:
    sized = [tools for tools in bench.each(family) if tools.family.checks]
    if not sized:
        raise ConfiguratorError(f"{family or 'This catalogue'} has no checks to select by.")
    if not given:
        raise ConfiguratorError("Give at least one input to select by.")
    return select_with(sized, read_inputs(bench, [tools.family for tools in sized], given), per_family)


def select_with(sized: list[Tools], inputs: dict[str, Values], per_family: int | None) -> Selection:
    trials = {tools: list(_trials(tools, inputs[tools.family.id])) for tools in sized}
    ranked = [each for tried in trials.values() for each in _ranked(tried)[:per_family]]
    candidates = []
    for _, twins in sorted(ranked, key=lambda each: each[0]):
        sheet = _sheet(twins[0], inputs)
        codes = dict.fromkeys(print_code(each.tools.family, each.values) for each in twins)
        sheet.alternatives, sheet.alternative_count = tuple(codes)[1 : _TWINS_SHOWN + 1], len(codes) - 1
        candidates.append(sheet)
    if candidates:
        return Selection(tuple(candidates), (), {})
    closest = sorted((_closest(tried) for tried in trials.values() if tried), key=lambda each: each[0])
    obstacles = {
        tools.family.id: _obstacle(tools, inputs[tools.family.id]) for tools, tried in trials.items() if not tried
    }
    return Selection((), tuple(_sheet(trial, inputs) for _, trial in closest[:_CLOSEST]), obstacles)


def _trials(tools: Tools, given: Values) -> Iterator[_Trial]:
    family = tools.family
    for job in Job.both_ways(family, given):
        # A check reads few options, so most variants share its outcome with an earlier one.
        checks: list[tuple[Any, list[str], dict[Any, Outcome | None]]] = [
            (
                check,
                [
                    name
                    for name in family.options
                    if name in check.test.reads or (check.guard and name in check.guard.reads)
                ],
                {},
            )
            for check in family.checks
        ]
        for options in _variants(family, tools.compiled.space(), job.matched):
            values = options | job.values
            if any(condition.run(values) is False for condition in family.select_when):
                continue
            outcomes: Counter[Outcome | None] = Counter()
            for check, names, known in checks:
                key = tuple([options[name] for name in names])
                if key not in known:
                    known[key] = outcome(check, values)[0]
                outcomes[known[key]] += 1
            yield _Trial(tools, job, options, outcomes["failed"], outcomes["not_made"], outcomes["passed"])


def _variants(family: Family, space: Space, choices: Values) -> Iterator[Values]:
    """Where the input for a matched option is not given, the option's largest value stands in."""
    free = [name for name in family.matches if name not in choices]
    count = space.count(choices)
    found: dict[tuple[int, ...], dict[str, int]] = {}
    others = [name for name in space.domains if name not in free]
    for block in space.blocks(choices) if count <= (MAX_LISTED if free else MAX_TRIED) else ():
        (key,), _ = keys([block], others)
        for row in np.sort(height(block) - 1 - np.unique(key[::-1], return_index=True)[1]).tolist():
            positions = {name: int(column[row]) for name, column in block.items()}
            found[tuple([positions[name] for name in others])] = positions
        if len(found) > MAX_TRIED:
            break
    if count and not 0 < len(found) <= MAX_TRIED:
        wanted = f" Give {series(family.matches[name] for name in free)}." if free else " Its rules need a match line."
        raise ConfiguratorError(f"{family.id} has over {MAX_TRIED} variants to try.{wanted}")
    return (space.values(found[key]) for key in sorted(found))


def _ranked(trials: list[_Trial]) -> list[tuple[tuple[bool, Any], list[_Trial]]]:
    """The groups of near twins that fit, best first, each with its place among other families."""
    if not trials:
        return []
    family, space = trials[0].tools.family, trials[0].tools.compiled.space()
    names = family.one_for_each or tuple(family.options)
    groups: dict[tuple[int, ...], list[_Trial]] = {}
    for trial in trials:
        if not trial.failed:
            groups.setdefault(tuple(space.positions[name][trial.values[name]] for name in names), []).append(trial)
    ranked = []
    # A later size never comes before an earlier one, even where its best twin has a lower figure.
    highest: dict[bool, Any] = {}
    for _, twins in sorted(groups.items()):
        twins.sort(key=lambda trial: (trial.not_made, -trial.passed))
        best = twins[0]
        rank: Any = family.rank.run(best.values | best.job.values) if family.rank else 0
        partly = best.not_made > 0
        rank = np.inf if type(rank) is Missing else rank
        highest[partly] = max(highest.get(partly, rank), rank)
        ranked.append(((partly, highest[partly]), twins))
    return sorted(ranked, key=lambda each: each[0])


def _closest(trials: list[_Trial]) -> tuple[tuple[int, float], _Trial]:
    def shortfall(trial: _Trial) -> tuple[int, float]:
        values = trial.values | trial.job.values
        failed = [check for check in trial.tools.family.checks if outcome(check, values)[0] == "failed"]
        return trial.failed, sum(100 if (found := margin(check, values)) is None else -found for check in failed)

    fewest = min(map(attrgetter("failed"), trials))
    tried = [trial for trial in trials if trial.failed == fewest]
    return min(((shortfall(trial), trial) for trial in tried[:: len(tried) // 300 + 1]), key=lambda each: each[0])


def _obstacle(tools: Tools, given: Values) -> str:
    choices = Job(tools.family, given).matched
    for name, value in choices.items():
        option = tools.family.options[name]
        if option.kind.sort == "number" and option.values and value not in option.values:
            show, inside = option.kind.show, option.values[0] < value < option.values[-1]
            if inside:
                offer = "at best on request" if option.in_between else "not offered"
                return f"{option.label} of {show(value)} is {offer}."
            return f"{option.label} runs from {show(option.values[0])} to {show(option.values[-1])}, not {show(value)}."
        if value not in option.values:
            return f"{option.label} has no standard value {option.kind.show(value)}."
    if tools.compiled.space().is_possible(choices):
        return "No variant is offered for these inputs."
    wanted = series(f"{name} = {tools.family.options[name].kind.show(value)}" for name, value in choices.items())
    return f"No standard variant has {wanted}. {Explainer(tools, choices, on_request=False).conflict().message}"


def _sheet(trial: _Trial, inputs: dict[str, Values]) -> DataSheet:
    family = trial.tools.family
    code = print_code(family, trial.values)
    status, reasons, notes = trial.tools.judge.judge(trial.values)
    verdict = Verdict(code, status, family.id, code, spelt_values(family, trial.values), reasons, notes)
    sheet = sheet_of(trial.tools, verdict, trial.values, trial.job)
    sheet.unused = unused(family, inputs)
    return sheet
