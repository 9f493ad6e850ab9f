"""Finds a catalogue root and reads its files.

All later stages see only the bytes gathered here, so a rule file cannot reach outside its root.
"""

import os
import stat
from collections.abc import Mapping
from pathlib import Path

from configurator.errors import ConfiguratorError
from configurator.files import journal
from configurator.files.edits import Edits, with_edits

Files = Mapping[str, bytes]
"""The content of a root's files by relative path, such as `rules/doors.rules`."""

MEGABYTE = 1_000_000
MAX_FILE_BYTES = 20 * MEGABYTE
MAX_ROOT_BYTES = 200 * MEGABYTE
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_YAML_SUFFIXES = (".yaml", ".yml")
SUFFIXES = {"rules": (".rules",), "catalog": (*_YAML_SUFFIXES, ".csv", ".tsv", *WORKBOOK_SUFFIXES)}
MAKER_FILE = "maker.yaml"
_MAKER_FILE_LOOKALIKES = (MAKER_FILE, "maker.yml", "maker.yaml.txt", "maker.yaml.yaml")
PICTURES = "catalog/pictures"
PICTURE_SUFFIXES = (".png", ".jpg", ".jpeg", ".webp", ".gif", ".svg")
TOP_NAMES = (*SUFFIXES, MAKER_FILE)

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the data inside the package; a checkout has it beside the package.
SHIPPED = _PACKAGE / "shipped" if (_PACKAGE / "shipped" / "rules").is_dir() else _PACKAGE.parent


def is_root(folder: Path) -> bool:
    return any((folder / "rules").glob("*.rules"))


def named_root(root: str | os.PathLike[str] | None) -> Path | None:
    named = root or os.environ.get("CONFIGURATOR_ROOT")
    return Path(named) if named else None


def find_root(root: str | os.PathLike[str] | None = None) -> Path:
    named = named_root(root)
    if named is None:
        return Path.cwd() if is_root(Path.cwd()) else SHIPPED
    if not is_root(named):
        raise ConfiguratorError(
            f"{named} is not a catalogue root: it holds no rules/*.rules. `configurator new NAME` starts one."
        )
    return named


def require_editable(root: Path) -> None:
    if _PACKAGE in root.resolve().parents:
        raise ConfiguratorError(
            "This is the catalogue inside the installed package. Make your own with `configurator copy FOLDER`."
        )


def is_root_file(name: str) -> bool:
    """Says whether a relative path names one of a root's own files, rather than a backup or a lock file."""
    folder, slash, _ = name.partition("/")
    is_hidden = "/." in name
    is_office_lock = "/~$" in name
    if not slash or is_hidden or is_office_lock:
        return name == MAKER_FILE
    return name.lower().endswith(SUFFIXES.get(folder, ())) or is_picture(name)


def paths_in(root: Path) -> dict[str, str]:
    """Maps the name of each of the root's files to its path. It avoids `Path` objects, since it runs at every start."""
    found: dict[str, str] = {}
    for top in SUFFIXES:
        start = os.path.join(root, top)
        for folder, _, file_names in os.walk(start):
            relative_folder = top + folder.removeprefix(start).replace(os.sep, "/")
            for file_name in file_names:
                name = f"{relative_folder}/{file_name}"
                if is_root_file(name):
                    found[name] = f"{folder}{os.sep}{file_name}"
    if os.path.lexists(maker_file := os.path.join(root, MAKER_FILE)):
        found[MAKER_FILE] = maker_file
    return dict(sorted(found.items()))


def misnamed_maker_files(root: Path) -> list[str]:
    """Finds files such as maker.yml, or the maker.yaml.txt that Notepad makes, if maker.yaml is missing."""
    if (root / MAKER_FILE).exists():
        return []
    return sorted(path.name for path in root.iterdir() if path.name.lower() in _MAKER_FILE_LOOKALIKES)


def is_workbook(name: str) -> bool:
    return name.lower().endswith(WORKBOOK_SUFFIXES)


def is_picture(name: str) -> bool:
    return name.startswith(f"{PICTURES}/") and name.lower().endswith(PICTURE_SUFFIXES)


def is_text(name: str) -> bool:
    return not is_workbook(name) and not is_picture(name)


def is_yaml(name: str) -> bool:
    return name.lower().endswith(_YAML_SUFFIXES)


def read_root(root: Path) -> dict[str, bytes]:
    """Reads one consistent version of the files, even while another is being published."""
    while True:
        stamp = journal.stamp(root)
        unfinished = journal.read_unfinished(root)
        files = _read_from_disk(root)
        if journal.stamp(root) == stamp:
            return _apply_journal(files, unfinished.edits) if unfinished else files


def _apply_journal(files: Files, edits: Edits) -> dict[str, bytes]:
    unwritten = {name: edit for name, edit in edits.items() if is_root_file(name) and files.get(name) == edit.before}
    return with_edits(files, unwritten)


def _read_from_disk(root: Path) -> dict[str, bytes]:
    files: dict[str, bytes] = {}
    total = 0
    has_linked_folder = any((root / top).is_symlink() for top in SUFFIXES)
    for name, path in paths_in(root).items():
        try:
            facts = os.lstat(path)
            if has_linked_folder or stat.S_ISLNK(facts.st_mode):
                _require_inside(root, name, path)
                facts = os.stat(path)
            if stat.S_ISREG(facts.st_mode):
                total += facts.st_size
                require_size(name, facts.st_size, total)
                with open(path, "rb", buffering=0) as file:
                    files[name] = file.read()
        except (OSError, RuntimeError) as error:
            if isinstance(error, FileNotFoundError) and not os.path.lexists(path):
                continue  # Deleted since it was listed.
            raise ConfiguratorError(f"Cannot read {path}: {getattr(error, 'strerror', error)}.") from error
    return files


def _require_inside(root: Path, name: str, path: str) -> None:
    if not Path(path).resolve().is_relative_to(root.resolve()):
        raise ConfiguratorError(f"{name} is a link that leads out of the root. Copy the file in instead.")


def require_size(name: str, size: int, total: int) -> None:
    if size > MAX_FILE_BYTES:
        raise ConfiguratorError(f"{name} is larger than the limit of {MAX_FILE_BYTES // MEGABYTE} MB a file.")
    if total > MAX_ROOT_BYTES:
        raise ConfiguratorError(f"With {name} the root passes its limit of {MAX_ROOT_BYTES // MEGABYTE} MB.")
