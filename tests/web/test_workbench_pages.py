"""The workbench in real Chromium, used as by one who knows only Excel. All new figures are made up."""

import openpyxl
import pytest
from playwright.sync_api import expect
from support import replace, run
from web.bench_steps import cell, click, follow, is_saved, paste, publish, put_caret_after, type_in
from web.serving import page_at, serving

from configurator.authoring.starting import copy_shipped, new_family
from configurator.files.roots import read_root

LIMITS = "/edit?file=catalog/shelf.yaml&table=limits"


@pytest.fixture
def root(tmp_path):
    return tmp_path / "products"


def workbench_on(root, browser):
    with serving(root, "--edit") as address, page_at(browser, address) as page:
        page.set_viewport_size({"width": 1440, "height": 900})
        yield page


@pytest.fixture
def couplings(root, browser):
    copy_shipped(root)
    yield from workbench_on(root, browser)


@pytest.fixture
def shelf(root, browser):
    new_family(root, "shelf")
    yield from workbench_on(root, browser)


SIZE_6 = {
    "technical_data": [["900", "5.500", "200.000", "140,5"]],
    "bores": [["40", "45", "55"], ["40", "45", "55"]],
    "dimensions": [["110", "112", "140", "4 x M10"]],
    "screws": [["30", "17"], ["140", "10"]],
    "masses": [["0,0071", "4,1"], ["0,0093", "4,8"]],
    "misalignments": [["1,4", "0,35", "2"]],
}


def test_a_new_size_from_the_first_key_to_publishing_and_back(couplings, root):
    page, published = couplings, read_root(root)
    page.goto("/edit")
    follow(page, "roba-dx.rules", "#files")
    expect(page.locator("#pane h2")).to_have_text("rules/roba-dx.rules")
    put_caret_after(page, "3, 4, 5")
    type_in(page, ", 6")
    expect(page.locator("#lacks li")).to_have_count(len(SIZE_6))

    for table, rows in SIZE_6.items():
        follow(page, table, "#lacks")
        expect(page.locator("#pane h2")).to_have_text(table)
        expect(page.locator(".proposed")).to_have_count(len(rows))
        paste(page, page.locator(".proposed td:not(.key) input").first, *rows)
        expect(page.locator("#lacks")).not_to_contain_text(table)
    expect(page.locator("#findings")).to_contain_text("No mistakes")

    # A mistake, found again from another file after a reload
    follow(page, "technical_data", "#files")
    expect(cell(page, "max_speed in rpm", 7)).to_have_value("5500")
    cell(page, "nominal_torque in Nm", 7).click()
    type_in(page, "9OO\n")
    expect(cell(page, "nominal_torque in Nm", 7)).to_have_attribute("aria-invalid", "true")
    page.goto("/edit?file=rules/smartflex.rules")
    follow(page, "technical_data, row 7", "#findings")
    expect(cell(page, "nominal_torque in Nm", 7)).to_be_focused()
    type_in(page, "900\n")
    expect(page.locator("#findings")).to_contain_text("No mistakes")

    follow(page, "bores", "#files")
    expect(page.locator("#pane h2")).to_have_text("bores")
    page.get_by_label("Heading 5").click()
    type_in(page, "largest in mm\n")
    expect(page.locator("#pane")).to_contain_text("max is now called largest, also in 2 places in the rules")

    follow(page, "Try it")
    expect(page.locator("#on-draft")).to_contain_text("Customers do not see it")
    follow(page, "Check")
    page.locator("#codes").fill("6/931.311/Ød50/Ød50")
    click(page, "Check")
    expect(page.locator("#results tbody")).to_contain_text("Valid")
    assert run("validate", "6/931.311/Ød50/Ød50", cwd=root).returncode == 1

    follow(page, "Back to the workbench")
    follow(page, "Review and publish")
    expect(page.locator("#effect")).to_contain_text(
        "roba-dx: 512 valid codes added, 0 removed"
    )  # 2 types, 16 × 16 bores
    expect(page.locator("#examples")).to_contain_text("There are 3050 variants, not 2538")
    publish(page, "Size 6")
    click(page, "Cancel")
    assert read_root(root) == published
    click(page, "Publish")
    click(page, "Publish anyway")
    expect(page.locator("main")).to_contain_text("Customers see it now")
    assert run("validate", "6/931.311/Ød50/Ød50", cwd=root).returncode == 0
    assert "    - [6, 900,  5500, 200000, 140.5]\n" in (root / "catalog" / "roba-dx.yaml").read_text("utf-8")

    follow(page, "History")
    page.get_by_text("What it changed").first.click()
    expect(page.locator(".version").first).to_contain_text("512 valid codes added")
    click(page, "Restore")
    expect(page.locator("#effect")).to_contain_text("0 valid codes added, 512 removed")
    click(page, "Publish")
    expect(page.locator("main")).to_contain_text("Customers see it now")
    assert read_root(root) == published


def test_a_proposed_row_is_filled_in_and_mended(shelf):
    page = shelf
    page.goto("/edit")
    put_caret_after(page, 'L "Large"')
    type_in(page, ', XL "Extra large"')
    follow(page, "limits", "#lacks")
    expect(cell(page, "min in mm", "new")).to_be_focused()
    type_in(page, "300\t500\t6O\n")
    expect(page.locator(".grid .error input")).to_have_value("6O")
    cell(page, "load in kg", 4).click()
    type_in(page, "6")
    expect(cell(page, "load in kg", 4)).to_have_value("6")
    type_in(page, "\n")
    cell(page, "load in kg", 4).dblclick()
    type_in(page, "0")
    expect(cell(page, "load in kg", 4)).to_have_value("60")


def test_a_row_is_pasted_into_a_matrix(couplings):
    page = couplings
    page.goto("/edit?file=catalog/roba-es-hubs.yaml&table=clamping_torques")
    paste(page, cell(page, "6", 1), ["2,6", "3,1", "3,5", "3,9", "4,3", "4,8", "5,2", "6,1", "6,5", "7,6", "", "-"])
    is_saved(page)
    follow(page, "Review and publish")
    expect(page.locator(".compared ins")).to_have_text(
        ["2.6", "3.1", "3.5", "3.9", "4.3", "4.8", "5.2", "6.1", "6.5", "7.6"]
    )
    expect(page.locator(".lines")).to_have_count(0)


def test_a_grid_works_like_a_spreadsheet(shelf, tmp_path):
    page = shelf
    page.goto(LIMITS)
    cell(page, "min in mm", 1).click()
    for key in ("ArrowDown", "ArrowRight", "9", "Escape", "Tab"):
        page.keyboard.press(key)
    type_in(page, "1.200\n")
    click(page, "1200")
    expect(cell(page, "load in kg", 2)).to_have_value("1200")
    expect(page.locator("#pane")).to_contain_text("1.200 was read as 1200.")
    expect(cell(page, "max in mm", 2)).to_have_value("400")

    paste(page, cell(page, "load in kg", 1), ["1", "2"])
    expect(page.locator("#pane")).to_contain_text("Nothing was pasted")
    click(page, "Add column")
    page.get_by_label("Heading", exact=True).fill("<b>note</b>")
    click(page, "Add")
    paste(page, cell(page, "<b>note</b>", 3), ['1/2" <i>'], ['"two\nlines"'])
    expect(cell(page, "<b>note</b>", 4)).to_have_value("two↵lines")
    expect(page.locator("#findings")).to_contain_text("This row has no size")
    cell(page, "size", 4).click()
    click(page, "Delete row")
    expect(page.locator("#findings")).to_contain_text("No mistakes")

    with page.expect_download() as download:
        follow(page, "Download for Excel")
    download.value.save_as(path := tmp_path / "limits.xlsx")
    book = openpyxl.load_workbook(path)
    assert [each.value for each in book.active[4]] == ["L", 250, 500, 40, '1/2" <i>']
    book.active["D4"] = 45.5
    book.save(path)
    page.get_by_label("Upload").set_input_files(path)
    expect(cell(page, "load in kg", 3)).to_have_value("45.5")
    click(page, "Undo")
    expect(cell(page, "load in kg", 3)).to_have_value("40")
    page.keyboard.press("Control+z")
    expect(cell(page, "<b>note</b>", 4)).to_have_value("two↵lines")


def test_rules_come_with_colours_completion_findings_and_links(shelf):
    page = shelf
    page.goto("/edit?file=rules/shelf.rules&line=30")
    expect(page.locator(".painted .keyword", has_text="require")).to_be_visible()
    put_caret_after(page, "when coated and")
    type_in(page, " si\t is ")
    expect(page.get_by_role("option")).to_have_text(["Svalue of size", "Mvalue of size", "Lvalue of size"])
    page.keyboard.press("ArrowUp")
    type_in(page, "\n and limit.lo\t > 1 kg and lenght > 1 mm and")
    assert "coated and size is L and limit.load > 1 kg and lenght" in page.locator("#source").input_value()
    expect(page.locator(".painted .at-error")).to_have_text("lenght")
    expect(page.locator(".gutter .error")).to_have_text("✕ 33")

    page.locator(".painted .known", has_text="limit").last.click(force=True)
    expect(page.locator("#origin")).to_have_text("Go to its definition: shelf.rules, line 24")
    page.locator(".painted .known", has_text="load").first.click(force=True, modifiers=["Control"])
    expect(page.get_by_label("Heading 4")).to_be_focused()
    follow(page, "shelf.rules, line 33", "#findings")
    expect(page.locator("#source")).to_be_focused()
    assert page.locator("#source").evaluate("source => source.value.slice(source.selectionStart)").startswith("lenght")


def test_every_template_gives_a_sound_rule(shelf):
    page = shelf
    page.goto("/edit?file=rules/shelf.rules")
    answers = [
        {"a": "size", "x": "S", "b": "coated", "y": "yes"},
        {"a": "length", "x": "100", "b": "size", "y": "S"},
        {"a": "size", "x": "M", "b": "length", "y": "350"},
        {"a": "length", "low": "min", "high": "max"},
        {},
        {"a": "size", "x": "L"},
        {"a": "coated", "x": "no"},
    ]
    for kind, said in enumerate(answers):
        click(page, "Add a rule")
        expect(page.locator("[name=kind] option")).to_have_count(len(answers))
        for name, answer in ({"kind": str(kind)} | said | {"sentence": 'Not "so".', "source": "Sample"}).items():
            control = page.locator(f"dialog [name={name}]")
            (control.select_option if control.locator("option").count() else control.fill)(answer)
        click(page, "Add the rule")
        is_saved(page)
    expect(page.locator("#effect")).to_contain_text("shelf: 0 valid codes added")
    text = page.locator("#source").input_value()
    assert "when size is M\n    require length <= 350 mm\n" in text
    assert "require length between limits[size].min and limits[size].max\n" in text


def test_a_new_family_and_table_are_started_and_a_file_is_deleted(shelf):
    page = shelf
    page.goto("/edit")
    click(page, "New family")
    page.get_by_label("Name").fill("wall shelf")
    click(page, "Start")
    expect(page.locator("dialog")).to_contain_text("cannot name a family")
    page.get_by_label("Name").fill("door")
    click(page, "Start")
    expect(page.locator("#pane h2")).to_have_text("rules/door.rules")

    click(page, "New table")
    for label, text in {"Name": "prices", "Headings": "size, net in number", "Source": "Sample"}.items():
        page.locator("dialog").get_by_label(label).fill(text)
    click(page, "Start")
    click(page, "Add row")
    type_in(page, "S\t12\n")
    follow(page, "Show as text")
    expect(page.locator(".painted")).to_contain_text("- [S, 12]")
    click(page, "Delete catalog/door.yaml")
    click(page, "Delete")
    expect(page.locator("#findings")).to_contain_text("The catalog folder holds no door.yaml")
    follow(page, "Try it")
    expect(page.locator("main")).to_contain_text("It can be tried once it is mended")


def test_the_review_shows_past_orders_and_a_change_on_disk(shelf, root, tmp_path):
    page = shelf
    page.goto(LIMITS)
    cell(page, "max in mm", 1).click()
    type_in(page, "200")
    follow(page, "Review and publish")
    (orders := tmp_path / "orders.txt").write_text("SHELF-S-250\nSHELF-M-200\n")
    page.get_by_label("Choose a list").set_input_files(orders)
    expect(page.locator("#orders")).to_contain_text("1 of 2 past orders would break")
    expect(page.locator("#orders")).to_contain_text("Size S is made from 100 mm to 200 mm, not 250 mm")

    replace(root / "catalog" / "shelf.yaml", "500, 40]", "500, 45]")
    expect(page.locator("main")).to_contain_text("Changed on disk meanwhile")
    expect(page.get_by_role("button", name="Publish")).to_be_disabled()
    click(page, "Take it into the draft")
    expect(page.get_by_role("button", name="Publish")).to_be_enabled()
    publish(page, "Shorter")
    click(page, "Publish anyway")
    expect(page.locator("main")).to_contain_text("Customers see it now")
    assert "200, 10]\n    - [M, 150, 400, 20]\n    - [L, 250, 500, 45]" in (root / "catalog" / "shelf.yaml").read_text()
