"""Matches the values of an option in a normalised code."""

import re
from collections.abc import Iterator, Mapping
from functools import cached_property
from string import ascii_lowercase
from typing import Any

from configurator.codes.normalise import normalise
from configurator.codes.text_matchers import (
    ANY_SIGN,
    DIGITS,
    NEGATIVE,
    RESPELLING,
    RUN,
    SPACING,
    Phrase,
    TokenMatch,
    TokenMatcher,
    deviation_between,
    is_inside_a_number,
    shape_of,
    skip_spaces,
)
from configurator.memo import Memo
from configurator.model.free_texts import FreeText
from configurator.model.options import Option
from configurator.model.values import ABSENT

_AROUND_A_SPECIAL = re.compile(r"[ ^-]*(?P<bracket>\( *)?")
_CLOSING_BRACKET = re.compile(r" *\)")
_LETTERS = frozenset(ascii_lowercase)
_CHARACTER_CLASSES = (DIGITS, _LETTERS, frozenset(".,"))
_LONGEST_WRONG_VALUE = 20
_MEMO_SIZE = 5000


def matcher_for(option: Option, is_announced: bool) -> "ListedMatcher | NumberMatcher | FreeTextMatcher":
    """`is_announced` says that the fixed text before the value is there only if the value is."""
    if option.free_text:
        return FreeTextMatcher(option.free_text, is_announced)
    if option.form == "special":
        return SpecialMatcher({value: value for value in option.values}, option.synonyms)
    if option.kind.sort == "text" or option.spellings:
        return ListedMatcher({option.spell(value): value for value in option.choices}, option.synonyms)
    return NumberMatcher(option)


def _lookup_key(text: str) -> str:
    return text.replace(" ", "").replace("^", "").replace(",", ".")


class ListedMatcher:
    """Matches values by their spellings. Two may differ in letter case alone, and then both match."""

    def __init__(self, spellings: Mapping[str, Any], synonyms: Mapping[str, Any]) -> None:
        self._by_key: dict[str, list[tuple[str, Any, int]]] = {}
        for deviation, written in ((0, spellings), (RESPELLING, synonyms)):
            for spelling, value in written.items():
                if key := _lookup_key(normalise(spelling)):
                    self._by_key.setdefault(key, []).append((spelling, value, deviation))
        self.lengths = frozenset(map(len, self._by_key))
        self._longest = max(self.lengths, default=0)
        self._phrases: dict[str, Phrase] = {}
        firsts = {key[0] for key in self._by_key}
        signs = {"-": NEGATIVE, ".": ","}
        self.starts: frozenset[str] | None = frozenset(firsts | {signs[each] for each in firsts & signs.keys()})

    def matches(self, text: str, start: int, following: frozenset[str]) -> Iterator[TokenMatch]:
        key, position = "", start
        while len(key) < self._longest and (position := skip_spaces(text, position) + 1) <= len(text):
            key += _lookup_key(text[position - 1 : position])
            for spelling, value, deviation in self._by_key.get(key, ()):
                if spelling not in self._phrases:
                    self._phrases[spelling] = Phrase(spelling)
                phrase = self._phrases[spelling]
                if self._is_spelt(phrase, text, start, position):
                    yield TokenMatch(position, deviation + deviation_between(text[start:position], phrase.text), value)

    def for_shapes(self) -> TokenMatcher:
        spellings = (spelling for entries in self._by_key.values() for spelling, _, _ in entries)
        return type(self)(dict.fromkeys(shape_of(normalise(spelling)) for spelling in spellings), {})

    def _is_spelt(self, phrase: Phrase, text: str, start: int, end: int) -> bool:
        """The same characters are not enough: no space may split a run of digits or of letters."""
        found = phrase.end(text, start)
        return found is not None and not text[min(found, end) : max(found, end)].strip()

    def wrong_ends(self, text: str, start: int) -> Iterator[int]:
        """Yields the positions at which a text may end that is meant as a value but is none."""
        return _word_ends(text, start, self._alphabet)

    @cached_property
    def _alphabet(self) -> frozenset[str]:
        used = frozenset("".join(self._by_key))
        return used.union(*(characters for characters in _CHARACTER_CLASSES if not characters.isdisjoint(used)))


def _word_ends(text: str, start: int, alphabet: frozenset[str]) -> Iterator[int]:
    """A wrong value may also be all letters where the values are all digits, or the other way round."""
    if text[start] not in alphabet:
        alphabet = next((characters for characters in _CHARACTER_CLASSES if text[start] in characters), alphabet)
    for position in range(start, min(len(text), start + _LONGEST_WRONG_VALUE)):
        if text[position] not in alphabet:
            return
        if text[position].isalnum():
            yield position + 1


class SpecialMatcher(ListedMatcher):
    """Matches specials, which come after another value and may be raised, in brackets or set off by a dash."""

    def __init__(self, spellings: Mapping[str, Any], synonyms: Mapping[str, Any]) -> None:
        super().__init__(spellings, synonyms)
        self.starts = frozenset("^-(").union(self.starts or ())
        shapes = {"".join(map(_run_pattern, RUN.findall(key))) for key in self._by_key}
        self._shapes = [re.compile(rf"{shape}(?![0-9])") for shape in sorted(shapes)]

    def matches(self, text: str, start: int, following: frozenset[str]) -> Iterator[TokenMatch]:
        around = _AROUND_A_SPECIAL.match(text, start)
        assert around
        # A dash may be the first sign of a value too.
        for first in {around.end(), skip_spaces(text, start)}:
            for match in super().matches(text, first, following):
                deviation = match.deviation + deviation_between(text[start:first], "")
                if first != around.end() or not around["bracket"]:
                    yield TokenMatch(match.end, deviation, match.value, is_listed=False)
                elif closing := _CLOSING_BRACKET.match(text, match.end):
                    yield TokenMatch(closing.end(), deviation, match.value, is_listed=False)

    def _is_spelt(self, phrase: Phrase, text: str, start: int, end: int) -> bool:
        return " " not in text[start:end].strip() or " " in phrase.text

    def wrong_ends(self, text: str, start: int) -> Iterator[int]:
        """Only a text with the shape of a special counts as a wrong one, since a special is seldom there."""
        return (match.end() for shape in self._shapes if (match := shape.match(text, start)))


def _run_pattern(run: str) -> str:
    if run.isdigit():
        return f"[0-9]{{{len(run)}}}"
    return f"[a-z]{{{len(run)}}}" if run.isalpha() else re.escape(run)


class FreeTextMatcher:
    """Matches every run of allowed characters. The value is then taken from the typed text, which has its capitals."""

    def __init__(self, text: FreeText, is_announced: bool) -> None:
        self._text = text
        self._is_announced = is_announced
        # One character may be normalised to several, as ß is.
        forms = [normalise(each) for each in text.characters]
        self._alphabet = frozenset("".join(forms))
        self._longest = text.longest * max(map(len, forms))
        self.starts: frozenset[str] | None = self._alphabet.union([NEGATIVE] if "-" in forms else [])

    def matches(self, text: str, start: int, following: frozenset[str]) -> Iterator[TokenMatch]:
        first = skip_spaces(text, start)
        if first > start > 0 and text[start - 1].isalnum() and not self._is_announced:
            return  # That is a word beside the code.
        for end in range(first + 1, min(len(text), first + self._longest) + 1):
            if text[end - 1] not in self._alphabet:
                return
            if text[end - 1] != " " and end - first >= self._text.shortest:
                yield TokenMatch(end, SPACING * (first > start), text[first:end])

    def for_shapes(self) -> TokenMatcher:
        return FreeTextMatcher(self._text._replace(characters=shape_of(self._text.characters)), self._is_announced)

    def wrong_ends(self, text: str, start: int) -> Iterator[int]:
        """A wrong text goes on up to a space, unless spaces are allowed."""
        for end in range(start + 1, min(len(text), start + self._longest + _LONGEST_WRONG_VALUE) + 1):
            if text[end - 1] != " ":
                yield end
            elif " " not in self._alphabet:
                return


class NumberMatcher:
    """Matches any number in the option's notation, listed or not. The rules say whether it can be ordered."""

    def __init__(self, option: Option) -> None:
        self._option = option
        self._notation = option.notation
        has_negatives = not option.values or self._notation.unit.amount(option.values[0]) < 0
        self._longest = re.compile(rf"{'-?' if has_negatives else ''}(?:{self._notation.pattern})")
        self._listed = {normalise(option.spell(value)): value for value in option.samples}
        self._synonyms = ListedMatcher({option.named.value: ABSENT} if option.named else {}, option.synonyms)
        self._known: Memo[str, TokenMatch | None] = Memo(_MEMO_SIZE)
        may_lead = self._notation.figures or self._notation.width
        letters = {letter.casefold()[0] for letter in self._notation.letters if may_lead}
        fractions = ".¼½¾⅛⅜⅝⅞" if self._notation.has_fractions or self._notation.unit.is_inch else ""
        minus = NEGATIVE if option.values else ANY_SIGN
        signs = f"-{minus}" if has_negatives else ""
        self.starts: frozenset[str] | None = DIGITS.union(letters, fractions, signs, self._synonyms.starts or ())

    def matches(self, text: str, start: int, following: frozenset[str]) -> Iterator[TokenMatch]:
        yield from self._synonyms.matches(text, start, following)
        first = skip_spaces(text, start)
        for end in self.ends(text, first, following):
            written = text[first:end]
            found = self._known.get(written) or self._known.keep(written, self._read(written))
            # Where two numbers touch, only their exact spellings can tell where one ends.
            if found and not (found.deviation and (is_inside_a_number(text, first) or is_inside_a_number(text, end))):
                yield TokenMatch(end, found.deviation + SPACING * (first > start), found.value, found.is_listed)

    def for_shapes(self) -> TokenMatcher:
        return _NumberShapeMatcher(self, self._synonyms.for_shapes())

    def ends(self, text: str, start: int, following: frozenset[str]) -> list[int]:
        """A number is cut short only where the grammar allows what would come next."""
        longest = self._longest.match(text, start)
        if longest is None:
            return []
        shorter = range(longest.end() - 1, start, -1)
        return [longest.end(), *(end for end in shorter if text[end] in following or text[end] not in DIGITS)]

    def _read(self, written: str) -> TokenMatch | None:
        if written in self._listed:
            return TokenMatch(0, 0, self._listed[written])
        value = self._notation.read(written)
        if value is None or not self._notation.tolerates(written, value):
            return None
        deviation = deviation_between(written, normalise(self._option.spell(value)))
        return TokenMatch(0, deviation, value, self._option.lists(value))

    def match_misspelt(self, text: str, start: int, following: frozenset[str]) -> Iterator[TokenMatch]:
        """Matches listed values in a spelling that is not accepted, such as 2 for 02."""
        for end in self.ends(text, start, following):
            value = self._notation.read(text[start:end])
            if value is not None and self._option.lists(value) and self._read(text[start:end]) is None:
                yield TokenMatch(end, RESPELLING, value)
        digits = skip_spaces(text, start + 1)
        for end in self.ends(text, digits, following) if text.startswith("- ", start) else ():
            value = self._notation.read(f"-{text[digits:end]}")
            if value is not None and self._option.takes(value):
                yield TokenMatch(end, RESPELLING, value)

    def wrong_ends(self, text: str, start: int) -> Iterator[int]:
        return _word_ends(text, start, DIGITS.union(_LETTERS, ".,^/" if self._notation.has_fractions else ".,^"))


class _NumberShapeMatcher:
    def __init__(self, numbers: NumberMatcher, synonyms: TokenMatcher) -> None:
        self._numbers = numbers
        self._synonyms = synonyms
        self.starts = numbers.starts

    def matches(self, text: str, start: int, following: frozenset[str]) -> Iterator[TokenMatch]:
        yield from self._synonyms.matches(text, start, following)
        yield from (TokenMatch(end, 0) for end in self._numbers.ends(text, skip_spaces(text, start), following))

    def for_shapes(self) -> TokenMatcher:
        return self
