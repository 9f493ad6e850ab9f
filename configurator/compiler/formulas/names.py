"""Name resolution for formulas, sentences, codes and `--where` conditions. No other module looks a name up.

A full name includes its side: `width`, declared in a `for each` block, has the full names `width1` and `width2`.
"""

from collections.abc import Mapping
from enum import Enum
from typing import Protocol

from configurator.compiler.report import AlreadyReported
from configurator.compiler.sides import TOP_LEVEL, Side
from configurator.errors import Mistake, Place
from configurator.model.expressions import Constant, Expr, OrStandard, only_special
from configurator.model.kinds import NUMBER, text_of
from configurator.model.options import Option, OptionSet
from configurator.model.tables import Table
from configurator.model.unit_names import OwnUnits
from configurator.model.units import PI
from configurator.syntax.formulas import Formula, Name
from configurator.wording import Guess


class Sort(Enum):
    OPTION = "option"
    INPUT = "input"
    FORMULA = "formula"
    TABLE = "table"
    SET = "any of"


Meaning = Expr | Table | OptionSet


class Namespace(Protocol):
    """A namespace holds a family's declarations by their full names, during or after compilation."""

    @property
    def own_units(self) -> OwnUnits: ...

    def sort_of(self, name: str) -> Sort | None:
        """Returns `None` if nothing has this name."""

    def sides_of(self, stem: str) -> Mapping[str, Side]:
        """Returns the full names that blocks make from this one, each with its side."""

    def is_from_block(self, name: str) -> bool: ...

    def is_optional(self, name: str) -> bool:
        """Tells whether the name is an option or input that may have no value."""

    def resolve(self, name: str) -> Meaning: ...

    def option(self, name: str) -> Option:
        """Returns the option with its spellings."""

    def given_value(self, name: str) -> Expr | None:
        """Returns the value before any `assume` applies, or `None` if `is given` cannot be asked of it."""

    def sum_of_parts(self, figure: Name) -> Expr: ...

    def maybe_declared(self, word: str) -> bool:
        """Tells whether a statement that failed to parse may have declared the name."""

    def describe_unknown(self, word: str, side: Side, wanted: Sort | None) -> tuple[str, Guess]:
        """Returns the message and hint for an unknown name. `wanted` is the sort that its place needs, if any."""


class NameResolver:
    """Resolves names in the scope of one side of a block, or of the top level."""

    def __init__(self, namespace: Namespace, side: Side = TOP_LEVEL) -> None:
        self._namespace = namespace
        self._side = side
        self.own_units = namespace.own_units
        self.maybe_declared = namespace.maybe_declared
        self.sum_of_parts = namespace.sum_of_parts

    def find(self, word: str) -> str | None:
        """Returns the full name. Inside a block, `width` means this side's width if there is one."""
        return next((name for name in self._candidates(word) if self._namespace.sort_of(name)), None)

    def _candidates(self, word: str) -> list[str]:
        if not self._side.levels:
            return [word]
        sides = self._namespace.sides_of(word)
        if len(self._side.levels) > 1:
            around = [name for name, side in sides.items() if self._side.lies_within(side)]
            return [*sorted(around, key=lambda name: -len(sides[name].levels)), word]
        own = self._side.qualify(word)
        # For side 1, h1 is not the h11 that a block declares for its side 11.
        is_of_another_stem = own not in sides and self._namespace.is_from_block(own)
        return [word, own] if is_of_another_stem else [own, word]

    def is_declared(self, word: str) -> bool:
        return self._side.level(word) is not None or self.find(word) is not None

    def is_optional(self, word: str) -> bool:
        return self._namespace.is_optional(self.find(word) or word)

    def blank_value(self, word: str) -> str | None:
        """Returns the value that the code writes as nothing, if the word names a text option that has one."""
        option = self.option(word)
        nothing = option.nothing if option else None
        return nothing.value if nothing and isinstance(nothing.value, str) else None

    def values_on_all_sides(self, node: Name) -> list[Expr]:
        """Returns a block's name's value on every side. Any other name gives its single value."""
        sides = self._namespace.sides_of(node.text)
        names = [name for name, side in sides.items() if self._side.agrees_on_outer_levels(side)]
        outside = NameResolver(self._namespace)
        return [outside.value(name, node.place) for name in names] or [self.value(node.text, node.place)]

    def sort_of(self, word: str) -> Sort | None:
        return self._namespace.sort_of(self.find(word) or word)

    def require(self, word: str, place: Place, wanted: Sort | None = None) -> str:
        if name := self.find(word):
            return name
        if self.maybe_declared(word):
            raise AlreadyReported
        message, hint = self._namespace.describe_unknown(word, self._side, wanted)
        raise Mistake("unknown-name", message, place, hint)

    def value(self, word: str, place: Place) -> Expr:
        if level := self._side.level(word):
            return Constant(text_of(level.all_values), level.value)
        if word == "pi" and not self.is_declared(word):
            return Constant(NUMBER, PI)
        binding = self._namespace.resolve(self.require(word, place))
        if isinstance(binding, Table):
            hint = f"Look a row up: {word}[{', '.join(binding.keys)}]"
            raise Mistake("type", f"{word} is a whole table.", place, hint)
        if isinstance(binding, OptionSet):
            hint = f"Ask for one of them: {word} has {binding.kind.words[0]}. Or count them: count({word})"
            raise Mistake("type", f"{word} stands for any number of values.", place, hint)
        return binding

    def option(self, word: str) -> Option | None:
        name = self.find(word)
        return self._namespace.option(name) if name and self.sort_of(word) is Sort.OPTION else None

    def option_set(self, word: str, place: Place) -> OptionSet:
        binding = self._namespace.resolve(self.require(word, place))
        if not isinstance(binding, OptionSet):
            raise Mistake("type", f"{word} is not declared with any of.", place, f"Write {word} is, not {word} has.")
        return binding

    def members(self, node: Name) -> dict[str, Expr]:
        """Maps each value of an `any of` option to its yes/no option."""
        outside = NameResolver(self._namespace)
        members = self.option_set(node.text, node.place).members
        return {value: outside.value(name, node.place) for value, name in members.items()}

    def table(self, node: Name) -> Table:
        binding = self._namespace.resolve(self.require(node.text, node.place, wanted=Sort.TABLE))
        if not isinstance(binding, Table):
            raise Mistake("type", f"{node.text} is not a table.", node.place, "Only a table takes keys in [ ].")
        return binding

    def given_value(self, node: Formula) -> Expr:
        given = self._namespace.given_value(self.require(node.text, node.place)) if isinstance(node, Name) else None
        if given is None:
            raise Mistake("type", "Only an option or an input is given.", node.place, "For a formula, write is known.")
        return only_special(given) if isinstance(given, OrStandard) else given

    def require_sort(self, sort: Sort, node: Name) -> str:
        """Returns the full name, and raises a `Mistake` unless it is of this sort."""
        name = self.require(node.text, node.place)
        self._namespace.resolve(name)
        if self._namespace.sort_of(name) is not sort:
            hint = f"An {sort.value} must stand here."
            raise Mistake("type", f"{node.text} is not an {sort.value}.", node.place, hint)
        return name
