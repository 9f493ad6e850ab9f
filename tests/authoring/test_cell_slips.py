"""A slip in a table's cell is caught, and its finding points to that cell. The family is made up."""

import unicodedata

import pytest
from support import files_of
from workbench.bench import RULES, TABLES, Bench

from configurator.authoring.starting import new_family
from configurator.catalogue import check_files, from_files

FAMILY = """
table limits, weights from "hubs.yaml"
option size "Size": 1 to 3
option bore "Bore": 9 to 55 mm
code "H{size}-{bore}"
use "common/bores.rules"
"""
SHARED = b"""language 1.1
rule range "Out of range." source "x" require bore between limits[size].min and limits[size].max
rule heavy "Too small." source "x" when limits[size].kind is heavy require bore > 12 mm
fact load "Load" = limits[size].factor * weights[size]
"""
TABLE = """limits:
  source: Made up
  columns: [size, min in mm, max in mm, factor, kind]
  rows:
    - [1, 9, 20, 1.5, light]
    - [2, 9, 30, 2, light]
    - [3, 10, 55, 3, heavy]
weights:
  source: Made up
  columns: [size in number, weight in kg]
  rows:
    - [1, 1]
    - [2, 4]
    - [3, 9]
"""


def findings_after(*edits, family=FAMILY):
    table = TABLE
    for old, new in edits:
        assert table.count(old) == 1
        table = table.replace(old, new)
    return check_files(files_of(family, {"hubs.yaml": table}) | {"rules/common/bores.rules": SHARED})


def pointed_to(finding):
    file, _, column, width, text = finding.place
    return finding.code, file, text[column - 1 : column - 1 + width]


@pytest.mark.parametrize(
    ("old", "new", "code", "cell"),
    [
        ("55", "70", "limit-beyond-option", "70"),
        ("[2, 9", "[2, 0.9", "limit-beyond-option", "0.9"),
        ("30", "-", "missing-cell", "-"),
        ("1.5", "1.S", "not-a-number", "1.S"),
        ("[2, 9", "[Z, 9", "not-a-number", "Z"),
    ],
)
def test_the_finding_points_to_the_cell_and_not_to_the_shared_rules(old, new, code, cell):
    findings = findings_after((old, new))
    assert pointed_to(findings[0]) == (code, "catalog/hubs.yaml", cell)
    assert {each.place.file for each in findings} == {"catalog/hubs.yaml"}


def test_a_limit_beyond_the_option_says_where_the_option_ends():
    (finding,) = findings_after(("55", "70"))
    assert (finding.severity, finding.message) == ("warning", "max is 70 mm for size 3, but bore ends at 55 mm.")


def test_a_zero_and_a_row_that_no_variant_reaches_are_no_limits():
    assert findings_after(("[2, 9", "[2, 0")) == []
    findings = findings_after(("55", "70"), family=FAMILY + 'rule gone "No." source "x" never offer size = 3')
    assert "limit-beyond-option" not in [each.code for each in findings]


def test_a_misspelt_name_is_shown_on_both_sides():
    assert list(map(pointed_to, findings_after(("heavy", "haevy")))) == [
        ("unknown-value", "catalog/hubs.yaml", "haevy"),
        ("unknown-value", "rules/common/bores.rules", "heavy"),
    ]


@pytest.mark.parametrize(
    ("row", "code"), [("    - [2, 9, 30, 2, light]\n", "missing-cell"), ("    - [2, 4]\n", "missing-row")]
)
def test_a_typo_does_not_hide_a_lacking_row_from_check(row, code):
    findings = findings_after(("20", "2O"), (row, ""))
    assert sorted(each.code for each in findings) == [code, "not-a-number"]


def test_a_typo_does_not_hide_the_rows_that_the_workbench_offers(tmp_path):
    new_family(tmp_path, "shelf")
    bench = Bench(tmp_path)
    bench.edit(RULES, 'L "Large"', 'L "Large", XL, XXL')
    assert (
        bench.change_table(TABLES, "limits", lambda lines: lines.append(["XL", "300", "500", "6O"])).status_code == 200
    )
    answer = bench.get("findings")
    assert "not-a-number" in [each["code"] for each in answer["findings"]]
    assert [each["rows"] for each in answer["lacks"]] == [[{"size": "XXL"}]]


@pytest.mark.parametrize(("on_disk", "written"), [("NFD", "NFC"), ("NFC", "NFD")])
def test_a_file_name_as_a_mac_spells_it_is_found(on_disk, written):
    family = FAMILY.replace("hubs", "größen").replace("bores", "maßstäbe")
    files = files_of(unicodedata.normalize(written, family), {unicodedata.normalize(on_disk, "größen.yaml"): TABLE})
    files[unicodedata.normalize(on_disk, "rules/common/maßstäbe.rules")] = SHARED
    assert check_files(files) == []
    assert from_files(files).validate("H1-9").status == "valid"
