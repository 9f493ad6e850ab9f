"""Matches fixed text and labels in a normalised code, however they are spaced."""

import re
from collections.abc import Iterable, Iterator
from string import digits
from typing import Any, NamedTuple, Protocol

from configurator.codes.normalise import normalise

NEGATIVE = "−"
"""In a follow set, this stands for the minus sign of a value. No normalised text holds this character."""
ANY_SIGN = "±"
"""This stands there for a number that is made to measure, whose sign only the rules limit."""
DIGITS = frozenset(digits)
SPACING, RESPELLING = 1, 1_000_000
"""These weigh the two kinds of deviation. Any number of spaces weighs less than one other word or sign."""
RUN = re.compile(r"[a-z]+|[0-9]+|.", re.DOTALL)
"""A run is a sequence of letters, a sequence of digits, or one other character."""
_POINTS = frozenset(".,")
_NUMBER_GOES_ON = re.compile("[.,]?[0-9]")
_WORD_WITH_A_LETTER = re.compile(r"[0-9.]*[^\W\d_]")
_DIGITS_TO_ZEROS = bytes.maketrans(digits.encode(), b"0" * len(digits))


class TokenMatch(NamedTuple):
    end: int
    deviation: int
    """This is the distance from the printed text: the sum of its spacings and respellings."""
    value: Any = None
    is_listed: bool = True


class TokenMatcher(Protocol):
    @property
    def starts(self) -> frozenset[str] | None:
        """A match starts with one of these, after any spaces. `None` means that it may be empty or start anyhow."""

    def matches(self, text: str, start: int, following: frozenset[str]) -> Iterable[TokenMatch]:
        """`following` holds the characters that the grammar allows next."""

    def for_shapes(self) -> "TokenMatcher":
        """Returns a matcher that accepts the shape of every text that this one accepts."""


def shape_of(text: str) -> str:
    """Replaces each digit with a zero. Bytes are translated several times as fast as text."""
    return text.encode(errors="surrogatepass").translate(_DIGITS_TO_ZEROS).decode(errors="surrogatepass")


def skip_spaces(text: str, position: int) -> int:
    while text[position : position + 1] == " ":
        position += 1
    return position


def is_inside_a_number(text: str, position: int) -> bool:
    return position > 0 and text[position - 1] in DIGITS and text[position : position + 1] in DIGITS


def _skip_signs(text: str, position: int, signs: str, following: frozenset[str]) -> int:
    """Passes over spaces and these signs, but not over a dash that may be the minus sign of the number after it."""
    if NEGATIVE in following:
        signs = signs.replace("-", "")
    end = position
    while end < len(text) and text[end] in signs:
        end += 1
    ends_in_minus = end > position and text[end - 1] == "-" and text[end : end + 1] in DIGITS
    return end - 1 if ends_in_minus and (end == 1 or text[end - 2] == " ") else end


def deviation_between(typed: str, printed: str) -> int:
    if typed == printed:
        return 0
    return SPACING if typed.replace(" ", "") == printed.replace(" ", "") else RESPELLING


class Phrase:
    """Matches one spelling, with any spaces between its runs of letters, its runs of digits and its signs."""

    def __init__(self, written: str, is_label: bool = False) -> None:
        """In a label, such as a product's name, dashes and spaces are the same, and digits may be lowered or raised."""
        self.text = normalise(written).strip() if is_label else normalise(written)
        self._tokens = RUN.findall(self.text)
        self._is_label = is_label
        self._blanks = " -_" if is_label else " "

    @property
    def starts(self) -> frozenset[str] | None:
        if not self.text or self.text[0] in self._blanks:
            return None
        return _POINTS if self.text[0] in _POINTS else frozenset(self.text[0] + self._script_marks(self.text[0]))

    def _script_marks(self, token: str) -> str:
        return "_^" if self._is_label and token[0] in DIGITS else ""

    def end(self, text: str, start: int, following: frozenset[str] = frozenset()) -> int | None:
        position = start
        for at, token in enumerate(self._tokens):
            if token in self._blanks:
                is_last = at == len(self._tokens) - 1
                position = _skip_signs(text, position, self._blanks + "-", following if is_last else frozenset())
                if is_inside_a_number(text, position):
                    return None
                continue
            position = skip_spaces(text, position)
            if text[position : position + 1] in tuple(self._script_marks(token)):
                position += 1
            is_point = token in _POINTS and text[position : position + 1] in _POINTS
            if not is_point and not text.startswith(token, position):
                return None
            position += len(token)
        return position


def _starts_of(phrases: Iterable[Phrase]) -> frozenset[str] | None:
    each = [phrase.starts for phrase in phrases]
    return None if None in each else frozenset().union(*filter(None, each))


class FixedText:
    """Matches a piece of the code's fixed text, or another spelling that the rule file accepts for it."""

    def __init__(self, written: str, others: Iterable[str] = (), is_label: bool = False) -> None:
        """`is_label` says that a value follows, so that a colon or an equals sign may stand between."""
        self._printed = Phrase(written)
        self._others = [Phrase(other, is_label=True) for other in others]
        self._is_label = is_label
        self.starts = _starts_of([self._printed, *self._others])

    def matches(self, text: str, start: int, following: frozenset[str]) -> Iterator[TokenMatch]:
        for end, deviation in self._ends(text, start, following):
            yield TokenMatch(end, deviation)
            sign = skip_spaces(text, end)
            if self._is_label and end > start and text[sign : sign + 1] in (":", "="):
                yield TokenMatch(sign + 1, deviation + RESPELLING)

    def for_shapes(self) -> TokenMatcher:
        return FixedText(shape_of(self._printed.text), [shape_of(each.text) for each in self._others], self._is_label)

    def _ends(self, text: str, start: int, following: frozenset[str]) -> Iterator[tuple[int, int]]:
        printed = self._printed
        if (end := printed.end(text, start, following)) is not None:
            yield end, deviation_between(text[start:end], printed.text)
            yield from self._end_before_dashes(text, start, end, following)
        first = skip_spaces(text, start)
        for other in self._others:
            if not other.text and (printed.text == "-" or not is_inside_a_number(text, start)):
                yield start, RESPELLING
            elif other.text and text.startswith(other.text[0], first):
                end = other.end(text, start)
                if end is not None and (printed.text[-1:] in DIGITS or _stands_apart(other, text, end)):
                    yield end, RESPELLING

    def _end_before_dashes(
        self, text: str, start: int, end: int, following: frozenset[str]
    ) -> Iterator[tuple[int, int]]:
        """A dash will do for a space, but it may also belong to what comes after the space."""
        shorter = start + len(text[start:end].rstrip(" -"))
        is_only_a_space = ANY_SIGN in following and text[shorter : shorter + 1] == "-"
        if self._printed.text.endswith(" ") and "-" in text[shorter:end] and not is_only_a_space:
            shorter = skip_spaces(text, shorter)
            yield shorter, deviation_between(text[start:shorter], self._printed.text)


class TextOpening(FixedText):
    """Matches what opens an optional free text. Were it lenient, any word after a code would be that text."""

    def __init__(self, written: str, others: Iterable[str] = ()) -> None:
        super().__init__(written, filter(None, others))

    def matches(self, text: str, start: int, following: frozenset[str]) -> Iterator[TokenMatch]:
        begins_a_word = text[start : start + 1] == " " and text[start - 1 : start].isalnum()
        if not (begins_a_word and self._printed.text[:1].isalnum()):
            yield from super().matches(text, start, following)


def _stands_apart(label: Phrase, text: str, end: int) -> bool:
    """A label that ends in a digit must be set off from the number, so that d120 is never d1 and 20."""
    return label.text[-1] not in DIGITS or not _NUMBER_GOES_ON.match(text, end)


class Separator:
    """Matches a sign between fields. A space or a comma will do before a word, but never before a bare number."""

    starts = None

    def __init__(self, sign: str, stand_ins: str) -> None:
        self._sign = normalise(sign)
        self._stand_ins = stand_ins

    def matches(self, text: str, start: int, following: frozenset[str]) -> Iterator[TokenMatch]:
        position = skip_spaces(text, start)
        if text.startswith(self._sign, position):
            yield TokenMatch(position + len(self._sign), SPACING * (position > start))
            return
        end = _skip_signs(text, start, self._stand_ins, following)
        if end > start and _WORD_WITH_A_LETTER.match(text, end):
            yield TokenMatch(end, RESPELLING)

    def for_shapes(self) -> TokenMatcher:
        return self


class Labels:
    """Matches words that carry no value, such as a product's name or a unit, and the signs after them."""

    def __init__(self, words: Iterable[str], signs_after: str = "") -> None:
        self._phrases = [phrase for word in words if (phrase := Phrase(word, is_label=True)).text]
        self._signs_after = signs_after
        self.starts = _starts_of(self._phrases)

    def matches(self, text: str, start: int, following: frozenset[str]) -> Iterator[TokenMatch]:
        for phrase in self._phrases:
            end = phrase.end(text, start)
            splits_a_number = is_inside_a_number(text, skip_spaces(text, start))
            if end is not None and end > start and not splits_a_number and _stands_apart(phrase, text, end):
                yield TokenMatch(_skip_signs(text, end, self._signs_after, following), RESPELLING)

    def for_shapes(self) -> TokenMatcher:
        return Labels([shape_of(phrase.text) for phrase in self._phrases], self._signs_after)
