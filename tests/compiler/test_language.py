"""What the statements and formulas mean, and that no rule file can do harm."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import PROJECT, family, finding_codes, rules_broken, slow_after, write

import configurator
from configurator.catalogue import check_files, from_files
from configurator.files.roots import read_root
from configurator.syntax.parser import lark_parser

TABLES = {
    "t.yaml": """
        curve:
          columns: [x in mm, y in Nm]
          rows: [[10, 8], [20, 4], [30, 6]]
        bands:
          columns: [x in mm, y in number]
          rows: [[0 to 10, 1], [11 to 20, 2]]
        limits:
          columns: [a, max in mm]
          rows: [[x, 2], [y, "-"]]
    """
}


def test_the_grammar_has_no_conflicts():
    assert lark_parser(strict=True).parse("language 1").children


@pytest.mark.parametrize(
    ("formula", "text"),
    [
        ("55 >= 50 * 1.1", "yes"),
        ("0.1 + 0.2 = 0.3", "yes"),
        ("1 m - 2 * 30 cm", "0.4 m"),
        ("1 inch = 25.4 mm and 60 rpm = 1 Hz", "yes"),
        ("2 kN * 50 mm", "100 Nm"),
        ("70 % * 30 Nm", "21 Nm"),
        ("-2 ^ 2 + 10 / 4 * 2 - 1 - 1", "-1"),
        ("sqrt(9 mm * 4 mm)", "6 mm"),
        ("min(3, 1, 2) + max(1, 5) + abs(-2) + count(1 < 2, 2 < 1)", "9"),
        ("not 1 < 2 or 2 between 2 and 3 and exactly 1 of (1 = 1, 1 = 2)", "yes"),
        ("curve[2 cm]", "4 Nm"),
        ("curve[15 mm]", "no figure"),
        ("curve[lower neighbour of 15 mm] + curve[lower neighbour of 25 mm]", "8 Nm"),
        ("curve[interpolated at 12.5 mm]", "7 Nm"),
        ("curve[next above 21 mm] - curve[next below 19 mm]", "-2 Nm"),
        ("curve[interpolated at 31 mm]", "no figure"),
        ("curve[next above 9 mm]", "no figure"),
        ("bands[10 mm] + bands[11 mm]", "3"),
        ("bands[10.5 mm] otherwise 7", "7"),
        ("1 / 0", "no figure"),
        ("curve[15 mm] > 1 Nm or 1 < 2", "yes"),
        ("curve[15 mm] > 1 Nm and 1 < 2", "no figure"),
        ('"{a} is {{a}}"', "x is {a}"),
    ],
)
def test_a_formula(formula, text):
    demo = family(f'table curve, bands from "t.yaml"\noption a "A": x\nfact f "F" = {formula}', TABLES)
    assert demo.show("a=x").data["f"].text == text


@pytest.mark.parametrize(
    "action", ["require n <= limits[a]", "forbid n > limits[a]", "when n > limits[a] require n < 0 mm"]
)
def test_a_missing_cell_never_lets_a_rule_pass(action):
    demo = family(
        f'table limits from "t.yaml"\noption a "A": x, y\noption n "N": 1 to 3 mm\nrule r "Too long." {action}', TABLES
    )
    assert list(demo.enumerate()) == ["a=x n=1", "a=x n=2"]
    assert "limits has no max for a y" in demo.validate("a=y n=1").reasons[0].message


def test_a_rule_about_an_option_that_does_not_apply_is_passed_over():
    demo = family('option a "A": x, y\noption n "N": 1 to 2 only when a is y\nrule r "No." require n > 1')
    assert list(demo.enumerate()) == ["a=x", "a=y n=2"]


def test_a_block_writes_a_rule_once_for_every_side():
    demo = family(
        'for each end in front, rear\noption tyre "Tyre {end}": 1 to 2\n'
        'rule r "{end}" when end is rear require tyre = 2\nend'
    )
    assert list(demo.enumerate()) == ["tyre_front=1 tyre_rear=2", "tyre_front=2 tyre_rear=2"]
    assert demo.validate("tyre_front=1 tyre_rear=1").reasons[0].message == "rear"


def test_keywords_are_free_as_names_and_need_a_word_boundary():
    demo = family(
        'option table "T": rule, note, format\noption notes "N": no, yes\n'
        'rule source "S" forbid notes and table is rule'
    )
    assert rules_broken(demo.validate("table=rule notes=yes")) == ["source"]


def test_a_declared_unit_mixes_with_no_other():
    assert family('unit pieces\noption n "N": 10, 20 pieces\nrule r "No." require n < 15 pieces').count() == 1
    assert finding_codes('unit pieces\noption n "N": 10, 20 pieces\nrule r "No." require n < 15 mm') == ["unit"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_files_saved_by_notepad_read_the_same(encoding):
    clean = {name: data for name, data in read_root(PROJECT).items() if "roba-dx" in name or "common" in name}
    saved = {name: data.decode().replace("\n", "\r\n").encode(encoding) for name, data in clean.items()}
    assert from_files(saved).show("2/931.311/Ød20/Ød25") == from_files(clean).show("2/931.311/Ød20/Ød25")


@pytest.mark.parametrize(
    "rules",
    [
        'option n "N": 1 to 99999999999999',
        'option n "N": 0 to 1 step 0.00000000000001',
        'option n "N": 1\nlet x = ' + "9" * 5000,
        'option n "N": 1\nlet x = 9 ^ 999999',
        'option n "N": 1\nlet x = ' + "(" * 5000 + "1" + ")" * 5000,
        'option n "N": 1\nlet x = ' + "not " * 5000 + "1 = 1",
        'option n "N": 1\nlet x = ' + " * ".join(["2"] * 5000),
        'option n "N": 1\nlet x0 = 9\n' + "\n".join(f"let x{at + 1} = x{at} ^ 12" for at in range(30)),
        'option n "N": 1\nlet x0 = 9\n' + "\n".join(f"let x{at + 1} = x{at} * x{at}" for at in range(60)),
        'option n "N": 1\nlet x3000 = 9\n' + "\n".join(f"let x{at} = x{at + 1}" for at in range(3000)),
        "# " + "x" * 1_000_000,
    ],
    ids=range(11),
)
def test_what_would_explode_is_refused(rules):
    assert "limit" in finding_codes(rules)


@pytest.mark.parametrize(
    "text",
    ["a: &a [x, x]\nt: [*a, *a]", "t: " + "[" * 500, "t:\n  columns: [a, b, c]\n  rows: [[LIST, LIST, LIST]]"],
    ids=range(3),
)
def test_yaml_that_would_explode_is_refused(text):
    tables = {"t.yaml": text.replace("LIST", str(list(range(200))))}
    assert finding_codes('option n "N": 1\ntable t from "t.yaml"', tables) == ["limit"]


@pytest.mark.parametrize(
    "statement",
    [
        'use "../../secret.rules"',
        'use "/etc/passwd"',
        'table t from "../../secret.csv"',
        'table t from "../rules/demo.rules"',
    ],
)
def test_a_rule_file_cannot_read_outside_its_root(tmp_path, statement):
    write(
        tmp_path,
        {
            "secret.rules": "language 1",
            "secret.csv": "a,b\n1,2",
            "root/rules/demo.rules": f'language 1 family d "D" option n "N": 1 {statement}',
        },
    )
    assert [finding.code for finding in configurator.check(tmp_path / "root")] == ["unknown-file"]


def test_a_link_out_of_the_root_is_refused(tmp_path, root):
    try:
        (root / "catalog" / "link.csv").symlink_to(write(tmp_path, {"secret.csv": "a"}) / "secret.csv")
    except OSError:
        pytest.skip("this system makes no links")
    with pytest.raises(configurator.ConfiguratorError, match="leads out of the root"):
        configurator.load(root)


FILES = {name: data for name, data in read_root(PROJECT).items() if "servoplus" in name or "common" in name}
WORDS = [
    '"',
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ",",
    ":",
    "-",
    "0",
    "1,5",
    "mm",
    "Nm",
    "end",
    "not",
    "size",
    "bore",
    "nothing",
    '"x"',
    "\n",
    "\0",
    "é",
    "data",
    "torque",
    "-5",
    "",
]


@pytest.mark.parametrize("examples", slow_after(1, [8, 150]))
def test_a_mutated_file_gives_findings_and_never_a_traceback(examples):
    @settings(max_examples=examples)
    @given(st.sampled_from(sorted(FILES)), st.randoms(use_true_random=False))
    def check(name, chance):
        tokens = re.findall(r"\w+|\s+|.", FILES[name].decode())
        for _ in range(chance.randint(1, 2)):
            tokens[chance.randrange(len(tokens))] = chance.choice(WORDS if chance.random() < 0.5 else tokens)
        files = FILES | {name: "".join(tokens).encode()}
        findings = check_files(files, solve=chance.random() < 0.1)
        for finding in findings:
            assert finding.hint
            assert finding.place.file in files
            assert not re.search(
                r"__ANON|\$END|\b(LPAR|RPAR|RSQB|LSQB|SLUG|STRING|COMMA)\b", finding.message + finding.hint
            )
        if all(finding.severity == "warning" for finding in findings):
            assert from_files(files).show("GSP 30 MF 20").input

    check()
