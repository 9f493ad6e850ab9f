"""Looks for a job and a variant that show how a formula with inputs has changed."""

import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import chain, count, islice
from operator import ne
from typing import Any, NamedTuple

from configurator.authoring.diff.probes import LADDER, Limits, around
from configurator.authoring.diff.versions import Doubt, Example, Versions
from configurator.model.examples import CountExample
from configurator.model.expressions import Expr
from configurator.model.family import Family
from configurator.model.operations import COMPARISONS
from configurator.model.sizing import Input
from configurator.model.values import Values
from configurator.results import Difference
from configurator.sizing.jobs import Job
from configurator.wording import series

_JOBS_TRIED = 300
_FURTHER_JOBS_WEIGHED = 60
_VARIANTS_TRIED = 20
_CHANCE_OF_BEING_GIVEN = 0.8


class Seen(NamedTuple):
    """What a version makes of a variant and a job, in words."""

    outcome: str
    figures: str = ""


class Observer(NamedTuple):
    formulas: Sequence[Expr]
    """All that it depends on."""
    sees: Callable[[Values, Job], Seen]
    """Its values are the variant's options and the job's inputs."""

    def of(self, family: Family, variant: Values, given: Values) -> Seen:
        job = Job(family, given)
        return self.sees(variant | job.values, job)


class _Trial(NamedTuple):
    example: Example
    job: Values


_Step = Callable[[_Trial], tuple[Seen, Seen]]


def example_job(versions: Versions, subject: str, ours: Observer, theirs: Observer, doubt: Doubt) -> list[Difference]:
    """One, if one is found."""

    def step(trial: _Trial) -> tuple[Seen, Seen]:
        was = ours.of(versions.ours, trial.example.ours, trial.job)
        return was, theirs.of(versions.theirs, trial.example.theirs, trial.job)

    trial = _most_telling(_trials(versions, ours.formulas, theirs.formulas, doubt), step)
    if trial is None:
        return []
    trial = _without_idle_inputs(trial, step)
    was, now = (" ".join(filter(None, seen)) for seen in step(trial))
    code = trial.example.code
    return [Difference("sizing", f"{subject}: {was} → {now} for {code}{_in_words(versions, trial.job)}", code)]


def _most_telling(trials: Iterator[_Trial], step: _Step) -> _Trial | None:
    """The first that differs, unless one soon after it differs in more than its figures."""
    first = next((trial for trial in trials if ne(*step(trial))), None)
    if first is None:
        return None
    weighed = chain([first], islice(trials, _FURTHER_JOBS_WEIGHED))
    return next((trial for trial in weighed if ne(*(seen.outcome for seen in step(trial)))), first)


def _trials(versions: Versions, ours: Sequence[Expr], theirs: Sequence[Expr], doubt: Doubt) -> Iterator[_Trial]:
    chance = random.Random(0)
    others = list(_some_variants(versions, chance))
    likeliest = [doubt.example] if doubt.example else others
    for job in islice(_jobs(versions, ours, theirs, chance), _JOBS_TRIED if others else 0):
        yield _Trial(chance.choice(likeliest), job)
        yield _Trial(chance.choice(others), job)


def _without_idle_inputs(trial: _Trial, step: _Step) -> _Trial:
    whole = step(trial)
    for name in list(trial.job):
        fewer = trial._replace(job={other: value for other, value in trial.job.items() if other != name})
        if step(fewer) == whole:
            trial = fewer
    return trial


def _in_words(versions: Versions, job: Values) -> str:
    inputs = {**versions.theirs.sizing.all_inputs, **versions.ours.sizing.all_inputs}
    given = [f"{name} = {inputs[name].kind.show(value)}" for name, value in job.items()]
    return f" with {series(given, most=len(given))}" if given else ""


def _some_variants(versions: Versions, chance: random.Random) -> Iterator[Example]:
    overlay = versions.listed.overlay
    has_valid_ones = overlay.common(on_request=False).is_possible({})
    common = overlay.common(on_request=not has_valid_ones)
    for _ in range(_VARIANTS_TRIED):
        costs = {name: [chance.random() for _ in domain] for name, domain in common.domains.items()}
        if variant := common.cheapest({}, costs):
            yield versions.example(variant)


def _jobs(versions: Versions, ours: Sequence[Expr], theirs: Sequence[Expr], chance: random.Random) -> Iterator[Values]:
    """First those of the rule file's own examples, which are true to life, and then ever wilder changes of them."""
    reads = {name for each in (*ours, *theirs) for name in each.reads}
    declared = {name: inputs for name in sorted(reads) if (inputs := _declarations(versions, name))}
    to_try = {}
    for name, inputs in declared.items():
        limits = Limits(versions.ours, name, ours).found | Limits(versions.theirs, name, theirs).found
        to_try[name] = _taken_by_all(inputs, _values_to_try(inputs[0], limits))
    given = [example.given for example in versions.ours.examples if not isinstance(example, CountExample)]
    usual = [part for job in given if (part := _part_that_is_read(job, declared))] or [{}]
    yield from usual
    for turn in count():
        job = dict(chance.choice(usual))
        inputs_changed = min(len(declared), 1 + turn * len(declared) // _JOBS_TRIED)
        for name in chance.sample(list(declared), inputs_changed):
            job.pop(name, None)
            if to_try[name] and chance.random() < _CHANCE_OF_BEING_GIVEN:
                job[name] = chance.choice(to_try[name])
        yield job


def _part_that_is_read(job: Values, declared: Mapping[str, list[Input]]) -> Values:
    return {name: value for name, value in job.items() if name in declared and _taken_by_all(declared[name], [value])}


def _declarations(versions: Versions, name: str) -> list[Input]:
    inputs = (family.sizing.all_inputs.get(name) for family in (versions.ours, versions.theirs))
    return [each for each in inputs if each]


def _values_to_try(declared: Input, limits: set[Any]) -> list[Any]:
    if declared.kind.sort != "number":
        return list(declared.kind.values)
    unit = declared.kind.unit
    numbers = {each for each in limits if isinstance(each, int | Fraction)} | {each.amount for each in declared.limits}
    return [*around(numbers, unit), *map(unit.to_base, LADDER)]


def _taken_by_all(declared: list[Input], values: list[Any]) -> list[Any]:
    return [value for value in values if all(_takes(each, value) for each in declared)]


def _takes(declared: Input, value: Any) -> bool:
    if isinstance(value, str) or declared.kind.sort != "number":
        return value in declared.kind.values
    return all(COMPARISONS[comparison](value, amount) for comparison, amount in declared.limits)
