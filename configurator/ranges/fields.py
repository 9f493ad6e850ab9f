"""Describes a family's options and inputs, for forms and help texts."""

from collections.abc import Sequence
from typing import Any

from configurator.model.options import Option
from configurator.model.sizing import Input
from configurator.model.steps import Steps
from configurator.model.values import ABSENT, spell
from configurator.results import Field, TextLimits


def option_field(option: Option) -> Field:
    is_listed = option.form == "listed"
    offered = default_first(option, option.choices) if is_listed and not option.is_vast else []
    offered = [ABSENT] if option.is_vast and option.offers_absence else offered
    progressions = option.values.progressions if isinstance(option.values, Steps) else ()
    step_unit = option.kind.unit.as_difference()
    text = option.free_text
    return Field(
        option.name,
        option.label,
        option.kind.unit.name,
        {option.as_choice(value): option.kind.show(value) for value in offered},
        free=option.in_between or not is_listed,
        default=None if option.default is None else option.as_choice(option.default),
        steps=tuple(
            (option.as_choice(each.first), option.as_choice(each.last), spell(step_unit.amount(each.step)))
            for each in progressions
        ),
        text=TextLimits(text.shortest, text.longest, text.characters, text.in_words) if text else None,
        in_code=not option.is_hidden,
        is_number=option.kind.sort == "number",
    )


def default_first(option: Option, values: Sequence[Any]) -> Sequence[Any]:
    return values if option.default is None else sorted(values, key=lambda value: value != option.default)


def input_field(wanted: Input) -> Field:
    values = {value: wanted.kind.show(value) for value in wanted.kind.values}
    is_number = wanted.kind.sort == "number"
    return Field(wanted.name, wanted.label, wanted.kind.unit.name, values, free=is_number, is_number=is_number)
