"""Serves the application under a path, and opens its API to the named sites."""

from collections.abc import Sequence
from urllib.parse import urlsplit

from starlette.datastructures import MutableHeaders
from starlette.middleware.cors import CORSMiddleware
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_CORS_PATHS = ("/api/v1/", "/openapi.json", "/health")


class BasePathMiddleware:
    """A proxy may pass the base path on or take it off. From here on every request has it."""

    def __init__(self, app: ASGIApp, base_path: str) -> None:
        self._app = app
        self._base = base_path

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def without_our_address(message: Message) -> None:
            # Behind a proxy, the host that we see is not the one that the browser knows.
            headers = MutableHeaders(scope=message) if message["type"] == "http.response.start" else None
            if headers and "location" in headers:
                headers["location"] = urlsplit(headers["location"])._replace(scheme="", netloc="").geturl()
            await send(message)

        if scope["type"] == "http":
            scope = {**scope, "root_path": self._base, "path": self._base + self._within(scope["path"])}
        await self._app(scope, receive, without_our_address)

    def _within(self, path: str) -> str:
        has_base = f"{path}/".startswith(f"{self._base}/")
        return (path.removeprefix(self._base) or "/") if has_base else path


class ApiCorsMiddleware:
    """Only the API: no other site may read a page or reach the editor."""

    def __init__(self, app: ASGIApp, origins: Sequence[str]) -> None:
        self._app = app
        self._opened = CORSMiddleware(
            app,
            allow_origins=origins,
            allow_methods=("GET", "HEAD", "POST"),
            allow_headers=("*",),
            expose_headers=("content-disposition", "x-notes"),
        )

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        is_open = scope["type"] == "http" and scope["path"].removeprefix(scope["root_path"]).startswith(_CORS_PATHS)
        await (self._opened if is_open else self._app)(scope, receive, send)
