"""Checks one version of a root after another, as an editor sends them, and reuses what an edit leaves alone."""

from typing import NamedTuple

from configurator.authoring.checks.root import engine_findings, lacking_rows_behind
from configurator.compiler.roots import Root
from configurator.engine import TableCache
from configurator.errors import Finding, in_file_order
from configurator.files.roots import Files
from configurator.library import Library


class CheckRun(NamedTuple):
    findings: list[Finding]
    library: Library
    """The library holds only the families that could be compiled."""


class IncrementalChecker:
    """Keeps the last version's compiled families and findings for the next check. Threads may share it."""

    def __init__(self) -> None:
        self._last = Library(Root({}), work=TableCache())

    def checked(self, files: Files, solve: bool = True) -> CheckRun:
        """Without `solve`, this finds only the mistakes that need no engine."""
        last = self._last
        root = Root(files, earlier=last.root)
        findings = root.check()
        library = self._last = last.for_next_version(root)
        if solve:
            findings = in_file_order(findings + engine_findings(library) + lacking_rows_behind(findings, root))
        return CheckRun(findings, library)
