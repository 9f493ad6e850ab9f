"""What the history and `diff` need of a git repository, whether git itself or dulwich does the work.

Files go by their names in the root, commits and blobs by their ids, and branches by refs such as `refs/heads/main`.
"""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import NamedTuple

from configurator.errors import ConfiguratorError
from configurator.files.roots import require_size

HISTORY_BRANCH = "workbench-history"
NAMELESS_AUTHOR = "Workbench"
NAMELESS_ADDRESS = "workbench@localhost"
_LFS_POINTER = b"version https://git-lfs.github.com/spec/"


class LeftAloneError(ConfiguratorError):
    """Someone's repository cannot be written to safely. Nothing in it has changed."""


class GitCommit(NamedTuple):
    id: str
    parent: str | None
    author: str
    time: int
    message: str


class Repository(ABC):
    root: Path
    current_branch: str | None
    """This is `None` while HEAD is detached."""
    linked_worktree: str | None
    """This is git's name for a worktree other than the main one."""

    @abstractmethod
    def tip(self, ref: str) -> str | None: ...

    @abstractmethod
    def named(self, revision: str) -> GitCommit | None: ...

    @abstractmethod
    def log(self, commit: str) -> Iterator[GitCommit]:
        """Follows the first parents, and yields the commits that touch the root's folders."""

    @abstractmethod
    def blobs(self, commit: str | None) -> dict[str, str]:
        """Maps the root's files in a commit to their blobs."""

    @abstractmethod
    def contents(self, commit: str) -> Iterator[tuple[str, bytes]]:
        """Yields the root's files as a checkout would write them."""

    @abstractmethod
    def is_stored_as(self, name: str, data: bytes, blob: str) -> bool:
        """Says whether the data becomes this blob, once its line ends are converted and its filter has run."""

    @abstractmethod
    def trackable(self, names: Collection[str]) -> set[str]:
        """Leaves out the files that are not this repository's to store, such as ignored ones."""

    @abstractmethod
    def changed(self, commit: str | None, names: Collection[str]) -> list[str]:
        """Picks the files that differ between the commit and the disk."""

    @abstractmethod
    def require_writable(self, branch: str) -> None:
        """Raises `LeftAloneError` if the branch must not be committed on."""

    @abstractmethod
    def commit(self, branch: str, parent: str | None, names: Collection[str], message: str, when: int) -> None:
        """Moves the branch to a commit of these files as they are on disk, or to `parent` if none has changed."""

    def files(self, commit: str | None) -> dict[str, bytes]:
        files = {}
        total = 0
        for name, data in self.contents(commit) if commit else ():
            total += len(data)
            require_size(name, len(data), total)
            path = self.root / name
            if data.startswith(_LFS_POINTER) and not (path.is_file() and path.read_bytes() == data):
                advice = "Install Git LFS, and have it track and fetch the file."
                raise ConfiguratorError(f"git has only a pointer to this version of {name}. {advice}")
            files[name] = data
        return dict(sorted(files.items()))
