"""Describes a family's options and inputs, for forms and help texts."""

from configurator.model.family import Family
from configurator.results import Field


def option_fields(family: Family) -> list[Field]:
    return [
        Field(
            option.name,
            option.label,
            option.kind.unit.name,
            {option.spell(value): option.kind.show(value) for value in option.values if option.form == "listed"},
            option.form != "listed" or option.in_between,
        )
        for option in family.options.values()
    ]


def input_fields(family: Family) -> list[Field]:
    return [
        Field(
            each.name,
            each.label,
            each.kind.unit.name,
            {value: each.kind.show(value) for value in each.kind.choices or ()},
            each.kind.sort == "number",
        )
        for each in family.inputs.values()
    ]
