"""Judges the rows of a list: the code in each, and any code that stands in another of its cells."""

import re
from collections.abc import Callable, Iterator

from configurator.codes.tidy import tidy
from configurator.files.sheets.cells import Sheet, about, column_letters
from configurator.files.sheets.text_files import FIXED_WIDTH
from configurator.orders.lists import quantities
from configurator.orders.lists.code_cells import cell_at
from configurator.orders.lists.commas import Commas
from configurator.orders.lists.layouts import Layout, without
from configurator.orders.lists.order_rows import order_row
from configurator.orders.lists.quantities import NOT_STATED, Quantity
from configurator.orders.lists.row_kinds import RowKinds
from configurator.orders.lists.spotting import Likeness
from configurator.orders.lists.words_beside import WordsBeside, in_doubt
from configurator.orders.verdicts import refusal
from configurator.results import Row, Verdict

_NO_CODE = refusal("", "no-code", "This row has data but no order code.")


class ListedOrders:
    def __init__(
        self, sheet: Sheet, layout: Layout, commas: Commas, words: WordsBeside, judge: Callable[[str], Verdict]
    ) -> None:
        self._sheet = sheet
        self._layout = layout
        self._commas = commas
        self._spotter = commas.spotter
        self._words = words
        self._judge = judge
        self._kinds = RowKinds(layout)
        self._column = layout.code.columns[0]
        self._is_joined = layout.code.fixed != ("", "")
        self._code_columns = frozenset([*layout.code.columns, *layout.own])

    def rows(self) -> Iterator[Row]:
        """One for each row of the sheet, followed by one for each further code in it."""
        for number, cells in enumerate(self._sheet.rows(sideways=self._is_joined), 1):
            row = self._main_row(number, cells)
            is_order = row.verdict is not None
            others = "\n".join(
                [cell for at, cell in enumerate(row.cells) if not is_order or at not in self._code_columns]
            )
            if not others:
                yield row
                continue
            yield self._with_remarks(row, others)
            if self._spotter.at_a_glance(others if others.isascii() else tidy(others)):
                yield from self._further_codes(row)

    def _main_row(self, number: int, cells: list[str]) -> Row:
        doubt = None
        if self._sheet.separator == "," and not self._is_joined:
            cells, doubt = self._commas.mended(cells, self._column, self._layout.width)
        text = self._layout.code.text(cells) if self._is_joined else cell_at(cells, self._column)
        verdict, quantity = self._judged(text) if text else (_NO_CODE, NOT_STATED)
        if verdict.family is None or number <= len(self._layout.opening):
            kind = self._kinds.of(number, without(cells, self._layout.own))
            if kind != "order":
                return Row(number, cells, None, kind)
        if verdict.family is None or self._is_joined:
            doubt = self._fault(number, cells, text)
        elif self._sheet.format == FIXED_WIDTH and not self._layout.header_row:
            doubt = self._doubt_about_the_gap(cells, text)
        at = self._layout.quantity
        if at is not None and at < len(cells):
            quantity = quantities.agreed(quantity, quantities.in_cell(cells[at]))
        return order_row(number, cells, doubt or verdict, quantity)

    def _judged(self, text: str) -> tuple[Verdict, Quantity]:
        verdict = self._judge(text)
        if verdict.status in ("invalid", "unknown") and verdict.code is None and (first := quantities.leading(text)):
            rest = self._judge(text[first.end :])
            if rest.code or not verdict.family or self._spotter.likeness(rest.input) >= Likeness.NEAR:
                return rest, first.quantity
        return verdict, NOT_STATED

    def _fault(self, number: int, cells: list[str], text: str) -> Verdict | None:
        for at in self._layout.code.columns:
            if at < len(cells) and (fault := about(cells[at]).fault):
                return refusal(text, "error-cell", f"Cell {column_letters(at + 1)}{number} {fault}.")
        return None

    def _doubt_about_the_gap(self, cells: list[str], text: str) -> Verdict | None:
        following = next(filter(None, cells[self._column + 1 :]), "")
        if not following or not self._spotter.is_whole(joined := f"{text} {following}"):
            return None
        return self._commas.in_doubt(text, joined, "The list has no header, so the code in this row")

    def _with_remarks(self, row: Row, others: str) -> Row:
        verdict = row.verdict
        if verdict and verdict.status in ("valid", "on_request") and self._words.extras.search(others):
            remarks = "\n".join(cell for cell in others.split("\n") if not self._spotter.holds_code(cell))
            if words := self._words.in_remark(remarks, verdict):
                row.verdict = in_doubt(verdict, words)
        return row

    def _further_codes(self, row: Row) -> Iterator[Row]:
        """A description may repeat the row's own code, or a part of it."""
        own = row.verdict or _NO_CODE
        seen = [_compact(own.input), _compact(own.code or "")]
        skipped = self._code_columns if row.verdict else self._layout.own
        for at, cell in enumerate(row.cells):
            if at in skipped or about(cell).is_repeat or self._is_a_count(at, cell):
                continue
            for spot in self._spotter.spots(cell):
                text = cell[spot.start : spot.end]
                if spot.likeness < Likeness.NEAR:
                    continue
                verdict = self._judge(text)
                if not any(each.startswith(_compact(verdict.code or text)) for each in seen):
                    seen.append(_compact(verdict.code or text))
                    yield order_row(row.number, row.cells, verdict, NOT_STATED, column_letters(at + 1))

    def _is_a_count(self, column: int, cell: str) -> bool:
        return column in (self._layout.position, self._layout.quantity) and quantities.is_quantity(cell)


def _compact(text: str) -> str:
    return " ".join(re.findall(r"[^\W\d_]+|[0-9]+", tidy(text))) + " "
