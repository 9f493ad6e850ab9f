"""The routes behind the workbench. They are for its pages, and are no part of the API."""

from fastapi import APIRouter, Depends, HTTPException, Request

from configurator import Catalogue
from configurator.web import api
from configurator.web.loopback import require_local_request
from configurator.web.workbench import files, forms, learning, merging, publishing, tables


def _require_editing(request: Request) -> None:
    if not request.app.state.settings.edit:
        raise HTTPException(403, "Editing is off. Start the server with: configurator serve --edit")


def _answer_from_draft(request: Request) -> None:
    analysis = request.app.state.analyser.current()
    request.state.source = api.CatalogueSource(lambda: Catalogue(analysis.library), analysis.version, problem=None)


router = APIRouter(
    prefix="/editor/draft",
    dependencies=[Depends(require_local_request), Depends(_require_editing)],
    include_in_schema=False,
)
router.include_router(files.router)
router.include_router(forms.router)
router.include_router(learning.router)
router.include_router(tables.router)
router.include_router(merging.router)
router.include_router(publishing.router)
router.include_router(api.router, dependencies=[Depends(_answer_from_draft)])
