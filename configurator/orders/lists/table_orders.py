"""Judges the rows of a list: the code in each, and any code that stands in another of its cells."""

import re
from collections.abc import Callable, Iterator

from configurator.codes.normalise import normalise
from configurator.files.sheets.cells import Sheet, cell_details, column_letters
from configurator.files.sheets.text_files import FIXED_WIDTH
from configurator.orders.lists import quantities
from configurator.orders.lists.code_cells import cell_at
from configurator.orders.lists.commas import CommaResolver
from configurator.orders.lists.layouts import ListLayout, blank_columns
from configurator.orders.lists.quantities import NOT_STATED, OrderQuantity, order_row
from configurator.orders.lists.row_kinds import RowClassifier
from configurator.orders.lists.spotting import Likeness
from configurator.orders.lists.words_beside import WordsBeside, is_ticked, put_on_request
from configurator.orders.verdicts import unknown_verdict
from configurator.results import ORDERABLE, Row, Verdict

_NO_CODE = unknown_verdict("", "no-code", "This row has data but no order code.")


class TableOrders:
    def __init__(
        self,
        sheet: Sheet,
        layout: ListLayout,
        commas: CommaResolver,
        words: WordsBeside,
        judge: Callable[[str], Verdict],
    ) -> None:
        self._sheet = sheet
        self._layout = layout
        self._commas = commas
        self._spotter = commas.spotter
        self._words = words
        self._judge = judge
        self._kinds = RowClassifier(layout)
        self._column = layout.code.columns[0]
        self._is_joined = layout.code.fixed != ("", "")
        self._code_columns = frozenset([*layout.code.columns, *layout.own])
        self._count_columns = (layout.position, layout.quantity)
        self._tick_columns = [at for at, cell in enumerate(layout.header) if words.extras.search(cell)]
        self._extras_in_titles = " ".join(words.extras.findall(self._without_codes(self._kinds.title_text)))

    def rows(self) -> Iterator[Row]:
        """Yields a result for each row of the sheet, followed by one for each further code in that row."""
        for number, cells in enumerate(self._sheet.rows(sideways=self._is_joined), 1):
            row = self._main_row(number, cells)
            others = self._other_cells(row)
            text = "\n".join(others.values())
            if self._tick_columns or self._extras_in_titles or (text and self._words.may_matter(text)):
                row.verdict = row.verdict and self._apply_remarks(row.verdict, others)
            yield row
            if text and self._spotter.may_hold_code(text):
                yield from self._further_codes(row, others)

    def _other_cells(self, row: Row) -> dict[int, str]:
        """Returns the cells by column, except the code, the verdicts of an earlier check, and plain counts."""
        skipped = self._code_columns if row.verdict else self._layout.own
        return {
            at: cell
            for at, cell in enumerate(row.cells)
            if cell and at not in skipped and not (at in self._count_columns and cell.isdigit())
        }

    def _main_row(self, number: int, cells: list[str]) -> Row:
        doubt = None
        if self._sheet.separator == "," and not self._is_joined:
            cells, doubt = self._commas.rejoin(cells, self._column, self._layout.width)
        text = self._layout.code.text(cells) if self._is_joined else cell_at(cells, self._column)
        verdict, quantity = self._judge_cell(text) if text else (_NO_CODE, NOT_STATED)
        may_be_no_order = verdict.family is None or (self._is_joined and verdict.status == "invalid")
        if may_be_no_order or number <= len(self._layout.opening):
            kind = self._kinds.classify(number, blank_columns(cells, self._layout.own))
            if kind != "order":
                return Row(number, cells, None, kind)
        if verdict.family is None or self._is_joined:
            doubt = self._cell_error(number, cells, text)
        elif self._sheet.format == FIXED_WIDTH and not self._layout.header_row:
            doubt = self._check_column_gap(cells, text)
        stated = self._read_quantity(cells)
        return order_row(number, cells, doubt or verdict, quantities.reconcile(quantity, stated))

    def _read_quantity(self, cells: list[str]) -> OrderQuantity:
        at = self._layout.quantity
        if at is None or at >= len(cells):
            return NOT_STATED
        if len(cells) > self._layout.width and self._sheet.separator and any(cells[self._layout.width :]):
            return OrderQuantity(doubt="The row has more cells than the header, so its quantity is not certain.")
        if self._sheet.merged and cell_details(cells[at]).is_repeat:
            return OrderQuantity(doubt="The quantity is merged with the row above, and counted there.")
        return quantities.read_cell(cells[at], self._layout.decimal_mark)

    def _judge_cell(self, text: str) -> tuple[Verdict, OrderQuantity]:
        verdict = self._judge(text)
        is_unread = verdict.status in ("invalid", "unknown") and verdict.code is None
        if is_unread and (first := quantities.find_leading(text)):
            rest = self._judge(text[first.end :])
            if rest.code or not verdict.family or self._spotter.likeness(rest.input) >= Likeness.NEAR:
                return rest, first.quantity
        return verdict, NOT_STATED

    def _cell_error(self, number: int, cells: list[str], text: str) -> Verdict | None:
        for at in self._layout.code.columns:
            if at < len(cells) and (fault := cell_details(cells[at]).fault):
                return unknown_verdict(text, "error-cell", f"Cell {column_letters(at + 1)}{number} {fault}.")
        return None

    def _check_column_gap(self, cells: list[str], text: str) -> Verdict | None:
        following = next(filter(None, cells[self._column + 1 :]), "")
        if not following or not self._spotter.is_whole(joined := f"{text} {following}"):
            return None
        return self._commas.ambiguous_verdict(text, joined, "The list has no header, so the code in this row")

    def _apply_remarks(self, verdict: Verdict, others: dict[int, str]) -> Verdict:
        if verdict.status not in ORDERABLE:
            return verdict
        ticked = [self._layout.header[at] for at in self._tick_columns if is_ticked(others.get(at, ""))]
        remarks = "\n".join([*map(self._without_codes, others.values()), *ticked, self._extras_in_titles])
        words = self._words.in_remark(remarks, verdict)
        return put_on_request(verdict, words) if words else verdict

    def _without_codes(self, text: str) -> str:
        for spot in reversed(self._spotter.spots(text)):
            if spot.likeness is Likeness.WHOLE:
                text = f"{text[: spot.start]}\n{text[spot.end :]}"
        return text

    def _further_codes(self, row: Row, others: dict[int, str]) -> Iterator[Row]:
        """Judges the codes in other cells, except those that repeat the row's own code or a part of it."""
        own = row.verdict or _NO_CODE
        seen: set[str] = set()
        for at, cell in others.items():
            for text in () if cell_details(cell).is_repeat else self._spotter.codes_in(cell):
                verdict = self._judge(text)
                spelt = _compact(verdict.code or text)
                if spelt not in seen and not _compact(own.code or own.input).startswith(spelt):
                    seen.add(spelt)
                    yield order_row(row.number, row.cells, verdict, NOT_STATED, column_letters(at + 1))


def _compact(text: str) -> str:
    return " ".join(re.findall(r"[^\W\d_]+|[0-9]+", normalise(text))) + " "
