"""Commits a published change to the branch that is checked out, unless someone else's work is in the way."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from dulwich.index import Index, IndexEntry
from dulwich.objects import Commit, ObjectID
from dulwich.refs import Ref

from configurator.files.edits import Edit, Edits
from configurator.files.git.repository import HEAD, Repository

_IN_PROGRESS = ("MERGE_HEAD", "CHERRY_PICK_HEAD", "REVERT_HEAD", "rebase-merge", "rebase-apply")
_OWN_MARK = b"Locked by the configurator's workbench.\n"


def commit_to_checkout(repository: Repository, edits: Edits, message: str, when: int) -> bool:
    """Commits and stages only the edited files. Returns whether the branch now has the change."""
    repo = repository.repo
    branch = repo.refs.get_symrefs().get(HEAD)
    if branch is None or any(Path(repo.controldir(), name).exists() for name in _IN_PROGRESS):
        return False
    with _lock_index(repository, branch) as index:
        head = repository.tip(HEAD)
        committed = {name: _committed_content(repository, head, name) for name in edits}
        staged = {name: _staged_content(repository, index, name) for name in edits}
        edits = {name: _with_stored_line_ends(edit, committed[name]) for name, edit in edits.items()}
        if any(committed[name] not in edit or staged[name] not in edit for name, edit in edits.items()):
            return False
        if lacking := {name: edit.after for name, edit in edits.items() if committed[name] != edit.after}:
            new = repository.new_commit(head, lacking, message, when)
            repository.move(HEAD, head, new)
            head = new
        for name in edits:
            _stage(repository, index, head, name)
        _write_index(repository, index)
    return True


def _committed_content(repository: Repository, head: Commit | None, name: str) -> bytes | None:
    entry = repository.entry(head, name)
    return repository.content(entry) if entry else None


def _staged_content(repository: Repository, index: Index, name: str) -> bytes | None:
    path = repository.path_of(name)
    return repository.repo[ObjectID(index.get_sha1(path))].as_raw_string() if path in index else None


def _with_stored_line_ends(edit: Edit, committed: bytes | None) -> Edit:
    """Adapts the edit's line ends, since on Windows git commonly stores other ones than it checks out."""
    if committed in edit:
        return edit
    return Edit(*(data and data.replace(b"\r\n", b"\n") for data in edit))


def _stage(repository: Repository, index: Index, head: Commit | None, name: str) -> None:
    """The entry gets no time or size, which makes git compare the file itself."""
    path = repository.path_of(name)
    if entry := repository.entry(head, name):
        index[path] = IndexEntry(ctime=0, mtime=0, dev=0, ino=0, mode=entry.mode, uid=0, gid=0, size=0, sha=entry.id)
    elif path in index:
        del index[path]


@contextmanager
def _lock_index(repository: Repository, branch: Ref) -> Iterator[Index]:
    """Takes git's own index lock, and marks it so that one left by a killed workbench can be recognised.

    Raises `FileExistsError` if another program has the lock.
    """
    lock = Path(f"{repository.repo.index_path()}.lock")
    if lock.is_file() and lock.read_bytes() == _OWN_MARK:
        repository.remove_locks(branch)
        lock.unlink()
    with lock.open("xb", buffering=0) as file:
        file.write(_OWN_MARK)
    try:
        # dulwich refuses an index that is split or sparse.
        yield repository.repo.open_index()
    finally:
        lock.unlink()


def _write_index(repository: Repository, index: Index) -> None:
    """The caller must hold the lock. git's caches in the index are left out, and git rebuilds them."""
    path = Path(f"{repository.repo.index_path()}.workbench")
    Path(f"{path}.lock").unlink(missing_ok=True)
    new = Index(path, read=False, object_format=repository.repo.object_format)
    for name, entry in index.items():
        new[name] = entry
    new.write()
    path.replace(repository.repo.index_path())
