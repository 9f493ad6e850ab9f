"""The routes for the draft's tables: as grids, and as workbooks."""

import io
from pathlib import PurePosixPath
from typing import Literal

from fastapi import APIRouter, Response

from configurator import ConfiguratorError
from configurator.compiler.loading.sources import Sources
from configurator.files.roots import Files, is_workbook
from configurator.files.sheets.formats import format_of
from configurator.files.sheets.opening import read_sheets
from configurator.tables.headings import name_in
from configurator.web.replies import as_download, download, reply
from configurator.web.uploads import Upload
from configurator.web.workbench.context import Body, Current, TheDraft, content_of
from configurator.web.workbench.reports import Json
from configurator.workbench import new_tables
from configurator.workbench.checking import Checked
from configurator.workbench.draft import Changes, Draft, require_version, version_of
from configurator.workbench.grids import workbooks
from configurator.workbench.grids.content import Content
from configurator.workbench.grids.numbers import DecimalMarkNeededError
from configurator.workbench.grids.open_table import OpenTable
from configurator.workbench.grids.opening import open_table
from configurator.workbench.grids.saving import saved

MAX_CELLS_IN_A_GRID = 20_000
Mark = Literal[".", ","] | None

router = APIRouter()


class NewContent(Body):
    path: str
    table: str
    version: str
    headings: list[str]
    rows: list[list[str]]
    decimal_mark: Mark = None


class NewTable(Body):
    family_file: str
    name: str
    source: str
    headings: list[str]


@router.get("/table")
def read_table(checked: Current, path: str, table: str) -> Response:
    return reply(_table_json(checked.sources, path, table))


def _table_json(sources: Sources, path: str, name: str) -> Json:
    table = open_table(sources, path, name)
    headings, rows = table.content
    fits_a_grid = len(rows) * len(headings) <= MAX_CELLS_IN_A_GRID
    return {
        "version": version_of(sources.files[path]),
        "source": table.description.source,
        "across": table.description.across,
        "cell_unit": table.description.cell_unit,
        "is_writable": table.is_writable,
        "headings": headings,
        "columns": [_column_json(table, at, heading) for at, heading in enumerate(headings)],
        "rows": rows if fits_a_grid else None,
        "row_count": len(rows),
    }


def _column_json(table: OpenTable, at: int, heading: str) -> Json:
    return {
        "name": name_in(heading),
        "is_key": at in table.key_columns,
        "is_across": table.is_across(at),
        "holds_numbers": table.holds_numbers(at, heading),
    }


@router.put("/table")
def write_table(draft: TheDraft, checked: Current, new: NewContent) -> Response:
    require_version(checked.files, new.path, new.version)
    table = open_table(checked.sources, new.path, new.table)
    return _save(draft, checked, table, Content(new.headings, new.rows), new.decimal_mark)


def _save(draft: Draft, checked: Checked, table: OpenTable, content: Content, mark: Mark) -> Response:
    try:
        changes, renamings = saved(checked.sources, table, content, mark)
    except DecimalMarkNeededError as doubt:
        return reply({"error": str(doubt), "readings": doubt.readings}, 422)
    files = _change(draft, checked, changes)
    now = _table_json(Sources(files, checked.sources), table.file, table.name)
    return reply(now | {"renamings": [renaming._asdict() for renaming in renamings]})


def _change(draft: Draft, checked: Checked, changes: Changes) -> Files:
    def unless_changed_meanwhile(files: Files) -> Changes:
        for name in changes:
            require_version(files, name, version_of(checked.files.get(name)))
        return changes

    return draft.change(unless_changed_meanwhile)


@router.post("/tables")
def start_table(draft: TheDraft, checked: Current, new: NewTable) -> Response:
    _change(draft, checked, new_tables.new_table(checked.sources, new.family_file, new.name, new.source, new.headings))
    return reply({"file": f"catalog/{new_tables.file_for_tables(new.family_file)}", "table": new.name})


@router.get("/workbook")
def download_workbook(checked: Current, path: str, table: str = "") -> Response:
    """A workbook in the root comes as it is."""
    if is_workbook(path):
        headers = as_download(PurePosixPath(path).name)
        return Response(content_of(checked.files, path), headers=headers, media_type="application/octet-stream")
    data = workbooks.as_workbook(open_table(checked.sources, path, table))
    return download(data, table, "xlsx")


@router.put("/workbook")
def upload(
    draft: TheDraft,
    checked: Current,
    data: Upload,
    name: str,
    path: str,
    version: str,
    table: str = "",
    decimal_mark: Mark = None,
) -> Response:
    """The body is the file `name`. It replaces the cells of a table, or the whole of a workbook in the root."""
    require_version(checked.files, path, version)
    if is_workbook(path):
        _require_same_format(name, data, path, content_of(checked.files, path))
        _change(draft, checked, {path: data})
        return reply({})
    opened = open_table(checked.sources, path, table)
    return _save(draft, checked, opened, workbooks.content_of(name, data, opened), decimal_mark)


def _require_same_format(name: str, data: bytes, path: str, old: bytes) -> None:
    read_sheets(io.BytesIO(data), name)
    if format_of(io.BytesIO(data), name) != format_of(io.BytesIO(old), path):
        raise ConfiguratorError(f"{name} is another kind of file than {path}. Save it as {PurePosixPath(path).suffix}.")
