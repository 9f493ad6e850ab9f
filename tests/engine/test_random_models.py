"""`enumerate`, `count`, `options` and `why` on random roots, against a reference that tries each combination."""

from itertools import combinations

import pytest
from random_models import formulas as f
from random_models.asking import case_in_boxes, case_of, check_reads_back, rules_in, spelt
from random_models.draw import DAYS, Draw
from random_models.generator import SEEDS, palette_of, random_root
from random_models.records import MEASURE, SPECIAL
from random_models.reference import BEST_FIRST, ORDERABLE, amounts_between
from support import slow_after

from configurator.engine import ranking, variants
from configurator.engine.jointree import elimination
from configurator.engine.tabulate import auxiliary_variables, tabulation


@pytest.fixture(params=["tree", "sat", "boxes"])
def case(request, seed, monkeypatch):
    """Tiny limits send these small families down the paths that large ones take."""
    monkeypatch.setenv("CONFIGURATOR_CACHE", "off")
    monkeypatch.setattr(tabulation, "_SMALL", (600, 4, 4)[seed % 3])
    monkeypatch.setattr(auxiliary_variables, "_REJOIN_OPTIONS", (7, 2, 0, 7)[seed % 4])
    monkeypatch.setattr(variants, "_BLOCK_CELLS", (10**6, 20)[seed % 2])
    monkeypatch.setattr(ranking, "_FEWEST_LISTED", 0)
    if request.param == "sat":
        monkeypatch.setattr(elimination, "MAX_TOTAL_CELLS", -1)
    # The solvers are asked on different days, and each meets every day with each of the limits.
    day = DAYS[(seed // 3 + request.param_index) % len(DAYS)]
    if request.param == "boxes":
        return case_in_boxes(seed, day, monkeypatch)
    return case_of(seed, day, solves_anew=True)


@pytest.mark.parametrize("seed", slow_after(4, SEEDS))
def test_the_engine_agrees_with_trying_every_combination(case, seed):
    check_the_whole_root(case)
    for expected in case.ranges.values():
        check_listings(case, expected)
        check_sorting(case, expected)
        check_where(case, expected, Draw(case.chance, palette_of(random_root(seed)), expected.family))
        for count in case.some(range(3), 2):
            choices = some_choices(case, expected.family, count)
            check_counts(case, expected, choices)
            check_options(case, expected, choices)
        check_why(case, expected, choices)


def some_choices(case, family, count):
    return {
        option.name: case.chance.choice(option.values + amounts_between(option))
        for option in case.some(family.options, count)
    }


def codes_of(listing):
    return [each.code for each in listing]


# Listing and counting


def check_the_whole_root(case):
    """Without a family's name, `--set` goes to every family that has the option and the value."""
    counts = {name: len(expected.valid) for name, expected in case.ranges.items()}
    assert {each.id: each.count for each in case.catalogue.families()} == counts
    for each in case.catalogue.families():
        assert each.example in (codes_of(case.ranges[each.id].valid) or [None])
    size = case.ranges["piece"].family.option("size")
    amount = case.chance.choice(size.values)
    listings = [expected.listing("valid", choices={"size": amount}) for expected in case.ranges.values()]
    listed = case.catalogue.enumerate(None, {"size": f"{size.spell(amount)} {size.unit}".strip()})
    assert sorted(listed) == sorted(code for listing in listings for code in codes_of(listing))


def check_listings(case, expected):
    name = expected.family.id
    assert list(case.catalogue.enumerate(name)) == codes_of(expected.valid)
    assert list(case.catalogue.enumerate(name, include_on_request=True)) == codes_of(expected.orderable)
    assert sorted(case.catalogue.enumerate(name, solver="search")) == sorted(codes_of(expected.valid))
    for each in expected.orderable:
        check_reads_back(case.catalogue, each)


def check_where(case, expected, draw):
    conditions = [draw.simple_condition()]
    price = expected.family.shown_price
    figures = [price.value(each.scene) for each in case.some(expected.valid, 1)]
    if not expected.family.is_sold_by_length and figures and not f.gap_among(figures):
        conditions.append(f.Operation(price, draw.one_of("<=", "=", ">"), f.Quantity(figures[0], "EUR")))
    for condition in conditions:
        wanted = [each for each in expected.valid if condition.value(each.scene) is True]
        assert list(case.catalogue.enumerate(expected.family.id, where=str(condition))) == codes_of(wanted), condition


def check_sorting(case, expected):
    """The search for the best is made to split even these few variants."""
    if expected.family.is_sold_by_length:
        return
    prices = {each.code: expected.family.shown_price.value(each.scene) for each in expected.valid}
    sign = (-1) ** len(prices)
    in_order = sorted(prices, key=lambda code: (1, 0) if f.gap_among([prices[code]]) else (0, sign * prices[code]))
    for limit in (1, None):
        found = case.catalogue.enumerate(expected.family.id, sort="price", descending=sign < 0, limit=limit)
        assert list(found) == in_order[:limit]


def check_counts(case, expected, choices):
    name, typed = expected.family.id, spelt(expected.family, choices)
    valid, orderable = expected.listing("valid", choices=choices), expected.listing(*ORDERABLE, choices=choices)
    assert case.catalogue.count(name, typed) == len(valid), typed
    assert case.catalogue.count(name, typed, solver="search") == len(valid), typed
    assert case.catalogue.count(name, typed, include_on_request=True) == len(orderable), typed
    assert list(case.catalogue.enumerate(name, typed, include_on_request=True)) == codes_of(orderable), typed


# Options and reasons


def best_status(expected, choices):
    """The best that these choices can still lead to."""
    statuses = [each.status for each in expected.listing(*BEST_FIRST, choices=choices)]
    return min(statuses, key=BEST_FIRST.index, default="invalid")


def listed_options(family):
    return [option for option in family.options if option.kind not in (SPECIAL, MEASURE)]


def check_options(case, expected, choices):
    found = case.catalogue.options(expected.family.id, spelt(expected.family, choices))
    assert found.status == best_status(expected, choices), choices
    assert found.count == len(expected.listing("valid", choices=choices))
    assert found.count_with_on_request == len(expected.listing(*ORDERABLE, choices=choices))
    check_open_values(expected, choices, found)
    check_why_not(expected, choices, found)
    check_code(case, expected, choices, found)


def check_open_values(expected, choices, found):
    for option in listed_options(expected.family):
        leading_to = {status: [] for status in BEST_FIRST}
        for value in [choices[option.name]] if option.name in choices else option.values:
            leading_to[best_status(expected, choices | {option.name: value})].append(option.spell(value))
        assert found.options[option.name] == leading_to["valid"], (option.name, choices)
        assert found.on_request.get(option.name, []) == leading_to["on_request"], (option.name, choices)
        if found.status != "invalid":
            assert set(found.ruled_out.get(option.name, {})) == set(leading_to["invalid"]), (option.name, choices)


def check_code(case, expected, choices, found):
    """The code so far is that of a variant with these choices. Only one variant leaves nothing to ask."""
    possible = {each.code: each for each in expected.listing(*ORDERABLE, choices=choices)}
    if len(possible) == 1 and not any("<" in code for code in possible):
        assert found.code in possible, choices
    if found.code:
        assert found.code in possible, choices
        check_reads_back(case.catalogue, possible[found.code])


def check_why_not(expected, choices, found):
    for option in listed_options(expected.family):
        values = {option.spell(value): value for value in option.values + amounts_between(option)}
        for text, why in found.ruled_out.get(option.name, {}).items():
            check_reason(expected, choices, {option.name: values[text]}, why)


def check_reason(expected, choices, asked, why):
    """A reason excludes its value. It could do without none of its rules, and no fewer choices would do."""
    tried = expected.combinations(choices | asked)

    def is_possible(wanted, rules):
        return any(each.has(wanted) and each.keeps(rules) for each in tried)

    assert why.choices.items() <= spelt(expected.family, choices).items()
    wanted = {name: choices[name] for name in why.choices} | asked
    rules = rules_in(why.rules)
    assert not is_possible(wanted, rules), (asked, why)
    # Each value that is not made has a rule of its own, and a reason does not say which of them it means.
    if not any(rule.endswith("-dates") and rule != "family-dates" for rule in rules):
        for rule in rules:
            assert is_possible(wanted, rules - {rule}), (asked, rule, why)
    others = [each for each in choices.items() if each[0] not in asked]
    for count in range(len(why.choices)):
        for fewer in combinations(others, count):
            assert any(each.has(dict(fewer) | asked) and each.status != "invalid" for each in tried), (asked, why)


def check_why(case, expected, choices):
    """`why` knows every value, chosen option or not, and says what `options` says."""
    family, typed = expected.family, spelt(expected.family, choices)
    found = case.catalogue.options(family.id, typed, alternatives=True)
    check_why_not(expected, choices, found)
    for option in family.options:
        for value in option.values:
            status, text = best_status(expected, choices | {option.name: value}), option.spell(value)
            answer = case.catalogue.why(family.id, option.name, text, typed).to_json()
            assert answer.pop("possible") == (status != "invalid"), (option.name, text, typed)
            if status != "invalid":
                assert ("only on request" in answer["message"]) == (status == "on_request"), (option.name, text, typed)
            if option in listed_options(family):
                assert (text in found.options[option.name]) == (status == "valid"), (option.name, text, typed)
            if option in listed_options(family) and status == "invalid":
                assert answer == found.ruled_out[option.name][text].to_json()
