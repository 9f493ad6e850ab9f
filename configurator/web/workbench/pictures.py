"""The routes for the draft's pictures."""

from fastapi import APIRouter, HTTPException, Request, Response

from configurator.files.pictures import media_type
from configurator.files.roots import PICTURES, Files, is_picture
from configurator.web.responses import json_response, picture_response
from configurator.web.uploads import Upload
from configurator.web.workbench.dependencies import Analysis, CurrentDraft, content_of
from configurator.wording import LONGEST_QUOTE
from configurator.workbench.draft import Changes, require_version

router = APIRouter()


@router.get("/picture")
def show(request: Request, analysis: Analysis, path: str) -> Response:
    return picture_response(request, content_of(analysis.files, path))


@router.put("/picture")
def upload(draft: CurrentDraft, data: Upload, name: str, path: str = "", version: str = "") -> Response:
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
