"""Finds a unit by its name, as a rule file, a table or a user writes it."""

import re
import unicodedata
from collections.abc import Mapping
from fractions import Fraction
from types import MappingProxyType

from configurator.model.unit_table import UNITS, USUAL_UNITS
from configurator.model.units import PLAIN, Dimension, Unit, combine
from configurator.model.values import exact

OwnUnits = Mapping[str, Unit]
"""The units that a family declares. They shadow built-in units of the same name."""
_NO_OWN_UNITS: OwnUnits = MappingProxyType({})
_MOST_FACTORS = 8
_INCH_MARKS = ('"', "″", "”", "''", "′′")


def _normalise(text: str) -> str:
    return unicodedata.normalize("NFKC", text.replace("º", "°")).replace("−", "-").strip()


def find_unit(text: str, own: OwnUnits = _NO_OWN_UNITS) -> Unit | None:
    """Reads `mm`, `N/mm²` or `10^-6 kg m²`."""
    plain = _normalise(text)
    if unit := own.get(plain) or UNITS.get(plain):
        return unit
    if plain in ("", "1", "number"):
        return PLAIN
    if scale := re.match(r"10\^(-?[0-9]{1,2}) *", plain):
        name = text.split(maxsplit=1)[-1]
        return _parse_compound(name, plain[scale.end() :], Fraction(10) ** int(scale[1]), own)
    return _parse_compound(text, plain, Fraction(1), own)


def _parse_compound(name: str, text: str, factor: Fraction, own: OwnUnits) -> Unit | None:
    """Parses a product of units, or one such product over another."""
    above, _, below = text.partition("/")
    powers = []
    for product, sign in ((above, 1), (below, -1)):
        for word in re.findall(r"[^ *·]+", product)[:_MOST_FACTORS]:
            stem, power = _stem_and_power(word, own)
            unit = own.get(stem) or UNITS.get(stem)
            # A scale cannot go with °F, but a rate can: °F/min is a difference.
            if unit is None or (unit.zero and not below):
                return None
            factor *= Fraction(unit.factor) ** (sign * power)
            powers.append((unit.dimension, sign * power))
    return Unit(name, exact(factor), combine(*powers))


def _stem_and_power(word: str, own: OwnUnits) -> tuple[str, int]:
    if word in UNITS or word in own or word[-1] not in "234":
        return word, 1
    return word[:-1].rstrip("^"), int(word[-1])


def typed_unit(text: str, like: Unit, own: OwnUnits = _NO_OWN_UNITS) -> Unit | None:
    """Returns the unit that a user typed, if it has the same dimension as `like`."""
    if text == like.name:
        return like
    if text in _INCH_MARKS:
        text = "inch"
    if like.is_temperature and text in ("F", "f"):
        text = "°F"
    as_written = find_unit(text, own)
    if as_written and as_written.dimension == like.dimension:
        return as_written
    spelt = _normalise(text).replace(" ", "")
    alike = {
        unit
        for name, unit in {**UNITS, **own}.items()
        if unit.dimension == like.dimension and _differs_in_case_alone(spelt, name)
    }
    return alike.pop() if len(alike) == 1 else None


def _differs_in_case_alone(typed: str, name: str) -> bool:
    """Someone who writes mPa has taken care over the letters, and does not mean MPa."""
    is_careless = typed.islower() or typed.isupper() or typed.istitle()
    return typed.casefold() == name.casefold() and (is_careless or typed[0] not in "mM" or typed[0] == name[0])


def in_capitals(text: str) -> Unit | None:
    """Finds the unit in a heading such as `LENGTH [MM]`. It never guesses at a single letter, or at milli or mega."""
    if text == "NUMBER":
        return PLAIN
    for table in (USUAL_UNITS, UNITS):
        if found := {unit for name, unit in table.items() if name.upper() == text and len(name) > 1}:
            return found.pop() if len(found) == 1 else None
    return None


def usual_unit(dimension: Dimension) -> Unit:
    if not dimension:
        return PLAIN
    name = "·".join(base if power == 1 else f"{base}^{power}" for base, power in dimension)
    return next((unit for unit in USUAL_UNITS.values() if unit.dimension == dimension), Unit(name, 1, dimension))


def without_scale(unit: Unit, own: OwnUnits) -> Unit:
    """Returns the unit in which a column in `10^-6 kgm²` is shown, which is `kgm²`."""
    return find_unit(unit.name, own) or unit
