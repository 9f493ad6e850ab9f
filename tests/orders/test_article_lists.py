"""Article numbers in order lists and mails."""

import io

import pytest
from orders.valves import valves

from configurator.errors import ParameterNeededError


@pytest.fixture(scope="module")
def catalogue():
    return valves()


def orders_in(catalogue, text, name="orders.csv", **hints):
    rows = catalogue.order_list(io.BytesIO(text.encode()), name, **hints).rows()
    return [(outcome(row.verdict), row.quantity) for row in rows if row.verdict]


def outcome(verdict):
    return verdict.code if verdict.status == "valid" else verdict.reasons[0].rule


@pytest.mark.parametrize("hints", [{}, {"column": "Article"}, {"column": "Type"}])
def test_a_row_with_a_number_and_a_type_is_one_order_and_must_agree(catalogue, hints):
    text = "Article;Type;Qty\n500123;VA-10B;2\n500456;VA-10B;3\n120;;4\n-;VA-20B;5\n999999;VA-10B;6\n123;VA-20B;7\n"
    assert orders_in(catalogue, text, **hints) == [
        *(("VA-10B", 2), ("number-mismatch", 3), ("VA-30B", 4)),
        *(("VA-20B", 5), ("number-mismatch", 6), ("VA-20B", 7)),
    ]


def test_a_sum_of_parts_counts_such_a_row_once(catalogue):
    text = b"Article;Type;Qty\n500123;VA-10B;2\n4711;VA-10B;3\n500456;VA-10B;4\n"
    total = catalogue.bom_total(catalogue.order_list(io.BytesIO(text), "orders.csv"))
    assert [(line.code, line.article, line.quantity) for line in total.bom] == [("VA-10B", "500123", 5)]
    assert [(each.row, each.is_counted) for each in total.named] == [(4, False)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Pos;Article;Qty;Price\n120;500123;120;100.200\n", [("VA-10B", 120)]),
        ("Type;Length;Qty\nVA-10B;120;2\nVA-20B;120;3\n", [("VA-10B", 2), ("VA-20B", 3)]),
        ("Qty;Item\n120;120\n", [("VA-30B", 120)]),
        ("500123;2\n000123;120\n", [("VA-10B", None), ("VA-20B", None)]),
        ("100,200\n500123\n", [("damaged-number", None), ("VA-10B", None)]),
        ("500123,2\n000123,3\n", [("VA-10B", None), ("VA-20B", None)]),
        ("Article\n2 x 500123\n3x 120\n", [("VA-10B", 2), ("VA-30B", 3)]),
        ("Article;Qty\n123;1\n100,2;2\n999999;3\n", [("damaged-number", 1), ("damaged-number", 2), ("unknown", 3)]),
        (
            "Article;Description;Qty\n500123;Valve VA-10B;2\n000123;Valve VA-10B;3\n",
            [("VA-10B", 2), ("number-mismatch", 3)],
        ),
        (
            "Your no;Article;Qty\nAC-77;100.200;1\nZZ-1;500123;2\nAC-80;500123;3\nAC-80;;4\n",
            [("VA-10S", 1), ("VA-10B", 2), ("number-mismatch", 3), ("VA-20S", 4)],
        ),
        ("Article;Qty\nAC-80;1\nAC-80;2\n500456;3\n", [("VA-20S", 1), ("VA-20S", 2), ("other-reading", 3)]),
        ("Article;Qty;Remark\n500123;1;also 2 x 000123\n", [("words-beside", 1), ("VA-20B", None)]),
    ],
)
def test_numbers_are_told_from_other_figures_in_a_table(catalogue, text, expected):
    assert orders_in(catalogue, text) == expected


def test_two_columns_of_our_numbers_need_a_choice(catalogue):
    with pytest.raises(ParameterNeededError):
        orders_in(catalogue, "Article;Article 2;Qty\n500123;000123;1\n")


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("Please send 2 x 500123.", [("VA-10B", 2)]),
        ("Please send 500123.", [("VA-10B", None)]),
        ("120 x 500123", [("VA-10B", 120)]),
        ("500123 x 120", [("VA-10B", 120)]),
        ("5 pcs 120", [("VA-30B", 5)]),
        ("120 pcs VA-10B", [("VA-10B", 120)]),
        ("120  5 pcs VA-10B", [("VA-10B", 5)]),
        ("Pos. 120: 3 pcs 000123 at 100.200 EUR", [("VA-20B", 3)]),
        ("Our order no. 500123: 2 x VA-20B", [("VA-20B", 2)]),
        ("Artikelnummer 120, 4 Stück", [("VA-30B", 4)]),
        ("Old number 4711, 3 pcs", [("VA-10B", 3)]),
        ("2 x HV 40 B", [("VA-40B", 2)]),
        ("2 x VA-10B (500123)", [("VA-10B", 2)]),
        ("2 x 000123 VA-10B", [("number-mismatch", 2)]),
        ("2 x 500123 and 3 x VA-20B", [("VA-10B", 2), ("VA-20B", 3)]),
        ("2 x 500123, 3 x AC-80", [("VA-10B", 2), ("VA-20S", 3)]),
        ("3 x 123", [("damaged-number", 3)]),
        ("3 x 999999", [("unknown", 3)]),
    ],
)
def test_numbers_are_told_from_other_figures_in_a_mail(catalogue, line, expected):
    mail = f"Hello,\n\n{line}\n\nRegards\nJo\n500456 Town\nTel. 0221 500123\n"
    assert orders_in(catalogue, mail, "mail.txt", find=True) == expected


@pytest.mark.parametrize("header", ["Article;Qty\n", ""])
def test_a_checked_copy_has_the_numbers_and_can_be_checked_again(catalogue, header):
    def checked(data):
        copy = io.BytesIO()
        list(catalogue.order_list(io.BytesIO(data), "orders.csv").annotate(copy, "csv"))
        return copy.getvalue()

    once = checked(f"{header}VA-20B;2\n500123;3\n".encode())
    assert once.decode().splitlines()[-2].endswith("VA-20B;2;valid;VA-20B;;;000123")
    assert checked(once) == once
