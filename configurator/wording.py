"""Pieces of English that many messages need."""

from collections.abc import Callable, Iterable, Sequence
from itertools import groupby
from numbers import Rational
from typing import TypeVar

T = TypeVar("T")


def series(words: Iterable[str], last: str = "and", most: int = 12) -> str:
    """`a, b and c`, cut short after `most` words."""
    items = list(words)
    if len(items) > most:
        return f"{', '.join(items[:most])} {last} {len(items) - most} more"
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} {last} {items[-1]}"


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"


def did_you_mean(word: str, known: Iterable[str], what: str = "choices") -> str:
    """The known words nearest to a misspelt one, or the first few if none is near."""
    from difflib import get_close_matches

    words = list(dict.fromkeys(known))
    folded = {each.casefold(): each for each in words}
    near = get_close_matches(word.casefold()[:80], folded, n=3, cutoff=0.6)
    if near:
        return f"Did you mean {series((folded[each] for each in near), 'or')}?"
    return f"The {what} are {series(words)}." if words else f"There are no {what}."


def in_sentence(label: str) -> str:
    """A label as it stands in mid-sentence. Abbreviations keep their capitals."""
    return label[:1].lower() + label[1:] if label[1:2].islower() else label


def runs(values: Iterable[T], among: Sequence[T], spell: Callable[[T], str], ranges: bool = False) -> str:
    """`9 to 14, 20, 22`: three or more numbers that follow each other in `among` become a range."""
    position = {value: at for at, value in enumerate(among)}
    found = []
    for _, run in groupby(enumerate(values), lambda each: position.get(each[1], -2 * each[0] - 2) - each[0]):
        members = [value for _, value in run]
        texts = [spell(value) or "none" for value in members]
        is_range = len(texts) > 2 and (ranges or all(isinstance(value, Rational) for value in members))
        found += [f"{texts[0]} to {texts[-1]}"] if is_range else texts
    return ", ".join(found)


def the(label: str) -> str:
    """`the size`, but `side 2`."""
    return in_sentence(label) if label[-1:].isdigit() else f"the {in_sentence(label)}"
