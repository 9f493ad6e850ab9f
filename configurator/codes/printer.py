"""Prints a variant's order code."""

from collections.abc import Iterator

from configurator.model.family import Family, Group
from configurator.model.values import ABSENT, Values
from configurator.results import Part


def print_code(family: Family, values: Values) -> str:
    return "".join([print_group(group, values) for group in family.template.groups])


def print_group(group: Group, values: Values) -> str:
    if group.optional:
        if group.flag and values[group.flag] != "yes":
            return ""
        needed = [option for option in group.options if option.form != "special"] or group.options
        if any(values[option.name] is ABSENT for option in needed):
            return ""
    return "".join([part if isinstance(part, str) else part.spell(values[part.name]) for part in group.parts])


def pieces(family: Family) -> Iterator[tuple[Group, list[str]]]:
    """The code in its smallest stretches that can be printed alone, each with the options it depends on."""
    for group in family.template.groups:
        for piece in [group] if group.optional else [Group((part,)) for part in group.parts]:
            yield piece, [option.name for option in piece.options] + ([piece.flag] if piece.flag else [])


def spelt_values(family: Family, values: Values) -> dict[str, str]:
    """The options that have a value, as the code spells them."""
    return {name: text for name, option in family.options.items() if (text := option.spell(values[name]))}


def parts_of(family: Family, values: Values) -> tuple[Part, ...]:
    """The stretches of a code, each in words."""
    parts = []
    for group, names in pieces(family):
        text, option = print_group(group, values), family.options[names[0]] if names else None
        if text and option:
            parts.append(Part(text, option.name, option.label, option.kind.show(values[option.name])))
        elif text:
            parts.append(Part(text, None, "", ""))
    return tuple(parts)
