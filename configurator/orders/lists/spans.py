"""The stretches of a text that are words, codes or something like a code."""

from enum import IntEnum
from typing import NamedTuple


class Likeness(IntEnum):
    NONE = 0
    MENTION = 1
    """A mention is a part of a code, such as a type or a size in a description, or a bare figure that is a number."""
    NEAR = 2
    WHOLE = 3


class CodeSpan(NamedTuple):
    start: int
    end: int
    likeness: Likeness


class WordSpan(NamedTuple):
    start: int
    end: int
