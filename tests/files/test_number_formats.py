"""Numbers are shown as a spreadsheet shows them. The expected texts come from LibreOffice 7.4's CSV export."""

import io
import random
import re
from decimal import Decimal

import pytest
from office_files import WORKBOOKS, Number, zipped

from configurator.files.sheets.number_formats import apply_format, stored_cell, text_affixes
from configurator.files.sheets.opening import read_sheets

LIBREOFFICE = {
    "000": {12: "012", -7: "-007"},
    "0.000": {0.7: "0.700"},
    "0.0#": {3: "3.0", 1.25: "1.25"},
    "0.#0": {0.5: "0.50"},
    "000-000": {1250: "001-250"},
    "[<=9999999]###-####;(###) ###-####": {1234567: "123-4567"},
    '"M"0': {12: "M12", -7: "-M7"},
    'General" mm"': {2.456: "2.456 mm"},
    "0%": {-0.25: "-25%"},
    '0"%"': {12: "12%"},
    '[=0]"-";0%': {0.7: "70%"},
    "[<1]0%;0": {0.5: "50%", 3: "3"},
    "[>100]0.0;0.00;0.000": {1250: "1250.0", 3: "3.000"},
    "[>10]0.0;[<0]0.00": {3: "3"},
    '0" kN";-0" N"': {3: "3 kN", -7: "-7 N"},
    r"\+0;\-0;0;@": {3: "+3", -7: "-7", 0: "0"},
    '0.0;"M"@': {-7: "-7.0"},
    '[>=1000000]0.0,,"M";[>=1000]0.0,"k";0': {12: "12"},
    "# ?/4": {1: "1", 3: "3", 0.5: "2/4", 1.25: "1 1/4"},
    "# ??/16": {0.5: "8/16"},
    "# ?/?": {1 / 3: "1/3", 1.25: "1 1/4"},
    '0"a;b"': {3: "3a;b"},
    "0_m": {3: "3"},
    r"0.00\ [$€-407]": {-7: "-7.00 €"},
    r"[$CHF-807]\ #,##0.00;[$CHF-807]\ \-#,##0.00": {12: "CHF 12.00"},
    r"[$£-809]0.00;[Red]\-[$£-809]0.00": {-7: "-£7.00"},
}


def only_row(data):
    (sheet,) = read_sheets(io.BytesIO(data), "file")
    (row,) = sheet.rows()
    return row


@pytest.mark.parametrize("form", ["xlsx", "xls", "xlsb", "xml"])
def test_numbers_are_shown_as_in_libreoffice(form):
    cells = [Number(value, code, shown) for code, texts in LIBREOFFICE.items() for value, shown in texts.items()]
    assert only_row(WORKBOOKS[form]({"Sheet": [cells]})) == [cell.shown for cell in cells]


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


@pytest.mark.parametrize(
    ("value", "code", "libreoffice", "ours"),
    [
        (2.456, "0.00", "2.46", "2.456"),
        (1250, '0.0,"k"', "1.3k", "1.25k"),
        (0.7, "# ?/4", "3/4", "7/10"),
        (1250, "#,##0.00", "1,250.00", "1250.00"),
        (1250, "0.00E+00", "1.25E+03", "1250"),
        (-7, r"0_);[Red]\(0\)", "(7)", "-7"),
        (-7, "0;0", "7", "-7"),
        (-7, r"[$CHF-807]\ #,##0.00;[$CHF-807]\ \-#,##0.00", "CHF -7.00", "-CHF 7.00"),
        (0.5, "#.##", ".5", "0.5"),
        (1.25, "?/?", "5/4", "1 1/4"),
    ],
)
def test_no_digit_or_minus_is_hidden(value, code, libreoffice, ours):
    cell = stored_cell(value, code)
    assert (cell, cell.doubt) == (ours, "")


@pytest.mark.parametrize(
    "code", ["0%%", "[$USD] 0%", "0,.0", "[DBNum1]0", '0"kN', "0;0;0;0;0", "mm:ss.0", '"Yes"', ";;;"]
)
def test_a_format_that_is_not_followed_leaves_the_number_and_says_so(code):
    cell = stored_cell(12.5, code)
    assert (cell, bool(cell.doubt)) == ("12.5", True)


def test_any_code_keeps_the_digits_and_the_sign():
    chance = random.Random(1)
    tokens = [*'000##??..,,%;;/ -(@"\\_*[]4m', "E+", "General", "[<5]", "[Red]", '"x"', "[$€-407]"]
    for _ in range(3000):
        code = "".join(chance.choices(tokens, k=chance.randrange(1, 9)))
        number = apply_format(-1234.567, code)
        text_affixes(code)
        assert number.amount.scaleb(-number.scale) == Decimal("-1234.567")
        assert number.text.startswith("-")
        assert number.doubt or "/" in code or "1234567" in re.sub(r"\D", "", number.digits), code


def digits(decimals, more="", inside=""):
    places = f'number:decimal-places="{decimals}" number:min-integer-digits="1"'
    return f"<number:number {places} {more}>{inside}</number:number>"


PERCENT = digits(0) + "<number:text>%</number:text>"
TO_OTHER = '<style:map style:condition="value(){}" style:apply-style-name="other"/>'


@pytest.mark.parametrize(
    ("kind", "content", "value", "shown"),
    [
        ("number", "<number:text>-</number:text>" + TO_OTHER.format("!=0"), 0.7, "70%"),
        ("number", digits(1) + TO_OTHER.format("&lt;1"), 3, "3.0"),
        ("number", '<number:fraction number:min-integer-digits="0" number:denominator-value="4"/>', 3, "3"),
        ("number", '<number:fraction number:min-integer-digits="0" number:denominator-value="4"/>', 1.5, "1 2/4"),
        ("number", digits(2, 'number:display-factor="1000"'), 1250, "1.25"),
        ("number", digits(0, "", '<number:embedded-text number:position="3">-</number:embedded-text>'), 1250, "1-250"),
        ("currency", "<number:currency-symbol>£</number:currency-symbol>" + digits(2), -7, "-£7.00"),
    ],
    ids=range(7),
)
def test_the_styles_of_an_ods_file_are_followed(kind, content, value, shown):
    text = f"""<office:document-content><office:automatic-styles>
        <number:percentage-style style:name="other">{PERCENT}</number:percentage-style>
        <number:{kind}-style style:name="N1">{content}</number:{kind}-style>
        <style:style style:name="ce1" style:family="table-cell" style:data-style-name="N1"/>
        </office:automatic-styles><office:body><office:spreadsheet><table:table table:name="Sheet">
        <table:table-column table:default-cell-style-name="ce1"/><table:table-row><table:table-cell
        office:value-type="float" office:value="{value}"/></table:table-row></table:table></office:spreadsheet>
        </office:body></office:document-content>"""
    media = "application/vnd.oasis.opendocument.spreadsheet"
    assert only_row(zipped({"mimetype": media, "META-INF/manifest.xml": "<a/>", "content.xml": text})) == [shown]
