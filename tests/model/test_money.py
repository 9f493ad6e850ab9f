"""Currencies, prices summed from parts, and texts of a greatest length."""

import json
from decimal import ROUND_HALF_UP, Decimal

import pytest
from support import EXAMPLES, family, finding_codes

import configurator

OPTION = 'option n "N": 1\n'


@pytest.mark.parametrize(
    ("formula", "text", "value"),
    [
        ("12.5 EUR", "12.50 EUR", 12.5),
        ("2.675 EUR", "2.68 EUR", 2.68),
        ("0 EUR - 1.005 EUR", "-1.01 EUR", -1.01),
        ("0 EUR - 0.004 EUR", "-0.004 EUR", -0.004),
        ("0.0042 EUR * 115 %", "0.00483 EUR", 0.00483),
        ("0.1 EUR / 3", "0.0333 EUR", 0.0333),
        ("0.05 EUR", "0.05 EUR", 0.05),
        ("0.09996 EUR", "0.10 EUR", 0.1),
        ("0 EUR", "0.00 EUR", 0),
        ("1 EUR / 10 ^ 12", "0.00 EUR", 0),
        ("4.2 JPY", "4.2 JPY", 4.2),
        ("4 JPY", "4 JPY", 4),
        ("0.125 EUR", "0.13 EUR", 0.13),
        ("0.125 EUR with 4 decimals", "0.1250 EUR", 0.125),
        ("100000 USD / 3", "33333.33 USD", 33333.33),
        ("999 JPY * 110 %", "1099 JPY", 1099),
        ("1 KWD / 3", "0.333 KWD", 0.333),
        ("2.35 EUR/m * 1500 mm", "3.53 EUR", 3.53),
        ("round(12.33 CHF, 0.05 CHF)", "12.35 CHF", 12.35),
        ("ceil(1.231 EUR)", "1.24 EUR", 1.24),
        ("10 EUR * 1.1 USD/EUR", "11.00 USD", 11),
    ],
)
def test_money_is_rounded_and_printed_as_money(formula, text, value):
    figure = family(f'{OPTION}fact price "Price" = {formula}').show("n=1").data["price"]
    assert (figure.text, json.loads(json.dumps(figure.value))) == (text, value)


def test_money_is_rounded_once_unless_the_author_rounds_it():
    rules = f'{OPTION}fact third "T" = 1 EUR / 3\nfact a "A" = 3 * third\nfact b "B" = 3 * round(third)'
    assert [each.text for each in family(rules).show("n=1").data.values()] == ["0.33 EUR", "1.00 EUR", "0.99 EUR"]


@pytest.mark.parametrize("guard", ["", "when n = 1"])
def test_a_price_is_compared_and_inserted_as_it_is_shown(guard):
    catalogue = family(f"""{OPTION}
        fact price "Price" = 100.0041 EUR {guard}
        fact fine "Fine" = price with 3 decimals
        fact text "Text" = "{{price}}, {{fine}}"
        fact twice "Twice" = 2 * fine
        rule cheap "No." source "Sample" require price <= 100 EUR
    """)
    texts = [each.text for each in catalogue.show("n=1").data.values()]
    assert texts == ["100.00 EUR", "100.004 EUR", "100.00 EUR, 100.004 EUR", "200.01 EUR"]
    assert [catalogue.count(where=f"{name} = 100 EUR") for name in ("price", "fine")] == [1, 0]


@pytest.mark.parametrize(
    "rules", ['fact p "P" = 1 EUR + 1 USD', 'fact p "P" in USD = 1 EUR', "unit USD = 0.9 EUR", "let p = 1 EUR > 1"]
)
def test_currencies_do_not_convert(rules):
    assert finding_codes(OPTION + rules) == ["unit"]


def test_a_unit_that_a_family_has_declared_is_no_money():
    assert family(f'{OPTION}unit EUR\nfact p "P" = 0.125 EUR * 3').show("n=1").data["p"].text == "0.375 EUR"


def test_a_price_list_as_a_spreadsheet_has_it():
    rules = f'{OPTION}table prices from "prices.csv"\nfact price "Price" = prices[n]'
    catalogue = family(rules, {"prices.csv": "n in number;Price [€]\n1;1.234,50 €\n"})
    assert b"".join(catalogue.export(facts=["price"]).chunks()).decode().endswith(",1234.50,EUR\r\n")


def test_the_price_of_every_lamp_is_that_of_its_parts():
    catalogue = configurator.load(EXAMPLES).on("2026-06-01")
    bodies = {"200W": "19.90", "300W": "27.50", "400W": "41", "200B": "48", "300B": "72.50"}
    for code in catalogue.enumerate("lamp"):
        sheet = catalogue.show(code)
        shades, drop = int(sheet.values["shades"]), Decimal(sheet.values["drop"])
        shade = Decimal(bodies[sheet.values["diameter"] + sheet.values["finish"]]) + Decimal("4.30")
        price = (shades * (shade + drop * Decimal("2.35")) + (18 if shades == 3 else 0)) * Decimal("1.15")
        assert sheet.data["price"].text == f"{price.quantize(Decimal('0.01'), ROUND_HALF_UP)} EUR"
    assert catalogue.count("lamp", where="price < 31 EUR") == 1


@pytest.mark.parametrize("part", ["nothing with price = 1 EUR", "1 with price = nothing"])
def test_a_part_without_a_quantity_or_a_price_leaves_the_sum_unknown(part):
    rules = f'{OPTION}part a "A": 1 with price = 1 EUR\npart b "B": {part}\nfact price "Price" = sum of parts.price'
    assert family(rules).show("n=1").data["price"].text == "no figure"


def many_options(limit):
    options = "".join(f'option x{at} "X": 1 to 12\n' for at in range(12))
    text = " ".join(f"{{x{at}}}" for at in range(12))
    rule = 'rule few "No." source "Sample" require x0 < 10 or x1 < 10'
    return f'{options}{rule}\nfact text "Text" = "{text}" at most {limit} characters'


@pytest.mark.parametrize(("limit", "expected"), [pytest.param(34, [], marks=pytest.mark.slow), (33, ["too-long"])])
def test_a_length_is_proved_for_the_variants_that_the_rules_allow(limit, expected):
    # Of 12 numbers, 11 can have two digits, and 11 spaces stand between them.
    assert finding_codes(many_options(limit)) == expected


def test_a_text_that_is_too_long_for_a_size_in_between_says_so():
    rules = 'option n "N": 1 to 9 mm in between on request\nfact text "Text" = "N{n.code}" at most 2 characters'
    assert finding_codes(rules) == []
    assert [len(family(rules).show(f"n={n}").data["text"].remarks) for n in ("2", "2.5")] == [0, 1]
