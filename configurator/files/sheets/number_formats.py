"""Applies a spreadsheet's number format to a number, except that no digit is hidden and thousands are not grouped."""

import datetime
import re
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from configurator.files.sheets.cells import Cell

BUILT_IN = {1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%", 12: "# ?/?", 13: "# ??/??"}
BUILT_IN |= dict.fromkeys((37, 38), BUILT_IN[3]) | dict.fromkeys((39, 40), BUILT_IN[4])
_TOKEN = re.compile(r'(?is)"[^"]*"|\\.|[_*].|\[[^\]]*\]|general|e[-+]|.')
_PLACES = ("0", "#", "?")
_CURRENCY = re.compile(r"\[\$([^-\]]*)")
_LARGEST_DENOMINATOR = 64


class FormattedNumber(NamedTuple):
    before: str
    digits: str
    after: str

    @property
    def sign(self) -> str:
        """The minus sign, if the format writes one before a positive number."""
        return "-" if self.before.strip() in ("-", "−", "–") and not self.digits.startswith("-") else ""

    @property
    def is_percent(self) -> bool:
        return "%" in self.before + self.after


class _NumberPattern(NamedTuple):
    before: str = ""
    whole: tuple[str, ...] = ()
    """The places of the digits before the point, and any fixed text between them."""
    decimals: int = 0
    """The number of decimals that are always written."""
    after: str = ""
    exponent: int = 0
    """The power of ten by which what is shown differs from what is stored."""
    is_fraction: bool = False


def stored_cell(value: object, format: str = "") -> Cell:
    """Makes the cell for a number, a date or a truth value."""
    if is_number(value):
        cell = Cell("".join(apply_format(value, format)))
    elif isinstance(value, datetime.datetime):
        cell = Cell(value.isoformat(" "))
    else:
        cell = Cell(value)
    cell.value = value
    if format:
        cell.number_format = format
    return cell


def is_number(value: object) -> bool:
    return type(value) in (int, float)


def apply_format(number: object, format: str) -> FormattedNumber:
    amount = Decimal(f"{number:.15g}")
    if not format or not amount.is_finite():
        return FormattedNumber("", f"{amount:f}", "")
    pattern = _parse_format(format)
    size = abs(amount).scaleb(pattern.exponent).normalize()
    digits = _as_fraction(size) if pattern.is_fraction else _pad_digits(size, pattern)
    return FormattedNumber(pattern.before, f"-{digits}" if amount < 0 else digits, pattern.after)


@lru_cache(1024)
def text_affixes(format: str) -> tuple[str, str]:
    """Returns what a format such as `"M"@` puts before and after a text."""
    tokens = _TOKEN.findall(format)
    if "@" not in tokens:
        return "", ""
    at = tokens.index("@")
    start = max((place + 1 for place, token in enumerate(tokens[:at]) if token == ";"), default=0)
    return _literal_text(tokens[start:at]).lstrip(), _literal_text(tokens[at + 1 :]).partition(";")[0].rstrip()


def _pad_digits(size: Decimal, pattern: _NumberPattern) -> str:
    whole, _, decimals = f"{size:f}".partition(".")
    decimals = decimals.ljust(pattern.decimals, "0")
    left = list(whole)
    pieces = []
    for place in reversed(pattern.whole):
        if place not in _PLACES:
            pieces.append(_literal(place))
        elif left:
            pieces.append(left.pop())
        elif place == "0":
            pieces.append("0")
    whole = "".join([*left, *reversed(pieces)])
    return f"{whole}.{decimals}" if decimals else whole


def _as_fraction(size: Decimal) -> str:
    whole, part = divmod(Fraction(size), 1)
    if not part or part.denominator > _LARGEST_DENOMINATOR:
        return f"{size:f}"
    return f"{whole} {part}" if whole else str(part)


@lru_cache(1024)
def _parse_format(format: str) -> _NumberPattern:
    """Parses only the format's section for positive numbers, so that a minus is never lost."""
    tokens = _TOKEN.findall(format)
    tokens = tokens[: [*tokens, ";"].index(";")]
    tokens = ["#" if token.lower() == "general" else token for token in tokens]
    places = [at for at, token in enumerate(tokens) if token in _PLACES]
    if not places or any(token.lower() in ("e+", "e-") for token in tokens):
        return _NumberPattern()
    start = places[0] - (tokens[places[0] - 1 : places[0]] == ["."])
    before, number, after = tokens[:start], tokens[start : places[-1] + 1], tokens[places[-1] + 1 :]
    if "/" in number and "?" in number:
        return _NumberPattern(_literal_text(before), after=_literal_text(after).lstrip("0123456789/"), is_fraction=True)
    point = [*number, "."].index(".")
    thousands = len(after) - len("".join(token[0] for token in after).lstrip(","))
    return _NumberPattern(
        before=_literal_text(before).lstrip(),
        whole=tuple(token for token in number[:point] if token != ","),
        decimals=number[point:].count("0"),
        after=_literal_text(after[thousands:]).rstrip().removeprefix("."),
        exponent=2 * tokens.count("%") - 3 * thousands,
    )


def _literal_text(tokens: list[str]) -> str:
    return "".join(map(_literal, tokens))


def _literal(token: str) -> str:
    if currency := _CURRENCY.match(token):
        return currency[1]
    match token[0]:
        case '"':
            return token[1:-1]
        case "\\":
            return token[1:]
        case "_" | "*" | "[":
            return ""
    return token
