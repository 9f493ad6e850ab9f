"""The answers that the Python interface gives. `to_json` has the form that the commands print with --json."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

Status = Literal["valid", "on_request", "invalid", "unknown"]
ORDERABLE: tuple[Status, ...] = ("valid", "on_request")
RowKind = Literal["order", "empty", "title", "header", "total", "ruled line", "form", "text", "continuation"]


def _to_json_value(value: Any) -> Any:
    if isinstance(value, Result):
        return value.to_json()
    if isinstance(value, tuple | list):
        return [_to_json_value(each) for each in value]
    if isinstance(value, dict):
        return {key: each if type(each) is str else _to_json_value(each) for key, each in value.items()}
    return value


class Result:
    def to_json(self) -> dict[str, Any]:
        return {name: _to_json_value(value) for name, value in vars(self).items()}


@dataclass(frozen=True)
class Reason(Result):
    rule: str
    message: str
    source: str
    file: str | None
    line: int | None


@dataclass
class Verdict(Result):
    input: str
    status: Status
    family: str | None
    code: str | None
    """The canonical spelling, or `None` where the text could not be read whole."""
    values: Mapping[str, str]
    reasons: tuple[Reason, ...] = ()
    notes: tuple[Reason, ...] = ()
    suggestions: tuple[str, ...] = ()
    changes: tuple[str, ...] = ()
    """Says what each suggestion changes."""
    article: str | None = field(default=None, kw_only=True)
    """The variant's article number, if it has one."""

    def to_json(self) -> dict[str, Any]:
        """Lists the fields by hand for speed, because a long list calls it for every row."""
        return vars(self) | {
            "values": dict(self.values),
            "reasons": [dict(vars(reason)) for reason in self.reasons],
            "notes": [dict(vars(note)) for note in self.notes],
            "suggestions": list(self.suggestions),
            "changes": list(self.changes),
        }


@dataclass
class Row(Result):
    """A row of an order list. Only an order has a verdict."""

    number: int
    cells: list[str]
    verdict: Verdict | None
    kind: RowKind = "order"
    quantity: int | float | None = None
    column: str | None = None
    """The letters of the column, for a code that stands outside the list's code column."""
    unit: str = ""
    """The quantity is in pieces, unless this is `m`."""

    def verdict_json(self) -> dict[str, Any]:
        """Returns the verdict with its place and quantity, as `validate --file` prints it."""
        assert self.verdict
        place = {"row": self.number, "column": self.column}
        return self.verdict.to_json() | place | {"quantity": self.quantity, "unit": self.unit}


@dataclass
class FamilySummary(Result):
    id: str
    title: str
    count: int | None
    """This is `None` if the family is too entangled to count."""
    example: str | None
    description: str = ""
    picture: str = ""
    group: str = ""


@dataclass(frozen=True)
class About(Result):
    """What a page shows of a family, an option or a value, besides its name. Each part may be empty."""

    description: str = ""
    picture: str = ""
    """The name under which `Catalogue.picture` has it."""
    group: str = ""


@dataclass
class Presentation(Result):
    """How a form shows a family. Options and values that nothing is said about are left out of the mappings."""

    family: About
    order: tuple[str, ...]
    """The names of all options, in the order in which a form asks for them."""
    options: Mapping[str, About]
    values: Mapping[str, Mapping[str, About]]
    sets: Mapping[str, tuple[str, ...]]
    """For each `any of` option, the yes/no options that stand for its values."""


@dataclass(frozen=True)
class NextStep(Result):
    """What a finished code leads to: a `link` with blanks such as {code} to fill in, or else a `mail` address."""

    label: str
    link: str = ""
    mail: str = ""


@dataclass(frozen=True)
class Maker(Result):
    """What the root's maker.yaml says. What it leaves out is empty."""

    name: str = ""
    logo: str = ""
    colour: str = ""
    """A hexadecimal colour, such as #1f6f54."""
    email: str = ""
    phone: str = ""
    website: str = ""
    valid: NextStep | None = None
    on_request: NextStep | None = None


@dataclass
class WhyNot(Result):
    """These choices and rules together exclude something. Leave any one out and they do not."""

    choices: Mapping[str, str]
    rules: tuple[Reason, ...]
    message: str


@dataclass
class Why(Result):
    """Whether a value goes with some choices. If not, the other fields are those of a `WhyNot`."""

    possible: bool
    choices: Mapping[str, str]
    rules: tuple[Reason, ...]
    message: str


@dataclass
class Repair(Result):
    """The fewest and smallest changes that make a set of choices possible."""

    choices: Mapping[str, str]
    give_up: tuple[str, ...]
    message: str
    warning: str = ""
    """This is set if the repair gives up an option that is `never changed`."""


Run = tuple[str | None, str | None]
"""The first and the last of some values that follow each other. `None` says that there is no limit."""


@dataclass
class RuledOutRuns(Result):
    ranges: list[Run]
    reason: WhyNot
    """Its sentences speak of the first value."""


@dataclass
class Nearest(Result):
    """Whether a typed value can be ordered with some choices and, if not, which values can."""

    value: str | None
    """The value as it was read. It is `None` if the option has no such value, whatever else is chosen."""
    possible: bool
    message: str = ""
    """Why it is not possible."""
    ruled_out_by: tuple[str, ...] = ()
    """The options whose choices rule it out. Without any, no other choices would allow it either."""
    valid: tuple[str, ...] = ()
    """The next number below and the next above that lead to a valid variant."""
    on_request: tuple[str, ...] = ()
    """Those that are nearer still, but only on request."""


@dataclass
class Extreme(Result):
    value: float
    text: str
    code: str
    """A variant that has this figure."""


@dataclass
class Extremes(Result):
    """Both ends are `None` if no variant has the figure."""

    label: str
    unit: str
    least: Extreme | None
    greatest: Extreme | None


@dataclass
class Options(Result):
    family: str
    count: int | None
    """This is `None` where the variants cannot be counted within the limits."""
    options: Mapping[str, list[str]]
    """The values that lead to a valid variant."""
    on_request: Mapping[str, list[str]]
    ruled_out: Mapping[str, Mapping[str, WhyNot]]
    conflict: WhyNot | None
    """Why no valid variant is left, if none is."""
    repair: Repair | None
    count_with_on_request: int | None
    parts: tuple["Part", ...]
    """The code so far, with … for what is still open."""
    code: str | None
    """The code, once the choices settle it. A suffix that is not chosen is left out."""
    defaults: Mapping[str, str] = field(default_factory=dict)
    """Default values for options that are not chosen yet. Together they go with the choices."""
    status: Literal["valid", "on_request", "invalid"] = "valid"
    """The best that the choices can lead to. It is known even where the count is not."""
    settled: Mapping[str, str] = field(default_factory=dict)
    """The value of each option that is chosen, or that the choices leave only one value for."""
    ranges: Mapping[str, list[Run]] = field(default_factory=dict)
    """For each numeric option, the runs of values that can be ordered, if need be on request."""
    valid_ranges: Mapping[str, list[Run]] = field(default_factory=dict)
    on_request_ranges: Mapping[str, list[Run]] = field(default_factory=dict)
    """These two split `ranges` into what leads to a valid variant, and the rest. Both leave out what would be empty."""
    ruled_out_ranges: Mapping[str, list[RuledOutRuns]] = field(default_factory=dict)
    """For each long range, its other values by their cause."""
    figures: Mapping[str, Extremes] = field(default_factory=dict)
    """The least and greatest of the facts that were asked for, among the valid variants that are left."""
    article: str | None = None
    """The article number that goes with `code`, if there is one."""


@dataclass
class Part(Result):
    """A stretch of an order code. Fixed text has no option."""

    text: str
    option: str | None
    label: str
    meaning: str


@dataclass
class Figure(Result):
    """A line of a data sheet. `value` is `None` where the catalogue has no figure."""

    value: float | str | None
    unit: str
    label: str
    text: str
    source: str
    remarks: tuple[str, ...]


@dataclass
class CheckResult(Result):
    name: str
    status: Literal["passed", "failed", "not_made"]
    message: str
    formula: str
    numbers: str
    margin: float | None
    """By how many per cent the offer exceeds the demand."""
    missing: tuple[str, ...]
    """The inputs for want of which the check was not made."""
    reason: str
    steps: tuple[str, ...]
    source: str
    in_words: str = ""
    """The formula with labels in place of names."""
    calculations: tuple[str, ...] = ()
    """The `steps` without those that say what is assumed."""
    margin_at_most: float | None = None
    """For a check that is not made: the best that the missing inputs could give."""
    holds_for: str = ""
    """For a check that lacks only one input: the values with which it passes, such as "up to 43.3 Nm"."""

    @property
    def best_margin(self) -> float | None:
        return self.margin_at_most if self.margin is None else self.margin


@dataclass
class OpenQuestion(Result):
    """An input that some checks lack."""

    input: str
    label: str
    unit: str
    holds_for: str
    """The values with which all those checks pass. It is empty if that depends on more, or is not proved."""
    usually: str = ""
    """What the rule file says that the input usually is."""


@dataclass
class BomLine(Result):
    """A line of a parts list. `code` and `family` are `None` for a part that cannot be ordered alone."""

    label: str
    quantity: int | float | None
    """The quantity in one whole product, or in the whole list. It is `None` where the catalogue does not say."""
    code: str | None = None
    family: str | None = None
    source: str = ""
    unit: str = ""
    level: int = 1
    """A part of a part has level 2, and belongs to the nearest line of level 1 above it."""
    listed_by: str | None = None
    """The family whose rule file lists it."""
    status: Status | None = None
    """Any part is on request if it stands for an assembly that is. One that cannot be chosen is unknown."""
    reasons: tuple[Reason, ...] = ()
    note: str = ""
    """It says what the quantity is for, what it rests on, or why it is not known."""
    article: str | None = None


@dataclass
class Bom(Verdict):
    bom: tuple[BomLine, ...] = ()

    to_json = Result.to_json


@dataclass
class NamedOrder(Result):
    """An order of a list that is not counted, or is counted although it is on request."""

    row: int
    quantity: int | float | None
    is_counted: bool
    verdict: Verdict


@dataclass
class BomTotal(Result):
    bom: tuple[BomLine, ...]
    orders: int
    named: tuple[NamedOrder, ...]
    notes: tuple[str, ...]


@dataclass
class DataSheet(Verdict):
    title: str = ""
    parts: tuple[Part, ...] = ()
    data: Mapping[str, Figure] = field(default_factory=dict)
    charts: tuple[Mapping[str, Any], ...] = ()
    checks: tuple[CheckResult, ...] = ()
    assumed: Mapping[str, str] = field(default_factory=dict)
    """The inputs that were not given, and what was taken for them."""
    unused: tuple[str, ...] = ()
    """The inputs that were given, but that this family's procedure does not read."""
    fully_checked: bool = False
    sides_swapped: bool = False
    alternatives: tuple[str, ...] = ()
    """From `select`: some other variants of the same group that fit as well."""
    alternative_count: int | None = 0
    """This is `None` where they cannot be counted within the limits."""
    needs: tuple[str, ...] = ()
    """The inputs that would settle the checks not made. Those that most checks lack come first."""
    deciding: int | None = None
    """The position of the check that fails by most, or else has the least margin."""
    headline: tuple[str, ...] = ()
    """The figures in `data` by which candidates are compared."""
    bom: tuple[BomLine, ...] = ()
    rests_on: tuple[str, ...] = ()
    """The inputs in `assumed` without which some check might not pass."""
    questions: tuple[OpenQuestion, ...] = ()
    """The inputs in `needs`. Those that settle most come first."""

    to_json = Result.to_json


@dataclass
class Selection(Result):
    candidates: tuple[DataSheet, ...]
    """They are on request only if no standard variant fits."""
    closest: tuple[DataSheet, ...]
    """If nothing fits: the variants that fail by least."""
    obstacles: Mapping[str, str]
    """If nothing fits: for each family without even a failing variant, why."""
    size_limits: Mapping[str, str] = field(default_factory=dict)
    """If nothing fits: for each family where it is so, why no larger size helps."""
    recommended: int | None = None
    """The position of the candidate to lead with."""


@dataclass
class TextLimits(Result):
    shortest: int
    """If this is zero, the text may be left out."""
    longest: int
    characters: str
    """Every character that is allowed."""
    description: str


@dataclass
class Field(Result):
    """An option or an input, for a form or a help text."""

    name: str
    label: str
    unit: str
    values: Mapping[str, str]
    """The listed values, each with its meaning."""
    free: bool
    """Whether a value beyond the listed ones may be typed."""
    default: str | None = None
    """The value that is offered first."""
    steps: tuple[tuple[str, str, str], ...] = ()
    """The first value, last value and step of each stretch of a long range. `values` holds up to 100,000 of them."""
    text: TextLimits | None = None
    """The limits of a free text."""
    in_code: bool = True
    """Whether the order code shows this option."""
    is_number: bool = False

    def to_json(self) -> dict[str, Any]:
        # JavaScript reorders an object's keys if they look like numbers.
        return super().to_json() | {"order": list(self.values)}


@dataclass
class ExampleResult(Result):
    family: str
    passed: bool
    message: str
    file: str
    line: int
    text: str


@dataclass
class ExampleReport(Result):
    examples: tuple[ExampleResult, ...]
    untested: tuple[Reason, ...]
    """The rules and checks that no example breaks."""


@dataclass
class Change(Result):
    message: str
    count: int
    rule: str
    file: str
    line: int


DifferenceKind = Literal[
    "codes", "meaning", "unlisted", "spelling", "figure", "note", "part", "sizing", "setting", "unproved"
]


@dataclass(frozen=True)
class Difference(Result):
    """A change that the lists of codes do not show."""

    kind: DifferenceKind
    message: str
    example: str | None = None
    """A code that shows it."""
    count: int | None = None
    """How many codes that are valid in both versions it concerns, if they can be counted."""


@dataclass
class FamilyDiff(Result):
    """`added` and `removed` count valid codes."""

    added: int = 0
    removed: int = 0
    on_request_added: int = 0
    on_request_removed: int = 0
    exact: bool = True
    changes: tuple[Change, ...] = ()
    declarations: tuple[str, ...] = ()
    tables: tuple[str, ...] = ()
    differences: tuple[Difference, ...] = ()
    wording: tuple[str, ...] = ()
    is_counted: bool = True
    """If codes come or go that are too many to count, the counts stay 0 and `differences` has examples."""

    @property
    def changed(self) -> bool:
        """Whether the family changes in more than its wording."""
        return self != FamilyDiff(wording=self.wording)


@dataclass
class DatedDiff(Result):
    """What changes in one family between two days, both included. `None` stands for no limit."""

    family: str
    first_day: str | None
    last_day: str | None
    diff: FamilyDiff


@dataclass
class BrokenOrder(Result):
    row: int
    before: Status
    after: Verdict


@dataclass
class ChangedOrder(Result):
    row: int
    code: str
    changes: tuple[str, ...]
    """The changes in what the code stands for, and in its figures."""


@dataclass
class Diff(Result):
    families: Mapping[str, FamilyDiff]
    broken_orders: tuple[BrokenOrder, ...] = ()
    changed_orders: tuple[ChangedOrder, ...] = ()
    other_days: tuple[DatedDiff, ...] = ()
    """The periods whose changes differ from those of today."""
    maker: tuple[str, ...] = ()
    """The changes in maker.yaml. Like wording, they do not count as `changed`."""

    @property
    def every_family(self) -> list[FamilyDiff]:
        return [*self.families.values(), *(each.diff for each in self.other_days)]

    @property
    def changed(self) -> bool:
        return bool(self.broken_orders or self.changed_orders) or any(each.changed for each in self.every_family)
