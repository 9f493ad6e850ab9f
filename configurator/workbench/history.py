"""Records each published version of a root as a commit on the workbench's own git branch."""

import re
import time
from collections.abc import Collection, Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from configurator.errors import ConfiguratorError
from configurator.files import journal
from configurator.files.edits import Edit, Edits
from configurator.files.git.builtin import create_repository
from configurator.files.git.repository import HISTORY_BRANCH, GitCommit, LeftAloneError, Repository
from configurator.files.git.revisions import open_repository
from configurator.files.roots import Files, is_text, read_root
from configurator.wording import LONGEST_QUOTE, series

VERSIONS_A_PAGE = 50
_HEADS = "refs/heads/"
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


class HistoryGaps(NamedTuple):
    unrecorded: list[str]
    """These files differ between the newest version and the disk."""
    is_kept: bool = True
    """This says whether the next publishing will be recorded."""
    note: str = ""


class Receipt(NamedTuple):
    """Where a published version was committed. The note tells the user of anything that was left out, and why."""

    branch: str
    is_on_current_branch: bool
    note: str


def _branch(repository: Repository) -> str:
    """Each worktree has files of its own, and so a history of its own."""
    shared = _HEADS + HISTORY_BRANCH
    if repository.linked_worktree is None or repository.current_branch == shared:
        return shared
    return f"{shared}-{repository.linked_worktree}"


def _tip(repository: Repository) -> str | None:
    # Earlier releases recorded every worktree on one branch. One that has published there goes on from it.
    earlier = [_HEADS + HISTORY_BRANCH] if journal.has_ever_ended(repository.root) else []
    return next(filter(None, map(repository.tip, [_branch(repository), *earlier, "HEAD"])), None)


def _recordable(repository: Repository, names: Collection[str]) -> set[str]:
    """As in git, a file that is on the branch stays on it, even if it is ignored later."""
    root = repository.root.resolve()
    known = repository.blobs(_tip(repository))
    return repository.trackable(names) | {
        name for name in names if name in known and (root / name).resolve() == root / name
    }


def _left_out_note(names: Collection[str]) -> str:
    reason = "git keeps no file that is ignored, linked or in a submodule"
    return f"The history leaves out {series(sorted(names))}, since {reason}." if names else ""


# Reading


def list_versions(root: Path, skip: int = 0) -> list[PublishedVersion]:
    """Returns one page of versions, the newest first. It includes commits from before the branch began."""
    with suppress(LeftAloneError), open_repository(root) as repository:
        return list(islice(_versions(repository), skip, skip + VERSIONS_A_PAGE)) if repository else []
    return []


def _versions(repository: Repository) -> Iterator[PublishedVersion]:
    tip = _tip(repository)
    for commit in repository.log(tip) if tip else ():
        differences = repository.blobs(commit.parent).items() ^ repository.blobs(commit.id).items()
        if changed := sorted({name for name, _ in differences}):
            yield PublishedVersion(commit.id, _sentence(commit), commit.author, commit.time, changed)


def _sentence(commit: GitCommit) -> str:
    return commit.message.strip().partition("\n")[0]


def find_gaps(root: Path, on_disk: Files) -> HistoryGaps:
    """Finds what the history lacks."""
    unrecorded = list(on_disk)
    try:
        with open_repository(root) as repository:
            if repository is None:
                return HistoryGaps(unrecorded)
            tip = _tip(repository)
            names = _recordable(repository, {*on_disk, *repository.blobs(tip)})
            unrecorded = repository.changed(tip, names)
            repository.require_writable(_branch(repository))
            return HistoryGaps(unrecorded, note=_left_out_note(on_disk.keys() - names))
    except LeftAloneError as error:
        return HistoryGaps(unrecorded, is_kept=False, note=f"What you publish is not added to the history. {error}")


def read_version(root: Path, version: str) -> VersionChange:
    """Files that the history leaves out are taken from the disk, so that restoring the version does not touch them."""
    on_disk = read_root(root)
    with open_repository(root) as repository:
        commit = repository.named(version) if repository and _COMMIT_ID.fullmatch(version) else None
        if not repository or not commit:
            raise ConfiguratorError(f"The history has no version {version[:LONGEST_QUOTE]}.")
        left_out = {name: on_disk[name] for name in on_disk.keys() - _recordable(repository, on_disk)}
        before, after = (_files(repository, each, on_disk) | left_out for each in (commit.parent, commit.id))
        return VersionChange(_sentence(commit), before, after)


def _files(repository: Repository, commit: str | None, on_disk: Files) -> dict[str, bytes]:
    """Where git converts line ends it forgets which ones a file had, so the file gets those that it has on disk."""
    files = repository.files(commit)
    for name, blob in repository.blobs(commit).items():
        if name in on_disk and is_text(name):
            adapted = _with_line_ends_of(on_disk[name], files[name])
            if adapted != files[name] and repository.is_stored_as(name, adapted, blob):
                files[name] = adapted
    return files


def _with_line_ends_of(model: bytes, data: bytes) -> bytes:
    plain = data.replace(b"\r\n", b"\n")
    if plain == model.replace(b"\r\n", b"\n"):
        return model
    return plain.replace(b"\n", b"\r\n") if b"\r\n" in model else plain


# Writing


def record_outside_changes(root: Path, on_disk: Files) -> None:
    """Records what is on disk if the history lacks it, so that there is always a way back to it."""
    # `record` tells the user if the repository is left alone.
    with suppress(LeftAloneError):
        with open_repository(root) as repository:
            is_there = repository is not None
        if not is_there:
            create_repository(root)
        with open_repository(root) as repository:
            assert repository
            known = repository.blobs(_tip(repository))
            names = _recordable(repository, {*on_disk, *known})
            _commit(repository, names, _OUTSIDE if known else _FIRST, int(time.time()))


def record(root: Path, edits: Edits, sentence: str) -> Receipt:
    """Commits the edits, which must be on disk. A repeated call adds nothing, and nor does one that fails."""
    when = int(time.time())
    try:
        with open_repository(root) as repository:
            if repository is None:
                raise ConfiguratorError(f"The git repository of {root} has gone while a version was being published.")
            branch = _branch(repository).removeprefix(_HEADS)
            names = _recordable(repository, edits)
            _commit(repository, names, sentence, when)
            note = _left_out_note(edits.keys() - names)
            try:
                if names and repository.current_branch != _branch(repository):
                    _commit_on_current_branch(repository, edits, sentence, when)
            except (ConfiguratorError, OSError) as error:
                where = f"For those who use git: it is on the branch {branch}, but not on the current branch."
                return Receipt(branch, False, f"{note} {where} {error}".strip())
            return Receipt(branch, bool(names), note)
    except LeftAloneError as error:
        return Receipt(HISTORY_BRANCH, False, f"This version is not in the history. {error}")


def _commit(repository: Repository, names: Collection[str], sentence: str, when: int) -> None:
    repository.require_writable(_branch(repository))
    repository.commit(_branch(repository), _tip(repository), names, sentence, when)


def _commit_on_current_branch(repository: Repository, edits: Edits, sentence: str, when: int) -> None:
    """Raises an error that says why, if someone's work is in the way."""
    if repository.current_branch is None:
        raise ConfiguratorError("HEAD is detached.")
    head = repository.tip("HEAD")
    committed = repository.blobs(head)
    names = repository.trackable(edits) | (committed.keys() & edits.keys())
    for name in sorted(names):
        if not _is_either_side(repository, name, edits[name], committed.get(name)):
            raise ConfiguratorError(f"{name} had uncommitted changes.")
    repository.commit(repository.current_branch, head, names, sentence, when)


def _is_either_side(repository: Repository, name: str, edit: Edit, blob: str | None) -> bool:
    if blob is None:
        return None in edit
    return any(data is not None and repository.is_stored_as(name, data, blob) for data in edit)
