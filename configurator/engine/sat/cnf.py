"""Says options and their tables as clauses, for a SAT solver. A literal is a number; its negative is its opposite."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations, product
from math import prod
from typing import NamedTuple

from configurator.engine.relations import Relation, height, rows_of
from configurator.engine.tabulate.incremental import FreshWork

Clause = list[int]
Row = tuple[int, ...]

_MOST_VALUES_PAIRED = 6
_FEW_COMBINATIONS = 64


class _Branch(NamedTuple):
    """In a decision diagram: these values of a node's variable lead to a node of the next level."""

    values: tuple[int, ...]
    child: int


_Level = list[tuple[_Branch, ...]]
"""The branches of each node."""


class Clauses:
    def __init__(self, sizes: Mapping[str, int], work: FreshWork | None = None) -> None:
        self._work = work or FreshWork()
        self.highest = 0
        self.literals: dict[str, list[int]] = {}
        """For each variable, what says that it has each of its values."""
        self.all: list[Clause] = []
        self.add_variables(sizes)

    def new_literal(self) -> int:
        self.highest += 1
        return self.highest

    def add_variables(self, sizes: Mapping[str, int]) -> None:
        for name, size in sizes.items():
            if name not in self.literals:
                self.literals[name] = self._exactly_one(size)

    def _exactly_one(self, size: int) -> list[int]:
        if size == 2:
            second = self.new_literal()
            return [-second, second]
        literals = [self.new_literal() for _ in range(size)]
        self.all.append(list(literals))
        if size <= _MOST_VALUES_PAIRED:
            self.all += [[-first, -second] for first, second in combinations(literals, 2)]
            return literals
        taken_so_far = literals[0]
        for literal in literals[1:]:
            taken_now = self.new_literal()
            self.all += [[-taken_so_far, -literal], [-taken_so_far, taken_now], [-literal, taken_now]]
            taken_so_far = taken_now
        return literals

    def add_table(self, table: Relation, switch: int) -> None:
        """The table holds wherever the literal `switch` is true."""
        columns = [self.literals[name] for name in table]
        conceivable = prod(map(len, columns))
        if not height(table):
            self.all.append([-switch])
        elif conceivable <= _FEW_COMBINATIONS or conceivable - height(table) <= max(map(len, columns)):
            self._forbid_all_but(set(rows_of(table)), columns, switch)
        else:
            self._add_diagram(self._work.of_table(_diagram, table), columns, switch)

    def _forbid_all_but(self, rows: set[Row], columns: Sequence[list[int]], switch: int) -> None:
        for row in product(*(range(len(column)) for column in columns)):
            if row not in rows:
                self.all.append([-switch, *(-column[at] for column, at in zip(columns, row, strict=True))])

    def _add_diagram(self, levels: list[_Level], columns: Sequence[list[int]], switch: int) -> None:
        """A row is a path. A branch needs its two nodes and a value; a node and a value each need a branch.

        So the solver sees without search which values a table still allows.
        """
        nodes = [switch]
        for level, column in zip(levels, columns, strict=True):
            children = [self.new_literal() for _ in {branch.child for branches in level for branch in branches}]
            ways_in: list[Clause] = [[-child] for child in children]
            ways_to_have: list[Clause] = [[-switch, -literal] for literal in column]
            for node, branches in zip(nodes, level, strict=True):
                for (values, child), taken in zip(branches, self._ways_out(node, len(branches)), strict=True):
                    self.all.append([-taken, children[child]])
                    if len(values) < len(column):
                        self.all.append([-taken, *(column[at] for at in values)])
                    ways_in[child].append(taken)
                    for at in values:
                        ways_to_have[at].append(taken)
            self.all += ways_in + ways_to_have
            nodes = children

    def _ways_out(self, node: int, count: int) -> list[int]:
        if count == 1:
            return [node]
        ways = [self.new_literal() for _ in range(count)]
        self.all.append([-node, *ways])
        self.all += [[-way, node] for way in ways]
        return ways


def _diagram(table: Relation) -> list[_Level]:
    """The rows as paths, where beginnings that can go on in the same ways share a node."""
    levels: list[_Level] = []
    node_after = dict.fromkeys(sorted(rows_of(table)), 0)
    for _ in table:
        onward: dict[Row, list[tuple[int, int]]] = {}
        for path, child in node_after.items():
            onward.setdefault(path[:-1], []).append((path[-1], child))
        numbers: dict[tuple[tuple[int, int], ...], int] = {}
        node_after = {path: numbers.setdefault(tuple(steps), len(numbers)) for path, steps in onward.items()}
        levels.insert(0, list(map(_branches, numbers)))
    return levels


def _branches(steps: Iterable[tuple[int, int]]) -> tuple[_Branch, ...]:
    values_by_child: dict[int, list[int]] = {}
    for value, child in steps:
        values_by_child.setdefault(child, []).append(value)
    return tuple(_Branch(tuple(values), child) for child, values in values_by_child.items())
