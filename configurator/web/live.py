"""The catalogue that is being served, kept in step with the files on disk."""

import os
from contextlib import suppress
from pathlib import Path
from threading import Lock
from typing import NamedTuple

from configurator import Catalogue, ConfiguratorError, load
from configurator.files import journal
from configurator.files.roots import paths_in
from configurator.model.days import today
from configurator.web.logs import log


class _Stamp(NamedTuple):
    """What tells that a file has changed, without reading it."""

    name: str
    modified_ns: int
    size: int
    inode: int

    def checksum(self) -> int:
        return len(self.name) + self.modified_ns + self.size + self.inode


class Live:
    """While the files are broken, the last good catalogue stays and `problem` says why."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.problem: str | None = None
        self._seen = self._stamps()
        self._catalogue = load(root)
        self._lock = Lock()

    @property
    def version(self) -> str:
        """Changes with the files and the day, and is the same in every worker."""
        return str(sum(stamp.checksum() for stamp in self._seen) + today().toordinal())

    def current(self) -> Catalogue:
        if self._stamps() != self._seen:
            with self._lock:
                self._reload()
        return self._catalogue

    def _reload(self) -> None:
        stamps = self._stamps()
        if stamps == self._seen:
            # Another request has reloaded while this one waited for the lock.
            return
        try:
            self._catalogue = load(self.root)
            self.problem = None
        except ConfiguratorError as error:
            self.problem = str(error)
            log.error("The files are broken, so the last good catalogue answers. %s", error)
        self._seen = stamps

    def _stamps(self) -> list[_Stamp]:
        stamps = []
        for name, path in paths_in(self.root).items():
            with suppress(OSError):
                facts = os.stat(path)
                stamps.append(_Stamp(name, facts.st_mtime_ns, facts.st_size, facts.st_ino))
        return stamps + [
            _Stamp("journal", modified_ns, 0, inode) for inode, modified_ns in filter(None, journal.stamp(self.root))
        ]
