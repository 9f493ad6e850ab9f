"""What goes wrong, and where."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

_EXCERPT_WIDTH = 140


class Place(NamedTuple):
    """A stretch of one line of a file. Lines and columns count from 1."""

    file: str
    line: int = 1
    column: int = 1
    width: int = 1
    text: str = ""


@dataclass(frozen=True)
class Finding:
    """A mistake in a rule file or table."""

    severity: Literal["error", "warning"]
    code: str
    message: str
    place: Place
    hint: str = ""

    def to_json(self) -> dict[str, Any]:
        return {
            "severity": self.severity,
            "code": self.code,
            "message": self.message,
            "file": self.place.file,
            "line": self.place.line,
            "column": self.place.column,
            "hint": self.hint,
        }

    def __str__(self) -> str:
        file, line, column, width, text = self.place
        lines = [f"{file}:{line}:{column}: {self.severity}: {self.message} [{self.code}]"]
        if text.strip():
            start = max(0, column - _EXCERPT_WIDTH + 40)
            shown = text[start : start + _EXCERPT_WIDTH].replace("\t", " ")
            underline = " " * (column - 1 - start) + "^" * max(1, min(width, len(shown) - column + start + 1))
            lines += [f"{line:>5} | {shown}", f"      | {underline}"]
        if self.hint:
            lines.append(f"      hint: {self.hint}")
        return "\n".join(lines)


class ConfiguratorError(Exception):
    """The question cannot be answered. The message names the cause, in the user's words."""


class BrokenRulesError(ConfiguratorError):
    """The rule files or tables hold errors, which are in `findings`."""

    def __init__(self, findings: Iterable[Finding]) -> None:
        self.findings = tuple(findings)
        super().__init__("\n\n".join(map(str, self.findings)))


class Mistake(Exception):
    """Leaves the statement at hand, so that checking can go on with the next."""

    def __init__(self, code: str, message: str, place: Place, hint: str = "") -> None:
        super().__init__(message)
        self.finding = Finding("error", code, message, place, hint)


def in_file_order(findings: Iterable[Finding]) -> list[Finding]:
    """Each finding once, though a shared file or a block is checked several times."""
    unique = {(finding.place, finding.code, finding.message): finding for finding in findings}
    return [unique[key] for key in sorted(unique)]
