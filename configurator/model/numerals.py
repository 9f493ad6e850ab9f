"""Reads numbers as people write them, with either decimal mark."""

import re

from configurator.model.values import Number, number

TWO_READINGS = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
"""1.200 is a little over one, or twelve hundred."""
MAX_LENGTH = 30


class TwoReadings(Exception):
    """The number cannot be read without knowing its decimal mark."""

    def __init__(self, digits: str) -> None:
        whole, decimals = re.split("[.,]", digits)
        self.large = whole + decimals
        self.small = f"{whole}.{decimals}".rstrip("0").rstrip(".")


def other_mark(mark: str) -> str:
    return "," if mark == "." else "."


def read_number(text: str, mark: str | None) -> Number | None:
    """`None` if the text is no number. Without a decimal `mark`, the text must give it away."""
    if text.isascii() and text.isdigit() and len(text) <= MAX_LENGTH:
        return int(text)
    digits = re.sub(r"[ '’+](?=[0-9])", "", text).replace("−", "-")
    mark = mark or _own_mark(digits)
    grouping = other_mark(mark)
    whole = rf"(?:[0-9]*|[1-9][0-9]{{0,2}}(?:[{grouping}][0-9]{{3}})+)"
    pattern = rf"-?(?=[{mark}]?[0-9]){whole}(?:[{mark}][0-9]+)?(?:[eE]-?[0-9]+)?"
    if len(digits) > MAX_LENGTH or not re.fullmatch(pattern, digits):
        return None
    return number(digits.replace(grouping, "").replace(mark, "."))


def _own_mark(digits: str) -> str:
    """A sign that stands twice groups thousands. Otherwise the last sign is the decimal mark."""
    if TWO_READINGS.fullmatch(digits):
        raise TwoReadings(digits)
    if digits.count(",") > 1:
        return "."
    if digits.count(".") > 1:
        return ","
    return "," if digits.rfind(",") > digits.rfind(".") else "."
