"""Tells without parsing a text whether a code could be in it, since most cells of a long list hold none."""

import re
from functools import cached_property, lru_cache

from configurator.codes.normalise import normalise
from configurator.codes.text_matchers import shape_of
from configurator.compiler.roots import IndexEntry
from configurator.heuristics.type_numbers import has_type_number, prefix_pattern, suspect_runs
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
    """Methods that take a `text` normalise it themselves."""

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
        self._signs = {each.id: re.compile(_sign_pattern(each)) for each in entries}
        self._any_sign = re.compile("|".join(each.pattern for each in self._signs.values()) or _NEVER)
        prefixes = sorted({prefix for each in entries for prefix in each.type_prefixes})
        self._any_prefix = re.compile("|".join(prefixes).replace("0", "[0oO]") or _NEVER)
        self._is_shaped_like_a_code = lru_cache(4096)(self._has_shape_or_typo)
        self._may_be_mistyped = lru_cache(4096)(self._fits_with_a_type_number)

    def may_hold_code(self, text: str) -> bool:
        return self.names_a_family(text) or self.is_shaped_like_a_code(text)

    def names_a_family(self, text: str) -> bool:
        return self._any_sign.search(text.lower() if text.isascii() else normalise(text)) is not None

    def is_shaped_like_a_code(self, text: str) -> bool:
        """Texts that differ only in their digits get the same answer."""
        return self._is_shaped_like_a_code(shape_of(text))

    def may_be_code(self, text: str) -> bool:
        """This is false of most other makers' numbers, which then need no search for what they may be mistyped for."""
        if self.names_a_family(text) or self._any_prefix.search(text):
            return True
        shape = shape_of(text)
        return self._is_shaped_like_a_code(shape) or self._may_be_mistyped(shape)

    def _has_shape_or_typo(self, shape: str) -> bool:
        shape = shape_of(normalise(shape))
        return bool(self._shape_inside.search(shape) or self._any_misspelt.search(shape))

    def _fits_with_a_type_number(self, shape: str) -> bool:
        shape = shape_of(normalise(shape))
        return any(
            runtime.reader.shapes.count_splits(shape[: run.start()] + number + shape[run.end() :])
            for run, _ in suspect_runs(shape)
            for runtime, number in self._type_number_shapes
        )

    @cached_property
    def _type_number_shapes(self) -> set[tuple[FamilyRuntime, str]]:
        """A family whose landmark is a word needs no test, since a wrong type number leaves that word as it is."""
        entries = filter(_is_known_by_number, self._library.entries.values())
        runtimes = [self._library.runtime(entry.id) for entry in entries]
        return {(each, shape_of(number)) for each in runtimes for number in each.family.template.type_numbers.values()}

    def families(self, normalised: str) -> list[FamilyRuntime]:
        named = [name for landmark, name in self._library.landmarks if landmark in normalised]
        return [self._library.runtime(name) for name in named if self._signs[name].search(normalised)]

    def has_skeleton(self, normalised: str) -> bool:
        has_digits = len(re.findall("[0-9]+", normalised)) >= _MIN_MARKS
        return has_digits and bool(self._shape.match(normalised)) and not DATE_OR_ADDRESS.search(normalised)

    def has_type_among_numbers(self, normalised: str) -> bool:
        """Looks for a whole type number among other numbers. A text that begins with 0 may be a telephone number."""
        numbers = re.findall("[0-9]+", normalised)
        if len(numbers) < _MIN_NUMBERS or not re.match("[1-9]", normalised):
            return False
        templates = (runtime.family.template for runtime in self.families(normalised))
        return any(has_type_number(numbers[1:], each.type_numbers) for each in templates)

    def is_like_a_landmark(self, word: str) -> bool:
        return word.lower() in self._landmarks or self._any_misspelt.fullmatch(word.lower()) is not None

    def correct_landmark(self, normalised: str) -> str | None:
        """Returns the text with one typo in a family's landmark corrected, or `None` if it has no such typo."""
        if any(word in normalised for word in self._misspelt):
            return None
        corrected = (pattern.sub(word, normalised, count=1) for word, pattern in self._misspelt.items())
        return next((text for text in corrected if text != normalised), None)


def _is_known_by_number(entry: IndexEntry) -> bool:
    return entry.landmark.isdigit() and bool(entry.type_prefixes)


def _sign_pattern(entry: IndexEntry) -> str:
    """Two or three digits are in many a price and date, so a family that has type numbers needs the start of one."""
    return prefix_pattern(entry.type_prefixes) if _is_known_by_number(entry) else re.escape(entry.landmark)


def _typo_pattern(word: str) -> str:
    swapped = [word[:at] + word[at + 1] + word[at] + word[at + 2 :] for at in range(len(word) - 1)]
    one_wrong = [f"{word[:at]}[a-z]{word[at + 1 :]}" for at in range(len(word))]
    return "|".join(swapped + one_wrong)
