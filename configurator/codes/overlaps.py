"""Finds where two different paths through print graphs give the same text, which may make a code ambiguous.

It searches the product of two graphs. As in the Sardinas-Patterson test, a state holds the dangling suffix: text that
one path has printed and the other still owes. The result keeps only the moves after which the paths can meet.
"""

from collections.abc import Iterator
from typing import NamedTuple

from configurator.codes.paths import Choices, Paths, PrintEdge


class TooManyWays(Exception):
    """The search has used up its steps."""


class PairState(NamedTuple):
    """A state holds the node of each path, and the text that one has printed and the other still owes."""

    first: int
    second: int
    owed: str = ""
    first_owes: bool = False


class Move(NamedTuple):
    first: Choices
    second: Choices
    to: PairState


class Fork(NamedTuple):
    """At a fork, two paths leave the same node by different edges."""

    node: int
    move: Move


class Overlaps:
    """Within one family, an overlap runs from a fork to where the paths next meet. Between two, it is a whole code."""

    def __init__(self, first: Paths, second: Paths, max_steps: int) -> None:
        self._first, self._second = first, second
        self._is_one_family = first is second
        self._steps_left = max_steps
        forks = list(self._find_forks()) if self._is_one_family else [Fork(0, Move((), (), PairState(0, 0)))]
        self.moves = self._find_live_moves([fork.move.to for fork in forks])
        """Each state from which the paths can still meet maps to the moves after which they still can."""
        self.forks = [fork for fork in forks if fork.move.to in self.moves]

    def have_met(self, state: PairState) -> bool:
        if state.owed:
            return False
        if self._is_one_family:
            return state.first == state.second
        return state.first == self._first.end and state.second == self._second.end

    def _find_forks(self) -> Iterator[Fork]:
        for node, edges in enumerate(self._first.edges):
            for longer in edges:
                for shorter in self._first.prefixes_of(longer.text, node):
                    if shorter is longer:
                        break  # Two edges of equal text come up once, the other way round.
                    self._count_step()
                    owed = longer.text[len(shorter.text) :]
                    state = PairState(shorter.target, longer.target, owed, first_owes=bool(owed))
                    yield Fork(node, Move(shorter.choices, longer.choices, state))

    def _find_live_moves(self, starts: list[PairState]) -> dict[PairState, list[Move]]:
        arrivals: dict[PairState, list[tuple[PairState, Move]]] = {state: [] for state in starts}
        waiting = list(arrivals)
        while waiting:
            state = waiting.pop()
            for move in self._moves_from(state):
                self._count_step()
                if move.to not in arrivals:
                    waiting.append(move.to)
                arrivals.setdefault(move.to, []).append((state, move))
        live: dict[PairState, list[Move]] = {state: [] for state in arrivals if self.have_met(state)}
        waiting = list(live)
        while waiting:
            for state, move in arrivals[waiting.pop()]:
                if state not in live:
                    waiting.append(state)
                live.setdefault(state, []).append(move)
        return live

    def _moves_from(self, state: PairState) -> Iterator[Move]:
        """Only one path moves: the one that owes text or, if none does, the one that is further back."""
        if self.have_met(state):
            return
        is_further_back = state.first < state.second if self._is_one_family else state.first < self._first.end
        first_moves = state.first_owes if state.owed else is_further_back
        paths, node = (self._first, state.first) if first_moves else (self._second, state.second)
        for edge in paths.prefixes_of(state.owed, node):
            yield _make_move(state, edge, first_moves, state.owed[len(edge.text) :], mover_owes=True)
        for edge in paths.extensions_of(state.owed, node):
            yield _make_move(state, edge, first_moves, edge.text[len(state.owed) :], mover_owes=False)

    def _count_step(self) -> None:
        self._steps_left -= 1
        if self._steps_left < 0:
            raise TooManyWays


def _make_move(state: PairState, edge: PrintEdge, first_moves: bool, owed: str, mover_owes: bool) -> Move:
    first_owes = bool(owed) and first_moves == mover_owes
    if first_moves:
        return Move(edge.choices, (), PairState(edge.target, state.second, owed, first_owes))
    return Move((), edge.choices, PairState(state.first, edge.target, owed, first_owes))
