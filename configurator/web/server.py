"""Puts the application together and starts it."""

import json
import os
import socket
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import uvicorn
from fastapi import FastAPI, Response
from fastapi.responses import FileResponse
from starlette.exceptions import HTTPException

from configurator import ConfiguratorError, load
from configurator.authoring.drafts import Drafts
from configurator.files.roots import find_root, require_editable
from configurator.web import api, editor, workbench
from configurator.web.guard import Guard
from configurator.web.live import Live
from configurator.web.loopback import is_loopback
from configurator.web.replies import REFUSED, refusal
from configurator.workbench.checking import Checker
from configurator.workbench.draft import Draft
from configurator.workbench.publishing import finish_interrupted

_STATIC = Path(__file__).parent / "static"
# Windows takes media types from its registry, where scripts are often plain text.
_MEDIA = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml", ".html": "text/html"}
_FOR_CUSTOMERS = ("/", "/configure/{family}", "/check", "/size")
_ON_THE_DRAFT = tuple(f"/draft{page}" for page in _FOR_CUSTOMERS)
_PAGES = (*_FOR_CUSTOMERS, *_ON_THE_DRAFT, "/edit", "/review", "/history")
_SETTINGS = "CONFIGURATOR_SERVE"
_SECONDS_TO_SHUT_DOWN = 3


class Settings(NamedTuple):
    root: str
    host: str = "127.0.0.1"
    edit: bool = False


def create_app(settings: Settings | None = None) -> FastAPI:
    """A worker process finds its settings in the environment."""
    settings = settings or Settings(*json.loads(os.environ[_SETTINGS]))
    # The ready-made documentation pages would load scripts from the internet.
    app = FastAPI(title="configurator", version="1", docs_url=None, redoc_url=None)
    app.state.settings = settings
    app.state.draft = Draft(Path(settings.root))
    if settings.edit:
        finish_interrupted(app.state.draft)
    app.state.live = Live(Path(settings.root))
    app.state.drafts = Drafts()
    app.state.checker = Checker(app.state.draft)
    app.add_middleware(Guard)
    app.include_router(api.router)
    app.include_router(editor.router)
    app.include_router(workbench.router)
    for kind in REFUSED:
        app.add_exception_handler(kind, refusal)
    for page in _PAGES:
        app.add_api_route(page, lambda: _static("index.html"), include_in_schema=False)
    app.add_api_route("/static/{name}", _static, include_in_schema=False)
    return app


def _static(name: str) -> Response:
    if name not in os.listdir(_STATIC):
        raise HTTPException(404, "There is no such file.")
    return FileResponse(_STATIC / name, media_type=_MEDIA[Path(name).suffix])


def run(root: Path | None, host: str, port: int, edit: bool, workers: int, tell: Callable[[str], None]) -> None:
    folder = find_root(root).resolve()
    if edit:
        _require_safe_editing(folder, host, workers)
        finish_interrupted(Draft(folder))
    # Broken rules are reported here, not by each worker.
    load(folder)
    port = _free_port(host, port)
    os.environ[_SETTINGS] = json.dumps(Settings(str(folder), host, edit))
    tell(f"Serving {folder} at {_url(host, port)} (Ctrl+C stops it)")
    uvicorn.run(
        f"{__name__}:create_app",
        factory=True,
        host=host,
        port=port,
        workers=workers,
        log_level="warning",
        timeout_graceful_shutdown=_SECONDS_TO_SHUT_DOWN,
    )


def _require_safe_editing(folder: Path, host: str, workers: int) -> None:
    if not is_loopback(host):
        raise ConfiguratorError(f"--edit is refused on {host}: it has no log-in, so it works on loopback only.")
    if workers > 1:
        raise ConfiguratorError("--edit needs a single worker, so that two saves cannot cross.")
    require_editable(folder)


def _free_port(host: str, wanted: int) -> int:
    """The wanted port if it can be listened on. For 0, the one that the system picks."""
    family = socket.AF_INET6 if _is_ipv6(host) else socket.AF_INET
    try:
        with socket.create_server((host, wanted), family=family) as probe:
            port: int = probe.getsockname()[1]
    except (OSError, TypeError) as error:
        raise ConfiguratorError(f"Cannot listen on {host}, port {wanted}: {error}. Try another --port.") from None
    return port


def _url(host: str, port: int) -> str:
    name = f"[{host}]" if _is_ipv6(host) else host
    return f"http://{name}:{port}/"


def _is_ipv6(host: str) -> bool:
    return ":" in host
