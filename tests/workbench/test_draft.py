"""A draft holds edits to any files, lasts, and is seen by no customer."""

import os

import pytest
from support import replace, run
from workbench.bench import RULES, TABLES, Bench

from configurator.files.roots import read_root
from configurator.web import api
from configurator.web.workbench import files, merging, publishing, tables


def test_a_draft_of_several_files_survives_a_restart_and_leaves_the_published_ones_alone(shelf):
    before = read_root(shelf.root)
    shelf.edit(RULES, "require length", "require lenght")
    shelf.delete(TABLES)
    shelf.do("POST", "families", {"name": "door"})

    restarted = Bench(shelf.root)
    assert restarted.statuses() == {
        RULES: "changed",
        TABLES: "deleted",
        "rules/door.rules": "new",
        "catalog/door.yaml": "new",
    }
    assert "lenght" in restarted.text(RULES)
    assert (read_root(shelf.root), restarted.count()) == (before, 30)
    assert run("count", "shelf", cwd=shelf.root).out == "30\n"


def test_the_draft_answers_for_itself_and_not_at_all_while_it_is_broken(shelf):
    shelf.edit(TABLES, "[S, 100, 250", "[S, 100, 300")
    assert (shelf.get("api/v1/count"), shelf.count()) == ({"shelf": 32}, 30)
    assert shelf.do("POST", "api/v1/validate", {"codes": ["SHELF-S-300"]})["results"][0]["status"] == "valid"
    assert shelf.ask("GET", "api/v1/count", famly="shelf").status_code == 422

    shelf.do("POST", "families", {"name": "door"})
    shelf.edit(RULES, "require length", "require lenght")
    refusal = shelf.ask("POST", "api/v1/validate", {"codes": ["SHELF-S-300"]})
    assert (refusal.status_code, "The draft has 1 error" in refusal.text) == (400, True)
    assert "problem" in shelf.get("effect")["diff"]


def test_typing_the_old_text_again_is_no_change_whatever_the_encoding(shelf):
    (shelf.root / RULES).write_bytes(shelf.text(RULES).replace("Large", "Groß").replace("\n", "\r\n").encode("cp1252"))
    shelf.edit(RULES, "Groß", "Größer")
    shelf.edit(RULES, "Größer", "Groß")
    assert shelf.statuses() == {}


def test_every_step_can_be_undone_also_a_discarding(shelf):
    shelf.edit(RULES, "400 mm", "450 mm")
    shelf.delete(TABLES)
    shelf.do("POST", "discard", {})
    assert shelf.statuses() == {}
    for expected in ({RULES: "changed", TABLES: "deleted"}, {RULES: "changed"}, {}):
        shelf.do("POST", "undo")
        assert shelf.statuses() == expected
    assert shelf.ask("POST", "undo").status_code == 409


def test_one_file_can_be_discarded_alone(shelf):
    shelf.edit(RULES, "400 mm", "450 mm")
    shelf.delete(TABLES)
    shelf.do("POST", "discard", {"path": TABLES})
    assert shelf.statuses() == {RULES: "changed"}


def test_a_window_that_is_out_of_date_overwrites_nothing(shelf):
    stale = shelf.get("file", path=RULES)
    Bench(shelf.root).edit(RULES, "400 mm", "450 mm")
    assert shelf.ask("PUT", "file", {"path": RULES, **stale}).status_code == 409
    assert shelf.ask("DELETE", "file", path=RULES, version=stale["version"]).status_code == 409
    assert shelf.create(RULES, "").status_code == 400
    assert "450 mm" in shelf.text(RULES)


@pytest.mark.parametrize(
    "path",
    [
        "rules/../../outside.rules",
        "../outside.rules",
        "/tmp/outside.rules",
        "rules/..\\..\\outside.rules",
        "rules/.hidden.rules",
        ".git/config",
        ".configurator/draft.json",
        "rules/notes.txt",
        "rules//a.rules",
        "rules/nul.rules",
        "rules/a\0.rules",
        "rules/SHELF.rules",
        "rules/shelf.rules/inner.rules",
        f"rules/{'a' * 300}.rules",
        "catalog/book.xlsx",
    ],
)
def test_a_new_file_must_be_a_plain_text_file_in_the_root(shelf, path):
    assert shelf.create(path, "language 1").status_code in (400, 422)
    assert shelf.statuses() == {}


@pytest.mark.skipif(os.name == "nt", reason="needs links")
def test_no_link_leads_a_new_file_or_the_draft_out_of_the_root(shelf, tmp_path):
    (outside := tmp_path / "outside").mkdir()
    (shelf.root / ".configurator").symlink_to(outside)
    assert "is a link" in shelf.create("rules/a.rules", "").text
    (shelf.root / ".configurator").unlink()
    (shelf.root / "rules" / "common").symlink_to(outside)
    assert "leads out" in shelf.create("rules/common/a.rules", "").text
    assert list(outside.iterdir()) == []


@pytest.mark.parametrize(
    ("settings", "headers"),
    [
        ({"edit": False}, {}),
        ({"host": "0.0.0.0"}, {}),
        ({}, {"origin": "http://elsewhere.example"}),
        ({}, {"sec-fetch-site": "cross-site"}),
        ({}, {"host": "elsewhere.example"}),
    ],
)
def test_every_route_is_guarded(shelf, settings, headers):

    guarded = Bench(shelf.root, **settings)
    routes = [route for module in (files, tables, merging, publishing, api) for route in module.router.routes]
    assert len(routes) > 30
    for route in routes:
        for method in route.methods:
            answer = guarded.client.request(method, f"/editor/draft{route.path}", headers=headers)
            assert answer.status_code == 403, route.path
    assert sorted(path.name for path in shelf.root.iterdir()) == ["catalog", "rules"]


def test_a_damaged_draft_is_named_and_kept(shelf):
    shelf.edit(RULES, "400 mm", "450 mm")
    replace(stored := shelf.root / ".configurator" / "draft.json", '"edits"', '"edi')
    damaged = stored.read_bytes()
    assert "draft.json is damaged" in shelf.ask("GET", "files").text
    assert shelf.create("rules/a.rules", "").status_code == 400
    assert (stored.read_bytes(), shelf.count()) == (damaged, 30)


def test_a_new_table_is_named_in_its_family_and_takes_rows(shelf):
    new = {"family_file": RULES, "name": "prices", "source": "List: 2026", "headings": ["size", "net in number"]}
    shelf.do("POST", "tables", new)
    shelf.change_table(TABLES, "prices", lambda lines: lines.extend([["S", "12"], ["M", "14"]]))
    assert shelf.text(TABLES).endswith(
        '\n\nprices:\n  source: "List: 2026"\n  columns: [size, net in number]\n  rows:\n    - [S, 12]\n    - [M, 14]\n'
    )
    assert [finding["code"] for finding in shelf.findings()] == ["unused-table"]
    for change in ({}, {"name": "limit"}, {"name": "a b"}, {"name": "b", "headings": ["a", "A"]}):
        assert shelf.ask("POST", "tables", new | change).status_code == 400
