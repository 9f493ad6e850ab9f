"""Finds the files, tables and formulas of a root that no family uses."""

from collections.abc import Iterator, Sequence

from configurator.compiler.definitions import Definitions
from configurator.compiler.sources import Sources
from configurator.errors import Finding, Place
from configurator.syntax import statements as syntax

_HINT = "Use it, or remove it."


def unused_things(sources: Sources, families: Sequence[Definitions]) -> Iterator[Finding]:
    used_files = {name for definitions in families for name in definitions.files}
    yield from map(_unused_file, sources.files.keys() - used_files)
    for name, place in sources.tables_never_named():
        yield _unused_table(name, place)
    yield from _unused_declarations(families)


def is_directly_in_rules(file: str) -> bool:
    """Only there can a file hold a family."""
    return file.startswith("rules/") and file.count("/") == 1


def _unused_file(name: str) -> Finding:
    if is_directly_in_rules(name):
        hint = 'Add a line such as family doors "Doors", or use the file from a family.'
        return Finding("error", "no-family", "This file is part of no family.", Place(name), hint)
    hint = "Name it in a family's file, directly in the rules folder, or remove it."
    return Finding("warning", "unused-file", "Nothing uses this file.", Place(name), hint)


def _unused_table(name: str, place: Place) -> Finding:
    return Finding("warning", "unused-table", f"Nothing uses the table {name}.", place, _HINT)


def _unused_declarations(families: Sequence[Definitions]) -> Iterator[Finding]:
    """What a shared file or a block declares is in use if any family or side uses it."""
    used = {definitions.declared[name].name for definitions in families for name in definitions.used}
    for definitions in families:
        for statement, _, name, _ in definitions.declared.values():
            if name in used:
                continue
            if isinstance(statement, syntax.Table):
                yield _unused_table(name.text, name.place)
            if isinstance(statement, syntax.Let):
                yield Finding("warning", "unused-formula", f"Nothing uses the formula {name.text}.", name.place, _HINT)
