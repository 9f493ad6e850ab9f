"""The messages of the rules that follow from an option's declaration."""

from bisect import bisect_left
from typing import Any

from configurator.model.options import Option, OptionRule
from configurator.model.values import OPEN, Missing, Number
from configurator.wording import LONGEST_QUOTE, in_sentence, series, the

_MOST_VALUES_NAMED = 16
_TOO_MANY_TO_NAME = 60


def option_rule_sentence(rule: OptionRule, option: Option, value: Any, standard: Any) -> str:
    label, shown = option.label, option.kind.show(value)
    match rule:
        case OptionRule.VALUE:
            return _not_offered(option, value)
        case OptionRule.IN_BETWEEN:
            return f"{label} of {shown} is not a standard value; the nearest are {_nearest_values(option, value)}."
        case OptionRule.MADE_TO_MEASURE:
            return f"{label} is made to measure, so the maker must confirm {'it' if value is OPEN else shown}."
        case OptionRule.SPECIAL if isinstance(standard, str):
            return f"{label}: {shown} is a special, which the maker must confirm. The standard is {standard}."
        case OptionRule.SPECIAL:
            return f"{label}: {shown} is a special, which the maker must confirm."
        case OptionRule.NOT_WANTED:
            return f"This variant takes no {in_sentence(label)}, but {shown} is given."
        case OptionRule.MISSING:
            return f"The code is incomplete: it lacks {the(label)}."
    raise NotImplementedError(rule)


def out_of_range(option: Option, value: Number) -> str:
    show = option.kind.show
    return f"{option.label} runs from {show(option.values[0])} to {show(option.values[-1])}, not {show(value)}."


def unfit_text(option: Option, text: str) -> str:
    assert option.free_text
    fault = option.free_text.fault(text)
    return f"{option.label} “{text[:LONGEST_QUOTE]}” {fault}, but takes {option.free_text.in_words}."


def _not_offered(option: Option, value: Any) -> str:
    if option.free_text:
        return unfit_text(option, option.spell(value))
    if isinstance(value, Missing | str):
        return _not_in_catalogue(option, option.spell(value))
    if option.values[0] < value < option.values[-1]:
        nearest = _nearest_values(option, value)
        return f"{option.label} of {option.kind.show(value)} is not offered; the nearest are {nearest}."
    return out_of_range(option, value)


def _not_in_catalogue(option: Option, typed: str) -> str:
    if option.form != "listed" or len(option.values) > _TOO_MANY_TO_NAME:
        return f"{option.label} {typed} is not in this catalogue."
    held = series((_spell_with_meaning(option, value) for value in option.choices), most=_MOST_VALUES_NAMED)
    return f"{option.label} {typed} is not in this catalogue, which holds {held}."


def _spell_with_meaning(option: Option, value: Any) -> str:
    spelt, meaning = option.spell(value) or "nothing", option.kind.show(value)
    return spelt if meaning in (spelt, option.kind.unit.after(spelt)) else f"{spelt} ({in_sentence(meaning)})"


def _nearest_values(option: Option, value: Number) -> str:
    above = bisect_left(option.values, value)
    return series(map(option.kind.show, option.values[max(0, above - 1) : above + 1]))
