"""Finds the table rows that are missing for a value that the draft adds to an option.

Each look-up that reads the option is tried with every combination of the other options that it reads. Where the nearest
old value finds rows and the new value finds none, the keys of those rows serve as a template.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from math import prod
from typing import Any, NamedTuple

from configurator.authoring.checks.table_coverage import MAX_COMBINATIONS, Step, end_of, key_of
from configurator.engine import domain_of
from configurator.model import expressions as ex
from configurator.model.family import Family
from configurator.model.kinds import Kind
from configurator.model.tables import Band, Table, TableRow
from configurator.model.values import Values, is_missing, spell

MOST_NEW_VALUES = 50
"""An option with more new values is a new range, for which the old rows are no guide."""


class MissingRows(NamedTuple):
    table: Table
    value: str
    rows: list[dict[str, str]]
    """Each row maps the names of the key columns to their cells."""


class _NewValue(NamedTuple):
    option: str
    value: Any
    nearest: Any


def find_missing_rows(published: Family, draft: Family) -> Iterator[MissingRows]:
    for new in _new_values(published, draft):
        by_table: dict[Table, dict[tuple[Any, ...], None]] = {}
        for lookup in draft.lookups:
            by_table.setdefault(lookup.table, {}).update(dict.fromkeys(_missing_keys(draft, lookup, new)))
        in_words = f"{new.option} {draft.options[new.option].kind.show(new.value)}"
        for table, rows in by_table.items():
            if rows:
                yield MissingRows(table, in_words, [_as_cells(table, keys) for keys in rows])


def _new_values(published: Family, draft: Family) -> Iterator[_NewValue]:
    for name, option in draft.options.items():
        old = published.options.get(name)
        if old is None or option.is_vast or old.values == option.values:
            continue
        known = [at for at, value in enumerate(option.values) if old.lists(value)]
        added = [at for at, value in enumerate(option.values) if not old.lists(value)]
        if not known or len(added) > MOST_NEW_VALUES:
            continue
        for at in added:
            nearest = max((each for each in known if each < at), default=known[0])
            yield _NewValue(name, option.values[at], option.values[nearest])


def _missing_keys(family: Family, lookup: ex.Lookup, new: _NewValue) -> Iterator[tuple[Any, ...]]:
    steps = _steps_through(lookup, new.option)
    table = lookup.table
    root = table.as_printed().root
    for others in _other_choices(family, steps, new.option):
        choices = others | {new.option: new.value}
        keys = tuple(key_of(step, choices) for step in steps)
        model = end_of(root, steps, others | {new.option: new.nearest})
        if is_missing(model) or any(map(is_missing, keys)) or not is_missing(end_of(root, steps, choices)):
            continue
        rows = [model.keys] if isinstance(model, TableRow) else model.rows
        yield from (keys + tuple(row[len(keys) : len(table.keys)]) for row in rows)


def _steps_through(lookup: ex.Lookup, option: str) -> Sequence[Step]:
    """Returns the look-up's steps up to the last that reads the option, or none if one of them interpolates."""
    reading = [at for at, step in enumerate(lookup.steps) if option in step.key.reads]
    steps = lookup.steps[: reading[-1] + 1] if reading else []
    return [] if any(isinstance(step, ex.ByNumber) and step.in_between for step in steps) else steps


def _other_choices(family: Family, steps: Sequence[Step], option: str) -> list[Values]:
    names = sorted({name for step in steps for name in step.key.reads} - {option})
    if not steps or not all(name in family.options and family.options[name].form == "listed" for name in names):
        return []
    domains = [domain_of(family.options[name]) for name in names]
    if prod(map(len, domains)) > MAX_COMBINATIONS:
        return []
    return [dict(zip(names, values, strict=True)) for values in product(*domains)]


def _as_cells(table: Table, keys: Sequence[Any]) -> dict[str, str]:
    return {name: _as_cell(kind, key) for (name, kind), key in zip(table.keys.items(), keys, strict=True)}


def _as_cell(kind: Kind, key: Any) -> str:
    if isinstance(key, Band):
        return f"{_as_cell(kind, key.low)} to {_as_cell(kind, key.high)}"
    return key if isinstance(key, str) else spell(kind.unit.amount(key))
