"""JSON replies and refusals."""

import json
from typing import Any
from urllib.parse import quote

from fastapi import Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from configurator import ConfiguratorError
from configurator.errors import OutOfDateError, ParameterNeededError

REFUSED = (ConfiguratorError, HTTPException, RequestValidationError, ClientDisconnect)
"""The errors that are the request's fault."""
MEDIA = {
    "text": "text/plain; charset=utf-8",
    "csv": "text/csv; charset=utf-8",
    "jsonl": "application/jsonl; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "xlsm": "application/vnd.ms-excel.sheet.macroEnabled.12",
}
_CAUSES_NAMED = 5


class Refusal(BaseModel):
    error: str


def reply(data: Any, status: int = 200) -> Response:
    # ASCII escapes carry any text, even half a surrogate pair.
    return Response(json.dumps(data), status, media_type="application/json")


def as_download(name: str) -> dict[str, str]:
    return {"content-disposition": f"attachment; filename*=UTF-8''{quote(name, safe='', errors='replace')}"}


async def refusal(request: Request, error: Exception) -> Response:
    """The reply to one of the `REFUSED` errors."""
    if isinstance(error, HTTPException):
        return reply({"error": error.detail}, error.status_code)
    if isinstance(error, RequestValidationError):
        return reply({"error": _what_is_malformed(request, error)}, 422)
    if isinstance(error, ParameterNeededError):
        return reply({"error": str(error)} | _what_is_needed(error), 400)
    return reply({"error": str(error)}, 409 if isinstance(error, OutOfDateError) else 400)


def _what_is_needed(error: ParameterNeededError) -> dict[str, str]:
    return {
        "parameter": error.parameter,
        "problem": error.problem,
        "request": error.request,
        "candidates": error.candidates,
    }


def _what_is_malformed(request: Request, error: RequestValidationError) -> str:
    causes = []
    for fault in error.errors()[:_CAUSES_NAMED]:
        place = ".".join(map(str, fault["loc"]))
        causes.append(f"{place}: {fault['msg']}")
    sent_as_json = "json" in request.headers.get("content-type", "")
    if request.method != "GET" and not sent_as_json:
        causes.append("send the body as JSON, with Content-Type: application/json")
    return "; ".join(causes)
