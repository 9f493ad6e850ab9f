"""A suggestion says what it loses, and never turns the customer's words round."""

import io

import pytest
from support import family, finding_codes

from configurator.web.uploads import summarise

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
        ("Zone 22", "/ATEX"),
        ("ATEX: nein", ""),
        ("keyway n/a", ""),
        ("/keyway not needed", ""),
        ("keyway: no ATEX: yes", "/ATEX"),
        ("ATEX=no; Nut=ja", "/keyway"),
        ("keyway no ATEX yes", "/ATEX"),
        ("nein: Nut ja: ATEX", "/ATEX"),
        ("/keyway no ATEX", "/keyway"),
        ("avec clavette, pas d'ATEX", "/keyway"),
        ("ATEX 4 pcs, delivery 12.03.2027", "/ATEX"),
        ("keyway no ATEX", None),
        ("/keyway/ATEX: no", None),
        ("/keyway not required / Ex required", None),
        ("keyway: -", None),
        ("ATEX?", None),
        ("ATEX, no", None),
        ("ATEX: yes ATEX: no", None),
        ("keyway by us", None),
        ("passfederlos", None),
        ("not Zone 1", None),
        ("Zone 0", None),
        ("/ATEX II 1G", None),
        ("z rowkiem wpustowym", None),
        ("project Nord, gewuchtet", None),
        ("/ATX", None),
        ("/A", None),
        ("ohne Nut und ATEX", None),
        ("not without ATEX", None),
        ("ATEX=0", None),
        ("utan ATEX", None),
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


# Figures that a wrong code has only in part

LINKS = """
    for each side in 1, 2
        option pin "Pin {side}": 1 to 4 mm dear to change
        let grip = if pin <= size * 1 mm + 1 mm then pin * 40 N/mm / size else nothing
        rule fits "Too thick." source "-" require grip is known
    end
    option size "Size": 1, 2
    code "L{size}-{pin1}-{pin2}"
"""


@pytest.mark.parametrize(
    ("figure", "said"),
    [
        ("min(grip1, grip2)", "; lower load at side 1: 40 N → 20 N"),
        ("if size > 2 then nothing else min(90 N, grip2, grip1)", "; lower load at side 1: 40 N → 20 N"),
        ("grip1 + grip2", "; lower load at side 1: 40 N → 20 N"),
        ("min(15 N, grip1, grip2)", ""),
    ],
)
def test_the_sound_side_is_compared_by_itself(figure, said):
    verdict = family(f'{LINKS} fact load "Load" in N = {figure} keep at least load').validate("L1-1-3")
    assert (verdict.suggestions[0], verdict.changes[0]) == ("L2-1-3", f"size: 1 → 2{said}")


def test_a_weaker_hub_does_not_come_first(shipped):
    assert shipped.validate("48/940.000.F/45/56").suggestions[0] == "48/940.001.F/Ød45/Ød56"


def test_a_lower_speed_limit_is_said_but_not_avoided(shipped):
    assert shipped.validate("2/932.333/20/40").changes[0] == "size: 2 → 3; lower maximum speed: 6000 rpm → 4000 rpm"


# Rules about what an order says

SAFES = """
    option wall "Wall": A, B
    option safe "Safe": no, yes mentioned as "T3", "T30", "T60", "T90"
    code "DOOR-{wall}" then "/F" when safe
    rule long "None lasts 90 minutes." source "-" if the order says "T90", "T3" forbid safe
    rule thin "Wall A needs a lining." source "-" if the order says "T60" on request when wall is A
"""


def test_a_word_may_call_up_a_rule():
    doors = family(SAFES)
    assert (doors.count("demo"), doors.validate("DOOR-A/F").status) == (4, "valid")
    refused = doors.validate("DOOR-A/F T90")
    assert (refused.suggestions, refused.reasons[-1].rule) == ((), "long")
    assert doors.validate("DOOR-A T60").changes[0] == "safe: yes; wall A needs a lining"
    assert [doors.validate(typed).changes[0] for typed in ("DOOR-B T60", "DOOR-A T30")] == ["safe: yes"] * 2


def test_such_a_word_must_mention_an_option():
    assert finding_codes(SAFES.replace('says "T60"', 'says "T120"')) == ["unknown-name"]


def test_diff_sees_such_a_rule():
    edits = [('says "T60"', 'says "T30"'), ("wall is A", "wall is B"), ("a lining", "a frame")]
    assert all(family(SAFES).diff(family(SAFES.replace(*edit))).changed for edit in edits)


def test_a_refused_keyway_does_not_come_back_in_a_key_hub(shipped):
    suggestions = shipped.validate("24/940.000.A/20/34 keyway: no").suggestions
    assert {shipped.validate(code).values["hub2"] for code in suggestions} == {"0"}


def test_nothing_is_suggested_with_a_reason(shipped):
    assert [reason.rule for reason in shipped.validate(f"{ES} equilibrado").reasons] == ["leftover", "unclear-wish"]
    assert [reason.rule for reason in shipped.validate(f"{ES} Zone 20").reasons] == ["leftover", "atex-category-1"]


# Pieces and numbers that are written otherwise

PUMPS = """
    option flow "Flow": 200 to 3000 l dear to change
    option quiet "Quiet": no, yes
    option seal "Seal": "" as plain "Plain", V1, V2
    option paint "Paint": "" as bare "Bare", P4, P5
    option extras "Extras": any of G7, H8
    code "PUMP{flow}[-[Q9 when quiet][{seal}][{paint}]]X{extras}"
"""


@pytest.mark.parametrize(
    ("typed", "first"),
    [
        ("PUMP300X-H8-G7", "PUMP300XG7H8"),
        ("PUMP300X G7: no, H8: yes", "PUMP300XH8"),
        ("PUMP300-V1Q9X", "PUMP300-Q9V1X"),
        ("PUMP300-P4V2X", "PUMP300-V2P4X"),
        ("PUMP2,500X", "PUMP2500X"),
        ("PPUMP300X", "PUMP300X"),
        ("PUMP300X/G7/X9", None),
        ("PUMP300-V1X/V2", None),
    ],
)
def test_what_was_typed_is_kept_wherever_it_stands(typed, first):
    verdict = family(PUMPS).validate(typed)
    assert (verdict.status, next(iter(verdict.suggestions), None)) == ("invalid", first)


def test_a_number_in_another_unit_is_the_start_of_the_search():
    rails = family('option n "N": 100 to 900 mm step 10 mm code "RAIL-{n}-B"')
    assert rails.validate("RAIL-20inch-B").suggestions[0] == "RAIL-510-B"


def test_a_spelling_from_a_table_is_nearest_by_its_value():
    table = "t:\n  source: made up\n  columns: [u in V, code]\n  rows: [[1.29, 1V29], [1.8, 1V80], [2, 2V00]]\n"
    rules = 'table t from "t.yaml" option u "U": values of t.u written as t[u] code "REG{u}A"'
    regulators = family(rules, {"t.yaml": table})
    assert [regulators.validate(f"REG{u}A").suggestions[0] for u in ("1V82", "1V99")] == ["REG1V80A", "REG2V00A"]


# Lists and mails

WRONG = "24/940.000.A/20/34"


@pytest.mark.parametrize(
    ("heading", "code", "cell", "status", "suggests"),
    [
        ("Remark", WRONG, "urgent", "invalid", True),
        ("Remark", WRONG, "med kilspår", "invalid", False),
        ("Description", WRONG, "Coupling for the mixer", "invalid", True),
        ("Description", WRONG, "Coupling, ATEX", "invalid", False),
        ("Description", f"{ES}/ATEX", "Coupling, Zone 2", "valid", False),
        ("Description", f"{ES}/ATEX", "Coupling, Zone 20", "on_request", False),
        ("Description", f"{ES}/ATEX", "Coupling, ATEX: no", "on_request", False),
        ("Description", f"{ES}/keyway", "Coupling without keyway", "on_request", False),
        ("Remark", ES, "keyway: no", "valid", False),
        ("Ex-Zone", ES, "0", "on_request", False),
    ],
)
def test_no_row_is_answered_against_its_remark(shipped, heading, code, cell, status, suggests):
    orders = shipped.order_list(io.BytesIO(f"Code;Qty;{heading}\n{code};1;{cell}\n".encode()), "a.csv")
    (verdict,) = [row.verdict for row in orders.rows() if row.verdict]
    (on_the_page,) = summarise(shipped, orders.rows(suggest=False))["results"]
    assert (verdict.status, bool(verdict.suggestions)) == (status, suggests)
    assert on_the_page["suggestions"] == list(verdict.suggestions)


def test_a_mail_is_answered_like_a_single_code(shipped):
    mail = f"2x {ES} Nut: nein ATEX: ja\n3x {WRONG} antideflagrante\n{ES}/keyway: 4 pcs\n"
    rows = shipped.order_list(io.BytesIO(mail.encode()), "a.txt", find=True).rows()
    answers = [(row.verdict.status, row.verdict.suggestions) for row in rows if row.verdict]
    assert answers == [("invalid", (f"{ES}/ATEX",)), ("invalid", ()), ("valid", ())]
