"""Gives every column of a list a role, and says in the notes which. None is passed over in silence.

Headings on the word lists only spare a question. Whatever else holds numbers may be the quantity, and whatever else
holds words is a remark.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from configurator.files.sheets.cells import column_letters
from configurator.orders.lists import harmless, quantities, remarks, vocabulary
from configurator.orders.lists.code_cells import CodeCells, cell_at
from configurator.wording import series

_PLAINLY_COUNTING = 5
"""This many rows numbered 1, 2, 3 or 10, 20, 30 are positions under any heading."""
_SHORT_WORDS = re.compile(r"[^\W\d]{1,12}\.?(?: \w{1,4}\.?){0,2}")


class Role(Enum):
    USED = auto()
    """It holds the code, the quantity, its unit, or the verdicts of an earlier check."""
    REMARKS = auto()
    """All that it holds must be known to be harmless."""
    NAMES = auto()
    """It describes the article or names someone, so only a plain request in it matters."""
    OTHER = auto()
    """Its figures are not read, but its words are remarks."""
    IGNORED = auto()


class ListColumn(NamedTuple):
    at: int
    heading: str
    cells: list[str]
    """These are its filled cells among the first orders."""

    @property
    def letters(self) -> str:
        return column_letters(self.at + 1)

    @property
    def name(self) -> str:
        heading = " ".join(self.heading.split())[:40]
        return self.letters + (f' ("{heading}")' if heading else "")

    @property
    def is_position(self) -> bool:
        step = 10 if self.cells[:1] == ["10"] else 1
        counts_up = self.cells == [str(step * number) for number in range(1, len(self.cells) + 1)]
        return counts_up and (vocabulary.heads_positions(self.heading) or len(self.cells) >= _PLAINLY_COUNTING)

    @property
    def is_headed_as_units(self) -> bool:
        """Only the cells tell `Qty unit` from `Qty per unit`."""
        return vocabulary.heads_units(self.heading) and not any(map(quantities.is_quantity, self.cells))

    @property
    def may_hold_quantities(self) -> bool:
        if vocabulary.mentions_quantities(self.heading):
            return any(re.search(r"\d", cell) for cell in self.cells) and not self.is_headed_as_units
        return not self.is_no_quantity and any(map(remarks.has_free_number, self.cells))

    @property
    def is_no_quantity(self) -> bool:
        return vocabulary.heads_other_figures(self.heading) or (bool(self.cells) and self.is_position)


class Columns:
    def __init__(
        self, header: list[str], body: Sequence[list[str]], code: CodeCells, used: Iterable[int], ignored: Iterable[int]
    ) -> None:
        """`body` holds the first rows below the header. `used` are the columns of the code and of an earlier check."""
        self._below_header = body[0] if header and body and not code.text(body[0]) else []
        self._has_counts_in_codes = sum(bool(quantities.find_leading(code.text(row))) for row in body) * 2 > len(body)
        filled = {at for row in [header, *body] for at, cell in enumerate(row) if cell.strip()}
        body = [row for row in body if code.text(row) and row != header]
        width = max(filled, default=0) + 1
        self.all = [
            ListColumn(at, cell_at(header, at), [cell for row in body if at < len(row) and (cell := _kept(row[at]))])
            for at in range(width)
        ]
        self.roles = {at: _role_by_heading(self[at].heading) for at in filled}
        self.roles |= dict.fromkeys(ignored, Role.IGNORED) | dict.fromkeys(used, Role.USED)
        self.quantity: int | None = None
        self.unit: int | None = None
        self.candidates: list[ListColumn] = []
        """If no column is chosen, these could hold the quantities."""

    def __getitem__(self, at: int) -> ListColumn:
        return self.all[at] if at < len(self.all) else ListColumn(at, "", [])

    def _free(self) -> list[ListColumn]:
        return [self[at] for at, role in sorted(self.roles.items()) if role not in (Role.USED, Role.IGNORED)]

    def find_quantities(self) -> None:
        """Takes a column only if its heading or its units plainly say so, and no other has a like claim."""
        free = self._free()
        plain = [each for each in free if vocabulary.heads_quantities(each.heading)] or list(
            filter(_is_in_pieces, free)
        )
        plain = [each for each in plain if each.cells] or plain[:1]
        candidates = [each for each in free if each in plain or each.may_hold_quantities]
        rivals = [each for each in candidates if each in plain or vocabulary.mentions_quantities(each.heading)]
        if len(plain) == 1 == len(rivals) and (plain[0].cells or candidates == plain):
            self.choose_quantities(plain[0].at)
        elif plain or not self._has_counts_in_codes:
            self.candidates = candidates

    def choose_quantities(self, at: int) -> None:
        self.quantity, self.roles[at] = at, Role.USED
        units = [each.at for each in self._free() if self._holds_units(each)]
        self.unit = min(units, key=lambda other: (abs(other - at), other < at), default=None)
        if self.unit is not None:
            self.roles[self.unit] = Role.USED

    def _holds_units(self, column: ListColumn) -> bool:
        """Short words just after the quantities are taken for units too, since they may multiply them."""
        if vocabulary.heads_units(column.heading):
            return column.is_headed_as_units
        if not column.cells or self.roles[column.at] is not Role.OTHER or vocabulary.is_heading(column.heading):
            return False
        if sum(map(vocabulary.is_unit, column.cells)) * 2 >= len(column.cells):
            return True
        are_short = all(map(_SHORT_WORDS.fullmatch, column.cells))
        return column.at - 1 == self.quantity and are_short and any(map(harmless.doubtful_words, column.cells))

    @property
    def unit_in_heading(self) -> str:
        """It may also stand below the heading, in a line of its own."""
        if self.quantity is None:
            return ""
        words = vocabulary.words_of(f"{self[self.quantity].heading} {cell_at(self._below_header, self.quantity)}")
        return next((word for word in words if vocabulary.is_unit(word) and not vocabulary.heads_quantities(word)), "")

    def notes(self) -> Iterator[str]:
        if self.quantity is not None:
            units = "" if self.unit is None else f", and their units in column {self[self.unit].name}"
            yield f"The quantities are in column {self[self.quantity].name}{units}."
        if self.candidates:
            yield f"The quantities may be in {name_columns(self.candidates, 'or')}. --quantity says which, or none."
        others = [self[at] for at, role in sorted(self.roles.items()) if role is not Role.USED]
        if with_remarks := self.with_remarks:
            yield f"Read as remarks: {name_columns(with_remarks)}."
        if unread := [each for each in others if each not in with_remarks and each not in self.candidates]:
            yield f"Not read: {name_columns(unread)}."

    @property
    def with_remarks(self) -> list[ListColumn]:
        return list(filter(self._holds_remarks, self._free()))

    def _holds_remarks(self, column: ListColumn) -> bool:
        role = self.roles[column.at]
        return role is Role.REMARKS or (role is Role.OTHER and any(map(remarks.has_words, column.cells)))


def name_columns(columns: Sequence[ListColumn], last: str = "and") -> str:
    noun = "columns" if len(columns) > 1 and last == "and" else "column"
    return f"{noun} {series((each.name for each in columns), last, most=len(columns))}"


def _kept(cell: str) -> str:
    """Strips a cell, unless that changes nothing and would only lose what a workbook knows of it."""
    return cell if cell == cell.strip() else cell.strip()


def _role_by_heading(heading: str) -> Role:
    if vocabulary.heads_remarks(heading):
        return Role.REMARKS
    return Role.NAMES if vocabulary.heads_names(heading) else Role.OTHER


def _is_in_pieces(column: ListColumn) -> bool:
    """Under a heading, `10 pcs` may be the stock or the size of a pack."""
    return not column.heading and sum(map(quantities.is_in_pieces, column.cells)) * 2 > len(column.cells)
