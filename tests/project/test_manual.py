"""Runs the examples in the README and the manual.

A `console` block holds commands and their output, in which `...` stands for any text. A block marked `file=` or
`append=` is written first, and a `diff` block edits a file. The README's commands run in the clone, as its reader's do.
"""

import doctest
import re
import shlex
import shutil

import pytest
from fastapi.testclient import TestClient
from support import EXAMPLES, PROJECT, replace, run

from configurator.web.server import Settings, create_app

PAGES = [PROJECT / "README.md", *sorted((PROJECT / "docs").glob("*.md"))]


def blocks(page):
    return re.findall(r"(?ms)^```(\w+)(?: (file|append)=(\S+))?\n(.*?)^```$", page.read_text("utf-8"))


def session(page, folder):
    """Each command of the page with its expected and its real output."""
    for kind, mode, name, text in blocks(page):
        if kind == "diff":
            replace(folder / name, *(line[1:] for line in text.splitlines()))
        elif name:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            with (folder / name).open("a" if mode == "append" else "w", encoding="utf-8") as file:
                file.write(text)
        for command, expected in re.findall(r"(?ms)^\$ (.*?)\n(.*?)(?=^\$ |\Z)", text) if kind == "console" else ():
            program, *arguments = shlex.split(command)
            if program == "cp":
                shutil.copytree(folder / arguments[1], folder / arguments[2])
            elif program == "cd":
                folder = PROJECT / arguments[0]
            else:
                done = run(*arguments, cwd=folder)
                yield command, expected, done.out + done.err


@pytest.mark.parametrize(
    "page", [page for page in PAGES if "```console" in page.read_text("utf-8")], ids=lambda page: page.name
)
def test_the_commands_print_what_the_page_shows(page, tmp_path):
    (folder := tmp_path / "work").mkdir()
    for command, expected, real in session(page, PROJECT if page == PAGES[0] else folder):
        assert doctest.OutputChecker().check_output(expected, real, doctest.ELLIPSIS), f"{command}\n{real}"


def test_the_python_and_http_examples():
    outcome = doctest.testfile(str(PROJECT / "docs" / "python.md"), module_relative=False, encoding="utf-8")
    assert outcome.attempted > outcome.failed == 0
    (text,) = [text for kind, _, _, text in blocks(PROJECT / "docs" / "web.md") if kind == "http"]
    request, answer = text.strip().split("\n\n")
    assert TestClient(create_app(Settings(str(PROJECT)))).request(*request.split()).text == answer


def test_the_readme_quotes_a_real_rule_and_the_test_command_that_ci_runs():
    _, test_command, rule = [text.strip() for kind, _, _, text in blocks(PAGES[0]) if kind in ("sh", "text")]
    assert test_command in (PROJECT / ".ci" / "run").read_text("utf-8")
    assert " ".join(rule.split()) in " ".join((EXAMPLES / "rules" / "screw.rules").read_text("utf-8").split())


@pytest.mark.parametrize("page", [*PAGES, PROJECT / "CONTRIBUTING.md"], ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for target, heading in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.is_file()
        assert not heading or re.search(rf"(?im)^#+ {heading.replace('-', ',?[ -]')}$", path.read_text("utf-8"))
