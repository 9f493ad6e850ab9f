"""Encodes variables and their tables as clauses (CNF). A literal is a number, and its negative is its opposite.

Each value has a literal, of which exactly one is true: pairwise for few values, by a sequential counter for many. A
small table forbids its missing rows one by one. A large one becomes a reduced multi-valued decision diagram (MDD) with
support clauses, so that unit propagation alone finds the values that it still allows.
"""

from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from itertools import combinations, product
from math import prod
from typing import NamedTuple

from configurator.engine.relations import Relation, height, rows_of
from configurator.engine.tabulate.incremental import NoTableCache

Clause = list[int]
Row = tuple[int, ...]

_MAX_PAIRWISE = 6
_FEW_COMBINATIONS = 64


class _MddEdge(NamedTuple):
    """In a decision diagram: these values of a node's variable lead to a node of the next level."""

    values: tuple[int, ...]
    child: int


_Level = list[tuple[_MddEdge, ...]]
"""The arcs of each node on one level."""


class Cnf:
    def __init__(self, sizes: Mapping[str, int], work: NoTableCache | None = None) -> None:
        self._work = work or NoTableCache()
        self.variable_count = 0
        self.literals: dict[str, list[int]] = {}
        """For each variable, the literal of each of its values."""
        self.clauses: list[Clause] = []
        self.add_variables(sizes)
        self.last_primary = self.variable_count
        """The highest literal of the variables in `sizes`. Nobody reads the later ones from an assignment."""

    def copy(self) -> "Cnf":
        other = copy(self)
        other.clauses = list(self.clauses)
        return other

    def new_literal(self) -> int:
        self.variable_count += 1
        return self.variable_count

    def add_variables(self, sizes: Mapping[str, int]) -> None:
        for name, size in sizes.items():
            if name not in self.literals:
                self.literals[name] = self._exactly_one(size)

    def _exactly_one(self, size: int) -> list[int]:
        if size == 2:
            second = self.new_literal()
            return [-second, second]
        literals = [self.new_literal() for _ in range(size)]
        self.clauses.append(list(literals))
        if size <= _MAX_PAIRWISE:
            self.clauses += [[-first, -second] for first, second in combinations(literals, 2)]
            return literals
        taken_so_far = literals[0]
        for literal in literals[1:]:
            taken_now = self.new_literal()
            self.clauses += [[-taken_so_far, -literal], [-taken_so_far, taken_now], [-literal, taken_now]]
            taken_so_far = taken_now
        return literals

    def add_table(self, table: Relation, selector: int) -> None:
        """Makes the table hold wherever the literal `selector` is true."""
        columns = [self.literals[name] for name in table]
        combination_count = prod(map(len, columns))
        if not height(table):
            self.clauses.append([-selector])
        elif combination_count <= _FEW_COMBINATIONS or combination_count - height(table) <= max(map(len, columns)):
            self._add_nogoods(set(rows_of(table)), columns, selector)
        else:
            self._add_mdd(self._work.of_table(_build_mdd, table), columns, selector)

    def _add_nogoods(self, rows: set[Row], columns: Sequence[list[int]], selector: int) -> None:
        for row in product(*(range(len(column)) for column in columns)):
            if row not in rows:
                self.clauses.append([-selector, *(-column[at] for column, at in zip(columns, row, strict=True))])

    def _add_mdd(self, levels: list[_Level], columns: Sequence[list[int]], selector: int) -> None:
        """An arc needs its two nodes and one of its values. A node and a value each need an arc."""
        nodes = [selector]
        for level, column in zip(levels, columns, strict=True):
            children = [self.new_literal() for _ in {arc.child for arcs in level for arc in arcs}]
            child_supports: list[Clause] = [[-child] for child in children]
            value_supports: list[Clause] = [[-selector, -literal] for literal in column]
            for node, arcs in zip(nodes, level, strict=True):
                for (values, child), taken in zip(arcs, self._arc_literals(node, len(arcs)), strict=True):
                    self.clauses.append([-taken, children[child]])
                    if len(values) < len(column):
                        self.clauses.append([-taken, *(column[at] for at in values)])
                    child_supports[child].append(taken)
                    for at in values:
                        value_supports[at].append(taken)
            self.clauses += child_supports + value_supports
            nodes = children

    def _arc_literals(self, node: int, count: int) -> list[int]:
        if count == 1:
            return [node]
        literals = [self.new_literal() for _ in range(count)]
        self.clauses.append([-node, *literals])
        self.clauses += [[-literal, node] for literal in literals]
        return literals


def _build_mdd(table: Relation) -> list[_Level]:
    """Each row becomes a path. Prefixes with the same continuations share a node."""
    levels: list[_Level] = []
    node_after = dict.fromkeys(sorted(rows_of(table)), 0)
    for _ in table:
        onward: dict[Row, list[tuple[int, int]]] = {}
        for path, child in node_after.items():
            onward.setdefault(path[:-1], []).append((path[-1], child))
        numbers: dict[tuple[tuple[int, int], ...], int] = {}
        node_after = {path: numbers.setdefault(tuple(steps), len(numbers)) for path, steps in onward.items()}
        levels.insert(0, list(map(_group_arcs, numbers)))
    return levels


def _group_arcs(steps: Iterable[tuple[int, int]]) -> tuple[_MddEdge, ...]:
    values_by_child: dict[int, list[int]] = {}
    for value, child in steps:
        values_by_child.setdefault(child, []).append(value)
    return tuple(_MddEdge(tuple(values), child) for child, values in values_by_child.items())
