"""Lines up the segments of a family's codes in slots, some of which are optional.

This is progressive alignment against a profile: the codes with the most segments lay out the slots, and each further
code is fitted into them by dynamic programming. Two layouts are tried, and the one of least entropy is kept.
"""

from collections import Counter
from collections.abc import Sequence
from functools import cache, lru_cache
from math import log2
from typing import NamedTuple

from configurator.learning.segments import Segment, shape_of, without_numbers

_SAME_TEXT, _SAME_LETTERS, _SAME_SHAPE = 1, 4, 1
_NEW_SLOT_COSTS = (100, 1)
"""The first layout adds a slot only where the separators demand it, and the second also where the texts suggest it."""
_BITS_A_VALUE = 16
MOST_SLOTS = 60


class Slot(NamedTuple):
    separator: str
    texts: list[str]
    """There is one for each code. It is empty where the code lacks this slot."""


class _SlotProfile:
    def __init__(self, separator: str, codes: int) -> None:
        self.slot = Slot(separator, [""] * codes)
        self.texts: set[str] = set()
        self.letters: set[str] = set()
        self.shapes: set[str] = set()

    def add(self, at: int, text: str) -> None:
        self.slot.texts[at] = text
        if text not in self.texts:
            self.texts.add(text)
            self.letters.add(without_numbers(text))
            self.shapes.add(shape_of(text))

    def score(self, segment: Segment) -> int | None:
        """Returns `None` if the segment cannot stand here. A code may begin in a later slot that knows its text."""
        is_known = segment.text in self.texts
        if segment.separator != self.slot.separator and (segment.separator or not is_known):
            return None
        has_letters = without_numbers(segment.text) in self.letters
        return (
            is_known * _SAME_TEXT + has_letters * _SAME_LETTERS + (shape_of(segment.text) in self.shapes) * _SAME_SHAPE
        )


def align(codes: Sequence[Sequence[Segment]]) -> list[Slot] | None:
    """Returns `None` if the codes are too unlike to share a few slots."""
    layouts = [slots for cost in _NEW_SLOT_COSTS if (slots := _align(codes, cost))]
    return min(layouts, key=lambda slots: entropy_of([slot.texts for slot in slots]), default=None)


def entropy_of(fields: Sequence[Sequence[str]]) -> float:
    """Measures the bits that it takes to list each field's values, and to say which of them each code has."""
    counts = [count for texts in fields for count in Counter(texts).values()]
    return sum(_BITS_A_VALUE + count * log2(len(fields[0]) / count) for count in counts)


def _align(codes: Sequence[Sequence[Segment]], new_slot_cost: int) -> list[Slot] | None:
    profiles: list[_SlotProfile] = []
    for at in sorted(range(len(codes)), key=lambda each: -len(codes[each])):
        segments = codes[at]
        if len(segments) == len(profiles) and _fills(segments, profiles):
            places: Sequence[int | None] = range(len(profiles))
        else:
            scores = tuple(tuple(profile.score(segment) for profile in profiles) for segment in segments)
            places = _best_places(scores, new_slot_cost)
        chosen = [
            _SlotProfile(each.separator, len(codes)) if to is None else profiles[to]
            for each, to in zip(segments, places, strict=True)
        ]
        for index, (profile, segment) in enumerate(zip(chosen, segments, strict=True)):
            if not profile.texts:
                profiles.insert(profiles.index(chosen[index - 1]) + 1 if index else 0, profile)
            profile.add(at, segment.text)
        if len(profiles) > MOST_SLOTS:
            return None
    return [profile.slot for profile in profiles]


def _fills(segments: Sequence[Segment], profiles: list[_SlotProfile]) -> bool:
    """Tells whether each segment is known in its own slot, which spares most codes the search."""
    pairs = zip(segments, profiles, strict=True)
    return all(text in profile.texts and separator == profile.slot.separator for (separator, text), profile in pairs)


@lru_cache(4096)
def _best_places(scores: tuple[tuple[int | None, ...], ...], new_slot_cost: int) -> tuple[int | None, ...]:
    """Gives each segment a slot, in rising order, or `None` for a new one. Of equal choices, the earliest wins."""

    @cache
    def best(segment: int, first_slot: int) -> tuple[int, tuple[int | None, ...]]:
        if segment == len(scores):
            return 0, ()
        choices: list[tuple[int, tuple[int | None, ...]]] = []
        for slot, score in list(enumerate(scores[segment]))[first_slot:]:
            if score is not None:
                rest, places = best(segment + 1, slot + 1)
                choices.append((score + rest, (slot, *places)))
        rest, places = best(segment + 1, first_slot)
        choices.append((rest - new_slot_cost, (None, *places)))
        return max(choices, key=lambda choice: choice[0])

    return best(0, 0)[1]


def odd_codes(slots: Sequence[Slot]) -> dict[int, str]:
    """Finds the few codes that would bend the pattern of all others, each with the reason."""
    codes = len(slots[0].texts)
    few = min(3, codes // 50)
    odd: dict[int, str] = {}
    for slot in slots:
        shapes = Counter(map(shape_of, slot.texts))
        usual, count = shapes.most_common(1)[0]
        present = codes - shapes[""]
        if 0 < shapes[""] <= few:
            example = next(filter(None, slot.texts))
            reason = f'It lacks a piece such as "{slot.separator}{example}", which nearly all other codes have.'
            odd |= {at: reason for at, text in enumerate(slot.texts) if not text}
        elif present <= few:
            reason = 'It has the piece "{}", where nearly all other codes have nothing.'
            odd |= {at: reason.format(slot.separator + text) for at, text in enumerate(slot.texts) if text}
        elif usual == "9" and present - count <= few:
            reason = 'It has "{}", where nearly all other codes have a number.'
            odd |= {at: reason.format(text) for at, text in enumerate(slot.texts) if shape_of(text) not in ("", "9")}
    return odd
