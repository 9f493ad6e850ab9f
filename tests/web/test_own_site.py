"""A maker's pages in real Chromium: framed by the manual's host page on another port, and leading on to a cart."""

import re
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect
from project.test_manual import blocks, session
from support import PROJECT, replace, run, write
from web.serving import page_at, serving

from configurator.authoring.starting import new_family

MANUAL = PROJECT / "docs" / "site.md"
(HOST_PAGE,) = [text for kind, _, _, text in blocks(MANUAL) if kind == "html"]
HOSTILE = "<img src=x onerror=alert(1)>"
CORD = 'language 1 family cord "Cord" option length "Length": 100 to 900 mm code "CORD-{length}"'
SIZING = f"""
input load "Load": number in kg
check strong "The shelf carries the load." source "Made up" require max_load >= load
describe coated: "{HOSTILE}" group "{HOSTILE}"
"""


class Host(BaseHTTPRequestHandler):
    """Frames the address that follows the question mark."""

    def do_GET(self):
        self.send_response(200)
        self.send_header("content-type", "text/html")
        self.end_headers()
        framed = HOST_PAGE.replace("https://maker.example/configurator/", self.path.partition("?")[2])
        self.wfile.write(f"<!doctype html>{framed if self.path.startswith('/?') else 'A shop'}".encode())

    def log_message(self, *_):
        pass


@contextmanager
def site():
    with ThreadingHTTPServer(("127.0.0.1", 0), Host) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@pytest.fixture(scope="module")
def shop():
    with site() as url:
        yield url


@pytest.fixture(scope="module")
def address(tmp_path_factory, shop):
    root = tmp_path_factory.mktemp("root")
    list(session(MANUAL, root))
    replace(root / "maker.yaml", "https://shop.maker.example/cart?", f"{shop}/cart?job={{job}}&checks={{checks}}&")
    replace(root / "maker.yaml", "#1f6f54", "#ffee00")
    replace(root / "rules" / "shelf.rules", "ask first", f"{SIZING}ask first")
    write(root, {"rules/cord.rules": CORD})
    with serving(root, "--edit", "--base-path", "/configurator", "--allow-origin", shop) as url:
        yield url


@pytest.fixture
def page(browser, address, shop):
    with page_at(browser, address, others=[shop]) as page:
        yield page


CALL = """url => fetch(url, {method: "POST", headers: {"content-type": "application/json"}, body: '{"codes": ["x"]}'})
    .then((answer) => answer.status, () => "refused")"""


def test_a_named_site_frames_the_pages_and_hears_of_the_height_and_the_code(page, address, shop):
    page.goto(f"{shop}/?{address}")
    frame = page.frame_locator("iframe")
    frame.get_by_role("link", name="Shelf").click()
    for choice in ("size=M", "length=200"):
        frame.locator(f'[id="{choice}"]').click()
    expect(page.locator("#chosen")).to_have_text("SHELF-M-200")
    page.frames[1].wait_for_function("() => innerHeight === Math.ceil(document.body.getBoundingClientRect().height)")
    with_data_sheet = page.locator("iframe").bounding_box()["height"]

    frame.get_by_role("button", name="Start again").click()
    expect(page.locator("#chosen")).to_be_empty()
    page.wait_for_function(f"() => document.querySelector('iframe').offsetHeight < {with_data_sheet}")
    frame.get_by_label("Paste it").fill("shelf-m-200")
    frame.get_by_role("button", name="Open").click()
    frame.get_by_role("link", name="Add to cart").click()
    expect(page).to_have_url(f"{shop}/cart?job=&checks=&item=SHELF-M-200")
    assert page.evaluate(CALL, f"{address}api/v1/validate") == 200
    assert page.evaluate(CALL, f"{address}editor/preview") == "refused"


def test_a_framing_site_drops_the_code_while_a_value_is_typed(page, address, shop):
    page.goto(f"{shop}/?{address}configure/cord?length=200")
    expect(page.locator("#chosen")).to_have_text("CORD-200")
    page.frame_locator("iframe").locator("#length-typed").fill("300")
    expect(page.locator("#chosen")).to_be_empty()
    page.mouse.click(1, 1)
    expect(page.locator("#chosen")).to_have_text("CORD-300")


def test_in_a_high_frame_a_reason_opens_where_the_click_was(page, address, shop):
    page.set_viewport_size({"width": 400, "height": 500})
    page.goto(f"{shop}/?{address}configure/shelf?size=S")
    frame = page.frame_locator("iframe")
    frame.locator('[id="length=500"]').click()
    expect(frame.get_by_role("heading", name="Length: 500 mm")).to_be_in_viewport()


def test_no_other_site_may_and_none_frames_the_workbench(browser, address, shop):
    with site() as other, page_at(browser, address, others=[shop, other]) as page:
        for url in (f"{shop}/?{address}edit", f"{other}/?{address}"):
            with page.expect_console_message(lambda message: "frame-ancestors" in message.text):
                page.goto(url)
        assert page.evaluate(CALL, f"{address}api/v1/validate") == "refused"


def test_the_makers_face_and_that_words_stay_words(page):
    page.goto("configure/shelf")
    expect(page).to_have_title("Shelf – Example Shelves")
    expect(page.locator("footer").get_by_role("link", name="+44")).to_have_attribute("href", "tel:+442079460000")
    page.wait_for_function("() => [...document.images].every((image) => image.naturalWidth > 0)")
    expect(page.locator("img")).to_have_count(2)
    expect(page.get_by_text(HOSTILE)).to_have_count(2)
    expect(page.locator(".value-group")).to_have_text(["For the home", "For the workshop"])
    colour = page.get_by_role("button", name="Open").evaluate("node => getComputedStyle(node).backgroundColor")
    red, green, blue = map(int, re.findall(r"\d+", colour))
    assert 128 > red > green > blue == 0


def test_the_next_step_carries_the_code_the_verdict_and_the_job(page):
    page.goto("size?load=15")
    page.locator(".candidate h3 a").first.click()
    link = parse_qs(urlsplit(page.get_by_role("link", name="Add to cart").get_attribute("href")).query)
    assert (link["job"], link["checks"]) == (["load=15"], ["passed"])

    page.goto("configure/shelf?size=L&length=500&coated=yes&@job=load%3D900")
    mail = urlsplit(page.get_by_role("link", name="Ask for a quote").get_attribute("href"))
    assert (mail.scheme, mail.path) == ("mailto", "quotes@maker.example")
    assert parse_qs(mail.query)["body"][0].splitlines() == [
        "Order code: SHELF-L-500-C",
        "Product: Shelf",
        "Status: on request",
        "- A coating on a length above 400 mm must be confirmed.",
        "",
        "The job:",
        "- Load: 900 kg",
        "Checks: at least one FAILED",
        "- The shelf carries the load.",
        "",
        page.url,
    ]


def test_a_name_and_a_logo_go_through_the_workbench(browser, tmp_path):
    root = tmp_path / "root"
    new_family(root, "shelf")
    (logo := tmp_path / "logo.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"/>')
    with serving(root, "--edit", "--base-path", "/x") as address, page_at(browser, address) as page:
        page.goto("edit")
        expect(page.locator("#pane h2")).to_have_text("rules/shelf.rules")
        page.get_by_label("Add a picture").set_input_files(logo)
        expect(page.locator("#pane")).to_contain_text("logo: logo.svg")
        page.get_by_role("button", name="Name and logo").click()
        expect(page.locator("#pane h2")).to_have_text("maker.yaml")
        text = page.locator("#pane textarea")
        text.fill(re.sub(r"(?m)^# (?=[a-z ])", "", text.input_value()))
        page.get_by_role("link", name="Try it").click()
        expect(page.locator(".brand")).to_have_text("Your company")
        page.goto("review")
        expect(page.locator(".brand")).to_have_text("Configurator")
        expect(page.locator("#effect")).to_contain_text("name: none → Your company")
        page.get_by_label("What does this version change?").fill("Our name")
        page.get_by_role("button", name="Publish").click()
        expect(page.locator(".brand")).to_have_text("Your company")
        page.get_by_role("link", name="See the history").click()
        expect(page.locator("main")).to_contain_text("Our name")
    assert run("check", "--strict", cwd=root).returncode == 0
    for with_git in ({}, {"PATH": ""}):
        assert run("diff", cwd=root, **with_git).out == "no change\n"
        assert "logo: none → logo.svg" in run("diff", "HEAD~1", cwd=root, **with_git).out
