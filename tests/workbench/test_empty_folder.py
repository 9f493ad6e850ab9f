"""The workbench in a folder that is no root yet."""

import shutil
import subprocess
from urllib.request import urlopen

import pytest
from support import COMMAND, environment, run, write
from web.serving import wait_for
from workbench.bench import Bench

from configurator.files import roots


@pytest.fixture
def empty(tmp_path):
    return Bench(tmp_path / "not" / "there")


def start_shelf(bench):
    bench.do("POST", "families", {"name": "shelf"})


@pytest.mark.parametrize(("flags", "has_families"), [(["--edit"], False), ([], True)])
def test_only_plain_serve_falls_back_on_the_shipped_catalogue(tmp_path, flags, has_families):
    write(tmp_path, {"articles.csv": "code\nA-1\n"})
    command = [*COMMAND, "serve", "--port=0", *flags]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True, env=environment()) as server:
        try:
            with urlopen(f"{wait_for(server)}api/v1/count") as answer:
                assert (answer.read() != b"{}") == has_families
        finally:
            server.terminate()
    assert [path.name for path in tmp_path.iterdir()] == ["articles.csv"]


@pytest.mark.parametrize("root", ["articles.csv", "articles.csv/products"])
def test_a_file_cannot_be_the_root(tmp_path, root):
    done = run("serve", "--edit", "--root", root, cwd=write(tmp_path, {"articles.csv": "code\n"}))
    assert (done.returncode, "articles.csv is a file" in done.err) == (2, True)


def test_the_installed_catalogue_cannot_be_the_root(tmp_path, monkeypatch):
    monkeypatch.setattr(roots, "_PACKAGE", tmp_path)
    done = run("serve", "--edit", "--root", tmp_path / "shipped")
    assert (done.returncode, "inside the installed package" in done.err) == (2, True)


def test_looking_around_writes_nothing(empty, tmp_path):
    for route in ("files", "findings", "effect", "review", "orders", "history", "list"):
        empty.get(route)
    for route in ("status", "families", "fields", "maker", "count", "enumerate"):
        assert empty.client.get(f"/api/v1/{route}").status_code == 200
    checked = empty.client.post("/api/v1/validate", json={"codes": ["A-1"]})
    assert checked.json()["results"][0]["status"] == "unknown"
    assert "holds no family yet" in empty.ask("GET", "api/v1/families").text
    assert list(tmp_path.iterdir()) == []


def test_a_draft_outlasts_a_restart_and_becomes_the_first_version(empty):
    start_shelf(empty)
    restarted = Bench(empty.root)
    assert (restarted.count(), restarted.get("review")["is_first"]) == (0, True)
    assert restarted.get("effect")["diff"]["answer"]["families"]["shelf"]["added"] == 30
    assert restarted.publish("Shelves").status_code == 200
    assert (restarted.count(), empty.count(), restarted.get("review")["is_first"]) == (30, 30, False)
    (first,) = restarted.get("history")["versions"]
    assert first["sentence"] == "Shelves"
    assert restarted.get(f"history/{first['id']}")["diff"]["answer"]["families"]["shelf"]["added"] == 30


def test_rule_files_that_vanish_later_are_a_fault(empty):
    start_shelf(empty)
    empty.publish()
    assert empty.count() == 30
    shutil.rmtree(empty.root / "rules")
    assert (empty.count(), empty.client.get("/health").json()) == (30, {"status": "stale"})
