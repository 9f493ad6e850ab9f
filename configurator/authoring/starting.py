"""Starts a family, or a root that is a copy of the shipped catalogue."""

import re
from collections.abc import Mapping
from pathlib import Path

from configurator.errors import ConfiguratorError
from configurator.files import atomic
from configurator.files.roots import SHIPPED, is_root, read_root, require_editable
from configurator.files.text import decode

_STARTER = Path(__file__).parent / "starter"


def new_family(root: Path, name: str) -> list[Path]:
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_-]{0,59}", name):
        raise ConfiguratorError(
            f'"{name[:80]}" cannot name a family. Use letters, digits and dashes, as in wall-shelf.'
        )
    for file, data in (read_root(root) if is_root(root) else {}).items():
        if re.search(rf"(?im)^\s*family\s+{name}\s", decode(data) if file.endswith(".rules") else ""):
            raise ConfiguratorError(f"{root / file} already declares the family {name}.")
    words = {"NAME": name, "TITLE": re.sub("[_-]", " ", name).capitalize(), "PREFIX": name.upper().replace("_", "-")}
    files = {
        target: re.sub("|".join(words), lambda match: words[match[0]], (_STARTER / source).read_text("utf-8")).encode()
        for source, target in (("tables.yaml", f"catalog/{name}.yaml"), ("family.rules", f"rules/{name}.rules"))
    }
    return _create(root, files)


def copy_shipped(root: Path) -> list[Path]:
    return _create(root, read_root(SHIPPED))


def _create(root: Path, files: Mapping[str, bytes]) -> list[Path]:
    require_editable(root)
    paths = {root / name: data for name, data in files.items()}
    if taken := [path for path in paths if path.exists()]:
        raise ConfiguratorError(f"{taken[0]} exists already, so nothing was written.")
    for path, data in paths.items():
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise ConfiguratorError(f"Cannot make the folder {path.parent}: {error.strerror}.") from error
        atomic.write(path, data)
    return list(paths)
