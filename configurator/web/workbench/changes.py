"""Turns edits into the JSON from which the Review and History pages draw changed tables and lines."""

from configurator.compiler.loading.sources import Sources
from configurator.files.edits import Edit, Edits, with_edits
from configurator.files.roots import Files
from configurator.web.workbench.serialisers import Json, hunks_json, status_of
from configurator.workbench.file_changes import describe_change
from configurator.workbench.grids.comparison import TableComparison, Track
from configurator.workbench.grids.jumps import Jump

MAX_CELLS_PER_TABLE = 20_000
MAX_JUMPS_PER_TABLE = 50


def edits_json(files: Files, edits: Edits) -> list[Json]:
    """`files` are the root's other files, whose rules name and describe the tables."""
    after = Sources(with_edits(files, edits))
    before = Sources(with_edits(files, {name: Edit(edit.after, edit.before) for name, edit in edits.items()}), after)
    described = []
    for name, edit in edits.items():
        change = describe_change(name, before, after)
        tables = list(map(_table_json, change.tables))
        about = {"path": name, "status": status_of(edit), "tables": tables, "notes": change.notes}
        described.append(about | hunks_json(change.hunks))
    return described


def _table_json(compared: TableComparison) -> Json:
    table = compared.table
    jumps = compared.jumps[:MAX_JUMPS_PER_TABLE]
    changed = [at for at, row in enumerate(compared.rows) if compared.is_changed(row)]
    sent = _rows_to_send(compared, changed, jumps)
    return {
        "name": table.name,
        "status": _status(compared),
        "across": table.description.across,
        "cell_unit": table.description.cell_unit,
        "settings": [[title, *change] for title, change in compared.changed_settings.items()],
        "headings": compared.headings,
        "columns": [_column_json(compared, column) for column in compared.columns],
        "rows": [_row_json(compared, at) for at in sent],
        "row_count": len(compared.rows),
        "changed_rows_left_out": len(set(changed).difference(sent)),
        "jumps": [_jump_json(compared, jump) for jump in jumps],
        "jump_count": len(compared.jumps),
    }


def _status(compared: TableComparison) -> str:
    if compared.old is None:
        return "new"
    return "changed" if compared.new else "deleted"


def _rows_to_send(compared: TableComparison, changed: list[int], jumps: list[Jump]) -> list[int]:
    """A long table is cut down to its first changed rows and their neighbours, and the rows with a jump."""
    everything = range(len(compared.rows))
    room = MAX_CELLS_PER_TABLE // len(compared.columns)
    if len(everything) <= room:
        return list(everything)
    near = sorted({each for at in changed or [0] for each in (at - 1, at, at + 1) if each in everything})
    jumping = {jump.row for jump in jumps}
    return sorted({*near[:room], *(at for at, row in enumerate(compared.rows) if row.now in jumping)})


def _column_json(compared: TableComparison, column: Track) -> Json:
    table, at = (compared.old, column.was) if column.now is None else (compared.new, column.now)
    assert table
    assert at is not None
    holds_numbers = table.holds_numbers(at, table.content.headings[at])
    names_the_row = at in table.key_columns or at in table.content.date_columns
    return column._asdict() | {"is_key": names_the_row, "holds_numbers": holds_numbers}


def _row_json(compared: TableComparison, at: int) -> Json:
    row = compared.rows[at]
    return row._asdict() | {"position": at, "cells": compared.cells(row)}


def _jump_json(compared: TableComparison, jump: Jump) -> Json:
    table = compared.table
    headings, rows = table.content
    keys = [f"{headings[at]} {rows[jump.row][at]}".strip() for at in table.key_columns]
    across = f"{table.description.across} " if table.is_across(jump.column) else ""
    where = ", ".join([*keys, across + headings[jump.column]])
    return {"row": jump.row, "cell": jump.column, "where": where, "message": jump.message}
