"""Shows a number as its format says, except that no digit or minus is hidden and thousands are not grouped."""

import datetime
import re
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from configurator.files.sheets.cells import Cell
from configurator.files.sheets.format_codes import FormatSection, FractionLayout, fixed_text, parse_format

BUILT_IN = {1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%", 12: "# ?/?", 13: "# ??/??"}
# The currency sign of some of these depends on the reader's computer, so it says nothing of the figure.
BUILT_IN |= dict.fromkeys((5, 6, 37, 38, 41, 42), BUILT_IN[3]) | dict.fromkeys((7, 8, 39, 40, 43, 44), BUILT_IN[4])
_LARGEST_DENOMINATOR = 64
_MINUS_BEFORE = re.compile(r"^[-−–] *|(?<![^\W\d])[-−–] *$")
_MINUS_AFTER = re.compile(r"^ *[-−–](?= |$)| *[-−–]$")
_GENERAL = FormatSection()


class FormattedNumber(NamedTuple):
    before: str
    digits: str
    after: str
    amount: Decimal
    """The number that the digits stand for, and its sign, which they lack."""
    scale: int = 0
    doubt: str = ""

    @property
    def text(self) -> str:
        return "-" * self.amount.is_signed() + self.before + self.digits + self.after

    @property
    def sign(self) -> str:
        """The minus sign, which a format may also write before a positive number."""
        return "-" if self.amount.is_signed() or re.fullmatch(r"[-−–]\W*", self.before) else ""

    @property
    def is_percent(self) -> bool:
        return "%" in self.before + self.after


def stored_cell(value: object, format: str = "") -> Cell:
    """Makes the cell for a number, a date or a truth value."""
    if not is_number(value):
        cell = Cell(value.isoformat(" ") if isinstance(value, datetime.datetime) else value)
    elif format:
        number = apply_format(value, format)
        cell = Cell(number.text)
        if number.doubt:
            cell.doubt = number.doubt
    else:
        cell = Cell(f"{_rounded(value):f}")
    cell.value = value
    if format:
        cell.number_format = format
    return cell


def is_number(value: object) -> bool:
    return type(value) in (int, float)


def text_affixes(format: str) -> tuple[str, str]:
    """Returns what a format such as `"M"@` puts before and after a text."""
    return parse_format(format).text_affixes


def apply_format(number: object, format: str) -> FormattedNumber:
    """Where the format would hide the number or is not understood, this gives the stored number with a `doubt`."""
    amount = _rounded(number)
    sections = parse_format(format).sections if format and amount.is_finite() else []
    for section in sections:
        if not section.condition or section.condition.holds(amount):
            break
    else:
        section = _GENERAL
    if not section.is_understood:
        return _show(amount, _GENERAL)._replace(doubt=f"has the format {format}, which is not understood")
    if not section.has_digits:
        # Zero is the same on any scale, so it keeps the unit that the other numbers have.
        usual = next((each for each in sections if each.has_digits and not amount), _GENERAL)
        shown = f'"{section.before}"' if section.before else "nothing"
        doubt = "" if section.before == f"{amount:f}" else f"shows {shown} in place of its number"
        return _show(amount, _without_sign(usual))._replace(doubt=doubt)
    return _show(amount, _without_sign(section) if amount.is_signed() and len(sections) > 1 else section)


def _rounded(number: object) -> Decimal:
    """Rounds to the 15 digits that a spreadsheet keeps, and drops the sign of a zero."""
    return +Decimal(f"{number:.15g}")


def _without_sign(section: FormatSection) -> FormatSection:
    """Drops the minus or the brackets with which a section marks a negative number."""
    before, after = section.before, section.after
    if "(" in before and ")" in after:
        before, after = before.replace("(", "", 1), "".join(after.rsplit(")", 1))
    return section._replace(before=_MINUS_BEFORE.sub("", before), after=_MINUS_AFTER.sub("", after))


def _show(amount: Decimal, section: FormatSection) -> FormattedNumber:
    amount = amount.scaleb(section.scale).normalize()
    digits = _as_fraction(abs(amount), section.fraction) if section.fraction else _as_decimal(abs(amount), section)
    doubt = "has a format that adds digits or marks of its own to the figure" if section.adds_digits else ""
    return FormattedNumber(section.before, digits, section.after, amount, section.scale, doubt)


def _as_decimal(size: Decimal, section: FormatSection) -> str:
    whole, _, decimals = f"{size:f}".partition(".")
    decimals = decimals.ljust(section.decimals, "0")
    left = list(whole)
    pieces = []
    for token in reversed(section.whole):
        if token not in ("0", "#", "?"):
            pieces.append(fixed_text([token]))
        elif left:
            pieces.append(left.pop())
        elif token == "0":
            pieces.append("0")
    whole = "".join([*left, *reversed(pieces)]).lstrip()
    return f"{whole}.{decimals}" if decimals else whole


def _as_fraction(size: Decimal, layout: FractionLayout) -> str:
    """Writes a mixed number. Where the format's denominator is not exact, it takes a small one that is, or decimals."""
    near = Fraction(size).limit_denominator(max(layout.denominator, _LARGEST_DENOMINATOR))
    whole, part = divmod(near, 1)
    if not part or _rounded(float(near)) != size:
        return f"{size:f}"
    is_exact = layout.is_fixed and layout.denominator % part.denominator == 0
    fraction = f"{part * layout.denominator}/{layout.denominator}" if is_exact else str(part)
    return f"{whole}{layout.gap}{fraction}" if whole else fraction
