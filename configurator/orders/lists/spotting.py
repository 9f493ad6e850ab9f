"""Picks the order codes, and texts that nearly are codes, out of running text.

Whole codes are found from left to right by longest match. Of the words left, runs that are unlike prose are tried as
near codes. Parsing is expensive, so a prefilter comes first and the results are cached.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache, partial
from itertools import groupby
from typing import NamedTuple

from configurator.codes.normalise import normalise
from configurator.heuristics.type_numbers import has_type_number
from configurator.library import FamilyRuntime, Library
from configurator.model.templates import CodeField
from configurator.model.values import is_missing
from configurator.orders.lists import harmless, quantities
from configurator.orders.lists.number_spotting import NumberSpotter
from configurator.orders.lists.prefilter import DATE_OR_ADDRESS, Prefilter
from configurator.orders.lists.spans import CodeSpan, Likeness, WordSpan
from configurator.orders.lists.vocabulary import QUANTITY
from configurator.orders.verdicts import Judged, quick_verdict, read_and_judge, read_as_code
from configurator.wording import NEGATIONS

_UNSPACED = "\u0e00-\u0e7f\u3000-\ud7ff\uff00-\uff0c\uff1a-\uff1f"
"""In these scripts, a word may touch the code beside it."""
_TOKEN = re.compile(rf"""[0-9]+[x×*](?=[^\W\d]|\w\S{{4}})|[{_UNSPACED}]+|[^\s,;:()\[\]<>"“”„«»‘|*=!?{_UNSPACED}]+""")
JOINER = re.compile("[+/-]")
_LINK = re.compile(rf" *{JOINER.pattern} *")
_CLAUSE_END = re.compile(r"[\t;|!?]|(?<=[a-z]{4})\. ")
_ANSWER = re.compile(rf"(?i) ?(?P<colon>[:=])?[ -]{{0,3}}(?:{NEGATIONS}|none|false|nee)\b")
_TRAILING = ".'’"
_BEFORE_A_NUMBER = re.compile(rf"(?i)(?:\b(?:{QUANTITY}|order|bestellung|auftrag|tel|fax)\W*|\b0[0-9]+ |\+[0-9 ]+)$")
_LONG_LANDMARK = 3
_MAX_WORDS = 24


class CodeSpotter:
    def __init__(self, library: Library) -> None:
        self._library = library
        self.prefilter = Prefilter(library)
        self._quick = lru_cache(4096)(partial(quick_verdict, library))
        self.has_numbers = library.has_numbers
        self.numbers = NumberSpotter(library)
        self.judged = lru_cache(4096)(partial(read_and_judge, library))
        self.likeness = lru_cache(4096)(self._likeness)
        self.spots = lru_cache(4096)(self._spots)

    def may_hold_code(self, text: str) -> bool:
        """This test is quick, and true of every text in which `spots` finds something."""
        return self.has_numbers or self.prefilter.may_hold_code(text)

    def is_code_or_number(self, text: str) -> bool:
        """Tests a text that stands where a code is expected. Elsewhere, a bare figure is no article number."""
        return self.numbers.likeness(text) is Likeness.WHOLE or self.is_code(text)

    def is_whole(self, text: str) -> bool:
        return self.judged(text.strip()).verdict.code is not None

    def is_code(self, text: str) -> bool:
        """Tells whether the text is a whole code, and rejects other texts quickly."""
        families = self.prefilter.families(normalise(text))
        is_read = families and (self._quick(text) or any(_reads_whole(runtime, text) for runtime in families))
        return bool(is_read) and self.likeness(text) is Likeness.WHOLE

    def has_only_known_values(self, text: str) -> bool:
        """Tells whether the text is a whole code, and not just because the reader takes any word for a wrong value."""
        if self.likeness(text) is not Likeness.WHOLE:
            return False
        return self.judged(text).verdict.status != "invalid" or not _count_values(self.judged(text)).unlisted

    def codes_in(self, cell: str) -> list[str]:
        """Returns the whole and near codes in a cell, but no mere mentions."""
        spots = self.spots(cell) if self.may_hold_code(cell) else ()
        return [cell[spot.start : spot.end] for spot in spots if spot.likeness >= Likeness.NEAR]

    # Likeness to a code

    def _is_plainly_valid(self, text: str) -> bool:
        verdict = self._quick(text)
        return verdict is not None and verdict.status == "valid"

    def _likeness(self, text: str) -> Likeness:
        if self._is_plainly_valid(text):
            return Likeness.WHOLE
        normalised = normalise(text)
        if self.numbers.readings(text):
            # As a number it is rated by its surroundings, in `number_spotting.py`.
            as_code = read_as_code(self._library, text, normalised, recovers=False)
            return Likeness.WHOLE if as_code and as_code.verdict.status != "invalid" else Likeness.NONE
        has_skeleton = self.prefilter.has_skeleton(normalised)
        if (corrected := self.prefilter.correct_landmark(normalised)) and self.has_only_known_values(corrected):
            return Likeness.WHOLE if self.is_whole(text) else Likeness.NEAR
        if not has_skeleton and not any(
            self._is_worth_recovering(runtime, text, normalised) for runtime in self.prefilter.families(normalised)
        ):
            return Likeness.NONE
        found = _likeness_by_values(self.judged(text))
        if found < Likeness.NEAR and (has_skeleton or self.prefilter.has_type_among_numbers(normalised)):
            return Likeness.NEAR
        return found

    def _is_worth_recovering(self, runtime: FamilyRuntime, text: str, normalised: str) -> bool:
        """Error recovery is expensive, and a family with little fixed text would run it for every number."""
        landmark = runtime.landmark
        if landmark.isdigit() and (type_numbers := runtime.family.template.type_numbers):
            runs = re.findall("[0-9]+", normalised)
            return has_type_number(runs, type_numbers) or _reads_whole(runtime, text)
        return len(landmark) > 1 or runtime.reader.attempt(text, normalised).reach * 2 >= len(normalised)

    # Finding codes

    def _spots(self, text: str) -> tuple[CodeSpan, ...]:
        """Returns the spans of whole codes, near codes and mentions, from left to right."""
        codes = self._code_spots(text)
        if not self.has_numbers:
            return codes
        whole = [spot for spot in codes if spot.likeness is Likeness.WHOLE]
        numbers = self.numbers.spots(text, list(_split_words(text)), whole)
        # A number goes before something that is only like a code.
        known = [spot for spot in numbers if spot.likeness is Likeness.WHOLE or not _overlaps(spot, codes)]
        return tuple(sorted([*known, *(spot for spot in codes if not _overlaps(spot, known))]))

    def _code_spots(self, text: str) -> tuple[CodeSpan, ...]:
        if not self.prefilter.may_hold_code(text):
            return ()
        families = self.prefilter.families(normalise(text))
        words = list(_split_words(text))
        if words and self._is_plainly_valid(text):
            return (CodeSpan(words[0].start, len(text.rstrip()), Likeness.WHOLE),)
        whole = list(self._whole_codes(text, words, families))
        return self._widened(text, sorted([*whole, *self._near_codes(text, words, whole)]))

    def _widened(self, text: str, spots: list[CodeSpan]) -> tuple[CodeSpan, ...]:
        """The longest code wins, even if it is invalid, so that its parts are not ordered in its place."""
        joined: list[CodeSpan] = []
        for _, run in groupby(enumerate(spots), lambda each: _start_of_chain(text, spots, each[0])):
            chain = [spot for _, spot in run]
            whole = CodeSpan(chain[0].start, chain[-1].end, Likeness.WHOLE)
            is_one = len(chain) > 1 and (found := self._judged_at(text, whole)).runtime and not found.unread
            joined += [whole] if is_one else chain
        if joined and all(spot.likeness < Likeness.WHOLE for spot in joined):
            clause = _clause_around(text, joined[0].start, joined[-1].end)
            if clause and self._says_more(text, clause, joined):
                return (clause,)
        return tuple(self._with_answer(text, spot, joined) for spot in joined)

    def _with_answer(self, text: str, spot: CodeSpan, spots: list[CodeSpan]) -> CodeSpan:
        """A code that ends in a suffix takes a no after it along, or else the refusal would order the suffix."""
        answer = _ANSWER.match(text, spot.end)
        judged = self._judged_at(text, spot) if answer else None
        if not answer or not judged or not judged.runtime:
            return spot
        is_a_bare_word = re.search(r"\s[^\W\d]+$", text[spot.start : spot.end])
        has_a_flag = any(judged.values.get(name) == "yes" for name in judged.runtime.family.template.flags)
        limit = min((each.start for each in spots if each.start >= spot.end), default=len(text))
        clause = _clause_around(text[:limit], spot.end, spot.end)
        return spot._replace(end=clause.end) if clause and has_a_flag and (answer["colon"] or is_a_bare_word) else spot

    def _says_more(self, text: str, wider: CodeSpan, spots: list[CodeSpan]) -> bool:
        listed, *of_parts = (_count_values(self._judged_at(text, each)).listed for each in [wider, *spots])
        return listed > max(of_parts)

    def _judged_at(self, text: str, span: CodeSpan) -> Judged:
        return self.judged(text[span.start : span.end])

    def _whole_codes(self, text: str, words: list[WordSpan], families: list[FamilyRuntime]) -> Iterator[CodeSpan]:
        if not words or not families:
            return
        if len(words) > _MAX_WORDS and self.likeness(text.strip()) is Likeness.WHOLE:
            yield CodeSpan(words[0].start, len(text.rstrip()), Likeness.WHOLE)
            return
        done = 0
        for at, word in enumerate(words):
            if word.start < done or self._is_filler(text[word.start : word.end]):
                continue
            if end := self._end_of_code(text, words[at : at + _MAX_WORDS], families):
                yield CodeSpan(word.start, end, Likeness.WHOLE)
                done = end

    def _is_filler(self, word: str) -> bool:
        is_prose = len(word) > 1 and not word.isupper() and word.lower() in harmless.WORDS
        return is_prose and not self.prefilter.is_like_a_landmark(word)

    def _end_of_code(self, text: str, words: list[WordSpan], families: list[FamilyRuntime]) -> int | None:
        """Returns the end of the longest code that begins with the first word."""
        start = words[0].start
        possible = {end for runtime in families for end in _possible_ends(runtime, text, words)}
        longest_first = (end for end in sorted(possible, reverse=True) if not _is_in_a_quantity(text, start, end))
        ends = (end for end in longest_first if self.is_code(text[start:end]))
        longest = next(ends, None)
        if longest is None or self._is_plainly_valid(text[start:longest]):
            return longest
        # The reader takes any word for a value that the family lacks, so the sentence could be read as code.
        for shorter in ends if _count_values(self.judged(text[start:longest])).unlisted else []:
            goes_on_in_words = re.match(r"\s+[^\W\d]+\b", text[shorter:])
            if goes_on_in_words and self.judged(text[start:shorter]).verdict.status != "invalid":
                return shorter
        return longest

    def _near_codes(self, text: str, words: list[WordSpan], whole: list[CodeSpan]) -> Iterator[CodeSpan]:
        if whole and not self.prefilter.may_hold_code("\n".join(text_around(text, whole))):
            return
        taken = bytearray(len(text))
        others = [(spot.start, spot.end) for spot in whole]
        others += [(mention.start, mention.end) for mention in quantities.find_mentions(text)]
        others += [found.span() for found in DATE_OR_ADDRESS.finditer(text)]
        for start, end in others:
            taken[start:end] = b"\1" * (end - start)

        def could_be_part(word: WordSpan) -> bool:
            return not all(taken[word.start : word.end]) and self._is_unlike_prose(text[word.start : word.end])

        for is_part, run in groupby(words, could_be_part):
            if is_part:
                yield from self._near_in_run(text, list(run))

    def _is_unlike_prose(self, word: str) -> bool:
        return not word.isalpha() or word.isupper() or len(word) < 3 or self.prefilter.is_like_a_landmark(word)

    def _near_in_run(self, text: str, run: list[WordSpan]) -> Iterator[CodeSpan]:
        """Tries the run of words as a whole, or else its single words."""
        together = [WordSpan(run[0].start, run[-1].end)] if 1 < len(run) <= _MAX_WORDS else []
        as_one = [CodeSpan(start, end, self.likeness(text[start:end])) for start, end in together]
        apart = [CodeSpan(start, end, self.likeness(text[start:end])) for start, end in run]
        best_apart = max(spot.likeness for spot in apart)
        is_one = as_one and as_one[0].likeness > best_apart
        return (spot for spot in (as_one if is_one else apart) if spot.likeness)


def text_around(text: str, spans: Sequence[CodeSpan | quantities.QuantityMention]) -> list[str]:
    """Returns the text before, between and after the spans."""
    starts = [0, *(span.end for span in spans)]
    ends = [*(span.start for span in spans), len(text)]
    return [text[start:end] for start, end in zip(starts, ends, strict=True)]


def _overlaps(spot: CodeSpan, others: Sequence[CodeSpan]) -> bool:
    return any(other.start < spot.end and spot.start < other.end for other in others)


def _start_of_chain(text: str, spots: list[CodeSpan], at: int) -> int:
    """A chain is a run of spots with only a plus sign, a slash or a dash between them."""
    while at and _LINK.fullmatch(text, spots[at - 1].end, spots[at].start):
        at -= 1
    return at


def _clause_around(text: str, start: int, end: int) -> CodeSpan | None:
    """Widens a span up to the quantities, cells or sentences around it, which is what a list's cell would hold."""
    stops = [each[:2] for each in quantities.find_mentions(text)] + [each.span() for each in _CLAUSE_END.finditer(text)]
    if any(start < first < end for first, _ in stops):
        return None
    left = max((last for _, last in stops if last <= start), default=0)
    clause = text[left : min((first for first, _ in stops if first >= end), default=len(text))].rstrip(" ,.;(")
    return CodeSpan(left + len(clause) - len(clause.lstrip(" ,>")), left + len(clause), Likeness.NEAR)


def _split_words(text: str) -> Iterator[WordSpan]:
    for token in _TOKEN.finditer(text):
        word = token[0].lstrip("'#•").rstrip(_TRAILING)
        if word:
            start = token.start() + token[0].index(word)
            yield WordSpan(start, start + len(word))


def _possible_ends(runtime: FamilyRuntime, text: str, words: list[WordSpan]) -> Iterator[int]:
    """Yields where a code may end. One parse of the rest bounds its reach, which spares most other parses."""
    start = words[0].start
    # A tab ends a cell of a pasted table.
    rest = text[start : words[-1].end].partition("\t")[0]
    if runtime.landmark not in normalise(rest):
        return
    reach = runtime.reader.attempt(rest, normalise(rest)).reach
    for word in words:
        if word.end > start + len(rest):
            return
        # A bracket or an inch mark may be the code's last character.
        yield from {word.end, word.end + text.startswith((")", "]", '"'), word.end)}
        if len(normalise(text[start : word.end])) >= reach:
            return


def _is_in_a_quantity(text: str, start: int, end: int) -> bool:
    """Tells whether the span ends in a quantity or, for a code of digits alone, is part of another number."""
    ends_in_a_number = re.search(r"(?:^|[\s,;，、])[0-9]+$", text[start:end])
    if text[start:end].isdigit() and _BEFORE_A_NUMBER.search(text[:start][-20:]):
        return True
    return bool(ends_in_a_number and quantities.STARTS_WITH_UNIT.match(text, end))


def _reads_whole(runtime: FamilyRuntime, text: str) -> bool:
    return any(not reading.rank.penalty for reading in runtime.reader.attempt(text, normalise(text)).readings)


class _ValueCounts(NamedTuple):
    listed: int
    unlisted: int
    needed: int


def _count_values(judged: Judged) -> _ValueCounts:
    if judged.runtime is None:
        return _ValueCounts(0, 0, 0)
    template = judged.runtime.family.template
    written = {name: judged.values.get(name) for name in judged.verdict.values}
    options = judged.runtime.family.options
    spoken = [(options[name], value) for name, value in written.items() if name in options and value is not None]
    spoken = [(option, value) for option, value in spoken if not template.is_silent(option, value)]
    listed = sum(not is_missing(value) and (not option.values or value in option.values) for option, value in spoken)
    needed = sum(isinstance(part, CodeField) and part.shown is None for part in template.parts)
    return _ValueCounts(listed, len(spoken) - listed, needed)


def _likeness_by_values(judged: Judged) -> Likeness:
    if judged.runtime is None:
        return Likeness.NONE
    if judged.rivals or judged.verdict.status != "invalid":
        return Likeness.WHOLE
    listed, unlisted, needed = _count_values(judged)
    if judged.verdict.code is not None:
        is_distinctive = listed > unlisted or len(judged.runtime.landmark) >= _LONG_LANDMARK
        return Likeness.WHOLE if is_distinctive else Likeness.NONE
    if listed > 1 and listed + unlisted >= needed - 1:
        return Likeness.NEAR
    return Likeness.MENTION if listed > unlisted else Likeness.NONE
