"""Finds the past orders that an edit breaks, and those that keep their verdict but no longer mean what they did."""

from collections.abc import Callable, Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from configurator.authoring.diff.cell_spellings import SpellingBlindNumbering
from configurator.authoring.diff.meanings import (
    describe_value,
    has_other_meaning,
    has_swapped_label,
    standard_observable,
)
from configurator.authoring.diff.observables import fact_observable
from configurator.authoring.diff.text_figures import FigurePair, edited_texts, figure_pairs
from configurator.authoring.diff.versions import Versions, differ_for
from configurator.library import FamilyRuntime, Library
from configurator.model.evaluate import evaluate
from configurator.model.options import Option
from configurator.model.values import ABSENT, Values, is_missing
from configurator.orders.lists.order_list import OrderList
from configurator.orders.validate import validate
from configurator.orders.verdicts import Judged, read_and_judge
from configurator.parts.bom import ExactBomLine, explode_bom
from configurator.results import ORDERABLE, BrokenOrder, ChangedOrder

_CODES_CACHED = 10_000


class _FamilyPairs(NamedTuple):
    options: list[tuple[Option, Option]]
    figures: list[FigurePair]
    """These figures in texts may differ."""
    label_figures: list[FigurePair]


_Compare = Callable[[FamilyRuntime, FamilyRuntime], _FamilyPairs]


def order_changes(orders: OrderList, old: Library, new: Library) -> Iterator[BrokenOrder | ChangedOrder]:
    """`orders` must have been read with the old rules."""
    compare = cache(_compare_families)

    @lru_cache(_CODES_CACHED)
    def label_changes_of(code: str) -> list[str]:
        before, after = read_and_judge(old, code), read_and_judge(new, code)
        if not before.runtime or not after.runtime or before.runtime.family.id != after.runtime.family.id:
            return []
        figures = compare(before.runtime, after.runtime).label_figures
        return [f"{code}, {line}" for line in _figure_changes(figures, before.values, after.values)]

    @lru_cache(_CODES_CACHED)
    def changes_of(text: str) -> tuple[str, ...]:
        before, after = read_and_judge(old, text), read_and_judge(new, text)
        if not before.runtime or not after.runtime or before.runtime.fingerprint == after.runtime.fingerprint:
            return ()
        changes = list(_changes_in_order(before, after, compare))
        # The labels of a part's own parts are in the order's parts list too.
        codes = [[line.shown.code for line in _parts_list(judged)] for judged in (before, after)]
        changes += [each for code in codes[0] if code and code in codes[1] for each in label_changes_of(code)]
        return tuple(dict.fromkeys(changes))

    for row in orders.rows(suggest=False):
        before = row.verdict
        if not before or before.status not in ORDERABLE:
            continue
        status = validate(new, before.input, suggest=False).status
        if status not in ("valid", before.status):
            yield BrokenOrder(row.number, before.status, validate(new, before.input))
        if status in ORDERABLE and (changes := changes_of(before.input)):
            yield ChangedOrder(row.number, before.code or before.input, changes)


def _compare_families(old: FamilyRuntime, new: FamilyRuntime) -> _FamilyPairs:
    versions = Versions(old, new, SpellingBlindNumbering(), synonyms=())
    shown = [texts for texts in edited_texts(versions) if not texts.is_refusal]
    found = [(texts.kind, pair) for texts in shown for pair in figure_pairs(versions, texts)]
    return _FamilyPairs(versions.options, [pair for _, pair in found], [pair for kind, pair in found if kind == "part"])


def _changes_in_order(before: Judged, after: Judged, compare: _Compare) -> Iterator[str]:
    assert before.runtime
    assert after.runtime
    old, new = before.runtime.family, after.runtime.family
    if old.id != new.id:
        yield f"family: {old.id} → {new.id}"
        return
    if before.verdict.code != after.verdict.code:
        yield f"code: {before.verdict.code} → {after.verdict.code}"
    elif before.verdict.article != after.verdict.article:
        yield f"article number: {before.verdict.article or 'none'} → {after.verdict.article or 'none'}"
    options, figures_in_texts, _ = compare(before.runtime, after.runtime)
    for was, now in options:
        if has_swapped_label(options, was, now):
            yield f"{was.label} → {now.label}"
        first, second = _value_of(before, was), _value_of(after, now)
        if _value_differs(was, first, now, second):
            yield f"{was.name}: {_describe_or_none(was, first)} → {_describe_or_none(now, second)}"
    for name in (name for name in old.facts if name in new.facts):
        figures = [_figure_text(judged, name) for judged in (before, after)]
        if figures[0] != figures[1]:
            yield f"{name}: {figures[0]} → {figures[1]}"
    yield from _figure_changes(figures_in_texts, before.values, after.values)
    yield from _part_changes(before, after)


def _figure_changes(figures: list[FigurePair], old: Values, new: Values) -> Iterator[str]:
    """Leaves out the figures that need a job."""
    for subject, was, now in figures:
        needs_no_job = was.formula.reads <= old.keys() and now.formula.reads <= new.keys()
        if needs_no_job and differ_for(old, new, was.formula, now.formula):
            yield f"{subject}: {was.at(old)} → {now.at(new)}"


def _part_changes(before: Judged, after: Judged) -> Iterator[str]:
    was, now = _part_quantities(before), _part_quantities(after)
    for part in {**was, **now}:
        if was.get(part) != now.get(part):
            yield f"part {part}: {' + '.join(was.get(part, ['none']))} → {' + '.join(now.get(part, ['none']))}"


def _parts_list(judged: Judged) -> Iterator[ExactBomLine]:
    assert judged.runtime
    return explode_bom(judged.runtime, judged.values, levels=None)


def _part_quantities(judged: Judged) -> dict[str, list[str]]:
    """Maps each part's code, or else its label, to its quantities."""
    found: dict[str, list[str]] = {}
    for line in _parts_list(judged):
        quantity = "not known" if line.quantity is None else line.unit.show(line.quantity)
        found.setdefault(line.shown.code or line.shown.label, []).append(quantity)
    return found


def _value_of(judged: Judged, option: Option) -> object:
    """Returns the option's value. A special that is not asked for has its standard value."""
    assert judged.runtime
    value = judged.values[option.name]
    if value is ABSENT and option.form == "special":
        return evaluate(standard_observable(judged.runtime.family, option).value, judged.values)
    return value


def _value_differs(was: Option, old: object, now: Option, new: object) -> bool:
    if is_missing(old) or is_missing(new):
        return was.form == "special" and is_missing(old) != is_missing(new)
    if was.kind.sort != now.kind.sort:
        return was.spell(old) != now.spell(new)
    return has_other_meaning(was, old, now, new)


def _describe_or_none(option: Option, value: object) -> str:
    return "none" if is_missing(value) else describe_value(option, value)


def _figure_text(judged: Judged, name: str) -> str:
    """Returns the fact as it is shown, or an empty text if it needs a job."""
    assert judged.runtime
    shown = fact_observable(judged.runtime.family.facts[name])
    return shown.at(judged.values) if shown.formula.reads <= judged.values.keys() else ""
