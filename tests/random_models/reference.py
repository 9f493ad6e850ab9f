"""The variants of a family on one day, each with its code and verdict, found by trying every combination."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from itertools import product
from typing import NamedTuple

from random_models import parts
from random_models.formulas import ABSENT, NO_FIGURE, OPEN, SIDES, Scene, Word
from random_models.records import FLAG, FREE_TEXT, MEASURE, NOTE, NUMBER, SPECIAL

BEST_FIRST = ("valid", "on_request", "invalid")
ORDERABLE = ("valid", "on_request")
STEP = 5
"""Every listed amount is a multiple of this, and so are the in-between amounts that the tests type."""


class Breach(NamedTuple):
    rule: str
    effect: str
    lacks_figure: bool = False


def status_of(breaches):
    return max((breach.effect for breach in breaches), key=BEST_FIRST.index, default="valid")


def rule_on_side(rule, side):
    """Tells apart the copies that `for each` makes of a rule."""
    return f"{rule} of side {side}" if side else rule


def ranges_on(root, day):
    """The range of each family of the root."""
    ranges = {}
    for family in root.values():
        ranges[family.id] = Range(family, day, ranges)
    return ranges


class Range:
    """One family on one day."""

    def __init__(self, family, day, ranges):
        self.family = family
        self.day = day
        self.is_made = family.period.holds(day)
        self.day_of_rules = family.period.nearest(day)
        """A family that is not made on the day is judged as on the nearest day on which it is."""
        self.ranges = ranges
        self.tables = {table.name: table.cells_on(self.day_of_rules) for table in family.tables}
        self._variants = {}

    def variant(self, stated):
        """The combination with this value or `ABSENT` for each option. It is judged only once."""
        key = tuple(stated[option.name] for option in self.family.options)
        if key not in self._variants:
            self._variants[key] = Variant(self, stated)
        return self._variants[key]

    def meant_by(self, named):
        """The combination that a code stands for if it names just these values."""
        stated = {}
        scene = Scene({}, set(), set(), self.tables)
        for option in self.family.options:
            value = named.get(option.name, ABSENT)
            if value is ABSENT or self._is_left_out(option, value, scene):
                value = self._implied(option, scene)
            stated[option.name] = value
            enter(scene, option, value)
        return self.variant(stated)

    def _is_left_out(self, option, value, scene):
        """Whether to name the value is the same as to name none."""
        if option.kind == SPECIAL:
            # This holds even where the special does not apply.
            return option.standard is not None and value == option.standard.value(scene)
        return value == option.blank or (value == "no" and self.family.layout is not None)

    def _implied(self, option, scene):
        if option.kind == SPECIAL or not option.applies(scene):
            return ABSENT
        if option.standard:
            return standard_of(option, scene)
        if option.kind == FLAG and self.family.layout:
            return "no"
        return option.blank or ABSENT

    def combinations(self, choices):
        """All that a listing tries, in its order. It tries an unlisted value only if that is among the choices."""
        options = self.family.in_code_order
        names = [option.name for option in options]
        rows = product(*(_listed_states(option, choices.get(option.name)) for option in options))
        every = [self.variant(dict(zip(names, row, strict=True))) for row in rows]
        return [each for each in every if not each.names_a_standard_as_special]

    def listing(self, *statuses, choices=None):
        choices = choices or {}
        return [each for each in self.combinations(choices) if each.has(choices) and each.status in statuses]

    @cached_property
    def valid(self):
        return self.listing("valid")

    @cached_property
    def orderable(self):
        return self.listing(*ORDERABLE)

    @cached_property
    def typable(self):
        """The combinations that a code can stand for, with special, made-to-measure and in-between values too."""
        names = [option.name for option in self.family.options]
        rows = product(*map(_typed_states, self.family.options))
        return list(dict.fromkeys(self.meant_by(dict(zip(names, row, strict=True))) for row in rows))

    def printed_as(self, code):
        """The combination with this code, among the listed, the typable and those that were met as parts."""
        known = (*self.orderable, *self.typable, *self._variants.values())
        return next((each for each in known if each.code == code and self.meant_by(each.stated) is each), None)

    def is_offered(self, option, value):
        periods = [offer.period for offer in option.offers if offer.value == value]
        if periods and not any(period.holds(self.day_of_rules) for period in periods):
            return False
        return not option.listed_in or (value,) in self.tables[option.listed_in]

    def ends_before(self, option, value, last):
        periods = [offer.period for offer in option.offers if offer.value == value]

        def is_made(day):
            return any(period.holds(day) for period in periods)

        ends = [
            period.last for period in periods if period.last and self.day_of_rules <= period.last < (last or date.max)
        ]
        return is_made(self.day_of_rules) and any(not is_made(end + timedelta(days=1)) for end in ends)


def _listed_states(option, chosen):
    if option.kind == SPECIAL:
        return (ABSENT,) if chosen is None else (ABSENT, chosen)
    values = (OPEN,) if option.kind in (MEASURE, FREE_TEXT) and chosen is None else option.values
    if chosen is not None and chosen not in values:
        values = (*values, chosen)
    return (ABSENT, *values) if option.only_when or option.word else values


def amounts_between(option):
    """One amount between the listed ones, if the option allows them and has room for one."""
    if not option.allows_between:
        return ()
    inside = range(min(option.values), max(option.values), STEP)
    return tuple(amount for amount in inside if amount not in option.values)[:1]


def _typed_states(option):
    values = (*option.values, *amounts_between(option))
    return (ABSENT, *values) if option.only_when or option.word or option.kind == SPECIAL else values


def standard_of(option, scene):
    return option.standard.value(scene) if option.standard and option.applies(scene) else ABSENT


def enter(scene, option, stated):
    """Adds an option to a scene that has all those before it."""
    if stated is not ABSENT and stated != option.blank:
        scene.given.add(option.name)
    scene.values[option.name] = stated
    if option.kind == SPECIAL and stated is ABSENT:
        scene.standing_in.add(option.name)
        scene.values[option.name] = standard_of(option, scene)


@dataclass(eq=False)
class Variant:
    """A value or `ABSENT` for each option, and what the rules make of that. It need not be valid."""

    range: Range
    stated: dict
    """A special is `ABSENT` here unless it is a real one."""

    def __repr__(self):
        return f"<{self.code} on {self.range.day}>"

    @property
    def family(self):
        return self.range.family

    @cached_property
    def scene(self):
        scene = Scene({}, set(), set(), self.range.tables, lambda: parts.price_of(self.parts, self))
        for option in self.family.options:
            enter(scene, option, self.stated[option.name])
        return scene

    def scenes_for(self, statement):
        """The scenes in which a rule or a part counts on this day, by side."""
        if not statement.period.holds(self.range.day_of_rules):
            return {}
        if statement.is_per_side:
            return {side: self.scene.on_side(self.family.stem, side) for side in SIDES}
        return {None: self.scene}

    @cached_property
    def present(self):
        """The options that have a value, with it, in the order of the code."""
        pairs = [(option, self.stated[option.name]) for option in self.family.in_code_order]
        return [(option, value) for option, value in pairs if value is not ABSENT or option.word]

    def has(self, choices):
        return choices.items() <= self.scene.values.items()

    @cached_property
    def names_a_standard_as_special(self):
        specials = [(option, value) for option, value in self.present if option.kind == SPECIAL]
        return any(value == standard_of(option, self.scene) for option, value in specials)

    # The code

    @cached_property
    def spelt(self):
        """The `values` of a verdict."""
        return {option.name: option.spell(value) for option, value in self.present}

    @cached_property
    def shown(self):
        """The text of each option that shows in the code."""
        return {option.name: _in_code(option, value) for option, value in self.present if self._shows(option, value)}

    @cached_property
    def texts(self):
        """The code, piece by piece."""
        if self.family.layout:
            return self.family.layout.texts(self.shown)
        return [" ".join(f"{name}={text}" for name, text in self.shown.items())]

    @cached_property
    def code(self):
        return (not self.family.layout and self.article) or "".join(self.texts)

    @cached_property
    def number_row(self):
        """A variant that shows an option which is no key has no row."""
        articles = self.family.articles
        if not articles or not self.shown.keys() <= set(articles.keys):
            return None
        keys = tuple(self.stated[name] for name in articles.keys)
        return next(
            (row for row in articles.rows if row.keys == keys and row.period.holds(self.range.day_of_rules)), None
        )

    @property
    def article(self):
        return self.number_row and self.number_row.number

    def _shows(self, option, value):
        if option.kind == FLAG and self.family.layout:
            return value == "yes"
        return bool(option.word) or value not in (option.blank, standard_of(option, self.scene))

    # The verdict

    @cached_property
    def faults(self):
        """For each written rule of this day, whether it takes effect, or the gap that leaves this open."""
        return [
            (rule, rule_on_side(rule.name, side), rule.fault.value(scene))
            for rule in self.family.rules
            for side, scene in self.scenes_for(rule).items()
        ]

    @cached_property
    def broken(self):
        """A breach for each written rule that counts as broken."""
        return [
            Breach(name, rule.ending.effect, lacks_figure=fault is NO_FIGURE)
            for rule, name, fault in self.faults
            if rule.ending != NOTE and fault in (True, NO_FIGURE)
        ]

    @property
    def notes(self):
        written = {name for rule, name, fault in self.faults if rule.ending == NOTE and fault is True}
        return written | {f"{name}-ending" for name in self.coming_ends}

    @property
    def coming_ends(self):
        """The family if it will end, and each option whose value will end before that."""
        if not self.range.is_made:
            return []
        ends = self.family.period.last
        names = [option.name for option, value in self.present if self.range.ends_before(option, value, ends)]
        return [*names, "family"] if ends else names

    @cached_property
    def misfits(self):
        """A breach for each option that is there though it does not apply, or the other way round."""
        found = []
        for option in self.family.options:
            is_there = self.stated[option.name] is not ABSENT
            applies = option.applies(self.scene)
            if is_there and not applies:
                found.append(Breach(f"{option.name}-not-wanted", "invalid"))
            if applies and not is_there and option.kind != SPECIAL and not option.word:
                found.append(Breach(f"{option.name}-missing", "invalid"))
        return found

    @cached_property
    def unlisted(self):
        """A breach for each value that its option does not list as a standard product's."""
        found = [_unlisted(option, value) for option, value in self.present]
        return [breach for breach in found if breach]

    @cached_property
    def untimely(self):
        """A breach for the family and for each value that is not made on this day."""
        names = [option.name for option, value in self.present if not self.range.is_offered(option, value)]
        if not self.range.is_made:
            names.append("family")
        return [Breach(f"{name}-dates", "invalid") for name in names]

    @cached_property
    def unnumbered(self):
        effect = self.family.articles and self.family.articles.without_one.replace(" ", "_")
        return [Breach("no-article-number", effect)] if effect and effect != "valid" and not self.article else []

    @cached_property
    def breaches(self):
        return self.misfits + self.unlisted + self.untimely + self.broken + self.unnumbered

    @cached_property
    def status(self):
        return status_of(self.breaches)

    @property
    def reasons(self):
        """The rules that a verdict names. A missing figure goes unsaid where something is plainly invalid."""
        plain = [breach for breach in self.breaches if not breach.lacks_figure]
        named = plain if status_of(plain) == "invalid" else self.breaches
        return {breach.rule.partition(" of side")[0] for breach in named}

    def keeps(self, rules):
        return all(breach.rule not in rules for breach in self.breaches)

    @property
    def is_only_withdrawn(self):
        """Whether nothing but its dates makes it invalid."""
        refusals = [breach for breach in self.breaches if breach.effect == "invalid"]
        return bool(refusals) and refusals == self.untimely

    @property
    def lacks_a_value(self):
        """Whether it has a value that its option does not allow at all."""
        return status_of(self.unlisted) == "invalid"

    # What it is made of

    @cached_property
    def parts(self):
        return parts.parts_of(self)

    def figure(self, name):
        """The exact value of a fact."""
        return self.family.fact(name).formula.value(self.scene)


def _in_code(option, value):
    if isinstance(value, Word):
        return value.letter
    return (
        option.spelling.text(value, option.unit)
        if option.kind == NUMBER and value is not ABSENT
        else option.spell(value)
    )


def _unlisted(option, value):
    if option.kind == FREE_TEXT or value is ABSENT:
        return None
    if option.kind == MEASURE:
        return Breach(f"{option.name}-made-to-measure", "on_request")
    if value in option.values:
        return Breach(f"{option.name}-special", "on_request") if option.kind == SPECIAL else None
    if option.kind == NUMBER and option.allows_between and min(option.values) < value < max(option.values):
        return Breach(f"{option.name}-in-between", "on_request")
    return Breach(f"{option.name}-value", "invalid")
