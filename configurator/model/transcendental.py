"""Logarithms and the functions of angles, on exact numbers. Angles are in degrees.

Each result is rounded to fewer digits than it was worked out with, so that sin(30°) is exactly 0.5.
"""

import math
from collections.abc import Callable
from decimal import Context, Decimal
from fractions import Fraction

from configurator.model.values import Missing, Number, exact, magnitude

LARGEST_EXPONENT = 700
_WORKING = Context(prec=50)
_OF_A_LOGARITHM = Context(prec=25)
_OF_AN_ANGLE = Context(prec=14)
_NOT_POSITIVE = Missing(cells=["the formula takes the logarithm of a number that is not above zero"])
TOO_LARGE = Missing(cells=["a power in the formula is too large or too small to work out"])
_RIGHT_ANGLE = Missing(cells=["the formula takes the tangent of a right angle"])


def _in_decimal(function: Callable[[Decimal], Decimal], number: Number) -> Number:
    return exact(Fraction(_OF_A_LOGARITHM.plus(function(_WORKING.divide(number.numerator, number.denominator)))))


def ln(number: Number) -> Number | Missing:
    return _in_decimal(_WORKING.ln, number) if number > 0 else _NOT_POSITIVE


def log10(number: Number) -> Number | Missing:
    return _in_decimal(_WORKING.log10, number) if number > 0 else _NOT_POSITIVE


def exp(number: Number) -> Number | Missing:
    return _in_decimal(_WORKING.exp, number) if magnitude(number) <= LARGEST_EXPONENT else TOO_LARGE


def _rounded(result: float) -> Number:
    return exact(Fraction(_OF_AN_ANGLE.plus(Decimal(result))))


def _sine(angle: Number) -> float:
    """The angle is first mirrored exactly into -90° to 90°, so that no digits are lost near a zero."""
    turned = (angle + 90) % 360 - 90
    return math.sin(math.radians(turned if turned <= 90 else 180 - turned))


def sin(angle: Number) -> Number:
    return _rounded(_sine(angle))


def cos(angle: Number) -> Number:
    return sin(90 - angle)


def tan(angle: Number) -> Number | Missing:
    cosine = _sine(90 - angle)
    return _rounded(_sine(angle) / cosine) if abs(cosine) > 1e-300 else _RIGHT_ANGLE


def atan(slope: Number) -> Number:
    # A float cannot hold every slope, so rise and run are scaled to 1 at most.
    scale = Fraction(max(1, magnitude(slope)))
    return _rounded(math.degrees(math.atan2(slope / scale, 1 / scale)))
