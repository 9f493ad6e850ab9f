"""Reports which rows and cells of a family's tables an edit changes."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import replace
from typing import Any

from configurator.model.family import Family
from configurator.model.tables import Table

_MAX_LINES_PER_TABLE = 20

Rows = dict[tuple[Any, ...], dict[str, Any]]
WordPairs = Container[tuple[str, str]]
"""Each pair holds an old and a new word that stand for the same value of an option."""


def table_changes(old: Family, new: Family, synonyms: WordPairs) -> Iterator[str]:
    for name, table in new.tables.items():
        if name in old.tables:
            changes = list(cell_changes(old.tables[name], table, synonyms))
            yield from (f"table {name}, {change}" for change in changes[:_MAX_LINES_PER_TABLE])
            if len(changes) > _MAX_LINES_PER_TABLE:
                yield f"table {name}: {len(changes) - _MAX_LINES_PER_TABLE} more changes"


def renamed_words(old: Table, new: Table, synonyms: WordPairs) -> dict[str, dict[str, str]]:
    """Maps each key and column to its words that have given way to a synonym."""
    new_kinds = {**new.keys, **new.columns}
    found = {}
    for name, kind in {**old.keys, **old.columns}.items():
        before, after = kind.choices or {}, new_kinds.get(name, kind).choices or {}
        gone, come = [word for word in before if word not in after], [word for word in after if word not in before]
        found[name] = {was: now for was in gone for now in come if (was, now) in synonyms}
    return found


def _with_new_keys(old: Table, new: Table, synonyms: WordPairs) -> Table:
    words = list(renamed_words(old, new, synonyms).values())[: len(old.keys)]
    # Two rows must not become one.
    if not any(words) or any(len(set(each.values())) < len(each) for each in words):
        return old
    rows = [(*map(dict.get, words, row, row), *row[len(words) :]) for row in old.rows]
    return replace(old, rows=rows)


def cell_changes(old: Table, new: Table, synonyms: WordPairs) -> Iterator[str]:
    old = _with_new_keys(old, new, synonyms)
    # Keys that only stand in another order are the same keys.
    old_layout = new if old.keys.keys() == new.keys.keys() else old
    before, after = _rows_by_key(old, list(old_layout.keys)), _rows_by_key(new, list(new.keys))
    for keys in before:
        if keys not in after:
            yield f"{old_layout.describe(keys)}: row removed"
    columns = _same_columns(old, new)
    for keys, cells in after.items():
        if keys not in before:
            yield f"{new.describe(keys)}: row added"
            continue
        for old_name, name in columns:
            was, now = before[keys][old_name], cells[name]
            if was != now and not (isinstance(was, str) and (was, now) in synonyms):
                yield f"{new.describe(keys)}: {name} {_cell_text(old, old_name, was)} → {_cell_text(new, name, now)}"


def _rows_by_key(table: Table, key_order: Sequence[str]) -> Rows:
    positions = [list(table.keys).index(key) for key in key_order]
    width = len(positions)
    return {
        tuple([row[at] for at in positions]): dict(zip(table.columns, row[width:], strict=True)) for row in table.rows
    }


def _same_columns(old: Table, new: Table) -> list[tuple[str, str]]:
    """Pairs the old and new name of each column. The only column of a table is the same one under any name."""
    if len(old.columns) == len(new.columns) == 1:
        return list(zip(old.columns, new.columns, strict=True))
    return [(name, name) for name in new.columns if name in old.columns]


def _cell_text(table: Table, column: str, cell: Any) -> str:
    return "no figure" if cell is None else table.columns[column].show(cell)
