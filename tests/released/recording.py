"""Records what a release promises. Run it once, on the release itself: python tests/released/recording.py 0.1

It uses the installed program as its users do, so the same code describes the release and today's program.
"""

import dataclasses
import hashlib
import inspect
import io
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import typer.main
from fastapi.testclient import TestClient

import configurator
from configurator.cli import app
from configurator.web.server import Settings, create_app

RELEASED = Path(__file__).parent
ROOTS = sorted(folder.parent for folder in RELEASED.glob("*/rules"))
SHIPPED = RELEASED / "shipped-0.1"
SHEETS_A_FAMILY = 150
SHEETS_WRITTEN_OUT = 2

VALID, WRONG = "2/931.311/Ød18/Ød25", "2/931.311/Ød20/Ød26"
JOB = ["shaft1=18", "shaft2=25", "torque=50"]
CONFLICT = ["size=2", "type=343"]
ORDERS = f"{VALID}\n{WRONG}\n".encode()
KEYED_BY_THE_CATALOGUE = {"values", "data", "assumed", "choices", "obstacles", "on_request"}


# The Python interface


def _parameters(function):
    return [
        {
            "name": each.name,
            "kind": each.kind.name,
            "default": "required" if each.default is each.empty else repr(each.default),
        }
        for each in inspect.signature(function).parameters.values()
    ]


def _reachable(thing, path):
    """The answer at `path`, and every answer inside it."""
    if dataclasses.is_dataclass(thing):
        yield path, thing
        for name, value in vars(thing).items():
            yield from _reachable(value, f"{path}.{name}")
    elif isinstance(thing, dict | list | tuple):
        for value in thing.values() if isinstance(thing, dict) else thing:
            yield from _reachable(value, path)


def _answers(edited):
    catalogue = configurator.load(SHIPPED)
    job, conflict = (dict(pair.split("=") for pair in pairs) for pairs in (JOB, CONFLICT))
    orders = catalogue.order_list(io.BytesIO(ORDERS), "orders.txt")
    return {
        "families": catalogue.families(),
        "fields": catalogue.fields("roba-dx"),
        "validate": catalogue.validate(WRONG),
        "rows": list(orders.rows()),
        "options": [catalogue.options("roba-dx", conflict), catalogue.options("roba-dx", {"size": 2})],
        "repair": catalogue.repair("roba-dx", conflict),
        "show": catalogue.show(VALID, job),
        "select": catalogue.select(job, "roba-dx"),
        "test": catalogue.test("roba-dx"),
        "diff": catalogue.diff(configurator.load(edited), orders=orders),
        "check": configurator.check(edited),
    }


def python_interface(edited):
    public = {name: getattr(configurator, name) for name in configurator.__all__}
    catalogue = configurator.load(SHIPPED)
    orders, export = catalogue.order_list(io.BytesIO(ORDERS), "orders.txt"), catalogue.export("roba-dx")

    functions = {name: thing for name, thing in public.items() if inspect.isfunction(thing)}
    for name, method in inspect.getmembers(catalogue, inspect.ismethod):
        if not name.startswith("_"):
            functions[f"Catalogue.{name}"] = method
    functions |= {
        "order_list.rows": orders.rows,
        "order_list.annotate": orders.annotate,
        "export.chunks": export.chunks,
    }

    objects = [("Catalogue", catalogue), ("BrokenRulesError", configurator.BrokenRulesError([]))]
    objects += [found for name, answer in _answers(edited).items() for found in _reachable(answer, name)]
    names = {f"{path}.{name}" for path, thing in objects for name in dir(thing) if not name.startswith("_")}
    names -= {f"BrokenRulesError.{name}" for name in dir(Exception)}
    names |= {f"order_list.{name}" for name in ("notes",) if hasattr(orders, name)}
    return {
        "names": sorted({*public, *names}),
        "signatures": {name: _parameters(function) for name, function in functions.items()},
    }


# Flags and routes


def flags():
    program = typer.main.get_command(app)
    found = []
    for name, command in {"": program, **program.commands}.items():
        arguments = [each for each in command.params if each.param_type_name == "argument"]
        found += [f"{name} argument {at} takes {each.nargs}" for at, each in enumerate(arguments, 1)]
        for each in command.params:
            if each not in arguments:
                takes = "nothing" if each.is_flag else "a value"
                found += [f"{name} {flag} takes {takes}" for flag in (*each.opts, *each.secondary_opts)]
    return sorted(line.strip() for line in found)


def _client(root):
    return TestClient(create_app(Settings(str(root), edit=True)), base_url="http://127.0.0.1:8000")


def routes():
    client = _client(SHIPPED)
    found = []
    for path, methods in client.get("/openapi.json").json()["paths"].items():
        for method, route in methods.items():
            found += [f"{method} {path}", *(f"{method} {path}?{each['name']}" for each in route.get("parameters", ()))]
    pages = ["/", "/configure/roba-dx", "/check", "/size", "/edit"]
    return sorted(found + [f"get {page}" for page in pages if client.get(page).status_code == 200])


# JSON


def _keys(data, path):
    """Every key as a path. What a catalogue names, such as an option, counts as `*`."""
    if isinstance(data, list):
        for each in data:
            yield from _keys(each, path)
    elif isinstance(data, dict):
        for key, value in data.items():
            inner = f"{path}.{key}"
            yield inner
            if key in KEYED_BY_THE_CATALOGUE and isinstance(value, dict):
                yield from _keys(list(value.values()), f"{inner}.*")
            elif key == "ruled_out":
                yield from _keys([list(each.values()) for each in value.values()], f"{inner}.*.*")
            else:
                yield from _keys(value, inner)


def _each(flag, values):
    return [word for value in values for word in (flag, value)]


def _command_answers(edited):
    (orders := edited / "orders.txt").write_bytes(ORDERS)
    for name, arguments in [
        ("validate", ["validate", WRONG, VALID]),
        ("validate --file", ["validate", "--file", orders]),
        ("families", ["families"]),
        ("count", ["count", "roba-dx"]),
        ("options", ["options", "roba-dx", *_each("--set", CONFLICT)]),
        ("options", ["options", "roba-dx", "--set", "size=2"]),
        ("show", ["show", VALID, *_each("--given", JOB)]),
        ("select", ["select", "roba-dx", *_each("--given", JOB)]),
        ("select --inputs", ["select", "roba-dx", "--inputs"]),
        ("test", ["test", "roba-dx"]),
        ("diff", ["diff", SHIPPED, edited, "--orders", orders]),
        ("check", ["check", "--root", edited]),
    ]:
        command = [sys.executable, "-m", "configurator", "--root", SHIPPED, *arguments, "--json"]
        yield name, list(map(json.loads, subprocess.run(command, capture_output=True).stdout.splitlines()))


def _route_answers(edited):
    client = _client(edited)
    for route, parameters in [
        ("status", {}),
        ("families", {}),
        ("fields", {"family": "roba-dx"}),
        ("options", {"family": "roba-dx", "set": CONFLICT}),
        ("repair", {"family": "roba-dx", "set": CONFLICT}),
        ("count", {"family": "roba-dx"}),
        ("count", {"family": "none"}),
        ("enumerate", {"family": "roba-dx", "format": "jsonl", "limit": 1, "with": "weight"}),
        ("show", {"code": "2/931.311/Ød20/Ød25", "given": JOB}),
        ("select", {"family": "roba-dx", "given": ["shaft1=20", "shaft2=25"]}),
    ]:
        yield f"/{route}", client.get(f"/api/v1/{route}", params=parameters).json()
    yield "/validate", client.post("/api/v1/validate", json={"codes": [WRONG], "suggest": True}).json()
    yield "/validate-file", client.post("/api/v1/validate-file", content=ORDERS).json()
    path = client.get("/editor/files").json()[0]
    opened = client.get("/editor/file", params={"path": path}).json()
    yield "/editor/file", opened
    yield "/editor/preview", client.post("/editor/preview", json={"path": path, **opened, "thorough": False}).json()
    yield "put /editor/file", client.put("/editor/file", json={"path": path, **opened}).json()


def json_keys(edited):
    answers = [*_command_answers(edited), *_route_answers(edited)]
    return sorted({key for name, answer in answers for key in _keys(answer, name)})


def edited_root(folder):
    """One released family with a narrower range, so that `diff` and `check` both have something to say."""
    for path in SHIPPED.rglob("*.*"):
        name = path.relative_to(SHIPPED)
        if "roba-dx" in str(name) or "common" in str(name):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            text = path.read_text("utf-8").replace("15, 19, 25", "19, 19, 25")
            (folder / name).write_text(text, "utf-8")
    return folder


# Rule files


def _digest(data):
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:16]


def _figures(catalogue, code):
    return {name: [figure.value, figure.unit] for name, figure in catalogue.show(code).data.items()}


def family_answers(catalogue, family):
    codes = list(catalogue.enumerate(family))
    sheets = {code: _figures(catalogue, code) for code in codes[:: len(codes) // SHEETS_A_FAMILY + 1]}
    return {
        "valid": len(codes),
        "with on request": catalogue.count(family, include_on_request=True),
        "digest of the codes": _digest(codes),
        "first figures": {code: json.dumps(sheets[code]) for code in list(sheets)[:SHEETS_WRITTEN_OUT]},
        "digest of the figures": _digest(sheets),
    }


def root_answers(root):
    catalogue = configurator.load(root)
    return {family: family_answers(catalogue, family) for family in catalogue.titles}


def record():
    with tempfile.TemporaryDirectory() as folder:
        edited = edited_root(Path(folder))
        return python_interface(edited) | {
            "flags": flags(),
            "routes": routes(),
            "json keys": json_keys(edited),
            "roots": {root.name: root_answers(root) for root in ROOTS},
        }


if __name__ == "__main__":
    with (RELEASED / f"release-{sys.argv[1]}.json").open("x", encoding="utf-8") as file:
        file.write(json.dumps(record(), indent=1, ensure_ascii=False) + "\n")
