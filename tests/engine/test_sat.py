"""Both SAT libraries, held to trying every assignment."""

import random
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from itertools import combinations, product

import pytest
from support import PROJECT

import configurator
from configurator.engine.jointree import elimination
from configurator.engine.relations import from_rows
from configurator.engine.sat import bindings, solver
from configurator.engine.sat.cnf import Cnf
from configurator.engine.sat.maxsat import cheapest_assignment
from configurator.engine.sat.solver import LimitReached, SatSolver

LIBRARIES = {"CryptoMiniSat": "pycryptosat", "Clingo": "clingo"}
SIZE = 9


@pytest.fixture(autouse=True, params=LIBRARIES)
def binding(request, monkeypatch):
    if not find_spec(LIBRARIES[request.param]):
        pytest.skip("This platform has no wheel of it.")
    monkeypatch.setattr(bindings, "new_binding", getattr(bindings, request.param))
    return request.param


def random_literals(chance, count):
    return [chance.choice([each, -each]) for each in chance.sample(range(1, SIZE + 1), count)]


def pigeons(count):
    """They cannot each have a hole of their own, which takes a SAT solver very long to prove."""
    cnf = Cnf({f"p{at}": count - 1 for at in range(count)})
    for first, second in combinations(cnf.literals.values(), 2):
        cnf.clauses += [[-one, -other] for one, other in zip(first, second, strict=True)]
    return cnf


@pytest.mark.parametrize("seed", range(20))
def test_assignments_and_cores_stay_right_while_clauses_are_added(seed):
    chance = random.Random(seed)
    cnf = Cnf({f"x{at}": 2 for at in range(SIZE)})
    sat = SatSolver(cnf)
    left = [set(row) for row in product(*([-each, each] for each in range(1, SIZE + 1)))]
    for _ in range(30):
        cnf.clauses.append(random_literals(chance, chance.choice([1, 2, 2, 3, 3, 3])))
        left = [row for row in left if row.intersection(cnf.clauses[-1])]
        assumed = random_literals(chance, chance.randint(0, 4))
        fitting = [row for row in left if row.issuperset(assumed)]
        found, core = sat.lexicographic_first(assumed, cnf.literals.values()), sat.unsat_core(assumed)
        if fitting:
            assert core is None
            assert all(map(found.has, fitting[0]))
        else:
            assert found is None
            assert set(core) <= set(assumed)
            assert not any(row.issuperset(core) for row in left)


@pytest.mark.parametrize("seed", range(20))
def test_the_cheapest_assignment_is_the_first_of_the_cheapest(seed):
    chance = random.Random(seed)
    sizes = {name: chance.randint(2, 8) for name in "abcd"}
    every_row = list(product(*map(range, sizes.values())))
    rows = sorted(chance.sample(every_row, 1 + len(every_row) // 10))
    costs = {name: [chance.choice([0, 0.5, 1, 1.25, 7, 100]) for _ in range(size)] for name, size in sizes.items()}
    cnf = Cnf(sizes)
    selector = cnf.new_literal()
    cnf.add_table(from_rows(list(sizes), rows), selector)
    found = cheapest_assignment(cnf, [selector], costs)
    expected = min(rows, key=lambda row: sum(own[at] for own, at in zip(costs.values(), row, strict=True)))
    assert tuple(map(found.position, cnf.literals.values())) == expected


def test_a_solver_still_answers_after_it_gave_up(monkeypatch):
    monkeypatch.setattr(solver, "MAX_CONFLICTS", 1500)
    cnf = pigeons(13)
    sat = SatSolver(cnf)
    with pytest.raises(LimitReached):
        sat.solve([])
    assert sat.unsat_core([cnf.literals["p0"][0], cnf.literals["p1"][0]]) is not None


def test_threads_share_a_solver():
    cnf = Cnf({"a": 40, "b": 40})
    selector = cnf.new_literal()
    cnf.add_table(from_rows(["a", "b"], [(at, at * 7 % 40) for at in range(40)]), selector)
    sat = SatSolver(cnf)
    with ThreadPoolExecutor(8) as pool:
        found = pool.map(lambda literal: sat.solve([selector, literal]), cnf.literals["a"] * 5)
    assert [each.position(cnf.literals["b"]) for each in found] == [at * 7 % 40 for at in range(40)] * 5


ENDLESS = """
import os, signal, sys, threading
sys.path[:0] = ["tests", "tests/engine"]
from test_sat import bindings, pigeons, solver
bindings.new_binding = getattr(bindings, sys.argv[1])
solver.MAX_CONFLICTS = 10**12
signal.signal(signal.SIGINT, signal.default_int_handler)
sat = solver.SatSolver(pigeons(20))
threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
sat.solve([])
"""


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send a process its own Ctrl-C.")
def test_ctrl_c_ends_a_search_and_the_library_prints_nothing(binding):
    done = subprocess.run([sys.executable, "-c", ENDLESS, binding], cwd=PROJECT, capture_output=True, timeout=60)
    assert (done.returncode, done.stdout) == (-signal.SIGINT, b"")
    assert done.stderr.endswith(b"KeyboardInterrupt\n")


def test_reasons_and_suggestions_do_not_depend_on_the_library(shipped, monkeypatch):
    def answers(catalogue):
        choices = {"size": "2", "bore1": "20"}
        return catalogue.options("roba-dx", choices), catalogue.validate("2/931.311/Ød20/Ød26")

    expected = answers(shipped)
    monkeypatch.setattr(elimination, "MAX_TOTAL_CELLS", -1)
    assert answers(configurator.load(PROJECT)) == expected
