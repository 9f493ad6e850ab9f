"""Draws a later version of a root. An edit gives `None` where the family has nothing for it to change."""

import random
from dataclasses import fields, is_dataclass, replace
from functools import cache, lru_cache
from typing import NamedTuple

from random_models import formulas as f
from random_models.draw import AMOUNTS, DAYS, PRICES
from random_models.draw_options import DrawOptions
from random_models.draw_parts import HOLES, DrawParts, number
from random_models.generator import PREFIXES, SEEDS, palette_of, random_root, reference
from random_models.records import NUMBER, SPECIAL, TEXT
from random_models.reference import ranges_on

EDIT_SEEDS = range(2 * len(SEEDS))
"""Each root is edited twice."""
_ATTEMPTS_A_FAMILY = 2


class Versions(NamedTuple):
    old: dict
    new: dict
    family: str
    """The family whose files are edited."""
    day: object


def substituted(thing, old, new):
    """A copy of a record or a formula with `new` wherever it has `old`."""
    if type(thing) is type(old) and thing == old:
        return new
    if is_dataclass(thing):
        return replace(thing, **{each.name: substituted(getattr(thing, each.name), old, new) for each in fields(thing)})
    if isinstance(thing, dict):
        return {key: substituted(each, old, new) for key, each in thing.items()}
    if isinstance(thing, tuple):
        copies = [substituted(each, old, new) for each in thing]
        return type(thing)(*copies) if hasattr(thing, "_fields") else tuple(copies)
    return thing


class Edit(DrawParts, DrawOptions):
    """Each of the methods in `EDITS` gives the edited family, or the whole root if other families must follow."""

    def __init__(self, chance, root, family):
        super().__init__(chance, palette_of(root), family)
        self.root = root

    def pick(self, things):
        return self.chance.choice(things) if things else None

    def change_rule(self):
        old = self.pick(self.family.rules)
        return old and self.family.exchanging(rules=self.rule(old.name))

    def drop_rule(self):
        dropped = self.pick(self.family.rules)
        return dropped and replace(self.family, rules=tuple(rule for rule in self.family.rules if rule is not dropped))

    def add_rule(self):
        return self.family.adding(rules=self.rule("added"))

    def add_value(self):
        option = self.pick([option for option in self.options_of(NUMBER) if not option.stem])
        added = self.pick([amount for amount in AMOUNTS if amount not in option.values])
        return self.family.exchanging(options=replace(option, values=tuple(sorted((*option.values, added)))))

    def drop_value(self):
        option = self.family.option("size")
        dropped = self.pick(option.values)
        if option.offers:
            return None
        return self.family.exchanging(options=replace(option, values=tuple(v for v in option.values if v != dropped)))

    def change_cell(self):
        table = self.pick([table for table in self.family.tables if table.columns])
        if not table:
            return None
        row = self.pick(table.rows)
        cell = self.money(table.unit).amount if table.name == PRICES else self.cell()
        changed = row._replace(cells=row.cells | {self.pick(table.columns): cell})
        rows = tuple(changed if each is row else each for each in table.rows)
        return self.family.exchanging(tables=replace(table, rows=rows))

    def add_option(self):
        """Only the old family can take one, since a part or a successor would need a setting for it."""
        if self.family.id != "old" or any(option.name == "grade" for option in self.family.options):
            return None
        if any(part.name == "bare" for part in self.family.parts):
            return None
        longer = self.family.adding(options=self.grade()[0])
        if not longer.layout:
            return longer
        return replace(longer, layout=Edit(self.chance, self.root, longer).layout(PREFIXES[longer.id]))

    def change_standard(self):
        option = self.pick([option for option in self.options_of(NUMBER, TEXT, SPECIAL) if option.standard])
        return option and self.family.exchanging(options=replace(option, standard=self.literal(option)))

    def change_quantity(self):
        part = self.pick(self.family.parts)
        return part and self.family.exchanging(parts=replace(part, quantity=self.amount(part.dimension)))

    def change_price(self):
        part = self.pick([part for part in self.family.parts if part.price])
        return part and self.family.exchanging(parts=replace(part, price=self.money(part.price.unit)))

    def change_figure_in_texts(self):
        old = next((let for let in self.family.lets if let.name == HOLES), None)
        return old and substituted(self.family, old, replace(old, formula=f.Operation(old.formula, "+", number(1))))

    def rename_part(self):
        part = self.pick(self.family.parts)
        return part and substituted(self.family, part, replace(part, name="renamed"))

    def rename_value(self):
        """The label stays, and with it the meaning. Every formula and table key of the root follows the new name."""
        words = [word for option in self.options_of(TEXT) for word in option.values]
        # JSON and `--set` know a blank value only by its name, so to rename that is a real change.
        word = self.pick([word for word in words if word.letter and word.name and word.label])
        return word and substituted(self.root, word, word._replace(name=f"{word.name}_wood"))


RENAMINGS = (Edit.rename_part, Edit.rename_value)
EDITS = (
    Edit.change_rule,
    Edit.change_figure_in_texts,
    Edit.rename_value,
    Edit.change_price,
    Edit.add_value,
    Edit.rename_part,
    Edit.drop_rule,
    Edit.add_rule,
    Edit.drop_value,
    Edit.change_cell,
    Edit.add_option,
    Edit.change_standard,
    Edit.change_quantity,
)
_TURNS = (*EDITS, Edit.change_rule, Edit.change_rule, Edit.change_figure_in_texts, Edit.change_cell)
"""The edits that least often reach what they are there for come round more often."""


def edit_for(seed):
    return _TURNS[seed % len(_TURNS)]


def root_seed(seed):
    return seed % len(SEEDS)


@cache
def random_versions(seed):
    """Of a few attempts, this takes the edit that changes most kinds of thing about its family."""
    chance = random.Random(f"edit {seed}")
    old = random_root(root_seed(seed))
    attempts = []
    for family in list(old.values()) * _ATTEMPTS_A_FAMILY:
        if edited := edit_for(seed)(Edit(chance, old, family)):
            new = edited if isinstance(edited, dict) else old | {family.id: edited}
            attempts.append(Versions(old, new, family.id, chance.choice(DAYS[:1] + DAYS)))
    chance.shuffle(attempts)
    return max(attempts, key=lambda each: _merit(seed, each), default=Versions(old, old, "piece", DAYS[0]))


def both_answers(seed, versions):
    """The answers about the edited family, before and after."""
    before, after = reference(root_seed(seed), versions.day), ranges_on(versions.new, versions.day)
    return answers(before[versions.family]), answers(after[versions.family])


def _merit(seed, versions):
    old, new = both_answers(seed, versions)
    before, after = ({code for code, answer in each.items() if answer.status == "valid"} for each in (old, new))
    adds_and_removes = bool(before - after) and bool(after - before)
    adds_on_request = bool(new.keys() - old.keys() - after)
    return bool(after), old != new, adds_and_removes, adds_on_request


class Answer(NamedTuple):
    """What a customer learns about one code."""

    status: str
    values: dict
    notes: set
    price: object
    short_text: object
    parts: list


@lru_cache(maxsize=16)
def answers(expected):
    return {each.code: _answer(each) for each in expected.orderable}


def _answer(variant):
    figures = [variant.family.shown_price.value(variant.scene), variant.figure("short_text")]
    known = [None if isinstance(figure, f.Gap) else figure for figure in figures]
    parts = [(use.label, use.quantity, use.variant and use.variant.spelt) for use in variant.parts]
    # A coming end is a change of a later day, and is reported for that day.
    notes = {name for name in variant.notes if not name.endswith("-ending")}
    return Answer(variant.status, variant.spelt, notes, *known, parts)
