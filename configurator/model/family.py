"""Everything that a checked rule file says."""

from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

from configurator.errors import Place
from configurator.model.examples import Example
from configurator.model.expressions import Expr, Lookup
from configurator.model.options import Option, OptionSet
from configurator.model.parts import Part, lines_in
from configurator.model.rules import Rule
from configurator.model.sizing import Chart, Fact, Kept, Sizing
from configurator.model.successors import Successors
from configurator.model.tables import Table
from configurator.model.templates import Template
from configurator.model.unit_names import OwnUnits
from configurator.records import record
from configurator.results import Presentation


class Dependent(NamedTuple):
    """An option with its `only when` and its `standard`, which depend on other options."""

    option: Option
    applies: Expr | None
    standard: Expr | None


@record
class Family:
    """Made by the compiler, and only if the files hold no error."""

    id: str
    title: str
    place: Place
    options: Mapping[str, Option]
    """In the order of the code."""
    sets: Mapping[str, OptionSet]
    dependents: tuple[Dependent, ...]
    """Each after those it depends on."""
    template: Template
    rules: tuple[Rule, ...]
    tables: Mapping[str, Table]
    lookups: tuple[Lookup, ...]
    """Every place at which a table is asked."""
    names: Mapping[str, Expr]
    """What each option, input, `let` and `fact` stands for."""
    own_units: OwnUnits
    sides: Mapping[str, tuple[str, ...]]
    """For each name that a block declares, the full names of all sides."""
    facts: Mapping[str, Fact]
    parts: Mapping[str, Part]
    is_offered: bool
    """On the day for which it is compiled, like all else here."""
    successors: Successors
    kept: tuple[Kept, ...]
    charts: tuple[Chart, ...]
    sizing: Sizing
    examples: tuple[Example, ...]
    presentation: Presentation
    pictures: Mapping[str, bytes]
    """Those that the presentation names."""

    @cached_property
    def levels(self) -> int:
        """Of its parts list."""
        return max((1 + (part.link.family.levels if part.link else 0) for part in self.parts.values()), default=0)

    @cached_property
    def most_lines(self) -> int:
        return lines_in(self.parts)

    def binding_rules(self, on_request: bool) -> list[Rule]:
        """The rules that a variant must keep to be valid, or with `on_request` to be orderable at all."""
        effects = ("invalid",) if on_request else ("invalid", "on_request")
        return [rule for rule in self.rules if rule.effect in effects]
