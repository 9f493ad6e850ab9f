"""A range as text, CSV, JSON lines or a workbook, read back with other libraries."""

import csv
import io
import json
import zipfile

import openpyxl
import pytest
from python_calamine import CalamineWorkbook
from support import family

from configurator.files import writers

ODD = 'option a "A": 931.310, "14-32", "=cmd()"\noption n "N": 9 to 10 mm\ncode "{a}/Ø{n}"\nfact f "F" = n / 4'


def exported(format, **flags):
    return b"".join(family(ODD).export(format=format, **flags).chunks())


def test_an_export_has_a_column_for_each_option():
    lines = exported("csv", facts=["f"]).decode().splitlines()
    assert lines[:2] == ["\ufeffcode,family,a,n,f,f_unit", "931.310/Ø9,demo,931.310,9,2.25,mm"]
    assert lines[-1].startswith("'=cmd()/Ø10,demo,'=cmd(),")
    assert json.loads(exported("jsonl").splitlines()[1]) == {
        "code": "931.310/Ø10",
        "family": "demo",
        "a": "931.310",
        "n": "10",
    }
    assert exported("text", facts=["f"], limit=1).decode() == "931.310/Ø9\t2.25\tmm\n"


def test_a_workbook_keeps_text_and_goes_on_past_the_row_limit(monkeypatch):
    monkeypatch.setattr(writers, "SHEET_ROWS", 5)
    data = exported("xlsx")
    first, second = (
        [[cell.value for cell in row] for row in sheet] for sheet in openpyxl.load_workbook(io.BytesIO(data))
    )
    assert first[0] == second[0] == ["code", "family", "a", "n"]
    assert [row[2] for row in first[1:] + second[1:]] == ["931.310"] * 2 + ["14-32"] * 2 + ["=cmd()"] * 2
    assert b"<f>" not in zipfile.ZipFile(io.BytesIO(data)).read("xl/worksheets/sheet2.xml")


@pytest.mark.parametrize("value", ["a,b", "=1", "-x", "<r>&</r>", "plain"])
def test_every_format_gives_back_an_odd_code(value):
    catalogue = family(f'option a "A": first, "{value}"\noption n "N": 1, 2\ncode "{{a}}/{{n}}"')
    codes = ["first/1", "first/2", f"{value}/1", f"{value}/2"]
    data = {format: b"".join(catalogue.export(format=format).chunks()) for format in ("csv", "jsonl", "xlsx")}
    _, *rows = csv.reader(io.StringIO(data["csv"].decode("utf-8-sig")))
    assert [row[0].removeprefix("'") for row in rows] == codes
    assert rows[-1][0].startswith("'") == (value in ("=1", "-x"))
    assert [json.loads(line)["code"] for line in data["jsonl"].splitlines()] == codes
    sheet = CalamineWorkbook.from_filelike(io.BytesIO(data["xlsx"])).get_sheet_by_index(0)
    assert [row[0] for row in sheet.to_python()] == ["code", *codes]


def test_a_text_that_excel_would_take_for_an_escape_is_escaped():
    data = b"".join(family('option a "A": "_x0041_"').export(format="xlsx").chunks())
    assert b">_x005F_x0041_<" in zipfile.ZipFile(io.BytesIO(data)).read("xl/worksheets/sheet1.xml")


def test_a_workbook_has_figures_as_numbers_and_codes_as_text():
    sheet = openpyxl.load_workbook(io.BytesIO(exported("xlsx", facts=["f"])), read_only=True).active
    assert (sheet.max_row, sheet.max_column) == (7, 6)
    assert [cell.value for cell in sheet[2]] == ["931.310/Ø9", "demo", "931.310", "9", 2.25, "mm"]
    assert sheet["C2"].number_format == "@"


def test_an_empty_range_is_a_workbook_with_its_header():
    sheet = openpyxl.load_workbook(io.BytesIO(exported("xlsx", limit=0))).active
    assert list(sheet.values) == [("code", "family", "a", "n")]
