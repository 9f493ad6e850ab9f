"""Draws a small root from a seed: a piece, a module made of pieces, an assembly of both, and an ended family."""

import os
import random
from dataclasses import replace
from functools import cache
from math import prod

from random_models import formulas as f
from random_models.draw import AFTER_EARLY, AMOUNTS, BEFORE_LATE, DAYS, EARLY, Draw, Palette
from random_models.draw_options import STATEMENTS, VOCABULARIES, WOODS, DrawOptions
from random_models.draw_parts import DrawParts, number
from random_models.links import successor_of
from random_models.parts import parts_of
from random_models.records import DISSOLVED, KEPT_WHOLE, NOTE, NUMBER, REQUEST_WHEN, TEXT, Family, Rule
from random_models.reference import ORDERABLE, Range, ranges_on
from random_models.units import COUNT, LENGTH, PER_LENGTH, PIECES

SEEDS = range(int(os.environ.get("RANDOM_ROOTS", "52")))
PREFIXES = {"piece": "PC", "module": "MD", "assembly": "AS", "old": "OL"}
"""The families of every root, each with what its codes start with."""
_COMBINATIONS = range(12, 97)
"""Enough for rules to interact, and few enough to try them all."""
_FEWEST_BEFORE_RULES = 5
_FEWEST_AFTER_RULES = 3
_ATTEMPTS = 20
_MERITS = {"valid": 1, "on_request": 1, "unknown": 0.5, "invalid": -1}
_PER_PIECE, _PER_AMOUNT, _AS_RATES, _UNSAID = "per piece", "with parts per", "as rates", "unsaid"
_STYLES_BY_LENGTH = (_PER_AMOUNT, _PER_AMOUNT, _AS_RATES, _UNSAID)
"""A family that is sold by length says what amount its parts are for, or gives them as rates, or does neither."""


@cache
def random_root(seed):
    return _Maker(random.Random(seed)).root()


@cache
def reference(seed, day):
    return ranges_on(random_root(seed), day)


def palette_of(root):
    """A palette for drawing more formulas for this root, with its units and with every amount."""
    has_lengths = bool(root["piece"].option("size").unit)
    return Palette(has_lengths, AMOUNTS, _words(VOCABULARIES[0]))


def _words(letters):
    return tuple(f.Word(letter, wood, wood.title()) for letter, wood in zip(letters, WOODS, strict=True))


class _Maker:
    def __init__(self, chance):
        self.chance = chance
        amounts = tuple(sorted(chance.sample(AMOUNTS, chance.choice([3, 3, 4]))))
        words = _words(chance.choice(VOCABULARIES))[: chance.choice([3, 3, 4])]
        self.palette = Palette(chance.random() < 0.85, amounts, words)
        self.without_a_code = chance.choice([*PREFIXES, None, None, None])
        """Only one family of a root can print name=value pairs, since all have the same names."""
        self.families = {}

    def happens(self, probability):
        return self.chance.random() < probability

    def draw(self, kind, family, per_side=0.0):
        return kind(self.chance, self.palette, family, is_per_side=bool(family.stem) and self.happens(per_side))

    def first_range(self, family):
        """Statements are chosen by what they do on the first day."""
        return ranges_on(self.families | {family.id: family}, DAYS[0])[family.id]

    def root(self):
        piece = self.add("piece", made_of=[], by_length=0.5)
        module = self.add("module", made_of=[piece], by_length=0.25)
        assembly = self.add("assembly", made_of=[module, piece][: self.chance.randint(1, 2)])
        old = self.add("old", made_of=[piece][: self.chance.randint(0, 1)])
        self.families["old"] = self.ended(old, self.chance.choice([assembly, assembly, module]))
        if self.happens(0.5):
            self.empty(self.chance.choice([piece, module, assembly]))
        return self.families

    def add(self, name, made_of, by_length=0.0):
        family = self.with_options(Family(name, language=self.chance.choice(["1", "1.1"])))
        family = replace(family, is_sold_by_length=self.happens(by_length))
        family = self.with_price_table(family)
        for _ in range(self.chance.randint(1, 2)):
            family = family.adding(tables=self.draw(Draw, family).table())
        family = self.with_lets(family)
        for _ in range(self.chance.randint(2, 3)):
            family = self.with_rule(family, _is_worth_having)
        family = self.with_limit(family)
        style = self.chance.choice(_STYLES_BY_LENGTH) if family.is_sold_by_length else _PER_PIECE
        family = self.with_facts(self.with_parts(family, made_of, style), style)
        family = replace(family, handling=self.chance.choice(["", "", "", KEPT_WHOLE, DISSOLVED]))
        self.families[name] = self.with_rule_on_the_price(family)
        return self.families[name]

    # Options and rules

    def with_options(self, bare):
        while True:
            family = replace(bare, options=tuple(self.draw(DrawOptions, bare).size()))
            drawn = self.chance.choices(list(STATEMENTS), list(STATEMENTS.values()), k=self.chance.randint(2, 5))
            for statement in dict.fromkeys(drawn):
                if statement is not DrawOptions.cut or self.palette.has_lengths:
                    family = replace(family, options=(*family.options, *statement(self.draw(DrawOptions, family))))
            if family.id != self.without_a_code:
                family = replace(family, layout=self.draw(DrawOptions, family).layout(PREFIXES[family.id]))
            size = prod(len(option.values) + bool(option.only_when) for option in family.options)
            if size in _COMBINATIONS and len(Range(family, DAYS[0], {}).valid) >= _FEWEST_BEFORE_RULES:
                return family

    def with_price_table(self, family):
        """An option whose values are bare letters may take them from the table."""
        if not self.happens(0.45):
            return family
        draw = self.draw(DrawParts, family)
        keys = [option for option in draw.options_of(NUMBER, TEXT) if not option.only_when]
        listable = [key for key in keys if key.kind == TEXT and not any(word.meanings for word in key.values)]
        key = self.chance.choice(listable or keys)
        table = draw.price_table(key, "EUR/m" if family.is_sold_by_length else "EUR")
        if listable:
            family = family.exchanging(options=replace(key, listed_in=table.name))
        return family.adding(tables=table)

    def with_lets(self, family):
        for at in range(self.chance.randint(0, 2)):
            draw = self.draw(Draw, family)
            family = family.adding(lets=f.Let(f"limit{at}", draw.one_of(draw.figure, draw.term)()))
        for let in (DrawParts.spares, DrawParts.holes):
            if self.happens(0.5):
                family = family.adding(lets=let(self.draw(DrawParts, family)))
        return family

    def with_rule(self, family, is_wanted):
        valid = self.first_range(family).valid
        for _ in range(_ATTEMPTS):
            rule = self.draw(Draw, family, per_side=0.5).rule(f"r{len(family.rules)}")
            if is_wanted(rule, valid):
                return family.adding(rules=rule)
        return family

    def with_limit(self, family):
        if _has_option(family, "cut") and self.happens(0.6):
            return family.adding(rules=self.draw(Draw, family).limit_of(family.option("cut")))
        return family

    # Parts, prices and successors

    def with_parts(self, family, made_of, style):
        if style == _PER_AMOUNT:
            family = replace(family, parts_per=self.chance.choice([number(1, "m"), number(50, "cm")]))
        for target in made_of:
            family = self.with_linked_part(family, target)
        dimensions = [PER_LENGTH] if style == _AS_RATES else [COUNT, COUNT, COUNT, LENGTH, PIECES]
        for _ in range(self.chance.choice([0, 1, 1] if style == _PER_PIECE else [1, 2])):
            part = self.draw(DrawParts, family, per_side=0.4).part(self.chance.choice(dimensions))
            family = family.adding(parts=part)
        if style == _PER_PIECE and _has_option(family, "coated") and self.happens(0.3):
            family = family.adding(parts=self.draw(DrawParts, family).bare_self())
        return family

    def with_facts(self, family, style):
        family = family.adding(facts=self.draw(DrawParts, family).price(sums_parts=_can_sum_prices(family, style)))
        family = family.adding(facts=self.draw(DrawParts, family).short_text())
        return family.adding(facts=DrawParts(self.chance, self.palette, family).curve())

    def with_linked_part(self, family, target):
        """Of a few attempts, this takes the part that can most often be ordered."""
        dimension = LENGTH if target.is_sold_by_length else self.chance.choice([COUNT] * 5 + [PIECES])
        attempts = self.chance.choice([2, 5, 10])
        drawn = [self.draw(DrawParts, family, per_side=0.5).part(dimension, target) for _ in range(attempts)]
        ranges = ranges_on(self.families, DAYS[0])

        def merit(part):
            wholes = Range(replace(family, parts=(part,)), DAYS[0], ranges).valid[::2]
            uses = [use for whole in wholes for use in parts_of(whole)]
            return sum(_MERITS[use.status] for use in uses) + len({use.variant for use in uses})

        return family.adding(parts=max(drawn, key=merit))

    def with_rule_on_the_price(self, family):
        if family.is_sold_by_length or not self.happens(0.25):
            return family
        price = family.shown_price
        prices = {price.value(each.scene) for each in self.first_range(family).valid}
        figures = sorted(each for each in prices if not isinstance(each, f.Gap))
        if len(figures) < 2:
            return family
        is_dear = f.Operation(price, ">", f.Quantity(self.chance.choice(figures[:-1]), "EUR"))
        return family.adding(rules=Rule("dear", (), self.chance.choice([NOTE, REQUEST_WHEN]), is_dear))

    def ended(self, family, target):
        ranges = ranges_on(self.families, DAYS[-1])
        family = replace(family, period=self.chance.choice([EARLY, BEFORE_LATE]))
        valid = Range(family, DAYS[0], ranges).valid[::2]

        def merit(successor):
            later = Range(replace(family, successors=(successor,)), DAYS[-1], ranges)
            chosen = [successor_of(later.variant(each.stated)) for each in valid]
            return sum(bool(each) and each.status in ORDERABLE for each in chosen)

        for is_last in self.chance.choice([[True], [False, True]]):
            drawn = [self.draw(DrawParts, family).successor(target, is_last) for _ in range(5)]
            family = family.adding(successors=max(drawn, key=merit))
        return family

    def empty(self, family):
        """Leaves the family without a valid variant on some day, by its dates or by a rule."""
        dated = replace(family, period=self.chance.choice([AFTER_EARLY, BEFORE_LATE]))
        self.families[family.id] = dated if self.happens(0.6) else self.with_rule(family, _leaves_nothing)


def _has_option(family, name):
    return any(option.name == name for option in family.options)


def _can_sum_prices(family, style):
    """Each part's price times its quantity must have the unit of the family's price."""
    linked = [part for part in family.parts if part.link]
    if not family.parts or style == _UNSAID or any(part.dimension == PIECES for part in linked):
        return False
    return style != _AS_RATES or not linked


def _is_hit(rule, variant):
    """Whether the rule would take effect on the variant, whatever its own dates."""
    scenes = variant.scenes_for(replace(rule, period=EARLY)).values()
    effective = [True] if rule.ending == NOTE else [True, f.NO_FIGURE]
    return any(rule.fault.value(scene) in effective for scene in scenes)


def _is_worth_having(rule, valid):
    """The rule takes effect on some variant, and a few stay as they are."""
    hit = sum(_is_hit(rule, each) for each in valid)
    return hit and len(valid) - hit >= _FEWEST_AFTER_RULES


def _leaves_nothing(rule, valid):
    return rule.ending != NOTE and all(_is_hit(rule, each) for each in valid)
