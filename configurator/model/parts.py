"""What a rule file says that a variant is made of."""

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from configurator.errors import Place
from configurator.model import expressions as ex
from configurator.model.evaluate import evaluate
from configurator.model.expressions import Expr
from configurator.model.kinds import TRUTH
from configurator.model.values import NO_FIGURE, Values, is_missing
from configurator.records import record

if TYPE_CHECKING:
    from configurator.model.family import Family


class Link(NamedTuple):
    """How a variant of another family follows from one of this."""

    family: "Family"
    values: Mapping[str, Expr]
    """For each of the other's options, a formula over this family's."""
    misfits: tuple[Expr, ...]
    """Each holds where a text is given that the other's option does not list."""

    def variant_for(self, values: Values) -> Values:
        return {name: evaluate(formula, values) for name, formula in self.values.items()}

    def in_our_terms(self, theirs: Expr) -> Expr:
        return ex.written_out(theirs, self.values)


@record
class Part:
    name: str
    label: Expr
    stated_quantity: Expr
    """Zero for a variant without this part, and missing where the catalogue does not say."""
    source: Expr
    place: Place
    link: Link | None
    """`None` for a part that cannot be ordered alone."""
    figures: Mapping[str, Expr]
    """Of such a part, for example its price."""

    @cached_property
    def quantity(self) -> Expr:
        """One below zero counts as not known, so that it never makes a sum or a price smaller."""
        return ex.Call(self.stated_quantity.kind, _unless_below_zero, (self.stated_quantity,))

    @cached_property
    def is_there(self) -> Expr:
        """Also where its quantity is not known."""
        return ex.Call(TRUTH, _is_not_zero, (self.stated_quantity,))

    @property
    def formulas(self) -> list[Expr]:
        return [self.label, self.quantity, *(self.link.values.values() if self.link else ())]


def _unless_below_zero(quantity: Any) -> Any:
    return NO_FIGURE if not is_missing(quantity) and quantity < 0 else quantity


def _is_not_zero(quantity: object) -> bool:
    return quantity != 0


def lines_in(parts: Mapping[str, Part]) -> int:
    """The most that a parts list can have, with the parts of its parts."""
    return sum(1 + (part.link.family.most_lines if part.link else 0) for part in parts.values())
