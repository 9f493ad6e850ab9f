"""Refuses unknown and repeated parameters, which FastAPI would silently drop, and accepts multipart uploads."""

import json
from collections.abc import Callable, Coroutine, Iterable
from contextlib import suppress
from typing import Any
from urllib.parse import urlencode

from fastapi import HTTPException, Request, Response
from fastapi.dependencies.models import Dependant
from fastapi.routing import APIRoute
from python_multipart.exceptions import FormParserError
from starlette.datastructures import FormData, UploadFile
from starlette.types import Message

from configurator.wording import LONGEST_QUOTE

_REPEATABLE = ("set", "given", "with", "reasons_for", "ignore")
_FILE_FIELD = "file"


class StrictRoute(APIRoute):
    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handler = super().get_route_handler()

        async def strict_handler(request: Request) -> Response:
            is_form = request.headers.get("content-type", "").lower().startswith("multipart/")
            if self.body_field:
                _require_each_key_once(await request.body())
            elif request.method == "POST" and is_form:
                request = await _as_plain_upload(request)
            _require_each_once(each for each in request.query_params.multi_items() if each[0] not in _REPEATABLE)
            return await handler(request)

        return strict_handler


def require_known_parameters(request: Request) -> None:
    """A misspelt filter must not quietly give the whole range."""
    known = _parameters_of(request.scope["route"].dependant)
    for name in request.query_params:
        if name not in known:
            offered = ", ".join(known) or "none"
            raise HTTPException(422, f"There is no parameter {name[:LONGEST_QUOTE]}. The parameters are: {offered}.")


def _parameters_of(dependant: Dependant) -> list[str]:
    inner = (name for each in dependant.dependencies for name in _parameters_of(each))
    return list(dict.fromkeys([*(each.alias for each in dependant.query_params), *inner]))


def _require_each_once(pairs: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    firsts: dict[str, Any] = {}
    for name, value in pairs:
        if firsts.setdefault(name, value) != value:
            raise HTTPException(422, f"{name[:LONGEST_QUOTE]} is given twice, with different values. Give it once.")
    return firsts


def _require_each_key_once(body: bytes) -> None:
    # The route itself tells what else is wrong with the body.
    with suppress(ValueError, RecursionError):
        json.loads(body, object_pairs_hook=_require_each_once)


async def _as_plain_upload(request: Request) -> Request:
    """The form's file becomes the body, its name the parameter `name`, and the other fields further parameters."""
    form = await _read_form(request)
    try:
        file_name, content = await _read_single_file(form)
    finally:
        await form.close()
    # A browser sends the fields that were left empty too.
    fields = [(name, value) for name, value in form.multi_items() if not _is_a_file(name, value) and value]
    parameters = [*request.query_params.multi_items(), *fields]
    if file_name and "name" not in dict(parameters):
        parameters.append(("name", file_name))

    async def receive() -> Message:
        return {"type": "http.request", "body": content}

    return Request({**request.scope, "query_string": urlencode(parameters).encode()}, receive)


async def _read_form(request: Request) -> FormData:
    if not (await request.body()).rstrip().endswith(b"--"):
        raise HTTPException(400, "The form is cut short. Send it again.")
    try:
        return await request.form()
    except (FormParserError, LookupError, ValueError) as error:
        raise HTTPException(400, f"The form cannot be read: {error}") from None


def _is_a_file(name: str, value: UploadFile | str) -> bool:
    return name == _FILE_FIELD or isinstance(value, UploadFile)


async def _read_single_file(form: FormData) -> tuple[str | None, bytes]:
    files = [value for name, value in form.multi_items() if _is_a_file(name, value)]
    if len(files) != 1:
        raise HTTPException(422, f"The form holds {len(files)} files. Send one, as multipart/form-data.")
    (file,) = files
    return (None, file.encode()) if isinstance(file, str) else (file.filename, await file.read())
