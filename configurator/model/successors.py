"""What takes the place of a value, or of a family, that is no longer made."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from configurator.model.expressions import Expr
from configurator.model.parts import Link


class Successor(NamedTuple):
    """A variant of another family."""

    link: Link
    guard: Expr | None


class Successors(NamedTuple):
    """Only those that hold on the day for which the family is compiled."""

    of_values: Mapping[tuple[str, Any], Any]
    """The new value, by the option's name and the old value."""
    of_family: tuple[Successor, ...]
