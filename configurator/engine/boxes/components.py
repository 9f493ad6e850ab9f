"""Finds the connected components of the variables that rules tie together."""

from collections.abc import Iterable


def components(scopes: Iterable[Iterable[str]]) -> list[set[str]]:
    """Merges the scopes that share a variable. A component moves to the end whenever a scope joins it."""
    found: list[set[str]] = []
    for scope in map(set, scopes):
        joined = scope.union(*(each for each in found if each & scope))
        found = [*(each for each in found if not each & scope), joined]
    return found
