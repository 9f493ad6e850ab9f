"""Units. Every number is held in base units (mm, kg, s, degree, °C), so that comparing needs no conversion."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection
from fractions import Fraction
from typing import NamedTuple

from configurator.model.values import Number, exact, rounded

PI = Fraction("3.14159265358979323846")
Dimension = tuple[tuple[str, int], ...]
"""Each base unit with its power."""
_MOST_FACTORS = 8


class Unit(NamedTuple):
    name: str
    factor: Number
    dimension: Dimension

    @property
    def is_temperature(self) -> bool:
        """Its zero is arbitrary, so one such figure is no multiple of another."""
        return ("celsius", 1) in self.dimension

    def to_base(self, amount: Number) -> Number:
        return exact(amount * self.factor)

    def amount(self, value: Number) -> Number:
        return value if self.factor == 1 else exact(Fraction(value) / self.factor)

    def show(self, value: Number) -> str:
        return self.after(rounded(self.amount(value)))

    def after(self, text: str) -> str:
        return f"{text}{self.name}" if self.name in ("", "°") else f"{text} {self.name}"


PLAIN = Unit("", 1, ())


def combine(*powers: tuple[Dimension, int]) -> Dimension:
    total: Counter[str] = Counter()
    for dimension, power in powers:
        for base, exponent in dimension:
            total[base] += exponent * power
    return tuple(sorted((base, exponent) for base, exponent in total.items() if exponent))


def _kind(factors: dict[str, str | Number], **dimension: int) -> dict[str, Unit]:
    powers = tuple(sorted(dimension.items()))
    return {
        name: Unit(names.split(",")[0], exact(Fraction(factor)), powers)
        for names, factor in factors.items()
        for name in names.split(",")
    }


_RAD = 180 / PI
_POUND_FORCE = Fraction("4448.2216152605")
# The first unit of each kind is the one in which a computed value is shown.
UNITS = {
    **_kind({"%": "0.01"}),
    **_kind({"mm": 1, "μm,um": "0.001", "cm": 10, "m": 1000, "km": 10**6, "inch,in": "25.4", "ft": "304.8"}, mm=1),
    **_kind({"m²,m2": 10**6}, mm=2),
    **_kind({"l": 10**6, "ml": 1000}, mm=3),
    **_kind({"kg": 1, "g": "0.001", "t": 1000, "lb": "0.45359237"}, kg=1),
    **_kind({"s": 1, "ms": "0.001", "min": 60, "h": 3600}, s=1),
    **_kind({"Hz": 1, "kHz": 1000, "rpm,1/min,/min,min-1,min^-1,U/min,r/min,rev/min": Fraction(1, 60)}, s=-1),
    **_kind({"°,deg,degrees": 1, "rad": _RAD, "arcmin": Fraction(1, 60)}, deg=1),
    **_kind({"°C,degC,C": 1}, celsius=1),
    **_kind({"N": 1000, "kN": 10**6, "lbf": _POUND_FORCE}, kg=1, mm=1, s=-2),
    **_kind({"Nm": 10**6, "Ncm": 10**4, "Nmm": 1000, "kNm": 10**9}, kg=1, mm=2, s=-2),
    **_kind({"Nm/rad": 10**6 / _RAD}, kg=1, mm=2, s=-2, deg=-1),
    **_kind({"N/mm": 1000}, kg=1, s=-2),
    **_kind({"kW": 10**9, "W": 10**6, "hp": _POUND_FORCE * Fraction("304.8") * 550, "PS": 735498750}, kg=1, mm=2, s=-3),
    **_kind({"kgm²,kgm2": 10**6, "kgcm²,kgcm2": 100, "kgmm²,kgmm2": 1, "gcm²,gcm2": "0.1"}, kg=1, mm=2),
    **_kind({"bar": 100, "Pa": "0.001", "kPa": 1, "MPa": 1000}, kg=1, mm=-1, s=-2),
    **_kind({"A": 1, "mA": "0.001"}, ampere=1),
    **_kind({"V": 10**6, "kV": 10**9}, kg=1, mm=2, s=-3, ampere=-1),
}


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text.replace("º", "°")).replace("−", "-").strip()


def find_unit(text: str, own: Collection[str] = ()) -> Unit | None:
    """Reads `mm`, `N/mm²` or `10^-6 kg m²`. `own` holds the units that a rule file declares."""
    plain = _plain(text)
    if plain in UNITS and plain not in own:
        return UNITS[plain]
    if plain in ("", "1", "number"):
        return PLAIN
    if scale := re.match(r"10\^(-?[0-9]{1,2}) *", plain):
        name = text.split(maxsplit=1)[-1]
        return _compound(name, plain[scale.end() :], Fraction(10) ** int(scale[1]), own)
    return _compound(text, plain, Fraction(1), own)


def _compound(name: str, text: str, factor: Fraction, own: Collection[str]) -> Unit | None:
    """A product of units, or one such product over another."""
    above, _, below = text.partition("/")
    powers = []
    for product, sign in ((above, 1), (below, -1)):
        for word in re.findall(r"[^ *·]+", product)[:_MOST_FACTORS]:
            stem, power = _stem_and_power(word, own)
            unit = Unit(stem, 1, ((stem, 1),)) if stem in own else UNITS.get(stem)
            if unit is None:
                return None
            factor *= Fraction(unit.factor) ** (sign * power)
            powers.append((unit.dimension, sign * power))
    return Unit(name, exact(factor), combine(*powers))


def _stem_and_power(word: str, own: Collection[str]) -> tuple[str, int]:
    if word in UNITS or word in own or word[-1] not in "234":
        return word, 1
    return word[:-1].rstrip("^"), int(word[-1])


def typed_unit(text: str, like: Unit) -> Unit | None:
    """A unit as a user types it, in any letter case, if it measures the same as `like`."""
    found = [like if text == like.name else find_unit(text)]
    # In another letter case, mNm would be taken for a unit that is a thousand times as large or more.
    if "mN" not in text:
        folded = _plain(text).replace(" ", "").casefold()
        found += [unit for name, unit in UNITS.items() if name.casefold() == folded]
    return next((unit for unit in found if unit and unit.dimension == like.dimension), None)


def usual_unit(dimension: Dimension) -> Unit:
    if not dimension:
        return PLAIN
    name = "·".join(base if power == 1 else f"{base}^{power}" for base, power in dimension)
    return next((unit for unit in UNITS.values() if unit.dimension == dimension), Unit(name, 1, dimension))


def without_scale(unit: Unit) -> Unit:
    """The unit that a column in `10^-6 kgm²` is shown in."""
    return find_unit(unit.name) or unit
