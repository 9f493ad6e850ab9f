"""Records each published version of a root as a commit on the workbench's own git branch."""

import re
import time
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from dulwich.objects import Commit
from dulwich.refs import Ref

from configurator.errors import ConfiguratorError
from configurator.files.edits import Edits, edits_between, with_edits
from configurator.files.git import checkout
from configurator.files.git.repository import FAULTS, HEAD, Repository, create_repository, open_repository
from configurator.files.roots import TOP_NAMES, Files
from configurator.wording import LONGEST_QUOTE

BRANCH = "workbench-history"
VERSIONS_A_PAGE = 50
_REF = Ref(f"refs/heads/{BRANCH}".encode())
_FIRST = "The files as the workbench first found them"
_OUTSIDE = "Changes made outside the workbench"
_COMMIT_ID = re.compile("[0-9a-f]{40,64}")


class PublishedVersion(NamedTuple):
    id: str
    sentence: str
    author: str
    time: int
    """The time is a Unix timestamp."""
    files: list[str]


class VersionChange(NamedTuple):
    sentence: str
    before: Files
    after: Files


def list_versions(root: Path, skip: int = 0) -> list[PublishedVersion]:
    """Returns one page of versions, the newest first. It includes commits from before the branch began."""
    with open_repository(root) as repository:
        return list(islice(_versions(repository), skip, skip + VERSIONS_A_PAGE)) if repository else []


def _versions(repository: Repository) -> Iterator[PublishedVersion]:
    commit = _tip(repository)
    while commit:
        parent = repository.parent(commit)
        if changed := _changed_files(repository, parent, commit):
            author = commit.author.decode("utf-8", "replace").partition("<")[0].strip()
            yield PublishedVersion(commit.id.decode(), _sentence(commit), author, commit.author_time, changed)
        commit = parent


def _sentence(commit: Commit) -> str:
    return str(commit.message, "utf-8", "replace").strip().partition("\n")[0]


def _changed_files(repository: Repository, parent: Commit | None, commit: Commit) -> list[str]:
    if all(repository.entry(parent, top) == repository.entry(commit, top) for top in TOP_NAMES):
        return []
    old, new = repository.entries(parent), repository.entries(commit)
    return sorted(name for name in old.keys() | new.keys() if old.get(name) != new.get(name))


def _tip(repository: Repository) -> Commit | None:
    return repository.tip(_REF) or repository.tip(HEAD)


def newest_files(root: Path) -> Files:
    with open_repository(root) as repository:
        return repository.files(_tip(repository)) if repository else {}


def read_version(root: Path, version: str) -> VersionChange:
    with open_repository(root) as repository:
        commit = repository.named(version) if repository and _COMMIT_ID.fullmatch(version) else None
        if not repository or not commit:
            raise ConfiguratorError(f"The history has no version {version[:LONGEST_QUOTE]}.")
        return _version_change(repository, commit)


def _version_change(repository: Repository, commit: Commit) -> VersionChange:
    return VersionChange(_sentence(commit), repository.files(repository.parent(commit)), repository.files(commit))


def record_outside_changes(root: Path, on_disk: Files) -> None:
    """Records what is on disk if the history lacks it, so that there is always a way back to it."""
    with open_repository(root) as repository:
        is_there = repository is not None
    if not is_there:
        create_repository(root, BRANCH)
    with open_repository(root) as repository:
        assert repository
        known = repository.files(_tip(repository))
        sentence = _OUTSIDE if known else _FIRST
        when = _commit(repository, edits_between(known, on_disk), sentence)
        # On any other branch, these changes are someone's uncommitted work.
        if _is_checked_out(repository) and (newest := _tip(repository)):
            # The edits come from the newest commit, since an earlier run may have been killed just after making it.
            step = _version_change(repository, newest)
            _mirror_to_checkout(repository, edits_between(step.before, step.after), sentence, when)


def record(root: Path, edits: Edits, sentence: str) -> bool:
    """Commits the edits, and returns whether the checked-out branch has them too. A repeated call adds nothing."""
    with open_repository(root) as repository:
        if repository is None:
            raise ConfiguratorError(f"The git repository of {root} has gone while a version was being published.")
        known = repository.files(_tip(repository))
        when = _commit(repository, edits_between(known, with_edits(known, edits)), sentence)
        return _mirror_to_checkout(repository, edits, sentence, when) or _is_checked_out(repository)


def _is_checked_out(repository: Repository) -> bool:
    return repository.repo.refs.get_symrefs().get(HEAD) == _REF


def _commit(repository: Repository, edits: Edits, sentence: str) -> int:
    """Returns the commit's time, with which the same commit on another branch comes out identical."""
    when = int(time.time())
    if edits:
        # Only one workbench writes at a time.
        repository.remove_locks(_REF)
        contents = {name: edit.after for name, edit in edits.items()}
        new = repository.new_commit(_tip(repository), contents, sentence, when)
        repository.move(_REF, repository.tip(_REF), new)
    return when


def _mirror_to_checkout(repository: Repository, edits: Edits, sentence: str, when: int) -> bool:
    """Repeats a commit on the checked-out branch. It may fail, since the history has the version already."""
    with suppress(ConfiguratorError, *FAULTS):
        return checkout.commit_to_checkout(repository, edits, sentence, when)
    return False
