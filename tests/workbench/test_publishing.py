"""Publishing is all or nothing, overwrites nobody's change, and can be taken back."""

import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest
from support import environment, replace, run
from workbench.bench import RULES, TABLES, Bench, git, rename_the_table

from configurator.files import journal
from configurator.files.git.revisions import read_revision
from configurator.files.roots import read_root
from configurator.workbench import history
from configurator.workbench.draft import Draft
from configurator.workbench.publishing import publish, recover

FIRST = "The files as the workbench first found them"


def test_publishing_and_restoring(shelf):
    before = read_root(shelf.root)
    rename_the_table(shelf)
    assert shelf.publish("  Size S carries\n12 kg ").status_code == 200
    assert sorted(read_root(shelf.root)) == ["catalog/new/limits.yaml", RULES]
    assert (shelf.statuses(), shelf.sentences()) == ({}, ["Size S carries 12 kg", FIRST])

    newest, first = shelf.get("history")["versions"]
    changes = shelf.get(f"history/{newest['id']}")
    assert changes["diff"]["answer"]["families"]["shelf"]["tables"] == ["table limits, size S: load 10 kg → 12 kg"]
    assert [each["status"] for each in changes["files"]] == ["new", "deleted", "changed"]

    shelf.do("POST", f"history/{first['id']}/restore")
    assert read_root(shelf.root) != before
    assert shelf.publish(shelf.get("review")["sentence"]).status_code == 200
    assert (read_root(shelf.root), shelf.sentences()[0]) == (before, f"Back to: {FIRST}")


def test_diff_reads_the_history_without_git(shelf, tmp_path):
    shelf.edit(TABLES, "250, 10]", "250, 12]")
    shelf.publish()
    without_git = {"cwd": shelf.root, "PATH": str(tmp_path)}
    assert run("diff", **without_git).out == "no change\n"
    assert "load 10 kg → 12 kg" in run("diff", "HEAD~1", **without_git).out
    assert "load 10 kg → 12 kg" in run("diff", shelf.get("history")["versions"][1]["id"][:7], **without_git).out
    assert "neither a folder nor a git revision" in run("diff", "HEAD~5", **without_git).err


def test_failing_examples_need_a_second_yes(shelf):
    shelf.edit(RULES, "400 mm", "450 mm")
    assert shelf.publish().json() == {"error": "The draft fails 1 example.", "ask_again": True}
    assert shelf.count() == 30
    assert shelf.publish(despite_examples=True).status_code == 200
    assert shelf.count() == 31


def test_what_is_not_published(shelf):
    before = read_root(shelf.root)
    assert "nothing to publish" in shelf.publish().text
    shelf.edit(TABLES, "250, 10]", "250, 12]")
    assert "Say in a sentence" in shelf.publish(" \0").text
    reviewed = shelf.get("review")["version"]
    shelf.edit(TABLES, "250, 12]", "250, 13]")
    assert shelf.publish(version=reviewed).status_code == 409
    shelf.edit(TABLES, "[S, 100,", "[S, -,")
    assert "cannot be decided" in shelf.publish(despite_examples=True).text
    shelf.delete(TABLES)
    shelf.delete(RULES)
    assert "no family left" in shelf.publish(despite_examples=True).text
    assert read_root(shelf.root) == before


def test_a_change_on_disk_is_taken_in_and_keeps_the_lines_that_both_touch(shelf):
    shelf.edit(TABLES, "250, 10]", "250, 12]")
    shelf.edit(TABLES, "500, 40]", "500, 44]")
    replace(shelf.root / TABLES, "150, 400", "150, 350")
    replace(shelf.root / TABLES, "500, 40]", "500, 41]")
    assert shelf.publish(despite_examples=True).status_code == 409

    (conflict,) = shelf.get("review")["conflicts"]
    assert [clash["mine"] for clash in conflict["clashes"]] == ["    - [L, 250, 500, 44]"]
    assert shelf.ask("POST", "take-in", {"path": TABLES, "version": "older"}).status_code == 409
    shelf.do("POST", "take-in", {"path": TABLES, "version": conflict["version"]})
    assert shelf.publish(despite_examples=True).status_code == 200
    rows = (shelf.root / TABLES).read_text().splitlines()[-3:]
    assert rows == ["    - [S, 100, 250, 12]", "    - [M, 150, 350, 20]", "    - [L, 250, 500, 41]"]


def test_a_file_that_appears_or_changes_on_disk_is_neither_replaced_nor_deleted(shelf):
    rename_the_table(shelf)
    replace(shelf.root / TABLES, "150, 400", "150, 350")
    (shelf.root / "catalog" / "new").mkdir()
    (shelf.root / "catalog" / "new" / "limits.yaml").write_text("# mine")
    on_disk = read_root(shelf.root)
    assert [each["is_by_line"] for each in shelf.get("review")["conflicts"]] == [False, False]
    assert (shelf.publish().status_code, read_root(shelf.root)) == (409, on_disk)


def test_a_change_on_disk_becomes_a_version_of_its_own(shelf):
    shelf.edit(TABLES, "250, 10]", "250, 12]")
    shelf.publish("One")
    replace(shelf.root / RULES, "Highest load", "Load")
    assert shelf.get("history")["unrecorded"] == [RULES]
    shelf.edit(TABLES, "250, 12]", "250, 13]")
    shelf.publish("Two")
    assert shelf.sentences() == ["Two", "Changes made outside the workbench", "One", FIRST]
    assert run("diff", cwd=shelf.root).out == "no change\n"


def test_a_file_that_cannot_be_written_takes_the_others_back(shelf):
    before = read_root(shelf.root)
    rename_the_table(shelf)
    (shelf.root / RULES).chmod(0o444)
    assert "Nothing was published" in shelf.publish().text
    assert (read_root(shelf.root), len(shelf.statuses()), shelf.sentences()) == (before, 3, [FIRST])
    (shelf.root / RULES).chmod(0o644)
    assert shelf.publish().status_code == 200


# Publishes once for each step at which a file is renamed, removed or made, and dies at that step.
KILLED_AT_EACH_STEP = """
import itertools, os, shutil, sys
from pathlib import Path
from configurator.workbench.draft import Draft
from configurator.workbench.publishing import publish

def die_at(step):
    steps = itertools.count()
    def hook(event, _):
        if event in ("os.rename", "os.remove", "os.mkdir") and next(steps) == step:
            os._exit(9)
    sys.addaudithook(hook)

for step in itertools.count():
    root = Path(shutil.copytree(sys.argv[1], f"{sys.argv[2]}/{step}"))
    if not os.fork():
        draft = Draft(root)
        die_at(step)
        publish(draft, draft.state(), "Renamed")
        os._exit(0)
    if os.wait()[1] == 0:
        break
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.slow
def test_a_process_that_is_killed_at_any_step_leaves_the_old_version_or_the_new(shelf, tmp_path):

    old = read_root(shelf.root)
    rename_the_table(shelf)
    new = Draft(shelf.root).state().files
    command = [sys.executable, "-c", KILLED_AT_EACH_STEP, shelf.root, tmp_path / "killed"]
    subprocess.run(command, env=environment(), check=True, timeout=300)

    outcomes = set()
    for root in (tmp_path / "killed").iterdir():
        seen = read_root(root)
        assert seen in (old, new), root
        outcomes.add((seen == new, journal.read_unfinished(root) is not None))
        recover(draft := Draft(root))
        if seen == old:
            assert draft.state().files == new
            publish(draft, draft.state(), "Renamed")
        on_disk = [path for top in ("rules", "catalog") for path in (root / top).rglob("*") if path.is_file()]
        assert {path.relative_to(root).as_posix(): path.read_bytes() for path in on_disk} == new, root
        assert [version.sentence for version in history.list_versions(root)] == ["Renamed", FIRST], root
        assert (draft.state().edits, read_revision(root, "HEAD")) == ({}, new)
        assert list((root / ".git").rglob("*.lock")) == [], root
        assert not shutil.which("git") or git(root, "status", "--porcelain") == "", root
    assert outcomes == {(False, False), (True, True), (True, False)}


def test_a_reader_never_sees_half_a_version(shelf):
    done = Event()

    def mixed_versions():
        mixed = 0
        while not done.is_set():
            files = read_root(shelf.root)
            mixed += files[RULES].count(b"#") - files[TABLES].count(b"#") != difference
        return mixed

    difference = shelf.text(RULES).count("#") - shelf.text(TABLES).count("#")
    with ThreadPoolExecutor(1) as pool:
        reader = pool.submit(mixed_versions)
        try:
            for _ in range(4):
                shelf.edit(RULES, "language 1", "language 1 #")
                shelf.edit(TABLES, "limits:", "limits: #")
                assert shelf.publish().status_code == 200
        finally:
            done.set()
    assert reader.result() == 0


def test_past_orders_are_kept_and_held_against_each_draft(shelf):
    orders = b"Code\nSHELF-S-250\nSHELF-M-200\nSHELF-L-500\nSHELF-S-500\n"
    assert shelf.get("orders")["answer"] is None
    shelf.do("PUT", "orders", content=orders, name="2025.csv")
    assert shelf.ask("PUT", "orders", content=b"", name="empty.csv").status_code == 400
    shelf.edit(TABLES, "[S, 100, 250", "[S, 100, 200")
    shelf.edit(TABLES, "400, 20]", "400, 15]")
    found = Bench(shelf.root).get("orders")["answer"]
    assert (found["name"], found["compared"], found["not_compared"]) == ("2025.csv", 3, 1)
    assert [order["after"]["code"] for order in found["broken"]] == ["SHELF-S-250"]
    assert [order["changes"] for order in found["changed"]] == [["max_load: 20 kg → 15 kg"]]
