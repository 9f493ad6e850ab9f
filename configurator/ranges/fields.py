"""Describes a family's options and inputs, for forms and help texts."""

from configurator.model.options import Option
from configurator.model.sizing import Input
from configurator.results import Field


def option_field(option: Option) -> Field:
    is_listed = option.form == "listed"
    values = {option.spell(value): option.kind.show(value) for value in option.values} if is_listed else {}
    return Field(option.name, option.label, option.kind.unit.name, values, free=option.in_between or not is_listed)


def input_field(wanted: Input) -> Field:
    values = {value: wanted.kind.show(value) for value in wanted.kind.values}
    return Field(wanted.name, wanted.label, wanted.kind.unit.name, values, free=wanted.kind.sort == "number")
