"""Clocks work in this process and in whole processes."""

import gc
import hashlib
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from xcsp_to_rules import write_root

import configurator
from configurator.files.roots import SHIPPED

COMMAND = [sys.executable, "-m", "configurator"]
UNCACHED = ["/usr/bin/env", "CONFIGURATOR_CACHE=off", *COMMAND]
# A child inherits its parent's peak memory, so a small go-between starts the process and reports on it.
_GO_BETWEEN = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.argv[2], sys.argv[2:], os.environ), 0)
megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
print(time.perf_counter() - start, megabytes, os.waitstatus_to_exitcode(status), file=open(sys.argv[1], "w"))
"""


class Run(NamedTuple):
    seconds: float
    megabytes: float
    status: int
    digest: str
    start: str
    errors: str


class Disagreement(Exception):
    pass


def agree(work, ours, theirs):
    if ours != theirs:
        raise Disagreement(f"{work}: the answers differ: {str(ours)[:200]} against {str(theirs)[:200]}")


def timed(work, repeat=3):
    """The best time of several runs, and the last result."""
    times = []
    for _ in range(repeat):
        result = None
        gc.collect()
        gc.freeze()  # Neither side should pay for scanning what the benchmark itself holds.
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
        gc.unfreeze()
    return min(times), result


def process(arguments):
    with tempfile.TemporaryDirectory() as folder, open(Path(folder, "output"), "w+b") as output:
        report = Path(folder, "report")
        command = [sys.executable, "-S", "-c", _GO_BETWEEN, report, *arguments]
        done = subprocess.run(command, stdout=output, stderr=subprocess.PIPE, check=True)
        seconds, megabytes, status = report.read_text().split()
        output.seek(0)
        start = output.read(500).decode("utf-8", "replace").strip()
        output.seek(0)
        digest = hashlib.file_digest(output, "sha256").hexdigest()
    return Run(float(seconds), float(megabytes), int(status), digest, start, done.stderr.decode())


def processes(*commands, repeat=7):
    """The best run of each command. They take turns, so that a busy moment hits all alike."""
    runs = [[process(command) for command in commands] for _ in range(repeat)]
    return [min(each) for each in zip(*runs, strict=True)]


def duration(seconds):
    if seconds >= 0.1:
        return f"{seconds:.2f} s"
    return f"{seconds * 1e3:.1f} ms" if seconds >= 0.001 else f"{seconds * 1e6:.0f} µs"


def heading(title):
    print(f"\n## {title}\n\n| Job | Takes | Against | Ratio |\n|---|---|---|---|", flush=True)


def report(job, ours, against=None, theirs=None):
    """Prints a row of the table. Each time is in seconds, or a `Run`."""
    if against is None:
        print(f"| {job} | {_shown(ours)} | | |", flush=True)
        return
    ratio = _seconds(ours) / _seconds(theirs)
    in_words = f"{ratio:.1f} times as long" if ratio >= 1 else f"{1 / ratio:.1f} times as fast"
    print(f"| {job} | {_shown(ours)} | {against}: {_shown(theirs)} | {in_words} |", flush=True)


def _seconds(time):
    return time.seconds if isinstance(time, Run) else time


def _shown(time):
    return f"{duration(time.seconds)}, {time.megabytes:.0f} MB" if isinstance(time, Run) else duration(time)


def in_turns(*works, repeat=3):
    """The best time and the last result of each. They take turns, so that a busy moment hits all alike."""
    rounds = [[timed(work, 1) for work in works] for _ in range(repeat)]
    return [(min(seconds for seconds, _ in each), each[-1][1]) for each in zip(*rounds, strict=True)]


def root_flags(folder, files):
    write_root(files, folder)
    return ["--root", folder]


def fresh_catalogues(count):
    """Loaded, as the peers' tables are, but with nothing remembered from an earlier question."""
    fresh = [configurator.load(SHIPPED) for _ in range(count)]
    for catalogue in fresh:
        catalogue.fields("roba-es")
    return fresh
