"""Creates the files of a new family from a template, or a new root as a copy of the shipped catalogue."""

import re
from pathlib import Path

from configurator.errors import ConfiguratorError
from configurator.files import atomic
from configurator.files.roots import SHIPPED, Files, is_root, read_root, require_editable
from configurator.files.text import decode
from configurator.wording import LONGEST_QUOTE

_STARTER = Path(__file__).parent / "starter"
_FAMILY_ID = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,59}")


def new_family(root: Path, name: str) -> list[Path]:
    return create_files(root, starter_files(name, read_root(root) if is_root(root) else {}))


def starter_files(name: str, others: Files) -> dict[str, bytes]:
    """Returns the files of a working family with this name, which none of the `others` may declare."""
    require_new_family(name, others)
    return {
        f"catalog/{name}.yaml": _fill_in_starter("tables.yaml", name),
        f"rules/{name}.rules": _fill_in_starter("family.rules", name),
    }


def require_new_family(name: str, files: Files) -> None:
    """Searches the raw text, so that it works in a root with broken files too."""
    if not _FAMILY_ID.fullmatch(name):
        advice = "Use letters, digits and dashes, as in wall-shelf."
        raise ConfiguratorError(f'"{name[:LONGEST_QUOTE]}" cannot name a family. {advice}')
    declaration = re.compile(rf"(?im)^\s*family\s+{name}\s")
    for file, data in files.items():
        if file.endswith(".rules") and declaration.search(decode(data)):
            raise ConfiguratorError(f"{file} already declares the family {name}.")
    # Some file systems do not tell capitals apart.
    if taken := [
        file for file in files if file.lower() in (f"rules/{name.lower()}.rules", f"catalog/{name.lower()}.yaml")
    ]:
        raise ConfiguratorError(f"{taken[0]} exists already, so nothing was written.")


def title_of(name: str) -> str:
    return re.sub("[_-]", " ", name).capitalize()


def _fill_in_starter(file: str, name: str) -> bytes:
    fillings = {"NAME": name, "TITLE": title_of(name), "PREFIX": name.upper().replace("_", "-")}
    text = (_STARTER / file).read_text("utf-8")
    return re.sub("|".join(fillings), lambda blank: fillings[blank[0]], text).encode()


def copy_shipped(root: Path) -> list[Path]:
    return create_files(root, read_root(SHIPPED))


def create_files(root: Path, files: Files) -> list[Path]:
    require_editable(root)
    paths = {root / name: data for name, data in files.items()}
    if taken := [path for path in paths if path.exists()]:
        raise ConfiguratorError(f"{taken[0]} exists already, so nothing was written.")
    written: list[Path] = []
    try:
        # The tables come first, so that no reader finds rules without them.
        for path, data in sorted(paths.items()):
            atomic.make_folder(path.parent)
            atomic.write(path, data)
            written.append(path)
    except BaseException:
        for path in reversed(written):
            atomic.remove(path)
        raise
    return list(paths)
