"""Looks for a job and a variant that show how a formula with inputs has changed.

The engine cannot enumerate inputs, so this is random testing with a fixed seed. The jobs are those of the rule file's
examples, mutated with values around the formulas' breakpoints. A case on which the versions differ is shrunk by
dropping needless inputs. Finding none proves nothing.
"""

import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import chain, count, islice
from operator import ne
from typing import Any, NamedTuple

from configurator.authoring.diff.probes import DEFAULT_AMOUNTS, Breakpoints, sample_around
from configurator.authoring.diff.versions import UNSEEN, CommonVariant, Doubt, Versions
from configurator.engine import RangeDomain, key_positions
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
_FURTHER_CASES_TRIED = 60
_VARIANTS_TRIED = 20
_CHANCE_OF_BEING_GIVEN = 0.8


class Observation(NamedTuple):
    """An observation says in words what one version gives for a variant and a job."""

    outcome: str
    figures: str = ""


class Observer(NamedTuple):
    formulas: Sequence[Expr]
    """The observation depends on these formulas alone."""
    observe: Callable[[Values, Job], Observation]
    """The first argument of `observe` holds the variant's options and the job's inputs."""

    def of(self, family: Family, variant: Values, given: Values) -> Observation:
        job = Job(family, given)
        return self.observe(variant | job.values, job)


class _TestCase(NamedTuple):
    example: CommonVariant
    job: Values


_ObserveBoth = Callable[[_TestCase], tuple[Observation, Observation]]


def find_counterexample(
    versions: Versions, subject: str, ours: Observer, theirs: Observer, doubt: Doubt
) -> list[Difference]:
    """Returns one difference with an example job, or an empty list if the search finds none."""

    def observe_both(case: _TestCase) -> tuple[Observation, Observation]:
        was = ours.of(versions.ours, case.example.ours, case.job)
        now = theirs.of(versions.theirs, case.example.theirs, case.job)
        return (was, was) if UNSEEN in (was.outcome, now.outcome) else (was, now)

    case = _find_differing_case(_generate_cases(versions, ours.formulas, theirs.formulas, doubt), observe_both)
    if case is None:
        return []
    case = _shrink(case, observe_both)
    was, now = (" ".join(filter(None, seen)) for seen in observe_both(case))
    code = case.example.code
    return [Difference("sizing", f"{subject}: {was} → {now} for {code}{_describe_job(versions, case.job)}", code)]


def _find_differing_case(cases: Iterator[_TestCase], observe_both: _ObserveBoth) -> _TestCase | None:
    """Returns the first case that differs, unless one soon after it differs in its outcome and not just in figures."""
    first = next((case for case in cases if ne(*observe_both(case))), None)
    if first is None:
        return None
    candidates = chain([first], islice(cases, _FURTHER_CASES_TRIED))
    return next((case for case in candidates if ne(*(seen.outcome for seen in observe_both(case)))), first)


def _generate_cases(
    versions: Versions, ours: Sequence[Expr], theirs: Sequence[Expr], doubt: Doubt
) -> Iterator[_TestCase]:
    rng = random.Random(0)
    others = list(_sample_variants(versions, rng))
    likeliest = [doubt.example] if doubt.example else others
    for job in islice(_generate_jobs(versions, ours, theirs, rng), _JOBS_TRIED if others else 0):
        yield _TestCase(rng.choice(likeliest), job)
        yield _TestCase(rng.choice(others), job)


def _shrink(case: _TestCase, observe_both: _ObserveBoth) -> _TestCase:
    """Drops each input that makes no difference to what the two versions give."""
    whole = observe_both(case)
    for name in list(case.job):
        fewer = case._replace(job={other: value for other, value in case.job.items() if other != name})
        if observe_both(fewer) == whole:
            case = fewer
    return case


def _describe_job(versions: Versions, job: Values) -> str:
    inputs = {**versions.theirs.sizing.all_inputs, **versions.ours.sizing.all_inputs}
    given = [f"{name} = {inputs[name].kind.show(value)}" for name, value in job.items()]
    return f" with {series(given, most=len(given))}" if given else ""


def _sample_variants(versions: Versions, rng: random.Random) -> Iterator[CommonVariant]:
    overlay = versions.listed.overlay
    has_valid_ones = overlay.common(on_request=False).is_possible({})
    common = overlay.common(on_request=not has_valid_ones)
    for _ in range(_VARIANTS_TRIED):
        costs = {name: _random_costs(domain, rng) for name, domain in common.domains.items()}
        if variant := common.cheapest({}, costs):
            yield versions.example(variant)


def _random_costs(domain: Sequence[Any], rng: random.Random) -> dict[int, float]:
    near = rng.choice(domain) if isinstance(domain, RangeDomain) else None
    return {at: rng.random() for at in key_positions(domain, near)}


def _generate_jobs(
    versions: Versions, ours: Sequence[Expr], theirs: Sequence[Expr], rng: random.Random
) -> Iterator[Values]:
    """Yields the jobs of the rule file's examples, which are realistic, and then ever larger mutations of them."""
    reads = {name for each in (*ours, *theirs) for name in each.reads}
    declared = {name: inputs for name in sorted(reads) if (inputs := _declarations(versions, name))}
    to_try = {}
    for name, inputs in declared.items():
        limits = Breakpoints(versions.ours, name, ours).found | Breakpoints(versions.theirs, name, theirs).found
        to_try[name] = [value for value in _values_to_try(inputs[0], limits) if _all_accept(inputs, value)]
    given = [example.given for example in versions.ours.examples if not isinstance(example, CountExample)]
    usual = [part for job in given if (part := _relevant_inputs(job, declared))] or [{}]
    yield from usual
    for turn in count():
        job = dict(rng.choice(usual))
        inputs_changed = min(len(declared), 1 + turn * len(declared) // _JOBS_TRIED)
        for name in rng.sample(list(declared), inputs_changed):
            job.pop(name, None)
            if to_try[name] and rng.random() < _CHANCE_OF_BEING_GIVEN:
                job[name] = rng.choice(to_try[name])
        yield job


def _relevant_inputs(job: Values, declared: Mapping[str, list[Input]]) -> Values:
    return {name: value for name, value in job.items() if name in declared and _all_accept(declared[name], value)}


def _declarations(versions: Versions, name: str) -> list[Input]:
    inputs = (family.sizing.all_inputs.get(name) for family in (versions.ours, versions.theirs))
    return [each for each in inputs if each]


def _values_to_try(declared: Input, limits: set[Any]) -> list[Any]:
    if declared.kind.sort != "number":
        return list(declared.kind.values)
    unit = declared.kind.unit
    numbers = {each for each in limits if isinstance(each, int | Fraction)} | {each.amount for each in declared.limits}
    return [*sample_around(numbers, unit), *map(unit.to_base, DEFAULT_AMOUNTS)]


def _all_accept(declared: list[Input], value: Any) -> bool:
    return all(_accepts(each, value) for each in declared)


def _accepts(declared: Input, value: Any) -> bool:
    if isinstance(value, str) or declared.kind.sort != "number":
        return value in declared.kind.values
    return all(COMPARISONS[comparison](value, amount) for comparison, amount in declared.limits)
