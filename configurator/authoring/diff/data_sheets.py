"""Reports how an edit changes the variants' data sheets: their figures, charts, remarks, notes and parts."""

from collections.abc import Iterator
from functools import partial

from configurator.authoring.diff.observables import (
    Observable,
    compare_observables,
    condition_observable,
    fact_observable,
    is_reported_as_fact,
)
from configurator.authoring.diff.pairing import paired_parts, paired_remarks, paired_rules
from configurator.authoring.diff.versions import Versions
from configurator.model.expressions import ALWAYS, NEVER, Expr
from configurator.model.family import AssemblyPart
from configurator.model.sizing import Chart, Fact
from configurator.results import Difference, DifferenceKind


def figure_changes(versions: Versions) -> Iterator[Difference]:
    old, new = versions.ours, versions.theirs
    for name, was in old.facts.items():
        if name in new.facts:
            yield from _fact_changes(versions, was, new.facts[name])
    for at, (before, after) in enumerate(zip(old.charts, new.charts, strict=False), 1):
        for (what, was_drawn), (_, is_drawn) in zip(_curves(before), _curves(after), strict=False):
            if not is_reported_as_fact(versions, was_drawn.value, is_drawn.value):
                yield from compare_observables(versions, "figure", f"the {what} of chart {at}", was_drawn, is_drawn)
    yield from _note_changes(versions)


def _fact_changes(versions: Versions, was: Fact, now: Fact) -> Iterator[Difference]:
    kind: DifferenceKind = "sizing" if versions.reads_inputs(was.value, now.value) else "figure"
    yield from compare_observables(versions, kind, was.name, fact_observable(was), fact_observable(now))
    for at, remarks in enumerate(paired_remarks(versions, was, now), 1):
        before, after = (condition_observable((each.guard or ALWAYS) if each else NEVER) for each in remarks)
        yield from compare_observables(versions, "note", f"remark {at} on {was.name}", before, after)


def _curves(chart: Chart) -> list[tuple[str, Observable]]:
    return [(what, Observable(curve.value)) for what, curve in (("curve", chart.of), ("line", chart.against)) if curve]


def _note_changes(versions: Versions) -> Iterator[Difference]:
    for pair in paired_rules(versions, "note"):
        before, after = (condition_observable(each.fault if each else NEVER) for each in pair)
        name = next(each.name for each in pair if each)
        yield from compare_observables(versions, "note", f"the note {name}", before, after)


def part_changes(versions: Versions) -> Iterator[Difference]:
    for was, now in paired_parts(versions):
        if was and now:
            yield from _changes_in_part(versions, was, now)
        else:
            name = next(each.name for each in (was, now) if each)
            yield Difference("part", f"part {name} {'added' if now else 'removed'}")


def _changes_in_part(versions: Versions, was: AssemblyPart, now: AssemblyPart) -> Iterator[Difference]:
    compare = partial(compare_observables, versions, "part")

    def of_those_with_it(subject: str, before: Expr, after: Expr) -> list[Difference]:
        if versions.doubt(before, after) is None:
            return []
        return compare(subject, Observable(before, was.is_there), Observable(after, now.is_there))

    name = f"part {was.name}"
    yield from compare(f"the quantity of {name}", Observable(was.quantity), Observable(now.quantity))
    if _describe_part(was) != _describe_part(now):
        yield Difference("part", f"{name}: {_describe_part(was)} → {_describe_part(now)}")
    elif was.link and now.link:
        for option in (option for option in was.link.values if option in now.link.values):
            yield from of_those_with_it(f"{option} of {name}", was.link.values[option], now.link.values[option])
    else:
        # A part without a code is identified by its label alone.
        yield from of_those_with_it(name, was.label, now.label)


def _describe_part(part: AssemblyPart) -> str:
    unit = part.quantity.kind.unit.name
    what = f"a variant of {part.link.family.id}" if part.link else "without a code"
    return f"{what}, in {unit}" if unit else what
