"""Formats rule files on disk, for the `fmt` command."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from configurator.errors import BrokenRulesError, ConfiguratorError, Finding
from configurator.files import atomic
from configurator.files.roots import read_root, require_editable, require_size
from configurator.files.text import decode
from configurator.syntax.formatter import lay_out
from configurator.syntax.source import SourceText


def format_files(root: Path, paths: Sequence[Path], write: bool) -> list[Path]:
    """Returns the files that formatting changes. If any file has a syntax error, none is written."""
    changed: dict[Path, bytes] = {}
    syntax_errors: list[Finding] = []
    for path, data in _named_files(paths) if paths else _rule_files_of(root):
        name = path.relative_to(root).as_posix() if path.is_relative_to(root) else str(path)
        text = decode(data)
        try:
            formatted = lay_out(SourceText(name, text))
        except BrokenRulesError as error:
            syntax_errors += error.findings
            continue
        if formatted != text:
            # Windows users keep their line ends, so that version control shows only the real changes.
            line_end = "\r\n" if b"\r" in data else "\n"
            changed[path] = formatted.replace("\n", line_end).encode()
    if syntax_errors:
        raise BrokenRulesError(syntax_errors)
    if write:
        for path, data in changed.items():
            require_editable(path)
            atomic.write(path, data)
    return list(changed)


def _rule_files_of(root: Path) -> Iterator[tuple[Path, bytes]]:
    return ((root / name, data) for name, data in read_root(root).items() if name.startswith("rules/"))


def _named_files(paths: Sequence[Path]) -> Iterator[tuple[Path, bytes]]:
    """Reads the files that the user names. A folder stands for all rule files in it."""
    for named in paths:
        for path in sorted(named.rglob("*.rules")) if named.is_dir() else [named]:
            try:
                require_size(str(path), path.stat().st_size, 0)
                yield path, path.read_bytes()
            except OSError as error:
                raise ConfiguratorError(f"Cannot read {path}: {error.strerror}.") from error
