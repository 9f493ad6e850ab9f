"""The one HTML page that all addresses get, and its scripts and style sheets."""

from functools import cache
from html import escape
from pathlib import Path
from string import Template

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import HTMLResponse

from configurator.web.replies import POLICY, content_policy, file_reply
from configurator.web.settings import Settings

STATIC = Path(__file__).parent / "static"
# Windows takes media types from its registry, where scripts are often plain text.
_MEDIA = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_FOR_CUSTOMERS = ("/", "/configure/{family}", "/check", "/size")
_OF_THE_WORKBENCH = ("/edit", "/review", "/history", *(f"/draft{page}" for page in _FOR_CUSTOMERS))

router = APIRouter(include_in_schema=False)


def _page(settings: Settings) -> HTMLResponse:
    base = escape(settings.base_path)
    edit_link = f'<a href="{base}/edit" id="edit-link">Edit</a>' if settings.edit else ""
    template = Template((STATIC / "index.html").read_text("utf-8"))
    return HTMLResponse(template.substitute(base=base, hosts=escape(" ".join(settings.origins)), edit_link=edit_link))


def _customer_page(request: Request) -> Response:
    settings = request.app.state.settings
    page = _page(settings)
    page.headers[POLICY] = content_policy(framed_by=settings.origins)
    return page


def _workbench_page(request: Request) -> Response:
    return _page(request.app.state.settings)


for _address in _FOR_CUSTOMERS:
    router.add_api_route(_address, _customer_page)
for _address in _OF_THE_WORKBENCH:
    router.add_api_route(_address, _workbench_page)


@cache
def _static_names() -> frozenset[str]:
    """A request must match one of these exactly, so no spelling of a path can lead out of the folder."""
    return frozenset(path.relative_to(STATIC).as_posix() for path in STATIC.rglob("*") if path.suffix in _MEDIA)


@router.get("/static/{name:path}")
def _static(request: Request, name: str) -> Response:
    if name not in _static_names():
        raise HTTPException(404, "There is no such file.")
    path = STATIC / name
    return file_reply(request, path.read_bytes(), _MEDIA[path.suffix])
