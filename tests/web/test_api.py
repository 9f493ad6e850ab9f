"""The HTTP API and the editor's guards, in process."""

import io

import openpyxl
import pytest
from fastapi.testclient import TestClient
from support import PROJECT, files_of, replace, write

from configurator.authoring.starting import new_family
from configurator.web.server import Settings, create_app

DX = "2/931.311/Ød20/Ød25"
RULES = "rules/shelf.rules"


def client_for(root, **settings):
    return TestClient(create_app(Settings(str(root), **settings)), base_url="http://127.0.0.1:8000")


@pytest.fixture(scope="module")
def client():
    return client_for(PROJECT)


@pytest.fixture
def shelf(tmp_path):
    new_family(tmp_path, "shelf")
    return tmp_path


def draft(client, old="400 mm", new="450 mm"):
    opened = client.get("/editor/file", params={"path": RULES}).json()
    return {"path": RULES, "text": opened["text"].replace(old, new), "version": opened["version"]}


def test_the_answers_are_those_of_the_python_interface(client, shipped):
    def get(route, **parameters):
        return client.get(f"/api/v1/{route}", params=parameters)

    codes = [DX, "2/931.311/20/26", "screw"]
    assert client.post("/api/v1/validate", json={"codes": codes}).json() == {
        "results": [shipped.validate(code).to_json() for code in codes]
    }
    assert get("families").json() == [each.to_json() for each in shipped.families()]
    assert get("count", family="roba-dx", set=["type=343"]).json() == {"roba-dx": 18}
    assert get("options", family="roba-dx", set=["size=2"]).json() == shipped.options("roba-dx", {"size": 2}).to_json()
    assert (
        get("why", family="roba-dx", name="bore1", value="40", set=["size=2"]).json()
        == shipped.why("roba-dx", "bore1", 40, {"size": 2}).to_json()
    )
    assert get("options", family="roba-dx", set=["size=2"], reasons_for="").json()["ruled_out"] == {}
    assert list(get("options", family="roba-dx", set=["size=2"], reasons_for="bore2,type").json()["ruled_out"]) == [
        "type",
        "bore2",
    ]
    assert get("enumerate", family="roba-dx").text.splitlines() == list(shipped.enumerate("roba-dx"))
    assert get("show", code=DX, given=["speed=100"]).json() == shipped.show(DX, {"speed": 100}).to_json()
    assert get("select", given=["shaft1=9", "shaft2=9"]).json() == shipped.select({"shaft1": 9, "shaft2": 9}).to_json()
    assert (
        openpyxl.load_workbook(
            io.BytesIO(get("enumerate", family="servoplus-parts", format="xlsx").content)
        ).active.max_row
        == 103
    )


def test_the_description_names_every_route(client):
    routes = {path.removeprefix("/api/v1/") for path in client.get("/openapi.json").json()["paths"]}
    assert routes >= {"families", "validate", "options", "count", "enumerate", "show", "select"}


def test_a_file_is_judged_and_its_name_stays_text_in_the_header(client):
    data = f"Code;Menge\n{DX};1\nscrew;2\n".encode("cp1252")
    found = client.post("/api/v1/validate-file", content=data, params={"name": "a.csv"}).json()
    assert [(each["row"], each["status"]) for each in found["results"]] == [(2, "valid"), (3, "unknown")]
    answer = client.post("/api/v1/validate-file", content=data, params={"name": 'Ø"\r\nx: y.csv', "format": "csv"})
    assert answer.headers["content-disposition"] == "attachment; filename*=UTF-8''%C3%98%22%0D%0Ax%3A%20y%20checked.csv"


@pytest.mark.parametrize(
    ("route", "body", "status", "said"),
    [
        ("validate", b"{", 422, "JSON"),
        ("validate", b'{"codes": "x"}', 422, "codes"),
        ("validate", b'{"codes": [1]}', 422, "codes.0"),
        ("validate", b'{"code": ["\\ud800"]}', 422, "codes"),
        ("validate", b"[" * 100_000, 400, "parsing"),
        ("validate", b"\xff\xfe\xfd", 400, "parsing"),
        ("validate", b'{"codes": [' + b'"x",' * 10_000 + b'"x"]}', 413, "10000"),
        ("validate", b" " * 2_000_001, 413, "2 MB"),
        ("validate-file", b"PK\x03\x04 torn", 400, "damaged"),
        ("validate-file", b"x\n" * 101_000, 413, "100000 rows"),
        ("options?family=nothing", None, 400, "no family nothing"),
        ("options", None, 422, "family"),
        ("count?size=2", None, 422, "no parameter size"),
        ("count?set=size=99", None, 400, "no value 99"),
        ("count?where=((", None, 400, "condition"),
        ("enumerate?limit=-1", None, 422, "limit"),
        ("enumerate?with=nothing", None, 400, "no fact nothing"),
        ("select?given=speed=0", None, 400, "above 0 rpm"),
        ("repair?family=roba-dx&keep=size", None, 400, "not among the choices"),
        ("nowhere", None, 404, "Not Found"),
    ],
    ids=range(20),
)
def test_a_bad_request_names_its_cause(client, route, body, status, said):
    answer = client.request(
        "POST" if body else "GET", f"/api/v1/{route}", content=body, headers={"content-type": "application/json"}
    )
    assert answer.status_code == status
    assert said in answer.json()["error"]


def two_sheets():
    book = openpyxl.Workbook()
    book.active.append([DX])
    book.create_sheet("More").append([DX])
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    ("data", "asked", "parameter", "advice"),
    [
        (two_sheets(), {}, "sheet", "Say which with --sheet."),
        (b"screw;nut\nbolt;pin\n", {}, "column", "Name one with --column."),
        (b"old;new\nGSP 31 S;GSP 30 S\n", {}, "column", "Say which with --column."),
        (b"code;code\nGSP 31 S;GSP 30 S\n", {"column": "code"}, "column", "Say --column A or B."),
    ],
    ids=["two sheets", "no codes", "two columns", "two headings"],
)
def test_a_refusal_says_which_parameter_is_needed(client, data, asked, parameter, advice):
    answer = client.post("/api/v1/validate-file", content=data, params=asked)
    refusal = answer.json()
    assert (answer.status_code, refusal["parameter"]) == (400, parameter)
    assert refusal["error"] == f"{refusal['problem']} {advice}"


def test_a_large_count_is_exact(tmp_path):
    write(tmp_path, files_of("\n".join(f'option x{at} "x": 1 to 7' for at in range(25))))
    assert client_for(tmp_path).get("/api/v1/count").text == f'{{"demo": {7**25}}}'


def test_an_edit_is_previewed_and_saved(shelf):
    client = client_for(shelf, edit=True)
    preview = client.post("/editor/preview", json=draft(client)).json()
    assert (preview["findings"], preview["diff"]["families"]["shelf"]["added"]) == ([], 1)
    assert client.get("/api/v1/count").json() == {"shelf": 30}
    assert client.put("/editor/file", json=draft(client)).status_code == 200
    assert client.get("/api/v1/count").json() == {"shelf": 31}


@pytest.mark.parametrize(
    ("settings", "headers", "change", "status"),
    [
        ({}, {}, {}, 403),
        ({"edit": True, "host": "0.0.0.0"}, {}, {}, 403),
        ({"edit": True}, {"origin": "http://elsewhere.example"}, {}, 403),
        ({"edit": True}, {"origin": "http://127.0.0.1:9999"}, {}, 403),
        ({"edit": True}, {"origin": "null"}, {}, 403),
        ({"edit": True}, {"host": "elsewhere.example", "origin": "http://elsewhere.example"}, {}, 403),
        ({"edit": True}, {"host": "127.0.0.1.elsewhere.example"}, {}, 403),
        ({"edit": True}, {}, {"path": "rules/../../outside.rules"}, 404),
        ({"edit": True}, {}, {"version": "older"}, 409),
        ({"edit": True}, {}, {"text": "language 1 family shelf"}, 422),
    ],
)
def test_a_save_that_is_refused_changes_nothing(shelf, settings, headers, change, status):
    before = (shelf / RULES).read_bytes()
    body = draft(client_for(shelf)) | change
    assert client_for(shelf, **settings).put("/editor/file", json=body, headers=headers).status_code == status
    assert (shelf / RULES).read_bytes() == before


def test_broken_files_leave_the_last_good_catalogue_serving_and_can_be_mended(shelf):
    client = client_for(shelf, edit=True)
    replace(shelf / RULES, "require length", "require lenght")
    assert client.get("/api/v1/count").json() == {"shelf": 30}
    assert "lenght" in client.get("/api/v1/status").json()["problem"]
    assert client.put("/editor/file", json=draft(client, "lenght", "length")).status_code == 200
    assert client.get("/api/v1/status").json()["problem"] is None
