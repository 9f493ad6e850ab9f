"""Ranges in a grid, two tabs, and the review's grids, in real Chromium. All figures are made up."""

import pytest
from playwright.sync_api import expect
from support import replace
from web.bench_steps import cell, click, follow, is_saved, paste, publish, put_caret_after, type_in
from web.serving import serving

from configurator.authoring.starting import new_family

LIMITS = "/edit?file=catalog/shelf.yaml&table=limits"
RULES = "/edit?file=rules/shelf.rules"


@pytest.fixture
def address(tmp_path):
    new_family(root := tmp_path / "products", "shelf")
    with serving(root, "--edit") as url:
        yield url


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def clipboard(page):
    return page.evaluate("navigator.clipboard.readText()").replace("\r\n", "\n")


def stored(page):
    """The rows that the server has, once the page has saved."""
    expect(page.locator("#state")).not_to_contain_text("Saving")
    table = page.request.get("/editor/draft/table?path=catalog/shelf.yaml&table=limits").json()
    return [" ".join(row) for row in table["rows"]]


def second_tab(page, place):
    """Neither tab gets to see the other's change by itself, as when both windows are open side by side."""
    page.context.add_init_script("addEventListener('focus', (event) => event.stopImmediatePropagation())")
    tabs = [page, page.context.new_page()]
    for tab in tabs:
        tab.goto(place)
        expect(tab.locator("#findings")).to_contain_text("No mistakes")
    return tabs[1]


def test_a_range_is_selected_copied_cut_cleared_and_brought_back(page):
    page.goto(LIMITS)
    cell(page, "min in mm", 1).click()
    press(page, "Shift+ArrowRight", "Shift+ArrowDown", "Control+c")
    expect(page.locator("[aria-selected]")).to_have_count(4)
    assert clipboard(page) == "100\t250\n150\t400\n"
    cell(page, "min in mm", 2).click()
    press(page, "Control+v")
    assert stored(page) == ["S 100 250 10", "M 100 250 20", "L 150 400 40"]

    cell(page, "load in kg", 3).drag_to(cell(page, "max in mm", 2))
    press(page, "Control+x")
    assert (clipboard(page), stored(page)) == ("250\t20\n400\t40\n", ["S 100 250 10", "M 100 - -", "L 150 - -"])
    press(page, "Control+z")
    expect(cell(page, "load in kg", 3)).to_have_value("40")

    cell(page, "load in kg", 1).click()
    cell(page, "load in kg", 3).click(modifiers=["Shift"])
    press(page, "Delete")
    assert stored(page) == ["S 100 250 -", "M 100 250 -", "L 150 400 -"]
    page.evaluate("navigator.clipboard.writeText('7')")
    press(page, "Control+v")
    assert stored(page) == ["S 100 250 7", "M 100 250 7", "L 150 400 7"]

    page.get_by_role("rowheader", name="2").click()
    page.get_by_role("rowheader", name="3").click(modifiers=["Shift"])
    click(page, "Delete row")
    assert stored(page) == ["S 100 250 7"]


def test_awkward_cells_come_back_from_the_clipboard_as_they_were(page):
    page.goto(LIMITS)
    paste(page, page.get_by_label("Heading 4"), ["load in kg", "note"], ["1.5", '"a\nb"'], ["", '"""q"" <i>"'])
    before = stored(page)
    assert before[:2] == ["S 100 250 1.5 a\nb", 'M 150 400 - "q" <i>']
    press(page, "Control+a", "Control+x")
    assert stored(page) == []
    html = page.evaluate("async () => (await (await navigator.clipboard.read())[0].getType('text/html')).text()")
    assert 'x:num="1.5"' in html
    assert "&lt;i&gt;" in html
    press(page, "Control+v")
    assert stored(page) == before


def test_two_tabs_merge_their_cells_and_the_user_settles_a_clash(page):
    other = second_tab(page, LIMITS)
    paste(
        other,
        cell(other, "size", 1),
        ["XS", "50", "90", "5"],
        ["S", "100", "250", "12"],
        ["M", "150", "400", "20"],
        ["L", "250", "500", "40"],
    )
    is_saved(other)
    cell(page, "max in mm", 1).click()
    type_in(page, "300\n350\n")
    expect(page.locator("#pane")).to_contain_text("together with yours")
    assert stored(page) == ["XS 50 90 5", "S 100 300 12", "M 150 350 20", "L 250 500 40"]
    expect(cell(page, "max in mm", 4)).to_be_focused()

    cell(other, "max in mm", 2).click()
    type_in(other, "200\n")
    expect(other.get_by_role("group", name="size S: max in mm")).to_contain_text("Before250Yours200Other window300")
    click(other, "Cancel")
    expect(cell(other, "max in mm", 2)).to_have_value("200")
    click(other, "Try again")
    other.get_by_label("Yours").check()
    click(other, "Keep these")
    is_saved(other)
    assert stored(other) == ["XS 50 90 5", "S 100 200 12", "M 150 350 20", "L 250 500 40"]


def test_two_tabs_merge_their_lines_and_typing_goes_on_in_its_place(page):
    other = second_tab(page, RULES)
    put_caret_after(other, "language 1.1")
    type_in(other, "\n# From the other tab")
    is_saved(other)
    put_caret_after(page, '"Large')
    type_in(page, "r")
    expect(page.locator("main")).to_contain_text("together with yours")
    type_in(page, " still")
    is_saved(page)

    put_caret_after(other, '"Large')
    type_in(other, "st")
    expect(other.locator(".clash")).to_contain_text('"Larger still"')
    other.get_by_label("Other window").check()
    click(other, "Keep these")
    is_saved(other)
    text = other.request.get("/editor/draft/file?path=rules/shelf.rules").json()["text"]
    assert text == other.locator("#source").input_value()
    assert "# From the other tab" in text
    assert '"Larger still"' in text


def test_the_review_marks_cells_and_leads_to_a_figure_that_jumps(page):
    page.goto(LIMITS)
    cell(page, "load in kg", 1).click()
    type_in(page, "100\n")
    follow(page, "Review and publish")
    expect(page.locator(".table-change h3")).to_contain_text("limits")
    expect(page.locator(".compared .changed")).to_have_text("! 10 → 100")
    expect(page.locator(".compared .gap")).to_have_text("… 1 other row")
    click(page, "Show the other rows and columns")
    expect(page.locator(".compared tbody")).to_contain_text("L25050040")
    expect(page.locator("#jumps")).to_contain_text("100 kg is about 10 times the 10 kg")
    follow(page, "limits: size S, load in kg")
    expect(cell(page, "load in kg", 1)).to_be_focused()
    type_in(page, "10\n21\n")
    follow(page, "Review and publish")
    expect(page.locator(".tallies")).to_contain_text("examples fail")
    expect(page.locator("#jumps")).to_have_count(0)
    publish(page, "Stronger")
    click(page, "Publish anyway")
    follow(page, "See the history")
    page.get_by_text("What it changed").first.click()
    expect(page.locator(".compared .changed")).to_have_text("20 → 21")


def test_a_half_typed_cell_outlasts_a_merge(page):
    other = second_tab(page, LIMITS)
    cell(other, "size", 1).click()
    click(other, "Delete row")
    is_saved(other)
    held = []
    page.route("**/merge-table", lambda route: held.append(route), times=1)
    cell(page, "load in kg", 2).click()
    with page.expect_request("**/merge-table"):
        type_in(page, "21\n")
    type_in(page, "4")
    with page.expect_response("**/merge-table"):
        held[0].continue_()
    type_in(page, "1\n")
    assert stored(page) == ["M 150 400 21", "L 250 500 41"]


def test_the_review_lets_the_user_choose_between_the_draft_and_the_disk(page, tmp_path):
    page.goto(LIMITS)
    cell(page, "load in kg", 3).click()
    type_in(page, "44\n")
    is_saved(page)
    replace(tmp_path / "products" / "catalog" / "shelf.yaml", "500, 40]", "500, 41]")
    page.goto("/review")
    expect(page.locator(".compared .changed")).to_have_text(["40 → 41", "40 → 44"])
    click(page, "Take it into the draft")
    page.get_by_label("Yours").check()
    click(page, "Keep these")
    expect(page.locator(".compared .changed")).to_have_text(["41 → 44"])
