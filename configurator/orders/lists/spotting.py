"""Picks the order codes out of a text, and what nearly is one."""

import re
from collections.abc import Iterator
from enum import IntEnum
from functools import lru_cache, partial
from itertools import groupby
from typing import NamedTuple

from configurator.codes.normalise import normalise
from configurator.heuristics.type_numbers import holds_one
from configurator.library import FamilyRuntime, Library
from configurator.model.templates import Field
from configurator.model.values import is_missing
from configurator.orders.lists import quantities
from configurator.orders.lists.office_words import QUANTITY
from configurator.orders.lists.prefilter import NO_CODE, Signs
from configurator.orders.verdicts import Judged, read_and_judge

_TOKEN = re.compile(r"""[0-9]+[x×*](?=[^\W\d]|\w\S{4})|[^\s,;:()\[\]<>"“”„«»‘|*=!?]+""")
_TRAILING = ".'’"
_BEFORE_A_NUMBER = re.compile(rf"(?i)(?:\b(?:{QUANTITY}|order|bestellung|auftrag|tel|fax)\W*|\b0[0-9]+ |\+[0-9 ]+)$")
_LONG_LANDMARK = 3
_MOST_WORDS = 24
_WORDS_PAST_THE_READER = 2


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
        self._signs = Signs(library)
        self.at_a_glance = self._signs.are_in
        """Quick, and true of every text that `spots` finds something in."""
        self.judged = lru_cache(4096)(partial(read_and_judge, library))
        self.likeness = lru_cache(4096)(self._likeness)
        self.spots = lru_cache(4096)(self._spots)

    def is_whole(self, text: str) -> bool:
        return self.judged(text.strip()).verdict.code is not None

    def is_code(self, text: str) -> bool:
        """Whole, and quick to say no."""
        families = self._signs.families(normalise(text))
        return any(_reads_whole(runtime, text) for runtime in families) and self.likeness(text) is Likeness.WHOLE

    def has_only_known_values(self, text: str) -> bool:
        """Whether it is a whole code, and not just because the reader takes any word for a wrong value."""
        if self.likeness(text) is not Likeness.WHOLE:
            return False
        return self.judged(text).verdict.status != "invalid" or not _count_values(self.judged(text)).unlisted

    def codes_in(self, cell: str) -> list[str]:
        """Whole ones and near ones, but no mere mentions."""
        spots = self.spots(cell) if self.at_a_glance(cell) else ()
        return [cell[spot.start : spot.end] for spot in spots if spot.likeness >= Likeness.NEAR]

    # How much a text is like a code

    def _likeness(self, text: str) -> Likeness:
        tidied = normalise(text)
        has_skeleton = self._signs.has_skeleton(tidied)
        if (mended := self._signs.with_landmark_mended(tidied)) and self.has_only_known_values(mended):
            return Likeness.WHOLE if self.is_whole(text) else Likeness.NEAR
        if not has_skeleton and not any(
            self._is_worth_mending(runtime, text, tidied) for runtime in self._signs.families(tidied)
        ):
            return Likeness.NONE
        found = _by_values(self.judged(text))
        if found < Likeness.NEAR and (has_skeleton or self._signs.has_type_and_more(tidied)):
            return Likeness.NEAR
        return found

    def _is_worth_mending(self, runtime: FamilyRuntime, text: str, tidied: str) -> bool:
        """Looking for slips is dear, and a family with little fixed text would have it done for every number."""
        landmark = runtime.family.template.landmark
        if landmark.isdigit() and runtime.type_numbers:
            return holds_one(re.findall("[0-9]+", tidied), runtime.type_numbers) or _reads_whole(runtime, text)
        return len(landmark) > 1 or runtime.reader.attempt(text, tidied).reach * 2 >= len(tidied)

    # Finding

    def _spots(self, text: str) -> tuple[Spot, ...]:
        """From left to right."""
        if not self.at_a_glance(text):
            return ()
        families = self._signs.families(normalise(text))
        words = list(_words(text))
        whole = list(self._whole_codes(text, words, families))
        return tuple(sorted([*whole, *self._near_codes(text, words, whole)]))

    def _whole_codes(self, text: str, words: list[_Word], families: list[FamilyRuntime]) -> Iterator[Spot]:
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

    def _end_of_code(self, text: str, words: list[_Word], families: list[FamilyRuntime]) -> int | None:
        """Of the longest code that begins with the first word."""
        start = words[0].start
        ends = [end for runtime in families for end in _ends_of_readings(runtime, text, words)]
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
        return not word.isalpha() or word.isupper() or len(word) < 3 or self._signs.is_like_a_landmark(word)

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


def _ends_of_readings(runtime: FamilyRuntime, text: str, words: list[_Word]) -> Iterator[int]:
    """One reading of the rest says how far a code can reach, which spares most of the others."""
    start = words[0].start
    # A tab ends a cell of a pasted table.
    rest = text[start : words[-1].end].partition("\t")[0]
    words = [word for word in words if word.end <= start + len(rest)]
    reach = runtime.reader.attempt(rest, normalise(rest)).reach
    past = 0
    for word in words if reach else words[:1]:
        past += len(normalise(text[start : word.end])) > reach
        if past > _WORDS_PAST_THE_READER:
            return
        # A bracket or an inch mark may be the code's last character.
        for end in {word.end, word.end + text.startswith((")", "]", '"'), word.end)}:
            if _reads_whole(runtime, text[start:end]):
                yield end


def _is_in_a_quantity(text: str, start: int, end: int) -> bool:
    """Or, for a code of digits alone, in any longer number."""
    ends_in_a_number = re.search(r"(?:^|[\s,;])[0-9]+$", text[start:end])
    if text[start:end].isdigit() and _BEFORE_A_NUMBER.search(text[:start][-20:]):
        return True
    return bool(ends_in_a_number and quantities.STARTS_WITH_UNIT.match(text, end))


def _reads_whole(runtime: FamilyRuntime, text: str) -> bool:
    return any(not reading.rank.slips for reading in runtime.reader.attempt(text, normalise(text)).readings)


class _Values(NamedTuple):
    listed: int
    unlisted: int
    needed: int


def _count_values(judged: Judged) -> _Values:
    if judged.runtime is None:
        return _Values(0, 0, 0)
    template = judged.runtime.family.template
    written = {name: judged.values.get(name) for name in judged.verdict.values}
    options = judged.runtime.family.options
    spoken = [(options[name], value) for name, value in written.items() if name in options and value is not None]
    spoken = [(option, value) for option, value in spoken if not template.is_silent(option, value)]
    listed = sum(not is_missing(value) and (not option.values or value in option.values) for option, value in spoken)
    needed = sum(isinstance(part, Field) and part.shown is None for part in template.parts)
    return _Values(listed, len(spoken) - listed, needed)


def _by_values(judged: Judged) -> Likeness:
    if judged.runtime is None:
        return Likeness.NONE
    if judged.rivals or judged.verdict.status != "invalid":
        return Likeness.WHOLE
    listed, unlisted, needed = _count_values(judged)
    if judged.verdict.code is not None:
        is_telling = listed > unlisted or len(judged.runtime.family.template.landmark) >= _LONG_LANDMARK
        return Likeness.WHOLE if is_telling else Likeness.NONE
    if listed > 1 and listed + unlisted >= needed - 1:
        return Likeness.NEAR
    return Likeness.MENTION if listed > unlisted else Likeness.NONE
