"""Collects the edits of one form, and compiles the root with them."""

from collections.abc import Callable, Iterable, Mapping
from datetime import date
from itertools import groupby

from configurator.compiler.loading.sources import Sources
from configurator.compiler.roots import Root
from configurator.errors import ConfiguratorError, Finding, errors_among
from configurator.files.text import decode, encode_like
from configurator.library import Library
from configurator.model.options import Option
from configurator.model.values import Values
from configurator.wording import series
from configurator.workbench.forms.rule_text import TextEdit, edited
from configurator.workbench.forms.subjects import FamilySource, OptionSource, RootSource
from configurator.workbench.grids.content import Content, Pairing
from configurator.workbench.grids.editable_table import EditableTable
from configurator.workbench.grids.opening import open_table
from configurator.workbench.rule_help.scopes import TableName


class CannotFollowError(ConfiguratorError):
    """Says why a change cannot be carried into some file."""


class Proposal:
    def __init__(self, root: RootSource) -> None:
        self.root = root
        self.remarks: list[str] = []
        self.first_day: date | None = None
        """The change takes effect on this day, or at once if there is none."""
        self.families: list[FamilySource] = []
        """The variants of these families are passed to `becomes`."""
        self.becomes: Callable[[Values], Values | None] = lambda variant: variant
        """Returns what a variant is after the change, or `None` if it is gone."""
        self._edits: list[TextEdit] = []
        self._tables: dict[str, bytes] = {}

    @classmethod
    def about(cls, option: OptionSource) -> "Proposal":
        """Starts a change to an option's statement, which reaches every family that shares it."""
        proposal = cls(option.family.root)
        proposal.families = option.owners
        if others := [owner.title for owner in option.owners if owner is not option.family]:
            proposal.remarks.append(f"The option is shared with {series(others)}, so the change holds there too.")
        return proposal

    def edit(self, edits: TextEdit | Iterable[TextEdit]) -> None:
        self._edits += [edits] if isinstance(edits, TextEdit) else edits

    def open_table(self, table: TableName) -> EditableTable:
        """Opens the table with the edits that its file has had so far."""
        sources = self.root.sources
        return open_table(Sources({**sources.files, **self._tables}, sources), *table)

    def write_table(self, table: EditableTable, content: Content, pairing: Pairing) -> None:
        if content.lines == table.content.lines:
            return
        if not table.is_writable:
            raise CannotFollowError(f"{table.file} is a workbook, which only Excel can change without harm.")
        self.write_files({table.file: table.render(content, pairing, {})})

    def write_files(self, tables: Mapping[str, bytes]) -> None:
        self._tables |= tables

    @property
    def changes(self) -> dict[str, bytes]:
        def file_of(edit: TextEdit) -> str:
            return edit.span.file.name

        files = self.root.sources.files
        changes = dict(self._tables)
        for name, edits in groupby(sorted(self._edits, key=file_of), key=file_of):
            text = edited(decode(files[name]), edits)
            if text != decode(files[name]):
                changes[name] = encode_like(text, files[name])
        return changes

    def compile(self) -> tuple[Library, list[Finding]]:
        """Returns the changed root with its warnings. An error is refused, so that no form writes broken text."""
        before = self.root.library
        root = Root({**self.root.sources.files, **self.changes}, earlier=before.root)
        findings = root.check()
        if errors := errors_among(findings):
            raise CannotFollowError(f"That would leave a mistake in {errors[0].place.file}. {errors[0].message}")
        return before.for_next_version(root), findings

    def changed_option(self, option: OptionSource) -> Option:
        """A list's zeros, decimals and units decide how all its numbers are read and printed, which must not change."""
        old = option.model
        new = self.compile()[0].runtime(option.family.id).family.options[old.name]
        if new.kind.sort != old.kind.sort:
            raise CannotFollowError(f"The values of {option.label} would no longer be read as numbers.")
        for value in filter(new.lists, old.samples):
            if new.spell(value) != old.spell(value):
                raise CannotFollowError(f"Codes would then show {new.spell(value)} in place of {old.spell(value)}.")
        return new
