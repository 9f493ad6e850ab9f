"""A part that is a variant of another family: what follows, what check proves, and what diff sees."""

import io

import pytest
from support import EXAMPLES, files_of

from configurator import ConfiguratorError
from configurator.authoring.incremental import IncrementalChecker
from configurator.catalogue import check_files, from_files
from configurator.files.roots import read_root

DAY = "2026-06-01"
PIN = """
    language 1
    family pin "Pin"
    option size "Size": 1, 2, 3
    option length "Length": 10 to 40 mm step 10 mm
    option head "Head": F as flat "Flat", R as round "Round"
        standard flat
    option coated "Coated": no, yes
        only when size > 1
    option fit "Fit": special H6, H7
        standard H7
    code "PIN{size}-{length}{head}{fit}"
        then "-C" when coated
"""


def root(rules, pin_rules=""):
    return files_of(rules) | {"rules/pin.rules": (PIN + pin_rules).encode()}


def pin_for(settings, choices="n=2"):
    catalogue = from_files(root(f'option n "N": 1 to 3\npart pin "Pin": 1 of pin with {settings} source "Sample"'))
    (line,) = catalogue.bom(choices).bom
    return line.code, line.status


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ("size = n, length = n * 1 cm", ("PIN2-20", "valid")),
        ("size = 1, length = 10 mm, head = round", ("PIN1-10R", "valid")),
        ("size = n, length = 10 mm, coated = n > 1", ("PIN2-10-C", "valid")),
        ("size = n, length = 10 mm, head = if n = 1 then round else nothing", ("PIN2-10", "valid")),
        ("size = n, length = 10 mm, fit = H7", ("PIN2-10", "valid")),
        ("size = n, length = 10 mm, fit = H6", ("PIN2-10H6", "on_request")),
        ("size = n + 2, length = 10 mm", ("PIN4-10", "invalid")),
        ("size = n, length = 15 mm", ("PIN2-15", "invalid")),
        ("size = 1, length = 10 mm, coated = yes", ("PIN1-10-C", "invalid")),
    ],
)
def test_how_options_follow(settings, expected):
    assert pin_for(settings) == expected


def test_an_edit_of_a_part_is_checked_against_the_family_that_lists_it():
    files = root('option n "N": 1 to 3\npart pin "Pin": 1 of pin with size = n, length = 10 mm source "Sample"')
    edited = root("", 'rule small "No." source "Sample" forbid size = 3 and length = 10 mm') | {
        "rules/demo.rules": files["rules/demo.rules"]
    }
    drafts = IncrementalChecker()
    for findings in (check_files, lambda each: drafts.checked(each).findings):
        assert [[each.code for each in findings(version)] for version in (files, edited, files)] == [
            [],
            ["part-not-orderable"],
            [],
        ]


@pytest.mark.parametrize(("depth", "sides", "is_refused"), [(10, 1, False), (11, 1, True), (60, 1, True), (9, 3, True)])
def test_parts_that_nest_too_deep_or_too_wide_are_refused(depth, sides, is_refused):
    def family(at):
        part = f'for each s in 1 to {sides} part p "P": 1 of f{at + 1} with a source "Sample" end' if at < depth else ""
        return f'language 1 family f{at} "F" option a "A": 1 code "F{at}-{{a}}" {part}'.encode()

    findings = check_files({f"rules/f{at}.rules": family(at) for at in range(depth + 1)}, solve=False)
    assert {each.code for each in findings} == ({"limit"} if is_refused else set())


def test_words_of_the_new_statements_stay_free_as_names():
    rules = """
        unit part
        option parts "Parts": 1 to 3 part
        let sum = 2 part
        code "P{parts}"
        fact part "Part" = parts + sum + 1 part
            source "Sample"
    """
    assert [figure.text for figure in from_files(files_of(rules)).show("P1").data.values()] == ["4 part"]
    with pytest.raises(ConfiguratorError, match="cannot sum over the parts"):
        from_files(files_of(rules)).count(where="sum of parts.price > 0")


@pytest.fixture(scope="module")
def lamps():
    return {name: data for name, data in read_root(EXAMPLES).items() if "lamp" in name}


def edited(files, name, old, new):
    assert old.encode() in files[name]
    return from_files(files | {name: files[name].replace(old.encode(), new.encode())}).on(DAY)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (
            "shades * drop with",
            "shades * (drop + 0.2 m) with",
            "the quantity of part cable, the largest changes: ",
        ),
        (
            "with diameter, finish",
            "with diameter, finish = white",
            "finish of part shade: Brass → White for LAMP-1x200B-1",
        ),
        ('"Ceiling bar"', '"Ceiling rail"', "part bar: Ceiling bar → Ceiling rail"),
    ],
)
def test_diff_sees_a_change_of_parts(lamps, old, new, said):
    found = from_files(lamps).on(DAY).diff(edited(lamps, "rules/lamp.rules", old, new)).families["lamp"]
    assert [each for each in found.differences if each.kind == "part" and each.message.startswith(said)]


def test_diff_follows_a_change_in_a_part_to_the_whole_and_its_past_orders(lamps):
    old = from_files(lamps).on(DAY)
    new = edited(lamps, "rules/lamp-shade.rules", 'E27": 1 with', 'E27": 2 with')
    found = old.diff(new, orders=old.order_list(io.BytesIO(b"LAMP-3x200W-1.5\n"), "orders.txt"))
    assert [each.message.split(",")[0] for each in found.families["lamp"].differences] == ["price"]
    assert found.changed_orders[0].changes == ("price: 116.35 EUR → 131.19 EUR", "part Lamp holder E27: 3 → 6")


def test_another_label_for_a_part_with_a_code_is_wording(lamps):
    found = from_files(lamps).on(DAY).diff(edited(lamps, "rules/lamp.rules", '"Shade"', '"Lampshade"'))
    assert (found.changed, len(found.families["lamp"].wording)) == (False, 1)


def test_a_mistake_in_a_part_is_said_once_whatever_the_days_of_the_whole():
    whole = """
        option n "N": 1, 2 offer 2 from 2027-01-01
        part pin "Pin": 1 of pin with size = n, length = 1 cm source "Sample"
    """
    findings = check_files(root(whole, 'rule odd "No." source "Sample" require sise > 1'))
    assert [(finding.code, finding.place.file) for finding in findings] == [("unknown-name", "rules/pin.rules")]


def test_a_quantity_below_zero_makes_no_sum_and_no_price_smaller():
    catalogue = from_files(
        files_of("""
            option length "Length": made to measure in mm
            code "R-{length}"
            part frame "Frame": 1 with price = 50 EUR source "Sample"
            part rope "Rope": length - 100 mm with price = 0.1 EUR/mm source "Sample"
            fact price "Price" = sum of parts.price
        """)
    )
    assert [line.quantity for line in catalogue.bom("R-300").bom] == [1, 200]
    assert [line.quantity for line in catalogue.bom("R-40").bom] == [1, None]
    assert catalogue.show("R-300").data["price"].value == 70
    assert catalogue.show("R-40").data["price"].value is None
    orders = catalogue.order_list(io.BytesIO(b"R-300\nR-40\n"), "orders.csv")
    assert [line.quantity for line in catalogue.bom_total(orders).bom] == [2, None]
