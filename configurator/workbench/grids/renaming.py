"""Follows a renamed column into the rules, and into the tables that are read in place of its own."""

import re
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from configurator.compiler.loading.sources import Sources
from configurator.errors import ConfiguratorError
from configurator.files.text import Replacement, apply_replacements, decode, encode_like
from configurator.tables.headings import name_in, split_heading
from configurator.workbench.grids.content import Content, Pairing
from configurator.workbench.grids.open_table import OpenTable
from configurator.workbench.grids.opening import open_table
from configurator.workbench.rule_help.columns import ColumnUse, column_uses, tables_read_alike
from configurator.workbench.rule_help.scopes import TableName

_NAME_FOR_RULES = re.compile(r"[^\W\d]\w*")


class Renaming(NamedTuple):
    old: str
    new: str
    places: int
    """In the rule files."""
    other_tables: list[str]
    """Those that a formula reads in place of this one, and whose column was therefore renamed too."""


class Saved(NamedTuple):
    changes: dict[str, bytes]
    renamings: list[Renaming]


def renamed_columns(table: OpenTable, new: Content, pairing: Pairing) -> dict[str, str]:
    """The same cells under another name. With other cells too, it is another column."""
    renamed = {}
    for at, was in enumerate(pairing.columns):
        if was is None or table.is_across(was):
            continue
        cells = ((pairing.old_cell(table.content, number, at), row[at]) for number, row in enumerate(new.rows))
        if all(before in (None, cell) for before, cell in cells):
            renamed[name_in(table.content.headings[was])] = name_in(new.headings[at])
    names_now = set(map(name_in, new.headings))
    return {old: name for old, name in renamed.items() if old and old not in names_now}


def renamed_elsewhere(sources: Sources, table: OpenTable, old: str, new: str) -> Saved:
    uses = [use for use in column_uses(sources) if use.column == old]
    own = TableName(table.file, table.name)
    tables = tables_read_alike(uses, own)
    places = {use.span: use for use in uses if use.tables & tables}
    if places and not _NAME_FOR_RULES.fullmatch(new):
        raise ConfiguratorError(f"The rules use the column {old}, so its name must begin with a letter.")
    changes: dict[str, bytes] = {}
    others = sorted(tables - {own})
    for other in others:
        opened = open_table(Sources({**sources.files, **changes}, sources), *other)
        changes[other.file] = _with_heading_renamed(opened, old, new)
    changes |= _with_uses_renamed(sources.files, list(places.values()), new)
    return Saved(changes, [Renaming(old, new, len(places), [other.name for other in others])])


def _with_heading_renamed(table: OpenTable, old: str, new: str) -> bytes:
    headings, rows = table.content
    if new in map(name_in, headings):
        raise ConfiguratorError(f"The table {table.name} is read in place of this one, and has a column {new} already.")
    renamed = [new + _after_the_name(heading) if name_in(heading) == old else heading for heading in headings]
    return table.written(Content(renamed, rows), Pairing(range(len(headings)), range(len(rows))), {old: new})


def _after_the_name(heading: str) -> str:
    return " ".join(heading.split()).removeprefix(split_heading(heading).name)


def _with_uses_renamed(files: Mapping[str, bytes], uses: list[ColumnUse], new: str) -> dict[str, bytes]:
    by_file = defaultdict(list)
    for use in uses:
        by_file[use.span.file.name].append(Replacement(use.span.start, use.span.end, new))
    return {
        name: encode_like(apply_replacements(decode(files[name]), each), files[name]) for name, each in by_file.items()
    }
