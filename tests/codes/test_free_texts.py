"""A text that the customer writes, such as a tag or an engraving."""

import csv
import io

import pytest
from support import family, finding_codes, rules_broken

from configurator.catalogue import from_files
from configurator.errors import ConfiguratorError
from configurator.syntax.formatter import lay_out
from configurator.syntax.source import SourceText
from configurator.workbench.rule_help.highlighting import highlight, keywords

VALVE = """
    option size "Size": 10, 20
    option sealed "Sealed": no, yes
    option tag "Tag": free text of 0 to 8 characters from "A" to "Z", "0" to "9", "-"
    code "KV{size}[/T{tag}]" then "/EX" when sealed
    rule short "Size 10 has room for 4 characters." source "Made up" when size is 10 require length(tag) <= 4
    fact price "Price" = 10 EUR + length(tag) * 1 EUR
"""
RING = """
    option size "Size": 52, 54
    option words "Engraving": free text of 1 to 20 characters from "A" to "Z", "a" to "z", " .=+ßé"
    code "RING{size}/{words}"
"""


@pytest.mark.parametrize(
    ("rules", "typed", "code"),
    [
        (VALVE, "KV20", "KV20"),
        (VALVE, "KV20/T-5", "KV20/T-5"),
        (VALVE, "kv20 / t po–12 ex", "KV20/TPO-12/EX"),
        (VALVE, "KV20/TＡ\u200bB-EX", "KV20/TAB-EX"),
        (VALVE, '"KV20/T007"', "KV20/T007"),
        (RING, "ring52/McCoy  Straße é.", "RING52/McCoy  Straße é."),
    ],
)
def test_a_text_is_kept_as_it_is_written(rules, typed, code):
    assert finding_codes(rules) == []
    verdict = family(rules).validate(typed)
    assert (verdict.status, verdict.code) == ("valid", code)


@pytest.mark.parametrize(
    ("rules", "typed", "fault"),
    [
        (VALVE, "KV20/TABCDEFGHI", "“ABCDEFGHI” has 9 characters"),
        (VALVE, "KV20/TABCDEFG_I/EX", "“ABCDEFG_I” holds '_'"),
        (VALVE, "KV20/TACME®", "“ACME®” holds '®'"),
        (RING, "RING52/É", "“É” holds 'É'"),
        (RING, "RING52/A$B", "“A$B” holds '$'"),
    ],
)
def test_a_text_is_never_cut_or_changed_to_fit(rules, typed, fault):
    verdict = family(rules).validate(typed)
    assert (verdict.status, verdict.suggestions) == ("invalid", ())
    assert fault in verdict.reasons[0].message


@pytest.mark.parametrize("pattern", ["[/T{tag}]", "[/{tag}]", "[T{tag}]", "{tag}"])
def test_a_word_beside_the_code_is_not_its_text(pattern):
    verdict = family(VALVE.replace("[/T{tag}]", pattern)).validate("KV20 TODAY", suggest=False)
    assert (rules_broken(verdict), verdict.values.get("tag")) == (["leftover"], None)


def test_rules_and_facts_read_the_text_and_suggestions_keep_it():
    catalogue = family(VALVE)
    assert [catalogue.show(code).data["price"].value for code in ("KV20", "KV20/TABC")] == [10, 13]
    verdict = catalogue.validate("KV10/TABCDE")
    assert (rules_broken(verdict), verdict.suggestions) == (["short"], ("KV20/TABCDE",))


def test_a_text_counts_as_one_value_until_it_is_chosen():
    catalogue = family(VALVE)
    assert list(catalogue.enumerate("demo", {"size": 10, "sealed": "no"})) == ["KV10", "KV10/T<tag>"]
    assert list(catalogue.enumerate("demo", {"tag": "pump-1", "sealed": "no"})) == ["KV20/TPUMP-1"]
    assert list(catalogue.enumerate("demo", {"tag": "", "sealed": "no"})) == ["KV10", "KV20"]
    found = catalogue.options("demo", {"tag": "PUMP-1"})
    assert (found.status, found.code, list(found.ruled_out["size"])) == ("valid", "KV20/TPUMP-1", ["10"])
    with pytest.raises(ConfiguratorError, match="holds a space, but takes 0 to 8 characters from A to Z, 0 to 9"):
        catalogue.count("demo", {"tag": "A B"})


def test_a_form_gets_the_limits():
    limits = family(RING).fields("demo")[1].to_json()["text"]
    assert (limits["shortest"], limits["longest"], limits["characters"][-7:]) == (1, 20, "z .=+ßé")


def test_a_text_is_no_formula_in_a_spreadsheet():
    written = b"".join(family(RING).export("demo", {"size": 52, "words": "=A+B"}).chunks()).decode("utf-8-sig")
    assert list(csv.reader(io.StringIO(written)))[1] == ["RING52/=A+B", "demo", "52", "'=A+B"]


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("Please send RING52/Anna and call me", "on_request"),
        ("Please send RING52/Anna.", "on_request"),
        ('Please send "RING52/Anna Lena"', "valid"),
        ("RING52/Anna", "valid"),
    ],
)
def test_in_running_text_the_end_of_a_text_is_not_guessed(line, status):
    (row,) = family(RING).order_list(io.BytesIO(line.encode()), "mail.txt", find=True).rows()
    assert row.verdict.status == status


def test_a_text_that_may_run_into_what_follows_is_reported():
    rules = VALVE.replace("/EX", "-EX")
    assert finding_codes(rules) == ["codes-unproven"]
    assert rules_broken(family(rules).validate("KV20/TA-EX")) == ["ambiguous"]


def test_a_text_is_passed_to_a_part():
    catalogue = from_files(
        {
            "rules/valve.rules": f'language 1.1 family valve "Valve" {VALVE}'.encode(),
            "rules/skid.rules": b"""language 1.1 family skid "Skid" code "SKID/{name}"
                option name "Name": free text of 1 to 12 characters from "A" to "Z"
                part inlet "Inlet": 1 of valve with size = 20, tag = "{name}-1" source "Made up" """,
        }
    )
    lines = [catalogue.bom(code).bom[0] for code in ("SKID/NORTH", "SKID/NORTHWEST")]
    assert [(line.code, line.status) for line in lines] == [
        ("KV20/TNORTH-1", "valid"),
        ("KV20/TNORTHWEST-1", "invalid"),
    ]


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("0 to 8", "0 to 6", "KV20/TAAAAAAA was allowed, and is now invalid"),
        ('"-"', '"-."', "0 to 9 and “-” → 0 to 8 characters from A to Z, 0 to 9 and “-.”"),
        ("<= 4", "<= 3", "KV10/TAAAA was allowed, and is now invalid"),
        ("* 1 EUR", "* 2 EUR", "11.00 EUR → 12.00 EUR"),
    ],
)
def test_diff_sees_an_edit(old, new, said):
    differences = family(VALVE).diff(family(VALVE.replace(old, new))).families["demo"].differences
    assert any(said in each.message for each in differences)


@pytest.mark.parametrize(
    ("old", "new", "finding"),
    [
        ("0 to 8", "9 to 8", "min-above-max"),
        ("0 to 8", "0", "min-above-max"),
        ("0 to 8", "1 to 5000", "limit"),
        ("0 to 8", "1.5", "limit"),
        ('"A" to "Z"', '"A-Z"', "type"),
        ('"A" to "Z"', '"Z" to "A"', "type"),
        ('"-"', '"$"', "type"),
        ('"-"', '"-" default A', "type"),
        ('"-"', '"-" not in the code', "type"),
        ('"-"', '"-" accept "X" for tag A', "type"),
        ("length(tag) <=", "length(1 mm) <=", "type"),
        (" characters from", " from", "syntax"),
    ],
)
def test_a_wrong_declaration_is_refused(old, new, finding):
    assert finding_codes(VALVE.replace(old, new)) == [finding]


def test_the_new_words_stay_free_as_names():
    rules = """
        option text "Text": paid, free
        option free "Free": figure, zeros, character
        option length "Length": 1, 2 mm
        let zeros_ = length * 2
        code "A-{text}-{free}-{length}"
        rule one "No." source "Made up" forbid text is "free" and free is zeros and zeros_ > 2 mm
    """
    assert family(rules).count("demo") == 11


def test_the_workbench_lays_out_and_colours_the_declaration():
    text = 'option tag "Tag": free text of 4 characters from "A" to "Z", "-"\noption use "Use": a, b\n'
    assert lay_out(SourceText("a.rules", f"{text}not  in the code")) == f"{text}    not in the code\n"
    assert [text[start:end] for start, end, colour in highlight(text) if colour == "keyword"][1:3] == ["free", "text"]
    assert {"free", "text", "zeros"} <= set(keywords())


def test_a_condition_on_a_text_that_is_not_set_is_refused():
    tags = family('option tag "Tag": free text of 0 to 4 characters from "A" to "Z" code "T[/{tag}]"')
    assert (tags.count(where="tag is given"), tags.count("demo", {"tag": "AB"}, where='tag = "AB"')) == (1, 1)
    with pytest.raises(ConfiguratorError, match="reads the text of tag, which is not set"):
        tags.count(where='tag = "AB"')
