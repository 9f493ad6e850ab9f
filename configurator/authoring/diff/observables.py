"""Compares one thing that a customer sees of a variant, and says for how many it changes, and by how much."""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from heapq import nlargest
from typing import Any, NamedTuple

from configurator.authoring.diff.counterexamples import Observation, Observer, find_counterexample
from configurator.authoring.diff.versions import UNSEEN, CommonVariant, Versions, WhereShown
from configurator.engine import Differences, ValueChange
from configurator.errors import TooEntangledError
from configurator.model import expressions as ex
from configurator.model.evaluate import evaluate
from configurator.model.expressions import ALWAYS, Expr
from configurator.model.kinds import TEXT, TRUTH, Kind
from configurator.model.sizing import Fact
from configurator.model.values import NO_FIGURE, Values, is_missing
from configurator.results import Difference, DifferenceKind

_LARGEST_SHOWN = 3
_HIDDEN = "\0"
"""This stands for a figure that a data sheet leaves out, which differs from showing that there is none."""


class Observable(NamedTuple):
    """An observable is something that a customer sees of a variant, such as a figure or whether a note is shown."""

    value: Expr
    guard: Expr = ALWAYS
    words: tuple[str, str] = ("no", "yes")
    """These are the words for false and for true, if the value is a condition."""
    is_in_text: bool = False
    """A figure in a text is compared only where both versions show it, since the guard has a line of its own."""
    compared_as: Callable[[Any], Any] | None = None
    """This reduces the value to what matters of it."""

    @property
    def formula(self) -> Expr:
        return self._guarded(ex.Call(TEXT, self.compared_as, (self.value,)) if self.compared_as else self.value)

    def _guarded(self, value: Expr) -> Expr:
        if self.guard is ALWAYS and not self.is_in_text:
            return value
        node, instead = (WhereShown, UNSEEN) if self.is_in_text else (ex.If, _HIDDEN)
        return node(value.kind, ex.Applies(TRUTH, self.guard), value, ex.Constant(value.kind, instead))

    @property
    def observer(self) -> Observer:
        return Observer([self.formula], lambda values, _: Observation(self.at(values)))

    def at(self, values: Values) -> str:
        value = evaluate(self._guarded(self.value), values)
        if value == UNSEEN:
            return UNSEEN
        if value == _HIDDEN:
            return "not shown"
        if is_missing(value):
            return "no figure" if value.cells else "none"
        return self.words[value] if isinstance(value, bool) else self.value.kind.show(value)


def fact_observable(fact: Fact) -> Observable:
    return Observable(fact.value, fact.guard or ALWAYS)


def condition_observable(condition: Expr, words: tuple[str, str] = ("not shown", "shown")) -> Observable:
    return Observable(ex.Applies(TRUTH, condition), words=words)


def compare_observables(
    versions: Versions, kind: DifferenceKind, subject: str, was: Observable, now: Observable
) -> list[Difference]:
    """Returns at most one difference: with a count if possible, else with an example, else as unproved."""
    doubt = versions.doubt(was.formula, now.formula)
    if doubt is None:
        return []
    unproved = versions.report_unproved(subject, [was.formula], [now.formula])
    if versions.reads_inputs(was.formula, now.formula):
        return find_counterexample(versions, subject, was.observer, now.observer, doubt) or unproved
    if doubt.example is None:
        return unproved
    with suppress(TooEntangledError):
        if counted := _count_changes(versions, kind, subject, was, now):
            return [counted]
    example = doubt.example
    return [Difference(kind, f"{subject}: {_describe_change(was, now, example)} for {example.code}", example.code)]


def is_reported_as_fact(versions: Versions, was: Expr, now: Expr) -> bool:
    """Tells whether both formulas name the same fact, whose change already has a line of its own."""
    if not (isinstance(was, ex.Named) and isinstance(now, ex.Named) and was.name == now.name):
        return False
    before, after = versions.ours.facts.get(was.name), versions.theirs.facts.get(was.name)
    return bool(before and after and versions.doubt(fact_observable(before).formula, fact_observable(after).formula))


def _describe_change(was: Observable, now: Observable, example: CommonVariant) -> str:
    return f"{was.at(example.ours)} → {now.at(example.theirs)}"


def _count_changes(
    versions: Versions, kind: DifferenceKind, subject: str, was: Observable, now: Observable
) -> Difference | None:
    """Counts the variants that change among those valid in both versions, and shows the largest changes."""
    found = versions.differences(versions.listed, was.formula, now.formula, on_request=False)
    if not found.steps:
        return None
    largest = nlargest(_LARGEST_SHOWN, found.steps, key=_size_of_change)
    examples = [versions.example_of(step, versions.listed, on_request=False) for step in largest]
    changes = "; ".join(f"{_describe_change(was, now, example)} for {example.code}" for example in examples)
    count = found.variants() if versions.listed.has_each_variant_once else None
    return Difference(kind, f"{subject}{_heading(was.formula.kind, found)}: {changes}", examples[0].code, count)


def _heading(kind: Kind, found: Differences) -> str:
    if found.are_all and len(found.steps) <= _LARGEST_SHOWN:
        return ""
    return ", the largest changes" if found.are_all and kind.sort == "number" else ", for example"


def _size_of_change(step: ValueChange) -> tuple[float, float]:
    """Ranks a change by its relative size, then by its amount. To gain or lose a figure ranks above all."""
    old, new, _ = step
    if not all(isinstance(each, int | Fraction) for each in (old, new)):
        return 2, new is NO_FIGURE
    return float(abs(new - old) / max(abs(old), abs(new))), float(abs(new - old))
