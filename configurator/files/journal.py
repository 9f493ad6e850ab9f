"""Makes a change to several files count all at once.

The whole change is noted in one file before any other is touched. From then on every reader of the root sees all of
it, however far the writing has come.
"""

import os
from pathlib import Path

from configurator.errors import ConfiguratorError
from configurator.files.edits import OWN_FOLDER, Kept, keep, kept_in

_OPEN = "publishing.json"
_CLOSED = "last-publishing.json"

Mark = list[tuple[int, int] | None]


def begin(root: Path, change: Kept) -> None:
    keep(root / OWN_FOLDER / _OPEN, change)


def unfinished(root: Path) -> Kept | None:
    return kept_in(root / OWN_FOLDER / _OPEN)


def end(root: Path) -> None:
    """The note is renamed, not removed, so that `mark` tells of a change that came and went."""
    path = root / OWN_FOLDER / _OPEN
    try:
        path.replace(path.with_name(_CLOSED))
    except OSError as error:
        raise ConfiguratorError(f"Cannot rename {path}: {error.strerror}.") from error


def mark(root: Path) -> Mark:
    """The same before and after reading a root, unless a change began or ended meanwhile."""
    return [_identity(os.path.join(root, OWN_FOLDER, name)) for name in (_OPEN, _CLOSED)]


def _identity(path: str) -> tuple[int, int] | None:
    try:
        facts = os.stat(path)
    except OSError:
        return None
    return facts.st_ino, facts.st_mtime_ns
