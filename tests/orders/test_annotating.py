"""The list comes back as it was, with our columns added."""

import csv
import io
import zipfile

import openpyxl
import pytest
import xlsxwriter
from office_files import WORKBOOKS, Number, as_csv, as_xlsx, saved, xlsx_book, zipped

from configurator.files.sheets import xlsx_columns

VALID, INVALID = "2/931.311/20/25", "GSP 30 MF 31"
OURS = ["status", "canonical code", "reason", "suggestion"]
TITLE = "Order list of March 2026 (copy)"


def annotated(shipped, data, format, name="orders.csv", **flags):
    orders = shipped.order_list(io.BytesIO(data), name, **flags)
    list(orders.annotate(file := io.BytesIO(), format))
    return file.getvalue(), " ".join(orders.notes)


def csv_rows(data, separator=";"):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline=""), delimiter=separator))


def parts(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def clerks_workbook(macros=None):
    book = xlsxwriter.Workbook(file := io.BytesIO())
    sheet = book.add_worksheet(TITLE)
    sheet.write_row(0, 0, ["Code", "Number", "Qty", "Sum", "Our cost"])
    for row, code in enumerate([VALID, INVALID], 1):
        sheet.write_row(row, 0, [code, None, 4, None, 9.5])
        sheet.write(row, 1, 123, book.add_format({"num_format": "000000"}))
        sheet.write_formula(row, 3, f"=C{row + 1}*100", None, 400)
        for column in (6, 11):
            sheet.write_blank(row, column, None, book.add_format({"border": 1}))
    sheet.set_column(0, 0, 33)
    sheet.set_column(4, 16383, None, None, {"hidden": True})
    sheet.autofilter(0, 0, 2, 4)
    sheet.insert_textbox("A9", "A shape")
    chart = book.add_chart({"type": "bar"})
    chart.add_series({"values": [TITLE, 1, 2, 2, 2]})
    book.add_chartsheet().set_chart(chart)
    book.add_worksheet("Terms").write(0, 0, "30 days")
    if macros:
        book.add_vba_project(io.BytesIO(macros), True)
    book.close()
    return file.getvalue()


def test_the_workbook_is_the_clerks_own(shipped):
    before = clerks_workbook()
    after, _ = annotated(shipped, before, "xlsx")
    old, new = parts(before), parts(after)
    assert {name for name in old if old[name] != new[name]} == {"xl/worksheets/sheet1.xml", "xl/styles.xml"}
    sheet = openpyxl.load_workbook(io.BytesIO(after))[TITLE]
    assert [cell.value for cell in sheet[1]][5:9] == OURS
    assert [cell.value for cell in sheet[3]][:7] == [INVALID, 123, 4, "=C3*100", 9.5, "invalid", INVALID]
    assert (sheet["B2"].number_format, sheet["L2"].border.left.style) == ("000000", "thin")
    assert [sheet.column_dimensions[at].hidden for at in "AEFIJ"] == [False, True, False, False, True]
    assert (int(sheet.column_dimensions["A"].width), sheet.auto_filter.ref) == (33, "A1:I3")
    assert sheet["F2"].fill.fgColor.rgb != sheet["F3"].fill.fgColor.rgb
    assert openpyxl.load_workbook(io.BytesIO(after), data_only=True)[TITLE]["D2"].value == 400


def test_macros_are_kept_or_said_to_be_lost(shipped):
    before = clerks_workbook(b"made-up macros")
    assert parts(annotated(shipped, before, "xlsm")[0])["xl/vbaProject.bin"] == b"made-up macros"
    without, notes = annotated(shipped, before, "xlsx")
    assert "The macros are not kept" in notes
    assert not any(b"vbaProject" in part or b"macroEnabled" in part for part in parts(without).values())


def test_a_sheet_with_prefixes_and_without_addresses(shipped):
    space = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    row = f'<x:row><x:c t="inlineStr"><x:is><x:t>{VALID}</x:t></x:is></x:c><x:c><x:v>4</x:v></x:c></x:row>'
    sheet = f'<x:worksheet xmlns:x="{space}"><x:sheetData>{row * 2}</x:sheetData></x:worksheet>'
    after, _ = annotated(shipped, zipped(parts(as_xlsx({"A": [[1]]})) | {"xl/worksheets/sheet1.xml": sheet}), "xlsx")
    assert [row[:3] for row in openpyxl.load_workbook(io.BytesIO(after)).active.values] == [(VALID, 4, "valid")] * 2


def test_past_the_limit_it_is_a_plain_copy_and_says_so(shipped, monkeypatch):
    monkeypatch.setattr(xlsx_columns, "MAX_SHEET_BYTES", 100)
    after, notes = annotated(shipped, clerks_workbook(), "xlsx")
    book = openpyxl.load_workbook(io.BytesIO(after))
    assert book.sheetnames == [TITLE, "Terms"]
    assert [cell.value for cell in book[TITLE][2]][:6] == [VALID, 123, 4, 400, 9.5, "valid"]
    assert book[TITLE].column_dimensions["E"].hidden
    assert "cannot be kept as it is: its sheet unpacks to more than the limit" in notes


@pytest.mark.parametrize("form", ["xls", "ods", "xlsb", "xml"])
def test_another_workbook_keeps_its_sheets_and_number_formats(shipped, form):
    sheets = {"Costs": [["secret"]], "Order": [[VALID, Number(0.15, "0%", "15%")]]}
    after, notes = annotated(shipped, WORKBOOKS[form](sheets, hidden=["Costs"]), "xlsx")
    book = openpyxl.load_workbook(io.BytesIO(after))
    assert [(sheet.title, sheet.sheet_state) for sheet in book] == [("Costs", "hidden"), ("Order", "visible")]
    assert (book["Order"]["B1"].value, book["Order"]["B1"].number_format, book["Order"]["C1"].value) == (
        0.15,
        "0%",
        "valid",
    )
    assert "are not kept" in notes


def test_csv_comes_back_cell_for_cell(shipped):
    cells = ['size 1" ; long', "  padded ", "two\r\nlines", "007", "-", "- as before", "+49 89 123", "-5", "Código"]
    rows = [["Code", "Text"], *([VALID, cell] for cell in cells)]
    assert [row[:2] for row in csv_rows(annotated(shipped, as_csv(rows, encoding="cp1252"), "csv")[0])] == rows
    after, notes = annotated(shipped, f'Code;Text\n="{VALID}";=1+1\n'.encode(), "csv")
    assert csv_rows(after)[1][:2] == [f'="{VALID}"', "'=1+1"]
    assert "An apostrophe keeps 1 cell from" in notes


@pytest.mark.parametrize("header", [[["Code", "Qty"]], []], ids=["header", "no header"])
def test_checking_again_replaces_our_columns(shipped, header):
    first, _ = annotated(shipped, as_csv([*header, [INVALID, "1"], [VALID, "2"]]), "csv")
    assert annotated(shipped, first, "csv")[0] == first
    book = openpyxl.load_workbook(io.BytesIO(annotated(shipped, first, "xlsx")[0]))
    book.active.cell(len(header) + 1, 1, "GSP 30 MF 30")
    book.active.cell(len(header) + 1, 7, "urgent")
    book.save(mended := io.BytesIO())
    rows = list(openpyxl.load_workbook(io.BytesIO(annotated(shipped, mended.getvalue(), "xlsx")[0])).active.values)
    assert rows[len(header)] == ("GSP 30 MF 30", "1", "valid", "GSP 30 MF 30", None, None, "urgent")


def test_a_row_with_several_codes_gets_the_worst_status(shipped):
    (row,) = csv_rows(annotated(shipped, f"{VALID} and {INVALID}".encode(), "csv", "mail.txt", find=True)[0], ",")
    assert (row[1], row[3].startswith(f"{INVALID}: Bore 1")) == ("invalid", True)


def test_a_checked_mail_can_be_checked_again(shipped):
    first, _ = annotated(shipped, f"Hello\n\nplease send\n{INVALID}\nThanks\nDesk".encode(), "csv", "a.txt", find=True)
    assert annotated(shipped, first, "csv", find=True)[0] == first


def test_our_columns_come_after_a_merged_last_cell(shipped):
    book = xlsx_book({"Order": [[VALID, 4]]})
    book.active.merge_cells("B1:C1")
    assert openpyxl.load_workbook(io.BytesIO(annotated(shipped, saved(book), "xlsx")[0])).active["D1"].value == "valid"


@pytest.mark.parametrize(("before", "after"), [("A1:B3", "A1:F3"), ("A1:D3", "A1:F3"), ("A1:K3", "A1:K3")])
def test_a_filter_takes_in_our_columns_however_wide_it_is(shipped, before, after):
    book = xlsx_book({"Orders": [["Article", "Qty"], [VALID, 1], [INVALID, 2]]})
    book["Orders"].auto_filter.ref = before
    checked, _ = annotated(shipped, saved(book), "xlsx")
    assert openpyxl.load_workbook(io.BytesIO(checked))["Orders"].auto_filter.ref == after


@pytest.mark.parametrize(
    ("template", "format", "expected"),
    [
        (
            "openxmlformats-officedocument.spreadsheetml.template",
            "xlsx",
            "openxmlformats-officedocument.spreadsheetml.sheet",
        ),
        ("ms-excel.template.macroEnabled", "xlsx", "openxmlformats-officedocument.spreadsheetml.sheet"),
        ("ms-excel.template.macroEnabled", "xlsm", "ms-excel.sheet.macroEnabled"),
    ],
)
def test_a_template_comes_back_as_a_workbook(shipped, template, format, expected):
    old = parts(as_xlsx({"Orders": [["Article"], [VALID]]}))
    types = old["[Content_Types].xml"].replace(
        b"openxmlformats-officedocument.spreadsheetml.sheet.main", f"{template}.main".encode()
    )
    checked, _ = annotated(shipped, zipped(old | {"[Content_Types].xml": types}), format)
    assert f"application/vnd.{expected}.main+xml".encode() in parts(checked)["[Content_Types].xml"]
