"""Writes an order list back with the verdicts beside it."""

from collections.abc import Iterator
from typing import IO

from configurator.errors import ConfiguratorError
from configurator.files import writers
from configurator.files.sheets import Sheet
from configurator.results import Row, Verdict

HEADINGS = ["status", "canonical code", "reason", "suggestion"]
_COLOURS = {"valid": "green", "on_request": "amber", "invalid": "red", "unknown": "red"}


def _added(verdict: Verdict) -> list[str]:
    reasons = [reason.message for reason in verdict.reasons] + [f"Note: {note.message}" for note in verdict.notes]
    suggestions = (f"{code} ({change})" for code, change in zip(verdict.suggestions, verdict.changes, strict=True))
    return [verdict.status, verdict.code or "", " ".join(reasons), " | ".join(suggestions)]


def annotated(
    sheet: Sheet, rows: Iterator[Row], column: int, header_row: int, file: IO[bytes], format: str
) -> Iterator[Row]:
    """Passes each row on as it is written. The file is complete when the last has been taken."""
    if format not in ("csv", "tsv", "xlsx"):
        raise ConfiguratorError(f"A list is written as csv, tsv or xlsx, not as {format}.")
    width = max(map(len, sheet.rows()), default=1)

    def cells(row: Row) -> list[str]:
        padded = row.cells + [""] * (width - len(row.cells))
        if row.verdict:
            return padded + _added(row.verdict)
        if row.number == header_row:
            return padded + HEADINGS
        return [] if row.cells == [""] else row.cells

    if format != "xlsx":
        separator = "\t" if format == "tsv" else sheet.separator.replace("\t", ",") or ","
        file.write(writers.BYTE_ORDER_MARK)
        for row in rows:
            file.write(writers.csv_bytes([map(writers.inert, cells(row))], separator))
            yield row
        return
    with writers.workbook(file) as book:
        book.start(sheet.name or "Orders", [36 if at == column else 14 for at in range(width)] + [12, 36, 80, 80])
        for row in rows:
            if row.number == header_row:
                book.header(cells(row))
            else:
                book.row(cells(row), _COLOURS[row.verdict.status] if row.verdict else "", width)
            yield row
