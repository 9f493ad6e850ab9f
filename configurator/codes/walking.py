"""Finds all ways through a grammar that a text can take, by dynamic programming over its positions.

The work grows with the length of the text and no faster: a node is left at most once for each position, with a bounded
number of trails.
"""

from collections.abc import Iterable, Iterator
from enum import Enum, auto
from heapq import heappop, heappush
from typing import Any, NamedTuple

from configurator.codes.grammar import Grammar, Step, Way
from configurator.codes.words import RESPELLING, Match, after_spaces

MOST_TRAILS = 64


class Slip(Enum):
    """What is wrong with a stretch of the text."""

    LETTER_O = auto()
    MISSPELT_NUMBER = auto()
    OTHER_UNIT = auto()
    WRONG_VALUE = auto()
    UNREADABLE = auto()
    LACKING = auto()
    EXTRA = auto()


class Cost(NamedTuple):
    """The lower, the likelier."""

    slips: float = 0
    unlisted: int = 0
    earliness: int = 0
    """The characters that come after the slips. A text is taken to be right for as long as it can be."""
    liberties: int = 0

    @property
    def respellings(self) -> int:
        return self.liberties // RESPELLING

    def outdoes(self, other: "Cost") -> bool:
        """Whether the other can never rank higher, however the text goes on."""
        return self.unlisted < other.unlisted and self.respellings <= other.respellings


class Trail(NamedTuple):
    """One way through the start of a text, by its last stretch."""

    cost: Cost
    node: int
    end: int
    used: int
    """The `once` bits of the ways that it has taken."""
    meaning: int
    """Equal for trails that have read the same values."""
    before: "Trail | None" = None
    step: Step | None = None
    value: Any = None
    slip: Slip | None = None

    @property
    def start(self) -> int:
        return self.before.end if self.before else self.end

    def stretches(self) -> list["Trail"]:
        """From the first to this one."""
        found, trail = [], self
        while trail.before:
            found.append(trail)
            trail = trail.before
        return found[::-1]


class _Station(NamedTuple):
    """Every step leads to a later one, so they can be left in order."""

    end: int
    used: int
    node: int


class Walk:
    def __init__(self, grammar: Grammar, text: str) -> None:
        self.grammar = grammar
        self.text = text
        self.is_crowded = False
        """Whether trails had to be dropped that were as good as those kept."""
        self._length = len(text.rstrip())
        self._meanings: dict[tuple[Any, ...], int] = {}

    def start(self) -> Trail:
        return Trail(Cost(), node=0, end=after_spaces(self.text, 0), used=0, meaning=0)

    def is_at_the_end(self, trail: Trail) -> bool:
        return trail.end >= self._length

    def is_complete(self, trail: Trail) -> bool:
        return trail.end >= self._length and self.grammar.can_end(trail.node)

    def explore(self, seeds: Iterable[Trail], with_zeros: bool = False) -> list[Trail]:
        """The seeds, and all that they lead to without a further slip. `with_zeros` takes the letter O for a zero."""
        stations: dict[_Station, list[Trail]] = {}
        queue: list[_Station] = []

        def arrive(trail: Trail) -> None:
            station = _Station(trail.end, trail.used, trail.node)
            if station not in stations:
                stations[station] = []
                heappush(queue, station)
            stations[station].append(trail)

        for seed in seeds:
            arrive(seed)
        zeroed = self.text.replace("o", "0") if with_zeros else ""
        explored = []
        while queue:
            station = heappop(queue)
            trails = self._best(stations.pop(station))
            explored += trails
            for way, match in self._matches(self.text, station):
                for trail in trails:
                    arrive(self.extended(trail, way, match))
            for way, match in self._matches(zeroed, station) if zeroed else ():
                if "o" in self.text[station.end : match.end] and match.is_listed:
                    for trail in trails:
                        arrive(self.extended(trail, way, match, Slip.LETTER_O, cost=1))
        return explored

    def open_ways(self, trail: Trail) -> list[Way]:
        return [way for way in self.grammar.ways(trail.node) if not way.once & trail.used]

    def with_slip(self, trail: Trail, cost: float) -> Cost:
        slips, unlisted, earliness, liberties = trail.cost
        return Cost(slips + cost, unlisted, earliness + len(self.text) - trail.end, liberties)

    def extended(self, trail: Trail, way: Way, match: Match, slip: Slip | None = None, cost: float = 0) -> Trail:
        step, (slips, unlisted, earliness, liberties) = way.step, self.with_slip(trail, cost) if cost else trail.cost
        is_out_of_order = 0 < way.once < trail.used
        liberties += match.liberties + RESPELLING * is_out_of_order
        new_cost = Cost(slips, unlisted + (not match.is_listed), earliness, liberties)
        meaning = trail.meaning
        if step.option or step.groups:
            key = (meaning, step.option, match.value) if step.option else (meaning, step.groups)
            meaning = self._meanings.setdefault(key, len(self._meanings) + 1)
        return Trail(new_cost, step.target, match.end, trail.used | way.once, meaning, trail, step, match.value, slip)

    def _matches(self, text: str, station: _Station) -> Iterator[tuple[Way, Match]]:
        first = after_spaces(text, station.end)
        for way in self.grammar.ways_starting(station.node, text[first : first + 1]):
            if not way.once & station.used:
                for match in way.step.matcher.matches(text, station.end, self.grammar.following(way.step.target)):
                    yield way, match

    def _best(self, trails: list[Trail]) -> list[Trail]:
        """Of those that mean the same, the cheapest."""
        if len(trails) == 1:
            return trails
        by_meaning: dict[int, Trail] = {}
        for trail in sorted(trails, key=lambda each: each.cost):
            by_meaning.setdefault(trail.meaning, trail)
        best = list(by_meaning.values())
        if best[0].cost.slips:
            return best[:1]  # A text with a slip is refused anyway, so one reading of it will do.
        best = [each for each in best if not best[0].cost.outdoes(each.cost)]
        if any(each.cost.respellings <= best[0].cost.respellings for each in best[MOST_TRAILS:]):
            self.is_crowded = True
        return best[:MOST_TRAILS]
