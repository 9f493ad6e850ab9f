"""Reads a root's files as they were at a git revision."""

import subprocess
from pathlib import Path

from configurator.errors import ConfiguratorError
from configurator.files.roots import SUFFIXES, belongs, require_size


def _git(folder: Path, *arguments: str, feed: bytes = b"") -> bytes | None:
    try:
        done = subprocess.run(["git", "-C", str(folder), *arguments], input=feed, capture_output=True, check=False)
    except (OSError, ValueError):
        raise ConfiguratorError("git cannot be run here. Name two folders to compare instead.") from None
    return None if done.returncode else done.stdout


def read_revision(root: Path, revision: str) -> dict[str, bytes]:
    if _git(root, "rev-parse", "--git-dir") is None:
        raise ConfiguratorError(f"{revision} is not a folder, and {root} is not in a git repository. Name two folders.")
    commit = None if revision.startswith("-") else _git(root, "rev-parse", "--verify", f"{revision}^{{commit}}")
    listing = commit and _git(root, "ls-tree", "-r", "-l", "-z", commit.decode().strip(), "--", *SUFFIXES)
    if listing is None:
        raise ConfiguratorError(f"{revision} is neither a folder nor a git revision of {root}.")
    blobs = []
    total = 0
    for entry in filter(None, listing.decode("utf-8", "replace").split("\0")):
        facts, name = entry.split("\t", 1)
        mode, _, blob, size = facts.split()
        if belongs(name) and mode.startswith("100"):
            require_size(name, int(size), total := total + int(size))
            blobs.append((name, blob, int(size)))
    contents = _git(root, "cat-file", "--batch=", feed="".join(f"{blob}\n" for _, blob, _ in blobs).encode())
    if contents is None:
        raise ConfiguratorError(f"git cannot read the files of {revision}.")
    files, start = {}, 1
    for name, _, length in blobs:
        files[name] = contents[start : start + length]
        start += length + 2
    return files
