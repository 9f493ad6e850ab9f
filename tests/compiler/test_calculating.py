"""Rounding, powers, sums over sides, blocks, and units. The expected figures are worked out by hand."""

import math

import pytest
from support import family, files_of, finding_codes

from configurator import ConfiguratorError
from configurator.catalogue import check_files


def figure(formula, more="", unit=""):
    return family(f'option a "A": x\n{more}\nfact f "F" {unit} = {formula}').show("a=x").data["f"]


@pytest.mark.parametrize(
    ("formula", "text"),
    [
        ("round(2.5) + round(-2.5) * 10", "-27"),
        ("round(1.26 m)", "1 m"),
        ("round(1.26 m, 5 cm)", "1.25 m"),
        ("floor(-1.5) + ceil(-1.5) * 10", "-12"),
        ("ceil(101 mm, 50 mm) - floor(149 mm, 50 mm)", "50 mm"),
        ("remainder(350.5 mm, 1 mm)", "0.5 mm"),
        ("remainder(-1, 3)", "2"),
        ("remainder(1, 0)", "no figure"),
        ("round(1, 0)", "no figure"),
        ("2 ^ (1 + 2) + 10 ^ -(3 - 2)", "8.1"),
        ("8 ^ (1 / 3) = 2 and 4 ^ 0.5 = 2", "yes"),
        ("(0 - 8) ^ (1 / 3)", "no figure"),
        ("9 ^ (9 ^ 9)", "no figure"),
        ("mantissa(4700 Ω) + mantissa(0.015) + mantissa(10)", "7.2"),
        ("12 V / 4.7 kΩ between 2.55 mA and 2.56 mA", "yes"),
        ("2 V / 4 mA", "500 Ω"),
        ("10 kΩ * 100 nF = 1 ms and 1 mH / 1 Ω = 1000 µs", "yes"),
        ("2 Ah * 12 V = 24 Wh and 1 MW = 1000000000 mW", "yes"),
        ("1 yd = 3 ft and 1000 thou = 1 inch and 16 oz = 1 lb and 1 lbfft = 12 lbfin", "yes"),
        ("100 psi is about 6.895 bar and 1 gal is about 3.785 l and 2 days = 48 h", "yes"),
        ("212 °F = 100 °C and -40 °F = -40 °C and max(50 °F, 9 °C) = 10 °C", "yes"),
        ("212 °F - 18 °F", "194 °F"),
        ("37 °C is about 99 °F", "yes"),
        ("37 °C is about 98 °F", "no"),
        ('if 1 < 2 then "yes" else 1 > 2', "yes"),
    ],
)
def test_a_formula(formula, text):
    assert figure(formula).text == text


def test_a_power_with_a_fraction_is_right_to_twelve_digits():
    assert figure("(35 / 4.2) ^ (10 / 3)").value == pytest.approx(math.pow(35 / 4.2, 10 / 3), rel=1e-11)


@pytest.mark.parametrize("formula", ["2 mm ^ 0.5", "2 ^ 1 mm", "20 °F * 2", "abs(20 °F)", "round(1 mm, 1 kg)"])
def test_what_has_no_meaning_in_these_units_is_refused(formula):
    assert finding_codes(f'option a "A": x\nfact f "F" = {formula}') == ["unit"]


def test_a_difference_of_temperatures_is_not_taken_for_a_temperature():
    demo = family("""
        option t "T": 32 to 212 °F step 90 °F
        option u "U": 0, 50 °C
        fact rise "Rise" in °F = t - u
        rule r "No." source "-" require t - u <= 90 °F
    """)
    assert list(demo.enumerate()) == ["t=32 u=0", "t=32 u=50", "t=122 u=0", "t=122 u=50", "t=212 u=50"]
    assert demo.show("t=212 u=50").data["rise"].text == "90 °F"
    assert demo.count("demo", {"t": "50 °C", "u": "122 F"}) == 1


def test_a_unit_may_be_derived_from_others_in_any_order():
    units = "unit pallet = 4 box\nunit box = 12 pieces\nunit pieces\nunit lpm = 1 l/min"
    assert figure("1 pallet + 1 box", units, "in pieces").text == "60 pieces"
    assert figure("3 lpm * 2 h", units, "in l").text == "360 l"
    assert family(f'{units}\noption n "N": 12, 24 pieces').count("demo", {"n": "2 box"}) == 1
    assert finding_codes('option a "A": x\nunit b = 2 c\nunit c = 2 b') == ["circle", "circle"]


def test_a_unit_of_the_file_comes_before_a_built_in_one():
    table = {"t.csv": "a;n in F\nx;3\n"}
    demo = family('unit F\noption a "A": x\ntable t from "t.csv"\nfact f "F" = t[a] + 1 F', table)
    assert demo.show("a=x").data["f"].text == "4 F"


@pytest.mark.parametrize(
    ("unit", "typed", "value"),
    [("bar", "5 MPa", 50), ("bar", "5 mpa", 50), ("bar", "5 Mpa", 50), ("W", "5 mW", 0.005), ("W", "5 MW", 5_000_000)],
)
def test_a_typed_unit_is_read_in_any_case_that_leaves_no_doubt(unit, typed, value):
    demo = family(f'option a "A": x\ninput p "P": number in {unit}\nfact f "F" = p')
    assert demo.show("a=x", {"p": typed}).data["f"].value == value


@pytest.mark.parametrize(("unit", "typed"), [("bar", "5 mPa"), ("Hz", "5 mHz"), ("W", "5 mw"), ("Ω", "5 MOHM")])
def test_milli_is_never_taken_for_mega(unit, typed):
    demo = family(f'option a "A": x\ninput p "P": number in {unit}\nfact f "F" = p')
    with pytest.raises(ConfiguratorError, match="not a unit for that"):
        demo.show("a=x", {"p": typed})


@pytest.mark.parametrize(
    ("formula", "unit", "text", "warns"),
    [
        ("100 Nm * 1500 rpm", "kW", "15.71 kW", True),
        ("15 kW / 1500 rpm", "Nm", "95.49 Nm", True),
        ("15 kW / 100 Nm", "rpm", "1432 rpm", True),
        ("2 * pi * 1500 rpm * 100 Nm", "kW", "15.71 kW", False),
        ("bare * 6.2832", "kW", "15.708 kW", False),
        ("bare * 2", "kW", "5 kW", True),
        ("1 kN * 10 mm * 600 rpm", "W", "100 W", False),
    ],
)
def test_a_power_from_a_speed_gets_its_two_pi_once(formula, unit, text, warns):
    more = "let bare = 100 Nm * 1500 rpm" if "bare" in formula else ""
    assert figure(formula, more, f"in {unit}").text == text
    assert finding_codes(f'option a "A": x\n{more}\nfact f "F" in {unit} = {formula}') == ["two-pi"] * warns


BAGS = """
    option bags "Bags": 2, 3
    for each n in 1 to 3
        option volume "Bag {n}": 50, 100, 150 l only when bags >= n
    end
    code "B{bags}-{volume1}-{volume2}[-{volume3}]"
"""


@pytest.mark.parametrize("total", ["sum(volume)", "sum(volume1, volume2, volume3)"])
def test_a_sum_adds_up_the_sides_that_exist(total):
    rules = f'{BAGS} rule cap "No." source "-" require {total} <= 250 l'
    assert (family(rules).count(), finding_codes(rules)) == (8 + 10, [])
    assert family(rules).count(where="sum(volume) = 250 l") == 2 + 6


@pytest.mark.parametrize("ending", ["require {} <= 250 l", "forbid {} > 250 l"])
def test_a_plus_over_an_absent_option_is_pointed_out(ending):
    rule = 'rule cap "No." source "-" ' + ending.format("volume1 + volume2 + volume3")
    (finding,) = check_files(files_of(BAGS + rule))
    assert "passed over for B2-150-150" in finding.message
    assert "sum(volume1, volume2, volume3)" in finding.hint


@pytest.mark.parametrize("values", ["1, 2", "1 to 2"])
@pytest.mark.parametrize(
    ("ending", "warns"),
    [
        ("require n = 2", True),
        ("when n is not 1 require a is y", True),
        ("on request unless n >= 2", True),
        ("when n is given require n = 2", False),
        ("when a is y require n = 2", False),
        ("require n is not given or n = 2", False),
        ("forbid n = 1", False),
    ],
)
def test_a_rule_that_an_absent_option_decides_unasked_is_pointed_out(values, ending, warns):
    rules = f'option a "A": x, y\noption n "N": {values} only when a is y\nrule r "No." source "-" {ending}'
    assert ("absent-option" in finding_codes(rules)) == warns


def test_blocks_inside_each_other():
    demo = family("""
        for each row in 1 to 2
            option most "Most in row {row}": 1 to 2
            for each place in a, b, c
                option bin "Bin {row}{place}": 0 to 1
                rule first "Row {row} starts at a." when place is not a require bin <= bin_first
            end
            let bin_first = if row = 1 then bin1_a else bin2_a
            rule full "Too many." require sum(bin) <= most
        end
    """)
    assert demo.count() == (2 + 4) ** 2
    assert demo.fields("demo")[-1].label == "Bin 2c"


def test_a_sides_name_does_not_capture_that_of_another():
    rules = 'for each slot in 1 to 12\noption h "H": 1 to 2\nrule r "No." require h <= h1\nend'
    assert family(rules).count() == 2**11 + 1


@pytest.mark.slow
def test_empty_blocks_inside_each_other_come_to_an_end():
    blocks = "".join(f"for each {name} in 1 to 100\n" for name in "abc") + "for each d in 1\n"
    assert finding_codes(f'option n "N": 1\n{blocks}{"end " * 4}') == ["limit"]


def test_yes_no_options_are_conditions_in_the_cases_of_an_if():
    demo = family('option a, b "A": no, yes\nrule r "No." require if a then b else not b')
    assert list(demo.enumerate()) == ["a=no b=no", "a=yes b=yes"]


@pytest.mark.parametrize("word", ["listed", "given", "known"])
def test_a_value_may_be_called_like_a_question(word):
    options = f'option ul "UL": none, {word}\noption v "V": 120, 230'
    rules = f'{options}\nrule r "No." source "-" when ul is {word} require v = 120'
    assert (family(rules).count(), finding_codes(rules)) == (3, [])


@pytest.mark.parametrize(
    ("condition", "hint"),
    [
        ("top is beech or steel", "top is one of (beech, steel)"),
        ("top is not beech and steel", "top is not one of (beech, steel)"),
        ("length = 1000 mm or 2000 mm", "length is one of (1000 mm, 2000 mm)"),
        ("length <= 2,000 mm", "Write 2000 "),
        ("length <= 7/8 inch", "0.875 inch"),
    ],
)
def test_the_hint_says_what_to_write(condition, hint):
    options = 'option top "Top": B as beech, S as steel\noption length "L": 1000, 2000 mm'
    (finding,) = check_files(files_of(f'{options}\nrule r "No." source "-" forbid {condition}'))
    assert hint in finding.hint


def test_a_step_in_fahrenheit_is_a_difference():
    assert list(family('option t "T": 32 to 50 °F step 9 °F code "X{t}"').enumerate()) == ["X32", "X41", "X50"]
