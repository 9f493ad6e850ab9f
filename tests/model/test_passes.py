"""Formulas are data, which each pass takes apart for itself."""

import pytest
from support import family, files_of

from configurator.compiler.roots import Root
from configurator.model import expressions as ex
from configurator.model.evaluate import evaluate
from configurator.model.rewriting import substitute
from configurator.model.tracing import steps_of
from configurator.model.values import Missing

RULES = """
    option n "N": 1 to 3
    input load "Load": number assume 7
    let small = n + 1
    let large = n * 10
    let chosen = if n = 1 then small else large
    let either = n = 1 or large > load
"""


@pytest.fixture(scope="module")
def names():
    return Root.open(files_of(RULES)).family("demo").names


def test_a_formula_can_be_taken_apart_and_put_together(names):
    match ex.without_names(names["large"]):
        case ex.Calculation(operation=operation, left=ex.Variable(name=name), right=ex.Constant(value=factor)):
            assert (operation, name, factor) == (ex.Operation.MULTIPLY, "n", 10)
        case other:
            pytest.fail(repr(other))
    assert evaluate(substitute(names["large"], {"n": names["small"]}), {"n": 2}) == 30


@pytest.mark.parametrize(
    ("name", "n", "load", "steps"),
    [
        ("chosen", 1, 5, ["small", "chosen"]),
        ("chosen", 2, 5, ["large", "chosen"]),
        ("either", 1, Missing(inputs=["load"]), ["either"]),
        ("either", 2, 5, ["large", "either"]),
        ("either", 2, Missing(inputs=["load"]), ["large", "assumed load", "either"]),
    ],
)
def test_the_working_holds_only_the_steps_that_were_needed(names, name, n, load, steps):
    found = steps_of(names[name], {"n": n, "load": load})
    assert [step.name if isinstance(step, ex.Named) else f"assumed {step.input}" for step in found] == steps


@pytest.mark.parametrize(("link", "length", "value"), [("{}", 115, 1), ("{} + 1", 57, 58), ("({} + 1) * 1", 38, 39)])
def test_a_chain_of_names_as_long_as_the_limit_allows(link, length, value):
    chain = [f"let x{at} = {link.format(f'x{at + 1}')}" for at in range(length)]
    demo = family("\n".join(['option n "N": 1 to 2', 'fact f "F" = x0', *chain, f"let x{length} = n"]))
    assert demo.show("n=1").data["f"].value == value
