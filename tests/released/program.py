"""Reaches the program, be it a release or today's. No other module here imports a private name."""

import hashlib
import json
from functools import cache
from pathlib import Path

import typer.main
from fastapi.testclient import TestClient
from typer.testing import CliRunner

import configurator
from configurator.cli import app
from configurator.web.server import Settings, create_app

RELEASED = Path(__file__).parent
RECORDS = {
    path.stem.removeprefix("release-"): json.loads(path.read_text("utf-8"))
    for path in sorted(RELEASED.glob("release-*.json"))
}

loaded = cache(configurator.load)
"""Use it only for roots that do not change."""


def commands():
    """Returns the commands by name. The program itself has the empty name."""
    program = typer.main.get_command(app)
    return {"": program, **program.commands}


def run(*arguments):
    """Runs a command in this process. The variable is named so that it is put back, since --root sets it."""
    return CliRunner().invoke(app, list(map(str, arguments)), env={"CONFIGURATOR_ROOT": None}, catch_exceptions=False)


def json_lines(done):
    return list(map(json.loads, done.stdout.splitlines()))


def server(root):
    return TestClient(create_app(Settings(str(root), edit=True)), base_url="http://127.0.0.1:8000")


def digest(data):
    content = data if isinstance(data, bytes) else json.dumps(data, sort_keys=True).encode()
    return hashlib.sha256(content).hexdigest()[:16]


def folder_digest(folder):
    return digest({name: digest(data) for name, data in files_in(folder).items()})


def files_in(folder):
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder


def replace(path, old, new):
    content = path.read_bytes()
    assert old.encode() in content
    path.write_bytes(content.replace(old.encode(), new.encode()))
