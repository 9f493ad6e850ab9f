"""The decorator for the nodes of syntax trees and formulas, and for the parts of a family."""

from dataclasses import dataclass, field
from typing import TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(eq_default=False, frozen_default=True, field_specifiers=(field,))
def record(cls: type[T]) -> type[T]:
    """A frozen dataclass that is equal only to itself, so that it is a cheap key however much it holds.

    It gets no `repr` of its own: making one for each of a hundred classes would slow every start.
    """
    return dataclass(frozen=True, eq=False, repr=False)(cls)
