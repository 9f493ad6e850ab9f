"""Orders as they arrive: in a mail, split over columns, with quantities."""

import io
import json

import pytest
from office_files import Number, Tall, as_xlsx
from support import EXAMPLES, run_process

import configurator
from configurator import ConfiguratorError

DX, HUB = "2/931.311/20/25", "GSP 30 MF 12"


def orders(catalogue, content, name="mail.txt", **flags):
    data = content.encode() if isinstance(content, str) else content
    return [row for row in catalogue.order_list(io.BytesIO(data), name, **flags).rows(suggest=False) if row.verdict]


def found(catalogue, text):
    return [(row.verdict.input, row.verdict.status, row.quantity) for row in orders(catalogue, text, find=True)]


@pytest.mark.parametrize(
    ("line", "quantity"),
    [
        ("Please send {} by Friday.", None),
        ("We would like to order 4 pcs of {}. Not urgent.", 4),
        ("- 4x {}", 4),
        ("4x{}", 4),
        ("1. 12 Stück {}, wie zuletzt", 12),
        ("{} (3 pcs) at 12,50 € each", 3),
        ("{} x 2", 2),
        ('Part no. "{}", qty: 7, due 20.12.2026', 7),
        ("Pos 10\t{}\t5 Stk.", 5),
        ("{}\nMenge: 6", 6),
        ("{}\nWith kind regards", None),
        ("4x {} (5 pcs)", None),
        ("1.000 Stk {}", None),
        ("1 500 Stk {}", None),
        ("10-20 pcs {}", None),
        ("3 boxes of 10 pcs {}", None),
        ("{} by 1st", None),
        ("{} at EUR 45.50 each", None),
        ("4x {}, price 45.50 ea", 4),
        ("10 of {}", 10),
        ("Qty: 4\nCode: {}", 4),
        ("Pos\tCode\tQty\n1\t{}\t8", 8),
    ],
)
@pytest.mark.parametrize("code", [DX, HUB, "gsp30s", "24/940.000.A/Ød20/Ød25"])
def test_a_code_is_found_with_its_quantity(shipped, line, quantity, code):
    assert found(shipped, line.format(code)) == [(code, "valid", quantity)]


@pytest.mark.parametrize(
    "line",
    [
        "{} with keyway",
        "{}, mit Nut",
        "ATEX version of {}",
        "do not send {}",
        "Bitte nicht {} liefern",
        "{} nickel-plated",
        "{} (bores reamed)",
        "stainless {}",
        "{} 30",
        "{}\n   with keyway",
        "{}\nATEX",
        "ROBA-ES {}",
        "{} for 26 mm shaft",
        "{} as left-hand version",
        "{}. But reamed, please.",
        "{}\n   bores reamed",
        "Please cancel the following:\n\n- {}",
    ],
)
def test_a_word_beside_a_code_keeps_it_from_being_valid(shipped, line):
    (row,) = orders(shipped, line.format(DX), find=True)
    assert (row.verdict.status, row.verdict.reasons[0].rule) == ("on_request", "words-beside")


def test_a_suffix_that_the_code_has_is_no_doubt(shipped):
    code = "38/940.000.A/30/30/ATEX"
    assert found(shipped, f"For the ATEX line: {code}, please") == [(code, "valid", None)]


@pytest.mark.parametrize(
    "text",
    [
        "2/913.311/20/25",
        "2/931.311/2O/25",
        "2/931.311/20",
        "2/813.311/20/25",
        "GSP 30",
        "GPS 30 MF 12",
        "2-931-311-20-26",
    ],
)
def test_what_nearly_is_a_code_is_reported(shipped, text):
    ((typed, status, quantity),) = found(shipped, f"Wir brauchen 2x {text} bis Montag")
    assert (typed, status in ("invalid", "unknown"), quantity) == (text, True, 2)


def test_dates_and_other_numbers_are_not(shipped):
    noise = "Order 4500/931.2026 of 20.12.2026, 2026-12-20\nTel. +49 8341 940-95, 1.940,00 €, a.b@c.d.example/x/y\n"
    assert [row.number for row in orders(shipped, noise + DX, find=True)] == [3]
    with pytest.raises(ConfiguratorError, match="holds no orders"):
        orders(shipped, noise, find=True)


def test_several_orders_in_a_line(shipped):
    assert found(shipped, f"3x WIDGET 24, 4x {DX} and 2x {HUB}") == [
        (DX, "valid", 4),
        (HUB, "valid", 2),
        ("3x WIDGET 24", "unknown", 3),
    ]
    assert found(shipped, f"{DX} (4 pcs), {HUB} (2 pcs)") == [(DX, "valid", 4), (HUB, "valid", 2)]


def test_quantities_above_their_codes(shipped):
    assert found(shipped, f"4 pcs\n{DX}\n2 pcs\n{HUB}") == [(DX, "valid", 4), (HUB, "valid", 2)]


def test_a_merged_quantity_counts_once(shipped):
    rows = [["Pos", "Code", "Qty"], [1, Tall(DX), Tall(4)], [2]]
    assert [row.quantity for row in orders(shipped, as_xlsx({"Order": rows}))] == [4, None]


def test_a_quantity_is_no_code_of_digits():
    examples = configurator.load(EXAMPLES)
    assert found(examples, "Qty 6000 M8x40-8.8") == [("M8x40-8.8", "valid", 6000)]
    assert [row.quantity for row in orders(examples, "Code;Qty\nM8x40-8.8;6000\n", "a.csv")] == [6000]


def test_the_codes_of_other_trades_are_found():
    examples = configurator.load(EXAMPLES).on("2025-06-01")
    for family in examples.titles:
        code = next(examples.enumerate(family))
        if "<" not in code:
            assert found(examples, f"Hello,\nplease send 3 pcs {code} by 12 May.\nThanks") == [(code, "valid", 3)]


def test_the_command_gives_line_and_quantity():
    done = run_process("validate", "--file", "-", "--find", "--json", feed=f"Hello\n\n4x {DX}\n{HUB}\n".encode())
    lines = [json.loads(line) for line in done.out.splitlines()]
    assert (done.returncode, [(each["row"], each["quantity"]) for each in lines]) == (0, [(3, 4), (4, None)])


@pytest.mark.parametrize(
    ("content", "quantities"),
    [
        (f"Pos;Code;Bestellmenge\n1;{DX};4\n2;{DX};2,5\n3;{DX};\n4;{DX};1.000\n5;{DX};3 ST\n", [4, 2.5, None, 1000, 3]),
        (f"{DX};4 pcs\n{HUB};1 pc\n", [4, 1]),
        (f"1;{DX}\n2;{HUB}\n", [None, None]),
        (f"4x {DX}\n2 Stk. {HUB}\n{DX}\n", [4, 2, None]),
        (f"Code;Qty\n4x {DX};5\n", [None]),
        (f"Code;Each;Open qty\n{DX};45.50;2\n", [2]),
        (f"Code;Menge\n{DX};4,000\n{DX};1.200,000\n", [4, 1200]),
        (f"Code,Text,Qty\n{DX},Hub, 20,4\n{DX},x,1\n{DX},x,1\n", [None, 1, 1]),
    ],
    ids=range(8),
)
def test_quantities_in_a_list(shipped, content, quantities):
    assert [(row.verdict.status, row.quantity) for row in orders(shipped, content, "a.csv")] == [
        ("valid", each) for each in quantities
    ]


def test_a_code_is_joined_from_columns_as_they_are_shown(shipped):
    rows = [["Order"], ["Size", "Type", "d1", "d2", "Suffix", "Qty"], [2, 931.311, 20, 25, None, 4]]
    rows += [[24, Number(940, "0.000", ""), 20, 25], [2, 931.311, 20, 25, "ATEX"], [2, 931.311, "#REF!", 25]]
    joined = orders(shipped, as_xlsx({"Order": rows}), code="{size}/{Type}/{d1}/{D}/{Suffix}")
    assert [(row.verdict.input, row.verdict.status) for row in joined] == [
        (DX, "valid"),
        ("24/940.000/20/25", "invalid"),
        (f"{DX}/ATEX", "invalid"),
        ("2/931.311/#REF!/25", "unknown"),
    ]


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ({"code": "Size"}, "in braces"),
        ({"code": "{Sise}"}, "Did you mean Size"),
        ({"code": "{A}", "find": True}, "one of"),
    ],
)
def test_a_wrong_pattern_is_explained(shipped, flags, said):
    with pytest.raises(ConfiguratorError, match=said):
        orders(shipped, "Size;Type\n2;931.311\n", "a.csv", **flags)
