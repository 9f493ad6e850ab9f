"""The scripts and style sheets have no build step, so nothing else would notice a broken path between them."""

import re
from urllib.parse import urljoin

import pytest
from fastapi.testclient import TestClient
from support import PROJECT

from configurator.web.pages import STATIC
from configurator.web.server import Settings, create_app

REFERENCE = re.compile(r"""(?:\bfrom "|\bimport\(?\s*"|\burl\((?!["']?data:)["']?)([^"')]+)""")


@pytest.fixture(scope="module", params=["", "/shop/parts"], ids=["at the top", "under a base path"])
def client(request):
    app = create_app(Settings(str(PROJECT), base_path=request.param))
    return TestClient(app, base_url=f"http://127.0.0.1:8000{request.param}/static/")


def test_every_file_and_all_that_it_imports_is_served(client):
    imported = set()
    for path in [*STATIC.rglob("*.js"), *STATIC.rglob("*.css")]:
        answer = client.get(path.relative_to(STATIC).as_posix())
        assert (answer.status_code, answer.content) == (200, path.read_bytes()), path
        assert answer.headers["content-type"].startswith("text/javascript" if path.suffix == ".js" else "text/css")
        imported |= {urljoin(str(answer.url), name) for name in REFERENCE.findall(answer.text)}
    assert len(imported) > 30
    assert [url for url in imported if client.get(url).status_code != 200] == []


# The dots are escaped, since the client would otherwise resolve them before it sends the request.
@pytest.mark.parametrize("name", ["%2e%2e/pages.py", "shared/%2e%2e/app.js", "nowhere.js", "shared", "index.html"])
def test_any_other_path_is_not_found(client, name):
    answer = client.get(name)
    assert (answer.status_code, answer.json()) == (404, {"error": "There is no such file."})
