"""Reads a root's files as they were at a git revision."""

import shutil
import subprocess
from pathlib import Path
from typing import NamedTuple

from configurator.errors import ConfiguratorError
from configurator.files.roots import TOP_NAMES, is_root_file, require_size

_REGULAR_FILE = "100"
"""git's mode of a regular file begins like this, unlike that of a link or a submodule."""


class _Blob(NamedTuple):
    name: str
    id: str
    size: int


def _run_git(folder: Path, *arguments: str, feed: bytes = b"") -> bytes | None:
    """Returns what the command prints, or `None` if it fails."""
    try:
        done = subprocess.run(["git", "-C", str(folder), *arguments], input=feed, capture_output=True, check=False)
    except (OSError, ValueError):
        raise ConfiguratorError("git cannot be run here. Name two folders to compare instead.") from None
    return None if done.returncode else done.stdout


def read_revision(root: Path, revision: str) -> dict[str, bytes]:
    """Prefers git itself to dulwich where it is installed, since it knows every way to name a revision."""
    return _read_with_git(root, revision) if shutil.which("git") else _read_with_dulwich(root, revision)


def _no_repository(root: Path, revision: str) -> ConfiguratorError:
    return ConfiguratorError(f"{revision} is not a folder, and {root} is not in a git repository. Name two folders.")


def _no_revision(root: Path, revision: str) -> ConfiguratorError:
    return ConfiguratorError(f"{revision} is neither a folder nor a git revision of {root}.")


def _read_with_dulwich(root: Path, revision: str) -> dict[str, bytes]:
    from configurator.files.git.repository import open_repository

    with open_repository(root) as repository:
        if repository is None:
            raise _no_repository(root, revision)
        commit = repository.named(revision)
        if commit is None:
            raise _no_revision(root, revision)
        return repository.files(commit)


def _read_with_git(root: Path, revision: str) -> dict[str, bytes]:
    if _run_git(root, "rev-parse", "--git-dir") is None:
        raise _no_repository(root, revision)
    listing = _list_tree(root, revision)
    if listing is None:
        raise _no_revision(root, revision)
    blobs = _parse_listing(listing)
    ids = "".join(f"{blob.id}\n" for blob in blobs)
    batch = _run_git(root, "cat-file", "--batch=", feed=ids.encode())
    if batch is None:
        raise ConfiguratorError(f"git cannot read the files of {revision}.")
    return _split_batch(batch, blobs)


def _list_tree(root: Path, revision: str) -> bytes | None:
    """Returns git's listing of the root at the revision, or `None` if there is no such revision."""
    if revision.startswith("-"):
        # git would take it for a flag.
        return None
    commit = _run_git(root, "rev-parse", "--verify", f"{revision}^{{commit}}")
    if not commit:
        return None
    return _run_git(root, "ls-tree", "-r", "-l", "-z", commit.decode().strip(), "--", *TOP_NAMES)


def _parse_listing(listing: bytes) -> list[_Blob]:
    """Picks the root's own files out of a listing, and checks their sizes before any is read."""
    blobs = []
    total = 0
    entries = listing.decode("utf-8", "replace").split("\0")
    for entry in filter(None, entries):
        facts, name = entry.split("\t", 1)
        mode, _kind, blob_id, size = facts.split()
        if is_root_file(name) and mode.startswith(_REGULAR_FILE):
            blob = _Blob(name, blob_id, int(size))
            total += blob.size
            require_size(name, blob.size, total)
            blobs.append(blob)
    return blobs


def _split_batch(batch: bytes, blobs: list[_Blob]) -> dict[str, bytes]:
    """Splits the output of `cat-file`, which has an empty heading line, the content and a line end for each blob."""
    files = {}
    position = 0
    for blob in blobs:
        start = position + len(b"\n")
        end = start + blob.size
        files[blob.name] = batch[start:end]
        position = end + len(b"\n")
    return files
