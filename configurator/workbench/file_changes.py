"""Describes the edit of a file for a reader: its tables as grids, and all that they do not show as lines of text."""

from typing import NamedTuple

from configurator.compiler.loading.sources import Sources
from configurator.errors import ConfiguratorError
from configurator.files.edits import Edit
from configurator.files.roots import is_text, is_workbook, is_yaml
from configurator.workbench.encodings import encoding_note
from configurator.workbench.grids.comparison import TableComparison
from configurator.workbench.grids.editable_table import EditableTable
from configurator.workbench.grids.opening import open_table, tables_in
from configurator.workbench.three_way_merge import Hunk, diff_lines, hunks_between, lines_of

_ONLY_LAYOUT = "Only the layout changes, such as spaces, quotes, line ends or the order of the tables."
_WORKBOOK = "Formulas, formats, titles and sheets that no table reads may have changed too. They are not compared."


class FileChange(NamedTuple):
    tables: list[TableComparison]
    hunks: list[Hunk]
    notes: list[str]


def describe_change(name: str, before: Sources, after: Sources) -> FileChange:
    edit = Edit(before.files.get(name), after.files.get(name))
    compared, notes = _compare_tables(name, before, after)
    changed = [each for each in compared if each.has_changes]
    hunks = _hunks_beside(compared, edit) if is_text(name) else []
    if note := encoding_note(name, edit):
        notes.append(note)
    if is_workbook(name) and None not in edit:
        notes.append(_WORKBOOK)
    if is_text(name) and None not in edit and not (changed or hunks or notes):
        notes.append(_ONLY_LAYOUT)
    return FileChange(changed, hunks, notes)


def _compare_tables(file: str, before: Sources, after: Sources) -> tuple[list[TableComparison], list[str]]:
    """Returns the comparisons, and a note on each table that is left to the text since it cannot be read."""
    old_names, new_names = tables_in(before, file), tables_in(after, file)
    if (file in before.files and not old_names) or (file in after.files and not new_names):
        # The tables of a file with a syntax error would seem to be deleted.
        return [], []
    pairs = [(name, name) for name in dict.fromkeys([*new_names, *old_names])]
    if not is_yaml(file) and len(old_names) == len(new_names) == 1:
        # The rules may have given the file's one table another name.
        pairs = [(old_names[0], new_names[0])]
    compared, notes = [], []
    for old_name, new_name in pairs:
        try:
            old = open_table(before, file, old_name) if old_name in old_names else None
            new = open_table(after, file, new_name) if new_name in new_names else None
        except ConfiguratorError as error:
            notes.append(f"The table {new_name} cannot be shown as a grid. {error}")
        else:
            compared.append(TableComparison(old, new))
    return compared, notes


def _hunks_beside(compared: list[TableComparison], edit: Edit) -> list[Hunk]:
    if not compared:
        return diff_lines(edit.before, edit.after)
    old = _lines_beside([each.old for each in compared], lines_of(edit.before))
    return hunks_between(old, _lines_beside([each.new for each in compared], lines_of(edit.after)))


def _lines_beside(tables: list[EditableTable | None], lines: list[str]) -> list[str]:
    rests = {number: rest for table in tables if table for number, rest in table.beside_the_grid().items()}
    return list(filter(str.strip, (rests.get(number, line) for number, line in enumerate(lines))))
