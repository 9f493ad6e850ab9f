"""What can still be chosen, and why not the rest."""

import json

import pytest
from support import family

from configurator import ConfiguratorError


def rules(why):
    return [reason.rule for reason in why.rules]


def test_open_values_and_the_reason_for_the_others(shipped):
    found = shipped.options("roba-dx", {"size": 2, "type": "311", "bore1": "20 mm"})
    assert (found.count, found.options["bore2"]) == (11, [str(bore) for bore in range(15, 26)])
    why = found.ruled_out["bore2"]["26"]
    assert (why.choices, rules(why)) == ({"size": "2", "type": "311"}, ["bore-range"])
    assert "15 mm to 25 mm, not 26 mm" in why.message
    assert ("".join(part.text for part in found.parts), found.code) == ("2/931.311/Ød20/Ød…", None)


def test_values_on_request_stand_apart(shipped):
    found = shipped.options("smartflex", {"size": 1})
    assert found.on_request == {"type": ["443"], "bore1": ["17", "21", "23"], "bore2": ["17", "21", "23"]}


def test_contradictory_choices_get_the_smallest_conflict_and_what_to_give_up(shipped):
    found = shipped.options("roba-dx", {"bore2": 30, "size": 2, "type": 343})
    assert (found.count, found.conflict.choices, rules(found.conflict)) == (
        0,
        {"size": "2", "type": "343"},
        ["tapered-hub-size"],
    )
    assert (found.repair.give_up, found.repair.choices["size"]) == (("size",), "3")


def test_a_size_in_between_is_only_on_request(shipped):
    found = shipped.options("roba-dx", {"size": 2, "type": 311, "bore1": "19,05", "bore2": 25})
    assert (found.count, found.count_with_on_request, found.code) == (0, 1, "2/931.311/Ød19.05/Ød25")


def test_a_reason_fits_the_choices_made(shipped):
    found = shipped.options("roba-es", {"size": 24, "hub1": "clamping", "hub2": "shrink_disk", "atex": True})
    assert "not steel with aluminium" in found.ruled_out["design"]["P"].message


def test_a_repair_keeps_what_is_asked_for(shipped):
    repair = shipped.repair("roba-dx", {"size": 2, "type": 311, "bore1": 20, "bore2": 30}, keep="bore2")
    assert repair.choices == {"size": "2", "type": "333", "bore1": "20", "bore2": "30"}
    assert shipped.repair("roba-dx", {"atex": "yes"}, keep="atex") is None


def test_on_request_variants_have_a_placeholder(shipped):
    choices = {"size": 16, "middle": 3, "bore1": 20, "bore2": 20, "atex": "no"}
    assert list(shipped.enumerate("roba-ds", choices)) == []
    codes = shipped.enumerate("roba-ds", choices | {"sleeve_length": "1.2 m"}, include_on_request=True)
    assert list(codes) == ["16/951.003/Ød20/Ød20/Hs1200/ns<sleeve_speed>"]


def test_a_choice_counts_in_every_family_that_has_it(shipped):
    assert {name: count for name, count in shipped.counts(None, {"size": 160}).items() if count} == {
        "roba-ds": 3 * (41**2 + 36**2)
    }


@pytest.mark.parametrize(
    ("family", "choices", "said"),
    [
        ("roba-dz", {}, "Did you mean roba-d"),
        ("roba-dx", {"sise": 2}, "Did you mean size"),
        (None, {"sise": 2}, "Did you mean size"),
        ("roba-dx", {"type": 312}, "Did you mean 311"),
        ("roba-dx", {"bore1": 99}, "The nearest is 55"),
        ("roba-dx", {"bore1": "20 Nm"}, "Nm is not a unit for that"),
        ("roba-dx", {"bore1": ""}, "nothing was given"),
        ("roba-ds", {"sleeve_length": "1.800"}, "could mean 1800 mm or 1.8 mm"),
    ],
)
def test_a_misspelt_choice_is_an_error(shipped, family, choices, said):
    with pytest.raises(ConfiguratorError, match=said):
        shipped.count(family, choices)


def test_the_family_with_a_near_match_answers_for_a_misspelt_condition(shipped):
    with pytest.raises(ConfiguratorError, match=r"roba-es has nothing called desigm\. Did you mean design"):
        shipped.count(where="desigm is A")


def test_a_condition_knows_the_names_that_a_rule_does(shipped):
    assert shipped.count("roba-dx", where="bore1 < pi * 3 mm") == shipped.count("roba-dx", {"bore1": 9})


def test_a_number_with_two_readings_after_a_typeset_minus_is_a_question(shipped):
    with pytest.raises(ConfiguratorError, match=r"could mean -1200 °C or -1\.2 °C"):
        shipped.show("2/931.311/20/25", {"temperature": "−1.200"})


def test_a_fact_never_takes_the_column_of_something_else():
    demo = family('option size_unit "U": x\ncode "P-{size_unit}"\nfact code "C" = "8483"\nfact size "S" = 2 mm')
    (line,) = b"".join(demo.export(format="jsonl", facts=["code", "size"]).chunks()).splitlines()
    assert json.loads(line) == {
        "code": "P-x",
        "family": "demo",
        "size_unit": "x",
        "fact_code": "8483",
        "fact_size": 2,
        "fact_size_unit": "mm",
    }
