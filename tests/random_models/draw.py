"""Draws formulas, tables and rules for a family, out of what the family has so far."""

import random
from dataclasses import replace
from datetime import date
from itertools import product
from typing import NamedTuple

from random_models import formulas as f
from random_models.records import (
    ALWAYS,
    FLAG,
    FORBID,
    MEASURE,
    NOTE,
    NUMBER,
    REQUEST_UNLESS,
    REQUEST_WHEN,
    REQUIRE,
    SPECIAL,
    TEXT,
    Period,
    Row,
    Rule,
    Table,
)

AMOUNTS = (0, 10, 15, 20, 30, 40, 100)
DAYS = (date(2030, 12, 31), date(2031, 1, 1), date(2031, 7, 1))
"""One day of each of the three periods that a root can have. Each is the first or the last of its period."""
EARLY, MIDDLE, LATE = Period(last=DAYS[0]), Period(DAYS[1], date(2031, 6, 30)), Period(first=DAYS[2])
BEFORE_LATE, AFTER_EARLY = Period(last=MIDDLE.last), Period(first=MIDDLE.first)
PERIODS = (EARLY, MIDDLE, LATE, BEFORE_LATE, AFTER_EARLY)
PRICES = "prices"
"""The name of a family's price table."""
_OUTWARDS = {"up to": 2, "from": -2}
"""A key that is moved by this still holds its value, and is no value itself."""
_COMPARISONS = ("<", "<=", ">", ">=", "=", "!=")
_ENDINGS = (REQUIRE, REQUIRE, FORBID, FORBID, REQUEST_UNLESS, REQUEST_WHEN, NOTE)


class Palette(NamedTuple):
    """What the families of a root have in common, so that one's values mostly suit another."""

    has_lengths: bool
    """Whether the number options are lengths or plain numbers."""
    amounts: tuple
    words: tuple


class Draw:
    def __init__(self, chance, palette, family, is_per_side=False):
        self.chance = chance
        self.palette = palette
        self.family = family
        self.is_per_side = is_per_side

    def happens(self, probability):
        return self.chance.random() < probability

    def one_of(self, *choices):
        return self.chance.choice(choices)

    def some_of(self, values, fewest, most):
        """A few of the values, in their order."""
        count = self.chance.randint(min(fewest, len(values)), min(most, len(values)))
        return tuple(sorted(self.chance.sample(values, count), key=values.index))

    def options_of(self, *kinds):
        """Inside `for each`, the sides are one option."""
        options = [option for option in self.family.options if option.kind in kinds]
        if not self.is_per_side:
            return options
        return [replace(option, name=option.stem or option.name) for option in options]

    def unit(self):
        return self.one_of("mm", "cm") if self.palette.has_lengths else ""

    def period(self, probability):
        return self.chance.choice(PERIODS) if self.happens(probability) else ALWAYS

    # Tables

    def table(self):
        """A table of combinations, of one figure or of two, with some rows left out."""
        columns = self.one_of((), ("low",), ("low",), ("low", "high"))
        key_count = self.chance.randint(1, 2) if columns else 2
        keys = self.chance.sample(self.options_of(NUMBER, TEXT, FLAG, SPECIAL), key_count)
        every_row = list(product(*(key.values for key in keys)))
        listed = self.some_of(every_row, max(2, len(every_row) * 2 // 3), len(every_row))
        dated_share = self.one_of(0, 0, 0.3)
        rows = [Row(row, {column: self.cell() for column in columns}, self.period(dated_share)) for row in listed]
        name = f"t{len(self.family.tables)}"
        table = Table(name, tuple(key.name for key in keys), columns, tuple(rows), self.unit(), self.happens(0.5))
        return as_grid(table, keys)

    def cell(self):
        return f.NO_FIGURE if self.happens(0.3) else self.chance.choice(self.palette.amounts)

    @property
    def tables(self):
        return [table for table in self.family.tables if table.name != PRICES]

    # Rules

    def rule(self, name):
        rule = Rule(name, (), self.chance.choice(_ENDINGS), None, self.period(0.15), self.is_per_side)
        if self.happens(0.12):
            return replace(rule, ending=self.one_of(REQUIRE, FORBID), condition=f.IsListed(self.look_up(self.tables)))
        guards = tuple(self.simple_condition() for _ in range(self.one_of(0, 0, 0, 1, 1, 2)))
        return replace(rule, guards=guards, condition=self.condition(self.one_of(0, 0, 1, 1, 2)))

    def limit_of(self, measure):
        """A rule that allows some of the typed values of a made-to-measure option."""
        limit = f.Quantity(self.chance.choice(measure.values[:-1]), self.unit())
        condition = f.Operation(f.Chosen(measure.name), "<=", limit)
        return Rule("longest", (f.IsGiven(measure.name), self.about_an_option()), REQUIRE, condition)

    # Conditions

    def condition(self, depth):
        if depth == 0:
            return self.simple_condition()
        first, second, third = (self.condition(self.chance.randrange(depth)) for _ in range(3))
        return self.one_of(
            f.Or((first, second)),
            f.And((first, second)),
            f.And((first, f.Not(second))),
            f.Or((first, second, f.Not(third))),
            f.If(first, second, third),
            f.SomeOf(self.chance.choice(list(f.BOUNDS)), self.chance.randint(1, 2), (first, second, third)),
        )

    def simple_condition(self):
        forms = [self.comparison] * 4 + [self.about_an_option] * 3 + [self.about_a_gap] * 2
        return self.chance.choice(forms)()

    def comparison(self):
        return f.Operation(self.term(), self.chance.choice(_COMPARISONS), self.term())

    def about_an_option(self):
        return self.about(self.chance.choice(self.options_of(NUMBER, TEXT, FLAG, SPECIAL)))

    def settled_condition(self):
        """A condition that holds or fails for every variant."""
        options = self.options_of(NUMBER, TEXT, FLAG)
        return self.about(self.chance.choice([each for each in options if each.kind != NUMBER or not each.only_when]))

    def about(self, option):
        if option.kind == FLAG:
            test = f.IsSet(option.name, f"({option.group} has {option.member})" if option.group else option.name)
        elif option.kind == NUMBER:
            test = f.Operation(f.Chosen(option.name), self.one_of("<=", ">=", "=", "!="), self.literal(option))
        else:
            wanted = self.some_of(option.values, 1, max(1, len(option.values) - 1))
            test = f.OneOf(option.name, wanted, by_name=self.happens(0.5))
        return f.Not(test) if self.happens(0.25) else test

    def about_a_gap(self):
        tests = [f.IsKnown(self.term()), f.IsKnown(self.figure()), f.IsListed(self.look_up(self.tables))]
        options = self.options_of(NUMBER, TEXT, FLAG, SPECIAL, MEASURE)
        tests += [f.IsGiven(each.name) for each in options if each.only_when or each.blank or each.kind == SPECIAL]
        return self.chance.choice(tests)

    # Values

    def literal(self, option):
        """One of the option's values."""
        value = self.chance.choice(option.values)
        if option.kind in (NUMBER, MEASURE):
            return f.Quantity(value, self.unit())
        return f.Literal(value, by_name=self.happens(0.5))

    # Numbers

    def term(self):
        if self.happens(0.5):
            return self.simple_term()
        first, second = self.simple_term(), self.simple_term()
        return self.one_of(
            f.Operation(first, self.chance.choice("+-"), second),
            f.Operation(f.Operation(first, "*", second), "/", f.Quantity(30, self.unit())),
            f.Call(self.one_of("min", "max"), (first, second)),
            f.If(self.about_an_option(), first, second),
            f.Otherwise(self.figure(), second),
            f.Otherwise(self.figure(), self.quantity()),
            f.Otherwise(self.number_option(), second),
        )

    def simple_term(self):
        terms = [self.number_option(), self.number_option(), self.figure(), self.quantity()]
        terms += [let for let in self.family.lets if let.name.startswith("limit")]
        if self.family.stem and not self.is_per_side:
            terms.append(f.SumOfSides(self.family.stem))
        return self.chance.choice(terms)

    def quantity(self):
        return f.Quantity(self.chance.randrange(0, 50, 5), self.unit())

    def number_option(self):
        return f.Chosen(self.chance.choice(self.options_of(NUMBER)).name)

    def figure(self):
        """A cell of a table, if the family has a table with figures."""
        tables = {table.name: table for table in self.tables if table.columns}
        if not tables:
            return self.number_option()
        found = self.look_up(list(tables.values()))
        columns = tables[found.table].columns
        return found if len(columns) == 1 else f.Column(found, self.chance.choice(columns))

    def look_up(self, tables):
        table = self.chance.choice(tables)
        return f.LookUp(table.name, table.keys, table.ways)


def as_grid(table, options):
    """Has some number keys hold up to or from their value. The rows pick them, so this uses up no chance."""
    chance = random.Random(str([(row.keys, str(row.cells)) for row in table.rows]))
    ways = tuple(chance.choice(list(f.WAYS)) if option.kind == NUMBER else "" for option in options)
    shifts = [chance.choice([0, _OUTWARDS[way]]) if way else 0 for way in ways]

    def shifted(keys):
        return tuple(key + shift if shift else key for key, shift in zip(keys, shifts, strict=True))

    rows = tuple(row._replace(keys=shifted(row.keys)) for row in table.rows)
    is_matrix = any(ways) and len(ways) == 2 and len(table.columns) == 1 and all(row.period == ALWAYS for row in rows)
    if is_matrix:
        listed = {row.keys: row for row in rows}
        every = product(*map(dict.fromkeys, zip(*listed, strict=True)))
        rows = tuple(listed.get(keys, Row(keys, {table.columns[0]: f.NO_FIGURE}, ALWAYS)) for keys in every)
    return replace(table, rows=rows, ways=ways, is_matrix=is_matrix)
