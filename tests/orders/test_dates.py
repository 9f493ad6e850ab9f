"""Families, values, rules and rows that hold from or until a day, and what succeeds them."""

import datetime
import io
import json
import random
from datetime import date

import openpyxl
import pytest
from fastapi.testclient import TestClient
from support import EXAMPLES, family, files_of, finding_codes, run, write

import configurator
from configurator.catalogue import check_files, from_files
from configurator.files.roots import read_root
from configurator.model import days
from configurator.web.server import Settings, create_app

RULES = """
    table loads from "t.yaml"
    option size "Size": values of loads.size
    option width "Width": 1 to 3 mm
        offer 3 mm until 2027-03-31 replaced by 2 mm
    option finish "Finish": raw, oiled, waxed
        offer raw until 2027-01-31 replaced by oiled
        offer oiled until 2027-02-28 replaced by waxed
        offer oiled from 2028-01-01
    option extras "Extras": any of A, B separated by "+"
        offer B from 2027-01-01
    code "D-{size}-{width}-{finish}[-{extras}]"
    rule narrow "Size S is narrow." source "Sample" from 2027-06-01 when size is S require width < 2 mm
    fact load "Load" = loads[size]
"""
TABLE = """
    loads:
      columns: [size, load in kg, from (date), until (date)]
      rows:
        - [S, 10, -, 2026-12-31]
        - [S, 12, 2027-01-01, 9999-12-31]
        - [M, 20, 1.5.2027, 2027-10-31]
"""


@pytest.fixture(scope="module")
def dated():
    return family(RULES, {"t.yaml": TABLE})


@pytest.fixture
def clock(monkeypatch):
    """Sets the machine's day."""

    def set_to(text):
        class Fixed(date):
            @classmethod
            def today(cls):
                return date.fromisoformat(text)

        monkeypatch.setattr(days, "date", Fixed)

    return set_to


def is_made(size, width, finish, has_b, day):
    """The rules above, written out."""
    sizes = size == "S" or "2027-05-01" <= day <= "2027-10-31"
    finishes = {"raw": day <= "2027-01-31", "oiled": not "2027-02-28" < day < "2028-01-01", "waxed": True}
    is_narrow_enough = size != "S" or width < 2 or day < "2027-06-01"
    return (
        sizes
        and finishes[finish]
        and is_narrow_enough
        and (width < 3 or day <= "2027-03-31")
        and (not has_b or day >= "2027-01-01")
    )


@pytest.mark.slow
def test_every_day_has_its_own_range(dated):
    edges = [date(2027, month, 1) for month in (1, 2, 3, 4, 5, 6, 11)] + [date(2028, 1, 1)]
    asked = [str(edge - datetime.timedelta(back)) for edge in edges for back in (0, 1)] + ["0001-01-01", "9999-12-31"]
    random.Random(1).shuffle(asked)
    for day in asked:
        codes = {
            f"D-{size}-{width}-{finish}{extras}": is_made(size, width, finish, "B" in extras, day)
            for size in "SM"
            for width in (1, 2, 3)
            for finish in ("raw", "oiled", "waxed")
            for extras in ("", "-A", "-B", "-A+B")
        }
        catalogue = dated.on(day)
        assert set(catalogue.enumerate()) == {code for code, made in codes.items() if made}, day
        assert {code: catalogue.validate(code, suggest=False).status == "valid" for code in codes} == codes, day
        assert catalogue.show("D-S-1-waxed").data["load"].value == (10 if day < "2027" else 12)
    assert finding_codes(RULES, {"t.yaml": TABLE}) == []


@pytest.mark.parametrize(
    ("code", "day", "said"),
    [
        ("D-S-1-raw", "2027-02-01", "Finish: raw was made only until 2027-01-31."),
        ("D-S-1-oiled", "2027-03-01", "Finish: oiled is made only from 2028-01-01."),
        ("D-S-1-waxed-B", "2026-12-31", "Extras: B is made only from 2027-01-01."),
        ("D-M-1-waxed", "2027-01-01", "Size: M is made only from 2027-05-01."),
        ("d-m-1-waxed", "2030-01-01", "Size: M was made only until 2027-10-31."),
        ("D-S-2-waxed", "2027-06-01", "This could be ordered until 2027-05-31."),
    ],
)
@pytest.mark.parametrize("suggest", [True, False])
def test_a_code_that_is_not_made_says_since_or_until_when(dated, code, day, said, suggest):
    for _ in range(2):
        messages = [reason.message for reason in dated.on(day).validate(code, suggest=suggest).reasons]
        assert messages.count(said) == 1


@pytest.mark.parametrize(
    ("code", "day", "successor", "change"),
    [
        ("D-S-1-raw", "2027-02-01", "D-S-1-oiled", "successor: finish: raw → oiled"),
        ("D-S-3-raw", "2027-04-01", "D-S-2-waxed", "successor: width: 3 mm → 2 mm; finish: raw → waxed"),
        ("D-S-1-raw", "2028-01-01", "D-S-1-oiled", "successor: finish: raw → oiled"),
        ("D-S-3-waxed", "2028-01-01", "D-S-1-waxed", "nearest to its successor: width: 3 mm → 1 mm"),
    ],
)
def test_the_successor_comes_first(dated, code, day, successor, change):
    verdict = dated.on(day).validate(code)
    assert (verdict.suggestions[0], verdict.changes[0]) == (successor, change)


def test_a_family_with_an_older_code_names_its_successor_and_has_no_variants():
    examples = configurator.load(EXAMPLES)
    before, after = examples.on("2025-12-31"), examples.on(date(2026, 1, 1))
    verdict = after.validate("pl/30/3")
    assert [reason.message for reason in verdict.reasons] == ["Pendant PL (made up) was made only until 2025-12-31."]
    assert verdict.suggestions == ("LAMP-3x300W-1.5",)
    assert after.validate("PL/40/3").changes[0].startswith("nearest to its successor")
    assert (before.count("pendant"), after.count("pendant"), after.options("pendant").status) == (6, 0, "invalid")
    assert [(each.count, each.example) for each in after.families() if each.id == "pendant"] == [(0, None)]


def test_check_finds_a_part_that_ends_before_its_whole():
    files = {name: data for name, data in read_root(EXAMPLES).items() if "lamp" in name}
    shade = files["rules/lamp-shade.rules"].replace(b"brass until 2027-03-31", b"brass until 2027-02-28")
    (finding,) = check_files(files | {"rules/lamp-shade.rules": shade})
    assert finding.code == "part-not-orderable"
    assert finding.message.endswith("This is so from 2027-03-01 until 2027-03-31.")


def test_a_part_that_is_broken_for_a_time_is_reported_once():
    files = {name: data for name, data in read_root(EXAMPLES).items() if "lamp" in name}
    overlapping = files["catalog/lamp.yaml"].replace(b"2026-12-31", b"2027-01-15")
    assert [each.code for each in check_files(files | {"catalog/lamp.yaml": overlapping})] == ["duplicate-row"]


def test_a_mistake_that_waits_for_its_day_stops_everything_now():
    with pytest.raises(configurator.BrokenRulesError, match="from 2999-01-01"):
        family(RULES, {"t.yaml": TABLE + "        - [S, 14, 2999-01-01, -]\n"})


def test_diff_sees_an_edit_that_changes_nothing_today(dated, clock):
    clock("2026-06-01")
    found = dated.diff(family(RULES, {"t.yaml": TABLE.replace("[M, 20", "[M, 25")}))
    assert (found.changed, found.families["demo"].changed) == (True, False)
    assert (found.other_days[0].first_day, found.other_days[-1].last_day) == ("2027-05-01", "2027-10-31")
    assert {line for each in found.other_days for line in each.diff.tables} == {
        "table loads, size M: load 20 kg → 25 kg"
    }

    later = dated.diff(family(RULES.replace("from 2027-06-01", "from 2027-06-03"), {"t.yaml": TABLE}))
    assert [(each.first_day, each.last_day, each.diff.added) for each in later.other_days] == [
        ("2027-06-01", "2027-06-02", 4)
    ]
    other_successor = dated.diff(family(RULES.replace("by 2 mm", "by 1 mm"), {"t.yaml": TABLE}))
    assert other_successor.other_days[0].diff.differences[0].message == "the successor of width 3: 2 → 1"
    assert not dated.diff(family(RULES + "# A remark", {"t.yaml": TABLE})).changed


def test_the_commands_take_a_day_and_diff_takes_two(tmp_path):
    root = write(tmp_path, files_of(RULES, {"t.yaml": TABLE}))
    for command in (["validate", "D-S-1-raw"], ["show", "D-S-1-raw"], ["bom", "D-S-1-raw"]):
        assert [run(*command, "--on", day, cwd=root).returncode for day in ("2027-01-31", "2027-02-01")] == [0, 1]
    for command in (["count"], ["families"], ["enumerate"], ["options", "demo"], ["why", "demo", "finish=raw"]):
        assert len({run(*command, "--on", day, cwd=root).out for day in ("2027-01-31", "2027-02-01")}) == 2
    done = run("diff", "--on", "2027-01-31", "--on", "2027-02-01", "--json", cwd=root)
    assert (done.returncode, json.loads(done.out)["families"]["demo"]["removed"]) == (1, 12)
    assert "Write the year first" in run("count", "--on", "01/02/2027", cwd=root).err
    assert "There is no day" in run("count", "--on", "2027-02-29", cwd=root).err


def test_no_answer_outlives_midnight(tmp_path, clock, monkeypatch):
    monkeypatch.setenv("CONFIGURATOR_CACHE", str(tmp_path / "cache"))
    root = write(tmp_path / "root", files_of(RULES, {"t.yaml": TABLE}))
    clock("2027-01-31")
    running = configurator.load(root)
    client = TestClient(create_app(Settings(str(root), edit=True)), base_url="http://127.0.0.1:8000")

    def counts():
        served = [client.get(f"{prefix}/api/v1/count").json()["demo"] for prefix in ("", "/editor/draft")]
        return {running.count(), configurator.load(root).count(), *served}

    for day, count in (("2027-01-31", 36), ("2027-02-01", 24), ("2027-01-31", 36)):
        clock(day)
        assert counts() == {count}
    assert client.get("/api/v1/count?on=2027-02-01").json() == {"demo": 24}
    assert client.get("/api/v1/count?on=soon").status_code == 400


def test_a_family_whose_rows_all_have_days_needs_its_own():
    table = "size;from (date);until (date)\nS;01.01.2020;31.12.2029\n"
    files = files_of('table t from "t.csv"\noption size "Size": values of t.size', {"t.csv": table})
    assert "add from and its first day" in check_files(files)[0].hint
    files["rules/demo.rules"] = files["rules/demo.rules"].replace(b'"Demo"', b'"Demo" from 2020-01-01 until 2029-12-31')
    assert check_files(files) == []
    verdicts = [from_files(files).on(day).validate("size=S") for day in ("2019-12-31", "2020-01-01", "2030-01-01")]
    assert [[reason.message for reason in verdict.reasons] for verdict in verdicts] == [
        ["Demo is made only from 2020-01-01."],
        [],
        ["Demo was made only until 2029-12-31."],
    ]


def test_days_in_a_workbook():
    book = openpyxl.Workbook()
    for row in (["size", "load in kg", "Valid from [date]"], ["S", 10], ["M", 20, datetime.datetime(2027, 5, 1)]):
        book.active.append(row)
    book.save(file := io.BytesIO())
    catalogue = family('table t from "t.xlsx"\noption size "Size": values of t.size', {"t.xlsx": file.getvalue()})
    assert [catalogue.on(day).count() for day in ("2027-04-30", "2027-05-01")] == [1, 2]


def test_an_example_can_name_its_day():
    examples = """
        example on 2027-01-31 "D-S-1-raw" is valid
        example on 2027-02-01 "D-S-1-raw" breaks finish-dates
        example on 2026-12-31 "D-S-1-raw" has load = 10 kg
        example on 2027-01-01 "D-S-1-raw" has load = 10 kg
        example on 2027-06-01 "D-S-2-waxed" breaks narrow
        example on 2027-02-01 24 variants
    """
    report = family(RULES + examples, {"t.yaml": TABLE}).test()
    assert [each.passed for each in report.examples] == [True, True, True, False, True, True]


def test_too_many_days_are_refused():
    rows = "".join(f"    - [S{at}, {date(2000, 1, 1) + datetime.timedelta(at)}]\n" for at in range(5000))
    table = f"t:\n  columns: [size, from (date)]\n  rows:\n{rows}"
    files = files_of('table t from "t.yaml"\noption size "Size": values of t.size', {"t.yaml": table})
    with pytest.raises(configurator.BrokenRulesError, match="5000 different days"):
        from_files(files)


def test_nothing_is_its_own_successor():
    assert finding_codes('option a "A": x, y offer x until 2027-01-01 replaced by x') == ["circle"]
    files = {
        f"rules/{old}.rules": f'language 1 family {old} "F" until 2027-01-01 option n "N": 1, 2 successor {new} with n'
        for old, new in [("a", "b"), ("b", "a")]
    }
    assert {each.code for each in check_files({name: text.encode() for name, text in files.items()})} == {"circle"}
