"""Covers forbidden combinations with a few boxes, as two-level logic minimisers do: by expanding one cube at a time.

A box may grow over anything that is not allowed, since earlier rules exclude what is neither allowed nor to be covered.
"""

from collections.abc import Sequence

from configurator.learning.constraints import Box, Domain, Key, Masks, box_of, count_values, ends_of, hull

_MOST_BOXES = 4
_LEAST_FIRST_SHARE = 0.1


def cover(options: Key, forbidden: Masks, allowed: Masks, domains: Sequence[Domain]) -> list[Box] | None:
    """The last of the `options` is the one in the masks. Returns `None` if a few boxes will not do."""
    own = [domains[each] for each in options]
    boxes: list[Box] = []
    left = forbidden
    while left:
        if len(boxes) == _MOST_BOXES:
            return None
        key, mask = max(left.items(), key=lambda item: item[1].bit_count())
        seeds = dict.fromkeys([mask, mask & -mask])
        cubes = [_expand([*(1 << each for each in key), seed], left, allowed, own) for seed in seeds]
        cube, left = min(((each, _without(left, each)) for each in cubes), key=lambda pair: count_values(pair[1]))
        # The first box is mostly the largest, so a small one shows that a few will not do.
        if not boxes and count_values(left) > (1 - _LEAST_FIRST_SHARE) * count_values(forbidden):
            return None
        boxes.append(box_of(dict(zip(options, cube, strict=True)), domains))
    return boxes


def _without(masks: Masks, cube: list[int]) -> Masks:
    rests = ((key, mask & ~cube[-1] if _holds(cube, key) else mask) for key, mask in masks.items())
    return {key: mask for key, mask in rests if mask}


def _holds(cube: list[int], key: Key) -> bool:
    return all(mask >> value & 1 for mask, value in zip(cube, key, strict=False))


def _expand(cube: list[int], forbidden: Masks, allowed: Masks, domains: Sequence[Domain]) -> list[int]:
    for axis, domain in enumerate(domains):
        permitted = domain.everything & ~_values_along(axis, cube, allowed)
        needed = cube[axis] | (_values_along(axis, cube, forbidden) & permitted)
        cube[axis] = _simplest(needed, permitted, domain)
    return cube


def _values_along(axis: int, cube: list[int], masks: Masks) -> int:
    """Returns the values on one axis of those combinations that lie within the cube on all other axes."""
    items = list(masks.items())
    for other, within in enumerate(cube[:-1]):
        if other != axis:
            items = [item for item in items if within >> item[0][other] & 1]
    found = 0
    for key, mask in items:
        if axis == len(key):
            found |= mask
        elif mask & cube[-1]:
            found |= 1 << key[axis]
    return found


def _simplest(needed: int, permitted: int, domain: Domain) -> int:
    choices = [needed, permitted]
    if domain.is_ordered:
        least, greatest = ends_of(needed)
        choices += [hull(needed), (2 << greatest) - 1, domain.everything >> least << least]
    return min((each for each in choices if not each & ~permitted), key=domain.words_for)
