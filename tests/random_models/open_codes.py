"""Gives a family of a random root a free text, a word among its numbers, and an option that its code does not show.

The family keeps its tables and rules. It loses its facts and parts, which may not depend on a hidden option.
"""

import random
from dataclasses import replace
from functools import cache

from random_models import codes
from random_models import formulas as f
from random_models.draw import Draw
from random_models.generator import palette_of, random_root
from random_models.records import FLAG, FREE_TEXT, NUMBER, REQUIRE, TEXT, Option, Rule


@cache
def open_family(seed):
    chance, root = random.Random(f"open {seed}"), random_root(seed)
    family = chance.choice([each for each in root.values() if each.layout])
    rules = tuple(rule for rule in family.rules if rule.name != "dear")
    family = replace(family, rules=rules, facts=(), parts=(), successors=(), parts_per=None)
    family = _with_a_hidden_option(_with_a_word(family, chance), chance)
    return _with_a_free_text(family, Draw(chance, palette_of(root), family))


def _independent(family, *kinds):
    """The options that no other depends on, and that are declared and printed by themselves."""
    clauses = [clause for option in family.options for clause in (option.only_when, option.standard) if clause]
    read = {name for clause in clauses for name in clause.options_read()}
    plain = [each for each in family.options if not (each.standard or each.stem or each.group or each.offers)]
    return [option for option in plain if option.kind in kinds and option.name not in read]


def _with_a_word(family, chance):
    numbers = [option for option in _independent(family, NUMBER) if not option.only_when]
    return family.exchanging(options=replace(chance.choice(numbers), word="N")) if numbers else family


def _with_a_hidden_option(family, chance):
    options = [option for option in _independent(family, NUMBER, TEXT, FLAG) if option.name != "size"]
    if not options:
        return family
    hidden = replace(chance.choice(options), is_hidden=True, spelling=codes.PLAIN, allows_between=False)
    layout = codes.Layout(tuple(piece for piece in family.layout.pieces if hidden.name not in piece.options))
    return replace(family.exchanging(options=hidden), layout=layout)


def _with_a_free_text(family, draw):
    hidden = {option.name for option in family.options if option.is_hidden}
    condition = draw.about_an_option()
    only_when = condition if draw.happens(0.5) and hidden.isdisjoint(condition.options_read()) else None
    tag = Option("tag", FREE_TEXT, ("7", "P.1OQ"), only_when=only_when)
    pieces = (codes.Fixed("/T"), codes.Field("tag"))
    first, size, *others = family.layout.pieces
    layout = codes.Layout((first, size, codes.Bracket(pieces) if only_when else codes.Sequence(pieces), *others))
    is_short = f.Operation(f.LengthOf("tag"), "<=", f.Quantity(3, ""))
    rule = Rule("short-tag", (draw.about_an_option(),), REQUIRE, is_short)
    return replace(family.adding(options=tag, rules=rule), layout=layout)
