"""A sign is never lost, and a number that is printed reads back, in a code and as a choice."""

import random
from fractions import Fraction

import pytest
from support import family, finding_codes, rules_broken

from configurator.catalogue import check_files, from_files
from configurator.errors import ConfiguratorError
from configurator.model.values import spell

SENSOR = 'option from_ "Lower end": -30 to 30 °C step 10 °C code "SN-{from_}" accept "Min" before from_'
WHEEL = 'option rim "Rim": 16, 17 option offset "Offset": made to measure in mm code "RM{rim}-ET {offset}"'
CRYSTAL = """
    option load "Load": S as series "Series", 8 to 20 pF step 4 pF
    option grade "Grade": A, B
    code "QZ-{load}-{grade}"
    accept "SER" for load series
    rule fine "{load} ({load.code}) needs grade A." source "Made up"
        when load is one of (series, 8 pF) require grade is A
"""


def chosen(catalogue, **choices):
    return list(catalogue.enumerate("demo", choices, include_on_request=True))


@pytest.mark.parametrize("rules", [SENSOR, 'option from_ "Lower end": -20, -10, 10, 20, 30 code "SN-{from_}"'])
def test_a_dash_that_may_be_a_minus_sign_has_two_readings(rules):
    catalogue = family(rules)
    # The third text of one shape would take the fast path.
    for typed, amount in [("SN -10", 10), ("SN -20", 20), ("SN -10", 10), ("sn –20", 20)]:
        verdict = catalogue.validate(typed)
        assert rules_broken(verdict) == ["ambiguous"]
        assert verdict.suggestions == (f"SN-{amount}", f"SN--{amount}")


@pytest.mark.parametrize(
    ("rules", "typed", "code"),
    [
        (SENSOR, "sn-10", "SN-10"),
        (SENSOR, "SN - 10", "SN-10"),
        (SENSOR, "SN - -10 °C", "SN--10"),
        (SENSOR, "SN-Min-10", "SN--10"),
        (SENSOR, "SN -0", "SN-0"),
        (SENSOR, "SN -15", None),
        (SENSOR.replace("-30 to", "0 to"), "SN -10", "SN-10"),
        (SENSOR.replace("SN-", "SN -"), "SN -10 °C", "SN -10"),
        (WHEEL, "RM16-ET -25", "RM16-ET -25"),
        (WHEEL, "rm16-et −25 mm", "RM16-ET -25"),
        (WHEEL, "RM16-ET-25", None),
        (f'{WHEEL} rule out "No." source "Made up" require offset > 0 mm', "RM16-ET-25", "RM16-ET 25"),
        (f'{WHEEL} rule out "No." source "Made up" require offset > -9 mm', "RM16-ET-25", None),
    ],
)
def test_a_sign_is_read_as_it_stands_or_not_at_all(rules, typed, code):
    assert family(rules).validate(typed, suggest=False).code == code


def test_a_choice_keeps_its_sign():
    catalogue = family('option r "R": -2200, 100, 2200 Ω written with "R", "K" for the point code "C/{r}"')
    assert [chosen(catalogue, r=each) for each in ("-2k2", "−2K2", "2K2")] == [["C/-2K2"], ["C/-2K2"], ["C/2K2"]]
    with pytest.raises(ConfiguratorError, match="no value -100 Ω"):
        chosen(catalogue, r="-100R")


def test_three_decimals_are_printed_so_that_they_are_no_thousands():
    assert family(WHEEL).validate("RM16-ET 1.2340").code == "RM16-ET 1.2340"
    assert rules_broken(family(WHEEL).validate("RM16-ET 1.234")) == ["ambiguous-number"]
    stated = family('option f "F": made to measure in kHz written with 3 decimals code "Q{f}K"')
    assert [stated.validate(each).code for each in ("Q32.768K", "q32k", "Q32,768K")] == ["Q32.768K", "Q32.000K", None]


@pytest.mark.parametrize("values", ["made to measure in mm", "-9000, 9000 mm in between on request"])
@pytest.mark.parametrize(
    "writing",
    [
        "",
        "written with 3 decimals",
        "written with 4 digits and 1 decimal",
        "written with a decimal comma",
        "written with a decimal comma and 3 decimals",
        "written with fractions",
        'written with "R", "K" for the point',
        "written in 0.1 mm",
        "written in cm",
    ],
)
def test_every_number_that_is_printed_reads_back(values, writing):
    catalogue = family(f'option n "N": {values} {writing} code "P-{{n}}/X"')
    draw = random.Random(writing)
    for _ in range(12):
        amount = Fraction(draw.randint(-8999, 8999), draw.choice([1, 8, 10, 1000, 1000]))
        (code,) = chosen(catalogue, n=spell(amount) + "000" * (amount.denominator > 1))
        verdict = catalogue.validate(code, suggest=False)
        assert (verdict.status, verdict.code) == ("on_request", code)
        assert chosen(catalogue, **verdict.values) == [code]


def test_a_fraction_without_end_is_given_and_taken_as_a_fraction():
    catalogue = family('option pitch "Pitch": 1/3 to 2 mm step 1/3 mm code "T{pitch}"')
    assert catalogue.validate("T1-1/3").values == {"pitch": "1-1/3"}
    assert [chosen(catalogue, pitch=each) for each in ("1-1/3", "2/3")] == [["T1-1/3"], ["T2/3"]]


def test_a_number_that_the_code_cannot_hold_is_not_chosen():
    catalogue = family('option c "C": made to measure in pF written with 2 figures and zeros code "K{c}"')
    assert chosen(catalogue, c=1200) == ["K122"]
    with pytest.raises(ConfiguratorError, match="1234 pF cannot be written"):
        chosen(catalogue, c=1234)


def test_a_plain_number_is_the_quantity_and_the_error_names_the_other_meaning():
    with pytest.raises(ConfiguratorError, match=r"For what a code writes as 25, give 2\.5\."):
        chosen(family('option t "T": 2.5, 3 mm written in 0.1 mm code "B{t}"'), t=25)


# A fixed number of figures

CHIP = """
    option r "Resistance": 0, 0.01, 0.47, 1, 47.5, 2200, 33000, 470000, 1000000 Ω
        written with "R", "K", "M" for the point and 3 figures
    code "CR{r}J"
"""


def test_zeros_fill_a_number_to_its_figures():
    catalogue = family(CHIP)
    codes = [f"CR{each}J" for each in ("0R00", "R010", "R470", "1R00", "47R5", "2K20", "33K0", "470K", "1M00")]
    assert chosen(catalogue) == codes
    assert [catalogue.validate(code.lower()).code for code in codes] == codes
    assert chosen(catalogue, r="R010") == chosen(catalogue, r="0.01") == ["CRR010J"]
    verdict = catalogue.validate("CR2K2J")
    assert (rules_broken(verdict), verdict.suggestions[0]) == (["misspelt-number"], "CR2K20J")


@pytest.mark.parametrize(
    ("old", "new", "finding"),
    [
        ("2200", "2205", "code-unreadable"),
        ("1000000", "1000000000", "code-unreadable"),
        ('"R", "K", "M" for the point and ', "", "type"),
        ("3 figures", "zeros", "type"),
        ("3 figures", "3 figures and 1 decimal", "type"),
    ],
)
def test_figures_that_cannot_be_kept_are_refused(old, new, finding):
    assert finding_codes(CHIP.replace(old, new)) == [finding]


# Dashes that may be left out

OSCILLATOR = """
    option grade "Grade": "" as plain, C, E
    option drift "Drift": "" as wide, 3, 5
    code "OS25[-{grade}][-{drift}]"
    accept nothing for "-"
"""


@pytest.mark.parametrize(
    ("typed", "code"),
    [
        *((typed, "OS25-C-3") for typed in ("OS25C3", "OS25-C3", "OS25C-3", "os25 c 3")),
        ("OS253", "OS25-3"),
        ("OS25-", None),
        ("OS25C33", None),
    ],
)
def test_a_dash_may_be_left_out(typed, code):
    assert finding_codes(OSCILLATOR) == []
    assert family(OSCILLATOR).validate(typed, suggest=False).code == code


def test_two_numbers_are_not_split_for_want_of_their_dash():
    catalogue = family('option a "A": 10 to 99 option b "B": 10 to 99 code "F-{a}-{b}" accept nothing for "-"')
    assert [catalogue.validate(each, suggest=False).code for each in ("F12 34", "F1234")] == ["F-12-34", None]


# A word among numbers


def test_a_word_among_numbers_is_listed_read_and_chosen():
    catalogue = family(CRYSTAL)
    assert finding_codes(CRYSTAL) == []
    assert chosen(catalogue, grade="A") == ["QZ-S-A", "QZ-8-A", "QZ-12-A", "QZ-16-A", "QZ-20-A"]
    assert chosen(catalogue, load="S") == chosen(catalogue, load="series") == ["QZ-S-A"]
    for typed in ("QZ-S-A", "qz ser a"):
        verdict = catalogue.validate(typed)
        assert (verdict.status, verdict.code, verdict.values) == ("valid", "QZ-S-A", {"load": "S", "grade": "A"})
    assert catalogue.validate("QZ-S-B").reasons[0].message == "Series (S) needs grade A."
    assert catalogue.count("demo", where="load is series or load > 16 pF") == 3


@pytest.mark.parametrize("typed", ["QZ--A", "QZ-A", "QZ-P-A"])
def test_the_word_is_never_taken_for_granted(typed):
    verdict = family(CRYSTAL).validate(typed, suggest=False)
    assert (verdict.status, verdict.values.get("load")) == ("invalid", None)


def test_the_word_goes_with_a_vast_range():
    catalogue = family(CRYSTAL.replace("20 pF step 4 pF", "9000000 pF"))
    assert [catalogue.validate(each).values["load"] for each in ("QZ-S-A", "QZ-777777-A")] == ["S", "777777"]


def test_a_part_must_name_the_word():
    files = {
        "rules/demo.rules": f'language 1.1 family demo "Crystal" {CRYSTAL}'.encode(),
        "rules/clock.rules": b"""language 1.1 family clock "Clock" option n "N": 1 code "CL{n}"
            part quartz "Quartz": 1 of demo with grade = A, load = series source "Made up" """,
    }
    assert "QZ-S-A" in str(from_files(files).bom("CL1").to_json())
    files["rules/clock.rules"] = files["rules/clock.rules"].replace(b", load = series", b"")
    assert [finding.code for finding in check_files(files)] == ["part"]


@pytest.mark.parametrize(
    ("values", "finding"),
    [
        ("S, P, 8 pF", "type"),
        ('S, "", 8 pF', "type"),
        ("S, 8 pF standard 8 pF", "type"),
        ("S, 8 pF only when g is A", "type"),
        ('"08", 8 pF', "duplicate-value"),
    ],
)
def test_a_word_that_cannot_be_told_apart_is_refused(values, finding):
    assert finding_codes(f'option g "G": A, B option load "Load": {values} code "Q{{g}}-{{load}}"') == [finding]
