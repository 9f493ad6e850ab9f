"""Helpers that the tests share."""

import io
import os
import subprocess
import sys
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryFile
from textwrap import dedent
from unittest.mock import patch

import pytest

from configurator import cli
from configurator.catalogue import check_files, from_files

PROJECT = Path(__file__).parent.parent
EXAMPLES = PROJECT / "docs" / "examples"
COMMAND = [sys.executable, "-m", "configurator"]
HEAD = 'language 1\nfamily demo "Demo"\n'
READ_AT_THE_START = ("PYTHON", "LC_", "LANG")
"""Only a new process heeds these environment variables."""


def as_bytes(content):
    return content if isinstance(content, bytes) else dedent(content).encode()


def files_of(rules, tables=None):
    """A root with the one family `demo`."""
    files = {"rules/demo.rules": HEAD.encode() + as_bytes(rules)}
    return files | {f"catalog/{name}": as_bytes(content) for name, content in (tables or {}).items()}


def family(rules, tables=None):
    return from_files(files_of(rules, tables))


def finding_codes(rules, tables=None):
    return [finding.code for finding in check_files(files_of(rules, tables))]


def write(root, files):
    for name, content in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_bytes(as_bytes(content))
    return root


def replace(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")


def environment(**more):
    return os.environ | {"PYTHONPATH": str(PROJECT), "COLUMNS": "80"} | more


def run(*arguments, cwd=PROJECT, **variables):
    """Runs the command's real `main` in this process, which saves the start. Only one thread may call it."""
    assert not any(name.startswith(READ_AT_THE_START) for name in variables), "This needs run_process."
    command = ["configurator", *map(str, arguments)]
    with (
        TemporaryFile("w+", encoding="utf-8") as out,
        TemporaryFile("w+", encoding="utf-8") as err,
        io.TextIOWrapper(io.BytesIO(), encoding="utf-8") as typed,
        patch.multiple(sys, argv=command, stdin=typed, stdout=out, stderr=err),
        patch.dict(os.environ, environment(**variables)),
        chdir(cwd),
    ):
        status = _exit_status_of_main()
        return _with_text(subprocess.CompletedProcess(command, status, _written_to(out), _written_to(err)))


def _exit_status_of_main():
    # What `main` does to its signals and its garbage collector would outlast the command here.
    with (
        patch("signal.signal"),
        patch("gc.freeze"),
        patch("gc.set_threshold"),
        patch("uvicorn.run", side_effect=AssertionError("A server would never return. Use web.serving.")),
    ):
        try:
            cli.main()
        except SystemExit as leaving:
            return leaving.code or 0
    return 0


def _written_to(stream):
    stream.seek(0)
    return stream.buffer.read()


def run_process(*arguments, cwd=PROJECT, feed=None, **variables):
    """Runs the command as a user would. Tests of its start, its pipes, its locale and its cache need this."""
    command = [*COMMAND, *map(str, arguments)]
    done = subprocess.run(command, cwd=cwd, input=feed, capture_output=True, env=environment(**variables), timeout=300)
    return _with_text(done)


def _with_text(done):
    done.out, done.err = (each.decode("utf-8", "replace").replace("\r\n", "\n") for each in (done.stdout, done.stderr))
    assert "Traceback" not in done.err
    return done


def slow_after(first, cases):
    """Marks all but the first few of a test's parameters as slow."""
    return [pytest.param(case, marks=pytest.mark.slow if at >= first else ()) for at, case in enumerate(cases)]


def rules_broken(verdict):
    return [reason.rule for reason in verdict.reasons]
