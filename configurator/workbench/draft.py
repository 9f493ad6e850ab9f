"""The draft holds the unpublished edits. It is stored in the root, and its rules may be broken."""

import hashlib
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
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
from configurator.workbench import paths, three_way_merge
from configurator.workbench.encodings import in_published_encoding

MAX_UNDO_STEPS = 100
_SECONDS_TO_WAIT = 60

Changes = Mapping[str, bytes | None]
"""Maps file names to new contents. `None` deletes a file."""


def version_of(data: bytes | None) -> str:
    return "" if data is None else hashlib.sha256(data).hexdigest()


def require_version(files: Files, name: str, version: str) -> None:
    """Optimistic locking: refuses a write unless its author has seen the file's current version."""
    if version_of(files.get(name)) == version:
        return
    if not version:
        raise ConfiguratorError(f"{name} is there already. Choose another name.")
    raise OutOfDateError(f"{name[:LONGEST_QUOTE]} was changed since you opened it, on disk or in another window.")


class DraftState(NamedTuple):
    published: Files
    edits: Edits
    sentence: str = ""
    """This is suggested as the description of the version to publish."""

    @property
    def files(self) -> dict[str, bytes]:
        return with_edits(self.published, self.edits)

    @property
    def conflicts(self) -> list[str]:
        """Lists the edited files that have changed on disk too."""
        return [name for name, edit in self.edits.items() if self.published.get(name) != edit.before]


class _UndoStep(NamedTuple):
    before: Changeset
    after: Changeset


class Draft:
    def __init__(self, root: Path) -> None:
        self.root = root
        self._path = root / OWN_FOLDER / "draft.json"
        self._thread_lock = Lock()
        self._undo_stack: deque[_UndoStep] = deque(maxlen=MAX_UNDO_STEPS)

    @contextmanager
    def lock(self) -> Iterator[None]:
        """Locks the root against other threads, and against a second server."""
        file_lock = FileLock(paths.own_folder(self.root) / "lock", timeout=_SECONDS_TO_WAIT)
        try:
            with self._thread_lock, file_lock:
                yield
        except Timeout:
            raise ConfiguratorError(f"Another server is writing in {self.root}. Try again.") from None
        except OSError as error:
            raise ConfiguratorError(f"Cannot write in {self.root}: {error.strerror or error}.") from error

    def state(self) -> DraftState:
        """Reads the draft and the published files, and leaves out edits that the disk already has."""
        stored = self._load()
        published = read_root(self.root)
        edits = {name: edit for name, edit in stored.edits.items() if published.get(name) != edit.after}
        return DraftState(published, edits, stored.sentence if edits else "")

    def change(self, changes_to: Callable[[Files], Changes], sentence: str | None = None) -> Files:
        """Calls `changes_to` under the lock, applies its changes as one undo step, and returns the draft's files.

        A `sentence` replaces the one that is suggested for publishing.
        """
        with self._undo_step() as state:
            files = state.files
            edits = dict(state.edits)
            for name, data in changes_to(files).items():
                if name not in files and name not in edits:
                    paths.require_portable_name(name, [*files, *edits])
                paths.path_in_root(self.root, name)
                before = edits[name].before if name in edits else files.get(name)
                edits[name] = in_published_encoding(name, Edit(before, data))
            self._store(DraftState(state.published, edits, state.sentence if sentence is None else sentence))
            return self.state().files

    def discard(self, name: str | None = None) -> None:
        """Discards the edit of one file, or all edits if no file is named."""
        with self._undo_step() as state:
            others = {} if name is None else {other: edit for other, edit in state.edits.items() if other != name}
            self._store(state._replace(edits=others))

    def reset_to(self, files: Files, sentence: str) -> None:
        with self._undo_step() as state:
            self._store(DraftState(state.published, edits_between(state.published, files), sentence))

    def merge_from_disk(self, name: str, seen: str, choices: Sequence[three_way_merge.Side] = ()) -> None:
        """Merges a file's change on disk into its edit. `seen` is the version on disk that the user has looked at."""
        with self._undo_step() as state:
            on_disk = state.published.get(name)
            if name not in state.conflicts or version_of(on_disk) != seen:
                raise OutOfDateError(f"{name[:LONGEST_QUOTE]} has changed again. Look at it once more.")
            merged = three_way_merge.merge(name, state.edits[name], on_disk, choices).content
            self._store(state._replace(edits={**state.edits, name: Edit(on_disk, merged)}))

    @property
    def can_undo(self) -> bool:
        return bool(self._undo_stack) and self._undo_stack[-1].after == self._load()

    def undo(self) -> list[str]:
        """Undoes the last step, and returns the names of the files that it changed."""
        with self.lock():
            if not self.can_undo:
                raise OutOfDateError("There is no step to undo.")
            before, after = self._undo_stack.pop()
            save_changeset(self._path, before)
        return sorted({name for name, _ in before.edits.items() ^ after.edits.items()})

    def forget_published(self) -> None:
        """Drops the published edits, which the next change on disk would revive. The caller must hold the lock."""
        self._store(self.state())
        self._undo_stack.clear()

    @contextmanager
    def _undo_step(self) -> Iterator[DraftState]:
        with self.lock():
            before = self._load()
            yield self.state()
            if (after := self._load()) != before:
                self._undo_stack.append(_UndoStep(before, after))

    def _load(self) -> Changeset:
        return load_changeset(self._path) or Changeset({})

    def _store(self, state: DraftState) -> None:
        total = 0
        for name, data in state.files.items():
            total += len(data)
            require_size(name, len(data), total)
        edits = {name: edit for name, edit in state.edits.items() if edit.before != edit.after}
        save_changeset(self._path, Changeset(edits, state.sentence))
