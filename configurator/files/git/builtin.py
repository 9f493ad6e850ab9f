"""Works on a repository through dulwich, so that git need not be installed.

dulwich damages some kinds of repository, and knows no filters. So it reads any, but writes only into one that the
workbench has made and nobody has taken over.
"""

import os
import stat
import time
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import cast

from dulwich import errors
from dulwich.attrs import GitAttributes
from dulwich.ignore import IgnoreFilterManager
from dulwich.index import Index, IndexEntry
from dulwich.object_store import commit_tree_changes, iter_tree_contents, tree_lookup_path
from dulwich.objects import Blob, Commit, ObjectID, Tree
from dulwich.objectspec import AmbiguousShortId, parse_commit, parse_object
from dulwich.refs import Ref
from dulwich.repo import DefaultIdentityNotFound, Repo, UnsupportedExtension, UnsupportedVersion, get_user_identity

from configurator.errors import ConfiguratorError
from configurator.files.edits import OWN_FOLDER
from configurator.files.git.repository import (
    HISTORY_BRANCH,
    NAMELESS_ADDRESS,
    NAMELESS_AUTHOR,
    GitCommit,
    LeftAloneError,
    Repository,
)
from configurator.files.roots import TOP_NAMES, is_root_file

_PLAIN_FILE = stat.S_IFREG | 0o644
_NO_SUCH_REVISION = (KeyError, ValueError, IndexError, AssertionError, AmbiguousShortId)
_OWN_DESCRIPTION = b"Unnamed repository"
"""Every release has made its repositories with this description. git writes a longer one."""
_OWN_SETTINGS = b"repositoryformatversion filemode bare logallrefupdates symlinks ignorecase precomposeunicode".split()
_OWN_INDEX_HEADER = b"DIRC\0\0\0\2"


def create_repository(root: Path) -> None:
    """Creates a repository in a scratch folder and then renames it, so that there is never half a repository."""
    try:
        with TemporaryDirectory(dir=root / OWN_FOLDER, ignore_cleanup_errors=True) as scratch:
            with Repo.init(scratch, default_branch=HISTORY_BRANCH.encode()) as repo:
                repo.set_description(_OWN_DESCRIPTION)
            Path(scratch, ".git").rename(root / ".git")
    except OSError as error:
        raise ConfiguratorError(f"Cannot start the history in {root / '.git'}: {error.strerror}.") from error


def was_made_by_workbench(root: Path) -> bool:
    description = root / ".git" / "description"
    return description.is_file() and description.read_bytes() == _OWN_DESCRIPTION


class BuiltInGit(Repository):
    def __init__(self, root: Path, repo: Repo) -> None:
        self.root = root
        self._repo = repo
        self._folders = root.resolve().relative_to(Path(repo.path).resolve()).parts
        git_folder = Path(repo.controldir())
        self.linked_worktree = git_folder.name if (git_folder / "commondir").exists() else None
        branch = repo.refs.get_symrefs().get(Ref(b"HEAD"))
        self.current_branch = os.fsdecode(branch) if branch else None

    @cached_property
    def is_own(self) -> bool:
        """Says whether the workbench has made the repository, and nobody has switched, set up or staged anything."""
        if not was_made_by_workbench(self.root) or self.current_branch != f"refs/heads/{HISTORY_BRANCH}":
            return False
        config = self._repo.get_config()
        has_sections = not set(config.sections()) <= {(b"core",), (b"user",)}
        has_settings = any(key.lower() not in _OWN_SETTINGS for key, _ in config.items((b"core",)))
        is_merging = (self.root / ".git" / "MERGE_HEAD").exists()
        return not (has_sections or has_settings or is_merging) and self._has_own_index()

    @cached_property
    def _index_data(self) -> bytes:
        path = Path(self._repo.index_path())
        return path.read_bytes() if path.exists() else b""

    def _has_own_index(self) -> bool:
        if not self._index_data:
            # A power cut may have emptied it.
            return True
        # A split index has an extension that is called link.
        if not self._index_data.startswith(_OWN_INDEX_HEADER) or b"link\0" in self._index_data:
            return False
        staged = {name: (mode, blob) for name, blob, mode in self._repo.open_index().iterobjects()}
        if not all(stat.S_ISREG(mode) for mode, _ in staged.values()):
            return False
        head = self.tip("HEAD")
        # A workbench that was killed may have left the index one commit behind.
        return staged == self._whole_tree(head) or staged == self._whole_tree(head and self._commit(head).parent)

    def has_git_user(self) -> bool:
        """Says whether someone has given attributes, or has run git here, which notes file sizes in the index."""
        folders = [self.root / top for top in TOP_NAMES]
        if (self.root / ".gitattributes").exists() or any(any(each.glob("**/.gitattributes")) for each in folders):
            return True
        entries = self._repo.open_index().items() if self._index_data else ()
        return any(cast(IndexEntry, entry).size for _, entry in entries)

    # Reading

    def tip(self, ref: str) -> str | None:
        _, found = self._repo.refs.follow(Ref(os.fsencode(ref)))
        return found.decode() if found else None

    def named(self, revision: str) -> GitCommit | None:
        # dulwich has one function for short ids, and another for HEAD~1.
        with suppress(*_NO_SUCH_REVISION):
            return self._commit(parse_commit(self._repo, revision).id.decode())
        with suppress(*_NO_SUCH_REVISION):
            return self._commit(parse_commit(self._repo, parse_object(self._repo, revision).id).id.decode())
        return None

    def _stored(self, commit: str) -> Commit:
        return cast(Commit, self._repo.object_store[ObjectID(commit.encode())])

    def _commit(self, commit: str) -> GitCommit:
        stored = self._stored(commit)
        # A shallow clone lacks the parents of its oldest commits.
        parent = next((each.decode() for each in stored.parents[:1] if each in self._repo.object_store), None)
        author = stored.author.decode("utf-8", "replace").partition("<")[0].strip()
        return GitCommit(commit, parent, author, stored.author_time, stored.message.decode("utf-8", "replace"))

    def log(self, commit: str | None) -> Iterator[GitCommit]:
        while commit:
            found = self._commit(commit)
            if self._top_entries(commit) != self._top_entries(found.parent):
                yield found
            commit = found.parent

    def _top_entries(self, commit: str | None) -> dict[str, tuple[int, ObjectID]]:
        found = {}
        for top in TOP_NAMES if commit else ():
            tree = self._stored(cast(str, commit)).tree
            with suppress(KeyError, errors.NotTreeError):
                found[top] = tree_lookup_path(
                    self._repo.__getitem__, tree, os.fsencode("/".join([*self._folders, top]))
                )
        return found

    def _entries_under(self, tree: ObjectID) -> dict[bytes, tuple[int, ObjectID]]:
        return {path: (mode, blob) for path, mode, blob in iter_tree_contents(self._repo.object_store, tree)}

    def _whole_tree(self, commit: str | None) -> dict[bytes, tuple[int, ObjectID]]:
        return self._entries_under(self._stored(commit).tree) if commit else {}

    def blobs(self, commit: str | None) -> dict[str, str]:
        entries = self._top_entries(commit)
        for top, (mode, tree) in list(entries.items()):
            if stat.S_ISDIR(mode):
                entries |= {f"{top}/{os.fsdecode(path)}": each for path, each in self._entries_under(tree).items()}
        return {
            name: blob.decode() for name, (mode, blob) in entries.items() if is_root_file(name) and stat.S_ISREG(mode)
        }

    def _content(self, blob: str) -> bytes:
        return self._repo.object_store[ObjectID(blob.encode())].as_raw_string()

    def contents(self, commit: str) -> Iterator[tuple[str, bytes]]:
        for name, blob in self.blobs(commit).items():
            if not self.is_own and self._is_filtered(name):
                raise ConfiguratorError(f"git stores {name} through a filter, so only git can read it. Install git.")
            yield name, self._content(blob)

    def _is_filtered(self, name: str) -> bool:
        path = Path(*self._folders, name)
        attributes: dict[bytes, object] = {}
        for folder in reversed(path.parents):
            if (file := Path(self._repo.path, folder, ".gitattributes")).is_file():
                attributes |= GitAttributes.from_file(str(file)).match_path(
                    os.fsencode(path.relative_to(folder).as_posix())
                )
        return bool(attributes.get(b"filter") or attributes.get(b"working-tree-encoding"))

    def is_stored_as(self, name: str, data: bytes, blob: str) -> bool:
        stored = self._content(blob)
        # In someone's repository, git may have converted the line ends.
        return stored == data or (not self.is_own and stored == data.replace(b"\r\n", b"\n"))

    def trackable(self, names: Collection[str]) -> set[str]:
        rules = IgnoreFilterManager.from_repo(self._repo)

        def is_left_out(name: str) -> bool:
            steps = [self.root / each for each in (Path(name), *Path(name).parents[:-1])]
            is_in_submodule = any((step / ".git").exists() for step in steps)
            is_link = not self.is_own and any(step.is_symlink() for step in steps)
            return is_in_submodule or is_link or bool(rules.is_ignored("/".join([*self._folders, name])))

        return {name for name in names if not is_left_out(name)}

    def changed(self, commit: str | None, names: Collection[str]) -> list[str]:
        stored = self.blobs(commit)

        def is_same(name: str) -> bool:
            if not (self.root / name).is_file():
                return name not in stored
            return name in stored and self.is_stored_as(name, (self.root / name).read_bytes(), stored[name])

        return sorted(name for name in names if not is_same(name))

    # Writing

    def require_writable(self, branch: str) -> None:
        if not self.is_own:
            raise LeftAloneError("Only git may write into this repository, and git is not installed.")

    def commit(self, branch: str, parent: str | None, names: Collection[str], message: str, when: int) -> None:
        self.require_writable(branch)
        git_folder = self.root / ".git"
        # Only one workbench writes at a time, so these locks are those of a killed one.
        for lock in [git_folder / f"{branch}.lock", *git_folder.glob("objects/??/*.lock")]:
            lock.unlink(missing_ok=True)
        if changed := self.changed(parent, names):
            new = self._new_commit(parent, changed, message, when)
            old = ObjectID(parent.encode() if parent else b"0" * len(new.id))
            note = b"workbench: " + new.message.strip()
            if not self._repo.refs.set_if_equals(Ref(branch.encode()), old, new.id, new.committer, message=note):
                raise ConfiguratorError("Another program has just changed the git repository. Try again.")
        # The version is safe by now, and the next call writes the index again.
        with suppress(OSError):
            self._write_index()

    def _new_commit(self, parent: str | None, names: list[str], message: str, when: int) -> Commit:
        store = self._repo.object_store
        modes = {path: mode for path, (mode, _) in self._whole_tree(parent).items() if stat.S_ISREG(mode)}
        changes = []
        for name in names:
            blob = Blob.from_string((self.root / name).read_bytes()) if (self.root / name).is_file() else None
            if blob:
                store.add_object(blob)
            path = os.fsencode(name)
            changes.append((path, modes.get(path, _PLAIN_FILE), blob.id if blob else None))
        commit = Commit()
        commit.tree = commit_tree_changes(store, self._stored(parent).tree if parent else Tree(), changes)
        commit.parents = [self._stored(parent).id] if parent else []
        commit.author = commit.committer = self._author()
        commit.author_time = commit.commit_time = when
        commit.author_timezone = commit.commit_timezone = time.localtime(when).tm_gmtoff
        commit.message = f"{message}\n".encode("utf-8", "replace")
        store.add_object(commit)
        return commit

    def _author(self) -> bytes:
        try:
            return get_user_identity(self._repo.get_config_stack())
        except DefaultIdentityNotFound:
            return f"{NAMELESS_AUTHOR} <{NAMELESS_ADDRESS}>".encode()

    def _write_index(self) -> None:
        """Makes the index equal HEAD. Its entries get no time or size, which makes git compare the files themselves."""
        path = Path(f"{self._repo.index_path()}.workbench")
        Path(f"{path}.lock").unlink(missing_ok=True)
        index = Index(path, read=False)
        for name, (mode, blob) in self._whole_tree(self.tip("HEAD")).items():
            index[name] = IndexEntry(ctime=0, mtime=0, dev=0, ino=0, mode=mode, uid=0, gid=0, size=0, sha=blob)
        index.write()
        path.replace(self._repo.index_path())


@contextmanager
def open_with_dulwich(root: Path, top: Path) -> Iterator[BuiltInGit]:
    """`top` is the folder that holds `.git`."""
    refusal = LeftAloneError(f"Only git can read the repository in {top}, and git is not installed.")
    try:
        repo = Repo(top)
    except (errors.NotGitRepository, UnsupportedExtension, UnsupportedVersion, OSError) as error:
        raise refusal from error
    with repo:
        if Path(repo.commondir(), "reftable").exists():
            raise refusal
        yield BuiltInGit(root, repo)
