"""The operators of formulas, which the syntax tree and the model share."""

from enum import Enum


class Comparison(Enum):
    LESS = "<"
    AT_MOST = "<="
    EQUAL = "="
    AT_LEAST = ">="
    GREATER = ">"


class Sign(Enum):
    PLUS = "+"
    MINUS = "-"
    TIMES = "*"
    DIVIDED = "/"


class Question(Enum):
    """Whether an option or input has a value, a table has a figure, or a formula can be worked out."""

    GIVEN = "given"
    LISTED = "listed"
    KNOWN = "known"


class InBetween(Enum):
    """What a look-up does with a number that lies between two keys of its table."""

    LOWER_NEIGHBOUR = "lower neighbour of"
    NEXT_ABOVE = "next above"
    NEXT_BELOW = "next below"
    INTERPOLATED = "interpolated at"
    UP_TO = "up to"
    FROM = "from"


GRID_WAYS = (InBetween.UP_TO, InBetween.FROM)
"""These read each key of a table as the limit of a range of numbers, as a price list means it."""
