"""Opens a root's repository with git or with dulwich, and reads the root's files as they were at a revision."""

import os
import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from configurator.errors import ConfiguratorError
from configurator.files.git.installed import GitFailedError, InstalledGit
from configurator.files.git.repository import HISTORY_BRANCH, LeftAloneError, Repository

_NO_REPOSITORY = "not a git repository (or any"


def read_revision(root: Path, revision: str) -> dict[str, bytes]:
    with open_repository(root, prefer_git=True) as repository:
        if repository is None:
            advice = "Name two folders."
            raise ConfiguratorError(f"{revision} is not a folder, and {root} is not in a git repository. {advice}")
        commit = repository.named(revision)
        if commit is None:
            raise ConfiguratorError(f"{revision} is neither a folder nor a git revision of {root}.")
        return repository.files(commit.id)


@contextmanager
def open_repository(root: Path, prefer_git: bool = False) -> Iterator[Repository | None]:
    """Uses dulwich wherever git is missing, and for the workbench's own repository until someone uses git in it.

    git knows more ways to name a revision, which is a reason to prefer it for reading.
    """
    try:
        with ExitStack() as cleanup:
            yield _open(root, cleanup, prefer_git) if root.is_dir() else None
    except Exception as error:
        if isinstance(error, ConfiguratorError) and not isinstance(error, GitFailedError):
            raise
        # dulwich raises errors of many kinds for a repository that is damaged.
        cause = error if isinstance(error, GitFailedError) else f"{type(error).__name__}: {error}"
        raise ConfiguratorError(f"The git repository that holds {root} cannot be used ({cause}).") from error


def _open(root: Path, cleanup: ExitStack, prefer_git: bool) -> Repository | None:
    top = next(filter(_holds_repository, (root.resolve(), *root.resolve().parents)), None)
    has_git = shutil.which("git") is not None
    if has_git and prefer_git:
        # GIT_DIR may name the repository to read, if the root is in none.
        return _open_with_git(root, cleanup, follow_variables=top is None)
    if top is None:
        return None
    # dulwich takes long to import.
    from configurator.files.git import builtin

    if not has_git:
        return cleanup.enter_context(builtin.open_with_dulwich(root, top))
    if builtin.was_made_by_workbench(root):
        with suppress(LeftAloneError):
            repository = cleanup.enter_context(builtin.open_with_dulwich(root, top))
            if repository.is_own and not repository.has_git_user():
                return repository
    installed = _open_with_git(root, cleanup)
    if installed and top != root.resolve() and installed.ignores_root():
        # The root is no part of the repository around it, and gets its own unless its history has begun there.
        return installed if installed.blobs(installed.tip(f"refs/heads/{HISTORY_BRANCH}")) else None
    return installed


def _holds_repository(folder: Path) -> bool:
    return os.path.isfile(folder / ".git") or os.path.isfile(folder / ".git" / "HEAD")


def _open_with_git(root: Path, cleanup: ExitStack, follow_variables: bool = False) -> InstalledGit | None:
    scratch = cleanup.enter_context(TemporaryDirectory(ignore_cleanup_errors=True))
    try:
        return InstalledGit(root, Path(scratch), follow_variables=follow_variables)
    except GitFailedError as error:
        if _NO_REPOSITORY in str(error):
            return None
        raise LeftAloneError(f"The repository that holds {root} cannot be opened. {error}") from error
