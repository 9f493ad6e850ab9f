"""Table look-ups on boxes. A look-up gives one result from each key of its table to the next: that is a segment."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from configurator.engine.boxes import outcomes, spans
from configurator.engine.boxes.labels import UNDECIDED, Labelling, Palette
from configurator.engine.boxes.outcomes import MISSING, OUTCOMES, PRESENT
from configurator.engine.boxes.spans import Spans
from configurator.model import expressions as ex
from configurator.model.tables import Band, Branch
from configurator.model.values import ABSENT, Number, is_missing


class Segments:
    """Each key of the table is a segment, and so is each gap before, between and after them."""

    def __init__(self, starts: Iterable[Any], keys_before: int) -> None:
        """The look-up starts from one of `starts`, and takes some other keys first."""
        branches = {each for each in starts if isinstance(each, Branch)}
        keys = {row[len(branch.path) + keys_before] for branch in branches for row in branch.rows}
        edges = sorted({end for key in keys for end in Band.of(key) or ()}) or [0]
        gaps = [Fraction(low + high, 2) for low, high in pairwise([edges[0] - 1, *edges, edges[-1] + 1])]
        self.samples: list[Number] = sorted([*gaps, *edges])
        self._palette = Palette([*OUTCOMES, *self.samples])
        self._edges_in = cache(lambda unit: np.array([spans.as_float(Fraction(edge) / unit) for edge in edges]))

    def ends(self, keys: Spans) -> tuple[Labelling, Labelling]:
        """Gives a number from the first segment of each box, and one from its last."""
        edges, missing = self._edges_in(keys.unit), Labelling.of_truths(keys.presence).codes
        first, last = (len(OUTCOMES) + edges.searchsorted(end) + edges.searchsorted(end, "right") for end in keys[:2])
        is_present = keys.presence == PRESENT
        return Labelling(np.where(is_present, first, missing), self._palette), Labelling(
            np.where(is_present, last, missing), self._palette
        )

    def sole(self, keys: Spans) -> Labelling:
        first, last = self.ends(keys)
        return Labelling(np.where(first.codes == last.codes, first.codes, UNDECIDED), self._palette)


class CellBounds(NamedTuple):
    low: Any
    high: Any
    presence: int


def cell_bounds(column: str, steps: Sequence[tuple[Any, Segments | None]], start: Any, *keys: Any) -> CellBounds:
    """Bounds a column over the rows that can be reached. A step by text takes one key, a step by number two ends."""
    reached, presence, left = {start}, PRESENT, list(keys)
    for step, segments in steps:
        own, left = (left[:2], left[2:]) if segments else (left[:1], left[1:])
        lacks = sum({outcomes.presence_of(each) for each in reached})
        presence = int(outcomes.both(presence & MISSING | lacks * (presence & PRESENT), outcomes.presence_of(own[0])))
        branches = [] if is_missing(own[0]) else [each for each in reached if not is_missing(each)]
        if isinstance(step, ex.ByText):
            reached = {each.by_text(step.spellings.get(own[0], own[0])) for each in branches}
        elif segments and branches:
            between = segments.samples[bisect_left(segments.samples, own[0]) : bisect_right(segments.samples, own[1])]
            reached = {each.by_number(key, step.in_between) for each in branches for key in between}
        else:
            reached = set()
    cells = [each if is_missing(each) else each.cell(column) for each in reached]
    numbers: list[Any] = [each for each in cells if not is_missing(each)]
    presence = presence & MISSING | sum(set(map(outcomes.presence_of, cells)))
    return CellBounds(min(numbers, default=ABSENT), max(numbers, default=ABSENT), presence)


def as_spans(bounds: Labelling) -> Spans:
    values = bounds.palette.values
    ends = Palette([end for each in values for end in each[:2]]).numbers
    lows, highs = np.append(ends.low[:-1:2], ends.low[-1]), np.append(ends.high[1::2], ends.high[-1])
    presence = np.array([*(each.presence for each in values), PRESENT | MISSING], np.uint8).take(bounds.codes)
    return Spans(lows.take(bounds.codes), highs.take(bounds.codes), ends.unit, ends.largest, presence)
