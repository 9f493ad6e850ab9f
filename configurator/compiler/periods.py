"""Compiles the dates in statements, and merges the findings of a family's periods."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

from configurator.errors import ConfiguratorError, Finding, Mistake
from configurator.model.days import ONE_DAY, Period, read_day
from configurator.syntax import statements as syntax
from configurator.syntax.source import Node

_UNUSED_CODES = frozenset(["dead-value", "empty-table", "never-applies", "never-fails", "unused-option", "unused-row"])
"""These findings count only if they hold in every period. What is unused in one may be needed in another."""
_MISSING_DATA_CODES = frozenset(["missing-cell", "missing-row", "no-variants", "type"])
"""A table causes these findings in the time before its dated rows begin."""


def compile_day(node: Node) -> date:
    try:
        return read_day(node.text)
    except ConfiguratorError as error:
        raise Mistake("date", str(error), node.place, "Write the year, the month and the day.") from None


def compile_period(node: syntax.Period | None) -> Period:
    if node is None:
        return Period()
    first = compile_day(node.first) if node.first else date.min
    last = compile_day(node.last) if node.last else date.max
    if first > last:
        raise Mistake("date", "This ends before it begins.", node.place, "Swap or correct the two days.")
    return Period(first, last)


def over_all_periods(findings: Mapping[Period, Sequence[Finding]]) -> list[Finding]:
    """Returns each finding once. One that does not hold in every period says when it first does."""
    periods_of: dict[Finding, list[Period]] = {}
    for period, own in findings.items():
        for finding in dict.fromkeys(own):
            periods_of.setdefault(finding, []).append(period)
    places = [{(each.place, each.code) for each in own} for own in findings.values()]
    merged = []
    for finding, periods in periods_of.items():
        if len(periods) == len(findings):
            merged.append(finding)
        elif finding.code not in _UNUSED_CODES or all((finding.place, finding.code) in each for each in places):
            merged.append(_mention_period(finding, _first_contiguous_period(periods)))
    return merged


def _mention_period(finding: Finding, period: Period) -> Finding:
    advice = " If the family was not made then, add from and its first day to the family line."
    hint = finding.hint + advice if period.first == date.min and finding.code in _MISSING_DATA_CODES else finding.hint
    return replace(finding, message=f"{finding.message} This is so {period}.", hint=hint)


def _first_contiguous_period(periods: Sequence[Period]) -> Period:
    stretch = periods[0]
    for period in periods[1:]:
        if period.first - stretch.last == ONE_DAY:
            stretch = stretch._replace(last=period.last)
    return stretch
