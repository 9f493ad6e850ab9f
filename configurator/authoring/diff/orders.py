"""Finds the past orders that an edit breaks, and those that keep their verdict but no longer mean what they did."""

from collections.abc import Iterator
from functools import cache, lru_cache

from configurator.authoring.diff.alignment import Alignment
from configurator.authoring.diff.meanings import (
    describe_value,
    has_other_meaning,
    has_swapped_label,
    standard_observable,
)
from configurator.authoring.diff.observables import fact_observable
from configurator.library import Library
from configurator.model.evaluate import evaluate
from configurator.model.options import Option
from configurator.model.value_numbering import ValueNumbering
from configurator.model.values import ABSENT, is_missing
from configurator.orders.lists.order_list import OrderList
from configurator.orders.validate import validate
from configurator.orders.verdicts import Judged, read_and_judge
from configurator.parts.bom import explode_bom
from configurator.results import ORDERABLE, BrokenOrder, ChangedOrder

_CODES_CACHED = 10_000


def order_changes(orders: OrderList, old: Library, new: Library) -> Iterator[BrokenOrder | ChangedOrder]:
    """`orders` must have been read with the old rules."""
    options_of = cache(lambda was, now: Alignment(was, now, ValueNumbering()).options)

    @lru_cache(_CODES_CACHED)
    def changes_of(text: str) -> tuple[str, ...]:
        before, after = read_and_judge(old, text), read_and_judge(new, text)
        if not before.runtime or not after.runtime or before.runtime.fingerprint == after.runtime.fingerprint:
            return ()
        return tuple(_changes_in_order(before, after, options_of(before.runtime, after.runtime)))

    for row in orders.rows(suggest=False):
        before = row.verdict
        if not before or before.status not in ORDERABLE:
            continue
        status = validate(new, before.input, suggest=False).status
        if status not in ("valid", before.status):
            yield BrokenOrder(row.number, before.status, validate(new, before.input))
        if status in ORDERABLE and (changes := changes_of(before.input)):
            yield ChangedOrder(row.number, before.code or before.input, changes)


def _changes_in_order(before: Judged, after: Judged, options: list[tuple[Option, Option]]) -> Iterator[str]:
    assert before.runtime
    assert after.runtime
    old, new = before.runtime.family, after.runtime.family
    if old.id != new.id:
        yield f"family: {old.id} → {new.id}"
        return
    if before.verdict.code != after.verdict.code:
        yield f"code: {before.verdict.code} → {after.verdict.code}"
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
    yield from _part_changes(before, after)


def _part_changes(before: Judged, after: Judged) -> Iterator[str]:
    was, now = _part_quantities(before), _part_quantities(after)
    for part in {**was, **now}:
        if was.get(part) != now.get(part):
            yield f"part {part}: {' + '.join(was.get(part, ['none']))} → {' + '.join(now.get(part, ['none']))}"


def _part_quantities(judged: Judged) -> dict[str, list[str]]:
    """Maps each part's code, or else its label, to its quantities."""
    assert judged.runtime
    found: dict[str, list[str]] = {}
    for line in explode_bom(judged.runtime, judged.values, levels=None):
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
