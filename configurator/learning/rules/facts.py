"""Finds the options that each column follows from. This is the discovery of functional dependencies.

A dependency may be approximate: then a small table holds the pattern, and another the rows that break it.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import combinations, islice
from typing import NamedTuple

from configurator.learning.constraints import Domain, Key, deciding_keys, projector
from configurator.learning.input.columns import Figure, TypedColumn

_MOST_KEYS = 3
_MOST_KEY_SETS = 60
_MOST_EXCEPTIONS = 0.05
_COST_OF_AN_EXCEPTION = 3
_LEAST_SAVING = 0.2


class Dependency(NamedTuple):
    keys: Key
    figures: dict[Key, Figure]

    def figure_of(self, variant: Key) -> Figure:
        return self.figures[projector(self.keys)(variant)]


class LearntFact(NamedTuple):
    column: TypedColumn
    name: str
    usual: Dependency
    exceptions: Dependency | None


def find_dependency(
    column: TypedColumn, variants: list[Key], domains: Sequence[Domain]
) -> tuple[Dependency, Dependency | None]:
    """Returns the column's pattern, and its exceptions if it has any."""
    # Positions are quicker to compare than fractions.
    figures = list(dict.fromkeys(column.figures))
    positions = {figure: at for at, figure in enumerate(figures)}
    cases = dict(zip(variants, map(positions.__getitem__, column.figures), strict=True))
    keys, cases = deciding_keys(tuple(range(len(domains))), cases, domains)
    exact = Dependency(keys, {key: figures[at] for key, at in sorted(cases.items())})
    rows = Counter(map(projector(keys), variants))
    best, least_cost = None, len(cases) * (1 - _LEAST_SAVING)
    subsets = (each for size in range(min(_MOST_KEYS + 1, len(keys))) for each in combinations(range(len(keys)), size))
    for subset in islice(subsets, _MOST_KEY_SETS) if len(figures) < least_cost else ():
        if not (found := _usual_figures(cases, rows, subset)):
            continue
        usual, odd = found
        if (cost := len(usual) + _COST_OF_AN_EXCEPTION * len(odd)) < least_cost:
            pattern = Dependency(projector(subset)(keys), {key: figures[at] for key, at in sorted(usual.items())})
            best, least_cost = (pattern, Dependency(keys, {key: exact.figures[key] for key in sorted(odd)})), cost
    return best or (exact, None)


def _usual_figures(cases: dict[Key, int], rows: Counter[Key], subset: Key) -> tuple[dict[Key, int], list[Key]] | None:
    """Returns the commonest figure for each value of some keys, and the cases that differ, unless those are many."""
    project = projector(subset)
    most = max(1, rows.total() * _MOST_EXCEPTIONS)
    pairs = list(zip(map(project, cases), cases.values(), strict=True))
    if len(set(pairs)) - len(dict(pairs)) > most:
        return None
    votes: Counter[tuple[Key, int]] = Counter()
    for pair, key in zip(pairs, cases, strict=True):
        votes[pair] += rows[key]
    usual = dict(pair for pair, _ in reversed(votes.most_common()))
    odd = [key for key, figure in cases.items() if usual[project(key)] != figure]
    return (usual, odd) if sum(rows[key] for key in odd) <= most else None
