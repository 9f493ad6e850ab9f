"""Order lists as people save them, and the files that we write."""

import csv
import datetime
import io

import openpyxl
import pytest
from odf import opendocument, table
from office_files import WORKBOOKS, as_csv, saved

from configurator import ConfiguratorError
from configurator.files.sheets import packages

ROWS = [
    ["Pos", "Bestellnummer", "Menge", "Kunde"],
    ["1", "2/931.311/Ød20/Ød25", "4", "Müller; Söhne"],
    ["2", "2/931.311/Ød19,05/Ød25", "1", 'the "big" one,\nurgent'],
    ["3", "", "2", "no code"],
    ["4", "hexagon screw M8", "100", "=1+1"],
    ["5", "2/931.311/Ød20/Ød26", "1", ""],
]
STATUSES = ["valid", "on_request", "unknown", "unknown", "invalid"]
TITLED = [["Order list 2026"], [], *ROWS[:3], ["", "", "", ""], *ROWS[3:]]


def as_xlsx(**named):
    """A space keeps the formula from being one."""
    return WORKBOOKS["xlsx"]({name: [[spaced(cell) for cell in row] for row in rows] for name, rows in named.items()})


def spaced(cell):
    return f" {cell}" if cell == "=1+1" else cell


def verdicts(shipped, data, name="orders.csv", **flags):
    return [row.verdict for row in shipped.order_list(io.BytesIO(data), name, **flags).rows() if row.verdict]


def statuses(*arguments, **flags):
    return [verdict.status for verdict in verdicts(*arguments, **flags)]


FORMS = {
    **{f"separator {separator!r}": as_csv(ROWS, separator) for separator in ",;\t|"},
    **{each: as_csv(ROWS, ";", each) for each in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252", "cp850", "mac-roman")},
    "sep line": as_csv(ROWS, "~", start="sep=~\r\n"),
    "titles": as_csv(TITLED),
    "no header": as_csv(ROWS[1:]),
    "Chinese header": as_csv([["序", "订货号", "数量", "客户"], *ROWS[1:]]),
    "xlsx": as_xlsx(Notes=[["Read me"]], Orders=TITLED),
    "xls": WORKBOOKS["xls"]({"Orders": [[], *([None, None, *row] for row in TITLED)]}),
    "ods": WORKBOOKS["ods"]({"Orders": TITLED}),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_verdicts(shipped, form):
    found = verdicts(shipped, FORMS[form], ignore=["D"] if form == "no header" else [])
    assert [verdict.status for verdict in found] == STATUSES
    assert [verdict.input for verdict in found] == [row[1] for row in ROWS[1:]]


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("a.txt", "2/931.311/20/24,5\n", ["on_request"]),
        ("a.csv", "2/931.311/19,05/25\n2/931.311/20/24,5\n", ["on_request"] * 2),
        ("a.csv", "2/931.311/20/24,5\n2/931.311/20/25\n", ["on_request", "valid"]),
        ("a.csv", "2/931.311/20/24,5\n2/931.311/20/25,1\n", ["valid"] * 2),
        (
            "a.csv",
            "code,qty\n2/931.311/19,05/25,1\n2/931.311/20/24,5,1\nGSP 30 S,1\n",
            ["on_request", "invalid", "valid"],
        ),
        ("a.txt", "rubbish\nGSP 30 S\n", ["unknown", "valid"]),
        ("a.txt", "not a code\nGSP 30 S\n", ["unknown", "valid"]),
        ("a.csv", "text;code\nbellows GSP 30;GSP 30 S\n", ["valid"]),
        ("a.txt", "Order code\nGSP 30 S\n", ["valid"]),
        ("a.csv", "1;hexagon screw M8\n2;GSP 30 S\n", ["unknown", "valid"]),
        ("a.csv", 'code;text\nGSP 30 S;"stray\nGSP 30 M;x\nGSP 31 M;y\n', ["valid", "valid", "invalid"]),
        ("a.txt", "GSP 30 S\n" + "x" * 300_000 + "\nGSP\0 30 M\n", ["valid", "unknown", "valid"]),
    ],
    ids=range(12),
)
def test_commas_quotes_and_odd_rows(shipped, name, content, expected):
    assert statuses(shipped, content.encode(), name) == expected


def test_one_line_in_another_encoding_does_not_spoil_the_rest(shipped):
    line = "2/931.311/Ød20/Ød25\n"
    assert statuses(shipped, line.encode() * 3 + line.encode("cp1252"), "a.txt") == ["valid"] * 4


def test_two_candidates_are_a_question(shipped):
    data = as_csv([["old", "new"], ["GSP 30 S", "GSP 31 S"]])
    with pytest.raises(ConfiguratorError, match=r'A \("old"\) and B \("new"\).*--column'):
        statuses(shipped, data)
    assert [statuses(shipped, data, column=column) for column in ("NEW", "b", "2")] == [["invalid"]] * 3
    book = as_xlsx(March=ROWS, April=ROWS[:2])
    with pytest.raises(ConfiguratorError, match=r"March and April.*--sheet"):
        statuses(shipped, book)
    assert statuses(shipped, book, sheet="april") == ["valid"]


@pytest.mark.parametrize(
    ("data", "flags", "said"),
    [
        (FORMS["xlsx"][:900], {}, "damaged"),
        (FORMS["xls"][:900], {}, "damaged"),
        (b"%PDF-1.7\n", {}, "not a list"),
        (bytes(range(256)) * 9, {}, "neither text nor a workbook"),
        (b"a;b\n1;2\n", {}, "No column"),
        (FORMS["titles"], {"column": "Bestellnumer"}, "Did you mean Bestellnummer"),
        (FORMS["titles"], {"encoding": "klingon"}, "no encoding klingon"),
        (FORMS["titles"], {"encoding": "utf-16"}, "is not utf-16"),
        (FORMS["xlsx"], {"sheet": "Order"}, "Did you mean Orders"),
    ],
    ids=range(9),
)
def test_an_unreadable_file_names_the_cause(shipped, data, flags, said):
    with pytest.raises(ConfiguratorError, match=said):
        statuses(shipped, data, **flags)


def test_a_workbook_that_would_fill_the_memory_is_refused(shipped, monkeypatch):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = "GSP 30 S"
    with pytest.raises(ConfiguratorError, match="1048576 rows by 16384 columns"):
        statuses(shipped, saved(book))
    far = opendocument.OpenDocumentSpreadsheet()
    far.spreadsheet.addElement(sheet := table.Table(name="Far"))
    sheet.addElement(line := table.TableRow(numberrowsrepeated=1_000_000))
    line.addElement(table.TableCell(numbercolumnsrepeated=90, valuetype="float", value=1))
    with pytest.raises(ConfiguratorError, match="1000000 rows by 90 columns"):
        statuses(shipped, saved(far))
    monkeypatch.setattr(packages, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(ConfiguratorError, match="unpacks to more"):
        statuses(shipped, FORMS["xlsx"])


def annotated(shipped, data, format):
    file = io.BytesIO()
    list(shipped.order_list(io.BytesIO(data), "orders.csv").annotate(file, format))
    return file.getvalue()


def test_a_list_is_written_back_as_csv(shipped):
    data = annotated(shipped, FORMS["titles"], "csv")
    assert data.startswith(b"\xef\xbb\xbf")
    rows = list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline=""), delimiter=";"))
    assert [row[:4] for row in rows] == [["'=1+1" if cell == "=1+1" else cell for cell in row] for row in TITLED]
    assert rows[2][4:] == ["status", "canonical code", "reason", "suggestion"]
    assert rows[-1][4:6] == ["invalid", "2/931.311/Ød20/Ød26"]
    assert "not 26 mm" in rows[-1][6]
    assert rows[-1][7].startswith("2/931.333/Ød20/Ød26")


def test_a_list_is_written_back_as_a_workbook(shipped):
    sheet = openpyxl.load_workbook(
        io.BytesIO(annotated(shipped, as_csv([*ROWS, ["6", "<r>x</r>", "", "{=A1}"]]), "xlsx"))
    ).active
    assert [cell.value for cell in sheet["E"]] == ["status", *STATUSES, "unknown"]
    assert [(sheet[at].value, sheet[at].data_type) for at in ("D5", "D7", "B7")] == [
        ("=1+1", "s"),
        ("{=A1}", "s"),
        ("<r>x</r>", "s"),
    ]
    assert len({sheet[at].fill.fgColor.rgb for at in ("A2", "E2", "E3", "E6")}) == 4


def test_numbers_and_dates_stay_what_they_were(shipped):
    row = ["GSP 30 S", 2.5, datetime.datetime(2026, 3, 1), "007"]
    sheet = openpyxl.load_workbook(io.BytesIO(annotated(shipped, as_xlsx(Orders=[row]), "xlsx"))).active
    assert [cell.value for cell in sheet[1]][:5] == [*row, "valid"]
