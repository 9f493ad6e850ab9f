"""Says a set of an option's values, both as a condition of the rule language and in words."""

import re
from typing import Any, NamedTuple

from configurator.learning.constraints import Domain, ends_of, hull, members
from configurator.learning.names import Names, is_reserved
from configurator.learning.options import LearntOption
from configurator.model.values import spell
from configurator.wording import in_sentence, series

_BARE_VALUE = re.compile(r"[A-Za-z][A-Za-z0-9]*|0|[1-9][0-9]{0,8}")


def quoted(text: str) -> str:
    return '"' + re.sub(r'["\\]', r"\\\g<0>", text) + '"'


def plain_text(text: str) -> str:
    """Keeps a user's braces from being taken for names to fill in."""
    return text.replace("{", "{{").replace("}", "}}")


def literal(option: LearntOption, value: Any, names: Names) -> str:
    if option.unit is not None:
        return option.unit.after(spell(value))
    if not value:
        return option.name_of_none
    is_bare = _BARE_VALUE.fullmatch(value) and value not in names and not is_reserved(value)
    return str(value) if is_bare or option.is_flag else quoted(value)


class Condition(NamedTuple):
    formula: str
    words: str
    is_negative: bool


def condition(option: LearntOption, mask: int, names: Names) -> Condition:
    domain = Domain(len(option.values), option.unit is not None)
    name, label = option.name, in_sentence(option.label)
    if option.is_flag:
        is_set = mask == 0b10
        words = option.labels.get(option.values[is_set])
        return Condition(
            name if is_set else f"not {name}",
            f"{label} {words}" if words else f"{'' if is_set else 'no '}{label}",
            False,
        )
    rest = domain.everything & ~mask
    if domain.is_ordered and mask == hull(mask) and min(mask.bit_count(), rest.bit_count()) > 1:
        return _range(option, mask, names)
    is_negative = rest.bit_count() < mask.bit_count()
    values = [option.values[at] for at in members(rest if is_negative else mask)]
    literals = [literal(option, value, names) for value in values]
    if len(values) > 1:
        formula = f"is {'not ' * is_negative}one of ({', '.join(literals)})"
    elif domain.is_ordered:
        formula = f"{'!=' if is_negative else '='} {literals[0]}"
    else:
        formula = f"is {'not ' * is_negative}{literals[0]}"
    words = f"{label} {'other than ' * is_negative}{series(map(option.show, values), 'or')}"
    return Condition(f"{name} {formula}", f"no {label}" if values == [""] and not is_negative else words, is_negative)


def _range(option: LearntOption, mask: int, names: Names) -> Condition:
    least, greatest = (literal(option, option.values[at], names) for at in ends_of(mask))
    name, label = option.name, in_sentence(option.label)
    if mask & 1:
        return Condition(f"{name} <= {greatest}", f"{label} {greatest} or less", False)
    if mask.bit_length() == len(option.values):
        return Condition(f"{name} >= {least}", f"{label} {least} or more", False)
    return Condition(f"{name} between {least} and {greatest}", f"{label} {least} to {greatest}", False)
