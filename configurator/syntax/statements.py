"""The syntax tree of a rule file's statements."""

from enum import Enum
from typing import Generic, Literal, TypeVar

from configurator.records import record
from configurator.results import Status
from configurator.syntax.formulas import Column, Formula, Lookup, Name, Numeral, Quantity, Text
from configurator.syntax.operators import Comparison
from configurator.syntax.option_parts import AnyNumber, AnyOf, AnyText, Special, Values, Writing
from configurator.syntax.source import Node

T = TypeVar("T")


@record
class Statement(Node):
    """The base class of statements. A rule file is a list of them."""


@record
class Broken(Statement):
    """Text that could not be parsed."""


@record
class Clause(Node, Generic[T]):
    """A clause whose own place a message may point to."""

    value: T


@record
class WithClauses(Statement):
    """A statement that has clauses, in any order. If a clause is repeated, the first counts."""

    clause_starts: tuple[int, ...]
    said_twice: Node | None


# Days


@record
class Period(Node):
    """`from 2027-01-01 until 2027-12-31`, or either alone"""

    first: Numeral | None
    last: Numeral | None


@record
class Offer(Node):
    """`offer oak, glass until 2027-12-31 replaced by ash`"""

    values: tuple[Name | Text | Quantity, ...]
    period: Period
    successor: Name | Text | Quantity | None


# Files and blocks


@record
class Language(Statement):
    """`language 1`"""

    version: Numeral


@record
class Family(WithClauses):
    """`family door "Interior door"`"""

    id: Name
    title: Text
    period: Period | None
    parts_per: Quantity | None
    as_a_part: Literal["plain", "kept_whole", "dissolved"]


@record
class Use(Statement):
    """`use "common/limits.rules"`"""

    path: Text


@record
class SideRange(Node):
    """`1 to 12`"""

    first: Numeral
    last: Numeral


@record
class ForEach(Statement):
    """`for each side in 1, 2`"""

    variable: Name
    sides: tuple[Name | Numeral | SideRange, ...]


@record
class End(Statement):
    """`end`"""


# Names


@record
class Unit(Statement):
    """`unit pieces`, `unit dozen = 12 pieces`"""

    name: Name
    size: Quantity | None


@record
class Let(Statement):
    """`let area = width * height`"""

    name: Name
    value: Formula


@record
class KeyHeading(Node):
    """`width in mm`, after `by` or `across`"""

    key: Name
    unit: Name | None


@record
class Table(WithClauses):
    """`table limits from "doors.yaml"`"""

    names: tuple[Name, ...]
    path: Text
    by: Clause[tuple[KeyHeading, ...]] | None
    across: KeyHeading | None
    cell_unit: Name | None
    sheet: Clause[Text] | None
    decimal_mark: str | None
    source: Text | None


# Options


@record
class Option(WithClauses):
    """`option width "Width": 600 to 900 mm`"""

    names: tuple[Name, ...]
    label: Text
    values: Values | AnyNumber | Special | AnyOf | AnyText
    only_when: Clause[Formula] | None
    in_between: Clause[None] | None
    standard: Clause[Formula] | None
    default: Name | Text | Quantity | None
    written: Writing | None
    is_dear_to_change: bool
    is_never_changed: bool
    hidden: Clause[None] | None
    mentions: tuple[Text, ...]
    offers: tuple[Offer, ...]
    source: Text | None


# Rules


class Ending(Enum):
    """The last clause of a rule. Each value is the name of that clause in the grammar."""

    REQUIRE = "require"
    FORBID = "forbid"
    NEVER_OFFER = "never_offer"
    ON_REQUEST_WHEN = "request_when"
    ON_REQUEST_UNLESS = "request_unless"
    NOTE_WHEN = "note"


@record
class Rule(WithClauses):
    """`rule narrow "Too wide." when leaf is glass require width <= 800 mm`"""

    name: Name
    sentence: Text
    source: Text | None
    when: tuple[Formula, ...]
    period: Period | None
    ending: Ending
    condition: Formula
    words: tuple[Text, ...]


# Order codes


@record
class Suffix(Node):
    """`then "/EI30" when fireproof`"""

    pattern: Text
    flag: Name | None


@record
class Code(WithClauses):
    """`code "D{leaf}/W{width}"`"""

    pattern: Text
    suffixes: tuple[Suffix, ...]


@record
class InsteadOf(Node):
    """`for "W"`"""

    fixed_text: Text


@record
class Synonym(Node):
    """`for seal "2Z"`"""

    option: Name
    value: Name | Text | Quantity


@record
class Before(Node):
    """`before width`"""

    option: Name


@record
class InFront(Node):
    """`in front`"""


@record
class Accept(Statement):
    """`accept "B" or nothing for "W"`"""

    spellings: tuple[Text, ...]
    or_nothing: bool
    where: InsteadOf | Synonym | Before | InFront


# Article numbers


@record
class Also(Node):
    """`also old "Old number"`"""

    column: Name
    label: Text


@record
class Article(WithClauses):
    """`article number = articles[size].number without one on request`"""

    number: Lookup | Column
    without_one: Literal["valid", "on_request", "invalid"] | None
    others: tuple[Also, ...]

    @property
    def lookup(self) -> Lookup:
        row = self.number.row if isinstance(self.number, Column) else self.number
        assert isinstance(row, Lookup)
        return row


# Parts


@record
class PartSetting(Node):
    """`leaf = oak`, after `with`. `width` alone is short for `width = width`."""

    name: Name
    value: Formula
    is_name_alone: bool


@record
class AssemblyPart(WithClauses):
    """`part leaf "Leaf": 2 of leaves with width`"""

    name: Name
    label: Text
    quantity: Formula
    family: Name | None
    settings: tuple[PartSetting, ...]
    source: Text | None
    when: tuple[Formula, ...]
    period: Period | None


@record
class Successor(WithClauses):
    """`successor new-doors with width`"""

    family: Name
    settings: tuple[PartSetting, ...]
    when: tuple[Formula, ...]


# Data sheets and sizing


@record
class Remark(Node):
    """`remark "Heavy." when weight > 40 kg`"""

    sentence: Text
    when: tuple[Formula, ...]


@record
class Fact(WithClauses):
    """`fact weight "Weight" in kg = area * density`"""

    name: Name
    label: Text
    unit: Name | None
    value: Formula
    source: Text | None
    when: tuple[Formula, ...]
    remarks: tuple[Remark, ...]
    longest: Clause[Numeral] | None
    decimals: Numeral | None


@record
class Chart(Statement):
    """`chart "Weight" of weight over width against limit`"""

    title: Text
    of: Name
    over: Name
    against: Name | None


@record
class Limit(Node):
    """`above 0 mm`, `at least 1`, `at most 100`"""

    comparison: Comparison
    amount: Quantity


@record
class Input(WithClauses):
    """`input opening "Wall opening": number in mm`"""

    name: Name
    label: Text
    values: Values | AnyNumber
    limits: tuple[Limit, ...]
    assume: Formula | None
    usually: Formula | None


@record
class Check(WithClauses):
    """`check fits "The door fits." require width <= opening`"""

    name: Name
    sentence: Text
    source: Text | None
    when: tuple[Formula, ...]
    condition: Formula


@record
class Match(Statement):
    """`match width to opening`"""

    option: Name
    input: Name


@record
class SelectWhen(Statement):
    """`select only when not fireproof`"""

    condition: Formula


@record
class SelectLast(Statement):
    """`select last when weight > 30 kg`"""

    condition: Formula


@record
class SelectShowing(Statement):
    """`select showing weight, height`"""

    facts: tuple[Name, ...]


@record
class Keep(Statement):
    """`keep at least load`"""

    is_least: bool
    facts: tuple[Name, ...]
    is_a_note: bool


@record
class SelectEach(Statement):
    """`select one for each leaf ranked by weight`"""

    options: tuple[Name, ...]
    rank: Formula


# What the pages show


@record
class Describe(WithClauses):
    """`describe leaf is oak: "Solid wood." picture "oak.png" group "Wood"`"""

    options: tuple[Name, ...]
    """It is empty for `this family`."""
    values: tuple[Name | Text | Quantity, ...]
    description: Text | None
    picture: Text | None
    group: Text | None


@record
class AskFirst(Statement):
    """`ask first fireproof, leaf`"""

    options: tuple[Name, ...]


# Examples


@record
class Setting(Node):
    """`opening = 800 mm`, after `given`"""

    input: Name
    value: Name | Text | Quantity


@record
class HasStatus(Node):
    """`is valid`, `is on request`, `is invalid`"""

    status: Status


@record
class Breaks(Node):
    """`breaks narrow`, also written with `fails` or `gets`"""

    rule: Name


@record
class Passes(Node):
    """`passes hinges`"""

    rule: Name


@record
class Has(Node):
    """`has weight = 40 kg`"""

    condition: Formula


@record
class Contains(Node):
    """`contains 2 of "Hinge"`"""

    quantity: Quantity
    part: Text


@record
class CodeExample(Statement):
    """`example "D10/W900" is valid`"""

    day: Numeral | None
    code: Text
    given: tuple[Setting, ...]
    claim: HasStatus | Breaks | Passes | Has | Contains


@record
class CountExample(Statement):
    """`example 3 variants where leaf is glass`"""

    day: Numeral | None
    variants: Numeral
    where: Formula | None


@record
class SelectExample(Statement):
    """`example given opening = 800 mm selects "D10/W800"`"""

    day: Numeral | None
    given: tuple[Setting, ...]
    code: Text


AnyExample = CodeExample | CountExample | SelectExample
