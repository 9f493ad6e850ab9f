"""Writes a draft into the root and its history: all of it, or nothing."""

from collections.abc import Callable
from pathlib import Path

from configurator.errors import ConfiguratorError, OutOfDateError
from configurator.files import atomic, journal
from configurator.files.edits import Changeset, Edit, Edits
from configurator.files.roots import Files, read_root
from configurator.workbench import history, paths
from configurator.workbench.draft import Draft, DraftState

_CHANGED = "The files have changed since the review. Look at it again."


def publish(draft: Draft, reviewed: DraftState, sentence: str) -> bool:
    """Says whether git's current branch has the new version too."""
    root = draft.root
    with draft.locked():
        _finish_interrupted(draft)
        history.catch_up(root, reviewed.published)
        if draft.state() != reviewed:
            raise OutOfDateError(_CHANGED)
        journal.begin(root, Changeset(reviewed.edits, sentence))
        try:
            if _write(root, reviewed.edits):
                raise OutOfDateError(_CHANGED)
            is_on_current_branch = history.record(root, reviewed.edits, sentence)
        except ConfiguratorError as error:
            _write(root, {name: Edit(edit.after, edit.before) for name, edit in reviewed.edits.items()})
            journal.end(root)
            raise type(error)(f"Nothing was published. {error}") from error
        _close(draft)
        return is_on_current_branch


def replace_published_file(draft: Draft, name: str, new_content: Callable[[Files], bytes]) -> bytes:
    """Replaces one file at once, without a draft or a version in the history, and returns its content.

    `new_content` gets the published files while the lock is held, and may refuse by raising an error.
    """
    with draft.locked():
        files = read_root(draft.root)
        data = new_content(files)
        # An open journal could hide this write from readers, and undo it later.
        _finish_interrupted(draft)
        # Other programs, such as a text editor, take no lock.
        if read_root(draft.root) != files or _write(draft.root, {name: Edit(files[name], data)}):
            raise OutOfDateError("The files were changed while this edit was being checked. Nothing was saved.")
        return data


def finish_interrupted(draft: Draft) -> None:
    """Readers have seen the whole new version since the publishing began. Now the files follow."""
    if journal.read_unfinished(draft.root):
        with draft.locked():
            _finish_interrupted(draft)


def _finish_interrupted(draft: Draft) -> None:
    change = journal.read_unfinished(draft.root)
    if change is None:
        return
    for name in change.edits:
        atomic.remove_leftovers(paths.path_in_root(draft.root, name))
    _write(draft.root, change.edits)
    history.record(draft.root, change.edits, change.sentence)
    _close(draft)


def _close(draft: Draft) -> None:
    draft.forget_published()
    journal.end(draft.root)


def _write(root: Path, edits: Edits) -> list[str]:
    """Gives the files that someone else has changed, which are left as they are."""
    left = []
    for name, edit in edits.items():
        path = paths.path_in_root(root, name)
        on_disk = _content(path)
        if on_disk == edit.before:
            _put(path, edit.after)
        elif on_disk != edit.after:
            left.append(name)
    return left


def _content(path: Path) -> bytes | None:
    try:
        return path.read_bytes() if path.is_file() else None
    except OSError as error:
        raise ConfiguratorError(f"Cannot read {path}: {error.strerror}.") from error


def _put(path: Path, data: bytes | None) -> None:
    if data is None:
        atomic.remove(path)
        return
    if path.exists() and not path.is_file():
        raise ConfiguratorError(f"{path} is there already, and is not a file.")
    atomic.make_folder(path.parent)
    atomic.write(path, data)
