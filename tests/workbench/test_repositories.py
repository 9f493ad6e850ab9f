"""Publishing never harms someone's git repository. git itself is the judge."""

import os
import shutil
import subprocess
from unittest.mock import patch

import pytest
from support import replace, run
from workbench.bench import RULES, TABLES, Bench, git, rename_the_table

from configurator.files import journal
from configurator.files.edits import Changeset
from configurator.files.roots import read_root
from configurator.workbench.draft import Draft

pytestmark = [pytest.mark.slow, pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")]

HEAVIER = "load 10 kg → 12 kg"
FIRST = "The files as the workbench first found them"


@pytest.fixture(autouse=True)
def no_settings(tmp_path_factory, monkeypatch):
    """git knows no name or address, and must not guess one."""
    home = tmp_path_factory.mktemp("home")
    (home / ".gitconfig").write_text("[user]\nuseConfigOnly = true\n")
    monkeypatch.setenv("HOME", str(home))
    monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")


def start(folder, *flags):
    try:
        git(folder, "init", *flags)
    except subprocess.CalledProcessError:
        pytest.skip(f"this git does not know {' '.join(flags)}")
    commit_all(folder, "Start")


def commit_all(folder, message):
    git(folder, "add", ".")
    git(folder, "commit", "-m", message)


def start_with_work(folder, *flags):
    # In a version 4 index, the path after this one drops more of it than one byte can count.
    for name in ("staged.txt", "changed.txt", "long" * 40):
        (folder / name).write_text("old")
    start(folder, *flags)
    git(folder, "gc", "-q")
    for name in ("staged.txt", "changed.txt", "new.txt", "meant.txt"):
        (folder / name).write_text("work")
    git(folder, "add", "staged.txt")
    git(folder, "add", "-N", "meant.txt")
    return folder


@pytest.fixture
def repository(shelf):
    """Someone's repository around the root, with work that is staged, changed and new."""
    return start_with_work(shelf.root.parent)


def assert_sound(folder, status=""):
    assert git(folder, "fsck", "--strict", "--no-dangling") == ""
    assert git(folder, "status", "--porcelain") == status
    git(folder, "gc", "-q")


def publish_heavier(bench):
    bench.edit(TABLES, "250, 10]", "250, 12]")
    answer = bench.publish("Heavier")
    assert answer.status_code == 200, answer.text
    assert b"250, 12]" in (bench.root / TABLES).read_bytes()
    return answer.json()


def restore_oldest(bench):
    bench.do("POST", f"history/{bench.get('history')['versions'][-1]['id']}/restore")
    return Draft(bench.root).state().files


def bytes_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def without_git():
    return patch.dict(os.environ, PATH="")


def uncommitted(folder):
    return [git(folder, *command.split()) for command in ("status --porcelain", "diff", "diff --cached")]


@pytest.mark.parametrize("setting", ["--index-version=2", "--index-version=4", "--split-index"])
def test_in_a_repository_only_the_published_files_are_committed(shelf, repository, setting):
    git(repository, "update-index", setting)
    work = uncommitted(repository)
    rename_the_table(shelf)
    assert shelf.publish("Renamed").json()["is_on_current_branch"]
    assert uncommitted(repository) == work
    assert git(repository, "log", "--format=%s").split() == shelf.sentences() == ["Renamed", "Start"]
    assert git(repository, "fsck", "--strict", "--no-dangling") == ""
    git(repository, "commit", "-m", "Later")
    assert git(repository, "show", "--name-only", "--format=").split() == ["staged.txt"]


def test_uncommitted_work_in_another_rule_file_stays_uncommitted(shelf, repository):
    replace(shelf.root / RULES, "Highest load", "Load")
    work = uncommitted(repository)
    shelf.edit(TABLES, "250, 10]", "250, 12]")
    assert shelf.publish("Heavier").json()["is_on_current_branch"]
    assert uncommitted(repository) == work
    assert shelf.sentences() == ["Heavier", "Changes made outside the workbench", "Start"]


def with_work_in_the_same_file(repository):
    replace(repository / "products" / TABLES, "Sample", "Own")


def with_other_work_staged_in_it(repository):
    with_work_in_the_same_file(repository)
    git(repository, "add", "products")
    replace(repository / "products" / TABLES, "Own", "Sample")


@pytest.mark.parametrize(
    "prepare",
    [
        with_work_in_the_same_file,
        with_other_work_staged_in_it,
        lambda repository: git(repository, "checkout", "--detach"),
        lambda repository: git(repository, "update-index", "--skip-worktree", f"products/{TABLES}"),
        lambda repository: (repository / ".git" / "MERGE_HEAD").write_text(git(repository, "rev-parse", "HEAD")),
        lambda repository: (repository / ".git" / "index.lock").touch(),
    ],
)
def test_the_current_branch_and_the_index_stay_where_work_is_in_the_way(shelf, repository, prepare):
    prepare(repository)
    before = git(repository, "rev-parse", "HEAD"), git(repository, "ls-files", "--stage")
    locks = list((repository / ".git").glob("*.lock"))
    shelf.edit(TABLES, "250, 10]", "250, 12]")
    assert shelf.publish("Heavier").json()["is_on_current_branch"] is False
    assert (git(repository, "rev-parse", "HEAD"), git(repository, "ls-files", "--stage")) == before
    assert list((repository / ".git").glob("*.lock")) == locks
    assert "load 10 kg → 12 kg" in run("diff", "workbench-history~1", "workbench-history", cwd=shelf.root).out


def test_line_ends_are_stored_as_git_stores_them_on_windows(shelf, repository):
    git(repository, "config", "core.autocrlf", "true")
    (shelf.root / TABLES).unlink()
    git(repository, "checkout", "--", "products")
    shelf.edit(TABLES, "250, 10]", "250, 12]")
    assert shelf.publish().json()["is_on_current_branch"]
    assert b"12]\r\n" in (shelf.root / TABLES).read_bytes()
    assert git(repository, "show", "--numstat", "--format=").split() == ["1", "1", f"products/{TABLES}"]


def test_a_repository_that_the_workbench_makes_is_clean_for_git(shelf):
    rename_the_table(shelf)
    shelf.publish()
    assert git(shelf.root, "status", "--porcelain") + git(shelf.root, "fsck", "--strict") == ""


def test_a_damaged_repository_stops_publishing_before_anything_is_written(shelf, repository):
    shutil.rmtree(repository / ".git" / "objects" / "pack")
    before = read_root(shelf.root)
    rename_the_table(shelf)
    assert "cannot be used" in shelf.publish().text
    assert read_root(shelf.root) == before


@pytest.mark.parametrize("flag", ["--object-format=sha256", "--ref-format=reftable"])
def test_other_formats(shelf, flag):
    folder = start_with_work(shelf.root.parent, flag)
    before, status = read_root(shelf.root), git(folder, "status", "--porcelain")
    rename_the_table(shelf)
    assert shelf.publish("Renamed").json() == {"branch": "workbench-history", "is_on_current_branch": True, "note": ""}
    assert_sound(folder, status)
    assert git(folder, "rev-parse", "HEAD") == git(folder, "rev-parse", "workbench-history")
    assert (shelf.sentences(), restore_oldest(shelf)) == (["Renamed", "Start"], before)


@pytest.mark.parametrize("flag", ["--quiet", "--object-format=sha256", "--ref-format=reftable"])
def test_without_git_someones_repository_is_left_alone(shelf, flag):
    start(shelf.root, flag)
    before = bytes_in(shelf.root / ".git")
    with without_git():
        assert "git is not installed" in shelf.get("history")["note"]
        assert "git is not installed" in publish_heavier(shelf)["note"]
        compared = run("diff", cwd=shelf.root)
    assert "Only git can read" in compared.err if "reftable" in flag else HEAVIER in compared.out
    assert bytes_in(shelf.root / ".git") == before


def test_a_repository_that_git_refuses_as_someone_elses_is_left_alone(shelf, repository, monkeypatch):
    monkeypatch.setenv("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1")
    before = bytes_in(repository / ".git")
    assert "safe.directory" in publish_heavier(shelf)["note"]
    assert "safe.directory" in shelf.get("history")["note"]
    assert "safe.directory" in run("diff", cwd=shelf.root).err
    assert bytes_in(repository / ".git") == before


@pytest.mark.parametrize("is_own", [False, True])
def test_an_ignored_file_is_neither_committed_nor_removed_by_restoring(shelf, is_own):
    (shelf.root / ".gitignore").write_text("costs*\n.gitignore\n")
    (shelf.root / "catalog" / "costs-old.csv").write_text("a,b\n")
    if not is_own:
        start(shelf.root)
    shelf.create("catalog/costs.csv", "a,b\n")
    answer = publish_heavier(shelf)
    assert answer["is_on_current_branch"]
    assert "leaves out catalog/costs.csv" in answer["note"]
    assert (shelf.get("history")["unrecorded"], len(shelf.sentences())) == ([], 2)
    assert {"catalog/costs.csv", "catalog/costs-old.csv"} < restore_oldest(shelf).keys()
    assert "costs" not in git(shelf.root, "log", "--all", "--name-only")
    assert_sound(shelf.root)


def test_a_root_in_an_ignored_folder_gets_its_own_repository(shelf):
    (shelf.root.parent / ".gitignore").write_text("products/\n")
    start(shelf.root.parent)
    before = bytes_in(shelf.root.parent / ".git")
    publish_heavier(shelf)
    assert (shelf.sentences(), bytes_in(shelf.root.parent / ".git")) == (["Heavier", FIRST], before)


def test_a_submodule_is_published_to_and_compared_but_not_committed_in(shelf, tmp_path):
    (shared := tmp_path / "shared").mkdir()
    (shelf.root / TABLES).rename(shared / "shelf.yaml")
    replace(shelf.root / RULES, '"shelf.yaml"', '"shared/shelf.yaml"')
    start(shared)
    start(shelf.root)
    git(shelf.root, "-c", "protocol.file.allow=always", "submodule", "add", shared, "catalog/shared")
    commit_all(shelf.root, "Share")
    shelf.edit("catalog/shared/shelf.yaml", "250, 10]", "250, 12]")
    shelf.edit(RULES, "Highest load", "Load")
    assert "leaves out catalog/shared/shelf.yaml" in shelf.publish("Heavier").json()["note"]
    assert_sound(shelf.root, " M catalog/shared\n")
    assert_sound(shelf.root / "catalog" / "shared", " M shelf.yaml\n")
    assert HEAVIER in run("diff", cwd=shelf.root).out
    assert b"250, 12]" in restore_oldest(shelf)["catalog/shared/shelf.yaml"]


def test_a_link_stays_a_link(shelf):
    (shelf.root / "catalog" / "same.yaml").symlink_to("shelf.yaml")
    start(shelf.root)
    publish_heavier(shelf)
    assert shelf.sentences() == ["Heavier", "Start"]
    assert_sound(shelf.root)


@pytest.mark.parametrize("name", ["rot13", "lfs"])
def test_filters_run_both_ways(shelf, name):
    git(folder := shelf.root.parent, "init")
    if name == "rot13":
        for way in ("clean", "smudge"):
            git(folder, "config", f"filter.rot13.{way}", "tr a-z n-za-m")
    elif shutil.which("git-lfs"):
        git(folder, "lfs", "install", "--local")
    else:
        pytest.skip("Git LFS is not installed")
    (folder / ".gitattributes").write_text(f"*.yaml filter={name}\n")
    commit_all(folder, "Start")
    before = read_root(shelf.root)
    assert run("diff", cwd=shelf.root).out == "no change\n"
    assert publish_heavier(shelf)["is_on_current_branch"]
    assert "limits" not in git(folder, "show", f"HEAD:products/{TABLES}")
    assert HEAVIER in run("diff", "HEAD~1", cwd=shelf.root).out
    assert (shelf.sentences(), restore_oldest(shelf)) == (["Heavier", "Start"], before)
    assert_sound(folder)
    with without_git():
        assert "only git can read it" in run("diff", cwd=shelf.root).err


def test_a_pointer_is_not_read_as_a_table(shelf):
    table = (shelf.root / TABLES).read_bytes()
    (shelf.root / TABLES).write_text(f"version https://git-lfs.github.com/spec/v1\noid sha256:{'0' * 64}\nsize 9\n")
    start(shelf.root)
    (shelf.root / TABLES).write_bytes(table)
    assert f"only a pointer to this version of {TABLES}" in run("diff", cwd=shelf.root).err


@pytest.mark.parametrize("line_end", [b"\n", b"\r\n"])
@pytest.mark.parametrize(("at_first", "later"), [("true", "true"), ("input", "input"), ("false", "true")])
def test_converted_line_ends_make_no_version_and_are_restored(shelf, line_end, at_first, later):
    for name, data in read_root(shelf.root).items():
        (shelf.root / name).write_bytes(data.replace(b"\n", line_end))
    before = read_root(shelf.root)
    git(shelf.root, "init")
    git(shelf.root, "config", "core.autocrlf", at_first)
    commit_all(shelf.root, "Start")
    git(shelf.root, "config", "core.autocrlf", later)
    assert shelf.get("history")["unrecorded"] == []
    assert publish_heavier(shelf)["is_on_current_branch"]
    assert git(shelf.root, "show", "--numstat", "--format=").split() == ["1", "1", TABLES]
    assert (shelf.sentences(), restore_oldest(shelf)) == (["Heavier", "Start"], before)
    assert_sound(shelf.root)
    with without_git():
        assert (shelf.get("history")["unrecorded"], restore_oldest(shelf)) == ([], before)


def test_each_worktree_has_its_own_history(shelf, tmp_path):
    start(shelf.root)
    git(shelf.root, "worktree", "add", tmp_path / "trial")
    publish_heavier(shelf)
    trial = Bench(tmp_path / "trial")
    trial.edit(RULES, "Highest load", "Load")
    assert trial.publish("Shorter").json()["branch"] == "workbench-history-trial"
    assert (shelf.sentences(), trial.sentences()) == (["Heavier", "Start"], ["Shorter", "Start"])
    assert_sound(shelf.root)
    assert_sound(trial.root)
    # Earlier releases recorded a linked worktree on the shared branch.
    git(shelf.root, "branch", "-M", "workbench-history-trial", "workbench-history")
    git(trial.root, "reset", "HEAD~1")
    assert trial.sentences() == ["Shorter", "Start"]


def test_the_history_does_not_move_under_another_worktree(shelf, tmp_path):
    start(shelf.root)
    git(shelf.root, "worktree", "add", "-b", "workbench-history", tmp_path / "look")
    assert "is checked out in" in publish_heavier(shelf)["note"]
    assert_sound(tmp_path / "look")


def test_variables_do_not_lead_to_another_repository(shelf, tmp_path):
    (other := tmp_path / "other").mkdir()
    (other / "notes.txt").write_text("other")
    start(other)
    before = bytes_in(other)
    places = {"GIT_DIR": "", "GIT_WORK_TREE": "..", "GIT_INDEX_FILE": "index", "GIT_OBJECT_DIRECTORY": "objects"}
    elsewhere = {name: str(other / ".git" / place) for name, place in places.items()}
    with patch.dict(os.environ, elsewhere):
        publish_heavier(shelf)
    git(shelf.root, "switch", "-c", "main")
    with patch.dict(os.environ, elsewhere):
        shelf.edit(RULES, "Highest load", "Load")
        assert shelf.publish().json()["is_on_current_branch"]
        assert HEAVIER in run("diff", "HEAD~2", cwd=shelf.root).out
    assert bytes_in(other) == before
    assert_sound(shelf.root)
    (shelf.root / ".git").rename(tmp_path / "apart")
    assert HEAVIER in run("diff", "HEAD~2", cwd=shelf.root, GIT_DIR=str(tmp_path / "apart")).out


def test_no_hook_runs_and_nothing_is_signed(shelf, repository):
    for name in ("pre-commit", "prepare-commit-msg", "post-commit", "reference-transaction", "post-index-change"):
        (hook := repository / ".git" / "hooks" / name).write_text("#!/bin/sh\ntouch hooked\nexit 1\n")
        hook.chmod(0o755)
    git(repository, "config", "commit.gpgSign", "true")
    git(repository, "config", "gpg.program", "false")
    assert publish_heavier(shelf)["is_on_current_branch"]
    assert list(repository.rglob("hooked")) == []


@pytest.mark.parametrize(
    "commands",
    [
        ["add notes.txt"],
        ["add notes.txt", "commit -m Notes", "update-index --index-version=4"],
        ["remote add origin ../nowhere"],
        ["switch -c main"],
    ],
)
def test_the_workbenchs_repository_needs_git_once_someone_has_taken_it_over(shelf, commands):
    publish_heavier(shelf)
    (shelf.root / "notes.txt").write_text("mine")
    for command in commands:
        git(shelf.root, *command.split())
    status = git(shelf.root, "status", "--porcelain")
    shelf.create("catalog/more.csv", "a,b\n")
    assert shelf.publish("More").json()["is_on_current_branch"]
    assert_sound(shelf.root, status)
    before = bytes_in(shelf.root / ".git")
    with without_git():
        shelf.delete("catalog/more.csv")
        assert "git is not installed" in shelf.publish().json()["note"]
        assert shelf.sentences() == ["More", "Heavier", FIRST]
    assert bytes_in(shelf.root / ".git") == before


def test_looking_at_the_workbenchs_repository_does_not_take_it_over(shelf):
    publish_heavier(shelf)
    assert_sound(shelf.root)
    with without_git():
        shelf.edit(RULES, "Highest load", "Load")
        assert shelf.publish("Shorter").json()["note"] == ""
    assert shelf.sentences() == ["Shorter", "Heavier", FIRST]
    assert_sound(shelf.root)


def test_the_workbenchs_repository_gets_over_an_emptied_index(shelf):
    publish_heavier(shelf)
    (shelf.root / ".git" / "index").write_bytes(b"")
    shelf.edit(RULES, "Highest load", "Load")
    assert shelf.publish().json()["note"] == ""
    assert_sound(shelf.root)


def test_what_is_only_staged_on_the_historys_branch_is_not_overwritten(shelf):
    publish_heavier(shelf)
    replace(shelf.root / RULES, "Highest load", "Staged")
    git(shelf.root, "add", RULES)
    replace(shelf.root / RULES, "Staged", "Highest load")
    before = read_root(shelf.root), uncommitted(shelf.root)
    shelf.edit(RULES, "Highest load", "Load")
    assert f"Nothing was published. Other changes to {RULES} are staged" in shelf.publish().text
    assert (read_root(shelf.root), uncommitted(shelf.root)) == before


def test_a_user_without_a_name_can_publish(shelf, monkeypatch):
    for name in ("LOGNAME", "USER", "LNAME", "USERNAME"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr(pytest.importorskip("pwd"), "getpwuid", {}.__getitem__)
    publish_heavier(shelf)
    assert [version["author"] for version in shelf.get("history")["versions"]] == ["Workbench"] * 2
    assert_sound(shelf.root)


def test_a_commit_that_fails_undoes_the_publishing(shelf, repository):
    git(repository, "branch", "workbench-history")
    git(repository, "config", "filter.picky.clean", "awk '/250, 12/ { exit 1 } { print }'")
    git(repository, "config", "filter.picky.required", "true")
    (repository / ".git" / "info" / "attributes").write_text("*.yaml filter=picky\n")
    before = read_root(shelf.root), uncommitted(repository)
    rename_the_table(shelf)
    assert "Nothing was published" in shelf.publish().text
    assert ((read_root(shelf.root), uncommitted(repository)), shelf.sentences()) == (before, ["Start"])


def test_a_refused_commit_on_the_current_branch_leaves_nothing_staged(shelf, repository):
    (repository / ".git" / "HEAD.lock").touch()
    staged = git(repository, "ls-files", "--stage")
    rename_the_table(shelf)
    assert "HEAD.lock" in shelf.publish("Renamed").json()["note"]
    assert (git(repository, "ls-files", "--stage"), shelf.sentences()) == (staged, ["Renamed", "Start"])


def test_an_interrupted_publishing_is_completed_although_the_history_fails(shelf, repository):
    rename_the_table(shelf)
    state = Draft(shelf.root).state()
    journal.begin(shelf.root, Changeset(state.edits, "Renamed"))
    shutil.rmtree(repository / ".git" / "objects" / "pack")
    assert Bench(shelf.root).statuses() == {}
    assert (journal.read_unfinished(shelf.root), read_root(shelf.root)) == (None, state.files)


def test_a_failure_in_the_workbenchs_own_repository_undoes_the_publishing(shelf):
    publish_heavier(shelf)
    (reflog := shelf.root / ".git" / "logs" / "refs" / "heads" / "workbench-history").unlink()
    reflog.mkdir()
    before = read_root(shelf.root)
    shelf.edit(RULES, "Highest load", "Load")
    assert "Nothing was published" in shelf.publish().text
    assert (read_root(shelf.root), shelf.sentences()) == (before, ["Heavier", FIRST])
    assert git(shelf.root, "status", "--porcelain") == ""
