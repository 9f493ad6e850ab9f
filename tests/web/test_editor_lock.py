"""PUT /editor/file takes turns with the workbench, and with other servers on the same root."""

from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from threading import Event

import pytest
from support import replace
from workbench.bench import RULES, TABLES, Bench

from configurator.authoring.starting import new_family
from configurator.compiler.loading.sources import Sources
from configurator.files import atomic, journal
from configurator.files.git.revisions import read_revision
from configurator.files.roots import read_root

SECONDS_TO_OVERTAKE = 0.5
SECONDS_TO_GIVE_UP = 30


@pytest.fixture
def servers(tmp_path):
    """Two servers on one root. They share nothing but its files."""
    new_family(root := tmp_path / "products", "shelf")
    return Bench(root), Bench(root)


def commented(server, path, comment):
    """The body of a PUT that adds a comment to the file as it is now."""
    opened = server.client.get("/editor/file", params={"path": path}).json()
    return {"path": path, "text": f"{opened['text']}# {comment}\n", "version": opened["version"]}


def put(server, body):
    return server.client.put("/editor/file", json=body)


@contextmanager
def first_write_to(monkeypatch, path, before):
    """Calls `before` just ahead of the first write to this file."""
    write, calls = atomic.write, [before]

    def intercepted(target, data):
        if target == path and calls:
            calls.pop()()
        write(target, data)

    with monkeypatch.context() as patch:
        patch.setattr(atomic, "write", intercepted)
        yield


def race(monkeypatch, path, first, second):
    """Holds `first` just before it writes the file, and lets `second` try to overtake it. Returns both answers."""
    is_held, may_go_on = Event(), Event()

    def hold():
        is_held.set()
        may_go_on.wait(SECONDS_TO_GIVE_UP)

    with first_write_to(monkeypatch, path, hold), ThreadPoolExecutor(2) as pool:
        held = pool.submit(first)
        assert is_held.wait(SECONDS_TO_GIVE_UP)
        following = pool.submit(second)
        overtook, _ = wait([following], SECONDS_TO_OVERTAKE)
        may_go_on.set()
    assert not overtook
    return held.result(), following.result()


def interrupt_a_publication(monkeypatch, server):
    """Leaves the journal open, with the tables written and the rules not yet."""

    def crash():
        raise RuntimeError("crashed")

    server.edit(RULES, "language 1", "language 1 # published")
    server.edit(TABLES, "limits:", "limits: # published")
    with first_write_to(monkeypatch, server.root / RULES, crash), pytest.raises(RuntimeError, match="crashed"):
        server.publish("Interrupted")
    assert journal.read_unfinished(server.root)


def test_of_two_saves_of_one_version_only_the_first_counts(servers, monkeypatch):
    one, other = servers
    first, second = commented(one, RULES, "first"), commented(other, RULES, "second")
    saved, refused = race(monkeypatch, one.root / RULES, lambda: put(one, first), lambda: put(other, second))
    assert (saved.status_code, refused.status_code) == (200, 409)
    assert "was changed since you opened it. Copy your edit" in refused.json()["error"]
    assert (one.root / RULES).read_text("utf-8") == first["text"]


@pytest.mark.parametrize(("path", "status"), [(RULES, 409), (TABLES, 200)])
def test_a_save_waits_for_a_publication_and_is_judged_by_its_result(servers, monkeypatch, path, status):
    one, other = servers
    body = commented(other, path, "saved")
    one.edit(RULES, "language 1", "language 1 # published")
    published, saved = race(monkeypatch, one.root / RULES, one.publish, lambda: put(other, body))
    assert (published.status_code, saved.status_code) == (200, status)
    files = read_root(one.root)
    assert b"# published" in files[RULES]
    assert (b"# saved" in files[path]) == (status == 200)


def test_a_save_completes_an_interrupted_publication_first(servers, monkeypatch):
    """An open journal would hide a save that brings the old text back, and later overwrite it."""
    one, other = servers
    old_text = one.text(RULES)
    interrupt_a_publication(monkeypatch, one)
    assert put(other, commented(other, RULES, "") | {"text": old_text}).status_code == 200
    assert journal.read_unfinished(one.root) is None
    restarted = Bench(one.root)
    assert (restarted.text(RULES), restarted.statuses()) == (old_text, {})
    assert restarted.sentences()[0] == "Interrupted"
    assert b"# published" in read_revision(one.root, "HEAD")[RULES]


@pytest.mark.parametrize(
    ("change", "status"), [({"path": "rules/other.rules"}, 404), ({"version": "old"}, 409), ({"text": "family"}, 422)]
)
def test_a_refused_save_leaves_an_open_journal_alone(servers, monkeypatch, change, status):
    one, other = servers
    interrupt_a_publication(monkeypatch, one)
    before = read_root(one.root), journal.read_unfinished(one.root)
    assert put(other, commented(other, RULES, "saved") | change).status_code == status
    assert (read_root(one.root), journal.read_unfinished(one.root)) == before


def test_a_save_is_refused_if_a_file_changes_on_disk_during_its_check(servers, monkeypatch):
    """A text editor takes no lock."""
    server, _ = servers
    body = commented(server, RULES, "saved")
    parse = Sources.__init__

    def change_the_tables(*arguments, **keywords):
        replace(server.root / TABLES, "limits:", "limits: #")
        parse(*arguments, **keywords)

    monkeypatch.setattr(Sources, "__init__", change_the_tables)
    refused = put(server, body)
    error = "The files were changed while this edit was being checked. Nothing was saved."
    assert (refused.status_code, refused.json()) == (409, {"error": error})
    assert b"# saved" not in read_root(server.root)[RULES]


def test_a_save_makes_no_version_and_keeps_the_draft(servers):
    server, _ = servers
    server.edit(TABLES, "limits:", "limits: # drafted")
    assert put(server, commented(server, RULES, "saved")).status_code == 200
    assert (server.statuses(), server.sentences()) == ({TABLES: "changed"}, [])
