"""Detects a missing factor 2π where a formula converts between a power, a moment and a speed in rpm.

Dimensional analysis cannot see it, since rpm is a plain rate. If the formula has no unitless constant that could stand
for 2π, the factor is inserted. If it has other constants, it is left as it is. Both cases get a warning,
and a `Guessed` node, so that the answers say so too.
"""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from configurator.errors import Finding
from configurator.model import expressions as ex
from configurator.model.expressions import Expr, Operation
from configurator.model.kinds import NUMBER
from configurator.model.unit_table import UNITS
from configurator.model.units import PI
from configurator.syntax.source import Node

_TWO_PI = ex.Constant(NUMBER, 2 * PI)
_MOMENTS = ("Nm", "Ncm", "Nmm", "kNm", "lbfin", "lbfft")
_PI_FACTORS = (PI, 2 * PI, 1 / PI, 1 / (2 * PI), PI / 30, 30 / PI, 30_000 / PI)
_TOLERANCE = Fraction(1, 100)
_HINT = "One turn is 2π radians. Write 2 * pi * speed for the speed."
_ADDED = "This is worked out with a factor 2π that the rule file lacks where it turns Nm and rpm into a power, or back."
_DOUBTED = "This rests on a formula that turns Nm and rpm into a power, or back, and seems to lack the factor 2π."


class _TwoPiAnalysis(NamedTuple):
    needs_two_pi: bool
    has_constants: bool
    has_pi: bool


class TwoPiChecker:
    def __init__(self) -> None:
        self._analyses: dict[Expr, _TwoPiAnalysis] = {}
        self._marked: dict[Expr, Expr] = {}

    def check(self, formula: Expr, node: Node) -> tuple[Expr, Finding | None]:
        """Returns the formula, corrected if need be. Pass only a whole formula: a part may get its 2π further out."""
        analysis = self._analyse(formula)
        self._marked = {}
        if not analysis.needs_two_pi or analysis.has_pi:
            return formula, None
        if analysis.has_constants:
            message = "This turns Nm and rpm into a power, or back, and seems to lack the factor 2π."
            return self._mark(formula, adds_two_pi=False), Finding("warning", "two-pi", message, node.place, _HINT)
        message = "This turns Nm and rpm into a power, or back, without the factor 2π. It is worked out with it."
        return self._mark(formula, adds_two_pi=True), Finding("warning", "two-pi", message, node.place, _HINT)

    def corrected_parts(self, parts: Mapping[str, Expr]) -> dict[str, Expr]:
        """Returns these parts of the formula that was checked last as they now stand in it."""
        return {text: self._marked.get(part, part) for text, part in parts.items()}

    def _analyse(self, expr: Expr) -> _TwoPiAnalysis:
        if expr not in self._analyses:
            parts = [self._analyse(part) for part in expr.parts]
            figure = _unitless_constant(expr)
            self._analyses[expr] = _TwoPiAnalysis(
                needs_two_pi=_needs_two_pi(expr) or any(part.needs_two_pi for part in parts),
                has_constants=figure is not None or any(part.has_constants for part in parts),
                has_pi=_is_pi_factor(figure) or any(part.has_pi for part in parts),
            )
        return self._analyses[expr]

    def _mark(self, expr: Expr, adds_two_pi: bool) -> Expr:
        if not self._analyse(expr).needs_two_pi:
            return expr
        marked = expr.with_parts([self._mark(part, adds_two_pi) for part in expr.parts])
        if isinstance(expr, ex.Calculation) and _needs_two_pi(expr):
            number = ex.Calculation(expr.kind, expr.operation, marked, _TWO_PI) if adds_two_pi else marked
            marked = ex.Guessed(expr.kind, number, _ADDED if adds_two_pi else _DOUBTED)
        self._marked[expr] = marked
        return marked


def _unitless_constant(expr: Expr) -> Fraction | None:
    if isinstance(expr, ex.Constant) and isinstance(expr.value, int | Fraction) and expr.kind == NUMBER:
        return Fraction(expr.value)
    return None


def _is_pi_factor(figure: Fraction | None) -> bool:
    return figure is not None and any(abs(figure - each) <= each * _TOLERANCE for each in _PI_FACTORS)


def _needs_two_pi(expr: Expr) -> bool:
    match expr:
        case ex.Calculation(operation=Operation.MULTIPLY, left=left, right=right):
            return (_is_moment(left) and _is_speed(right)) or (_is_speed(left) and _is_moment(right))
        case ex.Calculation(operation=Operation.DIVIDE, left=left, right=right):
            return left.kind.unit.dimension == UNITS["W"].dimension and (_is_speed(right) or _is_moment(right))
    return False


def _is_speed(expr: Expr) -> bool:
    return expr.kind.unit.name == "rpm"


def _is_moment(expr: Expr) -> bool:
    """A force times a length does not count: it may be the work of one turn, as with the lead of a screw."""
    if expr.kind.unit.name not in _MOMENTS:
        return False
    if isinstance(expr, ex.Calculation | ex.Named | ex.InUnit):
        return any(map(_is_moment, expr.parts))
    return True
