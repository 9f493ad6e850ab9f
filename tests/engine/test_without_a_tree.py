"""Models whose rules cannot be joined into a tree, and the second solver that answers for them."""

import random
from itertools import islice, permutations, product

import pytest
import synthetic
from dimacs_to_rules import Cnf, as_files, read_dimacs
from support import PROJECT

import configurator
from configurator.catalogue import check_files, from_files
from configurator.engine.jointree import elimination
from configurator.engine.sat import maxsat, model_counting, solver

KNOT = 12


@pytest.fixture
def knot(monkeypatch):
    """Twelve options that all differ, with limits so low that they cannot be counted."""
    monkeypatch.setattr(model_counting, "MAX_STEPS", 100_000)
    monkeypatch.setattr(elimination, "MAX_TOTAL_CELLS", 1000)
    return from_files(synthetic.entangled(KNOT))


@pytest.fixture
def no_tree(monkeypatch):
    monkeypatch.setattr(elimination, "MAX_TOTAL_CELLS", -1)


def code(values):
    return " ".join(f"x{at}={value}" for at, value in enumerate(values))


def test_only_the_count_is_unknown(knot):
    with pytest.raises(configurator.ConfiguratorError, match=r"cannot be counted.*differ-\d+-\d+"):
        knot.count()
    assert knot.families()[0].count is None
    assert knot.families()[0].example == code(range(1, KNOT + 1))
    found = knot.options("knot", {"x0": 3})
    assert (found.count, found.count_with_on_request, found.status) == (None, None, "valid")
    assert found.options["x5"] == [str(value) for value in range(1, KNOT + 1) if value != 3]
    assert [reason.rule for reason in found.ruled_out["x5"]["3"].rules] == ["differ-0-5"]
    assert check_files(synthetic.entangled(KNOT)) == []


def test_enough_choices_make_it_countable(knot):
    choices = {f"x{at}": at + 1 for at in range(KNOT - 4)}
    assert knot.count("knot", choices) == knot.options("knot", choices).count == 24


def test_it_is_listed_in_the_usual_order(knot):
    assert list(knot.enumerate(limit=250)) == list(map(code, islice(permutations(range(1, KNOT + 1)), 250)))


def test_it_has_repairs_and_suggestions(knot):
    found = knot.options("knot", {"x0": 3, "x1": 3})
    assert (found.count, found.status) == (0, "invalid")
    assert found.conflict.choices == {"x0": "3", "x1": "3"}
    assert len(found.repair.give_up) == 1
    verdict = knot.validate(code([1, 1, *range(3, KNOT + 1)]))
    assert set(verdict.suggestions[:2]) == {code([2, 1, *range(3, KNOT + 1)]), code(range(1, KNOT + 1))}


def test_a_suggestion_is_valid_even_if_none_is_proved_nearest(knot, monkeypatch):
    monkeypatch.setattr(maxsat, "MAX_CORES", 3)
    suggestions = knot.validate(code([1] * KNOT)).suggestions
    assert suggestions
    assert {knot.validate(each).status for each in suggestions} == {"valid"}


def test_a_question_past_the_solver_s_limit_is_not_answered(monkeypatch, no_tree):
    monkeypatch.setattr(solver, "MAX_CONFLICTS", 50)
    files = synthetic.entangled(KNOT)
    files = {name: data.replace(b"1 to %d" % KNOT, b"1 to %d" % (KNOT - 1)) for name, data in files.items()}
    with pytest.raises(configurator.ConfiguratorError, match="cannot be decided"):
        from_files(files).options("knot")
    with pytest.raises(configurator.ConfiguratorError, match="cannot be decided"):
        from_files(files).why("knot", "x0", 1)
    assert [finding.code for finding in check_files(files)] == ["too-entangled"]


def random_cnf(seed, variables=12):
    chance = random.Random(seed)
    scopes = (
        chance.sample(range(1, variables + 1), chance.choice([2, 2, 3, 11])) for _ in range(chance.randint(5, 25))
    )
    return Cnf(variables, [[chance.choice([each, -each]) for each in scope] for scope in scopes])


@pytest.mark.parametrize("seed", range(20))
def test_a_yes_no_model_counts_and_lists_as_trying_all_does(seed, no_tree):
    cnf = random_cnf(seed)
    solutions = [
        row
        for row in product([False, True], repeat=cnf.variables)
        if all(any(row[abs(each) - 1] == (each > 0) for each in clause) for clause in cnf.clauses)
    ]
    demo = from_files(as_files(cnf, "demo"))
    assert demo.count() == len(solutions)
    assert demo.count("demo", {"x3": "yes"}) == sum(row[2] for row in solutions)
    codes = [" ".join(f"x{at}={'yes' if each else 'no'}" for at, each in enumerate(row, 1)) for row in solutions[:50]]
    assert list(demo.enumerate(limit=50)) == codes


def test_a_chain_longer_than_python_s_stack_is_counted(no_tree):
    length = 1200
    demo = from_files(as_files(Cnf(length, [[-at, at + 1] for at in range(1, length)]), "demo"))
    assert demo.count() == length + 1


def test_the_shipped_families_get_the_same_answers_from_both_solvers(shipped, monkeypatch):
    def answers(catalogue):
        choices = {"size": "2", "bore1": "20"}
        job = {"shaft1": 25, "shaft2": 25, "peak_torque": 95, "machine": "machine_tool"}
        return [
            catalogue.count("roba-dx"),
            list(catalogue.enumerate("roba-dx", choices)),
            catalogue.options("roba-dx", choices, alternatives=True, reasons_for=[]),
            catalogue.validate("2/931.311/Ød20/Ød26"),
            catalogue.select(job, "roba-dx"),
        ]

    by_tree = answers(shipped)
    monkeypatch.setattr(elimination, "MAX_TOTAL_CELLS", -1)
    assert answers(configurator.load(PROJECT)) == by_tree


def test_a_dimacs_file_is_read(tmp_path):
    path = tmp_path / "model.dimacs"
    path.write_text("c a comment\np cnf 3 2\n1 -2 0 2\n3 0\n")
    assert read_dimacs(path) == Cnf(3, [[1, -2], [2, 3]])
