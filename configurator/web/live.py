"""The catalogue that is being served, kept in step with the files on disk."""

import os
from contextlib import suppress
from pathlib import Path
from threading import Lock

from configurator import Catalogue, ConfiguratorError, load
from configurator.files.roots import paths_in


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
        """Changes with the files, and is the same in every worker."""
        return str(sum(sum(stamp[1:]) + len(stamp[0]) for stamp in self._seen))

    def current(self) -> Catalogue:
        if self._stamps() != self._seen:
            with self._lock:
                if (stamps := self._stamps()) != self._seen:
                    try:
                        self._catalogue, self.problem = load(self.root), None
                    except ConfiguratorError as error:
                        self.problem = str(error)
                    self._seen = stamps
        return self._catalogue

    def _stamps(self) -> list[tuple[str, int, int, int]]:
        stamps = []
        for name, path in paths_in(self.root).items():
            with suppress(OSError):
                facts = os.stat(path)
                stamps.append((name, facts.st_mtime_ns, facts.st_size, facts.st_ino))
        return stamps
