"""Follows a variant that is no longer made to the one that the rule files name in its place."""

from typing import Any, NamedTuple

from configurator.library import FamilyRuntime, Library
from configurator.model.evaluate import holds
from configurator.model.family import Family
from configurator.model.values import Values


class Succession(NamedTuple):
    runtime: FamilyRuntime
    variant: Values
    """It may break a rule, which those who name successors value by value cannot foresee."""


def succession(library: Library, runtime: FamilyRuntime, variant: Values) -> Succession | None:
    """A successor that has ended too gives way to its own."""
    last = Succession(runtime, _with_new_values(runtime.family, variant))
    while link := next(
        (each.link for each in last.runtime.family.successors.of_family if holds(each.guard, last.variant)), None
    ):
        last = Succession(
            library.runtime(link.family.id), _with_new_values(link.family, link.variant_for(last.variant))
        )
    return None if last == Succession(runtime, variant) else last


def _with_new_values(family: Family, variant: Values) -> Values:
    return {name: _newest(family, name, value) for name, value in variant.items()}


def _newest(family: Family, option: str, value: Any) -> Any:
    successors = family.successors.of_values
    # Bounded, since two values that have both ended may name each other.
    for _ in successors:
        value = successors.get((option, value), value)
    return value
