"""A write-ahead journal that makes a change to several files atomic.

The whole change is saved in one file before any other is touched. From then on every reader of the root sees all of it,
however far the writing has come.
"""

import os
from pathlib import Path

from configurator.errors import ConfiguratorError
from configurator.files import atomic
from configurator.files.edits import OWN_FOLDER, Changeset, load_changeset, save_changeset

_OPEN = "publishing.json"
_CLOSED = "last-publishing.json"

JournalStamp = list[tuple[int, int] | None]


def begin(root: Path, change: Changeset) -> None:
    save_changeset(root / OWN_FOLDER / _OPEN, change)


def read_unfinished(root: Path) -> Changeset | None:
    return load_changeset(root / OWN_FOLDER / _OPEN)


def end(root: Path) -> None:
    """Renames the journal rather than removing it, so that `stamp` reveals a change that began and ended."""
    path = root / OWN_FOLDER / _OPEN
    try:
        atomic.rename(path, path.with_name(_CLOSED))
    except OSError as error:
        raise ConfiguratorError(f"Cannot rename {path}: {error.strerror}.") from error


def has_ever_ended(root: Path) -> bool:
    return (root / OWN_FOLDER / _CLOSED).exists()


def stamp(root: Path) -> JournalStamp:
    """Returns a value that changes whenever a change begins or ends, so that a reader can tell to read again."""
    return [_inode_and_time(os.path.join(root, OWN_FOLDER, name)) for name in (_OPEN, _CLOSED)]


def _inode_and_time(path: str) -> tuple[int, int] | None:
    try:
        facts = os.stat(path)
    except OSError:
        return None
    return facts.st_ino, facts.st_mtime_ns
