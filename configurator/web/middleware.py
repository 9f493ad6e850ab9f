"""The ASGI middleware: guards for every request, the base path, and cross-origin resource sharing (CORS)."""

from collections.abc import Sequence
from urllib.parse import urlsplit

from fastapi import HTTPException
from starlette.datastructures import MutableHeaders
from starlette.middleware.cors import CORSMiddleware
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from configurator.files.roots import MEGABYTE
from configurator.web import logs
from configurator.web.responses import CSP_HEADER, content_security_policy, json_response

MAX_BODY_BYTES = 2 * MEGABYTE
MAX_UPLOAD_BYTES = 20 * MEGABYTE
_UPLOAD_ROUTES = (
    "/validate-file",
    "/bom-file",
    "/draft/file",
    "/draft/table",
    "/draft/workbook",
    "/draft/picture",
    "/draft/orders",
    "/draft/list",
)
_DEFAULT_HEADERS = {
    CSP_HEADER: content_security_policy(),
    "x-content-type-options": "nosniff",
    "cache-control": "no-cache",
}
_CORS_PATHS = ("/api/v1/", "/openapi.json", "/health")


class GuardMiddleware:
    """Limits a request's size, adds security headers, serves HEAD, and answers an unhandled error with JSON."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        has_started = False

        async def send_with_headers(message: Message) -> None:
            nonlocal has_started
            if message["type"] == "http.response.start":
                has_started = True
                headers = MutableHeaders(scope=message)
                for name, value in _DEFAULT_HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        try:
            await self._app(_head_as_get(scope), _limit_body(scope, receive), send_with_headers)
        except Exception:
            if not has_started:
                message = f"The server failed at {logs.timestamp()}. Its log has the cause under that time."
                await json_response({"error": message}, 500)(scope, receive, send_with_headers)
            raise


def _head_as_get(scope: Scope) -> Scope:
    """The HTTP server drops the body of the response. A route can check `is_head` to avoid making a long one."""
    return {**scope, "method": "GET", "is_head": True} if scope["method"] == "HEAD" else scope


def _limit_body(scope: Scope, receive: Receive) -> Receive:
    """Refuses a body past its limit before it is parsed."""
    limit = MAX_UPLOAD_BYTES if scope["path"].endswith(_UPLOAD_ROUTES) else MAX_BODY_BYTES
    received = 0

    async def receive_within_limit() -> Message:
        nonlocal received
        message = await receive()
        received += len(message.get("body", b""))
        if received > limit:
            raise HTTPException(413, f"The request is larger than the limit of {limit // MEGABYTE} MB.")
        return message

    return receive_within_limit


class BasePathMiddleware:
    """Gives every request the base path, whether a reverse proxy has passed it on or stripped it."""

    def __init__(self, app: ASGIApp, base_path: str) -> None:
        self._app = app
        self._base = base_path

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_relative_location(message: Message) -> None:
            # Behind a proxy, the host that we see is not the one that the browser knows.
            headers = MutableHeaders(scope=message) if message["type"] == "http.response.start" else None
            if headers and "location" in headers:
                headers["location"] = urlsplit(headers["location"])._replace(scheme="", netloc="").geturl()
            await send(message)

        if scope["type"] == "http":
            scope = {**scope, "root_path": self._base, "path": self._base + self._strip_base(scope["path"])}
        await self._app(scope, receive, send_with_relative_location)

    def _strip_base(self, path: str) -> str:
        has_base = f"{path}/".startswith(f"{self._base}/")
        return (path.removeprefix(self._base) or "/") if has_base else path


class ApiCorsMiddleware:
    """Opens only the API to the allowed origins, so that no other site can read a page or reach the editor."""

    def __init__(self, app: ASGIApp, origins: Sequence[str]) -> None:
        self._app = app
        self._cors = CORSMiddleware(
            app,
            allow_origins=origins,
            allow_methods=("GET", "HEAD", "POST"),
            allow_headers=("*",),
            expose_headers=("content-disposition", "x-notes"),
        )

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        is_open = scope["type"] == "http" and scope["path"].removeprefix(scope["root_path"]).startswith(_CORS_PATHS)
        await (self._cors if is_open else self._app)(scope, receive, send)
