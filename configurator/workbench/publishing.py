"""Publishes a draft atomically, with a write-ahead journal.

The whole change goes into the journal first, and readers see the new version from then on. Writing the files and
committing them are idempotent, so after a crash the journal is replayed. After an error, the files are rolled back.
"""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from configurator.errors import ConfiguratorError, OutOfDateError, errors_among
from configurator.files import atomic, journal
from configurator.files.edits import Changeset, Edit, Edits
from configurator.files.roots import Files, read_root
from configurator.wording import counted, series
from configurator.workbench import history, paths
from configurator.workbench.analysis import DraftAnalysis
from configurator.workbench.draft import Draft, DraftState

_CHANGED = "The files have changed since the review. Look at it again."
LONGEST_SENTENCE = 300


class ExamplesFailError(ConfiguratorError):
    """The draft fails some examples. The user may confirm, and publish all the same."""


def require_publishable(analysis: DraftAnalysis, reviewed: str, despite_examples: bool) -> None:
    """`reviewed` is the version that the user has looked at."""
    if reviewed != analysis.version:
        raise OutOfDateError("The draft or the files on disk have changed since this review. Look at it again.")
    if not analysis.state.edits:
        raise ConfiguratorError("The draft changes nothing, so there is nothing to publish.")
    if conflicts := analysis.state.conflicts:
        raise OutOfDateError(f"Changed on disk since the draft began: {series(conflicts)}. Take that in first.")
    if errors := errors_among(analysis.findings):
        raise ConfiguratorError(f"The draft has {counted(len(errors), 'error')}. Mend them first. {errors[0].message}")
    failing = sum(not example.passed for example in analysis.examples.examples)
    if failing and not despite_examples:
        raise ExamplesFailError(f"The draft fails {counted(failing, 'example')}.")


def clean_sentence(typed: str) -> str:
    printable = "".join(character if character.isprintable() else " " for character in typed)
    sentence = " ".join(printable.split())
    if not sentence:
        raise ConfiguratorError("Say in a sentence what this version changes. The history shows it.")
    if len(sentence) > LONGEST_SENTENCE:
        raise ConfiguratorError(f"The sentence may have {LONGEST_SENTENCE} characters.")
    return sentence


def publish(draft: Draft, reviewed: DraftState, sentence: str) -> history.Receipt:
    root = draft.root
    with draft.lock():
        _replay_journal(draft)
        history.record_outside_changes(root, reviewed.published)
        if draft.state() != reviewed:
            raise OutOfDateError(_CHANGED)
        journal.begin(root, Changeset(reviewed.edits, sentence))
        try:
            if _apply_edits(root, reviewed.edits):
                raise OutOfDateError(_CHANGED)
            receipt = history.record(root, reviewed.edits, sentence)
        except ConfiguratorError as error:
            _apply_edits(root, {name: Edit(edit.after, edit.before) for name, edit in reviewed.edits.items()})
            journal.end(root)
            raise type(error)(f"Nothing was published. {error}") from error
        _close(draft)
        return receipt


def replace_published_file(draft: Draft, name: str, new_content: Callable[[Files], bytes]) -> bytes:
    """Replaces one file at once, without a draft or a version in the history, and returns its content.

    `new_content` gets the published files while the lock is held, and may refuse by raising an error.
    """
    with draft.lock():
        files = read_root(draft.root)
        data = new_content(files)
        # An open journal could hide this write from readers, and undo it later.
        _replay_journal(draft)
        # Other programs, such as a text editor, take no lock.
        if read_root(draft.root) != files or _apply_edits(draft.root, {name: Edit(files[name], data)}):
            raise OutOfDateError("The files were changed while this edit was being checked. Nothing was saved.")
        return data


def recover(draft: Draft) -> None:
    """Completes a publication that a crash has interrupted, if there is one."""
    if journal.read_unfinished(draft.root):
        with draft.lock():
            _replay_journal(draft)


def _replay_journal(draft: Draft) -> None:
    change = journal.read_unfinished(draft.root)
    if change is None:
        return
    for name in change.edits:
        atomic.remove_leftovers(paths.path_in_root(draft.root, name))
    left = _apply_edits(draft.root, change.edits)
    written = {name: edit for name, edit in change.edits.items() if name not in left}
    # Readers have seen this version, so it stays. If the history fails, it shows the files as changed on disk.
    with suppress(ConfiguratorError):
        history.record(draft.root, written, change.sentence)
    _close(draft)


def _close(draft: Draft) -> None:
    draft.forget_published()
    journal.end(draft.root)


def _apply_edits(root: Path, edits: Edits) -> list[str]:
    """Writes each file that still has its old content, and returns those that someone else has changed."""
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
