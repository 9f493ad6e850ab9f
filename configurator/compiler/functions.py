"""The functions that a formula can call. To add one, give it a line in `FUNCTIONS`."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from configurator.compiler import arithmetic
from configurator.errors import Mistake
from configurator.model import expressions as ex
from configurator.model.expressions import Expr, Function, Operation
from configurator.model.kinds import NUMBER, TRUTH
from configurator.model.values import number
from configurator.syntax.formulas import Call, HowMany


class Signature(NamedTuple):
    build: Callable[[list[Expr], Call], Expr]
    takes_conditions: bool = False
    """If not, it takes numbers that measure the same thing."""


def _only_argument(arguments: list[Expr], call: Call) -> Expr:
    if len(arguments) > 1:
        raise Mistake("type", f"{call.function.text} takes one number.", call.arguments[1].place, "Remove the others.")
    return arguments[0]


def _absolute(arguments: list[Expr], call: Call) -> Expr:
    argument = _only_argument(arguments, call)
    return ex.Apply(argument.kind, Function.ABSOLUTE, argument)


def _square_root(arguments: list[Expr], call: Call) -> Expr:
    return arithmetic.square_root(_only_argument(arguments, call), call)


def _ones(conditions: Sequence[Expr]) -> list[Expr]:
    return [ex.Apply(NUMBER, Function.ONE_IF_TRUE, condition) for condition in conditions]


FUNCTIONS = {
    "min": Signature(lambda numbers, _: arithmetic.combined(Operation.MIN, numbers)),
    "max": Signature(lambda numbers, _: arithmetic.combined(Operation.MAX, numbers)),
    "abs": Signature(_absolute),
    "sqrt": Signature(_square_root),
    "count": Signature(lambda tests, _: arithmetic.combined(Operation.ADD, _ones(tests)), takes_conditions=True),
}


def how_many(conditions: list[Expr], node: HowMany) -> Expr:
    """`at most 1 of (…)` and its like. Counting stops one above the wanted number."""
    wanted = number(node.wanted.text)
    count = ex.balanced(lambda left, right: ex.CappedSum(NUMBER, left, right, int(wanted) + 1), _ones(conditions))
    return ex.Compare(TRUTH, node.comparison, count, ex.Constant(NUMBER, wanted))
