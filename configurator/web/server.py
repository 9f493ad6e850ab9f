"""Puts the application together and starts it."""

import json
import os
import socket
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import uvicorn
from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import FileResponse
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from configurator import ConfiguratorError, load
from configurator.files.roots import find_root, require_editable
from configurator.web import api, editor
from configurator.web.live import Live
from configurator.web.replies import Guard, reply

_STATIC = Path(__file__).parent / "static"
# Windows takes media types from its registry, where scripts are often plain text.
_MEDIA = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml", ".html": "text/html"}
_SETTINGS = "CONFIGURATOR_SERVE"


class Settings(NamedTuple):
    root: str
    host: str = "127.0.0.1"
    edit: bool = False


def create_app(settings: Settings | None = None) -> FastAPI:
    """A worker process finds its settings in the environment."""
    settings = settings or Settings(*json.loads(os.environ[_SETTINGS]))
    # The ready-made documentation pages would load scripts from the internet.
    app = FastAPI(title="configurator", version="1", docs_url=None, redoc_url=None)
    app.state.settings, app.state.live = settings, Live(Path(settings.root))
    app.add_middleware(Guard)
    app.include_router(api.router)
    app.include_router(editor.router)
    for kind in (ConfiguratorError, HTTPException, RequestValidationError, ClientDisconnect):
        app.add_exception_handler(kind, _refusal)
    for page in ("/", "/configure/{family}", "/check", "/size", "/edit"):
        app.add_api_route(page, lambda: _static("index.html"), include_in_schema=False)
    app.add_api_route("/static/{name}", _static, include_in_schema=False)
    return app


def _static(name: str) -> Response:
    if name not in os.listdir(_STATIC):
        raise HTTPException(404, "There is no such file.")
    return FileResponse(_STATIC / name, media_type=_MEDIA[Path(name).suffix])


async def _refusal(request: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException):
        return reply({"error": error.detail}, error.status_code)
    if isinstance(error, RequestValidationError):
        causes = [f"{'.'.join(map(str, each['loc']))}: {each['msg']}" for each in error.errors()[:5]]
        if request.method != "GET" and "json" not in request.headers.get("content-type", ""):
            causes.append("send the body as JSON, with Content-Type: application/json")
        return reply({"error": "; ".join(causes)}, 422)
    return reply({"error": str(error)}, 400)


def run(root: Path | None, host: str, port: int, edit: bool, workers: int, tell: Callable[[str], None]) -> None:
    folder = find_root(root).resolve()
    if edit:
        if not editor.is_loopback(host):
            raise ConfiguratorError(f"--edit is refused on {host}: it has no log-in, so it works on loopback only.")
        if workers > 1:
            raise ConfiguratorError("--edit needs a single worker, so that two saves cannot cross.")
        require_editable(folder)
    load(folder)
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        with socket.create_server((host, port), family=family) as probe:
            port = probe.getsockname()[1]
    except (OSError, TypeError) as error:
        raise ConfiguratorError(f"Cannot listen on {host}, port {port}: {error}. Try another --port.") from None
    os.environ[_SETTINGS] = json.dumps(Settings(str(folder), host, edit))
    tell(f"Serving {folder} at http://{f'[{host}]' if ':' in host else host}:{port}/ (Ctrl+C stops it)")
    uvicorn.run(
        f"{__name__}:create_app",
        factory=True,
        host=host,
        port=port,
        workers=workers,
        log_level="warning",
        timeout_graceful_shutdown=3,
    )
