"""Finds a catalogue root and reads its files.

All later stages see only the bytes gathered here, so a rule file cannot reach outside its root.
"""

import os
from collections.abc import Mapping
from pathlib import Path, PurePosixPath

from configurator.errors import ConfiguratorError

Files = Mapping[str, bytes]
"""The content of a root's files by relative path, such as `rules/doors.rules`."""

MAX_FILE_BYTES = 20_000_000
MAX_ROOT_BYTES = 200_000_000
SUFFIXES = {"rules": (".rules",), "catalog": (".yaml", ".yml", ".csv", ".tsv", ".xlsx", ".xls", ".ods")}

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the data inside the package; a checkout has it beside the package.
SHIPPED = _PACKAGE / "shipped" if (_PACKAGE / "shipped" / "rules").is_dir() else _PACKAGE.parent


def is_root(folder: Path) -> bool:
    return any((folder / "rules").glob("*.rules"))


def named_root(root: str | os.PathLike[str] | None) -> Path | None:
    """The root that the caller or the environment names, if any."""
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


def belongs(name: str) -> bool:
    """Whether a relative path names a rule file or a table, rather than a backup or a lock file."""
    path = PurePosixPath(name)
    return (
        len(path.parts) > 1
        and path.suffix.lower() in SUFFIXES.get(path.parts[0], ())
        and not any(part.startswith((".", "~$")) for part in path.parts)
    )


def read_root(root: Path) -> dict[str, bytes]:
    inside = root.resolve()
    files: dict[str, bytes] = {}
    total = 0
    for path in sorted(path for folder in SUFFIXES for path in (root / folder).rglob("*")):
        name = path.relative_to(root).as_posix()
        if not belongs(name) or not path.is_file():
            continue
        if not path.resolve().is_relative_to(inside):
            raise ConfiguratorError(f"{name} is a link that leads out of the root. Copy the file in instead.")
        try:
            total += (size := path.stat().st_size)
            require_size(name, size, total)
            files[name] = path.read_bytes()
        except OSError as error:
            raise ConfiguratorError(f"Cannot read {path}: {error.strerror}.") from error
    return files


def require_size(name: str, size: int, total: int) -> None:
    if size > MAX_FILE_BYTES:
        raise ConfiguratorError(f"{name} is larger than the limit of {MAX_FILE_BYTES // 10**6} MB a file.")
    if total > MAX_ROOT_BYTES:
        raise ConfiguratorError(f"With {name} the root passes its limit of {MAX_ROOT_BYTES // 10**6} MB.")
