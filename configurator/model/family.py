"""What a checked rule file says."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from configurator.errors import Place
from configurator.model.closures import Expr
from configurator.model.kinds import Kind
from configurator.model.tables import Table
from configurator.model.values import ABSENT, OPEN, Missing, Number, Values, spell

Effect = Literal["invalid", "on_request", "note"]


@dataclass(eq=False)
class Option:
    name: str
    label: str
    kind: Kind
    form: Literal["listed", "measure", "special"]
    values: tuple[Any, ...]
    place: Place
    stem: str = ""
    """The name without its side, if a `for each` block declares the option."""
    side: str = ""
    in_between: bool = False
    change: Literal["easy", "dear", "never"] = "easy"
    applies: Expr | None = None
    standard: Expr | None = None

    def spell(self, value: Any) -> str:
        """The value as the code has it."""
        if type(value) is Missing:
            return f"<{self.name}>" if value is OPEN else value.typed
        return value if isinstance(value, str) else spell(self.kind.unit.amount(value))


@dataclass(eq=False)
class Rule:
    """Has its `effect` on a variant for which `fault` holds."""

    name: str
    effect: Effect
    fault: Expr
    sentence: Expr
    source: Expr
    place: Place
    guard: Expr | None = None
    built_in: bool = False
    """Follows from an option's declaration."""
    yields_on: str = ""
    """An option: stay silent if a written rule already speaks about it."""
    deliberate: bool = False
    """Written with `never offer`."""

    @property
    def reads(self) -> frozenset[str]:
        return self.fault.reads | self.sentence.reads | self.source.reads


def takes_effect(outcome: Any) -> bool:
    """A rule that needs a missing figure counts as broken. One about an unknown or absent option is passed over."""
    return outcome is True or (type(outcome) is Missing and bool(outcome.cells) and not outcome.unset)


class Group(NamedTuple):
    """A stretch of the order code: fixed text and options."""

    parts: tuple[str | Option, ...]
    optional: bool = False
    suffix: bool = False
    flag: str = ""
    """The yes/no option that the group stands for."""

    @property
    def options(self) -> list[Option]:
        return [part for part in self.parts if isinstance(part, Option)]


class Template(NamedTuple):
    groups: tuple[Group, ...]
    place: Place
    instead: Mapping[str, tuple[str, ...]]
    """Other spellings of fixed text. An empty one means that it may be left out."""
    before: Mapping[str, tuple[str, ...]]
    in_front: tuple[str, ...]

    @property
    def flags(self) -> list[str]:
        """The options that the code spells by the presence of a group."""
        return [group.flag for group in self.groups if group.flag]

    def is_silent(self, name: str, value: Any) -> bool:
        """Whether the option leaves no trace in the code with this value."""
        return value is ABSENT or (value == "no" and name in self.flags)


class Formula(NamedTuple):
    """A named formula, as a trace reports it."""

    name: str
    text: str
    kind: Kind
    reads: frozenset[str]
    names: Mapping[str, Expr]
    """What each name in the text stands for."""


class Fact(NamedTuple):
    name: str
    label: str
    value: Expr
    guard: Expr | None
    source: Expr | None
    remarks: tuple[tuple[Expr, Expr | None], ...]


class Chart(NamedTuple):
    title: Expr
    of: Expr
    over: Option
    against: Expr | None
    labels: tuple[str, str]


@dataclass(eq=False)
class Input:
    name: str
    label: str
    kind: Kind
    stem: str
    bounds: list[tuple[str, Number]] = field(default_factory=list)
    assumed: Expr | None = None


class Check(NamedTuple):
    name: str
    sentence: Expr
    source: Expr
    guard: Expr | None
    test: Expr
    formula: Formula
    sides: tuple[Expr, Expr] | None
    """For a comparison: what the product offers, and what the job demands."""
    place: Place


class Example(NamedTuple):
    claim: str
    place: Place
    code: str
    given: Values
    rule: str = ""
    test: Expr | None = None
    shown: Expr | None = None
    variants: int = 0


@dataclass(eq=False)
class Family:
    id: str
    title: str
    place: Place
    options: dict[str, Option]
    """In the order of the code."""
    template: Template
    rules: list[Rule]
    tables: dict[str, Table]
    names: dict[str, Expr]
    settle_order: list[Option]
    """Options with `only when` or `standard`, each after those it depends on."""
    facts: dict[str, Fact] = field(default_factory=dict)
    charts: list[Chart] = field(default_factory=list)
    inputs: dict[str, Input] = field(default_factory=dict)
    """Those that the family's sizing reads. A shared file may declare more, which are in `all_inputs`."""
    all_inputs: dict[str, Input] = field(default_factory=dict)
    checks: list[Check] = field(default_factory=list)
    advice: list[Rule] = field(default_factory=list)
    """Notes that read inputs, and so belong to sizing."""
    matches: dict[str, str] = field(default_factory=dict)
    select_when: list[Expr] = field(default_factory=list)
    one_for_each: tuple[str, ...] = ()
    rank: Expr | None = None
    examples: list[Example] = field(default_factory=list)
    own_units: frozenset[str] = frozenset()

    @staticmethod
    def twins(things: Iterable[Option | Input]) -> dict[str, str]:
        """For what a block declares for exactly two sides: each name with that of the other side."""
        stems: dict[str, list[str]] = {}
        for each in things:
            stems.setdefault(each.stem, []).append(each.name)
        return {
            name: pair[1 - at]
            for stem, pair in stems.items()
            if stem and len(pair) == 2
            for at, name in enumerate(pair)
        }
