"""Tells without parsing a text whether a code could be in it, since most cells of a long list hold none."""

import re
from functools import cache

from configurator.codes.normalise import normalise
from configurator.heuristics.type_numbers import has_type_number, prefix_pattern
from configurator.library import FamilyRuntime, Library

DATE_OR_ADDRESS = re.compile(
    r"""(?x) (?<![\w/.-]) (?: [0-9]{1,2}([./-])[0-9]{1,2}\1(?:20)?[0-9]{2} | 20[0-9]{2}([./-])[0-9]{1,2}\2[0-9]{1,2}
    | [0-9]{1,2}\.[0-9]{1,2}\.(?![0-9]) ) (?![\w/-]|\.\w) | \S{1,64}@\S+ | (?:https?://|www\.)\S+"""
)
_MIN_MARKS = 3
"""A text needs this many slashes, points and dashes to be taken for a code by them alone."""
_MIN_NUMBERS = 4
_SHORTEST_MISSPELT = 3
_NEVER = "(?!)"
_BETWEEN_MARKS = r"[\w ,]{1,30}"


class Prefilter:
    """Most methods take normalised text."""

    def __init__(self, library: Library) -> None:
        self._library = library
        entries = library.entries.values()
        self._landmarks = {each.landmark for each in entries}
        skeletons = {each.skeleton for each in entries if len(each.skeleton) >= _MIN_MARKS}
        shapes = "|".join(_BETWEEN_MARKS.join(map(re.escape, each)) for each in sorted(skeletons)) or _NEVER
        self._shape_inside = re.compile(shapes)
        self._shape = re.compile(rf"{_BETWEEN_MARKS}(?:{shapes})")
        words = sorted(each for each in self._landmarks if each.isalpha() and len(each) >= _SHORTEST_MISSPELT)
        self._misspelt = {word: re.compile(rf"\b(?:{_typo_pattern(word)})(?=[ -]?[0-9]|$)") for word in words}
        self._any_misspelt = re.compile("|".join(each.pattern for each in self._misspelt.values()) or _NEVER)
        self._prefix_pattern = cache(lambda runtime: prefix_pattern(runtime.type_numbers))

    def may_hold_code(self, text: str) -> bool:
        plain = text.lower() if text.isascii() else normalise(text)
        return bool(self.families(plain) or self._shape_inside.search(plain) or self._any_misspelt.search(plain))

    def families(self, normalised: str) -> list[FamilyRuntime]:
        """Two or three digits are in many a price and date, so a family that has type numbers needs one."""
        return [
            runtime
            for runtime in self._library.candidates_for(normalised)
            if not self._library.entries[runtime.family.id].landmark.isdigit()
            or self._prefix_pattern(runtime).search(normalised)
        ]

    def has_skeleton(self, normalised: str) -> bool:
        has_digits = len(re.findall("[0-9]+", normalised)) >= _MIN_MARKS
        return has_digits and bool(self._shape.match(normalised)) and not DATE_OR_ADDRESS.search(normalised)

    def has_type_among_numbers(self, normalised: str) -> bool:
        """Looks for a whole type number among other numbers. A text that begins with 0 may be a telephone number."""
        numbers = re.findall("[0-9]+", normalised)
        if len(numbers) < _MIN_NUMBERS or not re.match("[1-9]", normalised):
            return False
        return any(has_type_number(numbers[1:], runtime.type_numbers) for runtime in self.families(normalised))

    def is_like_a_landmark(self, word: str) -> bool:
        return word.lower() in self._landmarks or self._any_misspelt.fullmatch(word.lower()) is not None

    def correct_landmark(self, normalised: str) -> str | None:
        """Returns the text with one typo in a family's landmark corrected, or `None` if it has no such typo."""
        if any(word in normalised for word in self._misspelt):
            return None
        corrected = (pattern.sub(word, normalised, count=1) for word, pattern in self._misspelt.items())
        return next((text for text in corrected if text != normalised), None)


def _typo_pattern(word: str) -> str:
    swapped = [word[:at] + word[at + 1] + word[at] + word[at + 2 :] for at in range(len(word) - 1)]
    one_wrong = [f"{word[:at]}[a-z]{word[at + 1 :]}" for at in range(len(word))]
    return "|".join(swapped + one_wrong)
