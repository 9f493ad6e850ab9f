"""Type-checks arithmetic by dimensional analysis: operands must be numbers, and their units must fit."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from configurator.compiler.blame import MistakeAboutValues
from configurator.compiler.formulas import temperatures
from configurator.errors import Mistake
from configurator.model import expressions as ex
from configurator.model.expressions import Expr, Function, Operation
from configurator.model.kinds import NOTHING, NUMBER, Kind, is_numeral
from configurator.model.numerals import read_fraction
from configurator.model.unit_names import OwnUnits, find_unit, usual_unit
from configurator.model.unit_table import UNITS
from configurator.model.units import PLAIN, Unit, combine
from configurator.model.values import Number, number, spell
from configurator.syntax.formulas import Formula, Name, Product, Quantity
from configurator.syntax.operators import Sign
from configurator.syntax.source import Node
from configurator.wording import did_you_mean

MAX_POWER = 12


class Operand(NamedTuple):
    kind: Kind
    node: Node


def unit_of(node: Name | None, own_units: OwnUnits, default: Unit = PLAIN) -> Unit:
    if node is None:
        return default
    if unit := find_unit(node.text, own_units):
        return unit
    advice = "To divide, put spaces around the /." if "/" in node.text else f"Or declare it: unit {node.text}"
    hint = did_you_mean(node.text, [*own_units, *UNITS], "units").followed_by(advice)
    raise Mistake("unknown-unit", f"There is no unit {node.text}.", node.place, hint)


def amount_of(quantity: Quantity) -> Number:
    """Returns the number as it is written, without converting it to base units."""
    text = quantity.numeral.text
    amount = read_fraction(text) if "/" in text else number(text)
    if amount is None:
        hint = f'A fraction is less than one, as in 7/8 or 1-1/8. If this is a word, put it in quotes: "{text}"'
        raise Mistake("type", f"{text} is not a fraction.", quantity.place, hint)
    return -amount if quantity.is_negative else amount


def as_number(expr: Expr, node: Node) -> Expr:
    """A text counts as a number if all its values are numerals."""
    if expr.kind.sort in ("number", "nothing"):
        return expr
    if expr.kind.is_numerals:
        return ex.Translated(NUMBER, expr, {value: number(value) for value in expr.kind.values})
    message = f"{node.on_one_line} is {expr.kind.describe()}, but a number is needed."
    raise MistakeAboutValues(Mistake("type", message, node.place, _number_hint(expr.kind, node)), expr.kind)


def as_shown(expr: Expr) -> Expr:
    """Rounds a fact that is money as the data sheet does. Any other formula stays as it is."""
    fact = ex.without_names(expr)
    if not isinstance(fact, ex.MoneyFact):
        return expr
    kind = Kind("number", fact.coin)
    if isinstance(expr, ex.Named):
        return replace(expr, kind=kind, value=as_shown(expr.value))
    return ex.Calculation(kind, Operation.ROUND_MONEY, fact, ex.Constant(kind, fact.coin.step))


def _number_hint(kind: Kind, node: Node) -> str:
    if kind.columns is not None:
        return f"Name a column, as in {node.on_one_line}.{next(iter(kind.columns), 'column')}."
    if any(map(is_numeral, kind.values)):
        return f'It can be "{next(value for value in kind.values if not is_numeral(value))}", which is no number.'
    if kind.sort == "truth":
        return "To count conditions, write count(a, b)."
    return "Compare text with is or is not."


def require_same_unit(first: Operand, second: Operand) -> None:
    if "nothing" in (first.kind.sort, second.kind.sort) or first.kind.unit.dimension == second.kind.unit.dimension:
        return
    message = (
        f"{first.node.on_one_line} is {first.kind.describe()}, "
        f"but {second.node.on_one_line} is {second.kind.describe()}."
    )
    raise Mistake("unit", message, second.node.place, _unit_hint(first, second))


def _unit_hint(first: Operand, second: Operand) -> str:
    for one, other in ((first, second), (second, first)):
        match one.node:
            case Quantity(unit=None):
                return f"Write {other.kind.unit.after(one.node.text)}."
            case Product(
                factors=(Quantity(unit=None) as above, Quantity(unit=Name() as unit) as below), signs=(Sign.DIVIDED,)
            ) if amount_of(below):
                decimal = spell(Fraction(amount_of(above), amount_of(below)))
                return f"In a formula, / divides. Write a fraction as a decimal number: {decimal} {unit.text}."
    if first.kind.unit.name and second.kind.unit.name:
        return "Only like things can be compared or added."
    return "Only like things can be compared or added. A table column gets its unit in the heading: min in mm."


def unify_numbers(parts: Sequence[Expr], nodes: Sequence[Node]) -> list[Expr]:
    """Converts the parts to numbers of one dimension, so that they can be compared."""
    return temperatures.unify_operands(_unify_dimensions(parts, nodes), nodes)


def _unify_dimensions(parts: Sequence[Expr], nodes: Sequence[Node]) -> list[Expr]:
    numbers = [as_number(part, node) for part, node in zip(parts, nodes, strict=True)]
    operands = [Operand(each.kind, node) for each, node in zip(numbers, nodes, strict=True)]
    model = next((each for each in operands if each.kind.sort == "number"), operands[0])
    for operand in operands:
        require_same_unit(model, operand)
    return numbers


def common_kind(numbers: Sequence[Expr]) -> Kind:
    """Numbers of one dimension are shown in the unit of the first."""
    return next((each.kind for each in numbers if each.kind.sort == "number"), NOTHING)


def fold(operation: Operation, numbers: Sequence[Expr]) -> Expr:
    """Builds the sum, minimum or maximum of numbers of one dimension, as a balanced tree."""
    kind = common_kind(numbers)
    return ex.reduce_balanced(lambda left, right: ex.Calculation(kind, operation, left, right), numbers)


def add_terms(parts: Sequence[Expr], nodes: Sequence[Node], signs: Sequence[Sign], whole: Node) -> Expr:
    """Builds a sum. `signs` holds the sign of each term after the first."""
    terms = _unify_dimensions(parts, nodes)
    kind = common_kind(terms)
    if kind.unit.is_temperature:
        terms, kind = temperatures.unify_terms(terms, signs, kind, whole)
    signed = [terms[0]]
    for sign, term in zip(signs, terms[1:], strict=True):
        signed.append(ex.Apply(term.kind, Function.NEGATIVE, term) if sign is Sign.MINUS else term)
    return ex.reduce_balanced(lambda left, right: ex.Calculation(kind, Operation.ADD, left, right), signed)


def negate(part: Expr, node: Node) -> Expr:
    unit = part.kind.unit
    if isinstance(part, ex.Constant) and part.kind.sort == "number":
        return ex.Constant(part.kind, unit.to_base(-unit.amount(part.value)))
    temperatures.require_true_zero(part, node)
    return ex.Apply(part.kind, Function.NEGATIVE, part)


def product(left: Expr, operation: Operation, right: Expr) -> Expr:
    if NOTHING in (left.kind, right.kind):
        return ex.Calculation(NOTHING, operation, left, right)
    unit = _unit_of_product(left.kind.unit, operation, right.kind.unit)
    return ex.Calculation(Kind("number", unit), operation, left, right)


def _unit_of_product(left: Unit, operation: Operation, right: Unit) -> Unit:
    """A factor without a dimension leaves the other's unit as it is."""
    if not right.dimension and (left.dimension or not right.name):
        return left
    if operation is Operation.DIVIDE:
        return usual_unit(combine((left.dimension, 1), (right.dimension, -1)))
    if not left.dimension:
        return right
    return usual_unit(combine((left.dimension, 1), (right.dimension, 1)))


def power(base: Expr, exponent: Expr, node: Formula) -> Expr:
    """Builds a power, whose exponent is `node`. A base with a unit needs a literal whole exponent."""
    if exponent.kind.unit.dimension:
        raise Mistake("unit", "An exponent has no unit.", node.place, "Divide by the unit first, as in x ^ (n / 1 mm).")
    if isinstance(exponent, ex.Constant) and exponent.kind.sort == "number" and isinstance(exponent.value, int):
        if abs(exponent.value) > MAX_POWER:
            message = f"A power that is written out lies between -{MAX_POWER} and {MAX_POWER}."
            raise Mistake("limit", message, node.place, "Write the figure itself, or use a unit with a prefix.")
        unit = usual_unit(combine((base.kind.unit.dimension, exponent.value)))
        return ex.Power(Kind("number", unit), base, exponent.value)
    if base.kind.unit.dimension:
        message = f"A number in {base.kind.unit.name} can only be raised to a whole number that is written out."
        hint = "For a square root, write sqrt(x). Or divide by the unit first, as in (x / 1 mm) ^ n."
        raise Mistake("unit", message, node.place, hint)
    return ex.Calculation(NUMBER, Operation.POWER, base, exponent)


def square_root(square: Expr, node: Node) -> Expr:
    unit = square.kind.unit
    if any(exponent % 2 for _, exponent in unit.dimension):
        hint = "Divide by the unit first, as in sqrt(x / 1 mm)."
        raise Mistake("unit", f"{unit.name} has no square root.", node.place, hint)
    dimension = tuple((base, exponent // 2) for base, exponent in unit.dimension)
    return ex.Apply(Kind("number", usual_unit(dimension)), Function.SQUARE_ROOT, square)
