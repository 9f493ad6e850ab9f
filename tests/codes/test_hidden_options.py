"""An option that rules use, but that the code does not show."""

import pytest
from support import family, finding_codes

SHOWN = """
    option size "Size": 10, 30
    option metal "Metal": S as steel, V as stainless
    code "HG{size}-{metal}"
"""
HINGE = f"""{SHOWN}
    option place "Place": indoors, outdoors, coast
        not in the code
    rule rust "Steel rusts." source "Made up" when metal is steel require place is indoors
    rule gate "Size 30 is for gates." source "Made up" when size is 30 forbid place is indoors
    rule salt "Ask about salt." source "Made up" on request when place is coast
"""


def messages(reasons):
    return [reason.message for reason in reasons]


def test_a_code_is_valid_if_one_of_its_variants_is_and_says_which_are_not():
    assert finding_codes(HINGE) == []
    verdict = family(HINGE).validate("HG30-V")
    assert (verdict.status, verdict.values) == ("valid", {"size": "30", "metal": "V"})
    assert messages(verdict.notes) == [
        "With place coast it is on request: Ask about salt.",
        "With place indoors it is invalid: Size 30 is for gates.",
    ]


def test_a_value_is_given_only_where_the_code_settles_it():
    assert family(HINGE).validate("hg10 s").values == {"size": "10", "metal": "S", "place": "indoors"}


def test_a_code_that_fails_with_every_value_gets_the_reason_for_each():
    verdict = family(HINGE).validate("HG30-S")
    assert messages(verdict.reasons) == [
        "With place indoors: Size 30 is for gates.",
        "With place outdoors or place coast: Steel rusts.",
    ]
    assert dict(zip(verdict.suggestions, verdict.changes, strict=True)) == {
        "HG10-S": "size: 30 → 10",
        "HG30-V": "metal: S → V",
        "HG10-V": "size: 30 → 10; metal: S → V",
    }


def test_a_listing_tells_apart_the_variants_of_one_code():
    catalogue = family(HINGE)
    lines = b"".join(catalogue.export("demo", format="text").chunks()).decode().splitlines()
    assert lines == ["HG10-S\tindoors", "HG10-V\tindoors", "HG10-V\toutdoors", "HG30-V\toutdoors"]
    assert catalogue.count("demo") == 4
    assert list(catalogue.enumerate("demo", {"place": "outdoors"})) == ["HG10-V", "HG30-V"]


def test_it_narrows_the_choices_but_the_code_does_not_wait_for_it():
    catalogue = family(HINGE)
    assert catalogue.options("demo", {"place": "outdoors"}).options["metal"] == ["V"]
    assert catalogue.options("demo", {"size": 10, "metal": "V"}).code == "HG10-V"
    assert [field.in_code for field in catalogue.fields("demo")] == [True, True, False]


def test_other_codes_that_clash_are_still_found():
    rules = 'option a "A": 1, 11 option b "B": 1, 11 option c "C": x, y not in the code code "Z{a}{b}"'
    assert finding_codes(rules) == ["duplicate-code"]


def test_diff_counts_only_the_codes_that_a_new_hidden_option_costs():
    found = family(SHOWN).diff(family(HINGE)).families["demo"]
    assert (found.added, found.removed, found.declarations[0]) == (0, 1, "option place added")


def test_diff_names_the_variants_that_a_rule_loses():
    found = family(HINGE).diff(family(HINGE.replace("size is 30 forbid", "metal is V forbid"))).families["demo"]
    assert "metal V: place indoors no longer allowed" in [change.message for change in found.changes]


@pytest.mark.parametrize(
    ("more", "finding"),
    [
        ('fact life "Life" = if place is coast then 5 else 20', "not-in-code"),
        ('part cap "Cap": 1 when place is coast source "Made up"', "not-in-code"),
        ('input n "N": number check dry "Dry." source "Made up" when place is coast require n > 1', "not-in-code"),
        ('option depth "Depth": 1 to 400 m not in the code', "limit"),
        ('option depth "Depth": made to measure in m not in the code', "type"),
    ],
)
def test_what_a_code_would_not_settle_is_refused(more, finding):
    assert finding_codes(HINGE + more) == [finding]


def test_the_code_can_be_read_without_it():
    assert finding_codes(HINGE.replace('{metal}"', '{metal}{place}"')) == ["type"]
    assert finding_codes(HINGE.replace("stainless\n", "stainless only when place is coast\n")) == ["not-in-code"]
