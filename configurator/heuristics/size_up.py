"""Of two values that are equally far from the one asked for, the larger is offered: a size up is the safer."""

_DISCOUNT = 0.99


def biased_distance(gap: float) -> float:
    """`gap` is positive towards the larger value."""
    return abs(gap) * _DISCOUNT if gap >= 0 else abs(gap)
