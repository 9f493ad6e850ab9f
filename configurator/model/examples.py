"""The `example` statements of a rule file, which are its author's tests."""

from datetime import date
from typing import NamedTuple

from configurator.errors import Place
from configurator.model.expressions import Expr
from configurator.model.units import Unit
from configurator.model.values import Number, Values
from configurator.results import Status


class HasStatus(NamedTuple):
    status: Status


class Breaks(NamedTuple):
    rule: str


class Passes(NamedTuple):
    rule: str


class Has(NamedTuple):
    condition: Expr
    subject: Expr | None
    """The value to show if the condition does not hold."""


class Contains(NamedTuple):
    quantity: Number
    unit: Unit
    part: str
    """The part's code or label."""


Claim = HasStatus | Breaks | Passes | Has | Contains


class CodeExample(NamedTuple):
    place: Place
    day: date | None
    code: str
    given: Values
    claim: Claim


class CountExample(NamedTuple):
    place: Place
    day: date | None
    variants: int
    where: Expr | None


class SelectExample(NamedTuple):
    place: Place
    day: date | None
    code: str
    given: Values


Example = CodeExample | CountExample | SelectExample
