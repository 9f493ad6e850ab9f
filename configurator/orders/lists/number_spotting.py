"""Picks article numbers out of running text, where a bare figure may as well be a quantity, a position or a price.

A number with letters and digits speaks for itself. A bare one needs a word such as `article` before it, or a quantity
beside it. A long one that has neither is only a mention. Nothing is taken that has the label or unit of another figure.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from configurator.library import Library
from configurator.orders.lists import harmless, quantities, vocabulary
from configurator.orders.lists.prefilter import DATE_OR_ADDRESS
from configurator.orders.lists.spans import CodeSpan, Likeness, WordSpan
from configurator.orders.number_readings import number_readings

TYPE_CODE = None
"""This stands for the kind of a text that is no number. A number's kind is its label, which is empty for our own."""

_LONG = 5
"""Few quantities, positions and prices have this many digits."""
_SHORTEST_DISTINCTIVE = 4
_MOST_WORDS = 3
_CONTEXT = 40
_NUMBER_WORD = r"(?:no|nr|n°|number|nummer|\#)"
_BEFORE_AN_ARTICLE = re.compile(
    rf"""(?ix) \b (?: (?:art|article|artikel|art[ií]c[ou]lo|sku|p/n) [\s.-]* {_NUMBER_WORD}?
    | (?:item|part|teile?|sach|mat|material|produ[ck]t|catalog(?:ue)?) [\s.-]* {_NUMBER_WORD} ) [\s.:\#]* $"""
)
_BEFORE_ANOTHER_FIGURE = re.compile(
    rf"""(?ix) (?: \b (?: {harmless.LABELS} | {vocabulary.QUANTITY} | {vocabulary.CURRENCIES}
    | price | preis | total | summe | customer | kunde | invoice | rechnung | box | postfach | plz | zip )
    | [^\W\d] [\s.-]* {_NUMBER_WORD} | [€$£@] ) [\s.:=\#]* $ | (?: \b0[0-9]+\ | \+[0-9\ ]+ ) $"""
)
_ITEM = re.compile(r"(?i)\b(?:item|part)[\s:]*$")
_UNIT_AFTER = re.compile(rf"(?i) ?(?:[€$£%]|,-|(?:{vocabulary.CURRENCIES})\b|(?P<word>[^\W\d]+)\b)")
_TIMES_AFTER = re.compile(r"\s*[x×*](?![^\W\d])\s*(?P<other>[^\s,;]*)")
_ONLY_SIGNS = re.compile(r"[\W_]*")


class _TextAround(NamedTuple):
    before: str
    after: str

    @property
    def has_quantity(self) -> bool:
        """The quantities are sought on each side by itself, since `2 x 500123` as a whole is like a measurement."""
        ends = (self.before[each.end :] for each in quantities.find_mentions(self.before))
        starts = (self.after[: each.start] for each in quantities.find_mentions(self.after))
        return any(map(_ONLY_SIGNS.fullmatch, (*ends, *starts)))

    @property
    def has_unit(self) -> bool:
        unit = _UNIT_AFTER.match(self.after)
        return unit is not None and (not unit["word"] or vocabulary.is_unit(unit["word"]))


class NumberSpotter:
    def __init__(self, library: Library) -> None:
        self.readings = lru_cache(4096)(lambda text: number_readings(library, text))

    def kind_of(self, text: str) -> str | None:
        found = self.readings(text)
        return found[0].number.whose if found else TYPE_CODE

    def likeness(self, text: str) -> Likeness:
        """Rates a text that stands where a code is expected."""
        if found := self.readings(text):
            return Likeness.WHOLE if found[0].is_as_typed else Likeness.NEAR
        return Likeness.NONE

    def spots(self, text: str, words: Sequence[WordSpan], codes: Sequence[CodeSpan]) -> list[CodeSpan]:
        """`codes` are the whole codes in the text, inside which no number is sought."""
        free = [word for word in words if not any(code.start < word.end and word.start < code.end for code in codes)]
        rated = [(span, self._rate(text, span)) for span in self._candidates(text, free)]
        found = [CodeSpan(*span, likeness) for span, likeness in rated if likeness]
        # Beside a code, a short figure with a quantity is rather the position.
        sure = [spot for spot in found if not is_short(text[spot.start : spot.end]) or self._is_named(text, spot)]
        return sure if sure or codes else found

    def _candidates(self, text: str, words: Sequence[WordSpan]) -> Iterator[WordSpan]:
        """Yields the words, and joins those that the table writes as one number with spaces in it."""
        done = 0
        for at, word in enumerate(words):
            if word.start >= done:
                longer = (WordSpan(word.start, last.end) for last in words[at + 1 : at + _MOST_WORDS][::-1])
                span = next((each for each in longer if self._is_as_printed(text[each.start : each.end])), word)
                done = span.end
                yield span

    def _is_as_printed(self, text: str) -> bool:
        return any(each.number.text.casefold() == text.casefold() for each in self.readings(text))

    def _is_named(self, text: str, span: WordSpan | CodeSpan) -> bool:
        before = text[: span.start][-_CONTEXT:]
        labels = (each.number.whose.casefold() for each in self.readings(text[span.start : span.end]))
        has_label = any(label and before.rstrip(" :").casefold().endswith(label) for label in labels)
        return has_label or _BEFORE_AN_ARTICLE.search(before) is not None

    def _rate(self, text: str, span: WordSpan) -> Likeness:
        word = text[span.start : span.end]
        known = self.likeness(word)
        if known and _is_distinctive(word):
            return known
        if not known and (is_short(word) or not is_bare(word)):
            return Likeness.NONE
        # An unknown number is judged too, so that the order is not lost.
        likeness = known or Likeness.NEAR
        if self._is_named(text, span):
            return likeness
        around = _TextAround(text[: span.start][-_CONTEXT:], text[span.end :][:_CONTEXT])
        if _is_another_figure(word, around):
            return Likeness.NONE
        if around.has_quantity:
            return likeness
        is_alone = not f"{around.before}{around.after}".strip(" \t>")
        return Likeness.MENTION if known is Likeness.WHOLE and (is_alone or not is_short(word)) else Likeness.NONE


def is_bare(text: str) -> bool:
    """Tells whether a text has only digits and signs."""
    return re.fullmatch(r"[0-9][0-9 .,/-]*", text) is not None


def _is_distinctive(word: str) -> bool:
    has_both = re.search("[0-9]", word) and not is_bare(word)
    return bool(has_both) and len(word) >= _SHORTEST_DISTINCTIVE and not quantities.is_quantity(word)


def is_short(word: str) -> bool:
    return not _is_distinctive(word) and sum(map(str.isdigit, word)) < _LONG


def _is_another_figure(word: str, around: _TextAround) -> bool:
    if _BEFORE_ANOTHER_FIGURE.search(around.before) and (is_short(word) or not _ITEM.search(around.before)):
        return True
    # Of the two sides of `2 x 500123` and `500123 x 2`, a long figure is the article, and else the second.
    if (times := _TIMES_AFTER.match(around.after)) and (is_short(word) or not _is_count(times["other"])):
        return True
    has_decimals = is_short(word) and re.match(",[0-9]", around.after)
    return bool(has_decimals or around.has_unit or DATE_OR_ADDRESS.fullmatch(word))


def _is_count(word: str) -> bool:
    return word[:1].isdigit() and is_short(word)
