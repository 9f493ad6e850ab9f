"""Compiles and checks the families of a root.

Once a root has passed, an index of its families is cached under the fingerprint of its files. A later run reads that
index instead of checking again, and compiles only the families that it needs.
"""

import json
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from configurator.compiler.definitions import Definitions
from configurator.compiler.families import compile_family
from configurator.compiler.formulas.lookups import lookup_findings
from configurator.compiler.loading.expand import Expansion
from configurator.compiler.loading.pictures import Pictures
from configurator.compiler.loading.sources import Sources, encoding_findings
from configurator.compiler.periods import over_all_periods
from configurator.compiler.report import AlreadyReported, Report
from configurator.compiler.unused import Usage, is_directly_in_rules, unused_findings, usage_of
from configurator.errors import CHANGED_READING, BrokenRulesError, Finding, Mistake, Place, errors_among, in_file_order
from configurator.files import cache
from configurator.files.roots import MAKER_FILE, Files
from configurator.heuristics.type_numbers import prefixes_of
from configurator.model.days import Calendar, Changes, Period, periods_between, start_of_period, today
from configurator.model.family import MAX_PARTS_DEPTH, Family, FamilyRef
from configurator.results import Maker
from configurator.syntax.formulas import Name
from configurator.wording import did_you_mean

if TYPE_CHECKING:
    from configurator.compiler.loading.maker import ParsedMaker

MAX_CHANGES = 100


class IndexEntry(NamedTuple):
    """Holds what is known about an error-free family without compiling it."""

    id: str
    title: str
    file: str
    landmark: str
    longest_code: int
    prints_commas: bool
    skeleton: str
    type_prefixes: list[str]
    extras: list[str]
    names: list[str]
    """These names of the product and its maker may stand before a code."""
    number_stems: str
    """These say whether a text may be one of the family's article numbers."""
    files: str
    """This fingerprint covers the files of the family, its parts and its successors."""
    changes: Changes
    """On each of these days, the family differs from the day before."""
    since: date
    """This is the last change on or before the root's day."""

    @property
    def fingerprint(self) -> str:
        """Identifies the family as it is on the root's day."""
        return f"{self.files} {self.since}"

    def is_unchanged_on(self, day: date) -> bool:
        return start_of_period(self.changes, day) == self.since


def _make_entry(family: Family, file: str, fingerprint: str, changes: Changes, day: date) -> IndexEntry:
    template = family.template
    return IndexEntry(
        id=family.id,
        title=family.title,
        file=file,
        landmark=template.landmark,
        longest_code=template.longest,
        prints_commas=template.prints_commas,
        skeleton=template.skeleton,
        type_prefixes=prefixes_of(template.type_numbers),
        extras=template.extras,
        names=list(template.in_front),
        number_stems=family.articles.numbers.stems if family.articles else "",
        files=fingerprint,
        changes=changes,
        since=start_of_period(changes, day),
    )


def _entry_from_json(fields: list[Any]) -> IndexEntry:
    *others, changes, since = fields
    return IndexEntry._make([*others, list(map(date.fromisoformat, changes)), date.fromisoformat(since)])


class _FamilyCheck(NamedTuple):
    findings: list[Finding]
    usage: Usage
    family: Family | None
    entry: IndexEntry | None
    changes: Changes


class _Compilation(NamedTuple):
    family: Family | None
    definitions: Definitions
    extra_files: set[str]
    """These are the family's pictures, and the files of its parts and successors."""


class _OpenFamily(NamedTuple):
    """A family that is being compiled."""

    id: str
    is_successor: bool
    references: list[FamilyRef]
    """Its parts, or their parts, refer back to it through these. They get the family once it is finished."""


class Root:
    """Holds the families of a root as they are on one day."""

    def __init__(self, files: Files, earlier: "Root | None" = None, day: date | None = None) -> None:
        """Error-free families that have not changed since the `earlier` root are reused."""
        self.files = files
        self.day = day or today()
        self.entries: dict[str, IndexEntry] = {}
        self._sources: Sources = Sources(files, earlier._sources if earlier else None)
        self._families: dict[str, Family] = {}
        self._checked: dict[str, _FamilyCheck] = earlier._reusable_checks(files, self.day) if earlier else {}
        self._being_compiled: dict[str, _OpenFamily] = {}
        """These are by file, from the outermost assembly down to the current part."""
        self._outlines: dict[str, _FamilyCheck] | None = {}
        """These are by file. It is `None` for the root that compiles an outline."""

    def _reusable_checks(self, files: Files, day: date) -> dict[str, _FamilyCheck]:
        changed = {name for name, data in self.files.items() if files.get(name) != data}
        return {
            file: each
            for file, each in self._checked.copy().items()
            if each.entry and each.entry.is_unchanged_on(day) and not each.usage.files & changed
        }

    @classmethod
    def open(cls, files: Files) -> "Root":
        """Raises `BrokenRulesError` if any file has an error on any day."""
        key = f"index {cache.fingerprint(files)}"
        root = cls(files)
        if stored := cache.load(key):
            root._sources.is_checked = True
            root.entries = {entry.id: entry for entry in map(_entry_from_json, json.loads(stored))}
            if all(entry.is_unchanged_on(root.day) for entry in root.entries.values()):
                return root
            root = root.on(root.day)
        elif errors := errors_among(root.check()):
            raise BrokenRulesError(errors)
        cache.store(key, json.dumps(list(root.entries.values()), default=str).encode())
        return root

    def on(self, day: date) -> "Root":
        """Returns the root for another day. Only the families that differ on that day are compiled again."""
        root = Root(self.files, self, day)
        for name, entry in self.entries.items():
            if entry.is_unchanged_on(day):
                root.entries[name] = entry
            else:
                root._register(root._check_once(entry.file))
        return root

    def without_bad_cells(self) -> "Root":
        """Returns the root with its sound families, and with those that only bad cells keep from compiling."""
        root = Root(self.files, self, self.day)
        root._sources.passes_over_bad_cells = True
        for file in self._checked:
            root._register(root._check_once(file))
        return root

    def family(self, name: str) -> Family:
        """Returns one of the families in `entries`, compiling it on first use."""
        if name not in self._families:
            compiled = self._compile(self.entries[name].file)
            if compiled.family is None:
                raise BrokenRulesError(errors_among(compiled.definitions.report.findings))
            self._families[name] = compiled.family
        return self._families[name]

    @cached_property
    def _maker_file(self) -> "ParsedMaker | None":
        if MAKER_FILE not in self.files:
            return None
        from configurator.compiler.loading.maker import read_maker

        return read_maker(self.files)

    @property
    def maker(self) -> Maker:
        return self._maker_file.maker if self._maker_file else Maker()

    def check(self) -> list[Finding]:
        """Finds the mistakes that need no solver. The families that have none are in `entries` afterwards."""
        findings: list[Finding] = []
        checked: dict[str, _FamilyCheck] = {}
        first_files: dict[str, str] = {}
        for file in self._sources.rule_files:
            heading = self._sources.heading(file)
            if heading and is_directly_in_rules(file):
                checked[file] = self._check_once(file)
                by_period = self._check_all_periods(file)
                first_file = first_files.setdefault(heading.id.text.casefold(), file)
                findings += over_all_periods({period: each.findings for period, each in by_period.items()})
                if first_file != file:
                    message = f"The family {heading.id.text} is also declared in {first_file}."
                    findings.append(Finding("error", "duplicate-name", message, heading.id.place, "Rename one."))
                elif all(each.family for each in by_period.values()):
                    self._register(checked[file])
        self._checked = checked
        findings += self._sources.syntax_errors
        usages = [each.usage for each in checked.values()]
        if self._maker_file:
            findings += self._maker_file.findings
            usages.append(Usage({MAKER_FILE, *self._maker_file.pictures.files}, set(), set(), []))
        if not errors_among(findings):
            findings += unused_findings(self._sources, usages)
        return in_file_order(findings)

    def _check_all_periods(self, file: str) -> dict[Period, _FamilyCheck]:
        checked = self._check_once(file)
        if not checked.changes or len(checked.changes) > MAX_CHANGES:
            return {Period(): checked}
        periods = periods_between(checked.changes)
        return {period: Root(self.files, self, period.first)._check_once(file) for period in periods}

    def _register(self, checked: _FamilyCheck) -> None:
        if checked.family and checked.entry:
            self.entries[checked.entry.id] = checked.entry
            self._families[checked.entry.id] = checked.family

    def _check_once(self, file: str, is_successor: bool = False) -> _FamilyCheck:
        if file not in self._checked:
            self._checked[file] = self._check_family(file, is_successor)
        return self._checked[file]

    def _check_family(self, file: str, is_successor: bool) -> _FamilyCheck:
        family, definitions, extra_files = self._compile(file, is_successor)
        findings = definitions.report.findings + list(encoding_findings(self.files, definitions.files))
        if not definitions.expansion.may_be_from_earlier_release:
            findings = [finding for finding in findings if finding.code != CHANGED_READING]
        usage = usage_of(definitions)
        usage.files.update(extra_files)
        changes = sorted(definitions.calendar.changes)
        if family:
            findings += lookup_findings(family)
        if len(changes) > MAX_CHANGES:
            message = f"This family changes on {len(changes)} different days, past the limit of {MAX_CHANGES}."
            findings.append(Finding("error", "limit", message, Place(file), "Remove what ended long ago."))
        if family is None or errors_among(findings):
            return _FamilyCheck(findings, usage, None, None, changes)
        fingerprint = cache.fingerprint({name: self.files[name] for name in usage.files})
        return _FamilyCheck(findings, usage, family, _make_entry(family, file, fingerprint, changes, self.day), changes)

    def _compile(self, file: str, is_successor: bool = False) -> _Compilation:
        heading = self._sources.heading(file)
        assert heading
        report, calendar, pictures = Report(), Calendar(self.day), Pictures(self.files)
        extra_files: set[str] = set()

        def resolve_family(name: Name, is_successor: bool = False) -> FamilyRef | None:
            other_file = self._file_of(name)
            waiting = self._being_compiled.get(other_file)
            other = (
                self._outline(name, other_file, is_successor)
                if waiting
                else self._check_below(name, other_file, is_successor)
            )
            if other is None:
                return None
            extra_files.update(other.usage.files)
            calendar.changes.update(other.changes)
            if other.family is None:
                # Only the last family of a cycle detects it, so its errors are passed up to the others.
                report.findings += errors_among(other.findings)
                report.has_errors_elsewhere = True
                raise AlreadyReported
            reference = FamilyRef(other.family, leads_back=waiting is not None)
            if waiting:
                waiting.references.append(reference)
            return reference

        expansion = Expansion(file, self._sources.statements, self._sources.rule_files, report)
        definitions = Definitions(expansion, report, self._sources, resolve_family, calendar)
        self._being_compiled[file] = _OpenFamily(heading.id.text, is_successor, [])
        try:
            family = compile_family(heading, definitions, pictures)
            for reference in self._being_compiled[file].references:
                reference.family = family or reference.family
            return _Compilation(family, definitions, extra_files | pictures.files)
        finally:
            del self._being_compiled[file]

    def _file_of(self, name: Name) -> str:
        file = self.entries[name.text].file if name.text in self.entries else self._files_by_id().get(name.text)
        if file is None:
            hint = did_you_mean(name.text, self._files_by_id(), "families")
            raise Mistake("unknown-name", f"There is no family {name.text}.", name.place, hint)
        return file

    def _outline(self, name: Name, file: str, is_successor: bool) -> _FamilyCheck | None:
        """Compiles a family that holds itself without those parts, which is enough to learn its options and units."""
        _, *between = circle = list(self._being_compiled.values())[list(self._being_compiled).index(file) :]
        if is_successor and all(each.is_successor for each in between):
            names = " → ".join([*(each.id for each in circle), name.text])
            raise Mistake(
                "circle", f"{name.text} would be its own successor: {names}.", name.place, "Break the circle."
            )
        if self._outlines is None:
            return None
        if file not in self._outlines:
            root = Root(self.files, day=self.day)
            root._sources, root._outlines = self._sources, None
            self._outlines[file] = root._check_once(file)
        return self._outlines[file]

    def _check_below(self, name: Name, file: str, is_successor: bool) -> _FamilyCheck:
        checked = None if len(self._being_compiled) > MAX_PARTS_DEPTH else self._check_once(file, is_successor)
        if checked is None or (checked.family and checked.family.levels >= MAX_PARTS_DEPTH):
            message = f"Parts may stand {MAX_PARTS_DEPTH} deep inside each other."
            raise Mistake("limit", message, name.place, "List the parts of some level directly.")
        return checked

    def _files_by_id(self) -> dict[str, str]:
        files = filter(is_directly_in_rules, self._sources.rule_files)
        headings = {file: self._sources.heading(file) for file in files}
        return {heading.id.text: file for file, heading in reversed(headings.items()) if heading}
