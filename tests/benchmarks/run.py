"""Runs the benchmarks and prints them as a table. Needs Linux or macOS, and the benchmark extra."""

import argparse
import compileall
import os
import platform
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

import against_peers
import at_scale
import synthetic
from measuring import COMMAND, Disagreement, process
from xcsp_to_rules import read_xcsp

import configurator

WORK = {
    each.__name__: each
    for each in (
        *(against_peers.listing, against_peers.listing_process, against_peers.validating, against_peers.one_code),
        *(at_scale.families, at_scale.ten_times, at_scale.wide_rules, at_scale.long_lists, at_scale.serving),
    )
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", type=Path, help="XCSP 2.1 models to measure besides the synthetic one")
    parser.add_argument("--only", action="append", choices=[*WORK, "models"], help="may be repeated")
    asked = parser.parse_args()
    if lacking := [path for path in asked.models if not path.is_file()]:
        parser.error(f"there is no file {lacking[0]}")
    tools = ", ".join(f"{name} {version(name)}" for name in ("python-constraint2", "clingo", "numpy", "typer"))
    print(f"Python {platform.python_version()}, {tools}; {os.cpu_count()} cores, {platform.machine()}\n")
    print("| Work | Ours | Against | Ratio | Goal |\n|---|---|---|---|---|")
    counts = {}
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["CONFIGURATOR_CACHE"] = f"{scratch}/cache"
        compileall.compile_dir(Path(configurator.__file__).parent, quiet=1)  # As pip does when it installs.
        process([*COMMAND, "count"])
        for name in asked.only or [*WORK, "models"]:
            if name != "models":
                WORK[name](Path(scratch))
                continue
            for path in [None, *asked.models]:
                title, model = (path.stem, read_xcsp(path)) if path else ("synthetic", synthetic.car_like())
                counts[title] = against_peers.large_model(Path(scratch), title, model)
    print("\nAll answers agree.", *(f"{name} has {count} variants." for name, count in counts.items()), sep="\n")


if __name__ == "__main__":
    try:
        main()
    except Disagreement as error:
        sys.exit(str(error))
