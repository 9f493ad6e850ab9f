"""Finds every parse of a text by simulating the grammar's NFA, with dynamic programming and beam pruning.

A normalised text goes in, and all its partial and complete parses come out, each with a cost. Parses that reach the
same position and node with the same suffixes share a chart cell, which is expanded once and keeps at most `BEAM_WIDTH`
of them. So the work grows only linearly with the length of the text.
"""

from collections.abc import Iterable, Iterator
from enum import Enum, auto
from heapq import heappop, heappush
from typing import Any, NamedTuple

from configurator.codes.grammar import Arc, Grammar, GrammarStep
from configurator.codes.text_matchers import RESPELLING, TokenMatch, skip_spaces

BEAM_WIDTH = 64


class ErrorKind(Enum):
    LETTER_O = auto()
    MISSPELT_NUMBER = auto()
    OTHER_UNIT = auto()
    WRONG_VALUE = auto()
    UNREADABLE = auto()
    MISSING = auto()
    EXTRA = auto()


class ParseCost(NamedTuple):
    """Costs compare field by field, and the parse with the lower cost is the likelier."""

    penalty: float = 0
    unlisted: int = 0
    earliness: int = 0
    """This counts the characters after the errors, so that a text is taken to be right for as long as possible."""
    deviation: int = 0

    @property
    def respellings(self) -> int:
        return self.deviation // RESPELLING

    def dominates(self, other: "ParseCost") -> bool:
        """A dominated parse can never rank higher, however the text goes on."""
        return self.unlisted < other.unlisted and self.respellings <= other.respellings


class Parse(NamedTuple):
    """A parse of a prefix of the text is a linked list of segments. Each record is the last segment of its parse."""

    cost: ParseCost
    node: int
    end: int
    used: int
    """These are the `once` bits of the arcs taken so far."""
    meaning: int
    """This number is equal for parses that have read the same values."""
    before: "Parse | None" = None
    step: GrammarStep | None = None
    value: Any = None
    error: ErrorKind | None = None

    @property
    def start(self) -> int:
        return self.before.end if self.before else self.end

    def segments(self) -> list["Parse"]:
        found, parse = [], self
        while parse.before:
            found.append(parse)
            parse = parse.before
        return found[::-1]


class _ChartCell(NamedTuple):
    """Every step leads to a greater cell, so cells can be expanded in sorted order."""

    end: int
    used: int
    node: int


class CodeParser:
    def __init__(self, grammar: Grammar, text: str) -> None:
        self.grammar = grammar
        self.text = text
        self.has_overflowed = False
        """This is set once the beam has dropped parses that were as good as those it kept."""
        self._length = len(text.rstrip())
        self._meanings: dict[tuple[Any, ...], int] = {}

    def start(self) -> Parse:
        return Parse(ParseCost(), node=0, end=skip_spaces(self.text, 0), used=0, meaning=0)

    def is_at_the_end(self, parse: Parse) -> bool:
        return parse.end >= self._length

    def is_complete(self, parse: Parse) -> bool:
        return parse.end >= self._length and self.grammar.can_end(parse.node)

    def explore(self, seeds: Iterable[Parse], o_as_zero: bool = False) -> list[Parse]:
        """Returns the seeds and all parses that extend them without a further error, except O for 0 if asked."""
        chart: dict[_ChartCell, list[Parse]] = {}
        queue: list[_ChartCell] = []

        def add(parse: Parse) -> None:
            cell = _ChartCell(parse.end, parse.used, parse.node)
            if cell not in chart:
                chart[cell] = []
                heappush(queue, cell)
            chart[cell].append(parse)

        for seed in seeds:
            add(seed)
        zeroed = self.text.replace("o", "0") if o_as_zero else ""
        explored = []
        while queue:
            cell = heappop(queue)
            parses = self._prune(chart.pop(cell))
            explored += parses
            for arc, match in self._matches(self.text, cell):
                for parse in parses:
                    add(self.extend(parse, arc, match))
            for arc, match in self._matches(zeroed, cell) if zeroed else ():
                if "o" in self.text[cell.end : match.end] and match.is_listed:
                    for parse in parses:
                        add(self.extend(parse, arc, match, ErrorKind.LETTER_O, cost=1))
        return explored

    def open_arcs(self, parse: Parse) -> list[Arc]:
        return [arc for arc in self.grammar.arcs(parse.node) if not arc.once & parse.used]

    def penalise(self, parse: Parse, cost: float) -> ParseCost:
        penalty, unlisted, earliness, deviation = parse.cost
        return ParseCost(penalty + cost, unlisted, earliness + len(self.text) - parse.end, deviation)

    def extend(
        self, parse: Parse, arc: Arc, match: TokenMatch, error: ErrorKind | None = None, cost: float = 0
    ) -> Parse:
        step, (penalty, unlisted, earliness, deviation) = arc.step, self.penalise(parse, cost) if cost else parse.cost
        is_out_of_order = 0 < arc.once < parse.used
        deviation += match.deviation + RESPELLING * is_out_of_order
        new_cost = ParseCost(penalty, unlisted + (not match.is_listed), earliness, deviation)
        meaning = parse.meaning
        if step.option or step.groups:
            key = (meaning, step.option, match.value) if step.option else (meaning, step.groups)
            meaning = self._meanings.setdefault(key, len(self._meanings) + 1)
        return Parse(new_cost, step.target, match.end, parse.used | arc.once, meaning, parse, step, match.value, error)

    def _matches(self, text: str, cell: _ChartCell) -> Iterator[tuple[Arc, TokenMatch]]:
        first = skip_spaces(text, cell.end)
        for arc in self.grammar.arcs_starting(cell.node, text[first : first + 1]):
            if not arc.once & cell.used:
                for match in arc.step.matcher.matches(text, cell.end, self.grammar.following(arc.step.target)):
                    yield arc, match

    def _prune(self, parses: list[Parse]) -> list[Parse]:
        """Keeps the cheapest parse of each meaning, up to the width of the beam."""
        if len(parses) == 1:
            return parses
        by_meaning: dict[int, Parse] = {}
        for parse in sorted(parses, key=lambda each: each.cost):
            by_meaning.setdefault(parse.meaning, parse)
        best = list(by_meaning.values())
        if best[0].cost.penalty:
            return best[:1]  # A text with an error is refused anyway, so one reading of it will do.
        best = [each for each in best if not best[0].cost.dominates(each.cost)]
        if any(each.cost.respellings <= best[0].cost.respellings for each in best[BEAM_WIDTH:]):
            self.has_overflowed = True
        return best[:BEAM_WIDTH]
