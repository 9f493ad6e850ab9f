"""Collects the findings about one family, and suppresses cascading errors."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from configurator.compiler.blame import MistakeAboutValues
from configurator.errors import Finding, Mistake, Place
from configurator.model.tables import Table
from configurator.syntax.source import Node
from configurator.syntax.statements import Broken
from configurator.wording import Guess

_DECLARATION_START = re.compile(r"\s*(?:option|let|table|fact|input|unit|rule|check)\s+(?P<names>[\w\s,-]*)")
_STRUCTURE_START = re.compile(r"\s*(?:use|for|end)\b")
_NAME_AFTER_ANY_WORD = re.compile(r"^\s*\w+ +(\w+)(?= *[=,\"]| from)", re.MULTILINE)


class AlreadyReported(Exception):
    """Abandons a statement that depends on a broken one. A second error would only hide the cause."""


class Report:
    def __init__(self) -> None:
        self.findings: list[Finding] = []
        self.has_errors_elsewhere = False
        """A statement failed to parse, or the family of a part or successor is broken."""
        self.is_incomplete = False
        """A whole file or block is missing, so no name can be reported as unknown."""
        self.tables: list[Table] = []
        """A mistake that shows in a formula may lie in one of these."""
        self._broken_names: set[str] = set()

    @property
    def is_error_free(self) -> bool:
        return not self.has_errors_elsewhere and all(finding.severity != "error" for finding in self.findings)

    @contextmanager
    def collecting(self, where: Place | Node) -> Iterator[None]:
        """Records a mistake that is raised in the `with` block, and carries on after the block."""
        try:
            yield
        except MistakeAboutValues as mistake:
            self.findings += mistake.findings(self.tables)
        except Mistake as mistake:
            self.findings.append(mistake.finding)
        except AlreadyReported:
            pass
        except RecursionError:
            place = where if isinstance(where, Place) else where.place
            hint = "Shorten the chain of formulas that build on each other."
            self.error("limit", "This formula is nested too deeply.", place, hint)

    def error(self, code: str, message: str, place: Place, hint: str | Guess) -> None:
        self.findings.append(Finding("error", code, message, place, str(hint)))

    def warn(self, code: str, message: str, place: Place, hint: str | Guess) -> None:
        self.findings.append(Finding("warning", code, message, place, str(hint)))

    def note_broken(self, statement: Broken) -> None:
        """Records a statement that failed to parse, and guesses which names it would have declared."""
        self.has_errors_elsewhere = True
        if head := _DECLARATION_START.match(statement.text):
            self._broken_names.update(re.findall(r"[\w-]+", head["names"]))
            self._broken_names.add(head["names"].strip().replace("-", "_"))
        elif _STRUCTURE_START.match(statement.text):
            self.is_incomplete = True
        # The statement's first word may be the misspelt one.
        self._broken_names.update(_NAME_AFTER_ANY_WORD.findall(statement.text))

    def maybe_declared(self, word: str) -> bool:
        """Tells whether a broken statement may have declared this name, with or without a side's number."""
        return self.is_incomplete or word in self._broken_names or word.rstrip("0123456789") in self._broken_names
