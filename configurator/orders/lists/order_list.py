"""Holds `OrderList`, through which the Python interface reads and annotates a list."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import islice
from typing import IO

from configurator.errors import ConfiguratorError, ParameterNeededError
from configurator.files.sheets.cells import SAMPLE_ROWS, column_letters
from configurator.library import Library
from configurator.orders.lists import harmless, quantities
from configurator.orders.lists.choosing import MAIL, SheetChooser
from configurator.orders.lists.columns import ListColumn, Role, name_columns
from configurator.orders.lists.commas import CommaResolver
from configurator.orders.lists.hints import ListHints
from configurator.orders.lists.layouts import count_headings, find_layout
from configurator.orders.lists.quantities import QuantityReader
from configurator.orders.lists.remarks import Remarks
from configurator.orders.lists.row_ledger import RowLedger
from configurator.orders.lists.spotting import CodeSpotter
from configurator.orders.lists.table_orders import TableOrders
from configurator.orders.lists.text_orders import TextOrders
from configurator.orders.lists.verdict_columns import find_earlier_columns, verdict_width
from configurator.orders.validate import validate
from configurator.results import Row, Verdict
from configurator.wording import series

MAX_FILE_BYTES = 500_000_000


class OrderList:
    def __init__(self, library: Library, file: IO[bytes], name: str, hints: ListHints) -> None:
        if file.seek(0, 2) > MAX_FILE_BYTES:
            raise ConfiguratorError(f"{name} is larger than the limit of {MAX_FILE_BYTES // 10**6} MB. Split it.")
        if (hints.column is not None) + (hints.code is not None) + bool(hints.find) > 1:
            raise ConfiguratorError("--column, --code and --find each say where the codes are. Give one of them.")
        self.name = name
        self.library = library
        self._file = file
        self.hints = hints
        self._spotter = CodeSpotter(library)
        self._checker = Remarks(library)
        self._commas = CommaResolver(self._spotter, library.prints_commas)
        chooser = SheetChooser(name, hints, self._spotter, self._commas)
        self.sheet, self._all_sheets, self._assumed = chooser.choose(file)
        self.is_running_text = bool(hints.find) or self.sheet.format == MAIL
        self._layout = None if self.is_running_text else find_layout(self.sheet, name, self._spotter, hints)
        self.column = self._layout.code.columns[0] if self._layout else 0
        self.header_row = self._layout.header_row if self._layout else 0
        self._own = self._layout.own if self._layout else self._find_earlier_columns()
        self._reader = QuantityReader(hints.decimal_mark or self._find_decimal_mark())
        self._not_kept: list[str] = []
        self._ledger = self._opening_ledger()

    @property
    def notes(self) -> list[str]:
        """The notes say what was assumed in reading the file, and which of the rows taken so far are no orders."""
        return [*self._assumed, *self._layout_notes(), *self._ledger.notes, *self._not_kept]

    @property
    def has_quantity_column(self) -> bool:
        return self._layout is not None and self._layout.columns.quantity is not None

    @property
    def quantity_columns(self) -> list[ListColumn]:
        """These columns could hold the quantities, if the file does not plainly say which does."""
        return self._layout.columns.candidates if self._layout else []

    @property
    def remark_columns(self) -> list[ListColumn]:
        return self._layout.columns.with_remarks if self._layout else []

    @property
    def needs_decimal(self) -> bool:
        """Tells whether a quantity of the rows taken so far was unclear without the decimal mark."""
        return self._reader.lacks_mark

    def require_quantities(self) -> None:
        if found := self.quantity_columns:
            problem = f"The quantities of {self.name} may be in {name_columns(found, 'or')}."
            raise ParameterNeededError(
                "quantity", problem, "Say", series([*(each.letters for each in found), "none"], "or", len(found) + 1)
            )

    def rows(self, *, suggest: bool = True) -> Iterator[Row]:
        """Yields every row of the sheet, in order. A row that holds several codes comes once for each."""
        self._ledger = self._new_ledger()
        may_be_code = self._spotter.prefilter.may_be_code
        rows = self._judge_rows(lru_cache(4096)(lambda text: validate(self.library, text, suggest, may_be_code)))
        return self._ledger.track(map(quantities.without_quantity, rows) if self.hints.counts_once else rows)

    def annotate(self, file: IO[bytes], format: str, *, suggest: bool = True) -> Iterator[Row]:
        """Yields what `rows` does, and writes the rows with their verdicts. Take every row to finish the file."""
        from configurator.orders.lists.annotate import Annotation

        width = len(self._own) or verdict_width(self.library.has_numbers)
        annotation = Annotation(self._file, self.sheet, self._all_sheets, self.header_row, self._own, width)
        self._not_kept = annotation.notes
        return annotation.write(self.rows(suggest=suggest), file, format)

    def _judge_rows(self, judge: Callable[[str], Verdict]) -> Iterator[Row]:
        if self._layout:
            return TableOrders(self.sheet, self._layout, self._commas, self._checker, self._reader, judge).rows()
        # Without a header, a comma may be a decimal one.
        keeps_commas = self.sheet.separator == "," and not any(count_headings(row) > 1 for row in self._sample())
        column = None if self.hints.counts_once else self.hints.quantity
        text = TextOrders(self._spotter, self._checker, self._reader, judge, column)
        return text.rows(self.sheet.rows(), "," if keeps_commas else "\t", self._own)

    def _sample(self) -> list[list[str]]:
        return list(islice(self.sheet.rows(), SAMPLE_ROWS))

    def _find_earlier_columns(self) -> range:
        return find_earlier_columns(self._sample(), self._spotter.is_whole, self.library.has_numbers)

    def _new_ledger(self) -> RowLedger:
        noun = "line" if self.is_running_text and self.sheet.format in ("text", MAIL) else "row"
        return RowLedger(self.name, self.header_row, noun, is_column_chosen=self.hints.column is not None)

    def _opening_ledger(self) -> RowLedger:
        """Records the rows before the first code, so that the titles are known before any row is taken."""
        ledger = self._new_ledger()
        opening = len(self._layout.opening) if self._layout else 0
        for row in islice(self._judge_rows(lambda text: self._spotter.judged(text).verdict), opening):
            if row.verdict is None:
                ledger.record(row)
        return ledger

    def _find_decimal_mark(self) -> str | None:
        if self._layout is None:
            return quantities.decimal_mark([], harmless.PRICE.findall("\n".join(map("\t".join, self._sample()))))
        columns = self._layout.columns
        others = [
            each
            for each in columns.all
            if columns.roles.get(each.at) is Role.OTHER and each.at != self._layout.position
        ]
        own = [] if columns.quantity is None else columns[columns.quantity].cells
        return quantities.decimal_mark(own, (cell for each in others for cell in each.cells))

    def _layout_notes(self) -> Iterator[str]:
        if layout := self._layout:
            codes = "" if self.hints.code else f"; the codes are in column {layout.columns[self.column].name}"
            yield from [f"Row {layout.header_row} is the header{codes}."] if layout.header_row else []
            if second := [layout.columns[at] for at in layout.second]:
                yield f"Held against the code of each row: {name_columns(second)}."
            yield from layout.columns.notes()
        if self._reader.settled and not self.hints.decimal:
            yield f"{self._reader.settled}, going by the file's other numbers. --decimal says otherwise."
        if self._own:
            first, last = column_letters(self._own.start + 1), column_letters(self._own.stop)
            yield f"Columns {first} to {last} are from an earlier check, and are not read."
