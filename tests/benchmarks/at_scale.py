"""How the cost grows with the job. Here the peer is our own run at the smaller size."""

import random
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from json import dumps, loads
from statistics import fmean

import nested_loops
import synthetic
from measuring import COMMAND, agree, process, processes, report
from xcsp_to_rules import as_files, write_root

_UNCACHED = ["/usr/bin/env", "CONFIGURATOR_CACHE=off", *COMMAND]


def _root(folder, name, files):
    write_root(files, folder / name)
    return ["--root", folder / name]


def families(folder):
    command = [*COMMAND, "validate", "2/931.311/Ød20/Ød25"]
    many, few = processes(command + _root(folder, "many", synthetic.many_families(100)), command, repeat=15)
    agree("families", many.digest, few.digest)
    report(
        "Validate one code among 100 families",
        "among 6",
        many.seconds,
        few.seconds,
        at_most=1.2,
        megabytes=many.megabytes,
    )


def ten_times(folder):
    command = [*_UNCACHED, "count", "roba-es"]
    large, small = processes(command + _root(folder, "finer", synthetic.finer_bores()), command, repeat=2)
    agree("ten times", (large.status, small.start), (0, "815616"))
    report(
        "Count ROBA-ES in tenths of a mm, no cache",
        "whole mm",
        large.seconds,
        small.seconds,
        at_most=10,
        megabytes=large.megabytes,
    )
    roots = [_root(folder, f"rows{size}", as_files(synthetic.many_rows(size), "rows")) for size in (10, 1)]
    large, small = processes(*([*_UNCACHED, "count", "rows", *root] for root in roots), repeat=2)
    agree("ten times", (large.status, small.status), (0, 0))
    report(
        "Count with 500,000 table rows, no cache",
        "50,000 rows",
        large.seconds,
        small.seconds,
        at_most=10,
        megabytes=large.megabytes,
    )


def wide_rules(folder):
    plain = process(
        [*_UNCACHED, "count", "switches", *_root(folder, "plain", synthetic.switches(lambda names: names[0]))]
    )
    for at, (title, condition, count) in enumerate(
        [("At most one", lambda names: f"at most 1 of ({', '.join(names)})", 31), ("A long or", " or ".join, 2**30 - 1)]
    ):
        run = process([*_UNCACHED, "count", "switches", *_root(folder, f"wide{at}", synthetic.switches(condition))])
        agree(title, run.start, str(count))
        report(
            f"{title} of 30 yes/no options, no cache",
            "a rule on one option",
            run.seconds,
            plain.seconds,
            megabytes=run.megabytes,
        )
    run = process([*_UNCACHED, "count", "knot", *_root(folder, "knot", synthetic.entangled())])
    agree("entangled", (run.status, "differ-" in run.errors), (2, True))
    report(
        "Refuse 24 options that all differ, no cache", "the same", run.seconds, plain.seconds, megabytes=run.megabytes
    )


def long_lists(folder):
    chance = random.Random(1)
    valid = list(nested_loops.codes())

    def annotate(rows):
        with open(path := folder / "orders.csv", "w", encoding="utf-8") as file:
            file.write("Pos;Code;Quantity\n")
            for at, code in enumerate(chance.choices(valid, k=rows)):
                file.write(f"{at};{code if at % 10 else code.replace('/Ød', '/Ød1', 1)};1\n")
        run = process([*COMMAND, "validate", "--file", path, "--output", folder / "checked.csv"])
        agree("long lists", run.errors.splitlines()[-1].split()[0], str(rows))
        return run

    # The long run meets the machine's busy moments too, so it is set against the mean of short ones around it.
    *short, long = map(annotate, (100_000, 100_000, 1_000_000))
    short += map(annotate, (100_000, 100_000))
    against, seconds = f"100,000 rows ({short[0].megabytes:.0f} MB)", fmean(run.seconds for run in short)
    work = "Annotate a million CSV rows, a tenth wrong"
    report(work, against, long.seconds, seconds, at_most=10, megabytes=long.megabytes)


def _ask(port, requests):
    connection = HTTPConnection("127.0.0.1", port, timeout=30)
    body = dumps({"codes": ["24/940.000.A/Ød20/Ød25", "2/931.311/Ød20/Ød26"]})
    for _ in range(requests):
        connection.request("POST", "/api/v1/validate", body, {"content-type": "application/json"})
        agree(
            "load", [each["status"] for each in loads(connection.getresponse().read())["results"]], ["valid", "invalid"]
        )


def _loaded(workers, clients=8, requests=250):
    with subprocess.Popen(
        [*COMMAND, "serve", "--port", "0", "--workers", str(workers)], stderr=subprocess.PIPE, text=True
    ) as server:
        try:
            port = int(server.stderr.readline().rpartition(":")[2].partition("/")[0])
            time.sleep(4)
            with ThreadPoolExecutor(clients) as pool:
                list(pool.map(_ask, [port] * clients, [10] * clients))
                start = time.perf_counter()
                list(pool.map(_ask, [port] * clients, [requests] * clients))
                return time.perf_counter() - start
        finally:
            server.terminate()


def serving(_):
    report("2000 API requests from 8 clients, 2 workers", "1 worker", _loaded(2), _loaded(1))
