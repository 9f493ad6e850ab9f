"""Hot reloading: each request compares the files' stamps, and loads the catalogue again if they have changed."""

import os
from contextlib import suppress
from pathlib import Path
from threading import Lock

from configurator import Catalogue, ConfiguratorError, load
from configurator.catalogue import from_files
from configurator.files import journal
from configurator.files.roots import is_root, paths_in
from configurator.model.days import today
from configurator.web.logs import log

_Stamp = tuple[str, int, int, int]
"""A file's name, modification time, size and inode show a change without the file being read."""


def load_or_empty(root: Path) -> Catalogue:
    """A folder in which nothing is published yet has a catalogue without families."""
    return load(root) if is_root(root) else from_files({})


class LiveCatalogue:
    """While the files are broken, the last good catalogue stays and `problem` says why."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.problem: str | None = None
        self._seen = self._stamps()
        self._catalogue = load_or_empty(root)
        self._lock = Lock()

    @property
    def version(self) -> str:
        """The version changes with the files and the day, and is the same in every worker."""
        return str(sum(len(name) + sum(numbers) for name, *numbers in self._seen) + today().toordinal())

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
            # Once there are families, the loss of all rule files is a fault.
            self._catalogue = load(self.root) if self._catalogue.titles else load_or_empty(self.root)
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
                stamps.append((name, facts.st_mtime_ns, facts.st_size, facts.st_ino))
        return stamps + [("journal", mtime, 0, inode) for inode, mtime in filter(None, journal.stamp(self.root))]
