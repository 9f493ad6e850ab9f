"""The routes for the draft's files: which there are, their text, their mistakes, and the way back."""

from fastapi import APIRouter, HTTPException, Response

from configurator.authoring.starting import starter_files
from configurator.files.roots import Files, is_picture, is_text, is_workbook
from configurator.files.text import decode, encode_like
from configurator.web.replies import reply
from configurator.web.workbench.context import Body, Current, TheDraft, content_of
from configurator.web.workbench.reports import Json, answer_or_problem, findings_json, status_of
from configurator.workbench.checking import Checked
from configurator.workbench.draft import Changes, require_version, version_of
from configurator.workbench.grids.lacking_rows import Lack
from configurator.workbench.grids.opening import tables_in
from configurator.workbench.rule_help.file_help import help_for

router = APIRouter()


class DraftText(Body):
    path: str
    text: str
    version: str
    """Of the file as it was opened. Empty for a new one."""


class Discarding(Body):
    path: str | None = None


class NewFamily(Body):
    name: str


@router.get("/files")
def overview(draft: TheDraft, checked: Current) -> Response:
    names = sorted(checked.files.keys() | checked.state.edits.keys())
    files = [_file_json(checked, name) for name in names]
    return reply({"version": checked.version, "files": files, "can_undo": draft.can_undo})


def _file_json(checked: Checked, name: str) -> Json:
    return {
        "path": name,
        "version": version_of(checked.files.get(name)),
        "status": status_of(checked.state.edits.get(name)),
        "is_in_conflict": name in checked.state.conflicts,
        "is_workbook": is_workbook(name),
        "is_picture": is_picture(name),
        "family": _title_of_family(checked, name),
        "tables": tables_in(checked.sources, name),
    }


def _title_of_family(checked: Checked, name: str) -> str | None:
    heading = checked.sources.heading(name) if name in checked.sources.rule_files else None
    return heading.title.content if heading else None


@router.get("/findings")
def findings(checked: Current, thorough: bool = True) -> Response:
    found = checked.findings if thorough else checked.findings_by_reading
    lacks = [_lack_json(lack) for lack in checked.lacks]
    return reply({"version": checked.version, "findings": findings_json(checked, found), "lacks": lacks})


def _lack_json(lack: Lack) -> Json:
    return {"file": lack.table.lines[0].file, "table": lack.table.name, "value": lack.value, "rows": lack.rows}


@router.get("/effect")
def effect(checked: Current) -> Response:
    examples = answer_or_problem(lambda: checked.examples.to_json())
    diff = answer_or_problem(lambda: checked.diff.to_json())
    return reply({"version": checked.version, "examples": examples, "diff": diff})


@router.get("/file")
def read_text(checked: Current, path: str) -> Response:
    data = content_of(checked.files, path)
    _require_text(path)
    return reply({"text": decode(data), "version": version_of(data)})


def _require_text(path: str) -> None:
    if not is_text(path):
        raise HTTPException(422, "A workbook or a picture is not text. Upload a new one instead.")


@router.put("/file")
def write_text(draft: TheDraft, new: DraftText) -> Response:
    def changes(files: Files) -> Changes:
        require_version(files, new.path, new.version)
        return {new.path: _encoded(new.text, files.get(new.path, b""), published)}

    _require_text(new.path)
    published = draft.state().published.get(new.path)
    return reply({"version": version_of(draft.change(changes).get(new.path))})


def _encoded(text: str, old: bytes, published: bytes | None) -> bytes:
    """Text that is typed back to what it was is no change, whatever the file's encoding."""
    return published if published is not None and decode(published) == text else encode_like(text, old)


@router.delete("/file")
def delete(draft: TheDraft, path: str, version: str) -> Response:
    def changes(files: Files) -> Changes:
        content_of(files, path)
        require_version(files, path, version)
        return {path: None}

    draft.change(changes)
    return reply({})


@router.get("/help")
def rule_help(checked: Current, path: str) -> Response:
    data = content_of(checked.files, path)
    if path not in checked.sources.rule_files:
        raise HTTPException(422, "There is help for rule files only.")
    found = help_for(checked.sources, path)
    return reply(
        {
            "version": version_of(data),
            "colours": [[*stretch, colour] for stretch, colour in found.colours],
            "links": [[*stretch, target._asdict()] for stretch, target in found.links],
            "words": [word._asdict() for word in found.words],
            "keywords": found.keywords,
        }
    )


@router.post("/families")
def start_family(draft: TheDraft, new: NewFamily) -> Response:
    def changes(files: Files) -> Changes:
        started = starter_files(new.name, files)
        for name in started:
            require_version(files, name, "")
        return started

    draft.change(changes)
    return reply({"file": f"rules/{new.name}.rules"})


@router.post("/discard")
def discard(draft: TheDraft, discarding: Discarding) -> Response:
    draft.discard(discarding.path)
    return reply({})


@router.post("/undo")
def undo(draft: TheDraft) -> Response:
    return reply({"undone": draft.undo()})
