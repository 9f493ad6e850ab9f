"""What the files of a root say, as plain records. A root maps the id of each family to its `Family`."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import NamedTuple

from random_models.codes import PLAIN, Layout, Spelling
from random_models.formulas import ABSENT, OPEN, And, Formula, Not, Price, Text, Word
from random_models.units import in_unit

NUMBER, TEXT, FLAG, SPECIAL, MEASURE = "number", "text", "flag", "special", "made to measure"
FREE_TEXT = "free text"
KEPT_WHOLE, DISSOLVED = "kept whole", "dissolved"


class Period(NamedTuple):
    first: date | None = None
    last: date | None = None

    def holds(self, day):
        return (self.first or day) <= day <= (self.last or day)

    def nearest(self, day):
        return min(max(self.first or day, day), self.last or date.max)


ALWAYS = Period()


class Offer(NamedTuple):
    value: object
    period: Period
    replacement: object = None


@dataclass(frozen=True)
class Option:
    name: str
    kind: str
    values: tuple
    """For made to measure and for a free text, these are the values that the tests type."""
    unit: str = ""
    only_when: Formula | None = None
    standard: Formula | None = None
    spelling: Spelling = PLAIN
    allows_between: bool = False
    offers: tuple = ()
    as_range: str = ""
    """How the statement writes the values, if not one by one."""
    listed_in: str = ""
    """The table that the option has its values from."""
    group: str = ""
    """The `any of` that this yes/no option is a member of."""
    stem: str = ""
    """The name inside `for each`, if this is the option of one side."""
    word: str = ""
    """The one value among its numbers that is a word. It stands for `ABSENT`."""
    is_hidden: bool = False

    @property
    def member(self):
        return self.name.removeprefix(f"{self.group}_")

    @property
    def blank(self):
        """The value that does not show in the code, if there is one."""
        return next((value for value in self.values if self.kind == TEXT and not value.letter), None)

    def spell(self, value):
        """The value as `--set` takes it and JSON gives it."""
        if value is OPEN:
            return f"<{self.name}>"
        if value is ABSENT:
            return self.word
        if isinstance(value, Word):
            return value.letter or value.name
        if self.spelling.is_kept:
            return self.spelling.text(value, self.unit)
        return value if self.kind in (FLAG, FREE_TEXT) else in_unit(value, self.unit)

    def applies(self, scene):
        return self.only_when is None or self.only_when.value(scene) is True


class Row(NamedTuple):
    keys: tuple
    cells: dict
    """A dash is `NO_FIGURE`."""
    period: Period = ALWAYS


@dataclass(frozen=True)
class Table:
    name: str
    keys: tuple
    """The names of the options that it is looked up by."""
    columns: tuple
    rows: tuple
    unit: str
    uses_names: bool = False
    """Whether its keys call a text value by its name, rather than as the code does."""
    ways: tuple = ("",)
    """How each key is looked up."""
    is_matrix: bool = False

    def cells_on(self, day):
        return {row.keys: row.cells for row in self.rows if row.period.holds(day)}


class Ending(NamedTuple):
    words: str
    effect: str
    demands: bool
    """Whether the rule takes effect where its condition fails, rather than where it holds."""


REQUIRE = Ending("require", "invalid", demands=True)
FORBID = Ending("forbid", "invalid", demands=False)
REQUEST_UNLESS = Ending("on request unless", "on_request", demands=True)
REQUEST_WHEN = Ending("on request when", "on_request", demands=False)
NOTE = Ending("note when", "note", demands=False)


@dataclass(frozen=True)
class Rule:
    name: str
    guards: tuple
    ending: Ending
    condition: Formula
    period: Period = ALWAYS
    is_per_side: bool = False

    @property
    def fault(self):
        """Holds for the variants on which the rule takes effect."""
        trigger = Not(self.condition) if self.ending.demands else self.condition
        return And((*self.guards, trigger))


class Link(NamedTuple):
    """Chooses a variant of a family, as a part or as a successor."""

    family: str
    settings: dict
    """A formula for each option that is set."""


@dataclass(frozen=True)
class Part:
    name: str
    label: Text
    quantity: Formula
    dimension: str
    link: Link | None = None
    price: Formula | None = None
    guards: tuple = ()
    period: Period = ALWAYS
    is_per_side: bool = False


class Successor(NamedTuple):
    link: Link
    guards: tuple = ()


@dataclass(frozen=True)
class Fact:
    name: str
    formula: Formula
    unit: str = ""
    decimals: int | None = None


class NumberRow(NamedTuple):
    keys: tuple
    number: str | None
    old: tuple
    """The variant's old numbers."""
    period: Period = ALWAYS


class Articles(NamedTuple):
    keys: tuple
    """The names of the options that its table is looked up by."""
    rows: tuple
    without_one: str


@dataclass(frozen=True)
class Family:
    id: str
    options: tuple = ()
    layout: Layout | None = None
    """Without a layout, a family prints name=value pairs."""
    tables: tuple = ()
    lets: tuple = ()
    rules: tuple = ()
    parts: tuple = ()
    facts: tuple = ()
    successors: tuple = ()
    period: Period = ALWAYS
    handling: str = ""
    """`KEPT_WHOLE`, `DISSOLVED` or neither."""
    parts_per: Formula | None = None
    is_sold_by_length: bool = False
    """Whether other families take a length of it. No file says so, but its price is per metre."""
    language: str = "1"
    articles: Articles | None = None

    def option(self, name):
        return next(option for option in self.options if option.name == name)

    def fact(self, name):
        return next((fact for fact in self.facts if fact.name == name), None)

    @property
    def shown_price(self):
        """The price as others read it. An amount of money is rounded, and a price per metre is not."""
        fact = self.fact("price")
        return fact.formula if self.is_sold_by_length else Price(fact.formula, fact.decimals)

    @property
    def stem(self):
        return next((option.stem for option in self.options if option.stem), "")

    @cached_property
    def in_code_order(self):
        shown = [self.option(name) for name in self.layout.options] if self.layout else self.options
        return [*shown, *(option for option in self.options if option not in shown)]

    def adding(self, **more):
        """The family with one more entry in each of the named fields."""
        return replace(self, **{field: (*getattr(self, field), entry) for field, entry in more.items()})

    def exchanging(self, **new):
        """The family with each entry in place of the one that has its name."""
        fields = {
            field: tuple(entry if old.name == entry.name else old for old in getattr(self, field))
            for field, entry in new.items()
        }
        return replace(self, **fields)
