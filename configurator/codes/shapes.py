"""Caches parses by shape: a fast path for the thousands of codes in a customer's spelling that differ only in digits.

A text's shape is the text with a zero for each digit. Where the grammar can split a shape in one way only, whatever the
digits are, the reader's split of one such text holds for all of them.
"""

from collections.abc import Iterator
from functools import cached_property
from operator import getitem, itemgetter
from typing import NamedTuple

from configurator.codes.grammar import Grammar, GrammarStep
from configurator.codes.parser import CodeParser, Parse
from configurator.codes.readings import Reading
from configurator.codes.text_matchers import TokenMatch, TokenMatcher, shape_of
from configurator.memo import Memo
from configurator.model.values import Values

_SHAPE_MEMO_SIZE = 1000
_PIECE_MEMO_SIZE = 1000
_LONGEST_SHAPE = 200


class Respelt(NamedTuple):
    code: str
    """This is the printed code without its specials."""
    specials: Values


class ShapeCache:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._splits: Memo[str, _ShapeSplit] = Memo(_SHAPE_MEMO_SIZE)
        self._seen: Memo[str, bool] = Memo(_SHAPE_MEMO_SIZE)
        self._counts: Memo[str, int] = Memo(_SHAPE_MEMO_SIZE)

    def learn(self, text: str, reading: Reading) -> None:
        """Remembers how the reading splits this normalised text, once its shape has come twice."""
        shape = shape_of(text)
        if shape in self._splits or len(shape) > _LONGEST_SHAPE or reading.may_end_in_a_quantity:
            return
        if shape not in self._seen:
            # In a mixed list most shapes never come again.
            self._seen.keep(shape, True)
            return
        split = _ShapeSplit(self._grammar, reading.segments)
        respelt = split.respell(text)
        if respelt and respelt.code == reading.code:
            self._splits.keep(shape, split)

    def respelt(self, text: str, shape: str) -> Respelt | None:
        """Respells a text of a known shape whose values are all listed. Trust it only if `count_splits` is 1."""
        split = self._splits.get(shape)
        return split.respell(text) if split else None

    def count_splits(self, shape: str) -> int:
        """Returns an upper bound on the number of ways to split any text of this shape."""
        count = self._counts.get(shape)
        return self._counts.keep(shape, self._count(shape)) if count is None else count

    def _count(self, shape: str) -> int:
        parser = CodeParser(self._grammar_of_shapes, shape)
        complete = filter(parser.is_complete, parser.explore([parser.start()]))
        return len(set(map(_value_spans, complete))) + 2 * parser.has_overflowed

    @cached_property
    def _grammar_of_shapes(self) -> Grammar:
        return self._grammar.with_matchers(_SpanMatcher)


class _SpanMatcher:
    """Matches wherever a matcher would with some digits, and gives the span instead of a value."""

    def __init__(self, matcher: TokenMatcher) -> None:
        self._matcher = matcher.for_shapes()
        self.starts = self._matcher.starts

    def matches(self, text: str, start: int, following: frozenset[str]) -> Iterator[TokenMatch]:
        for match in self._matcher.matches(text, start, following):
            written = text[start : match.end]
            place = match.end - len(written.lstrip()), start + len(written.rstrip())
            yield TokenMatch(match.end, 0, place)

    def for_shapes(self) -> TokenMatcher:
        return self


def _value_spans(parse: Parse) -> frozenset[object]:
    """Identifies a split by the spans of its values and the optional parts that are present."""
    steps = [(each.step, each.value) for each in parse.segments() if each.step]
    places = [(step.option, place) for step, place in steps if step.option]
    return frozenset([*places, *(group for step, _ in steps for group in step.groups)])


class _ShapeSplit:
    """Holds the segments of a shape, and remembers for each what the code prints for the texts seen there."""

    def __init__(self, grammar: Grammar, segments: list[Parse]) -> None:
        self._grammar = grammar
        self._steps = [each.step for each in segments if each.step]
        self._spans = [slice(each.start, each.end) for each in segments]
        # The empty span makes it a tuple even for a single segment.
        self._cut = itemgetter(*self._spans, slice(0))
        self._printed: list[Memo[str, str]] = [Memo(_PIECE_MEMO_SIZE) for _ in segments]
        options = [(at, step.option) for at, step in enumerate(self._steps) if step.option]
        last_place = {option: at for at, option in options}
        self._repeats = [(at, last_place[option]) for at, option in options if at != last_place[option]]
        self._specials = [(at, option.name) for at, option in options if option.form == "special"]

    def respell(self, text: str) -> Respelt | None:
        try:
            pieces = list(map(getitem, self._printed, self._cut(text)))
        except KeyError:
            pieces = self._print_pieces(text)
        if not pieces or any(pieces[first] != pieces[second] for first, second in self._repeats):
            return None
        specials = {name: pieces[at] for at, name in self._specials}
        for at, _ in self._specials:
            pieces[at] = ""
        return Respelt("".join(pieces), specials)

    def _print_pieces(self, text: str) -> list[str]:
        """Returns an empty list if a segment does not hold what it should."""
        pieces = []
        for step, span, printed in zip(self._steps, self._spans, self._printed, strict=True):
            piece = printed.get(text[span])
            if piece is None:
                piece = self._print_piece(step, span, text)
            if piece is None:
                return []
            pieces.append(printed.keep(text[span], piece))
        return pieces

    def _print_piece(self, step: GrammarStep, span: slice, text: str) -> str | None:
        matches = step.matcher.matches(text, span.start, self._grammar.following(step.target))
        values = {match.value for match in matches if match.end == span.stop}
        if len(values) != 1:
            return None
        if step.option is None:
            return step.fixed_text
        (value,) = values
        is_printed = step.option.lists(value) and not step.option.is_blank(value)
        return step.option.spell(value) if is_printed else None
