"""Computes the findings, examples and diff of one state of the draft, each on first use."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property

from configurator.authoring.incremental import CheckRun, IncrementalChecker
from configurator.catalogue import Catalogue
from configurator.compiler.loading.sources import Sources
from configurator.compiler.roots import Root
from configurator.errors import BrokenRulesError, ConfiguratorError, Finding, Place, errors_among
from configurator.files import cache
from configurator.files.roots import Files
from configurator.library import Library
from configurator.model.days import today
from configurator.results import Diff, ExampleReport
from configurator.wording import counted
from configurator.workbench.draft import Draft, DraftState
from configurator.workbench.grids.editable_table import EditableTable
from configurator.workbench.grids.missing_rows import MissingRows, find_missing_rows
from configurator.workbench.grids.opening import open_table, tables_in

_NO_FAMILY = Finding("error", "no-family", "There is no family left.", Place("rules"), "Start one, or undo the step.")


class PublishedFiles:
    def __init__(self, files: Files) -> None:
        self.files = files

    @cached_property
    def library(self) -> Library:
        try:
            return Library(Root.open(self.files))
        except BrokenRulesError:
            raise ConfiguratorError("The published files are broken, so the draft cannot be compared.") from None


class DraftAnalysis:
    def __init__(self, state: DraftState, checker: IncrementalChecker, earlier: "DraftAnalysis | None") -> None:
        self.day = today()
        self.state = state
        self.files = state.files
        self.sources: Sources = Sources(self.files, earlier.sources if earlier else None)
        self.published: PublishedFiles = PublishedFiles(state.published)
        if earlier and earlier.published.files == state.published:
            self.published = earlier.published
        self._checker = checker
        self._tables: dict[str, list[EditableTable]] = {}

    @cached_property
    def version(self) -> str:
        """The version changes with the draft and with the files on disk."""
        return cache.fingerprint(self.state.published)[:32] + cache.fingerprint(self.files)[:32]

    @cached_property
    def _quick_check(self) -> CheckRun:
        return self._checker.checked(self.files, solve=False)

    @property
    def quick_findings(self) -> list[Finding]:
        findings, library = self._quick_check
        return findings if library.entries or errors_among(findings) else [_NO_FAMILY]

    @cached_property
    def findings(self) -> list[Finding]:
        findings, library = self._checker.checked(self.files)
        return findings if library.entries else self.quick_findings

    @property
    def library(self) -> Library:
        """Any error is refused, since the sound families alone would call the codes of the others unknown."""
        if self.quick_findings == [_NO_FAMILY]:
            raise ConfiguratorError("The draft holds no family yet. Start one in the workbench.")
        if errors := errors_among(self.quick_findings):
            raise ConfiguratorError(
                f"The draft has {counted(len(errors), 'error')}. It can be tried once it is mended."
            )
        return self._quick_check.library

    @cached_property
    def examples(self) -> ExampleReport:
        return Catalogue(self.library).test()

    @cached_property
    def diff(self) -> Diff:
        return Catalogue(self.published.library).diff(Catalogue(self.library))

    @cached_property
    def missing_rows(self) -> list[MissingRows]:
        """Only families that compile both as published and, but for bad cells, in the draft are searched."""
        with suppress(ConfiguratorError):
            findings, library = self._quick_check
            draft = Library(library.root.without_bad_cells()) if errors_among(findings) else library
            found = _missing_rows(self.published.library, draft)
            # Families that share a table find the same.
            return list({(gap.table.lines[0], gap.value): gap for gap in found}.values())
        return []

    def tables(self, file: str) -> list[EditableTable]:
        """Returns the file's tables that can be shown as a grid."""
        if file not in self._tables:
            tables = []
            for name in tables_in(self.sources, file):
                with suppress(ConfiguratorError):
                    tables.append(open_table(self.sources, file, name))
            self._tables[file] = tables
        return self._tables[file]


def _missing_rows(published: Library, draft: Library) -> Iterator[MissingRows]:
    for name, entry in draft.entries.items():
        if name in published.entries and published.entries[name].fingerprint != entry.fingerprint:
            yield from find_missing_rows(published.runtime(name).family, draft.runtime(name).family)


class DraftAnalyser:
    """Caches the analysis until the draft, the files or the day change. Threads may share it."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._checker = IncrementalChecker()
        self._last: DraftAnalysis | None = None

    def current(self) -> DraftAnalysis:
        state = self._draft.state()
        last = self._last if self._last and self._last.day == today() else None
        if last is None or last.state != state:
            last = self._last = DraftAnalysis(state, self._checker, last)
        return last
