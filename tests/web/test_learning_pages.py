"""From a spreadsheet to a published family in real Chromium. All lists are made up."""

import re
from datetime import date
from itertools import product

import openpyxl
import pytest
from playwright.sync_api import expect
from support import EXAMPLES, PROJECT
from web.bench_steps import cell, click, follow, paste, publish, show_change, type_in
from web.serving import serving, value

from configurator import load
from configurator.authoring.starting import new_family

VALVES = EXAMPLES / "valves.csv"
HOOK_ROWS = [[f"HK-{size}-{kind}{finish}", size] for size, kind, finish in product("468", "AB", "XYZ")]
HOOKS = [["Code", "Size in mm"], *HOOK_ROWS]


@pytest.fixture
def root(tmp_path):
    return tmp_path / "products"


@pytest.fixture
def address(root):
    with serving(root, "--edit") as url:
        yield url


def as_csv(rows):
    return "".join(";".join(row) + "\n" for row in rows)


def drop(page, name, text):
    page.locator("#learnt input[type=file]").wait_for(state="attached")
    script = """([name, text]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], name));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }"""
    page.evaluate(script, [name, text])


def gap(page, after):
    return page.get_by_role("button", name=f"Cut after {after}", exact=True)


def has_fields(page, *texts):
    """These are the options' texts in the first row that is shown."""
    expect(page.locator("#busy")).to_be_empty()
    expect(page.locator(".cut-code").first.locator(".piece:not(.fixed)")).to_have_text(list(texts))


def count(page):
    return sum(page.request.get("/api/v1/count").json().values())


def test_the_tutorial(page, root):
    page.goto("/")
    expect(page.locator("h1")).to_have_text("New family from a spreadsheet")
    assert not root.exists()
    drop(page, VALVES.name, VALVES.read_text("utf-8"))
    has_fields(page, "15", "BR", "L", "D")
    expect(page.locator(".tallies")).to_contain_text("50 articles")
    expect(page.locator("h3:text('What goes together') + ul li")).to_have_count(2)
    gap(page, "BV-15").click()
    has_fields(page, "15-BR", "L", "D")
    gap(page, "BV-15").click()
    has_fields(page, "15", "BR", "L", "D")
    page.get_by_label("Title that customers see").fill("Ball valves")
    page.get_by_label("Name of Body").fill("Material")

    click(page, "Try it")
    expect(page.locator("h1")).to_have_text("Ball valves")
    click(page, "PVC")
    expect(value(page, "drain=yes")).to_have_class("value out")
    assert count(page) == 0
    follow(page, "Review and publish")
    click(page, "Publish")
    expect(page.locator("main")).to_contain_text("Customers see it now")
    assert count(page) == 50

    follow(page, "Draft")
    page.locator("#files").get_by_text("valves.yaml").click()
    follow(page, "figures", "#files")
    cell(page, "price in EUR", 1).click()
    type_in(page, "13.5O\n")
    expect(page.locator(".grid .error input")).to_have_value("13.5O")
    cell(page, "price in EUR", 1).click()
    type_in(page, "13.50\n")
    expect(page.locator("#findings")).to_contain_text("No mistakes")

    show_change(page, form="leave_out", option="handle", value="T", other="material", partner="PV")
    (rule,) = re.findall("(?s)```text\n(.*?)```", (PROJECT / "docs" / "tutorial.md").read_text("utf-8"))
    expect(page.locator("dialog ins")).to_contain_text([*rule.splitlines(), "example 46 variants"])
    click(page, "Put it into the draft")
    expect(page.locator("main")).to_contain_text("Changed: valves.rules.")
    new_year = date(date.today().year + 1, 1, 1)
    show_change(page, form="raise_column", percent="4", day=str(new_year))
    expect(page.locator("dialog").get_by_role("row", name=f"14.04 {new_year}")).to_be_visible()
    click(page, "Put it into the draft")
    expect(page.locator("main")).to_contain_text("Changed: valves.yaml.")
    follow(page, "Review and publish")
    expect(page.locator("#effect")).to_contain_text("0 valid codes added, 4 removed")
    expect(page.locator("#effect")).to_contain_text(f"from {new_year}")
    expect(page.locator(".tallies")).to_contain_text("examples hold")
    publish(page, "No PVC with a T-handle")
    follow(page, "See the history")
    expect(page.locator(".version h2")).to_have_text(["No PVC with a T-handle", "Add Ball valves from valves.csv"])
    assert count(page) == 46

    click(page, "Restore")
    click(page, "Publish")
    expect(page.locator("main")).to_contain_text("Customers see it now")
    assert count(page) == 50


def test_pasted_cells_are_corrected_with_the_keyboard_and_again_after_trying(page, root):
    new_family(root, "shelf")
    page.goto("/edit")
    follow(page, "New family from a spreadsheet")
    paste(page, page.get_by_text("What the list needs"), *HOOKS)
    has_fields(page, "4", "AX")
    page.get_by_label("Title that customers see").focus()
    for key in ["Tab", *["ArrowRight"] * 5, "Space"]:
        page.keyboard.press(key)
    has_fields(page, "4", "A", "X")
    expect(gap(page, "HK-4-A")).to_be_focused()
    page.get_by_label("Short name").fill("Wall hooks")
    click(page, "Try it")
    expect(value(page, "size=4")).to_be_visible()

    follow(page, "Back to the spreadsheet")
    has_fields(page, "4", "A", "X")
    page.get_by_label("Unit of Size").fill("cm")
    page.get_by_label("Short name").fill("hooks")
    follow(page, "Review and publish", ".steps")
    click(page, "Publish")
    follow(page, "Open their page")
    expect(page.locator(".family h2")).to_have_text(["Hooks", "Shelf"])
    assert load(root).fields("hooks")[0].unit == "cm"
    page.goto("/learn")
    expect(page.locator(".drop")).to_be_visible()


def test_a_late_answer_overwrites_neither_a_newer_cut_nor_what_is_being_typed(page):
    page.goto("/learn")
    drop(page, "hooks.csv", as_csv(HOOKS))
    has_fields(page, "4", "AX")
    held = []
    page.route("**/list/learn", lambda route: route.continue_() if held else held.append(route))
    with page.expect_request("**/list/learn"):
        gap(page, "HK-4-A").click()
    expect(page.locator("#busy")).to_have_text("Reading hooks.csv …")
    gap(page, "HK-4").click()
    page.get_by_label("Title that customers see").fill("Coat")
    held[0].continue_()
    has_fields(page, "4-A", "X")
    type_in(page, " hooks")
    expect(page.get_by_label("Title that customers see")).to_have_value("Coat hooks")
    for _ in range(3):
        click(page, "Undo")
    has_fields(page, "4", "AX")


def test_a_question_is_answered_and_a_long_report_is_folded(page, tmp_path):
    book = openpyxl.Workbook()
    for title in ("Old", "<b>New"):
        sheet = book.create_sheet(title)
        for row in [[*HOOKS[0], "Cost"], *([*row, "<i>secret"] for row in HOOK_ROWS)]:
            sheet.append(row)
    for number in range(300):
        sheet.append(["HK-4-AX", "4", f"other {number}"])
    book.save(path := tmp_path / "hooks.xlsx")
    page.goto("/learn")
    page.get_by_label("Choose a file").set_input_files(path)
    expect(page.locator("#question")).to_contain_text("Old and <b>New")
    page.locator("#question").get_by_label("Sheet").select_option("<b>New")
    expect(page.locator("#sheet")).to_have_value("<b>New")
    page.get_by_label("Column with the codes").select_option("A")
    expect(page.locator(".sheet")).to_contain_text("<i>secret")
    expect(page.locator("#busy")).to_be_empty()
    expect(page.locator("#set-aside li")).to_have_count(5)
    click(page, "Show 200 more of 295")
    expect(page.locator("#set-aside li")).to_have_count(205)
    page.get_by_label("C: Cost").uncheck()
    expect(page.get_by_label("Name of Cost")).to_have_count(0)


def test_a_refusal_loses_nothing_and_a_corrected_file_keeps_the_corrections(page):
    page.goto("/learn")
    drop(page, "hooks.csv", as_csv(HOOKS[:-1]))
    page.get_by_label("Name of Size").fill("Width")
    page.get_by_label("Short name").fill("?")
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert").last).to_contain_text("cannot name a family")
    expect(page.get_by_role("button", name="Try it")).to_be_disabled()
    click(page, "Undo")
    expect(page.get_by_label("Name of Width")).to_be_visible()

    drop(page, "photo.csv", "GIF89a")
    click(page, "Another list")
    expect(page.locator("#messages")).to_contain_text("photo.csv is a picture")
    expect(page.locator(".tallies")).to_contain_text("17 articles")
    page.get_by_label("Name of Width").fill("Depth")
    drop(page, "hooks.csv", as_csv(HOOKS))
    expect(page.locator(".tallies")).to_contain_text("18 articles")
    expect(page.get_by_label("Name of Depth")).to_be_visible()
    click(page, "Close the list")
    click(page, "Close it")
    click(page, "Start from a small example")
    page.get_by_label("Name").fill("shelf")
    click(page, "Start")
    expect(page.locator("#pane h2")).to_have_text("rules/shelf.rules")
