"""The routes that merge a window's unsaved work with what another has saved meanwhile. They write nothing."""

from collections.abc import Sequence

from fastapi import APIRouter, HTTPException, Response

from configurator.files.roots import is_text
from configurator.files.text import decode
from configurator.web.responses import json_response
from configurator.web.schemas import StrictBody
from configurator.web.workbench.dependencies import Analysis
from configurator.web.workbench.serialisers import Json
from configurator.web.workbench.tables import table_json
from configurator.workbench.draft import version_of
from configurator.workbench.grids.content import Content
from configurator.workbench.grids.merging import merge_grids
from configurator.workbench.grids.opening import open_table
from configurator.workbench.grids.saving import normalise_shape
from configurator.workbench.three_way_merge import Clash, Referee, Side, merge_text

router = APIRouter()


class TextsToMerge(StrictBody):
    path: str
    base: str
    """The base is what the window last read or saved."""
    mine: str
    choices: Sequence[Side] = ()


class GridCells(StrictBody):
    headings: list[str]
    rows: list[list[str]]


class GridsToMerge(StrictBody):
    path: str
    table: str
    base: GridCells
    mine: GridCells
    key_columns: list[int]
    choices: Sequence[Side] = ()


@router.post("/merge-text")
def merged_text(analysis: Analysis, body: TextsToMerge) -> Response:
    if not is_text(body.path):
        raise HTTPException(422, "A workbook or a picture is not text.")
    referee = Referee(body.choices)
    data = analysis.files.get(body.path)
    if data is None:
        side = referee.settle(Clash("The whole file", None, body.mine, None))
        return _answer(
            referee, {"text": body.mine if side != "theirs" else None, "theirs": {"text": "", "version": ""}}
        )
    theirs = decode(data)
    text = merge_text(body.base, body.mine, theirs, referee)
    return _answer(referee, {"text": text, "theirs": {"text": theirs, "version": version_of(data)}})


@router.post("/merge-table")
def merged_table(analysis: Analysis, body: GridsToMerge) -> Response:
    theirs = open_table(analysis.sources, body.path, body.table).content
    base, mine = (normalise_shape(Content(each.headings, each.rows)) for each in (body.base, body.mine))
    keys = [at for at in body.key_columns if at in range(len(base.headings))]
    referee = Referee(body.choices)
    merged = merge_grids(base, mine, theirs, keys, referee)
    positions = {"my_rows": merged.my_rows, "my_columns": merged.my_columns}
    stored = table_json(analysis.sources, body.path, body.table)
    if stored["rows"] is None:
        raise HTTPException(422, "The table has become too large for a grid. Copy your cells, and change it in Excel.")
    return _answer(referee, merged.content._asdict() | positions | {"theirs": stored})


def _answer(referee: Referee, merged: Json) -> Response:
    return json_response(merged | {"clashes": [clash._asdict() for clash in referee.clashes]})
