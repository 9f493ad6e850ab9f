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

from configurator import ConfiguratorError
from configurator.authoring.incremental import IncrementalChecker
from configurator.files.roots import require_editable
from configurator.web import api, editor, logs, pages, schemas, workbench
from configurator.web.live_catalogue import LiveCatalogue, load_or_empty
from configurator.web.loopback import is_loopback
from configurator.web.middleware import ApiCorsMiddleware, BasePathMiddleware, GuardMiddleware
from configurator.web.responses import CLIENT_ERRORS, error_response, json_response
from configurator.web.settings import Settings
from configurator.workbench.analysis import DraftAnalyser
from configurator.workbench.draft import Draft
from configurator.workbench.publishing import recover

_SETTINGS_VARIABLE = "CONFIGURATOR_SERVE"
_SECONDS_TO_SHUT_DOWN = 3
_GZIP_LEVEL = 3
"""Higher levels slow a long export down, and save little."""


def create_app(settings: Settings | None = None) -> FastAPI:
    """Without `settings`, as in a worker process, they are read from the environment."""
    settings = settings or Settings(*json.loads(os.environ[_SETTINGS_VARIABLE]))
    # The ready-made documentation pages would load scripts from the internet.
    app = FastAPI(
        title="configurator", version="1", docs_url=None, redoc_url=None, generate_unique_id_function=attrgetter("name")
    )
    app.state.settings = settings
    app.state.draft = Draft(Path(settings.root))
    if settings.edit:
        recover(app.state.draft)
    app.state.live = LiveCatalogue(Path(settings.root))
    app.state.editor_checker = IncrementalChecker()
    app.state.analyser = DraftAnalyser(app.state.draft)
    # A request passes through the middleware from the last to the first.
    app.add_middleware(GZipMiddleware, compresslevel=_GZIP_LEVEL)
    app.add_middleware(GuardMiddleware)
    if settings.origins:
        app.add_middleware(ApiCorsMiddleware, origins=settings.origins)
    app.add_middleware(BasePathMiddleware, base_path=settings.base_path)
    app.add_api_route("/health", health, response_model=schemas.Health)
    app.include_router(api.router)
    app.include_router(editor.router)
    app.include_router(workbench.router)
    app.include_router(pages.router)
    for kind in CLIENT_ERRORS:
        app.add_exception_handler(kind, error_response)
    return app


def health(request: Request) -> Response:
    """The health check always answers 200. It says stale while broken files leave the last good catalogue in use."""
    live = request.app.state.live
    live.current()
    return json_response({"status": "stale" if live.problem else "ok"})


def run(settings: Settings, port: int, workers: int, access_log: bool, tell: Callable[[str], None]) -> None:
    folder, host = Path(settings.root), settings.host
    if settings.edit:
        _require_safe_editing(folder, host, workers)
        recover(Draft(folder))
    # Broken rules are reported here, not by each worker.
    catalogue = load_or_empty(folder)
    is_ipv6 = ":" in host
    port = _free_port(host, port, socket.AF_INET6 if is_ipv6 else socket.AF_INET)
    os.environ[_SETTINGS_VARIABLE] = json.dumps(settings)
    name = f"[{host}]" if is_ipv6 else host
    tell(f"Serving {folder} at http://{name}:{port}{settings.base_path}/ (Ctrl+C stops it)")
    if settings.edit and not catalogue.titles:
        tell("No family is published here yet. Open that address to make one from a spreadsheet.")
    if settings.edit and settings.is_for_a_site:
        tell("Warning: the workbench has no log-in. Give the web site a server of its own, without --edit.")
    uvicorn.run(
        f"{__name__}:create_app",
        factory=True,
        host=host,
        port=port,
        workers=workers,
        log_config=logs.logging_config(with_requests=access_log),
        timeout_graceful_shutdown=_SECONDS_TO_SHUT_DOWN,
    )


def _require_safe_editing(folder: Path, host: str, workers: int) -> None:
    if not is_loopback(host):
        raise ConfiguratorError(f"--edit is refused on {host}: it has no log-in, so it works on loopback only.")
    if workers > 1:
        raise ConfiguratorError("--edit needs a single worker, so that two saves cannot cross.")
    require_editable(folder)
    nearest = next(each for each in (folder, *folder.parents) if os.path.exists(each))
    if not nearest.is_dir():
        raise ConfiguratorError(f"{nearest} is a file. --root names the folder for the rule files and tables.")


def _free_port(host: str, wanted: int, family: socket.AddressFamily) -> int:
    """Checks that the port can be listened on, and returns it. For port 0, the system picks one."""
    try:
        with socket.create_server((host, wanted), family=family) as probe:
            return int(probe.getsockname()[1])
    except (OSError, TypeError) as error:
        raise ConfiguratorError(f"Cannot listen on {host}, port {wanted}: {error}. Try another --port.") from None
