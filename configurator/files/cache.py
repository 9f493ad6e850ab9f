"""A disk cache that keeps work between runs, keyed by content. A failure of the cache only costs time."""

import hashlib
import os
from contextlib import suppress
from functools import cache
from pathlib import Path

from configurator.errors import ConfiguratorError
from configurator.files import atomic
from configurator.files.roots import SHIPPED, Files

MAX_ENTRIES = 600
_CHECKSUM_BYTES = 32


@cache
def _program_digest() -> bytes:
    """Hashes the program's own source, so that even an edit in a checkout invalidates the cache."""
    digest = hashlib.sha256()
    for path in _source_paths(Path(__file__).parent.parent, ".py") + _source_paths(SHIPPED / "grammar", ".lark"):
        with open(path, "rb", buffering=0) as file:
            digest.update(file.read())
    return digest.digest()


def _source_paths(top: Path, ending: str) -> list[str]:
    """Lists the files at every depth. It avoids `Path` objects, since it runs at every start."""
    paths = []
    for folder, inner_folders, names in os.walk(top):
        inner_folders[:] = [name for name in inner_folders if name != "__pycache__"]
        paths += [f"{folder}{os.sep}{name}" for name in names if name.endswith(ending)]
    return sorted(paths)


def fingerprint(files: Files) -> str:
    digest = hashlib.sha256(_program_digest())
    for name, data in sorted(files.items()):
        digest.update(f"{name!r}{len(data)}:".encode())
        digest.update(data)
    return digest.hexdigest()


def _path(key: str) -> Path | None:
    folder = os.environ.get("CONFIGURATOR_CACHE")
    if folder == "off":
        return None
    if not folder:
        base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
        folder = os.path.join(base or os.path.expanduser("~/.cache"), "configurator")
    return Path(folder, hashlib.sha256(key.encode()).hexdigest()[:40] + ".cached")


def _checksum(key: str, data: bytes) -> bytes:
    return hashlib.sha256(key.encode() + data).digest()


def load(key: str) -> bytes | None:
    if path := _path(key):
        with suppress(OSError):
            stored = path.read_bytes()
            if stored[:_CHECKSUM_BYTES] == _checksum(key, stored[_CHECKSUM_BYTES:]):
                return stored[_CHECKSUM_BYTES:]
    return None


def store(key: str, data: bytes) -> None:
    if path := _path(key):
        with suppress(OSError, ConfiguratorError):
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            atomic.write(path, _checksum(key, data) + data)
            entries = list(path.parent.glob("*.cached"))
            if len(entries) > MAX_ENTRIES:
                for old in sorted(entries, key=os.path.getmtime)[: MAX_ENTRIES // 2]:
                    old.unlink()
