"""Texts that could be taken for another product than the one meant."""

import pytest
from support import family, files_of, finding_codes, run, write

from configurator.catalogue import check_files, from_files

SHIM = 'option offset "Offset": -3 to 3 mm code "SHIM {offset}"'
FUSE = 'option current "Current": 6, 10 A option alarm "Alarm": no, yes code "F{current}" then "A" when alarm'
PIN = 'option fit "Fit": M6, m6, h8 code "PIN-{fit}"'


@pytest.mark.parametrize(
    ("rules", "typed", "code"),
    [
        (SHIM, "shim -2", "SHIM -2"),
        (SHIM, "shim-2", "SHIM -2"),
        (SHIM, "Shim −2", "SHIM -2"),
        (SHIM, "shim 2", "SHIM 2"),
        (SHIM, "shim - 2", None),
        (SHIM, "shim -0", None),
        ('option offset "Offset": 1 to 3 mm code "SHIM {offset}"', "shim -2", None),
        (FUSE, "f10a", "F10A"),
        (FUSE, " f10 ", "F10"),
        (PIN, "PIN-m6", "PIN-m6"),
        (PIN, "pin-H8", "PIN-h8"),
        ('option ways "Ways": 001 to 120 code "K1{ways}"', "k1007", "K1007"),
        ('option ways "Ways": 001 to 120 code "K1{ways}"', "K17", None),
    ],
)
def test_a_text_is_its_own_product_or_none(rules, typed, code):
    verdict = family(rules).validate(typed)
    assert (verdict.code if verdict.status == "valid" else None) == code


@pytest.mark.parametrize(
    ("rules", "typed", "readings"),
    [
        (PIN, "pin-m6", ["PIN-M6", "PIN-m6"]),
        ('option a "A": 4, 40 mm option b "B": 5, "05" code "T{a}{b}"', "T405", ["a=4 b=05", "a=40 b=5"]),
    ],
)
def test_two_readings_are_refused_and_named(rules, typed, readings):
    verdict = family(rules).validate(typed)
    (reason,) = verdict.reasons
    assert (verdict.status, reason.rule) == ("invalid", "ambiguous")
    assert all(reading in reason.message for reading in readings)


def test_a_code_of_two_families_is_refused():
    twin = b'language 1 family twin "Twin" option b "B": 2, 3 code "X-{b}"'
    catalogue = from_files(files_of('option a "A": 1, 2 code "X-{a}"') | {"rules/twin.rules": twin})
    assert [catalogue.validate(code).status for code in ("X-1", "X-2", "X-3")] == ["valid", "invalid", "valid"]


def test_a_comma_in_a_code_does_not_split_the_line(tmp_path):
    rules = 'option a "A": 2 option b "B": "" as none, 250 code "V{a}[,{b}]"'
    root = write(tmp_path, files_of(rules) | {"orders.csv": "V2,250\nV2,250\n"})
    assert run("validate", "--file", "orders.csv", cwd=root).out.count("V2,250") == 2


@pytest.mark.parametrize("typed", ["2/931.311/20/25 x4", "2/931.311/20/25x4", "2/931.311/Ød20/Ød25 X4"])
def test_a_quantity_is_no_tolerance(shipped, typed):
    (reason,) = shipped.validate(typed).reasons
    assert "looks like a quantity" in reason.message


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("24/94O.OOO.A/20/25", "letter O"),
        ('2/931.311/3/4"/25', "is 19.05 mm"),
        ("2/931.311/20/1 inch", "is 25.4 mm"),
        ("ROBA®-ES, Size 24, Type 940.000.A", "it lacks bore 1 and bore 2."),
        ("2/931.311/20/25/", "“/” at character 16 is not part"),
    ],
)
def test_a_hint_is_the_only_reason(shipped, typed, said):
    (reason,) = shipped.validate(typed).reasons
    assert said in reason.message


def test_a_code_of_any_length_that_is_printed_is_read():
    options = [f'option a_rather_long_name_{at} "O": 1 to 3' for at in range(300)]
    catalogue = family("\n".join(options))
    code = " ".join(f"a_rather_long_name_{at}=2" for at in range(300))
    assert len(code) > 7000
    assert [catalogue.validate(typed).code for typed in (code, code.upper())] == [code, code]


VAST = "".join(f'option x{at} "X": 1 to 9 ' for at in range(30))
VAST_CODE = "".join(f"{{x{at}}}" for at in range(30))


def test_one_clash_is_found_in_a_vast_range():
    rare = "require a = 1 mm and b = 1 mm or x0 = 7 and x29 = 3"
    rules = f'{VAST} option a "A": 1, 11 mm option b "B": 1, 11 mm rule r "No." source "-" {rare}'
    (finding,) = check_files(files_of(f'{rules} code "{VAST_CODE}/{{a}}{{b}}"'))
    assert finding.message.endswith("3/111 is the code of two variants: a=1 b=11 and a=11 b=1.")
    assert finding.message.startswith("7")


@pytest.mark.slow
def test_a_clash_that_the_rules_exclude_is_none():
    rules = f'{VAST} option a "A": 1, 11 mm option b "B": 1, 11 mm rule r "No." source "-" require a <= b'
    assert finding_codes(f'{rules} code "{VAST_CODE}/{{a}}{{b}}"') == []


def test_two_markers_with_one_text_clash():
    assert finding_codes('option a "A": no, yes option b "B": no, yes code "S[X when a][X when b]"') == [
        "duplicate-code"
    ]


def test_an_empty_text_is_no_code():
    rules = 'option a "A": x, y, "" as none code "{a}"'
    assert family(rules).validate("").status == "unknown"
    assert finding_codes(rules) == ["code-unreadable"]


@pytest.mark.parametrize(
    ("rules", "typed"),
    [
        ('option a "A": 20, 300 mm in between on request option b "B": "" as none, 5 code "L{a}{b}"', "L205 mm"),
        ('option a "A": made to measure in mm option b "B": 2, 22 code "L{a}{b}"', "L7 mm 22"),
    ],
)
def test_a_variant_whose_code_is_read_as_another_is_refused(rules, typed):
    verdict = family(rules).validate(typed)
    assert (verdict.status, verdict.code, [reason.rule for reason in verdict.reasons]) == (
        "invalid",
        None,
        ["ambiguous"],
    )
    assert "codes-unproven" in finding_codes(rules)


def test_a_suggestion_keeps_a_minus_sign_that_stands_apart():
    assert family(SHIM).validate("shim - 2").suggestions[0] == "SHIM -2"


def test_a_listed_size_in_another_unit_is_offered_in_its_own_spelling():
    verdict = family('option r "R": 10, 1000 Ω written with "R", "K" for the point code "Z-{r}"').validate("Z-1000 Ω")
    assert (verdict.status, verdict.suggestions[0]) == ("invalid", "Z-1K")


def test_a_third_is_never_printed_as_decimals():
    rules = 'option d "D": {} in between on request code "V-{{d}}"'
    assert family(rules.format("1/4, 1/2 inch")).validate("v-1/3").code == "V-1/3"
    assert family(rules.format("0.25, 0.5 inch")).validate("v-1/3").status == "invalid"


EXTRAS = 'option extras "Extras": any of H1, UV separated by "+" code "SWITCH[/{extras}]" accept "AUX" for extras H1'


def test_an_extra_has_synonyms_and_comes_once():
    switch = family(EXTRAS)
    assert switch.validate("switch/uv+aux").code == "SWITCH/H1+UV"
    for typed in ("SWITCH/H1+AUX", "SWITCH/UV+", "SWITCH/H1+ZZ"):
        assert [reason.rule for reason in switch.validate(typed, suggest=False).reasons] == ["leftover"]
    assert finding_codes(f'{EXTRAS} accept "uv" for extras H1') == ["duplicate-value"]
    assert finding_codes(f'{EXTRAS} accept "U" for extras_UV "yes"') == ["type"]


def test_a_value_that_is_written_as_nothing_is_not_given():
    rules = 'option a "A": "" as none, 0.5 option b "B": 0, 90 only when a is given code "L[C{a}][x{b}]"'
    assert sorted(family(rules).enumerate()) == ["L", "LC0.5x0", "LC0.5x90"]
