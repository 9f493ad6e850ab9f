"""Currencies as units. Each has its own dimension, so none is ever converted into another."""

from configurator.model.units import Unit
from configurator.model.values import Number, format_money

_BY_DECIMALS = {
    0: "CLP ISK JPY KRW VND",
    2: "AED ARS AUD BRL CAD CHF CNY COP CZK DKK EGP EUR GBP HKD HUF IDR ILS INR MXN MYR NOK NZD PHP PLN QAR RON RSD "
    "RUB SAR SEK SGD THB TRY TWD UAH USD ZAR",
    3: "BHD JOD KWD OMR TND",
}
"""The codes and decimals are those of ISO 4217."""
_SIGNS = {"€": "EUR", "£": "GBP"}

# The ¤ keeps a currency apart from a unit of the same name that a family declares.
CURRENCIES = {
    code: Unit(code, 1, ((f"¤{code}", 1),), decimals=decimals)
    for decimals, codes in _BY_DECIMALS.items()
    for code in codes.split()
}
CURRENCIES |= {sign: CURRENCIES[code] for sign, code in _SIGNS.items()}


class _Money(float):
    """A float for JSON or a workbook that prints with its currency's decimals."""

    text: str

    def __str__(self) -> str:
        return self.text

    __repr__ = __str__


def money_as_float(amount: Number, decimals: int) -> float:
    text = format_money(amount, decimals)
    money = _Money(text)
    money.text = text
    return money
