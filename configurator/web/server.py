"""Puts the application together and starts it."""

import json
import os
import socket
from collections.abc import Callable
from operator import attrgetter
from pathlib import Path

import uvicorn
from fastapi import FastAPI, Request, Response
from starlette.middleware.gzip import GZipMiddleware

from configurator import ConfiguratorError, load
from configurator.authoring.incremental import IncrementalChecker
from configurator.files.roots import require_editable
from configurator.web import api, editor, logs, pages, schemas, workbench
from configurator.web.embedding import OpenToSites, UnderBasePath
from configurator.web.guard import Guard
from configurator.web.live import Live
from configurator.web.loopback import is_loopback
from configurator.web.replies import REFUSED, refusal, reply
from configurator.web.settings import Settings
from configurator.workbench.checking import Checker
from configurator.workbench.draft import Draft
from configurator.workbench.publishing import finish_interrupted

_SETTINGS = "CONFIGURATOR_SERVE"
_SECONDS_TO_SHUT_DOWN = 3

_COMPRESSION = 3
"""Of gzip's nine levels. Higher ones slow a long export down, and save little."""


def create_app(settings: Settings | None = None) -> FastAPI:
    """A worker process finds its settings in the environment."""
    settings = settings or Settings(*json.loads(os.environ[_SETTINGS]))
    # The ready-made documentation pages would load scripts from the internet.
    app = FastAPI(
        title="configurator", version="1", docs_url=None, redoc_url=None, generate_unique_id_function=attrgetter("name")
    )
    app.state.settings = settings
    app.state.draft = Draft(Path(settings.root))
    if settings.edit:
        finish_interrupted(app.state.draft)
    app.state.live = Live(Path(settings.root))
    app.state.editor_checker = IncrementalChecker()
    app.state.checker = Checker(app.state.draft)
    _add_middleware(app, settings)
    app.add_api_route("/health", health, response_model=schemas.Health)
    app.include_router(api.router)
    app.include_router(editor.router)
    app.include_router(workbench.router)
    app.include_router(pages.router)
    for kind in REFUSED:
        app.add_exception_handler(kind, refusal)
    return app


def _add_middleware(app: FastAPI, settings: Settings) -> None:
    """A request passes the last one first."""
    app.add_middleware(GZipMiddleware, compresslevel=_COMPRESSION)
    app.add_middleware(Guard)
    if settings.origins:
        app.add_middleware(OpenToSites, origins=settings.origins)
    app.add_middleware(UnderBasePath, base_path=settings.base_path)


def health(request: Request) -> Response:
    """Always 200 while the server answers. It is stale while broken files leave it with the last good catalogue."""
    live = request.app.state.live
    live.current()
    return reply({"status": "stale" if live.problem else "ok"})


def run(settings: Settings, port: int, workers: int, access_log: bool, tell: Callable[[str], None]) -> None:
    folder, host = Path(settings.root), settings.host
    if settings.edit:
        _require_safe_editing(folder, host, workers)
        finish_interrupted(Draft(folder))
    # Broken rules are reported here, not by each worker.
    load(folder)
    port = _free_port(host, port)
    os.environ[_SETTINGS] = json.dumps(settings)
    tell(f"Serving {folder} at {_url(host, port)}{settings.base_path}/ (Ctrl+C stops it)")
    if settings.edit and settings.is_for_a_site:
        tell("Warning: the workbench has no log-in. Give the web site a server of its own, without --edit.")
    uvicorn.run(
        f"{__name__}:create_app",
        factory=True,
        host=host,
        port=port,
        workers=workers,
        log_config=logs.configuration(with_requests=access_log),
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
    return f"http://{name}:{port}"


def _is_ipv6(host: str) -> bool:
    return ":" in host
