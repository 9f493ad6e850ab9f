"""Tries a family's variants against a job."""

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from configurator.errors import ConfiguratorError
from configurator.library import Tools
from configurator.model.running import run
from configurator.model.sizing import Check
from configurator.model.values import Values
from configurator.sizing.checks import CheckStatus, outcome_of
from configurator.sizing.jobs import Job
from configurator.wording import series

MAX_LISTED = 5_000_000
MAX_TRIED = 50_000


class Trial(NamedTuple):
    """One variant in one job, with the number of checks of each status."""

    tools: Tools
    job: Job
    variant: Values
    failed: int
    not_made: int
    passed: int

    @property
    def values(self) -> Values:
        return self.variant | self.job.values


class _Checker:
    """One check in one job. It reads few options, so most variants share its status with an earlier one."""

    def __init__(self, check: Check, job: Job) -> None:
        reads = check.test.reads | check.guard.reads if check.guard else check.test.reads
        self._check = check
        self._options = sorted(reads - job.values.keys())
        self._known: dict[tuple[Any, ...], CheckStatus | None] = {}

    def status(self, values: Values) -> CheckStatus | None:
        key = tuple([values[name] for name in self._options])
        if key not in self._known:
            self._known[key] = outcome_of(self._check, values).status
        return self._known[key]


def trials(tools: Tools, given: Values) -> Iterator[Trial]:
    sizing = tools.family.sizing
    for job in Job.both_ways(tools.family, given):
        checkers = [_Checker(check, job) for check in sizing.checks]
        for variant in _variants_to_try(tools, job.matched):
            values = variant | job.values
            if any(run(condition, values) is False for condition in sizing.select_when):
                continue
            statuses = Counter([checker.status(values) for checker in checkers])
            yield Trial(tools, job, variant, statuses["failed"], statuses["not_made"], statuses["passed"])


def _variants_to_try(tools: Tools, choices: Values) -> list[Values]:
    """Where the input for a matched option is not given, the option's largest value stands in."""
    family, valid = tools.family, tools.engine.valid()
    unmatched = [name for name in family.sizing.matches if name not in choices]
    others = [name for name in family.options if name not in unmatched]
    if valid.count(choices) > (MAX_LISTED if unmatched else MAX_TRIED):
        raise _too_many(tools, unmatched)
    found: dict[tuple[int, ...], Values] = {}
    for block in valid.blocks(choices):
        for variant in block.last_of_each(others).variants():
            found[tuple([valid.positions[name][variant[name]] for name in others])] = variant
        if len(found) > MAX_TRIED:
            raise _too_many(tools, unmatched)
    return [found[positions] for positions in sorted(found)]


def _too_many(tools: Tools, unmatched: list[str]) -> ConfiguratorError:
    inputs = [tools.family.sizing.matches[name] for name in unmatched]
    advice = f"Give {series(inputs)}." if inputs else "Its rules need a match line."
    return ConfiguratorError(f"{tools.family.id} has over {MAX_TRIED} variants to try. {advice}")
