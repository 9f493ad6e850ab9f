"""Finds the past orders that an edit breaks, and those that keep their verdict but no longer mean what they did."""

from collections.abc import Iterator
from functools import cache, lru_cache

from configurator.authoring.diff.alignment import Alignment
from configurator.authoring.diff.meanings import has_another_label, in_words, means_another, standard_of
from configurator.authoring.diff.observables import of_fact
from configurator.library import FamilyRuntime, Library
from configurator.model.contents import Contents
from configurator.model.evaluate import evaluate
from configurator.model.options import Option
from configurator.model.values import ABSENT, is_missing
from configurator.orders.lists.order_list import OrderList
from configurator.orders.validate import validate
from configurator.orders.verdicts import Judged, read_and_judge
from configurator.parts.bom import lines_of
from configurator.results import ORDERABLE, BrokenOrder, ChangedOrder

_CODES_REMEMBERED = 10_000

Pairs = list[tuple[Option, Option]]


def order_changes(orders: OrderList, old: Library, new: Library) -> Iterator[BrokenOrder | ChangedOrder]:
    """`orders` is read with the old rules."""
    options_of = cache(_options_of_both)

    @lru_cache(_CODES_REMEMBERED)
    def changes_of(text: str) -> tuple[str, ...]:
        before, after = read_and_judge(old, text), read_and_judge(new, text)
        if not before.runtime or not after.runtime or before.runtime.fingerprint == after.runtime.fingerprint:
            return ()
        return tuple(_changes(before, after, options_of(before.runtime, after.runtime)))

    for row in orders.rows(suggest=False):
        before = row.verdict
        if not before or before.status not in ORDERABLE:
            continue
        status = validate(new, before.input, suggest=False).status
        if status not in ("valid", before.status):
            yield BrokenOrder(row.number, before.status, validate(new, before.input))
        if status in ORDERABLE and (changes := changes_of(before.input)):
            yield ChangedOrder(row.number, before.code or before.input, changes)


def _options_of_both(old: FamilyRuntime, new: FamilyRuntime) -> Pairs:
    return Alignment(old, new, Contents()).options


def _changes(before: Judged, after: Judged, options: Pairs) -> Iterator[str]:
    assert before.runtime
    assert after.runtime
    old, new = before.runtime.family, after.runtime.family
    if old.id != new.id:
        yield f"family: {old.id} → {new.id}"
        return
    if before.verdict.code != after.verdict.code:
        yield f"code: {before.verdict.code} → {after.verdict.code}"
    for was, now in options:
        if has_another_label(options, was, now):
            yield f"{was.label} → {now.label}"
        first, second = _value_of(before, was), _value_of(after, now)
        if _is_another(was, first, now, second):
            yield f"{was.name}: {_shown(was, first)} → {_shown(now, second)}"
    for name in (name for name in old.facts if name in new.facts):
        figures = [_figure(judged, name) for judged in (before, after)]
        if figures[0] != figures[1]:
            yield f"{name}: {figures[0]} → {figures[1]}"
    yield from _part_changes(before, after)


def _part_changes(before: Judged, after: Judged) -> Iterator[str]:
    was, now = _parts(before), _parts(after)
    for part in {**was, **now}:
        if was.get(part) != now.get(part):
            yield f"part {part}: {' + '.join(was.get(part, ['none']))} → {' + '.join(now.get(part, ['none']))}"


def _parts(judged: Judged) -> dict[str, list[str]]:
    """The quantities, by code or label."""
    assert judged.runtime
    found: dict[str, list[str]] = {}
    for line in lines_of(judged.runtime, judged.values, levels=None):
        quantity = "not known" if line.quantity is None else line.unit.show(line.quantity)
        found.setdefault(line.shown.code or line.shown.label, []).append(quantity)
    return found


def _value_of(judged: Judged, option: Option) -> object:
    """A special that is not asked for has its standard."""
    assert judged.runtime
    value = judged.values[option.name]
    if value is ABSENT and option.form == "special":
        return evaluate(standard_of(judged.runtime.family, option).value, judged.values)
    return value


def _is_another(was: Option, old: object, now: Option, new: object) -> bool:
    if is_missing(old) or is_missing(new):
        return was.form == "special" and is_missing(old) != is_missing(new)
    if was.kind.sort != now.kind.sort:
        return was.spell(old) != now.spell(new)
    return means_another(was, old, now, new)


def _shown(option: Option, value: object) -> str:
    return "none" if is_missing(value) else in_words(option, value)


def _figure(judged: Judged, name: str) -> str:
    """Nothing for one that needs a job."""
    assert judged.runtime
    shown = of_fact(judged.runtime.family.facts[name])
    return shown.at(judged.values) if shown.formula.reads <= judged.values.keys() else ""
