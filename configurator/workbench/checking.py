"""What is found out about one state of the draft. Each thing is worked out when it is first asked for."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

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
from configurator.workbench.grids.lacking_rows import Lack, lacking_rows
from configurator.workbench.grids.open_table import OpenTable, Spot
from configurator.workbench.grids.opening import open_table, tables_in

_NO_FAMILY = Finding("error", "no-family", "There is no family left.", Place("rules"), "Start one, or undo the step.")


class InTable(NamedTuple):
    table: str
    spot: Spot


class Published:
    def __init__(self, files: Files) -> None:
        self.files = files

    @cached_property
    def library(self) -> Library:
        try:
            return Library(Root.open(self.files))
        except BrokenRulesError:
            raise ConfiguratorError("The published files are broken, so the draft cannot be compared.") from None


class Checked:
    def __init__(self, state: DraftState, drafts: IncrementalChecker, earlier: "Checked | None") -> None:
        self.day = today()
        self.state = state
        self.files = state.files
        self.sources: Sources = Sources(self.files, earlier.sources if earlier else None)
        self.published: Published = Published(state.published)
        if earlier and earlier.published.files == state.published:
            self.published = earlier.published
        self._drafts = drafts
        self._tables: dict[str, list[OpenTable]] = {}

    @cached_property
    def version(self) -> str:
        """Changes with the draft and with the files on disk."""
        return cache.fingerprint(self.state.published)[:32] + cache.fingerprint(self.files)[:32]

    @cached_property
    def _read(self) -> CheckRun:
        return self._drafts.checked(self.files, solve=False)

    @property
    def findings_by_reading(self) -> list[Finding]:
        findings, library = self._read
        return findings if library.entries or errors_among(findings) else [_NO_FAMILY]

    @cached_property
    def findings(self) -> list[Finding]:
        findings, library = self._drafts.checked(self.files)
        return findings if library.entries else self.findings_by_reading

    @property
    def library(self) -> Library:
        """Answers from the sound families alone would call the codes of the others unknown."""
        if errors := errors_among(self.findings_by_reading):
            raise ConfiguratorError(
                f"The draft has {counted(len(errors), 'error')}. It can be tried once it is mended."
            )
        return self._read.library

    @cached_property
    def examples(self) -> ExampleReport:
        return Catalogue(self.library).test()

    @cached_property
    def diff(self) -> Diff:
        return Catalogue(self.published.library).diff(Catalogue(self.library))

    @cached_property
    def lacks(self) -> list[Lack]:
        """Of the families that can be read, before and now."""
        with suppress(ConfiguratorError):
            found = _lacks(self.published.library, self._read.library)
            # Families that share a table find the same.
            return list({(lack.table.lines[0], lack.value): lack for lack in found}.values())
        return []

    def tables(self, file: str) -> list[OpenTable]:
        """Those that can be shown as a grid."""
        if file not in self._tables:
            self._tables[file] = list(self._opened(file))
        return self._tables[file]

    def _opened(self, file: str) -> Iterator[OpenTable]:
        for name in tables_in(self.sources, file):
            with suppress(ConfiguratorError):
                yield open_table(self.sources, file, name)

    def in_table(self, place: Place) -> InTable | None:
        for table in self.tables(place.file):
            if spot := table.spot_of(place):
                return InTable(table.name, spot)
        return None


def _lacks(published: Library, draft: Library) -> Iterator[Lack]:
    for name, entry in draft.entries.items():
        if name in published.entries and published.entries[name].fingerprint != entry.fingerprint:
            yield from lacking_rows(published.runtime(name).family, draft.runtime(name).family)


class Checker:
    """Threads may share it."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._drafts = IncrementalChecker()
        self._last: Checked | None = None

    def current(self) -> Checked:
        state = self._draft.state()
        last = self._last if self._last and self._last.day == today() else None
        if last is None or last.state != state:
            last = self._last = Checked(state, self._drafts, last)
        return last
