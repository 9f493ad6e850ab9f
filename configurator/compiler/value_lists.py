"""Turns the declarations of options and inputs into their lists of values."""

from fractions import Fraction
from typing import Any, NamedTuple

from configurator.compiler.arithmetic import Operand, amount_of, require_same_unit, unit_of
from configurator.compiler.sides import Side
from configurator.errors import Mistake
from configurator.model.kinds import Choice, Kind, text_of
from configurator.model.options import Changeability, Form, Option
from configurator.model.sizing import Input, Limit
from configurator.model.units import Unit
from configurator.model.values import Number, exact, spell
from configurator.syntax import statements as syntax
from configurator.syntax.formulas import Name, Quantity, Text

MAX_VALUES = 100_000

Units = frozenset[str]
"""Those that the family declares itself."""


class _ValueList(NamedTuple):
    form: Form
    kind: Kind
    values: tuple[Any, ...]


def declare_option(statement: syntax.Option, name: Name, side: Side, units: Units) -> Option:
    form, kind, values = _value_list(statement.values, units)
    if statement.in_between and (form != "listed" or kind.sort != "number"):
        hint = "Give the values as a range, or with a unit."
        raise Mistake("type", "Only numbers have values in between.", statement.in_between.place, hint)
    if statement.standard and form != "special":
        message = "Only a special option has a standard that the code leaves out."
        raise Mistake("type", message, statement.standard.place, "Write special before the values.")
    return Option(
        name=side.full(name.text),
        label=side.filled_in(statement.label.content),
        kind=kind,
        form=form,
        values=values,
        place=name.place,
        stem=side.stem(name.text),
        in_between=statement.in_between is not None,
        change=_changeability(statement),
        is_conditional=statement.only_when is not None,
    )


def _changeability(statement: syntax.Option) -> Changeability:
    if statement.is_never_changed:
        return "never"
    return "dear" if statement.is_dear_to_change else "easy"


def declare_input(statement: syntax.Input, side: Side, units: Units) -> Input:
    if isinstance(statement.values, syntax.AnyNumber):
        kind = Kind("number", unit_of(statement.values.unit, units))
    else:
        kind = _words(statement.values)
    limits = tuple(_limit(limit, Operand(kind, statement.name), units) for limit in statement.limits)
    name = statement.name.text
    return Input(side.full(name), side.filled_in(statement.label.content), kind, side.stem(name), limits)


def _limit(limit: syntax.Limit, limited: Operand, units: Units) -> Limit:
    if limited.kind.sort != "number":
        raise Mistake("type", "Only a number has limits.", limit.place, "Remove this line.")
    unit = unit_of(limit.amount.unit, units, default=limited.kind.unit)
    require_same_unit(limited, Operand(Kind("number", unit), limit.amount))
    return Limit(limit.comparison, unit.to_base(amount_of(limit.amount)))


def _value_list(node: syntax.Values | syntax.AnyNumber | syntax.Special, units: Units) -> _ValueList:
    match node:
        case syntax.AnyNumber():
            return _ValueList("measure", Kind("number", unit_of(node.unit, units)), ())
        case syntax.Special():
            kind = _specials(node, units)
            return _ValueList("special", kind, kind.values)
        case syntax.Values():
            return _listed(node, units)


def _listed(node: syntax.Values, units: Units) -> _ValueList:
    """A unit or a range makes the values numbers. Otherwise they are texts, even if they look like numbers."""
    quantities = [quantity for item in node.items for quantity in _quantities(item)]
    with_unit = [Operand(Kind("number", unit_of(each.unit, units)), each) for each in quantities if each.unit]
    if not with_unit and not any(isinstance(item, syntax.Range) for item in node.items):
        words = _words(node)
        return _ValueList("listed", words, words.values)
    for operand in with_unit:
        require_same_unit(with_unit[0], operand)
    kind = with_unit[0].kind if with_unit else Kind("number")
    return _ValueList("listed", kind, _numbers(node, kind.unit, units))


def _quantities(item: syntax.Value | syntax.Range) -> list[Quantity]:
    written = [item.low, item.high, item.step] if isinstance(item, syntax.Range) else [item.spelling]
    return [each for each in written if isinstance(each, Quantity)]


def _numbers(node: syntax.Values, unit: Unit, units: Units) -> tuple[Number, ...]:
    numbers: set[Number] = set()
    for item in node.items:
        if isinstance(item, syntax.Value) and (not isinstance(item.spelling, Quantity) or item.name or item.label):
            hint = "Either give only numbers and ranges, or list every value without a unit."
            raise Mistake("type", "A list of measures cannot hold names or labels.", item.place, hint)
        found = [unit_of(each.unit, units, default=unit).to_base(amount_of(each)) for each in _quantities(item)]
        if isinstance(item, syntax.Range):
            found = _steps(item, found, unit, room=MAX_VALUES - len(numbers))
        if twice := numbers.intersection(found):
            raise Mistake("duplicate-value", f"{unit.show(min(twice))} is listed twice.", item.place, "Remove one.")
        numbers.update(found)
    return tuple(sorted(numbers))


def _steps(item: syntax.Range, written: list[Number], unit: Unit, room: int) -> list[Number]:
    low, high, *stated_step = written
    step = stated_step[0] if stated_step else unit.to_base(1)
    if item.step and step <= 0:
        raise Mistake("step", "A step must be above zero.", item.step.place, f"Write step {unit.after('1')}, or more.")
    if low > high:
        raise Mistake("min-above-max", "The range starts above its end.", item.place, "Write the lower number first.")
    steps = Fraction(high - low) / step
    if steps >= room:
        hint = "Use a larger step, or declare it made to measure."
        raise Mistake("limit", f"An option may have {MAX_VALUES} values; this has {int(steps) + 1}.", item.place, hint)
    if steps.denominator != 1:
        hint = f"The last step lands on {unit.show(low + int(steps) * step)}. Change the end or the step."
        raise Mistake("step", f"Steps of {unit.show(step)} do not reach {unit.show(high)}.", item.place, hint)
    return [exact(low + index * step) for index in range(int(steps) + 1)]


def _words(node: syntax.Values) -> Kind:
    choices: dict[str, Choice] = {}
    taken: set[str] = set()
    for item in node.items:
        choice = _choice(item)
        words = [word for word in (choice.value, choice.name) if word]
        if twice := [word for word in words if word in taken]:
            raise Mistake("duplicate-value", f"{twice[0]} is listed twice.", item.place, "Remove one.")
        taken.update(words)
        choices[choice.value] = choice
    return Kind("text", choices=choices)


def _choice(item: syntax.Value | syntax.Range) -> Choice:
    if isinstance(item, syntax.Range) or any(quantity.unit for quantity in _quantities(item)):
        raise Mistake("type", "A list of words cannot hold a range or a unit.", item.place, "List each value.")
    value = item.spelling.content if isinstance(item.spelling, Text) else item.spelling.text.replace(" ", "")
    if not value or value != value.strip():
        hint = "For a part that may be left out of the code, use only when, or a yes/no option."
        raise Mistake("type", "A value cannot be empty, or start or end with a space.", item.place, hint)
    return Choice(value, item.name.text if item.name else "", item.label.content if item.label else "")


def _specials(node: syntax.Special, units: Units) -> Kind:
    heads = _words(node.heads)
    if node.endings is None:
        return heads
    _, kind, values = _listed(node.endings, units)
    if len(values) * len(heads.values) > MAX_VALUES:
        raise Mistake("limit", f"An option may have {MAX_VALUES} values.", node.place, "Shorten the lists.")
    endings = [value if isinstance(value, str) else spell(kind.unit.amount(value)) for value in values]
    return text_of(head + ending for head in heads.values for ending in endings)
