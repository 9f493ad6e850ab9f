"""The routes behind the workbench. They are for its pages, and are no part of the API."""

from fastapi import APIRouter, Depends, Request

from configurator import Catalogue
from configurator.web import api
from configurator.web.loopback import require_this_machine
from configurator.web.workbench import files, pictures, publishing, tables
from configurator.web.workbench.context import require_editing


def _answering_from_the_draft(request: Request) -> None:
    checked = request.app.state.checker.current()
    request.state.source = api.Source(lambda: Catalogue(checked.library), checked.version, problem=None)


router = APIRouter(
    prefix="/editor/draft",
    dependencies=[Depends(require_this_machine), Depends(require_editing)],
    include_in_schema=False,
)
router.include_router(files.router)
router.include_router(pictures.router)
router.include_router(tables.router)
router.include_router(publishing.router)
router.include_router(api.router, dependencies=[Depends(_answering_from_the_draft)])
