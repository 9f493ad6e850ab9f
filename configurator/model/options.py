"""An option: something that a customer chooses."""

from enum import Enum
from functools import cached_property
from typing import Any, Literal

from configurator.errors import Place
from configurator.model.kinds import Kind
from configurator.model.values import OPEN, Missing, spell
from configurator.records import record

Form = Literal["listed", "measure", "special"]
Changeability = Literal["easy", "dear", "never"]


@record
class Option:
    """As it is declared. What depends on other options is in the family's rules and `dependents`."""

    name: str
    label: str
    kind: Kind
    form: Form
    values: tuple[Any, ...]
    """Texts as they are listed, or numbers in rising order. None if it is made to measure."""
    place: Place
    stem: str
    """The name without its side, if a `for each` block declares the option."""
    in_between: bool
    """Whether a number between the listed ones is on request."""
    change: Changeability
    is_conditional: bool
    """Whether it has an `only when`, so that some variants may lack it."""

    def spell(self, value: Any) -> str:
        """The value as the code has it."""
        if value is OPEN:
            return f"<{self.name}>"
        if type(value) is Missing:
            return value.typed
        return value if isinstance(value, str) else spell(self.kind.unit.amount(value))

    @cached_property
    def _listed(self) -> frozenset[Any]:
        return frozenset(self.values)

    def lists(self, value: Any) -> bool:
        return value in self._listed

    def encloses(self, value: Any) -> bool:
        """Whether it is a number that is not listed, but lies between two that are."""
        return type(value) is not Missing and not self.lists(value) and self.values[0] < value < self.values[-1]

    def takes(self, value: Any) -> bool:
        """Whether the value can be had at all, be it on request."""
        return self.form == "measure" or self.lists(value) or (self.in_between and self.encloses(value))


class OptionRule(Enum):
    """The rules that follow from an option's declaration. Such a rule is called `<option>-<value>`."""

    VALUE = "value"
    IN_BETWEEN = "in-between"
    MADE_TO_MEASURE = "made-to-measure"
    SPECIAL = "special"
    STANDARD = "standard"
    NOT_WANTED = "not-wanted"
    MISSING = "missing"
