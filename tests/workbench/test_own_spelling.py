"""An edited file keeps its encoding and line ends, and a number with two readings is read by its column."""

import codecs

import pytest
from workbench.bench import TABLES, bench_with

from configurator.files.text import decode, encode_like

CSV = "catalog/t.csv"
RULES = 'table t from "t.csv" source "Sample"\noption size "Size": S, M\nfact load "Load" = t[size].load'
TEXT = "size;load in kg;note\r\nS;1,5;Größe für Türen\r\nM;20;-\r\n"


def content(bench, path=CSV):
    return bench.client.app.state.draft.state().files[path]


def notes(bench):
    return [note for file in bench.get("review")["files"] for note in file["notes"]]


@pytest.mark.parametrize("line_end", ["\r\n", "\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "codec"),
    [
        (b"", "cp1252"),
        (b"", "cp850"),
        (b"", "utf-8"),
        (b"", "utf-16-le"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (codecs.BOM_UTF32_LE, "utf-32-le"),
    ],
)
def test_a_text_keeps_its_encoding_mark_and_line_ends(mark, codec, line_end):
    old = mark + TEXT.replace("\r\n", line_end).encode(codec)
    new = mark + TEXT.replace("\r\n", line_end).replace("20;-", "25;schön").encode(codec)
    assert encode_like(decode(old).replace("20;-", "25;schön"), old) == new


def test_a_character_that_the_encoding_lacks_is_explained_and_leaves_no_trace(tmp_path):
    bench = bench_with(tmp_path, RULES, {"t.csv": TEXT.encode("cp1252")})
    bench.set_cell(CSV, "t", 2, 1, "25")
    assert (content(bench), notes(bench)) == (TEXT.replace("20", "25").encode("cp1252"), [])
    bench.set_cell(CSV, "t", 2, 2, "≤ 5")
    assert content(bench) == TEXT.replace("20;-", "25;≤ 5").encode("utf-8-sig")
    assert notes(bench) == [
        'The file\'s encoding changes from cp1252 to UTF-8 with a byte-order mark, because cp1252 has no "≤".'
    ]
    bench.set_cell(CSV, "t", 2, 2, "bis 5")
    assert (content(bench), notes(bench)) == (TEXT.replace("20;-", "25;bis 5").encode("cp1252"), [])


def test_the_first_special_character_in_a_csv_file_from_excel_gets_a_mark(tmp_path):
    bench = bench_with(tmp_path, RULES, {"t.csv": b"size;load in kg;note\r\nS;1;a\r\n"})
    bench.set_cell(CSV, "t", 1, 2, "ä")
    assert content(bench) == "size;load in kg;note\r\nS;1;ä\r\n".encode("utf-8-sig")
    assert "so that Excel reads" in notes(bench)[0]


@pytest.mark.parametrize("row_end", ["\r\n", "\n"])
@pytest.mark.parametrize(
    "awkward",
    ['"two\nlines"', '"two\r\nlines"', '"two\rlines"', '"a\n\nb\n"', '"open', '1/2"', "x" * 3000, "a\u2028b"],
    ids=lambda cell: ascii(cell[:12]),
)
def test_an_awkward_cell_keeps_no_other_from_being_changed(tmp_path, awkward, row_end):
    text = row_end.join(["size;load in kg;note", f"S;1;{awkward}", "M;20;-", ""])
    bench = bench_with(tmp_path, RULES, {"t.csv": text.encode()})
    assert bench.set_cell(CSV, "t", 2, 1, "25").status_code == 200
    assert content(bench) == text.replace("20", "25").encode()
    before = bench.get("table", path=CSV, table="t")["rows"][0]
    assert bench.set_cell(CSV, "t", 1, 1, "2").json()["rows"][0] == ["S", "2", before[2]]


@pytest.mark.parametrize(
    "row",
    [
        '[S, 1, "two\\nlines"]',
        "- S\n      - 1\n      - |\n        two\n        lines",
        "- S\n      - 1\n      - >-\n        two\n\n        lines",
        "[S, 1, 'two\n\n      lines']",
    ],
)
def test_a_line_break_in_yaml_keeps_no_cell_from_being_changed(tmp_path, row):
    text = f"t:\n  columns: [size, load in kg, note]\n  rows:\n    - {row}\n    - [M, 20, x]\n"
    bench = bench_with(tmp_path, RULES.replace(".csv", ".yaml"), {"t.yaml": text})
    for line, column, typed in [(2, 1, "25"), (1, 1, "2"), (2, 2, "a\nb")]:
        assert bench.set_cell("catalog/t.yaml", "t", line, column, typed).status_code == 200
    assert bench.change_table("catalog/t.yaml", "t", lambda lines: [line.insert(2, "n") for line in lines]).is_success
    rows = bench.set_cell("catalog/t.yaml", "t", 1, 3, "three\nlines").json()["rows"]
    assert rows == [["S", "2", "n", "three\nlines"], ["M", "25", "n", "a\nb"]]


FIGURES = "t:\n  columns: [size, speed in rpm, mass in kg, a in mm, b in mm]\n  rows:\n    - [S, 9000, 0.9, -, -]\n"


@pytest.fixture
def figures(tmp_path):
    return bench_with(tmp_path, 'option size "Size": S', {"shelf.yaml": FIGURES})


def test_each_column_reads_a_number_by_its_own_figures(figures):
    figures.set_cell(TABLES, "t", 1, 1, "6.500")
    assert figures.set_cell(TABLES, "t", 1, 2, "1.125").json()["rows"] == [["S", "6500", "1.125", "-", "-"]]


def test_an_answer_holds_for_its_column_only(figures):
    def paste(lines):
        lines[1][3:] = ["6.500", "1.125"]

    asked = [figures.change_table(TABLES, "t", paste, decimal_marks=marks).json() for marks in ("", ",", ",.")]
    assert asked[0]["error"] == "Does 6.500 under a in mm mean 6500 or 6.5?"
    assert asked[1]["error"] == "Does 1.125 under b in mm mean 1125 or 1.125?"
    assert asked[2]["rows"][0][3:] == ["6500", "1.125"]


def test_a_column_that_contradicts_the_rest_of_a_block_is_asked_about(figures):
    def paste(lines):
        lines[1][2:4] = ["1.125", "2,5"]

    assert figures.change_table(TABLES, "t", paste).json()["readings"] == {",": "1125", ".": "1.125"}


@pytest.mark.parametrize(("heading", "typed"), [("mass in g", "1.125"), ("mass in kg", "1.125 g")])
def test_figures_in_another_unit_are_no_guide(figures, heading, typed):
    def change(lines):
        lines[0][2], lines[1][2] = heading, typed

    assert "readings" in figures.change_table(TABLES, "t", change).json()
