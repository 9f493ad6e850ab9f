"""The functions that a formula can call. To add one, give it a line in `FUNCTIONS`."""

from collections.abc import Callable, Sequence
from enum import Enum, auto
from functools import partial
from typing import NamedTuple

from configurator.compiler.formulas import arithmetic, counts
from configurator.errors import Mistake
from configurator.model import expressions as ex
from configurator.model.expressions import Expr, Function, Operation
from configurator.model.kinds import NUMBER, TRUTH, Kind
from configurator.model.unit_table import UNITS
from configurator.model.values import number
from configurator.syntax.formulas import Call, HowMany
from configurator.syntax.operators import Comparison

_ANGLE = Kind("number", UNITS["°"])


class ArgumentType(Enum):
    NUMBERS = auto()
    """All arguments must have the same dimension."""
    NUMBERS_OF_ALL_SIDES = auto()
    """This is like `NUMBERS`, but a name declared in a block stands for its value on every side."""
    CONDITIONS = auto()
    AS_GIVEN = auto()


class Signature(NamedTuple):
    build: Callable[[list[Expr], Call], Expr]
    takes: ArgumentType = ArgumentType.NUMBERS
    fewest: int = 1
    most: int | None = None
    allows_fahrenheit: bool = False


def require_arguments(signature: Signature, call: Call) -> None:
    name, given = call.function.text, len(call.arguments)
    if signature.most is not None and given > signature.most:
        message = f"{name} takes one number." if signature.most == 1 else f"{name} takes two numbers at most."
        raise Mistake("type", message, call.arguments[signature.most].place, "Remove the others.")
    if given < signature.fewest:
        raise Mistake("type", f"{name} takes two numbers.", call.place, f"Write {name}(length, 5 mm).")


def _extreme(operation: Operation, numbers: list[Expr], _: Call) -> Expr:
    return arithmetic.fold(operation, numbers)


def _absolute(numbers: list[Expr], _: Call) -> Expr:
    return ex.Apply(numbers[0].kind, Function.ABSOLUTE, numbers[0])


def _square_root(numbers: list[Expr], call: Call) -> Expr:
    return arithmetic.square_root(numbers[0], call)


def _with_step(operation: Operation, numbers: list[Expr], _: Call) -> Expr:
    """The step defaults to 1 in the number's display unit, or to a currency's smallest coin."""
    first, *stated = numbers
    is_scaled = counts.is_scaled_number(first)
    unstated = counts.UnstatedStep if is_scaled else ex.Constant
    step = stated[0] if stated else unstated(first.kind, first.kind.unit.step)
    return ex.Calculation(step.kind if is_scaled else arithmetic.common_kind(numbers), operation, first, step)


def _mantissa(numbers: list[Expr], _: Call) -> Expr:
    one = ex.Constant(numbers[0].kind, numbers[0].kind.unit.factor)
    return ex.Apply(NUMBER, Function.MANTISSA, ex.Calculation(NUMBER, Operation.DIVIDE, numbers[0], one))


def _of_a_number(function: Function, result: Kind, numbers: list[Expr], call: Call) -> Expr:
    unit, name = numbers[0].kind.unit, call.function.text
    if unit.dimension:
        hint = f"Divide by a figure in {unit.name} first, as in {name}(x / {unit.after('1')})."
        raise Mistake("unit", f"{name} takes a number without a unit.", call.arguments[0].place, hint)
    return ex.Apply(result, function, numbers[0])


def _of_an_angle(function: Function, numbers: list[Expr], call: Call) -> Expr:
    """A plain number is refused, since it could mean degrees or radians."""
    kind, name = numbers[0].kind, call.function.text
    if kind.sort == "number" and kind.unit.dimension != _ANGLE.unit.dimension:
        hint = f"Give it a unit, as in {name}(30°) or {name}(x * 1 rad)."
        raise Mistake("unit", f"{name} takes an angle, not {kind.describe()}.", call.arguments[0].place, hint)
    return ex.Apply(NUMBER, function, numbers[0])


def _sum(numbers: list[Expr], _: Call) -> Expr:
    return arithmetic.fold(Operation.ADD, [ex.IfAbsent(each.kind, each, 0) for each in numbers])


def _indicators(conditions: Sequence[Expr]) -> list[Expr]:
    return [ex.Apply(NUMBER, Function.ONE_IF_TRUE, condition) for condition in conditions]


def _count(conditions: list[Expr], _: Call) -> Expr:
    return arithmetic.fold(Operation.ADD, _indicators(conditions))


def _length(arguments: list[Expr], call: Call) -> Expr:
    if len(arguments) != 1 or arguments[0].kind.sort != "text":
        raise Mistake("type", "length takes one text.", call.place, "Write, for example: length(tag)")
    return ex.IfAbsent(NUMBER, ex.Apply(NUMBER, Function.LENGTH, arguments[0]), 0)


FUNCTIONS = {
    "min": Signature(partial(_extreme, Operation.MIN), allows_fahrenheit=True),
    "max": Signature(partial(_extreme, Operation.MAX), allows_fahrenheit=True),
    "abs": Signature(_absolute, most=1),
    "sqrt": Signature(_square_root, most=1),
    "count": Signature(_count, ArgumentType.CONDITIONS),
    "sum": Signature(_sum, ArgumentType.NUMBERS_OF_ALL_SIDES),
    "round": Signature(partial(_with_step, Operation.ROUND), most=2),
    "floor": Signature(partial(_with_step, Operation.FLOOR), most=2),
    "ceil": Signature(partial(_with_step, Operation.CEIL), most=2),
    "remainder": Signature(partial(_with_step, Operation.REMAINDER), fewest=2, most=2),
    "length": Signature(_length, ArgumentType.AS_GIVEN),
    "mantissa": Signature(_mantissa, most=1),
    "ln": Signature(partial(_of_a_number, Function.LN, NUMBER), most=1),
    "log10": Signature(partial(_of_a_number, Function.LOG10, NUMBER), most=1),
    "exp": Signature(partial(_of_a_number, Function.EXP, NUMBER), most=1),
    "sin": Signature(partial(_of_an_angle, Function.SIN), most=1),
    "cos": Signature(partial(_of_an_angle, Function.COS), most=1),
    "tan": Signature(partial(_of_an_angle, Function.TAN), most=1),
    "atan": Signature(partial(_of_a_number, Function.ATAN, _ANGLE), most=1),
}


def compile_cardinality(conditions: list[Expr], node: HowMany, may_have_gaps: bool) -> Expr:
    """Compiles a cardinality constraint such as `at most 1 of (…)`. The count is capped at one above the bound.

    If some conditions may be missing, the fewest and the most that can hold may still settle it.
    """
    wanted = number(node.wanted.text)

    def count_is(comparison: Comparison, counted: list[Expr]) -> Expr:
        count = ex.reduce_balanced(
            lambda left, right: ex.CappedSum(NUMBER, left, right, int(wanted) + 1), _indicators(counted)
        )
        return ex.Compare(TRUTH, comparison, count, ex.Constant(NUMBER, wanted))

    outcome = count_is(node.comparison, conditions)
    if not may_have_gaps:
        return outcome
    surely_hold: list[Expr] = [ex.Applies(TRUTH, each) for each in conditions]
    might_hold = [ex.negation(ex.Applies(TRUTH, ex.negation(each))) for each in conditions]
    are_too_many, are_too_few = count_is(Comparison.GREATER, surely_hold), count_is(Comparison.LESS, might_hold)
    if node.comparison is Comparison.EQUAL:
        return ex.all_of(ex.negation(ex.any_of(are_too_many, are_too_few)), outcome)
    is_upper = node.comparison is Comparison.AT_MOST
    is_kept = count_is(node.comparison, might_hold if is_upper else surely_hold)
    return ex.any_of(is_kept, ex.all_of(ex.negation(are_too_many if is_upper else are_too_few), outcome))
