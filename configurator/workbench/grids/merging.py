"""The three-way merge of two edits of one grid, cell by cell.

Each side's rows and columns are paired with those of the common base, which gives them identities. A cell takes the
text of the side that changed it. It is a clash if both changed it, or if one deleted what the other changed.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from configurator.workbench.grids.content import Content, Origins, is_same_cell, moved_positions, pair_grids
from configurator.workbench.three_way_merge import Clash, Referee

_HEADER = "header"

Identity = Hashable
"""A row or column of the base is known by its position there, and a new one by its keys or its heading."""


class _Version:
    """One version of the grid, whose cells are found by the identities of their row and column."""

    def __init__(self, content: Content, base: Content, key_columns: Sequence[int]) -> None:
        pairing = pair_grids(base, content, key_columns, only_alike=True)
        naming = _naming_columns(base, key_columns)
        names = [at for at, was in enumerate(pairing.columns) if was in naming or at in content.date_columns]
        self.columns = _identities(pairing.columns, content.headings)
        self.rows = _identities(pairing.rows, [tuple(row[at].strip() for at in names) for row in content.rows])
        self.has_moved_columns = bool(moved_positions(pairing.columns))
        self.has_moved_rows = bool(moved_positions(pairing.rows))
        self._lines = {_HEADER: content.headings, **{row: content.rows[at] for row, at in self.rows.items()}}

    def cell(self, row: Identity, column: Identity) -> str | None:
        return self._lines[row][self.columns[column]] if row in self._lines and column in self.columns else None


def _naming_columns(base: Content, key_columns: Sequence[int]) -> Sequence[int]:
    """Where keys repeat, as in a list of allowed pairs, only the whole row tells one from another."""
    columns = [*key_columns, *base.date_columns]
    are_unique = len({tuple(row[at] for at in columns) for row in base.rows}) == len(base.rows)
    return columns if are_unique and key_columns else range(len(base.headings))


def _identities(origins: Origins, names: Sequence[Hashable]) -> dict[Identity, int]:
    """Maps each identity to its position. What both sides have added under one name is the same thing."""
    seen: Counter[Hashable] = Counter()
    positions: dict[Identity, int] = {}
    for at, (was, name) in enumerate(zip(origins, names, strict=True)):
        seen[name] += was is None
        positions[(name, seen[name]) if was is None else was] = at
    return positions


class MergedGrid(NamedTuple):
    content: Content
    my_rows: Origins
    """These are the positions that the rows and columns have in my version."""
    my_columns: Origins


def merge_grids(base: Content, mine: Content, theirs: Content, keys: Sequence[int], referee: Referee) -> MergedGrid:
    """`keys` are the positions of the key columns in the base."""
    return _GridMerge(*(_Version(each, base, keys) for each in (base, mine, theirs)), keys=keys, referee=referee).run()


class _GridMerge:
    def __init__(self, base: _Version, mine: _Version, theirs: _Version, *, keys: Sequence[int], referee: Referee):
        self._base = base
        self._mine = mine
        self._theirs = theirs
        self._keys = keys
        self._referee = referee

    def run(self) -> MergedGrid:
        mine, theirs = self._mine, self._theirs
        columns = _interleave(mine.columns, theirs.columns, mine.has_moved_columns)
        rows = _interleave(mine.rows, theirs.rows, mine.has_moved_rows)
        columns = list(filter(self._keeps_column, columns))
        rows = list(filter(self._keeps_row, rows))
        headings, *cells = [[self._cell(row, column) for column in columns] for row in [_HEADER, *rows]]
        return MergedGrid(
            Content(headings, cells), list(map(mine.rows.get, rows)), list(map(mine.columns.get, columns))
        )

    def _keeps_column(self, column: Identity) -> bool:
        if column not in self._base.columns or (column in self._mine.columns and column in self._theirs.columns):
            return True
        keeper = self._mine if column in self._mine.columns else self._theirs
        cells = [(row, column) for row in [_HEADER, *keeper.rows]]
        return self._survives(f"The column {self._heading(column)}", keeper, cells)

    def _keeps_row(self, row: Identity) -> bool:
        if row not in self._base.rows or (row in self._mine.rows and row in self._theirs.rows):
            return True
        keeper = self._mine if row in self._mine.rows else self._theirs
        return self._survives(f"The row {self._row_name(row)}", keeper, [(row, column) for column in keeper.columns])

    def _survives(self, where: str, keeper: _Version, cells: list[tuple[Identity, Identity]]) -> bool:
        """What one side has deleted goes, unless the other has changed it and the user sides with that."""
        old = [self._base.cell(*cell) or "" for cell in cells]
        new = [keeper.cell(*cell) or "" for cell in cells]
        if all(map(is_same_cell, old, new)):
            return False
        kept = " | ".join(text or "-" for text in new)
        mine, theirs = (kept, None) if keeper is self._mine else (None, kept)
        side = self._referee.settle(Clash(where, " | ".join(old), mine, theirs))
        return (side == "theirs") == (keeper is self._theirs)

    def _cell(self, row: Identity, column: Identity) -> str:
        base, mine, theirs = (each.cell(row, column) for each in (self._base, self._mine, self._theirs))
        if mine is None or theirs is None:
            return next((text for text in (mine, theirs, base) if text is not None), "")
        if is_same_cell(mine, base or "") or is_same_cell(mine, theirs):
            return theirs
        if is_same_cell(theirs, base or ""):
            return mine
        where = "A heading" if row == _HEADER else f"{self._row_name(row)}: {self._heading(column)}"
        return theirs if self._referee.settle(Clash(where, base, mine, theirs)) == "theirs" else mine

    def _any_cell(self, row: Identity, column: Identity) -> str:
        return self._mine.cell(row, column) or self._theirs.cell(row, column) or ""

    def _heading(self, column: Identity) -> str:
        return self._any_cell(_HEADER, column)

    def _row_name(self, row: Identity) -> str:
        return ", ".join(f"{self._heading(key)} {self._any_cell(row, key)}".strip() for key in self._keys or [0])


def _interleave(mine: Iterable[Identity], theirs: Iterable[Identity], in_my_order: bool) -> list[Identity]:
    """Takes the order of one side. What only the other has comes after its predecessor there."""
    leading, other = (list(mine), theirs) if in_my_order else (list(theirs), mine)
    known = set(leading)
    followers: defaultdict[Identity, list[Identity]] = defaultdict(list)
    predecessor = None
    for identity in other:
        if identity in known:
            predecessor = identity
        else:
            followers[predecessor].append(identity)
    return [*followers[None], *(each for identity in leading for each in [identity, *followers[identity]])]
