"""Writes a parts list as CSV or as a workbook. Orders that are not in its sums stand below it, so none is lost."""

import io
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from configurator.files import writers
from configurator.results import ORDERABLE, BomLine, NamedOrder, Reason

_COLUMNS = {
    "level": 7,
    "label": 50,
    "quantity": 10,
    "unit": 7,
    "code": 36,
    "article": 18,
    "family": 18,
    "listed_by": 18,
    "source": 40,
    "remark": 70,
}
_STYLES = {"invalid": "red", "unknown": "red", "on_request": "amber"}
_LONGEST_ECHO = 200
_NOT_KNOWN = "The catalogue does not give the quantity."


class _BomSheetRow(NamedTuple):
    cells: list[Any]
    style: str


def sheet_bytes(lines: Sequence[BomLine], orders: Sequence[NamedOrder], notes: Sequence[str], format: str) -> bytes:
    """The notes on how an order list was read stand in a last column, so that no program takes one for a part."""
    has_numbers = any(line.article for line in lines)
    columns = {name: width for name, width in _COLUMNS.items() if name != "article" or has_numbers}
    rows = [*(_part_row(line, columns) for line in lines), *(_order_row(order, columns) for order in orders)]
    columns |= {"assumed": 100} if notes else {}
    for at, row in enumerate(rows if notes else ()):
        row.cells.append(None if at else " ".join(notes))
    if format == "csv":
        cells = [list(map(writers.escape_formula, row.cells)) for row in rows]
        return writers.BYTE_ORDER_MARK + writers.csv_bytes([list(columns), *cells])
    file = io.BytesIO()
    with writers.workbook(file) as book:
        book.start("Parts", list(columns.values()))
        book.header(list(columns))
        for row in rows:
            book.row(row.cells, row.style)
    return file.getvalue()


def remarks_on(line: BomLine) -> Iterator[str]:
    if line.note:
        yield line.note
    elif line.quantity is None:
        yield _NOT_KNOWN
    if line.status in _STYLES:
        yield _describe_status(line.status, line.reasons)


def heading_of(order: NamedOrder) -> str:
    typed = " ".join(order.verdict.input[:_LONGEST_ECHO].split()) or "(empty)"
    return f"Row {order.row} is {'counted' if order.is_counted else 'NOT COUNTED'}: {typed}"


def remark_on(order: NamedOrder) -> str:
    verdict = order.verdict
    said = [] if verdict.status == "valid" else [_describe_status(verdict.status, verdict.reasons)]
    if verdict.status in ORDERABLE and not order.is_counted:
        doubts = [note.message for note in verdict.notes if note.rule == "quantity"]
        said += doubts
        if not doubts and order.quantity is None:
            said.append("It has no quantity, though other orders have.")
    return " ".join(said)


def _describe_status(status: str, reasons: Sequence[Reason]) -> str:
    return " ".join([f"{status.replace('_', ' ').capitalize()}.", *(reason.message for reason in reasons)])


def _part_row(line: BomLine, columns: Iterable[str]) -> _BomSheetRow:
    cells = [getattr(line, column) for column in columns if column != "remark"]
    return _BomSheetRow([*cells, " ".join(remarks_on(line))], _STYLES.get(line.status or "", ""))


def _order_row(order: NamedOrder, columns: Iterable[str]) -> _BomSheetRow:
    cells = dict.fromkeys(columns) | {"label": heading_of(order), "remark": remark_on(order)}
    return _BomSheetRow(list(cells.values()), "amber" if order.is_counted else "red")
