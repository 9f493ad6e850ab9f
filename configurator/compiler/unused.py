"""Finds the files, tables and formulas of a root that no family uses."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from configurator.compiler.definitions import Definitions
from configurator.compiler.loading.sources import Sources
from configurator.errors import Finding, Place
from configurator.files.roots import MAKER_FILE, is_picture
from configurator.syntax import statements as syntax

_HINT = "Use it, or remove it."


class Usage(NamedTuple):
    files: set[str]
    tables: set[tuple[str, str]]
    """Each is a pair of a file and a table's name."""
    used: set[Place]
    unused: list[Finding]
    """These findings are dropped if another family or side uses the table or formula."""


def usage_of(definitions: Definitions) -> Usage:
    usage = Usage(definitions.files, set(), set(), [])
    for key, (statement, _, name, _) in definitions.declared.items():
        if isinstance(statement, syntax.Table):
            usage.tables.add((definitions.file_of(statement), name.text))
            finding = _unused_table(name.text, name.place)
        elif isinstance(statement, syntax.Let):
            finding = Finding("warning", "unused-formula", f"Nothing uses the formula {name.text}.", name.place, _HINT)
        else:
            continue
        if key in definitions.used:
            usage.used.add(name.place)
        else:
            usage.unused.append(finding)
    return usage


def unused_findings(sources: Sources, families: Sequence[Usage]) -> Iterator[Finding]:
    used_files = {name for usage in families for name in usage.files}
    yield from map(unused_file, sources.files.keys() - used_files)
    named = {table for usage in families for table in usage.tables}
    for file in {file for file, _ in named}:
        tables = sources.yaml_tables(file).items()
        yield from (_unused_table(name, place) for name, place in tables if (file, name) not in named)
    used = {place for usage in families for place in usage.used}
    yield from (finding for usage in families for finding in usage.unused if finding.place not in used)


def is_directly_in_rules(file: str) -> bool:
    """Only a file directly in the rules folder can hold a family."""
    return file.startswith("rules/") and file.count("/") == 1


def unused_file(name: str) -> Finding:
    if is_directly_in_rules(name):
        hint = 'Add a line such as family doors "Doors", or use the file from a family.'
        return Finding("error", "no-family", "This file is part of no family.", Place(name), hint)
    if name.rpartition("/")[2].lower().startswith("maker.y"):
        hint = f"For your name and logo, call it {MAKER_FILE} and put it beside the folders rules and catalog."
        return Finding("warning", "unused-file", "Nothing uses this file.", Place(name), hint)
    if is_picture(name):
        hint = "Name it in a describe line or as the logo, or remove it."
        return Finding("warning", "unused-file", "Nothing shows this picture.", Place(name), hint)
    hint = "Name it in a family's file, directly in the rules folder, or remove it."
    return Finding("warning", "unused-file", "Nothing uses this file.", Place(name), hint)


def _unused_table(name: str, place: Place) -> Finding:
    return Finding("warning", "unused-table", f"Nothing uses the table {name}.", place, _HINT)
