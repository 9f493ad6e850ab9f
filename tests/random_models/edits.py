"""Draws a model and a later version of it. An edit gives `None` where the model has nothing for it to change."""

import random
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from random_models.formulas import OneOf
from random_models.generator import AMOUNTS, VOCABULARIES, Draw, meets_known_fault, random_model
from random_models.reference import Model

EDIT_SEEDS = range(96)


class Versions(NamedTuple):
    old: Model
    new: Model


def _exchanged(parts, new):
    """The parts, with `new` in place of the one that has its name."""
    return tuple(new if part.name == new.name else part for part in parts)


def change_rule(chance, model):
    rule = Draw(chance, model).rule(chance.choice(model.rules).name)
    return replace(model, rules=_exchanged(model.rules, rule))


def drop_rule(chance, model):
    dropped = chance.choice(model.rules)
    return replace(model, rules=tuple(rule for rule in model.rules if rule is not dropped))


def add_rule(chance, model):
    return replace(model, rules=(*model.rules, Draw(chance, model).rule("added")))


def add_value(chance, model):
    option = chance.choice([option for option in model.options if option.kind != "flag"])
    supply = next(values for values in (AMOUNTS, *VOCABULARIES) if option.values[0] in values)
    added = chance.choice([value for value in supply if value not in option.values])
    longer = replace(option, values=tuple(sorted((*option.values, added))))
    return replace(model, options=_exchanged(model.options, longer))


def drop_value(chance, model):
    option = chance.choice([option for option in model.options if option.kind != "flag"])
    dropped = chance.choice(option.values)
    tests = [part for part in model.formulas if isinstance(part, OneOf) and part.option == option.name]
    if any(dropped in test.wanted for test in tests):
        return None
    shorter = replace(option, values=tuple(value for value in option.values if value != dropped))
    return replace(model, options=_exchanged(model.options, shorter))


def change_cell(chance, model):
    table = chance.choice(model.tables)
    if not table.columns:
        return None
    keys = chance.choice(list(table.rows))
    cells = table.rows[keys] | {chance.choice(table.columns): Draw(chance, model).cell()}
    changed = replace(table, rows=table.rows | {keys: cells})
    return replace(model, tables=_exchanged(model.tables, changed))


def add_option(chance, model):
    return replace(model, options=(*model.options, Draw(chance, model).option()))


def add_option_with_rule(chance, model):
    return add_rule(chance, add_option(chance, model))


EDITS = (change_rule, drop_rule, add_rule, add_value, drop_value, change_cell, add_option, add_option_with_rule)
_TURNS = (*EDITS, change_rule, change_rule, change_rule, change_cell)
"""Only a change can add some codes and remove others, so those come round more often."""
_ATTEMPTS = 12


def edit_for(seed):
    return _TURNS[seed % len(_TURNS)]


@cache
def random_versions(seed):
    """The edit is one that changes what can be ordered, if a few attempts find one."""
    chance = random.Random(f"edit {seed}")
    old = random_model(seed)
    new = old
    for _ in range(_ATTEMPTS):
        edited = edit_for(seed)(chance, old)
        if edited is None or meets_known_fault(edited):
            continue
        new = edited
        if new.having("valid") and _offer(new) != _offer(old):
            break
    return Versions(old, new)


def _offer(model):
    return {each.code: each.status for each in model.having("valid", "on_request")}
