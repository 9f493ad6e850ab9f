"""Adds up the parts of an order list. Every order is counted or named."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from fractions import Fraction

from configurator.library import Library
from configurator.model.unit_table import UNITS
from configurator.model.units import PLAIN, Unit
from configurator.model.values import Number
from configurator.orders.lists.order_list import OrderList
from configurator.orders.lists.quantities import doubt_in, with_doubt
from configurator.orders.lists.remarks import WITHDRAWN
from configurator.orders.verdicts import read_and_judge
from configurator.parts.bom import ExactBomLine, add_quantities, as_amount, explode_bom, multiply_quantities
from configurator.results import ORDERABLE, BomLine, BomTotal, NamedOrder, Row, Verdict
from configurator.wording import series

_BY_THE_PIECE = "Its parts are listed for one piece, so a length cannot be taken apart."


def bom_total(orders: OrderList, levels: int | None) -> BomTotal:
    """Raises `ParameterNeededError` if the list does not plainly say which column holds its quantities."""
    orders.require_quantities()
    library = orders.library
    has_quantities = orders.has_quantity_column or any(map(_states_a_quantity, _orders_in(orders)))
    ordered: dict[tuple[str, str], Number] = {}
    named = []
    count = 0
    for row, verdict in _orders_in(orders):
        count += 1
        quantity = row.quantity if has_quantities else 1
        if row.unit and verdict.family and library.runtime(verdict.family).family.parts:
            quantity, verdict = None, with_doubt(verdict, _BY_THE_PIECE)
        is_withdrawn = any(reason.rule in WITHDRAWN for reason in verdict.reasons)
        is_counted = verdict.status in ORDERABLE and quantity is not None and not is_withdrawn
        if is_counted and verdict.code:
            key = verdict.code, row.unit
            ordered[key] = ordered.get(key, 0) + Fraction(str(quantity))
        if not is_counted or verdict.status != "valid":
            named.append(NamedOrder(row.number, row.quantity, is_counted, verdict))
    sums = _PartTotals()
    for (code, unit), times in ordered.items():
        for line in _leaf_lines(library, code, UNITS[unit] if unit else PLAIN, levels):
            sums.add(line, times)
    cause = "As asked," if orders.hints.counts_once else "The list gives no quantities, so"
    notes = [*orders.notes, *([] if has_quantities else [f"{cause} each order counts once."])]
    return BomTotal(sums.lines(), count, tuple(named), (*notes, *sums.notes()))


def _orders_in(orders: OrderList) -> Iterator[tuple[Row, Verdict]]:
    return ((row, row.verdict) for row in orders.rows(suggest=False) if row.verdict)


def _states_a_quantity(order: tuple[Row, Verdict]) -> bool:
    """A quantity that cannot be read counts as stated too."""
    row, verdict = order
    return row.quantity is not None or bool(doubt_in(verdict))


def _leaf_lines(library: Library, code: str, unit: Unit, levels: int | None) -> list[ExactBomLine]:
    """Leaves out a part with parts of its own, which would count twice. A product without parts stands for itself."""
    judged = read_and_judge(library, code)
    assert judged.runtime
    family, verdict = judged.runtime.family, judged.verdict
    lines = [line for line in explode_bom(judged.runtime, judged.values, levels) if not line.has_lines_below]
    whole = BomLine(
        family.title, 1, code, family.id, unit=unit.name, level=0, status=verdict.status, reasons=verdict.reasons
    )
    return lines or [ExactBomLine(whole, unit.factor, unit, has_lines_below=False)]


class _PartTotals:
    def __init__(self) -> None:
        self._lines: dict[Hashable, ExactBomLine] = {}
        self._without_parts: dict[str, None] = {}

    def add(self, line: ExactBomLine, times: Number) -> None:
        """Adds a line to its total. A part without a code is the same only within the family that lists it."""
        shown = line.shown
        if not times:
            return
        if shown.level == 0:
            self._without_parts[str(shown.family)] = None
        what = (shown.family, shown.code) if shown.code else (shown.listed_by, shown.label)
        key = what, line.unit.dimension
        so_far = self._lines.get(key, line._replace(quantity=0))
        more = multiply_quantities(line.quantity, times)
        self._lines[key] = so_far._replace(quantity=add_quantities(so_far.quantity, more))

    def lines(self) -> tuple[BomLine, ...]:
        return tuple(
            replace(line.shown, quantity=as_amount(line.quantity, line.unit), level=1) for line in self._lines.values()
        )

    def notes(self) -> Iterable[str]:
        if self._without_parts:
            yield f"Counted whole, since no parts are listed for them: the codes of {series(self._without_parts)}."
