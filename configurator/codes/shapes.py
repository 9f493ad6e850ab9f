"""A short cut for codes in a customer's own spelling, which come by the thousand and differ only in their digits.

A text's shape is the text with a zero for each digit. Where the grammar can split a shape in one way only, whatever the
digits are, the reader's split of one such text holds for all of them.
"""

from collections.abc import Iterator
from functools import cached_property
from operator import getitem, itemgetter
from typing import NamedTuple

from configurator.codes.grammar import Grammar, Step
from configurator.codes.readings import Reading
from configurator.codes.walking import Trail, Walk
from configurator.codes.words import Match, Matcher, shape_of
from configurator.memo import Memo
from configurator.model.values import Values

_SHAPES_REMEMBERED = 1000
_PIECES_REMEMBERED = 1000
_LONGEST_SHAPE = 200


class Respelt(NamedTuple):
    code: str
    """As it is printed, without the specials."""
    specials: Values


class Shapes:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._splits: Memo[str, _Split] = Memo(_SHAPES_REMEMBERED)
        self._seen: Memo[str, bool] = Memo(_SHAPES_REMEMBERED)
        self._counts: Memo[str, int] = Memo(_SHAPES_REMEMBERED)

    def learn(self, text: str, reading: Reading) -> None:
        """From a reading of this tidied text."""
        shape = shape_of(text)
        if shape in self._splits or len(shape) > _LONGEST_SHAPE or reading.may_end_in_a_quantity:
            return
        if shape not in self._seen:
            # In a mixed list most shapes never come again.
            self._seen.keep(shape, True)
            return
        split = _Split(self._grammar, reading.stretches)
        respelt = split.respelt(text)
        if respelt and respelt.code == reading.code:
            self._splits.keep(shape, split)

    def respelt(self, text: str, shape: str) -> Respelt | None:
        """`None` unless the shape is known and all values are listed. To be trusted if `ways_to_split` is 1."""
        split = self._splits.get(shape)
        return split.respelt(text) if split else None

    def ways_to_split(self, shape: str) -> int:
        """No text of this shape has more."""
        count = self._counts.get(shape)
        return self._counts.keep(shape, self._count(shape)) if count is None else count

    def _count(self, shape: str) -> int:
        walk = Walk(self._grammar_of_shapes, shape)
        complete = filter(walk.is_complete, walk.explore([walk.start()]))
        return len(set(map(_places_of_values, complete))) + 2 * walk.is_crowded

    @cached_property
    def _grammar_of_shapes(self) -> Grammar:
        return self._grammar.with_matchers(_Places)


class _Places:
    """Matches wherever a matcher would with some digits, and gives the place instead of a value."""

    def __init__(self, matcher: Matcher) -> None:
        self._matcher = matcher.for_shapes()
        self.starts = self._matcher.starts

    def matches(self, text: str, start: int, following: frozenset[str]) -> Iterator[Match]:
        for match in self._matcher.matches(text, start, following):
            written = text[start : match.end]
            place = match.end - len(written.lstrip()), start + len(written.rstrip())
            yield Match(match.end, 0, place)

    def for_shapes(self) -> Matcher:
        return self


def _places_of_values(trail: Trail) -> frozenset[object]:
    """With the optional parts that are there."""
    steps = [(each.step, each.value) for each in trail.stretches() if each.step]
    places = [(step.option, place) for step, place in steps if step.option]
    return frozenset([*places, *(group for step, _ in steps for group in step.groups)])


class _Split:
    """The stretches of a shape, each with what the code prints for the texts that stood there so far."""

    def __init__(self, grammar: Grammar, stretches: list[Trail]) -> None:
        self._grammar = grammar
        self._steps = [each.step for each in stretches if each.step]
        self._spans = [slice(each.start, each.end) for each in stretches]
        # The empty span makes it a tuple even for a single stretch.
        self._cut = itemgetter(*self._spans, slice(0))
        self._printed: list[Memo[str, str]] = [Memo(_PIECES_REMEMBERED) for _ in stretches]
        options = [(at, step.option) for at, step in enumerate(self._steps) if step.option]
        last_place = {option: at for at, option in options}
        self._repeats = [(at, last_place[option]) for at, option in options if at != last_place[option]]
        self._specials = [(at, option.name) for at, option in options if option.form == "special"]

    def respelt(self, text: str) -> Respelt | None:
        try:
            pieces = list(map(getitem, self._printed, self._cut(text)))
        except KeyError:
            pieces = self._new_pieces(text)
        if not pieces or any(pieces[first] != pieces[second] for first, second in self._repeats):
            return None
        specials = {name: pieces[at] for at, name in self._specials}
        for at, _ in self._specials:
            pieces[at] = ""
        return Respelt("".join(pieces), specials)

    def _new_pieces(self, text: str) -> list[str]:
        """None if a stretch does not hold what it should."""
        pieces = []
        for step, span, printed in zip(self._steps, self._spans, self._printed, strict=True):
            piece = printed.get(text[span])
            if piece is None:
                piece = self._piece(step, span, text)
            if piece is None:
                return []
            pieces.append(printed.keep(text[span], piece))
        return pieces

    def _piece(self, step: Step, span: slice, text: str) -> str | None:
        matches = step.matcher.matches(text, span.start, self._grammar.following(step.target))
        values = {match.value for match in matches if match.end == span.stop}
        if len(values) != 1:
            return None
        if step.option is None:
            return step.fixed_text
        (value,) = values
        is_printed = step.option.lists(value) and not step.option.is_blank(value)
        return step.option.spell(value) if is_printed else None
