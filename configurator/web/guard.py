"""The limit on a request's size, and the protective headers of every reply."""

from collections.abc import MutableMapping
from typing import Any

from fastapi import HTTPException
from starlette.types import ASGIApp, Receive, Scope, Send

_MEGABYTE = 1_000_000
MAX_BODY_BYTES = 2 * _MEGABYTE
MAX_UPLOAD_BYTES = 20 * _MEGABYTE
_TAKING_FILES = ("/validate-file", "/bom-file", "/draft/file", "/draft/table", "/draft/workbook", "/draft/orders")
_HEADERS = [
    (b"content-security-policy", b"default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'"),
    (b"x-content-type-options", b"nosniff"),
    (b"cache-control", b"no-cache"),
]


class Guard:
    """Refuses a body past its limit before it is parsed, and adds the protective headers."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        limit = MAX_UPLOAD_BYTES if scope["path"].endswith(_TAKING_FILES) else MAX_BODY_BYTES
        received = 0

        async def limited() -> MutableMapping[str, Any]:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received > limit:
                raise HTTPException(413, f"The request is larger than the limit of {limit // _MEGABYTE} MB.")
            return message

        async def protected(message: MutableMapping[str, Any]) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message.get("headers", ()), *_HEADERS]
            await send(message)

        await self._app(scope, limited, protected)
