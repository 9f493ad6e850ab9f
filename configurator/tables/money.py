"""Reads the currency signs and codes that stand before or after the figures in a column of money."""

import re

from configurator.model.currencies import CURRENCIES
from configurator.model.units import Unit

_SIGNS_BY_CODE = {
    "AUD": "$ A$ AU$",
    "BRL": "$ R$",
    "CAD": "$ C$ CA$",
    "CHF": "Fr Fr. SFr SFr.",
    "CNY": "¥ ￥ 元 RMB CN¥",
    "CZK": "Kč",
    "EUR": "€ Euro",
    "GBP": "£",
    "HKD": "$ HK$",
    "HUF": "Ft",
    "IDR": "Rp",
    "ILS": "₪",
    "INR": "₹ Rs Rs.",
    "JPY": "¥ ￥ 円 JP¥",
    "KRW": "₩",
    "MXN": "$ MX$",
    "MYR": "RM",
    "NZD": "$ NZ$",
    "PHP": "₱",
    "PLN": "zł",
    "RON": "lei",
    "RUB": "₽ руб.",
    "SGD": "$ S$",
    "THB": "฿",
    "TRY": "₺ TL",
    "TWD": "$ NT$",
    "UAH": "₴",
    "USD": "$ US$",
    "VND": "₫",
    "ZAR": "R",
}
_SIGNS_BY_CODE |= dict.fromkeys(["ARS", "CLP", "COP"], "$") | dict.fromkeys(["DKK", "ISK", "NOK", "SEK"], "kr kr.")
_ALL_SIGNS = sorted({*CURRENCIES, *" ".join(_SIGNS_BY_CODE.values()).split()}, key=len, reverse=True)
_SIGN = rf"(?<![^\W\d])(?:{'|'.join(map(re.escape, _ALL_SIGNS))}|[\u20a0-\u20c0])(?![^\W\d])"
CURRENCY_SIGN = re.compile(_SIGN)
_SIGN_FIRST = re.compile(rf"{_SIGN} ?([-+−]?[0-9.,](?:[0-9.,]|[ '’](?=[0-9]{{3}}))*)(?: ?{_SIGN})?")


def currency_of(unit: Unit) -> str:
    """Returns EUR for a unit such as EUR or EUR/m, and an empty text for one that is not money."""
    return next((base[1:] for base, power in unit.dimension if base.startswith("¤") and power == 1), "")


def foreign_sign(text: str, code: str) -> str:
    """Returns the first sign that cannot mean this currency. What follows a slash is no sign of the figure."""
    own = [code, *_SIGNS_BY_CODE.get(code, "").split()]
    signs = (sign[0] for sign in CURRENCY_SIGN.finditer(text) if not text[: sign.start()].endswith("/"))
    return next((sign for sign in signs if sign not in own), "")


def with_code_last(text: str, code: str) -> str:
    """Rewrites `$5` and `5 $` as `5 USD`, which reads like any number with a unit. No sign may be foreign."""
    text = _SIGN_FIRST.sub(rf"\1 {code}", text)
    return CURRENCY_SIGN.sub(lambda sign: sign[0] if sign[0] in CURRENCIES else code, text)
