"""Reads the names and values that users type for options and inputs."""

import re
import unicodedata
from bisect import bisect_left
from collections.abc import Collection, Iterable, Mapping
from fractions import Fraction
from typing import Any, TypeVar

from configurator.errors import ConfiguratorError, with_hint
from configurator.heuristics.diameter_signs import without_sign
from configurator.model.kinds import Choice, Kind
from configurator.model.notations import Notation
from configurator.model.numerals import FRACTION, TWO_READINGS, other_mark, read_fraction, read_number
from configurator.model.operations import COMPARISONS
from configurator.model.option_sentences import unfit_text
from configurator.model.options import Option, OptionSet
from configurator.model.sizing import Input
from configurator.model.unit_names import OwnUnits, typed_unit
from configurator.model.units import Unit
from configurator.model.values import ABSENT, Number, magnitude
from configurator.syntax.operators import Comparison
from configurator.wording import LONGEST_QUOTE, did_you_mean

T = TypeVar("T")
Typed = Mapping[str, object]
"""Values by name as a user gives them: `{"width": "800 mm"}` or `{"width": 800}`."""

_LIMITS_IN_WORDS = {Comparison.GREATER: "above", Comparison.AT_LEAST: "at least", Comparison.AT_MOST: "at most"}
_YES_NO = {"true": "yes", "false": "no", "y": "yes", "n": "no", "1": "yes", "0": "no"}
_QUANTITY = re.compile(
    r"(?P<digits>[-+]?[0-9.,]+(?:[ '’][0-9]{3}(?![0-9]))*(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]{1,2})?) *(?P<unit>.*)"
)
_MINUS_SIGN = re.compile(r"^\s*[−–‒‐‑－]")
_LONGEST_QUANTITY = 200
SMALLEST, LARGEST = Fraction(1, 10**15), 10**15
"""The limits on the magnitude of a typed number other than zero."""


def _normalise(text: str) -> str:
    return re.sub(r"[\s_-]+", " ", text).strip().casefold()


def _is_negative(text: str) -> bool:
    return text.strip().startswith("-")


def look_up_name(name: str, known: Mapping[str, T], what: str, owner: str = "") -> T:
    """Looks a name up, in any letter case and with - or _. An unknown name raises an error with a hint."""
    if name in known:
        return known[name]
    found = [thing for key, thing in known.items() if _normalise(key) == _normalise(name)]
    if len(found) == 1:
        return found[0]
    plural = f"{what[:-1]}ies" if what.endswith("y") else f"{what}s"
    lack = f"{owner} has no" if owner else "There is no"
    raise with_hint(f"{lack} {what} {name[:LONGEST_QUOTE]}.", did_you_mean(name, known, plural))


def parse_settings(settings: Iterable[str] | None) -> dict[str, str]:
    """Parses texts of the form NAME=VALUE."""
    first_spellings: dict[str, str] = {}
    found: dict[str, str] = {}
    for setting in settings or ():
        name, equals, value = (part.strip() for part in setting.partition("="))
        if not equals or not name:
            raise ConfiguratorError(f'"{setting[:LONGEST_QUOTE]}" lacks a name or a value. Write NAME=VALUE.')
        earlier = found.setdefault(first_spellings.setdefault(_normalise(name), name), value)
        if earlier != value:
            raise ConfiguratorError(f"{name} is given twice: as {earlier} and as {value}.")
    return found


def as_text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float) and len(repr(value).partition(".")[2]) == len("000"):
        # A float's point is a decimal point, and the further zero says so.
        return f"{value!r}0"
    return str(value)


def choices_among(sets: Mapping[str, OptionSet], options: Mapping[str, Option], typed: Typed) -> Typed:
    """Replaces the choice for each `any of` option by a yes or a no for every one of its values."""
    found: dict[str, object] = {}
    for name, value in typed.items():
        meant = [] if name in options else [each for each in sets if _normalise(each) == _normalise(name)]
        found |= _expand_members(sets[meant[0]], as_text(value)) if meant else {name: value}
    return found


def _expand_members(options: OptionSet, text: str) -> dict[str, object]:
    is_none = _normalise(text) == "none" and options.kind.find(text) is None
    words = [] if is_none else re.findall(r"[^,;+\s]+", text)
    chosen = {_parse_choice(options.name, options.kind, word) for word in words}
    return {member: value in chosen for value, member in options.members.items()}


def option_value(option: Option, text: str, units: OwnUnits) -> Any:
    if option.free_text:
        text = option.free_text.tidied(text)
        if option.takes(text) or (not text and option.offers_absence):
            return text or ABSENT
        raise ConfiguratorError(unfit_text(option, text))
    if option.kind.find(text.strip()) is None:
        text = _MINUS_SIGN.sub("-", text)
    if (value := _find_by_synonym(option, text)) is not None:
        return value
    if option.kind.sort == "text":
        return _parse_choice(option.name, option.kind, text)
    value = typed_number(option, text, units)
    if not option.takes(value):
        raise _no_such_number(option, value, text.strip())
    return value if option.lists(value) else _as_the_code_holds_it(option, value)


def typed_number(option: Option, text: str, units: OwnUnits) -> Number:
    """Reads a number for the option, whether or not the option takes it."""
    text = _MINUS_SIGN.sub("-", text)
    if (value := _read_as_spelt(option, text.strip())) is not None:
        return value
    highest = option.values[-1] if option.values else None
    return _parse_quantity(option.name, option.kind, text, units, highest, option.values)


def _read_as_spelt(option: Option, text: str) -> Number | None:
    """Reads a number that is written just as the program writes it. A plain number always means the quantity."""
    if len(text) > _LONGEST_QUANTITY:
        return None
    notation, unit = option.notation, option.kind.unit
    as_choice = Notation(unit, has_fractions=notation.has_fractions).read(text)
    if as_choice is not None and option.as_choice(as_choice) == text:
        return as_choice
    in_code = None if option.spellings else notation.read(text.casefold())
    if in_code is None or option.spell(in_code).casefold() != text.casefold():
        return None
    return in_code if in_code == as_choice or not re.fullmatch("[-0-9.,]+", text) else None


def _no_such_number(option: Option, value: Number, text: str) -> ConfiguratorError:
    above = bisect_left(option.values, value)
    nearest = min(option.values[max(0, above - 1) : above + 1], key=lambda each: abs(each - value))
    shown, low, high = map(option.kind.show, (value, option.values[0], option.values[-1]))
    message = f"{option.name} has no value {shown}: it runs from {low} to {high}."
    message += f" The nearest is {option.as_choice(nearest)}."
    if (spelt := option.value_spelt(text)) is not None:
        message += f" For what a code writes as {text}, give {option.as_choice(spelt)}."
    return ConfiguratorError(message)


def _as_the_code_holds_it(option: Option, value: Number) -> Number:
    """A number whose decimals never end is cut to the many that are printed, so that its code reads back."""
    held = option.notation.as_read_back(value)
    if held is None or not option.takes(held):
        raise ConfiguratorError(f"{option.name}: {option.kind.show(value)} cannot be written in the code.")
    return held


def _find_by_synonym(option: Option, text: str) -> Any:
    """Returns the value of which the text is a synonym or a spelling. A plain number always means the quantity."""
    wanted = _normalise(text)
    nothing = option.nothing
    if nothing and wanted in ("", _normalise(nothing.name), _normalise(option.kind.show(nothing.value))):
        return nothing.value
    if option.named and wanted and wanted in map(_normalise, option.named) and not _is_negative(text):
        return ABSENT
    if option.kind.find(text.strip()) or (option.kind.sort == "number" and read_number(text.strip(), ".") is not None):
        return None
    names = list(option.synonyms.items())
    names += [(name, value) for value, name in option.spellings.items()]
    names = [(name, value) for name, value in names if _is_negative(name) == _is_negative(text)]
    exact = {value for name, value in names if name == text.strip()}
    found = exact or {value for name, value in names if _normalise(name) == wanted}
    return found.pop() if len(found) == 1 else None


def input_value(wanted: Input, text: str, units: OwnUnits) -> Any:
    if wanted.kind.sort == "text":
        return _parse_choice(wanted.name, wanted.kind, text)
    highest = min((limit.amount for limit in wanted.limits if limit.comparison is Comparison.AT_MOST), default=None)
    value = _parse_quantity(wanted.name, wanted.kind, text, units, highest)
    for comparison, amount in wanted.limits:
        if not COMPARISONS[comparison](value, amount):
            limit = f"{_LIMITS_IN_WORDS[comparison]} {wanted.kind.show(amount)}"
            raise ConfiguratorError(f"{wanted.name} must be {limit}, not {wanted.kind.show(value)}.")
    return value


def _parse_choice(name: str, kind: Kind, text: str) -> str:
    if value := kind.find(text.strip()):
        return value
    loosely = [choice.value for choice in (kind.choices or {}).values() if _could_mean(text, choice, kind)]
    if len(loosely) == 1:
        return loosely[0]
    message = f"{name} has no value {text[:LONGEST_QUOTE] or '(empty)'}."
    raise with_hint(message, did_you_mean(text, [*kind.values, *kind.words], "values"))


def _could_mean(text: str, choice: Choice, kind: Kind) -> bool:
    """Matches by value, name or label, in any letter case and with a decimal comma. A minus sign always counts."""
    is_number = re.fullmatch(r"[0-9,\s-]+", text)
    wanted = _normalise(text.replace(",", ".") if is_number else text)
    if kind.is_yes_no:
        wanted = _YES_NO.get(wanted, wanted)
    same_sign = [each for each in choice if _is_negative(each) == _is_negative(text)]
    return bool(wanted) and wanted in map(_normalise, same_sign)


def _parse_quantity(
    name: str, kind: Kind, text: str, units: OwnUnits, highest: Number | None, listed: Collection[Number] = ()
) -> Number:
    if (inches := _parse_inch_fraction(without_sign(text.strip()), kind.unit, units)) is not None:
        return inches
    plain = unicodedata.normalize("NFKC", text[:_LONGEST_QUANTITY].replace("º", "°").replace("−", "-"))
    match = _QUANTITY.fullmatch(without_sign(plain.strip()))
    digits, unit_text = match.groups() if match else ("", "")
    unit = typed_unit(unit_text, kind.unit, units) if unit_text else kind.unit
    if unit is None:
        raise ConfiguratorError(f"{name} is {kind.describe()}; {unit_text} is not a unit for that.")
    mark = _resolve_decimal_mark(name, digits, unit, highest, listed) if TWO_READINGS.fullmatch(digits) else None
    amount = read_number(digits, mark)
    if amount is None:
        raise ConfiguratorError(f"{name} is {kind.describe()}, but {text[:LONGEST_QUOTE] or 'nothing'} was given.")
    if amount and not SMALLEST <= magnitude(amount) <= LARGEST:
        raise ConfiguratorError(f"{name}: {digits} is past the limits for a number, 1e-15 and 1e15.")
    return unit.to_base(amount)


def _parse_inch_fraction(text: str, usual: Unit, units: OwnUnits) -> Number | None:
    """Parses a fraction, which is accepted only for inches."""
    sign, text = (-1, text[1:]) if _is_negative(text) else (1, text)
    match = FRACTION.match(text)
    if match is None:
        return None
    unit_text = text[match.end() :].strip()
    unit = typed_unit(unit_text, usual, units) if unit_text else usual
    amount = read_fraction(match[0])
    return unit.to_base(sign * amount) if unit and unit.is_inch and amount else None


def _resolve_decimal_mark(
    name: str, digits: str, unit: Unit, highest: Number | None, listed: Collection[Number]
) -> str:
    """The sign in 1.200 is a decimal mark if that gives a listed value, or if 1200 would be too large."""
    mark = "." if "." in digits else ","
    small = unit.to_base(read_number(digits, mark) or 0)
    large = unit.to_base(read_number(digits, other_mark(mark)) or 0)
    is_listed = mark == "." and small in listed
    is_too_large = highest is not None and large > highest
    if is_listed or is_too_large:
        return mark
    raise ConfiguratorError(
        f"{name}: {digits} could mean {unit.show(large)} or {unit.show(small)}. "
        f"Write {digits.replace(mark, '')} or {digits}0."
    )
