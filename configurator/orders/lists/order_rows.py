"""Makes the row that stands for one order."""

from dataclasses import replace

from configurator.orders.lists.quantities import Quantity
from configurator.results import Reason, Row, Verdict


def order_row(number: int, cells: list[str], verdict: Verdict, quantity: Quantity, column: str | None = None) -> Row:
    if quantity.doubt:
        verdict = replace(verdict, notes=(*verdict.notes, Reason("quantity", quantity.doubt, "", None, None)))
    return Row(number, cells, verdict, "order", quantity.amount, column)
