"""Real Chromium. Without it the tests that need it skip, unless REQUIRE_BROWSER is set."""

import os
import shutil

import pytest
from playwright.sync_api import Error, expect, sync_playwright
from web.serving import page_at

expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        path = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
        try:
            chromium = playwright.chromium.launch(executable_path=path)
        except Error:
            if os.environ.get("REQUIRE_BROWSER"):
                raise
            pytest.skip("Chromium is not installed")
        yield chromium
        chromium.close()


@pytest.fixture
def page(browser, address):
    """Each test module says which server `address` is."""
    with page_at(browser, address) as page:
        yield page
