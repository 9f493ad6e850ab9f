"""Pieces of English that many messages need."""

from collections.abc import Iterable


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
