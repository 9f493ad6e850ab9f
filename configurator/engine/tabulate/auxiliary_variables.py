"""Makes the tables of a decomposed condition as few and as small as can be.

An auxiliary variable over few options is joined away. Of the others, interchangeable values are merged. So "at most
one of 30" becomes a chain of small tables.
"""

from collections.abc import Mapping
from math import prod
from typing import NamedTuple

import numpy as np

from configurator.engine.domains import Domains
from configurator.engine.relations import RUNNING_SUM, Array, Relation, compact, join, keys, project

_REJOIN_OPTIONS = 7
_REJOIN_COMBINATIONS = 1_000_000
_WHOLE = ""
"""Stands for the condition itself among the names of the columns."""


class AuxiliaryVariable(NamedTuple):
    table: Relation
    """The column's value for every combination of the options and earlier columns that it is worked out from."""
    reads: frozenset[str]
    """The column depends on these options, directly or through earlier columns."""


def simplify_tables(
    allowed: Relation, reads: frozenset[str], derived: Mapping[str, AuxiliaryVariable], domains: Domains
) -> list[Relation]:
    def flattened(name: str, own: AuxiliaryVariable) -> Relation:
        """Gives a table over the options alone if few are read, which keeps the join tree small."""
        is_few = len(own.reads) <= _REJOIN_OPTIONS
        if is_few and prod(len(domains[option]) for option in own.reads) <= _REJOIN_COMBINATIONS:
            return _over_options(name, own, derived)
        return own.table

    tables = {_WHOLE: flattened(_WHOLE, AuxiliaryVariable(allowed, reads))}
    for name in reversed(list(derived)):
        users = [key for key, table in tables.items() if name in table]
        if not users:
            continue
        if RUNNING_SUM in name or any(RUNNING_SUM in key for key in users):
            # The states of a sum are as few as can be already.
            tables[name] = derived[name].table
            continue
        numbers = _merged_values(name, [tables[key] for key in users])
        for key in users:
            renumbered = tables[key] | {name: numbers[tables[key][name]]}
            tables[key] = project(renumbered, list(renumbered))
        own = flattened(name, derived[name])
        tables[name] = own | {name: numbers.take(own[name], mode="clip")}
    return list(tables.values())


def _over_options(name: str, own: AuxiliaryVariable, derived: Mapping[str, AuxiliaryVariable]) -> Relation:
    """Joins a table with all the columns behind it, and drops each of those once no later table needs it."""
    chain = [own.table]
    for other in reversed(list(derived)):
        if other != name and any(other in table for table in chain):
            chain.append(derived[other].table)
    joined = chain.pop()
    while chain:
        joined = join(joined, chain.pop())
        needed = {*own.reads, name}.union(*chain)
        joined = {column: cells for column, cells in joined.items() if column in needed}
    return joined


def _merged_values(name: str, users: list[Relation]) -> Array:
    """Renumbers the values of a column, so that values which all these tables treat alike share a number.

    The last entry is for the values above any that the tables hold.
    """
    size = 1 + max(int(table[name].max(initial=0)) for table in users)
    signatures: list[list[bytes]] = [[] for _ in range(size + 1)]
    for table in users:
        (rest_of_row,), _ = keys([table], [other for other in table if other != name])
        order = np.lexsort((rest_of_row, table[name]))
        value_starts = np.searchsorted(table[name][order], np.arange(1, size + 1))
        for signature, rests in zip(signatures, np.split(rest_of_row[order], value_starts), strict=True):
            signature.append(rests.tobytes())
    numbers: dict[tuple[bytes, ...], int] = {}
    return compact([numbers.setdefault(tuple(signature), len(numbers)) for signature in signatures])
