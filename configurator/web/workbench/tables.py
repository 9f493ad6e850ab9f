"""The routes for the draft's tables: as grids, and as workbooks."""

import io
from pathlib import PurePosixPath
from typing import Annotated

from fastapi import APIRouter, Response
from pydantic import StringConstraints

from configurator import ConfiguratorError
from configurator.compiler.loading.sources import Sources
from configurator.files.roots import Files, is_workbook
from configurator.files.sheets.formats import format_of
from configurator.files.sheets.opening import read_sheets
from configurator.tables.headings import name_in
from configurator.web.responses import download_headers, download_response, json_response
from configurator.web.schemas import StrictBody
from configurator.web.uploads import Upload
from configurator.web.workbench.dependencies import Analysis, CurrentDraft, content_of
from configurator.web.workbench.serialisers import Json
from configurator.workbench import new_tables
from configurator.workbench.analysis import DraftAnalysis
from configurator.workbench.draft import Changes, Draft, require_version, version_of
from configurator.workbench.grids import workbooks
from configurator.workbench.grids.content import Content
from configurator.workbench.grids.decimal_marks import DecimalMarkNeededError
from configurator.workbench.grids.editable_table import EditableTable
from configurator.workbench.grids.opening import open_table
from configurator.workbench.grids.saving import save_table

MAX_CELLS_IN_A_GRID = 20_000
Answers = Annotated[str, StringConstraints(pattern="^[.,]*$")]
"""Holds the decimal mark that the user has chosen for each column that asked, in order."""

router = APIRouter()


class NewContent(StrictBody):
    path: str
    table: str
    version: str
    headings: list[str]
    rows: list[list[str]]
    decimal_marks: Answers = ""


class NewTable(StrictBody):
    family_file: str
    name: str
    source: str
    headings: list[str]


@router.get("/table")
def read_table(analysis: Analysis, path: str, table: str) -> Response:
    return json_response(table_json(analysis.sources, path, table))


def table_json(sources: Sources, path: str, name: str) -> Json:
    table = open_table(sources, path, name)
    headings, rows = table.content
    fits_a_grid = len(rows) * len(headings) <= MAX_CELLS_IN_A_GRID
    return {
        "version": version_of(sources.files[path]),
        "source": table.description.source,
        "across": table.description.across,
        "cell_unit": table.description.cell_unit,
        "decimal_mark": table.decimal_mark,
        "is_writable": table.is_writable,
        "headings": headings,
        "columns": [_column_json(table, at, heading) for at, heading in enumerate(headings)],
        "rows": rows if fits_a_grid else None,
        "row_count": len(rows),
    }


def _column_json(table: EditableTable, at: int, heading: str) -> Json:
    return {
        "name": name_in(heading),
        "is_key": at in table.key_columns,
        "is_across": table.is_across(at),
        "holds_numbers": table.holds_numbers(at, heading),
    }


@router.put("/table")
def write_table(draft: CurrentDraft, analysis: Analysis, new: NewContent) -> Response:
    require_version(analysis.files, new.path, new.version)
    table = open_table(analysis.sources, new.path, new.table)
    return _save(draft, analysis, table, Content(new.headings, new.rows), new.decimal_marks)


def _save(draft: Draft, analysis: DraftAnalysis, table: EditableTable, content: Content, answers: str) -> Response:
    try:
        changes, renamings = save_table(analysis.sources, table, content, None, answers)
    except DecimalMarkNeededError as doubt:
        return json_response({"error": str(doubt), "readings": doubt.readings}, 422)
    files = _change(draft, analysis, changes)
    now = table_json(Sources(files, analysis.sources), table.file, table.name)
    return json_response(now | {"renamings": [renaming._asdict() for renaming in renamings]})


def _change(draft: Draft, analysis: DraftAnalysis, changes: Changes) -> Files:
    def require_unchanged(files: Files) -> Changes:
        for name in changes:
            require_version(files, name, version_of(analysis.files.get(name)))
        return changes

    return draft.change(require_unchanged)


@router.post("/tables")
def start_table(draft: CurrentDraft, analysis: Analysis, new: NewTable) -> Response:
    _change(
        draft, analysis, new_tables.create_table(analysis.sources, new.family_file, new.name, new.source, new.headings)
    )
    return json_response({"file": f"catalog/{new_tables.file_for_tables(new.family_file)}", "table": new.name})


@router.get("/workbook")
def download_workbook(analysis: Analysis, path: str, table: str = "") -> Response:
    """Exports a table as a workbook. A file that is a workbook already is sent unchanged."""
    if is_workbook(path):
        headers = download_headers(PurePosixPath(path).name)
        return Response(content_of(analysis.files, path), headers=headers, media_type="application/octet-stream")
    data = workbooks.export_table(open_table(analysis.sources, path, table))
    return download_response(data, table, "xlsx")


@router.put("/workbook")
def upload_workbook(
    draft: CurrentDraft,
    analysis: Analysis,
    data: Upload,
    name: str,
    path: str,
    version: str,
    table: str = "",
    decimal_marks: Answers = "",
) -> Response:
    """The body is the file `name`. It replaces the cells of a table, or the whole of a workbook in the root."""
    require_version(analysis.files, path, version)
    if is_workbook(path):
        _require_same_format(name, data, path, content_of(analysis.files, path))
        _change(draft, analysis, {path: data})
        return json_response({})
    opened = open_table(analysis.sources, path, table)
    return _save(draft, analysis, opened, workbooks.import_table(name, data, opened), decimal_marks)


def _require_same_format(name: str, data: bytes, path: str, old: bytes) -> None:
    read_sheets(io.BytesIO(data), name)
    if format_of(io.BytesIO(data), name) != format_of(io.BytesIO(old), path):
        raise ConfiguratorError(f"{name} is another kind of file than {path}. Save it as {PurePosixPath(path).suffix}.")
