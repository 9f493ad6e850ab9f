"""`bom`, `bom --file` and `show` on random roots, against the plain reference."""

import io
from dataclasses import replace
from typing import NamedTuple

import pytest
from random_models import parts, sums
from random_models.asking import case_of, check_reads_back
from random_models.draw import DAYS
from random_models.features import sample_of_answers
from random_models.formulas import Gap
from random_models.generator import SEEDS
from random_models.reference import ORDERABLE
from random_models.units import UNITS
from support import slow_after

ORDERS_A_LIST = 8


def some_orderable(case, expected, most):
    return case.some([each for each in expected.typable if each.status in ORDERABLE], most)


@pytest.mark.parametrize("seed", slow_after(6, SEEDS))
def test_parts_lists_and_data_sheets_agree_with_the_reference(seed):
    for day in DAYS:
        case = case_of(seed, day)
        for variant in filter(None, (answer.product for answer in sample_of_answers(seed, day))):
            check_data_sheet(case, variant)
            check_bom(case, variant, levels=case.chance.choice([None, None, 1, 2]))
        if orders := some_orders(case):
            check_sum(case, orders, levels=case.chance.choice([None, None, 1, 2]))


class Entry(NamedTuple):
    """A line of a parts list, in base units."""

    level: int
    label: str
    code: str | None
    status: str | None
    number: float | None
    dimension: str | None


def entry_found(line, expected):
    code = None if has_no_known_code(expected.use) else line.code
    return Entry(line.level, line.label.casefold(), code, line.status, *amount_found(line))


def amount_found(line):
    if line.quantity is None:
        return parts.UNKNOWN
    unit = UNITS[line.unit]
    return parts.Amount(float(line.quantity * unit.size), unit.dimension)


def entry_expected(line):
    use = line.use
    code = use.variant.code if use.variant and not has_no_known_code(use) else None
    return Entry(line.level, use.label.casefold(), code, line.status, *roughly(line.amount))


def roughly(amount):
    return amount if amount.number is None else amount._replace(number=pytest.approx(float(amount.number)))


def has_no_known_code(use):
    """The manual does not say how a code prints a value that its option does not allow, or lacks one that it needs."""
    return bool(use.variant) and bool(use.variant.lacks_a_value or use.variant.misfits)


def place_of(line):
    return line.level, line.listed_by, line.label


def with_unknown_parts_merged(lines):
    """The manual does not say when two parts that cannot be chosen are the same, so all with one label count as one."""
    merged = []
    for line in lines:
        if merged and line.status == merged[-1].status == "unknown" and place_of(line) == place_of(merged[-1]):
            quantities = [merged.pop().quantity, line.quantity]
            line = replace(line, quantity=None if None in quantities else sum(quantities))
        merged.append(line)
    return merged


def check_lines(found, expected, whole):
    assert [line.label.casefold() for line in found] == [line.use.label.casefold() for line in expected], whole
    for line, wanted in zip(found, expected, strict=True):
        assert entry_found(line, wanted) == entry_expected(wanted), whole


def check_bom(case, variant, levels):
    found = with_unknown_parts_merged(case.catalogue.bom(variant.code, levels=levels).bom)
    expected = list(parts.bom(variant, levels))
    check_lines(found, expected, variant)
    for line, wanted in zip(found, expected, strict=True):
        if wanted.use.variant and not has_no_known_code(wanted.use):
            check_reads_back(case.catalogue, wanted.use.variant)
        elif line.code:
            assert case.catalogue.validate(line.code, suggest=False).status not in ORDERABLE, (variant, line)


def check_data_sheet(case, variant):
    sheet = case.catalogue.show(variant.code)
    assert (sheet.status, sheet.code) == (variant.status, variant.code)
    assert "".join(piece.text for piece in sheet.parts) == variant.code
    check_lines(with_unknown_parts_merged(sheet.bom), list(parts.bom(variant)), variant)
    assert sheet.data["price"].value == shown_price(variant), variant
    curve = variant.figure("curve")
    assert sheet.data["curve"].value == (None if isinstance(curve, Gap) else curve), variant
    text, shown = variant.figure("short_text"), sheet.data["short_text"].value
    assert (shown and shown.casefold()) == (None if isinstance(text, Gap) else text.casefold()), variant


def shown_price(variant):
    price = variant.family.shown_price.value(variant.scene)
    if isinstance(price, Gap):
        return None
    return pytest.approx(float(price / UNITS[variant.family.fact("price").unit].size), rel=1e-12)


# Sums


class Order(NamedTuple):
    variant: object
    count: int

    @property
    def unit(self):
        return "m" if self.variant.family.parts_per else ""

    @property
    def amount(self):
        return parts.Amount(self.count * UNITS[self.unit].size, UNITS[self.unit].dimension)


def some_orders(case):
    ranges = [each for each in case.ranges.values() if each.family.parts_per or not each.family.is_sold_by_length]
    variants = [variant for each in ranges for variant in some_orderable(case, each, ORDERS_A_LIST)]
    return [Order(variant, case.chance.randint(1, 5)) for variant in case.some(variants, ORDERS_A_LIST)]


def check_sum(case, orders, levels):
    text = "code;quantity;unit\n" + "".join(f"{each.variant.code};{each.count};{each.unit}\n" for each in orders)
    found = case.catalogue.bom_total(case.catalogue.order_list(io.BytesIO(text.encode()), "o.csv"), levels=levels)
    on_request = [each.variant.code for each in orders if each.variant.status == "on_request"]
    assert found.orders == len(orders)
    assert [each.verdict.code for each in found.named] == on_request
    totals = sums.added_up(entry for each in orders for entry in sums.summed(each.variant, each.amount, levels))
    expected = {key: total._replace(amount=roughly(total.amount)) for key, total in totals.items()}
    assert sums.added_up(map(entry_in_a_sum, found.bom)) == expected, (levels, text)
    codes = [line.code for line in found.bom if line.status in ORDERABLE and line.code and not line.unit]
    assert len(codes) == len(set(codes)), (levels, text)


def entry_in_a_sum(line):
    return sums.key_in_a_sum(line), sums.Total(amount_found(line), line.status)
