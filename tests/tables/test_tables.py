"""Tables from spreadsheets read like those from YAML."""

import io

import openpyxl
import pytest
from support import family, finding_codes

RULES = (
    'option size "Size": S, M\noption bore "Bore": 6, 7.5 mm\nfact grip "Grip" = grips[size, bore]\ntable grips from '
)
MATRIX = "across bore in mm cells in Nm"
EXPECTED = [2.5, 1200, None, 0.132]


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def grips(name, clauses, content):
    demo = family(f'{RULES}"{name}" {clauses}', {name: content})
    return [demo.show(code).data["grip"].value for code in demo.enumerate()]


@pytest.mark.parametrize(
    ("name", "clauses", "content"),
    [
        (
            "t.yaml",
            "",
            "grips:\n  across: bore in mm\n  cells: Nm\n"
            "  columns: [size, 6, 7.5]\n  rows: [[S, 2.5, 1200], [M, -, 0.132]]",
        ),
        ("t.yaml", MATRIX, "grips:\n\tcolumns:\xa0[size, 6, 7.5]\n\trows:\n\t\t- [S, 2.5, 1200]\n\t\t- [M, -, 0.132]"),
        ("t.csv", MATRIX, "Klemmmomente;;\r\n;;\r\nGröße;Ø 6;Ø 7,5\r\nS;2,5;1.200\r\nM;-;0,132\r\n".encode("cp1252")),
        ("t.csv", MATRIX, 'sep=,\n,6,7.5\nS,2.5,"1,200"\nM,,0.132'),
        ("t.tsv", MATRIX, "size\t6 mm\t0,75 cm\nS\t2,5\t1 200\nM\t–\t0,132".encode("utf-16")),
        ("t.csv", "by size, bore", "Grip [NM];Bore (mm);Size\n2,5;6;S\n1200;7,5;S\n0,132;7,5;M"),
        (
            "t.xlsx",
            MATRIX,
            workbook([], [None, "Table 1"], [None, "Size", 6, 7.5], [None, "S", 2.5, 1200], [None, "M", "-", 0.132]),
        ),
    ],
    ids=range(7),
)
def test_every_form_gives_the_same_figures(name, clauses, content):
    assert grips(name, clauses, content) == EXPECTED


@pytest.mark.parametrize(
    "content",
    ["size;6\nS;1.200", "size;6\nS;1,200", "size;6\nS;1.200\nM;2.5", workbook(["size", 6], ["S", "1.200"])],
    ids=range(4),
)
def test_a_number_with_two_readings_is_a_question(content):
    assert set(finding_codes(f'{RULES}"t.csv" {MATRIX}', {"t.csv": content})) - {"missing-row"} == {"ambiguous-number"}


@pytest.mark.parametrize("cells", [(1.125, "1.125"), ("1.125", 1.125)])
def test_a_number_cell_does_not_answer_for_a_text_cell_that_looks_like_it(cells):
    files = {"t.xlsx": workbook(["size", 6], ["S", cells[0]], ["M", cells[1]])}
    assert set(finding_codes(f'{RULES}"t.xlsx" {MATRIX}', files)) - {"missing-row"} == {"ambiguous-number"}
    read = grips("t.xlsx", f"{MATRIX} decimal comma", files["t.xlsx"])
    assert read[::2] == [1125 if isinstance(cell, str) else 1.125 for cell in cells]


def test_the_rule_file_answers_it():
    assert [grips("t.csv", f"{MATRIX} decimal {mark}", "size;6\nS;1.200")[0] for mark in ("comma", "point")] == [
        1200,
        1.2,
    ]
    assert grips("t.xlsx", MATRIX, workbook(["size", 6], ["S", 1.125]))[0] == 1.125


def test_a_formula_error_is_not_taken_for_no_figure():
    assert finding_codes(f'{RULES}"t.xlsx" {MATRIX}', {"t.xlsx": workbook(["size", 6], ["S", "#DIV/0!"])}) == [
        "table-file"
    ]
