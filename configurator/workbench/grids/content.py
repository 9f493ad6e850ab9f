"""A table's cells as text, and the matching of an edited grid with the old one.

The browser sends the whole grid, but only changed cells may be rewritten. Greedy passes pair columns by heading, and
rows by all their cells and then by their keys. One that is left over takes the old position after its predecessor's.
"""

from bisect import bisect
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

from configurator.tables.cells import DASHES
from configurator.tables.dated_rows import is_date_heading
from configurator.tables.headings import name_in

Origins = Sequence[int | None]
"""Holds the old position of each row or column, or `None` for a new one."""


class Content(NamedTuple):
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]

    @property
    def lines(self) -> list[list[str]]:
        return [list(line) for line in [self.headings, *self.rows]]

    @property
    def date_columns(self) -> list[int]:
        return [at for at, heading in enumerate(self.headings) if is_date_heading(heading)]

    def column(self, at: int) -> list[str]:
        return [row[at] for row in self.rows]


def is_empty(cell: str) -> bool:
    return cell.strip() in DASHES


def is_same_cell(one: str, other: str) -> bool:
    return one == other or _words_by_line(one) == _words_by_line(other) or (is_empty(one) and is_empty(other))


def _words_by_line(cell: str) -> list[list[str]]:
    return [line.split() for line in cell.strip().splitlines()]


class Pairing(NamedTuple):
    columns: Origins
    rows: Origins

    def old_cell(self, old: Content, row: int, column: int) -> str | None:
        old_row, old_column = self.rows[row], self.columns[column]
        return None if old_row is None or old_column is None else old.rows[old_row][old_column]


def pair_grids(old: Content, new: Content, key_columns: Sequence[int], only_alike: bool = False) -> Pairing:
    """With `only_alike`, a row or column that merely took another's place counts as new."""
    columns = _Matcher(len(old.headings), len(new.headings))
    columns.match(old.headings, new.headings)
    if only_alike:
        columns.match(list(map(name_in, old.headings)), list(map(name_in, new.headings)))
    columns.match_neighbours(lambda was, now: not only_alike or _are_alike(old.column(was), new.column(now)))
    shared = {was: now for now, was in enumerate(columns.origins) if was is not None}
    keys = [was for was in shared if was in key_columns]
    dates = [was for was in old.date_columns if was in shared]
    # Dated rows share their keys, and are told apart by either of their days.
    dated = [[was for was in shared if was not in dates[1:]], *([*keys, date] for date in dates)] if dates else []
    passes = [list(shared), *dated, keys]
    rows = _Matcher(len(old.rows), len(new.rows))
    for compared in filter(None, passes):
        rows.match(_cells_in(old, compared), _cells_in(new, [shared[was] for was in compared]))
    rows.match_neighbours(lambda was, now: not only_alike or _are_alike(old.rows[was], new.rows[now]))
    return Pairing(columns.origins, rows.origins)


def _are_alike(old: Sequence[str], new: Sequence[str]) -> bool:
    """Tells whether at least half of the filled cells are still there."""
    filled = Counter(cell for cell in old if not is_empty(cell))
    return (filled & Counter(new)).total() * 2 >= filled.total()


def moved_positions(origins: Origins) -> set[int]:
    """Returns the fewest new positions that explain the new order: those outside a longest increasing subsequence."""
    tails: list[int] = []
    tail_positions: list[int] = []
    previous: dict[int, int | None] = {}
    for now, was in enumerate(origins):
        if was is not None:
            length = bisect(tails, was)
            previous[now] = tail_positions[length - 1] if length else None
            tails[length : length + 1], tail_positions[length : length + 1] = [was], [now]
    moved = set(previous)
    staying = tail_positions[-1] if tail_positions else None
    while staying is not None:
        moved.remove(staying)
        staying = previous[staying]
    return moved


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

    def match_neighbours(self, may_pair: Callable[[int, int], bool]) -> None:
        for now, origin in enumerate(self.origins):
            before = self.origins[now - 1] if now else -1
            if origin is None and before is not None and before + 1 in self._free and may_pair(before + 1, now):
                self._join(before + 1, now)

    def _join(self, was: int, now: int) -> None:
        self.origins[now] = was
        self._free.remove(was)
