"""The parts of a variant, their price and their list, as docs/parts.md describes them."""

from fractions import Fraction
from typing import NamedTuple

from random_models.formulas import ABSENT, NO_FIGURE, And, Gap, gap_among
from random_models.links import chosen_by
from random_models.records import DISSOLVED, Part
from random_models.units import COUNT, LENGTH, PER_LENGTH, PIECES

# The parts of one variant


class Use(NamedTuple):
    """A part that a variant has."""

    part: Part
    listed_by: str
    label: str
    quantity: int | Fraction | Gap
    variant: object
    """This is `None` for a part without a family, and for one that cannot be chosen."""
    price: int | Fraction | Gap | None

    @property
    def status(self):
        if self.variant:
            return self.variant.status
        return "unknown" if self.part.link else None

    @property
    def is_identified(self):
        return not self.part.link or (self.variant is not None and not self.variant.lacks_a_value)

    @property
    def inner(self):
        """The part's own parts."""
        return self.variant.parts if self.status in ("valid", "on_request") else []


def parts_of(variant):
    uses = [_use(part, scene, variant) for part in variant.family.parts for scene in variant.scenes_for(part).values()]
    return [use for use in uses if use]


def merged(uses):
    """The same part gets one line, however many statements or sides list it."""
    lines = {}
    for use in uses:
        key = (use.label, use.variant, use.part.dimension)
        if key in lines:
            quantities = [lines[key].quantity, use.quantity]
            use = lines[key]._replace(quantity=gap_among(quantities) or sum(quantities))
        lines[key] = use
    return lines.values()


def _use(part, scene, whole):
    applies, quantity = And(part.guards).value(scene), part.quantity.value(scene)
    if applies in (False, ABSENT) or quantity in (0, ABSENT):
        return None
    if applies is NO_FIGURE or isinstance(quantity, Gap) or quantity < 0:
        quantity = NO_FIGURE
    chosen = part.link and chosen_by(part.link, scene, whole.range.ranges)
    return Use(part, whole.family.id, part.label.value(scene), quantity, chosen, part.price and part.price.value(scene))


def price_of(uses, whole):
    """The value of `sum of parts.price`."""
    prices = [_price_of_one(use) for use in uses]
    quantities = [use.quantity for use in uses]
    if gap_among(prices + quantities):
        return NO_FIGURE
    total = sum(price * quantity for price, quantity in zip(prices, quantities, strict=True))
    per = whole.family.parts_per
    return Fraction(total, per.amount) if per else total


def _price_of_one(use):
    if not use.part.link:
        return use.price
    return use.variant.figure("price") if use.is_identified else NO_FIGURE


# Parts lists


class Amount(NamedTuple):
    number: int | Fraction | None
    """This is `None` where the quantity is unknown."""
    dimension: str | None


ONE, UNKNOWN = Amount(1, COUNT), Amount(None, None)


class Line(NamedTuple):
    use: Use
    amount: Amount
    level: int
    status: str | None


def multiplied(outer, use, family):
    """How much of a part is in an amount of the family that lists it."""
    if outer == UNKNOWN or use.quantity is NO_FIGURE:
        return UNKNOWN
    number = outer.number * use.quantity
    if outer.dimension in (COUNT, PIECES):
        return Amount(number, use.part.dimension)
    if outer.dimension == LENGTH and family.parts_per:
        return Amount(Fraction(number, family.parts_per.amount), use.part.dimension)
    if outer.dimension == LENGTH and use.part.dimension == PER_LENGTH:
        return Amount(number, COUNT)
    return UNKNOWN


def is_dissolved(use):
    return bool(use.inner) and use.variant.family.handling == DISSOLVED


def status_shown(use, stands_for_a_request):
    """A line that stands for an assembly on request is on request too."""
    return "on_request" if stands_for_a_request and use.status in ("valid", None) else use.status


def bom(variant, levels=None, amount=ONE, level=1, stands_for_a_request=False):
    """Each part, followed by its own."""
    for use in merged(variant.parts):
        total = multiplied(amount, use, variant.family)
        status = status_shown(use, stands_for_a_request)
        if is_dissolved(use):
            yield from bom(use.variant, levels, total, level, status == "on_request")
            continue
        yield Line(use, total, level, status)
        if use.inner and level != levels:
            yield from bom(use.variant, levels, total, level + 1)
