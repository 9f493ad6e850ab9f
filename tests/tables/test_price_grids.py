"""Look-ups with `up to` and `from`, and the grids that they read. The prices are made up."""

import pytest
from office_files import Number, as_csv, as_xlsx
from support import family, files_of, finding_codes, rules_broken

from configurator.catalogue import check_files
from configurator.results import FamilyDiff

BLIND = """
    option width "Width": 400 to 2000 mm step 100 mm
    option drop "Drop": 500 to 3000 mm step 100 mm
    code "B{width}x{drop}"
    fact price "Price" = prices[up to drop, up to width]
"""
PAST_THE_GRID = 'rule listed "No list price." source "s" on request unless prices[up to drop, up to width] is listed\n'
GRID = [
    ["drop in mm", "600", "1200", "1500", "1800"],
    ["1000", "40", "50", "-", "70"],
    ["1500", "-", "-", "-", "-"],
    ["2000", "45", "58", "66", ""],
    ["2500", "49", "63", "-", "-"],
]
PRICES = {
    "B400x500": 40,
    "B600x1000": 40,
    "B700x1000": 50,
    "B1300x900": None,
    "B1600x900": 70,
    "B400x1100": None,
    "B1500x1600": 66,
    "B1600x2000": None,
    "B1200x2100": 63,
    "B1900x500": None,
    "B400x2600": None,
}


def statement(file="p.csv", clauses="across width in mm"):
    return f'    table prices from "{file}" {clauses} cells in EUR source "List"\n'


def blind(rules=PAST_THE_GRID, rows=GRID):
    return statement() + BLIND + rules, {"p.csv": as_csv(rows)}


def prices_in(rules, tables):
    catalogue = family(rules, tables)
    return {code: catalogue.show(code).data["price"].value for code in PRICES}


def with_keys(corner, across, down):
    return [[corner, *across], *([key, *row[1:]] for key, row in zip(down, GRID[1:], strict=True))]


def worded(wording, divisor=1, corner="drop in mm"):
    across, down = GRID[0][1:], [row[0] for row in GRID[1:]]
    return with_keys(corner, *([wording(int(key) // divisor) for key in keys] for keys in (across, down)))


def test_a_cell_holds_up_to_its_keys_and_no_dash_is_passed_over():
    assert prices_in(*blind()) == PRICES


@pytest.mark.parametrize(("ending", "status"), [("on request unless", "on_request"), ("require", "invalid")])
def test_past_the_grid_the_rule_decides(ending, status):
    root = blind(PAST_THE_GRID.replace("on request unless", ending))
    catalogue = family(*root)
    assert "missing-row" not in finding_codes(*root)
    for code, price in PRICES.items():
        verdict = catalogue.validate(code)
        assert (verdict.status, rules_broken(verdict)) == (("valid", []) if price else (status, ["listed"]))
    # For each row with prices: its drops times the widths of its cells.
    assert len(list(catalogue.enumerate("demo"))) == 6 * 12 + 5 * 12 + 5 * 9


@pytest.mark.parametrize(
    ("code", "said"),
    [
        ("B1300x900", "for drop up to 1000 mm, width up to 1500 mm:"),
        ("B1900x900", "for drop up to 1000 mm, width 1900 mm:"),
        ("B400x2600", "for drop 2600 mm:"),
    ],
)
def test_a_reason_names_the_cell_or_the_size_past_the_grid(code, said):
    catalogue = family(*blind('rule cheap "Too dear." source "s" require price < 99 EUR\n' + PAST_THE_GRID))
    assert any(said in reason.message for reason in catalogue.validate(code).reasons)


def test_next_above_keeps_its_meaning():
    rules, tables = blind("")
    found = prices_in(rules.replace("up to", "next above"), tables)
    assert [found[code] for code in ("B400x500", "B700x1000", "B1200x2100")] == [None, 50, 63]


@pytest.mark.parametrize(
    ("keys", "way", "figures"),
    [
        (["1", "100", "1000"], "from", [None, 3, 3, 2, 2, 1, 1]),
        (["ab 1", "ab 100", "ab 1.000"], "from", [None, 3, 3, 2, 2, 1, 1]),
        (["1+", "100 +", "1000 and more"], "from", [None, 3, 3, 2, 2, 1, 1]),
        (["≥ 1", ">=100", "From 1000"], "from", [None, 3, 3, 2, 2, 1, 1]),
        (["1-99", "von 100 bis 999", "1000+"], "from", [None, 3, 3, 2, 2, 1, 1]),
        (["1 to 99", "100 to 999", "1000 to 1999"], "from", [None, 3, 3, 2, 2, 1, None]),
        (["bis 99", "100 – 999", "1000 - 1999"], "up to", [3, 3, 3, 2, 2, 1, None]),
        (["1 to 99", "999", "1999"], "up to", [None, 3, 3, 2, 2, 1, None]),
    ],
)
def test_breaks_in_quantity(keys, way, figures):
    rules = f"""
        table breaks from "b.csv" by menge in number decimal comma source "List"
        option size "Size": 1
        input quantity "Quantity": number
        fact price "Price" = breaks[{way} quantity]
    """
    catalogue = family(rules, {"b.csv": as_csv([["Menge", "Preis in EUR"], *zip(keys, "321", strict=True)])})
    sheets = [catalogue.show("size=1", {"quantity": each}) for each in (0, 1, 99, 100, 999, 1000, 5000)]
    assert [sheet.data["price"].value for sheet in sheets] == figures


@pytest.mark.parametrize(
    ("rows", "clauses"),
    [
        (worded("up to {}".format), "across width in mm"),
        (worded("Bis {} mm".format), "across width in mm"),
        (worded("≤\u00a0{}".format), "across width in mm"),
        (worded("<={}".format), "across width in mm"),
        (worded("max. {} cm".format, 10), "across width in mm"),
        (worded(lambda key: f"bis {key / 100:.2f} m".replace(".", ","), 10), "across width in mm"),
        (worded(str, 10, corner="Drop \\ Width (cm)"), "across width in cm"),
        (worded(str, 10, corner="Höhe (cm) / Breite (cm)"), "by drop in cm across width in cm"),
        ([["Price group 1"], *worded("bis {}".format, 10, corner="")], "by drop in cm across width in cm"),
    ],
)
@pytest.mark.parametrize("file", ["p.csv", "p.xlsx"])
def test_a_grid_as_the_trade_prints_it(rows, clauses, file):
    root = statement(file, clauses) + BLIND + PAST_THE_GRID
    tables = {file: as_csv(rows) if file == "p.csv" else as_xlsx({"prices": rows})}
    assert finding_codes(root, tables) == []
    assert prices_in(root, tables) == PRICES


@pytest.mark.parametrize(
    ("form", "expected"),
    [
        ('"bis "0" mm"', []),
        ('"≤ "0', []),
        ('"ab "0', ["key-wording"] * 2),
        ('0"+"', ["key-wording"] * 2),
        ('"< "0', ["number-format"] * 6),
    ],
)
def test_the_words_of_a_format_count(form, expected):
    tables = {"p.xlsx": as_xlsx({"prices": worded(lambda key: Number(key, form, ""))})}
    assert finding_codes(statement("p.xlsx") + BLIND + PAST_THE_GRID, tables) == expected


@pytest.mark.parametrize(
    ("rows", "clauses", "said"),
    [
        (worded("ab {}".format), "", '"ab 600" means from, but prices is asked for its width with up to'),
        (with_keys("drop in mm", ["600", "1200", "1500", "1501+"], "1234"), "", '"1501+" means from'),
        (with_keys("drop in mm", ["600", "1200", "1500", "over 1500"], "1234"), "", "leaves its own number out"),
        (worded("< {}".format), "", "leaves its own number out"),
        (worded(str, corner="Drop from (mm)"), "", '"drop from" means from'),
        (worded("bis {}".format, corner="Drop"), "", "can give a unit: drop in mm"),
        (worded(str, corner="Drop / Width in cm"), "by drop in mm", "is in cm, but the rule file says drop in mm"),
        (worded("bis {} kg".format), "", "is not one"),
        ([*GRID, ["2500", "-", "-", "70", "-"]], "", "stands twice"),
        ([*GRID, ["2400 to 2600", "-", "-", "-", "-"]], "", "overlaps"),
        ([*GRID, ["3000", "55"]], "", "This row has 2 cells"),
        ([*GRID, ["3000", "55", "a. A.", "-", "-"]], "", '"a. A." is not one'),
    ],
)
def test_a_grid_that_cannot_be_meant_so_is_an_error(rows, clauses, said):
    rules = statement(clauses=f"{clauses} across width in mm") + BLIND + PAST_THE_GRID
    found = check_files(files_of(rules, {"p.csv": as_csv(rows)}))
    assert any(said in str(each) for each in found if each.severity == "error"), found


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        (["12OO", "-", "-", "-", "-"], ["not-a-number"]),
        (["< 500", "-", "-", "-", "-"], ["key-wording"]),
        (["Prices of 2030", "", "", "", ""], []),
    ],
)
def test_dashes_are_not_lost_with_their_key(row, expected):
    assert finding_codes(*blind(rows=[*GRID, row])) == expected


def test_a_unit_that_is_lost_to_capitals_is_named():
    rules = 'table t from "t.csv" source "s" option size "Size": 1 fact price "Price" = t[from size]'
    assert finding_codes(rules, {"t.csv": "SIZE,PRICE IN EUR\n1,2"}) == ["unit"]


def test_keys_in_the_wrong_order_are_noticed():
    rules, tables = blind()
    assert "swapped-keys" in finding_codes(rules.replace("up to drop, up to width", "up to width, up to drop"), tables)


def test_diff_sees_a_row_of_dashes_that_takes_sizes_away():
    without = family(*blind(rows=[row for row in GRID if row[0] != "1500"]))
    found = without.diff(family(*blind())).families["demo"]
    # Five drops from 1100 to 1500 mm, in the twelve widths that had a price.
    assert (found.added, found.removed) == (0, 5 * 12)


def test_diff_proves_other_words_harmless_and_sees_another_way():
    rules, tables = blind()
    assert family(rules, tables).diff(family(*blind(rows=worded("bis {}".format)))).families["demo"] == FamilyDiff()
    assert family(rules, tables).diff(family(rules.replace("up to width", "from width"), tables)).families["demo"].added
