"""Reads numbers as people write them, with either decimal mark."""

import re
import unicodedata
from fractions import Fraction

from configurator.model.values import Number, exact, number

TWO_READINGS = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
"""Matches a number such as 1.200, which is either a little over one or twelve hundred."""
MAX_LENGTH = 30
FRACTION = re.compile(
    r"(?:(?P<whole>[0-9]{1,9})(?: +| *- *))?(?P<digits>[0-9]{1,9}/[0-9]{1,9})"
    r"|(?:(?P<whole_before_sign>[0-9]{1,9})[ -]?)?(?P<sign>[¼-¾⅐-⅞])"
)


class TwoReadings(Exception):
    """The number cannot be read without knowing its decimal mark."""

    def __init__(self, digits: str) -> None:
        whole, decimals = re.split("[.,]", digits)
        self.large = whole + decimals
        self.small = f"{whole}.{decimals}".rstrip("0").rstrip(".")


def read_fraction(text: str) -> Number | None:
    """Reads `7/8`, `1-1/8`, `1 1/8` or `1⅛`. It refuses `11/8`, which is most likely 1 1/8 with its space lost."""
    match = FRACTION.fullmatch(text)
    if match is None:
        return None
    written = unicodedata.normalize("NFKC", match["sign"] or "") or match["digits"]
    above, below = map(int, re.findall("[0-9]+", written))
    if not 0 < above < below:
        return None
    return exact(int(match["whole"] or match["whole_before_sign"] or 0) + Fraction(above, below))


def other_mark(mark: str) -> str:
    return "," if mark == "." else "."


def read_number(text: str, mark: str | None) -> Number | None:
    """Returns `None` if the text is no number. Without a decimal `mark`, it may raise `TwoReadings`."""
    if text.isascii() and text.isdigit() and len(text) <= MAX_LENGTH:
        return int(text)
    digits = re.sub(r"[ '’+](?=[0-9])", "", text).replace("−", "-")
    mark = mark or _detect_mark(digits)
    grouping = other_mark(mark)
    whole = rf"(?:[0-9]*|[1-9][0-9]{{0,2}}(?:[{grouping}][0-9]{{3}})+)"
    pattern = rf"-?(?=[{mark}]?[0-9]){whole}(?:[{mark}][0-9]+)?(?:[eE]-?[0-9]+)?"
    if len(digits) > MAX_LENGTH or not re.fullmatch(pattern, digits):
        return None
    return number(digits.replace(grouping, "").replace(mark, "."))


def mark_given_away(text: str) -> str | None:
    signs: list[str] = re.findall("[.,]", text)
    is_plain_decimal = len(signs) == 1 and not TWO_READINGS.fullmatch(text)
    has_both_signs = len(set(signs)) == 2
    return signs[-1] if is_plain_decimal or has_both_signs else None


def _detect_mark(digits: str) -> str:
    """A sign that stands twice groups thousands. Otherwise the last sign is the decimal mark."""
    if TWO_READINGS.fullmatch(digits):
        raise TwoReadings(digits)
    if digits.count(",") > 1:
        return "."
    if digits.count(".") > 1:
        return ","
    return "," if digits.rfind(",") > digits.rfind(".") else "."
