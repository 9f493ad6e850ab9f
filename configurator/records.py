"""The decorator for the nodes of syntax trees and formulas, and for the parts of a family."""

import reprlib
from dataclasses import MISSING, Field, FrozenInstanceError, dataclass, field, fields, is_dataclass
from typing import Any, TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(eq_default=False, frozen_default=True, field_specifiers=(field,))
def record(cls: type[T]) -> type[T]:
    """Makes a frozen dataclass that is equal only to itself, so that it is a cheap key however much it holds.

    `dataclass` compiles several methods for each class. For a hundred classes that takes a fifth as long as validating
    a code, at every start, so all records share the methods here.
    """
    made: Any = dataclass(init=False, eq=False, repr=False)(cls)
    given = [each for each in fields(made) if each.init]
    names = [each.name for each in given]
    finish = getattr(made, "__post_init__", None)

    def __init__(self: Any, *values: Any, **named: Any) -> None:
        if len(values) != len(names) or named:
            rest = given[len(values) :]
            values += tuple([named.pop(each.name) if each.name in named else _default(cls, each) for each in rest])
            if named or len(values) > len(names):
                raise TypeError(f"{cls.__name__} got an unknown or repeated argument: {next(iter(named), values[-1])}")
        self.__dict__.update(zip(names, values, strict=True))
        if finish:
            finish(self)

    made.__init__ = __init__
    made.__setattr__ = made.__delattr__ = _refuse
    made.__repr__ = lambda self: _ShortRepr().repr1(self, level=3)
    return cls


def _default(cls: type, omitted: Field[Any]) -> Any:
    if omitted.default is not MISSING:
        return omitted.default
    if omitted.default_factory is MISSING:
        raise TypeError(f"{cls.__name__} lacks the argument {omitted.name}")
    return omitted.default_factory()


def _refuse(self: object, name: str, value: object = None) -> None:
    raise FrozenInstanceError(f"{type(self).__name__} is frozen, so {name} cannot change.")


class _ShortRepr(reprlib.Repr):
    """Stops at a depth, since a record may hold a whole table, or a formula whose shared parts repeat endlessly."""

    def repr_instance(self, x: Any, level: int) -> str:
        names = [each.name for each in fields(x) if each.repr] if is_dataclass(x) else getattr(x, "_fields", None)
        if names is None:
            return super().repr_instance(x, level)
        shown = [f"{name}={self.repr1(getattr(x, name), level - 1)}" for name in names] if level > 0 else ["..."]
        return f"{type(x).__name__}({', '.join(shown)})"
