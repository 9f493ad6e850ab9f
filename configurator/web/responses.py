"""Builds the HTTP responses: JSON, cached files, downloads and errors."""

import hashlib
import json
from collections.abc import Generator, Sequence
from contextlib import closing
from typing import Any
from urllib.parse import quote

from fastapi import Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import StreamingResponse
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.types import Receive, Scope, Send

from configurator import ConfiguratorError
from configurator.errors import OutOfDateError, ParameterNeededError
from configurator.files.pictures import media_type

CLIENT_ERRORS = (ConfiguratorError, HTTPException, RequestValidationError, ClientDisconnect)
MEDIA = {
    "text": "text/plain; charset=utf-8",
    "csv": "text/csv; charset=utf-8",
    "jsonl": "application/jsonl; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "xlsm": "application/vnd.ms-excel.sheet.macroEnabled.12",
}
CSP_HEADER = "content-security-policy"
# An SVG file may hold scripts, which would run if it were opened by itself.
_PICTURE_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'; sandbox"
_CAUSES_NAMED = 5


def content_security_policy(framed_by: Sequence[str] = ()) -> str:
    ancestors = " ".join(framed_by) or "'none'"
    return f"default-src 'self'; img-src 'self' data:; frame-ancestors {ancestors}; base-uri 'none'"


def json_response(data: Any, status: int = 200) -> Response:
    # ASCII escapes carry any text, even half a surrogate pair.
    return Response(json.dumps(data), status, media_type="application/json")


def etag_response(request: Request, data: bytes, media: str) -> Response:
    """Answers 304 Not Modified if the browser has this content already."""
    tag = f'W/"{hashlib.sha256(data).hexdigest()[:32]}"'
    if request.headers.get("if-none-match") == tag:
        return Response(status_code=304, headers={"etag": tag})
    return Response(data, headers={"etag": tag}, media_type=media)


def picture_response(request: Request, data: bytes) -> Response:
    media = media_type(data)
    if media is None:
        raise HTTPException(400, "This file is not a picture that a browser can show.")
    response = etag_response(request, data, media)
    response.headers[CSP_HEADER] = _PICTURE_POLICY
    return response


def download_headers(name: str) -> dict[str, str]:
    return {"content-disposition": f"attachment; filename*=UTF-8''{quote(name, safe='', errors='replace')}"}


def download_response(content: bytes, stem: str, format: str, notes: Sequence[str] | None = None) -> Response:
    headers = download_headers(f"{stem}.{format}")
    if notes is not None:
        headers["x-notes"] = quote(json.dumps(notes))
    return Response(content, headers=headers, media_type=MEDIA[format])


class Download(StreamingResponse):
    """Closes its source even if the client breaks off, so that no temporary file waits for the garbage collector."""

    def __init__(self, chunks: Generator[bytes, None, None], name: str, format: str) -> None:
        super().__init__(chunks, headers=download_headers(name), media_type=MEDIA[format])
        self._chunks = chunks

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("is_head"):
            self._chunks.close()
        with closing(self._chunks):
            await super().__call__(scope, receive, send)


async def error_response(request: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException):
        refused = json_response({"error": error.detail}, error.status_code)
        refused.headers.update(error.headers or {})
        return refused
    if isinstance(error, RequestValidationError):
        return json_response({"error": _validation_message(request, error)}, 422)
    if isinstance(error, ParameterNeededError):
        needed = {name: getattr(error, name) for name in ("parameter", "problem", "request", "candidates")}
        return json_response({"error": str(error)} | needed, 400)
    return json_response({"error": str(error)}, 409 if isinstance(error, OutOfDateError) else 400)


def _validation_message(request: Request, error: RequestValidationError) -> str:
    causes = [f"{'.'.join(map(str, fault['loc']))}: {fault['msg']}" for fault in error.errors()[:_CAUSES_NAMED]]
    sent_as_json = "json" in request.headers.get("content-type", "")
    if request.method != "GET" and not sent_as_json:
        causes.append("send the body as JSON, with Content-Type: application/json")
    return "; ".join(causes)
