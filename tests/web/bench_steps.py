"""What a user does on the pages of the workbench."""

import re

from playwright.sync_api import expect


def click(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name, within="body"):
    page.locator(within).get_by_role("link", name=name).first.click()


def cell(page, heading, row):
    return page.get_by_label(f"{heading}, row {row}", exact=True)


def paste(page, target, *rows):
    """As Excel puts a block on the clipboard."""
    page.evaluate("text => navigator.clipboard.writeText(text)", "".join("\t".join(row) + "\r\n" for row in rows))
    target.click()
    page.keyboard.press("Control+V")


def type_in(page, text):
    for piece in re.split("(\t)", text):
        page.keyboard.press("Tab") if piece == "\t" else page.keyboard.type(piece)


def put_caret_after(page, text):
    at = page.locator("#source").input_value().index(text) + len(text)
    page.locator("#source").evaluate("(source, at) => { source.setSelectionRange(at, at); source.focus(); }", at)


def is_saved(page):
    expect(page.locator("#state")).to_contain_text("Draft saved")


def publish(page, sentence):
    page.get_by_label("What does this version change?").fill(sentence)
    click(page, "Publish")


def show_change(page, **answers):
    """Fills in a form of Make a change. Each choice brings new questions, which are waited for."""
    click(page, "Make a change")
    for name, answer in answers.items():
        control = page.locator(f"dialog [name={name}]")
        if control.evaluate("control => Boolean(control.options)"):
            control.select_option(answer)
            expect(page.locator("dialog [inert]")).to_have_count(0)
        else:
            control.fill(answer)
    click(page, "Show the change")
