"""The routes that make families from an article list. The lists are made up."""

import pytest
from support import write
from workbench.bench import RULES, Bench

from configurator.files.roots import read_root
from configurator.web import uploads

HOOKS = "Code;Size in mm;Price in EUR\n" + "".join(
    f"HK-{size}-{kind};{size};{size + 1}\n" for size in (4, 6, 8) for kind in "AB"
)
HOOK_RULES = "rules/hooks.rules"


def upload(bench, text=HOOKS, name="Hooks.csv", **more):
    return bench.do("PUT", "list", content=text.encode(), name=name, **more)


def ask(bench, action, **changes):
    """Sends the stored name and hints, apart from the changes."""
    listed = bench.get("list")
    return bench.ask("POST", f"list/{action}", {key: listed[key] for key in ("version", "name", "hints")} | changes)


def take(bench, **changes):
    answer = ask(bench, "take", **changes)
    assert answer.status_code == 200, answer.text


def test_a_list_is_learnt_taken_and_published_in_an_empty_folder(tmp_path):
    bench = Bench(tmp_path / "products")
    upload(bench)
    (family,) = ask(bench, "learn", hints={"labels": {"family": "Coat hooks"}}).json()["families"]
    assert (family["id"], family["valid"], bench.statuses()) == ("hooks", 6, {})

    bench = Bench(bench.root)
    take(bench)
    sentence = bench.get("review")["sentence"]
    assert (sentence, bench.count()) == ("Add Coat hooks from Hooks.csv", 0)
    assert bench.publish(sentence).status_code == 200
    assert (bench.count(), bench.sentences(), bench.get("list")) == (6, [sentence], None)


@pytest.mark.parametrize(
    ("file", "name", "title"),
    [("Shelf.csv", "shelf-2", "Shelf 2"), ("Größe (1).csv", "grosse-1", "Größe (1)"), ("钩.csv", "products", "钩")],
)
def test_a_free_name_is_proposed(shelf, file, name, title):
    assert upload(shelf, name=file)["name"] == name
    assert ask(shelf, "learn").json()["families"][0]["title"] == title


def test_taking_again_replaces_what_was_taken_as_one_step(shelf):
    shelf.edit(RULES, "language 1", "language 1 # mine")
    upload(shelf)
    take(shelf)
    first = shelf.statuses()
    assert (first[HOOK_RULES], shelf.get("review")["sentence"]) == ("new", "")
    upload(shelf, HOOKS + "HK-9-A;9;10\n", name="Hooks, mended.csv", is_correction=True)
    take(shelf, name="Wall hooks")
    assert shelf.statuses() == {path.replace("hooks", "wall-hooks"): status for path, status in first.items()}
    assert shelf.get("api/v1/count") == {"shelf": 30, "wall-hooks": 7}
    shelf.do("POST", "undo")
    assert shelf.statuses() == first


def test_edits_to_what_was_taken_are_replaced_only_when_confirmed(shelf):
    upload(shelf)
    take(shelf)
    shelf.edit(HOOK_RULES, "family hooks", "# mine\nfamily hooks")
    take(shelf)
    corrected = {"hints": {"ignore": ["C"]}}
    assert ask(shelf, "take", **corrected).json()["ask_again"]
    assert "# mine" in shelf.text(HOOK_RULES)
    take(shelf, despite_edits=True, **corrected)
    assert "# mine" not in shelf.text(HOOK_RULES)
    assert "Price" not in shelf.text(HOOK_RULES)


def test_another_list_leaves_the_first_in_the_draft(shelf):
    upload(shelf)
    take(shelf)
    upload(shelf, HOOKS.replace("HK", "PIN"))
    take(shelf)
    assert shelf.get("api/v1/count") == {"shelf": 30, "hooks": 6, "hooks-2": 6}


@pytest.mark.parametrize("name", ["shelf", "SHELF", "limits"])
def test_no_family_or_file_is_replaced(shelf, name):
    write(shelf.root, {"rules/limits.rules": "language 1.1\n"})
    upload(shelf)
    refused = ask(shelf, "take", name=name, despite_edits=True)
    assert (refused.status_code, "already" in refused.json()["error"], shelf.statuses()) == (400, True, {})


def test_a_taken_file_that_has_come_to_the_disk_is_no_longer_replaced(shelf):
    upload(shelf)
    take(shelf)
    write(shelf.root, {HOOK_RULES: shelf.text(HOOK_RULES)})
    before = read_root(shelf.root), shelf.statuses()
    assert ask(shelf, "take", hints={"ignore": ["C"]}, despite_edits=True).status_code == 400
    assert (read_root(shelf.root), shelf.statuses()) == before


def test_what_is_refused_leaves_the_stored_list_alone(shelf, monkeypatch):
    stored = upload(shelf)
    monkeypatch.setattr(uploads, "MAX_ROWS", 10)
    for data, said in [(b"GIF89a", "is a picture"), (b"A-1\n" * 200, "limit of 10 rows"), (b" " * 20_000_001, "20 MB")]:
        assert said in shelf.ask("PUT", "list", content=data, name="other.csv").json()["error"]
    for hints in [{"column": "Nothing"}, {"decimal": "dot"}, {"encoding": "none"}, {"patterns": ["|"]}, {"colum": "A"}]:
        assert ask(shelf, "learn", hints=hints).status_code in (400, 422), hints
    assert ask(shelf, "take", version="of another window").status_code == 409
    assert shelf.get("list") == stored


def test_a_list_may_be_larger_than_other_requests(shelf):
    assert upload(shelf, HOOKS + f"HK-9-A;9;{'1' * 100}\n" * 30_000)["name"] == "hooks"


def test_a_damaged_store_is_reported_and_can_be_replaced(shelf):
    write(shelf.root, {".configurator/article-list": "[1]"})
    assert "Choose it again" in shelf.ask("GET", "list").json()["error"]
    assert upload(shelf) == shelf.get("list")


@pytest.mark.parametrize("route", ["GET list", "PUT list", "DELETE list", "POST list/learn", "POST list/take"])
def test_the_routes_have_the_guards_of_the_workbench(shelf, route):
    assert Bench(shelf.root, edit=False).ask(*route.split()).status_code == 403
    shelf.client.headers["origin"] = "https://shop.example"
    assert shelf.ask(*route.split()).status_code == 403
