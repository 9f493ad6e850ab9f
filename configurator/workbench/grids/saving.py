"""Turns a grid's new content into changed files."""

from configurator.compiler.loading.sources import Sources
from configurator.errors import ConfiguratorError
from configurator.tables.headings import name_in
from configurator.workbench.grids.cleaning import cleaned, tidied
from configurator.workbench.grids.content import Content, pair
from configurator.workbench.grids.open_table import OpenTable
from configurator.workbench.grids.renaming import Saved, renamed_columns, renamed_elsewhere


def saved(sources: Sources, table: OpenTable, new: Content, typed_mark: str | None) -> Saved:
    new = tidied(new)
    pairing = pair(table.content, new, table.key_columns)
    new = cleaned(table, new, pairing, typed_mark)
    _require_good_headings(table, new)
    renamed = renamed_columns(table, new, pairing)
    changes = {table.file: table.written(new, pairing, renamed)}
    renamings = []
    for old, name in renamed.items():
        done = renamed_elsewhere(Sources({**sources.files, **changes}, sources), table, old, name)
        changes |= done.changes
        renamings += done.renamings
    return Saved(changes, renamings)


def _require_good_headings(table: OpenTable, new: Content) -> None:
    names = [name_in(heading) for at, heading in enumerate(new.headings) if not table.is_across(at)]
    for at, heading in enumerate(new.headings):
        if heading in table.content.headings and new.headings.count(heading) <= table.content.headings.count(heading):
            continue
        if not (heading if table.is_across(at) else name_in(heading)):
            raise ConfiguratorError(f"Column {at + 1} needs a heading.")
        if not table.is_across(at) and names.count(name_in(heading)) > 1:
            raise ConfiguratorError(f"There is a column {name_in(heading)} already.")
