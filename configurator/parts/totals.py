"""Adds up the parts of an order list. Every order is counted or named."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from fractions import Fraction

from configurator.library import Library
from configurator.model.amounts import Amount
from configurator.model.family import Family
from configurator.model.unit_table import UNITS
from configurator.model.units import PLAIN, Unit
from configurator.model.values import Number
from configurator.orders.lists.order_list import OrderList
from configurator.orders.lists.quantities import doubt_in, with_doubt
from configurator.orders.lists.remarks import WITHDRAWN
from configurator.orders.verdicts import read_and_judge
from configurator.parts.bom import ExactBomLine, are_parts_known_for, as_amount, parts_to_sum, units_mismatch
from configurator.results import ORDERABLE, BomLine, BomTotal, NamedOrder, Row, Verdict
from configurator.wording import series

_MOST_REASONS = 10


def bom_total(orders: OrderList, levels: int | None) -> BomTotal:
    """Raises `ParameterNeededError` if the list does not plainly say which column holds its quantities."""
    orders.require_quantities()
    library = orders.library
    has_quantities = orders.has_quantity_column or any(map(_states_a_quantity, _orders_in(orders)))
    ordered: dict[tuple[str, Unit], Number] = {}
    named = []
    count = 0
    for row, verdict in _orders_in(orders):
        count += 1
        quantity = row.quantity if has_quantities else 1
        if verdict.family and (doubt := _doubt_about_unit(library.runtime(verdict.family).family, _unit_of(row))):
            quantity, verdict = None, with_doubt(verdict, doubt)
        is_withdrawn = any(reason.rule in WITHDRAWN for reason in verdict.reasons)
        is_counted = verdict.status in ORDERABLE and quantity is not None and not is_withdrawn
        if is_counted and verdict.code:
            key = verdict.code, _unit_of(row)
            ordered[key] = ordered.get(key, 0) + Fraction(str(quantity))
        if not is_counted or verdict.status != "valid":
            named.append(NamedOrder(row.number, row.quantity, is_counted, verdict))
    sums = _PartTotals()
    for (code, unit), times in ordered.items():
        for line in _leaf_lines(library, code, Amount(unit.to_base(times), unit), levels) if times else ():
            sums.add(line)
    cause = "As asked," if orders.hints.counts_once else "The list gives no quantities, so"
    notes = [*orders.notes, *([] if has_quantities else [f"{cause} each order counts once."])]
    return BomTotal(sums.lines(), count, tuple(named), (*notes, *sums.notes()))


def _orders_in(orders: OrderList) -> Iterator[tuple[Row, Verdict]]:
    return ((row, row.verdict) for row in orders.rows(suggest=False) if row.verdict)


def _states_a_quantity(order: tuple[Row, Verdict]) -> bool:
    """A quantity that cannot be read counts as stated too."""
    row, verdict = order
    return row.quantity is not None or bool(doubt_in(verdict))


def _unit_of(row: Row) -> Unit:
    return UNITS[row.unit] if row.unit else PLAIN


def _doubt_about_unit(family: Family, ordered: Unit) -> str:
    are_known = family.as_a_part == "kept_whole" or are_parts_known_for(family, ordered)
    return "" if are_known else units_mismatch(family, ordered)


def _leaf_lines(library: Library, code: str, ordered: Amount, levels: int | None) -> list[ExactBomLine]:
    """A product that has no parts, or that is kept whole, stands for itself."""
    judged = read_and_judge(library, code)
    assert judged.runtime
    family, verdict = judged.runtime.family, judged.verdict
    whole = BomLine(
        family.title, None, code, family.id, unit=ordered.unit.name, status=verdict.status, reasons=verdict.reasons
    )
    whole.article = verdict.article
    if family.as_a_part == "kept_whole":
        return [ExactBomLine(whole, *ordered)]
    return list(parts_to_sum(judged.runtime, judged.values, ordered, levels)) or [
        ExactBomLine(replace(whole, level=0), *ordered)
    ]


class _PartTotals:
    def __init__(self) -> None:
        self._lines: dict[Hashable, ExactBomLine] = {}
        self._without_parts: dict[str, None] = {}

    def add(self, line: ExactBomLine) -> None:
        """Adds a line to its total. A part without a code is the same only within the family that lists it."""
        shown = line.shown
        if shown.level == 0:
            self._without_parts[str(shown.family)] = None
        key = shown.family, shown.code or (shown.listed_by, shown.label), line.unit.dimension
        if so_far := self._lines.get(key):
            total = Amount(so_far.quantity, so_far.unit).plus(Amount(line.quantity))
            line = ExactBomLine(_with_doubts_of(so_far.shown, shown), *total)
        self._lines[key] = line

    def lines(self) -> tuple[BomLine, ...]:
        return tuple(
            replace(line.shown, quantity=as_amount(line.quantity, line.unit), level=1) for line in self._lines.values()
        )

    def notes(self) -> Iterable[str]:
        if self._without_parts:
            yield f"Counted whole, since no parts are listed for them: the codes of {series(self._without_parts)}."


def _with_doubts_of(total: BomLine, added: BomLine) -> BomLine:
    status = added.status if total.status in (None, "valid") else total.status
    reasons = tuple(dict.fromkeys([*total.reasons, *added.reasons]))[:_MOST_REASONS]
    return replace(total, status=status, reasons=reasons, note=total.note or added.note)
