"""Counts and lists a part of a family's range."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain, islice, pairwise
from math import prod
from typing import Any

import numpy as np

from configurator.codes.printer import pieces, print_group
from configurator.compiler.conditions import read_condition
from configurator.engine.domains import binding_rules, domains_of, unlisted
from configurator.engine.relations import Array, Relation, from_rows, height, keys, take
from configurator.engine.solving import Condition, Domains, is_true, keeping
from configurator.engine.space import BLOCK, Space, TooEntangledError
from configurator.errors import ConfiguratorError
from configurator.library import Solver, Tools, Typed, Workbench
from configurator.model.closures import Expr
from configurator.model.family import Group
from configurator.model.values import Values
from configurator.results import FamilySummary

_RUN = 1 << 17


class Range:
    """The variants of one family that have these choices and meet this condition."""

    def __init__(
        self,
        tools: Tools,
        choices: Values,
        where: Expr | None = None,
        on_request: bool = False,
        solver: Solver = "tree",
    ) -> None:
        self.family = tools.family
        self._tools = tools
        self._choices = choices
        self._conditions = [Condition("the condition", where, is_true)] if where else []
        self._on_request = on_request
        self._searching = solver == "search"

    @cached_property
    def _space(self) -> Space:
        compiled = self._tools.compiled
        if not self._conditions:
            return compiled.space(self._on_request, self._choices)
        rules = binding_rules(self.family, self._on_request)
        return compiled.within(rules, self._conditions, compiled.extra(self._choices))

    @cached_property
    def domains(self) -> Domains:
        if not self._searching:
            return self._space.domains
        domains = domains_of(self.family, unlisted(self.family, self._choices))
        return domains | {name: [value] for name, value in self._choices.items()}

    def _search(self) -> Iterator[list[int]]:
        from configurator.engine.search import search

        return search(self.domains, [*map(keeping, binding_rules(self.family, self._on_request)), *self._conditions])

    def count(self) -> int:
        return sum(1 for _ in self._search()) if self._searching else self._space.count(self._choices)

    def size(self) -> int | None:
        """The count, where it is known without listing."""
        return None if self._searching else self.count()

    def blocks(self, limit: int | None = None) -> Iterator[Relation]:
        if self._searching:
            found = islice(self._search(), limit)
            while rows := list(islice(found, 500)):
                yield from_rows(list(self.domains), rows)
            return
        for block in self._space.blocks(self._choices, BLOCK if limit is None else min(BLOCK, max(limit, 1000))):
            if limit is not None and height(block) >= limit:
                yield {name: column[:limit] for name, column in block.items()}
                return
            limit = limit and limit - height(block)
            yield block

    @cached_property
    def _runs(self) -> list["_Run"]:
        runs: list[list[tuple[Group, list[str]]]] = [[]]
        for piece in pieces(self.family):
            names = {name for _, each in [*runs[-1], piece] for name in each}
            if runs[-1] and prod(len(self.domains[name]) for name in names) > _RUN:
                runs.append([])
            runs[-1].append(piece)
        return [_Run(run, self.domains) for run in runs]

    def codes(self, block: Relation) -> list[str]:
        return _joined([run.texts(block) for run in self._runs]).tolist()  # type: ignore[no-any-return]

    def lines(self, block: Relation) -> str:
        """The codes, a line each. Those that start alike are joined in one go, without a string for each."""
        if len(self._runs) != 2:
            return "\n".join([*self.codes(block), ""])
        key, ends = self._runs[0].key(block), self._runs[1].texts(block).tolist()
        starts = np.flatnonzero(np.diff(key, prepend=-1))
        heads = self._runs[0].texts(take(block, starts)).tolist()
        parts: list[str] = []
        for head, (start, end) in zip(heads, pairwise([*starts.tolist(), len(ends)]), strict=True):
            parts += (head, f"\n{head}".join(ends[start:end]), "\n")
        return "".join(parts)

    def spelt(self, block: Relation, name: str) -> list[str]:
        option = self.family.options[name]
        return each_row(block, [name], self.domains, lambda values: option.spell(values[name])).tolist()  # type: ignore[no-any-return]


def each_row(block: Relation, names: Sequence[str], domains: Domains, function: Any) -> Array:
    """A function of some options for every row, worked out once for each combination of their values."""
    (key,), bound = keys([block], names)
    first = np.full(bound, -1)
    first[key] = np.arange(len(key))
    distinct = np.flatnonzero(first >= 0)
    columns = [[domains[name][at] for at in block[name][first[distinct]].tolist()] for name in names]
    results = np.empty(bound, object)
    for at, *values in zip(distinct.tolist(), *columns, strict=True):
        results[at] = function(dict(zip(names, values, strict=True)))
    return results[key]


def _joined(columns: Sequence[Array]) -> Array:
    """Joins texts by halves, so that a long code is not copied once for every piece."""
    middle = len(columns) // 2
    return np.asarray(_joined(columns[:middle]) + _joined(columns[middle:])) if middle else columns[0]


class _Run:
    """Neighbouring pieces of the code. Their joint text is made once and kept, so a code takes few joins."""

    def __init__(self, run: list[tuple[Group, list[str]]], domains: Domains) -> None:
        self._pieces = run
        self._domains = domains
        self._sizes = {name: len(domains[name]) for _, names in run for name in names}
        self._keeps = prod(self._sizes.values()) <= _RUN
        self._texts = np.empty(prod(self._sizes.values()) if self._keeps else 0, object)
        self._made = np.zeros(len(self._texts), bool)

    def _make(self, block: Relation) -> Array:
        texts = [
            each_row(block, names, self._domains, lambda values, piece=piece: print_group(piece, values))
            for piece, names in self._pieces
        ]
        return _joined(texts)

    def key(self, block: Relation) -> Array:
        if not self._keeps:
            return keys([block], self._sizes)[0][0]
        key = np.zeros(height(block), np.int32)
        for name, size in self._sizes.items():
            if size > 1:
                key *= size
                key += block[name]
        return key.astype(np.intp)

    def texts(self, block: Relation) -> Array:
        if not self._keeps:
            return self._make(block)
        key = self.key(block)
        if len(rows := np.flatnonzero(~self._made.take(key))):
            new, first = np.unique(key[rows], return_index=True)
            self._texts[new] = self._make(take(block, rows[first]))
            self._made[new] = True
        return self._texts.take(key)


def ranges(
    bench: Workbench, family: str | None, choices: Typed | None, where: str | None, on_request: bool, solver: Solver
) -> list[Range]:
    """Without a family: every family that knows the choices and the names in the condition."""
    if solver not in ("tree", "search"):
        raise ConfiguratorError(f"There is no solver {solver}. The solvers are tree and search.")
    found, refusals = [], []
    for tools in bench.each(family):
        try:
            condition = read_condition(tools.family, where) if where else None
            found.append(Range(tools, tools.choices(choices), condition, on_request, solver))
        except ConfiguratorError as error:
            refusals.append(error)
    if refusals and not found:
        raise next((error for error in refusals if "Did you mean" in str(error)), refusals[0])
    return found


def limited(found: Sequence[Range], limit: int | None) -> Iterator[tuple[Range, Relation]]:
    for each in found:
        for block in each.blocks(limit) if limit is None or limit > 0 else ():
            limit = limit and limit - height(block)
            yield each, block


def codes(found: Sequence[Range], limit: int | None) -> Iterator[str]:
    return chain.from_iterable(each.codes(block) for each, block in limited(found, limit))


def summary(tools: Tools) -> FamilySummary:
    family = tools.family
    written = (each.code for each in family.examples if each.claim == "valid")
    example = next(filter(tools.accepts, written), None)
    try:
        whole = Range(tools, {})
        return FamilySummary(family.id, family.title, whole.count(), example or next(codes([whole], 1), None))
    except TooEntangledError:
        return FamilySummary(family.id, family.title, None, example)
