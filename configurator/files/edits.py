"""Edits to several files of a root, and the JSON file in which a set of them is saved."""

import json
from base64 import b64decode, b64encode
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from configurator.errors import ConfiguratorError
from configurator.files import atomic

OWN_FOLDER = ".configurator"
"""The workbench keeps its own files in this folder of a root."""
_FORMAT = 1


class Edit(NamedTuple):
    """A file's content before and after an edit. `None` means that the file does not exist."""

    before: bytes | None
    after: bytes | None


Edits = Mapping[str, Edit]


class Changeset(NamedTuple):
    edits: Edits
    sentence: str = ""
    """The author's description of the edits."""


def with_edits(files: Mapping[str, bytes], edits: Edits) -> dict[str, bytes]:
    edited = {**files, **{name: edit.after for name, edit in edits.items()}}
    return {name: data for name, data in sorted(edited.items()) if data is not None}


def edits_between(old: Mapping[str, bytes], new: Mapping[str, bytes]) -> dict[str, Edit]:
    names = sorted(old.keys() | new.keys())
    return {name: Edit(old.get(name), new.get(name)) for name in names if old.get(name) != new.get(name)}


def save_changeset(path: Path, change: Changeset) -> None:
    edits = {name: list(map(_to_base64, edit)) for name, edit in change.edits.items()}
    atomic.write(path, json.dumps({"format": _FORMAT, "sentence": change.sentence, "edits": edits}).encode())


def load_changeset(path: Path) -> Changeset | None:
    try:
        stored = json.loads(path.read_bytes())
        if stored["format"] != _FORMAT:
            raise ConfiguratorError(f"{path} was written by a newer configurator. Install that one.")
        edits = {name: Edit(*map(_from_base64, edit)) for name, edit in stored["edits"].items()}
        return Changeset(edits, str(stored["sentence"]))
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        raise ConfiguratorError(f"Cannot read {path}: {error.strerror}.") from error
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        raise ConfiguratorError(f"{path} is damaged. Move it away to go on without the edits in it.") from None


def _to_base64(data: bytes | None) -> str | None:
    return None if data is None else b64encode(data).decode()


def _from_base64(text: str | None) -> bytes | None:
    return None if text is None else b64decode(text, validate=True)
