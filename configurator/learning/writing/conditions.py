"""Says a set of an option's values, both as a condition of the rule language and in words."""

import re
from typing import Any, NamedTuple

from configurator.learning.constraints import ends_of, hull, members
from configurator.learning.names import Names, is_reserved
from configurator.learning.options.option import LearntOption
from configurator.model.values import spell
from configurator.syntax.quoting import quoted
from configurator.wording import series

_ANSWERS = {
    "yes",
    "no",
    "ja",
    "nein",
    "oui",
    "non",
    "true",
    "false",
    "x",
    "y",
    "n",
    "j",
    "with",
    "without",
    "mit",
    "ohne",
}
_BARE_VALUE = re.compile(r"[A-Za-z][A-Za-z0-9]*|0|[1-9][0-9]{0,8}")


def literal(option: LearntOption, value: Any, names: Names) -> str:
    if option.unit is not None:
        return option.unit.after(spell(value))
    if not value:
        return option.name_of_none
    is_bare = _BARE_VALUE.fullmatch(value) and value not in names and not is_reserved(value)
    return str(value) if is_bare or option.is_flag else quoted(value)


class SaidCondition(NamedTuple):
    formula: str
    words: str
    is_negative: bool = False
    """Whether its opposite is easier to say."""


def with_term(option: LearntOption, values: str) -> str:
    """Gives `size 20 mm`, but `20 mm for bore 1`, and `T-handle` in place of `handle T-handle`."""
    if option.term[-1].isdigit():
        return f"{values} for {option.term}"
    return (
        values
        if option.is_named and option.label.casefold() in values.casefold() and "{" not in values
        else f"{option.term} {values}"
    )


def condition(option: LearntOption, mask: int, names: Names) -> SaidCondition:
    name, term, rest = option.name, option.term, option.domain.everything & ~mask
    if option.is_flag:
        is_set = mask != 1
        label = option.labels.get(option.values[is_set])
        words = (
            with_term(option, label) if label and label.casefold() not in _ANSWERS else f"{'no ' * (not is_set)}{term}"
        )
        return SaidCondition(f"{'not ' * (not is_set)}{name}", words, is_negative=not is_set)
    if option.is_optional and mask == 1:
        return SaidCondition(f"{name} is not given", f"no {term}", is_negative=True)
    if option.is_optional and rest == 1 and mask.bit_count() > 1:
        return SaidCondition(f"{name} is given", term)
    if option.is_numbers and option.is_optional:
        # A comparison with an absent number has no result, so the condition says what is meant.
        inner = _values(option, mask & ~1, option.domain.everything - 1, names)
        if mask & 1:
            return SaidCondition(f"({name} is not given or {inner.formula})", f"no {term} or {inner.words}", True)
        return SaidCondition(f"{name} is given and {inner.formula}", inner.words)
    return _values(option, mask, option.domain.everything, names)


def _values(option: LearntOption, mask: int, among: int, names: Names) -> SaidCondition:
    rest = among & ~mask
    if option.is_numbers and mask == hull(mask) and min(mask.bit_count(), rest.bit_count()) > 1:
        return _range(option, mask, among, names)
    is_negative = 0 < rest.bit_count() < mask.bit_count()
    values = [option.values[at] for at in members(rest if is_negative else mask)]
    literals = [literal(option, value, names) for value in values]
    if len(values) > 1:
        formula = f"is {'not ' * is_negative}one of ({', '.join(literals)})"
    elif option.is_numbers:
        formula = f"{'!=' if is_negative else '='} {literals[0]}"
    else:
        formula = f"is {'not ' * is_negative}{literals[0]}"
    shown = series(map(option.show, values), "or")
    words = f"any {option.term} but {shown}" if is_negative else with_term(option, shown)
    return SaidCondition(f"{option.name} {formula}", words, is_negative)


def _range(option: LearntOption, mask: int, among: int, names: Names) -> SaidCondition:
    least, greatest = (literal(option, option.values[at], names) for at in ends_of(mask))
    if ends_of(mask)[0] == ends_of(among)[0]:
        return SaidCondition(f"{option.name} <= {greatest}", with_term(option, f"{greatest} or less"))
    if ends_of(mask)[1] == ends_of(among)[1]:
        return SaidCondition(f"{option.name} >= {least}", with_term(option, f"{least} or more"))
    return SaidCondition(f"{option.name} between {least} and {greatest}", with_term(option, f"{least} to {greatest}"))
