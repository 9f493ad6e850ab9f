"""Configure, Check and Size in real Chromium."""

import re
from http.client import HTTPConnection
from urllib.parse import urlsplit

import openpyxl
import pytest
from playwright.sync_api import expect
from support import EXAMPLES, PROJECT, files_of, replace, write
from web.serving import box, enter, put_back, serving, value

from configurator.authoring.starting import new_family
from configurator.files.roots import read_root

PANEL = """
    language 1
    family panel "Panel"
    option size "Size": 1 to 3
    option holes "Holes": 1 to 4
    option framed "Frame": no, yes
    option colour "Colour": red, blue
    rule few-holes "For example drawings, size {size} is not made with {holes} holes."
        source "Sample figures"
        require holes <= size + 1
    rule frame-missing "The largest size needs a frame."
        source "Sample figures"
        require size < 3 or framed
"""


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    """The shipped catalogue, a small family to break, a vast one and one whose words could mislead a page."""
    root = write(tmp_path_factory.mktemp("served"), read_root(PROJECT))
    write(root, files_of("\n".join(f'option x{at} "<b>x</b>": 1 to 7' for at in range(25))))
    write(root, {"rules/panel.rules": PANEL})
    write(root, {name: data for name, data in read_root(EXAMPLES).items() if "bearing" in name})
    new_family(root, "shelf")
    return root


@pytest.fixture(scope="module")
def address(served):
    with serving(served) as url:
        yield url


@pytest.fixture
def shelf(served):
    with put_back(served / "rules" / "shelf.rules") as path:
        yield path


def test_configure(page):
    page.goto("/")
    page.get_by_role("link", name="ROBA-DX").click()
    expect(page.locator("#count")).to_have_text("2,538")
    enter(page, "bore1", "20")
    expect(page.locator("#code")).to_contain_text("Ød20")
    expect(box(page, "bore1")).to_be_focused()
    for choice in ("size=2", "type=311"):
        value(page, choice).press("Enter")
        expect(value(page, choice)).to_have_attribute("aria-pressed", "true")
        expect(value(page, choice)).to_be_focused()
    expect(page.locator("#code")).to_have_text("2/931.311/Ød20/Ød…")
    with page.expect_download() as download:
        page.get_by_role("link", name="CSV").click()
    assert len(download.value.path().read_text("utf-8").splitlines()) == 1 + 11

    expect(page.locator("#bore2-open")).to_contain_text("15 to 25 mm")
    enter(page, "bore2", "30")
    page.get_by_role("button", name="Keep it, change the rest").click()
    expect(page.get_by_role("dialog")).to_contain_text("takes 15 mm to 25 mm, not 30 mm")
    page.get_by_role("button", name="Make this change").click()
    expect(page.locator("#code")).to_have_text("2/931.333/Ød20/Ød30")
    expect(page.locator("#data-sheet")).to_contain_text("9500 rpm")
    expect(page.get_by_role("img", name="Clamping torque of hub 2")).to_be_visible()
    page.go_back()
    expect(page.locator("#count")).to_have_text("11")


def test_the_open_values_are_drawn_before_any_reason_and_reasons_come_as_they_are_seen(page):
    page.set_viewport_size({"width": 800, "height": 400})
    held = []
    page.route(re.compile(r"reasons_for=\w|/ruled-out\?"), lambda route: held.append(route))
    page.goto("/configure/roba-es?size=24&hub1=1&hub2=1")
    expect(value(page, "design=F")).to_have_accessible_name("Steel, ruled out")
    bores = page.get_by_role("group", name="Bore 2", exact=True)
    expect(bores).to_contain_text("15 to 28 mm")
    expect(bores).to_contain_text("Finding out why")
    assert not any("bore2" in route.request.url for route in held)

    for route in held:
        route.continue_()
    page.unroute_all()
    bores.scroll_into_view_if_needed()
    expect(bores).not_to_contain_text("Finding out why")
    expect(bores.locator(".why")).to_contain_text("✕")
    value(page, "design=F").scroll_into_view_if_needed()
    expect(value(page, "design=F")).to_have_attribute("title", re.compile("design"))


def test_a_pasted_code_opens_its_variant_even_on_a_phone(page):
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto("/")
    page.get_by_label("Paste it").fill("40/951.003/30,5/40 G6/1800/1500")
    page.keyboard.press("Enter")
    expect(page.locator("#code")).to_have_text("40/951.003/Ød30.5/Ød40G6/Hs1800/ns1500")
    expect(page.locator(".summary .badge")).to_contain_text("On request")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_a_default_comes_first_and_hides_nothing(page):
    page.goto("/configure/bearing?series=62&bore=25&seal=2Z")
    clearances = page.get_by_role("group", name="Clearance").get_by_role("button")
    expect(clearances).to_have_text(["Normal default", "C2", "C3", "C4"])
    page.get_by_role("button", name="Take the defaults").click()
    expect(clearances.first).to_have_class(re.compile("chosen"))
    expect(page.locator("#code")).to_have_text("6205-2Z")
    value(page, "clearance=C3").click()
    expect(page.locator("#code")).to_have_text("6205-2Z/C3")


def test_a_vast_count_is_exact_and_labels_stay_text(page):
    page.goto("/configure/demo")
    expect(page.locator("#count")).to_have_text(f"{7**25:,}")
    expect(page.locator("legend").first).to_have_text("<b>x</b>")


def test_a_message_is_marked_as_an_example_once_whatever_its_words(page):
    page.goto("/configure/panel?size=1")
    expect(page.get_by_role("group", name="Holes").locator(".why")).to_have_text(
        "✕ For example: For example drawings, size 1 is not made with 3 holes."
    )
    page.goto("/configure/roba-dx?size=2")
    expect(page.locator(".why", has_text="For example, ").first).to_be_visible()
    expect(page.locator(".why", has_text="For example: For example")).to_have_count(0)


def test_a_written_rule_is_shown_though_its_name_ends_like_a_built_in_one(page):
    page.goto("/configure/panel?size=3&framed=no")
    expect(page.locator(".summary .badge")).to_contain_text("These choices conflict")
    expect(page.locator(".summary .reasons")).to_contain_text("The largest size needs a frame.")


def test_the_parts_of_a_code_lead_to_their_own_pages(page):
    page.goto("/?code=GSP 30 MF 20 %2B GSP 30 S %2B GSP 30 MF 20")
    expect(page.locator("#parts tbody tr").first).to_contain_text("2 Hub with a finished boreGSP 30 MF 20")
    parts, below = (page.locator(each).bounding_box() for each in ("#parts", "footer"))
    assert parts["y"] + parts["height"] <= below["y"]
    page.locator("#parts").get_by_role("link", name="GSP 30 S").click()
    expect(page.locator("h1")).to_have_text("SERVOPLUS hubs and bellows")


def test_check(page, tmp_path):
    page.goto("/check")
    page.get_by_label("Paste codes").fill("2/931.311/20/26\n<img src=x onerror=alert(1)>")
    page.get_by_role("button", name="Check", exact=True).click()
    expect(page.locator(".verdicts tbody tr")).to_contain_text(["2/931.333/Ød20/Ød26", "<img src=x onerror=alert(1)>"])

    write(tmp_path, {"orders.csv": "old;new\nGSP 31 S;GSP 30 S\n"})
    page.get_by_label("drop a spreadsheet").set_input_files(tmp_path / "orders.csv")
    expect(page.locator("#results")).to_contain_text('B ("new"). Say which in the column field above.')
    page.get_by_label("Column", exact=True).fill("new")
    page.get_by_role("button", name="Check again").click()
    expect(page.locator(".verdicts .badge")).to_have_text("✓Valid")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download Excel").click()
    download.value.save_as(tmp_path / "checked.xlsx")
    assert openpyxl.load_workbook(tmp_path / "checked.xlsx").active["C2"].value == "valid"


def test_check_a_mail_and_a_code_in_columns(page, tmp_path):
    page.goto("/check")
    page.get_by_label("Paste codes").fill("\n\nHello,\n4x 2/931.311/20/26 please\n")
    page.get_by_label("This is a mail").check()
    page.get_by_role("button", name="Check", exact=True).click()
    expect(page.locator(".verdicts td")).to_contain_text(["4", "2/931.311/20/26", "4", "Invalid", "26 mm", "931.333"])

    page.get_by_label("This is a mail").uncheck()
    write(tmp_path, {"orders.csv": "Size;Part;Note\n30;S;=1+1\n"})
    page.get_by_label("drop a spreadsheet").set_input_files(tmp_path / "orders.csv")
    expect(page.locator("#results")).to_contain_text("No family has")
    page.get_by_text("Where the codes and quantities are").click()
    page.get_by_label("a pattern that joins").fill("GSP {Size} {Part}")
    page.get_by_role("button", name="Check again").click()
    expect(page.locator(".verdicts")).to_contain_text("“=1+1” stands in column C")
    page.locator("#ask-ignore").get_by_role("button", name="C: Note").click()
    expect(page.locator(".verdicts .badge")).to_have_text(["✓Valid"])
    page.get_by_role("button", name="Download CSV").click()
    expect(page.locator("#not-kept")).to_contain_text("An apostrophe")


def test_check_asks_what_a_list_leaves_open(page, tmp_path):
    others = "".join(f"bearing 600{at};1;1\n" for at in range(6))
    write(tmp_path, {"orders.csv": f"Article;Wanted;Sent\nGSP 30 S;5,000;2\n{others}"})
    page.goto("/check")
    page.get_by_label("drop a spreadsheet").set_input_files(tmp_path / "orders.csv")
    expect(page.locator("#ask-quantity button")).to_have_text(["B: Wanted", "C: Sent", "None of these"])
    page.get_by_role("button", name="B: Wanted").click()
    page.get_by_role("button", name="Comma, as in").click()
    expect(page.locator(".verdicts").first.locator("td").nth(2)).to_have_text("5")
    expect(page.locator(".notice.doubt")).to_have_count(0)
    expect(page.locator("#foreign summary")).to_have_text("6 rows like no order code of ours")
    expect(page.get_by_text("bearing 6003")).to_be_hidden()


def test_check_notices_a_pasted_mail(page):
    page.goto("/check")
    page.get_by_label("Paste codes").fill("Dear Sirs,\n\nplease send 4x GSP 30 S by Friday.\n\nKind regards")
    page.get_by_role("button", name="Check", exact=True).click()
    expect(page.locator("#results")).to_contain_text("Read as a mail")
    expect(page.locator(".verdicts td")).to_contain_text(["3", "GSP 30 S", "4", "Valid"])


def test_a_file_named_like_a_flag_does_not_ask_for_a_column(page, tmp_path):
    write(tmp_path, {"list with --column.xlsx": b"PK\x03\x04 torn"})
    page.goto("/check")
    page.get_by_label("drop a spreadsheet").set_input_files(tmp_path / "list with --column.xlsx")
    expect(page.locator("#results .notice")).to_contain_text("list with --column.xlsx")
    expect(page.get_by_role("button", name="Check again")).to_be_hidden()


def test_a_candidate_opens_with_its_job(page):
    page.goto("/size")
    expect(page.get_by_label("ATEX zone")).to_be_visible()
    page.goto("/size?@family=smartflex&shaft1=20&shaft2=25&torque=55")
    expect(page.locator(".candidate").first).to_contain_text("Nominal torque 200 Nm. Outer diameter 94 mm.")
    page.locator(".candidate h3 a").first.click()
    expect(page.locator("#code")).to_have_text("3/932.333/Ød20/Ød25")
    expect(page.locator("#job")).to_contain_text("Least margin 61.2 %")
    page.get_by_role("group", name="Size").get_by_text("2", exact=True).click()
    expect(page.locator("#job-tally")).to_contain_text("1 failed")
    page.get_by_role("link", name="Back to sizing").click()
    expect(page.get_by_label("Running torque in")).to_have_value("55")


def test_giving_up_what_is_never_changed_is_not_the_main_button(page):
    page.goto("/configure/roba-es?atex=yes")
    page.get_by_role("group", name="Hub 1").get_by_text("Split clamping hub", exact=True).click()
    expect(page.locator("dialog .notice.bad")).to_contain_text("Warning: this gives up")
    expect(page.locator("dialog .primary")).to_have_text("Keep my choices")


def test_size(page):
    page.goto("/size")
    page.get_by_label("Product").select_option("smartflex")
    for label, text in (("Shaft 1 diameter", "20"), ("Shaft 2 diameter", "25"), ("Running torque in", "-55")):
        page.get_by_label(label).fill(text)
    page.keyboard.press("Enter")
    expect(page.locator("#results")).to_contain_text("torque must be above 0 Nm")
    page.get_by_label("Running torque in").fill("55")
    page.keyboard.press("Enter")
    expect(page.locator(".candidate").first).to_contain_text("Least margin 61.2 %")
    page.get_by_role("link", name="3/932.333/Ød20/Ød25").click()
    expect(page.locator("#data-sheet")).to_contain_text("133 Nm")


def test_sizing_is_done_again_when_the_catalogue_changes(page, shelf):
    sizing = """
        input books "Weight of the books": number in kg
        check carries "The shelf carries the books." source "Made up" require books <= limit.load
    """
    shelf.write_text(shelf.read_text("utf-8") + sizing, "utf-8")
    page.goto("/size?@family=shelf&books=15")
    expect(page.locator(".candidate").first).to_contain_text("SHELF-")
    page.get_by_label("Weight of the books").fill("17")

    replace(shelf, "books <= limit.load", "books * 100 <= limit.load")
    expect(page.locator("#results")).to_contain_text("Nothing fits")
    expect(page.get_by_label("Weight of the books")).to_have_value("17")


def test_the_workbench_is_off_unless_asked_for_and_broken_files_are_announced(page, shelf):
    page.goto("/edit")
    expect(page.locator("main")).to_contain_text("Editing is off")
    replace(shelf, "length > 400", "length >> 400")
    expect(page.locator("#banner")).to_contain_text("last good catalogue")
    replace(shelf, ">>", ">")
    expect(page.locator("#banner")).to_be_empty()


@pytest.mark.slow
def test_an_endless_export_does_not_hold_up_other_requests(address):
    export, other = (HTTPConnection("127.0.0.1", urlsplit(address).port, timeout=60) for _ in range(2))
    export.request("GET", "/api/v1/enumerate?family=demo")
    assert export.getresponse().read(9) == b"x0=1 x1=1"
    other.request("GET", "/api/v1/count?family=roba-dx")
    assert other.getresponse().read() == b'{"roba-dx": 2538}'
    export.close()


@pytest.mark.parametrize(("width", "height"), [(1280, 720), (390, 844)])
def test_the_recommendation_and_its_first_question_fill_the_screen_and_can_be_answered_there(page, width, height):
    page.set_viewport_size({"width": width, "height": height})
    page.goto("/size?@family=servoplus&shaft1=28&shaft2=28&power=5.5&speed=1450")
    first = page.locator(".candidate").first
    expect(first.get_by_role("link", name="GSP 45 MF 28").first).to_be_in_viewport()
    expect(first.get_by_text("It holds for up to 100 Nm.").first).to_be_in_viewport()
    first.get_by_label("Peak or start-up torque").fill("40")
    first.get_by_role("button", name="Check again").click()
    expect(first.locator("h3")).to_contain_text("GSP 38 MF 28")
    expect(page.locator("#input-peak_torque")).to_have_value("40")
