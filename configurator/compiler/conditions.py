"""Checks a condition that a user types, such as `weight <= 20 kg`, against a finished family."""

from collections.abc import Sequence

from configurator.compiler.formulas import Formulas
from configurator.errors import ConfiguratorError, Mistake, Place
from configurator.model import closures as ex
from configurator.model.closures import Expr
from configurator.model.family import Family
from configurator.model.tables import Table
from configurator.model.values import ABSENT
from configurator.syntax.nodes import Node, SourceText
from configurator.wording import did_you_mean

MAX_LENGTH = 2000
_OPENING = "select only when "


class _FamilyNames:
    def __init__(self, family: Family) -> None:
        self._family = family
        self.own_units = family.own_units

    def knows(self, word: str) -> bool:
        return word in self._family.names

    def is_broken(self, word: str) -> bool:
        return False

    def value(self, word: str, place: Place) -> Expr:
        if word not in self._family.names:
            hint = did_you_mean(word, [*self._family.options, *self._family.facts], "names")
            raise Mistake("unknown-name", f"{self._family.id} has nothing called {word}.", place, hint)
        return value_of(self._family, word)

    def as_given(self, node: Node) -> Expr:
        return self.value(node.text, node.place)

    def table(self, node: Node, keys: Sequence[Expr] | None = None) -> Table:
        if node.text not in self._family.tables:
            hint = did_you_mean(node.text, self._family.tables, "tables")
            raise Mistake("unknown-name", f"{self._family.id} has no table {node.text}.", node.place, hint)
        return self._family.tables[node.text]


def value_of(family: Family, name: str) -> Expr:
    """A named value of a variant alone. A fact has none where its data sheet leaves it out."""
    expr = family.names[name]
    if (fact := family.facts.get(name)) and fact.guard:
        expr = ex.either(expr.kind, fact.guard, expr, ex.constant(expr.kind, ABSENT))
    if not expr.reads <= family.options.keys():
        raise ConfiguratorError(f"{name} depends on the inputs for sizing, so a list cannot use it.")
    return expr


def read_condition(family: Family, text: str) -> Expr:
    from configurator.syntax.parser import parse

    if len(text) > MAX_LENGTH:
        raise ConfiguratorError(f"A condition may have {MAX_LENGTH} characters.")
    statements, slips = parse(SourceText("", _OPENING + " ".join(text.split())))
    try:
        if not slips and len(statements) == 1:
            return Formulas(_FamilyNames(family)).condition(statements[0][0])
    except Mistake as mistake:
        slips = [mistake.finding]
    if not slips:
        raise ConfiguratorError(f"{text} is more than one condition. Join them with and.")
    hint = "A condition looks like this: size is 2 and weight <= 20 kg" if "select" in slips[0].hint else slips[0].hint
    column = max(1, slips[0].place.column - len(_OPENING))
    raise ConfiguratorError(f'In the condition "{text}", at character {column}: {slips[0].message} {hint}')
