"""Typed values: a field says what is open, why a value is not, and what is nearest. The products are made up."""

import re

import pytest
from playwright.sync_api import expect
from support import EXAMPLES, PROJECT, write
from web.serving import box, enter, serving, value

from configurator.files.roots import read_root

PHONE = {"width": 390, "height": 844}
MAT = """
    language 1
    family mat "Mat"
    option width "Width": 200 to 2400 mm
    option depth "Depth": 200 to 2000 mm
    option edge "Edge": P as plain, B as bound
    option ramp "Ramp": "" as none "No ramp", 10 to 400 mm
    code "MAT-{width}x{depth}-{edge}[-R{ramp}]"
    rule area "A mat has at most 3 m²." source "Made up" require width * depth <= 3 m²
    rule bound "A bound mat is 900 mm wide at most." source "Made up" when edge is bound require width <= 900 mm
    rule long "Ask about a depth over 1800 mm." source "Made up" on request when depth > 1800 mm
"""
ROPE = """
    language 1
    family rope "Rope"
    option core "Core": F as fibre, S as steel
    option length "Length": 0.25 to 900000 m step 0.001 m default 50 m
    option eye "Eye": made to measure in mm
    code "ROPE-{core}-{length}-{eye}"
    describe length is 100 m: "A whole drum."
    rule drum "A steel core comes in up to 80 m." source "Made up" when core is steel require length <= 80 m
    rule eye-size "An eye has 20 to 300 mm." source "Made up" require eye between 20 mm and 300 mm
    rule stiff "A steel core needs an eye of 60 mm." source "Made up" when core is steel require eye >= 60 mm
"""
SIGN = """
    language 1.1
    family sign "Sign"
    option wood "Wood": O as oak, P as pine
    option height "Height": S as standard "Standard", 50 to 120 mm
    option words "Words": free text of 0 to 8 characters from "A" to "Z", " "
    option site "Site": hall, garden not in the code
    code "SIGN-{wood}-{height}[/{words}]"
    rule weather "Ask about pine in a garden." source "Made up" on request when wood is pine and site is garden
"""
FINISHED = "/configure/mat?depth=1500&edge=P&width=1000"


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    examples = {name: data for name, data in read_root(EXAMPLES).items() if re.search("resistor|preferred|shaft", name)}
    files = read_root(PROJECT) | examples | {"rules/mat.rules": MAT, "rules/rope.rules": ROPE, "rules/sign.rules": SIGN}
    with serving(write(tmp_path_factory.mktemp("root"), files)) as url:
        yield url


def expect_finished(page, code):
    expect(page.locator("#code")).to_have_text(code)
    expect(page.get_by_role("button", name="Copy code")).to_be_visible()


def expect_unfinished(page, code):
    expect(page.locator("#code")).to_have_text(code)
    expect(page.locator(".summary :is(.badge, .actions)")).to_have_count(0)


@pytest.mark.parametrize(
    ("path", "name", "line"),
    [
        ("mat", "depth", "200 to 1800 mm; 1801 to 2000 mm on request."),
        ("mat?width=2000", "depth", "200 to 1500 mm at this width."),
        ("mat?edge=B", "width", "200 to 900 mm with these choices."),
        ("rope?core=S", "eye", "60 to 300 mm on request with these choices."),
        ("rope?core=S", "length", "0.25 to 80 m on request with these choices. In steps of 0.001 m."),
        ("shaft?fine=no", "length", "15, 16, 17 … 1200 mm with these choices."),
        ("resistor", "resistance", "1 Ω to 10 MΩ. In a series of fixed values."),
        ("roba-dx?size=2&type=311", "bore1", "15 to 25 mm with these choices. Values in between are on request."),
    ],
)
def test_a_field_says_what_is_open(page, path, name, line):
    page.goto(f"/configure/{path}")
    box(page, name).scroll_into_view_if_needed()
    expect(page.locator(f"#{name}-open")).to_have_text(line)
    expect(box(page, name)).to_have_accessible_description(re.compile(re.escape(line)))


@pytest.mark.parametrize(
    ("typed", "why", "offers"),
    [
        ("2100", "A mat has at most 3 m².", ["Take 2000 mm", "Keep it, change the rest …"]),
        ("2,5 m", "2500 mm is above the greatest value that is made.", ["Take 2000 mm"]),
        ("1200.5", "1200.5 mm lies between the values that are made.", ["Take 1200 mm", "Take 1201 mm"]),
        ("1.200", "Width: 1.200 could mean 1200 mm or 1.2 mm. Write 1200 or 1.2000.", []),
        ("<b>a</b>", "Width is a number in mm, but <b>a</b> was given.", []),
    ],
)
def test_a_refused_value_says_why_and_leaves_no_stale_size(page, typed, why, offers):
    page.goto(FINISHED)
    enter(page, "width", typed)
    expect(page.get_by_role("alert").filter(has_text=why)).to_be_visible()
    expect(page.locator(".offers button")).to_have_text(offers)
    expect(page).to_have_url(re.compile(r"\?depth=1500&edge=P$"))
    expect(box(page, "width")).to_have_value(typed)
    expect(box(page, "width")).to_have_attribute("aria-invalid", "true")
    expect_unfinished(page, "MAT-…x1500-P")
    page.go_back()
    expect_finished(page, "MAT-1000x1500-P")
    expect(box(page, "width")).to_have_value("1000")


def test_the_nearest_value_is_taken_with_the_keyboard(page):
    page.goto(FINISHED)
    enter(page, "width", "2100")
    expect(page.get_by_role("button", name="Take 2000 mm")).to_be_visible()
    for key in ("Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    expect_finished(page, "MAT-2000x1500-P")
    expect(box(page, "width")).to_have_value("2000")
    expect(page.get_by_role("group", name="Width").get_by_role("button", name="Set")).to_be_focused()


def test_the_code_is_unfinished_from_the_first_key_until_the_answer(page):
    page.goto(FINISHED)
    box(page, "width").fill("12")
    expect_unfinished(page, "MAT-…x1500-P")
    page.keyboard.press("Escape")
    expect_finished(page, "MAT-1000x1500-P")

    held = []
    page.route(re.compile("/options"), lambda route: held.append(route))
    box(page, "width").fill("1,2 m")
    page.keyboard.press("Tab")
    expect(page).to_have_url(re.compile("width=1200$"))
    expect_unfinished(page, "MAT-…x1500-P")
    page.unroute_all()
    expect_finished(page, "MAT-1200x1500-P")
    expect(box(page, "width")).to_have_value("1200")


def test_a_late_answer_does_not_replace_what_was_typed_since(page):
    page.goto(FINISHED)
    held = []
    page.route(re.compile("/nearest.*value=700"), lambda route: held.append(route))
    enter(page, "width", "700")
    enter(page, "width", "800")
    expect_finished(page, "MAT-800x1500-P")
    with page.expect_request_finished(lambda request: "value=700" in request.url):
        held[0].continue_()
    enter(page, "depth", "600")
    expect_finished(page, "MAT-800x600-P")


def test_a_refused_value_is_taken_once_the_other_choices_allow_it(page):
    page.goto(FINISHED)
    enter(page, "width", "2400")
    expect(page.get_by_role("button", name="Take 2000 mm")).to_be_visible()
    enter(page, "depth", "1000")
    expect_finished(page, "MAT-2400x1000-P")

    enter(page, "depth", "1500")
    page.get_by_role("button", name="Keep it, change the rest").click()
    page.get_by_role("button", name="Make this change").click()
    expect_finished(page, "MAT-2000x1500-P")
    expect(box(page, "width")).to_have_value("2000")


def test_a_number_that_may_be_left_out_does_not_finish_the_code_while_it_is_refused(page):
    page.goto(FINISHED)
    enter(page, "ramp", "500")
    expect(page.get_by_role("button", name="Take 400 mm")).to_be_visible()
    expect_unfinished(page, "MAT-1000x1500-P…")
    value(page, "ramp=none").click()
    expect_finished(page, "MAT-1000x1500-P")
    expect(box(page, "ramp")).to_have_value("")
    enter(page, "ramp", "40")
    expect_finished(page, "MAT-1000x1500-P-R40")
    box(page, "ramp").fill("50")
    page.get_by_role("button", name="Start again").click()
    expect_unfinished(page, "MAT-…x…-…")
    expect(box(page, "ramp")).to_have_value("")


def test_a_link_with_a_conflict_offers_the_nearest_at_each_size(page):
    page.goto("/configure/mat?width=2400&depth=1500&edge=P")
    expect(page.locator(".nearest")).to_have_text(["Take 2000 mm", "Take 1250 mm"])
    page.get_by_role("button", name="Take 1250 mm").click()
    expect_finished(page, "MAT-2400x1250-P")
    expect(page.locator("[aria-invalid]")).to_have_count(0)


def test_a_vast_range_keeps_buttons_for_its_default_and_what_is_described(page):
    page.goto("/configure/rope?core=S")
    expect(value(page, "length=100")).to_have_accessible_name("100 m, A whole drum., ruled out")
    value(page, "length=50").click()
    expect(box(page, "length")).to_have_value("50")
    enter(page, "eye", "30")
    page.get_by_role("button", name="Take 60 mm on request").click()
    expect_finished(page, "ROPE-S-50-60")


def test_a_word_among_numbers_is_a_button_and_may_be_typed(page):
    page.goto("/configure/sign?wood=O&height=60")
    value(page, "height=S").click()
    expect_finished(page, "SIGN-O-S")
    expect(box(page, "height")).to_have_value("")
    enter(page, "height", "70")
    expect_finished(page, "SIGN-O-70")
    enter(page, "height", "standard")
    expect(value(page, "height=S")).to_have_attribute("aria-pressed", "true")


def test_a_free_text_shows_its_limits_and_is_never_cut(page):
    page.goto("/configure/sign?wood=O&height=60")
    expect(box(page, "words")).to_have_accessible_description(re.compile("0 to 8 characters"))
    enter(page, "words", "way out")
    expect_finished(page, "SIGN-O-60/WAY OUT")
    expect(box(page, "words")).to_have_value("WAY OUT")
    enter(page, "words", "NO WAY OUT")
    expect(page.get_by_role("group", name="Words").get_by_role("alert")).to_contain_text("10 characters")
    expect_unfinished(page, "SIGN-O-60…")
    enter(page, "words", "")
    expect_finished(page, "SIGN-O-60")


def test_a_choice_that_the_code_does_not_show_still_counts_for_its_status(page):
    page.goto("/configure/sign?wood=P&height=60")
    expect(page.get_by_role("group", name="Site")).to_contain_text("The order code does not show this.")
    expect(page.locator(".summary .badge")).to_have_text("✓Valid")
    value(page, "site=garden").click()
    expect(page.locator(".summary .badge")).to_have_text("?On request")
    expect(page.locator(".summary .reasons")).to_contain_text("Ask about pine in a garden.")
    expect_finished(page, "SIGN-P-60")


def test_a_finished_coupling_is_short_on_a_phone_and_takes_a_bore_in_between(page):
    page.set_viewport_size(PHONE)
    page.goto("/configure/roba-es?size=24&build=0&element=0&hub1=1&hub2=1&design=A&bore1=20&bore2=22")
    expect(page.locator("#data-sheet")).to_be_visible()
    assert page.locator(".value").count() < 45
    assert page.evaluate("document.documentElement.scrollHeight") < 8000
    suggested = page.locator("#bore1-suggestions option").evaluate_all("all => all.map((each) => each.value)")
    assert suggested == [str(bore) for bore in range(15, 29)]
    enter(page, "bore1", "20,5")
    expect_finished(page, "24/940.011.A/Ød20.5/Ød22")
    expect(page.locator(".summary .badge")).to_contain_text("On request")
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
