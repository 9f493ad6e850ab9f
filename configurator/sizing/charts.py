"""The charts of a data sheet: a figure over one option, with the variant's other options as they are."""

from collections.abc import Iterator
from typing import Any

from configurator.library import FamilyRuntime
from configurator.model.evaluate import evaluate
from configurator.model.rules import takes_effect
from configurator.model.sizing import Chart
from configurator.model.values import Values, is_missing

_MOST_POINTS = 400


def drawn(runtime: FamilyRuntime, chart: Chart, variant: Values) -> dict[str, Any] | None:
    """`None` if there are not two points to draw a line between."""
    points = list(_points(runtime, chart, variant))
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


def _points(runtime: FamilyRuntime, chart: Chart, variant: Values) -> Iterator[list[Any]]:
    """Only where the variant could be ordered."""
    over, figure = chart.over, chart.of.value
    rules = [rule for rule in runtime.family.binding_rules(on_request=True) if over.name in rule.fault.reads]
    for x in over.values[:: len(over.values) // _MOST_POINTS + 1]:
        changed = variant | {over.name: x}
        y = evaluate(figure, changed)
        if not is_missing(y) and not any(takes_effect(evaluate(rule.fault, changed)) for rule in rules):
            yield [over.kind.plain(x), figure.kind.plain(y)]
