"""The units that every rule file knows. Names with commas between them are spellings of one unit."""

from collections.abc import Mapping
from fractions import Fraction

from configurator.model.currencies import CURRENCIES
from configurator.model.units import PI, Unit
from configurator.model.values import Number, exact

_PREFIXES = {"p": -12, "n": -9, "μ": -6, "m": -3, "": 0, "k": 3, "M": 6, "G": 9}
_RADIAN = 180 / PI
_INCH = Fraction("25.4")
_POUND = Fraction("0.45359237")
_POUND_FORCE = Fraction("4448.2216152605")
_GALLON = 231 * _INCH**3

_LENGTH = {"mm": 1}
_VOLUME = {"mm": 3}
_MASS = {"kg": 1}
_TIME = {"s": 1}
_FREQUENCY = {"s": -1}
_FORCE = {"kg": 1, "mm": 1, "s": -2}
_WORK = {"kg": 1, "mm": 2, "s": -2}
_POWER = {"kg": 1, "mm": 2, "s": -3}
_PRESSURE = {"kg": 1, "mm": -1, "s": -2}
_CURRENT = {"ampere": 1}
_VOLTAGE = {"kg": 1, "mm": 2, "s": -3, "ampere": -1}
_RESISTANCE = {"kg": 1, "mm": 2, "s": -3, "ampere": -2}
_CAPACITANCE = {"kg": -1, "mm": -2, "s": 4, "ampere": 2}
_INDUCTANCE = {"kg": 1, "mm": 2, "s": -2, "ampere": -2}

Factors = Mapping[str, str | Number]


def _units(dimension: dict[str, int], factors: Factors) -> dict[str, Unit]:
    powers = tuple(sorted(dimension.items()))
    return {
        name: Unit(names.split(",")[0], exact(Fraction(factor)), powers)
        for names, factor in factors.items()
        for name in names.split(",")
    }


def _with_prefixes(names: str, factor: Number, prefixes: str) -> Factors:
    """Adds SI prefixes to a unit's names. In `prefixes`, a dash stands for no prefix."""
    found = {}
    for prefix in (each.strip("-") for each in prefixes):
        spellings = [prefix, "u"] if prefix == "μ" else [prefix]
        prefixed = ",".join(spelling + name for name in names.split(",") for spelling in spellings)
        found[prefixed] = factor * Fraction(10) ** _PREFIXES[prefix]
    return found


USUAL_UNITS = {
    **CURRENCIES,
    **_units({}, {"%": "0.01"}),
    **_units(
        _LENGTH, {"mm": 1, "μm,um": "0.001", "cm": 10, "m": 1000, "km": 10**6, "inch,in,inches": _INCH, "ft": "304.8"}
    ),
    **_units({"mm": 2}, {"m²,m2": 10**6}),
    **_units(_VOLUME, {"l": 10**6, "ml": 1000}),
    **_units(_MASS, {"kg": 1, "g": "0.001", "t": 1000, "lb": _POUND}),
    **_units(_TIME, {"s": 1, "ms": "0.001", "min": 60, "h": 3600}),
    **_units(_FREQUENCY, {"Hz": 1, "kHz": 1000, "rpm,1/min,/min,min-1,min^-1,U/min,r/min,rev/min": Fraction(1, 60)}),
    **_units({"deg": 1}, {"°,deg,degrees": 1, "rad": _RADIAN, "arcmin": Fraction(1, 60)}),
    **_units({"celsius": 1}, {"°C,degC,C": 1}),
    **_units(_FORCE, {"N": 1000, "kN": 10**6, "lbf": _POUND_FORCE}),
    **_units(_WORK, {"Nm": 10**6, "Ncm": 10**4, "Nmm": 1000, "kNm": 10**9}),
    **_units(_WORK | {"deg": -1}, {"Nm/rad": 10**6 / _RADIAN}),
    **_units({"kg": 1, "s": -2}, {"N/mm": 1000}),
    **_units(_POWER, {"kW": 10**9, "W": 10**6, "hp": _POUND_FORCE * 12 * _INCH * 550, "PS": 735498750}),
    **_units({"kg": 1, "mm": 2}, {"kgm²,kgm2": 10**6, "kgcm²,kgcm2": 100, "kgmm²,kgmm2": 1, "gcm²,gcm2": "0.1"}),
    **_units(_PRESSURE, {"bar": 100, "Pa": "0.001", "kPa": 1, "MPa": 1000}),
    **_units(_CURRENT, {"A": 1, "mA": "0.001"}),
    **_units(_VOLTAGE, {"V": 10**6, "kV": 10**9}),
    **_units(_RESISTANCE, {"Ω,ohm,Ohm": 10**6}),
    **_units(_CAPACITANCE, {"F": Fraction(1, 10**6)}),
    **_units(_INDUCTANCE, {"H": 10**6}),
}
"""A computed value is shown in the first of these units that has its dimension."""

_FAHRENHEIT = Unit("°F", Fraction(5, 9), (("celsius", 1),), zero=Fraction(-160, 9))
_FURTHER_UNITS = {
    **_units(_LENGTH, {"thou,mil": _INCH / 1000, "yd": 36 * _INCH, "mile": 63360 * _INCH}),
    **_units(_VOLUME, {"gal": _GALLON}),
    **_units(_VOLUME | _FREQUENCY, {"gpm": _GALLON / 60}),
    **_units(_MASS, {"mg": "0.000001", "oz": _POUND / 16, "lbs": _POUND}),
    **_units(_TIME, {**_with_prefixes("s", 1, "nμ"), "day,days": 86_400, "week,weeks": 604_800}),
    **_units(_FREQUENCY, _with_prefixes("Hz", 1, "MG")),
    **dict.fromkeys(["°F", "degF"], _FAHRENHEIT),
    **_units(_FORCE, {"ozf": _POUND_FORCE / 16}),
    **_units(_WORK, {"lbfin": _POUND_FORCE * _INCH, "lbfft": _POUND_FORCE * 12 * _INCH}),
    **_units(_WORK, {**_with_prefixes("J", 10**6, "m-k"), **_with_prefixes("Wh", 3600 * 10**6, "-k")}),
    **_units(_POWER, {**_with_prefixes("W", 10**6, "μmM"), **_with_prefixes("VA", 10**6, "-k")}),
    **_units(_PRESSURE, {"mbar": "0.1", "psi": _POUND_FORCE / _INCH**2}),
    **_units(_CURRENT, _with_prefixes("A", 1, "nμk")),
    **_units(_CURRENT | _TIME, _with_prefixes("Ah", 3600, "m-")),
    **_units(_VOLTAGE, _with_prefixes("V", 10**6, "μmM")),
    **_units(_RESISTANCE, _with_prefixes("Ω,ohm,Ohm", 10**6, "mkMG")),
    **_units(_CAPACITANCE, _with_prefixes("F", Fraction(1, 10**6), "pnμm")),
    **_units(_INDUCTANCE, _with_prefixes("H", 10**6, "nμm")),
}
UNITS = USUAL_UNITS | _FURTHER_UNITS


def with_larger_prefixes(unit: Unit) -> Unit:
    """Returns the unit for a list such as 1 Ω to 10 MΩ, so that a million ohms are not shown as 1000000 Ω."""
    bare = unit.name[1:] if unit.name[:1] in _PREFIXES and unit.name[1:] in UNITS else unit.name
    named = (UNITS.get(prefix + bare) for prefix in _PREFIXES)
    larger = [each for each in named if each and each.dimension == unit.dimension and each.factor > unit.factor]
    return unit._replace(larger=tuple(larger))
