"""The routes that make families from an article list."""

import io
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from fastapi import APIRouter, Query, Response

from configurator.files.sheets.opening import read_sheets
from configurator.learning.hints import LearnHints
from configurator.web.responses import json_response
from configurator.web.schemas import StrictBody
from configurator.web.uploads import Upload, require_row_limit
from configurator.web.workbench.dependencies import CurrentDraft
from configurator.web.workbench.serialisers import Json
from configurator.workbench import article_list
from configurator.workbench.article_list import StoredList
from configurator.workbench.draft import version_of

_LONGEST_FILE_NAME = 255

router = APIRouter(prefix="/list")


class LearnRequest(StrictBody):
    version: str
    name: str
    hints: LearnHints
    despite_edits: bool = False

    def applied_to_list(self, root: Path) -> StoredList:
        return article_list.load_version(root, self.version)._replace(name=self.name, hints=self.hints)


@router.get("")
def read_list(draft: CurrentDraft) -> Response:
    listed = article_list.load(draft.root)
    return json_response(listed and _list_json(listed))


def _list_json(listed: StoredList) -> Json:
    return {
        "version": version_of(listed.data),
        "file_name": listed.file_name,
        "sheets": listed.sheets,
        "name": listed.name,
        "hints": asdict(listed.hints),
    }


@router.put("")
def upload_list(
    draft: CurrentDraft,
    data: Upload,
    name: Annotated[str, Query(max_length=_LONGEST_FILE_NAME)],
    is_correction: bool = False,
) -> Response:
    """The body is the file `name`. One that cannot be read does not replace the stored list."""
    sheets = read_sheets(io.BytesIO(data), name)
    for sheet in sheets:
        require_row_limit(sheet, name, "learn")
    sheet_names = [sheet.name for sheet in sheets]
    return json_response(_list_json(article_list.start(draft, name, sheet_names, data, is_correction)))


@router.delete("")
def close_list(draft: CurrentDraft) -> Response:
    article_list.delete(draft)
    return json_response({})


@router.post("/learn")
def learn(draft: CurrentDraft, body: LearnRequest) -> Response:
    learnt, _ = article_list.learn(draft, body.applied_to_list(draft.root))
    return json_response(learnt.to_json())


@router.post("/take")
def take(draft: CurrentDraft, body: LearnRequest) -> Response:
    try:
        learnt = article_list.take(draft, body.applied_to_list(draft.root), body.despite_edits)
    except article_list.EditedSinceError as error:
        return json_response({"error": str(error), "ask_again": True}, 422)
    return json_response({"families": [family.id for family in learnt.families]})
