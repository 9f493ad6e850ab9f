"""Takes a sum apart into terms, each of which reads few options, so that no table of all sums is needed."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import gcd, lcm

from configurator.model import expressions as ex
from configurator.model.evaluate import evaluate
from configurator.model.expressions import Expr, Function, Operation
from configurator.model.kinds import NUMBER
from configurator.model.values import ABSENT, Number, exact, is_missing


def plus(left: Expr, right: Expr) -> Expr:
    return ex.Calculation(NUMBER, Operation.ADD, left, right)


def times(left: Expr, right: Expr) -> Expr:
    return ex.Calculation(NUMBER, Operation.MULTIPLY, left, right)


def constant(value: Number) -> Expr:
    return ex.Constant(NUMBER, value)


def common_unit(numbers: Iterable[Number]) -> Number:
    """Gives the largest number of which all these are whole multiples."""
    numbers = list(numbers)
    above, below = gcd(*(each.numerator for each in numbers)), lcm(*(each.denominator for each in numbers))
    return exact(Fraction(above or 1, below))


def terms_of(number: Expr, factor: Number = 1) -> list[Expr]:
    """Gives formulas that add up to `factor` times the number. Those that read the same options are one term."""
    by_reads: dict[frozenset[str], list[Expr]] = {}
    for term in _terms(number, factor):
        by_reads.setdefault(term.reads, []).append(term)
    return [ex.reduce_balanced(plus, alike) for alike in by_reads.values()]


def _terms(number: Expr, factor: Number) -> Iterator[Expr]:
    match number:
        case ex.Named(value=inner) | ex.InUnit(number=inner):
            yield from _terms(inner, factor)
        case ex.Apply(function=Function.NEGATIVE, argument=inner):
            yield from _terms(inner, -factor)
        case ex.Calculation(operation=Operation.ADD, left=left, right=right):
            yield from (*_terms(left, factor), *_terms(right, factor))
        case ex.Calculation(operation=Operation.MULTIPLY, left=left, right=right) if fixed_value(left):
            yield from _terms(right, exact(factor * fixed_value(left)))
        case ex.Calculation(operation=Operation.MULTIPLY, left=left, right=right) if fixed_value(right):
            yield from _terms(left, exact(factor * fixed_value(right)))
        case ex.Calculation(operation=Operation.DIVIDE, left=left, right=right) if fixed_value(right):
            yield from _terms(left, exact(Fraction(factor, fixed_value(right))))
        case ex.IfAbsent(formula=inner) if not _may_be_absent(inner):
            yield from _terms(inner, factor)
        case _:
            yield number if factor == 1 else times(constant(factor), number)


def fixed_value(number: Expr) -> Number:
    """Gives 0 unless the formula is one number for all variants."""
    value = 0 if number.reads else evaluate(number, {})
    return 0 if is_missing(value) else value


def _may_be_absent(number: Expr) -> bool:
    match number:
        case ex.IfAbsent(instead=instead):
            return instead is ABSENT
        case ex.Constant(value=value):
            return value is ABSENT
        case ex.Named() | ex.InUnit() | ex.Calculation():
            return any(map(_may_be_absent, number.parts))
    return True
