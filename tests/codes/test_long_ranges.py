"""Codes with a range that is too long to go through."""

import random
import re

import pytest
from support import family, files_of, finding_codes, rules_broken

from configurator.authoring.checks.code_clashes import CodeSpace, find_clash
from configurator.compiler.roots import Root
from configurator.errors import ConfiguratorError
from configurator.library import Library

CABLE = """
    option length "Length": "" as uncut, 0.001 to 1000000 m step 0.001 m
    option cores "Cores": 1 to 5000000
        written with "R", "K", "M" for the point
    code "CB{cores}[/{length}]"
    accept "MAX" for cores 5000000
"""


def runtime_of(rules):
    return Library(Root.open(files_of(rules))).runtime("demo")


@pytest.mark.parametrize(
    ("typed", "status", "code"),
    [
        ("CB4K7/999999.999", "valid", "CB4K7/999999.999"),
        ("CB1M234567", "valid", "CB1M234567"),
        ("cb max / 12,50 m", "valid", "CB5M/12.5"),
        ("CB4K7/12.50", "valid", "CB4K7/12.5"),
        ("CB4K7/0.0005", "invalid", "CB4K7/0.0005"),
        ("CB5M000001", "invalid", "CB5M000001"),
    ],
)
def test_a_code_is_read(typed, status, code):
    verdict = family(CABLE).validate(typed, suggest=False)
    assert (verdict.status, verdict.code) == (status, code)


def test_a_printed_code_takes_the_fast_path_only_if_it_is_listed():
    runtime = runtime_of(CABLE)
    assert runtime.canonical_verdict("CB4K7/12.5").values == {"cores": "4700", "length": "12.5"}
    assert runtime.canonical_verdict("CB4K7").values == {"cores": "4700", "length": "uncut"}
    assert [runtime.canonical_verdict(code) for code in ("CB4K7/12.50", "CB4K7/1..2", "CB4700R")] == [None] * 3


def test_a_value_is_chosen_by_its_quantity_or_its_spelling():
    runtime = runtime_of(CABLE)
    assert runtime.choices({"cores": "123k456"}) == runtime.choices({"cores": 123456}) == {"cores": 123456}
    with pytest.raises(ConfiguratorError, match=r"The nearest is 777\.778\."):
        runtime.choices({"length": "777.7777 m"})


def test_a_number_past_the_end_is_refused():
    assert rules_broken(family(CABLE).validate("CB1R/1000001", suggest=False)) == ["length-value"]


@pytest.mark.parametrize(
    ("clause", "finding"),
    [("written as n / 5 mm", "limit"), ("written with 2 figures and zeros", "code-unreadable")],
)
def test_a_spelling_that_does_not_fit_is_refused(clause, finding):
    assert finding_codes(f'option n "N": 1 to 5000000 mm\n{clause}\ncode "X{{n}}"') == [finding]


@pytest.mark.parametrize("seed", range(16))
def test_the_outline_holds_every_spelling(seed):
    draw = random.Random(seed)
    step, style = draw.choice(
        [
            *((step, "") for step in ("1", "0.25", "0.001", "700")),
            ("0.5", "written with 5 digits and 1 decimal"),
            ("12.5", 'written with "R", "K", "M" for the point'),
            ("0.0625", "written with fractions"),
            ("0.5", "written in 0.2 mm"),
        ]
    )
    first = draw.randint(-6000, 900)
    low, high = (f"{float(step) * each:.4f}" for each in (first, first + 5200))
    option = runtime_of(f'option n "N": {low} to {high} mm step {step} mm\n{style}\ncode "X{{n}}"').family.options["n"]
    assert len(option.samples) < 100
    pattern = re.compile(option.outline.pattern)
    assert [text for text in map(option.spell, option.values) if not pattern.fullmatch(text)] == []


@pytest.mark.parametrize(
    "rules",
    [
        'option a "A": -5000000 to 5000000 mm\noption b "B": 0.001 to 9000 m step 0.001 m\ncode "X{a}-{b}"',
        'option a "A": 0000001 to 5000000 mm\noption b "B": 1 to 5000000 mm\ncode "X{a}{b}"',
        'option a "A": 300 to 3000 mm\noption b "B": 300 to 2500 mm\ncode "X{a}x{b}"',
    ],
)
def test_codes_are_proved_unique_without_the_engine(rules):
    runtime = runtime_of(rules)
    space = CodeSpace(runtime, str)
    assert find_clash(space, space) is None
    assert "engine" not in vars(runtime)


def test_touching_digits_of_a_long_range_clash():
    assert finding_codes('option a "A": 1 to 6000\noption b "B": 1, 11\ncode "X{a}{b}"') == ["duplicate-code"]
