"""Turns a grid's new content into changed files."""

from configurator.compiler.loading.sources import Sources
from configurator.errors import ConfiguratorError
from configurator.tables.headings import name_in
from configurator.workbench.grids.cleaning import _normalise_cells, _normalise_shape
from configurator.workbench.grids.content import Content, pair_grids
from configurator.workbench.grids.editable_table import EditableTable
from configurator.workbench.grids.renaming import SaveResult, detect_renames, propagate_rename


def save_table(sources: Sources, table: EditableTable, new: Content, typed_mark: str | None) -> SaveResult:
    new = _normalise_shape(new)
    pairing = pair_grids(table.content, new, table.key_columns)
    new = _normalise_cells(table, new, pairing, typed_mark)
    _require_good_headings(table, new)
    renamed = detect_renames(table, new, pairing)
    changes = {table.file: table.render(new, pairing, renamed)}
    renamings = []
    for old, name in renamed.items():
        done = propagate_rename(Sources({**sources.files, **changes}, sources), table, old, name)
        changes |= done.changes
        renamings += done.renamings
    return SaveResult(changes, renamings)


def _require_good_headings(table: EditableTable, new: Content) -> None:
    names = [name_in(heading) for at, heading in enumerate(new.headings) if not table.is_across(at)]
    for at, heading in enumerate(new.headings):
        if heading in table.content.headings and new.headings.count(heading) <= table.content.headings.count(heading):
            continue
        if not (heading if table.is_across(at) else name_in(heading)):
            raise ConfiguratorError(f"Column {at + 1} needs a heading.")
        if not table.is_across(at) and names.count(name_in(heading)) > 1:
            raise ConfiguratorError(f"There is a column {name_in(heading)} already.")
