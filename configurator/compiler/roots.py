"""Compiles the families of a root. Files that were sound before are not checked again."""

import json
from typing import NamedTuple

from configurator.compiler.definitions import Definitions
from configurator.compiler.encodings import encoding_findings
from configurator.compiler.families import compile_family
from configurator.compiler.gathering import Gathered
from configurator.compiler.lookups import row_findings
from configurator.compiler.report import Report
from configurator.compiler.sources import Sources
from configurator.compiler.unused import is_directly_in_rules, unused_things
from configurator.errors import BrokenRulesError, Finding, errors_among, in_file_order
from configurator.files import cache
from configurator.files.roots import Files
from configurator.model.family import Family
from configurator.syntax import statements as syntax


class Entry(NamedTuple):
    """What is known of a sound family without compiling it."""

    id: str
    title: str
    file: str
    landmark: str
    longest_code: int
    prints_commas: bool
    skeleton: str
    extras: list[str]
    names: list[str]
    """Of the product and its maker, which may stand before a code."""
    fingerprint: str
    """Of the files that the family is made from."""


class Root:
    def __init__(self, files: Files) -> None:
        self.entries: dict[str, Entry] = {}
        self._sources = Sources(files)
        self._families: dict[str, Family] = {}

    @classmethod
    def open(cls, files: Files) -> "Root":
        """Raises `BrokenRulesError` unless every file is sound."""
        root = cls(files)
        key = f"index {cache.fingerprint(files)}"
        if stored := cache.load(key):
            entries = [Entry(*fields) for fields in json.loads(stored)]
            root.entries = {entry.id: entry for entry in entries}
            return root
        if errors := errors_among(root.check()):
            raise BrokenRulesError(errors)
        cache.store(key, json.dumps(list(root.entries.values())).encode())
        return root

    def family(self, name: str) -> Family:
        """One of the `entries`, compiled on first use."""
        if name not in self._families:
            file = self.entries[name].file
            heading, definitions = self._heading(file), self._definitions(file)
            family = compile_family(heading, definitions) if heading else None
            if family is None:
                raise BrokenRulesError(errors_among(definitions.report.findings))
            self._families[name] = family
        return self._families[name]

    def check(self) -> list[Finding]:
        """Finds the mistakes that need no solver. The families that have none are in `entries` afterwards."""
        compiled: list[Definitions] = []
        first_files: dict[str, str] = {}
        for file in self._sources.rule_files:
            heading = self._heading(file)
            if heading and is_directly_in_rules(file):
                first_file = first_files.setdefault(heading.id.text.casefold(), file)
                compiled.append(self._check_family(heading, file, first_file))
        findings = [finding for definitions in compiled for finding in definitions.report.findings]
        findings += self._sources.slips
        if not errors_among(findings):
            findings += unused_things(self._sources, compiled)
        return in_file_order(findings)

    def _check_family(self, heading: syntax.Family, file: str, first_file: str) -> Definitions:
        """`first_file` is the first that declares a family of this name."""
        definitions = self._definitions(file)
        family = compile_family(heading, definitions)
        definitions.report.findings += encoding_findings(self._sources.files, definitions.files)
        if family:
            definitions.report.findings += row_findings(family.lookups)
        if errors_among(definitions.report.findings):
            family = None
        if first_file != file:
            message = f"The family {heading.id.text} is also declared in {first_file}."
            definitions.report.error("duplicate-name", message, heading.id.place, "Rename one.")
        elif family:
            fingerprint = cache.fingerprint({name: self._sources.files[name] for name in definitions.files})
            template = family.template
            self.entries[family.id] = Entry(
                id=family.id,
                title=family.title,
                file=file,
                landmark=template.landmark,
                longest_code=template.longest,
                prints_commas=template.prints_commas,
                skeleton=template.skeleton,
                extras=template.extras,
                names=list(template.in_front),
                fingerprint=fingerprint,
            )
            self._families[family.id] = family
        return definitions

    def _heading(self, file: str) -> syntax.Family | None:
        return next((each for each in self._sources.statements(file) if isinstance(each, syntax.Family)), None)

    def _definitions(self, file: str) -> Definitions:
        report = Report()
        gathered = Gathered(file, self._sources.statements, self._sources.rule_files, report)
        return Definitions(gathered, report, self._sources.grid)
