"""Every column is used or named, and no quantity is guessed. The products and headings here are made up."""

import csv
import io
import json
import random
import re

import pytest
import xlsxwriter
from fastapi.testclient import TestClient
from office_files import WORKBOOKS, Number, as_csv, as_xlsx
from support import PROJECT, run, write

from configurator import ConfiguratorError
from configurator.catalogue import from_files
from configurator.web.server import Settings, create_app

HUB, OTHER = "GSP 30 MF 12", "GSP 30 S"


def listed(catalogue, data, name="orders.csv", **flags):
    return catalogue.order_list(io.BytesIO(data.encode() if isinstance(data, str) else data), name, **flags)


def total(catalogue, data, **flags):
    """The sum for each code, and the rows that it lacks."""
    found = catalogue.bom_total(listed(catalogue, data, **flags))
    return {line.code: line.quantity for line in found.bom}, [each.row for each in found.named if not each.is_counted]


def statuses(catalogue, data, **flags):
    return [row.verdict.status for row in listed(catalogue, data, **flags).rows(suggest=False) if row.verdict]


# The invariant

CELLS = {
    "count": lambda chance: str(chance.randint(1, 60)),
    "price": lambda chance: f"{chance.randint(1, 900)},{chance.randint(10, 99)}",
    "date": lambda chance: f"2027-0{chance.randint(1, 9)}-1{chance.randint(0, 9)}",
    "label": lambda chance: f"K{chance.randint(1, 99)}",
    "words": lambda chance: f"{invented_word(chance)} {invented_word(chance)}{invented_word(chance)}",
}


def invented_word(chance):
    letters = chance.choice(["bcdfghjklmnprstvz", "бвгджзклмнп", "βγδζθκλμ"])
    return "".join(chance.choices(letters, k=chance.randint(5, 8))).title()


@pytest.mark.parametrize("seed", range(60))
def test_under_unknown_headings_every_column_is_named_and_no_quantity_is_guessed(shipped, seed):
    chance = random.Random(seed)
    kinds = [*chance.choices(list(CELLS), k=chance.randint(1, 4)), "code"]
    chance.shuffle(kinds)
    rows = [[CELLS.get(kind, lambda _: HUB)(chance) for kind in kinds] for _ in range(chance.randint(1, 4))]
    header = [[invented_word(chance) for _ in kinds]] * chance.randint(0, 1)
    data = chance.choice([as_csv, lambda rows: as_xlsx({"Orders": rows})])([*header, *rows])
    letters = dict(zip("ABCDE", kinds, strict=False))

    orders = listed(shipped, data)
    found = [row.verdict.status for row in orders.rows(suggest=False) if row.verdict and row.verdict.family]
    named = set(re.findall(r"\b[A-E]\b", " ".join(orders.notes)))
    assert named >= {letter for letter, kind in letters.items() if kind != "code"}
    assert found == ["on_request" if "words" in kinds else "valid"] * len(rows)

    numeric = [letter for letter, kind in letters.items() if kind in ("count", "price")]
    if numeric:
        with pytest.raises(ConfiguratorError, match=f"--quantity {', '.join(numeric)} or none"):
            total(shipped, data)
    else:
        assert total(shipped, data)[0] == ({} if "words" in kinds else {HUB: len(rows)})
    assert total(shipped, data, quantity="none")[0] == {HUB: len(rows)}
    if "count" in kinds:
        at = kinds.index("count")
        assert total(shipped, data, quantity="ABCDE"[at])[0] == {HUB: sum(int(row[at]) for row in rows)}


def test_a_column_that_begins_far_down_is_named_too(shipped):
    orders = listed(shipped, "Code;Price;\n" + f"{HUB};1,50;\n" * 2100 + f"{HUB};1,50;40\n")
    found = shipped.bom_total(orders)
    assert [(each.row, each.is_counted) for each in found.named if each.quantity is None][-1] == (2102, False)
    assert 'Not read: columns B ("Price") and C.' in found.notes


# Which column


@pytest.mark.parametrize(
    "content",
    [
        "Pos;Article;Qty;Price\n1;{};50;12,50",
        "Ligne;Référence;Désignation;Qté commandée;PU HT\n1;{};Moyeu;50;12,50",
        "Poz;Artykuł;Ilość;Cena\n1;{};50;12,50",
        "Part,Quantity,Price,Total:,175.0\n{},50,3.5,,",
        "Code;Qty;Amount;Bin\n{};50;625;17",
        "Code;Stückpreis;Stück\n{};12;50",
        "Code;Line qty;Due date\n50x {};;2027-01-31",
    ],
)
def test_an_ordinary_list_needs_no_question(shipped, content):
    assert total(shipped, content.format(HUB)) == ({HUB: 50}, [])


@pytest.mark.parametrize(
    ("content", "choices"),
    [
        ("Article;Order qty;Open qty\n{};50;30", "B, C"),
        ("Article;Qty;Total Qty\n{};2;100", "B, C"),
        ("Artikel;Menge;Gesamtmenge\n{};2;100", "B, C"),
        ("Article;Qty per box\n{};10", "B"),
        ("Article;Qty per unit\n{};10", "B"),
        ("Article;Qty per unit;Units\n{};2;50", "B, C"),
        ("Article;Pieces due\n{};10", "B"),
        ("Article;Per week\n{};10", "B"),
        ("Artikel;Stück je Position\n{};10", "B"),
        ("Article;Stock\n{};10 pcs", "B"),
        ("Article;Amount\n{};10", "B"),
        ("Article;Qty;Wanted\n{};;10", "B, C"),
        ("#;Article\n4;{}", "A"),
        ("{};50", "B"),
    ],
)
def test_any_other_is_a_question(shipped, content, choices):
    with pytest.raises(ConfiguratorError, match=f"--quantity {choices} or none"):
        total(shipped, content.format(HUB))
    assert statuses(shipped, content.format(HUB)) == ["valid"]


def test_positions_prices_and_dates_are_no_quantities(shipped):
    assert total(shipped, f"No;Article;Price;Date\n1;{HUB};12;1.3.2027\n2;{HUB};12;1.3.2027") == ({HUB: 2}, [])


def test_a_quantity_in_the_title_is_not_passed_over(shipped):
    assert total(shipped, f"Order, 5 sets;\nArticle;Price\n{HUB};12") == ({}, [3])


# Units and decimals


@pytest.mark.parametrize(
    ("columns", "cells", "pieces"),
    [
        ("Qty;Unit", "3;dozen", 36),
        ("Menge;ME", "5;Paar", 10),
        ("Unit;Qty", "PCS;7", 7),
        ("Qty;Yksikkö", "2;dozen", 24),
        ("Qty;Price", "2 pairs;1", 4),
        ("数量;単位", "１２;個", 12),
        ("Qty;Unit", "2;ｄｏｚｅｎ", 24),
        ("Qty;Price", "5²;1", None),
        ("Qty (dozen);Price", "2;1", 24),
        ("Qty;Unit", "2;box of 10", None),
        ("Qty;Yksikkö", "2;laatikko", None),
        ("Qty;Price", "2 cartons;1", None),
        ("Qty (kg);Price", "2;1", None),
        ("Qty;Unit", "2 pairs;dozen", None),
    ],
)
def test_a_unit_is_converted_or_keeps_its_row_out(shipped, columns, cells, pieces):
    assert total(shipped, f"Code;{columns}\n{HUB};{cells}") == (({HUB: pieces}, []) if pieces else ({}, [2]))


def test_one_harmless_word_does_not_make_the_other_units_remarks(shipped):
    content = f"Code;Miktar;Birim\n{HUB};5;Adet\n{OTHER};3;Düzine\n{OTHER};4;Koli"
    assert total(shipped, content) == ({HUB: 5}, [3, 4])


def test_a_unit_in_a_number_format_counts(shipped):
    rows = [["Code", "Qty"], [HUB, Number(3, '0 "dozen"', "3 dozen")], [OTHER, Number(0.5, "0%", "50%")]]
    assert total(shipped, as_xlsx({"Order": rows})) == ({HUB: 36}, [3])


def test_lengths_are_added_up_in_one_unit():
    hose = b'language 1 family hose "Hose" option d "D": 6, 8 mm code "HOSE-{d}"'
    kit = b'language 1 family kit "Kit" option d "D": 6, 8 mm code "KIT-{d}" part h "Hose": 2.5 m of hose with d'
    hoses = from_files({"rules/hose.rules": hose, "rules/kit.rules": kit})
    orders = "Code;Qty;Unit\nHOSE-6;10;m\nHOSE-6;500;mm\nHOSE-6;10;ft\nKIT-6;2;pcs\nHOSE-6;3;pcs\nKIT-8;2;m"
    found = hoses.bom_total(listed(hoses, orders))
    assert [(line.quantity, line.unit) for line in found.bom] == [(18.548, "m"), (3, "")]
    assert [each.row for each in found.named] == [7]


@pytest.mark.parametrize(
    ("other", "flags", "pieces"),
    [
        ("12,50", {}, 5),
        ("12.50", {}, 5000),
        ("1.112,00", {}, 5),
        ("20.12", {}, None),
        ("1.2", {}, None),
        ("12", {"decimal": "comma"}, 5),
        ("12,50", {"decimal": "point"}, 5000),
    ],
)
def test_the_file_s_other_numbers_or_a_flag_settle_the_decimal_mark(shipped, other, flags, pieces):
    assert total(shipped, f"Code;Menge;Zrt\n{HUB};5,000;{other}", **flags)[0] == ({HUB: pieces} if pieces else {})


def test_a_workbook_s_own_numbers_settle_nothing(shipped):
    assert total(shipped, WORKBOOKS["xlsx"]({"Order": [["Code", "Qty", "Price"], [HUB, "1.000", 14.75]]})) == ({}, [2])


# Remarks


@pytest.mark.parametrize(
    ("heading", "cell", "status"),
    [
        ("Remark", "bore changed to 28 mm", "on_request"),
        ("Remark", "H7", "on_request"),
        ("Remark", '"', "on_request"),
        ("Remark", "urgent, by 12 May", "valid"),
        ("Huomautus", "peruutettu tilaus", "on_request"),
        ("Примечание", "отменено", "on_request"),
        ("Zrt", "取消", "on_request"),
        ("Zrt", "❌", "on_request"),
        ("Zrt", "X1", "valid"),
        ("Storno", "x", "on_request"),
        ("Released", "no", "on_request"),
        ("Urgent", "x", "valid"),
        ("Delivery date", "on hold", "on_request"),
        ("Delivery date", "KW 12", "valid"),
        ("Description", "Hub for the feed drive", "valid"),
        ("Description", "Hub, stainless", "on_request"),
        ("Customer note", "blue", "on_request"),
    ],
)
def test_only_a_harmless_remark_leaves_an_order_valid(shipped, heading, cell, status):
    content = f"Code;Qty;Price;{heading}\n{HUB};1;2;{cell}\n{HUB};1;2;\n"
    assert statuses(shipped, content) == [status, "valid"]
    assert statuses(shipped, content, ignore=[heading]) == ["valid", "valid"]


@pytest.mark.parametrize(
    ("cells", "status"),
    [
        ("2;peruttu", "on_request"),
        ("peruttu;", "on_request"),
        ("2 cancelled;pcs", "on_request"),
        ("2;box of 10", "valid"),
        ("2 dozen;", "valid"),
        ("2;個", "valid"),
        ("2;ｐｃｓ", "valid"),
    ],
)
@pytest.mark.parametrize("heading", ["Unit", "Huom"])
def test_a_word_that_is_no_unit_is_a_remark(shipped, heading, cells, status):
    assert statuses(shipped, f"Code;Qty;{heading}\n{HUB};1;pcs\n{HUB};{cells}") == ["valid", status]


def test_a_cancelled_or_cut_row_is_in_no_sum(shipped):
    content = f"Code;Qty;Text\n{HUB};1;deleted\n{HUB};2;{'a ' * 60_000}\n{HUB};4;\n"
    assert total(shipped, content) == ({HUB: 4}, [2, 3])


def test_struck_and_filtered_rows(shipped):
    cells = [f"<s>{HUB}</s><td>50", f"{HUB}<td><s>4</s>6", f"{HUB}<td><s>9</s>", f"{HUB}<td>1"]
    page = "<table><tr><td>Code<td>Qty" + "".join(f"<tr><td>{each}" for each in cells)
    page += f'<tr style="display:none"><td>{OTHER}<td>2'
    assert statuses(shipped, page) == ["on_request"] * 3 + ["valid"] * 2
    assert total(shipped, page) == ({HUB: 7, OTHER: 2}, [2, 4])
    assert "Hidden or filtered out, and read all the same: row 6." in listed(shipped, page).notes


def test_a_copy_that_cannot_strike_out_spells_it(shipped):
    page = f"<table><tr><td>Code<td>Qty<tr><td><s>{HUB}</s><td>50<tr><td>{HUB}<td><s>4</s>6"
    list(listed(shipped, page).annotate(copy := io.BytesIO(), "csv"))
    assert f"[struck out: {HUB}]" in copy.getvalue().decode()
    assert "6 [struck out: 4]" in copy.getvalue().decode()
    assert total(shipped, copy.getvalue()) == ({}, [2, 3])


def test_a_conditional_strike_is_mentioned(shipped):
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write(0, 0, HUB)
        sheet.conditional_format("A1", {"type": "no_blanks", "format": book.add_format({"font_strikeout": True})})
    assert any("conditional format may strike" in note for note in listed(shipped, file.getvalue()).notes)


@pytest.mark.parametrize("code", ["25 95O 000 Ød23 Ød30", "3/932.3"])
def test_a_mistyped_code_is_not_taken_for_another_maker_s(shipped, code):
    assert statuses(shipped, f"Code;Qty\n{HUB};1\n{code};1\n") == ["valid", "invalid"]


# The front ends

UNCLEAR = f"Article;Order qty;Open qty\n{HUB};50;30\n"


def test_the_command_asks_and_saves_what_it_assumed(tmp_path):
    folder = write(tmp_path, {"a.csv": UNCLEAR})
    asked = run("bom", "--file", "a.csv", "-o", "parts.csv", cwd=folder)
    assert (asked.returncode, (folder / "parts.csv").exists()) == (2, False)
    assert run("bom", "--file", "a.csv", "--quantity", "open qty", cwd=folder).out.split()[0] == "30"
    assert run("bom", "--file", "a.csv", "--quantity", "none", "-o", "parts.csv", cwd=folder).returncode == 0
    (line,) = csv.DictReader((folder / "parts.csv").read_text("utf-8-sig").splitlines())
    assert (line["quantity"], "each order counts once" in line["assumed"]) == ("1", True)


def test_other_makers_articles_are_one_line_on_request(tmp_path):
    content = f"Code;Qty\n{HUB};1\n" + "".join(f"Screw M6x{length};1\n" for length in range(10, 50)) + "GSP 31 S;1\n"
    folder = write(tmp_path, {"a.csv": content})
    done = run("validate", "--file", "a.csv", "--hide-unknown", cwd=folder)
    assert (done.returncode, "Screw" in done.out, "GSP 31 S" in done.out) == (1, False, True)
    assert done.out.splitlines()[-1] == "unknown     40 rows like no family's code: rows 3 to 42"
    as_json = run("validate", "--file", "a.csv", "--hide-unknown", "--json", cwd=folder)
    assert [json.loads(line)["row"] for line in as_json.out.splitlines()] == list(range(2, 44))


def test_the_routes_offer_the_columns():
    client = TestClient(create_app(Settings(str(PROJECT))))
    offered = client.post("/api/v1/validate-file", content=UNCLEAR).json()["quantity_columns"]
    assert offered == [{"column": "B", "heading": "Order qty"}, {"column": "C", "heading": "Open qty"}]
    assert client.post("/api/v1/bom-file", content=UNCLEAR).json()["parameter"] == "quantity"
    assert client.post("/api/v1/bom-file?quantity=C", content=UNCLEAR).json()["bom"][0]["quantity"] == 30


def test_a_copy_without_a_header_can_be_checked_again(shipped):
    rows = [["Spares for line two"], [], [HUB, None, "X1"], [OTHER, None, "X1"]]
    copy = io.BytesIO()
    before = [row.verdict for row in listed(shipped, as_xlsx({"Order": rows})).annotate(copy, "xlsx")]
    assert [row.verdict for row in listed(shipped, copy.getvalue()).rows()] == before
