"""Holds `OrderList`, through which the Python interface reads and annotates a list."""

from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from itertools import islice
from typing import IO

from configurator.errors import ConfiguratorError
from configurator.files.sheets.cells import SAMPLE_ROWS, column_letters
from configurator.library import Library
from configurator.orders.lists.choosing import ListHints, SheetChooser
from configurator.orders.lists.code_cells import cell_at
from configurator.orders.lists.commas import CommaResolver
from configurator.orders.lists.layouts import count_headings, find_layout
from configurator.orders.lists.row_ledger import RowLedger
from configurator.orders.lists.spotting import CodeSpotter
from configurator.orders.lists.table_orders import TableOrders
from configurator.orders.lists.text_orders import TextOrders
from configurator.orders.lists.verdict_columns import find_earlier_columns
from configurator.orders.lists.words_beside import WordsBeside
from configurator.orders.validate import validate
from configurator.results import Row, Verdict

MAX_FILE_BYTES = 500_000_000


class OrderList:
    def __init__(self, library: Library, file: IO[bytes], name: str, wishes: ListHints) -> None:
        if file.seek(0, 2) > MAX_FILE_BYTES:
            raise ConfiguratorError(f"{name} is larger than the limit of {MAX_FILE_BYTES // 10**6} MB. Split it.")
        if (wishes.column is not None) + (wishes.code is not None) + wishes.find > 1:
            raise ConfiguratorError("--column, --code and --find each say where the codes are. Give one of them.")
        self.name = name
        self.library = library
        self._file = file
        self._settings = wishes
        self._spotter = CodeSpotter(library)
        self._words = WordsBeside(library)
        self._commas = CommaResolver(self._spotter, library.prints_commas)
        chooser = SheetChooser(name, wishes, self._spotter, self._commas)
        self.sheet, self._all_sheets, self._assumed = chooser.choose(file)
        self._layout = None if wishes.find else find_layout(self.sheet, name, self._spotter, wishes.column, wishes.code)
        self.column = self._layout.code.columns[0] if self._layout else 0
        self.header_row = self._layout.header_row if self._layout else 0
        self._own = self._layout.own if self._layout else find_earlier_columns(self._sample(), self._spotter.is_whole)
        self._assumed += self._layout_notes()
        self._not_kept: list[str] = []
        self._ledger = self._opening_ledger()

    @property
    def notes(self) -> list[str]:
        """The notes say what was assumed in reading the file, and which of the rows taken so far are no orders."""
        return [*self._assumed, *self._ledger.notes, *self._not_kept]

    @property
    def has_quantity_column(self) -> bool:
        return self._layout is not None and self._layout.quantity is not None

    def rows(self, *, suggest: bool = True) -> Iterator[Row]:
        """Yields every row of the sheet, in order. A row that holds several codes comes once for each."""
        self._ledger = self._new_ledger()
        return self._ledger.track(self._judge_rows(lru_cache(4096)(partial(validate, self.library, suggest=suggest))))

    def annotate(self, file: IO[bytes], format: str, *, suggest: bool = True) -> Iterator[Row]:
        """Yields what `rows` does, and writes the rows with their verdicts. Take every row to finish the file."""
        from configurator.orders.lists.annotate import Annotation

        annotation = Annotation(self._file, self.sheet, self._all_sheets, self.header_row, self._own)
        self._not_kept = annotation.notes
        return annotation.write(self.rows(suggest=suggest), file, format)

    def _judge_rows(self, judge: Callable[[str], Verdict]) -> Iterator[Row]:
        if self._layout:
            return TableOrders(self.sheet, self._layout, self._commas, self._words, judge).rows()
        # Without a header, a comma may be a decimal one.
        keeps_commas = self.sheet.separator == "," and not any(count_headings(row) > 1 for row in self._sample())
        text = TextOrders(self._spotter, self._words, judge, "," if keeps_commas else "\t")
        return text.rows(self.sheet.rows(), self._own)

    def _sample(self) -> list[list[str]]:
        return list(islice(self.sheet.rows(), SAMPLE_ROWS))

    def _new_ledger(self) -> RowLedger:
        noun = "line" if self._settings.find and self.sheet.format == "text" else "row"
        return RowLedger(self.name, self.header_row, noun, is_column_chosen=self._settings.column is not None)

    def _opening_ledger(self) -> RowLedger:
        """Records the rows before the first code, so that the titles are known before any row is taken."""
        ledger = self._new_ledger()
        opening = len(self._layout.opening) if self._layout else 0
        for row in islice(self._judge_rows(lambda text: self._spotter.judged(text).verdict), opening):
            if row.verdict is None:
                ledger.record(row)
        return ledger

    def _layout_notes(self) -> Iterator[str]:
        layout = self._layout
        if layout and layout.header_row and self._settings.code:
            yield f"Row {layout.header_row} is the header."
        elif layout and layout.header_row:
            yield f"Row {layout.header_row} is the header; the codes are in {_name_column(layout.header, self.column)}."
        if layout and layout.quantity is not None:
            yield f"The quantities are in {_name_column(layout.header, layout.quantity)}."
        if self._own:
            first, last = column_letters(self._own.start + 1), column_letters(self._own.stop)
            yield f"Columns {first} to {last} are from an earlier check, and are not read."


def _name_column(header: list[str], at: int) -> str:
    heading = " ".join(cell_at(header, at).split())[:40]
    return f"column {column_letters(at + 1)}" + (f' ("{heading}")' if heading else "")
