"""A number in a workbook is read as its format shows it."""

import pytest

from configurator.files.sheets.number_formats import stored_cell


@pytest.mark.parametrize(
    ("value", "format", "shown"),
    [
        (10, "000", "010"),
        (931.31, "0.000", "931.310"),
        (2.456, "0.0", "2.456"),
        (1234.5, '#,##0.00 "€";[Red]-#,##0.00', "1234.50 €"),
        (-0.07, "0%", "-7%"),
        (70, '0"%"', "70%"),
        (1200, "0.0,", "1.2"),
        (8, '"M"0', "M8"),
        (12345, "000-000", "012-345"),
        (1.125, "# ?/?", "1 1/8"),
        (0.00012, "0.00E+00", "0.00012"),
        (5, "_-* #,##0\\ [$€-407]_-;\\-* #,##0", "5 €"),
    ],
)
def test_a_number_is_shown_as_its_format_says_but_whole(value, format, shown):
    assert stored_cell(value, format) == shown
