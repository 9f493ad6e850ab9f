"""Article numbers on the Configure and Check pages, in real Chromium."""

import pytest
from orders.valves import CODE, HEAD, NUMBERS, TABLE
from playwright.sync_api import expect
from support import files_of, write
from web.serving import serving, value

CAP = """
    language 1.1
    family cap "Cap"
    table caps from "caps.csv"
    option colour "Colour": red, blue
    article number = caps[colour]
"""
MAKER = "valid:\n  link: https://shop.example/cart?sku={article}\n"


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    files = files_of(HEAD + NUMBERS + CODE, {"articles.csv": TABLE, "caps.csv": "colour,number\nred,0071\nblue,0072\n"})
    root = write(tmp_path_factory.mktemp("served"), files | {"rules/cap.rules": CAP, "maker.yaml": MAKER})
    with serving(root) as url:
        yield url


def test_the_number_stands_beside_the_code_and_goes_to_the_shop(page):
    page.goto("/?code=4713")
    expect(page.locator("#code")).to_have_text("VA-10S")
    expect(page.locator("#article")).to_have_text("Article number 100.200")
    expect(page.locator("#next-step")).to_have_attribute("href", "https://shop.example/cart?sku=100.200")


def test_without_a_code_the_number_is_the_code(page):
    page.goto("/?code=0071")
    value(page, "colour=blue").click()
    expect(page.locator("#code")).to_have_text("0072")
    expect(page.locator("#article")).to_have_count(0)


def test_a_list_with_numbers_and_types(page):
    page.goto("/check")
    page.get_by_label("Paste codes").fill("Article;Type;Qty\n500123;VA-10B;2\n000123;VA-10B;3")
    page.get_by_role("button", name="Check", exact=True).click()
    expect(page.locator(".verdicts tbody tr")).to_contain_text(["Article number 500123", "names two things"])
