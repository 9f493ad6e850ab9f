"""The routes with which a script reads a file, tries an edit, and saves it at once, without a draft."""

from typing import Any

from fastapi import APIRouter, Depends, HTTPException, Request, Response
from pydantic import BaseModel

from configurator import Catalogue, ConfiguratorError, Finding
from configurator.authoring.incremental import IncrementalChecker
from configurator.errors import errors_among
from configurator.files.roots import Files, is_text, read_root
from configurator.files.text import decode, encode_like
from configurator.web.loopback import require_local_request
from configurator.web.responses import json_response
from configurator.web.strict_routes import StrictRoute
from configurator.workbench.draft import version_of
from configurator.workbench.publishing import replace_published_file

_LONGEST_ECHO = 200

router = APIRouter(
    prefix="/editor", route_class=StrictRoute, dependencies=[Depends(require_local_request)], include_in_schema=False
)


class NewText(BaseModel):
    path: str
    text: str
    version: str = ""
    thorough: bool = True


def _text_file(files: Files, path: str) -> bytes:
    """Only a file that the root already holds can be named, so no path leads outside."""
    if path not in files or not is_text(path):
        raise HTTPException(404, f"The root holds no text file {path[:_LONGEST_ECHO]}.")
    return files[path]


def _is_partial_fix(path: str, before: list[Finding], after: list[Finding]) -> bool:
    """Allows a save that fixes one file while others stay broken, so that they can be fixed one at a time."""
    only_removes_errors = set(after) < set(before)
    leaves_file_sound = all(finding.place.file != path for finding in after)
    return only_removes_errors and leaves_file_sound


def _menu_order(name: str) -> tuple[bool, int, str]:
    """Sorts rule files before tables, and a family's main file before those in folders."""
    is_table = not name.startswith("rules/")
    depth = name.count("/")
    return is_table, depth, name


@router.get("/files")
def list_files(request: Request) -> Response:
    names = [name for name in read_root(request.app.state.live.root) if is_text(name)]
    return json_response(sorted(names, key=_menu_order))


@router.get("/file")
def read_file(request: Request, path: str) -> Response:
    data = _text_file(read_root(request.app.state.live.root), path)
    return json_response({"text": decode(data), "version": version_of(data)})


@router.post("/preview")
def preview(request: Request, new: NewText) -> Response:
    files = read_root(request.app.state.live.root)
    files[new.path] = encode_like(new.text, _text_file(files, new.path))
    findings, library = request.app.state.editor_checker.checked(files, solve=new.thorough)
    found: dict[str, Any] = {"findings": [finding.to_json() for finding in findings], "examples": None, "diff": None}
    if new.thorough and not errors_among(findings):
        edited = Catalogue(library)
        try:
            found["examples"] = edited.test().to_json()
            found["diff"] = request.app.state.live.current().diff(edited).to_json()
        except ConfiguratorError as error:
            found["problem"] = str(error)
    return json_response(found)


@router.put("/file")
def save(request: Request, new: NewText) -> Response:
    if not request.app.state.settings.edit:
        raise HTTPException(403, "Saving is off. Start the server with: configurator serve --edit")

    def checked_content(files: Files) -> bytes:
        old = _text_file(files, new.path)
        if version_of(old) != new.version:
            raise HTTPException(
                409, f"{new.path} was changed since you opened it. Copy your edit, then open the file again."
            )
        data = encode_like(new.text, old)
        checker: IncrementalChecker = request.app.state.editor_checker
        errors = errors_among(checker.checked({**files, new.path: data}).findings)
        if errors and not _is_partial_fix(new.path, errors_among(checker.checked(files).findings), errors):
            raise HTTPException(422, f"Not saved, because the rules would be broken. {errors[0]}")
        return data

    saved = replace_published_file(request.app.state.draft, new.path, checked_content)
    return json_response({"version": version_of(saved)})
