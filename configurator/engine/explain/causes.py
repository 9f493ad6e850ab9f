"""Finds why choices cannot go together: the fewest of them, and the rules between them."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from configurator.engine.explain.mus import NotProvedFewest, fewest, irreducible
from configurator.engine.explain.selectors import Switchboard
from configurator.engine.relations import height
from configurator.model.rules import Rule
from configurator.model.values import Values

_RULES_TRIED_FIRST = 64
_GROWTH = 4


class Cause(NamedTuple):
    chosen: tuple[str, ...]
    """The names of some of the choices. None of them can be left out."""
    rules: Sequence[Rule]
    """None of them can be left out."""
    is_fewest: bool
    """Whether it is proved that no smaller set of the choices would do."""


class Causes:
    def __init__(self, board: Switchboard, choices: Values, on_request: bool) -> None:
        self.domains = board.domains
        self._board = board
        self._choices = choices
        self._on_request = on_request
        self._all_rules = board.all_orderable if on_request else board.all_valid

    def of(self, asked: Values) -> Cause | None:
        """Why the other choices rule these values out or, without any, leave nothing. `None` if they do not."""
        board = self._board
        others = {name: value for name, value in self._choices.items() if name not in asked}
        names = dict(zip(board.literals_of(others), others, strict=True))
        given = [self._all_rules, *board.literals_of(asked)]

        def conflict(literals: list[int]) -> list[int] | None:
            return board.conflict(given + literals)

        try:
            blamed, is_fewest = fewest(list(names), conflict), True
        except NotProvedFewest:
            blamed, is_fewest = irreducible(list(names), conflict), False
        if blamed is None:
            return None
        chosen = {names[literal]: others[names[literal]] for literal in blamed}
        return Cause(tuple(chosen), self._rules_against(asked | chosen), is_fewest)

    def _rules_against(self, wanted: Values) -> list[Rule]:
        """One rule if one will do. Otherwise those that are nearest to the options in question."""
        board = self._board
        given = board.literals_of(wanted)

        def conflict(switches: list[int]) -> list[int] | None:
            return board.conflict(given + switches)

        ahead = self._nearest_first(list(wanted))
        rules = list(islice(ahead, _RULES_TRIED_FIRST))
        for rule in rules:
            if wanted.keys() <= rule.fault.reads and self._is_enough(rule, wanted):
                return [rule]
        while conflict(board.switches_of(rules)) is None:
            rules += islice(ahead, _GROWTH * len(rules))
        by_switch = dict(zip(board.switches_of(rules), rules, strict=True))
        return [by_switch[switch] for switch in irreducible(list(by_switch), conflict)]

    def _is_enough(self, rule: Rule, wanted: Values) -> bool:
        board = self._board
        (_, table), *further = board.tables[rule]
        if further:
            return board.conflict([*board.literals_of(wanted), board.switches[rule]]) is not None
        has_them = np.ones(height(table), bool)
        for name in wanted.keys() & table.keys():
            has_them &= table[name] == board.positions[name][wanted[name]]
        return not has_them.any()

    def _nearest_first(self, names: list[str]) -> Iterator[Rule]:
        """The rules that read these options, then those that read the options of those, and so on."""
        board = self._board
        involved, subject = set(names), set(names[:1])

        def telling_first(rule: Rule) -> tuple[bool, bool, int, int]:
            reads = rule.fault.reads
            return (
                rule.built_in is not None,
                subject.isdisjoint(reads),
                -len(involved & reads),
                board.rule_numbers[rule],
            )

        taken: set[Rule] = set()
        reached, border = set(names), set(names)
        while border:
            ring = {rule for name in border for rule in board.readers[name]} - taken
            yield from sorted(filter(self._binds, ring), key=telling_first)
            taken |= ring
            border = {name for rule in ring for name in rule.fault.reads} - reached
            reached |= border
        yield from sorted(filter(self._binds, board.switches.keys() - taken), key=telling_first)

    def _binds(self, rule: Rule) -> bool:
        return rule.effect == "invalid" or not self._on_request
