"""The program's exceptions, and the findings that point to a mistake in a rule file or table."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from configurator.wording import Guess, series

CHANGED_READING = "changed-reading"
"""This is the code of a warning about what release 0.2 read differently. Only a family in `language 1` gets one."""
_EXCERPT_WIDTH = 140
_EXCERPT_BEFORE = 100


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
        place = self.place
        lines = [f"{place.file}:{place.line}:{place.column}: {self.severity}: {self.message} [{self.code}]"]
        if place.text.strip():
            lines += _format_excerpt(place)
        if self.hint:
            lines.append(f"      hint: {self.hint}")
        return "\n".join(lines)


def _format_excerpt(place: Place) -> list[str]:
    """Formats the line, or a part of a long one, with the place underlined."""
    start = max(0, place.column - _EXCERPT_BEFORE)
    shown = place.text[start : start + _EXCERPT_WIDTH].replace("\t", " ")
    indent = place.column - 1 - start
    width = max(1, min(place.width, len(shown) - indent))
    return [f"{place.line:>5} | {shown}", f"      | {' ' * indent}{'^' * width}"]


class ConfiguratorError(Exception):
    """The question cannot be answered. The message names the cause, in the user's words."""


class MisspeltError(ConfiguratorError):
    """A name or value is unknown, but close to a known one."""


def with_hint(message: str, hint: str | Guess) -> ConfiguratorError:
    is_misspelt = isinstance(hint, Guess) and hint.is_near
    return (MisspeltError if is_misspelt else ConfiguratorError)(f"{message} {hint}")


class OutOfDateError(ConfiguratorError):
    """The version that an edit builds on has changed since its author saw it."""


class BrokenRulesError(ConfiguratorError):
    """The rule files or tables hold errors, which are in `findings`."""

    def __init__(self, findings: Iterable[Finding]) -> None:
        self.findings = tuple(findings)
        super().__init__("\n\n".join(map(str, self.findings)))


class TooEntangledError(ConfiguratorError):
    """The rules tie so many options together that a question about the whole range exceeds a limit."""

    problem = (
        "The rules of {family} tie too many options together to be solved as a whole: {rules}. "
        "Split or simplify them. Codes can still be validated, and --solver search lists variants one by one."
    )

    def __init__(self, family: str, rules: Iterable[str]) -> None:
        self.rules = list(dict.fromkeys(rules))
        super().__init__(self.problem.format(family=family, rules=series(self.rules)))


class UncountableError(TooEntangledError):
    problem = (
        "The variants of {family} cannot be counted, since these rules tie too many options together: {rules}. "
        "More choices may help. options, why, check and enumerate work without a count."
    )


class UnrankableError(TooEntangledError):
    problem = (
        "The variants of {family} cannot be put in the order of {rules} within the solver's limits. "
        "More choices may help."
    )


class TooHardError(TooEntangledError):
    problem = (
        "It cannot be decided within the solver's limit whether {family} has such a variant. "
        "Simplify the rules: {rules}. Codes can still be validated."
    )


class Mistake(Exception):
    """Abandons the statement being compiled with a finding, so that checking can go on with the next."""

    def __init__(self, code: str, message: str, place: Place, hint: str | Guess = "") -> None:
        super().__init__(message)
        self.finding = Finding("error", code, message, place, str(hint))
        self.hint = hint


def errors_among(findings: Iterable[Finding]) -> list[Finding]:
    return [finding for finding in findings if finding.severity == "error"]


def in_file_order(findings: Iterable[Finding]) -> list[Finding]:
    """Sorts findings by place and drops duplicates, which arise as a shared file or a block is checked repeatedly."""
    unique = {(finding.place, finding.code, finding.message): finding for finding in findings}
    return [unique[key] for key in sorted(unique)]


class ParameterNeededError(ConfiguratorError):
    """The user must supply a parameter. The message names its flag, and a form builds its own from the fields."""

    def __init__(self, parameter: str, problem: str, request: str, candidates: str = "") -> None:
        self.parameter = parameter
        self.problem = problem
        """The message without the advice."""
        self.request = request
        """How the advice begins, such as `Say which`."""
        self.candidates = candidates
        """The values to choose from, such as `A or C`, if the advice names them."""
        how = f"--{parameter} {candidates}" if candidates else f"with --{parameter}"
        super().__init__(f"{problem} {request} {how}.")

    def __reduce__(self) -> tuple[Any, ...]:
        """Lets the error pass between processes, which would otherwise rebuild it from its message alone."""
        return type(self), (self.parameter, self.problem, self.request, self.candidates)
