"""A table is read as its author sees it, and tells on its slips. The figures are made up."""

import io

import pytest
import xlsxwriter
from office_files import WORKBOOKS, Error, Number, Tall, as_xlsx, saved, xlsx_book
from support import PROJECT, family, files_of, finding_codes

from configurator.catalogue import check_files
from configurator.files.roots import read_root

SHARES = 'table t from "t.xlsx"\noption size "Size": 10, 20\nfact load "Load" = t[size].load * t[size].share'
PERCENT = [Number(0.7, "0%", "70%"), Number(0.805, "0.0%", "80.5%")]


def loads(content, rules=SHARES, name="t.xlsx"):
    demo = family(rules.replace("t.xlsx", name), {name: content})
    return [demo.show(code).data["load"].value for code in demo.enumerate()]


@pytest.mark.parametrize("heading", ["Share [%]", "Share in number", "Share"])
@pytest.mark.parametrize("form", WORKBOOKS)
def test_percent_merged_cells_and_other_sheets(form, heading):
    rows = [["Size", "Load [N]", heading], [10, Tall(200), PERCENT[0]], [20, None, PERCENT[1]]]
    assert loads(WORKBOOKS[form]({"Scratch": [[Error()]], "Parts": rows}, hidden=["Scratch"])) == [140, 161]


@pytest.mark.parametrize("form", WORKBOOKS)
def test_an_error_cell_is_named_with_sheet_and_address(form):
    rows = [[], [None, "Size", "Load [N]", "Share [%]"], [None, 10, 1, 1], [None, 20, Error(), 1]]
    (finding,) = check_files(files_of(SHARES, {"t.xlsx": WORKBOOKS[form]({"Parts": rows})}))
    assert (finding.severity, finding.message) == ("error", "Cell C4 of the sheet Parts shows the error #N/A.")


def test_a_formula_needs_its_result():
    rows = [["Size", "Load [N]", "Share [%]"], [10, 100, 70], [20, "=B2*2", 80]]
    with xlsxwriter.Workbook(with_placeholder := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for at, row in enumerate(rows):
            sheet.write_row(at, 0, row)
    for content in (as_xlsx({"Parts": rows}), with_placeholder.getvalue()):
        (finding,) = check_files(files_of(SHARES, {"t.xlsx": content}))
        assert "B3" in finding.message
        assert "result is not stored" in finding.message


def test_a_raised_footnote_mark_is_no_digit():
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Size", "Load [N]", "Share [%]"])
        sheet.write_row(1, 0, [10, None, 70])
        sheet.write_rich_string(1, 1, "70", book.add_format({"font_script": 1}), "1")
    (finding,) = [
        each for each in check_files(files_of(SHARES, {"t.xlsx": file.getvalue()})) if each.severity == "error"
    ]
    assert '"70¹" is not one' in finding.message


@pytest.mark.parametrize(
    ("heading", "cell", "expected"),
    [
        ("t in °C", Number(30, '"-"0', ""), -30),
        ("n in rpm", Number(1500, '0" 1/min"', ""), 1500),
        ("f in N", Number(2, '0" kN"', ""), 2000),
        ("thread", Number("12", '"M"@', ""), "M12"),
    ],
)
def test_what_a_format_adds_counts(heading, cell, expected):
    rules = 'table t from "t.xlsx"\noption size "Size": 10\nfact load "Load" = t[size]'
    assert loads(as_xlsx({"t": [["Size", heading], [10, cell]]}), rules) == [expected]


def test_a_figure_merged_across_a_matrix_counts_for_each_column():
    book = xlsx_book({"t": [["Loads"], ["Size", 1, 2], [Tall(10), 5], [], [20, 6, 7]]})
    book.active.merge_cells("A1:C1")
    book.active.merge_cells("B3:C4")
    rules = 'table t from "t.xlsx" across n cells in N\noption size "S": 10, 20\noption n "N": 1, 2\n'
    assert loads(saved(book), rules + 'fact load "Load" = t[size, n]') == [5, 5, 6, 7]


def test_keys_keep_their_zeros_and_may_have_more():
    rows = [["Size", "Load [N]", "Share [%]"], [Number(10, "000", ""), 100, 70], [Number(20, "0.0", ""), 200, 80]]
    content = as_xlsx({"Parts": rows})
    assert loads(content) == loads(content, SHARES.replace("10, 20", "010, 20.0")) == [70, 160]
    assert loads("Size,Load [N],Share [%]\n10.0,100.0,70.0\n20.0,200.0,80.0", name="t.csv") == [70, 160]


def test_two_values_that_differ_in_zeros_stay_two():
    rules = 'table t from "t.csv"\noption a "A": 1, 01\nrule r "No." source "s" require t[a] is listed'
    assert list(family(rules, {"t.csv": "a\n01"}).enumerate()) == ["a=01"]


def test_a_code_page_is_told_or_asked_for():
    rules = 'table t from "t.csv"\noption size "Size": 10\nfact load "Name" = t[size]'
    assert loads("Size;Name\n10;Муфта".encode("cp1251"), rules, "t.csv") == ["Муфта"]
    assert finding_codes(rules, {"t.csv": "Size;Name\n10;Dvořák".encode("cp1250")}) == ["encoding"]


TOPS = 'table t from "t.csv"\noption top "Top": B as beech, 10\nfact load "Load" = t[top]'


@pytest.mark.parametrize("rows", ["beech;1\nB;2\n10;3", "B;1\n10;2\n10.0;3"])
def test_a_key_under_two_spellings_is_an_error(rows):
    assert finding_codes(TOPS, {"t.csv": f"top;load in N\n{rows}"}) == ["duplicate-key"]


def test_bands_need_no_unit():
    rules = 'table t from "t.csv"\noption size "Size": 1, 2, 3\nfact load "Load" = t[size]'
    assert loads("size,load in N\n1 to 2,10\n3,30", rules, "t.csv") == [10, 10, 30]
    assert finding_codes(rules, {"t.csv": "size,load in N\n1 to 2,10\n2 to 3,30"}) == ["overlapping-bands"]


def test_a_combination_listed_twice_counts_once():
    rules = 'table t from "t.csv" by a, b\noption a "A": x, y\noption b "B": p, q\n'
    rules += 'rule r "No." source "s" require t[a, b] is listed'
    tables = {"t.csv": "a,b\nx,p\ny,q\nx,p"}
    assert (finding_codes(rules, tables), family(rules, tables).count()) == (["duplicate-row"], 2)


@pytest.mark.parametrize(
    ("formula", "rows", "expected"),
    [
        ("t[size, n]", "10,1,1", ["missing-row"]),
        ("t[size, n]", "10,1,1\n20,-,-", []),
        ("t[size, n] otherwise 0 N", "10,1,1", []),
        ("if size is 10 then t[size, n] else 0 N", "10,1,1", []),
        ("if n is 1 then t[size, n] else 0 N", "10,1,1", ["missing-row"]),
    ],
)
def test_a_missing_row_is_a_warning_unless_it_is_provided_for(formula, rows, expected):
    rules = 'table t from "t.csv" across n cells in N\noption size "S": 10, 20\noption n "N": 1, 2\n'
    assert finding_codes(f'{rules}fact load "Load" = {formula}', {"t.csv": f"size,1,2\n{rows}"}) == expected


def test_a_row_of_a_shared_table_is_reached_if_any_family_reaches_it():
    rules = 'table t from "t.csv"\noption length "L": {} mm\ncode "{}{{length}}"\nfact load "Load" = t[length]'
    files = files_of(rules.format(10, "A"), {"t.csv": "length in mm,load in N\n10,1\n20,2\n30,3"})
    files["rules/other.rules"] = f'language 1\nfamily other "Other"\n{rules.format(20, "B")}'.encode()
    assert [(each.code, each.place.line) for each in check_files(files)] == [("unused-row", 4)]


def test_a_size_deleted_from_the_shipped_technical_data_is_noticed():
    files = read_root(PROJECT)
    lines = files["catalog/roba-dx.yaml"].decode().splitlines(keepends=True)
    start = next(at for at, line in enumerate(lines) if line.startswith("technical"))
    del lines[next(at for at in range(start, len(lines)) if lines[at].replace(" ", "").startswith("-[3,"))]
    found = check_files(files | {"catalog/roba-dx.yaml": "".join(lines).encode()})
    assert [(each.code, "no row for size 3" in each.message) for each in found] == [("missing-row", True)]


def test_a_key_that_cannot_be_read_is_reported_where_a_spelling_looks_it_up():
    rules = """
        table codes from "codes.csv"
        option bore "Bore": 10, 12 mm
            written as codes[bore] otherwise bore / 1 mm
    """
    assert finding_codes(rules, {"codes.csv": "bore in mm,code in number\nten,0\n12,1\n"}) == ["not-a-number"]
