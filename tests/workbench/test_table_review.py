"""The review shows changed tables cell by cell, hides no other change, and warns of figures that jump."""

import io

import openpyxl
import pytest
from workbench.bench import TABLES, bench_with

RULES = 'option size "Size": S, M, L'
LOADS = """\
# Made-up figures
t:
  source: Sample
  columns: [size, load in kg, width in mm, note]
  rows:
    - [S, 10, 100, "#1"]  # measured
    - [M, 20, 200, b]
    - [L, 40, 300, c]
"""
PRICES = "size;price in EUR;from (date);until (date)\nS;12,50;;\nM;900,00;;\n"
MATRIX = "t:\n  across: bore in mm\n  cells: Nm\n  columns: [size, 6, 8]\n  rows:\n    - [S, 2.5, -]\n    - [M, 4, 6]\n"


def reviewed(tmp_path, text, old, new, name="t.yaml"):
    bench = bench_with(tmp_path, RULES, {name: text})
    bench.edit(f"catalog/{name}", old, new)
    (file,) = bench.get("review")["files"]
    return file


def marks(table):
    """Lists each mark of a grid in words."""
    headings = [text for text, _ in table["headings"]]
    found = [
        f"{each['status']} {text}" for each, text in zip(table["columns"], headings, strict=True) if each["status"]
    ]
    found += [f"{old} → {text}" for text, old in table["headings"] if old is not None]
    for row in table["rows"]:
        found += [f"{row['status']} {row['cells'][0][0]}"] if row["status"] else []
        found += [f"{old} → {text}" for text, old in row["cells"] if old is not None]
    return found


def jumps(file):
    return [jump["message"] for table in file["tables"] for jump in table["jumps"]]


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (lambda lines: lines[2].__setitem__(1, "25"), ["20 → 25"]),
        (lambda lines: lines[2].__setitem__(0, "N"), ["M → N"]),
        (lambda lines: lines.__setitem__(2, ["N", "21", "210", "x"]), ["removed M", "added N"]),
        (lambda lines: lines.insert(1, lines.pop()), ["moved L"]),
        (lambda lines: [line.insert(1, line.pop()) for line in lines], ["moved note"]),
        (lambda lines: [line.pop(2) for line in lines], ["removed width in mm"]),
        (lambda lines: [line.append("x") for line in lines], ["added x"]),
        (lambda lines: lines[0].__setitem__(3, "remark"), ["note → remark"]),
    ],
)
def test_a_change_in_the_grid_is_marked_and_shown_as_no_text(tmp_path, change, expected):
    bench = bench_with(tmp_path, RULES, {"shelf.yaml": LOADS})
    assert bench.change_table(TABLES, "t", change).is_success
    (file,) = bench.get("review")["files"]
    assert (marks(file["tables"][0]), file["lines"], file["notes"], jumps(file)) == (expected, [], [], [])


@pytest.mark.parametrize(
    ("text", "name", "old", "new", "lines"),
    [
        (LOADS, "t.yaml", "measured", "guessed", ["# measured", "# guessed"]),
        (LOADS, "t.yaml", "Made-up", "Sample", ["# Made-up figures", "# Sample figures"]),
        (LOADS, "t.yaml", "t:\n", "t:  # old\n", ["# old"]),
        (LOADS, "t.yaml", "c]\n", "c]\n    # more\n", ["    # more"]),
        (LOADS, "t.yaml", "200, b]", "200, b", ["    - [M, 20, 200, b]", "    - [M, 20, 200, b"]),
        (LOADS, "t.yaml", "200, b]", "200]", ["    - [M, 20, 200, b]", "    - [M, 20, 200]"]),
        (f"List 2026;;;\n{PRICES}", "t.csv", "2026", "2027", ["List 2026;;;", "List 2027;;;"]),
    ],
)
def test_what_a_grid_cannot_show_is_shown_as_text(tmp_path, text, name, old, new, lines):
    file = reviewed(tmp_path, text, old, new, name)
    assert (file["tables"], [line for _, line in file["lines"]]) == ([], lines)


def test_a_source_is_shown_with_its_table(tmp_path):
    file = reviewed(tmp_path, LOADS, "Sample", "Table 2")
    assert (file["tables"][0]["settings"], file["lines"]) == ([["Source", "Table 2", "Sample"]], [])


def test_a_change_of_layout_is_named(tmp_path):
    assert reviewed(tmp_path, LOADS, "M, 20", "M,    20")["notes"][0].startswith("Only the layout")


def test_new_and_deleted_tables_are_shown_whole_also_in_the_history(shelf):
    shelf.edit(TABLES, "limits:", "bounds:")
    shelf.edit("rules/shelf.rules", "limits", "bounds")
    tables = shelf.get("review")["files"][0]["tables"]
    assert [(each["name"], each["status"], len(each["rows"])) for each in tables] == [
        ("bounds", "new", 3),
        ("limits", "deleted", 3),
    ]
    assert shelf.publish().is_success
    newest = shelf.get("history")["versions"][0]["id"]
    assert shelf.get(f"history/{newest}")["files"][0]["tables"] == tables


@pytest.mark.parametrize(
    ("text", "old", "new", "expected"),
    [
        (LOADS, "M, 20", "M, 200", ["200 kg is about 10 times the 20 kg that it replaces."]),
        (LOADS, "M, 20", "M, 2.1", ["2.1 kg is about 1/10 of the 20 kg that it replaces."]),
        (LOADS, "M, 20", "M, 150", []),
        (LOADS, "M, 20", "M, 0", []),
        (LOADS, "M, 20", "M, 20000 g", []),
        (LOADS, "M, 20", "M, 2O", []),
        (LOADS, "M, 20", "M, 1e999", ["1e999 kg is far from the 20 kg that it replaces."]),
        (
            LOADS,
            "c]",
            "c]\n    - [XL, 1125, 400, d]",
            ["1125 kg is about 28 times the 40 kg that comes nearest to it."],
        ),
        (MATRIX, "2.5, -", "2.5, 300", ["300 Nm is about 50 times the 6 Nm that comes nearest to it."]),
        (MATRIX, "4, 6", "4, 60", ["60 Nm is about 10 times the 6 Nm that it replaces."]),
        (PRICES, "S;12,50;;", "S;13,10;2027-01-01;\nS;12,50;;2026-12-31", []),
        (
            PRICES,
            "S;12,50;;",
            "S;131,00;2027-01-01;\nS;12,50;;2026-12-31",
            ["131,00 EUR is about 10 times the 12,50 EUR of other days."],
        ),
    ],
)
def test_a_figure_that_jumps_is_named(tmp_path, text, old, new, expected):
    assert jumps(reviewed(tmp_path, text, old, new, "t.csv" if text == PRICES else "t.yaml")) == expected


def test_another_unit_makes_every_figure_jump(tmp_path):
    found = jumps(reviewed(tmp_path, LOADS, "in kg", "in g"))
    assert (len(found), found[0]) == (3, "10 g is about 1/1000 of the 10 kg that it replaces.")


def test_a_workbook_is_compared_cell_by_cell(tmp_path):
    def book(load):
        made = openpyxl.Workbook()
        for row in (["size", "load in kg"], ["S", load], ["M", 2]):
            made.active.append(row)
        made.save(file := io.BytesIO())
        return file.getvalue()

    bench = bench_with(tmp_path, f'table t from "t.xlsx" source "Sample"\n{RULES}', {"t.xlsx": book(1.125)})
    bench.upload("catalog/t.xlsx", "", book(1125))
    (file,) = bench.get("review")["files"]
    assert (marks(file["tables"][0]), len(jumps(file))) == (["1.125 → 1125"], 1)
    assert "not compared" in file["notes"][0]


def test_of_a_long_table_only_the_changed_rows_and_their_neighbours_are_sent(tmp_path):
    text = "size,load in kg\n" + "".join(f"s{number},5\n" for number in range(10_100))
    (table,) = reviewed(tmp_path, text, "s7000,5", "s7000,6", "t.csv")["tables"]
    assert ([row["position"] for row in table["rows"]], table["row_count"]) == ([6999, 7000, 7001], 10_100)
