"""Pieces of English that many messages need."""

import re
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from numbers import Rational
from typing import NamedTuple, TypeVar

T = TypeVar("T")
LONGEST_QUOTE = 80
"""A message repeats at most this many characters of a user's word."""
_MOST_GUESSES = 6
_MIN_SIMILARITY = 0.6
_LONG_WORD = 7
_EAST_ASIAN_START = "\u2e80"
"""The scripts of East Asia, which put no spaces between words, begin here."""
NEGATIONS = (
    "no|non|not|without|w/o|ohne|kein|keine|nicht|nein|sans|pas|sin|senza|zonder|niet|geen|free|frei|n/a|bez|без"
)


def series(words: Iterable[str], last: str = "and", most: int = 12) -> str:
    """Joins words as in `a, b and c`, and cuts the list short after `most` of them."""
    items = list(words)
    if len(items) > most:
        return f"{', '.join(items[:most])} {last} {len(items) - most} more"
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} {last} {items[-1]}"


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"


class Guess(NamedTuple):
    """A hint at what an unknown word was meant to be."""

    text: str
    is_near: bool
    """Whether a known word is close to it, so that it is probably just misspelt."""

    def followed_by(self, advice: str) -> "Guess":
        return Guess(f"{self.text} {advice}", self.is_near)

    def __str__(self) -> str:
        return self.text


def did_you_mean(word: str, known: Iterable[str], what: str = "choices") -> Guess:
    """Suggests the known words nearest to a misspelt one, or lists the first few if none is near."""
    from difflib import get_close_matches

    words = list(dict.fromkeys(known))
    folded = {each.casefold(): each for each in words}
    near = get_close_matches(word.casefold()[:LONGEST_QUOTE], folded, n=3, cutoff=_MIN_SIMILARITY)
    # A word such as pump is no misspelling of piston_pump, but may well mean it.
    holding = [each for each in folded if len(word) > 2 and word.casefold() in re.split(r"[_ ]", each)]
    if near := list(dict.fromkeys([*near, *holding]))[:_MOST_GUESSES]:
        return Guess(f"Did you mean {series((folded[each] for each in near), 'or')}?", is_near=True)
    return Guess(f"The {what} are {series(words)}." if words else f"There are no {what}.", is_near=False)


def in_sentence(label: str) -> str:
    """Lowers a label's first letter for use in mid-sentence. Abbreviations keep their capitals."""
    return label[:1].lower() + label[1:] if label[1:2].islower() else label


def runs(values: Iterable[T], among: Sequence[T], spell: Callable[[T], str], ranges: bool = False) -> str:
    """Lists values as in `9 to 14, 20, 22`: three or more numbers that follow each other in `among` become a range."""
    found = []
    for run in consecutive_runs(values, among):
        texts = [spell(value) or "none" for value in run]
        can_be_range = ranges or all(isinstance(value, Rational) for value in run)
        if can_be_range and len(texts) > 2:
            found.append(f"{texts[0]} to {texts[-1]}")
        else:
            found += texts
    return ", ".join(found)


def consecutive_runs(values: Iterable[T], among: Sequence[T]) -> list[list[T]]:
    successor = dict(pairwise(among))
    groups: list[list[T]] = []
    for value in values:
        if groups and successor.get(groups[-1][-1]) == value:
            groups[-1].append(value)
        else:
            groups.append([value])
    return groups


def the(label: str) -> str:
    """Gives `the size` for Size, but `side 2` for Side 2."""
    return in_sentence(label) if label[-1:].isdigit() else f"the {in_sentence(label)}"


def mention_of(words: Iterable[str]) -> str:
    """Builds a regex for any of these words, with or without its spaces. A long one may also begin a longer word."""
    longest_first = sorted(set(filter(None, words)), key=lambda word: (-len(word), word))
    return rf"(?<![^\W\d])(?:{'|'.join(map(_pattern_for_word, longest_first)) or '(?!)'})"


def _pattern_for_word(word: str) -> str:
    before = "(?<![0-9])" if word[0].isdigit() else ""
    is_a_start = len(word) >= _LONG_WORD or word[-1] >= _EAST_ASIAN_START
    after = r"[^\W\d]*" if is_a_start else r"s?(?![^\W\d])"
    return before + "[ -]?".join(map(re.escape, re.split("[ -]", word))) + after
