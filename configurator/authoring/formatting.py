"""Lays the rule files of a root out in the one style."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from configurator.errors import BrokenRulesError, ConfiguratorError, Finding
from configurator.files import atomic
from configurator.files.roots import read_root, require_editable, require_size
from configurator.files.text import decode
from configurator.syntax.layout import lay_out
from configurator.syntax.source import SourceText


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
