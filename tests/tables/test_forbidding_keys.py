"""A key in the wrong capitals is an error wherever the row that it misses would have forbidden something."""

import pytest
from support import files_of

from configurator.catalogue import check_files

HEAD = 'table t from "t.csv" source "s"\noption wood "Wood": oak, B as beech, ash\noption n "N": 1, 2\n'
RULE = 'rule r "No." source "s" '


def errors(rules, key):
    found = check_files(files_of(HEAD + rules, {"t.csv": f"wood,most in number\noak,1\n{key},1"}))
    return [(each.code, each.place.line, each.hint) for each in found if each.severity == "error"]


@pytest.mark.parametrize(
    "rules",
    [
        RULE + "forbid t[wood] is listed",
        RULE + "require t[wood] is not listed or n is 1",
        RULE + "on request when t[wood] is listed",
        RULE + "when t[wood] is listed require n is 1",
        RULE + "require n <= (t[wood] otherwise 2)",
        RULE + "require n <= (if t[wood] is listed then 1 else 2)",
        f"let banned = t[wood] is listed\n{RULE}forbid banned",
        'option oil "Oil": yes, no only when t[wood] is not listed',
        'input load "Load": number in N\ncheck c "Strong" source "s" when t[wood] is listed require load <= 5 N',
    ],
)
def test_a_key_that_would_allow_too_much_is_an_error(rules):
    assert errors(rules, "ash") == []
    assert errors(rules, "Ash") == [("key-capitals", 3, "Capitals count. Write ash.")]


@pytest.mark.parametrize(("key", "meant"), [("b", "B"), ("BEECH", "beech")])
def test_a_value_and_its_name_both_count(key, meant):
    assert errors(RULE + "forbid t[wood] is listed", key) == [("key-capitals", 3, f"Capitals count. Write {meant}.")]


@pytest.mark.parametrize(
    ("rules", "key"),
    [
        (RULE + "forbid t[wood] is listed", "teak"),
        (RULE + "require t[wood] is listed", "Ash"),
        (RULE + "when n is 2 forbid t[wood] is not listed", "Ash"),
        ('fact most "Most" = t[wood] otherwise 2', "Ash"),
    ],
)
def test_other_unused_keys_still_load(rules, key):
    assert errors(rules, key) == []
