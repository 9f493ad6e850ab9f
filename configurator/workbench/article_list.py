"""Stores the article list that the user is making families from, and takes what is learnt from it into the draft.

The list stays until its families are published, so that the user can come back to it and correct more.
"""

import io
import json
import re
import unicodedata
from contextlib import suppress
from dataclasses import asdict
from itertools import count
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

from configurator.errors import ConfiguratorError, OutOfDateError
from configurator.files import atomic
from configurator.files.edits import OWN_FOLDER
from configurator.files.roots import Files
from configurator.learning.hints import LearnHints
from configurator.learning.lists import learn_list
from configurator.learning.report import Learnt
from configurator.wording import series
from configurator.workbench.draft import Changes, Draft, DraftState, require_version, version_of
from configurator.workbench.paths import own_folder

_FILE = "article-list"
_FIRST_FAMILY = "family"
"""This is the key of the first family that is learnt."""
_LONGEST_NAME = 40
_NAME_OF_LAST_RESORT = "products"


class EditedSinceError(ConfiguratorError):
    """The user has edited files that were learnt from the list, and may confirm that they are to be replaced."""


class StoredList(NamedTuple):
    file_name: str
    sheets: list[str]
    name: str
    """This is the family's name, as the user has typed it."""
    hints: LearnHints
    taken: dict[str, str]
    """These files were put into the draft, each with the version that it had then."""
    data: bytes


def start(draft: Draft, file_name: str, sheets: list[str], data: bytes, is_correction: bool) -> StoredList:
    """Stores a new list. A correction of the stored list keeps its hints, and its place in the draft."""
    with draft.lock():
        earlier = load(draft.root) if is_correction else None
        if earlier:
            listed = earlier._replace(file_name=file_name, sheets=sheets, data=data)
        else:
            stem = PurePosixPath(file_name).stem
            # A title that is made from the id would lose letters such as ä.
            hints = LearnHints(labels={} if stem.isascii() else {_FIRST_FAMILY: stem})
            listed = StoredList(file_name, sheets, _free_name(stem, draft.state().files), hints, {}, data)
        _save(draft.root, listed)
    return listed


def _free_name(text: str, files: Files) -> str:
    stem = _as_family_id(text) or _NAME_OF_LAST_RESORT
    used = {PurePosixPath(path).stem.casefold() for path in files}
    names = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    return next(name for name in names if name not in used)


def _as_family_id(text: str) -> str:
    """Turns "Kugelhähne 2026" into kugelhahne-2026."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    unaccented = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return "-".join(re.findall("[a-z0-9]+", unaccented))[:_LONGEST_NAME].rstrip("-")


def learn(draft: Draft, listed: StoredList) -> tuple[Learnt, dict[str, bytes]]:
    """Learns the list as if it had not been taken yet. Its name and hints are stored once they have proved to work."""
    state = draft.state()
    own = _own_files(listed, state)
    others = {path: data for path, data in state.files.items() if path not in own}
    family_id = _as_family_id(listed.name) or listed.name
    learnt, files = learn_list(io.BytesIO(listed.data), listed.file_name, family_id, listed.hints, others)
    _update(draft, listed, name=listed.name, hints=listed.hints)
    return learnt, files


def take(draft: Draft, listed: StoredList, despite_edits: bool) -> Learnt:
    """Puts the learnt files into the draft as one undo step, in place of those that were taken before."""
    learnt, new_files = learn(draft, listed)
    versions = {path: version_of(data) for path, data in new_files.items()}
    state = draft.state()
    own = _own_files(listed, state)
    if versions == listed.taken and own == versions.keys():
        # Nothing was corrected, so what the user has edited since can stay.
        return learnt

    def changes(files: Files) -> Changes:
        edited = [path for path in sorted(own) if version_of(files.get(path)) != listed.taken[path]]
        if edited and not despite_edits:
            raise EditedSinceError(f"You have changed {series(edited)} in the draft since the list was read.")
        for path in new_files.keys() - own:
            require_version(files, path, "")
        return dict.fromkeys(own) | new_files

    # With other changes in the draft, this sentence would tell only a part.
    is_whole_draft = state.edits.keys() <= own
    titles = series(family.title for family in learnt.families)
    draft.change(changes, f"Add {titles} from {listed.file_name}" if is_whole_draft else "")
    _update(draft, listed, taken=versions)
    return learnt


def _own_files(listed: StoredList, state: DraftState) -> set[str]:
    """Only files that came from this list and were never published may be replaced."""
    return {path for path in listed.taken if path in state.edits and path not in state.published}


def forget_if_published(draft: Draft) -> None:
    # The publication has succeeded, whatever is wrong with the list.
    with suppress(ConfiguratorError):
        listed = load(draft.root)
        if listed and listed.taken.keys() & draft.state().published.keys():
            delete(draft)


def delete(draft: Draft) -> None:
    path = draft.root / OWN_FOLDER / _FILE
    if path.exists():
        with draft.lock():
            atomic.remove(path)


def load_version(root: Path, version: str) -> StoredList:
    listed = load(root)
    if listed is None or version_of(listed.data) != version:
        raise OutOfDateError("This list was published or replaced in another window. Load the page again.")
    return listed


def load(root: Path) -> StoredList | None:
    try:
        settings, _, data = (root / OWN_FOLDER / _FILE).read_bytes().partition(b"\n")
        file_name, sheets, name, hints, taken = json.loads(settings)
        return StoredList(file_name, sheets, name, LearnHints(**hints), taken, data)
    except FileNotFoundError:
        return None
    except (OSError, ValueError, TypeError):
        raise ConfiguratorError("The article list that was stored cannot be read. Choose it again.") from None


def _update(draft: Draft, listed: StoredList, **fields: Any) -> None:
    """Learning takes a while, so the list may have been replaced meanwhile."""
    with draft.lock():
        stored = load_version(draft.root, version_of(listed.data))
        _save(draft.root, stored._replace(**fields))


def _save(root: Path, listed: StoredList) -> None:
    """The stored file is one line of JSON with the settings, followed by the list's own bytes."""
    *settings, data = listed
    atomic.write(own_folder(root) / _FILE, json.dumps(settings, default=asdict).encode() + b"\n" + data)
