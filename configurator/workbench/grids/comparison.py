"""Compares two versions of a table as one grid, in which removed rows and columns keep their places."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Literal, NamedTuple

from configurator.workbench.grids.content import Content, Origins, is_same_cell, moved_positions, pair_grids
from configurator.workbench.grids.editable_table import EditableTable
from configurator.workbench.grids.jumps import Jump, find_jumps

_NO_CONTENT = Content([], [])


class Track(NamedTuple):
    """A track is a row or a column, with its positions in the old and the new table."""

    was: int | None
    now: int | None
    status: Literal["", "added", "removed", "moved"]


class CellChange(NamedTuple):
    text: str
    old: str | None = None
    """The old text is given only if it differs."""


class TableComparison:
    def __init__(self, old: EditableTable | None, new: EditableTable | None) -> None:
        """A table that is new has no old version, and one that is deleted has no new one."""
        self.old = old
        self.new = new
        self._before = old.content if old else _NO_CONTENT
        self._after = new.content if new else _NO_CONTENT
        pairing = pair_grids(self._before, self._after, old.key_columns if old else [], only_alike=True)
        self.columns = _tracks(pairing.columns, len(self._before.headings))
        self.rows = _tracks(pairing.rows, len(self._before.rows))
        self.jumps: list[Jump] = find_jumps(old, new, pairing) if old and new else []

    @property
    def table(self) -> EditableTable:
        table = self.new or self.old
        assert table
        return table

    @property
    def headings(self) -> list[CellChange]:
        return self._changes(self._before.headings, self._after.headings)

    def cells(self, row: Track) -> list[CellChange]:
        old = None if row.was is None else self._before.rows[row.was]
        return self._changes(old, None if row.now is None else self._after.rows[row.now])

    def _changes(self, old_line: Sequence[str] | None, new_line: Sequence[str] | None) -> list[CellChange]:
        changes = []
        for column in self.columns:
            old = None if old_line is None or column.was is None else old_line[column.was]
            new = None if new_line is None or column.now is None else new_line[column.now]
            if old is None or new is None or is_same_cell(old, new):
                changes.append(CellChange(new or old or ""))
            else:
                changes.append(CellChange(new, old))
        return changes

    def is_changed(self, row: Track) -> bool:
        return bool(row.status) or any(cell.old is not None for cell in self.cells(row))

    @property
    def changed_settings(self) -> dict[str, CellChange]:
        if not self.old or not self.new:
            return {title: CellChange(text) for title, text in self.table.settings.items() if text}
        old = self.old.settings
        return {title: CellChange(text, old[title]) for title, text in self.new.settings.items() if text != old[title]}

    @property
    def has_changes(self) -> bool:
        if self.changed_settings or any(column.status for column in self.columns):
            return True
        return any(heading.old is not None for heading in self.headings) or any(map(self.is_changed, self.rows))


def _tracks(origins: Origins, old_count: int) -> list[Track]:
    """A removed track comes after the nearest one before it that has stayed in its place."""
    moved = moved_positions(origins)
    now_of = {was: now for now, was in enumerate(origins)}
    removed_after: defaultdict[int | None, list[Track]] = defaultdict(list)
    anchor = None
    for was in range(old_count):
        if was not in now_of:
            removed_after[anchor].append(Track(was, None, "removed"))
        elif now_of[was] not in moved:
            anchor = now_of[was]
    tracks = removed_after[None]
    for now, origin in enumerate(origins):
        if origin is None:
            tracks.append(Track(None, now, "added"))
        else:
            tracks += [Track(origin, now, "moved" if now in moved else ""), *removed_after[now]]
    return tracks
