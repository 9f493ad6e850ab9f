"""A suggestion says what it loses, and never turns the customer's words round."""

import io

import pytest
from support import family, finding_codes

ES = "24/940.000.A/Ød20/Ød25"


def test_a_loss_of_torque_is_said_with_both_figures(shipped):
    verdict = shipped.validate("4/931.311/20/25")
    assert verdict.changes[0] == "size: 4 → 2; lower nominal torque: 350 Nm → 100 Nm"
    assert (verdict.suggestions[-1], "torque" in verdict.changes[-1]) == ("4/931.311/Ød30/Ød30", False)


def test_so_is_a_weaker_grip(shipped):
    verdict = shipped.validate("3/931.311/28/36")
    assert (
        "lower transmittable torque: 200 Nm → 140 Nm"
        in verdict.changes[verdict.suggestions.index("3/931.333/Ød28/Ød36")]
    )


def test_the_stronger_element_comes_first(shipped):
    suggestions = shipped.validate("38/940.711.A/30/30/ATEX").suggestions
    assert sorted(shipped.show(code).data["nominal_torque"].value for code in suggestions) == [325, 405, 560]


def test_a_repair_says_what_it_loses_and_warns_of_what_is_never_changed(shipped):
    smaller = shipped.repair("roba-dx", {"size": 4, "bore1": 20})
    assert ("350 Nm → 100 Nm" in smaller.message, smaller.warning) == (True, "")
    assert "ATEX design: yes" in shipped.repair("roba-es", {"atex": "yes", "hub1": 3}, keep="hub1").warning


def test_a_figure_may_be_kept_low():
    rules = 'option n "N": 1 to 3\nfact weight "Weight" = n * 1 kg\nrule r "No." source "-" never offer n = 2\n'
    verdict = family(rules + "keep at most weight").validate("n=2")
    assert verdict.changes == ("N: 2 → 1", "N: 2 → 3; higher weight: 2 kg → 3 kg")
    assert [finding_codes(f"{rules}keep at least {name}") for name in ("n", "wieght")] == [["type"], ["unknown-name"]]


@pytest.mark.parametrize(
    ("words", "suffix"),
    [
        ("without keyway", ""),
        ("ohne ATEX", ""),
        ("non-ATEX", ""),
        ("nicht explosionsgeschützt", ""),
        ("with keyway, no ATEX", "/keyway"),
        ("mit Passfedernut", "/keyway"),
        ("Ex II 2G", "/ATEX"),
        ("explosionsgeschützt", "/ATEX"),
        ("/ATEX urgent", "/ATEX"),
        ("II2G", "/ATEX"),
        ("Zone 21", None),
        ("ohne Nut und ATEX", None),
        ("not without ATEX", None),
        ("ATEX=0", None),
        ("keyway n/a", None),
        ("utan ATEX", None),
        ("ATEX: nein", None),
        ("/keyway not needed", None),
    ],
)
def test_the_customers_words_are_kept_or_nothing_is_suggested(shipped, words, suffix):
    verdict = shipped.validate(f"{ES} {words}".replace(" /", "/"))
    assert (verdict.status, verdict.suggestions) == ("invalid", () if suffix is None else (ES + suffix,))


@pytest.mark.parametrize("words", ["fire door", "firedoors", "防火型"])
def test_a_rule_file_says_how_a_suffix_is_mentioned(words):
    doors = family(
        'option n "N": 1, 2\noption safe "Safe": no, yes mentioned as "fire door", "防火"\n'
        'code "DOOR-{n}" then "/T30" when safe'
    )
    assert doors.validate(f"DOOR-1 {words}").suggestions[0] == "DOOR-1/T30"


def test_a_family_without_such_a_design_offers_nothing(shipped):
    assert shipped.validate("2/931.311/20/25 Ex II 2G").suggestions == ()
    assert shipped.validate(f"{ES} Ex II 2G").changes[0].startswith("ATEX design: yes")


def test_the_same_words_count_in_a_list(shipped):
    rows = shipped.order_list(io.BytesIO(f"Code;Text\n{ES};Ex II 2G\n{ES};ex works\n".encode()), "a.csv").rows()
    assert [row.verdict.status for row in rows if row.verdict] == ["on_request", "valid"]
