"""Parts of parts: their units, counts, prices and dates, and which assemblies stay whole. All figures are made up."""

import pytest
from parts.roots import findings, lines, price, root, total
from support import run, write

from configurator.catalogue import check_files, from_files


def hose_and_reel(quantity, heading, inner):
    return root(
        f'reel "Reel" unit pieces unit box = 6 pieces option n "N": 1, 2 code "REEL{{n}}" '
        f'part hose "Hose": {quantity} of hose with d = 8 ;',
        f'hose "Hose" {heading} option d "D": 8, 10 code "HOSE{{d}}" part ring "Ring": {inner} ;',
    )


@pytest.mark.parametrize(
    ("quantity", "heading", "inner", "expected"),
    [
        ("2.5 m", "with parts per 1 m", "40", (100, "")),
        ("250 cm", "with parts per 10 m", "3 m", (0.75, "m")),
        ("2.5 m", "", "40 / 1 m", (100, "")),
        ("2.5 m", "", "0.2 kg/m", (0.5, "kg")),
        ("3 kg", "with parts per 500 g", "20 ml", (120, "ml")),
        ("3", "", "2 m", (6, "m")),
        ("30", "with parts per 100", "1 l", (0.3, "l")),
        ("2 box", "", "5", (60, "")),
        ("2.5 m", "", "40", (None, "")),
        ("2.5 m", "", "3 m", (None, "m")),
        ("2 m * 1 m", "", "0.2 kg/m", (None, "kg/m")),
        ("3", "with parts per 1 m", "2 m", (None, "m")),
        ("3 kg", "with parts per 1 m", "40", (None, "")),
    ],
)
def test_a_quantity_keeps_its_dimension_or_is_not_known(quantity, heading, inner, expected):
    files = hose_and_reel(quantity, heading, inner)
    ring = from_files(files).bom("REEL1").bom[1]
    assert (ring.quantity, ring.unit) == expected
    assert findings(files) == ([] if ring.quantity else ["per-piece"])
    assert bool(ring.note) == (ring.quantity is None)
    assert [line.quantity for line in total(files, "REEL1;2").bom] == [ring.quantity and 2 * ring.quantity]


def test_goods_by_the_metre_have_a_price_per_metre_and_are_ordered_in_metres():
    files = hose_and_reel("2.5 m", "with parts per 2 m", "40 with price = 0.05 EUR")
    files = {name: text + b' fact price "Price" = sum of parts.price' for name, text in files.items()}
    assert (price(files, "HOSE8"), price(files, "REEL1"), findings(files)) == ("1 EUR/m", "2.50 EUR", [])
    assert from_files(files).bom("HOSE8").bom[0].note == "This is for 2 m of the product."
    found = total(files, "HOSE8;10 m\nHOSE10;500 mm\nHOSE8;3\nREEL1;1 m")
    assert (lines(found), [order.row for order in found.named]) == ([(1, "Ring", 210, "")], [4, 5])


@pytest.mark.parametrize(
    ("quantity", "expected"),
    [
        ("ceil(n * 103 %)", 21),
        ("ceil(103 % * n)", 21),
        ("floor(n * (100 % + scrap))", 20),
        ("round(n * scrap + n)", 21),
        ("2 * ceil(n * scrap)", 2),
        ("max(1, ceil(n * 103 %, 5))", 25),
        ("if n > 1 then ceil(n * 103 %) else 0", 21),
        ("ceil(1 m / 5 cm * 103 %)", 21),
        ("spare + n", 21),
        ("n * (100 % + round(2.6 %))", 20.6),
        ("n * 50 %", 10),
        ("25 %", 0.25),
    ],
)
def test_a_count_is_a_plain_number(quantity, expected):
    files = root(f"""mat "Mat" option n "N": 20 to 20 code "M{{n}}" let scrap = 3 % let spare = ceil(n * scrap)
        part peg "Peg": {quantity} with price = 2 EUR ; fact price "Price" = sum of parts.price""")
    assert lines(from_files(files).bom("M20")) == [(1, "Peg", expected, "")]
    assert price(files, "M20") == f"{2 * expected:.2f} EUR"


def test_a_fact_is_a_count_where_it_is_a_quantity_and_else_check_asks():
    files = root("""mat "Mat" option n "N": 20 to 20 code "M{n}"
        fact pegs "Pegs" = ceil(n * 103 %) part peg "Peg": pegs ;
        fact whole "Whole" = ceil(n * 103 %, 1)
        fact rebate "Rebate" = round(n * 0.33 %, 1 %)
        fact share "Share" = round(n / 30 * 100 %)
        fact unsaid "Unsaid" = round(n * 0.33 %)""")
    assert [each.text for each in from_files(files).show("M20").data.values()] == ["21", "21", "7 %", "67 %", "7 %"]
    assert [(each.code, each.place.line) for each in check_files(files)] == [("rounded-per-cent", 6)]


def test_a_unit_price_finer_than_a_cent_adds_up_through_every_level():
    summed = 'fact price "Price" = sum of parts.price'
    files = root(
        'pin "Pin" option d "D": 1 code "PIN{d}" fact price "Price" = 0.0037 EUR',
        f'bag "Bag" option d "D": 1 code "BAG{{d}}" part pin "Pin": 333 of pin with d ; {summed}',
        f'box "Box" option d "D": 1 code "BOX{{d}}" part bag "Bag": 100 of bag with d ; {summed}',
    )
    assert [price(files, code) for code in ("PIN1", "BAG1", "BOX1")] == ["0.0037 EUR", "1.23 EUR", "123.21 EUR"]


def test_a_part_has_days():
    files = root("""box "Box" option n "N": 1 code "BOX{n}" fact price "Price" = sum of parts.price
        part zinc "Zinc": 2 with price = 1 EUR until 2030-06-30 ;
        part steel "Steel": 3 with price = 2 EUR from 2030-07-02 ;""")
    days = ("2030-06-30", "2030-07-01", "2030-07-02")
    assert [[line.label for line in from_files(files).on(day).bom("BOX1").bom] for day in days] == [
        ["Zinc"],
        [],
        ["Steel"],
    ]
    assert [price(files, "BOX1", day) for day in days] == ["2.00 EUR", "0.00 EUR", "6.00 EUR"]
    assert findings(files) == []
    assert from_files(files).on(days[0]).diff(from_files(files).on(days[2])).changed


def doll(largest, guard="when size > 1"):
    return root(f"""doll "Doll" option size "Size": 1 to {largest} code "DOLL{{size}}"
        part inner "Inner doll": 2 of doll with size = max(1, size - 1) {guard} ;
        fact price "Price" = if size = 1 then 3 EUR else sum of parts.price * 110 % + 1 EUR""")


def test_a_variant_may_hold_others_of_its_own_family():
    assert lines(from_files(doll(3)).bom("DOLL3")) == [(1, "DOLL2", 2, ""), (2, "DOLL1", 4, "")]
    assert (price(doll(3), "DOLL3"), findings(doll(3))) == ("17.72 EUR", [])
    assert from_files(doll(3)).count(where="price < 10 EUR") == 2
    assert (findings(doll(11)), findings(doll(12))) == ([], ["circle"])


def test_a_variant_that_holds_itself_is_an_error_and_has_no_price():
    files = doll(3, guard="")
    assert [(each.severity, each.code) for each in check_files(files)] == [("error", "circle")]
    assert [line.status for line in from_files(files).bom("DOLL3").bom] == ["invalid"]
    assert price(files, "DOLL3") == "no figure"


@pytest.mark.parametrize(("inner", "expected"), [("no", []), ("yes", ["circle"])])
@pytest.mark.parametrize("kit", ["a-kit", "z-kit"])
def test_a_family_may_come_back_through_another(kit, inner, expected):
    files = root(
        f"""rod "Rod" from 2020-01-01 option set "Set": no, yes code "ROD" then "-S" when set
            part kit "Kit": 1 of {kit} with n = 3 when set ;
            fact price "Price" = if set then sum of parts.price else 4 EUR""",
        f"""{kit} "Kit" from 2020-01-01 option n "N": 3 to 3 code "KIT{{n}}"
            part rod "Rod": n of rod with set = {inner} ; fact price "Price" = sum of parts.price""",
    )
    assert findings(files) == expected
    assert {price(files, code) for code in ("ROD-S", "KIT3")} == {"no figure" if expected else "12.00 EUR"}


@pytest.mark.parametrize("length", [1, 2, 3])
def test_a_circle_of_successors_is_refused(length):
    ended = '"F" until 2020-01-01 option n "N": 1 code "F{at}-{{n}}" successor f{next} with n'
    files = root(*(f"f{at} " + ended.format(at=at, next=(at + 1) % length) for at in range(length)))
    assert {each.code for each in check_files(files, solve=False)} == {"circle"}


def window(bar="", kit=""):
    return root(
        """window "Window" option w "W": 600 to 800 mm step 100 mm option paint "Paint": special red
            code "WIN{w}[-{paint}]"
            part bar "Bar": 2 of bar with l = w ; part kit "Kit": 4 of kit with paint ;""",
        f'bar "Bar" {bar} option l "L": 600 to 800 mm step 100 mm code "BAR{{l}}" part stock "Stock": l + 5 mm ;',
        f"""kit "Kit" {kit} option paint "Paint": special red code "KIT[-{{paint}}]"
            part angle "Angle": 1 of bar with l = 600 mm ; part screw "Screw": 3 ;""",
    )


def test_cut_pieces_stay_pieces_in_a_sum():
    orders = "WIN700;5\nWIN600;1\nBAR700;3"
    assert lines(total(window(), orders)) == [(1, "Stock", 13 * 705 + 26 * 605, "mm"), (1, "Screw", 72, "")]
    whole = window(bar="kept whole")
    assert lines(total(whole, orders)) == [(1, "BAR700", 13, ""), (1, "BAR600", 26, ""), (1, "Screw", 72, "")]
    assert lines(from_files(whole).bom("WIN700"))[:2] == [(1, "BAR700", 2, ""), (2, "Stock", 1410, "mm")]


def test_a_kit_dissolves_at_every_depth():
    files = window(kit="dissolved")
    expected = [(1, "BAR700", 2, ""), (1, "BAR600", 4, ""), (1, "Screw", 12, "")]
    assert lines(from_files(files).bom("WIN700", levels=1)) == lines(total(files, "WIN700;1", levels=1)) == expected
    assert [line.level for line in from_files(files).bom("WIN700").bom] == [1, 2, 1, 2, 1]
    assert from_files(window()).diff(from_files(files)).changed


def test_an_assembly_on_request_is_named_by_the_lines_that_stand_for_it(tmp_path):
    files = window()
    files["rules/kit.rules"] += b' rule rare "Kits are rare." source "Sample" on request when paint is not given'
    found = total(files, "BAR600;1\nWIN700;1")
    assert found.named == ()
    assert {(line.status, *(each.message for each in line.reasons)) for line in found.bom} == {
        ("on_request", "In KIT: Kits are rare.")
    }
    write(tmp_path, files | {"orders.csv": "WIN700\n"})
    done = run("bom", "--file", "orders.csv", cwd=tmp_path)
    assert (done.returncode, done.out.count("On request. In KIT: Kits are rare.")) == (3, 2)


@pytest.mark.parametrize("asked", [["REEL1"], ["--file", "orders.csv"]])
@pytest.mark.parametrize(("inner", "exit_code"), [("1", 0), ("nothing", 3)])
def test_an_unknown_quantity_does_not_exit_0(tmp_path, asked, inner, exit_code):
    write(tmp_path, hose_and_reel("1", "", inner) | {"orders.csv": "REEL1\n"})
    assert run("bom", *asked, cwd=tmp_path).returncode == exit_code


@pytest.mark.parametrize(("old", "new", "is_changed"), [(b"inner", b"smaller", False), (b"3 EUR", b"4 EUR", True)])
def test_diff_proves_the_price_of_a_family_that_holds_itself(old, new, is_changed):
    files = {name: text.replace(b" code ", b" in between on request code ") for name, text in doll(3).items()}
    found = from_files(files).diff(from_files({name: text.replace(old, new) for name, text in files.items()}))
    assert [(each.kind, each.count) for each in found.families["doll"].differences] == [("figure", 3)] * is_changed
