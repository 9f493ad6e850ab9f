"""Ensures that every row which holds anything is either judged or named in a note."""

from collections.abc import Iterable, Iterator
from itertools import chain

from configurator.errors import ConfiguratorError
from configurator.results import Row, RowKind
from configurator.wording import series

_MAX_RUNS_NAMED = 12
_SENTENCES: dict[RowKind, str] = {
    "title": "Taken as a title and not checked: {rows}.",
    "header": "Taken as a further header: {rows}.",
    "total": "Taken as a total and not checked: {rows}.",
    "ruled line": "Taken as a ruled line: {rows}.",
    "form": "Taken as an empty row of a form: {rows}.",
    "continuation": "Read with the line above: {rows}.",
    "text": "Nothing like an order in {rows}.",
}


class RowRuns:
    """Collects rising row numbers as runs, in constant memory."""

    def __init__(self) -> None:
        self._runs: list[range] = []
        self._more = 0
        self.count = 0

    def add(self, number: int) -> None:
        self.count += 1
        if self._runs and self._runs[-1].stop == number:
            self._runs[-1] = range(self._runs[-1].start, number + 1)
        elif len(self._runs) < _MAX_RUNS_NAMED:
            self._runs.append(range(number, number + 1))
        else:
            self._more += 1

    def in_words(self, noun: str) -> str:
        named = [text for run in self._runs for text in _format_run(run)]
        if self._more:
            named.append(f"{self._more} more")
        is_one = len(self._runs) == 1 and len(self._runs[0]) == 1
        return f"{noun if is_one else noun + 's'} {series(named, most=len(named))}"


def name_rows(runs: Iterable[range]) -> str:
    """The runs count from 0."""
    rows = RowRuns()
    for at in chain.from_iterable(runs):
        rows.add(at + 1)
    return rows.in_words("row")


def _format_run(run: range) -> list[str]:
    return [f"{run[0]} to {run[-1]}"] if len(run) > 2 else list(map(str, run))


class RowLedger:
    """Records the rows that get no verdict in one pass through a list."""

    def __init__(self, name: str, header_row: int, noun: str, is_column_chosen: bool) -> None:
        self._name = name
        self._header_row = header_row
        self._noun = noun
        self._is_column_chosen = is_column_chosen
        self._no_orders: dict[RowKind, RowRuns] = {}
        self._skipped: dict[str, RowRuns] = {}

    def track(self, rows: Iterable[Row]) -> Iterator[Row]:
        """Passes the rows on. A list without any order is an error, since no verdict would read as all valid."""
        has_orders = False
        for row in rows:
            if row.verdict is None:
                self.record(row)
            elif row.column and self._is_column_chosen:
                self._skipped.setdefault(row.column, RowRuns()).add(row.number)
                continue
            else:
                has_orders = True
            yield row
        if not has_orders:
            is_empty = not self._no_orders and not self._header_row
            what = "is empty." if is_empty else " ".join(["holds no orders.", *self.notes])
            raise ConfiguratorError(f"{self._name} {what}")

    def record(self, row: Row) -> None:
        assert row.kind == "empty" or row.kind in _SENTENCES, row
        if row.kind != "empty" and row.number != self._header_row:
            self._no_orders.setdefault(row.kind, RowRuns()).add(row.number)

    @property
    def notes(self) -> list[str]:
        notes = [_SENTENCES[kind].format(rows=rows.in_words(self._noun)) for kind, rows in self._no_orders.items()]
        for column, rows in self._skipped.items():
            notes.append(f"Not checked, though it holds codes too: column {column}, {rows.in_words(self._noun)}.")
        return notes
