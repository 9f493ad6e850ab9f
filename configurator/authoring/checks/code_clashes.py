"""Finds two variants whose codes are put together differently, and yet come out as the same text.

The input is one family or two, and the result is a pair of variants or `None`. `codes/overlaps.py` gives the places
where two paths through the code templates print the same text. A depth-first search follows these, and the engine
prunes each path that no variant takes, so the work does not depend on the number of variants. If the search exceeds its
limits, a small range is enumerated instead, and a large one raises `UnprovenError`.

A long range is first taken by its outline. Only if that may be part of an overlap is the search repeated in detail.
"""

from collections.abc import Callable, Container, Iterator
from functools import cached_property
from typing import Any, NamedTuple

from configurator.codes.overlaps import Move, Overlaps, PairState, TooManyWays
from configurator.codes.paths import IN_OUTLINE, Choices, Paths
from configurator.codes.printer import print_template
from configurator.engine import Variants
from configurator.errors import TooEntangledError
from configurator.library import FamilyRuntime
from configurator.model.family import Family
from configurator.model.values import Values

MAX_STEPS = 2_000_000
MAX_QUESTIONS = 30_000
MAX_COMPARED = 200_000
_MAX_PAIRS_PER_OVERLAP = 20


class UnprovenError(Exception):
    """The search has exceeded its limits, or the engine cannot answer it."""


class _NeedsDetail(Exception):
    """An overlap runs through an outline, which does not say which values it takes."""


class Variant(NamedTuple):
    family: Family
    values: Values


Clash = tuple[Variant, Variant]


class CodeSpace:
    """Holds one family's paths through its code template, and asks the engine which variants take them."""

    def __init__(self, runtime: FamilyRuntime, respell: Callable[[str], str], in_detail: bool = False) -> None:
        self.runtime = runtime
        self._respell = respell
        self._in_detail = in_detail
        self._open: dict[frozenset[tuple[str, Any]], dict[str, Container[Any]]] = {}
        self._questions = 0

    @cached_property
    def paths(self) -> Paths:
        return Paths(self.runtime.family.template, self._respell, self._in_detail)

    @cached_property
    def in_detail(self) -> "CodeSpace":
        return CodeSpace(self.runtime, self._respell, in_detail=True)

    @cached_property
    def variants(self) -> Variants:
        try:
            return self.runtime.engine.with_conditions(self.paths.conditions)
        except TooEntangledError:
            raise UnprovenError from None

    def text_of(self, values: Values) -> str:
        return self._respell(print_template(self.runtime.family, values))

    def every_variant(self) -> Iterator[Variant]:
        variants = self.runtime.engine.orderable()
        total = variants.count_if_quick({})
        has_free_text = any(option.free_text for option in self.runtime.family.options.values())
        if total is None or total > MAX_COMPARED or has_free_text:
            raise UnprovenError
        return (Variant(self.runtime.family, values) for values in variants.each({}, MAX_COMPARED))

    def count_question(self) -> None:
        self._questions += 1
        if self._questions > MAX_QUESTIONS:
            raise UnprovenError

    def allows(self, chosen: Values, more: Choices) -> bool:
        """Tells whether each of the further choices, by itself, is compatible with those already made."""
        more = tuple(each for each in more if each is not IN_OUTLINE)
        if all(name in chosen and chosen[name] == value for name, value in more):
            return True
        key = frozenset(chosen.items())
        if key not in self._open:
            self.count_question()
            found = self.variants.open_values(chosen).items()
            self._open[key] = {name: set(values) if isinstance(values, list) else values for name, values in found}
        return all(value in self._open[key][name] for name, value in more)

    def one(self, chosen: Values) -> Variant | None:
        self.count_question()
        values = self.variants.one(chosen)
        return Variant(self.runtime.family, values) if values else None


class _Overlap(NamedTuple):
    """Two paths from `start` to `end` print the same text. `first` and `second` are the choices that each needs."""

    start: int
    end: int
    first: Values
    second: Values


def _feasible_overlaps(first: CodeSpace, second: CodeSpace) -> Iterator[_Overlap]:
    """Yields the overlaps depth first, and prunes a path as soon as the engine finds that no variant takes it."""
    overlaps = Overlaps(first.paths, second.paths, MAX_STEPS)
    stack: list[tuple[int, Values, Values, Move]] = [(fork.node, {}, {}, fork.move) for fork in overlaps.forks[::-1]]
    for _ in range(MAX_STEPS):
        if not stack:
            return
        start, ours, theirs, move = stack.pop()
        if not first.allows(ours, move.first) or not second.allows(theirs, move.second):
            continue
        if IN_OUTLINE in move.first + move.second:
            raise _NeedsDetail
        ours, theirs = ours | dict(move.first), theirs | dict(move.second)
        state: PairState = move.to
        if overlaps.have_met(state):
            yield _Overlap(start, state.first, ours, theirs)
        stack += [(start, ours, theirs, onward) for onward in overlaps.moves[state]]
    raise UnprovenError


def find_clash(first: CodeSpace, second: CodeSpace) -> Clash | None:
    """To search within one family, pass its space twice."""
    try:
        clash = _search_within(first) if first is second else _search_between(first, second)
    except _NeedsDetail:
        return find_clash(first.in_detail, second.in_detail)
    except (UnprovenError, TooManyWays):
        return _find_clash_by_enumeration(first, second)
    is_proof = first.paths.is_complete and second.paths.is_complete
    return clash if clash or is_proof else _find_clash_by_enumeration(first, second)


def _find_clash_by_enumeration(first: CodeSpace, second: CodeSpace) -> Clash | None:
    """Prints and compares every code. This is the last resort, and works only for a small range."""
    firsts: dict[str, Variant] = {}
    for variant in first.every_variant():
        firsts.setdefault(first.text_of(variant.values), variant)
    for variant in second.every_variant():
        earlier = firsts.get(second.text_of(variant.values), variant)
        family = variant.family
        if earlier.family is not family or family.shown(earlier.values) != family.shown(variant.values):
            return earlier, variant
    return None


def _search_between(first: CodeSpace, second: CodeSpace) -> Clash | None:
    for overlap in _feasible_overlaps(first, second):
        ours, theirs = first.one(overlap.first), second.one(overlap.second)
        if ours and theirs:
            return ours, theirs
    return None


def _search_within(space: CodeSpace) -> Clash | None:
    """Looks for two variants that take the two paths of an overlap, and agree in the rest of the code."""
    possible = []
    for overlap in _feasible_overlaps(space, space):
        ours = space.one(overlap.first)
        if ours and space.one(overlap.second):
            possible.append(overlap)
            if clash := _try_keeping_other_options(space, overlap, ours):
                return clash
    return _search_variant_pairs(space, possible) if possible else None


def _try_keeping_other_options(space: CodeSpace, overlap: _Overlap, ours: Variant) -> Clash | None:
    """Moves one variant to the other path. This is quick, and usually finds a clash if there is one."""
    differing = _options_in_stretches(space, {(overlap.start, overlap.end)})
    kept = {name: value for name, value in ours.values.items() if name not in differing}
    theirs = space.one(kept | overlap.second)
    return (ours, theirs) if theirs and space.text_of(ours.values) == space.text_of(theirs.values) else None


def _options_in_stretches(space: CodeSpace, stretches: set[tuple[int, int]]) -> set[str]:
    return {name for start, end in stretches for name in space.paths.names_between(start, end)}


def _search_variant_pairs(space: CodeSpace, overlaps: list[_Overlap]) -> Clash | None:
    """Asks the engine for pairs that differ only in the overlaps and in implied values, as any clash must."""
    family = space.runtime.family
    stretches = {(overlap.start, overlap.end) for overlap in overlaps}
    differing = _options_in_stretches(space, stretches) | {each.option.name for each in family.dependents}
    differing.update(family.hidden)
    try:
        variant_pairs = space.runtime.engine.variant_pairs(space.paths.conditions, differing)
    except TooEntangledError:
        raise UnprovenError from None
    is_proved = True
    for overlap in overlaps:
        space.count_question()
        pairs = list(variant_pairs.pairs(overlap.first, overlap.second, _MAX_PAIRS_PER_OVERLAP))
        for ours, theirs in pairs:
            if space.text_of(ours) == space.text_of(theirs):
                return Variant(family, ours), Variant(family, theirs)
        is_proved = is_proved and not pairs
    if not is_proved:
        raise UnprovenError
    return None
