"""A table's cells as text, and the matching of an edited grid with the old one.

The browser sends the whole grid, but only changed cells may be rewritten. Greedy passes pair columns by heading, and
rows by all their cells and then by their keys. One that is left over takes the old position after its predecessor's.
"""

from collections import defaultdict, deque
from collections.abc import Hashable, Sequence
from typing import NamedTuple

Origins = Sequence[int | None]
"""Holds the old position of each row or column, or `None` for a new one."""


class Content(NamedTuple):
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]

    @property
    def lines(self) -> list[list[str]]:
        return [list(line) for line in [self.headings, *self.rows]]


class Pairing(NamedTuple):
    columns: Origins
    rows: Origins

    def old_cell(self, old: Content, row: int, column: int) -> str | None:
        old_row, old_column = self.rows[row], self.columns[column]
        return None if old_row is None or old_column is None else old.rows[old_row][old_column]


def pair_grids(old: Content, new: Content, key_columns: Sequence[int]) -> Pairing:
    columns = _Matcher(len(old.headings), len(new.headings))
    columns.match(old.headings, new.headings)
    columns.match_neighbours()
    shared = {was: now for now, was in enumerate(columns.origins) if was is not None}
    shared_keys = {was: now for was, now in shared.items() if was in key_columns}
    rows = _Matcher(len(old.rows), len(new.rows))
    for compared in filter(None, (shared, shared_keys)):
        rows.match(_cells_in(old, list(compared)), _cells_in(new, list(compared.values())))
    rows.match_neighbours()
    return Pairing(columns.origins, rows.origins)


def _cells_in(content: Content, columns: Sequence[int]) -> list[tuple[str, ...]]:
    return [tuple(row[at] for at in columns) for row in content.rows]


class _Matcher:
    def __init__(self, old_count: int, new_count: int) -> None:
        self.origins: list[int | None] = [None] * new_count
        self._free = set(range(old_count))

    def match(self, old: Sequence[Hashable], new: Sequence[Hashable]) -> None:
        waiting: defaultdict[Hashable, deque[int]] = defaultdict(deque)
        for was in sorted(self._free):
            waiting[old[was]].append(was)
        for now, item in enumerate(new):
            if self.origins[now] is None and waiting[item]:
                self._join(waiting[item].popleft(), now)

    def match_neighbours(self) -> None:
        for now, origin in enumerate(self.origins):
            before = self.origins[now - 1] if now else -1
            if origin is None and before is not None and before + 1 in self._free:
                self._join(before + 1, now)

    def _join(self, was: int, now: int) -> None:
        self.origins[now] = was
        self._free.remove(was)
