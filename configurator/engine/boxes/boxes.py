"""Boxes give each long range an interval of positions. They are held by column, and split many at a time."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from configurator.engine.relations import Array
from configurator.engine.runs import Runs


class Boxes(NamedTuple):
    cells: Array
    lows: Array
    """There is a row for each axis, and a column for each box. Positions are floats, which hold them exactly."""
    highs: Array

    @property
    def size(self) -> int:
        return len(self.cells)

    def take(self, which: Array) -> "Boxes":
        return Boxes(self.cells.take(which), self.lows.take(which, 1), self.highs.take(which, 1))

    def where(self, is_kept: Any) -> "Boxes":
        return self.take(is_kept.nonzero()[0])

    def within(self, axis: int, runs: Runs) -> "Boxes":
        if not runs:
            return self.where(np.zeros(self.size, bool))
        near = self.where((self.highs[axis] >= runs.lows[0]) & (self.lows[axis] <= runs.highs[-1]))
        if len(runs.lows) == 1:
            near.lows[axis], near.highs[axis] = (
                np.maximum(near.lows[axis], runs.lows),
                np.minimum(near.highs[axis], runs.highs),
            )
            return near
        origin, lows, highs = runs.clip(near.lows[axis], near.highs[axis])
        found = near.take(origin)
        found.lows[axis], found.highs[axis] = lows, highs
        return found

    @classmethod
    def joined(cls, parts: Sequence["Boxes"]) -> "Boxes":
        return cls(*(np.concatenate(each, axis=-1) for each in zip(*parts, strict=True)))

    def split_evenly(self, is_split: Array, count: int) -> "Boxes":
        """`is_split` marks one axis of each box."""
        lengths = (self.highs - self.lows + 1) * is_split
        return self._pieces(lengths, np.rint(lengths[:, None, :] * (np.arange(count + 1) / count)[:, None]))

    def split_at(self, is_split: Array, offsets: Array) -> "Boxes":
        """The second piece of each box starts at this offset."""
        lengths = (self.highs - self.lows + 1) * is_split
        return self._pieces(lengths, np.array([0 * lengths, offsets * is_split, lengths]).swapaxes(0, 1))

    def _pieces(self, lengths: Array, cuts: Array) -> "Boxes":
        """Along the axes that are not split, the length and all cuts are 0, so that neither end moves."""
        lows, highs = self.lows[:, None, :] + cuts[:, :-1], (self.highs - lengths)[:, None, :] + cuts[:, 1:]
        count, axes = lows.shape[1], len(lengths)
        pieces = Boxes(self.cells[None].repeat(count, 0).ravel(), lows.reshape(axes, -1), highs.reshape(axes, -1))
        is_real = count == 2 or (pieces.lows <= pieces.highs).all(axis=0)
        return pieces if np.all(is_real) else pieces.where(is_real)
