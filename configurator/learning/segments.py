"""Splits a code at its separators, and describes the shape of a text."""

import re
from collections.abc import Collection
from functools import lru_cache
from typing import NamedTuple

_SIGNS = r"(?:[-/_ :;+*|#=~\\(]|(?<![0-9])[.,]|[.,](?![0-9]))"
_SEPARATOR = re.compile(
    rf"((?<=.)(?:{_SIGNS}+?(?=-[0-9])(?<! )|{_SIGNS}+(?=[^-/_ :;+*|#=~\\(.,]))|(?<=[0-9])[x×](?=[0-9]))"
)
"""A minus after another separator belongs to its number."""
_NUMBER = re.compile(r"[0-9]+(?:[.,][0-9]+)?")
_FRACTION = re.compile(r"(?:(?<![0-9.,])[1-9][- ])?(?<![0-9.,])([0-9]+)/([0-9]+)")
_LETTERS = re.compile(r"[^\W\d_]+")


class Segment(NamedTuple):
    separator: str
    """What stands before the text. The first segment has none."""
    text: str


def split_code(code: str, kept_whole: Collection[str] = ()) -> list[Segment]:
    """`kept_whole` are texts that may stand in the code, and whose own separators do not split it."""
    parts = _SEPARATOR.split(code)
    segments = list(map(Segment, ["", *parts[1::2]], parts[::2]))
    for text in kept_whole:
        segments = _joining(segments, text)
    return segments


def fractions_in(code: str) -> list[str]:
    return [match[0] for match in _FRACTION.finditer(code)]


def are_all_fractions(codes: Collection[str]) -> bool:
    """Tells whether every slash between two numbers makes a fraction of an inch, such as 3/8."""
    pairs = {pair for code in codes for pair in _FRACTION.findall(code)}
    return all(
        below in ("2", "4", "8", "16", "32", "64")
        and above[-1] in "13579"
        and len(above) < 3
        and int(above) < int(below)
        for above, below in pairs
    )


def _joining(segments: list[Segment], whole: str) -> list[Segment]:
    length = len(split_code(whole))
    for start in reversed(range(len(segments) - length + 1)):
        first, *rest = segments[start : start + length]
        joined = first.text + "".join(separator + text for separator, text in rest)
        if whole.casefold() in joined.casefold():
            return [*segments[:start], Segment(first.separator, joined), *segments[start + length :]]
    return segments


@lru_cache(1 << 14)
def without_numbers(text: str) -> str:
    """Gives `M9x9` for M8x1.5."""
    return _NUMBER.sub("9", text)


@lru_cache(1 << 14)
def shape_of(text: str) -> str:
    """Gives `A9A9` for M8x1.5."""
    return _LETTERS.sub("A", without_numbers(text))


def shared_start(texts: Collection[str]) -> str:
    first, last = min(texts), max(texts)
    return next((first[:at] for at, char in enumerate(first) if char != last[at]), first)
