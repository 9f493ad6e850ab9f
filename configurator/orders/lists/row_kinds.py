"""Recognises the rows that are plainly no orders: titles, headers, totals, ruled lines, and empty rows of a form."""

import re

from configurator.files.sheets.cells import cell_details
from configurator.files.sheets.separated import is_ruled
from configurator.orders.lists import quantities, vocabulary
from configurator.orders.lists.code_cells import cell_at, filled
from configurator.orders.lists.layouts import ListLayout
from configurator.orders.lists.prefilter import DATE_OR_ADDRESS
from configurator.results import RowKind

_SUM = re.compile(r"(?i)\s*\+?(?:SUM|SUBTOTAL|SUMPRODUCT)\((?:[0-9]+[,;])?\[?\.?\$?([A-Z]+)\$?[0-9]+:\.?\$?\1\$?[0-9]")
_PAGE = re.compile(r"(?i)\W*(?:page|seite|blatt|p[aá]gina)\W*[0-9]+(?:\s*(?:/|of|von|de)\s*[0-9]+)?\W*")
_IN_BRACKETS = re.compile(r"\s*[(\[][^0-9]*[)\]]\s*")


class RowClassifier:
    """Classifies rows whose code cell holds nothing that a family recognises. In doubt, a row is an order."""

    def __init__(self, layout: ListLayout) -> None:
        self._layout = layout
        self._header = _row_key(layout.header)
        titles = [row for number, row in enumerate(layout.opening, 1) if self._is_title(number, row)]
        self.title_text = " ".join(cell for row in titles for cell in row)
        self._titles = set(map(_title_key, titles))

    def classify(self, number: int, row: list[str]) -> RowKind:
        if number > len(self._layout.opening) and self._has_position(row) and self._layout.code.text(row):
            return "order"
        if not filled(row):
            return "empty"
        if is_ruled("".join(row)):
            return "ruled line"
        if self._is_header(number, row):
            return "header"
        if any(cell_details(row[at]).fault for at in self._layout.code.columns if at < len(row)):
            return "order"
        if (
            self._is_title(number, row)
            or (self._titles and _title_key(row) in self._titles)
            or _PAGE.fullmatch(" ".join(row))
        ):
            return "title"
        if self._is_total(row):
            return "total"
        return "form" if self._is_empty_form(row) else "order"

    def _is_header(self, number: int, row: list[str]) -> bool:
        header_row = self._layout.header_row
        if _row_key(row) == self._header:
            return True
        may_be = number == header_row + 1 if header_row else vocabulary.heads_codes(self._layout.code.text(row))
        return may_be and all(vocabulary.is_heading(cell) or _IN_BRACKETS.fullmatch(cell) for cell in filled(row))

    def _is_title(self, number: int, row: list[str]) -> bool:
        layout = self._layout
        code = layout.code.text(row)
        if layout.header_row:
            at = layout.columns.quantity
            has_quantity = at is not None and quantities.is_quantity(cell_at(row, at))
            is_like_an_order = code and has_quantity and not vocabulary.is_label(filled(row)[0])
            return number < layout.header_row and not is_like_an_order
        is_alone = len(filled(row)) == 1 and layout.width > 1 and number <= len(layout.opening)
        return is_alone and vocabulary.is_title(filled(row)[0])

    def _has_position(self, row: list[str]) -> bool:
        return self._layout.position is not None and cell_at(row, self._layout.position).isdigit()

    def _is_total(self, row: list[str]) -> bool:
        if self._has_position(row):
            return False
        text = " ".join(cell for cell in row if not cell_details(cell).fault)
        if vocabulary.names_a_total(text):
            return True
        is_starred = filled(row)[0].strip() in ("*", "**")
        adds_up = any(_SUM.match(cell_details(cell).formula or "") for cell in row)
        has_code = self._layout.code.text(row)
        return (is_starred or adds_up) and not has_code and vocabulary.has_only_units(text)

    def _is_empty_form(self, row: list[str]) -> bool:
        position = self._layout.position if self._has_position(row) else None
        cells = [cell for at, cell in enumerate(row) if at != position]
        return not self._layout.code.text(row) and all(map(_says_nothing, cells))


def _says_nothing(cell: str) -> bool:
    """A cell says nothing if it holds a zero, a unit, or what a formula makes of empty cells."""
    if cell_details(cell).fault:
        return cell_details(cell).formula is not None
    return not re.search(r"[1-9\"”″〃]", cell) and vocabulary.has_only_units(cell)


def _row_key(row: list[str]) -> str:
    return " ".join(" ".join(row).split()).casefold()


def _title_key(row: list[str]) -> str:
    """A dated title comes again with another page number."""
    text = _row_key(row)
    return re.sub("[0-9]+$", "", text) if DATE_OR_ADDRESS.search(text) else text
