"""Threads that share a catalogue get the answers that one thread gets alone."""

import sys
from concurrent.futures import ThreadPoolExecutor
from operator import methodcaller
from threading import Barrier

import pytest
from support import PROJECT, slow_after

import configurator

THREADS = 4
JOB = {"shaft1": 20, "shaft2": 25, "torque": "55 Nm"}


def listing(family, choices):
    return lambda catalogue: list(catalogue.enumerate(family, choices, limit=200))


def with_every_last_bore(code):
    """Many quick verdicts that differ, so that one thread's values would show in another's answer."""
    start = code.lower().rstrip("0123456789")
    return lambda catalogue: [catalogue.validate(f"{start}{bore}", suggest=False) for bore in range(1, 200)]


def questions_about(family, valid, refused, choices):
    return {
        f"{family}: validate many": with_every_last_bore(valid),
        f"{family}: validate": methodcaller("validate", valid),
        f"{family}: suggest": methodcaller("validate", refused),
        f"{family}: suggest for another spelling": methodcaller("validate", f" {refused.swapcase()} "),
        f"{family}: count": methodcaller("count", family, choices),
        f"{family}: count on request": methodcaller("count", family, include_on_request=True),
        f"{family}: options": methodcaller("options", family, choices),
        f"{family}: enumerate": listing(family, choices),
        f"{family}: show": methodcaller("show", valid, JOB),
        f"{family}: select": methodcaller("select", JOB, family),
    }


FAMILIES = [
    questions_about("roba-dx", "2/931.311/Ød20/Ød25", "2/931.311/Ød20/Ød26", {"size": 2, "bore1": 30}),
    questions_about("smartflex", "2/932.343/Ød20/Ød16", "2/932.333/Ød21/Ød25", {"size": 2}),
    questions_about("roba-ds", "16/951.001/Ød25/Ød25", "16/951.001/Ød25/Ød95", {"size": 16}),
    questions_about("roba-es", "24/940.000.A/Ød20/Ød25", "24/940.000.A/Ød20/Ød60", {"size": 24, "element": "0"}),
]


def answers(catalogue, questions, first):
    """Asks every question once, going round from the one at `first`."""
    names = list(questions)
    return {name: questions[name](catalogue) for name in names[first:] + names[:first]}


@pytest.fixture
def eager_switching():
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    yield
    sys.setswitchinterval(usual)


@pytest.mark.usefixtures("eager_switching")
@pytest.mark.parametrize("families", slow_after(1, [1, len(FAMILIES)]))
def test_threads_may_share_a_fresh_catalogue(shipped, monkeypatch, families):
    # Without the cache on disk, the threads have to solve the rules themselves.
    monkeypatch.setenv("CONFIGURATOR_CACHE", "off")
    shared = configurator.load(PROJECT)
    barrier = Barrier(THREADS)

    def ask(questions, thread):
        barrier.wait()
        # Pairs of threads start with the same question, so that they also race to build the same things.
        return answers(shared, questions, first=thread // 2 * 5)

    with ThreadPoolExecutor(THREADS) as pool:
        for questions in FAMILIES[:families]:
            expected = answers(shipped, questions, first=0)
            running = [pool.submit(ask, questions, thread) for thread in range(THREADS)]
            for each in running:
                assert each.result() == expected
