"""Prints a variant's order code."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from configurator.model.evaluate import holds
from configurator.model.family import Family
from configurator.model.options import Option
from configurator.model.templates import CodeField, Group, Members, TemplatePart, options_in, walk
from configurator.model.values import Values, is_missing
from configurator.results import Part


def print_code(family: Family, values: Values) -> str:
    return _number_as_code(family, values) or print_template(family, values)


def _number_as_code(family: Family, values: Values) -> str | None:
    return family.article_of(values) if family.is_coded_by_number else None


def print_template(family: Family, values: Values) -> str:
    """Spells the variant by the `code` statement or as pairs, even if its article number is its code."""
    return _print_parts(family.template.parts, values)


def _print_parts(parts: Sequence[TemplatePart], values: Values) -> str:
    return "".join([part if isinstance(part, str) else print_part(part, values) for part in parts])


def print_part(part: TemplatePart, values: Values) -> str:
    if isinstance(part, CodeField):
        return part.option.spell(values[part.option.name]) if holds(part.shown, values) else ""
    if isinstance(part, Group):
        return _print_parts(part.parts, values) if holds(part.shown, values) else ""
    if isinstance(part, Members):
        return part.separator.join([member.spelling for member in part.members if holds(member.shown, values)])
    return part


def chosen_values(family: Family, values: Values) -> dict[str, str]:
    """Returns the options that have a value, each spelt as a user would choose it."""
    return {name: text for name, option in family.options.items() if (text := option.as_choice(values[name]))}


def parts_of(family: Family, values: Values) -> tuple[Part, ...]:
    """Splits a variant's code into segments, each with its meaning in words."""
    segments = (segment for part in family.template.parts for segment in _describe_part(part, values))
    if number := _number_as_code(family, values):
        return _fixed_segment(number), *(replace(segment, text="") for segment in segments if segment.option)
    return tuple(segment for segment in segments if segment.text or segment.option)


def _describe_part(part: TemplatePart, values: Values) -> Iterator[Part]:
    text = print_part(part, values)
    if isinstance(part, str):
        yield _fixed_segment(text)
    elif not text:
        yield from (_value_segment("", each.option, values) for each in _silent_fields(part, values))
    elif isinstance(part, Members):
        chosen = [member for member in part.members if holds(member.shown, values)]
        for at, member in enumerate(chosen):
            yield _fixed_segment(part.separator if at else "")
            yield _value_segment(member.spelling, member.option, values)
    elif isinstance(part, Group) and any(isinstance(inner, Group | Members) for inner in part.parts):
        yield from (segment for inner in part.parts for segment in _describe_part(inner, values))
    else:
        yield _value_segment(text, options_in(part)[0], values)


def _silent_fields(part: TemplatePart, values: Values) -> Iterator[CodeField]:
    """Yields the fields that have a value although nothing is printed for them."""
    fields = (each for each in walk([part]) if isinstance(each, CodeField))
    may_be_silent = (each for each in fields if each.has_standard or each.option.nothing)
    return (each for each in may_be_silent if not is_missing(values[each.option.name]))


def _fixed_segment(text: str) -> Part:
    return Part(text, None, "", "")


def _value_segment(text: str, option: Option, values: Values) -> Part:
    return Part(text, option.name, option.label, option.kind.show(values[option.name]))
