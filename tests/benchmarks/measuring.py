"""Clocks work in this process and in whole processes."""

import gc
import hashlib
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

COMMAND = [sys.executable, "-m", "configurator"]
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
    return f"{seconds:.2f} s" if seconds >= 0.1 else f"{seconds * 1000:.1f} ms"


def report(work, against, ours, theirs, *, faster=None, at_most=None, megabytes=None, under=None):
    """Prints a row of the table. The goal is either so many times `faster`, or `at_most` so many times the time."""
    if faster or (not at_most and theirs > ours):
        ratio, goal, met = f"{theirs / ours:.1f} times as fast", f"{faster} times", theirs / ours >= (faster or 0)
    else:
        ratio, goal, met = f"{ours / theirs:.2f} times its time", f"at most {at_most}", ours / theirs <= (at_most or 0)
    goal += f", under {under} MB" if under else ""
    verdict = "met" if met and (not under or megabytes < under) else "**missed**"
    memory = f", {megabytes:.0f} MB" if megabytes else ""
    goal = f"{goal}: {verdict}" if faster or at_most else "none"
    print(f"| {work} | {duration(ours)}{memory} | {against}: {duration(theirs)} | {ratio} | {goal} |", flush=True)
