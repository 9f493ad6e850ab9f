"""Gives the families of a random root article numbers, which change the codes and verdicts of their parts too."""

import random
from dataclasses import replace
from functools import cache

from random_models.draw import AFTER_EARLY, DAYS, EARLY
from random_models.generator import random_root, reference
from random_models.records import ALWAYS, FLAG, MEASURE, NUMBER, TEXT, Articles, NumberRow
from random_models.reference import ranges_on

_FORMS = ("{:06}", "{0}.{0}", "7{}00", "K-{}a")
"""Each of these looks like a figure to a spreadsheet, or has letters."""


@cache
def numbered_root(seed):
    chance = random.Random(f"numbers {seed}")
    serials = iter(chance.sample(range(101, 1000), 899))
    return {name: _with_numbers(seed, family, chance, serials) for name, family in random_root(seed).items()}


@cache
def numbered_reference(seed, day):
    return ranges_on(numbered_root(seed), day)


def _with_numbers(seed, family, chance, serials):
    if any(option.kind == MEASURE and not option.only_when for option in family.options):
        return family
    keys = [option.name for option in family.options if option.kind in (NUMBER, TEXT, FLAG)]
    chance.shuffle(keys)
    variants = [each for day in DAYS for each in reference(seed, day)[family.id].orderable]
    form, share = chance.choice(_FORMS), chance.choice([0.6, 0.9, 1])
    rows = []
    for values in dict.fromkeys(tuple(each.stated[name] for name in keys) for each in variants):
        periods = [EARLY, AFTER_EARLY] if chance.random() < 0.1 else [ALWAYS]
        for period in periods if chance.random() < share else ():
            serial = next(serials)
            old = tuple(f"X{serial}{letter}" for letter in "AB"[: chance.randint(0, 2)])
            rows.append(NumberRow(values, form.format(serial) if chance.random() < 0.95 else None, old, period))
    without_one = chance.choice(["", "valid", "on request", "on request", "invalid"])
    return replace(family, articles=Articles(tuple(keys), tuple(rows), without_one)) if rows else family


def renumbered(family, chance):
    """A later version of the family, in which one row is dropped, gets a new number, or swaps it with another."""
    rows = list(family.articles.rows)
    first, second = chance.randrange(len(rows)), chance.randrange(len(rows))
    edit = chance.choice(["drop", "change", "swap"])
    if edit == "drop" and len(rows) > 1:
        del rows[first]
    elif edit == "swap":
        numbers = rows[second].number, rows[first].number
        rows[first], rows[second] = rows[first]._replace(number=numbers[0]), rows[second]._replace(number=numbers[1])
    else:
        rows[first] = rows[first]._replace(number="NEW-1")
    return replace(family, articles=family.articles._replace(rows=tuple(rows)))
