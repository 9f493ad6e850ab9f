"""Changes the ends and the step of a range of numbers, or cuts one number out of it."""

from collections.abc import Iterator
from typing import NamedTuple

from configurator.compiler.formulas.arithmetic import amount_of, unit_of
from configurator.errors import ConfiguratorError
from configurator.model.values import Number, Values, is_missing, spell
from configurator.syntax import option_parts
from configurator.workbench.forms.proposal import Proposal
from configurator.workbench.forms.rule_text import TextEdit, replace
from configurator.workbench.forms.subjects import OptionSource


class RangeLimits(NamedTuple):
    """All three are in base units."""

    low: Number
    high: Number
    step: Number

    def holds(self, value: Number) -> bool:
        return self.low <= value <= self.high and (value - self.low) % self.step == 0


def ranges_of(option: OptionSource) -> list[option_parts.Range]:
    return [item for item in option.items if isinstance(item, option_parts.Range)]


def limits_of(option: OptionSource, item: option_parts.Range) -> RangeLimits:
    unit = option.kind.unit
    step = unit.factor
    if item.step:
        step = unit_of(item.step.unit, option.family.model.own_units, default=unit).factor * amount_of(item.step)
    return RangeLimits(option.value_of(item.low), option.value_of(item.high), step)


def step_numeral(option: OptionSource, step: Number) -> str:
    unit = option.kind.unit
    return option.numeral(step) if option.model.notation.has_fractions else spell(unit.as_difference().amount(step))


def change_range(option: OptionSource, item: option_parts.Range, low: str, high: str, step: str) -> Proposal:
    unit = option.kind.unit
    old = limits_of(option, item)
    new = RangeLimits(option.read_number(low), option.read_number(high), option.read_number(step) - unit.zero)
    if new.step <= 0 or new.low > new.high:
        raise ConfiguratorError("The first number must be the lower one, and the step must be above zero.")
    if not new.holds(new.high):
        nearest = new.high - (new.high - new.low) % new.step
        ends = f"{unit.show(nearest)} or {unit.show(nearest + new.step)}"
        raise ConfiguratorError(f"These steps do not reach {unit.show(new.high)}. The range can end at {ends}.")
    proposal = Proposal.about(option)
    if new != old:
        proposal.edit(replace(item, _range_text(option, new)))
        proposal.changed_option(option)

    def is_dropped(value: Number | None) -> bool:
        return value is not None and not is_missing(value) and old.holds(value) and not new.holds(value)

    def if_kept(variant: Values) -> Values | None:
        return None if any(is_dropped(variant.get(name)) for name in option.all_names) else variant

    proposal.becomes = if_kept
    return proposal


def split_range(option: OptionSource, value: Number) -> Iterator[TextEdit]:
    for item in ranges_of(option):
        limits = limits_of(option, item)
        if limits.holds(value):
            parts = limits._replace(high=value - limits.step), limits._replace(low=value + limits.step)
            yield replace(item, ", ".join(_part_text(option, part) for part in parts if part.low <= part.high))


def _part_text(option: OptionSource, part: RangeLimits) -> str:
    return option.literal(part.low) if part.low == part.high else _range_text(option, part)


def _range_text(option: OptionSource, limits: RangeLimits) -> str:
    unit = option.kind.unit
    step = "" if limits.step == unit.factor else f" step {unit.after(step_numeral(option, limits.step))}"
    return f"{option.numeral(limits.low)} to {option.literal(limits.high)}{step}"
