"""Draws a small family from a seed."""

import random
from dataclasses import replace
from functools import cache
from itertools import product
from math import prod

from random_models import formulas as f
from random_models.reference import FORBID, NOTE, REQUEST_UNLESS, REQUEST_WHEN, REQUIRE, Model, Option, Rule, Table
from random_models.writing import NAMES

MODEL_SEEDS = range(120)
AMOUNTS = (0, 10, 20, 30, 40, 100)
VOCABULARIES = (("A", "B", "C", "E"), ("10", "20", "30", "40"))
_LETTERS = "PQRSTUVW"
_COMPARISONS = ("<", "<=", ">", ">=", "=", "!=")
_ENDINGS = (REQUIRE, REQUIRE, FORBID, FORBID, REQUEST_UNLESS, REQUEST_WHEN, NOTE)
_COMBINATIONS = range(12, 73)
"""Enough for rules to interact, and few enough to try them all."""
_FEWEST_BEFORE_RULES = 6
_FEWEST_AFTER_RULES = 3
_ATTEMPTS_A_RULE = 30
_ONE_EMPTY_MODEL_IN = 40


@cache
def random_model(seed):
    """A model with valid and refused variants, but for a few whose rules leave nothing."""
    chance = random.Random(seed)
    model = _with_options(chance)
    for _ in range(chance.randint(1, 2)):
        model = replace(model, tables=(*model.tables, Draw(chance, model).table()))
    model = _with_lets(chance, model)
    for _ in range(chance.randint(2, 4)):
        model = _with_rule(chance, model, _is_worth_having)
    if (seed + 1) % _ONE_EMPTY_MODEL_IN == 0:
        model = _with_rule(chance, model, _leaves_nothing)
    return model


def meets_known_fault(model):
    try:
        return not model.combinations
    except f.KnownFault:
        return True


def _with_options(chance):
    while True:
        model = Model(options=(), has_code=chance.random() < 0.7)
        for _ in range(chance.randint(2, 5)):
            model = replace(model, options=(*model.options, Draw(chance, model).option()))
        size = prod(len(option.states) for option in model.options)
        if size in _COMBINATIONS and len(model.having("valid")) >= _FEWEST_BEFORE_RULES:
            return model


def _with_lets(chance, model):
    for at in range(chance.randint(0, 2)):
        draw = Draw(chance, model)
        formula = chance.choice([draw.figure, draw.term])()
        model = replace(model, lets=(*model.lets, f.Let(f"limit{at}", formula)))
    return model


def _with_rule(chance, model, is_wanted):
    for _ in range(_ATTEMPTS_A_RULE):
        longer = replace(model, rules=(*model.rules, Draw(chance, model).rule(f"r{len(model.rules)}")))
        if not meets_known_fault(longer) and is_wanted(longer):
            return longer
    return model


def _is_worth_having(model):
    """The last rule takes effect on some variant, and a few stay valid."""
    name = model.rules[-1].name
    variants = [each for each in model.combinations if not each.misfits]
    takes_effect = any(name in each.notes or not each.keeps({name}) for each in variants)
    return takes_effect and len(model.having("valid")) >= _FEWEST_AFTER_RULES


def _leaves_nothing(model):
    return not model.having("valid")


class Draw:
    """Draws one more part for a model, out of what the model has so far."""

    def __init__(self, chance, model):
        self.chance = chance
        self.model = model

    def happens(self, probability):
        return self.chance.random() < probability

    def some_of(self, values, fewest, most):
        """A few of the values, in their order."""
        count = self.chance.randint(fewest, min(most, len(values)))
        return tuple(sorted(self.chance.sample(values, count), key=values.index))

    def options_of(self, kind):
        return [option for option in self.model.options if option.kind == kind]

    def unit(self):
        """The first option is a number. It settles whether all numbers are lengths, or all are plain."""
        if not self.model.options:
            return self.chance.choice(["", "mm", "mm", "cm"])
        if not self.model.options[0].unit:
            return ""
        return self.chance.choice(["mm", "cm"])

    # Statements

    def option(self):
        at = len(self.model.options)
        kind = self.chance.choice(["number", "text", "flag"]) if at else "number"
        option = Option(f"x{at}", kind, ("no", "yes"), _LETTERS[at])
        if kind == "number":
            option = replace(option, values=self.some_of(AMOUNTS, 2, 4), unit=self.unit())
        if kind == "text":
            option = replace(option, values=self.some_of(self.chance.choice(VOCABULARIES), 2, 3))
        if at and self.happens(0.4):
            option = replace(option, only_when=self.about_an_option())
        return option

    def table(self):
        """A table of combinations, of one figure or of two, with some rows left out."""
        columns = self.chance.choice([(), ("low",), ("low",), ("low", "high")])
        key_count = self.chance.randint(1, 2) if columns else 2
        keys = tuple(self.chance.sample(self.model.options, key_count))
        every_row = list(product(*(key.values for key in keys)))
        listed = self.some_of(every_row, max(2, len(every_row) * 2 // 3), len(every_row))
        rows = {row: {column: self.cell() for column in columns} for row in listed}
        return Table(f"t{len(self.model.tables)}", keys, columns, rows, self.unit(), uses_names=self.happens(0.5))

    def cell(self):
        return f.NO_FIGURE if self.happens(0.25) else self.chance.choice(AMOUNTS)

    def rule(self, name):
        guards = tuple(self.simple_condition() for _ in range(self.chance.choice([0, 0, 0, 1, 1, 2])))
        if self.happens(0.12):
            return Rule(name, (), self.chance.choice([REQUIRE, FORBID]), f.IsListed(self.look_up(self.model.tables)))
        return Rule(name, guards, self.chance.choice(_ENDINGS), self.condition(self.chance.choice([0, 0, 1, 1, 2])))

    # Conditions

    def condition(self, depth):
        if depth == 0:
            return self.simple_condition()
        first, second, third = (self.condition(self.chance.randrange(depth)) for _ in range(3))
        return self.chance.choice(
            [
                f.Or((first, second)),
                f.And((first, second)),
                f.And((first, f.Not(second))),
                f.Or((first, second, f.Not(third))),
                f.If(first, second, third),
                f.SomeOf(self.chance.choice(list(f.BOUNDS)), self.chance.randint(1, 2), (first, second, third)),
            ]
        )

    def simple_condition(self):
        forms = [self.comparison] * 4 + [self.about_an_option] * 2 + [self.about_a_gap] * 2
        return self.chance.choice(forms)()

    def comparison(self):
        return f.Operation(self.term(), self.chance.choice(_COMPARISONS), self.term())

    def about_an_option(self):
        option = self.chance.choice(self.model.options)
        if option.kind == "flag":
            test = f.IsSet(option.name)
        elif option.kind == "text":
            wanted = self.some_of(option.values, 1, max(1, len(option.values) - 1))
            test = f.OneOf(option.name, wanted, tuple(map(self.word_for, wanted)))
        else:
            amount = f.Quantity(self.chance.choice(option.values), self.unit())
            test = f.Operation(f.Chosen(option.name), self.chance.choice(["<=", ">=", "=", "!="]), amount)
        return f.Not(test) if self.happens(0.25) else test

    def word_for(self, value):
        return self.chance.choice([NAMES[value], f'"{value}"'])

    def about_a_gap(self):
        tests = [f.IsKnown(self.term()), f.IsKnown(self.figure()), f.IsListed(self.look_up(self.model.tables))]
        tests += [f.IsGiven(option.name) for option in self.model.options if option.only_when]
        return self.chance.choice(tests)

    # Numbers

    def term(self):
        if self.happens(0.5):
            return self.simple_term()
        first, second = self.simple_term(), self.simple_term()
        return self.chance.choice(
            [
                f.Operation(first, self.chance.choice("+-"), second),
                f.Operation(f.Operation(first, "*", second), "/", f.Quantity(30, self.unit())),
                f.Call(self.chance.choice(list(f.FUNCTIONS)), (first, second)),
                f.If(self.about_an_option(), first, second),
                f.Otherwise(self.figure(), second),
                f.Otherwise(self.number_option(), second),
            ]
        )

    def simple_term(self):
        return self.chance.choice(
            [self.number_option(), self.number_option(), self.figure(), self.quantity(), *self.model.lets]
        )

    def quantity(self):
        return f.Quantity(self.chance.randrange(0, 50, 5), self.unit())

    def number_option(self):
        return f.Chosen(self.chance.choice(self.options_of("number")).name)

    def figure(self):
        """A cell of a table, if the model has a table with figures."""
        tables = {table.name: table for table in self.model.tables if table.columns}
        if not tables:
            return self.number_option()
        found = self.look_up(list(tables.values()))
        columns = tables[found.table].columns
        return found if len(columns) == 1 else f.Column(found, self.chance.choice(columns))

    def look_up(self, tables):
        table = self.chance.choice(tables)
        return f.LookUp(table.name, tuple(key.name for key in table.keys))
