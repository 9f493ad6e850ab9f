"""Reads and commits a root's files in a git repository through dulwich, so that git need not be installed."""

import os
import stat
import time
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple, cast

from dulwich import errors
from dulwich.file import FileLocked
from dulwich.object_store import commit_tree_changes, iter_tree_contents, tree_lookup_path
from dulwich.objects import Blob, Commit, ObjectID, Tree
from dulwich.objectspec import AmbiguousShortId, parse_commit, parse_object
from dulwich.refs import Ref
from dulwich.repo import Repo, UnsupportedExtension, UnsupportedVersion, get_user_identity

from configurator.errors import ConfiguratorError
from configurator.files.edits import OWN_FOLDER
from configurator.files.roots import MAKER_FILE, SUFFIXES, is_root_file, require_size

HEAD = Ref(b"HEAD")
PLAIN_FILE = stat.S_IFREG | 0o644
FAULTS = (
    OSError,
    KeyError,
    ValueError,
    AssertionError,
    zlib.error,
    FileLocked,
    UnsupportedExtension,
    UnsupportedVersion,
    errors.ChecksumMismatch,
    errors.FileFormatException,
    errors.WrongObjectException,
)
"""dulwich raises these for a repository that is damaged, locked or of an unknown kind."""
_NO_SUCH_REVISION = (KeyError, ValueError, IndexError, AssertionError, AmbiguousShortId)

Contents = Mapping[str, bytes | None]
"""Files by their names in the root. `None` removes one."""


class GitTreeEntry(NamedTuple):
    mode: int
    id: ObjectID


class Repository:
    def __init__(self, repo: Repo, root: Path) -> None:
        self.repo = repo
        self._folders = root.resolve().relative_to(Path(repo.path).resolve()).parts

    def path_of(self, name: str) -> bytes:
        return os.fsencode("/".join([*self._folders, name]))

    def tip(self, ref: Ref) -> Commit | None:
        _, found = self.repo.refs.follow(ref)
        return cast(Commit, self.repo[found]) if found else None

    def named(self, revision: str) -> Commit | None:
        """Finds the commit that a revision names. dulwich has one function for short ids, and another for HEAD~1."""
        with suppress(*_NO_SUCH_REVISION):
            return parse_commit(self.repo, revision)
        with suppress(*_NO_SUCH_REVISION):
            return parse_commit(self.repo, parse_object(self.repo, revision).id)
        return None

    def remove_locks(self, ref: Ref) -> None:
        """Removes the locks that a killed writer of this ref has left. git itself puts no lock on an object."""
        folder = Path(self.repo.commondir())
        for lock in [folder / f"{ref.decode()}.lock", *folder.glob("objects/??/*.lock")]:
            lock.unlink(missing_ok=True)

    def parent(self, commit: Commit) -> Commit | None:
        """Returns the first parent, if it is there. A shallow clone lacks the parents of its oldest commits."""
        parents = [each for each in commit.parents[:1] if each in self.repo.object_store]
        return cast(Commit, self.repo[parents[0]]) if parents else None

    def entry(self, commit: Commit | None, name: str) -> GitTreeEntry | None:
        if commit is None:
            return None
        try:
            return GitTreeEntry(*tree_lookup_path(self.repo.__getitem__, commit.tree, self.path_of(name)))
        except (KeyError, errors.NotTreeError):
            return None

    def content(self, entry: GitTreeEntry) -> bytes:
        return self.repo[entry.id].as_raw_string()

    def entries(self, commit: Commit | None) -> dict[str, GitTreeEntry]:
        """Returns the tree entries of the root's own files, by name."""
        maker = self.entry(commit, MAKER_FILE)
        found = {MAKER_FILE: maker} if maker and stat.S_ISREG(maker.mode) else {}
        for top in SUFFIXES:
            folder = self.entry(commit, top)
            if folder is None or not stat.S_ISDIR(folder.mode):
                continue
            for path, mode, blob in iter_tree_contents(self.repo.object_store, folder.id):
                name = f"{top}/{os.fsdecode(path)}"
                if is_root_file(name) and stat.S_ISREG(mode):
                    found[name] = GitTreeEntry(mode, blob)
        return found

    def files(self, commit: Commit | None) -> dict[str, bytes]:
        files = {}
        total = 0
        for name, entry in sorted(self.entries(commit).items()):
            files[name] = self.content(entry)
            total += len(files[name])
            require_size(name, len(files[name]), total)
        return files

    def new_commit(self, parent: Commit | None, contents: Contents, message: str, when: int) -> Commit:
        """Stores a commit that differs from its parent only in `contents`. No branch moves."""
        store = self.repo.object_store
        changes = [self._change(parent, name, data) for name, data in contents.items()]
        commit = Commit()
        commit.tree = commit_tree_changes(store, parent.tree if parent else Tree(), changes)
        commit.parents = [parent.id] if parent else []
        commit.author = commit.committer = get_user_identity(self.repo.get_config_stack())
        commit.author_time = commit.commit_time = when
        commit.author_timezone = commit.commit_timezone = time.localtime(when).tm_gmtoff
        commit.message = f"{message}\n".encode("utf-8", "replace")
        store.add_object(commit)
        return commit

    def _change(self, parent: Commit | None, name: str, data: bytes | None) -> tuple[bytes, int, ObjectID | None]:
        old = self.entry(parent, name)
        mode = old.mode if old and stat.S_ISREG(old.mode) else PLAIN_FILE
        if data is None:
            return self.path_of(name), mode, None
        blob = Blob.from_string(data)
        self.repo.object_store.add_object(blob)
        return self.path_of(name), mode, blob.id

    def move(self, ref: Ref, old: Commit | None, new: Commit) -> None:
        refs = self.repo.refs
        note = b"workbench: " + new.message.strip()
        if old is None:
            has_moved = refs.add_if_new(ref, new.id, message=note)
        else:
            has_moved = refs.set_if_equals(ref, old.id, new.id, message=note)
        if not has_moved:
            raise ConfiguratorError("Another program has just changed the git repository. Try again.")


@contextmanager
def open_repository(root: Path) -> Iterator[Repository | None]:
    try:
        repo = _discover(root)
        if repo is None:
            yield None
            return
        with repo:
            yield Repository(repo, root)
    except FAULTS as error:
        cause = f"{type(error).__name__}: {error}"
        raise ConfiguratorError(
            f"The git repository that holds the history of {root} cannot be used ({cause})."
        ) from error


def _discover(root: Path) -> Repo | None:
    try:
        return Repo.discover(root)
    except errors.NotGitRepository:
        return None


def create_repository(root: Path, branch: str) -> None:
    """Creates a repository in a scratch folder and then renames it, so that there is never half a repository."""
    try:
        with TemporaryDirectory(dir=root / OWN_FOLDER, ignore_cleanup_errors=True) as scratch:
            Repo.init(scratch, default_branch=branch.encode()).close()
            Path(scratch, ".git").rename(root / ".git")
    except OSError as error:
        raise ConfiguratorError(f"Cannot start the history in {root / '.git'}: {error.strerror}.") from error
