"""All families of a root. Files that checked clean before are not checked again, and a family is built on first use."""

import json
from functools import partial
from posixpath import normpath
from typing import NamedTuple

from configurator.compiler.code_templates import landmark
from configurator.compiler.definitions import Definitions
from configurator.compiler.families import build_family
from configurator.compiler.scope import Scope
from configurator.errors import BrokenRulesError, Finding, Mistake, Place, in_file_order
from configurator.files import cache
from configurator.files.roots import Files
from configurator.files.text import decode
from configurator.model.family import Family
from configurator.model.typed_values import named
from configurator.syntax.nodes import Node, SourceText
from configurator.tables.grids import Grid, YamlTables, sheet_grid
from configurator.wording import did_you_mean


class Entry(NamedTuple):
    id: str
    title: str
    file: str
    landmark: str
    fingerprint: str
    """Of the files that the family is made from."""


class Library:
    def __init__(self, files: Files) -> None:
        self.files = files
        self.entries: dict[str, Entry] = {}
        self._rule_files = sorted(name for name in files if name.startswith("rules/"))
        self._families: dict[str, Family] = {}
        self._statements: dict[str, list[Node]] = {}
        self._yaml: dict[str, YamlTables] = {}
        self._slips: list[Finding] = []
        self._tables_named: set[tuple[str, str]] = set()

    @classmethod
    def open(cls, files: Files) -> "Library":
        """Raises `BrokenRulesError` unless every file is sound."""
        library = cls(files)
        key = f"index {cache.fingerprint(files)}"
        if stored := cache.load(key):
            library.entries = {entry[0]: Entry(*entry) for entry in json.loads(stored)}
            return library
        if errors := [finding for finding in library.check() if finding.severity == "error"]:
            raise BrokenRulesError(errors)
        cache.store(key, json.dumps(list(library.entries.values())).encode())
        return library

    def family(self, name: str) -> Family:
        entry = named(name, self.entries, "family")
        if entry.id not in self._families:
            heading = next(node for node in self._parsed(entry.file) if node.kind == "family")
            self._families[entry.id] = build_family(heading, self._definitions(entry.file))
        return self._families[entry.id]

    def check(self) -> list[Finding]:
        """Finds the mistakes that need no solver. The families that have none are in `entries` afterwards."""
        findings: list[Finding] = []
        checked: list[Definitions] = []
        taken: dict[str, str] = {}
        for file in self._rule_files:
            heading = next((node for node in self._parsed(file) if node.kind == "family"), None)
            if heading is None or file.count("/") > 1:
                continue
            checked.append(definitions := self._definitions(file))
            family, scope = build_family(heading, definitions), definitions.scope
            findings += scope.findings
            if (first := taken.setdefault(family.id.casefold(), file)) != file:
                message = f"The family {family.id} is also declared in {first}."
                findings.append(Finding("error", "duplicate-name", message, heading[0].place, "Rename one."))
            elif not scope.has_slips and all(finding.severity != "error" for finding in scope.findings):
                self._families[family.id] = family
                own = cache.fingerprint({name: self.files[name] for name in scope.used_files})
                self.entries[family.id] = Entry(family.id, family.title, file, landmark(family.template), own)
        findings += self._slips
        if all(finding.severity != "error" for finding in findings):
            findings += self._unused(checked)
        return in_file_order(findings)

    def _definitions(self, file: str) -> Definitions:
        scope = Scope(file, self._parsed, self._rule_files)
        return Definitions(scope, partial(self._grid, scope))

    def _parsed(self, name: str) -> list[Node]:
        if name not in self._statements:
            file = SourceText(name, decode(self.files[name]))
            key = f"syntax {cache.fingerprint({name: self.files[name]})}"
            if stored := cache.load(key):
                self._statements[name] = [Node.from_json(data, file) for data in json.loads(stored)]
            else:
                from configurator.syntax.parser import parse

                self._statements[name], slips = parse(file)
                self._slips += slips
                if not slips:
                    cache.store(key, json.dumps([node.to_json() for node in self._statements[name]]).encode())
        return self._statements[name]

    def _grid(self, scope: Scope, statement: Node, table: Node) -> Grid:
        path = statement[1]
        name = normpath("catalog/" + path.word.replace("\\", "/"))
        if name not in self.files or not name.startswith("catalog/"):
            held = [each.removeprefix("catalog/") for each in self.files if each.startswith("catalog/")]
            message = f"The catalog folder holds no {path.word}."
            raise Mistake("unknown-file", message, path.place, did_you_mean(path.word, held, "files"))
        scope.used_files.add(name)
        self._tables_named.add((name, table.text))
        sheet = statement.first("sheet")
        if not name.lower().endswith((".yaml", ".yml")):
            return sheet_grid(name, self.files[name], sheet[0].word if sheet else None, table.text, path.place)
        if sheet:
            raise Mistake("table-file", "Only a workbook has sheets.", sheet.place, "Remove this line.")
        if name not in self._yaml:
            self._yaml[name] = YamlTables(name, self.files[name])
        if table.text not in (tables := self._yaml[name].places):
            hint = did_you_mean(table.text, tables, "tables")
            raise Mistake("unknown-name", f"{name} holds no table {table.text}.", table.place, hint)
        return self._yaml[name].grid(table.text)

    def _unused(self, checked: list[Definitions]) -> list[Finding]:
        findings = []
        used_files = {name for each in checked for name in each.scope.used_files}
        for name in self.files.keys() - used_files:
            if name.startswith("rules/") and name.count("/") == 1:
                hint = 'Add a line such as family doors "Doors", or use the file from a family.'
                findings.append(Finding("error", "no-family", "This file is part of no family.", Place(name), hint))
            else:
                hint = "Name it in a family's file, directly in the rules folder, or remove it."
                findings.append(Finding("warning", "unused-file", "Nothing uses this file.", Place(name), hint))
        unread = {
            (f"table {table}", place)
            for name, tables in self._yaml.items()
            for table, place in tables.places.items()
            if (name, table) not in self._tables_named
        }
        # What a shared file declares is in use if any family uses it.
        declared: set[tuple[str, Place]] = set()
        used: set[tuple[str, Place]] = set()
        for definitions in checked:
            for name, (node, _, name_node) in definitions.scope.declared.items():
                if node.kind in ("table", "let"):
                    what = f"{'table' if node.kind == 'table' else 'formula'} {name_node.text}"
                    (used if name in definitions.used else declared).add((what, name_node.place))
        for what, place in unread | (declared - used):
            code = f"unused-{what.split()[0]}"
            findings.append(Finding("warning", code, f"Nothing uses the {what}.", place, "Use it, or remove it."))
        return findings
