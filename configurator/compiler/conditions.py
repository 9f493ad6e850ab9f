"""Compiles a condition that a user types, such as `weight <= 20 kg`, against a compiled family."""

from collections.abc import Mapping

from configurator.compiler.formulas.names import Meaning, NameResolver, Sort
from configurator.compiler.formulas.typecheck import FormulaContext, TypeChecker
from configurator.compiler.sides import TOP_LEVEL, Side
from configurator.errors import ConfiguratorError, Mistake, with_hint
from configurator.model import expressions as ex
from configurator.model.expressions import Expr
from configurator.model.family import Family
from configurator.model.options import Option
from configurator.model.values import ABSENT
from configurator.syntax.formulas import Name
from configurator.syntax.source import SourceText, Span
from configurator.syntax.statements import SelectWhen
from configurator.wording import Guess, did_you_mean

MAX_LENGTH = 2000
# The condition is parsed as the end of this statement.
_STATEMENT_PREFIX = "select only when "
_EXAMPLE = "A condition looks like this: size is 2 and weight <= 20 kg"


def read_condition(family: Family, text: str) -> Expr:
    from configurator.syntax.parser import statements_in

    if len(text) > MAX_LENGTH:
        raise ConfiguratorError(f"A condition may have {MAX_LENGTH} characters.")
    file = SourceText("", _STATEMENT_PREFIX + " ".join(text.split()))
    try:
        match statements_in(Span(file, 0, len(file.text)), _EXAMPLE):
            case [SelectWhen(condition=condition)]:
                return TypeChecker(NameResolver(_FamilyNamespace(family)), FormulaContext([])).top_condition(condition)
    except Mistake as mistake:
        column = max(1, mistake.finding.place.column - len(_STATEMENT_PREFIX))
        message = f'In the condition "{text}", at character {column}: {mistake.finding.message}'
        raise with_hint(message, mistake.hint) from None
    raise ConfiguratorError(f"{text} is more than one condition. Join them with and.")


def variant_formula(family: Family, name: str, value: Expr) -> Expr:
    """Returns a named value, which may not read inputs. A fact is absent wherever its `when` does not hold."""
    fact = family.facts.get(name)
    if fact and fact.guard:
        guarded = ex.If(value.kind, fact.guard, value, ex.Constant(value.kind, ABSENT))
        money = ex.without_names(value)
        value = money.with_parts([guarded]) if isinstance(money, ex.MoneyFact) else guarded
    if not value.reads <= family.options.keys():
        raise ConfiguratorError(f"{name} depends on the inputs for sizing, so a list cannot use it.")
    return value


class _FamilyNamespace:
    """Implements `Namespace` for a family that is already compiled."""

    def __init__(self, family: Family) -> None:
        self._family = family
        self.own_units = family.own_units

    def sort_of(self, name: str) -> Sort | None:
        if name in self._family.tables:
            return Sort.TABLE
        if name in self._family.sets:
            return Sort.SET
        if name in self._family.options:
            return Sort.OPTION
        return Sort.FORMULA if name in self._family.names else None

    def sides_of(self, stem: str) -> Mapping[str, Side]:
        return dict.fromkeys(self._family.sides.get(stem, ()), TOP_LEVEL)

    def is_from_block(self, name: str) -> bool:
        return any(name in names for names in self._family.sides.values())

    def is_optional(self, name: str) -> bool:
        return name not in self._family.options or self._family.options[name].may_be_absent

    def resolve(self, name: str) -> Meaning:
        family = self._family
        return family.tables.get(name) or family.sets.get(name) or variant_formula(family, name, family.names[name])

    def option(self, name: str) -> Option:
        return self._family.options[name]

    def given_value(self, name: str) -> Expr | None:
        return variant_formula(self._family, name, self._family.names[name]) if name in self._family.names else None

    def sum_of_parts(self, figure: Name) -> Expr:
        raise Mistake("part", "A condition cannot sum over the parts.", figure.place, "Name a fact that does.")

    def maybe_declared(self, word: str) -> bool:
        return False

    def describe_unknown(self, word: str, side: Side, wanted: Sort | None) -> tuple[str, Guess]:
        family = self._family
        if wanted is Sort.TABLE:
            return f"{family.id} has no table {word}.", did_you_mean(word, family.tables, "tables")
        return f"{family.id} has nothing called {word}.", did_you_mean(word, [*family.options, *family.facts], "names")
