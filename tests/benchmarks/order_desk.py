"""What the order desk waits for: one code, many codes and the API."""

import random
import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from json import dumps, loads

import peers
import synthetic
from measuring import (
    COMMAND,
    UNCACHED,
    agree,
    fresh_catalogues,
    heading,
    in_turns,
    process,
    processes,
    report,
    root_flags,
)

import configurator
from configurator.codes.printer import print_code
from configurator.files.roots import SHIPPED

_CODE = re.compile(r"(.*)/94(.)\.(.)(.)(.)\.(.)/Ød(\d+)/Ød(\d+)(/keyway)?(/ATEX)?")
_CODES = 100_000


def measure(folder):
    heading("Checking codes")
    runtime = peers.runtime_of(SHIPPED, "roba-es")
    valid = list(configurator.load(SHIPPED).enumerate("roba-es"))
    right, wrong = random.Random(1).sample(valid, _CODES), wrong_codes(runtime, valid, _CODES // 10)
    _one_code(folder)
    _against_the_peer(runtime, random.Random(1).sample(right[len(wrong) :] + wrong, _CODES))
    _spellings(right, wrong)
    report("2000 API requests from 8 clients, 2 workers", _loaded(2), "1 worker", _loaded(1))


def wrong_codes(runtime, valid, count):
    """Each is a valid code with one value changed."""
    chance, codes = random.Random(1), {}
    known, domains = set(valid), runtime.engine.valid().domains
    while len(codes) < count:
        name = chance.choice(peers.SPELT)
        values = runtime.canonical_values(chance.choice(valid)) | {name: chance.choice(domains[name])}
        code = print_code(runtime.family, values)
        if code not in known and "943." not in code:
            codes[code] = None
    return list(codes)


def _one_code(folder):
    good, bad = (["validate", code] for code in ("24/940.000.A/Ød20/Ød25", "24/940.000.A/Ød20/Ød33"))
    among_many = [*COMMAND, *good, *root_flags(folder / "many", synthetic.many_families(100))]
    importing = [sys.executable, "-c", "import typer, lark, yaml"]
    valid, invalid, many, imports = processes([*COMMAND, *good], [*COMMAND, *bad], among_many, importing, repeat=15)
    agree("one code", (valid.status, invalid.status, many.digest), (0, 1, valid.digest))
    report("`validate` one code", valid, "importing typer, lark and yaml", imports)
    report("A wrong one, with suggestions", invalid, "a valid one", valid)
    report("Among 100 families", many, "among 6", valid)
    report("The first run after an edit", process([*UNCACHED, *good]), "the next", valid)


def _judging(codes, suggest=True):
    """Each run starts with nothing remembered."""
    fresh = fresh_catalogues(3)

    def judge():
        catalogue = fresh.pop()
        return [catalogue.validate(code, suggest=suggest).status == "valid" for code in codes]

    return judge


def _against_the_peer(runtime, codes):
    options, domains = runtime.family.options, runtime.engine.valid().domains
    numbers = [{options[name].spell(value): at for at, value in enumerate(domains[name])} for name in peers.SPELT]
    tests = peers.membership_tests(peers.solved_model(runtime, folded=True))

    def ask(code):
        *texts, keyway, atex = _CODE.fullmatch(code).groups()
        fixed = {name: [number[text]] for name, number, text in zip(peers.SPELT, numbers, texts, strict=True)}
        fixed |= {"keyway": [int(bool(keyway))], "atex": [int(bool(atex))]}
        return peers.constraint_problem(fixed | rest, tests).getSolution() is not None

    rest = {name: [0] for _, scope in tests for name in scope if name not in (*peers.SPELT, "keyway", "atex")}
    (ours, verdicts), (advising, _), (theirs, answers) = in_turns(
        _judging(codes, suggest=False), _judging(codes), lambda: list(map(ask, codes))
    )
    agree("validating", verdicts, answers)
    report("100,000 codes, a tenth wrong, with reasons", ours, "python-constraint, yes or no", theirs)
    report("With suggestions too", advising, "the same", theirs)


def _spellings(right, wrong):
    kinds = {
        "A valid code as it is printed": right,
        "Without its diameter signs": [code.replace("Ød", "") for code in right],
        "With the product's name, spaces and ø": [
            f"ROBA-ES {code.replace('/', ' / ').replace('Ød', 'ø ')}" for code in right
        ],
        "Each in a spelling of its own": [_spaced_at_random(code, at) for at, code in enumerate(right[:3000])],
        "A wrong code, with suggestions": wrong,
    }
    times = []
    for codes, (seconds, verdicts) in zip(kinds.values(), in_turns(*map(_judging, kinds.values())), strict=True):
        agree("spellings", set(verdicts), {codes is not wrong})
        times.append(seconds / len(codes))
    (first, as_printed), *others = zip(kinds, times, strict=True)
    report(first, as_printed)
    for title, seconds in others:
        report(title, seconds, "as printed", as_printed)


def _spaced_at_random(code, seed):
    chance = random.Random(seed)
    return re.sub("/|Ød", lambda sign: " " * chance.randrange(4) + sign[0] + " " * chance.randrange(4), code)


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
