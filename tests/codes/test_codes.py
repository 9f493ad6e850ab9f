"""Codes as people type them, and what to order instead."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import family, files_of, rules_broken, slow_after

from configurator.compiler.roots import Root
from configurator.library import Library

DX = "2/931.311/Ød20/Ød25"
SLEEVE = "24/943.000.A/Ød20/Ød25/Hs1200/ns1500/keyway/ATEX"
SPELLINGS = {
    DX: [
        *(
            DX.replace("Ød", sign)
            for sign in ("", "Ø", "ø ", "⌀", "∅ ", "Φ", "d", "D ", "d1 ", "Ød₂", "d_1 ", "Ød1=", "dia. ", "Ã˜d")
        ),
        *(DX.replace("/", slash) for slash in (" / ", "\xa0/\u2009", "／", "∕", "/\u200b", "\t/")),
        *(
            DX.replace("20", bore)
            for bore in (
                "20,0",
                "20.00",
                "020",
                "２０",
                "20mm",
                "20 MM",
                "20 h7",
                "20(H7)",
                "20ᴴ⁷",
                "20^{H7}",
                "20 mm H7",
                "20 H7 mm",
                "2\xad0",
            )
        ),
        *(f"{name}{DX}" for name in ("ROBA®-DX ", "mayr roba dx ", "Mayr® ROBA–DX: ", "Size ", "\ufeff ")),
        "2/931,311/Hub 1 – ø 20/Hub 2 — ø 25",
        f'"{DX}"',
        f"{DX}\r\n",
    ],
    "160/950.110/Ød110/Ød100": ["160/950.110/d110/d100", "160/950.110/Ød1 110/Ød2 100"],
    "2/932.343/Ød20/Ød16": ["2 / 932.343 / Ød 20 / Ød, 16", "smartflex® 2/932.343/20/Ød₁ 16"],
    "19-37.5/940.011.P/Ød14/Ød16": ["19–37,5/940.011.p/14 H6/16", "19 - 37.5 / 940.011.P / 14 / 16"],
    SLEEVE: ["24/943.000.a/20/25/atex/keyway/ns1500/hs1200", "24/943.000.A/20/25/1200 mm/1500 min⁻¹ keyway, ATEX"],
    "24/940.000.A/Ød20/Ød25/ATEX": ["24/940.000.a/20/25/atex", "24/940.000.a/20 F7/25 F7 Atex"],
    "GSP 30 MF 20": ["gsp30mf20", "GSP-30-MF-20", "SERVOPLUS® GSP 30 MF Ø20 F7"],
    "GSP 30 M + GSP 30 S + GSP 30 MF 24": ["gsp30m+gsp30s+gsp30mf24"],
    "2/931.311/Ød19.05G6/Ød25": ["2/931.311/19,050 g6/25"],
    "2/931.311/Ød120/Ød25": ["2/931.311/d120/d25"],
    "2/931.311/Ød1.5/Ød2": ["2/931.311/Ød1,5/Ød2"],
}


@pytest.mark.parametrize(("code", "typed"), [(code, typed) for code, each in SPELLINGS.items() for typed in each])
def test_a_spelling_gives_the_verdict_of_its_canonical_code(shipped, code, typed):
    verdict, canonical = shipped.validate(typed), shipped.validate(code)
    assert (verdict.code, verdict.status, verdict.values, verdict.reasons) == (
        code,
        canonical.status,
        canonical.values,
        canonical.reasons,
    )


@pytest.mark.parametrize(
    "typed",
    [
        *(
            DX + rest
            for rest in (
                "/Ød30",
                " please",
                "/",
                '"',
                " in",
                " inch",
                " cm",
                "½",
                " 1/2",
                "²",
                " H7 H7",
                "/keyway",
                " x 2",
                f" {DX}",
            )
        ),
        *(name + DX for name in ("smartflex ", "ROBA-DS ", "ROBA-ES ", "3x ", "not ", "-", "=")),
        '24/940.022.A/7/8"',
        "2/931.311/Ød-20/Ød25",
        "2/931.311/Ød2 0/Ød25",
        "2/931.311/Ød2⁰/Ød25",
        "2/931.311/Ød٢٠/Ød25",
        "16/951.001/Hub 2 – ø 20/Hub 1 – ø 25",
        "24/940.000.A/Ød20/Ød25/ATEX/ATEX",
        "24/940.000.A/Ød20/Ød25/no ATEX",
        "GSP 30 MF 20 + GSP 38 S + GSP 30 MF 24",
    ],
)
def test_nothing_is_dropped_to_make_a_code_fit(shipped, typed):
    assert shipped.validate(typed).status == "invalid"


@pytest.mark.parametrize("typed", ["hexagon screw M8", "", "  ", "12/94", "2026-12-20", "931", "1/2/3/4"])
def test_other_text_is_unknown(shipped, typed):
    verdict = shipped.validate(typed)
    assert (verdict.status, verdict.family, verdict.code) == ("unknown", None, None)


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("2/931.311/Ød20", "lacks bore 2"),
        ("931.311/20/25", "lacks the size"),
        ("24/940.000/20/25", "lacks the design"),
        ("24/940.000.A/20/ATEX", "lacks bore 2"),
        ("GSP 30 MF 20 + GSP 30 S", "lacks hub 2"),
        ("40/951.003/30/40/Hs1800", "lacks the operating speed"),
        ("2/931.311/Ød?/Ød25", "“?/Ød25” at character 13: bore 1 should come here"),
        ("ROBA®-DX ２/931.311/20/25/30", "“/30” at character 25"),
        ("40/951.003/30/40/Hs1.800/ns900", "1.800 could mean 1800 or 1.8"),
        ("180/951.001/50/50", "Size 180 is not in this catalogue"),
        ("2/931.311/" + "9" * 5000, "limit of 4000 characters"),
    ],
)
def test_the_reason_says_what_and_where(shipped, typed, said):
    assert said in shipped.validate(typed).reasons[0].message


@pytest.mark.parametrize(
    ("typed", "first"),
    [
        ("2/931.311/Ød20/Ød26", ["2/931.333/Ød20/Ød26", "2/931.311/Ød20/Ød25"]),
        ("2/931.311/Ød19.05/Ød25", ["2/931.311/Ød19/Ød25", "2/931.311/Ød20/Ød25"]),
        ("2/931.311/Ød20G6/Ød25", [DX]),
        ("3/931.343/Ød30/Ød16", ["3/931.343/Ød16/Ød30"]),
        ("2/932.343/Ød16/Ød20", ["2/932.343/Ød20/Ød16"]),
        ("24/940.010.A/Ød20/Ød25", ["24/940.001.A/Ød25/Ød20"]),
        ("24/940.000.A/Ød20/Ød30/ATEX", ["28/940.000.A/Ød20/Ød30/ATEX"]),
        *((f"2/{number}/20/25", [DX]) for number in ("913.311", "932.311", "931.131", "931.31", "931311", "9311.311")),
        ("24/94O.OOO.A/20/25", ["24/940.000.A/Ød20/Ød25"]),
        ("2 931.311 20 25", [DX]),
    ],
)
def test_the_nearest_codes_come_first(shipped, typed, first):
    verdict = shipped.validate(typed)
    assert list(verdict.suggestions[: len(first)]) == first
    assert len(verdict.changes) == len(verdict.suggestions) <= 3
    assert all(verdict.changes)


@pytest.mark.parametrize(
    "typed",
    [
        f"{DX}/ATEX",
        "16/951.001/25/25/ATEX",
        "24/940.033.A/20/25/ATEX",
        "24/940.000.A/20/25/for ATEX zone 1",
        f"ATEX {DX}",
    ],
)
def test_atex_is_never_dropped(shipped, typed):
    assert all(code.endswith("/ATEX") for code in shipped.validate(typed).suggestions)


def test_inches_are_not_offered_as_millimetres(shipped):
    assert shipped.validate('2/931.311/20/25"').suggestions == ()


PIECES = [
    "2",
    "24",
    "/",
    "931.311",
    "940.000.A",
    "951.003",
    "Ød",
    "20",
    "25",
    ",",
    ".",
    " ",
    "H7",
    "GSP",
    "30",
    "MF",
    "+",
    "S",
    "ATEX",
    "Hs",
    "-",
    "₁",
    "Hub 1",
    "\ud800",
    "ß",
    "İ",
]


@pytest.mark.parametrize("examples", slow_after(1, [80, 600]))
def test_no_text_crashes_the_reader_and_every_suggestion_is_valid(shipped, examples):
    @settings(max_examples=examples)
    @given(
        st.sampled_from(["", *SPELLINGS]),
        st.integers(0, 45),
        st.integers(0, 3),
        st.lists(st.sampled_from(PIECES) | st.text(max_size=3), max_size=8).map("".join),
    )
    def check(code, at, cut, inserted):
        verdict = shipped.validate(code[:at] + inserted + code[at + cut :])
        assert bool(verdict.reasons) == (verdict.status != "valid")
        assert all(shipped.validate(each).status == "valid" for each in verdict.suggestions)
        if verdict.status in ("valid", "on_request"):
            again = shipped.validate(verdict.code)
            assert (again.status, again.values) == (verdict.status, verdict.values)

    check()


@pytest.mark.parametrize("examples", slow_after(1, [15, 150]))
def test_long_repeats_do_not_make_the_reader_crawl(shipped, examples):
    @settings(max_examples=examples)
    @given(
        st.sampled_from(["", "2/931.311/", "24/940.000.A/20/25", "GSP 30 "]),
        st.lists(st.sampled_from([*PIECES, "mayr ", "(", "^"]), min_size=1, max_size=3),
    )
    def check(start, pieces):
        # A pattern that backtracks would not come back from these at all.
        assert shipped.validate((start + "".join(pieces) * 4000)[:3999] + "§").status in ("invalid", "unknown")

    check()


def test_values_stay_as_written():
    demo = family('option a "A": 931.310, 010, NO, "14-32", -1\ncode "X/{a}"')
    assert list(demo.enumerate()) == ["X/931.310", "X/010", "X/NO", "X/14-32", "X/-1"]
    assert rules_broken(demo.validate("X/10")) == ["a-value"]
    assert demo.validate("x / no").code == "X/NO"


def test_a_family_without_a_code_prints_and_reads_pairs():
    demo = family('option a "A": x, y\noption b "B": -1 to 1\nonly when a is y')
    assert list(demo.enumerate()) == ["a=x", "a=y b=-1", "a=y b=0", "a=y b=1"]
    assert demo.validate("A = y  B = -1").values == {"a": "y", "b": "-1"}
    assert rules_broken(demo.validate("a=y")) == ["b-missing"]


def test_a_suffix_that_applies_only_sometimes():
    demo = family('option a "A": x, y\noption f "F": no, yes\nonly when a is y\ncode "TYPE-{a}" then "-F" when f')
    assert {code: demo.validate(code).status for code in demo.enumerate()} == dict.fromkeys(
        ["TYPE-x", "TYPE-y", "TYPE-y-F"], "valid"
    )
    assert rules_broken(demo.validate("TYPE-x-F")) == ["f-not-wanted"]


@pytest.mark.parametrize("suggest", [True, False])
def test_a_flag_whose_option_has_no_yes_is_refused(suggest):
    demo = family('option a "A": x\noption f "Feet": no\ncode "TYPE-{a}" then "-F" when f')
    verdict = demo.validate("TYPE-x-F", suggest=suggest)
    assert (verdict.status, verdict.reasons[0].message) == (
        "invalid",
        "Feet yes is not in this catalogue, which holds no.",
    )


def test_a_flag_that_stands_twice_in_the_code_has_one_value():
    demo = family('option a "A": x\noption f "F": no, yes\ncode "TYPE-{a}" then "-F" when f then "-G" when f')
    assert [demo.validate(code).values["f"] for code in ("TYPE-x", "TYPE-x-F-G")] == ["no", "yes"]


def test_suffixes_of_specials_keep_the_fast_reader():
    rules = 'option n "N": 1, 2 option a "A": special X option b "B": special Y code "P{n}" then "/{a}" then "/{b}"'
    assert Library(Root.open(files_of(rules))).runtime("demo").canonical_verdict("P1").status == "valid"
