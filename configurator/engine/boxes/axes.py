"""Turns positions in a long range into intervals of its numbers."""

import numpy as np

from configurator.engine.boxes import outcomes, spans
from configurator.engine.boxes.labels import Labelling, Palette
from configurator.engine.boxes.spans import Spans
from configurator.engine.domains import RangeDomain
from configurator.engine.relations import Array
from configurator.engine.sums import common_unit
from configurator.model.values import is_missing, magnitude


class Axis:
    """A box lies either among the steps, or on one of the single values beside them."""

    def __init__(self, domain: RangeDomain) -> None:
        steps = domain.steps
        pieces = [
            (domain.first_step + start, each.first, each.step if each.length > 1 else 0)
            for start, each in zip(steps.starts, steps.progressions, strict=True)
        ]
        pieces += [(at, steps[0] if is_missing(value) else value, 0) for at, value in domain.singles.items()]
        starts, firsts, strides = zip(*sorted(pieces), strict=True)
        self._unit = common_unit([*firsts, *strides])
        self._largest = spans.as_float(2 * max(map(magnitude, [*firsts, steps[-1]])) // self._unit)
        self._starts = np.array(starts, float)
        self._firsts, self._strides = (
            np.array([spans.as_float(number // self._unit) for number in each]) for each in (firsts, strides)
        )
        samples = [domain[start] for start in starts]
        self._samples = Palette(samples)
        self._may_be_missing = any(map(is_missing, samples))

    def numbers(self, low: Array, high: Array) -> Spans:
        presence = self.samples(low).presence if self._may_be_missing else outcomes.PRESENT
        return spans.widened(self._number_at(low), self._number_at(high), self._unit, self._largest, presence)

    def _number_at(self, positions: Array) -> Array:
        if len(self._starts) == 1:
            stride = self._strides[0]
            return np.asarray((positions if stride == 1 else positions * stride) + self._firsts[0])
        piece = self._starts.searchsorted(positions, "right") - 1
        return np.asarray(self._firsts[piece] + (positions - self._starts[piece]) * self._strides[piece])

    def samples(self, low: Array) -> Labelling:
        """Gives each box a value that stands for it wherever all steps are treated alike."""
        return Labelling(self._starts.searchsorted(low, "right") - 1, self._samples)
