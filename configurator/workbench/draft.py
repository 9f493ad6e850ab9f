"""The edits that are not published yet. They are kept in the root, and may be broken."""

import hashlib
from collections import deque
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from threading import Lock
from typing import NamedTuple

from filelock import FileLock, Timeout

from configurator.errors import ConfiguratorError, OutOfDateError
from configurator.files.edits import (
    OWN_FOLDER,
    Changeset,
    Edit,
    Edits,
    edits_between,
    load_changeset,
    save_changeset,
    with_edits,
)
from configurator.files.roots import Files, read_root, require_size
from configurator.wording import LONGEST_QUOTE
from configurator.workbench import merging, paths

STEPS_BACK = 100
_FILE = "draft.json"
_SECONDS_TO_WAIT = 60

Changes = Mapping[str, bytes | None]
"""New contents by name. `None` deletes a file."""


def version_of(data: bytes | None) -> str:
    return "" if data is None else hashlib.sha256(data).hexdigest()


def require_version(files: Files, name: str, version: str) -> None:
    """So that an edit never replaces what its author has not seen."""
    if version_of(files.get(name)) == version:
        return
    if not version:
        raise ConfiguratorError(f"{name} is there already. Choose another name.")
    raise OutOfDateError(f"{name[:LONGEST_QUOTE]} was changed since you opened it, on disk or in another window.")


class DraftState(NamedTuple):
    published: Files
    edits: Edits
    sentence: str = ""
    """Offered for publishing."""

    @property
    def files(self) -> dict[str, bytes]:
        return with_edits(self.published, self.edits)

    @property
    def conflicts(self) -> list[str]:
        """The edited files that have changed on disk too."""
        return [name for name, edit in self.edits.items() if self.published.get(name) != edit.before]


class _UndoStep(NamedTuple):
    before: Changeset
    after: Changeset


class Draft:
    def __init__(self, root: Path) -> None:
        self.root = root
        self._thread_lock = Lock()
        self._steps: deque[_UndoStep] = deque(maxlen=STEPS_BACK)

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Against other threads, and against a second server on the same root."""
        lock = FileLock(paths.own_folder(self.root) / "lock", timeout=_SECONDS_TO_WAIT)
        try:
            with self._thread_lock, lock:
                yield
        except Timeout:
            raise ConfiguratorError(f"Another server is writing in {self.root}. Try again.") from None
        except OSError as error:
            raise ConfiguratorError(f"Cannot write in {self.root}: {error.strerror or error}.") from error

    def state(self) -> DraftState:
        """An edit that the disk has caught up with is none any more."""
        kept = self._kept()
        published = read_root(self.root)
        edits = {name: edit for name, edit in kept.edits.items() if published.get(name) != edit.after}
        return DraftState(published, edits, kept.sentence if edits else "")

    def change(self, changes_to: Callable[[Files], Changes]) -> Files:
        """Gives the draft's files afterwards."""
        with self._step() as state:
            files = state.files
            edits = dict(state.edits)
            for name, data in changes_to(files).items():
                if name not in files and name not in edits:
                    paths.require_good_name(name, [*files, *edits])
                paths.path_in_root(self.root, name)
                before = edits[name].before if name in edits else files.get(name)
                edits[name] = Edit(before, data)
            self._keep(state._replace(edits=edits))
            return self.state().files

    def discard(self, name: str | None = None) -> None:
        """The edit of one file, or all."""
        with self._step() as state:
            others = {} if name is None else {other: edit for other, edit in state.edits.items() if other != name}
            self._keep(state._replace(edits=others))

    def start_from(self, files: Files, sentence: str) -> None:
        """Makes these files the draft."""
        with self._step() as state:
            self._keep(DraftState(state.published, edits_between(state.published, files), sentence))

    def take_in(self, name: str, seen: str) -> None:
        """Joins a file's change on disk with its edit. `seen` is the version on disk that the user has looked at."""
        with self._step() as state:
            on_disk = state.published.get(name)
            if name not in state.conflicts or version_of(on_disk) != seen:
                raise OutOfDateError(f"{name[:LONGEST_QUOTE]} has changed again. Look at it once more.")
            joined = merging.joined(name, state.edits[name], on_disk).content
            self._keep(state._replace(edits={**state.edits, name: Edit(on_disk, joined)}))

    @property
    def can_undo(self) -> bool:
        return bool(self._steps) and self._steps[-1].after == self._kept()

    def undo(self) -> list[str]:
        """Gives the files of the step."""
        with self.locked():
            if not self.can_undo:
                raise OutOfDateError("There is no step to undo.")
            before, after = self._steps.pop()
            save_changeset(self._path, before)
        return sorted({name for name, _ in before.edits.items() ^ after.edits.items()})

    def forget_published(self) -> None:
        """For one who holds the lock. Otherwise the next change on disk would bring the edits back."""
        self._keep(self.state())
        self._steps.clear()

    @contextmanager
    def _step(self) -> Iterator[DraftState]:
        with self.locked():
            before = self._kept()
            yield self.state()
            if (after := self._kept()) != before:
                self._steps.append(_UndoStep(before, after))

    @property
    def _path(self) -> Path:
        return self.root / OWN_FOLDER / _FILE

    def _kept(self) -> Changeset:
        return load_changeset(self._path) or Changeset({})

    def _keep(self, state: DraftState) -> None:
        total = 0
        for name, data in state.files.items():
            total += len(data)
            require_size(name, len(data), total)
        edits = {name: edit for name, edit in state.edits.items() if edit.before != edit.after}
        save_changeset(self._path, Changeset(edits, state.sentence))
