"""Keeps what the workbench writes inside the root."""

import re
from collections.abc import Iterable
from pathlib import Path

from configurator.errors import ConfiguratorError
from configurator.files import atomic
from configurator.files.edits import OWN_FOLDER
from configurator.files.roots import is_root_file, require_editable
from configurator.wording import LONGEST_QUOTE

_LONGEST_NAME = 150
_PART = re.compile(r"\w(?:[\w .+()-]*[\w+()-])?")
_WINDOWS_DEVICE = re.compile(r"(?i)(con|prn|aux|nul|com[0-9]|lpt[0-9])(\..*)?")


def own_folder(root: Path) -> Path:
    """Returns the workbench's folder in the root. It is made on first use, and hidden from git."""
    require_editable(root)
    folder = root / OWN_FOLDER
    if folder.is_symlink():
        raise ConfiguratorError(f"{folder} is a link. The draft is kept inside the root, so remove the link.")
    if not (folder / ".gitignore").exists():
        atomic.make_folder(folder)
        atomic.write(folder / ".gitignore", b"*\n")
    return folder


def require_portable_name(name: str, taken: Iterable[str]) -> None:
    """A new file's name must work on every system, including those that ignore case."""
    parts = name.split("/")
    is_plain = all(_PART.fullmatch(part) and not _WINDOWS_DEVICE.fullmatch(part) for part in parts)
    if not is_plain or not is_root_file(name) or len(name) > _LONGEST_NAME:
        advice = "Use letters, digits and dashes, as in rules/common/limits.rules or catalog/limits.csv."
        raise ConfiguratorError(f'"{name[:LONGEST_QUOTE]}" cannot name a file here. {advice}')
    own = f"{name.casefold()}/"
    for other in taken:
        theirs = f"{other.casefold()}/"
        if own.startswith(theirs) or theirs.startswith(own):
            raise ConfiguratorError(f"{other} is there already. Choose another name.")


def path_in_root(root: Path, name: str) -> Path:
    path = root / name
    if not is_root_file(name) or not path.resolve().is_relative_to(root.resolve()):
        raise ConfiguratorError(f"{name} leads out of the root's rules and catalog folders.")
    inner_folders = list(Path(name).parents)[:-2]
    if any((root / folder).is_symlink() for folder in inner_folders):
        raise ConfiguratorError(f"{name} would stand in a linked folder, where no file is looked for.")
    return path
