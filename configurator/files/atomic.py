"""Writes files atomically, by renaming a temporary file, so that a reader sees the old content or the new."""

import glob
import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from configurator.errors import ConfiguratorError

_IN_USE_ON_WINDOWS = (5, 32, 33)
"""Access denied, a sharing violation, and a lock violation."""
_PAUSES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.4, 0.8, 1.5)
_WRITE_BITS = 0o222
_RANDOM_BYTES = 6
"""They go into a temporary file's name, so that two writers do not collide."""


@contextmanager
def replacing(path: Path) -> Iterator[IO[bytes]]:
    """Yields a temporary file that replaces `path` if the block ends without an error."""
    target = Path(os.path.realpath(path))
    temporary = target.with_name(f".{target.name}.{os.urandom(_RANDOM_BYTES).hex()}.part")
    try:
        if path.exists() and not path.is_file():
            # A device or pipe has no old content to keep, and must not be renamed over.
            with path.open("wb") as file:
                yield file
            return
        if target.exists() and not _is_writable(target):
            raise ConfiguratorError(f"{path} is read-only, and is left as it is. Name another file, or allow writing.")
        with temporary.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            temporary.chmod(target.stat().st_mode)
        rename(temporary, target)
    except OSError as error:
        advice = " If another program has it open, close it there." if isinstance(error, PermissionError) else ""
        raise ConfiguratorError(f"Cannot write {path}: {error.strerror or error}.{advice}") from error
    finally:
        with suppress(OSError):
            temporary.unlink()


def rename(old: Path, new: Path) -> None:
    _retrying(lambda: old.replace(new))


def _retrying(action: Callable[[], object]) -> None:
    """Windows refuses to replace or remove a file while a server, a virus scanner or an indexer reads it."""
    for pause in _PAUSES:
        try:
            action()
        except OSError as error:
            if getattr(error, "winerror", None) not in _IN_USE_ON_WINDOWS:
                raise
            time.sleep(pause)
        else:
            return
    action()


def _is_writable(path: Path) -> bool:
    """Checks the mode bits too, since a rename ignores them and `os.access` lets an administrator do anything."""
    return os.access(path, os.W_OK) and bool(path.stat().st_mode & _WRITE_BITS)


def write(path: Path, data: bytes) -> None:
    with replacing(path) as file:
        file.write(data)


def remove(path: Path) -> None:
    if not _is_writable(path):
        raise ConfiguratorError(f"{path} is read-only, and is left as it is.")
    try:
        _retrying(path.unlink)
    except OSError as error:
        raise ConfiguratorError(f"Cannot remove {path}: {error.strerror}.") from error


def remove_leftovers(path: Path) -> None:
    """Removes the temporary files that a killed writer of `path` has left."""
    for temporary in path.parent.glob(f".{glob.escape(path.name)}.*.part"):
        with suppress(OSError):
            temporary.unlink()


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ConfiguratorError(f"Cannot make the folder {folder}: {error.strerror}.") from error
