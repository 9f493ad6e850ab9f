"""Rename refactoring: carries a column's new name into the rules, and into the tables read in place of its own."""

import re
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from configurator.compiler.loading.sources import Sources
from configurator.errors import ConfiguratorError
from configurator.files.text import Replacement, apply_replacements, decode, encode_like
from configurator.tables.headings import name_in, split_heading
from configurator.workbench.grids.content import Content, Pairing
from configurator.workbench.grids.editable_table import EditableTable
from configurator.workbench.grids.opening import open_table
from configurator.workbench.rule_help.columns import ColumnUse, column_uses, interchangeable_tables
from configurator.workbench.rule_help.scopes import TableName

_NAME_FOR_RULES = re.compile(r"[^\W\d]\w*")


class ColumnRename(NamedTuple):
    """Reports how many places in the rules, and which other tables, got the column's new name."""

    old: str
    new: str
    places: int
    other_tables: list[str]


class SaveResult(NamedTuple):
    changes: dict[str, bytes]
    renamings: list[ColumnRename]


def detect_renames(table: EditableTable, new: Content, pairing: Pairing) -> dict[str, str]:
    """Maps old column names to new ones. A column counts as renamed only if its cells are unchanged."""
    renamed = {}
    for at, was in enumerate(pairing.columns):
        if was is None or table.is_across(was):
            continue
        cells = ((pairing.old_cell(table.content, number, at), row[at]) for number, row in enumerate(new.rows))
        if all(before in (None, cell) for before, cell in cells):
            renamed[name_in(table.content.headings[was])] = name_in(new.headings[at])
    names_now = set(map(name_in, new.headings))
    return {old: name for old, name in renamed.items() if old and old not in names_now}


def propagate_rename(sources: Sources, table: EditableTable, old: str, new: str) -> SaveResult:
    uses = [use for use in column_uses(sources) if use.column == old]
    own = TableName(table.file, table.name)
    tables = interchangeable_tables(uses, own)
    places = {use.span: use for use in uses if use.tables & tables}
    if places and not _NAME_FOR_RULES.fullmatch(new):
        raise ConfiguratorError(f"The rules use the column {old}, so its name must begin with a letter.")
    changes: dict[str, bytes] = {}
    others = sorted(tables - {own})
    for other in others:
        opened = open_table(Sources({**sources.files, **changes}, sources), *other)
        changes[other.file] = _rename_heading(opened, old, new)
    changes |= _rename_uses(sources.files, list(places.values()), new)
    return SaveResult(changes, [ColumnRename(old, new, len(places), [other.name for other in others])])


def _rename_heading(table: EditableTable, old: str, new: str) -> bytes:
    headings, rows = table.content
    if new in map(name_in, headings):
        raise ConfiguratorError(f"The table {table.name} is read in place of this one, and has a column {new} already.")
    renamed = [new + _heading_suffix(heading) if name_in(heading) == old else heading for heading in headings]
    return table.render(Content(renamed, rows), Pairing(range(len(headings)), range(len(rows))), {old: new})


def _heading_suffix(heading: str) -> str:
    return " ".join(heading.split()).removeprefix(split_heading(heading).name)


def _rename_uses(files: Mapping[str, bytes], uses: list[ColumnUse], new: str) -> dict[str, bytes]:
    by_file = defaultdict(list)
    for use in uses:
        by_file[use.span.file.name].append(Replacement(use.span.start, use.span.end, new))
    return {
        name: encode_like(apply_replacements(decode(files[name]), each), files[name]) for name, each in by_file.items()
    }
