"""Which features of the language bear on the answer about a variant. A new feature adds a function to `FEATURES`.

The answer about a variant is its verdict, its data sheet and its parts list. If it is no longer made, the answer goes
on with that about its successor.
"""

import random
from functools import cache, cached_property

from random_models import parts
from random_models.codes import PLAIN
from random_models.draw import DAYS
from random_models.formulas import ABSENT, Gap, LookUp
from random_models.generator import reference
from random_models.links import successor_of
from random_models.records import MEASURE, NUMBER, SPECIAL
from random_models.reference import ORDERABLE
from random_models.units import COUNT

_ORDERABLE_A_FAMILY = 8
_WITHDRAWN_A_FAMILY = 6


class Answer:
    def __init__(self, seed, asked):
        self.seed = seed
        self.asked = asked

    @cached_property
    def successor(self):
        found = successor_of(self.asked) if self.asked.is_only_withdrawn else None
        return found if found and found.status in ORDERABLE else None

    @property
    def product(self):
        """What the customer can order, if anything."""
        return self.asked if self.asked.status in ORDERABLE else self.successor

    @cached_property
    def lines(self):
        return list(parts.bom(self.product)) if self.product else []

    @cached_property
    def variants(self):
        """All whose codes are printed."""
        printed = [self.asked, self.successor, *(line.use.variant for line in self.lines)]
        return [each for each in printed if each and not each.lacks_a_value]

    @cached_property
    def values(self):
        return [(option, value) for each in self.variants for option, value in each.present]


@cache
def sample_of_answers(seed, day):
    """The answers that the tests of parts and of successors compare in full."""
    chance = random.Random(f"sample {seed} {day}")
    asked = []
    for each in reference(seed, day).values():
        orderable = [variant for variant in each.typable if variant.status in ORDERABLE]
        withdrawn = [variant for variant in each.typable if variant.is_only_withdrawn]
        asked += chance.sample(orderable, min(_ORDERABLE_A_FAMILY, len(orderable)))
        asked += chance.sample(withdrawn, min(_WITHDRAWN_A_FAMILY, len(withdrawn)))
    return [Answer(seed, variant) for variant in asked]


def parts_of_parts(answer):
    return any(line.level > 1 and line.amount != parts.UNKNOWN for line in answer.lines)


def parts_inside_a_unit(answer):
    """A quantity comes from multiplying out a length, or a family's own unit."""
    uses = [line.use for line in answer.lines if line.use.inner and line.amount.dimension not in (COUNT, None)]
    inner = [use for outer in uses for use in outer.inner]
    return any(line.use in inner and line.amount != parts.UNKNOWN for line in answer.lines)


def prices(answer):
    return bool(answer.product) and not isinstance(answer.product.figure("price"), Gap)


def dates(answer):
    """The same code has another status, price or part on another day."""
    asked = answer.asked
    same = [reference(answer.seed, day)[asked.family.id].variant(asked.stated) for day in DAYS]
    return any(_outline(each) != _outline(asked) for each in same)


def _outline(variant):
    if variant.status == "invalid":
        return None
    return variant.status, variant.figure("price"), [(use.label, use.quantity, use.status) for use in variant.parts]


def successors(answer):
    return answer.successor is not None


def standards(answer):
    """An option has a value that the code does not name."""
    return any(
        option.standard and each.scene.values[option.name] is not ABSENT and option.name not in each.shown
        for each in answer.variants
        for option in each.family.options
    )


def specials(answer):
    return any(option.kind == SPECIAL for option, _ in answer.values)


def any_of(answer):
    return any(option.group and value == "yes" for option, value in answer.values)


def sides(answer):
    """A statement inside `for each` gives a part, a reason or a note."""
    takes_effect = [rule.is_per_side and fault is True for each in answer.variants for rule, _, fault in each.faults]
    return any(takes_effect) or any(line.use.part.is_per_side for line in answer.lines)


def spellings(answer):
    return any(
        option.kind == NUMBER and each.shown[option.name] != PLAIN.text(value, option.unit)
        for each in answer.variants
        for option, value in each.present
        if option.name in each.shown
    )


def made_to_measure(answer):
    return any(option.kind == MEASURE for option, _ in answer.values)


def grids(answer):
    """A rule or a price finds a row that holds up to or from its key, for a value that is not that key."""
    return any(
        isinstance(found := look_up.row(scene), tuple) and found != tuple(scene.values[key] for key in look_up.options)
        for each in answer.variants
        for formula, scene in _formulas_with_scenes(each)
        for look_up in formula.walk()
        if isinstance(look_up, LookUp)
    )


def _formulas_with_scenes(variant):
    yield variant.family.fact("price").formula, variant.scene
    yield from ((rule.fault, scene) for rule in variant.family.rules for scene in variant.scenes_for(rule).values())


def empty_ranges(answer):
    """A code belongs to a family that has no valid variant on this day."""
    return any(not each.range.valid for each in answer.variants)


FEATURES = (
    parts_of_parts,
    parts_inside_a_unit,
    prices,
    dates,
    successors,
    standards,
    specials,
    any_of,
    sides,
    spellings,
    made_to_measure,
    grids,
    empty_ranges,
)
