"""Sorts codes into families by their shape, by greedy clustering of the groups of codes that look alike."""

import re
from collections.abc import Sequence
from functools import cached_property

from configurator.learning.segments import Segment, shape_of, shared_start

MOST_FAMILIES = 40
_GROUPS_COMPARED = 6
"""A group is compared with this many of a family's largest groups, and as many of its latest."""
_SHARED_VALUE, _SAME_SHAPE, _SAME_PLACE = 1.0, 0.75, 0.25
_LEAST_LIKENESS = 0.6
_MOST_FURTHER_SEGMENTS = 4
_STEM = re.compile(r"[^\W\d_]+|[0-9]{3,}(?=[^\W\d_]+[0-9])|")
"""Matches the letters in front, or a type number that letters and digits follow."""


class _LikeCodes:
    """Codes that begin with the same letters, and have the same separators and shapes."""

    def __init__(self, stem: str, first: Sequence[Segment]) -> None:
        self.stem = stem
        self.separators = [each.separator for each in first]
        self.shapes = [shape_of(each.text) for each in first]
        self.members: list[int] = []
        self.texts: list[set[str]] = [set() for _ in first]

    @cached_property
    def type_numbers(self) -> list[str]:
        """For each segment that varies, the fixed digits in front of its point, as in 931.311."""
        starts = [re.match(r"[0-9]{3,}\.", shared_start(texts)) for texts in self.texts]
        return [start[0] if start else "" for start in starts]


def group_codes(codes: Sequence[Sequence[Segment]]) -> list[list[int]]:
    """Returns the positions of each family's codes, the largest family first. Codes past the limit are in none."""
    groups: dict[tuple[object, ...], _LikeCodes] = {}
    for at, segments in enumerate(codes):
        stem = _stem(segments[0].text)
        key = stem, *[(separator, shape_of(text)) for separator, text in segments]
        group = groups.get(key) or groups.setdefault(key, _LikeCodes(stem, segments))
        group.members.append(at)
        for texts, segment in zip(group.texts, segments, strict=True):
            texts.add(segment.text)
    families: list[list[_LikeCodes]] = []
    for group in sorted(groups.values(), key=lambda each: -len(each.members)):
        likeness = [max(_likeness(group, other) for other in _compared(family)) for family in families]
        if likeness and max(likeness) >= _LEAST_LIKENESS:
            families[likeness.index(max(likeness))].append(group)
        elif len(families) < MOST_FAMILIES:
            families.append([group])
    members = [sorted(at for group in family for at in group.members) for family in families]
    return sorted(members, key=lambda each: -len(each))


def _compared(family: list[_LikeCodes]) -> list[_LikeCodes]:
    return family[:_GROUPS_COMPARED] + family[_GROUPS_COMPARED:][-_GROUPS_COMPARED:]


def _stem(text: str) -> str:
    match = _STEM.match(text)
    return match[0] if match else ""


def _likeness(first: _LikeCodes, second: _LikeCodes) -> float:
    """Scores the best alignment of two groups' segments from 0 to 1, as a weighted longest common subsequence."""
    shorter, longer = sorted((first, second), key=lambda each: len(each.shapes))
    if len(longer.shapes) - len(shorter.shapes) > _MOST_FURTHER_SEGMENTS:
        return 0
    is_alike = shorter.separators == longer.separators
    start_is_shared = shorter.stem == longer.stem or any(shorter.texts[0] & texts for texts in longer.texts[:2])
    numbers = [set(filter(None, each.type_numbers)) for each in (first, second)]
    if not is_alike and (not start_is_shared or (all(numbers) and numbers[0].isdisjoint(numbers[1]))):
        return 0
    best = [0.0] * (len(longer.shapes) + 1)
    for here in range(len(shorter.shapes)):
        previous, best = best, [0.0]
        for there in range(len(longer.shapes)):
            matched = previous[there] + _segment_likeness(shorter, here, longer, there)
            best.append(max(matched, previous[there + 1], best[-1]))
    return best[-1] / len(shorter.shapes)


def _segment_likeness(first: _LikeCodes, here: int, second: _LikeCodes, there: int) -> float:
    if here and first.separators[here] != second.separators[there]:
        return 0
    if not first.texts[here].isdisjoint(second.texts[there]):
        return _SHARED_VALUE
    is_same_start = here == there == 0 and first.stem == second.stem and bool(first.stem)
    if is_same_start or first.shapes[here] == second.shapes[there]:
        return _SAME_SHAPE
    return _SAME_PLACE
