"""Helpers that the tests share."""

import os
import subprocess
import sys
from pathlib import Path
from textwrap import dedent

from configurator.catalogue import check_files, from_files

PROJECT = Path(__file__).parent.parent
EXAMPLES = PROJECT / "docs" / "examples"
COMMAND = [sys.executable, "-m", "configurator"]
HEAD = 'language 1\nfamily demo "Demo"\n'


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


def run(*arguments, cwd=PROJECT, feed=None, **variables):
    """Runs the command as a user would."""
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        cwd=cwd,
        input=feed,
        capture_output=True,
        env=environment(**variables),
        timeout=300,
    )
    done.out, done.err = (each.decode("utf-8", "replace").replace("\r\n", "\n") for each in (done.stdout, done.stderr))
    assert "Traceback" not in done.err
    return done


def rules_broken(verdict):
    return [reason.rule for reason in verdict.reasons]
