"""The parts of a code, and of an order list."""

import csv
import io
import json

import openpyxl
import pytest
from fastapi.testclient import TestClient
from support import EXAMPLES, PROJECT, run

import configurator
from configurator.web.server import Settings, create_app

COUPLING = "GSP 30 MF 20 + GSP 30 S + GSP 30 MF 24"
LAMP = "LAMP-3x200W-1.5"


@pytest.fixture(scope="module")
def examples():
    return configurator.load(EXAMPLES).on("2026-06-01")


def amounts(lines):
    return {line.code or line.label: line.quantity for line in lines}


def total(catalogue, text, **more):
    return catalogue.bom_total(catalogue.order_list(io.BytesIO(text.encode()), "orders.csv"), **more)


def test_every_servoplus_coupling_is_the_three_codes_that_its_own_code_names(shipped):
    for code in list(shipped.enumerate("servoplus"))[::7]:
        named = code.split(" + ")
        lines = shipped.bom(code).bom
        assert amounts(lines) == {part: named.count(part) for part in named}
        assert {(line.family, line.status) for line in lines} == {("servoplus-parts", "valid")}


@pytest.mark.parametrize(
    ("code", "elements", "between"),
    [
        ("24/940.000.A/Ød20/Ød22", 1, []),
        ("24/942.000.A/Ød20/Ød22", 2, ["Connection piece, size 24"]),
        ("24/943.000.A/Ød20/Ød22/Hs500/ns1000", 2, ["Sleeve, size 24, for a length Hs of 500 mm"]),
    ],
)
def test_the_builds_of_roba_es_are_as_its_manual_describes_them(shipped, code, elements, between):
    assert amounts(shipped.bom(code).bom) == dict.fromkeys(between, 1) | {
        "Clamping hub, size 24, design A, Ø 20 mm": 1,
        "Clamping hub, size 24, design A, Ø 22 mm": 1,
        "Clamping screw M6 for a clamping hub of size 24": 2,
        "Elastomeric element, size 24, 98 Sh A, red": elements,
    }


def test_a_special_and_a_size_in_between_go_into_the_parts(shipped):
    hub = shipped.bom("GSP 30 MF 19.05 G6 + GSP 30 S + GSP 30 M").bom[0]
    assert (hub.code, hub.status) == ("GSP 30 MF 19.05G6", "on_request")


def test_parts_nest_and_count_for_the_whole_product(examples):
    lines = [(line.level, line.code or line.label, line.quantity, line.unit) for line in examples.bom(LAMP).bom]
    assert lines == [
        (1, "SHADE-200W", 3, ""),
        (2, "Shade body, 200 mm, white", 3, ""),
        (2, "Lamp holder E27", 3, ""),
        (1, "Textile cable", 4.5, "m"),
        (1, "Ceiling bar", 1, ""),
    ]
    assert [line.level for line in examples.bom(LAMP, levels=1).bom] == [1, 1, 1]
    assert examples.show(LAMP).bom == examples.bom(LAMP).bom


def test_a_sum_counts_nothing_twice(examples):
    orders = f"Code;Qty\n{LAMP};2\nlamp-1x300b-1;10\nSHADE-200W;1\nLAMP-1x400W-3;0\n"
    assert amounts(total(examples, orders).bom) == {
        "Shade body, 200 mm, white": 7,
        "Shade body, 300 mm, brass": 10,
        "Lamp holder E27": 17,
        "Textile cable": 19,
        "Ceiling bar": 2,
    }
    assert amounts(total(examples, orders, levels=1).bom)["SHADE-200W"] == 6


def test_every_order_that_is_not_plainly_counted_is_named(shipped):
    rows = [f"{COUPLING};3", "GSP 30 S;2", "2/931.311/20/26;1", "nonsense;1", f"{COUPLING};", f"{COUPLING};1.200"]
    found = total(shipped, "\n".join(["Code;Quantity", *rows, "GSP 30 MF 10;5"]))
    assert amounts(found.bom) == {"GSP 30 MF 20": 3, "GSP 30 MF 24": 3, "GSP 30 S": 5, "GSP 30 MF 10": 5}
    assert [(order.row, order.is_counted) for order in found.named] == [
        *((row, False) for row in (4, 5, 6, 7)),
        (8, True),
    ]
    assert "Counted whole" in found.notes[-1]


@pytest.mark.parametrize(
    ("text", "bellows", "left_out"),
    [
        (f"{COUPLING}\n{COUPLING}\n", 2, 0),
        (f"4x {COUPLING}\n{COUPLING}\n", 4, 1),
        (f"Code;Qty\n{COUPLING};\n", None, 1),
    ],
)
def test_an_order_counts_once_only_in_a_list_without_any_quantities(shipped, text, bellows, left_out):
    found = total(shipped, text)
    assert (amounts(found.bom).get("GSP 30 S"), len(found.named)) == (bellows, left_out)


def test_a_quantity_that_the_catalogue_lacks_stays_unknown_and_labels_count_within_their_family(shipped):
    found = total(shipped, "Code;Qty\n2/931.333/20/25;2\n2/932.333/20/25;3\n")
    assert amounts(found.bom)["Cap screw for a clamping hub of size 2"] is None
    assert amounts(found.bom)["Cap screw, size 2"] == 6
    assert {line.listed_by for line in found.bom} == {"roba-dx", "smartflex"}


@pytest.mark.parametrize(
    ("code", "exit_code", "parts"),
    [(COUPLING, 0, 3), ("GSP 30 MF 10 + GSP 30 S + GSP 30 M", 3, 3), ("2/931.311/20/26", 1, 0), ("GSP 30 S", 0, 0)],
)
def test_the_command_answers_as_validate_does_with_the_parts(code, exit_code, parts):
    done = run("bom", code, "--json")
    answer = json.loads(done.out)
    assert (done.returncode, len(answer["bom"])) == (exit_code, parts)
    assert answer.items() >= json.loads(run("validate", code, "--json").out).items()
    assert all(line.keys() >= {"label", "quantity", "code", "family", "source"} for line in answer["bom"])


def test_a_file_of_parts_names_the_orders_that_it_lacks(tmp_path):
    (orders := tmp_path / "orders.csv").write_text(f"Code;Qty\n{COUPLING};3\n=1+1;2\n", "utf-8")
    for name in ("parts.csv", "parts.xlsx"):
        assert run("bom", "--file", orders, "--output", tmp_path / name).returncode == 1
    as_text = list(csv.DictReader((tmp_path / "parts.csv").read_text("utf-8-sig").splitlines()))
    assert [(row["code"], row["quantity"]) for row in as_text[2:]] == [("GSP 30 S", "3"), ("", "")]
    sheet = list(openpyxl.load_workbook(tmp_path / "parts.xlsx").active.values)
    assert (sheet[3][2], sheet[4][1]) == (3, "Row 3 is NOT COUNTED: =1+1")
    assert "the list itself" in run("bom", "--file", orders, "--output", orders).err


def test_the_routes(shipped):
    client = TestClient(create_app(Settings(str(PROJECT))))
    assert client.get("/api/v1/bom", params={"code": COUPLING}).json() == shipped.bom(COUPLING).to_json()
    assert client.get("/api/v1/bom", params={"code": "GSP 31 S", "format": "csv"}).status_code == 400
    orders = f"Code;Qty\n{COUPLING};3\n"
    answer = client.post("/api/v1/bom-file", params={"name": "orders.csv"}, content=orders)
    assert answer.json() == total(shipped, orders).to_json()


def test_an_export_has_the_same_parts_as_each_code(examples):
    rows = list(csv.DictReader(b"".join(examples.export("lamp", bom=True).chunks()).decode("utf-8-sig").splitlines()))
    assert len(rows) == 45
    for row in rows:
        exported = {
            row.get(f"part_{name}_code") or row[f"part_{name}_label"]: float(row[f"part_{name}_quantity"])
            for name in ("shade", "cable", "bar")
            if row[f"part_{name}_quantity"] != "0"
        }
        assert exported == amounts(examples.bom(row["code"], levels=1).bom)
    with pytest.raises(configurator.ConfiguratorError, match="No parts are listed for bearing"):
        examples.export("bearing", bom=True)
