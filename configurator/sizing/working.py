"""Shows the working of a variant's sizing checks: each formula with its numbers, and what was assumed."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from configurator.model.expressions import Assumed, Named, Written
from configurator.model.running import run
from configurator.model.sizing import Check
from configurator.model.tracing import Step, steps_of
from configurator.model.values import Missing, Values, is_missing
from configurator.results import Assumption, CheckResult
from configurator.sizing.checks import margin_of, outcome_of
from configurator.sizing.jobs import Job
from configurator.wording import series


class Working(NamedTuple):
    results: tuple[CheckResult, ...]
    """Of the checks that concern the variant."""
    assumed: dict[str, str]


def working_of(checks: Iterable[Check], job: Job, values: Values) -> Working:
    """`values` holds the variant's options and the job's inputs."""
    results = []
    all_assumed: dict[str, str] = {}
    for check in checks:
        status, lacking = outcome_of(check, values)
        # Even a check that is left out may be so because of an assumption.
        steps = steps_of(check.guard, values) if check.guard else []
        if status is not None:
            steps += steps_of(check.test, values)
        assumed = _assumed(steps, job, values)
        all_assumed |= assumed
        if status is None:
            continue
        assumptions = [Assumption(f"{name} = {text} (assumed)") for name, text in assumed.items()]
        results.append(
            CheckResult(
                name=check.name,
                status=status,
                message=run(check.sentence, values),
                formula=check.written.text,
                numbers=_with_numbers(check.written, values),
                margin=None if status == "not_made" else margin_of(check, values),
                missing=lacking.inputs,
                reason=_why_not_made(lacking),
                steps=(*_calculations(steps, job, values), *assumptions),
                source=run(check.source, values),
            )
        )
    return Working(tuple(results), all_assumed)


def _why_not_made(lacking: Missing) -> str:
    return f"needs {series(lacking.inputs)}" if lacking.inputs else "; ".join(lacking.cells)


def _assumed(steps: list[Step], job: Job, values: Values) -> dict[str, str]:
    found = {}
    for step in steps:
        if isinstance(step, Assumed) and not is_missing(value := run(step, values)):
            found[job.called(step.input)] = step.kind.show(value)
    return found


def _calculations(steps: list[Step], job: Job, values: Values) -> list[str]:
    """A line for each named formula that works a number out from the job."""
    lines = []
    for step in steps:
        if isinstance(step, Named) and _is_worth_showing(step, job, values):
            result = step.kind.show(run(step, values))
            forms = [step.name, step.written.text, _with_numbers(step.written, values), result]
            lines.append(" = ".join(dict.fromkeys(forms)))
    return list(dict.fromkeys(lines))


def _is_worth_showing(step: Named, job: Job, values: Values) -> bool:
    if step.kind.sort != "number" or step.reads.isdisjoint(job.values):
        return False
    value = run(step, values)
    operands = (run(operand, values) for operand in step.written.mentions.values())
    merely_passes_on = step.written.picks_an_operand and value in operands
    return not is_missing(value) and not merely_passes_on


def _with_numbers(written: Written, values: Values) -> str:
    """The formula with each name replaced by its value. Texts in quotes stay as they are."""
    if not written.mentions:
        return written.text
    longest_first = "|".join(map(re.escape, sorted(written.mentions, key=len, reverse=True)))

    def replacement(match: re.Match[str]) -> str:
        if match["name"] is None:
            return match[0]
        mentioned = written.mentions[match["name"]]
        value = run(mentioned, values)
        if is_missing(value):
            return "?"
        return value if isinstance(value, str) else mentioned.kind.show(value)

    return re.sub(rf'"[^"]*"|(?<![\w.])(?P<name>{longest_first})(?![\w(\[])', replacement, written.text)
