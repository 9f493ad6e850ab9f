"""Picks the order codes out of a text, and what nearly is one."""

import re
from collections.abc import Iterator
from enum import IntEnum
from functools import cache, lru_cache
from itertools import groupby
from typing import NamedTuple

from configurator.codes.tidy import tidy
from configurator.habits.type_numbers import beginnings
from configurator.library import Library, Tools
from configurator.model.templates import Field
from configurator.model.values import is_missing
from configurator.orders.lists import quantities
from configurator.orders.validate import validate
from configurator.orders.verdicts import Judged, read_and_judge

_TOKEN = re.compile(r"""[0-9]+[x×*](?=[^\W\d]|\w\S{4})|[^\s,;:()\[\]<>"“”„«»‘|*=!?]+""")
_TRAILING = ".'’"
_MARKS = re.compile(r"[^\w\s,]")
_LEAST_MARKS = 3
"""In a text that is taken for a code by its slashes, points and dashes alone."""
_MANY_MARKS = r"[^\w\s,](?:[\w ,]+[^\w\s,]){2}"
_LONG_LANDMARK = 3
_MOST_WORDS = 24
_WORDS_PAST_THE_READER = 2
NO_CODE = re.compile(
    r"""(?x) (?<![\w/.-]) (?: [0-9]{1,2}([./-])[0-9]{1,2}\1(?:20)?[0-9]{2} | 20[0-9]{2}([./-])[0-9]{1,2}\2[0-9]{1,2}
    | [0-9]{1,2}\.[0-9]{1,2}\.(?![0-9]) ) (?![\w/-]|\.\w) | \S{1,64}@\S+ | (?:https?://|www\.)\S+"""
)
"""Dates and addresses."""


class Likeness(IntEnum):
    NONE = 0
    MENTION = 1
    """A part of a code, such as a description has: a type or a size."""
    NEAR = 2
    WHOLE = 3


class Spot(NamedTuple):
    start: int
    end: int
    likeness: Likeness


class _Word(NamedTuple):
    start: int
    end: int


class Spotter:
    def __init__(self, library: Library) -> None:
        self._library = library
        entries = library.entries.values()
        self._skeletons = tuple(each.skeleton for each in entries if len(each.skeleton) >= _LEAST_MARKS)
        self._landmarks = {each.landmark for each in entries}
        signs = [re.escape(each.landmark) for each in entries] + [_MANY_MARKS] * bool(self._skeletons)
        self.at_a_glance = re.compile("|".join(signs), re.IGNORECASE).search
        """Quick, and finds something in every text in plain ASCII that `spots` finds a code in."""
        self.judged = lru_cache(4096)(self._judged)
        self.likeness = lru_cache(4096)(self._likeness)
        self.spots = lru_cache(4096)(self._spots)
        self._beginnings = cache(lambda tools: beginnings(tools.type_numbers))

    def is_whole(self, text: str) -> bool:
        return self.judged(text.strip()).verdict.code is not None

    def has_only_known_values(self, text: str) -> bool:
        """Whether it is a whole code, and not just because the reader takes any word for a wrong value."""
        if self.likeness(text) is not Likeness.WHOLE:
            return False
        return self.judged(text).verdict.status != "invalid" or not _count_values(self.judged(text)).unlisted

    def holds_code(self, cell: str) -> bool:
        return any(spot.likeness >= Likeness.NEAR for spot in self.spots(cell))

    def _judged(self, text: str) -> Judged:
        return read_and_judge(self._library, text)

    def _families(self, tidied: str) -> list[Tools]:
        """Two or three digits are in many a price and date, so a family that has type numbers needs one."""
        return [
            tools
            for tools in self._library.concerned(tidied)
            if not self._library.entries[tools.family.id].landmark.isdigit() or self._beginnings(tools).search(tidied)
        ]

    def _has_skeleton(self, text: str) -> bool:
        has_digits = len(re.findall("[0-9]+", text)) >= _LEAST_MARKS
        return has_digits and "".join(_MARKS.findall(text)).startswith(self._skeletons) and not NO_CODE.search(text)

    # How much a text is like a code

    def _likeness(self, text: str) -> Likeness:
        tidied = tidy(text)
        has_skeleton = self._has_skeleton(tidied)
        if not has_skeleton and not any(_is_worth_mending(tools, text, tidied) for tools in self._families(tidied)):
            return Likeness.NONE
        found = _by_values(self.judged(text))
        if found < Likeness.NEAR and (has_skeleton or self._has_wrong_type_number(text)):
            return Likeness.NEAR
        return found

    def _has_wrong_type_number(self, text: str) -> bool:
        return any(reason.rule == "type-number" for reason in validate(self._library, text, suggest=False).reasons)

    # Finding

    def _spots(self, text: str) -> tuple[Spot, ...]:
        """From left to right."""
        tidied = tidy(text)
        families = self._families(tidied)
        if not families and not (self._skeletons and re.search(_MANY_MARKS, tidied)):
            return ()
        words = list(_words(text))
        whole = list(self._whole_codes(text, words, families))
        return tuple(sorted([*whole, *self._near_codes(text, words, whole)]))

    def _whole_codes(self, text: str, words: list[_Word], families: list[Tools]) -> Iterator[Spot]:
        if not words or not families:
            return
        if len(words) > _MOST_WORDS and self.likeness(text.strip()) is Likeness.WHOLE:
            yield Spot(words[0].start, len(text.rstrip()), Likeness.WHOLE)
            return
        done = 0
        for at, word in enumerate(words):
            if word.start >= done and (end := self._end_of_code(text, words[at : at + _MOST_WORDS], families)):
                yield Spot(word.start, end, Likeness.WHOLE)
                done = end

    def _end_of_code(self, text: str, words: list[_Word], families: list[Tools]) -> int | None:
        """Of the longest code that begins with the first word."""
        start = words[0].start
        ends = [end for tools in families for end in _ends_of_readings(tools, text, words)]
        ends = [end for end in sorted(set(ends), reverse=True) if not _is_in_a_quantity(text, start, end)]
        ends = [end for end in ends if self.likeness(text[start:end]) is Likeness.WHOLE]
        if not ends:
            return None
        # The reader takes any word for a value that the family lacks, so the sentence could be read as code.
        for shorter in ends[1:] if _count_values(self.judged(text[start : ends[0]])).unlisted else []:
            goes_on_in_words = re.match(r"\s+[^\W\d]+\b", text[shorter:])
            if goes_on_in_words and self.judged(text[start:shorter]).verdict.status != "invalid":
                return shorter
        return ends[0]

    def _near_codes(self, text: str, words: list[_Word], whole: list[Spot]) -> Iterator[Spot]:
        taken = bytearray(len(text))
        others = [(spot.start, spot.end) for spot in whole]
        others += [(mention.start, mention.end) for mention in quantities.mentioned_in(text)]
        others += [found.span() for found in NO_CODE.finditer(text)]
        for start, end in others:
            taken[start:end] = b"\1" * (end - start)

        def could_be_part(word: _Word) -> bool:
            return not all(taken[word.start : word.end]) and self._is_unlike_prose(text[word.start : word.end])

        for is_part, run in groupby(words, could_be_part):
            if is_part:
                yield from self._near_in_run(text, list(run))

    def _is_unlike_prose(self, word: str) -> bool:
        return not word.isalpha() or word.isupper() or len(word) < 3 or word.lower() in self._landmarks

    def _near_in_run(self, text: str, run: list[_Word]) -> Iterator[Spot]:
        """The run as a whole, or else its single words."""
        together = [_Word(run[0].start, run[-1].end)] if 1 < len(run) <= _MOST_WORDS else []
        as_one = [Spot(start, end, self.likeness(text[start:end])) for start, end in together]
        apart = [Spot(start, end, self.likeness(text[start:end])) for start, end in run]
        best_apart = max(spot.likeness for spot in apart)
        is_one = as_one and as_one[0].likeness > best_apart
        return (spot for spot in (as_one if is_one else apart) if spot.likeness)


def _words(text: str) -> Iterator[_Word]:
    for token in _TOKEN.finditer(text):
        word = token[0].lstrip("'#•").rstrip(_TRAILING)
        if word:
            start = token.start() + token[0].index(word)
            yield _Word(start, start + len(word))


def _ends_of_readings(tools: Tools, text: str, words: list[_Word]) -> Iterator[int]:
    """One reading of the rest says how far a code can reach, which spares most of the others."""
    start = words[0].start
    rest = text[start : words[-1].end]
    reach = tools.reader.attempt(rest, tidy(rest)).reach
    past = 0
    for word in words if reach else words[:1]:
        past += len(tidy(text[start : word.end])) > reach
        if past > _WORDS_PAST_THE_READER:
            return
        # A bracket or an inch mark may be the code's last character.
        for end in {word.end, word.end + text.startswith((")", "]", '"'), word.end)}:
            typed = text[start:end]
            if any(not reading.rank.slips for reading in tools.reader.attempt(typed, tidy(typed)).readings):
                yield end


def _is_in_a_quantity(text: str, start: int, end: int) -> bool:
    ends_in_a_number = re.search(r"[\s,;][0-9]+$", text[start:end])
    return bool(ends_in_a_number and quantities.STARTS_WITH_UNIT.match(text, end))


def _is_worth_mending(tools: Tools, text: str, tidied: str) -> bool:
    """Looking for slips is dear, and a family with little fixed text would have it done for every word."""
    if len(tools.family.template.landmark) > 1:
        return True
    return tools.reader.attempt(text, tidied).reach * 2 >= len(tidied)


class _Values(NamedTuple):
    listed: int
    unlisted: int
    needed: int


def _count_values(judged: Judged) -> _Values:
    if judged.tools is None:
        return _Values(0, 0, 0)
    template = judged.tools.family.template
    written = {name: judged.values.get(name) for name in judged.verdict.values}
    options = judged.tools.family.options
    spoken = [(options[name], value) for name, value in written.items() if name in options and value is not None]
    spoken = [(option, value) for option, value in spoken if not template.is_silent(option, value)]
    listed = sum(not is_missing(value) and (not option.values or value in option.values) for option, value in spoken)
    needed = sum(isinstance(part, Field) and part.shown is None for part in template.parts)
    return _Values(listed, len(spoken) - listed, needed)


def _by_values(judged: Judged) -> Likeness:
    if judged.tools is None:
        return Likeness.NONE
    if judged.rivals or judged.verdict.status != "invalid":
        return Likeness.WHOLE
    listed, unlisted, needed = _count_values(judged)
    if judged.verdict.code is not None:
        is_telling = listed > unlisted or len(judged.tools.family.template.landmark) >= _LONG_LANDMARK
        return Likeness.WHOLE if is_telling else Likeness.NONE
    if listed > 1 and listed + unlisted >= needed - 1:
        return Likeness.NEAR
    return Likeness.MENTION if listed > unlisted else Likeness.NONE
