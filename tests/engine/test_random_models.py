"""Every answer about a random family, against a reference that tries each combination."""

import random
from itertools import combinations
from typing import NamedTuple

import pytest
from random_models.generator import MODEL_SEEDS, random_model
from random_models.writing import catalogue_of
from support import slow_after

from configurator.engine import variants
from configurator.engine.jointree import elimination
from configurator.engine.tabulate import auxiliary_variables, tabulation


@pytest.fixture
def model(seed):
    return random_model(seed)


@pytest.fixture(params=["tree", "sat"])
def solver(request, monkeypatch):
    if request.param == "sat":
        monkeypatch.setattr(elimination, "MAX_TOTAL_CELLS", -1)


@pytest.fixture
def demo(model, seed, solver, monkeypatch):
    """The model's catalogue. Tiny limits send these small models down the paths that large ones take."""
    monkeypatch.setenv("CONFIGURATOR_CACHE", "off")
    monkeypatch.setattr(tabulation, "_SMALL", (600, 4, 4)[seed % 3])
    monkeypatch.setattr(auxiliary_variables, "_REJOIN_OPTIONS", (7, 2, 0, 7)[seed % 4])
    monkeypatch.setattr(variants, "_BLOCK_CELLS", (10**6, 20)[seed % 2])
    return catalogue_of(model)


# Twelve seeds meet every combination of the limits in `demo`.
@pytest.mark.parametrize("seed", slow_after(12, MODEL_SEEDS))
def test_the_engine_agrees_with_trying_every_combination(demo, model, seed):
    check_listings(demo, model)
    chance = random.Random(seed)
    for count in range(3):
        chosen = chance.sample(model.options, count)
        choices = {option.name: option.spell(chance.choice(option.values)) for option in chosen}
        found = demo.options("demo", choices)
        check_counts(demo, model, choices, found)
        check_open_values(model, choices, found)
        check_why_not(model, choices, found)
        check_why(demo, model, choices)


def check_listings(demo, model):
    assert list(demo.enumerate()) == model.codes("valid")
    assert list(demo.enumerate(include_on_request=True)) == model.codes("valid", "on_request")
    assert sorted(demo.enumerate(solver="search")) == sorted(model.codes("valid"))


def check_counts(demo, model, choices, found):
    valid = sum(each.has(choices) for each in model.having("valid"))
    orderable = sum(each.has(choices) for each in model.having("valid", "on_request"))
    assert found.status == best_status(model, choices)
    assert found.count == valid
    assert demo.count("demo", choices) == valid
    assert demo.count("demo", choices, solver="search") == valid
    assert found.count_with_on_request == orderable
    assert demo.count("demo", choices, include_on_request=True) == orderable


def best_status(model, choices):
    """The best that these choices can still lead to."""
    statuses = {each.status for each in model.combinations if each.has(choices)}
    return min(statuses, key=["valid", "on_request", "invalid"].index)


def check_open_values(model, choices, found):
    can_be_ordered = best_status(model, choices) != "invalid"
    for option in model.options:
        leading_to = {"valid": [], "on_request": [], "invalid": []}
        left = [choices[option.name]] if option.name in choices else map(option.spell, option.values)
        for value in left:
            leading_to[best_status(model, choices | {option.name: value})].append(value)
        assert found.options[option.name] == leading_to["valid"]
        assert found.on_request.get(option.name, []) == leading_to["on_request"]
        if can_be_ordered:
            assert list(found.ruled_out.get(option.name, {})) == leading_to["invalid"]


def check_why_not(model, choices, found):
    """A reason excludes its value. It could do without none of its rules, and no fewer choices would do."""

    def is_possible(wanted, rules):
        return any(each.has(wanted) and each.keeps(rules) for each in model.combinations)

    for name, reasons in found.ruled_out.items():
        for value, why in reasons.items():
            assert why.choices.items() <= choices.items()
            wanted = {name: value, **why.choices}
            rules = {reason.rule for reason in why.rules}
            assert not is_possible(wanted, rules)
            for rule in rules:
                assert is_possible(wanted, rules - {rule})
            for count in range(len(why.choices)):
                for fewer in combinations([each for each in choices.items() if each[0] != name], count):
                    assert best_status(model, {name: value, **dict(fewer)}) != "invalid"


def check_why(demo, model, choices):
    """`why` knows every value, chosen option or not, and says what `options` says."""
    found = demo.options("demo", choices, alternatives=True)
    check_why_not(model, choices, found)
    for option in model.options:
        for value in map(option.spell, option.values):
            status = best_status(model, choices | {option.name: value})
            assert (value in found.options[option.name]) == (status == "valid")
            answer = demo.why("demo", option.name, value, choices).to_json()
            assert answer.pop("possible") == (status != "invalid")
            if status == "invalid":
                assert answer == found.ruled_out[option.name][value].to_json()
            else:
                assert ("only on request" in answer["message"]) == (status == "on_request")


class Said(NamedTuple):
    """What a verdict says, as far as the reference knows it."""

    status: str
    code: str
    values: dict
    rules: set
    notes: set


def said(model, verdict):
    written = {rule.name for rule in model.rules}
    rules = {reason.rule for reason in verdict.reasons} & written
    return Said(verdict.status, verdict.code, dict(verdict.values), rules, {note.rule for note in verdict.notes})


@pytest.mark.parametrize("seed", slow_after(3, MODEL_SEEDS))
def test_every_way_to_a_verdict_agrees_with_the_reference(demo, model):
    for each in model.typable:
        expected = Said(each.status, each.code, each.spelt, each.named_rules, each.notes)
        for text in (each.code, f"  {each.code.swapcase()} "):
            assert said(model, demo.validate(text, suggest=False)) == expected, text
            advised = demo.validate(text)
            assert said(model, advised) == expected, text
            check_suggestions(model, each, advised.suggestions)
            assert demo.show(text).status == each.status, text


def check_suggestions(model, typed, suggestions):
    """All are valid, and the first changes as few options as any valid code does."""
    if typed.status == "valid" or not model.having("valid"):
        assert suggestions == ()
        return
    changes = {each.code: options_changed(typed, each) for each in model.having("valid")}
    assert set(suggestions) <= set(changes), typed.code
    assert changes[suggestions[0]] == min(changes.values()), typed.code


def options_changed(before, after):
    return sum(value != after.values[name] for name, value in before.values.items())
