"""The server as its operator meets it: under a path, open to named sites, monitored, and strict about requests."""

import gzip
import io
import re
import subprocess
from http.client import HTTPConnection
from urllib.parse import urlsplit

import openpyxl
import pytest
from fastapi.testclient import TestClient
from support import COMMAND, PROJECT, environment, files_of, replace, run, write
from web.serving import serving, wait_for

from configurator import Catalogue
from configurator.authoring.starting import new_family
from configurator.web.server import Settings, create_app
from configurator.web.settings import read_base_path, read_origins

SHOP, OTHER = "https://shop.example", "https://shop.example.net"
ORDERS = "Größe;Menge\n2/931.311/Ød20/Ød25;1\nscrew;2\n".encode()
TIME = r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d[+-]\d{4}"


def client_for(root, **settings):
    app = create_app(Settings(str(root), **settings))
    return TestClient(app, base_url="http://127.0.0.1:8000", raise_server_exceptions=False)


@pytest.fixture(scope="module")
def client():
    return client_for(PROJECT, base_path="/shop/parts", origins=[SHOP])


@pytest.fixture
def shelf(tmp_path):
    new_family(tmp_path, "shelf")
    return tmp_path


@pytest.mark.parametrize("prefix", ["/shop/parts", ""], ids=["path passed on", "path taken off"])
def test_under_a_base_path(client, prefix):
    assert client.get(f"{prefix}/api/v1/count?family=roba-dx").json() == {"roba-dx": 2538}
    assert client.get(f"{prefix}/health").json() == {"status": "ok"}
    assert client.get(f"{prefix}/openapi.json").json()["servers"] == [{"url": "/shop/parts"}]
    links = re.findall(r'(?:href|src)="(/[^"]*)', client.get(prefix or "/").text)
    assert len(links) > 5
    assert all(link.startswith("/shop/parts/") and client.get(link).status_code == 200 for link in links)
    assert client.get(f"{prefix}/check/?a=1", follow_redirects=False).headers["location"] == "/shop/parts/check?a=1"
    assert client.get(f"{prefix}/shop/partsX/health").status_code == 404


def test_flags_are_read_as_people_type_them():
    assert {read_base_path(each) for each in ("a/b", "/a/b/", " //a//b")} == {"/a/b"}
    assert read_base_path("/") == ""
    typed = ["HTTPS://Shop.Example:443/", "http://localhost:8080, http://[::1]:80", "https://shop.example"]
    assert read_origins(typed) == (SHOP, "http://localhost:8080", "http://[::1]")


@pytest.mark.parametrize(
    "flag",
    [
        *(f"--allow-origin={each}" for each in ("*", "null", "shop.example", f"{SHOP}/cart", f"{SHOP}; img-src *", "")),
        *(f"--base-path={each}" for each in (f"{SHOP}/x", "/a/../b", '/a"b')),
    ],
)
def test_a_flag_that_cannot_be_meant_is_refused(flag):
    done = run("serve", "--port=0", flag)
    assert (done.returncode, f"{flag.partition('=')[0]} cannot be" in done.err) == (2, True)


def allowed(client, path, origin):
    asking = {
        "origin": origin,
        "access-control-request-method": "POST",
        "access-control-request-headers": "content-type",
    }
    answers = [client.get(path, headers={"origin": origin}), client.options(path, headers=asking)]
    return {answer.headers.get("access-control-allow-origin") for answer in answers}


def framed_by(client, path):
    return re.search("frame-ancestors ([^;]*)", client.get(path).headers["content-security-policy"])[1]


def test_the_named_sites_get_the_pages_and_the_api_and_never_the_editor(shelf):
    client = client_for(shelf, edit=True, origins=[SHOP])
    assert allowed(client, "/api/v1/count", SHOP) == allowed(client, "/api/v1/count?bad", SHOP) == {SHOP}
    assert allowed(client, "/api/v1/count", OTHER) == allowed(client, "/api/v1/count", "null") == {None}
    for path in ("/editor/files", "/editor/draft/files", "/editor/draft/api/v1/count"):
        assert allowed(client, path, SHOP) == {None}
        assert client.get(path, headers={"origin": SHOP}).status_code == 403
    assert {framed_by(client, page) for page in ("/", "/configure/shelf", "/check", "/size")} == {SHOP}
    assert {framed_by(client, page) for page in ("/edit", "/review", "/history", "/draft/")} == {"'none'"}
    assert framed_by(client_for(shelf), "/") == "'none'"


def test_the_rule_files_do_not_pass_a_proxy(shelf, client):
    assert client.get("/editor/files").status_code == 403
    assert client_for(shelf).get("/editor/files").status_code == 200
    assert client_for(shelf).get("/editor/files", headers={"x-forwarded-for": "192.0.2.1"}).status_code == 403


def test_the_edit_tab_is_there_only_for_editing(shelf):
    assert ">Edit<" in client_for(shelf, edit=True).get("/").text
    assert "Edit" not in client_for(shelf).get("/").text


def test_a_picture_cannot_run_a_script_and_is_sent_once(shelf):
    svg = '<svg xmlns="http://www.w3.org/2000/svg"><script>alert(1)</script></svg>'
    client = client_for(write(shelf, {"maker.yaml": "logo: a.svg", "catalog/pictures/a.svg": svg}))
    picture = client.get("/api/v1/picture?name=a.svg")
    assert (picture.text, picture.headers["content-type"]) == (svg, "image/svg+xml")
    assert picture.headers["content-security-policy"].endswith("sandbox")
    assert client.get(picture.url, headers={"if-none-match": picture.headers["etag"]}).status_code == 304


def test_health_tells_of_broken_files_and_stays_up(shelf):
    client = client_for(shelf)
    write(shelf, {"maker.yaml": "colour: green"})
    answer = client.get("/health")
    assert (answer.status_code, answer.json()) == (200, {"status": "stale"})


def test_a_fault_of_the_server_is_answered_with_its_time(client, monkeypatch):
    monkeypatch.setattr(Catalogue, "families", lambda _: 1 / 0)
    answer = client.get("/api/v1/families", headers={"origin": SHOP})
    assert (answer.status_code, answer.headers["access-control-allow-origin"]) == (500, SHOP)
    assert re.search(TIME, answer.json()["error"])


def test_head_and_compression_on_one_connection(tmp_path):
    endless = files_of("\n".join(f'option x{at} "x": 1 to 7' for at in range(25)))
    with serving(write(tmp_path, endless)) as url:
        connection = HTTPConnection("127.0.0.1", urlsplit(url).port, timeout=60)

        def ask(method, path, **headers):
            connection.request(method, path, headers={name.replace("_", "-"): text for name, text in headers.items()})
            answer = connection.getresponse()
            return answer, answer.read()

        for path in ("/", "/health", "/static/app.js", "/api/v1/count", "/nowhere"):
            (head, nothing), (get, body) = ask("HEAD", path), ask("GET", path)
            assert (head.status, head.headers["content-length"], nothing) == (get.status, str(len(body)), b"")
        assert ask("HEAD", "/api/v1/enumerate")[0].status == 200
        for path in ("/api/v1/fields", "/api/v1/enumerate?limit=5000"):
            packed, plain = ask("GET", path, accept_encoding="gzip")[1], ask("GET", path)[1]
            assert gzip.decompress(packed) == plain
            assert len(packed) < len(plain) / 5
        connection.close()


@pytest.mark.parametrize("flags", [pytest.param([], marks=pytest.mark.slow), ["--access-log"]])
def test_the_logs(shelf, flags):
    command = [*COMMAND, "serve", "--port=0", f"--root={shelf}", *flags]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, text=True, env=environment(), **pipes) as server:
        try:
            url = wait_for(server)
            replace(shelf / "rules" / "shelf.rules", "require length", "require lenght")
            connection = HTTPConnection("127.0.0.1", urlsplit(url).port, timeout=60)
            connection.request("GET", "/health")
            connection.getresponse().read()
            connection.close()
        finally:
            server.terminate()
        requests, errors = server.communicate()
    assert re.search(f"(?s){TIME} ERROR The files are broken.*lenght", errors)
    assert re.fullmatch(rf'{TIME} INFO 127\S+ - "GET /health HTTP/1.1" 200\n' if flags else "", requests)


@pytest.mark.parametrize("route", ["validate-file", "bom-file"])
def test_a_form_upload_works_like_a_plain_one(client, route):
    plain = client.post(f"/api/v1/{route}?name=Aufträge.csv&column=Größe", content=ORDERS)
    form = client.post(
        f"/api/v1/{route}", files={"list": ("Aufträge.csv", ORDERS)}, data={"column": "Größe", "sheet": ""}
    )
    assert (plain.status_code, form.json()) == (200, plain.json())


def test_a_workbook_in_a_form_comes_back_under_its_name(client):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["GSP 30 S"])
    book.save(file)
    answer = client.post("/api/v1/validate-file", files={"file": ("a.xlsx", file.getvalue())}, data={"format": "xlsx"})
    assert answer.headers["content-disposition"].endswith("a%20checked.xlsx")
    assert "valid" in [cell.value for row in openpyxl.load_workbook(io.BytesIO(answer.content)).active for cell in row]


FILE = ("file", ("a.csv", ORDERS))
PART = b'--x\r\ncontent-disposition: form-data; name="file"; filename="a"\r\n\r\nGSP 30 S'
AS_FORM = {"content-type": "multipart/form-data; boundary=x"}
AS_JSON = {"content-type": "application/json"}


@pytest.mark.parametrize(
    ("route", "sent", "said"),
    [
        ("validate-file", {"files": [FILE, FILE]}, "holds 2 files"),
        ("validate-file", {"files": {"column": (None, "A")}}, "holds 0 files"),
        ("validate-file", {"files": [FILE], "data": {"colum": "A"}}, "no parameter colum"),
        ("validate-file?column=B", {"files": [FILE], "data": {"column": "A"}}, "column is given twice"),
        ("validate-file", {"content": PART, "headers": AS_FORM}, "cut short"),
        ("validate-file", {"content": b"no form --", "headers": AS_FORM}, ""),
        ("validate-file", {"content": PART + b"\r\n--x--", "headers": {"content-type": "multipart/mixed"}}, "0 files"),
        ("validate-file", {"files": {"file": ("a", b" " * 20_000_001)}}, "20 MB"),
        ("validate-file?encoding=%00", {"content": ORDERS}, "no encoding"),
        ("validate", {"content": b'{"codes": ["x"], "codes": []}', "headers": AS_JSON}, "codes is given twice"),
        ("count?family=roba-dx&family=roba-es", None, "family is given twice"),
        ("count?where=size=1&where=size=2", None, "where is given twice"),
        ("count?set=size=1&set=Size=2", None, "given twice"),
        ("show?code=GSP 30 S&given=speed=1&given=speed=2", None, "given twice"),
    ],
    ids=range(14),
)
def test_nothing_in_a_request_is_dropped(client, route, sent, said):
    answer = client.request("POST" if sent else "GET", f"/api/v1/{route}", **sent or {})
    assert 400 <= answer.status_code < 500
    assert said in answer.json()["error"]


def test_half_a_surrogate_pair_does_not_break_a_workbook(client):
    answer = client.post("/api/v1/validate-file?encoding=utf-7&format=xlsx", content=b"Code;Note\nGSP 30 S;a+2AA-b\n")
    assert openpyxl.load_workbook(io.BytesIO(answer.content)).active["B2"].value == "a?b"
