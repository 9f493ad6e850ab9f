"""Resolves the names in formulas, sentences, codes and `--where` conditions. Nothing else looks a name up."""

from enum import Enum
from typing import Protocol

from configurator.compiler.report import AlreadyReported
from configurator.compiler.sides import OUTSIDE, Side
from configurator.errors import Mistake, Place
from configurator.model.expressions import Constant, Expr
from configurator.model.kinds import NUMBER, text_of
from configurator.model.tables import Table
from configurator.model.units import PI
from configurator.syntax.formulas import Formula, Name
from configurator.wording import Guess


class Sort(Enum):
    OPTION = "option"
    INPUT = "input"
    FORMULA = "formula"
    TABLE = "table"


class Namespace(Protocol):
    """The declared things by their full names: those of a family being compiled, or of a finished one."""

    @property
    def own_units(self) -> frozenset[str]: ...

    def sort_of(self, name: str) -> Sort | None:
        """`None` if nothing has this name."""

    def meaning(self, name: str) -> Expr | Table: ...

    def as_given(self, name: str) -> Expr | None:
        """The value without any assumption, if one can ask whether it is given."""

    def may_be_lost(self, word: str) -> bool:
        """Whether a broken statement may have declared it."""

    def lacks(self, word: str, side: Side, wanted: Sort | None) -> tuple[str, Guess]:
        """The message and the hint for an unknown name, in a place that may want one sort of thing."""


class Names:
    """The names as one side of a block sees them."""

    def __init__(self, namespace: Namespace, side: Side = OUTSIDE) -> None:
        self._namespace = namespace
        self._side = side
        self.own_units = namespace.own_units
        self.may_be_lost = namespace.may_be_lost

    def find(self, word: str) -> str | None:
        """The full name. Inside a block, `width` means this side's width if there is one."""
        for name in (self._side.full(word), word):
            if self._namespace.sort_of(name):
                return name
        return None

    def knows(self, word: str) -> bool:
        return word == self._side.variable or self.find(word) is not None

    def sort_of(self, word: str) -> Sort | None:
        return self._namespace.sort_of(self.find(word) or word)

    def require(self, word: str, place: Place, wanted: Sort | None = None) -> str:
        if name := self.find(word):
            return name
        if self.may_be_lost(word):
            raise AlreadyReported
        message, hint = self._namespace.lacks(word, self._side, wanted)
        raise Mistake("unknown-name", message, place, hint)

    def value(self, word: str, place: Place) -> Expr:
        if word == self._side.variable:
            return Constant(text_of(self._side.all_values), self._side.value)
        if word == "pi" and not self.knows(word):
            return Constant(NUMBER, PI)
        meaning = self._namespace.meaning(self.require(word, place))
        if isinstance(meaning, Table):
            hint = f"Look a row up: {word}[{', '.join(meaning.keys)}]"
            raise Mistake("type", f"{word} is a whole table.", place, hint)
        return meaning

    def table(self, node: Name) -> Table:
        meaning = self._namespace.meaning(self.require(node.text, node.place, wanted=Sort.TABLE))
        if not isinstance(meaning, Table):
            raise Mistake("type", f"{node.text} is not a table.", node.place, "Only a table takes keys in [ ].")
        return meaning

    def as_given(self, node: Formula) -> Expr:
        given = self._namespace.as_given(self.require(node.text, node.place)) if isinstance(node, Name) else None
        if given is None:
            raise Mistake("type", "Only an option or an input is given.", node.place, "For a formula, write is known.")
        return given

    def declared_as(self, sort: Sort, node: Name) -> str:
        """The full name of what must be an option, or an input."""
        name = self.require(node.text, node.place)
        self._namespace.meaning(name)
        if self._namespace.sort_of(name) is not sort:
            raise Mistake(
                "type", f"{node.text} is not an {sort.value}.", node.place, f"An {sort.value} must stand here."
            )
        return name
