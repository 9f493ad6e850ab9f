"""The routes that list, check, read and write the draft's text files and pictures, and undo edits."""

from fastapi import APIRouter, HTTPException, Request, Response

from configurator.authoring.starting import starter_files
from configurator.files.pictures import media_type
from configurator.files.roots import PICTURES, Files, is_picture, is_text, is_workbook
from configurator.files.text import decode, encode_like
from configurator.web.responses import json_response, picture_response
from configurator.web.schemas import StrictBody
from configurator.web.uploads import Upload
from configurator.web.workbench.dependencies import Analysis, CurrentDraft, content_of
from configurator.web.workbench.serialisers import Json, answer_or_problem, findings_json, status_of
from configurator.wording import LONGEST_QUOTE
from configurator.workbench.analysis import DraftAnalysis
from configurator.workbench.draft import Changes, require_version, version_of
from configurator.workbench.grids.missing_rows import MissingRows
from configurator.workbench.grids.opening import tables_in
from configurator.workbench.rule_help.file_help import help_for

router = APIRouter()


class DraftText(StrictBody):
    path: str
    text: str
    version: str
    """This is the file's version when it was opened, or empty for a new file."""


class DiscardRequest(StrictBody):
    path: str | None = None


class NewFamily(StrictBody):
    name: str


@router.get("/files")
def overview(draft: CurrentDraft, analysis: Analysis) -> Response:
    names = sorted(analysis.files.keys() | analysis.state.edits.keys())
    files = [_file_json(analysis, name) for name in names]
    return json_response({"version": analysis.version, "files": files, "can_undo": draft.can_undo})


def _file_json(analysis: DraftAnalysis, name: str) -> Json:
    return {
        "path": name,
        "version": version_of(analysis.files.get(name)),
        "status": status_of(analysis.state.edits.get(name)),
        "is_in_conflict": name in analysis.state.conflicts,
        "is_workbook": is_workbook(name),
        "is_picture": is_picture(name),
        "family": _title_of_family(analysis, name),
        "tables": tables_in(analysis.sources, name),
    }


def _title_of_family(analysis: DraftAnalysis, name: str) -> str | None:
    heading = analysis.sources.heading(name) if name in analysis.sources.rule_files else None
    return heading.title.content if heading else None


@router.get("/findings")
def findings(analysis: Analysis, thorough: bool = True) -> Response:
    found = analysis.findings if thorough else analysis.quick_findings
    lacks = [_missing_rows_json(gap) for gap in analysis.missing_rows]
    return json_response({"version": analysis.version, "findings": findings_json(analysis, found), "lacks": lacks})


def _missing_rows_json(gap: MissingRows) -> Json:
    return {"file": gap.table.lines[0].file, "table": gap.table.name, "value": gap.value, "rows": gap.rows}


@router.get("/effect")
def effect(analysis: Analysis) -> Response:
    examples = answer_or_problem(lambda: analysis.examples.to_json())
    diff = answer_or_problem(lambda: analysis.diff.to_json())
    return json_response({"version": analysis.version, "examples": examples, "diff": diff})


@router.get("/file")
def read_text(analysis: Analysis, path: str) -> Response:
    data = content_of(analysis.files, path)
    _require_text(path)
    return json_response({"text": decode(data), "version": version_of(data)})


def _require_text(path: str) -> None:
    if not is_text(path):
        raise HTTPException(422, "A workbook or a picture is not text. Upload a new one instead.")


@router.put("/file")
def write_text(draft: CurrentDraft, new: DraftText) -> Response:
    def changes(files: Files) -> Changes:
        require_version(files, new.path, new.version)
        return {new.path: encode_like(new.text, files.get(new.path, b""))}

    _require_text(new.path)
    return json_response({"version": version_of(draft.change(changes).get(new.path))})


@router.delete("/file")
def delete(draft: CurrentDraft, path: str, version: str) -> Response:
    def changes(files: Files) -> Changes:
        content_of(files, path)
        require_version(files, path, version)
        return {path: None}

    draft.change(changes)
    return json_response({})


@router.get("/help")
def rule_help(analysis: Analysis, path: str) -> Response:
    data = content_of(analysis.files, path)
    if path not in analysis.sources.rule_files:
        raise HTTPException(422, "There is help for rule files only.")
    found = help_for(analysis.sources, path)
    return json_response(
        {
            "version": version_of(data),
            "colours": [[*span, colour] for span, colour in found.colours],
            "links": [[*span, target._asdict()] for span, target in found.links],
            "words": [word._asdict() for word in found.words],
            "keywords": found.keywords,
        }
    )


@router.post("/families")
def start_family(draft: CurrentDraft, new: NewFamily) -> Response:
    def changes(files: Files) -> Changes:
        started = starter_files(new.name, files)
        for name in started:
            require_version(files, name, "")
        return started

    draft.change(changes)
    return json_response({"file": f"rules/{new.name}.rules"})


@router.post("/discard")
def discard(draft: CurrentDraft, body: DiscardRequest) -> Response:
    draft.discard(body.path)
    return json_response({})


@router.post("/undo")
def undo(draft: CurrentDraft) -> Response:
    return json_response({"undone": draft.undo()})


@router.get("/picture")
def read_picture(request: Request, analysis: Analysis, path: str) -> Response:
    return picture_response(request, content_of(analysis.files, path))


@router.put("/picture")
def upload_picture(draft: CurrentDraft, data: Upload, name: str, path: str = "", version: str = "") -> Response:
    """The body is the file `name`. It is added, or replaces the picture at `path`."""
    target = path or f"{PICTURES}/{name}"
    if not is_picture(target) or media_type(data) is None:
        raise HTTPException(422, f"{name[:LONGEST_QUOTE]} is not a picture in PNG, JPEG, WebP, GIF or SVG.")

    def changes(files: Files) -> Changes:
        if not path and target in files:
            raise HTTPException(409, f"{target} is there already. Open it to replace it.")
        require_version(files, target, version)
        return {target: data}

    draft.change(changes)
    return json_response({"file": target})
