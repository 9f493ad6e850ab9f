"""The made-up families in docs/examples, ten of them in the style of a part-number scheme from another trade."""

import pytest
from support import EXAMPLES, run

import configurator


@pytest.fixture(scope="module")
def examples():
    return configurator.load(EXAMPLES)


@pytest.mark.parametrize("command", [("check", "--strict"), ("test",), ("fmt", "--check")])
def test_the_root_is_clean(command):
    done = run(*command, cwd=EXAMPLES)
    assert done.returncode == 0, done.out + done.err
    assert "no example breaks" not in done.out


def test_each_says_that_it_is_made_up(examples):
    assert len(examples.titles) >= 10
    assert all(title.endswith("(made up)") for title in examples.titles.values())


@pytest.mark.parametrize(
    ("typed", "code"),
    [
        ("tsw-102-07-g-s", "TSW-102-07-G-S"),
        ("6205-ZZ", "6205-2Z"),
        ("6205 2RS C3", "6205-2RS1/C3"),
        ("6205 ddu", "6205-2RS1"),
        ("rc0603fr-074k7l", "RC0603FR-074K7L"),
        ("GRM 188 R7 1H 104 K A93 D", "GRM188R71H104KA93D"),
        ("3051CD2A22A1A M5 B4", "3051CD2A22A1AB4M5"),
        ("cdq2b32-50dcmz", "CDQ2B32-50DCMZ"),
        ("dsbc-50-80-t-ppva-n3t1", "DSBC-50-80-T-PPVA-N3T1"),
        ("PSFJ12-350,5-LKC", "PSFJ12-350.5-LKC"),
        ("m8 x 40-8.8", "M8x40-8.8"),
        ("M8×1.25×40-8.8", "M8x40-8.8"),
        ("M8 x 1 x 40-10.9", "M8x1x40-10.9"),
        ("L-095 x 1 1/8", "L-095 x 1-1/8"),
        ("L-095 x 1.125", "L-095 x 1-1/8"),
        ('L-095 x 1⅛"', "L-095 x 1-1/8"),
    ],
)
def test_other_spellings(examples, typed, code):
    verdict = examples.validate(typed)
    assert (verdict.status, verdict.code) == ("valid", code)


@pytest.mark.parametrize(
    ("typed", "rule", "first"),
    [
        ("TSW-12-07-G-S", "misspelt-number", "TSW-102-07-G-S"),
        ("TSW-1O2-07-G-S", "letter-o", "TSW-102-07-G-S"),
        ("RC0603FR-074.7KL", "misspelt-number", "RC0603FR-074K7L"),
        ("RC0603JR-0723K7L", "coarse-series", "RC0603JR-0724KL"),
        ("3051CD2A22A1AM5M5", "leftover", "3051CD2A22A1AM5"),
        ("CQ2B32-50DDZ", "unreadable", "CQ2B32-50DZ"),
        ("DSBC-32-100-PPXA-N3", "cushioning-value", "DSBC-32-100-PPVA-N3"),
        ("GRM188R71H104KAC4D", "specification-value", "GRM188R71H104KA01D"),
        ("M8x40", "incomplete", "M8x40-8.8"),
        ("L-095 x 11/8", "bore-value", "L-095 x 1-1/8"),
    ],
)
def test_one_wrong_field_gives_one_reason_and_the_others_are_kept(examples, typed, rule, first):
    verdict = examples.validate(typed)
    assert verdict.status == "invalid"
    assert [reason.rule for reason in verdict.reasons] == [rule]
    assert verdict.suggestions[0] == first


def test_a_standard_that_follows_from_a_wrong_value_is_not_blamed_too(examples):
    assert [reason.rule for reason in examples.validate("M12x40-8.8").reasons] == ["thread-value"]


@pytest.mark.parametrize(
    ("family", "settings", "codes"),
    [
        ("bearing", ["series=62", "bore=10", "seal=open", "clearance=normal"], ["6200"]),
        ("resistor", ["size=0603", "tolerance=J", "resistance=4.7 kΩ"], ["RC0603JR-074K7L"]),
        ("inch-hub", ["bore=1-1/8"], ["L-095 x 1-1/8"]),
        ("inch-hub", ["bore=19.05 mm"], ["L-075 x 3/4", "L-095 x 3/4"]),
        ("transmitter", ["kind=G", "range=1", "flange=0", "extras=M5,B4"], ["3051CG1A02A1AB4M5"]),
    ],
)
def test_a_choice_is_the_quantity_and_not_its_spelling(family, settings, codes):
    done = run("enumerate", family, *(f"--set={each}" for each in settings), cwd=EXAMPLES)
    assert done.out.splitlines() == codes


def test_the_data_sheet_names_what_the_code_leaves_out(examples):
    meanings = {part.option: part.meaning for part in examples.show("6205").parts}
    assert meanings == {"series": "62", "bore": "25 mm", "seal": "Open", "clearance": "Normal"}
    assert "1.25 mm" in [part.meaning for part in examples.show("M8x40-8.8").parts]


def test_a_default_is_offered_first_and_hides_nothing(examples):
    found = examples.options("bearing")
    assert (found.count, found.defaults) == (1260, {"clearance": "normal"})
    assert list(found.options["clearance"]) == ["normal", "C2", "C3", "C4"]
