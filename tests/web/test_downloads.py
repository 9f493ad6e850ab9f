"""A download that is broken off leaves nothing open."""

import asyncio
import tempfile
from contextlib import suppress

from starlette.requests import ClientDisconnect
from support import PROJECT

from configurator.web.server import Settings, create_app


def test_a_workbook_that_is_broken_off_closes_its_temporary_files(monkeypatch):
    opened, make = [], tempfile.TemporaryFile
    monkeypatch.setattr(tempfile, "TemporaryFile", lambda: opened.append(make()) or opened[-1])
    scope = {"type": "http", "method": "GET", "path": "/api/v1/enumerate", "root_path": "", "headers": []}
    scope["query_string"] = b"family=roba-dx&format=xlsx"

    async def download():
        has_begun = asyncio.Event()

        async def receive():
            await has_begun.wait()
            return {"type": "http.disconnect"}

        async def send(message):
            if message.get("body") is not None:
                has_begun.set()
                await asyncio.sleep(60)

        with suppress(ClientDisconnect):
            await create_app(Settings(str(PROJECT)))(scope, receive, send)
        return [file.closed for file in opened]

    assert set(asyncio.run(download())) == {True}
