"""What a form works on: a family or an option, both as it is written and as it is compiled."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from configurator.compiler.definitions import Definitions
from configurator.compiler.loading.sources import Sources
from configurator.compiler.statements.spellings import resolve_value
from configurator.errors import ConfiguratorError, Mistake
from configurator.library import Library
from configurator.model.family import Family
from configurator.model.kinds import Kind
from configurator.model.notations import Notation
from configurator.model.numerals import read_fraction, read_number
from configurator.model.options import Option
from configurator.model.typed_values import typed_number
from configurator.model.values import Number, Values, spell
from configurator.syntax import formulas, option_parts, statements
from configurator.syntax.source import Node
from configurator.wording import in_sentence, series
from configurator.workbench.forms.rule_text import literal
from configurator.workbench.rule_help.scopes import Scope, families


class RootSource:
    """Holds a version of the root that has no error."""

    def __init__(self, sources: Sources, library: Library) -> None:
        self.sources = sources
        self.library = library
        written = [(each, each.expansion.of(statements.Family)) for each in families(sources)]
        self.families = {
            headings[0][0].id.text: FamilySource(self, headings[0][0], definitions)
            for definitions, headings in written
            if headings
        }

    def users_of(self, file: str) -> list["FamilySource"]:
        return [family for family in self.families.values() if file in family.definitions.expansion.files]


class FamilySource:
    def __init__(self, root: RootSource, heading: statements.Family, definitions: Definitions) -> None:
        self.root = root
        self.heading = heading
        self.definitions = definitions
        self.id = heading.id.text
        self.title = heading.title.content
        self.file = heading.span.file.name

    @cached_property
    def model(self) -> Family:
        return self.root.library.runtime(self.id).family

    @cached_property
    def options(self) -> dict[str, "OptionSource"]:
        """Lists the options that have values to choose from. The sides of a block count as one."""
        written = {statement.span: statement for statement, _ in self.definitions.expansion.of(statements.Option)}
        found = (OptionSource(self, statement) for statement in written.values())
        return {option.names[0]: option for option in found if option.values}

    def last_of(self, *kinds: type[statements.Statement]) -> statements.Statement:
        """Finds where a new statement goes: after the last of its kind in the family's own file, outside any block."""
        own = self.root.sources.statements(self.file)
        outside = {each.span for each, side in self.definitions.expansion.statements if not side.levels}
        found = [each for each in own if each.span in outside and isinstance(each, kinds)]
        return found[-1] if found else own[-1]


class OptionSource:
    def __init__(self, family: FamilySource, statement: statements.Option) -> None:
        self.family = family
        self.statement = statement
        declared = family.definitions.declared.items()
        self.names = [name for name, each in declared if each.statement is statement and not each.member_label]
        self.is_set = isinstance(statement.values, option_parts.AnyOf)
        model = family.model
        self.kind: Kind = model.sets[self.names[0]].kind if self.is_set else self.model.kind
        self.values: Sequence[Any] = self.kind.values if self.is_set else self.model.values
        self.is_number = self.kind.sort == "number"
        labels = [statement.label.content] if self.is_set else [model.options[name].label for name in self.names]
        self.label = series(dict.fromkeys(labels), most=3)

    @property
    def model(self) -> Option:
        return self.family.model.options[self.names[0]]

    @property
    def items(self) -> Sequence[option_parts.Item]:
        """These are empty if the values are put together from two lists."""
        match self.statement.values:
            case option_parts.Values() as listed:
                return listed.items
            case option_parts.AnyOf(members=listed) | option_parts.Special(heads=listed, endings=None):
                return listed.items
        return ()

    def require_one_list(self) -> None:
        if not self.items:
            raise ConfiguratorError(f"The values of {self.label} are put together from two lists. Change them as text.")

    @cached_property
    def owners(self) -> list[FamilySource]:
        """An option in a shared file belongs to each family that uses the file."""
        return self.family.root.users_of(self.statement.span.file.name)

    @cached_property
    def all_names(self) -> set[str]:
        """Another owner may have the option on other sides."""
        declared = (each for owner in self.owners for each in owner.definitions.declared.items())
        return {name for name, each in declared if each.statement is self.statement and not each.member_label}

    def is_named_by(self, node: Node, scope: Scope) -> bool:
        """Tells whether the node is the option's name, or that of a `let` that only repeats it."""
        if not isinstance(node, formulas.Name):
            return False
        declaration = scope.declaration(node.text)
        if declaration is None:
            is_own = node.text in (name.text for name in self.statement.names)
            return is_own and node.text in scope.definitions.sides
        if isinstance(declaration.statement, statements.Let):
            return self.is_named_by(declaration.statement.value, scope._replace(side=declaration.side))
        return declaration.statement is self.statement and not declaration.member_label

    def value_of(self, node: Node) -> Any:
        """Returns the listed value that the node spells, or `None`."""
        if self.is_number and isinstance(node, formulas.Quantity):
            definitions = self.family.definitions
            try:
                return resolve_value(self.model, node, definitions.names(definitions.declared[self.names[0]].side))
            except Mistake:
                return None
        return self.kind.find(node.content if isinstance(node, formulas.Text) else node.text)

    def item_of(self, value: Any) -> option_parts.Value | None:
        """Returns the item that lists just this value. A value that is written as nothing goes by its name."""
        singles = (item for item in self.items if isinstance(item, option_parts.Value))
        return next((item for item in singles if self.value_of(item.name or item.spelling) == value), None)

    def read_number(self, typed: str) -> Number:
        return typed_number(self.model, typed, self.family.model.own_units)

    def numeral(self, value: Number) -> str:
        """Spells a number as its list does, since the code takes its zeros and fractions from there."""
        amount = self.kind.unit.amount(value)
        if self.model.notation.has_fractions:
            fraction = Notation(self.kind.unit, has_fractions=True).spell(value)
            if read_fraction(fraction) == amount:
                return fraction
        in_code = "" if self.statement.written else self.model.notation.spell(value)
        return in_code if "," not in in_code and read_number(in_code, ".") == amount else spell(amount)

    def literal(self, value: Any) -> str:
        """Writes the value as a clause of the option names it."""
        if self.is_number:
            return self.kind.unit.after(self.numeral(value))
        choice = (self.kind.choices or {})[value]
        return literal(choice.name or value, self.family.definitions.declared)

    def condition(self, value: Any) -> str:
        """Writes the condition that a variant has the value, on any side."""
        return " or ".join(self._conditions(value))

    def _conditions(self, value: Any) -> Iterator[str]:
        for name in self.names:
            if self.is_set:
                yield f"{name} has {self.literal(value)}"
            elif self.is_number:
                yield f"{name} = {self.in_formula(value)}"
            elif self.kind.is_yes_no:
                yield name if value == "yes" else f"not {name}"
            else:
                yield f"{name} is {self.literal(value)}"

    def in_formula(self, value: Any) -> str:
        """A formula knows no fractions."""
        return self.kind.unit.after(spell(self.kind.unit.amount(value))) if self.is_number else self.literal(value)

    def describe(self, value: Any) -> str:
        if self.kind.is_yes_no and value == "yes":
            return self.label
        return f"{self.label}: {in_sentence(self.kind.show(value))}"

    def is_chosen_in(self, variant: Values, value: Any) -> bool:
        if self.is_set:
            sets = self.family.model.sets
            return any(variant.get(sets[name].members[value]) == "yes" for name in self.names)
        return any(variant.get(name) == value for name in self.names)
