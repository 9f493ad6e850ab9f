"""The decorator for the nodes of syntax trees and formulas, and for the parts of a family."""

from dataclasses import MISSING, FrozenInstanceError, dataclass, field, fields
from typing import Any, TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(eq_default=False, frozen_default=True, field_specifiers=(field,))
def record(cls: type[T]) -> type[T]:
    """A frozen dataclass that is equal only to itself, so that it is a cheap key however much it holds.

    `dataclass` compiles several methods for each class. For a hundred classes that takes a fifth as long as validating
    a code, at every start, so all records share the methods here.
    """
    made: Any = dataclass(init=False, eq=False, repr=False)(cls)
    given = [each for each in fields(made) if each.init]
    names = [each.name for each in given]
    defaults = {each.name: each.default for each in given if each.default is not MISSING}
    defaults |= {each.name: each.default_factory() for each in given if each.default_factory is not MISSING}
    finish = getattr(made, "__post_init__", None)

    def __init__(self: Any, *values: Any, **named: Any) -> None:
        if len(values) != len(names) or named:
            named = defaults | named
            values += tuple([named[name] for name in names[len(values) :]])
        self.__dict__.update(zip(names, values, strict=True))
        if finish:
            finish(self)

    made.__init__ = __init__
    made.__setattr__ = made.__delattr__ = _refuse
    return cls


def _refuse(self: object, name: str, value: object = None) -> None:
    raise FrozenInstanceError(f"{type(self).__name__} is frozen, so {name} cannot change.")
