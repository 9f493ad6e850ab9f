"""Starts a family, copies the shipped catalogue out, and lays rule files out."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from configurator.errors import BrokenRulesError, ConfiguratorError, Finding
from configurator.files import atomic
from configurator.files.roots import SHIPPED, is_root, read_root, require_editable, require_size
from configurator.files.text import decode
from configurator.language.layout import lay_out
from configurator.language.syntax import SourceText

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


def format_files(root: Path, paths: Sequence[Path], write: bool) -> list[Path]:
    """The files whose layout is not the one style. If any has a slip, none is written."""
    changed: dict[Path, bytes] = {}
    slips: list[Finding] = []
    for path, data in _rule_files(root, paths):
        text = decode(data)
        try:
            name = path.relative_to(root).as_posix() if path.is_relative_to(root) else str(path)
            if (laid_out := lay_out(SourceText(name, text))) != text:
                # Windows users keep their line ends, so that version control shows only the real changes.
                changed[path] = laid_out.replace("\n", "\r\n" if b"\r" in data else "\n").encode()
        except BrokenRulesError as error:
            slips += error.findings
    if slips:
        raise BrokenRulesError(slips)
    for path, data in changed.items() if write else ():
        require_editable(path)
        atomic.write(path, data)
    return list(changed)


def _rule_files(root: Path, paths: Sequence[Path]) -> Iterator[tuple[Path, bytes]]:
    if not paths:
        yield from ((root / name, data) for name, data in read_root(root).items() if name.startswith("rules/"))
    for path in (each for named in paths for each in (sorted(named.rglob("*.rules")) if named.is_dir() else [named])):
        try:
            require_size(str(path), path.stat().st_size, 0)
            yield path, path.read_bytes()
        except OSError as error:
            raise ConfiguratorError(f"Cannot read {path}: {error.strerror}.") from error
