"""Runs the benchmarks and prints them as tables. Needs Linux or macOS, and the benchmark extra."""

import argparse
import compileall
import os
import platform
import sys
import tempfile
from functools import partial
from importlib.metadata import distributions
from pathlib import Path

import article_lists
import articles
import editing
import long_lists
import models
import order_desk
import ranges
import sizes
import sizing
from measuring import COMMAND, Disagreement, process

import configurator

PARTS = {
    each.__name__: each.measure
    for each in (order_desk, long_lists, articles, ranges, sizes, models, sizing, editing, article_lists)
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", type=Path, help="in XCSP 2.1 (.xml) or DIMACS; without any, a made-up one")
    parser.add_argument("--only", action="append", choices=PARTS, help="may be repeated")
    parser.add_argument("--list", action="append", type=Path, default=[], help="an article list; may be repeated")
    asked = parser.parse_args()
    if lacking := [path for path in [*asked.models, *asked.list] if not path.is_file()]:
        parser.error(f"there is no file {lacking[0]}")
    parts = PARTS | {"models": partial(models.measure, paths=asked.models)}
    parts["article_lists"] = partial(article_lists.measure, paths=asked.list)
    packages = ("python-constraint2", "python-sat", "pycryptosat", "clingo", "ortools", "numpy", "typer")
    installed = {each.name: each.version for each in distributions()}
    versions = ", ".join(f"{name} {installed[name]}" for name in packages if name in installed)
    print(f"Python {platform.python_version()}, {versions}; {os.cpu_count()} cores, {platform.machine()}")
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["CONFIGURATOR_CACHE"] = f"{scratch}/cache"
        compileall.compile_dir(Path(configurator.__file__).parent, quiet=1)  # As pip does when it installs.
        process([*COMMAND, "count"])
        for name in asked.only or parts:
            parts[name](Path(scratch))
    print("\nAll answers agree.")


if __name__ == "__main__":
    try:
        main()
    except Disagreement as error:
        sys.exit(str(error))
