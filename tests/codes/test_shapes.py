"""The short cut for a customer's spelling, against the full reader."""

import json
import random
import re

import pytest
from random_models.crowded_codes import CODE_SEEDS, crowded_range
from random_models.writing import files_of
from support import slow_after

import configurator
from configurator.catalogue import from_files
from configurator.orders.verdicts import quick_verdict, read_in_full

SPELLINGS = [
    lambda code: code.lower(),
    lambda code: code.replace("Ød", ""),
    lambda code: code.replace("/", " / ").replace("Ød", "ø "),
    lambda code: re.sub(r"Ød([0-9]+)", r"⌀\1 H7", code),
    lambda code: re.sub(r"Ød([0-9]+)", r"d1 \1,0 mm", code, count=1),
    lambda code: f"Type {code.replace(' ', '')} ",
]


def with_other_digits(text, chance):
    return re.sub("[0-9]", lambda digit: chance.choice("0123456789") if chance.random() < 0.15 else digit[0], text)


def short_cuts_taken(catalogue, texts):
    """Each text is also read in full, which teaches its shape."""
    library, taken = catalogue._library, 0
    for text in texts:
        quick = quick_verdict(library, text)
        full = read_in_full(library, text).verdict
        if quick and quick.code != text:
            assert json.dumps(quick.to_json()) == json.dumps(full.to_json())
            taken += 1
    return taken


def random_texts(seed):
    made, chance = crowded_range(seed), random.Random(seed)
    texts = []
    for variant in chance.sample(made.valid, min(6, len(made.valid))):
        typed = "".join(piece + chance.choice(["", "", " "]) for piece in variant.texts).lower()
        texts += [typed, typed, *(with_other_digits(typed, chance) for _ in range(8))]
    return from_files(files_of({"demo": made.family})), texts


@pytest.mark.parametrize("seeds", slow_after(1, [range(16), CODE_SEEDS]), ids=["first", "all"])
def test_it_agrees_with_the_full_reader_on_made_up_declarations(seeds):
    taken = [short_cuts_taken(*random_texts(seed)) for seed in seeds]
    assert sum(map(bool, taken)) > len(seeds) / 4


@pytest.mark.parametrize("family", slow_after(1, ["roba-dx", "smartflex", "roba-ds", "roba-es", "servoplus"]))
def test_it_agrees_with_the_full_reader_on_the_shipped_catalogue(family):
    catalogue, chance = configurator.load(), random.Random(family)
    codes = list(catalogue.enumerate(family))
    typed = [spell(code) for code in chance.choices(codes, k=12) for spell in SPELLINGS]
    texts = [
        each for text in typed for each in [text, text, text, *(with_other_digits(text, chance) for _ in range(4))]
    ]
    assert short_cuts_taken(catalogue, texts) > len(typed) / 3


def made_up(*lines):
    return from_files({"rules/demo.rules": "\n".join(["language 1", 'family demo "Demo"', *lines]).encode()})


def test_a_shape_that_other_digits_split_otherwise_is_always_read_in_full():
    catalogue = made_up('option a "A": 1, 12, 40', 'option b "B": 3, 23, 50', 'code "S{a}{b}"')
    for _ in range(3):
        assert catalogue.validate("s150").values == {"a": "1", "b": "50"}
    assert catalogue.validate("s403").values == {"a": "40", "b": "3"}
    assert [reason.rule for reason in catalogue.validate("s123").reasons] == ["ambiguous"]


def test_a_value_that_stands_twice_must_agree_in_a_known_shape():
    catalogue = made_up('option a "A": 1, 2', 'code "S{a}-{a}"')
    assert [catalogue.validate(f"s {a}-{a}").status for a in (1, 2, 1)] == ["valid"] * 3
    assert [reason.rule for reason in catalogue.validate("s 1-2").reasons] == ["conflict"]


def test_only_the_standard_tolerance_is_dropped_in_a_known_shape():
    catalogue = configurator.load()
    for bore in (20, 22, 24):
        assert catalogue.validate(f"2/931.311/{bore} H7/25").code == f"2/931.311/Ød{bore}/Ød25"
    assert catalogue.validate("2/931.311/20 H6/25").code == "2/931.311/Ød20H6/Ød25"
