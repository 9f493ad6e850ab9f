"""What a format or a currency sign says of a figure is read, or is named. The figures are made up."""

import pytest
from office_files import Number, as_csv, as_xlsx
from support import family, files_of

from configurator.catalogue import check_files

RULES = 'table t from "t.xlsx" source "s"\noption size "Size": 1\nfact figure "Figure" = t[size]'


def table(unit, cell):
    rows = [["size", f"figure in {unit}"], [1, cell if isinstance(cell, str) else Number(*cell, "")]]
    return {"t.xlsx": as_csv(rows, ",") if isinstance(cell, str) else as_xlsx({"t": rows})}


def figure(tables):
    return family(RULES, tables).show("size=1").data["figure"].value


@pytest.mark.parametrize(
    ("unit", "cell", "expected"),
    [
        ("%", (0.7, '[=0]"-";0%'), 70),
        ("%", (0.125, "# ?/?%"), 12.5),
        ("N", (2500, '[>=1000]0.0," kN";0" N"'), 2500),
        ("N", (-25, '0" kN";(0" N")'), -25),
        ("inch", (3, "# ?/4"), 3),
        ("USD", "$1,220.00", 1220),
        ("USD", "-$5.50", -5.5),
        ("USD", "US$ 5 USD", 5),
        ("USD", (1220, '_("$"* #,##0.00_)'), 1220),
        ("CAD", "1 220,50 $", 1220.5),
        ("CHF", "Fr. 1'220.50", 1220.5),
        ("EUR", "EUR 1.220,50", 1220.5),
        ("PLN", "12,50 zł", 12.5),
        ("EUR/m", "€5", 5),
        ("USD/m", "$5/m", 5),
        ("USD/m", (5, '"$"0"/m"'), 5),
    ],
)
def test_the_figure_is_the_one_that_is_seen(unit, cell, expected):
    assert check_files(files_of(RULES, table(unit, cell))) == []
    assert figure(table(unit, cell)) == expected


@pytest.mark.parametrize(
    ("unit", "cell", "said"),
    [
        ("EUR", "$5", 'is in EUR, but "$5" is in $'),
        ("USD", "C$5", "is in C$"),
        ("USD", "$5 CAD", "is in CAD"),
        ("USD", (5, "0 [$€-407]"), 'is in USD, but "5 €" is in €'),
        ("EUR/m", (5, '"₦"0'), "is in ₦"),
        ("USD", "$1,220", "Does 1,220 mean 1220 or 1.22?"),
        ("mm", "$5", "is not one"),
        ("EUR", (12000, '0,"k"'), '"12k" is not one'),
    ],
)
def test_a_figure_that_contradicts_its_column_is_an_error(unit, cell, said):
    (finding,) = check_files(files_of(RULES, table(unit, cell)))
    assert finding.severity == "error"
    assert said in finding.message


@pytest.mark.parametrize(
    ("cell", "said"),
    [
        ((0, '0;-0;"on request"'), 'Cell B2 of the sheet t shows "on request" in place of its number'),
        ((5, "0%%"), "Cell B2 of the sheet t has the format 0%%, which is not understood"),
        ((5, '0"000"'), "adds digits"),
        ((5, '0" k€"'), 'shows "k€", which is not read'),
    ],
)
def test_a_format_that_is_not_followed_is_named(cell, said):
    (finding,) = check_files(files_of(RULES, table("EUR", cell)))
    assert (finding.severity, figure(table("EUR", cell))) == ("warning", cell[0])
    assert said in finding.message


def test_one_price_settles_the_decimal_mark_of_the_others():
    assert figure({"t.xlsx": 'size,figure in USD\n1,"$1,220"\n2,$10.50'}) == 1220
