"""Every row of a list is judged or named, and every code in it is judged."""

import io
import random
import re

import pytest
from office_files import WORKBOOKS, Error, Number, Tall, as_csv, as_html, as_lined_up, as_mhtml, as_xlsx, zipped
from support import run, slow_after, write

from configurator import ConfiguratorError

VALID, OTHER, INVALID, MISTYPED = "2/931.311/20/25", "GSP 30 MF 12", "GSP 30 MF 31", "2/913.311/20/25"
HEADER = ["Pos", "Material", "Text", "Qty"]


def listed(shipped, data, name="orders.csv", **flags):
    return shipped.order_list(io.BytesIO(data.encode() if isinstance(data, str) else data), name, **flags)


def judged(shipped, data, name="orders.csv", **flags):
    rows = listed(shipped, data, name, **flags).rows(suggest=False)
    return [(row.number, row.verdict.status) for row in rows if row.verdict]


# The invariant

ORDERS = {VALID: "valid", OTHER: "valid", INVALID: "invalid", MISTYPED: "invalid", "WIDGET 24": "unknown"}
ORDERS |= {"Spare part kit": "unknown", "": "unknown", '"': "unknown"}
REMARKS = ["", "urgent", '"', '5" shaft', '"as before', "Total", "see 4500/931.2026", "20.12.2026"]
STRAYS = {"3/931.311/28/99": "invalid", "3/931.311/28/28": "valid"}
NO_ORDERS = [["", "Summe", "", "12"], ["Total", "", "", "7 pcs"], ["---", "-----", "---", "---"], HEADER]
WRITERS = {
    **{f"unquoted {sign!r}": lambda rows, sign=sign: "".join(sign.join(row) + "\n" for row in rows) for sign in ";,\t"},
    "csv": as_csv,
    "bars": lambda rows: as_lined_up(rows, "|", "|"),
    "lined up": as_lined_up,
    "html": as_html,
    "mhtml": as_mhtml,
    **{name: lambda rows, write=write: write({"Orders": rows}) for name, write in WORKBOOKS.items()},
}


def drawn_list(chance):
    """The rows, the verdicts that they must get, and the numbers of those that are no orders."""
    rows = [["Order 4711", "", "", ""]] * chance.randint(0, 1) + [HEADER]
    no_orders, verdicts = list(range(1, len(rows) + 1)), []
    codes = [*chance.choices(list(ORDERS), k=chance.randint(0, 6)), *[VALID] * 9]
    chance.shuffle(codes)
    with_stray = chance.randrange(2 * len(codes))
    for at, code in enumerate(codes):
        remark = chance.choice(REMARKS)
        verdicts.append((len(rows) + 1, ORDERS[code]))
        if at == with_stray:
            stray = chance.choice(list(STRAYS))
            remark = chance.choice(["{}", "or else {}"]).format(stray)
            verdicts.append((len(rows) + 1, STRAYS[stray]))
        rows.append([str(at + 1), code, remark, str(chance.randint(1, 9))])
        if chance.random() < 0.2:
            rows.append(chance.choice(NO_ORDERS))
            no_orders.append(len(rows))
    return rows, verdicts, no_orders


def rows_named(notes):
    named = []
    for note in notes:
        if note.startswith(("Taken as", "Row ")):
            for first, last in re.findall(r"([0-9]+)(?: to ([0-9]+))?", note):
                named += range(int(first), int(last or first) + 1)
    return sorted(named)


@pytest.mark.parametrize("seeds", slow_after(1, [range(6), range(6, 25)]), ids=["first", "further"])
@pytest.mark.parametrize("form", WRITERS)
def test_every_row_is_judged_or_named(shipped, form, seeds):
    for seed in seeds:
        rows, verdicts, no_orders = drawn_list(random.Random(f"{form} {seed}"))
        orders = listed(shipped, WRITERS[form](rows))
        found = [(row.number, row.verdict.status) for row in orders.rows(suggest=False) if row.verdict]
        assert (found, rows_named(orders.notes)) == (verdicts, no_orders), rows


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (f"Item;Qty\nWIDGET 24;2 pcs\nSpare part kit;1 pc\n{VALID};4 pcs\n", {2: "unknown", 3: "unknown", 4: "valid"}),
        (f"{MISTYPED};\n{VALID};2\n", {1: "invalid", 2: "valid"}),
        (f"WIDGET 24;\n{VALID};2\n{VALID};2\n", {1: "unknown", 2: "valid", 3: "valid"}),
        (f"Spare part kit;soon\n{VALID};later\n", {1: "unknown", 2: "valid"}),
        (f"Tuote;Kappaletta\n{VALID};2\n", {2: "valid"}),
        (f"Kunde;Müller\nAuftrag:;4711\n\nArtikel;Menge\n;[Stk]\n{VALID};2\n", {6: "valid"}),
        (f"Order for {INVALID};\nCode;Qty\n{VALID};2\n", {1: "invalid", 3: "valid"}),
        (f"Pos;Code;Qty\n1;{VALID};2\n2;Total 46;1\n3;;\n;;4\n", {2: "valid", 3: "unknown", 5: "unknown"}),
        (f"Code,Qty\n{VALID},4,\n{VALID},2,\n", {2: "valid", 3: "valid"}),
        (f'Code,Mail,Qty\n{VALID},"a;b;c",1\n="{VALID}","c;d;e",2\n', {2: "valid", 3: "valid"}),
        (f"Code,Mail,Qty\n{VALID},a;b,1\n{VALID},c;d,2\n", {2: "valid", 3: "valid"}),
        (f'Code;Text\n{VALID};"\nWIDGET;"\n', {2: "valid", 3: "unknown"}),
        (f"Code;Text\n{OTHER};hub GSP 30 MF\n{VALID};ATEX\n" + f"{VALID};\n" * 9, {2: "valid", 3: "on_request"}),
        ("Material;Qty\nWIDGET 24;1\n", {2: "unknown"}),
        (f"Code;Text\n{VALID};Hub {VALID} with keyway\n{VALID};mit Nut\n", {2: "on_request", 3: "on_request"}),
        (f"Code;Text\n{VALID};no keyway\n{VALID};CANCELLED\n", {2: "valid", 3: "on_request"}),
        (f"Code;ATEX\n{VALID};no\n{VALID};x\n", {2: "valid", 3: "on_request"}),
        (f"All of them ATEX\nCode;Qty\n{VALID};1\n", {3: "on_request"}),
        (f"GPS 30 MF 12\nCode\n{VALID}\n", {1: "unknown", 3: "valid"}),
        (f"Code;Qty\n{VALID};1\nSUM-200;1\n*;3\n", {2: "valid", 3: "unknown", 4: "unknown"}),
        (f'Code,Qty,Address\n{VALID},4,"Works 2\n12, High St, Leeds"\n{VALID},1,x\n', {2: "valid", 3: "valid"}),
        (f"Manufacturer P/N\n{VALID}\n", {2: "valid"}),
    ],
    ids=range(22),
)
def test_what_is_an_order(shipped, content, expected):
    assert [each for each in judged(shipped, content) if each[0] <= max(expected)] == list(expected.items())


def test_a_gap_inside_a_code_does_not_cut_it_short(shipped):
    assert judged(shipped, f"1  {VALID}  ATEX\n2  {VALID}\n", "a.txt") == [(1, "invalid"), (2, "valid")]
    (row,) = [row for row in listed(shipped, "Artikel      Menge\nGSP 30 MF    12\n", "a.txt").rows() if row.verdict]
    assert (row.verdict.input, row.quantity) == ("GSP 30 MF", 12)


def test_pasted_text_is_counted_in_lines_and_csv_in_rows(shipped):
    content = f'\nCode\tText\n{VALID}\t"two\nlines"\n{INVALID}\tx\n'
    assert [judged(shipped, content, name)[-1] for name in ("pasted.txt", "a.tsv")] == [(5, "invalid"), (4, "invalid")]


def test_a_chosen_column_names_what_it_leaves_out(shipped):
    orders = listed(shipped, f"old;new\n{INVALID};{VALID}\n", column="new")
    assert [row.verdict.status for row in orders.rows() if row.verdict] == ["valid"]
    assert "Not checked, though it holds codes too: column A, row 2." in orders.notes


@pytest.mark.parametrize("content", ["", "\n\n", "Code;Qty\n", "Code\n-----\n"])
def test_a_list_without_orders_is_no_success(tmp_path, content):
    done = run("validate", "--file", write(tmp_path, {"a.csv": content}) / "a.csv", "-o", tmp_path / "b.csv")
    assert (done.returncode, (tmp_path / "b.csv").exists()) == (2, False)


# Workbooks


@pytest.mark.parametrize("form", WORKBOOKS)
def test_a_workbook_is_read_as_it_is_seen(shipped, form):
    rows = [
        ["Code", "Number", "Discount"],
        [Tall(VALID), Number(123, "000000", "000123"), Number(0.15, "0%", "15%")],
        [None, Number(931.31, "0.000", "931.310"), 2.5],
        [Error()],
    ]
    orders = listed(shipped, WORKBOOKS[form]({"Lists": [[INVALID]], "Order": rows}, hidden=["Lists"]))
    found = list(orders.rows())[1:]
    assert [row.cells for row in found] == [[VALID, "000123", "15%"], [VALID, "931.310", "2.5"], ["#N/A", "", ""]]
    assert [row.verdict.status for row in found] == ["valid", "valid", "unknown"]
    assert found[-1].verdict.reasons[0].message == "Cell A4 shows the error #N/A."
    assert "Hidden and not checked: the sheet Lists." in orders.notes


def test_a_formula_without_a_result_is_not_an_empty_cell(shipped):
    rows = [["Pos", "Code", "Qty", "Sum"], [1, VALID, 1], [2, "=Other!A1"], [3, None, None, "=C4*9"]]
    rows += [[None, None, None, "=SUM(D2:D4)"]]
    found = list(listed(shipped, as_xlsx({"Order": rows})).rows())
    assert [row.kind for row in found] == ["header", "order", "order", "form", "total"]
    assert found[2].verdict.reasons[0].rule == "error-cell"


def test_a_row_that_is_merged_whole_is_one_order(shipped):
    assert judged(shipped, as_xlsx({"Order": [[Tall(VALID), Tall(2)], [], [OTHER, 1]]})) == [(1, "valid"), (3, "valid")]


def test_a_second_column_under_the_same_heading_is_a_question(shipped):
    with pytest.raises(ConfiguratorError, match=r"columns A .* and C"):
        judged(shipped, f"Code;Qty;Code;Qty\n{VALID};4;WIDGET 24;3\n")


def test_what_is_raised_or_struck_out_joins_no_number(shipped):
    cells = ["4<sup>1</sup>", "<s>4</s>6", '<span style="display:none">04</span>4', '<input value="7">']
    page = "<table><tr><td>Code<td>Qty" + "".join(f"<tr><td>{VALID}<td>{cell}" for cell in cells)
    assert [row.quantity for row in listed(shipped, page).rows() if row.verdict] == [None, 6, None, 7]


def test_a_sheet_of_other_makers_products_is_not_passed_over(shipped):
    book = as_xlsx({"Ours": [[VALID]], "Theirs": [["Material", "Qty"], ["WIDGET 24", 2]]})
    with pytest.raises(ConfiguratorError, match="orders on the sheets Ours and Theirs"):
        judged(shipped, book)


@pytest.mark.parametrize(
    ("data", "said"),
    [
        (zipped({"word/document.xml": "<a/>"}), "a Word document"),
        (b"\xd0\xcf\x11\xe0" + "WordDocument".encode("utf-16-le"), "a Word document"),
        (b"%PDF-1.7\n", "a PDF file"),
        (zipped({"orders.csv": VALID}), "a zip archive"),
        (b"<html><p>Please log in", "a web page without a table"),
        (b"<table>" * 99, "limit of 50 deep"),
        (b'<?xml version="1.0"?><!DOCTYPE a [<!ENTITY e "x">]><Workbook>&e;</Workbook>', "declares entities"),
    ],
    ids=range(7),
)
def test_another_file_is_named_for_what_it_is(shipped, data, said):
    with pytest.raises(ConfiguratorError, match=said):
        judged(shipped, data)


# Encodings


@pytest.mark.parametrize(
    ("words", "encoding"),
    [
        ("Código;¿2 unidades? Envío mañana", "cp1252"),
        ("Quantità;è già in città", "cp1252"),
        ("Množství;Spojka hřídelová, dodání příští týden", "cp1250"),
        ("Количество;Муфта", "cp1251"),
        ("订货号;数量", "gbk"),
        ("型番;カップリング", "cp932"),
        ("번호;수량", "cp949"),
    ],
)
def test_an_old_code_page_is_told(shipped, words, encoding):
    (row,) = listed(shipped, f"{VALID};{words}\n".encode(encoding)).rows()
    assert row.cells[1:] == words.split(";")


def test_a_code_page_that_cannot_be_told_is_a_question(shipped):
    data = f"{VALID};Dvořák\n".encode("cp1250")
    with pytest.raises(ConfiguratorError, match=r'"Dvořák" in cp1250.*--encoding'):
        judged(shipped, data)
    assert judged(shipped, data, encoding="cp1250", ignore=["B"]) == [(1, "valid")]
