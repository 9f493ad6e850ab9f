"""Reads the values that users type for options and inputs."""

import operator
import re
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from configurator.errors import ConfiguratorError
from configurator.model.family import Input, Option
from configurator.model.kinds import Kind
from configurator.model.numerals import TWO_READINGS, read_number
from configurator.model.units import typed_unit
from configurator.model.values import Number
from configurator.wording import did_you_mean

_BOUNDS = {"above": operator.gt, "at least": operator.ge, "at most": operator.le}
_YES_NO = {"true": "yes", "false": "no", "y": "yes", "n": "no", "1": "yes", "0": "no"}
T = TypeVar("T")


def _loose(text: str) -> str:
    return re.sub(r"[\s_-]+", " ", text).strip().casefold()


def named(name: str, known: Mapping[str, T], what: str, owner: str = "") -> T:
    """The thing of that name, in any letter case and with - or _."""
    if name in known:
        return known[name]
    found = [thing for key, thing in known.items() if _loose(key) == _loose(name)]
    if len(found) != 1:
        plural = what.removesuffix("y") + ("ies" if what.endswith("y") else "s")
        lack = f"{owner} has no" if owner else "There is no"
        raise ConfiguratorError(f"{lack} {what} {name[:80]}. {did_you_mean(name, known, plural)}")
    return found[0]


def pairs(settings: Iterable[str] | None) -> dict[str, str]:
    """Reads texts of the form NAME=VALUE."""
    found: dict[str, tuple[str, str]] = {}
    for setting in settings or ():
        name, equals, value = (part.strip() for part in setting.partition("="))
        if not equals or not name:
            raise ConfiguratorError(f'"{setting[:80]}" lacks a name or a value. Write NAME=VALUE.')
        if (earlier := found.setdefault(_loose(name), (name, value))[1]) != value:
            raise ConfiguratorError(f"{name} is given twice: as {earlier} and as {value}.")
    return dict(found.values())


def option_value(option: Option, text: str) -> Any:
    if option.kind.sort == "text":
        return _choice(option.name, option.kind, text)
    highest = option.values[-1] if option.values else None
    value = _quantity(option.name, option.kind, text, highest, frozenset(option.values))
    if option.form == "listed" and value not in option.values:
        low, high = option.values[0], option.values[-1]
        if not (option.in_between and low < value < high):
            nearest = min(option.values, key=lambda each: abs(each - value))
            show = option.kind.show
            raise ConfiguratorError(
                f"{option.name} has no value {show(value)}: it runs from {show(low)} to {show(high)}. "
                f"The nearest is {option.spell(nearest)}."
            )
    return value


def input_value(wanted: Input, text: str) -> Any:
    if wanted.kind.sort == "text":
        return _choice(wanted.name, wanted.kind, text)
    highest = min((limit for words, limit in wanted.bounds if words == "at most"), default=None)
    value = _quantity(wanted.name, wanted.kind, text, highest)
    for words, limit in wanted.bounds:
        if not _BOUNDS[words](value, limit):
            show = wanted.kind.show
            raise ConfiguratorError(f"{wanted.name} must be {words} {show(limit)}, not {show(value)}.")
    return value


def _choice(name: str, kind: Kind, text: str) -> str:
    wanted = _loose(text.replace(",", ".") if re.fullmatch(r"[0-9,\s-]+", text) else text)
    wanted = _YES_NO.get(wanted, wanted) if kind.is_yes_no else wanted
    loosely = [
        choice.value
        for choice in (kind.choices or {}).values()
        if wanted and wanted in map(_loose, choice) and choice.value.startswith("-") == text.strip().startswith("-")
    ]
    value = kind.find(text.strip()) or (loosely[0] if len(loosely) == 1 else None)
    if value is None:
        hint = did_you_mean(text, [*(kind.choices or ()), *kind.words], "values")
        raise ConfiguratorError(f"{name} has no value {text[:80] or '(empty)'}. {hint}")
    return value


def _quantity(
    name: str, kind: Kind, text: str, highest: Number | None, listed: frozenset[Number] = frozenset()
) -> Number:
    plain = unicodedata.normalize("NFKC", text[:200].replace("º", "°")).strip().lstrip("Øø⌀∅ ")
    match = re.fullmatch(
        r"([-+−]?[0-9.,]+(?:[ '’][0-9]{3}(?![0-9]))*(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]{1,2})?) *(.*)", plain
    )
    digits, unit_text = match.groups() if match else ("", "")
    unit = typed_unit(unit_text, kind.unit) if unit_text else kind.unit
    if unit is None:
        raise ConfiguratorError(f"{name} is {kind.describe()}; {unit_text} is not a unit for that.")
    mark = None
    if TWO_READINGS.fullmatch(digits):
        mark = digits[-4]
        small, large = (unit.to_base(read_number(digits, each) or 0) for each in (mark, "." if mark == "," else ","))
        if not (mark == "." and small in listed) and (highest is None or large <= highest):
            raise ConfiguratorError(
                f"{name}: {digits} could mean {unit.show(large)} or {unit.show(small)}. "
                f"Write {digits.replace(mark, '')} or {digits}0."
            )
    amount = read_number(digits, mark)
    if amount is None:
        raise ConfiguratorError(f"{name} is {kind.describe()}, but {text[:80] or 'nothing'} was given.")
    if amount and not 1e-15 <= max(amount, -amount) <= 1e15:
        raise ConfiguratorError(f"{name}: {digits} is past the limits for a number, 1e-15 and 1e15.")
    return unit.to_base(amount)
