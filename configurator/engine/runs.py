"""Sets of positions in a long range, and costs over them, in forms whose size does not grow with the range."""

from collections.abc import Iterator, Mapping
from functools import cached_property

import numpy as np

from configurator.engine.relations import Array


class Runs:
    """Sorted intervals of positions that neither overlap nor touch. Both ends are included."""

    def __init__(self, lows: Array, highs: Array) -> None:
        self.lows, self.highs = lows, highs

    @classmethod
    def between(cls, low: int, high: int) -> "Runs":
        ends = np.array([[low], [high]] if low <= high else [[], []], np.int64)
        return cls(ends[0], ends[1])

    @classmethod
    def union(cls, lows: Array, highs: Array) -> "Runs":
        """Merges intervals that come in any order."""
        lows, highs = lows.astype(np.int64), highs.astype(np.int64)
        if len(lows) < 2:
            return cls(lows, highs)
        lows.sort()
        highs.sort()
        is_end = np.ones(len(lows) + 1, bool)
        is_end[1:-1] = lows[1:] > highs[:-1] + 1
        return cls(lows[is_end[:-1]], highs[is_end[1:]])

    def __iter__(self) -> Iterator[tuple[int, int]]:
        return zip(self.lows.tolist(), self.highs.tolist(), strict=True)

    def __bool__(self) -> bool:
        return len(self.lows) > 0

    @cached_property
    def size(self) -> int:
        return sum(self.highs.tolist()) - sum(self.lows.tolist()) + len(self.lows)

    @property
    def key(self) -> bytes:
        return self.lows.tobytes() + self.highs.tobytes()

    def __and__(self, other: "Runs") -> "Runs":
        _, lows, highs = self.clip(other.lows, other.highs)
        return Runs(lows, highs)

    def __or__(self, other: "Runs") -> "Runs":
        return Runs.union(np.concatenate([self.lows, other.lows]), np.concatenate([self.highs, other.highs]))

    def __sub__(self, other: "Runs") -> "Runs":
        lows, highs = np.append(-1, other.highs + 1), np.append(other.lows - 1, np.iinfo(np.int64).max)
        return self & Runs(lows, highs)

    def clip(self, lows: Array, highs: Array) -> tuple[Array, Array, Array]:
        """Cuts other intervals down to these. Gives for each piece the interval that it comes from, and its ends."""
        origin, run = spread(self.highs.searchsorted(lows), self.lows.searchsorted(highs, "right") - 1)
        return origin, np.maximum(lows[origin], self.lows[run]), np.minimum(highs[origin], self.highs[run])

    def covers(self, lows: Array, highs: Array) -> Array:
        if not self:
            return np.zeros(len(lows), bool)
        run = self.lows.searchsorted(lows, "right") - 1
        return np.asarray((run >= 0) & (highs <= self.highs[run]))

    def nth(self, index: int) -> int:
        ends = np.cumsum(self.highs - self.lows + 1)
        run = int(ends.searchsorted(index, "right"))
        return int(self.highs[run] - (ends[run] - 1 - index))

    def shares(self, count: int) -> list["Runs"]:
        """Divides the positions, in their order, into this many sets of about one size."""
        starts = [self.nth(self.size * share // count) for share in range(count)]
        ends = [*(start - 1 for start in starts[1:]), int(self.highs[-1])]
        return [self & Runs.between(start, end) for start, end in zip(starts, ends, strict=True)]


NO_RUNS = Runs.between(0, -1)


def spread(firsts: Array, lasts: Array) -> tuple[Array, Array]:
    """Writes intervals of whole numbers out. Gives for each number the interval that it comes from, and the number."""
    counts = np.maximum(lasts - firsts + 1, 0).astype(np.intp)
    origin = np.repeat(np.arange(len(counts)), counts)
    return origin, (firsts - (counts.cumsum() - counts))[origin] + np.arange(len(origin))


class LinearCosts:
    """Costs that are given at some positions, and are linear in between. Only the `allowed` positions may be taken."""

    def __init__(self, knots: Array, costs: Array, allowed: Runs) -> None:
        self._knots, self._costs, self.allowed = knots, costs, allowed
        around = np.concatenate([[np.inf], costs, [np.inf]])
        self._valleys = knots[(costs < around[:-2]) & (costs <= around[2:])].tolist()

    @classmethod
    def through(cls, costs: Mapping[int, float]) -> "LinearCosts":
        """An infinite cost forbids its position, and all up to the next that are given."""
        knots = np.array(sorted(costs))
        own = np.array([costs[at] for at in knots.tolist()], float)
        is_finite = np.isfinite(own)
        reach = np.where(np.append(is_finite[1:], False), np.append(knots[1:], 0), knots)
        return cls(knots[is_finite], own[is_finite], Runs.union(knots[is_finite], reach[is_finite]))

    @classmethod
    def level(cls, allowed: Runs) -> "LinearCosts":
        return cls(np.zeros(1), np.zeros(1), allowed)

    def within(self, runs: Runs) -> "LinearCosts":
        return LinearCosts(self._knots, self._costs, self.allowed & runs)

    def _candidates(self, lows: Array, highs: Array) -> Array:
        return np.array([lows, *(np.clip(valley, lows, highs) for valley in self._valleys), highs])

    def least(self, lows: Array, highs: Array) -> Array:
        return np.asarray(np.interp(self._candidates(lows, highs), self._knots, self._costs).min(axis=0))

    def cheapest(self, low: int, high: int) -> int:
        candidates = self._candidates(np.array(low), np.array(high))
        return int(candidates[np.interp(candidates, self._knots, self._costs).argmin()])

    def without_side_of(self, position: int) -> "LinearCosts":
        """Forbids the position and all on its side of the least cost, since its neighbours would do just the same."""
        valley = int(self._knots[self._costs.argmin()])
        side = Runs.between(valley + 1, int(self._knots[-1])) if position > valley else Runs.between(0, valley - 1)
        if position == valley:
            side = Runs.between(0, int(self._knots[-1]))
        return LinearCosts(self._knots, self._costs, self.allowed - side)
