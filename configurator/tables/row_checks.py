"""Finds the mistakes that show only in a whole row, or between rows."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from configurator.errors import Finding, Place
from configurator.model.tables import Band, Table

Keys = tuple[Any, ...]


def row_findings(table: Table) -> Iterator[Finding]:
    width = len(table.keys)
    first_places: dict[Keys, Place] = {}
    for row, place in zip(table.rows, table.lines, strict=True):
        keys = row[:width]
        if keys in first_places:
            message = f"The row for {table.describe(keys)} stands twice."
            hint = f"It first stands in line {first_places[keys].line}. Remove one."
            # In a table of keys alone, a duplicate cannot contradict the first row.
            yield Finding("error" if table.columns else "warning", "duplicate-row", message, place, hint)
        else:
            first_places[keys] = place
    for at, kind in enumerate(table.keys.values()):
        if kind.sort == "number":
            yield from band_findings(table, at)
    yield from _min_max_findings(table)


def band_findings(table: Table, at: int) -> Iterator[Finding]:
    """Finds duplicate, reversed and overlapping bands in the key `at`, among rows that share the keys before it."""
    places: dict[Keys, Place] = {}
    for row, place in zip(table.rows, table.lines, strict=True):
        places.setdefault(row[: len(table.keys)], place)
    groups: dict[Keys, dict[Band, Keys]] = {}
    for keys in places:
        band = Band.of(keys[at])
        if band is None:
            continue
        first = groups.setdefault(keys[:at], {}).setdefault(band, keys)
        if first[at] != keys[at]:
            yield duplicate_spelling(list(table.keys)[at], first[at], keys[at], places[first], places[keys])
        elif band.low > band.high:
            message = f"The band {keys[at]} starts above its end."
            yield Finding("error", "min-above-max", message, places[keys], "Write the lower number first.")
    for rows in groups.values():
        for earlier, later in pairwise(sorted(rows)):
            if later.low <= earlier.high:
                message = f"The band for {table.describe(rows[later])} overlaps the one before."
                hint = f"Line {places[rows[earlier]].line} has {table.describe(rows[earlier])}. Both ends count."
                yield Finding("error", "overlapping-bands", message, places[rows[later]], hint)


def duplicate_spelling(column: str, first: str, second: str, first_place: Place, place: Place) -> Finding:
    message = f"{second} and {first} are the same {column}, so only one of them would be read."
    hint = f"Line {first_place.line} has {first}. Use one spelling, and give each key once."
    return Finding("error", "duplicate-key", message, place, hint)


def _min_max_findings(table: Table) -> Iterator[Finding]:
    """Compares columns whose names differ only in the words min and max."""
    kinds = {**table.keys, **table.columns}
    positions = {name: at for at, (name, kind) in enumerate(kinds.items()) if kind.sort == "number"}
    for minimum in positions:
        maximum = re.sub(r"(?<![^_])min(?![^_])", "max", minimum)
        if maximum == minimum or maximum not in positions:
            continue
        for row, place in zip(table.rows, table.lines, strict=True):
            low, high = row[positions[minimum]], row[positions[maximum]]
            if _is_number(low) and _is_number(high) and low > high:
                message = f"{minimum} {kinds[minimum].show(low)} is above {maximum} {kinds[maximum].show(high)}."
                yield Finding("error", "min-above-max", message, place, "Are the two swapped, or a column shifted?")


def _is_number(cell: Any) -> bool:
    return cell is not None and not isinstance(cell, Band)
