"""The data sheet of one variant, checked against a job if one is given."""

from collections.abc import Iterator
from typing import Any

from configurator.codes.printer import parts_of
from configurator.judge import reason_for
from configurator.library import Tools, Typed, Workbench
from configurator.model.closures import TRACE
from configurator.model.family import Chart, Fact, Family, takes_effect
from configurator.model.tables import Table
from configurator.model.values import Missing, Values
from configurator.orders.validate import read_and_judge, with_advice
from configurator.results import DataSheet, Figure, Verdict
from configurator.sizing.checks import Job, read_inputs

_CHART_POINTS = 400


def show(bench: Workbench, code: str, given: Typed | None) -> DataSheet:
    """A code that cannot be ordered has no figures."""
    read, tools, values = read_and_judge(bench, code)
    verdict = with_advice(bench, read, tools, values)
    if tools is None or verdict.status == "invalid":
        parts = parts_of(tools.family, values) if tools and verdict.code else ()
        return DataSheet(**vars(verdict), title=tools.family.title if tools else "", parts=parts)
    if not given:
        return sheet_of(tools, verdict, values, None)
    inputs = read_inputs(bench, [tools.family], given)
    # The sides are exchanged only if the code is plainly written that way round.
    job = max(
        Job.both_ways(tools.family, inputs[tools.family.id]),
        key=lambda job: sum(values[name] == value for name, value in job.matched.items()),
    )
    sheet = sheet_of(tools, verdict, values, job)
    sheet.unused = unused(tools.family, inputs)
    return sheet


def unused(family: Family, inputs: dict[str, Values]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(name for given in inputs.values() for name in given if name not in family.inputs))


def sheet_of(tools: Tools, verdict: Verdict, options: Values, job: Job | None) -> DataSheet:
    family = tools.family
    values = options | (job or Job(family, {})).values
    facts = (fact for fact in family.facts.values() if job or fact.value.reads <= options.keys())
    data = {fact.name: figure for fact in facts if (figure := _figure(fact, values))}
    charts = tuple(drawn for chart in family.charts if (drawn := _chart(tools, chart, options)))
    sheet = DataSheet(**vars(verdict), title=family.title, parts=parts_of(family, options), data=data, charts=charts)
    if job:
        trace: list[tuple[Any, Any]] = []
        sheet.checks = tuple(result for check in family.checks if (result := job.report(check, values, trace)))
        sheet.assumed = job.assumed(trace)
        sheet.notes += tuple(reason_for(rule, values) for rule in family.advice if rule.fault.run(values) is True)
        sheet.fully_checked = bool(sheet.checks) and all(check.status != "not_made" for check in sheet.checks)
        sheet.sides_swapped = job.swapped
    return sheet


def _figure(fact: Fact, values: Values) -> Figure | None:
    if fact.guard and fact.guard.run(values) is not True:
        return None
    trace: list[tuple[Any, Any]] = []
    value = fact.value.run(values | {TRACE: trace})
    if type(value) is Missing and value.inputs:
        return None
    tables = dict.fromkeys(about.source or about.name for about, _ in trace if isinstance(about, Table))
    source = fact.source.run(values) if fact.source else _joined(list(tables))
    remarks = tuple(text.run(values) for text, guard in fact.remarks if not guard or guard.run(values) is True)
    kind = fact.value.kind
    text = "no figure" if type(value) is Missing else kind.show(value)
    return Figure(kind.plain(value), kind.unit.name, fact.label, text, source, remarks)


def _joined(sources: list[str]) -> str:
    """Names a document once for several of its tables."""
    document = "".join(sources[0].partition(", ")[:2]) if sources else ""
    return "; ".join([*sources[:1], *(source.removeprefix(document) or source for source in sources[1:])])


def _chart(tools: Tools, chart: Chart, values: Values) -> dict[str, Any] | None:
    over = chart.over
    points = list(_points(tools.family, chart, values))
    if len(points) < 2:
        return None
    against = chart.against and chart.against.run(values)
    return {
        "title": chart.title.run(values),
        "x": {"label": over.label, "unit": over.kind.unit.name},
        "y": {"label": chart.labels[0], "unit": chart.of.kind.unit.name},
        "points": points,
        "current": [over.kind.plain(values[over.name]), chart.of.kind.plain(chart.of.run(values))],
        "against": {"label": chart.labels[1], "value": chart.of.kind.plain(against)} if chart.against else None,
    }


def _points(family: Family, chart: Chart, values: Values) -> Iterator[list[Any]]:
    over = chart.over
    rules = [rule for rule in family.rules if rule.effect == "invalid" and over.name in rule.fault.reads]
    for x in over.values[:: len(over.values) // _CHART_POINTS + 1]:
        changed = values | {over.name: x}
        y = chart.of.run(changed)
        if type(y) is not Missing and not any(takes_effect(rule.fault.run(changed)) for rule in rules):
            yield [over.kind.plain(x), chart.of.kind.plain(y)]
