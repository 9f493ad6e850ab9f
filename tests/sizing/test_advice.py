"""What a checked variant says of its open questions, its assumptions and the ends of its tables. All is made up."""

import math
import random
from fractions import Fraction

import pytest
from support import family, finding_codes

from configurator.model import intervals
from configurator.model.expressions import Function
from configurator.model.intervals import Interval
from configurator.model.operations import FUNCTIONS
from configurator.model.values import is_missing

HOIST = """
    option n "N": 1
    input load "Load": number in kg above 0 kg
    input other "Other": number in kg at least 0 kg
    input heat "Heat": number in °F
    input duty "Duty": light, medium, heavy
"""


def checked(checks, given=None, tables=None, inputs=HOIST):
    rules = "".join(f'check c{at} "C." source "-" {each}\n' for at, each in enumerate(checks))
    return family(f'{inputs} input x "X": number\n{rules}', tables).show("n=1", {"x": 1} | (given or {}))


@pytest.mark.parametrize(
    ("check", "holds_for"),
    [
        ("require 1.5 * load <= 65 kg", "up to 43.3 kg"),
        ("require load < 50 kg", "up to 49.9 kg"),
        ("require load * 3 >= 1 t", "at least 334 kg"),
        ("require load + load ^ 2 / 1 kg - load / 2 <= 100 kg", "up to 9.75 kg"),
        ("require heat >= -40 °C", "at least -40 °F"),
        ("when load > 20 kg require x = 2", "up to 20 kg"),
        ("require duty is not heavy", "light or medium"),
        ("require load + other <= 65 kg", ""),
        ("require load = 5 kg", ""),
        ("require load <= 65 kg and not load between 7.001 kg and 7.002 kg", ""),
    ],
)
def test_a_single_unknown_is_told_how_far_it_may_go(check, holds_for):
    sheet = checked([check])
    assert (sheet.checks[0].holds_for, sheet.questions[0].holds_for) == (holds_for, holds_for)


def test_a_question_has_a_limit_only_if_that_settles_all_its_checks():
    checks = [
        "require other <= 9 kg * x + load",
        "require load <= 65 kg",
        "require load >= 2 kg",
        "require load < 30 kg",
    ]
    assert [(each.input, each.holds_for) for each in checked(checks).questions] == [("load", ""), ("other", "")]
    assert [each.holds_for for each in checked(checks, {"other": 0}).questions] == ["from 2 kg to 29.9 kg"]


@pytest.mark.parametrize("name", ["servoplus", "smartflex", "roba-ds"])
def test_the_limits_of_a_coupling_are_right_on_both_sides(shipped, name):
    job = {"shaft1": 25, "shaft2": 28, "torque": 30, "speed": 1450, "machine": "machine_tool", "reversing": "yes"}
    limits = [
        (sheet, at, check.missing[0], *check.holds_for.split()[:3:2])
        for sheet in shipped.select(job, name).candidates
        for at, check in enumerate(sheet.checks)
        if check.holds_for.endswith("Nm")
    ]
    assert limits
    for sheet, at, unknown, word, figure in limits:
        beyond = float(figure) * (1.011 if word == "up" else 0.989)
        outcomes = [
            shipped.show(sheet.code, job | {unknown: f"{value:.4f}"}).checks[at].status
            for value in (float(figure), beyond)
        ]
        assert outcomes == ["passed", "failed"]


@pytest.mark.parametrize(
    ("check", "rests_on"),
    [
        ("require heat <= 60 °C", ("heat",)),
        ("require heat <= 90 °C", ()),
        ("require factor * x <= 2", ()),
        ("require factor * x >= 1.5", ("factor",)),
        ("when heat > 50 °C require x = 2", ("heat",)),
        ("require heat <= 60 °C or factor > 1.5", ("factor",)),
        ("require heat <= 10 °C", ()),
        ("require load / factor <= 9", ("factor",)),
        ("require load * factor <= 9", ()),
    ],
)
def test_a_pass_names_the_assumptions_that_it_rests_on(check, rests_on):
    inputs = """option n "N": 1
        input heat "Heat": number in °C at most 80 °C assume 20 °C
        input factor "Factor": number at least 1 at most 2 assume 2
        input load "Load": number at least 0"""
    assert checked([check], inputs=inputs).rests_on == rests_on
    assert checked([check], {"heat": 20, "factor": 2}, inputs=inputs).rests_on == ()


@pytest.mark.parametrize(
    ("check", "status"),
    [
        ("require t[interpolated at x] >= 50 kg", "not_made"),
        ("require t[interpolated at x] >= 70 kg", "failed"),
        ("require t[interpolated at x] <= 50 kg", "not_made"),
    ],
)
def test_no_bound_is_claimed_beyond_the_end_of_a_table(check, status):
    tables, inputs = {"t.csv": "k in number,f in kg\n1,100\n2,60\n"}, 'option n "N": 1 table t from "t.csv"'
    (found,) = checked([check], {"x": 3}, tables, inputs).checks
    assert (found.status, found.numbers.split(")")[0], found.margin_at_most) == (status, "(not known", None)


def test_the_bound_of_a_table_with_an_unknown_key_says_where_it_holds():
    tables, inputs = {"t.csv": "k in kg,f in kg\n1,100\n2,60\n"}, f'{HOIST} table t from "t.csv"'
    (found,) = checked(["require t[interpolated at load] >= 70 kg"], None, tables, inputs).checks
    assert found.numbers == "(60 kg to 100 kg within its table) >= 70 kg"


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("ln(10)", math.log(10)),
        ("log10(2 m / 2 mm)", 3),
        ("exp(-50 %)", math.exp(-0.5)),
        ("sin(30°)", 0.5),
        ("sin(pi * 1 rad)", 0),
        ("cos(-420°)", 0.5),
        ("cos(1 rad)", math.cos(1)),
        ("tan(135°)", -1),
        ("tan(30 arcmin)", math.tan(math.radians(0.5))),
        ("atan(-1)", -45),
        ("atan(3 m / 400 cm)", math.degrees(math.atan(0.75))),
        ("ln(0)", None),
        ("exp(1000)", None),
        ("tan(270°)", None),
    ],
)
def test_logarithms_and_angles(formula, value):
    figure = family(f'option n "N": 1 fact f "F" = {formula}').show("n=1").data["f"]
    assert (figure.value, figure.unit) == (value and pytest.approx(value, rel=1e-11), "°" if "atan" in formula else "")


@pytest.mark.parametrize("formula", ["ln(2 m)", "exp(1°)", "atan(1 mm)", "sin(0.5)", "cos(1 m)"])
def test_their_units_are_checked(formula):
    assert finding_codes(f'option n "N": 1 fact f "F" = {formula}') == ["unit"]


@pytest.mark.parametrize("name", ["LN", "LOG10", "EXP", "SIN", "COS", "TAN", "ATAN"])
def test_their_bounds_hold_every_value(name):
    chance, function = random.Random(name), Function[name]
    for _ in range(60):
        low = Fraction(chance.choice([-800, -270, -90, -1, 0, 1, 45, 90, 690]) + chance.choice([0, 0, 7]))
        high = low + chance.choice([0, 1, 30, 100, 400])
        ends = chance.choice([(low, high), (low, high), (low, math.inf), (-math.inf, high)])
        bounds, may_be_undefined = intervals.apply(function, Interval(*ends))
        for value in (FUNCTIONS[function](low + (high - low) * step / 20) for step in range(21)):
            assert may_be_undefined if is_missing(value) else bounds.holds(value), ends


def test_no_limit_is_given_at_which_another_check_would_fail():
    sheet = checked(["require load <= 65 kg", "require other + (load otherwise 0 kg) <= 50 kg"])
    assert (sheet.checks[0].holds_for, sheet.questions[0].input, sheet.questions[0].holds_for) == (
        "up to 65 kg",
        "load",
        "",
    )
