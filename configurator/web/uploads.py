"""Judges an order list that was sent to the server."""

import io
from collections.abc import Iterable
from dataclasses import replace
from itertools import islice
from typing import Annotated, Any

from fastapi import Depends, HTTPException, Request

from configurator import Catalogue, Verdict
from configurator.files.sheets.cells import Sheet
from configurator.orders.lists.columns import ListColumn
from configurator.orders.lists.order_list import OrderList
from configurator.orders.lists.remarks import WORDS_BESIDE
from configurator.results import Row

MAX_ROWS = 100_000
ROWS_SHOWN = 1000
_ROOM_FOR_TITLES = 100
"""These rows are allowed beyond the limit, so that titles and a header do not count against it."""


async def _body(request: Request) -> bytes:
    return await request.body()


Upload = Annotated[bytes, Depends(_body)]


def require_row_limit(sheet: Sheet, name: str, command: str = "validate") -> None:
    rows_past_limit = islice(sheet.rows(), MAX_ROWS + _ROOM_FOR_TITLES, None)
    if next(rows_past_limit, None) is not None:
        raise HTTPException(
            413, f"{name} is past the limit of {MAX_ROWS} rows here. The {command} command takes longer lists."
        )


def annotate(orders: OrderList, format: str) -> bytes:
    file = io.BytesIO()
    # The file is written as the rows are taken.
    for _ in orders.annotate(file, format):
        pass
    return file.getvalue()


def summarise(catalogue: Catalogue, rows: Iterable[Row]) -> dict[str, Any]:
    """Counts all rows, and lists the first of each status, so that the valid ones cannot crowd the others out."""
    counts = dict.fromkeys(("valid", "on_request", "invalid", "unknown"), 0)
    results = []
    for row in rows:
        if row.verdict is None:
            continue
        status = row.verdict.status
        counts[status] += 1
        if counts[status] <= ROWS_SHOWN:
            shown = _with_suggestions(catalogue, row.verdict)
            results.append(replace(row, verdict=shown).verdict_json())
    return {"summary": counts, "results": results}


def how_it_was_read(orders: OrderList) -> dict[str, Any]:
    def described(columns: list[ListColumn]) -> list[dict[str, str]]:
        return [{"column": each.letters, "heading": each.heading} for each in columns]

    return {
        "notes": orders.notes,
        "is_mail": orders.is_running_text,
        "needs_decimal": orders.needs_decimal,
        "quantity_columns": described(orders.quantity_columns),
        "remark_columns": described(orders.remark_columns),
    }


def _with_suggestions(catalogue: Catalogue, verdict: Verdict) -> Verdict:
    """Suggestions are slow, so only the rows that are shown get them."""
    # The code alone would get suggestions that pass over the remark in its row.
    if verdict.status == "valid" or any(reason.rule == WORDS_BESIDE for reason in verdict.reasons):
        return verdict
    alone = catalogue.validate(verdict.input)
    # What is wrong with the row rather than with its code must not be lost.
    if alone.code != verdict.code or alone.status == "valid" or not verdict.input:
        return verdict
    reasons = dict.fromkeys(verdict.reasons + (alone.reasons if alone.family else ()))
    return replace(verdict, reasons=tuple(reasons), suggestions=alone.suggestions, changes=alone.changes)
