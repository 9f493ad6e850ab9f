"""Serves the single HTML page that every address gets, and its scripts and style sheets."""

from functools import cache
from html import escape
from pathlib import Path
from string import Template

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import HTMLResponse

from configurator.web.responses import CSP_HEADER, content_security_policy, etag_response

STATIC = Path(__file__).parent / "static"
# Windows takes media types from its registry, where scripts are often plain text.
_MEDIA = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_CUSTOMER_PAGES = ("/", "/configure/{family}", "/check", "/size")
_WORKBENCH_PAGES = ("/learn", "/edit", "/review", "/history", *(f"/draft{page}" for page in _CUSTOMER_PAGES))

router = APIRouter(include_in_schema=False)


def _page(request: Request) -> Response:
    settings = request.app.state.settings
    base = escape(settings.base_path)
    edit_link = f'<a href="{base}/edit" id="edit-link">Edit</a>' if settings.edit else ""
    template = Template((STATIC / "index.html").read_text("utf-8"))
    return HTMLResponse(template.substitute(base=base, hosts=escape(" ".join(settings.origins)), edit_link=edit_link))


def _embeddable_page(request: Request) -> Response:
    page = _page(request)
    page.headers[CSP_HEADER] = content_security_policy(framed_by=request.app.state.settings.origins)
    return page


for _address in _CUSTOMER_PAGES:
    router.add_api_route(_address, _embeddable_page)
for _address in _WORKBENCH_PAGES:
    router.add_api_route(_address, _page)


@cache
def _static_names() -> frozenset[str]:
    """A request must match one of these exactly, so no spelling of a path can lead out of the folder."""
    return frozenset(path.relative_to(STATIC).as_posix() for path in STATIC.rglob("*") if path.suffix in _MEDIA)


@router.get("/static/{name:path}")
def _static(request: Request, name: str) -> Response:
    if name not in _static_names():
        raise HTTPException(404, "There is no such file.")
    path = STATIC / name
    return etag_response(request, path.read_bytes(), _MEDIA[path.suffix])
