"""Builds the data sheet of one variant with its charts, and checks it against a job if one is given."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from configurator.codes.printer import parts_of
from configurator.judge import reason_for
from configurator.library import FamilyRuntime, Library
from configurator.model.evaluate import evaluate, holds
from configurator.model.expressions import Lookup
from configurator.model.rules import takes_effect
from configurator.model.sizing import Chart, Fact
from configurator.model.tracing import steps_of
from configurator.model.typed_values import Typed
from configurator.model.values import Values, is_missing
from configurator.orders.validate import with_advice
from configurator.orders.verdicts import read_and_judge
from configurator.parts.bom import bom_of
from configurator.results import CheckResult, DataSheet, Figure, Verdict
from configurator.sizing.jobs import Inputs, Job, read_inputs, unused_inputs
from configurator.sizing.working import explain_checks

_MAX_CHART_POINTS = 400


def show(library: Library, code: str, given: Typed | None) -> DataSheet:
    """A code that cannot be ordered gets no figures."""
    judged = read_and_judge(library, code)
    verdict, runtime, variant = with_advice(library, judged), judged.runtime, judged.values
    if runtime is None:
        return DataSheet(**vars(verdict))
    family = runtime.family
    if verdict.status == "invalid":
        return DataSheet(**vars(verdict), title=family.title, parts=parts_of(family, variant) if verdict.code else ())
    if not given:
        facts = [fact for fact in family.facts.values() if fact.value.reads <= variant.keys()]
        return _build_sheet(runtime, verdict, variant, facts, Job(family, {}))
    inputs = read_inputs(library, [family], given)
    # The sides are swapped only if the code is plainly written that way round.
    job = max(Job.orientations(family, inputs[family.id]), key=lambda job: _count_matches(job, variant))
    return build_checked_sheet(runtime, verdict, variant, job, inputs)


def _count_matches(job: Job, variant: Values) -> int:
    return sum(variant[name] == value for name, value in job.fixed_options.items())


def build_checked_sheet(
    runtime: FamilyRuntime, verdict: Verdict, variant: Values, job: Job, inputs: Inputs
) -> DataSheet:
    family = runtime.family
    sheet = _build_sheet(runtime, verdict, variant, list(family.facts.values()), job)
    values = variant | job.values
    sheet.checks, sheet.assumed, sheet.rests_on, sheet.questions = explain_checks(family, job, variant)
    sheet.notes += tuple(reason_for(rule, values) for rule in family.sizing.advice if holds(rule.fault, values))
    sheet.sides_swapped = job.sides_swapped
    sheet.unused = unused_inputs(family, inputs)
    are_all_made = all(check.status != "not_made" for check in sheet.checks)
    sheet.fully_checked = bool(sheet.checks) and are_all_made and not sheet.unused
    missing = Counter(name for each in sheet.checks for name in each.missing)
    sheet.needs = tuple(name for name, _ in missing.most_common())
    sheet.deciding = _deciding_check(sheet.checks)
    sheet.headline = tuple(name for name in family.sizing.showing if name in sheet.data)
    return sheet


def _deciding_check(checks: Sequence[CheckResult]) -> int | None:
    """Returns the index of the check that fails by most or, if none fails, of that with the least margin."""
    failed = [at for at, check in enumerate(checks) if check.status == "failed"]
    with_margin = [at for at, check in enumerate(checks) if check.best_margin is not None]
    return min(failed or with_margin, key=lambda at: checks[at].best_margin or 0, default=None)


def _build_sheet(runtime: FamilyRuntime, verdict: Verdict, variant: Values, facts: list[Fact], job: Job) -> DataSheet:
    family, values = runtime.family, variant | job.values
    data = {fact.name: figure for fact in facts if (figure := _build_figure(fact, values))}
    charts = tuple(filter(None, (_build_chart(runtime, chart, variant) for chart in family.charts)))
    return DataSheet(
        **vars(verdict),
        title=family.title,
        parts=parts_of(family, variant),
        data=data,
        charts=charts,
        bom=bom_of(runtime, variant),
    )


def _build_figure(fact: Fact, values: Values) -> Figure | None:
    """Returns `None` for a fact that is not for this variant, or that needs an input which is not given."""
    if not holds(fact.guard, values):
        return None
    value, kind = evaluate(fact.value, values), fact.value.kind
    if is_missing(value) and value.inputs:
        return None
    return Figure(
        value=kind.plain(value),
        unit=kind.unit.name,
        label=fact.label,
        text="no figure" if is_missing(value) else kind.show(value),
        source=evaluate(fact.source, values) if fact.source else _sources_of_tables(fact, values),
        remarks=tuple(evaluate(remark.sentence, values) for remark in fact.remarks if holds(remark.guard, values)),
    )


def _sources_of_tables(fact: Fact, values: Values) -> str:
    """Joins the sources of the tables behind a fact. Where they read "document, table", the document is named once."""
    tables = [step.table for step in steps_of(fact.value, values) if isinstance(step, Lookup)]
    if not tables:
        return ""
    first, *others = dict.fromkeys(table.source or table.name for table in tables)
    document, comma, _ = first.partition(", ")
    return "; ".join([first, *(source.removeprefix(document + comma) or source for source in others)])


def _build_chart(runtime: FamilyRuntime, chart: Chart, variant: Values) -> dict[str, Any] | None:
    """Plots a figure over one option, with the others kept. Returns `None` if there are fewer than two points."""
    points = list(_chart_points(runtime, chart, variant))
    if len(points) < 2:
        return None
    over, kind = chart.over, chart.of.value.kind
    line = None
    if chart.against:
        line = {"label": chart.against.label, "value": kind.plain(evaluate(chart.against.value, variant))}
    return {
        "title": evaluate(chart.title, variant),
        "x": {"label": over.label, "unit": over.kind.unit.name},
        "y": {"label": chart.of.label, "unit": kind.unit.name},
        "points": points,
        "current": [over.kind.plain(variant[over.name]), kind.plain(evaluate(chart.of.value, variant))],
        "against": line,
    }


def _chart_points(runtime: FamilyRuntime, chart: Chart, variant: Values) -> Iterator[list[Any]]:
    """Yields a point only for the values with which the variant could be ordered."""
    over, figure = chart.over, chart.of.value
    rules = [rule for rule in runtime.family.binding_rules(on_request=True) if over.name in rule.fault.reads]
    for x in over.values[:: len(over.values) // _MAX_CHART_POINTS + 1]:
        changed = variant | {over.name: x}
        y = evaluate(figure, changed)
        if not is_missing(y) and not any(takes_effect(evaluate(rule.fault, changed)) for rule in rules):
            yield [over.kind.plain(x), figure.kind.plain(y)]
