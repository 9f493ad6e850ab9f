"""A checked family: everything that its rule file says.

A family refers to other families through its parts and successors, so these mutually recursive types share a module.
"""

from collections.abc import Callable, Hashable, Mapping
from functools import cached_property
from math import inf
from typing import Any, Literal, NamedTuple

from configurator.errors import Place
from configurator.model import expressions as ex
from configurator.model.amounts import Amount
from configurator.model.articles import Articles
from configurator.model.evaluate import evaluate, holds
from configurator.model.examples import Example
from configurator.model.expressions import Expr, Lookup
from configurator.model.kinds import TRUTH, Kind
from configurator.model.options import Option, OptionSet
from configurator.model.rewriting import guesses_in, inline_names
from configurator.model.rules import Rule
from configurator.model.sizing import Chart, Fact, KeptFigure, Sizing
from configurator.model.tables import Table
from configurator.model.templates import Template
from configurator.model.unit_names import OwnUnits
from configurator.model.values import NO_FIGURE, Values, is_missing
from configurator.records import record
from configurator.results import Presentation

MAX_PARTS_DEPTH = 10
MAX_LINES = 10_000
"""This limits one variant's parts list, including the parts of its parts."""

AsAPart = Literal["plain", "kept_whole", "dissolved"]


class FamilyRef:
    """Refers to a family. One that is still being compiled, since it holds itself, has an outline in its place."""

    def __init__(self, family: "Family", leads_back: bool = False) -> None:
        self.family = family
        self.leads_back = leads_back


class Link(NamedTuple):
    """Maps a variant of this family to a variant of another, or of the same."""

    target: FamilyRef
    values: Mapping[str, Expr]
    """For each option of the other family, a formula over this family's options."""
    misfits: tuple[Expr, ...]
    """Conditions that hold where an option of the other family gets no figure, or a value that it does not have."""

    @property
    def family(self) -> "Family":
        return self.target.family

    def variant_for(self, values: Values) -> Values:
        return {name: evaluate(formula, values) for name, formula in self.values.items()}

    def fits(self, values: Values) -> bool:
        return not any(holds(misfit, values) for misfit in self.misfits)

    def in_our_terms(self, theirs: Expr) -> Expr:
        return inline_names(theirs, self.values)

    def of_their_variant(self, kind: Kind, function: Callable[["Family", Values], Any]) -> Expr:
        """Builds a formula that calls the function with the other family and its variant."""

        def call(*values: Any) -> Any:
            return function(self.family, dict(zip(self.values, values, strict=True)))

        return ex.Call(kind, call, tuple(self.values.values()))


@record
class RecursiveFigure:
    """Gives a fact of a family that holds itself. A formula cannot hold itself, so it is looked up when it is run."""

    link: Link
    fact: str

    @property
    def formula(self) -> Expr:
        return self.link.family.exact_figure(self.fact)

    def __call__(self, *values: Any) -> Any:
        variant = dict(zip(self.link.values, values, strict=True))
        return NO_FIGURE if self.link.family.is_endless(variant) else evaluate(self.formula, variant)


def figures_lacking(variant: Values) -> list[str]:
    """Says in words which figures are lacking to choose a linked variant."""
    return list(dict.fromkeys(cell for value in variant.values() if is_missing(value) for cell in value.cells))


@record
class AssemblyPart:
    name: str
    label: Expr
    stated_quantity: Expr
    """It is zero for a variant without this part, and missing where the catalogue does not say."""
    source: Expr
    place: Place
    link: Link | None
    """It is `None` for a part that cannot be ordered alone."""
    figures: Mapping[str, Expr]
    """The figures of a part that has no link, such as its price."""

    @cached_property
    def quantity(self) -> Expr:
        """A negative quantity counts as unknown, so that it never makes a sum or a price smaller."""
        return ex.Call(self.stated_quantity.kind, _unless_below_zero, (self.stated_quantity,))

    @cached_property
    def is_there(self) -> Expr:
        """The condition that a variant has this part. It also holds where the quantity is unknown."""
        return ex.Call(TRUTH, _is_not_zero, (self.stated_quantity,))

    @property
    def formulas(self) -> list[Expr]:
        return [self.label, self.quantity, *(self.link.values.values() if self.link else ())]

    @cached_property
    def guesses(self) -> tuple[str, ...]:
        """The notes on the guesses that the part's label, quantity and choice rest on."""
        return tuple(guesses_in(*self.formulas))


def _unless_below_zero(quantity: Any) -> Any:
    return NO_FIGURE if not is_missing(quantity) and quantity < 0 else quantity


def _is_not_zero(quantity: object) -> bool:
    return quantity != 0


def _families_below(parts: Mapping[str, AssemblyPart]) -> list["Family"]:
    """Leaves out a family that holds itself. How far that goes depends on the variant; see `Family.is_endless`."""
    return [part.link.family for part in parts.values() if part.link and not part.link.target.leads_back]


def count_bom_lines(parts: Mapping[str, AssemblyPart]) -> int:
    """Returns the most lines that the bill of materials can have, counting the parts of parts."""
    return len(parts) + sum(family.most_lines for family in _families_below(parts))


def _count_lines(family: "Family", variant: Values, levels_left: int, known: dict[Hashable, float]) -> float:
    """Counts the lines of one variant's parts list, by depth-first search. Too many levels count as infinitely many."""
    key = family.id, levels_left, *variant.values()
    if key not in known:
        lines = 0.0
        for part in (each for each in family.parts.values() if holds(each.is_there, variant)):
            lines += 1 if levels_left else inf
            if lines <= MAX_LINES and part.link and part.link.fits(variant):
                lines += _count_lines(part.link.family, part.link.variant_for(variant), levels_left - 1, known)
        known[key] = lines
    return known[key]


class Successor(NamedTuple):
    """A variant of another family that replaces one of this family."""

    link: Link
    guard: Expr | None
    place: Place


class Successors(NamedTuple):
    """The replacements for discontinued values and for the family, on the day for which it is compiled."""

    of_values: Mapping[tuple[str, Any], Any]
    """The new value, by the option's name and the old value."""
    of_family: tuple[Successor, ...]


class Dependent(NamedTuple):
    """An option with its `only when` and its `standard`, which depend on other options."""

    option: Option
    applies: Expr | None
    standard: Expr | None


@record
class Family:
    """A family as of one day. The compiler makes one only if the files hold no error."""

    id: str
    title: str
    place: Place
    options: Mapping[str, Option]
    """The options are in the order of the code, and those that it does not show come last."""
    sets: Mapping[str, OptionSet]
    dependents: tuple[Dependent, ...]
    """They are sorted topologically: each comes after those that it depends on."""
    template: Template
    articles: Articles | None
    rules: tuple[Rule, ...]
    wish_rules: tuple[Rule, ...]
    """These rules say what the words beside a code demand of it. They have no say in which variants exist."""
    tables: Mapping[str, Table]
    lookups: tuple[Lookup, ...]
    """Every table look-up in the family's formulas."""
    names: Mapping[str, Expr]
    """What each option, input, `let` and `fact` stands for."""
    own_units: OwnUnits
    sides: Mapping[str, tuple[str, ...]]
    """For each name that a block declares, the full names of all sides."""
    facts: Mapping[str, Fact]
    parts: Mapping[str, AssemblyPart]
    parts_per: Amount
    """The parts are listed for this amount of the product."""
    as_a_part: AsAPart
    may_be_from_earlier_release: bool
    is_offered: bool
    successors: Successors
    kept: tuple[KeptFigure, ...]
    charts: tuple[Chart, ...]
    sizing: Sizing
    examples: tuple[Example, ...]
    presentation: Presentation
    pictures: Mapping[str, bytes]
    """The pictures that the presentation names."""

    @cached_property
    def hidden(self) -> tuple[str, ...]:
        """The names of the options that the code does not show."""
        return tuple(name for name, option in self.options.items() if option.is_hidden)

    @property
    def is_coded_by_number(self) -> bool:
        """Whether a variant's article number is its code. The template then spells only the variants without one."""
        return self.articles is not None and self.articles.is_the_code

    def article_of(self, variant: Values) -> str | None:
        return self.articles.number_of(variant) if self.articles else None

    def shown(self, variant: Values) -> Values:
        """Returns the values that a variant's code stands for."""
        return {name: variant[name] for name in self.options if name in variant and name not in self.hidden}

    @cached_property
    def levels(self) -> int:
        """The depth of the bill of materials."""
        return bool(self.parts) + max((family.levels for family in _families_below(self.parts)), default=0)

    @cached_property
    def most_lines(self) -> int:
        return count_bom_lines(self.parts)

    def exact_figure(self, name: str) -> Expr:
        """Returns a fact before it is rounded. Where it is not shown, or needs an absent option, it has no figure."""
        value, guard = ex.unrounded(self.facts[name].value), self.facts[name].guard
        shown = (
            ex.If(value.kind, ex.Applies(TRUTH, guard), value, ex.Constant(value.kind, NO_FIGURE)) if guard else value
        )
        return ex.IfAbsent(value.kind, shown, NO_FIGURE)

    def is_endless(self, variant: Values) -> bool:
        """Tells whether the variant, as a part, passes the limits of a parts list. One that holds itself does."""
        return _count_lines(self, variant, MAX_PARTS_DEPTH - 1, {}) > MAX_LINES

    def binding_rules(self, on_request: bool) -> list[Rule]:
        """Returns the rules that a variant must keep to be valid, or with `on_request` to be orderable at all."""
        effects = ("invalid",) if on_request else ("invalid", "on_request")
        return [rule for rule in self.rules if rule.effect in effects]
