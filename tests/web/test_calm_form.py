"""The configure form in real Chromium: nothing moves, little is said twice, and a large family stays usable."""

import random
import re

import pytest
from playwright.sync_api import expect
from support import EXAMPLES, PROJECT, files_of, replace, write
from web.serving import put_back, serving, value

from configurator.authoring.starting import new_family
from configurator.files.roots import read_root

DESKTOP, PHONE = {"width": 1280, "height": 800}, {"width": 360, "height": 740}
LARGE = "\n".join(
    [
        *(f'option x{at} "Item {at}": 1 to 3' for at in range(60)),
        'option roof "Sun roof": no, yes describe roof: "Of tinted glass." group "Carrosserie décor"',
        'rule same "Item 1 follows item 0." source "Made up" require x0 = x1',
    ]
)
COMB = """
    language 1
    family comb "Comb"
    option length "Length": 5 to 34 mm in between on request
    code "COMB-{length}"
"""
BOXES = """() => [...document.querySelectorAll(".options :is(.value, input, select, legend, .tools button)")]
    .map((each) => JSON.stringify(each.getBoundingClientRect()))"""


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    root = write(tmp_path_factory.mktemp("root"), read_root(PROJECT) | files_of(LARGE))
    write(root, {name: data for name, data in read_root(EXAMPLES).items() if "transmitter" in name})
    write(root, {"rules/comb.rules": COMB})
    new_family(root, "shelf")
    return root


@pytest.fixture(scope="module")
def address(root):
    with serving(root) as url:
        yield url


@pytest.fixture
def shelf(root):
    with put_back(root / "rules" / "shelf.rules") as path:
        yield path


def settle(page):
    expect(page.locator(".options:not([aria-busy]) .value").first).to_be_attached()
    page.wait_for_load_state("networkidle")


@pytest.mark.parametrize("screen", [DESKTOP, PHONE], ids=["desktop", "phone"])
@pytest.mark.parametrize("family", ["roba-es", "servoplus", "shelf"])
def test_nothing_moves_after_a_click(page, screen, family):
    page.set_viewport_size(screen)
    page.goto(f"/configure/{family}")
    settle(page)
    chance = random.Random(1)
    options = page.get_by_role("toolbar").all()
    # The second round changes and gives up choices, so that the data sheet goes again.
    for option in [*options, *reversed(options)]:
        if allowed := option.locator(".value:not(.out)").all():
            target = chance.choice(allowed)
            target.evaluate("node => node.scrollIntoView({block: 'center'})")
            before = page.evaluate(BOXES)
            target.click()
            settle(page)
            assert page.evaluate(BOXES) == before


def test_a_run_of_values_is_one_stop_with_arrow_keys(page):
    page.goto("/configure/comb")
    page.set_viewport_size(PHONE)
    settle(page)
    assert page.locator(".value[tabindex='0']").count() == page.get_by_role("toolbar").count()
    value(page, "length=20").focus()
    for keys, reached in (
        ("ArrowRight", 21),
        ("Home", 5),
        ("End", 34),
        ("2 4", 24),
        ("ArrowDown ArrowUp ArrowLeft", 23),
    ):
        for key in keys.split():
            page.keyboard.press(key)
        expect(value(page, f"length={reached}")).to_be_focused()
    page.keyboard.press("Enter")
    expect(page.locator("#code")).to_contain_text("COMB-23")
    page.keyboard.press("Tab")
    expect(page.locator("#length-typed")).to_be_focused()


def test_a_reason_is_said_once_and_opens_in_full(page):
    page.set_viewport_size({"width": 1280, "height": 3000})
    page.goto("/configure/roba-es?atex=yes")
    expect(page.get_by_role("group", name="Hub 2")).to_contain_text("As for Hub 1.")
    expect(page.get_by_text("ATEX permits")).to_have_count(1)
    page.get_by_role("button", name="As for Hub 1.").click()
    expect(page.get_by_role("dialog")).to_contain_text("Hub 2: ATEX permits")
    page.goto("/configure/roba-dx?size=2&type=311&bore1=20&bore2=25")
    expect(page.get_by_role("group", name="Bore 1", exact=True).locator(".why")).to_have_text(
        re.compile("^✕ For example. [Bb]ore 1: a taper bushing of size 2 takes 15 mm to 25 mm, not 9 mm. $")
    )


def test_a_forced_value_looks_chosen_and_a_complete_code_has_no_count(page):
    page.goto("/configure/roba-dx?type=343")
    expect(value(page, "size=3")).to_have_attribute("aria-pressed", "true")
    colour = value(page, "type=343").evaluate("node => getComputedStyle(node).backgroundColor")
    expect(value(page, "size=3")).to_have_css("background-color", colour)
    page.goto("/configure/shelf?size=M&length=200")
    expect(page.locator(".summary .badge")).to_have_text("✓Valid")
    expect(page.locator("main")).not_to_contain_text("variants left")
    expect(value(page, "coated=no")).to_have_accessible_name("no, taken unless you choose another")


def test_what_rules_out_most_and_the_box_for_a_code_come_first(page):
    page.set_viewport_size(PHONE)
    page.goto("/configure/roba-es")
    expect(page.locator("legend").first).to_have_text("ATEX design")
    expect(page.get_by_label("Paste it")).to_be_in_viewport()


@pytest.mark.parametrize(
    ("path", "place", "shown"),
    [
        ("/configure/roba-dx?Size=2&size=2&bore1=", "#count", "445"),
        ("/?code=GSP 30 S", "#code", "GSP 30 S"),
        ("/size?shaft1=20&shaft2=25&torque=55&@family=smartflex", ".candidate h3", "3/932.333/Ød20/Ød25"),
        ("/configure/roba-dx?size=2&size=3", "main .notice", "gives size twice: as 2 and as 3"),
        ("/size?torque=1&torque=2", "main .notice", "gives torque twice"),
    ],
)
def test_a_link_from_a_newsletter(page, path, place, shown):
    page.goto(f"{path}&utm_source=news&utm_source=mail&fbclid=x&constructor=1&__proto__=2")
    expect(page.locator(place).first).to_contain_text(shown)


def test_several_extras_in_a_link_can_be_changed_one_by_one(page):
    page.goto("/configure/transmitter?kind=D&range=1&flange=0&extras=B2")
    value(page, "extras_M5=yes").click()
    expect(page.locator("#code")).to_have_text("3051CD1A02A1AB2M5")


def test_a_large_family_has_groups_a_search_and_a_view_of_what_is_open(page):
    page.set_viewport_size(PHONE)
    page.goto("/configure/demo?x0=2")
    groups = ["Item 0 to Item 19", "Item 20 to Item 39", "Item 40 to Item 59", "Carrosserie décor"]
    expect(page.locator(".group h2")).to_have_text(groups)
    assert page.locator(".strip").bounding_box()["height"] < PHONE["height"] / 10

    shown = page.locator("legend:visible")
    page.get_by_role("button", name="Still open").click()
    expect(shown.first).to_have_text("Item 2")
    value(page, "x2=1").click()
    expect(page.locator(".group small").first).to_have_text("17 open")
    expect(shown.first).to_have_text("Item 2")
    page.get_by_role("button", name="Still open").click()
    expect(shown.first).to_have_text("Item 3")
    page.get_by_role("button", name="Chosen").click()
    expect(shown).to_have_text(["Item 0", "Item 2"])
    page.get_by_role("button", name="All", exact=True).click()
    page.get_by_label("Search").fill("DECOR tinted")
    expect(shown).to_have_text(["Sun roof"])


def test_back_keeps_the_results_of_check_unless_the_catalogue_has_changed(page, shelf):
    page.goto("/check")
    page.get_by_label("Paste codes").fill("GSP 30 S\n" * 80 + "SHELF-M-200")
    page.get_by_role("button", name="Check", exact=True).click()
    link = page.get_by_role("link", name="SHELF-M-200")
    link.click()
    expect(page.locator("#code")).to_have_text("SHELF-M-200")
    page.go_back()
    expect(link).to_be_in_viewport()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download CSV").click()
    assert "SHELF-M-200" in download.value.path().read_text("utf-8")

    link.click()
    expect(page.locator("#code")).to_have_text("SHELF-M-200")
    replace(shelf, "length > 400 mm", "length > 400 mm or size is M and length = 200 mm")
    page.go_back()
    expect(page.locator(".verdicts .badge").last).to_contain_text("On request")


def test_the_results_of_a_file_too_large_to_keep_go_when_the_catalogue_changes(page, shelf):
    rows = f"SHELF-M-300;{'x' * 3000}\n" * 700
    page.goto("/check")
    page.locator("#file").set_input_files(
        {"name": "large.csv", "mimeType": "text/csv", "buffer": f"Code;Reference\n{rows}".encode()}
    )
    link = page.get_by_role("link", name="SHELF-M-300").first
    link.click()
    expect(page.locator("#code")).to_have_text("SHELF-M-300")
    page.go_back()
    expect(link).to_be_visible()

    replace(shelf, "length > 400 mm", "length > 400 mm or length = 300 mm")
    expect(page.locator("#results")).to_have_text("The catalogue has changed. Drop large.csv here again to check it.")
