"""Runs the examples written in the rule files."""

from collections.abc import Iterator

from configurator.errors import Place
from configurator.library import FamilyRuntime, Library
from configurator.model.evaluate import evaluate, holds
from configurator.model.examples import (
    Breaks,
    CodeExample,
    Contains,
    CountExample,
    Example,
    Has,
    HasStatus,
    Passes,
    SelectExample,
)
from configurator.model.family import Family
from configurator.model.sizing import Check
from configurator.model.values import Values, is_missing
from configurator.orders.verdicts import read_and_judge
from configurator.parts.bom import explode_bom
from configurator.ranges.listing import RangeQuery
from configurator.results import ExampleReport, ExampleResult, Reason, Verdict
from configurator.sizing.checks import outcome_of
from configurator.sizing.jobs import Job
from configurator.sizing.select import select_among
from configurator.wording import series

_NO_FAILURE = ""
"""Each `_failure` function returns the sentence that says why an example fails, or else this."""


def run_examples(library: Library, family: str | None = None) -> ExampleReport:
    wanted = list(library.each(family))
    results = [
        _run_example(library, runtime.family, at) for runtime in wanted for at in range(len(runtime.family.examples))
    ]
    written = {place: name for runtime in wanted for name, place in _written_rules(runtime.family).items()}
    # A shared rule counts as tested if any family breaks it.
    tested = {place for runtime in library.each() for place in _rules_tested(library, runtime)}
    untested = [
        Reason(written[place], "No example breaks this rule.", "", place.file, place.line)
        for place in sorted(written.keys() - tested)
    ]
    return ExampleReport(tuple(results), tuple(untested))


def _run_example(library: Library, family: Family, at: int) -> ExampleResult:
    failure, place = _remembered_failure(library, family, at), family.examples[at].place
    return ExampleResult(family.id, not failure, failure, place.file, place.line, place.text.strip())


def _written_rules(family: Family) -> dict[str, Place]:
    rules = {rule.name: rule.place for rule in (*family.rules, *family.sizing.advice) if not rule.built_in}
    return rules | {check.name: check.place for check in family.sizing.checks}


def _rules_tested(library: Library, runtime: FamilyRuntime) -> Iterator[Place]:
    places = _written_rules(runtime.family)
    for at, example in enumerate(runtime.family.examples):
        match example:
            case CodeExample(claim=Breaks(rule=rule)) if rule in places:
                if not _remembered_failure(library, runtime.family, at):
                    yield places[rule]


def _remembered_failure(library: Library, family: Family, at: int) -> str:
    def failure(watched: Library) -> str:
        day = watched.runtime(family.id).family.examples[at].day
        on_its_day = watched.on(day) if day else watched
        runtime = on_its_day.runtime(family.id)
        return failure_of(on_its_day, runtime, runtime.family.examples[at])

    return library.memoise(("example", family.id, at), failure)


def failure_of(library: Library, runtime: FamilyRuntime, example: Example) -> str:
    match example:
        case CountExample():
            count = RangeQuery(runtime, {}, example.where).listing.count()
            return _NO_FAILURE if count == example.variants else f"There are {count} variants, not {example.variants}."
        case SelectExample():
            return _selection_failure(runtime, example)
        case CodeExample():
            return _code_failure(library, runtime, example)


def _selection_failure(runtime: FamilyRuntime, example: SelectExample) -> str:
    candidates = select_among([runtime], {runtime.family.id: example.given}, per_family=1).candidates
    if not candidates:
        return "Nothing fits."
    return _NO_FAILURE if candidates[0].code == example.code else f"The first choice is {candidates[0].code}."


def _code_failure(library: Library, runtime: FamilyRuntime, example: CodeExample) -> str:
    judged = read_and_judge(library, example.code)
    verdict, family = judged.verdict, runtime.family
    if judged.runtime is not runtime:
        return f"This is not a code of {family.id}. {_describe_verdict(verdict)}"
    job = Job(family, example.given)
    values = judged.values | job.values
    match example.claim:
        case HasStatus(status=status):
            return _NO_FAILURE if verdict.status == status else _describe_verdict(verdict)
        case Has() | Contains() if verdict.status == "invalid":
            return _describe_verdict(verdict)
        case Has() as claim:
            return _value_failure(claim, values)
        case Contains() as claim:
            return _part_failure(claim, runtime, judged.values)
        case Breaks() | Passes() as claim:
            if checks := [check for check in family.sizing.checks if check.name == claim.rule]:
                return _check_failure(claim, checks, job, values)
            return _rule_failure(claim, family, verdict, values)


def _describe_verdict(verdict: Verdict) -> str:
    return " ".join([f"The code is {verdict.status.replace('_', ' ')}.", *(each.message for each in verdict.reasons)])


def _value_failure(claim: Has, values: Values) -> str:
    result = evaluate(claim.condition, values)
    if result is True:
        return _NO_FAILURE
    if is_missing(result):
        causes = [*(f"{name} is not given" for name in result.inputs), *result.cells]
        return f"This cannot be worked out: {series(causes) or 'an option is absent'}."
    if claim.subject:
        return f"The value is {claim.subject.kind.show(evaluate(claim.subject, values))}."
    return "This does not hold."


def _part_failure(claim: Contains, runtime: FamilyRuntime, variant: Values) -> str:
    lines = list(explode_bom(runtime, variant, levels=None))
    meant = [line for line in lines if claim.part in (line.shown.code, line.shown.label)]
    if not meant and claim.quantity:
        return f"Its parts are: {series(line.shown.code or line.shown.label for line in lines) or 'none'}."
    quantities = [line.quantity for line in meant if line.quantity is not None]
    if len(quantities) < len(meant):
        return "The catalogue does not give the quantity."
    has_its_unit = all(line.unit.dimension == claim.unit.dimension for line in meant)
    is_as_claimed = has_its_unit and sum(quantities) == claim.quantity
    return _NO_FAILURE if is_as_claimed else f"It contains {meant[0].unit.show(sum(quantities))}."


def _check_failure(claim: Breaks | Passes, checks: list[Check], job: Job, values: Values) -> str:
    """A check in a `for each` block fails if one side fails, and passes if every side that it concerns passes."""
    statuses = {status for check in checks if (status := outcome_of(check, job, values).status)}
    is_as_claimed = "failed" in statuses if isinstance(claim, Breaks) else statuses == {"passed"}
    if is_as_claimed:
        return _NO_FAILURE
    return f"The check is {series(sorted(status.replace('_', ' ') for status in statuses)) or 'left out'}."


def _rule_failure(claim: Breaks | Passes, family: Family, verdict: Verdict, values: Values) -> str:
    broken = [each.rule for each in (*verdict.reasons, *verdict.notes)]
    broken += [rule.name for rule in family.sizing.advice if holds(rule.fault, values)]
    if isinstance(claim, Breaks) and claim.rule not in broken:
        return f"It does not break {claim.rule}. {_describe_verdict(verdict)}"
    if isinstance(claim, Passes) and claim.rule in broken:
        return f"It breaks {claim.rule}. {_describe_verdict(verdict)}"
    return _NO_FAILURE
