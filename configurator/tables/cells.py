"""Reads a table's cells, whichever decimal mark the spreadsheet used."""

import re
from collections.abc import Collection, Iterable
from itertools import chain
from typing import Any, NamedTuple

from configurator.files.sheets.cells import Cell, cell_details
from configurator.files.sheets.number_formats import FormattedNumber, apply_format, is_number
from configurator.heuristics.diameter_signs import SIGNS, without_sign
from configurator.model.currencies import CURRENCIES
from configurator.model.kinds import is_numeral
from configurator.model.numerals import TwoReadings, mark_given_away, read_fraction, read_number
from configurator.model.tables import Band
from configurator.model.unit_names import OwnUnits, typed_unit
from configurator.model.unit_table import UNITS
from configurator.model.units import Unit
from configurator.model.values import Number, spell
from configurator.syntax.operators import InBetween
from configurator.tables.grids import Grid, Line
from configurator.tables.headings import TableColumn
from configurator.tables.key_wordings import is_exclusive, split_wording
from configurator.tables.money import CURRENCY_SIGN, currency_of, foreign_sign, with_code_last

DASHES = frozenset(["-", "–", "—", "−", ""])
_INVISIBLE = re.compile("[\u200b-\u200f\u2060\ufeff]")
_NUMBER = r"[-+−]?[0-9.,](?:[0-9.,]|[ '’](?=[0-9]{3}))*(?:[eE][-+]?[0-9]{1,2})?"
_NUMBER_OR_BAND = re.compile(
    rf"[{SIGNS}±]? ?(?P<low>{_NUMBER}) ?(?P<low_unit>\D*?)"
    rf"(?: ?(?:to|bis|\.\.\.?|…|–|-) ?(?P<high>{_NUMBER}) ?(?P<high_unit>\D*))?"
)
_ANY_DIGIT = "\N{FULLWIDTH DIGIT ZERO}"
"""This stands for the number among the words of its format, which may hold ordinary digits."""
_ONLY_NUMBERS = re.compile(rf"[-+±{SIGNS}\s0-9.,]+")


class CellError(Exception):
    """Reports a mistake in a cell. The caller adds its place."""

    def __init__(self, code: str, message: str, hint: str) -> None:
        self.code = code
        self.message = message
        self.hint = hint


def is_stored(cell: str) -> bool:
    """Tells whether a workbook held this cell as a number, so that its point is a decimal point."""
    return isinstance(cell, Cell) and cell.value is not None


def _tidy(cell: str) -> str:
    return " ".join(_INVISIBLE.sub("", cell).split())


def _read_verbatim(cell: str) -> str | None:
    """The lines of a cell are a list. One that has only signs, such as `---` or `?`, holds nothing."""
    return "; ".join(filter(None, map(_tidy, cell.splitlines()))) if any(map(str.isalnum, cell)) else None


def _displayed_number(cell: str) -> FormattedNumber | None:
    stored = cell_details(cell)
    return apply_format(stored.value, stored.number_format) if is_number(stored.value) else None


def infer_percent_unit(column: TableColumn, cells: Iterable[str]) -> TableColumn:
    """Gives the unit % to a column without a unit whose cells are all formatted as percentages."""
    figures = (_displayed_number(cell) for cell in cells if cell.strip() not in DASHES)
    first = next(figures, None)
    if column.unit is None and all(each and each.is_percent for each in chain([first], figures)):
        return column._replace(unit=UNITS["%"])
    return column


def infer_decimal_mark(grid: Grid, lines: Iterable[Line], verbatim: Collection[int] = ()) -> str | None:
    """Returns the decimal mark that the numbers outside the `verbatim` columns imply, if they agree on one."""
    if not grid.from_spreadsheet:
        return "."
    cells = {cell for line in lines for at, cell in enumerate(line.cells) if at not in verbatim}
    marks = _marks_in(cells) or _marks_in(CURRENCY_SIGN.sub("", cell) for cell in cells if _is_typed_price(cell))
    marks = marks or _marks_in(
        split_wording(cell)[1] for cell in cells if re.search("[.,]", cell) and not is_stored(cell)
    )
    # Semicolons go with decimal commas, so there a few points do not settle what 1.200 means.
    if marks == {"."} and grid.separator == ";":
        return None
    return marks.pop() if len(marks) == 1 else None


def _is_typed_price(cell: str) -> bool:
    return not is_stored(cell) and ("." in cell or "," in cell) and CURRENCY_SIGN.search(cell) is not None


def _marks_in(cells: Iterable[str]) -> set[str]:
    typed = (cell for cell in cells if _ONLY_NUMBERS.fullmatch(cell) and not is_stored(cell))
    numbers = (text for cell in typed for text in re.findall(r"[0-9]+(?:[.,][0-9]+)+", cell))
    return {mark for text in numbers if (mark := mark_given_away(text))}


class CellReader(NamedTuple):
    """Reads the cells of one column."""

    column: TableColumn
    is_key: bool
    mark: str | None
    from_spreadsheet: bool
    own_units: OwnUnits
    is_verbatim: bool = False

    def read(self, cell: str) -> Any:
        """Returns a text, a number in base units, a `Band`, or `None` for a dash."""
        text = _tidy(cell)
        if text in DASHES and self.is_key:
            raise CellError("table-file", f"This row has no {self.column.name}.", "Every row needs all its keys.")
        if text in DASHES:
            return None
        if self.is_verbatim and self.column.unit is None:
            return _read_verbatim(cell)
        if number := _displayed_number(cell):
            return self._read_stored(number)
        if self.column.unit is not None:
            return (
                self._read_worded_key(text, self.column.unit)
                if self.is_key
                else self._read_number_or_band(text, self.column.unit, self.mark)
            )
        if self.from_spreadsheet and not is_stored(cell):
            return self._normalise_number(text)
        return text

    def meaning_of(self, key: str) -> InBetween | None:
        """Returns what a readable key says of itself, typed or by its format. A band needs no such word."""
        if self.column.unit is None or isinstance(self.read(key), Band):
            return None
        number = _displayed_number(key)
        return split_wording(_tidy(number.text if number else key))[0]

    def _read_worded_key(self, text: str, unit: Unit) -> Number | Band:
        if is_exclusive(text):
            message = f'The key "{text}" leaves its own number out, which a row cannot do.'
            hint = "Give the last number that the row holds, as up to 599, or the first, as from 601."
            raise CellError("key-wording", message, f"{hint} For sizes past the table, write a rule and no row.")
        return self._read_number_or_band(split_wording(text)[1], unit, self.mark)

    def unread_words(self, cell: str) -> str:
        """Returns the words that a number's format shows, but that are not the column's unit."""
        number = _displayed_number(cell) if self.column.unit else None
        return self._split_affixes(number, self.column.unit)[1] if number and self.column.unit else ""

    def _read_stored(self, number: FormattedNumber) -> Any:
        """Reads a workbook's number. Of the text that its format adds, only a unit or a prefix of letters counts."""
        unit = self.column.unit
        if unit is None:
            name = number.before if number.before.isalpha() and without_sign(number.before) else ""
            return name + number.sign + number.digits + ("%" if number.is_percent else "")
        digits = number.digits if is_numeral(number.digits) else f"{abs(number.amount):f}"
        unit_text, unread = self._split_affixes(number, unit)
        figure = _parse_quantity(number.sign + digits, unit_text, unit, ".", self.own_units)
        # A format that divides by thousands makes up for it with a word, such as k.
        if figure is None or (unread and number.scale < 0):
            raise self._not_a_number(number.text, None)
        return figure

    def _split_affixes(self, number: FormattedNumber, unit: Unit) -> tuple[str, str]:
        """Returns the unit among the text around a number, and the other words."""
        if number.is_percent:
            return "%", ""
        before, after = number.before, number.after
        if self.is_key:
            before, _, after = split_wording(_tidy(f"{before}{_ANY_DIGIT}{after}"))[1].partition(_ANY_DIGIT)
        affixes = without_sign(before.strip(" +-−–±(")), after.strip()
        before, after = (self._with_currency_code(each, unit, number.text) for each in affixes)
        if before in CURRENCIES and currency_of(unit):
            before, after = "", after if CURRENCY_SIGN.match(after) else f"{currency_of(unit)} {after}".strip()
        is_unit = _unit_named(after, unit, self.own_units) is not None
        words = before if is_unit else f"{before} {after}".strip()
        return after if is_unit else "", words if re.search(r"[^\W\d]|[<>]", words) else ""

    def _with_currency_code(self, text: str, unit: Unit, shown: str) -> str:
        """In a column of money, this writes currency signs as codes, and refuses another currency."""
        code = currency_of(unit)
        if not code or any(sign in self.own_units for sign in CURRENCY_SIGN.findall(text)):
            return text
        if sign := foreign_sign(text, code):
            message = f'The column {self.column.name} is in {unit.name}, but "{shown}" is in {sign}.'
            raise CellError("unit", message, "Change the heading or the cell. Currencies are never converted.")
        return with_code_last(text, code)

    def _read_number_or_band(self, text: str, unit: Unit, mark: str | None) -> Number | Band:
        if not self.from_spreadsheet and mark == "." and re.search("[0-9],[0-9]", text):
            raise CellError("decimal-comma", f"{text} has a comma.", "Write numbers with a decimal point only.")
        if unit.is_inch and (fraction := read_fraction(text.rstrip('"″ '))):
            return unit.to_base(fraction)
        match = _NUMBER_OR_BAND.fullmatch(self._with_currency_code(text, unit, text))
        if not match:
            raise self._not_a_number(text, mark)
        low = _parse_quantity(match["low"], match["low_unit"], unit, mark, self.own_units)
        high = _parse_quantity(match["high"], match["high_unit"], unit, mark, self.own_units) if match["high"] else low
        if low is None or high is None:
            raise self._not_a_number(text, mark)
        if not match["high"]:
            return low
        if low > high:
            raise CellError("min-above-max", f"The band {text} starts above its end.", "Write the lower number first.")
        if not self.is_key:
            raise CellError("not-a-number", f"{text} is a band.", "Only a key can be one. Use two columns.")
        return Band(low, high)

    def _not_a_number(self, text: str, mark: str | None) -> CellError:
        hint = "Write a number, or - where the catalogue has no figure."
        if mark and re.fullmatch(r"[0-9]+[.,][0-9]+", text):
            hint = "This table has decimal commas." if mark == "," else "This table has decimal points."
        return CellError("not-a-number", f'The column {self.column.name} holds numbers, but "{text}" is not one.', hint)

    def _normalise_number(self, text: str) -> str:
        """Rewrites a number in a column without a unit so that it has a decimal point and no thousands separator."""
        has_comma = "," in text
        if not re.fullmatch(r"-?[0-9]+([.,][0-9]+)+", text) or (self.mark == "." and not has_comma):
            return text
        value = _parse_number(text, self.mark)
        if value is None or (self.mark is None and not has_comma):
            return text
        if self.mark != "." and re.fullmatch(r"-?[0-9]+,[0-9]+", text):
            return text.replace(",", ".")  # Its trailing zeros stay.
        return spell(value)


def _parse_quantity(digits: str, unit_text: str, column_unit: Unit, mark: str | None, own: OwnUnits) -> Number | None:
    amount = _parse_number(digits, mark)
    unit = _unit_named(unit_text, column_unit, own)
    return None if amount is None or unit is None else unit.to_base(amount)


def _unit_named(text: str, column_unit: Unit, own: OwnUnits) -> Unit | None:
    """Under a heading such as `price in EUR/m`, a cell may give the currency alone."""
    currency, slash, _ = column_unit.name.partition("/")
    if not text or (slash and text in CURRENCIES and CURRENCIES[text] == CURRENCIES.get(currency.strip())):
        return column_unit
    return typed_unit(text, column_unit, own)


def _parse_number(text: str, mark: str | None) -> Number | None:
    try:
        return read_number(text, mark)
    except TwoReadings as doubt:
        hint = "Add decimal comma or decimal point to the table's statement in the rule file."
        raise CellError("ambiguous-number", f"Does {text} mean {doubt.large} or {doubt.small}?", hint) from None
