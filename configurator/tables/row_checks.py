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
            hint = f"It first stands in line {first_places[keys].line}. Remove one."
            yield Finding("error", "duplicate-row", f"The row for {table.describe(keys)} stands twice.", place, hint)
        else:
            first_places[keys] = place
    for at, kind in enumerate(table.keys.values()):
        if kind.sort == "number":
            yield from _overlapping_bands(table, first_places, at)
    yield from _minimum_above_maximum(table)


def _overlapping_bands(table: Table, places: dict[Keys, Place], at: int) -> Iterator[Finding]:
    """In the key at this position, among the rows that share the keys before it."""
    groups: dict[Keys, dict[Band, Keys]] = {}
    for keys in places:
        groups.setdefault(keys[:at], {}).setdefault(Band.of(keys[at]), keys)
    for rows in groups.values():
        for earlier, later in pairwise(sorted(rows)):
            if later.low <= earlier.high:
                message = f"The band for {table.describe(rows[later])} overlaps the one before."
                hint = f"Line {places[rows[earlier]].line} has {table.describe(rows[earlier])}. Both ends count."
                yield Finding("error", "overlapping-bands", message, places[rows[later]], hint)


def _minimum_above_maximum(table: Table) -> Iterator[Finding]:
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
