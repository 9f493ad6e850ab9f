"""Finds the smallest variants that pass their family's checks for a job."""

from collections.abc import Iterator
from heapq import merge
from itertools import islice
from math import inf
from typing import Any, NamedTuple

from configurator.codes.printer import chosen_values, print_code
from configurator.errors import ConfiguratorError
from configurator.library import FamilyRuntime, Library
from configurator.model.evaluate import evaluate
from configurator.model.option_sentences import out_of_range
from configurator.model.options import Option
from configurator.model.typed_values import Typed
from configurator.model.values import Values, is_missing
from configurator.ranges.why_not import Explainer
from configurator.results import DataSheet, Selection, Verdict
from configurator.sizing.checks import margin_of, outcome_of
from configurator.sizing.data_sheet import checked_sheet
from configurator.sizing.jobs import Inputs, Job, read_inputs, unused_inputs
from configurator.sizing.trials import Marks, Trial, Trials
from configurator.wording import series

MAX_CANDIDATES = 2000
"""Of one family, where all are asked for."""
_CLOSEST_SHOWN = 3
_ALTERNATIVES_SHOWN = 5
_ALTERNATIVES_WEIGHED = 100
_OPTIONS_NARROWED = 20
_VALUES_WEIGHED = 16
_SHORTFALL_WITHOUT_MARGIN = 100


class _Standing(NamedTuple):
    """A candidate's place among those of all families. The lower comes first."""

    inputs_unused: int
    is_late: bool
    has_open_checks: bool
    rank: Any


class _Group(NamedTuple):
    """The variants that fit, and that share the options of `select one for each`."""

    standing: _Standing
    shared: Values
    best: Trial
    ways: list[Trials]
    """One for each way round."""


def select(library: Library, given: Typed, family: str | None, per_family: int | None) -> Selection:
    sized = [runtime for runtime in library.each(family) if runtime.family.sizing.checks]
    if not sized:
        raise ConfiguratorError(f"{family or 'This catalogue'} has no checks to select by.")
    if not given:
        raise ConfiguratorError("Give at least one input to select by.")
    return select_among(sized, read_inputs(library, [runtime.family for runtime in sized], given), per_family)


def select_among(families: list[FamilyRuntime], inputs: Inputs, per_family: int | None) -> Selection:
    tried = {runtime: _ways_round(runtime, inputs[runtime.family.id]) for runtime in families}
    groups = [group for ways in tried.values() if ways for group in _first_groups(ways, inputs, per_family)]
    if groups:
        groups.sort(key=lambda group: group.standing)
        return Selection(tuple(_candidate(group, inputs) for group in groups), (), {})
    nearest = {runtime: _closest_miss(ways) for runtime, ways in tried.items()}
    near_misses = sorted(filter(None, nearest.values()), key=_shortfall)
    obstacles = {
        runtime.family.id: _explain_no_variant(runtime, inputs[runtime.family.id])
        for runtime in families
        if not nearest[runtime]
    }
    return Selection((), tuple(_sheet(trial, inputs) for trial in near_misses[:_CLOSEST_SHOWN]), obstacles)


def _ways_round(runtime: FamilyRuntime, given: Values) -> list[Trials]:
    jobs = Job.both_ways(runtime.family, given)
    return [Trials(runtime, job) for job in jobs if runtime.engine.valid().is_possible(job.matched)]


def _first_groups(ways: list[Trials], inputs: Inputs, most: int | None) -> list[_Group]:
    family = ways[0].runtime.family
    unused = len(unused_inputs(family, inputs))
    groups = list(islice(_groups(ways, unused), MAX_CANDIDATES + 1 if most is None else most))
    if most is None and len(groups) > MAX_CANDIDATES:
        advice = "Give more inputs, or group them in its rules with: select one for each"
        raise ConfiguratorError(f"{family.id} has more candidates than the limit of {MAX_CANDIDATES}. {advice}")
    return groups


def _groups(ways: list[Trials], inputs_unused: int) -> Iterator[_Group]:
    """Best first. Among equals, in the order of the options' values."""
    family = ways[0].runtime.family
    stand_ins = {name for way in ways for name in way.unmatched}
    names = family.sizing.one_for_each or [name for name in family.options if name not in stand_ins]
    seen = set()
    for in_time, all_made in ((True, True), (True, False), (False, False)):
        marks = ways[0].fitting(all_made=all_made, in_time=in_time)
        # A later size never comes before an earlier one, even where its best variant has a lower figure.
        highest_rank = -inf
        for shared in merge(*(way.groups(names, marks) for way in ways), key=ways[0].order_of):
            if (key := tuple(shared.values())) in seen:
                continue
            seen.add(key)
            best = _best(ways, shared, marks)
            highest_rank = max(highest_rank, _rank(best))
            yield _Group(_Standing(inputs_unused, not in_time, not all_made, highest_rank), shared, best, ways)


def _goes_with(way: Trials, shared: Values) -> bool:
    return all(way.choices.get(name, value) == value for name, value in shared.items())


def _best(ways: list[Trials], shared: Values, marks: Marks) -> Trial:
    found = filter(None, (way.best(shared, marks) for way in ways if _goes_with(way, shared)))
    return min(found, key=_doubts)


def _doubts(trial: Trial) -> tuple[bool, int, int]:
    return trial.is_late, trial.not_made, -trial.passed


def _rank(trial: Trial) -> Any:
    formula = trial.runtime.family.sizing.rank
    rank = evaluate(formula, trial.values) if formula else 0
    return inf if is_missing(rank) else rank


def _candidate(group: _Group, inputs: Inputs) -> DataSheet:
    sheet = _sheet(group.best, inputs)
    own_way = next(way for way in group.ways if way.job is group.best.job)
    # The other way round has other codes only if it fixes other values.
    others = [way for way in group.ways if way.choices != own_way.choices and not own_way.unmatched]
    ways = [way for way in (own_way, *others) if _goes_with(way, group.shared)]
    alike = group.shared | {name: group.best.variant[name] for name in own_way.unmatched}
    marks = own_way.fitting(in_time=not group.best.is_late)
    some = [trial for way in ways for trial in way.first(alike, marks, _ALTERNATIVES_WEIGHED)]
    codes = [print_code(trial.runtime.family, trial.variant) for trial in sorted(some, key=_doubts)]
    sheet.alternatives = tuple(code for code in codes if code != sheet.code)[:_ALTERNATIVES_SHOWN]
    sheet.alternative_count = sum(way.count(alike, marks) for way in ways) - 1
    return sheet


def _sheet(trial: Trial, inputs: Inputs) -> DataSheet:
    family, variant = trial.runtime.family, trial.variant
    code = print_code(family, variant)
    status, reasons, notes, _ = trial.runtime.judge.judge(variant)
    verdict = Verdict(code, status, family.id, code, chosen_values(family, variant), reasons, notes)
    return checked_sheet(trial.runtime, verdict, variant, trial.job, inputs)


# When nothing fits


class _Shortfall(NamedTuple):
    failed_checks: int
    per_cent: float


def _shortfall(trial: Trial) -> _Shortfall:
    checks = trial.runtime.family.sizing.checks
    outcomes = [(check, outcome_of(check, trial.job, trial.values)) for check in checks]
    margins = [margin_of(check, outcome, trial.values) for check, outcome in outcomes if outcome.status == "failed"]
    return _Shortfall(trial.failed, sum(_SHORTFALL_WITHOUT_MARGIN if each is None else -each for each in margins))


def _closest_miss(ways: list[Trials]) -> Trial | None:
    return min(filter(None, map(_closest_in_one_way, ways)), key=_shortfall, default=None)


def _closest_in_one_way(trials: Trials) -> Trial | None:
    """The engine finds the fewest failed checks. By how much they fail is narrowed down an option at a time."""
    best = trials.best({}, {})
    if best is None:
        return None
    read = {name for check in trials.runtime.family.sizing.checks for name in check.test.reads}
    names = [name for name in best.variant if name in read and name not in trials.choices]
    chosen: Values = {}
    for name in names[:_OPTIONS_NARROWED]:
        values = trials.open_values(name, chosen, {})
        some = [*values[:: len(values) // _VALUES_WEIGHED + 1], values[-1]]
        found = [best, *filter(None, (trials.best(chosen | {name: value}, {}) for value in some))]
        best = min((trial for trial in found if trial.failed == best.failed), key=_shortfall)
        chosen[name] = best.variant[name]
    return best


def _explain_no_variant(runtime: FamilyRuntime, given: Values) -> str:
    options = runtime.family.options
    choices = Job(runtime.family, given).matched
    for name, value in choices.items():
        if not options[name].lists(value):
            return _not_listed(options[name], value)
    if runtime.engine.valid().is_possible(choices):
        return "No variant is offered for these inputs."
    wanted = series(f"{name} = {options[name].kind.show(value)}" for name, value in choices.items())
    return f"No standard variant has {wanted}. {Explainer(runtime, choices, on_request=False).conflict().message}"


def _not_listed(option: Option, value: Any) -> str:
    shown = option.kind.show(value)
    if option.kind.sort != "number" or not option.values:
        return f"{option.label} has no standard value {shown}."
    if not option.encloses(value):
        return out_of_range(option, value)
    if option.in_between:
        return f"{option.label} of {shown} is at best on request."
    return f"{option.label} of {shown} is not offered."
