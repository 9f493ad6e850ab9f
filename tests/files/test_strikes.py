"""Struck-out text and hidden rows are known in every format that can hold them."""

import io
import zipfile

import pytest
import xlsxwriter
from office_files import WORKBOOKS, Error, HiddenRow, Number, Rich, Struck, as_html, as_mhtml, zipped

from configurator.files.sheets.cells import cell_details
from configurator.files.sheets.opening import read_sheets


def sheet_of(data):
    (sheet,) = read_sheets(io.BytesIO(data), "file")
    return sheet


def seen(data):
    return [(cell, cell_details(cell).struck) for row in sheet_of(data).rows() for cell in row if cell]


def written(form, rows):
    return WORKBOOKS[form]({"Sheet": rows}) if form in WORKBOOKS else {"html": as_html, "mhtml": as_mhtml}[form](rows)


@pytest.mark.parametrize("form", [*WORKBOOKS, "html", "mhtml"])
def test_every_format_tells_what_is_struck_out_or_hidden(form):
    rows = [
        ["plain", Struck("gone"), Struck(12)],
        HiddenRow([Rich([Struck("4"), "6"])]),
        HiddenRow([Rich([Struck("4 "), "6 of ", Struck("ä"), "b"])]),
        [Rich([Struck("all "), Struck("of it")]), Rich(["no", "ne"])],
    ]
    data = written(form, rows)
    assert seen(data) == [
        ("plain", ""),
        ("gone", "gone"),
        ("12", "12"),
        ("6", "4"),
        ("6 of b", "4 ä"),
        ("all of it", "all of it"),
        ("none", ""),
    ]
    assert sheet_of(data).hidden_rows == [range(1, 3)]


@pytest.mark.parametrize("form", WORKBOOKS)
def test_a_struck_cell_keeps_its_value(form):
    ((share, error),) = sheet_of(written(form, [[Struck(Number(0.7, "0%", "70%")), Struck(Error())]])).rows()
    assert (share.value, share, share.struck, error.struck) == (0.7, "70%", "70%", "#N/A")


def test_a_shared_string_takes_the_cells_font_only_where_it_has_none():
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        struck, bold = book.add_format({"font_strikeout": True}), book.add_format({"bold": True})
        sheet.write_rich_string(0, 0, struck, "4", bold, "6")
        sheet.write_rich_string(1, 0, "5", bold, "7", struck)
        sheet.write_rich_string(2, 0, "5", bold, "7")
        sheet.write_formula(3, 0, "=1+1", struck, 2)
    assert seen(file.getvalue()) == [("6", "4"), ("7", "5"), ("57", ""), ("2", "2")]


def test_a_cell_without_a_style_takes_that_of_its_row_or_column():
    with zipfile.ZipFile(io.BytesIO(written("xlsx", [[Struck(1)]]))) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    parts["xl/worksheets/sheet1.xml"] = """<worksheet><cols><col min="2" max="2" style="1"/></cols><sheetData>
        <row r="1"><c r="A1"><v>1</v></c><c r="B1"><v>2</v></c></row>
        <row r="2" s="1" customFormat="1"><c r="A2"><v>3</v></c><c r="B2" s="0"><v>4</v></c></row>
        </sheetData></worksheet>"""
    assert seen(zipped(parts)) == [("1", ""), ("2", "2"), ("3", "3"), ("4", "")]


@pytest.mark.parametrize("look", ["font_strikeout", "bold"])
def test_a_conditional_format_that_strikes_out_is_known(look):
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write(0, 0, 1)
        sheet.conditional_format("A1", {"type": "no_blanks", "format": book.add_format({look: True})})
    assert sheet_of(file.getvalue()).has_conditional_strikes == (look == "font_strikeout")


LINE = "{text-decoration: underline line-through}"


@pytest.mark.parametrize(
    ("styles", "row", "expected"),
    [
        ("", "<td><del>4</del><ins>6</ins><td><strike>1<td>2", [("6", "4"), ("1", "1"), ("2", "")]),
        ("", '<td style="TEXT-DECORATION-LINE:line-through"><b>4</b><td>6', [("4", "4"), ("6", "")]),
        ("", "<td><b><s>4</b>5</s>6", [("6", "45")]),
        ("", "<td><s>4</s><br>6<td>4</br>6", [("6", "4"), ("4\n6", "")]),
        ("", "<td>4<s> </s>6", [("4 6", "")]),
        (
            f"<!-- .a, .b {LINE} td {{text-decoration:none}} -->",
            '<td class="x b">4<td class=c>6',
            [("4", "4"), ("6", "")],
        ),
        (".xl65 {text-line-through:single}", "<td class=xl65>4", [("4", "4")]),
        (f"tr.void > td i {LINE}", "<td><i>1</i><tr class=void><td><i>4</i>6", [("1", ""), ("6", "4")]),
        (f"/* td {LINE} */ @media screen {{ #old {LINE} }}", "<td><span id=old>4</span>6", [("6", "4")]),
        (".key {display:none} @media print {td b {display:none}}", "<td><i class=key>04</i><b>4</b>", [("⟦04⟧4", "")]),
    ],
)
def test_html_is_struck_out_by_tags_and_by_styles(styles, row, expected):
    assert seen(f"<html><style>{styles}</style><table><tr>{row}</table>".encode()) == expected


def test_mhtml_keeps_its_styles_in_a_part_of_their_own():
    page = as_mhtml([["4"]]).replace(b"--cut--", f"--cut\nContent-Type: text/css\n\ntd {LINE}\n--cut--".encode())
    assert seen(page) == [("4", "4")]


def test_html_hides_rows_in_several_ways():
    page = "<style>.out {display: none}</style><table><tr><td>a<tr hidden><td>b<tr><td>c<tbody class=out><tr><td>d"
    assert sheet_of(page.encode()).hidden_rows == [range(1, 2), range(3, 4)]
